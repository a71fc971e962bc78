"""The box of texels that a region takes at one end, against its level and its texel blocks."""

from dataclasses import replace

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome, explained
from ...vulkan.formats import PLANES, SIDES
from ...vulkan.unknown import is_known
from ...words.translation import translatable
from ...words.wording import mask
from .commands import BLIT, COPY, DOWNLOAD, DOWNLOAD_2, RESOLVE, UPLOAD, UPLOAD_2
from .rule_examples import Sample, by_axis
from .structure import AXES, Box

_VOLUME = {"imageType": "3D", "extent": "64x64x8"}
_LINE = {"imageType": "1D", "extent": "64"}
_FLAT_BLOCKS = {"format": "BC1_RGB_UNORM_BLOCK"}
_DEEP_BLOCKS = {"format": "ASTC_4x4x4_UNORM_BLOCK", **_VOLUME}
_HAS_DEEP_BLOCKS = "{extensions: [VK_EXT_texture_compression_astc_3d]}"


def _level_in_words(box: Box) -> str:
    is_plane = is_known(box.aspects) and not box.aspects.isdisjoint(PLANES)
    level = f"level {box.level} of the {box.end.noun}"
    return f"{mask(box.aspects)} in {level}" if is_plane else level


_PAST_X, _PAST_Y = Sample(offset="[<60 / 61>, 0, 0]"), Sample(offset="[0, <60 / 61>, 0]")
_PAST_Z = Sample(_VOLUME, offset="[0, 0, <7 / 8>]")
_PAST_FLAT_Z = Sample(offset="[0, 0, <0 / 1>]")
_BLITTED_PAST = by_axis(
    Sample(offset="[[0, 0, 0], [<64 / 65>, 64, 1]]"),
    Sample(offset="[[0, 0, 0], [64, <64 / 65>, 1]]"),
    Sample(_VOLUME, offset="[[0, 0, 0], [64, 64, <8 / 9>]]"),
)


@UPLOAD.dst.box("VUID-vkCmdCopyBufferToImage-imageSubresource-07971", 0, first_form_only=True)
@DOWNLOAD.src.box("VUID-vkCmdCopyImageToBuffer-imageSubresource-07971", 0, first_form_only=True)
@UPLOAD_2.dst.box("VUID-VkCopyBufferToImageInfo2-pRegions-06223", 0)
@DOWNLOAD_2.src.box("VUID-VkCopyImageToBufferInfo2-imageOffset-00197", 0)
@UPLOAD.dst.box("VUID-vkCmdCopyBufferToImage-imageSubresource-07972", 1, first_form_only=True)
@DOWNLOAD.src.box("VUID-vkCmdCopyImageToBuffer-imageSubresource-07972", 1, first_form_only=True)
@UPLOAD_2.dst.box("VUID-VkCopyBufferToImageInfo2-pRegions-06224", 1)
@DOWNLOAD_2.src.box("VUID-VkCopyImageToBufferInfo2-imageOffset-00198", 1)
@UPLOAD.dst.box("VUID-vkCmdCopyBufferToImage-imageOffset-09104", 2)
@DOWNLOAD.src.box("VUID-vkCmdCopyImageToBuffer-imageOffset-09104", 2)
@COPY.src.box("VUID-vkCmdCopyImage-srcOffset-00144", 0)
@COPY.dst.box("VUID-vkCmdCopyImage-dstOffset-00150", 0)
@RESOLVE.src.box("VUID-vkCmdResolveImage-srcOffset-00269", 0)
@RESOLVE.dst.box("VUID-vkCmdResolveImage-dstOffset-00274", 0)
@COPY.src.box("VUID-vkCmdCopyImage-srcOffset-00145", 1)
@COPY.dst.box("VUID-vkCmdCopyImage-dstOffset-00151", 1)
@RESOLVE.src.box("VUID-vkCmdResolveImage-srcOffset-00270", 1)
@RESOLVE.dst.box("VUID-vkCmdResolveImage-dstOffset-00275", 1)
@RESOLVE.src.box("VUID-vkCmdResolveImage-srcOffset-00272", 2, example=_PAST_FLAT_Z)
@RESOLVE.dst.box("VUID-vkCmdResolveImage-dstOffset-00277", 2, example=_PAST_FLAT_Z)
@BLIT.src.box("VUID-vkCmdBlitImage-srcOffset-00243", 0, example=_BLITTED_PAST)
@BLIT.dst.box("VUID-vkCmdBlitImage-dstOffset-00248", 0, example=_BLITTED_PAST)
@BLIT.src.box("VUID-vkCmdBlitImage-srcOffset-00244", 1, example=_BLITTED_PAST)
@BLIT.dst.box("VUID-vkCmdBlitImage-dstOffset-00249", 1, example=_BLITTED_PAST)
@BLIT.src.box("VUID-vkCmdBlitImage-srcOffset-00246", 2, example=_BLITTED_PAST)
@BLIT.dst.box("VUID-vkCmdBlitImage-dstOffset-00251", 2, example=_BLITTED_PAST)
@explained(side=lambda row: SIDES[row.axis], example=by_axis(_PAST_X, _PAST_Y, _PAST_Z))
def stays_inside(box: Box, axis: int) -> Outcome:
    """The region stays within the $side of its level in the $end."""
    if not box.has_level:  # The rule about the level says so.
        return NOT_APPLICABLE
    start, stop, total = box.start[axis], box.stop[axis], box.level_extent[axis]
    names, name = box.end.names, AXES[axis]
    if start < 0 or stop < 0:
        problem = (
            f"`{names.offset}` has {name} = {start if start < 0 else stop}, which is negative."
        )
        return Broken(problem, "Start at 0 or later.", names.offset)
    if (start == 0 or start <= total) and stop <= total:
        return HOLDS
    furthest = stop if stop > total else start
    is_offset_at_fault = is_known(total) and is_known(start) and start >= total
    return Broken(
        f"The region reaches {name} = {furthest}, but {_level_in_words(box)} has a "
        f"{SIDES[axis]} of {total}.",
        f"End at {total} or before.",
        names.offset if is_offset_at_fault else names.extent,
    )


