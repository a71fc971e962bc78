"""A page whose blocks are excerpts of a program."""

import json

import pytest
from support.excerpts import BAD, CREATE, MAKE, MOVE, PROGRAM

LINK = "[The code](/code/main.cpp)"


def page(*blocks, first=LINK):
    """The first block starts on line 4."""
    return first + "\n" + "".join(f"\n```cpp\n{block}\n```\n" for block in blocks)


@pytest.fixture
def scan(vkrange):
    def call(text, *flags, program=PROGRAM, name="en/page.md"):
        """The last five digits and the line of each finding, and the lines of drift."""
        files = {name: text, "code/main.cpp": program, "code/make.h": MAKE}
        _, out, _ = vkrange("scan", "--json", name, *flags, files=files)
        (file,) = json.loads(out)["files"]
        assert all(it["file"] == name for it in file["failures"])
        found = {((it["rule"] or "")[-5:], it["line"]) for it in file["failures"]}
        return found, [it["line"] for it in file["drift"]]

    return call


def test_excerpts_may_be_out_of_order_with_gaps_and_other_spaces(scan):
    blocks = "barrier . newLayout=to; // The new one.", f"void load() {{\n{CREATE}\n...\n}}"
    assert scan(page(*blocks, "move(texture, ...);")) == (set(), [])


@pytest.mark.parametrize(
    ("block", "rule", "line"),
    [
        (CREATE.replace("DST", "SRC"), "01213", 4),
        (f"{CREATE}\n{MOVE.replace('TRANSFER_DST_OPTIMAL', 'GENERAL')}", "00004", 5),
        (f"{CREATE}\nif (0) {MOVE}", "00004", 5),
        ("range.layerCount = 2;", "01693", 4),
        ("VkImageCreateInfo info{\n...,\n.arrayLayers = 0,\n... };", "00948", 6),
        ("\n".join(MAKE.split("\n")[2:7]).replace("Layers = 1", "Layers = 0"), "00948", 7),
    ],
)
def test_the_program_runs_with_the_pages_version(scan, block, rule, line):
    found, drift = scan(page(block))
    assert (rule, line) in found and {at for _, at in found} == {line} and drift == [line]


def test_a_fault_goes_to_the_version_that_causes_it(scan):
    text = page(
        CREATE.replace("64", "32"), "range.levelCount = 0;", MOVE.replace("move(", "move(*&")
    )
    found, drift = scan(text)
    assert found == {("01720", 8)} and drift == [4, 8, 12]


def test_only_the_last_version_counts(scan):
    assert scan(page("range.levelCount = 0;", "range.levelCount = 1;")) == (set(), [])
    assert scan(page("range.levelCount = 1;", "range.levelCount = 0;"))[0] == {("01720", 8)}


def test_a_fault_of_both_is_at_the_pages_line(scan):
    program = PROGRAM.replace("levelCount = 1", "levelCount = 0")
    assert scan(page(CREATE, "range.levelCount = 0;"), program=program) == ({("01720", 8)}, [])


def test_what_has_no_place_is_drift_and_is_scanned_by_itself(scan):
    assert scan(page(CREATE, MOVE, BAD, "barrier.image = image;\nlog(1);")) == (
        {("01720", 12)},
        [12],
    )


def test_a_branch_that_the_program_lacks_replaces_nothing(scan):
    block = """barrier.newLayout = to;
if (isDepth) {
    barrier.subresourceRange = {VK_IMAGE_ASPECT_DEPTH_BIT, 0, 1, 0, 1};
}"""
    assert scan(page(f"{CREATE} {MOVE}", block)) == (set(), [10])


def test_members_that_are_shown_alone_have_their_place(scan):
    assert scan(page(CREATE, ".mipLevels = 1,\n.arrayLayers = 1,", ".usage = usage")) == (set(), [])
    assert scan(page(CREATE, ".mipLevels = 1},\n{.arrayLayers = 1}};")) == (set(), [])
    assert scan(page(CREATE, ".mipLevels = 1,\n.arrayLayers = 0,")) == ({("00948", 9)}, [9])


