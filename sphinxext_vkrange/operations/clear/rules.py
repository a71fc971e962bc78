"""vkCmdClearColorImage and vkCmdClearDepthStencilImage."""

from ...engine.current_layout import Attempt, layout_rule
from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome, RuleSet
from ...vulkan.formats import COLOR, DEPTH_STENCIL
from ...vulkan.ranges import Selection
from ...vulkan.registry import LAYOUTS
from ...words.wording import code, mask
from .. import shared
from ..range import bounds
from .structure import Clear

color_clear_rule = RuleSet[Clear]("vkCmdClearColorImage")
color_range_rule = RuleSet[Selection]()
depth_clear_rule = RuleSet[Clear]("vkCmdClearDepthStencilImage")
depth_range_rule = RuleSet[Selection]()


def _add_command(
    rules: RuleSet[Clear], key: str, of_format: str, ids: tuple[str, str], *layouts: str
) -> None:
    """Add the rules that both commands have."""
    page, image = f"VUID-{rules.page}", f"image: {{format: {of_format}}}\n"

    def layout_allows_clearing(clear: Clear) -> Outcome:
        if clear.layout in layouts:
            return Holds(f"An image in `{clear.layout}` can be cleared.")
        problem = f"An image in `{clear.layout}` cannot be cleared."
        return Broken(problem, "Move it to `TRANSFER_DST_OPTIMAL` first.", "imageLayout")

    def format_allows_clearing(clear: Clear) -> Outcome:
        device = clear.image.device
        # Before this extension the feature bit does not exist, and every format can be cleared.
        if not shared.has_maintenance1(device):
            return NOT_APPLICABLE
        return shared.has_format_feature(
            clear.image, clear.image.format, ("TRANSFER_DST",), "image"
        )

    def has_a_range(clear: Clear) -> Outcome:
        if clear.selections:
            return HOLDS
        return Broken("The clear has no ranges.", "Give it at least one.", "ranges")

    rules.add(
        f"{page}-{ids[0]}",
        layout_allows_clearing,
        f"The image is cleared in the layout {code(layouts, 'or')}.\n\n"
        f"{image}{key}: {{imageLayout: <GENERAL / SHADER_READ_ONLY_OPTIMAL>}}",
    )
    rules.add(
        f"{page}-{ids[1]}",
        format_allows_clearing,
        "The image's format has the feature `TRANSFER_DST`.\n\n"
        f"device: {{formats: {{{of_format}: [<TRANSFER_DST / SAMPLED_IMAGE>]}}}}\n"
        f"{image}{key}: {{}}",
    )
    rules.add(
        f"{page}-imageLayout-parameter",
        lambda clear: shared.available(clear.image.device, LAYOUTS, (clear.layout,), "imageLayout"),
        "The device's version or extensions have the layout.\n\n"
        f"{image}{key}: {{imageLayout: <GENERAL / SHARED_PRESENT>}}",
    )
    rules.add(
        f"{page}-rangeCount-arraylength",
        has_a_range,
        f"A clear has at least one range.\n\n{image}{key}: {{ranges: [<{{levelCount: 1}} / >]}}",
    )


_LAYOUTS = ("TRANSFER_DST_OPTIMAL", "GENERAL")
_add_command(
    color_clear_rule,
    "clearColor",
    "R8_UNORM",
    ("imageLayout-01394", "image-01993"),
    *_LAYOUTS,
    "SHARED_PRESENT",
)
_add_command(
    depth_clear_rule,
    "clearDepthStencil",
    "D16_UNORM",
    ("imageLayout-00012", "image-01994"),
    *_LAYOUTS,
)
bounds.add_bounds(
    color_range_rule,
    [
        "VUID-vkCmdClearColorImage-baseMipLevel-01470",
        "VUID-vkCmdClearColorImage-pRanges-01692",
        "VUID-vkCmdClearColorImage-baseArrayLayer-01472",
        "VUID-vkCmdClearColorImage-pRanges-01693",
    ],
    "clearColor: {%s}",
)
bounds.add_bounds(
    depth_range_rule,
    [
        "VUID-vkCmdClearDepthStencilImage-baseMipLevel-01474",
        "VUID-vkCmdClearDepthStencilImage-pRanges-01694",
        "VUID-vkCmdClearDepthStencilImage-baseArrayLayer-01476",
        "VUID-vkCmdClearDepthStencilImage-pRanges-01695",
    ],
    "clearDepthStencil: {%s}",
    image="format: D16_UNORM, ",
)


