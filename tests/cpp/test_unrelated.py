"""In a large program, long code that cannot reach an image is passed over."""

import pytest
from support.programs import CUBE_LAYERS, CUBE_VIEW, HELPERS, OLD_LAYOUT, in_main, recorded

from sphinxext_vkrange import check_code
from sphinxext_vkrange.cpp.parsing.relevance import names_what_is_checked
from sphinxext_vkrange.cpp.parts import Part
from sphinxext_vkrange.cpp.reader import Program, follow
from sphinxext_vkrange.cpp.recording.schedule import records_in
from sphinxext_vkrange.operations.registry import OPERATIONS

#: Enough code to make a program large, and a function long.
PADDING = "".join(f"int padding{index}(int a) {{ return a + {index}; }}\n" for index in range(700))
WORK = "int total = 0;" + "for (int i = 0; i < 400; i++) total += i * total + padding1(i);" * 12


def reports(code):
    return check_code(HELPERS + PADDING + code)


def broken(code):
    return {each.rule.removeprefix("VUID-") for it in reports(code) for each in it.broken}


def test_it_does_not_use_up_the_budget():
    code = in_main(
        "uint32_t layers = 1;" + "draw();" * 300 + CUBE_VIEW, f"void draw() {{ {WORK} }}"
    )
    assert broken(code) == {CUBE_LAYERS}
    assert not any(report.notes for report in reports(code))


@pytest.mark.parametrize(
    ("definitions", "statements"),
    [
        ("uint32_t layers = 1; void load() { WORK layers = 6; }", "load();"),
        ("uint32_t layers = 1; void set() { layers = 6; } void load() { WORK set(); }", "load();"),
        ("void load(uint32_t &count) { WORK count = 6; }", "uint32_t layers = 1; load(layers);"),
        (
            "struct Sky { uint32_t faces = 1; void load() { WORK faces = 6; } };",
            "Sky sky; sky.load(); uint32_t layers = sky.faces;",
        ),
        (
            "struct Sky { uint32_t faces = 1; void load() { WORK *this = Sky{6}; } };",
            "Sky sky; sky.load(); uint32_t layers = sky.faces;",
        ),
        (
            "uint32_t layers = 1; void load(std::function<void()> done) { WORK done(); }",
            "load([] { layers = 6; });",
        ),
    ],
)
def test_what_it_may_change_is_not_held_against_the_code(definitions, statements):
    assert broken(in_main(statements + CUBE_VIEW, definitions.replace("WORK", WORK))) == set()


def test_what_it_does_not_name_stays_known():
    definitions = f"uint32_t layers = 1, other; void load() {{ {WORK} other = 6; }}"
    assert broken(in_main("load();" + CUBE_VIEW, definitions)) == {CUBE_LAYERS}


def test_a_function_that_copies_a_handle_is_followed():
    definitions = f"void keep(VkImage from, VkImage &to) {{ {WORK} to = from; }}"
    statements = "VkImage same; keep(image, same); transition(cmd, same, SOURCE, TARGET);"
    assert broken(recorded(statements, definitions)) == {OLD_LAYOUT}


def test_a_long_loop_changes_only_what_it_names():
    loop = f"uint32_t layers = 1, other; for (int x = 0; x < 900; x++) {{ {WORK} %s = 6; }}"
    assert broken(in_main(loop % "other" + CUBE_VIEW)) == {CUBE_LAYERS}
    assert broken(in_main(loop % "layers" + CUBE_VIEW)) == set()


@pytest.mark.parametrize(("platforms", "calls"), [(2, 2), (4, 1)])
def test_one_of_many_platforms_draws_the_frames(platforms, calls):
    arms = "".join(f"#elif defined(P{n})\nframe({n});\n" for n in range(platforms))
    frame = """void frame(uint32_t level) {
        VkImageSubresourceRange range = {VK_IMAGE_ASPECT_COLOR_BIT, level, 1, 0, 1};
        vkCmdClearColorImage(cmd, image, VK_IMAGE_LAYOUT_GENERAL, &black, 1, &range);
    }"""
    program = Program(Part(PADDING + frame + f"int main() {{\n#if 0\n{arms}#endif\n}}"))
    assert len(list(records_in(follow(program, {}).steps))) == calls


def test_a_static_table_does_not_make_it_worth_following():
    decode = f"void decode() {{ static int weights[] = {{0, 21, 43}}; {WORK} }}"
    code = in_main("uint32_t layers = 1;" + "decode();" * 300 + CUBE_VIEW, decode)
    assert broken(code) == {CUBE_LAYERS}
    assert not any(report.notes for report in reports(code))


def test_a_static_local_that_it_may_change_is_not_held_against_the_code():
    definitions = f"""uint32_t next() {{ static uint32_t count = 0; return count += 2; }}
        void load() {{ {WORK} next(); }}"""
    statements = "next(); load(); uint32_t layers = next();"
    assert broken(in_main(statements + CUBE_VIEW, definitions)) == set()


def test_plain_data_is_still_read_when_the_budget_is_low():
    definitions = f"struct Request {{ uint32_t layers; }}; void draw() {{ VkFormat f; {WORK} }}"
    statements = "draw();" * 300 + "Request request = {1}; uint32_t layers = request.layers;"
    assert broken(in_main(statements + CUBE_VIEW, definitions)) == {CUBE_LAYERS}


@pytest.mark.parametrize("operation", OPERATIONS.values(), ids=OPERATIONS)
def test_the_names_of_each_operation_make_code_worth_reading(operation):
    names = filter(None, (operation.code_form.structure, operation.code_form.command))
    assert [name for name in names if not names_what_is_checked(name)] == []


TWO_ASPECTS = "{vk::ImageAspectFlagBits::eColor | vk::ImageAspectFlagBits::eDepth, 0, 0}"
FAULTS_IN_FEW_WORDS = {
    f"device.getImageSubresourceLayout(image, {TWO_ASPECTS});": "aspectMask-00997",
    f"image.getSubresourceLayout({TWO_ASPECTS});": "aspectMask-00997",
    "device.createRenderPass({{}, 0, nullptr, 0, nullptr});": "subpassCount-arraylength",
    """VkPipelineStageFlags stage = VK_PIPELINE_STAGE_HOST_BIT;
    VkSubmitInfo info{.waitSemaphoreCount = 1, .pWaitSemaphores = &s, .pWaitDstStageMask = &stage};
    vkQueueSubmit(queue, 1, &info, VK_NULL_HANDLE);""": "pWaitDstStageMask-00078",
    """VkMemoryBarrier2 barrier{.srcStageMask = VK_PIPELINE_STAGE_2_COPY_BIT,
        .srcAccessMask = VK_ACCESS_2_INDEX_READ_BIT};
    VkDependencyInfo info{.memoryBarrierCount = 1, .pMemoryBarriers = &barrier};
    vkCmdWaitEvents2(cmd, 1, &event, &info);""": "srcAccessMask-03901",
}


@pytest.mark.parametrize(
    "around", ["", "// VK_IMAGE_\n", PADDING], ids=["alone", "comment", "large"]
)
@pytest.mark.parametrize(("code", "rule"), FAULTS_IN_FEW_WORDS.items())
def test_other_text_does_not_decide_whether_a_function_is_read(code, rule, around):
    found = check_code(f"{around}void uncalled() {{ {code} }}", sync=True)
    assert [each.rule.split("-", 2)[2] for it in found for each in it.broken] == [rule]