@COPY.src.box("VUID-vkCmdCopyImage-srcOffset-00147")
@COPY.dst.box("VUID-vkCmdCopyImage-dstOffset-00153")
@explained(example=_PAST_Z)
def volume_stays_inside(box: Box) -> Outcome:
    """The region stays within the depth of its level in the $end."""
    return stays_inside(box, 2) if box.image.type == "3D" else NOT_APPLICABLE


@UPLOAD_2.dst.box("VUID-VkCopyBufferToImageInfo2-pRegions-04565")
@DOWNLOAD_2.src.box("VUID-VkCopyImageToBufferInfo2-pRegions-04566")
@explained(example=_PAST_X)
def is_contained(box: Box) -> Outcome:
    """The whole region lies within its level."""
    outcomes = [stays_inside(box, axis) for axis in range(3)]
    return next((outcome for outcome in outcomes if isinstance(outcome, Broken)), outcomes[0])


_FAR_CORNERS = ("<1 / 0>, 1, 1", "1, <1 / 0>, 1", "1, 1, <1 / 0>")


# These three are newer than the rest of our spec. The layer has them.
@BLIT.dst.box("VUID-vkCmdBlitImage-dstOffsets-12518", 0)
@BLIT.dst.box("VUID-vkCmdBlitImage-dstOffsets-12519", 1)
@BLIT.dst.box("VUID-vkCmdBlitImage-dstOffsets-12520", 2)
@explained(
    name=lambda row: AXES[row.axis],
    example=by_axis(*(Sample(offset=f"[[0, 0, 0], [{far}]]") for far in _FAR_CORNERS)),
)
def writes_something(box: Box, axis: int) -> Outcome:
    """The two corners of a blit's destination differ in $name."""
    if box.start[axis] != box.stop[axis]:
        return HOLDS
    return Broken(
        f"Both `dstOffsets` have {AXES[axis]} = {box.start[axis]}, so the blit writes nothing.",
        f"Keep the {SIDES[axis]} at 1 or more. A level's sides never fall to 0.",
        "dstOffsets",
    )


def _is_one_texel_thick(axis: int, box: Box) -> Outcome:
    if box.start[axis] == 0 and box.stop[axis] == 1:
        return HOLDS
    names = box.end.names
    return Broken(
        f"The region runs from {AXES[axis]} = {box.start[axis]} to {box.stop[axis]}, but the "
        f"{box.end.noun} is {box.image.type}.",
        "Run from 0 to 1.",
        names.extent if box.start[axis] == 0 else names.offset,
    )


_BLITTED_LINE = Sample(_LINE, offset="[[0, 0, 0], [64, <1 / 0>, 1]]")


