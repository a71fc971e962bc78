"""What a rendering needs of the device, and how its attachments have to agree."""

from itertools import combinations

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome, RuleSet
from ...vulkan.unknown import is_known
from ...words.translation import translatable
from ...words.wording import count
from .. import shared
from ..view.structure import View
from .structure import COLOR, Attachment, Rendering, difference

rule = RuleSet[Rendering]("VkRenderingInfo")

_MIXED_SAMPLES = ("VK_AMD_mixed_attachment_samples", "VK_NV_framebuffer_mixed_samples")


@rule("VUID-vkCmdBeginRendering-dynamicRendering-06446")
def needs_dynamic_rendering(it: Rendering) -> Outcome:
    """Rendering with no render pass object needs the `dynamicRendering` feature.

    device: {apiVersion: <1.3 / 1.2>}
    image: {}
    rendering: {renderArea: 8x8}
    """
    return shared.needs_feature(it.device, "dynamicRendering", "`rendering`", "renderArea")


@rule("VUID-VkRenderingInfo-colorAttachmentCount-06106")
def colors_are_in_limit(it: Rendering) -> Outcome:
    """There are at most `maxColorAttachments` colour attachments.

    device: {properties: {maxColorAttachments: <8 / 4>}}
    image: {arrayLayers: 5}
    rendering:
      colorAttachments:
        - {baseArrayLayer: 0, layerCount: 1}
        - {baseArrayLayer: 1, layerCount: 1}
        - {baseArrayLayer: 2, layerCount: 1}
        - {baseArrayLayer: 3, layerCount: 1}
        - {baseArrayLayer: 4, layerCount: 1}
    """
    number = len(it.colors)
    if number <= 1 or number <= (most := it.device.limit("maxColorAttachments", number)):
        return HOLDS
    problem = f"There are {number} colour attachments, but `maxColorAttachments` is {most}."
    return Broken(problem, "Split them over several passes.", "colorAttachments")


def _same_samples(attachments: list[Attachment]) -> Outcome:
    # Known counts go first, so that an unknown one cannot hide two that differ.
    first, *others = sorted(attachments, key=lambda it: not is_known(it.view.image.samples))
    samples = first.view.image.samples
    for other in others:
        if other.view.image.samples != samples:
            return Broken(
                f"`{first.name}` has {count(samples, 'sample')}, "
                f"but `{other.name}` has {other.view.image.samples}.",
                "Create their images with the same `samples`.",
                other.path,
            )
    return HOLDS


@rule("VUID-VkRenderingInfo-multisampledRenderToSingleSampled-06857")
def attachments_have_same_samples(it: Rendering) -> Outcome:
    """All attachments have the same number of samples, unless the device can mix them.

    images:
      color: {samples: 4}
      depth: {format: D16_UNORM, samples: <4 / 1>}
    rendering: {colorAttachments: [{image: color}], depthAttachment: {image: depth}}
    """
    if len(it.attachments) < 2 or any(map(it.device.has, _MIXED_SAMPLES)):
        return NOT_APPLICABLE
    if it.device.feature("multisampledRenderToSingleSampled"):
        return NOT_APPLICABLE
    return _same_samples(it.attachments)


@rule("VUID-VkRenderingInfo-imageView-09429")
def colors_have_same_samples(it: Rendering) -> Outcome:
    """Colour attachments have the same number of samples, short of
    `multisampledRenderToSingleSampled`.

    images: {a: {samples: 4}, b: {samples: <4 / 1>}}
    rendering: {colorAttachments: [{image: a}, {image: b}]}
    """
    if len(it.colors) < 2 or it.device.feature("multisampledRenderToSingleSampled"):
        return NOT_APPLICABLE
    return _same_samples(it.colors)


def _one_view(depth: Attachment, stencil: Attachment) -> Outcome:
    if (member := difference(depth.view, stencil.view)) is None:
        return Holds(
            translatable(
                "`{name}` and `{other_name}` are one view.",
                name=depth.name,
                other_name=stencil.name,
            )
        )
    return Broken(
        f"`{depth.name}` and `{stencil.name}` differ in `{member}`, so they are two views.",
        "Give both the same view, of a format with depth and stencil.",
        f"{stencil.path}.{member}",
    )


