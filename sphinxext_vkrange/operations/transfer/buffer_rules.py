"""Copies between a buffer and an image: the buffer, and the layout of a region in it."""

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome, RuleSet, explained
from ...vulkan.formats import SIDES
from ...words.translation import translatable
from ...words.wording import count, mask, size
from .. import shared
from .commands import DOWNLOAD, UPLOAD
from .rule_examples import EMPTY_SIDE, Sample, by_axis
from .structure import BufferCopy, BufferRegion

#: The rule about `texel`, which all four commands share.
texel_rule = RuleSet[BufferCopy]("VkBufferImageCopy")

_BLOCKS = {"format": "BC1_RGB_UNORM_BLOCK"}


_LENGTHS = ("bufferRowLength", "bufferImageHeight")


def _length_in_buffer(region: BufferRegion, axis: int) -> tuple[str, int]:
    return _LENGTHS[axis], region.image_height if axis else region.row_length


@explained(
    member=lambda row: _LENGTHS[row.axis],
    side=lambda row: SIDES[row.axis],
    example=by_axis(*(Sample(members={it: "<4 / 3>"}) for it in _LENGTHS)),
)
def covers_the_region(region: BufferRegion, axis: int) -> Outcome:
    """`$member` counts texels, not bytes. It is 0, or at least the region's $side."""
    (member, texels), needed = _length_in_buffer(region, axis), region.box.size[axis]
    if texels == 0:
        return HOLDS
    if texels >= needed:
        return Holds(
            translatable(
                "`{member}` {texels} covers the region's {side} of {needed}.",
                member=member,
                texels=texels,
                side=translatable(SIDES[axis]),
                needed=needed,
            )
        )
    problem = f"`{member}` is {texels} texels, but the region's {SIDES[axis]} is {needed}."
    return Broken(problem, f"Use {needed} or more, or 0 for no padding.", member)


@explained(
    member=lambda row: _LENGTHS[row.axis],
    example=by_axis(*(Sample(_BLOCKS, members={it: "<8 / 6>"}) for it in _LENGTHS)),
)
def is_whole_blocks(region: BufferRegion, axis: int) -> Outcome:
    """`$member` is a whole number of texel blocks."""
    (member, texels), element = _length_in_buffer(region, axis), region.box.element
    if texels == 0 or (block := element.block_extent[axis]) == 1 or texels % block == 0:
        return HOLDS
    problem = f"`{member}` is {texels}, but a block of `{element}` has a {SIDES[axis]} of {block}."
    return Broken(problem, f"Use a multiple of {block}, or 0 for no padding.", member)


# The rows stand apart from their bodies so that the findings on one member stay together.
UPLOAD.region("VUID-VkBufferImageCopy-bufferRowLength-09101", 0)(covers_the_region)
DOWNLOAD.region("VUID-VkBufferImageCopy-bufferRowLength-09101", 0)(covers_the_region)
UPLOAD.region("VUID-vkCmdCopyBufferToImage-bufferRowLength-09106", 0)(is_whole_blocks)
DOWNLOAD.region("VUID-vkCmdCopyImageToBuffer-bufferRowLength-09106", 0)(is_whole_blocks)
UPLOAD.region("VUID-VkBufferImageCopy-bufferImageHeight-09102", 1)(covers_the_region)
DOWNLOAD.region("VUID-VkBufferImageCopy-bufferImageHeight-09102", 1)(covers_the_region)
UPLOAD.region("VUID-vkCmdCopyBufferToImage-bufferImageHeight-09107", 1)(is_whole_blocks)
DOWNLOAD.region("VUID-vkCmdCopyImageToBuffer-bufferImageHeight-09107", 1)(is_whole_blocks)


@UPLOAD.region("VUID-VkBufferImageCopy-imageExtent-06659", 0)
@DOWNLOAD.region("VUID-VkBufferImageCopy-imageExtent-06659", 0)
@UPLOAD.region("VUID-VkBufferImageCopy-imageExtent-06660", 1)
@DOWNLOAD.region("VUID-VkBufferImageCopy-imageExtent-06660", 1)
@UPLOAD.region("VUID-VkBufferImageCopy-imageExtent-06661", 2)
@DOWNLOAD.region("VUID-VkBufferImageCopy-imageExtent-06661", 2)
@explained(side=lambda row: SIDES[row.axis], example=EMPTY_SIDE)
def has_a_side(region: BufferRegion, axis: int) -> Outcome:
    """The region's $side is at least 1. Shifting an image's side may give 0."""
    return shared.positive(region.box.size[axis], f"imageExtent.{SIDES[axis]}")


@UPLOAD.region("VUID-VkBufferImageCopy-aspectMask-09103")
@DOWNLOAD.region("VUID-VkBufferImageCopy-aspectMask-09103")
@explained(
    example=Sample({"format": "D24_UNORM_S8_UINT"}, subresource="aspectMask: DEPTH< / | STENCIL>")
)
def takes_one_aspect(region: BufferRegion) -> Outcome:
    """A buffer holds one aspect at a time, so a region takes exactly one."""
    aspects = region.box.aspects
    if len(aspects) == 1:
        return HOLDS
    problem = f"`imageSubresource.aspectMask` is {mask(aspects)}: {len(aspects)} aspects."
    return Broken(problem, "Use one region for each aspect.", "imageSubresource.aspectMask")


