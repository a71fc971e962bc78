"""The package as it is installed and imported."""

import ast
import graphlib
import os
import shutil
import sys
from collections import Counter, defaultdict

import grimp
import pytest
from support import ROOT, TRUE_CLAIM, program, rst, run

from sphinxext_vkrange import check

PACKAGE = ROOT / "sphinxext_vkrange"


def succeed(*command, **options):
    done = run(*command, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def wheel(source):
    succeed(sys.executable, "-m", "build", "--wheel", "--no-isolation", source)
    return next(source.glob("dist/*.whl"))


def git_url(source):
    git = (
        program("git"),
        "-C",
        source,
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.org",
    )
    for command in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "All"]):
        succeed(*git, *command)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("origin", [wheel, git_url])
def test_an_installed_copy_builds_a_page_with_its_styles_and_words(origin, project, tmp_path):
    copy, target = tmp_path / "copy", tmp_path / "installed"
    shutil.copytree(PACKAGE, copy / "sphinxext_vkrange")
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, copy)
    options = ("--no-deps", "--no-index", "--no-build-isolation", "--target", target)
    succeed(sys.executable, "-m", "pip", "install", *options, origin(copy))
    project.configure(
        "import sphinxext_vkrange; print(sphinxext_vkrange.__file__)", "language = 'zh_CN'"
    )
    project.page("index.rst", rst(TRUE_CLAIM))
    environment = {**os.environ, "PYTHONPATH": str(target)}
    log = succeed(
        sys.executable, "-m", "sphinx", "-W", "source", "html", cwd=tmp_path, env=environment
    )
    assert str(target) in log
    assert "_static/vkrange.css" in (tmp_path / "html/index.html").read_text(encoding="utf-8")
    assert "2 个立方体" in (tmp_path / "html/index.html").read_text(encoding="utf-8")
    assert list(target.rglob("sphinxext_vkrange.pot"))
    assert "--vkrange-bad" in (tmp_path / "html/_static/vkrange.css").read_text()


def test_no_circle_of_imports_goes_through_a_package_itself():
    """import-linter compares siblings, so it misses a circle through their `__init__.py`."""
    graph = grimp.build_graph("sphinxext_vkrange", cache_dir=None)
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    order = list(graphlib.TopologicalSorter(imports).static_order())  # It raises on a circle.
    assert order.index("sphinxext_vkrange.version") < order.index("sphinxext_vkrange")


def test_no_two_classes_share_a_name_but_for_those_of_one_file_in_each_operation():
    homes = defaultdict(set)
    for path in PACKAGE.rglob("*.py"):
        is_of_operation = path.parent.parent == PACKAGE / "operations"
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ClassDef):
                homes[node.name.lstrip("_")].add(path.name if is_of_operation else path)
    assert homes["Part"] == {PACKAGE / "cpp/parts.py"}
    assert {name: files for name, files in homes.items() if len(files) > 1} == {}


def test_no_folder_has_more_than_24_modules():
    assert max(Counter(path.parent for path in PACKAGE.rglob("*.py")).values()) <= 24


@pytest.mark.slow
def test_checking_imports_neither_sphinx_nor_the_code_parser():
    script = "import sys, sphinxext_vkrange as it; it.check('image: {}'); print(*sys.modules)"
    modules = set(succeed(sys.executable, "-c", script).split())
    assert "yaml" in modules
    assert modules.isdisjoint({"sphinx", "docutils", "tree_sitter", "vulkan_object"})


def test_a_project_with_no_examples_does_not_load_the_rules(project):
    report = "import atexit, sys; atexit.register(lambda: print(*sys.modules))"
    project.configure(report)
    modules = project.build().output.split()
    assert "sphinxext_vkrange.extension" in modules
    assert "sphinxext_vkrange.operations" not in modules


def test_the_words_of_a_report_are_plain_text():
    report = check("{image: {extent: 64x64, mipLevels: 4}, view: {viewType: 2D}}")
    assert {type(each.message) for each in report.holding + report.undecided} == {str}
