"""How the attachments of a subpass go together, and the subpasses of a pass."""

from collections.abc import Iterator
from itertools import combinations

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Outcome, RuleSet, explained
from ...vulkan.formats import UNDEFINED
from ...vulkan.unknown import is_known, known
from ...words.wording import count
from .. import shared
from .rule_sets import InPass, a_pass, described, with_second_form
from .structure import (
    EXTERNAL,
    UNUSED,
    Description,
    Purpose,
    Reference,
    RenderPass,
    Subpass,
    SubpassDependency,
)

rule, rule_2 = with_second_form(RuleSet[InPass[Subpass]]("VkSubpassDescription"))
pass_rule, pass_rule_2 = with_second_form(RuleSet[RenderPass]("VkRenderPassCreateInfo"))
dependency_rule, dependency_rule_2 = with_second_form(
    RuleSet[InPass[SubpassDependency]]("VkSubpassDependency")
)

_MIXED_SAMPLES = ("VK_AMD_mixed_attachment_samples", "VK_NV_framebuffer_mixed_samples")
_COLOR_AND_DEPTH = "colorAttachments: [{attachment: 0}], depthStencilAttachment: {attachment: 1}"
_RESOLVE = "colorAttachments: [{attachment: 0}], resolveAttachments: [{attachment: 1}]"


def _two(first: str, second: str, subpass: str) -> str:
    """An example with an attachment for each of two images."""
    return (
        f"images: {{a: {{{first}}}, b: {{{second}}}}}\n"
        f"renderPass:\n  attachments: [{{image: a}}, {{image: b}}]\n  subpasses: [{{{subpass}}}]"
    )


def _member(reference: Reference, name: str = "attachment") -> str:
    """Its path from its subpass."""
    return f"{reference.path.split('.', 2)[2]}.{name}"


@pass_rule("subpassCount-arraylength")
def has_a_subpass(it: RenderPass) -> Outcome:
    """A render pass has at least one subpass.

    image: {}
    renderPass: {attachments: [{}]<, subpasses: [{}] / >}
    """
    if it.subpasses:
        return HOLDS
    return Broken("The render pass has no subpass.", "Give it one in `subpasses`.", "subpasses")


@rule("VUID-VkRenderPassCreateInfo-attachment-00834", first_form_only=True)
@rule_2("VUID-VkRenderPassCreateInfo-attachment-03051")
@explained(example=a_pass("", "colorAttachments: [{attachment: <0 / 1>}]"))
def attachments_exist(it: InPass[Subpass]) -> Outcome:
    """Each attachment that a subpass names is one of the pass's, or `UNUSED`."""
    number = len(it.render_pass.attachments)

    def indexes() -> Iterator[tuple[int, str]]:
        for each in sorted(it.part.references, key=lambda each: not is_known(each.attachment)):
            yield known(each.attachment), _member(each)
        yield from ((known(index), "preserveAttachments") for index in it.part.preserved)

    for index, member in indexes():
        if number <= index != UNUSED:
            problem = (
                f"It names attachment {index}, but the pass has {count(number, 'attachment')}."
            )
            return Broken(problem, "Count from 0, or describe that attachment too.", member)
    return HOLDS


@rule("colorAttachmentCount-00845", Purpose.COLOR, "maxColorAttachments")
@rule("inputAttachmentCount-12293", Purpose.INPUT, "maxPerStageDescriptorInputAttachments")
@explained(
    member=lambda row: row.purpose.value,
    rest=lambda row: a_pass(
        "", f"{row.purpose.value}: [{', '.join(['{attachment: UNUSED}'] * 5)}]"
    )(row),
)
def count_is_in_limit(it: InPass[Subpass], purpose: Purpose, limit: str) -> Outcome:
    """A subpass has at most `$limit` `$member`.

    device: {properties: {$limit: <8 / 4>}}
    $rest
    """
    number = len(it.part.used_for(purpose))
    if number <= 1 or number <= (most := it.render_pass.device.limit(limit, number)):
        return HOLDS
    problem = f"There are {number} `{purpose.value}`, but `{limit}` is {most}."
    return Broken(problem, "Split them over several subpasses.", purpose.value)


def _resolves(subpass: Subpass) -> Iterator[tuple[Reference, Reference]]:
    """Each colour attachment that is resolved, with its target."""
    pairs = zip(subpass.used_for(Purpose.COLOR), subpass.used_for(Purpose.RESOLVE), strict=False)
    return ((source, target) for source, target in pairs if target.attachment != UNUSED)


def _may_resolve_externally(it: RenderPass) -> bool:
    return it.is_version_2 and it.device.feature("externalFormatResolve")


