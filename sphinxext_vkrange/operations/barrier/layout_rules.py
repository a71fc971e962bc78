"""Barriers: the old and new layout against the image's usage, the aspects and the device."""

from ...engine.current_layout import layout_rule
from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome
from ...vulkan.registry import FEATURES, LAYOUTS, USAGES
from ...words.wording import either, mask
from .. import shared
from .structure import Barrier
from .versions import BarrierRules

rule = BarrierRules()

_DEPTH_ATTACHMENT = "DEPTH_STENCIL_ATTACHMENT"
_RENDERED = ("COLOR_ATTACHMENT", _DEPTH_ATTACHMENT)
_READ = ("SAMPLED", "INPUT_ATTACHMENT")


def _layout(barrier: Barrier, member: str) -> str:
    return barrier.old_layout if member == "oldLayout" else barrier.new_layout


def _member_in(barrier: Barrier, layout: str) -> str | None:
    """Which member has this layout, unless the barrier's layouts are ignored."""
    if barrier.new_layout == layout:
        return None if barrier.ignores_layouts else "newLayout"
    return "oldLayout" if barrier.old_layout == layout else None


def _usage(barrier: Barrier) -> frozenset[str]:
    return barrier.image.usage_of(barrier.range.aspects)


@rule("newLayout-01198")
def new_layout_is_reachable(barrier: Barrier) -> Outcome:
    """An image can leave the layouts that it starts in, but not return to them.

    image: {}
    barrier: {oldLayout: GENERAL, newLayout: <TRANSFER_DST_OPTIMAL / UNDEFINED>}
    """
    if barrier.new_layout not in ("UNDEFINED", "PREINITIALIZED", "ZERO_INITIALIZED"):
        return HOLDS
    if barrier.ignores_layouts:
        return NOT_APPLICABLE
    problem = f"`newLayout` is `{barrier.new_layout}`, which an image can only start in."
    return Broken(problem, "Name the layout that the next use needs.", "newLayout")


def _format_for(layout: str) -> str:
    """A format for the example of a rule about this layout."""
    if "DEPTH" in layout:
        return "D24_UNORM_S8_UINT" if "STENCIL" in layout else "D16_UNORM"
    return "S8_UINT" if "STENCIL" in layout else "R8_UINT"


def _add_usage(suffix: str, layout: str, *usages: str) -> None:
    def check(barrier: Barrier) -> Outcome:
        if not (member := _member_in(barrier, layout)):
            return NOT_APPLICABLE
        return shared.has_usage(_usage(barrier), usages, f"the layout `{layout}`", member)

    of_format = _format_for(layout)
    rule.add(
        suffix,
        check,
        f"The layout `{layout}` is for images with the usage {either(usages)}.\n\n"
        + shared.device_with(
            shared.extension_for(LAYOUTS.providers(layout)),
            shared.extension_for(USAGES.providers(usages[0])),
        )
        + f"image: {{format: {of_format}, usage: <{usages[0]} / STORAGE>}}\n"
        f"barrier: {{oldLayout: UNDEFINED, newLayout: {layout}}}",
    )


