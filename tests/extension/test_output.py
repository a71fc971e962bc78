"""What the builders write."""

import json
import os
import re
import zipfile
from collections import Counter
from xml.etree import ElementTree

import pytest
from support import (
    CUBES,
    IMPORT_FROM_HERE,
    ROOT,
    TRUE_CLAIM,
    indent,
    pdf_text,
    program,
    rst,
    run,
    sphinx_build,
)

HOSTILE = r"<script>x()</script> \input{nowhere} 100% & $_^#~ ]]>"
#: By the `layerCount` of a view of cubes.
CASES = {8: "invalid", 7: "invalid", 6: "valid", 12: "valid"}


def write_hostile_page(project):
    label = f"cases: [{{label: '{HOSTILE}'}}]"
    pages = [
        rst(
            f"{CUBES}\n{label}",
            f":caption: {HOSTILE.replace(chr(92), chr(92) * 2)}",
            f":name: {HOSTILE}",
            f":class: {HOSTILE}",
        ),
        rst(f"# {HOSTILE} \\end{{sphinxVerbatim}}\n{CUBES}\nexpect: {{layer.1.face: −X}}"),
        rst(f"image: {{format: '{HOSTILE}'}}"),
        rst('image: {"\\0\\e[31m": 1}'),
        rst("", name="vkrange-coverage", argument="*02963"),
    ]
    project.page("index.rst", "".join(pages))


def test_an_authors_text_stays_text_in_html_and_junit(project):
    write_hostile_page(project)
    page = project.build().read()
    assert "<script>x" not in page
    assert page.count("&lt;script&gt;x()") >= 5
    suite = ElementTree.parse(project.build("vkrange").folder / "junit.xml")
    assert next(suite.iter("testcase")).get("name") == HOSTILE
    assert len(list(suite.iter("failure"))) == 2


def test_an_authors_text_stays_text_in_a_pdf(project):
    write_hostile_page(project)
    assert pdf_text(project.build("latex")).count("input{nowhere}") >= 4


@pytest.mark.slow
def test_the_examples_make_a_pdf(tmp_path):
    text = pdf_text(sphinx_build(ROOT / "examples", tmp_path, "latex", "-W"))
    for words in ("no layer 14", "rowPitch 448", "one shared tail", "Example 1 takes 6"):
        assert words in text
    for words in ("storeOp DONT", "a transition with no barrier", "is written but not stored"):
        assert words in text


@pytest.mark.parametrize(
    ("builder", "name"),
    [("text", "index.txt"), ("man", "test.1"), ("texinfo", "test.texi"), ("xml", "index.xml")],
)
def test_builders_that_cannot_draw_get_the_table_and_a_text_form(project, builder, name):
    project.page("index.rst", rst(TRUE_CLAIM, ":name: a", ":caption: The sky") + ":ref:`a`")
    text = project.build(builder, "-W").read(name).replace("\\-", "-")
    for words in ("The sky", "Valid", "viewType-02963", "+X -X +Y -Y +Z -Z", "[-Z layer 11]"):
        assert words in text


def test_an_example_in_a_table_cell_has_a_text_form(project):
    project.page(
        "index.rst", ".. list-table::\n   :widths: 90\n\n   * -\n" + indent(rst(TRUE_CLAIM), 7)
    )
    assert "viewType-02963" in project.build("text", "-W").read("index.txt")
    assert "02963" in project.build("man", "-W").read("test.1")


@pytest.mark.parametrize(
    ("parts", "present"),
    [
        ("source verdict table diagrams", {"highlight-yaml", "vkrange-verdict", "<table", "<svg"}),
        ("verdict, diagrams", {"vkrange-verdict", "<svg"}),
        ("all-rules", {"<table", '<span class="vkrange-undecided'}),
        ("none", set()),
    ],
)
def test_show(project, parts, present):
    project.page("index.rst", rst(TRUE_CLAIM, f":show: {parts}"))
    page = project.build("html", "-W").read()
    marks = (
        "highlight-yaml",
        "vkrange-verdict",
        "<table",
        "<svg",
        '<span class="vkrange-undecided',
    )
    assert {mark for mark in marks if mark in page} == present


