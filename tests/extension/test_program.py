"""`vkrange-program`, `:excerpt:`, and the scan of a page that names or links to its program."""

import json

import pytest
from support import myst, rst, rule, run_pytest
from support.excerpts import BAD, CREATE, MAKE, MOVE, PROGRAM

#: The image then lacks the usage that the barrier and the clear need.
SAMPLED = CREATE.replace("TRANSFER_DST", "SAMPLED")
LEVEL = "range.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT;\nrange.levelCount = {};"


def program(*options, name="code/main.cpp", body=""):
    return rst(body, *options, name="vkrange-program", argument=name)


def plain(code, *options):
    return rst(code, *options, name="code-block", argument="cpp")


def excerpt(code, *options):
    return rst(code, ":excerpt:", *options, name="vkrange-code")


@pytest.fixture
def site(project):
    project.with_myst()
    project.write("code/main.cpp", PROGRAM)
    project.write("code/make.h", MAKE)
    return project


def build_pages(site, pages, *options, builder="vkrange"):
    site.list_pages()
    for name, text in pages.items():
        site.page(name, text)
    return site.build(builder, *options)


def test_a_broken_rule_fails_at_the_page_or_else_at_the_program(site):
    site.write("code/bad.cpp", PROGRAM.replace("layerCount = 1", "layerCount = 2"))
    site.write("code/sized.cpp", PROGRAM.replace("layerCount = 1", "layerCount = layers"))
    site.write("code/part.cpp", PROGRAM.replace('#include "make.h"', ""))
    in_myst = myst("", ":let: {size: 1}", name="vkrange-program", argument="/code/main.cpp")
    pages = {
        "before.rst": plain(LEVEL.format(2)) + program() + plain(MOVE),
        "draft.rst": program() + plain(LEVEL.format(2)) + plain(LEVEL.format(1)),
        "skipped.rst": program() + plain(LEVEL.format(2), ":class: vkrange-skip"),
        "claimed.rst": program(":expect: 01693", name="code/bad.cpp"),
        "unclaimed.rst": program(":expect: 01693"),
        "slip.md": f"{in_myst}```c++\n{LEVEL.format(2)}\n```",
        "second.rst": program() + plain(MOVE) + program() + plain(LEVEL.format(2)),
        "hidden.rst": program(name="code/bad.cpp") + plain(MOVE),
        "let.rst": program(":let: {layers: 2}", name="code/sized.cpp"),
        "context.rst": program(":context: code/make.h", name="code/part.cpp") + plain(SAMPLED),
        "device.rst": program(":device: {minimum: true}") + plain(CREATE.replace("64", "16384")),
        "any.rst": program() + plain(CREATE.replace("64", "16384")),
        "outside.rst": program() + plain(BAD),
    }
    build = build_pages(site, pages, "-j2")
    assert build.status == 1
    assert build.places == sorted(
        [
            site.line("unclaimed.rst", ":expect:"),
            site.line("slip.md", "levelCount"),
            site.line("second.rst", "levelCount"),
            site.line("code/bad.cpp", "layerCount"),
            site.line("code/sized.cpp", "layerCount"),
            site.line("context.rst", "SAMPLED"),
            site.line("device.rst", "16384"),
            site.line("outside.rst", "bad ="),
        ]
    )


