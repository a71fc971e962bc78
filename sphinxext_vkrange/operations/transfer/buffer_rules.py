"""Copies between a buffer and an image: the buffer, and the layout of a region in it."""

from collections.abc import Callable
from functools import partial

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome, RuleSet
from ...vulkan.formats import SIDES
from ...words.wording import count, mask, size
from .. import shared
from .adding_rules import add, rule
from .commands import COMMANDS
from .rule_examples import Sample
from .structure import BufferCopy, BufferRegion

#: The rule about `texel`, which all four commands share.
texel_rule = RuleSet[BufferCopy]("VkBufferImageCopy")

_BLOCKS = {"format": "BC1_RGB_UNORM_BLOCK"}


def _add_to_both(
    check: Callable[[BufferRegion], Outcome], summary: str, sample: Sample, suffix: str
) -> None:
    """`{image}` in the suffix is the command's name for its image."""
    upload, download = suffix.format(image="dstImage"), suffix.format(image="srcImage")
    add("region", check, summary, sample, upload=upload, download=download)


def _add_of_structure(
    check: Callable[[BufferRegion], Outcome], summary: str, sample: Sample, suffix: str
) -> None:
    """A rule of VkBufferImageCopy, which has one ID for both directions."""
    add("region", check, summary, sample, upload=f"VkBufferImageCopy-{suffix}")
    for version, rules in COMMANDS["download"].rules.items():
        just_added = COMMANDS["upload"].rules[version]["region"].rules[-1]
        rules["region"].rules.append(just_added)


def _length_in_buffer(region: BufferRegion, axis: int) -> tuple[str, int]:
    if axis == 0:
        return "bufferRowLength", region.row_length
    return "bufferImageHeight", region.image_height


def _covers_the_region(axis: int, region: BufferRegion) -> Outcome:
    (member, texels), needed = _length_in_buffer(region, axis), region.box.size[axis]
    if texels == 0:
        return HOLDS
    if texels >= needed:
        return Holds(f"`{member}` {texels} covers the region's {SIDES[axis]} of {needed}.")
    problem = f"`{member}` is {texels} texels, but the region's {SIDES[axis]} is {needed}."
    return Broken(problem, f"Use {needed} or more, or 0 for no padding.", member)


def _is_whole_blocks(axis: int, region: BufferRegion) -> Outcome:
    (member, texels), element = _length_in_buffer(region, axis), region.box.element
    if texels == 0 or (block := element.block_extent[axis]) == 1 or texels % block == 0:
        return HOLDS
    problem = f"`{member}` is {texels}, but a block of `{element}` has a {SIDES[axis]} of {block}."
    return Broken(problem, f"Use a multiple of {block}, or 0 for no padding.", member)


for _axis, _member, _cover, _blocks in (
    (0, "bufferRowLength", "09101", "09106"),
    (1, "bufferImageHeight", "09102", "09107"),
):
    _add_of_structure(
        partial(_covers_the_region, _axis),
        f"`{_member}` counts texels, not bytes. It is 0, or at least the region's {SIDES[_axis]}.",
        Sample(members={_member: "<4 / 3>"}),
        f"{_member}-{_cover}",
    )
    _add_to_both(
        partial(_is_whole_blocks, _axis),
        f"`{_member}` is a whole number of texel blocks.",
        Sample(_BLOCKS, members={_member: "<8 / 6>"}),
        f"{_member}-{_blocks}",
    )


def _has_a_side(axis: int, region: BufferRegion) -> Outcome:
    return shared.positive(region.box.size[axis], f"imageExtent.{SIDES[axis]}")


for _axis, _extent, _number in (
    (0, "<4 / 0>x4", "06659"),
    (1, "4x<4 / 0>", "06660"),
    (2, "4x4x<1 / 0>", "06661"),
):
    _add_of_structure(
        partial(_has_a_side, _axis),
        f"The region's {SIDES[_axis]} is at least 1. Shifting an image's side may give 0.",
        Sample(extent=_extent),
        f"imageExtent-{_number}",
    )


