"""False claims and malformed markup fail a real build, at the right file and line."""

import textwrap

import pytest
from support import (
    FALSE_CLAIM,
    IMPORT_FROM_HERE,
    TRUE_CLAIM,
    indent,
    myst,
    rst,
)
from support.snippets import CODE

CLAIM = "cubes: 3"
FILLER = "Some prose.\n\n" * 4


def write_everywhere(project):
    """A false claim in each kind of place. Returns where they are."""
    example, fenced = rst(FALSE_CLAIM), myst(FALSE_CLAIM)
    project.with_myst(
        IMPORT_FROM_HERE,
        "rst_prolog = '.. |a| replace:: b\\n\\n'",
        extensions=["sphinx.ext.autodoc", "sphinx.ext.napoleon"],
    )
    project.list_pages()
    project.page("plain.rst", example + rst(TRUE_CLAIM) + rst(FALSE_CLAIM, ":caption: Again"))
    project.page("nested.rst", ".. note::\n\n   - An item.\n\n" + indent(example, 5))
    project.page(
        "fences.md",
        fenced + myst(FALSE_CLAIM, ":name: m") + myst(FALSE_CLAIM, "---", "name: n", "---"),
    )
    colons = myst(FALSE_CLAIM, ":class: x", "", fence=":::")
    quoted = textwrap.indent(fenced, "> ")
    project.page("colons.md", f"::::{{note}}\n{colons}::::\n\n{quoted}")
    project.page("eval.md", f"{FILLER}```{{eval-rst}}\n{example}```\n")
    project.write("parts/one.rst", FILLER + example)
    project.write("parts/two.md", FILLER + fenced)
    project.write("parts/three.yaml", f"# A comment.\n{FALSE_CLAIM}\n")
    project.page(
        "includes.rst",
        ".. include:: parts/one.rst\n   :start-line: 4\n\n" + rst("", ":file: parts/three.yaml"),
    )
    project.page("included.md", "```{include} parts/two.md\n:start-line: 4\n```\n")
    docstring = f'    """A function.\n\n    Args:\n        a: One.\n\n{indent(example, 4)}    """\n'
    project.write("engine.py", f"def first(a):\n{docstring}\n\ndef second(a):\n{docstring}")
    project.page("api.rst", ".. automodule:: engine\n   :members:\n")
    counts = {
        "plain.rst": 2,
        "nested.rst": 1,
        "fences.md": 3,
        "colons.md": 2,
        "eval.md": 1,
        "engine.py": 2,
    }
    counts |= {"parts/one.rst": 1, "parts/two.md": 1, "parts/three.yaml": 1}
    return sorted(
        project.line(name, CLAIM, n) for name, count in counts.items() for n in range(count)
    )


@pytest.mark.parametrize("options", [(), ("-j2",)], ids=["serial", "parallel"])
def test_a_false_claim_is_found_wherever_it_stands(project, options):
    places = write_everywhere(project)
    for build in (project.build("html", *options), project.build("html", *options)):
        assert (build.status, build.places) == (1, places)
        assert "Expected `cubes` to be 3, but it is 2" in build.errors[0][2]
    assert "0 added, 0 changed" in build.output
    assert "Check failed" in build.read("plain.html")


