"""Barriers: the old and new layout against the image's usage, the aspects and the device."""

from ...engine.current_layout import Attempt, is_in_layout
from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Outcome, RuleSet, explained
from ...vulkan.registry import FEATURES, LAYOUTS, USAGES
from ...words.translation import translatable
from ...words.wording import either
from .. import shared
from .structure import SECOND_FORM, Barrier

rule = RuleSet[Barrier]("VkImageMemoryBarrier")
rule_2 = rule.second_form(SECOND_FORM)
current_layout_rule = RuleSet[Attempt]("VkImageMemoryBarrier")
current_layout_rule_2 = current_layout_rule.second_form(SECOND_FORM)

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


@rule("VUID-VkImageMemoryBarrier-newLayout-01198")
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


def _usage_example(layout: str, usage: str) -> str:
    extensions = map(shared.extension_for, (LAYOUTS.providers(layout), USAGES.providers(usage)))
    return (
        shared.device_with(*extensions)
        + f"image: {{format: {_format_for(layout)}, usage: <{usage} / STORAGE>}}\n"
        f"barrier: {{oldLayout: UNDEFINED, newLayout: {layout}}}"
    )


@rule("oldLayout-01208", "COLOR_ATTACHMENT_OPTIMAL", "COLOR_ATTACHMENT")
@rule("oldLayout-01209", "DEPTH_STENCIL_ATTACHMENT_OPTIMAL", _DEPTH_ATTACHMENT)
@rule("oldLayout-01210", "DEPTH_STENCIL_READ_ONLY_OPTIMAL", _DEPTH_ATTACHMENT)
@rule("oldLayout-01211", "SHADER_READ_ONLY_OPTIMAL", *_READ)
@rule("oldLayout-01212", "TRANSFER_SRC_OPTIMAL", "TRANSFER_SRC")
@rule("oldLayout-01213", "TRANSFER_DST_OPTIMAL", "TRANSFER_DST")
@rule("oldLayout-01658", "DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL", _DEPTH_ATTACHMENT)
@rule("oldLayout-01659", "DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL", _DEPTH_ATTACHMENT)
@rule("srcQueueFamilyIndex-04065", "DEPTH_READ_ONLY_OPTIMAL", _DEPTH_ATTACHMENT, *_READ)
@rule("srcQueueFamilyIndex-04066", "DEPTH_ATTACHMENT_OPTIMAL", _DEPTH_ATTACHMENT)
@rule("srcQueueFamilyIndex-04067", "STENCIL_READ_ONLY_OPTIMAL", _DEPTH_ATTACHMENT, *_READ)
@rule("srcQueueFamilyIndex-04068", "STENCIL_ATTACHMENT_OPTIMAL", _DEPTH_ATTACHMENT)
@rule("srcQueueFamilyIndex-03938", "ATTACHMENT_OPTIMAL", *_RENDERED)
@rule("srcQueueFamilyIndex-03939", "READ_ONLY_OPTIMAL", *_READ, _DEPTH_ATTACHMENT)
@rule(
    "oldLayout-02088",
    "FRAGMENT_SHADING_RATE_ATTACHMENT_OPTIMAL",
    "FRAGMENT_SHADING_RATE_ATTACHMENT",
)
@rule("srcQueueFamilyIndex-07120", "VIDEO_DECODE_SRC", "VIDEO_DECODE_SRC")
@rule("srcQueueFamilyIndex-07121", "VIDEO_DECODE_DST", "VIDEO_DECODE_DST")
@rule("srcQueueFamilyIndex-07122", "VIDEO_DECODE_DPB", "VIDEO_DECODE_DPB")
@rule("srcQueueFamilyIndex-07123", "VIDEO_ENCODE_SRC", "VIDEO_ENCODE_SRC")
@rule("srcQueueFamilyIndex-07124", "VIDEO_ENCODE_DST", "VIDEO_ENCODE_DST")
@rule("srcQueueFamilyIndex-07125", "VIDEO_ENCODE_DPB", "VIDEO_ENCODE_DPB")
@rule(
    "srcQueueFamilyIndex-10287",
    "VIDEO_ENCODE_QUANTIZATION_MAP",
    "VIDEO_ENCODE_QUANTIZATION_DELTA_MAP",
    "VIDEO_ENCODE_EMPHASIS_MAP",
)
@explained(
    usages=lambda row: either(row.usages),
    example=lambda row: _usage_example(row.layout, row.usages[0]),
)
def layout_suits_usage(barrier: Barrier, layout: str, *usages: str) -> Outcome:
    """The layout `$layout` is for images with the usage $usages."""
    if not (member := _member_in(barrier, layout)):
        return NOT_APPLICABLE
    return shared.has_usage(
        _usage(barrier), usages, translatable("the layout `{layout}`", layout=layout), member
    )


