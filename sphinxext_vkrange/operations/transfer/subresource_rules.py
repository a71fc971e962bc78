"""The aspects, the level and the layers that a region takes at one end."""

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome, RuleSet, explained
from ...vulkan.formats import DEPTH_STENCIL, MEMORY_PLANES, STENCIL
from ...vulkan.ranges import REMAINING
from ...vulkan.registry import ASPECTS
from ...vulkan.unknown import known
from ...words.translation import translatable
from ...words.wording import either, mask
from .. import shared
from ..range import bounds
from .commands import BLIT, COPY, DOWNLOAD, RESOLVE, UPLOAD
from .rule_examples import Sample
from .structure import Box

#: VkImageSubresourceLayers, which every region has.
layers_rule = RuleSet[Box]()

_METADATA = frozenset({"METADATA"})
_PLANAR = "G8_B8R8_2PLANE_420_UNORM"


def _within_subresource(box: Box, outcome: Outcome) -> Outcome:
    """The outcome of a shared body, which does not know the name of the subresource."""
    if isinstance(outcome, Broken):
        problem = f"In `{box.end.names.subresource}`: {outcome.problem}"
        return Broken(problem, outcome.fix, box.member(outcome.member))
    return outcome


@layers_rule("VUID-VkImageSubresourceLayers-aspectMask-00167")
def color_or_depth_stencil(box: Box) -> Outcome:
    """A region takes colour, or depth and stencil, but not both kinds.

    image: {}
    copyImageToBuffer: {imageSubresource: {aspectMask: COLOR< / | DEPTH>}}
    """
    if "COLOR" not in box.aspects or box.aspects.isdisjoint(DEPTH_STENCIL):
        return HOLDS
    problem = f"`{box.member('aspectMask')}` is {mask(box.aspects)}, which mixes colour in."
    return Broken(problem, "Name only what the format has.", box.member("aspectMask"))


@layers_rule("VUID-VkImageSubresourceLayers-aspectMask-00168", "metadata", _METADATA)
@layers_rule("VUID-VkImageSubresourceLayers-aspectMask-02247", "a memory plane", MEMORY_PLANES)
@explained(first=lambda row: min(row.aspects))
def takes_no_special_aspect(box: Box, noun: str, aspects: frozenset[str]) -> Outcome:
    """A transfer does not take $noun.

    image: {}
    copyImageToBuffer:
      imageSubresource: {aspectMask: <COLOR / $first>}
    """
    if box.aspects.isdisjoint(aspects):
        return HOLDS
    problem = f"`{box.member('aspectMask')}` is {mask(box.aspects)}, which names {noun}."
    return Broken(problem, "Name an aspect of the format.", box.member("aspectMask"))


@layers_rule("VUID-VkImageSubresourceLayers-aspectMask-requiredbitmask")
def takes_an_aspect(box: Box) -> Outcome:
    """A region takes at least one aspect.

    image: {}
    copyImageToBuffer: {imageSubresource: {aspectMask: <COLOR / 0>}}
    """
    return shared.not_empty(box.aspects, box.member("aspectMask"), "an aspect of the format")


@layers_rule("VUID-VkImageSubresourceLayers-aspectMask-parameter")
def aspects_exist(box: Box) -> Outcome:
    """The device's version or extensions have each of the region's aspects.

    device: {apiVersion: 1.0}
    image: {}
    copyImageToBuffer: {imageSubresource: {aspectMask: <COLOR / PLANE_0>}}
    """
    return shared.available(box.image.device, ASPECTS, box.aspects, box.member("aspectMask"))


@layers_rule("VUID-VkImageSubresourceLayers-layerCount-09243")
def remaining_needs_maintenance5(box: Box) -> Outcome:
    """In a region, unlike in a range, `REMAINING` needs `maintenance5`.

    device: {apiVersion: <1.4 / 1.3>}
    image: {}
    copyImageToBuffer: {imageSubresource: {layerCount: REMAINING}}
    """
    if box.given_layer_count != REMAINING:
        return NOT_APPLICABLE
    member = box.member("layerCount")
    return shared.needs_feature(
        box.image.device, "maintenance5", f"`REMAINING` in `{member}`", member
    )