@rule("pResolveAttachments-00847", first_form_only=True)
@rule_2("externalFormatResolve-09335")
@explained(example=_two("samples: 4", "", _RESOLVE.replace("0", "<0 / UNUSED>")))
def resolve_has_a_source(it: InPass[Subpass]) -> Outcome:
    """The colour attachment at the place of a resolve attachment is not `UNUSED`."""
    outcome: Outcome = NOT_APPLICABLE
    for source, target in _resolves(it.part):
        if source.attachment == UNUSED and not _may_resolve_externally(it.render_pass):
            problem = f"`colorAttachments[{source.position}]` is `UNUSED`, but it is resolved."
            return Broken(problem, "Make its resolve attachment `UNUSED` too.", _member(target))
        outcome = HOLDS
    return outcome


@rule("pResolveAttachments-00848", first_form_only=True)
@rule_2("externalFormatResolve-09338")
@explained(example=_two("samples: <4 / 1>", "", _RESOLVE))
def resolved_attachment_is_multisampled(it: InPass[Subpass]) -> Outcome:
    """A colour attachment that is resolved has more than one sample."""
    outcome: Outcome = NOT_APPLICABLE
    for source, _ in _resolves(it.part):
        attachment = described(source)
        if attachment and attachment.samples == 1 and not _may_resolve_externally(it.render_pass):
            problem = f"Attachment {attachment.index} is resolved, but it has 1 sample."
            fix = "Render to a multisampled attachment, or do not resolve."
            return Broken(problem, fix, _member(source))
        outcome = HOLDS
    return outcome


@rule("pResolveAttachments-00849", first_form_only=True)
@rule_2("pResolveAttachments-03067")
@explained(example=_two("samples: 4", "samples: <1 / 4>", _RESOLVE))
def resolve_target_has_one_sample(it: InPass[Subpass]) -> Outcome:
    """A resolve attachment has one sample."""
    outcome: Outcome = NOT_APPLICABLE
    for _, target in _resolves(it.part):
        if (attachment := described(target)) and attachment.samples != 1:
            samples = count(attachment.samples, "sample")
            problem = f"Attachment {attachment.index} is resolved into, but it has {samples}."
            return Broken(problem, "Resolve into an attachment with 1 sample.", _member(target))
        outcome = HOLDS
    return outcome


@rule("pResolveAttachments-00850", first_form_only=True)
@rule_2("externalFormatResolve-09339")
@explained(example=_two("format: R8_UNORM, samples: 4", "format: <R8_UNORM / R8_SRGB>", _RESOLVE))
def resolve_keeps_the_format(it: InPass[Subpass]) -> Outcome:
    """A colour attachment and its resolve attachment have the same format."""
    outcome: Outcome = NOT_APPLICABLE
    for source, target in _resolves(it.part):
        one, other = described(source), described(target)
        if not (one and other) or (
            other.format is UNDEFINED and _may_resolve_externally(it.render_pass)
        ):
            continue
        if one.format != other.format:
            return Broken(
                f"Attachment {one.index} is `{one.format}`, but it is resolved into "
                f"attachment {other.index}, which is `{other.format}`.",
                "Give both the same format.",
                _member(target),
            )
        outcome = HOLDS
    return outcome


def _attachments(subpass: Subpass, *purposes: Purpose) -> list[tuple[Reference, Description]]:
    """Those with known samples go first, so that an unknown count cannot hide two that differ."""
    uses = (use for purpose in purposes for use in subpass.used_for(purpose))
    found = [(use, attachment) for use in uses if (attachment := described(use))]
    return sorted(found, key=lambda each: not is_known(each[1].samples))


def _samples_differ(one: Description, other: Description, use: Reference, fix: str) -> Broken:
    problem = (
        f"Attachment {one.index} has {count(one.samples, 'sample')}, "
        f"but attachment {other.index} has {other.samples}."
    )
    return Broken(problem, fix, _member(use))


def _same_samples(it: InPass[Subpass], *purposes: Purpose) -> Outcome:
    found, (render_pass, _) = _attachments(it.part, *purposes), it
    if len(found) < 2 or (
        render_pass.is_version_2 and render_pass.device.feature("multisampledRenderToSingleSampled")
    ):
        return NOT_APPLICABLE
    (_, first), *others = found
    for use, other in others:
        if other.samples != first.samples:
            return _samples_differ(first, other, use, "Give them the same `samples`.")
    return HOLDS


