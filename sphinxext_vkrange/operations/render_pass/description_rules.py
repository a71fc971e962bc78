"""An attachment as a render pass describes it: its format, its loads and its two layouts."""

from typing import Any

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Outcome, RuleSet, explained
from ...vulkan.formats import COLOR, DEPTH, DEPTH_STENCIL, STENCIL, UNDEFINED
from ...vulkan.registry import FEATURES, LAYOUTS
from ...vulkan.unknown import known
from ...words.wording import code, either
from .. import shared
from .rule_sets import (
    DEPTH_ALONE,
    FEEDBACK_LOOP,
    ONE_ALONE,
    READS_BOTH,
    SHADER_READS,
    STENCIL_ALONE,
    WRITES_BOTH,
    WRITES_COLOR,
    WRITES_DEPTH,
    WRITES_STENCIL,
    InPass,
    a_pass,
    used_for,
    with_second_form,
)
from .structure import Description, Purpose, Reference

rule, rule_2 = with_second_form(RuleSet[InPass[Description]]("VkAttachmentDescription"))

_INITIAL, _FINAL = "initialLayout", "finalLayout"
#: Each kind of format: the aspects that it may have, and one for the examples.
_KINDS = {
    "colour": ((COLOR,), "R8_UNORM"),
    "depth or stencil": ((DEPTH, STENCIL, DEPTH_STENCIL), "D16_UNORM"),
    "depth and stencil": ((DEPTH_STENCIL,), "D24_UNORM_S8_UINT"),
    "depth alone": ((DEPTH,), "D16_UNORM"),
    "stencil alone": ((STENCIL,), "S8_UINT"),
}
SEPARATE = ("separateDepthStencilLayouts", *ONE_ALONE)
GENERIC = ("synchronization2", "ATTACHMENT_OPTIMAL", "READ_ONLY_OPTIMAL")
FEEDBACK = ("attachmentFeedbackLoopLayout", FEEDBACK_LOOP)
LOCAL_READ = ("dynamicRenderingLocalRead", "RENDERING_LOCAL_READ")


def _layout(attachment: Description, member: str) -> str:
    return known(attachment.initial_layout if member == _INITIAL else attachment.final_layout)


def _load(attachment: Description, member: str) -> str:
    return attachment.load_op if member == "loadOp" else attachment.stencil_load_op


def is_loaded_with(attachment: Description, member: str, load: str) -> bool:
    """Whether `loadOp` or `stencilLoadOp` is this one, and the format has an aspect for it."""
    aspects = attachment.format.aspects
    return _load(attachment, member) == load and (
        aspects != STENCIL if member == "loadOp" else "STENCIL" in aspects
    )


def is_of_kind(attachment: Description, kind: str) -> bool:
    return attachment.format.aspects in _KINDS[kind][0] and attachment.format is not UNDEFINED


def format_of_kind(kind: str) -> str:
    return _KINDS[kind][1]


def device_with_feature(row: Any) -> str:
    return shared.device_with(shared.extension_for(FEATURES[row.feature]), feature=row.feature)


@rule("format-06698", first_form_only=True)
@rule_2("format-09332")
@explained(example=a_pass("format: <R8_UNORM / UNDEFINED>", image="format: R8_UNORM, flags: 0"))
def has_a_format(it: InPass[Description]) -> Outcome:
    """The `format` of an attachment is not `UNDEFINED`."""
    if it.part.format != UNDEFINED:
        return HOLDS
    if it.render_pass.is_version_2 and it.render_pass.device.feature("externalFormatResolve"):
        return NOT_APPLICABLE
    return Broken("`format` is `UNDEFINED`.", "Name the format of the view.", "format")


@rule("samples-parameter")
@explained(example=a_pass("samples: <1 / 0>"))
def samples_are_one_bit(it: InPass[Description]) -> Outcome:
    """The `samples` of an attachment are 1, 2, 4, 8, 16, 32 or 64."""
    if known(it.part.samples) in (1, 2, 4, 8, 16, 32, 64):
        return HOLDS
    problem = f"`samples` is {it.part.samples}, which is no sample count."
    return Broken(problem, "Name the `samples` of the image.", "samples")


