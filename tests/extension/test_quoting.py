"""`vkrange_valid_usage`: the spec's own words."""

import json
import os
import re
import shutil
from pathlib import Path

import pytest
from support import BREAKS, HOLDS, ROOT, RULE, pdf_text, rst, rule, sphinx_build

from sphinxext_vkrange.readers import valid_usage

INSTALLED = Path("/usr/share/vulkan/registry/validusage.json")
ANNOTATED = rule(rst(HOLDS) + rst(BREAKS))
ELSEWHERE = "VUID-vkCreateSampler-device-00001"
MARKUP = (
    '<script>one()</script><img src=x onerror="two()"><a href="javascript:three()">link</a> '
    "&lt;b&gt;escaped&lt;/b&gt; <code>\\input{nowhere} 100% &amp; $_^#~ &lt;i&gt;</code> "
    "\\input{nowhere} \\(x\\) :vuid:`00000` *stars* a--b \0\x1b\ud800 <![odd]> ≤ ⌈2<sup>8</sup>⌉ 漢"
    + "<ul><li><p>deep</p>" * 9
    + "</li></ul>" * 12
    + "<em>" * 3000
    + "end"
)


@pytest.fixture
def installed():
    return INSTALLED if INSTALLED.is_file() else pytest.skip("libvulkan-dev is not installed")


def contents(statements, version="1.4.1"):
    listed = [{"vuid": vuid, "text": text} for vuid, text in statements.items()]
    return json.dumps(
        {"version info": {"api version": version}, "validation": {"page": {"core": listed}}}
    )


def use(project, statements, *settings):
    project.with_myst("vkrange_valid_usage = 'usage.json'", *settings)
    return project.write("usage.json", contents(statements))


def quote_in(page):
    (quote,) = re.findall(r"<blockquote.*?</blockquote>", page, re.DOTALL)
    return quote


def test_debians_file_is_quoted_with_its_credit(project, installed):
    version = json.loads(installed.read_bytes())["version info"]["api version"]
    project.configure(f"vkrange_valid_usage = '{installed}'")
    project.page("index.rst", ANNOTATED + ":vuid:`VUID-vkCreateSampler-device-parameter`")
    build = project.build("html", "-W", "-n")
    assert (build.status, build.log) == (0, "")
    text = project.build("text", "-W").read("index.txt")
    for written in (re.sub("<.*?>", "", quote_in(build.read())), re.sub('["*]', "", text)):
        words = " ".join(written.split())
        assert "must be a multiple of 6" in words
        assert f"Vulkan {version} specification, © The Khronos Group Inc., CC BY 4.0" in words


@pytest.mark.slow
def test_every_statement_of_debians_file_has_words_and_no_tags(installed):
    statements = valid_usage.load(installed).statements
    assert len(statements) > 10_000
    for html in statements.values():
        text = "".join(span.text for it in valid_usage.paragraphs(html) for span in it.spans)
        assert text
        assert not re.search(r"</\w+>|&#?\w+;|\{times\}", text)


@pytest.mark.slow
def test_the_examples_build_with_the_file_and_without(tmp_path, installed):
    """`test_docs.py` builds them as they are. Here they look for the file where it is not."""
    source = shutil.copytree(ROOT / "examples", tmp_path / "source")
    settings = (source / "conf.py").read_text(encoding="utf-8")
    assert str(installed) in settings
    settings = settings.replace(str(installed), str(tmp_path / "validusage.json"))
    (source / "conf.py").write_text(settings, encoding="utf-8")
    for has_file in (False, True):
        build = sphinx_build(source, tmp_path, "text", "-W", "-n")
        assert (build.status, build.log) == (0, "")
        assert ("specification, ©" in build.read("annotated/view.txt")) == has_file
        shutil.copy(installed, tmp_path)


def test_markup_in_a_statement_stays_text_in_html(project):
    use(project, {RULE: MARKUP})
    project.page("index.rst", ANNOTATED)
    build = project.build("html", "-W")
    assert (build.status, build.log) == (0, "")
    quote = quote_in(build.read())
    allowed = {"blockquote", "div", "p", "span", "code", "em", "sup", "ul", "li", "a"}
    assert set(re.findall(r"<(\w+)", quote)) <= allowed
    assert re.findall('href="(.*?)"', quote) == ["https://creativecommons.org/licenses/by/4.0/"]
    text = re.sub("<.*?>", "", quote)
    for words in (
        "one()link",
        "&lt;b&gt;escaped",
        ":vuid:`00000` *stars* a--b",
        "≤ ⌈28⌉ 漢",
        "end",
    ):
        assert words in text
    assert "mathjax_ignore" in quote


def test_markup_in_a_statement_stays_text_in_a_pdf(project):
    use(project, {RULE: MARKUP})
    project.page("index.rst", ANNOTATED)
    text = pdf_text(project.build("latex", "-W"))
    assert text.count("input{nowhere}") == 2
    for words in ("<b>escaped</b>", "≤", "(U+6F22)", "Vulkan 1.4.1 specification"):
        assert words in text


