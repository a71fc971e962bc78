"""Reading C and C++."""

from textwrap import indent

import pytest
from support import numbers, rst
from support.snippets import (
    COLOR,
    COUNT,
    CREATE,
    FORMAT,
    FORMS,
    HEAD,
    HPP_COLOR,
    MAKE_IMAGE,
    TYPE,
    WHOLE,
)

from sphinxext_vkrange import ExampleError, check, check_code

IMAGE = "{extent: 64x64, mipLevels: 4, arrayLayers: 12, flags: CUBE_COMPATIBLE}"
AS_YAML = f"""image: {IMAGE}
view: {{viewType: CUBE, baseMipLevel: 1, levelCount: 2, baseArrayLayer: 6, layerCount: 6}}"""


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_report_of_its_yaml(form):
    (report,), expected = check_code(FORMS[form], image=IMAGE), check(AS_YAML)
    assert report.valid
    assert (report.holding, report.undecided) == (expected.holding, expected.undecided)
    assert report.fact("layer.7.face") == "-X"


def status(report, number):
    kinds = {"broken": report.broken, "undecided": report.undecided, "holds": report.holding}
    return next((kind for kind, findings in kinds.items() if number in numbers(findings)), None)


@pytest.mark.parametrize(
    "change",
    [
        f"{COUNT} = count();",
        f"{COUNT} = faces;",
        f"{COUNT} = ...;",
        f"{COUNT} = big ? 6 : 5;",
        f"{COUNT} = 5 @ 1;",
        f"if (big) {COUNT} = 5;",
        f"if (a) {{}} else if (b) {{ {COUNT} = 5; }} else {{}}",
        f"switch (kind) {{ case 1: {COUNT} = 5; break; }}",
        f"while (more()) {COUNT}++;",
        f"{COUNT} = 5; adjust(&v); v.viewType = {TYPE};",
        f"{COUNT} = 5; adjust(v.subresourceRange);",
        f"uint32_t n = 5; query(&n); {COUNT} = n;",
        f"uint32_t n = 5; query(n); {COUNT} = n;",
        f"uint32_t n = 0; for (auto f : faces) n += 1; {COUNT} = n;",
        f"uint32_t n = 5; auto fix = [&] {{ n = 6; }}; later(fix); {COUNT} = n;",
        f"\n#ifdef A\n#define N 5\n#else\n#define N 6\n#endif\n{COUNT} = N;",
        f"\n#ifdef A\n{COUNT} = 5;\n#endif\n",
        f"{COUNT} = 5\n#ifdef A\n + 1\n#endif\n;",
        f"{COUNT} = 5; query({COUNT});",
        f"{COUNT} = 5; file >> {COUNT};",
        f"sky.faces = 5; sky.load(path); {COUNT} = sky.faces;",
        f"faces = 5; countFaces(); {COUNT} = faces;",
        f"uint32_t n = 5; Loader loader(path, n); {COUNT} = n;",
        f"uint32_t n = 5; new Loader(&n); {COUNT} = n;",
        f"uint32_t n = 5; vkLoadSky(&n); {COUNT} = n;",
        f"uint32_t n = 5; load(..., &n); {COUNT} = n;",
        f"uint32_t n = 5; auto fix = [&] {{ query(&n); }}; fix(); {COUNT} = n;",
        f"std::vector<uint32_t> n(5, f()); {COUNT} = n[0];",
        f"struct Other {{ static constexpr int n = 5; }}; enum class Kind {{ n }}; {COUNT} = n;",
    ],
)
def test_what_cannot_be_followed_is_unknown(change):
    (report,) = check_code(WHOLE + change + CREATE, image=IMAGE)
    assert report.valid
    assert status(report, "02960") == "undecided"


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        (HEAD, "broken"),
        (HEAD + "// the defaults will do\n" + CREATE + "...", "broken"),
        ("...\n" + HEAD, "broken"),
        ("auto v = vk::ImageViewCreateInfo().setViewType(vk::ImageViewType::eCube);", "broken"),
        (HEAD + "...", "undecided"),
        (HEAD + "// ...\n" + CREATE, "undecided"),
        (HEAD + "…\n" + CREATE, "undecided"),
        (HEAD.replace("};", ", ...};"), "undecided"),
        (HEAD.replace("};", ", /* ... */ };"), "undecided"),
        (HEAD[:-3], "undecided"),
        (HEAD + "finish(&v);", "undecided"),
        (HEAD + "// fill in the rest", "undecided"),
        (HEAD.replace("};", ", .subresourceRange{range}};"), "undecided"),
        (HEAD + "for (auto *p : {&v}) p->subresourceRange = all;", "undecided"),
        (f"#ifdef A\n{HEAD}#endif", "undecided"),
        (f"switch (a) {{ case 1: {HEAD} }}", "broken"),
        (f"void f(VkImageViewCreateInfo &v) {{ v = {{}}; v.viewType = {TYPE}; }}", "undecided"),
        (f"VkImageViewCreateInfo v = defaults(); v.viewType = {TYPE};", "undecided"),
        (f"VkImageViewCreateInfo v; v.viewType = {TYPE};", "undecided"),
        (f"void f(VkImageViewCreateInfo &v) {{ v.viewType = {TYPE}; }}", "undecided"),
        (f"v.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO; v.viewType = {TYPE};", "undecided"),
    ],
)
def test_an_omitted_member_is_zero_unless_it_may_be_set_out_of_sight(code, expected):
    (report,) = check_code(code)
    assert status(report, "01720") == expected