@rule("pColorAttachments-09430", first_form_only=True)
@rule_2("multisampledRenderToSingleSampled-06869")
@explained(
    example=_two(
        "samples: 4", "samples: <4 / 1>", "colorAttachments: [{attachment: 0}, {attachment: 1}]"
    )
)
def colors_have_same_samples(it: InPass[Subpass]) -> Outcome:
    """The colour attachments of a subpass have the same number of samples."""
    return _same_samples(it, Purpose.COLOR)


@rule("pDepthStencilAttachment-01418", first_form_only=True)
@rule_2("multisampledRenderToSingleSampled-06872")
@explained(example=_two("samples: 4", "format: D16_UNORM, samples: <4 / 1>", _COLOR_AND_DEPTH))
def depth_has_same_samples(it: InPass[Subpass]) -> Outcome:
    """The colour and depth/stencil attachments of a subpass have the same number of samples,
    unless the device can mix them."""
    if not _attachments(it.part, Purpose.DEPTH_STENCIL):
        return NOT_APPLICABLE
    if any(map(it.render_pass.device.has, _MIXED_SAMPLES)):
        return NOT_APPLICABLE
    return _same_samples(it, Purpose.COLOR, Purpose.DEPTH_STENCIL)


@rule("None-09431", first_form_only=True)
@rule_2("None-09456")
@explained(rest=_two("samples: 4", "format: D16_UNORM, samples: <4 / 1>", _COLOR_AND_DEPTH))
def depth_has_most_samples(it: InPass[Subpass]) -> Outcome:
    """Where the device can mix samples, no colour attachment has more than the depth/stencil one.

    device: {extensions: [VK_AMD_mixed_attachment_samples]}
    $rest
    """
    if not any(map(it.render_pass.device.has, _MIXED_SAMPLES)):
        return NOT_APPLICABLE
    for use, depth in _attachments(it.part, Purpose.DEPTH_STENCIL):
        for _, color in _attachments(it.part, Purpose.COLOR):
            if color.samples > depth.samples:
                return _samples_differ(color, depth, use, "Give depth at least as many as colour.")
    return HOLDS


def _uses_of_one_attachment(subpass: Subpass) -> Iterator[tuple[Reference, Reference]]:
    for one, other in combinations(subpass.references, 2):
        if described(one) and one.description is described(other):
            yield one, other


@rule("layout-02519", first_form_only=True)
@rule_2("layout-02528")
def uses_share_a_layout(it: InPass[Subpass]) -> Outcome:
    """A subpass that names an attachment twice names one layout for it.

    image: {}
    renderPass:
      attachments: [{}]
      subpasses:
        - inputAttachments: [{attachment: 0, layout: GENERAL}]
          colorAttachments: [{attachment: 0, layout: <GENERAL / COLOR_ATTACHMENT_OPTIMAL>}]
    """
    for one, other in _uses_of_one_attachment(it.part):
        if one.layout != other.layout:
            problem = f"Attachment {one.attachment} is in `{one.layout}` and in `{other.layout}`."
            fix = "Use `GENERAL` for both, or name another attachment."
            return Broken(problem, fix, _member(other, "layout"))
    return HOLDS


@rule("pDepthStencilAttachment-04438", first_form_only=True)
@rule_2("pDepthStencilAttachment-04440")
@explained(example=_two("", "format: D16_UNORM", _COLOR_AND_DEPTH.replace("1", "<1 / 0>")))
def depth_is_not_color(it: InPass[Subpass]) -> Outcome:
    """No attachment is both a colour and the depth/stencil attachment of a subpass."""
    for one, other in _uses_of_one_attachment(it.part):
        if (one.purpose, other.purpose) == (Purpose.COLOR, Purpose.DEPTH_STENCIL):
            problem = f"Attachment {one.attachment} is for colour and also for depth/stencil."
            return Broken(problem, "Name an attachment of its own for each.", _member(other))
    return HOLDS


@rule("attachment-00853", first_form_only=True)
@rule_2("attachment-03073")
@explained(example=a_pass("", "preserveAttachments: [<0 / UNUSED>]"))
def preserved_is_an_attachment(it: InPass[Subpass]) -> Outcome:
    """`preserveAttachments` does not have `UNUSED`."""
    if UNUSED not in it.part.preserved:
        return HOLDS
    return Broken("`preserveAttachments` has `UNUSED`.", "Leave it out.", "preserveAttachments")


