"""One use of an attachment in a subpass: its layout, its format and its aspects."""

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Outcome, RuleSet, explained
from ...vulkan.formats import MEMORY_PLANES, UNDEFINED
from ...vulkan.registry import LAYOUTS
from ...vulkan.unknown import known
from ...words.wording import code, either, mask
from .. import shared
from . import description_rules as descriptions
from .rule_sets import (
    DEPTH_ALONE,
    NOUNS,
    ONE_ALONE,
    SHADER_READS,
    STENCIL_ALONE,
    WRITES_BOTH,
    WRITES_COLOR,
    WRITES_DEPTH,
    WRITES_STENCIL,
    InPass,
    a_pass,
    described,
    used_for,
    with_second_form,
)
from .structure import UNUSED, Purpose, Reference

rule, rule_2 = with_second_form(RuleSet[InPass[Reference]]("VkSubpassDescription"))

_INPUT, _COLOR, _RESOLVE, _DEPTH = Purpose
_USUAL = {_INPUT: SHADER_READS, _COLOR: WRITES_COLOR, _RESOLVE: WRITES_COLOR, _DEPTH: WRITES_BOTH}
_FOR_COLOR, _FOR_DEPTH = "COLOR_ATTACHMENT", "DEPTH_STENCIL_ATTACHMENT"


def _is_in_none_of(layouts: tuple[str, ...], use: Reference, what: str) -> Outcome:
    if use.attachment == UNUSED:
        return NOT_APPLICABLE
    if known(use.layout) not in layouts:
        return HOLDS
    problem = f"`layout` is `{use.layout}`, which {what} cannot be in."
    return Broken(problem, f"Use `{_USUAL[use.purpose]}`.", "layout")


@rule("VUID-VkAttachmentReference-layout-03077")
@explained(example=a_pass("", used_for(_COLOR, "layout: <GENERAL / UNDEFINED>")))
def layout_is_usable(it: InPass[Reference]) -> Outcome:
    """A subpass uses no attachment in `UNDEFINED`, `PREINITIALIZED` or `PRESENT_SRC`."""
    barred = ("UNDEFINED", "PREINITIALIZED", "PRESENT_SRC")
    return _is_in_none_of(barred, it.part, "an attachment of a subpass")


@rule("attachment-06912", _INPUT, WRITES_COLOR, WRITES_BOTH)
@rule("attachment-06918", _INPUT, "DEPTH_ATTACHMENT_OPTIMAL", "STENCIL_ATTACHMENT_OPTIMAL")
@rule("attachment-06921", _INPUT, "ATTACHMENT_OPTIMAL")
@rule("attachment-06913", _COLOR, WRITES_BOTH, SHADER_READS)
@rule("attachment-06916", _COLOR, WRITES_DEPTH, WRITES_STENCIL)
@rule("attachment-06919", _COLOR, *ONE_ALONE)
@rule("attachment-06922", _COLOR, "READ_ONLY_OPTIMAL")
@rule("attachment-06914", _RESOLVE, WRITES_BOTH, SHADER_READS)
@rule("attachment-06917", _RESOLVE, WRITES_DEPTH, WRITES_STENCIL)
@rule("attachment-06920", _RESOLVE, *ONE_ALONE)
@rule("attachment-06923", _RESOLVE, "READ_ONLY_OPTIMAL")
@rule("attachment-06915", _DEPTH, WRITES_COLOR, SHADER_READS)
@explained(
    What=lambda row: NOUNS[row.purpose].capitalize(),
    barred=lambda row: code(row.layouts, "or"),
    example=lambda row: a_pass("", used_for(row.purpose, f"layout: <GENERAL / {row.layouts[0]}>"))(
        row
    ),
)
def layout_suits_purpose(it: InPass[Reference], purpose: Purpose, *layouts: str) -> Outcome:
    """$What is not in $barred."""
    if it.part.purpose is not purpose:
        return NOT_APPLICABLE
    return _is_in_none_of(layouts, it.part, NOUNS[purpose])


# The spec states these for the `2` form alone. Like the layer, we hold both forms to them.
@rule("VUID-VkRenderPassCreateInfo2-attachment-06244", ("depth and stencil",), *DEPTH_ALONE)
@rule("VUID-VkRenderPassCreateInfo2-attachment-06246", ("stencil alone",), *DEPTH_ALONE)
@rule(
    "VUID-VkRenderPassCreateInfo2-attachment-06245",
    ("depth and stencil", "depth alone"),
    *STENCIL_ALONE,
)
@explained(
    named=lambda row: ", or of ".join(row.kinds),
    barred=lambda row: code(row.layouts, "or"),
    example=lambda row: a_pass(
        subpass=used_for(_DEPTH, f"layout: <GENERAL / {row.layouts[0]}>"),
        image=f"format: {descriptions.format_of_kind(row.kinds[0])}",
    )(row),
)
def layout_suits_aspects(it: InPass[Reference], kinds: tuple[str, ...], *layouts: str) -> Outcome:
    """A depth/stencil attachment with a format of $named is not in $barred."""
    if it.part.purpose is not _DEPTH or not (attachment := described(it.part)):
        return NOT_APPLICABLE
    if not any(descriptions.is_of_kind(attachment, kind) for kind in kinds):
        return NOT_APPLICABLE
    return _is_in_none_of(layouts, it.part, f"an attachment of `{attachment.format}`")