def test_a_structure_that_is_changed_and_used_again_has_a_report_for_each_use():
    code = WHOLE + CREATE + f"{COUNT} = 5;\n" + CREATE + CREATE
    first, second = check_code(code, image=IMAGE)
    assert first.valid
    assert [(mismatch.line, "02960" in mismatch) for mismatch in second.mismatches] == [(4, True)]


def test_a_subtraction_is_not_taken_for_a_cast_of_minus_one():
    code = f"const uint32_t n = 4; VkImageSubresourceRange r{{{COLOR}, 0, (n)-1, 0, 1}};"
    (report,) = check_code(code, image=IMAGE)
    assert "VKRANGE-level-count" in {finding.rule for finding in report.holding + report.undecided}


def test_a_branch_that_cannot_run_is_not_checked():
    code = WHOLE + f"if (isArray) {{ {COUNT} = 12; {CREATE} }}"
    assert [report.valid for report in check_code(code, let={"isArray": False})] == [True]
    assert [report.valid for report in check_code(code)] == [False]


BARRIER = "{.newLayout = VK_IMAGE_LAYOUT_GENERAL, .subresourceRange = {1, 0, %d, 0, 1}}"


@pytest.mark.parametrize(
    "code",
    [
        f"VkImageMemoryBarrier b[2]; b[0] = {BARRIER % 1}; b[1] = {BARRIER % 0};",
        f"VkImageMemoryBarrier b[] = {{{BARRIER % 1}, {BARRIER % 0}}};"
        "for (int i = 0; i < 2; i++) b[i].image = images[i];"
        "vkCmdPipelineBarrier(c, 0, 0, 0, 0, 0, 0, 0, 2, &b[0]);",
        "std::vector<VkImageMemoryBarrier> b;"
        f"b.push_back({BARRIER % 1}); b.push_back({BARRIER % 0});",
        f"c.pipelineBarrier(from, to, {{}}, {{}}, {{}}, {{{BARRIER % 1}, {BARRIER % 0}}});",
        f"vk::ImageMemoryBarrier2 b{BARRIER % 1}; vk::DependencyInfo d;"
        "d.setImageMemoryBarriers(b); c.pipelineBarrier2(d);"
        "b.subresourceRange.levelCount--; c.pipelineBarrier2(d);",
    ],
    ids=range(5),
)
def test_each_of_several_barriers_is_checked(code):
    assert [numbers(report.broken) for report in check_code(code)] == [set(), {"01720"}]


@pytest.mark.parametrize("ranges", ["{first, second}", "{2, all}", "{make(0)}", "all"])
def test_unknown_ranges_of_a_clear(ranges):
    (report,) = check_code(f"c.clearColorImage(i, vk::ImageLayout::eGeneral, black, {ranges});")
    assert status(report, "01720") == "undecided"


