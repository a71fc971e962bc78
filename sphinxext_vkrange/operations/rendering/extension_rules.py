"""Attachments in a feedback loop, and those that are resolved into an Android external format."""

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Outcome, RuleSet
from ...vulkan.formats import UNDEFINED
from ...words.wording import count
from .. import shared
from .attachment_rules import ATTACHMENT_INFO, INFO, RULES_FOR, rule
from .rule_examples import example
from .structure import DEPTH, STENCIL, Attachment, Rendering, Role

rendering_rule = RuleSet[Rendering]()

_EXTERNAL = "EXTERNAL_FORMAT_DOWNSAMPLE"
_ANDROID = "VK_ANDROID_external_format_resolve"
_FEEDBACK_USAGES = (
    ("ATTACHMENT_FEEDBACK_LOOP",),
    ("COLOR_ATTACHMENT", "DEPTH_STENCIL_ATTACHMENT"),
    ("INPUT_ATTACHMENT", "SAMPLED"),
)


@rule(ATTACHMENT_INFO + "imageView-10780")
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
        outcome = shared.has_usage(it.view.usage, wanted, "a feedback loop", "imageLayout")
        if isinstance(outcome, Broken):
            return outcome
    return HOLDS


def _add_only_color(role: Role, suffix: str) -> None:
    def check(it: Attachment) -> Outcome:
        if it.resolve_mode != _EXTERNAL:
            return HOLDS
        return Broken(f"`{_EXTERNAL}` is for colour.", "Use `SAMPLE_ZERO`.", "resolveMode")

    RULES_FOR[role, False].add(
        INFO + suffix,
        check,
        f"{role.noun.title()} is not resolved with `{_EXTERNAL}`.\n\n"
        + shared.device_with(_ANDROID)
        + example(role, f"resolveMode: <NONE / {_EXTERNAL}>"),
    )


_add_only_color(DEPTH, "pDepthAttachment-09318")
_add_only_color(STENCIL, "pStencilAttachment-09319")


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


def _is_the_only_color(it: Rendering) -> Outcome:
    if all(each.resolve_mode != _EXTERNAL for each in it.colors):
        return NOT_APPLICABLE
    if len(it.colors) == 1:
        return HOLDS
    problem = f"One of {len(it.colors)} colour attachments is resolved with `{_EXTERNAL}`."
    return Broken(problem, "Render to that one alone.", "colorAttachments")


def _has_feature(it: Attachment) -> Outcome:
    if it.resolve_mode != _EXTERNAL:
        return NOT_APPLICABLE
    device = it.view.image.device
    return shared.needs_feature(device, "externalFormatResolve", f"`{_EXTERNAL}`", "resolveMode")


def _has_target(it: Attachment) -> Outcome:
    if it.resolve_mode != _EXTERNAL:
        return NOT_APPLICABLE
    if it.resolve:
        return HOLDS
    problem = f"`resolveMode` is `{_EXTERNAL}`, but there is no view to resolve into."
    return Broken(problem, "Add `resolve`, or use `NONE`.", "resolveMode")


def _target_has_one_layer(it: Attachment) -> Outcome:
    if not it.resolve or it.resolve_mode != _EXTERNAL:
        return NOT_APPLICABLE
    if (layers := it.resolve.view.layer_count) == 1:
        return HOLDS
    problem = f"`resolveMode` is `{_EXTERNAL}`, but `resolve` has {count(layers, 'layer')}."
    return Broken(problem, "Resolve into one layer.", "resolve.layerCount")


rendering_rule.add(
    INFO + "colorAttachmentCount-09320",
    _is_the_only_color,
    f"A colour attachment that is resolved with `{_EXTERNAL}` is the only one.\n\n"
    + _example(more="< / , {image: other}>"),
)
rule.add(
    ATTACHMENT_INFO + "externalFormatResolve-09323",
    _has_feature,
    f"`{_EXTERNAL}` needs `externalFormatResolve`.\n\n"
    + _example(device=", features: {externalFormatResolve: <true / false>}"),
)
rule.add(
    ATTACHMENT_INFO + "resolveMode-09324",
    _has_target,
    f"`{_EXTERNAL}` comes with a view to resolve into.\n\n"
    + _example(resolve="<, resolve: {image: video} / >"),
)
rule.add(
    ATTACHMENT_INFO + "resolveMode-09327",
    _target_has_one_layer,
    f"The target of `{_EXTERNAL}` has one layer.\n\n"
    + _example(target="format: unknown, arrayLayers: <1 / 2>"),
)


@rule(ATTACHMENT_INFO + "resolveMode-09326")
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