def pictures(project, body):
    project.page("index.rst", rst(body))
    found = re.findall("<svg.*?</svg>", project.build("html", "-W").read(), re.DOTALL)
    return [ElementTree.fromstring(picture) for picture in found]


def labels(picture):
    texts = picture.iter("{http://www.w3.org/2000/svg}text")
    return [(text.text, int(text.get("x")), int(text.get("y"))) for text in texts]


def test_a_net_has_its_faces_where_their_edges_meet(project):
    net = pictures(project, TRUE_CLAIM)[2]
    at = {text: (x, y) for text, x, y in labels(net)}
    assert sorted(("−X", "+Z", "+X", "−Z"), key=at.get) == ["−X", "+Z", "+X", "−Z"]
    assert len({at[face][1] for face in ("−X", "+Z", "+X", "−Z")}) == 1
    assert at["+Y"][0] == at["+Z"][0] == at["−Y"][0] == at["layer 10"][0]
    assert at["+Y"][1] < at["+Z"][1] < at["−Y"][1]
    assert "+X: layer 6, -X: layer 7" in net.get("aria-label")


def test_a_picture_of_billions_of_layers_is_small(project):
    grid, *nets = pictures(project, CUBES.replace("12", "4294967292"))
    assert len(nets) == 2
    assert len(labels(grid)) < 50
    assert "4294967291" in [text for text, _x, _y in labels(grid)]


def test_both_aspects_of_an_attachment_are_drawn_as_used(project):
    view = "image: {format: D24_UNORM_S8_UINT}\nview: {viewType: 2D, aspectMask: DEPTH, usedAs: %s}"
    for use, cells in (("FRAMEBUFFER_ATTACHMENT", 2), ("SAMPLED_IMAGE", 1)):
        (grid,) = pictures(project, view % use)
        assert [text for text, _x, _y in labels(grid)].count("•") == cells


def test_latex_needs_no_svg(project):
    """sphinx-doc/sphinx 7921."""
    project.page("index.rst", rst(TRUE_CLAIM))
    build = project.build("latex", "-W")
    assert build.read("test.tex").count(r"\begin{picture}") == 3
    assert not list(build.folder.glob("*.svg"))


STRICT_BUILDER = """
from docutils import nodes
from sphinx.builders.dummy import DummyBuilder

class Strict(DummyBuilder):
    name = "strict"
    def write_doc(self, docname, doctree):
        modules = {type(node).__module__ for node in doctree.findall()}
        (self.outdir / "modules").write_text(" ".join(sorted(modules)))
        (self.outdir / "text").write_text(doctree.astext(), encoding="utf-8")

def setup(app):
    app.add_builder(Strict)
"""


def test_a_third_party_builder_meets_only_standard_nodes(project):
    """sphinx-contrib/restbuilder 29."""
    project.write("strict.py", STRICT_BUILDER)
    project.configure(IMPORT_FROM_HERE, extensions=["strict"])
    rule = rst("", name="vkrange-coverage", argument="*02963")
    project.page(
        "index.rst", rst(TRUE_CLAIM, ":name: a", ":caption: B") + rule + ":vkrange:`a cubes`"
    )
    build = project.build("strict", "-W")
    assert set(build.read("modules").split()) <= {"docutils.nodes", "sphinx.addnodes"}
    assert "[+Z layer 10]" in build.read("text")


def test_ids_are_unique_on_a_single_page(project):
    """sphinx-doc/sphinx 4814."""
    project.write(
        "index.rst", "Top\n===\n\n.. toctree::\n\n   a/b\n   a-b\n\n.. vkrange-coverage:: *02963\n"
    )
    for title, name, label in (("One", "a/b", "天"), ("Two", "a-b", "海")):
        examples = (
            rst(TRUE_CLAIM) + rst(TRUE_CLAIM, ":caption: C") + rst(TRUE_CLAIM, f":name: {label}")
        )
        project.write(f"{name}.rst", f"{title}\n===\n\n{examples}")
    page = project.build("singlehtml", "-W").read()
    ids = Counter(re.findall(r' id="([^"]+)"', page))
    assert max(ids.values()) == 1
    targets = re.findall(r'href="#(vkrange[^"]+)"', page)
    assert len(targets) == 5  # Three links in the table, and the permalinks of two captions.
    assert set(targets) <= set(ids)


