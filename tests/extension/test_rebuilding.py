"""Faults that users have reported in other Sphinx extensions. Each test names its report."""

import json
import os
import pickle
import re
import zipfile
from collections import Counter
from xml.etree import ElementTree

from support import (
    CUBES,
    FALSE_CLAIM,
    IMPORT_FROM_HERE,
    LAVAPIPE,
    TRUE_CLAIM,
    myst,
    program,
    rst,
    run,
)


def test_a_failure_lasts_into_the_second_build_and_keeps_the_cache(project):
    """sphinx-doc/sphinx 4937 and 10416."""
    project.page("index.rst", rst(FALSE_CLAIM))
    first, second = project.build(), project.build()
    assert (first.status, second.status) == (1, 1)
    assert first.errors == second.errors
    assert "0 added, 0 changed, 0 removed" in second.output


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


def test_a_mended_or_removed_example_stops_failing(project):
    """useblocks/sphinx-needs 346."""
    project.list_pages()
    for name in "abc":
        project.page(f"{name}.rst", rst(FALSE_CLAIM))
    assert len(project.build().errors) == 3
    project.page("a.rst", rst(TRUE_CLAIM))
    project.page("b.rst", "")
    (project.source / "c.rst").unlink()
    assert project.build().status == 0


def test_a_changed_file_profile_or_setting_renews_the_page(project):
    """useblocks/sphinx-needs 353 and 1270."""
    profile = LAVAPIPE.read_text()
    project.configure("vkrange_devices = {'cpu': {'profile': 'cpu.json'}}")
    project.write("cpu.json", profile)
    project.write("example.yaml", "device: cpu\n" + TRUE_CLAIM)
    project.page("index.rst", rst("", ":file: example.yaml"))
    assert project.build().status == 0
    project.write("cpu.json", profile.replace('"imageCubeArray": true', '"imageCubeArray": false'))
    assert "01004" in project.build().log
    project.write("example.yaml", TRUE_CLAIM)
    assert "<svg" in project.build().read()
    project.configure(
        "vkrange_show = 'verdict'", "vkrange_device = {'features': {'imageCubeArray': 0}}"
    )
    build = project.build()
    assert build.status == 1
    assert "<svg" not in build.read()


def test_a_cache_from_another_version_is_rebuilt(project):
    """useblocks/sphinx-needs 249."""
    project.page("index.rst", rst(FALSE_CLAIM))
    project.build()
    environment = pickle.loads((cache := project.output / "cache/environment.pickle").read_bytes())
    environment.version = {**environment.version, "sphinxext_vkrange": 0}
    environment.vkrange_records = {"index": ["in an older form"]}
    cache.write_bytes(pickle.dumps(environment))
    (project.output / "cache/index.doctree").write_bytes(b"in an older form")
    assert len(project.build().errors) == 1


def test_the_settings_can_be_cached(project):
    """useblocks/sphinx-needs 1165."""
    project.configure(
        "vkrange_images = {'sky': {'extent': (4, 4)}}",
        "vkrange_device = {'apiVersion': 1.1}",
        "numfig = True",
    )
    project.page("index.rst", rst("image: sky"))
    assert project.build("html", "-W").status == 0
    assert "0 added, 0 changed" in project.build("html", "-W").output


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


def test_latex_needs_no_svg(project):
    """sphinx-doc/sphinx 7921."""
    project.page("index.rst", rst(TRUE_CLAIM))
    build = project.build("latex", "-W")
    assert build.read("test.tex").count(r"\begin{picture}") == 3
    assert not list(build.folder.glob("*.svg"))


def test_builders_that_share_a_cache_get_their_own_pictures_and_the_latest(project):
    """modelmat/sphinxcontrib-drawio 55."""
    project.write("example.yaml", CUBES)
    project.page("index.rst", rst("", ":file: example.yaml"))
    assert "<svg" in project.build().read()
    assert "[+Z layer 4]" in project.build("text").read("index.txt")
    project.write("example.yaml", CUBES.replace("12", "18"))
    project.build("vkrange")
    assert "3 cubes" in project.build().read()
    assert "3 cubes" in project.build("text").read("index.txt")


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
        assert len(sources) == 3
        assert all(archive.read(os.path.normpath(f"deep/{source}")) for source in sources)
    checker = program("epubcheck")
    java = [program("java"), "-jar"] if zipfile.is_zipfile(checker) else []  # As on Debian.
    done = run(*java, checker, "--failonwarnings", book)
    assert done.returncode == 0, done.stderr


def test_a_caption_can_be_translated(project):
    """sphinx-doc/sphinx 8857."""
    project.page(
        "index.rst", rst(TRUE_CLAIM, ":name: a", ":caption: Has :vkrange:`a cubes` *cubes*")
    )
    template = project.build("gettext", "-d", project.output / "other-cache").read("index.pot")
    assert re.findall('msgid "(.+)"', template) == ["Title", "Has :vkrange:`a cubes` *cubes*"]
    translation = (
        'msgid "Has :vkrange:`a cubes` *cubes*"\nmsgstr "Hat :vkrange:`a cubes` *Kuben*"\n'
    )
    project.write("locales/de/LC_MESSAGES/index.po", translation)
    page = project.build("html", "-W", "-Dlanguage=de").read()
    assert 'Hat <span class="vkrange-fact">2</span> <em>Kuben</em>' in page


def test_the_search_index_has_captions_and_no_markup(project):
    """sphinx-doc/sphinx 1308."""
    project.page("index.rst", rst(TRUE_CLAIM, ":caption: Skybox"))
    index = project.build().read("searchindex.js").removeprefix("Search.setIndex(")[:-1]
    assert set(json.loads(index)["terms"]) == {"skybox"}