@color_clear_rule("VUID-vkCmdClearColorImage-image-00002")
def color_clear_is_a_transfer(clear: Clear) -> Outcome:
    """A clear is a transfer, so the image has the usage `TRANSFER_DST`.

    image: {usage: <TRANSFER_DST / COLOR_ATTACHMENT>}
    clearColor: {}
    """
    return shared.has_usage(clear.image.usage, ("TRANSFER_DST",), "a clear", "image")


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
    if foreign := selection.range.aspects - allowed:
        problem = f"`aspectMask` has {mask(foreign)}, which this command does not clear."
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


def _add_aspect_exists(rule_id: str, aspect: str, lacking: str) -> None:
    def check(selection: Selection) -> Outcome:
        of = selection.image.format
        if aspect not in selection.range.aspects:
            return NOT_APPLICABLE
        if aspect in of.aspects:
            return Holds(f"`{of}` has `{aspect}`.")
        problem = f"`aspectMask` has `{aspect}`, which `{of}` does not have."
        return Broken(problem, "Drop it from the mask.", "aspectMask")

    depth_range_rule.add(
        rule_id,
        check,
        f"Clearing {aspect.lower()} needs a format that has it.\n\n"
        f"image: {{format: <D24_UNORM_S8_UINT / {lacking}>}}\n"
        f"clearDepthStencil: {{aspectMask: {aspect}}}",
    )


_add_aspect_exists("VUID-vkCmdClearDepthStencilImage-image-02825", "STENCIL", "D16_UNORM")
_add_aspect_exists("VUID-vkCmdClearDepthStencilImage-image-02826", "DEPTH", "S8_UINT")


def _add_aspect_usage(rule_id: str, aspect: str, member: str) -> None:
    def check(selection: Selection) -> Outcome:
        image = selection.image
        if aspect not in selection.range.aspects:
            return NOT_APPLICABLE
        own = image.separate_stencil_usage if aspect == "STENCIL" else None
        governing_member = "usage" if own is None else "stencilUsage"
        if member != governing_member:
            return NOT_APPLICABLE
        usage = image.usage if own is None else own
        return shared.has_usage(usage, ("TRANSFER_DST",), f"clearing `{aspect}`", "aspectMask")

    depth_range_rule.add(
        rule_id,
        check,
        f"Clearing {aspect.lower()} needs `TRANSFER_DST` in `{member}`, "
        "where that is the member that governs it.\n\n"
        f"image: {{format: D24_UNORM_S8_UINT, {member}: <TRANSFER_DST / SAMPLED>}}\n"
        f"clearDepthStencil: {{aspectMask: {aspect}}}",
    )


_add_aspect_usage("VUID-vkCmdClearDepthStencilImage-pRanges-02658", "STENCIL", "stencilUsage")
_add_aspect_usage("VUID-vkCmdClearDepthStencilImage-pRanges-02659", "STENCIL", "usage")
_add_aspect_usage("VUID-vkCmdClearDepthStencilImage-pRanges-02660", "DEPTH", "usage")


def _current_layout_rule(rule_id: str, key: str, of_format: str) -> RuleSet[Attempt]:
    return layout_rule(
        rule_id,
        "`imageLayout` is the layout that the cleared subresources are in.\n\n"
        f"image: {{format: {of_format}, currentLayout: <GENERAL / TRANSFER_DST_OPTIMAL>}}\n"
        f"{key}: {{imageLayout: GENERAL}}",
    )


color_layout_rule = _current_layout_rule(
    "VUID-vkCmdClearColorImage-imageLayout-00004", "clearColor", "R8_UNORM"
)
depth_layout_rule = _current_layout_rule(
    "VUID-vkCmdClearDepthStencilImage-imageLayout-00011", "clearDepthStencil", "D16_UNORM"
)