@UPLOAD.region("VUID-vkCmdCopyBufferToImage-bufferRowLength-09108")
@DOWNLOAD.region("VUID-vkCmdCopyImageToBuffer-bufferRowLength-09108")
@explained(example=Sample(members={"bufferRowLength": "<4096 / 0x20000000>"}))
def row_fits_31_bits(region: BufferRegion) -> Outcome:
    """A row in the buffer takes less than 2 GiB."""
    element = region.box.element
    if region.row_length == 0:
        return HOLDS
    pitch = region.row_length // element.block_extent[0] * element.block_bytes
    if pitch < 2**31:
        return HOLDS
    problem = f"`bufferRowLength` {region.row_length} makes a row of {pitch} bytes."
    return Broken(problem, "Keep a row under 2 GiB.", "bufferRowLength")


def _is_aligned(region: BufferRegion, unit: int, because: str) -> Outcome:
    if region.offset == 0 or region.offset % unit == 0:
        return HOLDS
    problem = f"`bufferOffset` is {region.offset}, but {because}."
    return Broken(problem, f"Use a multiple of {unit}.", "bufferOffset")


def _starts_on_an_element(region: BufferRegion, is_planar: bool) -> Outcome:
    of, element = region.box.image.format, region.box.element
    if of.is_depth_stencil or bool(of.planes) != is_planar or (is_planar and element.planes):
        return NOT_APPLICABLE
    unit = element.block_bytes
    return _is_aligned(region, unit, f"an element of `{element}` takes {count(unit, 'byte')}")


@UPLOAD.region("VUID-vkCmdCopyBufferToImage-dstImage-07975")
@DOWNLOAD.region("VUID-vkCmdCopyImageToBuffer-srcImage-07975")
@explained(example=Sample(members={"bufferOffset": "<4 / 2>"}))
def starts_on_a_texel_block(region: BufferRegion) -> Outcome:
    """For a single-plane colour image, `bufferOffset` is a multiple of the size of a texel
    block."""
    return _starts_on_an_element(region, is_planar=False)


@UPLOAD.region("VUID-vkCmdCopyBufferToImage-dstImage-07976")
@DOWNLOAD.region("VUID-vkCmdCopyImageToBuffer-srcImage-07976")
@explained(
    example=Sample(
        {"format": "G8_B8R8_2PLANE_420_UNORM"},
        subresource="aspectMask: PLANE_1",
        members={"bufferOffset": "<2 / 1>"},
    )
)
def plane_starts_on_a_texel(region: BufferRegion) -> Outcome:
    """For a plane, `bufferOffset` is a multiple of the size of that plane's texels."""
    return _starts_on_an_element(region, is_planar=True)


@UPLOAD.region("VUID-vkCmdCopyBufferToImage-dstImage-07978")
@DOWNLOAD.region("VUID-vkCmdCopyImageToBuffer-srcImage-07978")
@explained(example=Sample({"format": "D16_UNORM"}, members={"bufferOffset": "<4 / 2>"}))
def depth_starts_on_a_word(region: BufferRegion) -> Outcome:
    """For depth or stencil, `bufferOffset` is a multiple of 4, whatever the size of a texel."""
    if not region.box.image.format.is_depth_stencil:
        return NOT_APPLICABLE
    return _is_aligned(region, 4, "the image has depth or stencil")


@UPLOAD.command("VUID-vkCmdCopyBufferToImage-pRegions-00171")
@DOWNLOAD.command("VUID-vkCmdCopyImageToBuffer-pRegions-00183")
@explained(example=Sample(members={"buffer": "{size: <64 / 48>}"}))
def buffer_is_large_enough(copy: BufferCopy) -> Outcome:
    """The buffer reaches to the last byte of every region."""
    if not copy.regions:
        return NOT_APPLICABLE
    if (least := copy.least_size) <= copy.buffer_size:
        return Holds(
            translatable(
                "The regions end at byte {least}, within the buffer's {buffer_size}.",
                least=least,
                buffer_size=copy.buffer_size,
            )
        )
    region = next(region for region in copy.regions if region.end == least)
    box = region.box
    layers = f" in {box.layer_count} layers" if box.layer_count != 1 else ""
    return Broken(
        f"The buffer has {copy.buffer_size} bytes, but {size(box.size)} texels of "
        f"`{box.element}`{layers} from byte {region.offset} end at byte {least}.",
        f"Make it {least} bytes or more.",
        "buffer.size",
    )


@UPLOAD.command("VUID-vkCmdCopyBufferToImage-srcBuffer-00174")
@DOWNLOAD.command("VUID-vkCmdCopyImageToBuffer-dstBuffer-00191")
@explained(
    example=Sample(members={"buffer": "{usage: <TRANSFER_SRC | TRANSFER_DST / UNIFORM_BUFFER>}"})
)
def buffer_has_transfer_usage(copy: BufferCopy) -> Outcome:
    """The buffer has the transfer usage for its direction."""
    if copy.end.is_source:
        bit, what = "TRANSFER_DST", translatable("writing the buffer")
    else:
        bit, what = "TRANSFER_SRC", translatable("reading the buffer")
    return shared.has_usage(copy.buffer_usage, (bit,), what, "buffer.usage")


@texel_rule("VKRANGE-texel-in-region")
def texel_is_copied(copy: BufferCopy) -> Outcome:
    """Only a texel inside a region has an address in the buffer.

    image: {extent: 64x64}
    copyBufferToImage: {imageOffset: [16, 0, 0], texel: [<16 / 15>, 0, 0]}
    """
    if (texel := copy.texel) is None:
        return NOT_APPLICABLE
    if any(region.holds(texel) for region in copy.regions):
        return HOLDS
    problem = f"No region holds texel ({', '.join(map(str, texel))})."
    return Broken(
        problem, "`texel` counts from the corner of the level, not of the region.", "texel"
    )