def test_a_statement_with_an_elision_needs_no_semicolon(scan):
    assert scan(page("VkImageCreateInfo info{..., .arrayLayers = 1, ... }")) == (set(), [])


def test_a_slip_counts_in_each_arm_that_has_the_statement(scan):
    arms = "#if 0\nold();\nrange.layerCount = 1;\n#else\nrange.layerCount = 1;\n#endif"
    program = PROGRAM.replace("range.layerCount = 1;", arms)
    assert scan(page("old();\nrange.layerCount = 2;"), program=program) == ({("01693", 5)}, [5])


def test_shaders_and_vulkans_own_declarations_are_no_drift(scan):
    shader = "layout(rgba16f, binding = 0) uniform image2D image;\nimageStore(image, at, color);"
    listing = "typedef struct VkImageBlit { VkImageSubresourceLayers srcSubresource; } VkImageBlit;"
    assert scan(page(CREATE, shader, listing), "--program", "code/main.cpp") == (set(), [])


def test_drift_is_one_report_for_a_row_and_quotes_what_differs(vkrange):
    call = "useImage(" + "argument,\n" * 40 + "{}, next, last, end);"
    files = {
        "p.md": page(call.format("ours"), "oneImage();\ntwoImages();"),
        "main.cpp": f"int main() {{ {call.format('theirs')} }}",
    }
    differing, missing, _ = vkrange("scan", "p.md", "--program", "main.cpp", files=files)[
        1
    ].splitlines()
    assert "has `... argument, ours, next, ...`, but line 1 of main.cpp has" in differing
    assert differing.endswith("`... argument, theirs, next, ...`.")
    assert missing.endswith("is not in main.cpp. Nor is the code after it, up to line 49.")


def test_a_version_that_would_not_compile_is_only_drift(scan):
    text = page(CREATE.replace("64", "64, 64"), "range.layerCount = 2;")
    assert scan(text) == ({("01693", 8)}, [4, 8])


@pytest.mark.parametrize(
    ("first", "flags", "is_found"),
    [
        ("[a](../code/main.cpp#L3) [b](missing.cpp) [c](https://example.org/x.cpp)", (), True),
        ("[code]: /code/main.cpp", (), True),
        ('<a href="../code/main.cpp">code</a>', (), True),
        ("<!-- vkrange-program: ../code/main.cpp -->", (), True),
        ("% vkrange-program: /code/main.cpp", (), True),
        ("No link.", ("--program", "code/main.cpp"), True),
        ("No link.", (), False),
    ],
)
def test_the_ways_to_name_a_program(scan, first, flags, is_found):
    assert bool(scan(page("range.layerCount = 2;", first=first), *flags)[0]) == is_found


def test_a_link_in_asciidoc(scan):
    text = "link:/code/main.cpp[code]\n\n[,c++]\n----\nrange.layerCount = 2;\n----\n"
    assert scan(text, name="en/page.adoc")[0] == {("01693", 5)}


def test_a_linked_file_that_lacks_most_of_the_page_is_not_its_program(scan):
    assert scan(page("range.layerCount = 2;", "one();\ntwo();")) == (set(), [])


def test_drift_has_both_versions_and_fails_only_if_strict(vkrange):
    files = {
        "p.md": page(CREATE.replace("64", "32")),
        "code/main.cpp": PROGRAM,
        "code/make.h": MAKE,
    }
    status, out, _ = vkrange("scan", "p.md", files=files)
    assert status == 0 and "Placed 1 block in a program." in out
    assert "p.md:4: drift: The page has `texture = make(32, " in out
    assert "but line 5 of code/main.cpp has `texture = make(64, " in out
    status, out, _ = vkrange("scan", "--strict", "p.md")
    assert status == 1 and "p.md:4: finding: The page has" in out


@pytest.mark.parametrize(("name", "words"), [("no.cpp", "is not a file"), ("p.md", "is no C or")])
def test_a_named_program_has_to_be_there(vkrange, name, words):
    text = page(CREATE, first=f"<!-- vkrange-program: {name} -->")
    status, out, _ = vkrange("scan", "p.md", files={"p.md": text})
    assert status == 2 and "p.md:1: error: " in out and words in out
