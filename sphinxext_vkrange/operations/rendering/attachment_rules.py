"""The view of one attachment, and how it is resolved."""

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome, RuleSet
from ...vulkan.registry import RESOLVE_MODES
from ...vulkan.unknown import Undecided, known
from ...words.wording import count
from .. import shared
from ..view.format_rules import identity_swizzle
from ..view.type_rules import one_level
from .rule_examples import example
from .structure import COLOR, DEPTH, ROLES, STENCIL, Attachment, Role

INFO, ATTACHMENT_INFO = "VUID-VkRenderingInfo-", "VUID-VkRenderingAttachmentInfo-"

#: By the role that they are for, or None for any, and whether it is a target of a resolve.
RULES_FOR = {
    (role, is_resolve_target): RuleSet[Attachment]()
    for role in (None, *ROLES)
    for is_resolve_target in (False, True)
}
rule = RULES_FOR[None, False]


def noun_of(role: Role | None, is_resolve_target: bool) -> str:
    attachment = f"a {role.noun} attachment" if role else "an attachment"
    return f"the resolve target of {attachment}" if is_resolve_target else attachment


def _add_usage_and_swizzle(
    role: Role, usage: str, swizzle: str, *, is_resolve_target: bool = False
) -> None:
    what, rules = noun_of(role, is_resolve_target), RULES_FOR[role, is_resolve_target]

    def has_usage(it: Attachment) -> Outcome:
        if not it.is_used:
            return NOT_APPLICABLE
        return shared.has_usage(it.view.usage, (role.usage,), what, "image")

    def has_no_swizzle(it: Attachment) -> Outcome:
        return identity_swizzle(it.view, what) if it.is_used else NOT_APPLICABLE

    rules.add(
        INFO + usage,
        has_usage,
        f"{what.capitalize()} has the usage `{role.usage}`.\n\n"
        + example(role, "", f"usage: <{role.usage} / SAMPLED>", is_resolve_target),
    )
    rules.add(
        INFO + swizzle,
        has_no_swizzle,
        f"{what.capitalize()} has the identity swizzle.\n\n"
        + example(role, "components: [R, G, B, <A / ONE>]", "", is_resolve_target),
    )


_add_usage_and_swizzle(COLOR, "colorAttachmentCount-06087", "colorAttachmentCount-09479")
_add_usage_and_swizzle(
    COLOR, "colorAttachmentCount-09476", "colorAttachmentCount-09480", is_resolve_target=True
)
_add_usage_and_swizzle(DEPTH, "pDepthAttachment-06088", "pDepthAttachment-09481")
_add_usage_and_swizzle(
    DEPTH, "pDepthAttachment-09477", "pDepthAttachment-09482", is_resolve_target=True
)
_add_usage_and_swizzle(STENCIL, "pStencilAttachment-06089", "pStencilAttachment-09483")
_add_usage_and_swizzle(
    STENCIL, "pStencilAttachment-09478", "pStencilAttachment-09484", is_resolve_target=True
)


def _is_not_3d(it: Attachment) -> Outcome:
    if it.view.type != "3D":
        return HOLDS
    fix = "Attach a `2D_ARRAY` view of its slices, with `2D_ARRAY_COMPATIBLE` on the image."
    return Broken("The attachment is a `3D` view.", fix, "viewType")


def _add_shape(not_3d: str, single_level: str, *, is_resolve_target: bool) -> None:
    what, rules = noun_of(None, is_resolve_target).capitalize(), RULES_FOR[None, is_resolve_target]
    volume = "imageType: 3D, flags: 2D_ARRAY_COMPATIBLE"
    rules.add(
        ATTACHMENT_INFO + not_3d,
        _is_not_3d,
        f"{what} is not a 3D view.\n\n"
        + example(COLOR, "viewType: <2D_ARRAY / 3D>", volume, is_resolve_target),
    )
    rules.add(
        ATTACHMENT_INFO + single_level,
        lambda it: one_level(it.view, "An attachment"),
        f"{what} is one mip level.\n\n"
        + example(COLOR, "levelCount: <1 / REMAINING>", "mipLevels: 4", is_resolve_target),
    )


