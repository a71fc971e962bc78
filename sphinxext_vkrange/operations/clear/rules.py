"""vkCmdClearColorImage and vkCmdClearDepthStencilImage."""

from ...engine.current_layout import Attempt, is_in_layout
from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome, RuleSet, explained
from ...vulkan.formats import COLOR, DEPTH_STENCIL
from ...vulkan.ranges import Selection
from ...vulkan.registry import LAYOUTS
from ...words.translation import translatable
from ...words.wording import code, mask
from .. import shared
from ..range import bounds
from .structure import Clear

_COLOR = {"key": "clearColor", "format": "R8_UNORM"}
_DEPTH = {"key": "clearDepthStencil", "format": "D16_UNORM", "image": "format: D16_UNORM, "}
color_clear_rule = RuleSet[Clear](**_COLOR)
color_range_rule = RuleSet[Selection](**_COLOR)
color_layout_rule = RuleSet[Attempt](**_COLOR)
depth_clear_rule = RuleSet[Clear](**_DEPTH)
depth_range_rule = RuleSet[Selection](**_DEPTH)
depth_layout_rule = RuleSet[Attempt](**_DEPTH)


_LAYOUTS = ("TRANSFER_DST_OPTIMAL", "GENERAL")


@color_clear_rule("VUID-vkCmdClearColorImage-imageLayout-01394", *_LAYOUTS, "SHARED_PRESENT")
@depth_clear_rule("VUID-vkCmdClearDepthStencilImage-imageLayout-00012", *_LAYOUTS)
@explained(layouts=lambda row: code(row.layouts, "or"))
def layout_allows_clearing(clear: Clear, *layouts: str) -> Outcome:
    """The image is cleared in the layout $layouts.

    image: {format: $format}
    $key: {imageLayout: <GENERAL / SHADER_READ_ONLY_OPTIMAL>}
    """
    if clear.layout in layouts:
        return Holds(translatable("An image in `{layout}` can be cleared.", layout=clear.layout))
    problem = f"An image in `{clear.layout}` cannot be cleared."
    return Broken(problem, "Move it to `TRANSFER_DST_OPTIMAL` first.", "imageLayout")


@color_clear_rule("VUID-vkCmdClearColorImage-image-01993")
@depth_clear_rule("VUID-vkCmdClearDepthStencilImage-image-01994")
def format_allows_clearing(clear: Clear) -> Outcome:
    """The image's format has the feature `TRANSFER_DST`.

    device: {formats: {$format: [<TRANSFER_DST / SAMPLED_IMAGE>]}}
    image: {format: $format}
    $key: {}
    """
    device = clear.image.device
    # Before this extension the feature bit does not exist, and every format can be cleared.
    if not shared.has_maintenance1(device):
        return NOT_APPLICABLE
    return shared.has_format_feature(clear.image, clear.image.format, ("TRANSFER_DST",), "image")


@color_clear_rule("VUID-vkCmdClearColorImage-imageLayout-parameter")
@depth_clear_rule("VUID-vkCmdClearDepthStencilImage-imageLayout-parameter")
def layout_exists(clear: Clear) -> Outcome:
    """The device's version or extensions have the layout.

    image: {format: $format}
    $key: {imageLayout: <GENERAL / SHARED_PRESENT>}
    """
    return shared.available(clear.image.device, LAYOUTS, (clear.layout,), "imageLayout")


@color_clear_rule("VUID-vkCmdClearColorImage-rangeCount-arraylength")
@depth_clear_rule("VUID-vkCmdClearDepthStencilImage-rangeCount-arraylength")
def has_a_range(clear: Clear) -> Outcome:
    """A clear has at least one range.

    image: {format: $format}
    $key: {ranges: [<{levelCount: 1} / >]}
    """
    if clear.selections:
        return HOLDS
    return Broken("The clear has no ranges.", "Give it at least one.", "ranges")


color_range_rule("VUID-vkCmdClearColorImage-baseMipLevel-01470")(bounds.first_level_exists)
color_range_rule("VUID-vkCmdClearColorImage-pRanges-01692")(bounds.last_level_exists)
color_range_rule("VUID-vkCmdClearColorImage-baseArrayLayer-01472")(bounds.first_layer_exists)
color_range_rule("VUID-vkCmdClearColorImage-pRanges-01693")(bounds.last_layer_exists)
depth_range_rule("VUID-vkCmdClearDepthStencilImage-baseMipLevel-01474")(bounds.first_level_exists)
depth_range_rule("VUID-vkCmdClearDepthStencilImage-pRanges-01694")(bounds.last_level_exists)
depth_range_rule("VUID-vkCmdClearDepthStencilImage-baseArrayLayer-01476")(bounds.first_layer_exists)
depth_range_rule("VUID-vkCmdClearDepthStencilImage-pRanges-01695")(bounds.last_layer_exists)


@color_clear_rule("VUID-vkCmdClearColorImage-image-00002")
def color_clear_is_a_transfer(clear: Clear) -> Outcome:
    """A clear is a transfer, so the image has the usage `TRANSFER_DST`.

    image: {usage: <TRANSFER_DST / COLOR_ATTACHMENT>}
    clearColor: {}
    """
    return shared.has_usage(clear.image.usage, ("TRANSFER_DST",), translatable("a clear"), "image")


@color_clear_rule("VUID-vkCmdClearColorImage-image-00007")
def color_clear_has_plain_color(clear: Clear) -> Outcome:
    """A colour clear is not for compressed or depth/stencil images.

    image: {format: <R8_UNORM / BC1_RGB_UNORM_BLOCK>}
    clearColor: {}
    """
    of = clear.image.format
    if of.is_compressed:
        return Broken(f"`{of}` is compressed.", "Copy the blocks from a buffer instead.", "image")
    if of.is_depth_stencil:
        return Broken(f"`{of}` has no colour.", "Use a depth/stencil clear.", "image")
    return HOLDS