def _takes_one_aspect(region: BufferRegion) -> Outcome:
    aspects = region.box.aspects
    if len(aspects) == 1:
        return HOLDS
    problem = f"`imageSubresource.aspectMask` is {mask(aspects)}: {len(aspects)} aspects."
    return Broken(problem, "Use one region for each aspect.", "imageSubresource.aspectMask")


_add_of_structure(
    _takes_one_aspect,
    "A buffer holds one aspect at a time, so a region takes exactly one.",
    Sample({"format": "D24_UNORM_S8_UINT"}, subresource="aspectMask: DEPTH< / | STENCIL>"),
    "aspectMask-09103",
)


def _row_fits_31_bits(region: BufferRegion) -> Outcome:
    element = region.box.element
    if region.row_length == 0:
        return HOLDS
    pitch = region.row_length // element.block_extent[0] * element.block_bytes
    if pitch < 2**31:
        return HOLDS
    problem = f"`bufferRowLength` {region.row_length} makes a row of {pitch} bytes."
    return Broken(problem, "Keep a row under 2 GiB.", "bufferRowLength")


_add_to_both(
    _row_fits_31_bits,
    "A row in the buffer takes less than 2 GiB.",
    Sample(members={"bufferRowLength": "<4096 / 0x20000000>"}),
    "bufferRowLength-09108",
)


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


def _depth_starts_on_a_word(region: BufferRegion) -> Outcome:
    if not region.box.image.format.is_depth_stencil:
        return NOT_APPLICABLE
    return _is_aligned(region, 4, "the image has depth or stencil")


_add_to_both(
    partial(_starts_on_an_element, is_planar=False),
    "For a single-plane colour image, `bufferOffset` is a multiple of the size of a texel block.",
    Sample(members={"bufferOffset": "<4 / 2>"}),
    "{image}-07975",
)
_add_to_both(
    partial(_starts_on_an_element, is_planar=True),
    "For a plane, `bufferOffset` is a multiple of the size of that plane's texels.",
    Sample(
        {"format": "G8_B8R8_2PLANE_420_UNORM"},
        subresource="aspectMask: PLANE_1",
        members={"bufferOffset": "<2 / 1>"},
    ),
    "{image}-07976",
)
_add_to_both(
    _depth_starts_on_a_word,
    "For depth or stencil, `bufferOffset` is a multiple of 4, whatever the size of a texel.",
    Sample({"format": "D16_UNORM"}, members={"bufferOffset": "<4 / 2>"}),
    "{image}-07978",
)


@rule(
    "command",
    Sample(members={"buffer": "{size: <64 / 48>}"}),
    upload="pRegions-00171",
    download="pRegions-00183",
)
def buffer_is_large_enough(copy: BufferCopy) -> Outcome:
    """The buffer reaches to the last byte of every region."""
    if not copy.regions:
        return NOT_APPLICABLE
    if (least := copy.least_size) <= copy.buffer_size:
        return Holds(f"The regions end at byte {least}, within the buffer's {copy.buffer_size}.")
    region = next(region for region in copy.regions if region.end == least)
    box = region.box
    layers = f" in {box.layer_count} layers" if box.layer_count != 1 else ""
    return Broken(
        f"The buffer has {copy.buffer_size} bytes, but {size(box.size)} texels of "
        f"`{box.element}`{layers} from byte {region.offset} end at byte {least}.",
        f"Make it {least} bytes or more.",
        "buffer.size",
    )


@rule(
    "command",
    Sample(members={"buffer": "{usage: <TRANSFER_SRC | TRANSFER_DST / UNIFORM_BUFFER>}"}),
    upload="srcBuffer-00174",
    download="dstBuffer-00191",
)
def buffer_has_transfer_usage(copy: BufferCopy) -> Outcome:
    """The buffer has the transfer usage for its direction."""
    bit, verb = ("TRANSFER_DST", "writing") if copy.end.is_source else ("TRANSFER_SRC", "reading")
    return shared.has_usage(copy.buffer_usage, (bit,), f"{verb} the buffer", "buffer.usage")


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
