"""Cards in other languages: the catalogues, and real builds that use them."""

import re

import pytest
from babel.messages.pofile import read_po
from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace
from support import (
    FALSE_CLAIM,
    ROOT,
    TRUE_CLAIM,
    rst,
    sphinx_build,
)

from sphinxext_vkrange import check
from sphinxext_vkrange.claims.body import check_body
from sphinxext_vkrange.extension import catalogue, template
from sphinxext_vkrange.operations.registry import OPERATIONS, RULES
from sphinxext_vkrange.pages.timeline_picture import VERBS
from sphinxext_vkrange.readers.context import Context
from sphinxext_vkrange.words import translation

GERMAN = "locales/de/LC_MESSAGES/sphinxext_vkrange.po"
CASES = """image: {extent: 8x8}
cases:
  - {label: One level, image.mipLevels: 1}
  - {label: Same, image.mipLevels: 2}
  - {image.mipLevels: 3}"""


def entries(path):
    with path.open("rb") as file:
        return [entry for entry in read_po(file) if entry.id]


def po(*pairs):
    return "".join(f'msgid "{english}"\nmsgstr "{other}"\n\n' for english, other in pairs)


def test_the_code_the_template_and_the_translations_agree():
    """If not, run `python -m sphinxext_vkrange.extension.template`."""
    in_code = {entry.id for entry in template.extract() if entry.id}
    assert {entry.id for entry in entries(template.TEMPLATE)} == in_code
    assert {operation.verb for operation in OPERATIONS.values()} <= set(VERBS) <= in_code
    (chinese,) = catalogue.FOLDER.rglob("*.po")
    assert "Model-translated" in chinese.read_text(encoding="utf-8")
    assert {entry.id for entry in entries(chinese)} == in_code
    assert [entry.id for entry in entries(chinese) if entry.fuzzy or not any(entry.string)] == []


@pytest.mark.slow
def test_no_picture_of_the_examples_keeps_an_english_word(tmp_path):
    build = sphinx_build(ROOT / "examples", tmp_path, "html", "-W", "-Dlanguage=zh_CN")
    assert (build.status, build.log) == (0, "")
    pages = "".join(path.read_text("utf-8") for path in build.folder.rglob("*.html"))
    labels = set(re.findall(r"<text [^>]*>([^<]*)", pages))
    assert "级别 0 · 64×64" in labels
    ours = {label for label in labels if not re.match(r"步骤 \d+：", label)}  # Not a step's label.
    english = r"\b(?:level|layer|slice|cube|row|step|byte|texel|block|face|the|of|in|at)s?\b"
    assert [label for label in ours if re.search(english, label, re.IGNORECASE)] == []


def test_why_a_rule_holds_is_told_in_the_pages_language():
    (path,) = catalogue.FOLDER.rglob("*.po")
    examples = (check_body(rule.holding_example, Context()) for rule in RULES.values())
    findings = (it for example in examples for it in example.cases[0].result.holding)
    # A hazard's reason names steps in the words of its error.
    reasons = [it.message for it in findings if it.message and not it.rule.startswith("SYNC")]
    with translation.using(catalogue._compile(path, use_fuzzy=False)):
        in_chinese = {translation.in_language(it) for it in reasons}
    assert "`baseMipLevel` 1 is one of the 2 levels." in reasons
    assert "`baseMipLevel` 1 是 2 个级别之一。" in in_chinese
    assert [
        it for it in in_chinese if re.search("(?<!-)[a-z]{3}", re.sub("`.*?`|mip", "", it))
    ] == []


def test_a_change_of_language_leaves_no_stale_words(project):
    project.configure("numfig = True")
    project.page("index.rst", rst(TRUE_CLAIM, ":caption: Sky"))
    english = [
        "Example 1",
        "Valid",
        "2 cubes",
        ">Why<",
        "\u00a0holds<",
        ">cube 1<",
        "The image has <code>CUBE_COMPATIBLE",
    ]
    chinese = ["示例 1", "有效", "2 个立方体", ">原因<", "\u00a0满足<", ">立方体 1<", "图像具有"]
    for language, words in [("en", english), ("zh_CN", chinese), ("en", english)]:
        page = project.build("html", "-W", f"-Dlanguage={language}").read()
        assert [each for each in english + chinese if each in page] == words


def test_builds_in_one_process_keep_their_own_languages(project):
    project.page("index.rst", rst(TRUE_CLAIM))
    for language, words in [
        ("zh-CN", ["\u00a0满足<", "立方体 1"]),
        ("en", ["\u00a0holds<", "cube 1"]),
    ]:
        output = project.output / language
        with docutils_namespace():
            folders = project.source, project.source, output, output / "cache"
            Sphinx(*folders, "html", {"language": language}, status=None).build()
        page = (output / "index.html").read_text(encoding="utf-8")
        assert [each for each in words if each not in page] == []
        assert "cubes" in str(check(FALSE_CLAIM).mismatches[0])


