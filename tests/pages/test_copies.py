"""The pictures of copies, blits and resolves."""

import pytest
from support import numbers
from support.pictures import boxes, cells_in, labels, marks_a_fault, only_picture, pictures_of

from sphinxext_vkrange import check, check_code

BC1 = "format: BC1_RGB_UNORM_BLOCK"
ARRAY, VOLUME = "extent: 4x4, arrayLayers: 4", "imageType: 3D, extent: 4x4x4"


def between(source, destination, members="", command="copyImage"):
    images = f"images: {{a: {{{source}}}, b: {{{destination}}}}}"
    return f"{images}\n{command}: {{srcImage: a, dstImage: b, {members}}}"


def upload(image, members=""):
    return f"image: {{{image}}}\ncopyBufferToImage: {{{members}}}"


def words_in(picture, box):
    """In the order in which they are read."""
    left, top, width, height = box
    inside = [
        (y, x, words)
        for x, y, words in labels(picture)
        if left < x < left + width and top < y < top + height
    ]
    return " ".join(words for _y, _x, words in sorted(inside))


@pytest.mark.parametrize("ends", [(ARRAY, VOLUME), (VOLUME, ARRAY)])
def test_a_valid_copy_between_layers_and_slices_shows_both_and_no_fault(ends):
    report = check(between(*ends, "extent: 4x4x4"))
    (picture,) = pictures_of(report)
    assert report.valid
    assert not marks_a_fault(picture)
    wanted = ["layers 0–3 of 4", "slices 0–3 of 4", "4×4×4 texels at (0, 0, 0)"]
    assert {*wanted, "each layer is one slice"} <= set(picture.plain)


def test_an_arrow_goes_from_the_source_to_the_destination():
    picture = only_picture(between("extent: 4x4", "extent: 4x4"))
    source, destination = boxes(picture, "blue")
    (tail, y, tip, _y), head = picture.lines["ink"]
    assert source[0] + source[2] < tail < tip < destination[0]
    assert source[1] < y < source[1] + source[3]
    assert head[0] < head[2] == tip
    assert picture.description.startswith("Source: level 0, 4×4; 4×4 texels at (0, 0)")


def test_both_ends_share_a_scale_and_each_block_is_one_texel():
    picture = only_picture(between(f"extent: 8x8, {BC1}", "extent: 2x2, format: R32G32_UINT"))
    source, destination = boxes(picture, "blue")
    assert source[2:] == (4 * destination[2], 4 * destination[3])
    assert cells_in(picture, source, "faint") == (8, 8)
    assert cells_in(picture, source, "ink") == cells_in(picture, destination, "faint") == (2, 2)
    assert words_in(picture, source) == words_in(picture, destination) == "0 1 2 3"


def test_the_planes_of_a_copy_share_a_scale():
    regions = ", ".join(f"{{imageSubresource: {{aspectMask: PLANE_{n}}}}}" for n in range(2))
    example = upload("extent: 8x8, format: G8_B8R8_2PLANE_420_UNORM", f"regions: [{regions}]")
    first, second = pictures_of(check(example))
    assert boxes(first, "blue")[1][2] == 2 * boxes(second, "blue")[1][2]
    assert first.width == second.width  # Or a narrow page would shrink one more than the other.


@pytest.mark.parametrize(
    ("image", "cells"),
    [("extent: 16x8", (16, 8)), (f"extent: 64x32, {BC1}", (16, 8)), ("extent: 1024x512", (1, 1))],
)
def test_the_grid_is_of_texels_or_blocks_or_is_too_fine_to_draw(image, cells):
    picture = only_picture(upload(image))
    assert cells_in(picture, boxes(picture, "blue")[1], "faint") == cells


def test_a_buffer_shows_its_padding_and_where_each_row_starts():
    members = "bufferOffset: 8, bufferRowLength: 6"
    picture = only_picture(upload("extent: 4x3, format: R16_UINT", members))
    (rows,), (texels, _image) = boxes(picture, "spare"), boxes(picture, "blue")
    assert 4 * rows[2] == 6 * texels[2]
    offsets = [words for _x, _y, words in labels(picture) if words.startswith("at ")]
    assert offsets == ["at 8", "at 20", "at 32"]
    assert "row 0 starts at 8" in picture.plain


def test_a_mirrored_blit_numbers_its_texels_backwards():
    members = "dstOffsets: [[0, 2, 0], [2, 0, 1]]"
    picture = only_picture(between("extent: 2x2", "extent: 2x2", members, "blitImage"))
    assert [words_in(picture, box) for box in boxes(picture, "blue")] == ["0 1 2 3", "2 3 0 1"]


