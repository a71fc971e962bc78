"""No block of a group passes unchecked, whatever the blocks before it leave behind."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import myst, rst
from support.properties import examples

from sphinxext_vkrange import ExampleError
from sphinxext_vkrange.cpp.parts import Part
from sphinxext_vkrange.cpp.project.search import Workspace
from sphinxext_vkrange.documents.code_block import BlockGroup, check_block, likely_meant
from sphinxext_vkrange.readers.context import Context

IMAGE = "{extent: 64x64, mipLevels: 2, usage: TRANSFER_DST}"
GOOD = "VkImageSubresourceRange good = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};"
BAD = "VkImageSubresourceRange bad = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 0, 1};"
COPY = (
    "VkBufferImageCopy r{0, 0, 0, {VK_IMAGE_ASPECT_COLOR_BIT, level, 0, 1}, {}, {size, size, 1}};\n"
    "vkCmdCopyBufferToImage(cmd, buffer, image, VK_IMAGE_LAYOUT_GENERAL, 1, &r);"
)


def verdicts(*blocks, context=""):
    """For each block of one group: its error, the rules that it breaks, or "" if it passes."""
    group, found = BlockGroup(), []
    definitions = [Part(context, "context.h")] if context else []
    for block in blocks:
        text, options = (block, {}) if isinstance(block, str) else block
        options = {"image": IMAGE, **options}
        try:
            checked = check_block(Part(text), options, Context(), definitions, Workspace([]), group)
        except ExampleError as error:
            found.append(error.message)
        else:
            faults = (it for each in checked.found for case in each.cases for it in case.mismatches)
            found.append(" ".join(fault.rule[-5:] or fault.message for fault in faults))
    return found


@pytest.mark.parametrize(
    ("name", "errors"),
    [
        ("open-functions-swallow-group", {"bad =": "01720"}),
        ("return-silences-group", {"bad =": "01720"}),
        ("throw-silences-group", {"good =": "`throw` on line 1 of helper.h", "bad =": "01720"}),
        ("loop-across-blocks", {}),
        ("context-methods-unseen", {}),
        ("returned-structure", {}),
        ("options-under-cpp-fence", {":image:": "Not checked. `:image:` is an option"}),
    ],
)
def test_projects(project, name, errors):
    (project.source / "index.rst").unlink()
    project.load(name)
    build = project.build("vkrange")
    assert build.status == bool(errors), build.log
    assert build.places == sorted(project.line("index.md", text) for text in errors)
    assert all(words in build.log for words in errors.values())


def test_images_tells_the_two_ends_of_a_resolve_apart(project):
    (project.source / "index.rst").unlink()
    project.load("two-images-in-code")
    assert "00259" in project.build("vkrange").log
    page = (project.source / "index.md").read_text(encoding="utf-8")
    images = (
        ":images: {scene: {extent: 8x8, samples: 4, usage: TRANSFER_SRC},"
        " screen: {extent: 8x8, usage: TRANSFER_DST}}"
    )
    project.write("index.md", page.replace(":image: {extent: 8x8, samples: 4}", images))
    assert project.build("vkrange").status == 0


def test_a_block_that_is_never_reached_fails_the_build(project):
    project.with_myst()
    blocks = (GOOD, "#if 0", f"int unused;\n{BAD}")
    project.page("page.md", "".join(myst(it, ":group: a", name="vkrange-code") for it in blocks))
    build = project.build("vkrange")
    assert (build.status, build.places) == (1, [project.line("page.md", "bad =")])
    assert "Not checked. The group never reaches this code." in build.log


def test_a_misspelt_group_gets_a_note(project):
    (project.source / "index.rst").unlink()
    project.load("group-name-typo")
    note = "`textures` starts a new group. Did you mean `texture`?"
    build = project.build("vkrange", "-W")
    assert build.status == 0
    assert note in build.output
    build = project.build("vkrange", "-W", "-D", "vkrange_strict=1")
    assert build.status == 1
    assert f"index.md:{project.line('index.md', 'textures')[1]}: WARNING: {note}" in build.log


@pytest.mark.parametrize(
    ("name", "meant"), [("mpis", "mips"), ("Mips", "mips"), ("step2", None), ("copy-dst", None)]
)
def test_which_names_of_groups_look_misspelt(name, meant):
    assert likely_meant(name, ["step1", "copy-src", "mips"]) == meant


def test_our_options_on_any_plain_block_fail(project):
    project.with_myst()
    plain = f"```cpp\n:linenos:\n:expect: valid\n\n{GOOD}\n```\n"
    project.page("a.md", myst(GOOD, name="vkrange-code") + plain)
    project.page("b.md", myst(GOOD, ":group: a", name="code-block", argument="c"))
    project.page("c.rst", rst(GOOD, ":let: {a: 1}", name="code-block", argument="cpp"))
    project.write("parts/d.md", plain)
    project.page("including.md", "```{include} parts/d.md\n```\n")
    project.page("shown.md", f"````md\n{plain}````\n\n```cpp\n::image::load();\n```\n")
    errors = project.build("vkrange").errors
    found = [name for name, _line, message in errors if "this is a plain block" in message]
    assert sorted(found) == ["a.md", "b.md", "c.rst", "d.md"]


PIECES = [
    *("return;", "return view;", "if (failed) return;", "break;", "continue;", "goto done;"),
    *("throw error;", "if (failed) throw error;", "exit(1);", "abort();"),
    *("{", "}", "void setup(int a) {", "int main() {", "if (ready) {", "if (false) {", "} else {"),
    *("for (int i = 0; i < 2; i++) {", "while (false) {", "do {", "switch (mode) {", "try {"),
    *("struct App {", "namespace app {", "auto run = [&]() {", "int list[] = {", "call(a,", "};"),
    *("#if 0", "#if 1", "#ifdef FAST", "#else", "#endif"),
    *("...", "// ...", "int size = ...", "int other;", GOOD),
]
BLOCKS = st.lists(
    st.lists(st.sampled_from(PIECES), min_size=1, max_size=3).map("\n".join), max_size=4
)


@examples(200)
@given(BLOCKS, st.sampled_from(["", "}", "#endif", "return;", "exit(0);", "..."]), st.booleans())
def test_a_block_with_a_broken_range_fails_after_any_others(before, ending, has_more):
    """A block is judged before the later ones are read, so those cannot save it."""
    block = "\n".join([BAD, ending, GOOD if has_more else ""])
    assert verdicts(*before, block)[-1]


def test_a_build_fails_at_the_broken_block_of_each_random_group(project):
    pick, page = random.Random(20), ""
    for group in range(40):
        blocks = ["\n".join(pick.choices(PIECES, k=2)) for _ in range(3)]
        blocks.insert(pick.randrange(4), BAD)
        page += "".join(rst(it, f":group: {group}", name="vkrange-code") for it in blocks)
    project.page("index.rst", page)
    build = project.build("vkrange")
    assert build.status == 1
    assert {project.line("index.rst", BAD, group) for group in range(40)} <= set(build.places)


@pytest.mark.parametrize("exit_", ["return;", "if (a) return;", "exit(1);", "break;"])
def test_leaving_ends_only_its_own_block(exit_):
    assert verdicts(f"int n = 0;\n{exit_}", BAD.replace("0, 0, 0", "0, n, 0")) == ["", "01720"]


@pytest.mark.parametrize(
    "blocks",
    [
        ("struct Texture {\nVkImageViewCreateInfo info;\n};", "void f(VkImageSubresourceRange r);"),
        (
            "#define ALL VkImageSubresourceRange{1, 0, 1, 0, 1}",
            "using R = VkImageSubresourceRange;",
        ),
        ("void f(int n) {", GOOD, "}"),
        ("struct App {", f"void f() {{\n{GOOD}\n}}", "};"),
        ("} else {", GOOD, "}"),
        ("VkImageMemoryBarrier b = {", ".subresourceRange = {1, 0, 1, 0, 1},", "};"),
        ("#define CHECK(x) x", "CHECK(vkCreateImage(device,\n&info, NULL, &image));"),
        ("do {", GOOD, "} while (again);"),
        ("try {", GOOD, "} catch (...) {}"),
        ("switch (mode) {", f"case 1:\n{GOOD}", "}"),
        ("#ifdef FAST", GOOD, "#else", GOOD, "#endif"),
        (f"#if 0\n{BAD}\n#endif\n{GOOD}",),
        (f"{GOOD}\nif (failed) throw error;", "try { throw error; } catch (...) {}"),
        ("template <class T>\nvoid f(T t,\nVkImageSubresourceRange r)\n{\n}",),
    ],
)
def test_sound_groups_pass(blocks):
    assert not any(verdicts(*blocks))


@pytest.mark.parametrize(
    ("head", "end"),
    [
        ("for (uint32_t level = 0; level < 2; level++) {", "}"),
        ("uint32_t level = 0;\nwhile (level < 2) {", "level++;\n}"),
        ("uint32_t level = 0;\ndo {", "} while (++level < 2);"),
    ],
)
def test_the_block_that_ends_a_loop_answers_for_its_later_rounds(head, end):
    head = f"uint32_t size = 64;\n{head}"
    assert verdicts(head, COPY, f"size /= 2;\n{end}", GOOD) == ["", "", "", ""]
    assert verdicts(head, COPY, f"size /= 1;\n{end}", GOOD) == ["", "", "07971 07972", ""]


def test_a_fault_in_a_loop_is_claimed_once():
    claimed = (BAD, {"expect": "01720"})
    assert verdicts("for (int i = 0; i < 2; i++) {", claimed, "}") == ["", "", ""]


def test_a_call_is_a_method_of_the_one_class_that_has_it():
    method = "void clear(uint32_t n) { VkImageSubresourceRange r = {1, 0, n, 0, 1}; }"
    one = f"class App {{ {method} void all() {{ clear(0); }} }};"
    assert verdicts("clear(1);", "clear(0);", "all();", context=one) == ["", "01720", "01720"]
    [error] = verdicts(("clear(0);", {"expect": "valid"}), context=f"{one} class B {{ {method} }};")
    assert error.endswith("`clear` is not defined here.")
