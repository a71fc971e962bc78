"""Timelines in Chromium, in four themes: the links to lines, and a failing step on a phone."""

import pytest
from support import Project, rst
from support.browser import CHECKS, THEMES, faults
from support.snippets import MIPMAP

pytestmark = pytest.mark.slow

#: It has as many steps as a timeline shows, each on a line of its own. The 21st is broken.
CLEARS = "\n".join(
    [
        "void clear(VkImageLayout layout, int number) {",
        "    VkImageSubresourceRange all = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};",
        "    vkCmdClearColorImage(cmd, image, layout, &black, 1, &all);",
        "}",
        *(
            f"clear(VK_IMAGE_LAYOUT_{'UNDEFINED' if n == 20 else 'GENERAL'}, {n});"
            for n in range(36)
        ),
    ]
)


@pytest.fixture(scope="module", params=THEMES)
def timelines(request, tmp_path_factory):
    """The address of a page with a timeline of YAML and one of C++."""
    project = Project(tmp_path_factory.mktemp("timelines"))
    options = (":image: {extent: 8x8}", ":expect: invalid", ":linenos:", ":emphasize-lines: 5,7-8")
    project.page("index.rst", rst(MIPMAP) + rst(CLEARS, *options, name="vkrange-code"))
    build = project.build("html", f"-Dhtml_theme={request.param}", "-Dhtml_title=T")
    assert build.status == 0, build.log
    return (build.folder / "index.html").as_uri()


def marked(page):
    """The texts of the lines that are marked, and the numbers of the steps."""
    return page.evaluate(f"() => {{ {CHECKS}; return marked(); }}")


def test_a_step_and_its_line_mark_each_other_with_no_script(browser, timelines):
    page = browser.new_page(java_script_enabled=False)
    page.goto(timelines)
    assert marked(page) == [[], []]
    lines = [MIPMAP.split("\n")[2:8], CLEARS.split("\n")[4:]]
    for example, own in zip(page.locator("div.vkrange").all(), lines, strict=True):
        steps = example.locator(".vkrange-scroll .vkrange-step")
        assert steps.count() == len(own)
        for number in (0, 2, 3, 4, len(own) - 1):
            for part in (steps, example.locator(".vkrange-line")):
                part.nth(number).hover()
                assert marked(page) == [[own[number].strip()], [number]]
    steps.nth(1).click()
    page.mouse.move(0, 0)
    assert page.url.endswith("-line-6")
    assert marked(page)[0] == [CLEARS.split("\n")[5]]


def test_the_step_that_fails_is_in_view_on_a_phone(browser, timelines):
    page = browser.new_page(java_script_enabled=False, viewport={"width": 375, "height": 700})
    page.goto(timelines)
    in_view = page.evaluate(f"() => {{ {CHECKS}; return faultsInView(); }}")
    assert {"✕ 5", "✕ DST", "✕ 20"} <= set(in_view)
    assert "✕ Step 5 needs READ in level 1, 32×32; step 0 left it in DST" in " ".join(in_view)
    assert faults(page, "misplacedLabels", "tooWide") == []
    page.set_viewport_size({"width": 1280, "height": 720})
    assert page.locator("text:text-is('✕ 5'):visible").count() == 1