def test_bad_markup_is_an_error_at_its_line(site):
    site.write("code/binary.cpp", "\0")
    site.write("code/plain.cpp", "int main() {}")
    cases = {
        "missing": (program(name="gone.cpp") + excerpt(MOVE), "program::", "is not a file"),
        "folder": (program(name="code"), "program::", "no C or C++"),
        "binary": (program(name="code/binary.cpp"), "program::", "binary.cpp"),
        "unnamed": (program(name=""), "program::", "Name the program"),
        "body": (program(body=MOVE), "move(", "takes no body"),
        "option": (program(":image: {}"), ":image:", "image"),
        "let": (program(":let: {sise: 1}"), ":let:", "no `sise`"),
        "empty": (program(":expect: valid", name="code/plain.cpp"), "program::", "Nothing"),
        "colon": (".. vkrange-program: code/main.cpp", "program:", "Not checked"),
        "misspelt": (".. vkrange-progam:: code/main.cpp", "progam", "`vkrange-program`?"),
        "alone": (excerpt(MOVE), "code::", "needs a `vkrange-program`"),
        "foreign": (program() + excerpt("int a = 1;"), "code::", "No statement"),
        "idle": (program() + excerpt("VkImage texture;"), "code::", "Nothing"),
        "grouped": (program() + excerpt(MOVE, ":group: a"), ":group:", "does not go"),
        "valued": (rst(MOVE, ":excerpt: a.c", name="vkrange-code"), ":excerpt:", "no value"),
    }
    build = build_pages(site, {f"{name}.rst": case[0] for name, case in cases.items()})
    for name, (_text, marker, words) in cases.items():
        at = site.line(f"{name}.rst", marker)
        assert [it for it in build.errors if it[:2] == at and words in it[2]], (name, build.log)
    assert site.line("missing.rst", "code::") in build.places


def test_an_excerpt_makes_a_claim_about_its_lines_in_the_run(site):
    wrong = LEVEL.format(2)
    onwards = "move(texture, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, VK_IMAGE_LAYOUT_GENERAL);"
    site.write("code/on.cpp", PROGRAM.replace("VkSubmitInfo", f"{onwards}\nVkSubmitInfo"))
    named = excerpt(MOVE, ":name: move") + ":vkrange:`move levelCount` level."
    pages = {
        "true.rst": program() + named,
        "claimed.rst": program() + excerpt(wrong, ":expect: 01692") + excerpt(MOVE),
        "draft.rst": program() + excerpt(wrong, ":expect: 01692") + plain(LEVEL.format(1)),
        "far.rst": program() + excerpt(SAMPLED, ":expect: invalid") + excerpt(CREATE),
        "rule.rst": program()
        + rule(excerpt(wrong, ":expect: 01692") + excerpt(LEVEL.format(1)), "01692"),
        "layout.rst": program(name="code/on.cpp")
        + excerpt(MOVE, ":expect: {layout: TRANSFER_DST_OPTIMAL}"),
        "yaml.md": myst("", name="vkrange-program", argument="code/main.cpp")
        + myst(MOVE, "---", "excerpt: true", "---", name="vkrange-code"),
        "false.rst": program() + excerpt(MOVE, ":expect: 01197"),
        "broken.rst": program() + excerpt(wrong),
        "again.rst": program() + excerpt(wrong, ":expect: 01692") + plain(wrong),
    }
    build = build_pages(site, pages, builder="html")
    assert [it[:2] for it in sorted(build.errors)] == [
        site.line("again.rst", "levelCount", 1),
        site.line("broken.rst", "levelCount"),
        site.line("false.rst", ":expect:"),
    ]
    assert build.read("true.html").count("vkrange-verdict") == 1
    assert "as the text says" in build.read("draft.html")


def test_drift_is_a_note_and_the_summary_counts_the_blocks(site):
    drifted = CREATE.replace("64", "32") + "\ntransitionImage(other);"
    site.page("index.rst", program() + plain(drifted) + plain(MOVE) + plain("int unrelated;"))
    build = site.build("vkrange", "-W")
    assert (build.status, build.log) == (0, "")
    assert "3 blocks of code: 2 checked, 1 not" in build.output
    (entry,) = json.loads(build.read("report.json"))["examples"]
    assert ("drift", site.line("index.rst", "transitionImage")[1]) in [
        (it["type"], it["line"]) for it in entry["notes"]
    ]
    strict = site.build("html", "-Dvkrange_strict=1")
    assert "[vkrange.drift]" in strict.log
    assert "The page has" not in strict.read() and "vkrange-verdict" not in strict.read()
    site.page("index.rst", program(":show: source verdict diagrams"))
    assert all(it in site.build().read() for it in ("A timeline", "vkCmdClearColorImage"))


