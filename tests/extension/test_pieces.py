"""A structure that a page fills over several blocks has one card."""

import re

import pytest
from support import rst

FILLING = [
    "VkImageCreateInfo info{};\ninfo.imageType = VK_IMAGE_TYPE_2D;\ninfo.extent = {64, 64, 1};",
    "info.format = VK_FORMAT_R8_UNORM;",
    "info.mipLevels = 2;\ninfo.arrayLayers = 1;\ninfo.samples = VK_SAMPLE_COUNT_1_BIT;",
    "info.usage = VK_IMAGE_USAGE_TRANSFER_DST_BIT;",
    "vkCreateImage(device, &info, nullptr, &image);",
]
BARRIER = """VkImageMemoryBarrier barrier{.srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT};
barrier.image = image;
barrier.newLayout = VK_IMAGE_LAYOUT_GENERAL;
barrier.subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};"""
RECORD = "vkCmdPipelineBarrier(cmd, from, to, 0,\n    0, nullptr, 0, nullptr, 1, &barrier);"
NEXT_LEVEL = f"barrier.subresourceRange.baseMipLevel = 1;\n{RECORD}"
BLOCK = 'class="vkrange docutils'
OUTLINE = "int main() {\n    load();\n}"
BODY = "\n".join([*FILLING, BARRIER, RECORD, NEXT_LEVEL])


@pytest.fixture(params=["group", "program"])
def build(request, project):
    """Builds a page of blocks, each of which is its code or that with its options."""

    def build(*blocks, options=()):
        text, own = "", ":group: a"
        if request.param == "program":
            project.write("main.cpp", f"void load() {{\n{BODY}\n}}\n{OUTLINE}")
            text, own = rst("", name="vkrange-program", argument="main.cpp"), ":excerpt:"
        for block in blocks:
            code, *more = [block] if isinstance(block, str) else block
            text += rst(code, own, *more, name="vkrange-code")
        project.page("index.rst", text)
        return project.build("html", *options)

    return build


def verdicts(build):
    """Those of each block that is shown."""
    blocks = build.read().split(BLOCK)[1:]
    return [re.findall("verdict.*</strong>.*? · ([^<]*)</p>", block) for block in blocks]


def counts(build):
    return [len(it) for it in verdicts(build)]


def test_each_structure_has_its_card_where_it_is_finished(build):
    done = build(*FILLING, BARRIER, RECORD, NEXT_LEVEL)
    assert done.status == 0, done.log
    assert counts(done) == [0, 0, 0, 0, 1, 0, 1, 1]
    image, _, first, second = verdicts(done)[4:]
    assert "R8_UNORM · 64×64 · 2 levels" in image[0]
    assert first[0].startswith("barrier · level 0")
    assert second[0].startswith("barrier · level 1")
    assert done.read().count("masks are not checked") == 1


def test_a_structure_that_is_never_used_has_its_card_in_its_last_block(build):
    assert counts(build(*FILLING[:4], options=["-Dlanguage=zh_CN"])) == [0, 0, 0, 1]


def test_a_block_of_one_line_has_no_card_unless_its_author_asks(build):
    whole = "\n".join(FILLING[:4])
    assert counts(build(whole, FILLING[4], FILLING[1])) == [0, 1, 0]
    for option in (":expect: valid", ":show: source verdict", ":name: a", ":caption: A"):
        assert counts(build(FILLING[0], (FILLING[1], option), FILLING[2]))[1] == 1


def test_a_hidden_block_takes_no_card(build):
    assert counts(build(*FILLING[:3], ("\n".join(FILLING[3:]), ":show: none"))) == [0, 0, 1]


def test_a_fault_in_the_middle_has_its_card_and_fails_at_its_line(build, project):
    wrong = "info.usage = 0;"
    done = build(*FILLING[:3], wrong, FILLING[4])
    assert done.status == 1
    assert project.line("index.rst", wrong) in done.places
    assert "Check failed" in done.read().split(BLOCK)[4]


def test_an_outline_leaves_the_cards_to_the_blocks_that_it_calls(project):
    project.write("main.cpp", f"void load() {{\n{BODY}\n}}\n{OUTLINE}")
    blocks = [OUTLINE, "\n".join(FILLING), f"{BARRIER}\n{RECORD}", NEXT_LEVEL]
    excerpts = "".join(rst(it, ":excerpt:", name="vkrange-code") for it in blocks)
    project.page("index.rst", rst("", name="vkrange-program", argument="main.cpp") + excerpts)
    assert counts(project.build("html", "-W")) == [0, 1, 1, 1]


def test_a_call_of_one_line_keeps_its_timeline(project):
    blocks = [(f"void load() {{\n{BODY}\n}}", ":show: source"), ("load();",)]
    project.page("index.rst", "".join(rst(*it, ":group: a", name="vkrange-code") for it in blocks))
    assert "A timeline" in project.build("html", "-W").read()


def test_an_outline_does_not_repeat_the_card_of_a_helper(project):
    helper = "\n".join(["void make() {", *FILLING, "}"])
    project.write(
        "main.cpp", f"{helper}\nvoid load() {{\nmake();\n}}\nint main() {{\nload();\nmake();\n}}"
    )
    excerpts = "".join(
        rst(it, ":excerpt:", name="vkrange-code") for it in ("int main() {\nload();", helper)
    )
    project.page("index.rst", rst("", name="vkrange-program", argument="main.cpp") + excerpts)
    assert counts(project.build("html", "-W")) == [0, 1]
