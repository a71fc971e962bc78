"""VkImageSubresourceRange, wherever it is used and on its own."""

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Outcome, RuleSet
from ...vulkan.formats import MEMORY_PLANES, PLANES
from ...vulkan.ranges import Selection
from ...vulkan.registry import ASPECTS
from ...words.wording import mask
from .. import shared
from . import bounds

#: For every range, and for one that no operation uses.
rule = RuleSet[Selection]()
bare_range_rule = RuleSet[Selection]("VkImageSubresourceRange", key="range")


@rule("VUID-VkImageSubresourceRange-levelCount-01720")
def takes_a_level(selection: Selection) -> Outcome:
    """A range takes at least one level. A count of 0 does not mean "all".

    image: {}
    range: {levelCount: <1 / 0>}
    """
    if selection.range.level_count != 0:
        return HOLDS
    return Broken("`levelCount` is 0.", "Take at least 1 level, or `REMAINING`.", "levelCount")


@rule("VUID-VkImageSubresourceRange-layerCount-01721")
def takes_a_layer(selection: Selection) -> Outcome:
    """A range takes at least one layer, even of an image that is not an array.

    image: {}
    range: {layerCount: <1 / 0>}
    """
    if selection.range.layer_count != 0:
        return HOLDS
    return Broken("`layerCount` is 0.", "Take at least 1 layer, or `REMAINING`.", "layerCount")


@rule("VUID-VkImageSubresourceRange-aspectMask-01670")
def color_or_planes(selection: Selection) -> Outcome:
    """`COLOR` already covers every plane, so it does not mix with plane aspects.

    image: {format: G8_B8R8_2PLANE_420_UNORM}
    range: {aspectMask: COLOR< / | PLANE_0>}
    """
    aspects = selection.range.aspects
    if "COLOR" not in aspects:
        return NOT_APPLICABLE
    if aspects.isdisjoint(PLANES):
        return HOLDS
    return Broken(f"`aspectMask` is {mask(aspects)}.", "Keep `COLOR` or the planes.", "aspectMask")


@rule("VUID-VkImageSubresourceRange-aspectMask-02278")
def no_memory_planes(selection: Selection) -> Outcome:
    """Memory planes belong in layout queries, not in ranges.

    device: {extensions: [VK_EXT_image_drm_format_modifier]}
    image: {}
    range: {aspectMask: <COLOR / MEMORY_PLANE_0>}
    """
    aspects = selection.range.aspects
    if aspects.isdisjoint(MEMORY_PLANES):
        return HOLDS
    problem = f"`aspectMask` is {mask(aspects)}, which names a memory plane."
    return Broken(problem, "Use `COLOR` or a `PLANE_` aspect.", "aspectMask")


@rule("VUID-VkImageSubresourceRange-aspectMask-requiredbitmask")
def takes_an_aspect(selection: Selection) -> Outcome:
    """A range takes at least one aspect.

    image: {}
    range: {aspectMask: <COLOR / 0>}
    """
    return shared.not_empty(selection.range.aspects, "aspectMask", "an aspect of the format")


@rule("VUID-VkImageSubresourceRange-aspectMask-parameter")
def aspects_exist(selection: Selection) -> Outcome:
    """The device's version or extensions have each of the range's aspects.

    device: {apiVersion: 1.0}
    image: {}
    range: {aspectMask: <COLOR / PLANE_0>}
    """
    return shared.available(selection.image.device, ASPECTS, selection.range.aspects, "aspectMask")


# Each user of a range has its own VUIDs for what follows. For a bare range the spec has only prose.

bare_range_rule("VKRANGE-base-level")(bounds.first_level_exists)
bare_range_rule("VKRANGE-level-count")(bounds.last_level_exists)
bare_range_rule("VKRANGE-base-layer")(bounds.first_layer_exists)
bare_range_rule("VKRANGE-layer-count")(bounds.last_layer_exists)


@bare_range_rule("VKRANGE-aspects-of-format")
def aspects_of_format(selection: Selection) -> Outcome:
    """A range names only aspects that the image's format has.

    image: {format: D32_SFLOAT}
    range: {aspectMask: <DEPTH / COLOR>}
    """
    return shared.aspects_suit_format(selection.range.aspects, selection.image.format)
