"""Pyramids and copies, as Chromium and LaTeX draw them."""

from pprint import pformat

import pytest
from support import pdf_text, rst
from support.browser import THEMES, WITH_A_DARK_MODE, faults_at_each_width

from sphinxext_vkrange.drawing.shapes import BLUE

PLANAR = "image: {extent: 8x8, format: G8_B8R8_2PLANE_420_UNORM}"
EXAMPLES = {
    "pyramid": "image: {extent: 256x256, mipLevels: 9}\nrange: {baseMipLevel: 1, levelCount: 3}",
    "past-the-top": "image: {extent: 1920x1080, mipLevels: 11}\n"
    "range: {baseMipLevel: 9, levelCount: 4}\nexpect: invalid",
    "ranges": "image: {extent: 64x64, mipLevels: 7}\n"
    "clearColor: {ranges: [{levelCount: 3}, {baseMipLevel: 2, levelCount: 2}]}",
    "volume": "image: {imageType: 3D, extent: 8x8x8, mipLevels: 4}\nrange: {baseMipLevel: 1}",
    "aspects": "image: {extent: 64x64, mipLevels: 4, format: D24_UNORM_S8_UINT}\n"
    "range: {aspectMask: DEPTH, levelCount: 2}",
    "blocks": "image: {extent: 7x7, mipLevels: 3, format: BC4_UNORM_BLOCK}\n"
    "range: {baseMipLevel: 1}",
    "planes": PLANAR,
    "copied-planes": PLANAR + "\ncopyBufferToImage: {regions: [{imageSubresource: {aspectMask: "
    "PLANE_0}}, {bufferOffset: 64, imageSubresource: {aspectMask: PLANE_1}}]}",
    "padded": "image: {extent: 100x60}\n"
    "copyImageToBuffer: {bufferRowLength: 128, texel: [10, 2, 0]}",
    "cube": "image: {extent: 4096x4096, arrayLayers: 6, format: BC7_UNORM_BLOCK}\n"
    "copyBufferToImage: {}",
    "sticks-out": "image: {extent: 7x7, format: BC4_UNORM_BLOCK}\n"
    "copyBufferToImage: {imageExtent: 8x8}\nexpect: invalid",
    "to-texels": "images: {a: {extent: 8x8, format: BC4_UNORM_BLOCK}, "
    "b: {extent: 2x2, format: R16G16B16A16_UINT}}\ncopyImage: {srcImage: a, dstImage: b}",
    "to-slices": "images: {a: {extent: 8x8, arrayLayers: 8}, b: {imageType: 3D, extent: 8x8x8}}\n"
    "copyImage: {srcImage: a, dstImage: b}",
    "blit": "image: {extent: 512x256, mipLevels: 2}\nblitImage: {dstSubresource: {mipLevel: 1}}",
}
PAGE = "".join(
    rst(body, f":name: {name}", ":show: verdict, diagrams") for name, body in EXAMPLES.items()
)


def blue_widths(page, name):
    """Of the levels or regions that are taken, as they are on the screen, from the widest."""
    found = page.locator(f'#{name} g[fill="{BLUE}"][fill-opacity="0.36"] rect').all()
    widths = [it.evaluate("it => it.getScreenCTM().a * it.getBBox().width") for it in found]
    return [width / max(widths) for width in sorted(widths, reverse=True)]


@pytest.mark.parametrize(
    ("theme", "language"), [*((theme, "en") for theme in THEMES), ("alabaster", "zh_CN")]
)
def test_they_are_legible_and_keep_their_scale_on_a_phone(browser, project, theme, language):
    project.page("index.rst", PAGE)
    build = project.build("html", "-W", f"-Dhtml_theme={theme}", f"-Dlanguage={language}")
    assert (build.status, build.log) == (0, "")
    path = build.folder / "index.html"
    page = browser.new_page(viewport={"width": 375, "height": 700})
    page.goto(path.as_uri())
    assert page.locator(".vkrange-pictures").count() == len(EXAMPLES)
    frames = page.locator(".vkrange-pictures .vkrange-scroll")
    cut_off = "all => all.filter(it => it.scrollWidth > it.clientWidth).map(it => it.textContent)"
    assert frames.evaluate_all(cut_off) == []
    assert blue_widths(page, "pyramid") == pytest.approx([1, 1 / 2, 1 / 4], abs=0.01)
    assert blue_widths(page, "copied-planes") == pytest.approx([1, 1, 1 / 2, 1 / 2], abs=0.01)
    assert blue_widths(page, "to-texels") == pytest.approx([1, 1 / 4], abs=0.01)
    found = faults_at_each_width(browser.new_page(), path, theme in WITH_A_DARK_MODE)
    assert not found, pformat(found)


def test_they_are_in_the_pdf(project):
    project.page("index.rst", PAGE)
    words = " ".join(pdf_text(project.build("latex", "-W")).split())
    wanted = ["level 8", "PLANE_1", "sticks out in x and y", "each layer is one slice", "at 30208"]
    assert [each for each in wanted if each not in words] == []
