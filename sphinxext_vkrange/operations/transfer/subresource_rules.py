"""The aspects, the level and the layers that a region takes at one end."""

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome, RuleSet
from ...vulkan.formats import DEPTH_STENCIL, MEMORY_PLANES, STENCIL
from ...vulkan.ranges import REMAINING
from ...vulkan.registry import ASPECTS
from ...vulkan.unknown import known
from ...wording import either, mask
from .. import shared
from ..range import bounds
from .commands import Sample, rule
from .structure import Side

#: VkImageSubresourceLayers, which every region has.
layers_rule = RuleSet[Side]()

_PLANAR = "G8_B8R8_2PLANE_420_UNORM"


def _within_subresource(side: Side, outcome: Outcome) -> Outcome:
    """The outcome of a shared body, which does not know the name of the subresource."""
    if isinstance(outcome, Broken):
        problem = f"In `{side.end.names.subresource}`: {outcome.problem}"
        return Broken(problem, outcome.fix, side.member(outcome.member))
    return outcome


@layers_rule("VUID-VkImageSubresourceLayers-aspectMask-00167")
def color_or_depth_stencil(side: Side) -> Outcome:
    """A region takes colour, or depth and stencil, but not both kinds.

    image: {}
    copyImageToBuffer: {imageSubresource: {aspectMask: COLOR< / | DEPTH>}}
    """
    if "COLOR" not in side.aspects or side.aspects.isdisjoint(DEPTH_STENCIL):
        return HOLDS
    problem = f"`{side.member('aspectMask')}` is {mask(side.aspects)}, which mixes colour in."
    return Broken(problem, "Name only what the format has.", side.member("aspectMask"))


def _add_forbidden_aspects(number: str, noun: str, aspects: frozenset[str]) -> None:
    def check(side: Side) -> Outcome:
        if side.aspects.isdisjoint(aspects):
            return HOLDS
        problem = f"`{side.member('aspectMask')}` is {mask(side.aspects)}, which names {noun}."
        return Broken(problem, "Name an aspect of the format.", side.member("aspectMask"))

    layers_rule.add(
        f"VUID-VkImageSubresourceLayers-aspectMask-{number}",
        check,
        f"A transfer does not take {noun}.\n\n"
        "image: {}\ncopyImageToBuffer:\n"
        f"  imageSubresource: {{aspectMask: <COLOR / {min(aspects)}>}}",
    )


_add_forbidden_aspects("00168", "metadata", frozenset({"METADATA"}))
_add_forbidden_aspects("02247", "a memory plane", MEMORY_PLANES)


@layers_rule("VUID-VkImageSubresourceLayers-aspectMask-requiredbitmask")
def takes_an_aspect(side: Side) -> Outcome:
    """A region takes at least one aspect.

    image: {}
    copyImageToBuffer: {imageSubresource: {aspectMask: <COLOR / 0>}}
    """
    return shared.not_empty(side.aspects, side.member("aspectMask"), "an aspect of the format")


@layers_rule("VUID-VkImageSubresourceLayers-aspectMask-parameter")
def aspects_exist(side: Side) -> Outcome:
    """The device's version or extensions have each of the region's aspects.

    device: {apiVersion: 1.0}
    image: {}
    copyImageToBuffer: {imageSubresource: {aspectMask: <COLOR / PLANE_0>}}
    """
    return shared.available(side.image.device, ASPECTS, side.aspects, side.member("aspectMask"))


@layers_rule("VUID-VkImageSubresourceLayers-layerCount-09243")
def remaining_needs_maintenance5(side: Side) -> Outcome:
    """In a region, unlike in a range, `REMAINING` needs `maintenance5`.

    device: {apiVersion: <1.4 / 1.3>}
    image: {}
    copyImageToBuffer: {imageSubresource: {layerCount: REMAINING}}
    """
    if side.given_layer_count != REMAINING:
        return NOT_APPLICABLE
    member = side.member("layerCount")
    return shared.needs_feature(
        side.image.device, "maintenance5", f"`REMAINING` in `{member}`", member
    )


@layers_rule("VUID-VkImageSubresourceLayers-layerCount-01700")
def takes_a_layer(side: Side) -> Outcome:
    """A region takes at least one layer, even of an image that is not an array.

    image: {}
    copyImageToBuffer: {imageSubresource: {layerCount: <1 / 0>}}
    """
    return shared.positive(side.given_layer_count, side.member("layerCount"))


@rule(
    "side",
    Sample(subresource="mipLevel: <0 / 1>"),
    upload="imageSubresource-07967",
    download="imageSubresource-07967",
    copy=("srcSubresource-07967", "dstSubresource-07967"),
    blit=("srcSubresource-01705", "dstSubresource-01706"),
    resolve=("srcSubresource-01709", "dstSubresource-01710"),
)
def level_exists(side: Side) -> Outcome:
    """The level is one that the {end} has."""
    levels = bounds.Available(side.image.mip_levels, "level", f"the {side.end.noun}")
    return bounds.starts_inside(side.level, side.member("mipLevel"), levels)


