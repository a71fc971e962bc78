"""The aspects, the level and the layers that a region takes at one end."""

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome, RuleSet
from ...vulkan.formats import DEPTH_STENCIL, MEMORY_PLANES, STENCIL
from ...vulkan.ranges import REMAINING
from ...vulkan.registry import ASPECTS
from ...vulkan.unknown import known
from ...words.wording import either, mask
from .. import shared
from ..range import bounds
from .adding_rules import rule
from .rule_examples import Sample
from .structure import Box

#: VkImageSubresourceLayers, which every region has.
layers_rule = RuleSet[Box]()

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


def _add_forbidden_aspects(number: str, noun: str, aspects: frozenset[str]) -> None:
    def check(box: Box) -> Outcome:
        if box.aspects.isdisjoint(aspects):
            return HOLDS
        problem = f"`{box.member('aspectMask')}` is {mask(box.aspects)}, which names {noun}."
        return Broken(problem, "Name an aspect of the format.", box.member("aspectMask"))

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


@rule(
    "box",
    Sample(subresource="mipLevel: <0 / 1>"),
    upload="imageSubresource-07967",
    download="imageSubresource-07967",
    copy=("srcSubresource-07967", "dstSubresource-07967"),
    blit=("srcSubresource-01705", "dstSubresource-01706"),
    resolve=("srcSubresource-01709", "dstSubresource-01710"),
)
def level_exists(box: Box) -> Outcome:
    """The level is one that the {end} has."""
    levels = bounds.Available(box.image.mip_levels, "level", f"the {box.end.noun}")
    return bounds.starts_inside(box.level, box.member("mipLevel"), levels)


@rule(
    "box",
    Sample(subresource="baseArrayLayer: <0 / 1>, layerCount: 1"),
    upload="imageSubresource-07968",
    download="imageSubresource-07968",
    copy=("srcSubresource-07968", "dstSubresource-07968"),
    blit=("srcSubresource-01707", "dstSubresource-01708"),
    resolve=("srcSubresource-01711", "dstSubresource-01712"),
)
def layers_exist(box: Box) -> Outcome:
    """The layers are among those that the {end} has."""
    layers = bounds.Available(box.image.array_layers, "layer", f"the {box.end.noun}")
    members = ("baseArrayLayer", "layerCount")
    outcome = bounds.ends_inside(box.base_layer, box.given_layer_count, members, layers)
    return _within_subresource(box, outcome)


@rule(
    "box",
    Sample(subresource="aspectMask: <COLOR / DEPTH>"),
    upload="imageSubresource-09105",
    download="imageSubresource-09105",
    copy=("aspectMask-00142", "aspectMask-00143"),
    blit=("aspectMask-00241", "aspectMask-00242"),
    resolve=("srcSubresource-11800", "dstSubresource-11801"),
)
def aspects_of_format(box: Box) -> Outcome:
    """The region names only aspects that the format of the {end} has."""
    return _within_subresource(box, shared.aspects_suit_format(box.aspects, box.image.format))


@rule(
    "box",
    Sample(
        {"format": _PLANAR}, {"format": "R8_UNORM"}, subresource="aspectMask: <PLANE_0 / COLOR>"
    ),
    upload="dstImage-07981",
    download="srcImage-07981",
    copy=("srcImage-08713", "dstImage-08714"),
)
def takes_one_plane(box: Box) -> Outcome:
    """A multi-planar {end} is copied one plane at a time."""
    of = box.image.format
    if not of.planes:
        return NOT_APPLICABLE
    if plane := known(of).plane(known(box.aspects)):
        return Holds(f"{mask(box.aspects)} is a plane of `{plane.format}`.")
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


@rule(
    "box",
    Sample({"imageType": "3D", "extent": "64x64x4"}, subresource="layerCount: <1 / 4>"),
    upload="dstImage-07983",
    download="srcImage-07983",
    copy=("srcImage-04443", "dstImage-04444"),
    resolve=("", "srcImage-04447"),
)
def volume_has_one_layer(box: Box) -> Outcome:
    """If the {end} is 3D, the region takes its one layer."""
    if box.image.type != "3D":
        return NOT_APPLICABLE
    return takes_first_layer_only(box, f"the {box.end.noun} is 3D")


_TRANSFERS = "<TRANSFER_SRC | TRANSFER_DST / SAMPLED>"


@rule("box", Sample({"usage": _TRANSFERS}), copy=("aspect-06662", "aspect-06663"))
def has_transfer_usage(box: Box) -> Outcome:
    """The {end} has the transfer usage for its direction, unless only stencil with a usage of its
    own is copied."""
    end = box.end
    if box.image.separate_stencil_usage is not None and box.aspects == STENCIL:
        return NOT_APPLICABLE
    what = f"the {end.noun} of a copy"
    return shared.has_usage(box.image.usage, (end.transfer_bit,), what, end.names.subresource)


@rule(
    "box",
    Sample({"format": "S8_UINT", "stencilUsage": _TRANSFERS}, {"format": "S8_UINT"}),
    copy=("aspect-06664", "aspect-06665"),
)
def stencil_has_transfer_usage(box: Box) -> Outcome:
    """If stencil is copied and the {end} has a `stencilUsage`, that has the transfer usage."""
    end, own = box.end, box.image.separate_stencil_usage
    if own is None or "STENCIL" not in box.aspects:
        return NOT_APPLICABLE
    what = f"the {end.noun} of a stencil copy"
    return shared.has_usage(own, (end.transfer_bit,), what, end.names.subresource)
