"""Projects that once went wrong for a new user, each with others of its kind."""

import json
import re
import shutil
import sys

import pytest
from support import (
    FALSE_CLAIM,
    IMPORT_FROM_HERE,
    ROOT,
    TRUE_CLAIM,
    indent,
    myst,
    program,
    rst,
    run,
)

from sphinxext_vkrange import ExampleError, check

NO_LEVELS = "VkImageSubresourceRange r = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 0, 1};"


def load(project, name):
    shutil.copytree(ROOT / "tests/data/projects" / name, project.source, dirs_exist_ok=True)


def append(project, name, text):
    project.write(name, (project.source / name).read_text(encoding="utf-8") + "\n" + text)


def run_pytest(folder, *options):
    return run(sys.executable, "-m", "pytest", "-p", "no:cacheprovider", *options, cwd=folder)


def test_a_claim_that_no_case_uses_is_held_against_the_body(project):
    load(project, "body-expect-dead")
    build = project.build()
    assert (build.status, build.places) == (1, [project.line("index.rst", "cubes: 2")])
    assert "held against the body" in build.read()


STEP = "image: {mipLevels: 2}\nsteps:\n  - range: {}\n    expect: {levelCount: %d}\n"


@pytest.mark.parametrize(
    "rest",
    [
        "cases: [{expect: valid}]",
        "cases: [{steps.0: {barrier: {}}, expect: valid}]",
        "sweep: {steps.0.range.baseMipLevel: [5, 6]}\nexpect: invalid",
        "sweep: {steps.0.range.baseMipLevel: [5, 6]}\nexpect: {validCells: []}",
    ],
)
def test_so_is_the_claim_of_a_step(rest):
    assert [mismatch.line for mismatch in check(STEP % 3 + rest).mismatches] == [4]
    assert check(STEP % 2 + rest).mismatches == []


def test_a_claim_that_a_case_uses_need_not_be_true_of_the_body():
    cases = "cases: [{image.arrayLayers: 18}, {expect: valid}]"
    assert check(f"{FALSE_CLAIM}\n{cases}").mismatches == []
    assert check(STEP % 3 + "cases: [{image.mipLevels: 3}, {expect: valid}]").mismatches == []


def test_an_unused_claim_needs_a_body_that_can_be_checked():
    with pytest.raises(ExampleError, match="held against the body"):
        check("expect: valid\ncases: [{image: {}, expect: valid}]")


def test_pytest_fails_on_text_that_sphinx_could_not_read(project):
    load(project, "pytest-hides-sphinx-errors")
    append(project, "index.rst", "*No end\n")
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


def test_an_inherited_docstring_is_no_duplicate(project):
    load(project, "inherited-docstring")
    project.write("n.py", 'import m\nclass C(m.A):\n    """C."""\n    def f(self): pass\n')
    append(project, "index.rst", ".. automodule:: n\n   :members:\n\n:ref:`ex`\n")
    build = project.build("html", "-W")
    assert (build.status, build.log) == (0, "")
    assert build.read().count('id="ex"') == 1


def test_a_false_claim_in_a_base_class_fails_at_its_line(project):
    project.configure(IMPORT_FROM_HERE, extensions=["sphinx.ext.autodoc"])
    docstring = indent(f'"""Do.\n\n{rst(FALSE_CLAIM)}"""', 8)
    project.write("base.py", f"class A:\n    def f(self):\n{docstring}\n")
    project.write("derived.py", "import base\nclass B(base.A):\n    def f(self): pass\n")
    project.page("index.rst", ".. automethod:: derived.B.f")
    assert project.build().places == [project.line("base.py", "expect")]


def test_a_file_may_be_included_twice_but_a_copy_needs_another_name(project):
    example = rst(TRUE_CLAIM, ":name: sky")
    project.write("parts/a.rst", example)
    project.page("index.rst", ".. include:: parts/a.rst\n\n" * 2 + example)
    assert project.build().places == [project.line("index.rst", ":name:")]