def test_a_change_to_a_header_fails_the_page_and_its_test(site):
    site.page("index.rst", program(":name: all") + plain(MOVE))
    assert site.build().status == 0
    site.write("code/make.h", MAKE.replace("mipLevels = 1", "mipLevels = 20"))
    assert site.line("code/make.h", "mipLevels") in site.build().places
    assert "FAILED index.rst::all" in run_pytest(site.source, "--vkrange", ".").stdout


def test_the_scan_finds_the_program_by_a_comment_or_a_link(site):
    fence, block = f"\n\n```cpp\n{LEVEL.format(2)}\n```", "\n\n" + plain(LEVEL.format(2))
    site.write("../beside/main.cpp", PROGRAM.replace('#include "make.h"', MAKE))
    pages = {
        "comment.rst": ".. vkrange-program: code/main.cpp" + block,
        "percent.md": "% vkrange-program: /code/main.cpp" + fence,
        "html.md": "<!-- vkrange-program: code/main.cpp -->" + fence,
        "relative.md": "[Code](code/main.cpp)" + fence,
        "root.md": "[Code](/code/main.cpp)" + fence,
        "anchor.md": '<a href="code/main.cpp">Code</a>' + fence,
        "link.rst": "`Code <code/main.cpp#L3>`_" + block,
        "download.rst": ":download:`Code <../beside/main.cpp>`" + block,
    }
    others = {"none.rst": block, "gone.rst": ".. vkrange-program: gone.cpp" + block}
    build = build_pages(site, pages | others, "-Dvkrange_scan_code_blocks=1")
    assert build.status == 0, build.log
    report = json.loads(build.read("report.json"))
    found = [(it["file"], it["line"]) for entry in report["others"] for it in entry["warnings"]]
    expected = [site.line(name, "levelCount") for name in pages]
    assert sorted(found) == sorted([*expected, site.line("gone.rst", "gone.cpp")])
    assert report["summary"]["placedBlocks"] == len(pages)


def test_a_loop_over_an_unknown_number_of_levels_gets_a_note_until_it_is_given(site):
    loop = "for (uint32_t i = 0; i < levels; i++) move(texture, VK_IMAGE_LAYOUT_UNDEFINED, layout);"
    site.write("code/main.cpp", PROGRAM.replace(MOVE, loop + MOVE))
    pages = {"open.rst": program() + plain(loop), "given.rst": program(":let: {levels: 2}")}
    build = build_pages(site, pages, "-Dvkrange_strict=1")
    assert build.log.count("has an unknown bound") == 1
    assert "open.rst:" in build.log and "given.rst" not in build.log


def test_a_timeline_names_a_layout_that_code_outside_the_excerpt_has_changed(site):
    clear = next(line.strip() for line in PROGRAM.splitlines() if "vkCmdClearColorImage" in line)
    loop = f"""for (uint32_t level = 0; level < 2; level++) {{
        range.baseMipLevel = level;
        {clear}
        move(texture, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    }}"""
    code = PROGRAM.replace(clear, loop).replace("BIT, 0, 1, 0, 1}", "BIT, 0, levels, 0, 1}")
    code = code.replace("VkImage texture;", "VkImage texture; uint32_t levels = 2;")
    code = code.replace("range.baseMipLevel = level;", "range.baseMipLevel = level; levels = 1;")
    site.write("code/main.cpp", code.replace("_DST_BIT", "_DST_BIT | 1"))
    site.write("code/make.h", MAKE.replace("mipLevels = 1", "mipLevels = 2"))
    site.page("index.rst", program() + excerpt(clear))
    assert "64×64 DST ↓ SRC" in " ".join(site.build("text", "-W").read("index.txt").split())