@layers_rule("VUID-VkImageSubresourceLayers-layerCount-01700")
def takes_a_layer(box: Box) -> Outcome:
    """A region takes at least one layer, even of an image that is not an array.

    image: {}
    copyImageToBuffer: {imageSubresource: {layerCount: <1 / 0>}}
    """
    return shared.positive(box.given_layer_count, box.member("layerCount"))


@UPLOAD.dst.box("VUID-vkCmdCopyBufferToImage-imageSubresource-07967")
@DOWNLOAD.src.box("VUID-vkCmdCopyImageToBuffer-imageSubresource-07967")
@COPY.src.box("VUID-vkCmdCopyImage-srcSubresource-07967")
@COPY.dst.box("VUID-vkCmdCopyImage-dstSubresource-07967")
@BLIT.src.box("VUID-vkCmdBlitImage-srcSubresource-01705")
@BLIT.dst.box("VUID-vkCmdBlitImage-dstSubresource-01706")
@RESOLVE.src.box("VUID-vkCmdResolveImage-srcSubresource-01709")
@RESOLVE.dst.box("VUID-vkCmdResolveImage-dstSubresource-01710")
@explained(example=Sample(subresource="mipLevel: <0 / 1>"))
def level_exists(box: Box) -> Outcome:
    """The level is one that the $end has."""
    levels = bounds.Available(box.image.mip_levels, "level", f"the {box.end.noun}")
    return bounds.starts_inside(box.level, box.member("mipLevel"), levels)


@UPLOAD.dst.box("VUID-vkCmdCopyBufferToImage-imageSubresource-07968")
@DOWNLOAD.src.box("VUID-vkCmdCopyImageToBuffer-imageSubresource-07968")
@COPY.src.box("VUID-vkCmdCopyImage-srcSubresource-07968")
@COPY.dst.box("VUID-vkCmdCopyImage-dstSubresource-07968")
@BLIT.src.box("VUID-vkCmdBlitImage-srcSubresource-01707")
@BLIT.dst.box("VUID-vkCmdBlitImage-dstSubresource-01708")
@RESOLVE.src.box("VUID-vkCmdResolveImage-srcSubresource-01711")
@RESOLVE.dst.box("VUID-vkCmdResolveImage-dstSubresource-01712")
@explained(example=Sample(subresource="baseArrayLayer: <0 / 1>, layerCount: 1"))
def layers_exist(box: Box) -> Outcome:
    """The layers are among those that the $end has."""
    layers = bounds.Available(box.image.array_layers, "layer", f"the {box.end.noun}")
    members = ("baseArrayLayer", "layerCount")
    outcome = bounds.ends_inside(box.base_layer, box.given_layer_count, members, layers)
    return _within_subresource(box, outcome)


@UPLOAD.dst.box("VUID-vkCmdCopyBufferToImage-imageSubresource-09105")
@DOWNLOAD.src.box("VUID-vkCmdCopyImageToBuffer-imageSubresource-09105")
@COPY.src.box("VUID-vkCmdCopyImage-aspectMask-00142")
@COPY.dst.box("VUID-vkCmdCopyImage-aspectMask-00143")
@BLIT.src.box("VUID-vkCmdBlitImage-aspectMask-00241")
@BLIT.dst.box("VUID-vkCmdBlitImage-aspectMask-00242")
@RESOLVE.src.box("VUID-vkCmdResolveImage-srcSubresource-11800")
@RESOLVE.dst.box("VUID-vkCmdResolveImage-dstSubresource-11801")
@explained(example=Sample(subresource="aspectMask: <COLOR / DEPTH>"))
def aspects_of_format(box: Box) -> Outcome:
    """The region names only aspects that the format of the $end has."""
    return _within_subresource(box, shared.aspects_suit_format(box.aspects, box.image.format))


