"""Text that was meant as an example or a claim runs or fails the build. Other text passes."""

import json
import random
import re
import sys

import pytest
from support import (
    FALSE_CLAIM,
    IMPORT_FROM_HERE,
    ROOT,
    TRUE_CLAIM,
    indent,
    myst,
    rst,
    run,
    slips,
    sphinx_build,
)

PROJECTS = ROOT / "tests/data/projects"
LOST = "Not checked"
FAULTS = {
    "code-options-swallowed": {
        "index.rst": {5: "to be 9", 11: "read as code", 18: "read as code", 23: "read as code"}
    },
    "no-blank-after-parent": {"index.rst": dict.fromkeys([7, 14, 21, 28], LOST)},
    "lost-markup": {
        "index.rst": dict.fromkeys([8, 10, 16, 20], LOST),
        "md.md": dict.fromkeys([3, 7, 13], LOST),
    },
    "near-miss-directive": {
        "index.rst": {10: "mean `vkrange-code`?", 16: "mean `vkrange`?", 22: "mean `vkrange`?"}
    },
    "expect-dedented": {"index.rst": {9: "outside any example"}},
}


def not_checked(build):
    return sorted((name, line) for name, line, message in build.errors if LOST in message)


@pytest.mark.slow
@pytest.mark.parametrize("name", FAULTS)
def test_a_project_that_loses_claims_fails_in_sphinx_and_in_pytest(name, tmp_path):
    faults = {(file, n): words for file, each in FAULTS[name].items() for n, words in each.items()}
    build = sphinx_build(PROJECTS / name, tmp_path)
    assert build.status == 1
    for place, words in faults.items():
        assert any((file, line) == place and words in text for file, line, text in build.errors)
    assert set(not_checked(build)) <= set(faults)
    done = run(sys.executable, "-m", "pytest", "--vkrange", PROJECTS / name, cwd=tmp_path)
    assert done.returncode == 1
    for file, line in faults:
        assert f"{file}:{line}: " in done.stdout


@pytest.mark.slow
def test_a_directive_in_capitals_counts(tmp_path):
    build = sphinx_build(PROJECTS / "uppercase-directive", tmp_path, "vkrange", "-W")
    assert (build.status, json.loads(build.read("report.json"))["summary"]["examples"]) == (0, 1)


def test_no_single_slip_hides_a_false_claim(project):
    pages = random.Random(12).sample(slips.every_slip(), 300)
    assert slips.passing(project, pages) == []


def test_a_slip_in_a_parent_does_not_switch_its_example_off(project):
    pages = [
        (".rst", f".. note:.: Title\n\n{indent(rst(TRUE_CLAIM))}"),
        (".md", f"````{{note\n{myst(TRUE_CLAIM)}````\n"),
    ]
    whole = (".md", f"````{{note}}\n{myst(TRUE_CLAIM)}````\n")
    assert slips.passing(project, [*pages, whole]) == [whole]


def test_a_claim_among_the_options_is_told_where_it_belongs(project):
    project.page("index.rst", rst(TRUE_CLAIM, ":expect: valid"))
    [(_file, line, message)] = project.build().errors
    assert line == project.line("index.rst", ":expect:")[1]
    assert "belongs in the body" in message


def test_the_lost_one_of_several_copies_is_named(project):
    example = rst(TRUE_CLAIM)
    project.page("index.rst", f"{example}So::\n\n{indent(example)}Prose.\n{example}{example}")
    assert not_checked(project.build()) == [project.line("index.rst", "vkrange::", 2)]


def test_markup_is_lost_in_includes_and_docstrings_too(project):
    project.with_myst(IMPORT_FROM_HERE, extensions=["sphinx.ext.autodoc"])
    project.write("parts/a.rst", "Prose.\n" + rst(TRUE_CLAIM) + ".. vkrange-code: cpp\n")
    project.write("parts/b.md", myst(TRUE_CLAIM, name="vkrnage") + "See {vuid`02960`.\n")
    project.write("lib.py", f'"""Title.\n\n.. note:\n\n{indent(rst(TRUE_CLAIM))}"""\n')
    project.list_pages(".. include:: parts/a.rst\n\n.. automodule:: lib\n")
    project.page("page.md", "```{include} parts/b.md\n```\n")
    assert not_checked(project.build()) == [
        project.line("parts/a.rst", "vkrange::"),
        project.line("parts/a.rst", "vkrange-code"),
        project.line("parts/b.md", "vkrnage"),
        project.line("parts/b.md", "vuid"),
        project.line("lib.py", "vkrange"),
    ]


