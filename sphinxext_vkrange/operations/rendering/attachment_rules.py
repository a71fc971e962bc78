"""The view of one attachment, and how it is resolved."""

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome, explained
from ...vulkan.registry import LOAD_OPS, RESOLVE_MODES, STORE_OPS
from ...vulkan.unknown import Undecided, known
from ...words.translation import translatable
from ...words.wording import count
from .. import shared
from ..view.format_rules import identity_swizzle
from ..view.type_rules import one_level
from .rule_sets import noun_of, one_attachment, rule, rule_for, target_rule, target_rule_for
from .structure import COLOR, DEPTH, STENCIL, Attachment


@rule_for[COLOR]("VUID-VkRenderingInfo-colorAttachmentCount-06087")
@target_rule_for[COLOR]("VUID-VkRenderingInfo-colorAttachmentCount-09476")
@rule_for[DEPTH]("VUID-VkRenderingInfo-pDepthAttachment-06088")
@target_rule_for[DEPTH]("VUID-VkRenderingInfo-pDepthAttachment-09477")
@rule_for[STENCIL]("VUID-VkRenderingInfo-pStencilAttachment-06089")
@target_rule_for[STENCIL]("VUID-VkRenderingInfo-pStencilAttachment-09478")
@explained(example=one_attachment(image="usage: <$usage / SAMPLED>"))
def has_usage(it: Attachment) -> Outcome:
    """$What has the usage `$usage`."""
    if not it.is_used:
        return NOT_APPLICABLE
    return shared.has_usage(
        it.view.usage, (it.role.usage,), noun_of(it.role, it.is_resolve_target), "image"
    )


@rule_for[COLOR]("VUID-VkRenderingInfo-colorAttachmentCount-09479")
@target_rule_for[COLOR]("VUID-VkRenderingInfo-colorAttachmentCount-09480")
@rule_for[DEPTH]("VUID-VkRenderingInfo-pDepthAttachment-09481")
@target_rule_for[DEPTH]("VUID-VkRenderingInfo-pDepthAttachment-09482")
@rule_for[STENCIL]("VUID-VkRenderingInfo-pStencilAttachment-09483")
@target_rule_for[STENCIL]("VUID-VkRenderingInfo-pStencilAttachment-09484")
@explained(example=one_attachment("components: [R, G, B, <A / ONE>]"))
def has_no_swizzle(it: Attachment) -> Outcome:
    """$What has the identity swizzle."""
    what = noun_of(it.role, it.is_resolve_target)
    return identity_swizzle(it.view, what) if it.is_used else NOT_APPLICABLE


@rule("VUID-VkRenderingAttachmentInfo-imageView-12470")
@target_rule("VUID-VkRenderingAttachmentInfo-resolveImageView-12471")
@explained(
    example=one_attachment("viewType: <2D_ARRAY / 3D>", "imageType: 3D, flags: 2D_ARRAY_COMPATIBLE")
)
def is_not_3d(it: Attachment) -> Outcome:
    """$What is not a 3D view."""
    if it.view.type != "3D":
        return HOLDS
    fix = "Attach a `2D_ARRAY` view of its slices, with `2D_ARRAY_COMPATIBLE` on the image."
    return Broken("The attachment is a `3D` view.", fix, "viewType")


@rule("VUID-VkRenderingAttachmentInfo-imageView-12486")
@target_rule("VUID-VkRenderingAttachmentInfo-resolveImageView-12487")
@explained(example=one_attachment("levelCount: <1 / REMAINING>", "mipLevels: 4"))
def has_one_level(it: Attachment) -> Outcome:
    """$What is one mip level."""
    return one_level(it.view, translatable("An attachment"))


@rule_for[DEPTH]("VUID-VkRenderingInfo-pDepthAttachment-06547")
@rule_for[STENCIL]("VUID-VkRenderingInfo-pStencilAttachment-06548")
def format_has_aspect(it: Attachment) -> Outcome:
    """The format of a $noun attachment has $noun.

    image: {format: <D24_UNORM_S8_UINT / R8_UNORM>}
    rendering: {$member: {}}
    """
    role = it.role
    if role.aspect in it.view.format.aspects:
        return Holds(
            translatable(
                "`{format}` has {noun}.", format=it.view.format, noun=translatable(role.noun)
            )
        )
    return Broken(
        f"`{it.view.format}` has no {role.noun}.",
        f"Use a format that has it, or leave `{role.member}` out.",
        "image",
    )