MALFORMED = [
    ("option.rst", rst(TRUE_CLAIM, ":nmae: a"), ":nmae:", "Did you mean `name`?"),
    ("option.md", myst(TRUE_CLAIM, ":capton: a"), ":capton:", "Did you mean `caption`?"),
    ("block.md", myst(TRUE_CLAIM, "---", "shwo: none", "---"), "shwo", "Did you mean `show`?"),
    ("dashes.md", myst("---\n" + TRUE_CLAIM), "image:", "leading `---`"),
    ("blank.rst", ".. vkrange::\n   :name: a\n" + indent(TRUE_CLAIM), "image:", "blank line"),
    ("empty.rst", FILLER + ".. vkrange::\n\nMore.\n", "vkrange", "is empty"),
    ("empty.md", FILLER + "```{vkrange}\n```\n", "vkrange", "is empty"),
    ("options.rst", rst("", ":caption: Nothing"), "vkrange", "is empty"),
    ("yaml.rst", rst("image: {}\nview: {viewType: 2D\nexpect: valid"), "view:", "YAML is broken"),
    ("key.md", myst("image: {}\nrange:\n  layercount: 1"), "layercount", "`layerCount`"),
    ("argument.rst", rst(TRUE_CLAIM, argument="cubes"), "vkrange", "no argument"),
    ("argument.md", myst(TRUE_CLAIM, argument="cubes"), "vkrange", "no argument"),
    ("show.rst", rst(TRUE_CLAIM, ":show: tabel"), ":show:", "Did you mean `table`?"),
    ("file.rst", rst("", ":file: gone.yaml"), ":file:", "cannot be read"),
    ("both.rst", rst(TRUE_CLAIM, ":file: gone.yaml"), ":file:", "not both"),
    (
        "name.rst",
        rst("image: later") + rst("image: {}", ":name: later"),
        "image: l",
        "No image is named",
    ),
    ("colon.rst", ".. vkrange:\n\n" + indent(TRUE_CLAIM), "vkrange", "two colons"),
    ("joined.rst", "Prose.\n" + rst(TRUE_CLAIM), "vkrange", "after a blank line"),
    ("bare.rst", ".. vkrange\n\n" + indent(TRUE_CLAIM), "vkrange", "two colons"),
    ("dialect.md", rst(TRUE_CLAIM), "vkrange", "in MyST"),
    ("div.md", f":::vkrange\n{TRUE_CLAIM}\n:::\n", "vkrange", "braces"),
    ("html.md", "<details>\n" + myst(TRUE_CLAIM), "vkrange", "inside HTML"),
    ("parent.md", f"::::{{nte}}\n{myst(TRUE_CLAIM)}::::\n", "vkrange", "has an error"),
    ("twice.rst", ":vuid:`0296` and\n:vuid:`02961`,\nlast :vuid:`0296`", "last", "not a rule"),
    ("typo.rst", rst(TRUE_CLAIM, name="vkrnage"), "vkrnage", "Did you mean `vkrange`?"),
    ("typo.md", myst(TRUE_CLAIM, name="vkrange-cod"), "vkrange", "Did you mean `vkrange-code`?"),
    ("braces.md", f"```vkrange\n{TRUE_CLAIM}\n```\n", "vkrange", "braces"),
    ("parent.rst", ".. nte::\n\n" + indent(rst(TRUE_CLAIM)), "vkrange", "has an error"),
    ("nothing.rst", rst("int x = 1;", name="vkrange-code"), "vkrange", "Nothing in this code"),
    ("member.rst", rst(CODE, name="vkrange-code"), "= 5", "02960"),
    (
        "member.md",
        myst(CODE, ":image: {flags: unknown, arrayLayers: 6}", name="vkrange-code"),
        "= 5",
        "02960",
    ),
    ("claim.rst", rst(CODE, ":expect: 02961", name="vkrange-code"), ":expect:", "does not apply"),
    ("let.rst", rst(CODE, ":let: {fmt: 1}", name="vkrange-code"), ":let:", "no `fmt`"),
    ("marker.rst", rst(CODE, ":start-after: gone", name="vkrange-code"), ":start-", "No line has"),
]


def test_malformed_markup_fails_as_clearly(project):
    project.with_myst()
    project.list_pages()
    names = {name: name.replace(".", "-") + name[name.index(".") :] for name, *_ in MALFORMED}
    for name, text, *_ in MALFORMED:
        project.page(names[name], text)
    build = project.build()
    assert build.status == 1
    for name, _text, at, words in MALFORMED:
        found = [(line, message) for file, line, message in build.errors if file == names[name]]
        assert any(
            line == project.line(names[name], at)[1] and words in text for line, text in found
        ), name


def test_markup_that_is_shown_or_commented_out_is_left_alone(project):
    project.with_myst()
    example = rst(FALSE_CLAIM)
    project.list_pages(f"So::\n\n{indent(example)}..\n{indent(example)}.. vkrange: a remark\n")
    project.page("a.md", f"<!--\n{myst(FALSE_CLAIM)}-->\n\n````markdown\n{myst(FALSE_CLAIM)}````\n")
    assert project.build("html", "-W").status == 0


def test_the_devices_of_the_project_are_not_lost(project):
    project.configure(
        "vkrange_device = 'old'", "vkrange_devices = {'old': {'apiVersion': 1.0}, 'new': {}}"
    )
    newer_format = "image: {format: A8_UNORM}\n"
    case = "cases: [{device.features.imageCubeArray: false, expect: invalid}]"
    examples = [
        rst("image: {}", ":name: new"),
        rst(newer_format + "device: new"),
        rst(newer_format + case),
    ]
    project.page("index.rst", "".join(examples))
    assert project.build().errors == []


def test_an_error_in_a_code_file_points_into_that_file(project):
    project.write("view.c", f"// one\n// begin\n{CODE}\n// end\n")
    options = (":file: view.c", ":start-after: begin", ":end-before: end")
    project.page("index.rst", rst("", *options, name="vkrange-code"))
    assert project.build().places == [project.line("view.c", "= 5")]


def test_one_claim_covers_all_the_structures_in_code(project):
    two = CODE + "\nv.subresourceRange.layerCount = 6; v.subresourceRange.levelCount = 0;"
    claims = ["[02960, 01720]", "{breaksOnly: [02960, 01720], cubes: 1}", "invalid", "01720"]
    text = "".join(rst(two, f":expect: {claim}", name="vkrange-code") for claim in claims)
    project.page("index.rst", text)
    assert project.build("html", "-W").status == 0
    project.page("index.rst", rst(two, ":expect: {breaksOnly: 01720}", name="vkrange-code"))
    assert project.build().places == [project.line("index.rst", "= 5")]