@rule(
    "side",
    Sample(subresource="baseArrayLayer: <0 / 1>, layerCount: 1"),
    upload="imageSubresource-07968",
    download="imageSubresource-07968",
    copy=("srcSubresource-07968", "dstSubresource-07968"),
    blit=("srcSubresource-01707", "dstSubresource-01708"),
    resolve=("srcSubresource-01711", "dstSubresource-01712"),
)
def layers_exist(side: Side) -> Outcome:
    """The layers are among those that the {end} has."""
    layers = bounds.Available(side.image.array_layers, "layer", f"the {side.end.noun}")
    members = ("baseArrayLayer", "layerCount")
    outcome = bounds.ends_inside(side.base_layer, side.given_layer_count, members, layers)
    return _within_subresource(side, outcome)


@rule(
    "side",
    Sample(subresource="aspectMask: <COLOR / DEPTH>"),
    upload="imageSubresource-09105",
    download="imageSubresource-09105",
    copy=("aspectMask-00142", "aspectMask-00143"),
    blit=("aspectMask-00241", "aspectMask-00242"),
    resolve=("srcSubresource-11800", "dstSubresource-11801"),
)
def aspects_of_format(side: Side) -> Outcome:
    """The region names only aspects that the format of the {end} has."""
    return _within_subresource(side, shared.aspects_suit_format(side.aspects, side.image.format))


@rule(
    "side",
    Sample(
        {"format": _PLANAR}, {"format": "R8_UNORM"}, subresource="aspectMask: <PLANE_0 / COLOR>"
    ),
    upload="dstImage-07981",
    download="srcImage-07981",
    copy=("srcImage-08713", "dstImage-08714"),
)
def takes_one_plane(side: Side) -> Outcome:
    """A multi-planar {end} is copied one plane at a time."""
    of = side.image.format
    if not of.planes:
        return NOT_APPLICABLE
    if plane := known(of).plane(known(side.aspects)):
        return Holds(f"{mask(side.aspects)} is a plane of `{plane.format}`.")
    problem = f"`{side.member('aspectMask')}` is {mask(side.aspects)}, but `{of}` has planes."
    return Broken(problem, f"Name {either(of.planes)}.", side.member("aspectMask"))


def takes_first_layer_only(side: Side, because: str) -> Outcome:
    if side.base_layer == 0 and side.layer_count == 1:
        return HOLDS
    return Broken(
        f"`{side.end.names.subresource}` has `baseArrayLayer` {side.base_layer} and "
        f"`layerCount` {side.layer_count}, but {because}.",
        "Take 1 layer from layer 0. Slices go in the offset and the extent.",
        side.member("layerCount" if side.base_layer == 0 else "baseArrayLayer"),
    )


@rule(
    "side",
    Sample({"imageType": "3D", "extent": "64x64x4"}, subresource="layerCount: <1 / 4>"),
    upload="dstImage-07983",
    download="srcImage-07983",
    copy=("srcImage-04443", "dstImage-04444"),
    resolve=("", "srcImage-04447"),
)
def volume_has_one_layer(side: Side) -> Outcome:
    """If the {end} is 3D, the region takes its one layer."""
    if side.image.type != "3D":
        return NOT_APPLICABLE
    return takes_first_layer_only(side, f"the {side.end.noun} is 3D")


_TRANSFERS = "<TRANSFER_SRC | TRANSFER_DST / SAMPLED>"


@rule("side", Sample({"usage": _TRANSFERS}), copy=("aspect-06662", "aspect-06663"))
def has_transfer_usage(side: Side) -> Outcome:
    """The {end} has the transfer usage for its direction, unless only stencil with a usage of its
    own is copied."""
    end = side.end
    if side.image.separate_stencil_usage is not None and side.aspects == STENCIL:
        return NOT_APPLICABLE
    what = f"the {end.noun} of a copy"
    return shared.has_usage(side.image.usage, (end.transfer_bit,), what, end.names.subresource)


@rule(
    "side",
    Sample({"format": "S8_UINT", "stencilUsage": _TRANSFERS}, {"format": "S8_UINT"}),
    copy=("aspect-06664", "aspect-06665"),
)
def stencil_has_transfer_usage(side: Side) -> Outcome:
    """If stencil is copied and the {end} has a `stencilUsage`, that has the transfer usage."""
    end, own = side.end, side.image.separate_stencil_usage
    if own is None or "STENCIL" not in side.aspects:
        return NOT_APPLICABLE
    what = f"the {end.noun} of a stencil copy"
    return shared.has_usage(own, (end.transfer_bit,), what, end.names.subresource)
