"""`pytest --vkrange`, and its agreement with the builders."""

import json
import re
from xml.etree import ElementTree

import pytest
from support import (
    FALSE_CLAIM,
    TRUE_CLAIM,
    myst,
    rst,
    run_pytest,
)
from support.snippets import CODE


def test_pytest_fails_on_text_that_sphinx_could_not_read(project):
    project.load("pytest-hides-sphinx-errors")
    project.append("index.rst", "*No end\n")
    done = run_pytest(project.source, "--vkrange", ".", "-o", "filterwarnings=error")
    assert "2 failed, 1 passed, 1 warning" in done.stdout
    for words in ("not_installed_on_ci", "moved.inc", "SphinxWarning: Inline emphasis"):
        assert words in done.stdout


def test_pytest_fails_on_other_ways_to_lose_text(project):
    project.with_myst()
    project.list_pages(".. automodule:: m\n\n.. include:: conf.py\n   :start-after: nowhere\n")
    project.page("a.md", myst("", name="include", argument="moved.md") + myst(TRUE_CLAIM))
    assert "3 failed, 1 passed" in run_pytest(project.source, "--vkrange", ".").stdout


@pytest.mark.parametrize(("folder", "docs"), [(".", "source"), ("source/parts", "..")])
def test_a_printed_node_id_runs_that_one_test(project, folder, docs):
    root = project.source.parent
    (root / "pytest.ini").touch()
    (root / "engine.py").write_text(f'"""\n{rst(FALSE_CLAIM)}"""')
    project.write("parts/test_other.py", "def test(): pass")
    project.configure(
        f"import sys; sys.path.insert(0, {str(root)!r})", extensions=["sphinx.ext.autodoc"]
    )
    examples = rst(TRUE_CLAIM) + rst(FALSE_CLAIM, ":name: the sky[0]")
    project.page("index.rst", examples + ".. automodule:: engine")
    done = run_pytest(root / folder, "--vkrange", docs, "-v", "-rN")
    assert "2 failed, 2 passed in" in done.stdout
    printed = re.findall(r"(?m)^(\S+::.*?)(?: <- \S+)? FAILED", done.stdout)
    assert len(printed) == 2
    for node_id in printed:
        assert "= 1 failed in" in run_pytest(root / folder, "--vkrange", docs, node_id).stdout


def test_a_node_id_that_is_no_example_is_an_error(project):
    project.page("index.rst", rst(TRUE_CLAIM, ":name: sky"))
    done = run_pytest(project.source, "--vkrange", ".", "index.rst::sea")
    assert done.returncode == pytest.ExitCode.USAGE_ERROR


def test_pytest_says_that_a_project_has_no_examples(project):
    project.write("test_other.py", "def test(): pass")
    done = run_pytest(project.source, "--vkrange", ".")
    assert (done.returncode, "has no vkrange examples" in done.stdout) == (0, True)


def test_html_the_builder_and_pytest_report_the_same_failures(project):
    project.with_myst("vkrange_require_coverage = ['*02960']")
    project.list_pages(rst(TRUE_CLAIM, ":name: good") + rst(FALSE_CLAIM) + ":vuid:`99999`")
    project.page("a.md", myst("imag: {}") + myst(CODE, name="vkrange-code"))
    expected = sorted(project.build().errors)
    assert len(expected) == 5

    build = project.build("vkrange")
    assert (build.status, sorted(build.errors)) == (1, expected)
    assert "4 examples: 1 passed, 3 failed; 2 other failures" in build.output
    report = json.loads(build.read("report.json"))
    failures = [
        failure for entry in report["examples"] + report["others"] for failure in entry["failures"]
    ]
    assert report["version"] == 1
    assert sorted((it["file"], it["line"], it["message"]) for it in failures) == expected
    suite = ElementTree.parse(build.folder / "junit.xml").getroot()
    assert (suite.get("tests"), len(list(suite.iter("failure")))) == ("6", 5)

    done = run_pytest(project.source.parent, "--vkrange", "source", "-v", "-rN")
    found = re.findall(r"(?m)^\S*/([^/]+):(\d+): (.*)", done.stdout)
    assert sorted((file, int(line), message) for file, line, message in found) == expected
    assert "source/index.rst::good PASSED" in done.stdout
    assert "5 failed, 1 passed" in done.stdout
    assert run_pytest(project.source.parent, "--vkrange", "source", "-k", "good").returncode == 0


def test_the_plugin_does_nothing_unless_it_is_asked(project):
    project.page("index.rst", rst(FALSE_CLAIM))
    loaded = "{name for name in sys.modules if name.startswith(('sphinx', 'yaml', 'docutils'))}"
    ours = {f"sphinxext_vkrange{end}" for end in ("", ".errors", ".pytest_plugin", ".version")}
    project.write(
        "test_loaded.py",
        f"import sys\ndef test():\n    assert {loaded} - {{'sphinxcontrib'}} == {ours}",
    )
    assert "1 passed" in run_pytest(project.source).stdout


@pytest.mark.slow
def test_the_plugin_fails_on_a_folder_that_is_no_project(tmp_path):
    done = run_pytest(tmp_path, "--vkrange", ".")
    assert done.returncode not in (0, 5)
    assert "It needs a conf.py" in done.stdout
