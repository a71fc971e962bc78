"""The example pages in Chromium: contrast, labels and width.

The contrast check covers "unreadable in dark mode", useblocks/sphinx-needs 1664.
"""

from pathlib import Path

import pytest
from support import ROOT, program, sphinx_build

CHECKS = Path(__file__).with_name("page_checks.js").read_text(encoding="utf-8")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    chromium = program("chromium")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture(scope="module", params=["alabaster", "furo"])
def pages(request, tmp_path_factory):
    output = tmp_path_factory.mktemp(request.param)
    build = sphinx_build(ROOT / "examples", output, "html", f"-Dhtml_theme={request.param}")
    return [
        path
        for path in sorted(build.folder.rglob("*.html"))
        if 'class="vkrange' in path.read_text("utf-8")
    ]


def faults(page, path, check):
    page.goto(path.as_uri())
    return page.evaluate(f"() => {{ {CHECKS}; return {check}(); }}")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_text_has_enough_contrast(browser, pages, scheme):
    page = browser.new_page(color_scheme=scheme)
    assert len(pages) > 15
    for path in pages:
        assert faults(page, path, "faintText") == [], path.name


def test_no_label_is_clipped_or_overlaps_another(browser, pages):
    page = browser.new_page()
    for path in pages:
        assert faults(page, path, "misplacedLabels") == [], path.name


def test_a_phone_never_scrolls_sideways(browser, pages):
    page = browser.new_page(viewport={"width": 375, "height": 700})
    for path in pages:
        assert faults(page, path, "tooWide") == [], path.name


def test_the_checks_can_fail(browser, tmp_path):
    (path := tmp_path / "bad.html").write_text(
        '<div class="vkrange-result" style="color: #bbb; width: 3000px">'
        '<svg width="40" height="40">'
        '<text y="20">overlapped and clipped</text><text y="22">too</text></svg>faint</div>'
    )
    page = browser.new_page()
    assert faults(page, path, "faintText") == ["faint"]
    assert len(faults(page, path, "misplacedLabels")) == 2
    assert faults(page, path, "tooWide")