@color_clear_rule("VUID-vkCmdClearColorImage-image-01545")
def color_clear_is_not_ycbcr(clear: Clear) -> Outcome:
    """A colour clear is not for Y'CbCr images.

    image: {format: <R8_UNORM / G8_B8R8_2PLANE_420_UNORM>}
    clearColor: {}
    """
    if not clear.image.needs_conversion:
        return HOLDS
    problem = f"`{clear.image.format}` is a Y'CbCr format."
    return Broken(problem, "Copy the values from a buffer instead.", "image")


@color_clear_rule("VUID-vkCmdClearColorImage-image-09678")
def clear_value_fits(clear: Clear) -> Outcome:
    """A clear value is 128 bits, too few for three or four 64-bit components.

    image: {format: <R64G64_UINT / R64G64B64_UINT>}
    clearColor: {}
    """
    wide = [bits for _letter, bits in clear.image.format.components if bits == 64]
    if len(wide) <= 2:
        return HOLDS
    problem = f"`{clear.image.format}` has {len(wide)} components of 64 bits."
    return Broken(problem, "Copy the values from a buffer instead.", "image")


def _within(selection: Selection, allowed: frozenset[str]) -> Outcome:
    if extra := selection.range.aspects - allowed:
        problem = f"`aspectMask` has {mask(extra)}, which this command does not clear."
        return Broken(problem, f"Name only {mask(allowed)}.", "aspectMask")
    return HOLDS


@color_range_rule("VUID-vkCmdClearColorImage-aspectMask-02498")
def color_clear_takes_color(selection: Selection) -> Outcome:
    """Each range of a colour clear names `COLOR` and nothing else.

    image: {}
    clearColor: {aspectMask: <COLOR / DEPTH>}
    """
    if not selection.range.aspects:
        return Broken("`aspectMask` is 0.", "Name `COLOR`.", "aspectMask")
    return _within(selection, COLOR)


@depth_clear_rule("VUID-vkCmdClearDepthStencilImage-image-00014")
def depth_clear_has_depth_format(clear: Clear) -> Outcome:
    """A depth/stencil clear is for depth/stencil images.

    image: {format: <D32_SFLOAT / R32_SFLOAT>}
    clearDepthStencil: {}
    """
    if clear.image.format.is_depth_stencil:
        return HOLDS
    problem = f"`{clear.image.format}` has neither depth nor stencil."
    return Broken(problem, "Use a colour clear.", "image")


@depth_range_rule("VUID-vkCmdClearDepthStencilImage-aspectMask-02824")
def depth_clear_takes_depth_or_stencil(selection: Selection) -> Outcome:
    """Each range of a depth/stencil clear names depth, stencil or both.

    image: {format: D32_SFLOAT}
    clearDepthStencil: {aspectMask: <DEPTH / COLOR>}
    """
    return _within(selection, DEPTH_STENCIL)


@depth_range_rule("VUID-vkCmdClearDepthStencilImage-image-02825", "STENCIL", other="D16_UNORM")
@depth_range_rule("VUID-vkCmdClearDepthStencilImage-image-02826", "DEPTH", other="S8_UINT")
@explained(noun=lambda row: row.aspect.lower())
def aspect_exists(selection: Selection, aspect: str) -> Outcome:
    """Clearing $noun needs a format that has it.

    image: {format: <D24_UNORM_S8_UINT / $other>}
    clearDepthStencil: {aspectMask: $aspect}
    """
    of = selection.image.format
    if aspect not in selection.range.aspects:
        return NOT_APPLICABLE
    if aspect in of.aspects:
        return Holds(translatable("`{of}` has `{aspect}`.", of=of, aspect=aspect))
    problem = f"`aspectMask` has `{aspect}`, which `{of}` does not have."
    return Broken(problem, "Drop it from the mask.", "aspectMask")


@depth_range_rule("VUID-vkCmdClearDepthStencilImage-pRanges-02658", "STENCIL", "stencilUsage")
@depth_range_rule("VUID-vkCmdClearDepthStencilImage-pRanges-02659", "STENCIL", "usage")
@depth_range_rule("VUID-vkCmdClearDepthStencilImage-pRanges-02660", "DEPTH", "usage")
@explained(noun=lambda row: row.aspect.lower())
def aspect_has_transfer_usage(selection: Selection, aspect: str, member: str) -> Outcome:
    """Clearing $noun needs `TRANSFER_DST` in `$member`, where that is the member that governs it.

    image: {format: D24_UNORM_S8_UINT, $member: <TRANSFER_DST / SAMPLED>}
    clearDepthStencil: {aspectMask: $aspect}
    """
    image = selection.image
    if aspect not in selection.range.aspects:
        return NOT_APPLICABLE
    own = image.separate_stencil_usage if aspect == "STENCIL" else None
    governing_member = "usage" if own is None else "stencilUsage"
    if member != governing_member:
        return NOT_APPLICABLE
    usage = image.usage if own is None else own
    return shared.has_usage(
        usage, ("TRANSFER_DST",), translatable("clearing `{aspect}`", aspect=aspect), "aspectMask"
    )


@color_layout_rule("VUID-vkCmdClearColorImage-imageLayout-00004")
@depth_layout_rule("VUID-vkCmdClearDepthStencilImage-imageLayout-00011")
def layout_is_current(attempt: Attempt) -> Outcome:
    """`imageLayout` is the layout that the cleared subresources are in.

    image: {format: $format, currentLayout: <GENERAL / TRANSFER_DST_OPTIMAL>}
    $key: {imageLayout: GENERAL}
    """
    return is_in_layout(attempt)
