"""The manual and the examples build clean, and all that the manual and the README show is run."""

import doctest
import os
import pkgutil
import re
import sys
from pathlib import Path

import pytest
from markdown_it import MarkdownIt
from support import ROOT, TRUE_CLAIM, rst, run, sphinx_build
from support.snippets import WHOLE

from sphinxext_vkrange import check, cli
from sphinxext_vkrange.operations.registry import RULES

README = (ROOT / "README.md").read_text(encoding="utf-8")
FENCES = [
    pytest.param(token.info, token.content, id=f"{page.name}:{token.map[0] + 1}")
    for page in [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
    for token in MarkdownIt().parse(page.read_text(encoding="utf-8"))
    # The build runs directives, and the README's error has a test of its own.
    if token.type == "fence" and not token.info.startswith(("{", "console"))
]


@pytest.mark.slow
@pytest.mark.parametrize("folder", ["docs", "examples"])
def test_builds_clean(folder, tmp_path):
    build = sphinx_build(ROOT / folder, tmp_path, "html", "-W", "-n")
    assert (build.status, build.log) == (0, "")
    if folder == "docs":
        reference = "".join(page.read_text("utf-8") for page in tmp_path.rglob("rules/*.html"))
        assert set(RULES) - set(re.findall(r'title="([\w:-]+)"', reference)) == set()
    else:
        assert re.search(r"\b(\d+) of \1 rules shown", build.read("annotated/coverage.html"))


def run_commands(text, project):
    project.page("index.rst", rst(TRUE_CLAIM))
    project.source.rename((folder := project.source.parent) / "docs")
    (folder / "view.yaml").write_text(TRUE_CLAIM)
    (folder / "view.cpp").write_text(WHOLE.replace("1, 2, 6, 6", "0, 1, 0, 6"))
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for command in text.splitlines():
        if ".venv" in command:  # It installs the package, as CI does before it gets here.
            assert f"({command})" in (ROOT / ".ci/run").read_text()
        else:
            done = run("sh", "-c", command, cwd=folder, env={**os.environ, "PATH": path})
            assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize(("language", "text"), FENCES)
def test_what_is_shown_runs(language, text, project):
    if language == "yaml":
        assert check(text).mismatches == []
    elif language == "pycon":
        test = doctest.DocTestParser().get_doctest(text, {}, "manual", None, 0)
        failed, tried = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(test)
        assert tried > failed == 0
    elif language == "sh":
        run_commands(text, project)
    elif language == "po":
        project.write("locales/de/LC_MESSAGES/sphinxext_vkrange.po", text)
        project.page("index.rst", rst(TRUE_CLAIM))
        assert "Ebenen 0–11" in project.build("html", "-W", "-Dlanguage=de").read()
    elif language == "text":  # It shows markup with a slip.
        project.page("index.rst", text)
        assert "Not checked" in project.build("dummy").log
    else:
        project.with_myst()
        project.list_pages(rst(TRUE_CLAIM) if language == "python" else "")
        project.page("page.rst", "")
        project.write("texture.cpp", (ROOT / "examples/level-texture.cpp").read_text("utf-8"))
        if language == "python":
            project.write("conf.py", text)
        else:
            project.page({"rst": "shown.rst", "markdown": "shown.md"}[language], text)
        build = project.build("vkrange", "-W", "-n")
        assert (build.status, build.log) == (0, "")
        assert re.search(r"[1-9] passed, 0 failed", build.output)


def in_the_readme(language):
    return re.search(rf"```{language}\n(.*?)```", README, re.DOTALL)[1]


def test_the_readme_shows_the_error_of_its_slip(project):
    page = in_the_readme("rst").replace("level - 1, 1, 0, 1", "level, 1, 0, 1")
    project.write("index.rst", page)
    build = project.build("dummy")
    assert build.status == 1
    error = " ".join(in_the_readme("console").split()).replace("mipmaps.rst", "index.rst")
    assert build.log.strip().endswith(error)


def test_the_readme_shows_the_picture_of_its_code(tmp_path):
    options, code = in_the_readme("rst").split("\n\n")
    (source := tmp_path / "mipmaps.cpp").write_text(code)
    image, drawn = options.split(":image: ")[1], tmp_path / "drawn.svg"
    assert cli.main(["draw", str(source), "--image", image, "-o", str(drawn)]) == 0
    assert drawn.read_bytes() == (ROOT / "docs/timeline.svg").read_bytes()


def test_the_readme_counts_the_rules():
    assert f"{len(RULES):,} rules" in README


def test_the_functions_that_the_manual_traces_exist():
    page = (ROOT / "docs/interpreter.md").read_text(encoding="utf-8")
    names = re.findall(r"^\| `(\w+(?:\.\w+){2,})` \|", page, re.MULTILINE)
    assert len(names) > 10
    assert all(callable(pkgutil.resolve_name(f"sphinxext_vkrange.{name}")) for name in names)
