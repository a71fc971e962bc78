"""The themes that pages are tried in, and the checks that Chromium runs on them."""

from support import ROOT

CHECKS = (ROOT / "tests/support/page_checks.js").read_text(encoding="utf-8")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
THEMES = ["alabaster", "furo", "sphinx_rtd_theme", "pydata_sphinx_theme"]
WITH_A_DARK_MODE = {"furo", "pydata_sphinx_theme"}


def faults(page, *checks):
    calls = ", ".join(f"...{check}()" for check in checks)
    return page.evaluate(f"() => {{ {CHECKS}; return [{calls}]; }}")


def faults_at_each_width(page, path, has_dark_mode=False):
    """On a desktop, on a phone, and in a 300 px card on a desktop, with every list open."""
    page.goto(path.as_uri())
    page.add_style_tag(content="* { transition: none !important; }")
    page.evaluate("document.querySelectorAll('.vkrange details').forEach(it => it.open = true)")
    found = {"desktop": faults(page, "faintText", "misplacedLabels", "crookedTables", "tooWide")}
    page.set_viewport_size({"width": 375, "height": 700})
    found["phone"] = faults(page, "misplacedLabels", "crookedTables", "tooWide")
    page.set_viewport_size({"width": 1280, "height": 720})
    page.add_style_tag(content="div.vkrange { width: 300px !important; }")
    widths = page.evaluate(
        "[...document.querySelectorAll('div.vkrange')].map(it => it.offsetWidth)"
    )
    assert all(width <= 302 for width in widths)  # With its border.
    found["300 px"] = faults(page, "misplacedLabels", "crookedTables", "tooWide")
    if has_dark_mode:
        ink = "getComputedStyle(document.body).color"
        in_light = page.evaluate(ink)
        page.emulate_media(color_scheme="dark")
        page.wait_for_function(f"before => {ink} !== before", arg=in_light)
        found["dark"] = faults(page, "faintText")
        page.emulate_media(color_scheme="light")
    return {(path.name, width): wrong for width, wrong in found.items() if wrong}
