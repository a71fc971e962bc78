"""Attachments in a feedback loop, and those that are resolved into an Android external format."""

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Outcome, RuleSet, explained
from ...vulkan.formats import UNDEFINED
from ...words.translation import translatable
from ...words.wording import count
from .. import shared
from .rule_sets import (
    one_attachment,
    rule,
    rule_for,
)
from .structure import DEPTH, STENCIL, Attachment, Rendering

rendering_rule = RuleSet[Rendering]()

_EXTERNAL = "EXTERNAL_FORMAT_DOWNSAMPLE"
_ANDROID = "VK_ANDROID_external_format_resolve"
_FEEDBACK_USAGES = (
    ("ATTACHMENT_FEEDBACK_LOOP",),
    ("COLOR_ATTACHMENT", "DEPTH_STENCIL_ATTACHMENT"),
    ("INPUT_ATTACHMENT", "SAMPLED"),
)


@rule("VUID-VkRenderingAttachmentInfo-imageView-10780")
def feedback_loop_has_its_usages(it: Attachment) -> Outcome:
    """An attachment in the layout of a feedback loop has the usage `ATTACHMENT_FEEDBACK_LOOP`, one
    to be rendered to, and one to be read in a shader.

    device: {extensions: [VK_EXT_attachment_feedback_loop_layout]}
    image: {usage: COLOR_ATTACHMENT | SAMPLED<| ATTACHMENT_FEEDBACK_LOOP / >}
    rendering: {colorAttachments: [{imageLayout: ATTACHMENT_FEEDBACK_LOOP_OPTIMAL}]}
    """
    if it.layout != "ATTACHMENT_FEEDBACK_LOOP_OPTIMAL":
        return NOT_APPLICABLE
    for wanted in _FEEDBACK_USAGES:
        outcome = shared.has_usage(
            it.view.usage, wanted, translatable("a feedback loop"), "imageLayout"
        )
        if isinstance(outcome, Broken):
            return outcome
    return HOLDS


@rule_for[DEPTH]("VUID-VkRenderingInfo-pDepthAttachment-09318")
@rule_for[STENCIL]("VUID-VkRenderingInfo-pStencilAttachment-09319")
@explained(attachment=one_attachment(f"resolveMode: <NONE / {_EXTERNAL}>"))
def only_color_is_resolved_externally(it: Attachment) -> Outcome:
    """$Noun is not resolved with `EXTERNAL_FORMAT_DOWNSAMPLE`.

    device: {extensions: [VK_ANDROID_external_format_resolve]}
    $attachment
    """
    if it.resolve_mode != _EXTERNAL:
        return HOLDS
    return Broken(f"`{_EXTERNAL}` is for colour.", "Use `SAMPLE_ZERO`.", "resolveMode")


def _example(
    device: str = "",
    target: str = "format: unknown",
    resolve: str = ", resolve: {image: video}",
    more: str = "",
) -> str:
    """An example cannot name an external format, so the target's format is unknown."""
    return (
        f"device: {{extensions: [{_ANDROID}]{device}}}\n"
        f"images: {{color: {{}}, other: {{}}, video: {{{target}}}}}\n"
        "rendering:\n  colorAttachments:\n"
        f"    [{{image: color, resolveMode: {_EXTERNAL}{resolve}}}{more}]"
    )


@rendering_rule(
    "VUID-VkRenderingInfo-colorAttachmentCount-09320",
    example=_example(more="< / , {image: other}>"),
)
def is_the_only_color(it: Rendering) -> Outcome:
    """A colour attachment that is resolved with `EXTERNAL_FORMAT_DOWNSAMPLE` is the only one."""
    if all(each.resolve_mode != _EXTERNAL for each in it.colors):
        return NOT_APPLICABLE
    if len(it.colors) == 1:
        return HOLDS
    problem = f"One of {len(it.colors)} colour attachments is resolved with `{_EXTERNAL}`."
    return Broken(problem, "Render to that one alone.", "colorAttachments")


@rule(
    "VUID-VkRenderingAttachmentInfo-externalFormatResolve-09323",
    example=_example(device=", features: {externalFormatResolve: <true / false>}"),
)
def has_feature(it: Attachment) -> Outcome:
    """`EXTERNAL_FORMAT_DOWNSAMPLE` needs `externalFormatResolve`."""
    if it.resolve_mode != _EXTERNAL:
        return NOT_APPLICABLE
    device = it.view.image.device
    return shared.needs_feature(device, "externalFormatResolve", f"`{_EXTERNAL}`", "resolveMode")


@rule(
    "VUID-VkRenderingAttachmentInfo-resolveMode-09324",
    example=_example(resolve="<, resolve: {image: video} / >"),
)
def has_target(it: Attachment) -> Outcome:
    """`EXTERNAL_FORMAT_DOWNSAMPLE` comes with a view to resolve into."""
    if it.resolve_mode != _EXTERNAL:
        return NOT_APPLICABLE
    if it.resolve:
        return HOLDS
    problem = f"`resolveMode` is `{_EXTERNAL}`, but there is no view to resolve into."
    return Broken(problem, "Add `resolve`, or use `NONE`.", "resolveMode")


@rule(
    "VUID-VkRenderingAttachmentInfo-resolveMode-09327",
    example=_example(target="format: unknown, arrayLayers: <1 / 2>"),
)
def target_has_one_layer(it: Attachment) -> Outcome:
    """The target of `EXTERNAL_FORMAT_DOWNSAMPLE` has one layer."""
    if not it.resolve or it.resolve_mode != _EXTERNAL:
        return NOT_APPLICABLE
    if (layers := it.resolve.view.layer_count) == 1:
        return HOLDS
    problem = f"`resolveMode` is `{_EXTERNAL}`, but `resolve` has {count(layers, 'layer')}."
    return Broken(problem, "Resolve into one layer.", "resolve.layerCount")


@rule("VUID-VkRenderingAttachmentInfo-resolveMode-09326")
def target_has_an_external_format(it: Attachment) -> Outcome:
    """The target of `EXTERNAL_FORMAT_DOWNSAMPLE` has an external format, and so none of Vulkan's.

    device: {extensions: [VK_ANDROID_external_format_resolve]}
    images: {many: {samples: 4}, one: {}}
    rendering:
      colorAttachments:
        - {image: many, resolve: {image: one}, resolveMode: <AVERAGE / EXTERNAL_FORMAT_DOWNSAMPLE>}
    """
    if not it.resolve:
        return NOT_APPLICABLE
    if it.resolve_mode != _EXTERNAL or (of := it.resolve.view.format) == UNDEFINED:
        return HOLDS
    problem = f"`resolveMode` is `{_EXTERNAL}`, but `resolve` is `{of}`."
    return Broken(problem, "Use another mode for a format of Vulkan's.", "resolveMode")