def test_a_count_past_the_only_range_leaves_the_ranges_unknown():
    code = "VkImageSubresourceRange r = {1, 0, 1, 0, 1}; vkCmdClearColorImage(c, i, 1, &v, 2, &r);"
    assert status(check_code(code)[-1], "01720") == "undecided"


def test_a_scan_trusts_a_variable_until_an_elision(project):
    declared, used = "uint32_t n = 0;", "VkImageSubresourceRange r = {1, 0, n, 0, 1};"
    blocks = (f"// ...\n{declared}\n{used} // trusted", f"{declared}\n// ...\n{used}")
    project.configure("vkrange_scan_code_blocks = True")
    project.page("index.rst", "".join(rst(it, name="code-block", argument="c") for it in blocks))
    (warning,) = (each for each in project.build("dummy").log.splitlines() if "01720" in each)
    name, line = project.line("index.rst", "trusted")
    assert f"{name}:{line}:" in warning


def test_a_loop_sees_its_own_changes():
    code = (
        WHOLE
        + f"for (int i = 0; i < 2; ++i) {{ {CREATE} v.subresourceRange.baseArrayLayer -= 6; }}"
    )
    report = check_code(code, image=IMAGE)[0]
    assert (status(report, "06725"), status(report, "02960")) == ("holds", "holds")
    report = check_code(code.replace("i < 2", "more(i)"), image=IMAGE)[0]
    assert (status(report, "06725"), status(report, "02960")) == ("undecided", "holds")


@pytest.mark.parametrize(
    ("creation", "expected"),
    [
        ("vkCreateImage(device, &info, nullptr, &sky);", "broken"),
        ("vmaCreateImage(allocator, &info, &how, &sky, &memory, nullptr);", "broken"),
        ("auto sky = device.createImage(info);", "broken"),
        ("vk::raii::Image sky(device, info);", "broken"),
        ("vkCreateImage(device, &info, nullptr, &other);", "undecided"),
        ("vkCreateImage(device, &info, nullptr, &sky); sky = load();", "undecided"),
    ],
)
def test_the_handle_leads_to_the_image(creation, expected):
    image, view = check_code(MAKE_IMAGE + creation + WHOLE + "v.image = sky;")
    assert image.valid
    assert status(view, "01003") == expected


@pytest.mark.parametrize(
    "let",
    [
        {"faces": 6, "sky.format": FORMAT, "aspect()": COLOR},
        {"faces": "6", "sky": {"format": "r8g8b8a8_unorm"}, "aspect()": ["COLOR"]},
        "{faces: 0x6, sky.format: vk::Format::eR8G8B8A8Unorm, aspect(): COLOR}",
    ],
)
def test_let_supplies_names(let):
    code = HEAD + "v.format = sky.format; v.subresourceRange = {aspect(), 1, 2, faces, faces};"
    (report,) = check_code(f"void make(uint32_t faces) {{ {code} }}", image=IMAGE, let=let)
    assert report.holding == check(AS_YAML).holding


@pytest.mark.parametrize(
    ("code", "broken"),
    [
        (
            "v.format = VK_FORMAT_D32_SFLOAT; v.viewType = t;"
            f"v.subresourceRange.aspectMask = {COLOR};",
            {"09594"},
        ),
        (
            "VkImageMemoryBarrier2KHR b = {.newLayout = VK_IMAGE_LAYOUT_GENERAL};",
            {"01720", "01721"},
        ),
        (f"vk::ImageSubresourceRange r{{{HPP_COLOR}, 0, vk::RemainingMipLevels}};", {"01721"}),
        (
            f"VkImageSubresourceRange r[] = {{{{{COLOR}, 0, 1, 0, 1}}, {{2, 0, 1, 0, 1}}}};"
            "vkCmdClearColorImage(c, i, VK_IMAGE_LAYOUT_GENERAL, &black, 2, r);",
            {"02498"},
        ),
        (
            "c.clearDepthStencilImage(i, vk::ImageLayout::eUndefined, {1, 0},"
            f"{{{{{HPP_COLOR}, 0, 1, 0, 1}}}});",
            {"00012", "02824"},
        ),
        (
            "VkImageSubresource s = {6, 0, 0}; vkGetImageSubresourceLayout(d, i, &s, &out);",
            {"00997"},
        ),
    ],
)
def test_faults_are_found_with_no_image(code, broken):
    (report,) = check_code(code)
    assert numbers(report.broken) >= broken


