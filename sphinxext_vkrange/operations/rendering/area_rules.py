"""Where a rendering draws: its render area, and its layers or views."""

from typing import Any

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome, RuleSet, Word, explained
from ...vulkan.device import FRAMEBUFFER_LIMITS
from ...vulkan.formats import SIDES
from ...vulkan.unknown import is_known, known
from ...words.translation import translatable
from ...words.wording import count
from .. import shared
from .rule_sets import one_attachment
from .structure import COLOR, DEPTH, STENCIL, Rendering, Role

rule = RuleSet[Rendering]()


def _along(row: Any, own: str, other: str) -> str:
    return f"[{own}, {other}]" if row.axis == 0 else f"[{other}, {own}]"


def _area(length: str, members: str = "", image: str = "") -> Word:
    return lambda row: one_attachment(members, image, f"renderArea: {_along(row, length, '8')}")(
        row
    )


def _side(row: Any) -> str:
    return SIDES[int(row.axis)]


def _reach(it: Rendering, axis: int) -> str:
    return shared.reach_of_area(it.offset[axis], it.extent[axis], axis)


@explained(side=_side, example=_area("<8 / 0>"))
def is_not_empty(it: Rendering, axis: int) -> Outcome:
    """The render area's $side is not 0."""
    return shared.positive(it.extent[axis], f"renderArea.extent.{SIDES[axis]}")


@explained(coordinate=lambda row: "xy"[row.axis], offset=lambda row: _along(row, "<0 / -1>", "0"))
def is_not_negative(it: Rendering, axis: int) -> Outcome:
    """The render area does not start at a negative $coordinate.

    image: {format: R8_UNORM}
    rendering:
      renderArea: {offset: $offset, extent: 8x8}
      colorAttachments: [{}]
    """
    return shared.area_is_not_negative(it.offset[axis], axis)


@explained(limit=lambda row: FRAMEBUFFER_LIMITS[row.axis], area=_area("<4096 / 4097>"))
def is_in_limit(it: Rendering, axis: int) -> Outcome:
    """The render area ends within the device's `$limit`.

    device: {properties: {$limit: 4096}}
    $area
    """
    limit = FRAMEBUFFER_LIMITS[axis]
    most = it.device.limit(limit, it.offset[axis] + it.extent[axis])
    if it.offset[axis] + it.extent[axis] <= most:
        return HOLDS
    return Broken(f"{_reach(it, axis)}, but `{limit}` is {most}.", "Render in parts.", "renderArea")


@explained(side=_side, example=_area("<32 / 64>", "baseMipLevel: 1", "extent: 64x64, mipLevels: 2"))
def fits_attachments(it: Rendering, axis: int) -> Outcome:
    """The render area ends within the $side of each attachment, at the level of its view."""
    side = SIDES[axis]
    end = it.offset[axis] + it.extent[axis]
    for attachment in it.attachments:
        if end > (room := attachment.size[axis]):
            level, (width, height) = attachment.view.range.base_level, attachment.size
            fix = f"Keep the area within {width}×{height}"
            is_smaller_level = is_known(level) and level > 0
            return Broken(
                f"{_reach(it, axis)}, but the {side} of `{attachment.name}` is {room}"
                + (f" at level {level}." if is_smaller_level else "."),
                fix + (": each level halves the one before." if is_smaller_level else "."),
                "renderArea",
            )
    if not it.attachments:
        return NOT_APPLICABLE
    return Holds(
        translatable(
            "The render area is within the {side} of each attachment.", side=translatable(side)
        )
    )


# The rows stand apart from their bodies so that the findings on one axis stay together.
rule("VUID-VkRenderingInfo-None-08994", 0)(is_not_empty)
rule("VUID-VkRenderingInfo-pNext-06077", 0)(is_not_negative)
rule("VUID-VkRenderingInfo-pNext-07815", 0)(is_in_limit)
rule("VUID-VkRenderingInfo-pNext-06079", 0)(fits_attachments)
rule("VUID-VkRenderingInfo-None-08995", 1)(is_not_empty)
rule("VUID-VkRenderingInfo-pNext-06078", 1)(is_not_negative)
rule("VUID-VkRenderingInfo-pNext-07816", 1)(is_in_limit)
rule("VUID-VkRenderingInfo-pNext-06080", 1)(fits_attachments)