HARMLESS_RST = f"""\
.. _vkrange:

vkrange
-------

.. vkrange-start
.. vkrange is the name of the tool
.. vkrange: a remark on :vuid:`1`

Write ``.. vkrange::`` or ``:vuid:`0```, and ``{{expect: valid}}``, or else ``a: b,
expect: valid``. The :code:`:vkrange:` role of :mod:`vkrange` is what you would
expect:

- one thing, which we
  expect: valid images only. Run
  vkrange::

     {{expect: valid}}

:vkrange: 0.1

+----------------------+-----------------+
| .. vkrange::         | :vuid:`02960`   |
|                      |                 |
|    image: {{}}         | ``:vuid:`0```   |
|    expect: valid     |                 |
+----------------------+-----------------+

.. |rule| replace:: :VUID:`the
   rule <02960>`

|rule| and |rule|

.. csv-table::

   :vuid:`a \\* b <02960>`, "``:vuid:`0```"

.. vkrange-mine::

.. literalinclude:: parts/shown.rst

.. include:: parts/shown.rst
   :literal:

.. include:: parts/half.rst
   :end-before: The rest

.. automodule:: lib

.. raw:: html

   <pre>
   .. vkrange::
   </pre>

.. .. vkrange::
..    expect: valid

.. only:: latex

{indent(rst(TRUE_CLAIM, ":caption: See :vuid:`02960`"))}
.. code-block:: rst

{indent(rst(FALSE_CLAIM))}
.. Off until the next release.

{indent(rst(FALSE_CLAIM))}
.. vkrange-code:: C

   /* Once it had
   :expect: {{levelCount: 9}}
   */
   {slips.RANGE}
"""
HARMLESS_MYST = f"""\
---
myst:
  substitutions:
    unused: "{{vuid}}`02960`"
---
# vkrange

`vkrange` and `{{vkrange}}` and `` {{vuid}}`0` `` and `:vuid:`, but {{vuid}}`02960`.
```` ```{{vkrange}} ```` opens one.

% {{vuid}}`0`

> ```{{vkrange}}
> image: {{}}
> expect: valid
> ```

{myst(TRUE_CLAIM, fence="~~~~")}{myst(TRUE_CLAIM, fence=":::")}
{myst(rst(TRUE_CLAIM) + ":vuid:`02960`", name="eval-rst")}
```vkrange-code
{slips.RANGE}
```

```yaml
{FALSE_CLAIM}
```

{indent(myst(FALSE_CLAIM), 4)}
"""


def test_text_that_is_shown_switched_off_or_not_ours_passes(project):
    project.with_myst(
        IMPORT_FROM_HERE,
        "rst_prolog = '.. |first| replace:: :vuid:`02961`' + 9 * chr(10)",
        "myst_fence_as_directive = ['vkrange-code']",
        "from docutils.parsers.rst import Directive",
        "class Mine(Directive): run = lambda self: []",
        "def setup(app): app.add_directive('vkrange-mine', Mine)",
        extensions=["sphinx.ext.autodoc"],
    )
    project.write("parts/shown.rst", rst(FALSE_CLAIM))
    project.write("parts/half.rst", f":vuid:`02960`\n\nThe rest\n\n:vuid:`0`\n\n{rst(FALSE_CLAIM)}")
    docstring = f"See :vuid:`02960` and ``:vuid:`0```::\n\n{indent(rst(FALSE_CLAIM))}"
    project.write("lib.py", f'"""{docstring}{rst(TRUE_CLAIM)}"""\n')
    project.list_pages(HARMLESS_RST)
    project.write("page.md", HARMLESS_MYST)
    build = project.build("html", "-W")
    assert (build.status, build.log) == (0, "")


def test_a_role_that_another_extension_has_taken_is_left_alone(project):
    links = "extlinks = {'vuid': ('https://example.org/%s', '%s')}"
    project.configure(links, extensions=["sphinx.ext.extlinks"])
    project.page("index.rst", ":vuid:`1`\n")
    assert project.build().status == 0


def test_a_translation_need_not_keep_what_the_original_shows(project):
    project.configure("language = 'de'")
    text = "Write ``:vuid:`0``` for :vuid:`02960`."
    project.page("index.rst", text)
    project.write(
        "locales/de/LC_MESSAGES/index.po", f'msgid "{text}"\nmsgstr "Siehe :vuid:`02960`."'
    )
    build = project.build()
    assert (build.status, "Siehe" in build.read()) == (0, True)


NO_LEVELS = "VkImageSubresourceRange r = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 0, 1};"


def test_rst_class_skips_a_block(project):
    project.load("scan-skip-class")
    block = rst(NO_LEVELS, name="code-block", argument="c")
    captioned = rst(NO_LEVELS, ":caption: Wrong", name="code-block", argument="c")
    others = (
        f".. rst-class:: vkrange-skip\n\n.. _label:\n\n{captioned}"
        + rst(block, name="container", argument="vkrange-skip")
        + ".. rst-class:: other\n\n"
        + block.replace(" r ", " last ")
    )
    project.append("index.rst", others)
    lines = re.findall(r"index.rst:(\d+): WARNING", project.build().log)
    assert lines == [str(project.line("index.rst", " last ")[1])]
