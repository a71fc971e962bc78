"""An example sees what stands before it on its page, whenever and however it is parsed."""

from support import CUBES, FALSE_CLAIM, TRUE_CLAIM, rst

COPYING = """
from sphinx.util.docutils import SphinxDirective
class Copy(SphinxDirective):
    has_content = True
    def run(self):
        return [node.deepcopy() for node in self.parse_content_to_nodes()]
def setup(app):
    app.add_directive("copy", Copy)
"""
PARSING_LATE = """
from docutils.parsers.rst import Parser
from docutils.utils import new_document
def parse(app, doctree):
    late = new_document(doctree["source"], doctree.settings)
    Parser().parse({!r}, late)
    doctree += late.children
def setup(app):
    app.connect("doctree-read", parse)
"""


def test_a_name_that_comes_later_on_the_page_is_not_known(project):
    early = "image: cubes\nview: {viewType: CUBE_ARRAY}"
    project.page("index.rst", rst(early) + rst(CUBES, ":name: cubes") + rst(early))
    (error,) = project.build().errors
    assert error[:2] == project.line("index.rst", "image: cubes")
    assert "No image is named `cubes`" in error[2]


def test_an_example_before_a_rule_does_not_list_that_rule(project):
    cube = "image: {extent: 4x4, arrayLayers: 6, flags: CUBE_COMPATIBLE}\nview: {viewType: CUBE}"
    inside = rst(cube) + rst(cube.replace("4x4", "0x0") + "\nexpect: invalid")
    project.page("index.rst", rst(cube) + rst(inside, name="vkrange-rule", argument="00944"))
    before, rule = project.build("html", "-W").read().split('class="vkrange-rule ')
    assert "extent-00944" not in before
    assert rule.count(">extent-00944</a>") == 2


def test_a_copy_that_another_directive_makes_shows_the_result(project):
    project.configure(COPYING)
    project.page("index.rst", rst(rst(TRUE_CLAIM), name="copy"))
    page = project.build("html", "-W").read()
    assert "2 cubes" in page
    assert "CUBE_COMPATIBLE</span>" in page


def test_an_example_that_is_parsed_after_its_page_is_checked(project):
    project.configure(PARSING_LATE.format(rst(FALSE_CLAIM)))
    build = project.build()
    assert build.status == 1
    assert "Expected `cubes` to be 3" in build.log