@rule("VUID-VkRenderingInfo-viewMask-06069")
def renders_some_layer(it: Rendering) -> Outcome:
    """Without a `viewMask`, `layerCount` is not 0.

    image: {}
    rendering: {layerCount: <1 / 0>}
    """
    return shared.positive(it.layer_count, "layerCount") if it.view_mask == 0 else NOT_APPLICABLE


@rule("VUID-VkRenderingInfo-layerCount-07817")
def layers_are_in_limit(it: Rendering) -> Outcome:
    """`layerCount` is at most the device's `maxFramebufferLayers`.

    device: {properties: {maxFramebufferLayers: 256}}
    image: {}
    rendering: {layerCount: <256 / 257>}
    """
    layers = it.layer_count
    if layers <= 1 or layers <= (most := it.device.limit("maxFramebufferLayers", layers)):
        return HOLDS
    problem = f"`layerCount` is {it.layer_count}, but `maxFramebufferLayers` is {most}."
    return Broken(problem, "Render the layers in several passes.", "layerCount")


@rule("VUID-VkRenderingInfo-multiview-06127")
def view_mask_needs_multiview(it: Rendering) -> Outcome:
    """A `viewMask` other than 0 needs the `multiview` feature.

    device: {features: {multiview: <true / false>}}
    image: {}
    rendering: {viewMask: 3}
    """
    if it.view_mask == 0:
        return NOT_APPLICABLE
    return shared.needs_feature(it.device, "multiview", "A `viewMask`", "viewMask")


@rule("VUID-VkRenderingInfo-viewMask-06128")
def views_are_in_limit(it: Rendering) -> Outcome:
    """`viewMask` has no bit past the device's `maxMultiviewViewCount` views.

    device: {properties: {maxMultiviewViewCount: 6}}
    image: {}
    rendering: {viewMask: <0x3F / 0x40>}
    """
    return shared.views_are_in_limit(it.device, it.view_mask)


def _enough_layers(it: Rendering, role: Role, needed: int, demand: str, member: str) -> Outcome:
    outcome: Outcome = NOT_APPLICABLE
    for attachment in it.with_resolves:
        if attachment.role is not role:
            continue
        # A view that could be created has a layer, whatever else is unknown.
        if needed > 1 and (layers := attachment.view.layer_count) < needed:
            return Broken(
                f"{demand}, but the view of `{attachment.name}` has {count(layers, 'layer')}.",
                "Render fewer layers, or attach a view that has more.",
                member,
            )
        outcome = Holds(
            translatable(
                "Each {noun} view has the layers that are rendered.", noun=translatable(role.noun)
            )
        )
    return outcome


@explained(
    noun=lambda row: row.role.noun,
    example=one_attachment("", "arrayLayers: 2", "layerCount: <2 / 3>"),
)
def has_layers(it: Rendering, role: Role) -> Outcome:
    """Without a `viewMask`, a $noun attachment and the view that it is resolved into each have at
    least `layerCount` layers."""
    if it.view_mask != 0:
        return NOT_APPLICABLE
    demand = f"`layerCount` is {it.layer_count}"
    return _enough_layers(it, role, it.layer_count, demand, "layerCount")


@explained(
    noun=lambda row: row.role.noun,
    example=one_attachment("", "arrayLayers: 2", "viewMask: <3 / 4>"),
)
def has_views(it: Rendering, role: Role) -> Outcome:
    """With a `viewMask`, a $noun attachment and the view that it is resolved into each have a layer
    for its highest bit."""
    if it.view_mask == 0:
        return NOT_APPLICABLE
    needed = known(it.view_mask).bit_length()
    demand = f"`viewMask` has bit {needed - 1}, which needs {count(needed, 'layer')}"
    return _enough_layers(it, role, needed, demand, "viewMask")


rule("VUID-VkRenderingInfo-viewMask-10859", COLOR)(has_layers)
rule("VUID-VkRenderingInfo-viewMask-12403", COLOR)(has_views)
rule("VUID-VkRenderingInfo-viewMask-10860", DEPTH)(has_layers)
rule("VUID-VkRenderingInfo-viewMask-12404", DEPTH)(has_views)
rule("VUID-VkRenderingInfo-viewMask-10861", STENCIL)(has_layers)
rule("VUID-VkRenderingInfo-viewMask-12405", STENCIL)(has_views)