def test_failures_cannot_be_suppressed_but_can_be_made_warnings(project):
    project.page("index.rst", rst(FALSE_CLAIM))
    project.configure("suppress_warnings = ['vkrange', 'vkrange.*']")
    assert len(project.build().errors) == 1
    project.configure("vkrange_fail_on_mismatch = False")
    build = project.build()
    assert build.status == 0
    assert "[vkrange.mismatch]" in build.log
    assert project.build("html", "-W").status == 1
    project.configure(
        "vkrange_fail_on_mismatch = False", "suppress_warnings = ['vkrange.mismatch']"
    )
    assert project.build("html", "-W").status == 0


def test_a_bad_setting_fails_at_its_line(project):
    settings = {
        "vkrange_images": "{'sky': {'formt': 'R8_UNORM'}}",
        "vkrange_devices": "['phone']",
        "vkrange_device": "{'profile': 'gone.json'}",
        "vkrange_show": "'tabel'",
        "vkrange_require_coverage": "['VUID-Nothing-*']",
    }
    project.configure(*(f"{name} = {value}" for name, value in settings.items()))
    build = project.build()
    assert (build.status, build.places) == (
        1,
        [project.line("conf.py", f"{name} =") for name in settings],
    )


def test_the_scan_tells_of_code_that_it_passes_over_and_fails_nothing(project):
    project.configure("vkrange_scan_code_blocks = True", "highlight_language = 'none'")
    deep = f"int deep = {'(' * 5000}1{')' * 5000};\n{CODE}"
    project.page("index.rst", rst(deep, name="code-block", argument="c"))
    build = project.build("vkrange", "-W")
    assert build.status == 0
    assert ": note: Some of the code is too involved to follow" in build.output


def test_scanning_warns_about_existing_code_and_changes_no_page(project):
    project.with_myst()
    project.list_pages()
    partial = "VkImageMemoryBarrier b = {0};\nb.newLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR;"
    project.write("view.cpp", f"// one\n{CODE}\n")
    project.page(
        "a.rst",
        rst(CODE, name="code-block", argument="c")
        + rst(partial, name="code-block", argument="cpp"),
    )
    project.page("b.md", f"```c++\n{CODE}\n```\n\n```python\n{CODE}\n```\n")
    project.page("c.rst", ".. literalinclude:: view.cpp\n   :language: cpp\n   :lines: 2-4\n")
    project.page("d.rst", rst(CODE, ":class: vkrange-skip", name="code-block", argument="c"))
    project.page("e.rst", ".. highlight:: cpp\n\nSo::\n\n" + indent(CODE))
    before = project.build().read("a.html")
    project.with_myst("vkrange_scan_code_blocks = True")
    build = project.build()
    warnings = [line for line in build.log.splitlines() if "[vkrange.scan]" in line]
    assert (build.status, len(warnings), build.read("a.html")) == (0, 4, before)
    for name in ("a.rst", "b.md", "view.cpp", "e.rst"):
        assert "{}:{}: WARNING".format(*project.line(name, "= 5")) in build.log


def test_a_failure_sets_the_status_and_reaches_the_warnings_file(project, tmp_path):
    """useblocks/sphinx-needs 344."""
    project.page("index.rst", rst(FALSE_CLAIM))
    for builder in ("html", "text", "latex", "dummy"):
        assert project.build(builder, "-w", tmp_path / "log").status == 1
        assert "Expected `cubes` to be 3" in (tmp_path / "log").read_text(encoding="utf-8")


def test_parallel_reading_loses_no_failure(project):
    """sphinx-doc/sphinx 1688 and 7898."""
    project.list_pages()
    for number in range(12):
        project.page(f"page{number}.rst", rst(FALSE_CLAIM))
    build = project.build("html", "-j2")
    assert (build.status, len(build.places)) == (1, 12)
    assert "not safe" not in build.log


def test_lines_are_right_in_an_include_and_a_docstring(project):
    """executablebooks/MyST-Parser 1165 and sphinx-doc/sphinx 4223."""
    project.with_myst(IMPORT_FROM_HERE, extensions=["sphinx.ext.autodoc"])
    project.write("parts/a.md", "Prose.\n\n" * 9 + myst(FALSE_CLAIM))
    project.write("engine.py", f'# Prose.\n\n"""Prose.\n\n{rst(FALSE_CLAIM)}"""\n')
    project.page("b.md", "```{include} parts/a.md\n:start-line: 6\n```\n")
    project.list_pages(".. automodule:: engine\n")
    assert project.build().places == [
        project.line(name, "cubes") for name in ("parts/a.md", "engine.py")
    ]
