"""The example pages in Chromium, in four themes: contrast, labels, tables and width.

The contrast check covers "unreadable in dark mode", useblocks/sphinx-needs 1664.
"""

import re
from pprint import pformat

import pytest
from support import ROOT, TRUE_CLAIM, rst, sphinx_build
from support.browser import THEMES, WITH_A_DARK_MODE, faults, faults_at_each_width

pytestmark = pytest.mark.slow

#: How to tell each kind of picture and card in a page.
KINDS = {
    "grid": 'aria-label="Grid of mip levels',
    "cube net": 'aria-label="Net of cube',
    "direction": 'aria-label="A cube with its axes',
    "timeline": 'aria-label="A timeline',
    "arcs": 'aria-label="A timeline[^"]* follows step',
    "stages": 'aria-label="The pipeline&#x27;s stages',
    "buffer copy": 'aria-label="Source: buffer',
    "blit": r'(?s)vkrange-verdict">[^\n]*· blit ·.*aria-label="Source: level',
    "rendering": r'aria-label="[^"]*render area',
    "render pass": 'aria-label="Attachments by subpasses',
    "memory": 'aria-label="The image&#x27;s memory',
    "sparse": r'aria-label="[^"]*tiled in blocks',
    "close-up": 'aria-label="A close-up of step',
    "case": 'class="vkrange-case"',
    "code card": 'highlight-cpp[^"]*vkrange-source|vkrange-source[^"]*highlight-cpp',
}


@pytest.fixture(scope="module")
def build_examples(tmp_path_factory):
    """Gives the pages with cards. The builds share a cache, so the examples are read once."""
    cache = tmp_path_factory.mktemp("cache")

    def build(*options):
        output = tmp_path_factory.mktemp("pages")
        # The PyData theme's own header is too wide for a phone if the title is long.
        options = ("-d", cache, "-Dhtml_title=Examples", *options)
        done = sphinx_build(ROOT / "examples", output, "html", *options)
        assert done.status == 0, done.log
        paths = sorted(done.folder.rglob("*.html"))
        pages = [path for path in paths if 'class="vkrange' in path.read_text("utf-8")]
        assert len(pages) > 15
        return pages

    return build


@pytest.mark.parametrize("theme", THEMES)
def test_every_kind_of_card_is_legible_at_every_width(browser, build_examples, theme):
    pages = build_examples(f"-Dhtml_theme={theme}")
    texts = [path.read_text("utf-8") for path in pages]
    for kind, sign in KINDS.items():
        assert any(re.search(sign, text) for text in texts), kind
    page, found = browser.new_page(), {}
    for path in pages:
        found |= faults_at_each_width(page, path, theme in WITH_A_DARK_MODE)
    assert not found, pformat(found)


def test_chinese_words_fit_their_pictures_and_cards(browser, build_examples):
    page, found = browser.new_page(), {}
    for path in build_examples("-Dlanguage=zh_CN"):
        found |= faults_at_each_width(page, path)
    assert not found, pformat(found)


def test_the_undecided_rules_open_and_the_caption_links_with_no_script(browser, project):
    project.page("index.rst", rst(TRUE_CLAIM, ":name: sky", ":caption: The sky"))
    page = browser.new_page(java_script_enabled=False)
    page.goto((project.build().folder / "index.html").as_uri())
    tally, rules = page.locator(".vkrange summary"), page.locator(".vkrange details li")
    assert f"{rules.count()} are undecided" in tally.inner_text()
    assert not rules.first.is_visible()
    tally.click()
    assert rules.first.is_visible()
    page.hover(".vkrange-caption")
    page.click(".vkrange-caption a.headerlink")
    assert page.url.endswith("#sky")


def test_the_checks_can_fail(browser, tmp_path):
    (path := tmp_path / "bad.html").write_text(
        '<div class="vkrange-result" style="color: #bbb; width: 3000px">'
        '<svg width="40" height="40">'
        '<text y="20">overlapped and clipped</text><text y="22">too</text></svg>faint</div>'
        '<div class="vkrange-scroll" style="width: 20px"><table class="vkrange-rules">'
        "<thead><tr><th>Rule</th></tr></thead><tr><td>low</td><td>two<br>lines</td></tr></table>"
    )
    page = browser.new_page()
    page.goto(path.as_uri())
    assert faults(page, "faintText") == ["faint"]
    assert len(faults(page, "misplacedLabels")) == 2
    assert len(faults(page, "crookedTables")) == 2
    assert faults(page, "tooWide")