@pytest.mark.parametrize(
    ("example", "words"),
    [
        (upload(VOLUME, "imageExtent: 4x4x5"), "sticks out in z"),
        (between(ARRAY, VOLUME, "dstOffset: [0, 0, 1]"), "sticks out in z"),
        (upload(f"extent: 7x7, {BC1}", "imageExtent: 8x8"), "sticks out in x and y"),
        (upload(f"extent: 8x8, {BC1}", "imageExtent: 6x4"), "cuts through a block"),
        (upload(ARRAY, "imageSubresource: {mipLevel: 1}"), "the image has no such level"),
        (
            upload(ARRAY, "imageSubresource: {baseArrayLayer: 3, layerCount: 2}"),
            "layers 3–4, but the image has 4 layers",
        ),
        (between(ARRAY, VOLUME, "extent: 4x4x2"), "4 layers, but a depth of 2"),
        (upload(ARRAY, "bufferRowLength: 2"), "bufferRowLength 2 is less than a row"),
        (upload(ARRAY, "bufferImageHeight: 2"), "bufferImageHeight 2 is too small"),
    ],
)
def test_a_fault_is_named(example, words):
    assert [line for line in only_picture(example).plain if "✕" in line] == [f"✕ {words}"]


@pytest.mark.parametrize(
    ("example", "words"),
    [
        (upload(VOLUME, "bufferImageHeight: 6"), "each slice starts 96 bytes after the one before"),
        (upload(ARRAY), "each layer starts 64 bytes after the one before"),
        (upload(VOLUME, "texel: [1, 1, 2]"), "Source: buffer, slice 2"),
        (upload(ARRAY, "bufferRowLength: 4096"), "only the start of the padding is drawn"),
        (upload("extent: unknown", "imageExtent: 4x4"), "Destination: level 0"),
        (
            between("extent: 8x8, samples: 4", "extent: 8x8", command="resolveImage"),
            "4 samples a texel",
        ),
        (upload(ARRAY, "regions: [{}, {}, {}, {}, {}]"), "Not drawn: 2 more regions"),
    ],
)
def test_what_cannot_be_seen_is_said(example, words):
    assert words in pictures_of(check(example))[-1].plain


LAYERS_TO_SLICES = """
VkImage make(VkImageType type, uint32_t depth, uint32_t layers) {
    VkImageCreateInfo info{VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO};
    info.imageType = type;
    info.format = VK_FORMAT_R8G8B8A8_UNORM;
    info.extent = {8, 8, depth};
    info.mipLevels = 1;
    info.arrayLayers = layers;
    info.samples = VK_SAMPLE_COUNT_1_BIT;
    info.usage = VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    VkImage image;
    vkCreateImage(device, &info, nullptr, &image);
    return image;
}
void stack(VkCommandBuffer cmd) {
    VkImage array = make(VK_IMAGE_TYPE_2D, 1, 8), volume = make(VK_IMAGE_TYPE_3D, 8, 1);
    VkImageMemoryBarrier barrier{VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER};
    barrier.newLayout = VK_IMAGE_LAYOUT_GENERAL;
    barrier.subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, VK_REMAINING_ARRAY_LAYERS};
    for (VkImage image : {array, volume}) {
        barrier.image = image;
        vkCmdPipelineBarrier(cmd, from, to, 0, 0, nullptr, 0, nullptr, 1, &barrier);
    }
    VkImageCopy region{};
    region.srcSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, sourceLayers};
    region.dstSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, destinationLayers};
    region.extent = {8, 8, 8};
    vkCmdCopyImage(cmd, array, barrier.newLayout, volume, barrier.newLayout, 1, &region);
}"""


def copy_in_code(source, destination):
    let = {"sourceLayers": source, "destinationLayers": destination}
    *earlier, copy = check_code(LAYERS_TO_SLICES, let=let)
    assert all(report.valid for report in earlier)
    return copy, pictures_of(copy)[0]


def test_swapped_layer_counts_in_a_copy_from_an_array_to_a_volume_are_caught():
    """The Vulkan Guide's chapter on image copies has this slip."""
    right, picture = copy_in_code(8, 1)
    assert right.valid
    assert "01791" in numbers(right.holding)
    assert not marks_a_fault(picture)
    swapped, picture = copy_in_code(1, 8)
    assert numbers(swapped.broken) == {"01791", "04444", "07968"}
    assert "✕ 1 layer, but a depth of 8" in picture.plain
    assert "✕ layers 0–7, but the image has 1 layer" in picture.plain