def test_coverage_leaves_out_what_only_excludes(project):
    load(project, "only-coverage")
    build = project.build("html", "-W")
    assert build.status == 0
    assert "Secret" not in build.read() and 'href="#a"' not in build.read()
    assert "secret" not in json.dumps(search_terms(build))
    build = project.build("html", "-W", "-t", "internal")
    assert build.read().count("Secret console path") == 2
    assert "secret" in search_terms(build)


def search_terms(build):
    index = build.read("searchindex.js")
    return json.loads(index[index.index("{") : index.rindex("}") + 1])["terms"]


def test_coverage_leaves_out_what_ifconfig_excludes(project):
    project.configure(extensions=["sphinx.ext.ifconfig"])
    project.list_pages(".. vkrange-coverage:: 02963")
    page = (
        rst(rst(TRUE_CLAIM, f":caption: {caption}"), name=name, argument=condition)
        for caption, name, condition in [
            ("Secret", "ifconfig", "version == '2'"),
            ("Public", "ifconfig", "version == '1'"),
            ("Faulty", "only", "html and"),
        ]
    )
    project.page("a.rst", "".join(page))
    assert re.findall("Secret|Public|Faulty", project.build().read()) == ["Public", "Faulty"]


def test_rst_class_skips_a_block(project):
    load(project, "scan-skip-class")
    block = rst(NO_LEVELS, name="code-block", argument="c")
    captioned = rst(NO_LEVELS, ":caption: Wrong", name="code-block", argument="c")
    others = (
        f".. rst-class:: vkrange-skip\n\n.. _label:\n\n{captioned}"
        + rst(block, name="container", argument="vkrange-skip")
        + ".. rst-class:: other\n\n"
        + block.replace(" r ", " last ")
    )
    append(project, "index.rst", others)
    lines = re.findall(r"index.rst:(\d+): WARNING", project.build().log)
    assert lines == [str(project.line("index.rst", " last ")[1])]


def breathe_problems(project):
    log = project.build("vkrange").log
    pattern = r"(?m)([^/\s]+):(\d+): (?:ERROR|WARNING): .*?(?:shown at (\S+)\.)?(?: \[\S+\])?$"
    return [(file, int(line), page) for file, line, page in re.findall(pattern, log)]


def test_failures_under_breathe_name_their_header_and_their_page(project):
    load(project, "breathe-location")
    assert run(program("doxygen"), cwd=project.source).returncode == 0
    assert breathe_problems(project) == [
        ("e.h", 9, "a.rst:4"),
        ("e.h", 23, "b.rst:6"),
        ("e.h", 33, "b.rst:8"),
        ("e.h", 42, "b.rst:10"),
    ]


def test_without_the_header_they_are_at_their_page(project):
    load(project, "breathe-location")
    assert run(program("doxygen"), cwd=project.source).returncode == 0
    (project.source / "e.h").unlink()
    places = [problem[:2] for problem in breathe_problems(project)]
    assert places == [("a.rst", 4), ("b.rst", 6), ("b.rst", 8), ("b.rst", 10)]


def test_a_wide_sweep_stays_in_its_cells_in_a_pdf(project):
    load(project, "wide-sweep-pdf")
    formats = "R8G8B8A8_UNORM, B8G8R8A8_SRGB, R16G16B16A16_SFLOAT, R32G32B32A32_SFLOAT, R8_UNORM"
    sweeps = (
        f"{{range.baseArrayLayer: [0, 1], image.format: [{formats}]}}",
        f"{{range.layerCount: [1, REMAINING], range.baseMipLevel: {list(range(30))}}}",
    )
    for sweep in sweeps:
        append(project, "index.rst", rst(f"image: {{mipLevels: 4}}\nrange: {{}}\nsweep: {sweep}"))
    folder = project.build("latex", "-W", "-D", "project=wide").folder
    done = run(program("latexmk"), "-pdf", "-interaction=nonstopmode", "wide.tex", cwd=folder)
    assert done.returncode == 0
    assert "Overfull \\hbox" not in (folder / "wide.log").read_text(errors="replace")
    text = run(program("pdftotext"), "-raw", folder / "wide.pdf", "-").stdout
    assert "barrier.levelCount\\barrier.baseMipLevel" in re.sub(r"[\s-]", "", text)