_add_shape("imageView-12470", "imageView-12486", is_resolve_target=False)
_add_shape("resolveImageView-12471", "resolveImageView-12487", is_resolve_target=True)


def _add_depth_or_stencil(role: Role, has_aspect: str, has_mode: str, barred: str) -> None:
    """`barred` is a resolve mode that no device has for that aspect."""
    supported = f"supported{role.noun.title()}ResolveModes"

    def format_has_aspect(it: Attachment) -> Outcome:
        if role.aspect in it.view.format.aspects:
            return Holds(f"`{it.view.format}` has {role.noun}.")
        return Broken(
            f"`{it.view.format}` has no {role.noun}.",
            f"Use a format that has it, or leave `{role.member}` out.",
            "image",
        )

    def mode_is_supported(it: Attachment) -> Outcome:
        mode = it.resolve_mode
        if mode in ("NONE", "CUSTOM"):
            return NOT_APPLICABLE
        if mode == "SAMPLE_ZERO" or (
            mode != barred and mode in it.view.image.device.limit(supported)
        ):
            return HOLDS
        problem = f"`{mode}` is not among the device's `{supported}`."
        return Broken(problem, "Use `SAMPLE_ZERO`, which every device has.", "resolveMode")

    RULES_FOR[role, False].add(
        INFO + has_aspect,
        format_has_aspect,
        f"The format of a {role.noun} attachment has {role.noun}.\n\n"
        "image: {format: <D24_UNORM_S8_UINT / R8_UNORM>}\n"
        f"rendering: {{{role.member}: {{}}}}",
    )
    RULES_FOR[role, False].add(
        INFO + has_mode,
        mode_is_supported,
        f"{role.noun.title()} is resolved in one of the device's `{supported}`. "
        f"`SAMPLE_ZERO` is always among them, and `{barred}` never.\n\n"
        "images:\n"
        "  many: {format: D24_UNORM_S8_UINT, samples: 4}\n"
        "  one: {format: D24_UNORM_S8_UINT}\n"
        f"rendering:\n  {role.member}:\n    image: many\n    resolve: {{image: one}}\n"
        f"    resolveMode: <SAMPLE_ZERO / {barred}>",
    )


_add_depth_or_stencil(
    DEPTH, "pDepthAttachment-06547", "pDepthAttachment-06102", "EXTERNAL_FORMAT_DOWNSAMPLE"
)
_add_depth_or_stencil(STENCIL, "pStencilAttachment-06548", "pStencilAttachment-06103", "AVERAGE")


def _is_plain_resolve(it: Attachment) -> bool:
    """Android's resolve to an external format has rules of its own."""
    return it.resolve_mode not in ("NONE", "EXTERNAL_FORMAT_DOWNSAMPLE")


def _add_color_mode(number: str, wanted: str, of_format: str, *, is_integer: bool) -> None:
    kind = "an integer" if is_integer else "a non-integer"

    def check(it: Attachment) -> Outcome:
        of = it.view.format
        if not _is_plain_resolve(it) or of.is_depth_stencil or bool(of.is_integer) != is_integer:
            return NOT_APPLICABLE
        if it.resolve_mode in (wanted, "CUSTOM"):
            return HOLDS
        problem = f"`resolveMode` is `{it.resolve_mode}`, but `{of}` is {kind} colour format."
        return Broken(problem, f"Use `{wanted}`.", "resolveMode")

    rule.add(
        f"{ATTACHMENT_INFO}imageView-{number}",
        check,
        f"{kind.capitalize()} colour format is resolved with `{wanted}`, or by a shader.\n\n"
        f"images: {{many: {{format: {of_format}, samples: 4}}, one: {{format: {of_format}}}}}\n"
        "rendering:\n  colorAttachments:\n"
        f"    - {{image: many, resolve: {{image: one}}, resolveMode: <{wanted} / MAX>}}",
    )