@rule("format-06699", "loadOp")
@rule("format-06700", "stencilLoadOp", first_form_only=True)
@rule_2("pNext-06704", "stencilLoadOp")
@explained(
    example=a_pass(
        "$member: LOAD, initialLayout: <GENERAL / UNDEFINED>", image="format: D24_UNORM_S8_UINT"
    )
)
def load_has_contents(it: InPass[Description], member: str) -> Outcome:
    """An attachment whose `$member` is `LOAD` does not start in `UNDEFINED`."""
    if not is_loaded_with(it.part, member, "LOAD"):
        return NOT_APPLICABLE
    if it.part.initial_layout != "UNDEFINED":
        return HOLDS
    return Broken(
        f"`{member}` is `LOAD`, but an `initialLayout` of `UNDEFINED` discards the contents.",
        "Name the layout that the image is in, or use `CLEAR` or `DONT_CARE`.",
        _INITIAL,
    )


@rule("finalLayout-00843")
@explained(example=a_pass("finalLayout: <GENERAL / UNDEFINED>"))
def final_layout_is_reachable(it: InPass[Description]) -> Outcome:
    """`finalLayout` is not `UNDEFINED` or `PREINITIALIZED`."""
    if (layout := _layout(it.part, _FINAL)) not in ("UNDEFINED", "PREINITIALIZED"):
        return HOLDS
    problem = f"`finalLayout` is `{layout}`, which an image can only start in."
    return Broken(problem, "Name the layout that the next use needs.", _FINAL)


@rule("format-03280", _INITIAL, "colour", WRITES_BOTH, READS_BOTH)
@rule("format-03282", _FINAL, "colour", WRITES_BOTH, READS_BOTH)
@rule("format-06487", _INITIAL, "colour", WRITES_DEPTH, WRITES_STENCIL)
@rule("format-06488", _FINAL, "colour", WRITES_DEPTH, WRITES_STENCIL)
@rule("format-03286", _INITIAL, "colour", *ONE_ALONE)
@rule("format-03287", _FINAL, "colour", *ONE_ALONE)
@rule("format-03281", _INITIAL, "depth or stencil", WRITES_COLOR)
@rule("format-03283", _FINAL, "depth or stencil", WRITES_COLOR)
@rule("format-06906", _INITIAL, "depth and stencil", *STENCIL_ALONE)
@rule("format-06907", _FINAL, "depth and stencil", *STENCIL_ALONE)
@rule("format-03290", _INITIAL, "depth alone", *STENCIL_ALONE)
@rule("format-03291", _FINAL, "depth alone", *STENCIL_ALONE)
@rule("format-03292", _INITIAL, "stencil alone", *DEPTH_ALONE, first_form_only=True)
@rule("format-03293", _FINAL, "stencil alone", *DEPTH_ALONE, first_form_only=True)
@rule("format-06242", _INITIAL, "depth and stencil", *DEPTH_ALONE, first_form_only=True)
@rule("format-06243", _FINAL, "depth and stencil", *DEPTH_ALONE, first_form_only=True)
# A layout of its own for stencil would allow these four. Code that gives one has unknown layouts.
@rule_2("format-06247", _INITIAL, "stencil alone", *DEPTH_ALONE)
@rule_2("format-06248", _FINAL, "stencil alone", *DEPTH_ALONE)
@rule_2("format-06249", _INITIAL, "depth and stencil", *DEPTH_ALONE)
@rule_2("format-06250", _FINAL, "depth and stencil", *DEPTH_ALONE)
@explained(
    barred=lambda row: code(row.layouts, "or"),
    example=lambda row: a_pass(
        f"$member: <GENERAL / {row.layouts[0]}>", image=f"format: {format_of_kind(row.kind)}"
    )(row),
)
def layout_suits_format(it: InPass[Description], member: str, kind: str, *layouts: str) -> Outcome:
    """With a format of $kind, `$member` is not $barred."""
    if not is_of_kind(it.part, kind):
        return NOT_APPLICABLE
    if (layout := _layout(it.part, member)) not in layouts:
        return HOLDS
    problem = f"`{member}` is `{layout}`, but `{it.part.format}` is a format of {kind}."
    usual = WRITES_COLOR if kind == "colour" else WRITES_BOTH
    return Broken(problem, f"Use a layout for that format, such as `{usual}`.", member)


