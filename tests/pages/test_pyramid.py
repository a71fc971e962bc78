"""The picture of an image with one layer."""

import pytest
from support.pictures import boxes, cells_in, labels, marks_a_fault, only_picture, pictures_of

from sphinxext_vkrange import check
from sphinxext_vkrange.drawing import text

LEVEL_PAINTS = ("idle", "grey", "taken")


def from_the_bottom(found):
    return sorted(found, key=lambda box: -box[1])


def test_each_level_is_half_as_large_as_the_one_that_it_stands_on():
    picture = only_picture("image: {extent: 256x128, mipLevels: 4}")
    levels = from_the_bottom(boxes(picture, *LEVEL_PAINTS))
    width = levels[0][2]
    assert [box[2:] for box in levels] == [(width >> n, width >> n + 1) for n in range(4)]
    assert len({x + width // 2 for x, _y, width, _height in levels}) == 1
    assert picture.description.startswith("Pyramid of mip levels")


def test_a_band_lies_behind_the_levels_of_the_range_and_no_others():
    picture = only_picture(
        "image: {extent: 64x64, mipLevels: 5}\nrange: {baseMipLevel: 1, levelCount: 2}"
    )
    ((_x, top, _width, height),) = boxes(picture, "pale blue")
    levels = from_the_bottom(boxes(picture, *LEVEL_PAINTS))
    assert [top < box[1] < top + height for box in levels] == [False, True, True, False, False]
    assert from_the_bottom(boxes(picture, "taken")) == levels[1:3]


def test_the_text_has_every_level_of_a_long_chain():
    picture = only_picture("image: {extent: 32768x32768, mipLevels: 16}\nrange: {baseMipLevel: 2}")
    rows = [" ".join(line.split()) for line in text.render(picture).splitlines()]
    sides = [2 ** (15 - level) for level in range(16)]
    marks = "..".ljust(16, "•")
    assert rows[:16] == [f"level {n} · {sides[n]}×{sides[n]} {marks[n]}" for n in range(16)]
    assert rows[16:] == ["the shortest sides are enlarged, to be seen"]


def test_levels_past_the_last_are_crossed_out():
    picture = only_picture("image: {extent: 8x8, mipLevels: 2}\nrange: {levelCount: 4}")
    assert len(boxes(picture, "missing")) == 3  # The legend has one.
    assert marks_a_fault(picture)


def test_planes_share_a_scale():
    picture = only_picture("image: {extent: 8x8, format: G8_B8R8_2PLANE_420_UNORM}")
    luma, chroma = boxes(picture, *LEVEL_PAINTS)
    assert (luma[2], luma[3]) == (2 * chroma[2], 2 * chroma[3])
    assert [cells_in(picture, it, "faint") for it in (luma, chroma)] == [(8, 8), (4, 4)]
    assert {"R8G8_UNORM", "4×4"} <= {words for _x, _y, words in labels(picture)}


def test_a_small_level_lies_in_a_whole_block():
    picture = only_picture("image: {extent: 8x8, mipLevels: 4, format: BC1_RGB_UNORM_BLOCK}")
    levels = from_the_bottom(boxes(picture, *LEVEL_PAINTS))
    assert cells_in(picture, levels[0], "ink") == (2, 2)
    assert [box[2:] for box in boxes(picture, "spare")] == [levels[1][2:]] * 2
    assert "whole 4×4 blocks of 8 bytes" in picture.plain


@pytest.mark.parametrize(
    ("example", "kinds"),
    [
        ("image: {extent: 8x8}", []),
        ("image: {extent: 7x7, format: BC1_RGB_UNORM_BLOCK}", ["The one level"]),
        ("image: {extent: 512x512, format: BC1_RGB_UNORM_BLOCK}", []),
        ("image: {extent: 8x8, mipLevels: 2, arrayLayers: 2}", ["Grid"]),
        ("image: {extent: 8x8, mipLevels: 2}\nrange: {layerCount: 2}", ["Grid"]),
        ("image: {imageType: 3D, extent: 8x8x8, mipLevels: 2}\nrange: {}", ["Pyramid"]),
        (
            "image: {imageType: 3D, extent: 8x8x8, mipLevels: 2, flags: 2D_ARRAY_COMPATIBLE}\n"
            "view: {viewType: 2D, levelCount: 1, layerCount: 1}",
            ["Grid"],
        ),
        ("image: {extent: unknown, mipLevels: unknown}\nrange: {levelCount: 2}", ["Pyramid"]),
        ("image: {extent: 8x8, mipLevels: 0, format: G8_B8R8_2PLANE_420_UNORM}", ["Grid"]),
    ],
)
def test_which_picture_an_image_gets(example, kinds):
    pictures = pictures_of(check(example))
    assert [it.description.partition(" of ")[0].partition(",")[0] for it in pictures] == kinds


def test_an_unknown_size_is_not_passed_off_as_a_scale():
    picture = only_picture("image: {extent: unknown, mipLevels: 3}")
    assert "not to scale: the size is unknown" in picture.plain
