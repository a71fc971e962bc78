"""Notes for authors go to the log and the report, and not onto the page."""

import json

import pytest
from support import rst

CODE = "VkImageSubresourceRange range = {VK_IMAGE_ASPECT_COLOR_BIT, 0, n, 0, 1};\ngoto end;"
NOTE = "The `goto` on line {} is not followed."


@pytest.mark.parametrize("options", [(), (":sweep: {n: [1, 2]}",)])
def test_a_note_is_in_the_log_and_the_report_alone(project, options):
    project.page("index.rst", rst(CODE, *options, name="vkrange-code"))
    _, line = project.line("index.rst", "goto")
    build = project.build("html", "-W")
    assert (build.status, build.log) == (0, "")
    assert build.output.count(f"index.rst:{line}: note: {NOTE.format(line)}") == 1
    assert "not followed" not in build.read()
    report = json.loads(project.build("vkrange").read("report.json"))
    assert report["examples"][0]["notes"] == [
        {"type": "unfollowed", "file": "index.rst", "line": line, "message": NOTE.format(line)}
    ]
    strict = project.build("html", "-Dvkrange_strict=1")
    assert strict.status == 0
    assert f"index.rst:{line}: WARNING: {NOTE.format(line)} [vkrange.unfollowed]" in strict.log


def test_only_the_builder_fails_on_a_lost_include(project):
    project.load("missing-include-builder")
    (project.source / "index.rst").unlink()
    for page in "abcdef":  # Sphinx reads a few pages in one process.
        project.page(f"{page}.md", "")
    assert project.build("html", "-j2").status == 0
    build = project.build("vkrange")
    assert build.status == 1
    assert [it[:2] for it in build.errors if "could not read" in it[2]] == [("index.md", 3)]


def test_a_call_that_fits_no_definition_gets_a_note(project):
    project.load("call-differs-from-program")
    (project.source / "index.rst").unlink()
    build = project.build("vkrange", "-Dvkrange_strict=1")
    assert build.status == 0
    assert "index.md:8: WARNING: The call of `clear` on line 8 fits no one definition" in build.log