@rule("separateDepthStencilLayouts-03284", _INITIAL, *SEPARATE)
@rule("separateDepthStencilLayouts-03285", _FINAL, *SEPARATE)
@rule("synchronization2-06908", _INITIAL, *GENERIC)
@rule("synchronization2-06909", _FINAL, *GENERIC)
@rule("attachmentFeedbackLoopLayout-07309", _INITIAL, *FEEDBACK)
@rule("attachmentFeedbackLoopLayout-07310", _FINAL, *FEEDBACK)
@rule("dynamicRenderingLocalRead-09544", _INITIAL, *LOCAL_READ)
@rule("dynamicRenderingLocalRead-09545", _FINAL, *LOCAL_READ)
@explained(
    named=lambda row: either(row.layouts),
    example=lambda row: (
        device_with_feature(row)
        + a_pass(f"$member: {row.layouts[0]}", image="format: D16_UNORM")(row)
    ),
)
def layout_has_its_feature(
    it: InPass[Description], member: str, feature: str, *layouts: str
) -> Outcome:
    """$named as `$member` needs `$feature`."""
    if (layout := _layout(it.part, member)) not in layouts:
        return NOT_APPLICABLE
    return shared.needs_feature(it.render_pass.device, feature, f"`{layout}`", member)


@rule("initialLayout-parameter", _INITIAL)
@rule("finalLayout-parameter", _FINAL)
@explained(rest=a_pass("$member: PRESENT_SRC"))
def layout_exists(it: InPass[Description], member: str) -> Outcome:
    """The device's version or extensions have the layout in `$member`.

    device: {extensions: [<VK_KHR_swapchain / >]}
    $rest
    """
    return shared.available(it.render_pass.device, LAYOUTS, (_layout(it.part, member),), member)


def _first_uses(it: InPass[Description]) -> list[Reference]:
    """Its references in the first subpass that has any."""
    for subpass in it.render_pass.subpasses:
        if own := [each for each in subpass.references if known(each.attachment) == it.part.index]:
            return own
    return []


_READ_ONLY = (SHADER_READS, READS_BOTH)
_STENCIL_LOAD = "stencilLoadOp"


@rule("VUID-VkRenderPassCreateInfo-pAttachments-00836", "loadOp", *_READ_ONLY, first_form_only=True)
@rule(
    "VUID-VkRenderPassCreateInfo-pAttachments-01566", "loadOp", WRITES_STENCIL, first_form_only=True
)
@rule_2("VUID-VkRenderPassCreateInfo-pAttachments-02522", "loadOp", *_READ_ONLY, WRITES_STENCIL)
@rule(
    "VUID-VkRenderPassCreateInfo-pAttachments-02511",
    _STENCIL_LOAD,
    *_READ_ONLY,
    first_form_only=True,
)
@rule(
    "VUID-VkRenderPassCreateInfo-pAttachments-01567",
    _STENCIL_LOAD,
    WRITES_DEPTH,
    first_form_only=True,
)
@rule_2("VUID-VkRenderPassCreateInfo-pAttachments-02523", _STENCIL_LOAD, *_READ_ONLY, WRITES_DEPTH)
@explained(
    barred=lambda row: code(row.layouts, "or"),
    example=lambda row: a_pass(
        "$member: CLEAR", used_for(Purpose.DEPTH_STENCIL, f"layout: <GENERAL / {row.layouts[-1]}>")
    )(row),
)
def clear_can_write(it: InPass[Description], member: str, *layouts: str) -> Outcome:
    """An attachment whose `$member` is `CLEAR` is not first used in $barred."""
    if _load(it.part, member) != "CLEAR":
        return NOT_APPLICABLE
    for use in _first_uses(it):
        if known(use.layout) in layouts:
            return Broken(
                f"`{member}` is `CLEAR`, but subpass {use.subpass} is the first to use it, "
                f"and cannot write it in `{use.layout}`.",
                "Use `LOAD`, or a layout that can be written.",
                member,
            )
    return HOLDS


@rule("VUID-VkSubpassDescription-loadOp-00846")
@explained(example=a_pass("loadOp: <LOAD / CLEAR>", used_for(Purpose.INPUT)))
def input_is_not_cleared(it: InPass[Description]) -> Outcome:
    """An attachment that is at first only an input has a `loadOp` other than `CLEAR`."""
    uses = _first_uses(it)
    if not uses or any(use.purpose is not Purpose.INPUT for use in uses):
        return NOT_APPLICABLE
    if it.part.load_op != "CLEAR":
        return HOLDS
    problem = f"`loadOp` is `CLEAR`, but its first use, in subpass {uses[0].subpass}, is as input."
    return Broken(problem, "Use `LOAD`, or render to it first.", "loadOp")