def test_presenting_needs_no_device():
    code = f"""VkImageMemoryBarrier b = {{.newLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR,
        .subresourceRange = {{{COLOR}, 0, 1, 0, 1}}}};"""
    assert check_code(code)[0].valid
    assert not check_code(code, device={})[0].valid


def test_an_unread_chain_gets_a_note():
    code = "VkImageViewMinLodCreateInfoEXT lod = {.minLod = 1};" + WHOLE + "v.pNext = &lod;"
    assert "VkImageViewMinLodCreateInfoEXT" in check_code(code)[0].notes[0]


@pytest.mark.parametrize(
    "name", ["VK_FORMAT_R8G8...", "vk::Format::eR8G8...", "VK_FORMAT_XXX", "VK_FORMAT_..."]
)
def test_a_constant_that_is_cut_short_is_unknown(name):
    (report,) = check_code(WHOLE + f"v.format = {name};", image=IMAGE)
    assert status(report, "12397") == "undecided"


def test_a_macro_ends_with_the_innermost_conditional():
    code = f"#ifdef A\n#ifdef B\n#define N 5\n#endif\n{WHOLE}{COUNT} = N; {CREATE}#endif"
    (report,) = check_code(code, image=IMAGE)
    assert status(report, "02960") == "undecided"


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("v.format = VK_FORMAT_D32_FLOAT;", "Did you mean `VK_FORMAT_D32_SFLOAT`?"),
        ("v.format = vk::Format::eR8G8B8A8Srbg;", "Did you mean `VK_FORMAT_R8G8B8A8_SRGB`?"),
        ("v.viewType = VK_IMAGE_TYPE_2D;", "Expected a Vulkan view type"),
        ("v.viewType = (VkImageViewType)9;", "9 is not the value"),
        (f"{COUNT} = 0x100000000;", "32 unsigned bits"),
    ],
)
def test_values_that_do_not_exist(change, words):
    with pytest.raises(ExampleError) as caught:
        check_code(WHOLE + change)
    assert words in caught.value.message
    assert caught.value.line == 3


@pytest.mark.parametrize(
    "code",
    [
        "",
        "int main() {}",
        "vk::ImageViewCreateInfo make(vk::Image, vk::Format); extern vk::ImageCreateInfo info;",
        "struct Builder { vk::ImageViewCreateInfo info{}; }; vk::ImageSubresourceRange range;",
        "VkImageSubresource s = {1, 0, 0}; VkSparseImageMemoryBind bind = {.subresource = s};",
        "VkImageViewCreateInfo v = make();",
        f"\n#if 0\n{HEAD}#endif",
        f"/* {HEAD} */",
    ],
)
def test_code_with_nothing_to_check(code):
    assert check_code(code) == []


@pytest.mark.parametrize(
    ("source", "target", "expected"),
    [
        ("0", "1", "broken"),
        ("1", "0", "broken"),
        ("1", "1", None),
        ("VK_QUEUE_FAMILY_IGNORED", "0xFFFFFFFF", None),
        ("family", "family", None),
        ("graphics", "present", "undecided"),
        ("0", "present", "undecided"),
        ("graphics", "0", "undecided"),
    ],
)
def test_equal_layouts_count_only_if_the_queue_families_differ(source, target, expected):
    code = f"""VkImageMemoryBarrier2 b = {{.subresourceRange = {{{COLOR}, 0, 1, 0, 1}}}};
        b.srcQueueFamilyIndex = {source}; b.dstQueueFamilyIndex = {target};"""
    (report,) = check_code(code)
    assert status(report, "01198") == expected