@UPLOAD.dst.box("VUID-vkCmdCopyBufferToImage-dstImage-07979")
@DOWNLOAD.src.box("VUID-vkCmdCopyImageToBuffer-srcImage-07979")
@COPY.src.box("VUID-vkCmdCopyImage-srcImage-00146")
@RESOLVE.dst.box("VUID-vkCmdResolveImage-dstImage-00276")
@BLIT.src.box("VUID-vkCmdBlitImage-srcImage-00245", example=_BLITTED_LINE)
@BLIT.dst.box("VUID-vkCmdBlitImage-dstImage-00250", example=_BLITTED_LINE)
@explained(example=Sample(_LINE, extent="4x<1 / 2>"))
def line_has_one_row(box: Box) -> Outcome:
    """If the $end is 1D, the region runs from y = 0 to 1."""
    return _is_one_texel_thick(1, box) if box.image.type == "1D" else NOT_APPLICABLE


@RESOLVE.src.box("VUID-vkCmdResolveImage-srcImage-00271")
@explained(
    example=Sample({"imageType": "<2D / 1D>", "samples": "<4 / 1>", "extent": "64x<64 / 1>"})
)
def resolved_line_has_one_row(box: Box) -> Outcome:
    """If the source is 1D, the region runs from y = 0 to 1. No 1D image can be resolved anyway."""
    return line_has_one_row(box) or HOLDS


_BLITTED_SLICE = Sample(offset="[[0, 0, 0], [64, 64, <1 / 0>]]")


@UPLOAD.dst.box("VUID-vkCmdCopyBufferToImage-dstImage-07980")
@DOWNLOAD.src.box("VUID-vkCmdCopyImageToBuffer-srcImage-07980")
@RESOLVE.src.box("VUID-vkCmdResolveImage-srcImage-00273")
@RESOLVE.dst.box("VUID-vkCmdResolveImage-dstImage-00278")
@BLIT.src.box("VUID-vkCmdBlitImage-srcImage-00247", example=_BLITTED_SLICE)
@BLIT.dst.box("VUID-vkCmdBlitImage-dstImage-00252", example=_BLITTED_SLICE)
@explained(example=Sample(extent="4x4x<1 / 2>"))
def flat_image_has_one_slice(box: Box) -> Outcome:
    """Unless the $end is 3D, the region runs from z = 0 to 1."""
    return NOT_APPLICABLE if box.image.type == "3D" else _is_one_texel_thick(2, box)


@COPY.src.box("VUID-vkCmdCopyImage-srcImage-01785", example=Sample(_LINE, extent="4x1x<1 / 2>"))
def copied_line_has_one_slice(box: Box) -> Outcome:
    """If the source is 1D, the region runs from z = 0 to 1."""
    return _is_one_texel_thick(2, box) if box.image.type == "1D" else NOT_APPLICABLE


def _offset_sample(image_type: str, axis: int) -> Sample:
    offset = "[0, <0 / 1>, 0]" if axis == 1 else "[0, 0, <0 / 1>]"
    return Sample(_LINE if image_type == "1D" else {}, offset=offset, extent="4x1")


@COPY.dst.box("VUID-vkCmdCopyImage-dstImage-00152", "1D", 1)
@COPY.dst.box("VUID-vkCmdCopyImage-dstImage-01786", "1D", 2)
@COPY.src.box("VUID-vkCmdCopyImage-srcImage-01787", "2D", 2)
@COPY.dst.box("VUID-vkCmdCopyImage-dstImage-01788", "2D", 2)
@explained(
    name=lambda row: AXES[row.axis],
    example=lambda row: _offset_sample(row.image_type, row.axis)(row),
)
def starts_at_zero(box: Box, image_type: str, axis: int) -> Outcome:
    """If the $end is $image_type, its offset has $name = 0."""
    if box.image.type != image_type:
        return NOT_APPLICABLE
    if box.start[axis] == 0:
        return HOLDS
    member = f"{box.end.names.offset}.{AXES[axis]}"
    problem = f"`{member}` is {box.start[axis]}, but the {box.end.noun} is {image_type}."
    return Broken(problem, "Make it 0.", member)