@rule("VUID-VkImageMemoryBarrier-srcQueueFamilyIndex-07006")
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
        outcome = shared.has_usage(
            _usage(barrier), wanted, translatable("the feedback loop layout"), member
        )
        if isinstance(outcome, Broken):
            break
    return outcome


@rule("VUID-VkImageMemoryBarrier-srcQueueFamilyIndex-09550")
def local_read_has_its_usages(barrier: Barrier) -> Outcome:
    """The local read layout is for a storage image, or an input attachment that is rendered to.

    image: {usage: [COLOR_ATTACHMENT, <INPUT_ATTACHMENT / SAMPLED>]}
    barrier: {oldLayout: UNDEFINED, newLayout: RENDERING_LOCAL_READ}
    """
    if not (member := _member_in(barrier, "RENDERING_LOCAL_READ")):
        return NOT_APPLICABLE
    return shared.allows_local_read(_usage(barrier), member)


@rule("VUID-VkImageMemoryBarrier-aspectMask-08702", "DEPTH", "STENCIL")
@rule("VUID-VkImageMemoryBarrier-aspectMask-08703", "STENCIL", "DEPTH")
@explained(own=lambda row: row.aspect.lower(), others=lambda row: row.other.lower())
def layout_suits_aspect(barrier: Barrier, aspect: str, other: str) -> Outcome:
    """A barrier that takes $own uses no layout meant for $others alone.

    image: {format: D24_UNORM_S8_UINT}
    barrier:
      aspectMask: $aspect
      oldLayout: UNDEFINED
      newLayout: <$aspect / $other>_ATTACHMENT_OPTIMAL
    """
    if aspect not in barrier.range.aspects:
        return NOT_APPLICABLE
    of_other_aspect = (f"{other}_ATTACHMENT_OPTIMAL", f"{other}_READ_ONLY_OPTIMAL")
    for member in ("oldLayout", "newLayout"):
        if (layout := _layout(barrier, member)) in of_other_aspect:
            return Broken(
                f"The barrier takes `{aspect}`, but `{layout}` is for {other.lower()} alone.",
                f"Take only `{other}`, or use a `DEPTH_STENCIL_` layout.",
                member,
            )
    return HOLDS


_GENERIC = ("synchronization2", "ATTACHMENT_OPTIMAL", "READ_ONLY_OPTIMAL")
_LOCAL_READ = ("dynamicRenderingLocalRead", "RENDERING_LOCAL_READ")


@rule("synchronization2-07793", "oldLayout", *_GENERIC)
@rule("synchronization2-07794", "newLayout", *_GENERIC)
@rule("dynamicRenderingLocalRead-09551", "oldLayout", *_LOCAL_READ)
@rule("dynamicRenderingLocalRead-09552", "newLayout", *_LOCAL_READ)
@rule("oldLayout-10767", "oldLayout", "zeroInitializeDeviceMemory", "ZERO_INITIALIZED")
@rule(
    "attachmentFeedbackLoopLayout-07313",
    "newLayout",
    "attachmentFeedbackLoopLayout",
    "ATTACHMENT_FEEDBACK_LOOP_OPTIMAL",
)
@explained(
    layouts=lambda row: either(row.layouts),
    first=lambda row: row.layouts[0],
    device=lambda row: shared.device_with(
        shared.extension_for(FEATURES[row.feature]), feature=row.feature
    ),
)
def layout_has_its_feature(barrier: Barrier, member: str, feature: str, *layouts: str) -> Outcome:
    """$layouts as `$member` needs `$feature`.

    ${device}image: {}
    barrier: {$member: $first}
    """
    if (layout := _layout(barrier, member)) not in layouts:
        return NOT_APPLICABLE
    return shared.needs_feature(barrier.image.device, feature, f"`{layout}`", member)


@rule("VUID-VkImageMemoryBarrier-oldLayout-10768")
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


@rule("VUID-VkImageMemoryBarrier-oldLayout-parameter", "oldLayout")
@rule("VUID-VkImageMemoryBarrier-newLayout-parameter", "newLayout")
def layout_exists(barrier: Barrier, member: str) -> Outcome:
    """The device's version or extensions have the layout in `$member`.

    device: {extensions: [<VK_KHR_swapchain / >]}
    image: {}
    barrier: {$member: PRESENT_SRC}
    """
    return shared.available(barrier.image.device, LAYOUTS, (_layout(barrier, member),), member)


@current_layout_rule("VUID-VkImageMemoryBarrier-oldLayout-01197")
def old_layout_is_current(attempt: Attempt) -> Outcome:
    """`oldLayout` is the layout that the subresources are in, or `UNDEFINED`.

    image: {currentLayout: <GENERAL / TRANSFER_SRC_OPTIMAL>}
    barrier: {oldLayout: GENERAL, newLayout: TRANSFER_DST_OPTIMAL}
    """
    return is_in_layout(attempt)