@rule_for[DEPTH]("VUID-VkRenderingInfo-pDepthAttachment-06102", "EXTERNAL_FORMAT_DOWNSAMPLE")
@rule_for[STENCIL]("VUID-VkRenderingInfo-pStencilAttachment-06103", "AVERAGE")
def mode_is_supported(it: Attachment, barred: str) -> Outcome:
    """$Noun is resolved in one of the device's `supported${Noun}ResolveModes`. `SAMPLE_ZERO` is
    always among them, and `$barred` never.

    images:
      many: {format: D24_UNORM_S8_UINT, samples: 4}
      one: {format: D24_UNORM_S8_UINT}
    rendering:
      $member:
        image: many
        resolve: {image: one}
        resolveMode: <SAMPLE_ZERO / $barred>
    """
    mode, supported = it.resolve_mode, f"supported{it.role.noun.title()}ResolveModes"
    if mode in ("NONE", "CUSTOM"):
        return NOT_APPLICABLE
    if mode == "SAMPLE_ZERO" or (mode != barred and mode in it.view.image.device.limit(supported)):
        return HOLDS
    problem = f"`{mode}` is not among the device's `{supported}`."
    return Broken(problem, "Use `SAMPLE_ZERO`, which every device has.", "resolveMode")


def _is_plain_resolve(it: Attachment) -> bool:
    """Android's resolve to an external format has rules of its own."""
    return it.resolve_mode not in ("NONE", "EXTERNAL_FORMAT_DOWNSAMPLE")


@rule("VUID-VkRenderingAttachmentInfo-imageView-06129", "AVERAGE", False, format="R8_UNORM")
@rule("VUID-VkRenderingAttachmentInfo-imageView-06130", "SAMPLE_ZERO", True, format="R8_UINT")
@explained(Kind=lambda row: "An integer" if row.is_integer else "A non-integer")
def color_mode_suits_format(it: Attachment, wanted: str, is_integer: bool) -> Outcome:
    """$Kind colour format is resolved with `$wanted`, or by a shader.

    images: {many: {format: $format, samples: 4}, one: {format: $format}}
    rendering:
      colorAttachments:
        - {image: many, resolve: {image: one}, resolveMode: <$wanted / MAX>}
    """
    of = it.view.format
    if not _is_plain_resolve(it) or of.is_depth_stencil or bool(of.is_integer) != is_integer:
        return NOT_APPLICABLE
    if it.resolve_mode in (wanted, "CUSTOM"):
        return HOLDS
    kind = "an integer" if is_integer else "a non-integer"
    problem = f"`resolveMode` is `{it.resolve_mode}`, but `{of}` is {kind} colour format."
    return Broken(problem, f"Use `{wanted}`.", "resolveMode")


@rule("VUID-VkRenderingAttachmentInfo-resolveMode-parameter")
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


@rule("VUID-VkRenderingAttachmentInfo-loadOp-parameter", "loadOp", version="1.4", older="1.3")
@rule("VUID-VkRenderingAttachmentInfo-storeOp-parameter", "storeOp", version="1.3", older="1.2")
def load_or_store_exists(it: Attachment, name: str) -> Outcome:
    """`$name` belongs to the device's version or extensions.

    device: {apiVersion: <$version / $older>}
    image: {}
    rendering: {colorAttachments: [{$name: NONE}]}
    """
    kind, value = (LOAD_OPS, it.load_op) if name == "loadOp" else (STORE_OPS, it.store_op)
    if value != "NONE":
        return HOLDS
    return shared.available(it.view.image.device, kind, ("NONE",), name)


def _unless_rendered_to_single_sampled(it: Attachment, broken: Broken) -> Broken:
    if it.view.image.device.feature("multisampledRenderToSingleSampled"):
        raise Undecided("VkMultisampledRenderToSingleSampledInfoEXT")
    return broken


@rule("VUID-VkRenderingAttachmentInfo-imageView-06861")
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


@rule("VUID-VkRenderingAttachmentInfo-imageView-06862")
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


@rule("VUID-VkRenderingAttachmentInfo-imageView-06864")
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


@rule("VUID-VkRenderingAttachmentInfo-imageView-06865")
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