_IN_FLAT_BLOCKS = Sample(_FLAT_BLOCKS, _FLAT_BLOCKS)
_IN_DEEP_BLOCKS = Sample(_DEEP_BLOCKS, _DEEP_BLOCKS, extent="4x4x4", device=_HAS_DEEP_BLOCKS)
_STARTS_IN_A_BLOCK = by_axis(
    replace(_IN_FLAT_BLOCKS, offset="[<4 / 2>, 0, 0]"),
    replace(_IN_FLAT_BLOCKS, offset="[0, <4 / 2>, 0]"),
    replace(_IN_DEEP_BLOCKS, offset="[0, 0, <4 / 2>]"),
)
_ENDS_IN_A_BLOCK = by_axis(
    replace(_IN_FLAT_BLOCKS, extent="<8 / 6>x4"),
    replace(_IN_FLAT_BLOCKS, extent="4x<8 / 6>"),
    replace(_IN_DEEP_BLOCKS, extent="4x4x<4 / 2>"),
)


@UPLOAD.dst.box("VUID-vkCmdCopyBufferToImage-dstImage-07274", 0)
@DOWNLOAD.src.box("VUID-vkCmdCopyImageToBuffer-srcImage-07274", 0)
@COPY.src.box("VUID-vkCmdCopyImage-pRegions-07278", 0)
@COPY.dst.box("VUID-vkCmdCopyImage-pRegions-07281", 0)
@UPLOAD.dst.box("VUID-vkCmdCopyBufferToImage-dstImage-07275", 1)
@DOWNLOAD.src.box("VUID-vkCmdCopyImageToBuffer-srcImage-07275", 1)
@COPY.src.box("VUID-vkCmdCopyImage-pRegions-07279", 1)
@COPY.dst.box("VUID-vkCmdCopyImage-pRegions-07282", 1)
@UPLOAD.dst.box("VUID-vkCmdCopyBufferToImage-dstImage-07276", 2)
@DOWNLOAD.src.box("VUID-vkCmdCopyImageToBuffer-srcImage-07276", 2)
@COPY.src.box("VUID-vkCmdCopyImage-pRegions-07280", 2)
@COPY.dst.box("VUID-vkCmdCopyImage-pRegions-07283", 2)
@explained(name=lambda row: AXES[row.axis], example=_STARTS_IN_A_BLOCK)
def starts_on_a_block(box: Box, axis: int) -> Outcome:
    """In the $end, the region starts at a whole texel block along $name."""
    start = box.start[axis]
    if start == 0 or (block := box.element.block_extent[axis]) == 1 or start % block == 0:
        return HOLDS
    member = f"{box.end.names.offset}.{AXES[axis]}"
    return Broken(
        f"`{member}` is {start}, but a block of `{box.element}` has a {SIDES[axis]} of {block}.",
        f"Start at a multiple of {block}.",
        member,
    )


@UPLOAD.dst.box("VUID-vkCmdCopyBufferToImage-dstImage-00207", 0)
@DOWNLOAD.src.box("VUID-vkCmdCopyImageToBuffer-srcImage-00207", 0)
@COPY.src.box("VUID-vkCmdCopyImage-srcImage-01728", 0)
@UPLOAD.dst.box("VUID-vkCmdCopyBufferToImage-dstImage-00208", 1)
@DOWNLOAD.src.box("VUID-vkCmdCopyImageToBuffer-srcImage-00208", 1)
@COPY.src.box("VUID-vkCmdCopyImage-srcImage-01729", 1)
@UPLOAD.dst.box("VUID-vkCmdCopyBufferToImage-dstImage-00209", 2)
@DOWNLOAD.src.box("VUID-vkCmdCopyImageToBuffer-srcImage-00209", 2)
@COPY.src.box("VUID-vkCmdCopyImage-srcImage-01730", 2)
@explained(side=lambda row: SIDES[row.axis], example=_ENDS_IN_A_BLOCK)
def ends_on_a_block(box: Box, axis: int) -> Outcome:
    """The region's $side is a whole number of texel blocks, unless it ends at the edge of the
    level."""
    length, block = box.size[axis], box.element.block_extent[axis]
    if block == 1 or length % block == 0:
        return HOLDS
    if not box.has_level:
        return NOT_APPLICABLE
    total, member = box.level_extent[axis], f"{box.end.names.extent}.{SIDES[axis]}"
    if box.stop[axis] == total:
        return Holds(
            translatable(
                "`{member}` {length} is no multiple of {block}, but ends at the level's edge.",
                member=member,
                length=length,
                block=block,
            )
        )
    return Broken(
        f"`{member}` is {length}, which is no whole number of the {block}-texel blocks of "
        f"`{box.element}`, and does not end at the level's edge, {total}.",
        f"Take a multiple of {block}, or end at {total}.",
        member,
    )