_add_usage("oldLayout-01208", "COLOR_ATTACHMENT_OPTIMAL", "COLOR_ATTACHMENT")
_add_usage("oldLayout-01209", "DEPTH_STENCIL_ATTACHMENT_OPTIMAL", _DEPTH_ATTACHMENT)
_add_usage("oldLayout-01210", "DEPTH_STENCIL_READ_ONLY_OPTIMAL", _DEPTH_ATTACHMENT)
_add_usage("oldLayout-01211", "SHADER_READ_ONLY_OPTIMAL", *_READ)
_add_usage("oldLayout-01212", "TRANSFER_SRC_OPTIMAL", "TRANSFER_SRC")
_add_usage("oldLayout-01213", "TRANSFER_DST_OPTIMAL", "TRANSFER_DST")
_add_usage("oldLayout-01658", "DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL", _DEPTH_ATTACHMENT)
_add_usage("oldLayout-01659", "DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL", _DEPTH_ATTACHMENT)
_add_usage("srcQueueFamilyIndex-04065", "DEPTH_READ_ONLY_OPTIMAL", _DEPTH_ATTACHMENT, *_READ)
_add_usage("srcQueueFamilyIndex-04066", "DEPTH_ATTACHMENT_OPTIMAL", _DEPTH_ATTACHMENT)
_add_usage("srcQueueFamilyIndex-04067", "STENCIL_READ_ONLY_OPTIMAL", _DEPTH_ATTACHMENT, *_READ)
_add_usage("srcQueueFamilyIndex-04068", "STENCIL_ATTACHMENT_OPTIMAL", _DEPTH_ATTACHMENT)
_add_usage("srcQueueFamilyIndex-03938", "ATTACHMENT_OPTIMAL", *_RENDERED)
_add_usage("srcQueueFamilyIndex-03939", "READ_ONLY_OPTIMAL", *_READ, _DEPTH_ATTACHMENT)
_add_usage(
    "oldLayout-02088",
    "FRAGMENT_SHADING_RATE_ATTACHMENT_OPTIMAL",
    "FRAGMENT_SHADING_RATE_ATTACHMENT",
)
_add_usage("srcQueueFamilyIndex-07120", "VIDEO_DECODE_SRC", "VIDEO_DECODE_SRC")
_add_usage("srcQueueFamilyIndex-07121", "VIDEO_DECODE_DST", "VIDEO_DECODE_DST")
_add_usage("srcQueueFamilyIndex-07122", "VIDEO_DECODE_DPB", "VIDEO_DECODE_DPB")
_add_usage("srcQueueFamilyIndex-07123", "VIDEO_ENCODE_SRC", "VIDEO_ENCODE_SRC")
_add_usage("srcQueueFamilyIndex-07124", "VIDEO_ENCODE_DST", "VIDEO_ENCODE_DST")
_add_usage("srcQueueFamilyIndex-07125", "VIDEO_ENCODE_DPB", "VIDEO_ENCODE_DPB")
_add_usage(
    "srcQueueFamilyIndex-10287",
    "VIDEO_ENCODE_QUANTIZATION_MAP",
    "VIDEO_ENCODE_QUANTIZATION_DELTA_MAP",
    "VIDEO_ENCODE_EMPHASIS_MAP",
)


@rule("srcQueueFamilyIndex-07006")
def feedback_loop_has_its_usages(barrier: Barrier) -> Outcome:
    """The feedback loop layout is for an image that is rendered to, is read by shaders, and has
    the usage `ATTACHMENT_FEEDBACK_LOOP`.

    device: {extensions: [VK_EXT_attachment_feedback_loop_layout]}
    image: {usage: [COLOR_ATTACHMENT, <SAMPLED / STORAGE>, ATTACHMENT_FEEDBACK_LOOP]}
    barrier: {oldLayout: UNDEFINED, newLayout: ATTACHMENT_FEEDBACK_LOOP_OPTIMAL}
    """
    if not (member := _member_in(barrier, "ATTACHMENT_FEEDBACK_LOOP_OPTIMAL")):
        return NOT_APPLICABLE
    for wanted in (_RENDERED, _READ, ("ATTACHMENT_FEEDBACK_LOOP",)):
        outcome = shared.has_usage(_usage(barrier), wanted, "the feedback loop layout", member)
        if isinstance(outcome, Broken):
            break
    return outcome


@rule("srcQueueFamilyIndex-09550")
def local_read_has_its_usages(barrier: Barrier) -> Outcome:
    """The local read layout is for a storage image, or an input attachment that is rendered to.

    image: {usage: [COLOR_ATTACHMENT, <INPUT_ATTACHMENT / SAMPLED>]}
    barrier: {oldLayout: UNDEFINED, newLayout: RENDERING_LOCAL_READ}
    """
    if not (member := _member_in(barrier, "RENDERING_LOCAL_READ")):
        return NOT_APPLICABLE
    usage = _usage(barrier)
    if "STORAGE" in usage or ("INPUT_ATTACHMENT" in usage and not usage.isdisjoint(_RENDERED)):
        return Holds("The usage allows the layout `RENDERING_LOCAL_READ`.")
    problem = f"The usage {mask(usage)} does not allow the layout `RENDERING_LOCAL_READ`."
    return Broken(
        problem, f"Add `STORAGE`, or `INPUT_ATTACHMENT` with {either(_RENDERED)}.", member
    )