RANGES = "VkImageSubresourceRange r[] = {{1, 0, 1, 0, 1}, {1, 0, 1, 0, 2}, {1, 0, 1, 0, 3}};"


@pytest.mark.parametrize(
    ("arguments", "layer_counts"),
    [
        ("3, r", [1, 2, 3]),
        ("2, r", [1, 2]),
        ("2, &r[1]", [2, 3]),
        ("1, &r[2]", [3]),
        ("ARRAY_SIZE(r), r", [1, 2, 3]),
        ("std::size(r), std::data(r)", [1, 2, 3]),
        ("r", [1, 2, 3]),
        ("r[1]", [2]),
        ("{2, r}", [1, 2]),
        ("{r[2], r[0]}", [3, 1]),
        ("{1, 0, 1, 0, 4}", [4]),
        ("{.aspectMask = 1, .layerCount = 4}", [4]),
        (f"{{{HPP_COLOR}, 0, 1}}", [0]),
        ("0, r", []),
    ],
)
def test_the_ranges_that_a_clear_is_given(arguments, layer_counts):
    code = RANGES + f"c.clearColorImage(i, vk::ImageLayout::eGeneral, black, {arguments});"
    (report,) = (each for each in check_code(code) if each.label == "clearColorImage")
    for index, count in enumerate(layer_counts):
        assert report.fact(f"ranges.{index}.layerCount") == count
    with pytest.raises(ExampleError, match=f"has {len(layer_counts)} range"):
        report.fact(f"ranges.{len(layer_counts)}.layerCount")


@pytest.mark.parametrize(
    ("code", "labels"),
    [
        (RANGES, ["r[0]", "r[1]", "r[2]"]),
        (RANGES + "vkCmdClearColorImage(c, i, 1, &v, 2, r);", ["r[2]", "vkCmdClearColorImage"]),
        ("b.subresourceRange.levelCount = 1;", ["b.subresourceRange"]),
        ("i.imageType = VK_IMAGE_TYPE_2D; i.mipLevels = 1;", ["i"]),
        ("i.imageType = VK_IMAGE_TYPE_2D;", []),
        ("i.mipLevels = 1; // VkImageCreateInfo", []),
        (f"v.viewType = {TYPE};", []),
        (WHOLE + "use(v);", ["v"]),
        (WHOLE + "use(v); use(v);", ["v"]),
        (WHOLE + f"use(v); {COUNT} = 1; use(v);", ["v", "v"]),
        (WHOLE + "auto copy = v;", ["copy"]),
        (WHOLE + f"while (more()) {{ {CREATE} }}", ["v"]),
        ("VkImageSubresourceRange all() { return {1, 0, 1, 0, 1}; }", [""]),
        ("auto all() -> VkImageSubresourceRange { return {1, 0, 1, 0, 1}; }", [""]),
        ("auto f = [] { VkImageSubresourceRange r = {1, 0, 1, 0, 1}; };", ["r"]),
        ("image.getSubresourceLayout({1, 0, 0});", ["getImageSubresourceLayout"]),
        ("engine.createImage(64, 64); // VkImageCreateInfo", []),
    ],
)
def test_what_gets_a_report_and_under_which_name(code, labels):
    assert [report.label for report in check_code(code)] == labels


@pytest.mark.parametrize(
    ("code", "line"),
    [
        ("VkImageSubresourceRange r = {1, 0,\n0,\n0, 1};", 2),
        ("\nVkImageSubresourceRange r = {\n.aspectMask = 1,\n.layerCount = 1};", 2),
        ("VkImageSubresourceRange r = {1, 0, 1, 0, 1};\n/* a\nb */ r.levelCount =\n0;", 3),
        ("#define A \\\n 0\nVkImageSubresourceRange r = {1, 0, A, 0, 1};", 3),
        ('f(R"(\n\n)");\nVkImageSubresourceRange r = {1, 0, 0, 0, 1};', 4),
        ("auto r = vk::ImageSubresourceRange(1, 0, 1, 0, 1)\n.setLevelCount(0);", 2),
    ],
)
def test_a_fault_is_at_the_line_of_its_member(code, line):
    (report,) = check_code(code)
    assert [mismatch.line for mismatch in report.mismatches] == [line]