def test_an_epub_is_valid(project):
    """gutenbergtools/ebookmaker 136."""
    project.list_pages(rst(TRUE_CLAIM, ":name: a", ":caption: <B> & C"))
    project.page("deep/page.rst", rst(CUBES + "\ncases: [{label: <i>}]") + rst(TRUE_CLAIM))
    project.page("more.rst", ".. toctree::\n\n   deep/page\n")
    book = project.build("epub", "-W").folder / "test.epub"
    with zipfile.ZipFile(book) as archive:
        page = ElementTree.fromstring(archive.read("deep/page.xhtml"))
        sources = [image.get("src") for image in page.iter("{http://www.w3.org/1999/xhtml}img")]
        assert len(sources) == 6
        assert all(archive.read(os.path.normpath(f"deep/{source}")) for source in sources)
    checker = program("epubcheck")
    java = [program("java"), "-jar"] if zipfile.is_zipfile(checker) else []  # As on Debian.
    done = run(*java, checker, "--failonwarnings", book)
    assert done.returncode == 0, done.stderr


def test_the_search_index_has_captions_and_no_markup(project):
    """sphinx-doc/sphinx 1308."""
    project.page("index.rst", rst(TRUE_CLAIM, ":caption: Skybox"))
    index = project.build().read("searchindex.js").removeprefix("Search.setIndex(")[:-1]
    assert set(json.loads(index)["terms"]) == {"skybox"}


def test_a_wide_sweep_stays_in_its_cells_in_a_pdf(project):
    project.load("wide-sweep-pdf")
    formats = "R8G8B8A8_UNORM, B8G8R8A8_SRGB, R16G16B16A16_SFLOAT, R32G32B32A32_SFLOAT, R8_UNORM"
    sweeps = (
        f"{{range.baseArrayLayer: [0, 1], image.format: [{formats}]}}",
        f"{{range.layerCount: [1, REMAINING], range.baseMipLevel: {list(range(30))}}}",
    )
    for sweep in sweeps:
        project.append("index.rst", rst(f"image: {{mipLevels: 4}}\nrange: {{}}\nsweep: {sweep}"))
    folder = project.build("latex", "-W", "-D", "project=wide").folder
    done = run(program("latexmk"), "-pdf", "-interaction=nonstopmode", "wide.tex", cwd=folder)
    assert done.returncode == 0
    assert "Overfull \\hbox" not in (folder / "wide.log").read_text(errors="replace")
    text = run(program("pdftotext"), "-raw", folder / "wide.pdf", "-").stdout
    assert "barrier.levelCount\\barrier.baseMipLevel" in re.sub(r"[\s-]", "", text)


def test_the_first_valid_and_the_first_invalid_case_are_drawn(project):
    cases = [
        f"{{label: <{n}>, view.layerCount: {n}, expect: {claim}}}" for n, claim in CASES.items()
    ]
    body = f"{CUBES}\ncases: [{', '.join(cases)}]"
    project.page("index.rst", rst(body) + rst(body, ":show: verdict table"))
    _table, *drawn = project.build("html", "-W").read().split('<p class="vkrange-case">')
    titles = [re.search(r"(\w+)</strong> · (.*)</p>", it).groups() for it in drawn]
    assert titles == [("Invalid", "&lt;8&gt;"), ("Valid", "&lt;6&gt;")]
    assert [it.count("Net of cube") for it in drawn] == [2, 1]
    assert "Valid** · <6>" in project.build("text", "-W").read("index.txt")


def test_cases_that_would_look_alike_have_one_picture(project):
    body = f"{CUBES}\ncases: [{{}}, {{image.usage: TRANSFER_DST, expect: invalid}}]"
    project.page("index.rst", rst(body))
    assert project.build("html", "-W").read().count('class="vkrange-case"') == 1
