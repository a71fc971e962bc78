"""Where a rendering draws: its render area, and its layers or views."""

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome, RuleSet
from ...vulkan.formats import SIDES
from ...vulkan.unknown import is_known, known
from ...words.wording import count
from .. import shared
from .attachment_rules import INFO
from .rule_examples import example
from .structure import COLOR, DEPTH, STENCIL, Rendering, Role

rule = RuleSet[Rendering]()


def _add_axis(axis: int, not_empty: str, not_negative: str, in_limit: str, fits: str) -> None:
    coordinate, side = "xy"[axis], SIDES[axis]
    limit = f"maxFramebuffer{side.title()}"

    def area(length: str) -> str:
        return f"renderArea: [{length}, 8]" if axis == 0 else f"renderArea: [8, {length}]"

    def reach(it: Rendering) -> str:
        start, length = it.offset[axis], it.extent[axis]
        if is_known(start) and start == 0:
            return f"The render area's {side} is {length}"
        return f"The render area's {coordinate} {start} + {side} {length} = {start + length}"

    def is_not_empty(it: Rendering) -> Outcome:
        return shared.positive(it.extent[axis], f"renderArea.extent.{side}")

    def is_not_negative(it: Rendering) -> Outcome:
        if it.offset[axis] >= 0:
            return HOLDS
        problem = f"The render area starts at {coordinate} {it.offset[axis]}."
        return Broken(problem, "Start at 0 or more.", f"renderArea.offset.{coordinate}")

    def is_in_limit(it: Rendering) -> Outcome:
        most = it.device.limit(limit, it.offset[axis] + it.extent[axis])
        if it.offset[axis] + it.extent[axis] <= most:
            return HOLDS
        return Broken(f"{reach(it)}, but `{limit}` is {most}.", "Render in parts.", "renderArea")

    def fits_attachments(it: Rendering) -> Outcome:
        end = it.offset[axis] + it.extent[axis]
        for attachment in it.attachments:
            if end > (room := attachment.size[axis]):
                level, (width, height) = attachment.view.range.base_level, attachment.size
                fix = f"Keep the area within {width}×{height}"
                is_smaller_level = is_known(level) and level > 0
                return Broken(
                    f"{reach(it)}, but the {side} of `{attachment.name}` is {room}"
                    + (f" at level {level}." if is_smaller_level else "."),
                    fix + (": each level halves the one before." if is_smaller_level else "."),
                    "renderArea",
                )
        if not it.attachments:
            return NOT_APPLICABLE
        return Holds(f"The render area is within the {side} of each attachment.")

    offset = "[<0 / -1>, 0]" if axis == 0 else "[0, <0 / -1>]"
    rule.add(
        INFO + not_empty,
        is_not_empty,
        f"The render area's {side} is not 0.\n\n" + example(COLOR, more=area("<8 / 0>")),
    )
    rule.add(
        INFO + not_negative,
        is_not_negative,
        f"The render area does not start at a negative {coordinate}.\n\n"
        + example(COLOR, more=f"renderArea: {{offset: {offset}, extent: 8x8}}"),
    )
    rule.add(
        INFO + in_limit,
        is_in_limit,
        f"The render area ends within the device's `{limit}`.\n\n"
        f"device: {{properties: {{{limit}: 4096}}}}\n" + example(COLOR, more=area("<4096 / 4097>")),
    )
    rule.add(
        INFO + fits,
        fits_attachments,
        f"The render area ends within the {side} of each attachment, at the level of its view.\n\n"
        + example(COLOR, "baseMipLevel: 1", "extent: 64x64, mipLevels: 2", more=area("<32 / 64>")),
    )


_add_axis(0, "None-08994", "pNext-06077", "pNext-07815", "pNext-06079")
_add_axis(1, "None-08995", "pNext-06078", "pNext-07816", "pNext-06080")


@rule(INFO + "viewMask-06069")
def renders_some_layer(it: Rendering) -> Outcome:
    """Without a `viewMask`, `layerCount` is not 0.

    image: {}
    rendering: {layerCount: <1 / 0>}
    """
    return shared.positive(it.layer_count, "layerCount") if it.view_mask == 0 else NOT_APPLICABLE


@rule(INFO + "layerCount-07817")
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


@rule(INFO + "multiview-06127")
def view_mask_needs_multiview(it: Rendering) -> Outcome:
    """A `viewMask` other than 0 needs the `multiview` feature.

    device: {features: {multiview: <true / false>}}
    image: {}
    rendering: {viewMask: 3}
    """
    if it.view_mask == 0:
        return NOT_APPLICABLE
    return shared.needs_feature(it.device, "multiview", "A `viewMask`", "viewMask")


@rule(INFO + "viewMask-06128")
def views_are_in_limit(it: Rendering) -> Outcome:
    """`viewMask` has no bit past the device's `maxMultiviewViewCount` views.

    device: {properties: {maxMultiviewViewCount: 6}}
    image: {}
    rendering: {viewMask: <0x3F / 0x40>}
    """
    if it.view_mask == 0:
        return NOT_APPLICABLE
    views = known(it.view_mask).bit_length()
    most = it.device.limit("maxMultiviewViewCount", views)
    if views <= most:
        return HOLDS
    problem = f"`viewMask` has bit {views - 1}, but `maxMultiviewViewCount` is {most}."
    return Broken(problem, f"Use bits below {most}.", "viewMask")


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
        outcome = Holds(f"Each {role.noun} view has the layers that are rendered.")
    return outcome


def _add_layers(role: Role, without_mask: str, with_mask: str) -> None:
    def has_layers(it: Rendering) -> Outcome:
        if it.view_mask != 0:
            return NOT_APPLICABLE
        demand = f"`layerCount` is {it.layer_count}"
        return _enough_layers(it, role, it.layer_count, demand, "layerCount")

    def has_views(it: Rendering) -> Outcome:
        if it.view_mask == 0:
            return NOT_APPLICABLE
        needed = known(it.view_mask).bit_length()
        demand = f"`viewMask` has bit {needed - 1}, which needs {count(needed, 'layer')}"
        return _enough_layers(it, role, needed, demand, "viewMask")

    views = f"a {role.noun} attachment and the view that it is resolved into each have"
    rule.add(
        f"{INFO}viewMask-{without_mask}",
        has_layers,
        f"Without a `viewMask`, {views} at least `layerCount` layers.\n\n"
        + example(role, image="arrayLayers: 2", more="layerCount: <2 / 3>"),
    )
    rule.add(
        f"{INFO}viewMask-{with_mask}",
        has_views,
        f"With a `viewMask`, {views} a layer for its highest bit.\n\n"
        + example(role, image="arrayLayers: 2", more="viewMask: <3 / 4>"),
    )


_add_layers(COLOR, "10859", "12403")
_add_layers(DEPTH, "10860", "12404")
_add_layers(STENCIL, "10861", "12405")