@rule("VUID-VkRenderingInfo-pDepthAttachment-06085")
def depth_and_stencil_are_one_view(it: Rendering) -> Outcome:
    """A depth and a stencil attachment are the same view.

    image: {format: D24_UNORM_S8_UINT, arrayLayers: 2}
    rendering:
      depthAttachment: {layerCount: 1}
      stencilAttachment: {baseArrayLayer: <0 / 1>, layerCount: 1}
    """
    return _one_view(it.depth, it.stencil) if it.depth and it.stencil else NOT_APPLICABLE


@rule("VUID-VkRenderingInfo-pDepthAttachment-06086")
def depth_and_stencil_resolve_into_one_view(it: Rendering) -> Outcome:
    """If depth and stencil are both resolved, it is into the same view.

    images:
      many: {format: D24_UNORM_S8_UINT, samples: 4}
      a: {format: D24_UNORM_S8_UINT}
      b: {format: D24_UNORM_S8_UINT}
    rendering:
      depthAttachment: {image: many, resolve: {image: a}}
      stencilAttachment: {image: many, resolve: {image: <a / b>}}
    """
    if not (it.depth and it.stencil):
        return NOT_APPLICABLE
    depth, stencil = it.depth.resolve, it.stencil.resolve
    if depth and stencil and depth.is_used and stencil.is_used:
        return _one_view(depth, stencil)
    return NOT_APPLICABLE


_SAME_MODE = "depth and stencil have the same `resolveMode`"
_SHARED_MODE = "depth and stencil that are both resolved share a mode"


@rule("pDepthAttachment-06104", "independentResolveNone", demand=_SAME_MODE, mode="NONE")
@rule("pDepthAttachment-06105", "independentResolve", demand=_SHARED_MODE, mode="MIN")
def resolve_modes_agree(it: Rendering, option: str) -> Outcome:
    """Without `$option`, $demand.

    device: {properties: {$option: <true / false>}}
    images:
      many: {format: D24_UNORM_S8_UINT, samples: 4}
      one: {format: D24_UNORM_S8_UINT}
    rendering:
      depthAttachment: {image: many, resolve: {image: one}}
      stencilAttachment:
        image: many
        resolve: {image: one}
        resolveMode: $mode
    """
    if not (it.depth and it.stencil):
        return NOT_APPLICABLE
    depth, stencil = it.depth.resolve_mode, it.stencil.resolve_mode
    if option == "independentResolve" and "NONE" in (depth, stencil):
        return NOT_APPLICABLE
    if depth == stencil or it.device.limit(option):
        return HOLDS
    return Broken(
        f"`resolveMode` is `{depth}` for depth and `{stencil}` for stencil, "
        f"but the device lacks `{option}`.",
        "Resolve both in the same way.",
        "stencilAttachment.resolveMode",
    )


def _share_a_subresource(one: View, other: View) -> bool:
    first, second = one.range, other.range
    return (
        one.image is other.image
        and first.base_level == second.base_level
        and (first.base_layer == second.base_layer or _layers_overlap(one, other))
        and first.aspects == second.aspects
    )


def _layers_overlap(one: View, other: View) -> bool:
    earlier, later = sorted((one, other), key=lambda view: view.range.base_layer)
    return later.range.base_layer < earlier.range.base_layer + earlier.layer_count


@rule("VUID-VkRenderingInfo-None-09044")
def attachments_do_not_overlap(it: Rendering) -> Outcome:
    """No two attachments share memory. We check that no two colour ones share a subresource, and
    take it that different images have memory of their own.

    image: {format: R8_UNORM, arrayLayers: 2}
    rendering:
      colorAttachments: [{layerCount: 1}, {baseArrayLayer: <1 / 0>, layerCount: 1}]
    """
    colors = [each for each in it.with_resolves if each.role is COLOR]
    for one, other in combinations(colors, 2):
        if _share_a_subresource(one.view, other.view) and one.is_used and other.is_used:
            return Broken(
                f"`{one.name}` and `{other.name}` take the same subresource, and so share memory.",
                "Give each its own image, level or layers.",
                other.path,
            )
    return HOLDS if len(colors) > 1 else NOT_APPLICABLE