def test_a_project_adds_a_language_and_each_edit_shows(project):
    project.page("index.rst", rst(TRUE_CLAIM))
    assert "Valid" in project.build("html", "-W", "-Dlanguage=de").read()
    for word in ("Warum", "Grund"):
        project.write(GERMAN, po(("Why", word), ("valid", "<b>gültig")))
        page = project.build("html", "-W", "-Dlanguage=de").read()
        assert f">{word}<" in page
        assert "&lt;b&gt;gültig" in page


def test_a_copy_of_the_template_hides_none_of_our_words(project):
    project.write(GERMAN.replace("/de/", "/zh_CN/"), template.TEMPLATE.read_text(encoding="utf-8"))
    project.page("index.rst", rst(TRUE_CLAIM))
    build = project.build("text", "-W", "-Dlanguage=zh_CN")
    assert (build.status, build.log) == (0, "")
    assert "2 个立方体" in build.read("index.txt")


def test_a_projects_word_comes_before_ours_and_text_stays_in_columns(project):
    project.write(GERMAN.replace("/de/", "/zh_CN/"), po(("layer", "层")))
    project.page("index.rst", rst("image: {extent: 8x8, arrayLayers: 2}\nrange: {}"))
    page = project.build("text", "-W", "-Dlanguage=zh_CN").read("index.txt")
    # A Chinese character takes two columns.
    assert "   层           0 1\n   级别 0 · 8×8 • •" in page


@pytest.mark.parametrize("wrong", ["Ebene", "Ebene {nummer}", "Ebene {index", "{index.real}"])
def test_a_translation_with_wrong_placeholders_is_named_and_left_out(project, wrong):
    project.write(GERMAN, po(("Why", "Warum"), ("level {index}", wrong)))
    project.page("index.rst", rst(TRUE_CLAIM))
    build = project.build("html", "-Dlanguage=de")
    assert "sphinxext_vkrange.po:4: WARNING: This translation is not used" in build.log
    assert "Warum" in build.read()
    assert "level 0" in build.read()


def test_a_file_that_is_no_catalogue_is_named_and_left_out(project):
    project.write(GERMAN, "Why = Warum\n")
    project.page("index.rst", rst(TRUE_CLAIM))
    build = project.build("html", "-Dlanguage=de")
    assert re.search(r"vkrange\.po:.* WARNING: This catalogue is not used", build.log)
    assert ">Why<" in build.read()


def test_the_labels_of_cases_are_extracted_and_translated(project):
    project.page("index.rst", rst(CASES, ":caption: Levels"))
    pot = project.build("gettext", "-d", project.output / "other-cache").read("index.pot")
    assert re.findall('msgid "(.+)"', pot) == ["Title", "Levels", "One level", "Same"]
    labels = po(("One level", "Eine <Stufe>"), ("Same", "Same"))
    project.write("locales/de/LC_MESSAGES/index.po", labels)
    page = project.build("html", "-W", "-Dlanguage=de").read()
    assert re.findall("<tr><td>(.*?)<", page) == [
        "Eine &lt;Stufe&gt;",
        "Same",
        "image.mipLevels: 3",
    ]


def test_a_caption_can_be_translated(project):
    """sphinx-doc/sphinx 8857."""
    project.page(
        "index.rst", rst(TRUE_CLAIM, ":name: a", ":caption: Has :vkrange:`a cubes` *cubes*")
    )
    template = project.build("gettext", "-d", project.output / "other-cache").read("index.pot")
    assert re.findall('msgid "(.+)"', template) == ["Title", "Has :vkrange:`a cubes` *cubes*"]
    translation = (
        'msgid "Has :vkrange:`a cubes` *cubes*"\nmsgstr "Hat :vkrange:`a cubes` *Kuben*"\n'
    )
    project.write("locales/de/LC_MESSAGES/index.po", translation)
    page = project.build("html", "-W", "-Dlanguage=de").read()
    assert 'Hat <span class="vkrange-fact">2</span> <em>Kuben</em>' in page


def test_a_language_with_one_plural_form_may_start_from_the_template(tmp_path):
    text = template.TEMPLATE.read_text(encoding="utf-8")
    header = '"Plural-Forms: nplurals=1; plural=0;\\n"\n"MIME-Version'
    text = text.replace('"MIME-Version', header).replace("#, fuzzy\n", "")
    text = text.replace('msgid "barrier"\nmsgstr ""', 'msgid "barrier"\nmsgstr "バリア"')
    (path := tmp_path / "ja.po").write_text(text, encoding="utf-8")
    assert catalogue._compile(path, use_fuzzy=False).gettext("barrier") == "バリア"