def _add_aspect_layouts(suffix: str, aspect: str, other: str) -> None:
    foreign = (f"{other}_ATTACHMENT_OPTIMAL", f"{other}_READ_ONLY_OPTIMAL")

    def check(barrier: Barrier) -> Outcome:
        if aspect not in barrier.range.aspects:
            return NOT_APPLICABLE
        for member in ("oldLayout", "newLayout"):
            if (layout := _layout(barrier, member)) in foreign:
                return Broken(
                    f"The barrier takes `{aspect}`, but `{layout}` is for {other.lower()} alone.",
                    f"Take only `{other}`, or use a `DEPTH_STENCIL_` layout.",
                    member,
                )
        return HOLDS

    rule.add(
        suffix,
        check,
        f"A barrier that takes {aspect.lower()} uses no layout meant for {other.lower()} alone.\n\n"
        "image: {format: D24_UNORM_S8_UINT}\n"
        f"barrier:\n  aspectMask: {aspect}\n  oldLayout: UNDEFINED\n"
        f"  newLayout: <{aspect} / {other}>_ATTACHMENT_OPTIMAL",
    )


_add_aspect_layouts("aspectMask-08702", "DEPTH", "STENCIL")
_add_aspect_layouts("aspectMask-08703", "STENCIL", "DEPTH")


def _add_feature(suffix: str, member: str, feature: str, *layouts: str) -> None:
    def check(barrier: Barrier) -> Outcome:
        if (layout := _layout(barrier, member)) not in layouts:
            return NOT_APPLICABLE
        return shared.needs_feature(barrier.image.device, feature, f"`{layout}`", member)

    rule.add(
        suffix,
        check,
        f"{either(layouts)} as `{member}` needs `{feature}`.\n\n"
        + shared.device_with(shared.extension_for(FEATURES[feature]), feature=feature)
        + f"image: {{}}\nbarrier: {{{member}: {layouts[0]}}}",
    )


_GENERIC = ("synchronization2", "ATTACHMENT_OPTIMAL", "READ_ONLY_OPTIMAL")
_LOCAL_READ = ("dynamicRenderingLocalRead", "RENDERING_LOCAL_READ")
_add_feature("synchronization2-07793", "oldLayout", *_GENERIC)
_add_feature("synchronization2-07794", "newLayout", *_GENERIC)
_add_feature("dynamicRenderingLocalRead-09551", "oldLayout", *_LOCAL_READ)
_add_feature("dynamicRenderingLocalRead-09552", "newLayout", *_LOCAL_READ)
_add_feature("oldLayout-10767", "oldLayout", "zeroInitializeDeviceMemory", "ZERO_INITIALIZED")
_add_feature(
    "attachmentFeedbackLoopLayout-07313",
    "newLayout",
    "attachmentFeedbackLoopLayout",
    "ATTACHMENT_FEEDBACK_LOOP_OPTIMAL",
)


@rule("oldLayout-10768")
def zeroed_image_moves_whole(barrier: Barrier) -> Outcome:
    """A barrier out of `ZERO_INITIALIZED` takes the whole image.

    device: {extensions: [VK_EXT_zero_initialize_device_memory]}
    image: {arrayLayers: 4}
    barrier: {oldLayout: ZERO_INITIALIZED, newLayout: GENERAL, layerCount: <4 / 3>}
    """
    if barrier.old_layout != "ZERO_INITIALIZED":
        return NOT_APPLICABLE
    levels, layers = barrier.image.mip_levels, barrier.layers_available
    if barrier.level_count == levels and barrier.layer_count == layers:
        return HOLDS
    return Broken(
        f"The barrier leaves `ZERO_INITIALIZED` with {barrier.level_count} of {levels} levels "
        f"and {barrier.layer_count} of {layers} layers.",
        "Start both at 0 and take `REMAINING`.",
        "oldLayout",
    )


def _add_availability(member: str) -> None:
    rule.add(
        f"{member}-parameter",
        lambda barrier: shared.available(
            barrier.image.device, LAYOUTS, (_layout(barrier, member),), member
        ),
        f"The device's version or extensions have the layout in `{member}`.\n\n"
        "device: {extensions: [<VK_KHR_swapchain / >]}\n"
        f"image: {{}}\nbarrier: {{{member}: PRESENT_SRC}}",
    )


_add_availability("oldLayout")
_add_availability("newLayout")


#: By the operation's key.
CURRENT_LAYOUT = {
    key: layout_rule(
        f"VUID-{rules.page}-oldLayout-01197",
        "`oldLayout` is the layout that the subresources are in, or `UNDEFINED`.\n\n"
        "image: {currentLayout: <GENERAL / TRANSFER_SRC_OPTIMAL>}\n"
        f"{key}: {{oldLayout: GENERAL, newLayout: TRANSFER_DST_OPTIMAL}}",
    )
    for key, rules in rule.by_key.items()
}
