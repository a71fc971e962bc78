"""Examples that reach a page through autodoc, Breathe or an include."""

import re

from support import (
    FALSE_CLAIM,
    IMPORT_FROM_HERE,
    TRUE_CLAIM,
    indent,
    program,
    rst,
    run,
)


def test_an_inherited_docstring_is_no_duplicate(project):
    project.load("inherited-docstring")
    project.write("n.py", 'import m\nclass C(m.A):\n    """C."""\n    def f(self): pass\n')
    project.append("index.rst", ".. automodule:: n\n   :members:\n\n:ref:`ex`\n")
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


def breathe_problems(project):
    log = project.build("vkrange").log
    pattern = r"(?m)([^/\s]+):(\d+): (?:ERROR|WARNING): .*?(?:shown at (\S+)\.)?(?: \[\S+\])?$"
    return [(file, int(line), page) for file, line, page in re.findall(pattern, log)]


def test_failures_under_breathe_name_their_header_and_their_page(project):
    project.load("breathe-location")
    assert run(program("doxygen"), cwd=project.source).returncode == 0
    assert breathe_problems(project) == [
        ("e.h", 9, "a.rst:4"),
        ("e.h", 23, "b.rst:6"),
        ("e.h", 33, "b.rst:8"),
        ("e.h", 42, "b.rst:10"),
    ]


def test_without_the_header_they_are_at_their_page(project):
    project.load("breathe-location")
    assert run(program("doxygen"), cwd=project.source).returncode == 0
    (project.source / "e.h").unlink()
    places = [problem[:2] for problem in breathe_problems(project)]
    assert places == [("a.rst", 4), ("b.rst", 6), ("b.rst", 8), ("b.rst", 10)]