@UPLOAD.dst.box("VUID-vkCmdCopyBufferToImage-dstImage-07981")
@DOWNLOAD.src.box("VUID-vkCmdCopyImageToBuffer-srcImage-07981")
@COPY.src.box("VUID-vkCmdCopyImage-srcImage-08713")
@COPY.dst.box("VUID-vkCmdCopyImage-dstImage-08714")
@explained(
    example=Sample(
        {"format": _PLANAR}, {"format": "R8_UNORM"}, subresource="aspectMask: <PLANE_0 / COLOR>"
    )
)
def takes_one_plane(box: Box) -> Outcome:
    """A multi-planar $end is copied one plane at a time."""
    of = box.image.format
    if not of.planes:
        return NOT_APPLICABLE
    if plane := known(of).plane(known(box.aspects)):
        return Holds(
            translatable(
                "{aspects} is a plane of `{format}`.",
                aspects=mask(box.aspects),
                format=plane.format,
            )
        )
    problem = f"`{box.member('aspectMask')}` is {mask(box.aspects)}, but `{of}` has planes."
    return Broken(problem, f"Name {either(of.planes)}.", box.member("aspectMask"))


def takes_first_layer_only(box: Box, because: str) -> Outcome:
    if box.base_layer == 0 and box.layer_count == 1:
        return HOLDS
    return Broken(
        f"`{box.end.names.subresource}` has `baseArrayLayer` {box.base_layer} and "
        f"`layerCount` {box.layer_count}, but {because}.",
        "Take 1 layer from layer 0. Slices go in the offset and the extent.",
        box.member("layerCount" if box.base_layer == 0 else "baseArrayLayer"),
    )


@UPLOAD.dst.box("VUID-vkCmdCopyBufferToImage-dstImage-07983")
@DOWNLOAD.src.box("VUID-vkCmdCopyImageToBuffer-srcImage-07983")
@COPY.src.box("VUID-vkCmdCopyImage-srcImage-04443")
@COPY.dst.box("VUID-vkCmdCopyImage-dstImage-04444")
@RESOLVE.dst.box("VUID-vkCmdResolveImage-srcImage-04447")
@explained(
    example=Sample({"imageType": "3D", "extent": "64x64x4"}, subresource="layerCount: <1 / 4>")
)
def volume_has_one_layer(box: Box) -> Outcome:
    """If the $end is 3D, the region takes its one layer."""
    if box.image.type != "3D":
        return NOT_APPLICABLE
    return takes_first_layer_only(box, f"the {box.end.noun} is 3D")


_TRANSFERS = "<TRANSFER_SRC | TRANSFER_DST / SAMPLED>"


@COPY.src.box("VUID-vkCmdCopyImage-aspect-06662")
@COPY.dst.box("VUID-vkCmdCopyImage-aspect-06663")
@explained(example=Sample({"usage": _TRANSFERS}))
def has_transfer_usage(box: Box) -> Outcome:
    """The $end has the transfer usage for its direction, unless only stencil with a usage of its
    own is copied."""
    end = box.end
    if box.image.separate_stencil_usage is not None and box.aspects == STENCIL:
        return NOT_APPLICABLE
    what = translatable("the {noun} of a copy", noun=translatable(end.noun))
    return shared.has_usage(box.image.usage, (end.transfer_bit,), what, end.names.subresource)


@COPY.src.box("VUID-vkCmdCopyImage-aspect-06664")
@COPY.dst.box("VUID-vkCmdCopyImage-aspect-06665")
@explained(example=Sample({"format": "S8_UINT", "stencilUsage": _TRANSFERS}, {"format": "S8_UINT"}))
def stencil_has_transfer_usage(box: Box) -> Outcome:
    """If stencil is copied and the $end has a `stencilUsage`, that has the transfer usage."""
    end, own = box.end, box.image.separate_stencil_usage
    if own is None or "STENCIL" not in box.aspects:
        return NOT_APPLICABLE
    what = translatable("the {noun} of a stencil copy", noun=translatable(end.noun))
    return shared.has_usage(own, (end.transfer_bit,), what, end.names.subresource)