_add_color_mode("06129", "AVERAGE", "R8_UNORM", is_integer=False)
_add_color_mode("06130", "SAMPLE_ZERO", "R8_UINT", is_integer=True)


@rule(ATTACHMENT_INFO + "resolveMode-parameter")
def resolve_mode_exists(it: Attachment) -> Outcome:
    """`resolveMode` belongs to the device's version or extensions.

    device: {extensions: [<VK_EXT_custom_resolve / VK_KHR_swapchain>]}
    images: {many: {samples: 4}, one: {}}
    rendering:
      colorAttachments: [{image: many, resolve: {image: one}, resolveMode: CUSTOM}]
    """
    if it.resolve_mode in ("NONE", "SAMPLE_ZERO", "AVERAGE"):
        return HOLDS
    modes = (known(it.resolve_mode),)
    return shared.available(it.view.image.device, RESOLVE_MODES, modes, "resolveMode")


def _unless_rendered_to_single_sampled(it: Attachment, broken: Broken) -> Broken:
    if it.view.image.device.feature("multisampledRenderToSingleSampled"):
        raise Undecided("VkMultisampledRenderToSingleSampledInfoEXT")
    return broken


@rule(ATTACHMENT_INFO + "imageView-06861")
def resolved_attachment_is_multisampled(it: Attachment) -> Outcome:
    """An attachment that is resolved has more than one sample.

    images: {many: {samples: <4 / 1>}, one: {}}
    rendering: {colorAttachments: [{image: many, resolve: {image: one}}]}
    """
    if not _is_plain_resolve(it):
        return NOT_APPLICABLE
    if it.view.image.samples != 1:
        return HOLDS
    fix = "Render to a multisampled image, or do not resolve."
    return _unless_rendered_to_single_sampled(
        it, Broken("The attachment is resolved, but its image has 1 sample.", fix, "resolve")
    )


@rule(ATTACHMENT_INFO + "imageView-06862")
def resolve_has_a_target(it: Attachment) -> Outcome:
    """A `resolveMode` other than `NONE` comes with a view to resolve into.

    images: {many: {samples: 4}, one: {}}
    rendering:
      colorAttachments: [{image: many, resolveMode: AVERAGE<, resolve: {image: one} / >}]
    """
    if it.resolve_mode == "NONE":
        return NOT_APPLICABLE
    if it.resolve:
        return HOLDS
    problem = f"`resolveMode` is `{it.resolve_mode}`, but there is no view to resolve into."
    return _unless_rendered_to_single_sampled(
        it, Broken(problem, "Add `resolve`, or use `NONE`.", "resolveMode")
    )


@rule(ATTACHMENT_INFO + "imageView-06864")
def resolve_target_has_one_sample(it: Attachment) -> Outcome:
    """The resolve target of an attachment has one sample.

    images: {many: {samples: 4}, one: {samples: <1 / 4>}}
    rendering: {colorAttachments: [{image: many, resolve: {image: one}}]}
    """
    if not (it.resolve and it.resolve.is_used):
        return NOT_APPLICABLE
    if (samples := it.resolve.view.image.samples) == 1:
        return HOLDS
    problem = f"The image of `resolve` has {count(samples, 'sample')}."
    return Broken(problem, "Resolve into an image with 1 sample.", "resolve.image")


@rule(ATTACHMENT_INFO + "imageView-06865")
def resolve_keeps_the_format(it: Attachment) -> Outcome:
    """An attachment and its resolve target have the same format, unless a shader resolves it.

    images: {many: {format: R8_UNORM, samples: 4}, one: {format: <R8_UNORM / R8_SRGB>}}
    rendering: {colorAttachments: [{image: many, resolve: {image: one}}]}
    """
    if not it.resolve or not _is_plain_resolve(it) or it.resolve_mode == "CUSTOM":
        return NOT_APPLICABLE
    if it.view.format == it.resolve.view.format:
        return HOLDS
    problem = f"The attachment is `{it.view.format}`, but `resolve` is `{it.resolve.view.format}`."
    return Broken(problem, "Give both views the same format.", "resolve.image")