@pytest.mark.parametrize("builder", ["man", "texinfo", "epub", "singlehtml", "gettext", "vkrange"])
def test_other_builders_take_a_quotation(project, builder):
    use(project, {RULE: MARKUP})
    project.page("index.rst", ANNOTATED)
    build = project.build(builder, "-W")
    assert (build.status, build.log) == (0, "")
    if builder == "gettext":
        assert "escaped" not in build.read("index.pot")


def test_a_list_keeps_its_shape(project):
    items = "<li>\n<p>one</p><ul><li><p>inner</p></li></ul></li>\n<li><p>two</p></li>"
    use(project, {RULE: f' If:<div class="ulist">\n<ul>{items}</ul></div> then.'})
    project.page("index.rst", ANNOTATED)
    lines = [line.rstrip() for line in project.build("text").read("index.txt").splitlines() if line]
    start = lines.index("   If:")
    assert lines[start + 1 : start + 5] == ["   * one", "     * inner", "   * two", "   then."]


def test_an_id_that_the_file_lacks_fails(project):
    barrier2 = "VUID-VkImageMemoryBarrier2-subresourceRange-01486"
    use(project, {ELSEWHERE: "a", barrier2: "b", "VUID-VkNewerThanUs-x-1": "c"})
    pages = {
        "a": (
            ANNOTATED,
            "vkrange-rule",
            f"`{RULE}` is not in `usage.json`, which is of Vulkan 1.4.1",
        ),
        "b": (":vuid:`02961`", "02961", "list it in `vkrange_valid_usage_may_lack`"),
        "c": (":vuid:`VUID-vkCreateSampler-device-00002`", "00002", "is not in `usage.json`"),
        "d": (":vuid:`VUID-vkCreateSampler-devise-00001`", "00001", f"mean `{ELSEWHERE}`"),
    }
    for name, (text, *_) in pages.items():
        project.page(f"{name}.rst", text)
    good = (ELSEWHERE, "01486", "VKRANGE-base-level", "VUID-VkNewerThanUs-x-1")
    project.list_pages(" ".join(f":vuid:`{name}`" for name in good))
    build = project.build()
    assert build.status == 1
    for error, (name, (_, at, words)) in zip(build.errors, pages.items(), strict=True):
        assert error[:2] == project.line(f"{name}.rst", at)
        assert words in error[2]
    assert f"#{barrier2}" in build.read()


def test_an_id_may_be_listed_as_newer_than_the_file(project):
    use(project, {ELSEWHERE: "a"}, "vkrange_valid_usage_may_lack = ['02961']")
    project.page("index.rst", ANNOTATED + ":vuid:`02961`")
    build = project.build("html", "-W")
    assert build.status == 0
    assert "<blockquote" not in build.read()
    use(project, {ELSEWHERE: "a"}, "vkrange_valid_usage_may_lack = ['0296l']")
    assert project.line("conf.py", "may_lack") in project.build().places


def test_pages_follow_the_file(project):
    path = use(project, {RULE: "Old words"})
    project.page("index.rst", ANNOTATED)
    assert "Old words" in project.build().read()
    assert "0 added, 0 changed" in project.build().output
    path.write_text(contents({RULE: "New words"}))
    os.utime(path, (10**9, 10**9))  # As a package manager leaves it.
    assert "New words" in project.build().read()
    path.unlink()
    for _ in range(2):
        build = project.build()
        assert (build.status, build.places) == (1, [project.line("conf.py", "usage.json")])
        assert "usage.json` cannot be read" in build.log
    path.write_text(contents({RULE: "Back again"}))
    assert "Back again" in project.build("html", "-W").read()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{"version info":\n', "not valid JSON.* line 2"),
        pytest.param("[" * 100_000, "not valid JSON", id="deep"),
        ("[]", "no `api version`"),
        (contents({RULE: "a"}, version="<b>"), "no `api version`"),
        (contents({}), "has to list statements"),
        (contents({RULE: 5}), "has to list statements"),
        ('{"version info": {"api version": "1.3.0"}, "validation": [1]}', "has to list statements"),
    ],
)
def test_a_broken_file_says_how(tmp_path, text, words):
    (path := tmp_path / "usage.json").write_text(text)
    with pytest.raises(ValueError, match=words):
        valid_usage.load(path)


@pytest.mark.parametrize(
    ("value", "words"), [("'.'", "cannot be read"), ("True", "Expected the path")]
)
def test_a_bad_setting_fails_a_project_with_no_examples(project, value, words):
    project.configure(f"vkrange_valid_usage = {value}")
    build = project.build()
    assert (build.status, build.places) == (1, [project.line("conf.py", "valid_usage")])
    assert words in build.log