def test_brackets_nest_up_to_the_limit():
    assert check_code(WHOLE + "{" * 64 + "}" * 64)
    with pytest.raises(ExampleError, match="limit of 64") as caught:
        check_code(WHOLE + "{" * 65 + "}" * 65)
    assert caught.value.line == 3


@pytest.mark.parametrize(
    ("link", "number", "expected"),
    [
        ("vk::ImageViewUsageCreateInfo link(vk::ImageUsageFlagBits::eStorage);", "02662", "broken"),
        ("VkImageViewUsageCreateInfo link = {.usage = 4};", "02662", "holds"),
        ("auto link = more();", "02662", "undecided"),
        ("VkSamplerYcbcrConversionInfo link = {.conversion = c};", "01970", "holds"),
        ("VkSamplerYcbcrConversionInfo link = {.conversion = VK_NULL_HANDLE};", "01970", None),
    ],
)
def test_what_a_views_chain_brings(link, number, expected):
    (report,) = check_code(link + WHOLE + "v.pNext = &link;", image="{usage: SAMPLED}")
    assert status(report, number) == expected


@pytest.mark.parametrize(
    ("link", "expected"),
    [
        ("vk::ImageFormatListCreateInfo link(formats);", "broken"),
        ("vk::ImageFormatListCreateInfo link(2, formats.data());", "broken"),
        ("vk::ImageFormatListCreateInfo link(1, formats.data());", "holds"),
        ("auto link = vk::ImageFormatListCreateInfo().setViewFormats(formats);", "broken"),
        ("vk::ImageFormatListCreateInfo link(count, formats.data());", "undecided"),
        ("vk::ImageFormatListCreateInfo link(0, nullptr);", None),
    ],
)
def test_format_lists(link, expected):
    formats = "std::array formats{vk::Format::eR8G8B8A8Unorm, vk::Format::eR8G8B8A8Srgb};"
    (report,) = check_code(formats + link + MAKE_IMAGE + "info.pNext = &link;")
    assert status(report, "04738") == expected


def test_a_later_block_of_a_group_is_not_blamed_for_an_unused_structure(project):
    broken = "VkImageSubresourceRange r = {1, 0, 0, 0, 1};"
    blocks = (f":group: a\n:expect: 01720\n\n{broken}", ":group: a\n\nint c;")
    page = "".join(f".. vkrange-code::\n{indent(it, '   ')}\n\n" for it in blocks)
    project.page("index.rst", page)
    assert project.build("dummy", "-W").status == 0


LAYERS = "{VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1}"
BARE_REGIONS = {
    "VkImageCopy": f"{{{LAYERS}, {{}}, {LAYERS}, {{}}, {{4, 4, 1}}}}",
    "VkImageBlit": f"{{{LAYERS}, {{{{}}, {{4, 4, 1}}}}, {LAYERS}, {{{{}}, {{2, 2, 1}}}}}}",
    "VkBufferImageCopy": f"{{0, 0, 0, {LAYERS}, {{}}, {{4, 4, 1}}}}",
}


@pytest.mark.parametrize("name", BARE_REGIONS)
def test_a_bare_region_is_checked_as_far_as_it_can_be(name):
    code = f"{name} region = {BARE_REGIONS[name]};"
    (right,), (no_layers,) = check_code(code), check_code(code.replace("0, 1}", "0, 0}"))
    assert right.valid
    assert "01700" in numbers(no_layers.broken)
    (too_deep,) = check_code(code.replace("BIT, 0,", "BIT, 1,"), image="{extent: 8x8}")
    assert any("mipLevel" in finding.message for finding in too_deep.broken)


def test_an_array_stands_for_its_first_structure():
    code = """VkRenderPassCreateInfo infos[] = {{VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO}};
    vkCreateRenderPass(device, infos, nullptr, &pass);"""
    (report,) = check_code(code)
    assert [it.rule for it in report.broken] == [
        "VUID-VkRenderPassCreateInfo-subpassCount-arraylength"
    ]