@rule("VUID-VkAttachmentReference-separateDepthStencilLayouts-03313", *descriptions.SEPARATE)
@rule("VUID-VkAttachmentReference-synchronization2-06910", *descriptions.GENERIC)
@rule("VUID-VkAttachmentReference-attachmentFeedbackLoopLayout-07311", *descriptions.FEEDBACK)
@rule("VUID-VkAttachmentReference-dynamicRenderingLocalRead-09546", *descriptions.LOCAL_READ)
@explained(
    named=lambda row: either(row.layouts),
    example=lambda row: (
        descriptions.device_with_feature(row)
        + a_pass("", used_for(_DEPTH, f"layout: {row.layouts[0]}"))(row)
    ),
)
def layout_has_its_feature(it: InPass[Reference], feature: str, *layouts: str) -> Outcome:
    """$named in a subpass needs `$feature`."""
    if it.part.attachment == UNUSED or (layout := known(it.part.layout)) not in layouts:
        return NOT_APPLICABLE
    return shared.needs_feature(it.render_pass.device, feature, f"`{layout}`", "layout")


@rule("VUID-VkAttachmentReference-layout-parameter")
@explained(rest=a_pass("", used_for(_COLOR, "layout: RENDERING_LOCAL_READ")))
def layout_exists(it: InPass[Reference]) -> Outcome:
    """The device's version or extensions have each layout of a subpass.

    device: {apiVersion: <1.4 / 1.3>}
    $rest
    """
    return shared.available(it.render_pass.device, LAYOUTS, (known(it.part.layout),), "layout")


@rule("pInputAttachments-02647", _INPUT, _FOR_COLOR, _FOR_DEPTH, first_form_only=True)
@rule_2("pInputAttachments-02897", _INPUT, _FOR_COLOR, _FOR_DEPTH)
@rule("pColorAttachments-02648", _COLOR, _FOR_COLOR, first_form_only=True)
@rule_2("pColorAttachments-02898", _COLOR, _FOR_COLOR)
@rule("pResolveAttachments-02649", _RESOLVE, _FOR_COLOR, first_form_only=True)
@rule_2("pResolveAttachments-09343", _RESOLVE, _FOR_COLOR)
@rule("pDepthStencilAttachment-02650", _DEPTH, _FOR_DEPTH, first_form_only=True)
@rule_2("pDepthStencilAttachment-02900", _DEPTH, _FOR_DEPTH)
@explained(
    what=lambda row: NOUNS[row.purpose],
    named=lambda row: either(row.features),
    good=lambda row: "D16_UNORM" if row.purpose is _DEPTH else "R8_UNORM",
    subpass=lambda row: used_for(row.purpose),
)
def format_can_be_attached(it: InPass[Reference], purpose: Purpose, *features: str) -> Outcome:
    """The format of $what has $named with some tiling.

    device: {minimum: true}
    image: {format: <$good / E5B9G9R9_UFLOAT_PACK32>, usage: SAMPLED}
    renderPass:
      attachments: [{image: unknown, format: <$good / E5B9G9R9_UFLOAT_PACK32>}]
      subpasses: [{$subpass}]
    """
    if it.part.purpose is not purpose or not (attachment := described(it.part)):
        return NOT_APPLICABLE
    if (of := known(attachment.format)) is UNDEFINED:
        return NOT_APPLICABLE
    kind, feature = ("depth/stencil", _FOR_DEPTH) if of.is_depth_stencil else ("colour", _FOR_COLOR)
    start = f"Attachment {attachment.index} is {NOUNS[purpose]}, but"
    if feature not in features:
        problem = f"{start} `{of}` is a {kind} format."
        return Broken(problem, "Name another attachment, or change its format.", "attachment")
    device = it.render_pass.device
    if any(device.support(of, tiling).first_of((feature,)) for tiling in ("OPTIMAL", "LINEAR")):
        return HOLDS
    lacks = "no device has to have" if device.is_minimum else "the device lacks"
    problem = f"{start} {lacks} `{feature}` for `{of}`."
    return Broken(problem, "Choose a format that has it.", "attachment")


def _input_aspects(aspects: str) -> str:
    return used_for(_INPUT, f"aspectMask: <COLOR / {aspects}>")


@rule_2("attachment-02800")
@explained(example=a_pass("", _input_aspects("0")))
def input_has_an_aspect(it: InPass[Reference]) -> Outcome:
    """The `aspectMask` of an input attachment is not 0."""
    if it.part.purpose is not _INPUT or not described(it.part):
        return NOT_APPLICABLE
    return shared.not_empty(it.part.aspects, "aspectMask", "the aspects that shaders read")


@rule_2("attachment-02801", "METADATA")
@rule_2("attachment-04563", *sorted(MEMORY_PLANES))
@explained(
    named=lambda row: either(row.barred),
    example=lambda row: a_pass("", _input_aspects(row.barred[0]))(row),
)
def input_has_texels(it: InPass[Reference], *barred: str) -> Outcome:
    """The `aspectMask` of an input attachment does not have $named."""
    if it.part.purpose is not _INPUT or it.part.attachment == UNUSED:
        return NOT_APPLICABLE
    if not (extra := known(it.part.aspects).intersection(barred)):
        return HOLDS
    problem = f"`aspectMask` has {mask(extra)}, which a shader cannot read."
    return Broken(problem, "Name aspects of the format.", "aspectMask")


@rule_2("VUID-VkRenderPassCreateInfo-attachment-02525")
@explained(example=a_pass("", _input_aspects("DEPTH"), "format: R8_UNORM"))
def input_aspects_suit_format(it: InPass[Reference]) -> Outcome:
    """The format of an input attachment has each aspect in its `aspectMask`."""
    if it.part.purpose is not _INPUT or not (attachment := described(it.part)):
        return NOT_APPLICABLE
    if not known(it.part.aspects) or attachment.format is UNDEFINED:
        return NOT_APPLICABLE
    return shared.aspects_suit_format(it.part.aspects, attachment.format)
