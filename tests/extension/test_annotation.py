"""`vkrange-rule`, coverage, the roles and references to examples."""

import json
import re

from support import (
    BREAKS,
    HOLDS,
    RULE,
    TRUE_CLAIM,
    myst,
    rst,
    rule,
)


def test_a_rule_with_both_examples_passes(project):
    project.with_myst(f"vkrange_require_coverage = ['{RULE}']")
    project.list_pages(rule("Six *at* a time.\n\n" + rst(HOLDS) + rst(BREAKS)))
    project.page(
        "a.md", myst(myst(HOLDS) + myst(BREAKS), name="vkrange-rule", argument=RULE, fence="::::")
    )
    barriers = "image: {}\ncases: [{barrier2: {}}, {barrier2: {baseMipLevel: 1}, expect: 01486}]"
    project.page("b.rst", rule(rst(barriers), "01486"))
    build = project.build("html", "-W", "-n")
    assert build.status == 0
    assert "Six <em>at</em> a time." in build.read()
    assert f'VkImageViewCreateInfo.html#{RULE}"' in build.read("a.html")
    assert ">VUID-VkImageMemoryBarrier2-subresourceRange-01486<" in build.read("b.html")


def test_annotations_that_fail(project):
    pages = {
        "a": (rule(rst(HOLDS)), "vkrange-rule", f"shows {RULE} broken"),
        "b": (rule(rst(BREAKS)) + rst(HOLDS), "vkrange-rule", f"shows {RULE} holding"),
        "c": (rule("Prose."), "vkrange-rule", "holding or broken"),
        "d": (rule("Prose.", "01020"), "vkrange-rule", "is not checked"),
        "e": (rule("Prose.", ""), "vkrange-rule", "takes one rule ID"),
        "f": ("One\ntwo :vuid:`VUID-VkImageViewCreateInfo-viewType-09999`.", "two", "not a rule"),
        "g": (":vuid:`01762`", "01762", "12397"),
        "h": (":vuid:`VUID-vkCmdDrew-None-02699`", "02699", "not a rule"),
        "i": (rst(TRUE_CLAIM, ":name: a") + ":vkrange:`a cube`", "a cube", "Did you mean `cubes`?"),
        "j": (":vkrange:`a cubes`", "a cubes", "No example on this page"),
        "k": (rst("image: {}", ":name: b") + ":vkrange:`b extent`", "b extent", "`image.extent`"),
        "l": (".. vkrange-coverage:: VUID-Nothing-*\n", "Nothing", "matches no rule"),
    }
    project.configure("vkrange_require_coverage = ['*-viewType-0296[01]']")
    project.list_pages()
    for name, (text, _at, _words) in pages.items():
        project.page(f"{name}.rst", text)
    build = project.build()
    found = {(file, line): message for file, line, message in build.errors}
    assert (build.status, len(build.errors)) == (1, len(pages) + 1)
    for name, (_text, at, words) in pages.items():
        assert words in found[project.line(f"{name}.rst", at)]
    assert "02960 holding or broken" in found[project.line("conf.py", "coverage")]


def test_roles_and_references(project):
    project.configure("numfig = True", "vkrange_spec_url = 'https://example.org/spec.html'")
    prose = (
        "Before: :vkrange:`sky layer.7.face`, :vkrange:`sky extent`. :vuid:`02961`, "
        ":vuid:`bound memory <01020>`, :vuid:`VUID-vkCmdDraw-None-02699`.\n\n"
    )
    project.page(
        "a.rst",
        prose
        + rst(TRUE_CLAIM, ":name: sky", ":caption: The sky")
        + rst(TRUE_CLAIM)
        + rst(TRUE_CLAIM, ":name: sea"),
    )
    project.list_pages(":ref:`sky`, :numref:`sky`, :ref:`sea`, :numref:`sea`")
    build = project.build("html", "-W", "-n")
    links = re.findall(r'href="a.html#(\w+)"><span[^>]*>([^<]*)', build.read())
    assert links == [("sky", "The sky"), ("sky", "Example 1"), ("sea", "sea"), ("sea", "Example 2")]
    page = build.read("a.html")
    assert re.findall('vkrange-fact">([^<]*)', page) == ["-X", "64×64"]
    assert "<strong>Example 1</strong> The sky" in page
    for rule_id in (RULE, "VUID-VkImageViewCreateInfo-image-01020", "VUID-vkCmdDraw-None-02699"):
        assert f'href="https://example.org/spec.html#{rule_id}"' in page


def test_coverage_follows_changes_on_other_pages(project):
    project.list_pages(".. vkrange-coverage:: *02961\n")
    for number in range(8):
        project.page(f"empty{number}.rst", "")
    project.page("a.rst", rst(HOLDS, ":name: whole"))
    project.page("b.rst", rst(BREAKS, ":name: ragged"))
    page = project.build("html", "-W", "-j2").read()
    assert "1 of 1 rule shown" in page
    assert 'href="b.html#ragged"' in page
    project.page("b.rst", "")
    page = project.build("html", "-W", "-j2").read()
    assert "0 of 1 rule shown" in page
    assert "ragged" not in page
    assert 'href="a.html#whole"' in page


def test_an_upgrade_adds_no_rule_to_the_coverage_that_is_required(project):
    project.page("index.rst", "")
    required = "vkrange_require_coverage = ['VKRANGE-texel*', '*-00171']"
    project.configure(required)
    log = project.build("dummy").log
    assert ("texel-in-region" in log, "VKRANGE-texel" in log, "00171" in log) == (False, True, True)
    project.configure(required, "vkrange_require_new_rules = True")
    assert "texel-in-region" in project.build("dummy").log


def test_coverage_leaves_out_what_only_excludes(project):
    project.load("only-coverage")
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