@rule("pPreserveAttachments-00854", first_form_only=True)
@rule_2("pPreserveAttachments-03074")
@explained(
    example=_two("", "", "colorAttachments: [{attachment: 0}], preserveAttachments: [<1 / 0>]")
)
def preserved_is_not_used(it: InPass[Subpass]) -> Outcome:
    """A subpass does not preserve an attachment that it uses."""
    for index in it.part.preserved:
        if index != UNUSED and any(use.attachment == index for use in it.part.references):
            problem = f"Attachment {index} is both used and preserved."
            return Broken(problem, "Take it out of `preserveAttachments`.", "preserveAttachments")
    return HOLDS


@rule_2("multiview-06558")
@explained(rest=a_pass("", "viewMask: 3"))
def view_mask_needs_multiview(it: InPass[Subpass]) -> Outcome:
    """A `viewMask` other than 0 needs the `multiview` feature.

    device: {features: {multiview: <true / false>}}
    $rest
    """
    if it.part.view_mask == 0:
        return NOT_APPLICABLE
    return shared.needs_feature(it.render_pass.device, "multiview", "A `viewMask`", "viewMask")


@rule_2("viewMask-06706")
@explained(rest=a_pass("", "viewMask: <0x3F / 0x40>"))
def views_are_in_limit(it: InPass[Subpass]) -> Outcome:
    """`viewMask` has no bit past the device's `maxMultiviewViewCount` views.

    device: {properties: {maxMultiviewViewCount: 6}}
    $rest
    """
    return shared.views_are_in_limit(it.render_pass.device, it.part.view_mask)


@pass_rule_2("viewMask-03058")
def all_subpasses_have_views(it: RenderPass) -> Outcome:
    """Either every subpass has a `viewMask`, or none has.

    image: {}
    renderPass: {subpasses: [{viewMask: 1}, {viewMask: <1 / 0>}]}
    """
    plain = [each.index for each in it.subpasses if each.view_mask == 0]
    if len(plain) in (0, len(it.subpasses)):
        return HOLDS
    problem = f"Subpass {plain[0]} has no `viewMask`, but another has one."
    return Broken(problem, "Give one to each subpass.", f"subpasses.{plain[0]}.viewMask")


def _dependency(ends: str) -> str:
    return f"image: {{}}\nrenderPass:\n  subpasses: [{{}}, {{}}]\n  dependencies: [{{{ends}}}]"


@dependency_rule(
    "VUID-VkRenderPassCreateInfo-pDependencies-06866", "srcSubpass", first_form_only=True
)
@dependency_rule_2("VUID-VkRenderPassCreateInfo-srcSubpass-02526", "srcSubpass")
@dependency_rule(
    "VUID-VkRenderPassCreateInfo-pDependencies-06867", "dstSubpass", first_form_only=True
)
@dependency_rule_2("VUID-VkRenderPassCreateInfo-dstSubpass-02527", "dstSubpass")
@explained(example=lambda row: _dependency(f"{row.member}: <1 / 2>"))
def subpass_exists(it: InPass[SubpassDependency], member: str) -> Outcome:
    """The `$member` of a dependency is one of the pass's subpasses, or `EXTERNAL`."""
    index = it.part.src_subpass if member == "srcSubpass" else it.part.dst_subpass
    if index == EXTERNAL or index < (number := len(it.render_pass.subpasses)):
        return HOLDS
    problem = f"`{member}` is {index}, but the number of subpasses is {number}."
    return Broken(problem, "Count from 0, or use `EXTERNAL`.", member)


@dependency_rule("srcSubpass-00864", first_form_only=True)
@dependency_rule_2("srcSubpass-03084")
@explained(example=_dependency("srcSubpass: 1, dstSubpass: <1 / 0>"))
def dependency_goes_forward(it: InPass[SubpassDependency]) -> Outcome:
    """A dependency does not lead from a subpass to an earlier one."""
    source, target = it.part.src_subpass, it.part.dst_subpass
    if EXTERNAL in (source, target) or source <= target:
        return HOLDS
    problem = f"`srcSubpass` {source} comes after `dstSubpass` {target}."
    return Broken(problem, "Swap them.", "srcSubpass")


@dependency_rule("srcSubpass-00865", first_form_only=True)
@dependency_rule_2("srcSubpass-03085")
@explained(example=_dependency("srcSubpass: EXTERNAL, dstSubpass: <0 / EXTERNAL>"))
def dependency_has_a_subpass(it: InPass[SubpassDependency]) -> Outcome:
    """At most one end of a dependency is `EXTERNAL`."""
    if it.part.src_subpass != EXTERNAL or it.part.dst_subpass != EXTERNAL:
        return HOLDS
    problem = "Both `srcSubpass` and `dstSubpass` are `EXTERNAL`."
    return Broken(problem, "Name a subpass in one of them.", "dstSubpass")
