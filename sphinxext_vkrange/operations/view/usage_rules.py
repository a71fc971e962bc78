"""VkImageViewCreateInfo: the view's usage, and the format features that it calls for."""

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome, RuleSet, explained
from ...vulkan.registry import USAGES
from ...vulkan.unknown import is_present
from ...words.translation import translatable
from ...words.wording import either, mask
from .. import shared
from ..portability import way_out
from .structure import View

rule = RuleSet[View]("VkImageViewCreateInfo")

_VIEWABLE = frozenset(USAGES.values) - {
    "ATTACHMENT_FEEDBACK_LOOP",
    "HOST_TRANSFER",
    "INVOCATION_MASK",
    "TENSOR_ALIASING",
    "TILE_MEMORY",
    "TRANSFER_DST",
    "TRANSFER_SRC",
    "VIDEO_DECODE_SRC",
    "VIDEO_ENCODE_DST",
}


@rule("VUID-VkImageViewCreateInfo-image-04441")
def image_is_viewable(view: View) -> Outcome:
    """The image has a usage that goes through a view. Transfers do not.

    image: {usage: <SAMPLED / TRANSFER_DST>}
    view: {viewType: 2D}
    """
    if not view.image.usage.isdisjoint(_VIEWABLE):
        return HOLDS
    problem = f"The image's usage is {mask(view.image.usage)}, and none of that uses a view."
    return Broken(problem, "Add `SAMPLED`, `STORAGE` or an attachment usage.", "image")


def _own_usage(view: View) -> frozenset[str] | None:
    return view.own_usage if is_present(view.own_usage) else None


def _narrows(own: frozenset[str], inherited: frozenset[str], member: str) -> Outcome:
    if extra := own - inherited:
        problem = f"The view's `usage` adds {mask(extra)} to the image's `{member}`."
        return Broken(problem, "Drop it from the view, or add it to the image.", "usage")
    return Holds(
        translatable("The view's `usage` is within the image's `{member}`.", member=member)
    )


@rule("VUID-VkImageViewCreateInfo-pNext-02662")
def usage_narrows(view: View) -> Outcome:
    """A view's own usage can only narrow its image's.

    image: {usage: SAMPLED | COLOR_ATTACHMENT}
    view: {viewType: 2D, usage: <SAMPLED / STORAGE>}
    """
    if (own := _own_usage(view)) is None or view.image.separate_stencil_usage is not None:
        return NOT_APPLICABLE
    return _narrows(own, view.image.usage, "usage")


@rule("VUID-VkImageViewCreateInfo-pNext-02663")
def stencil_usage_narrows(view: View) -> Outcome:
    """The usage of a view with stencil is within the image's separate `stencilUsage`.

    image: {format: D24_UNORM_S8_UINT, usage: SAMPLED, stencilUsage: INPUT_ATTACHMENT}
    view: {viewType: 2D, aspectMask: STENCIL, usage: <INPUT_ATTACHMENT / SAMPLED>}
    """
    if (own := _own_usage(view)) is None or "STENCIL" not in view.range.aspects:
        return NOT_APPLICABLE
    stencil = view.image.separate_stencil_usage
    return NOT_APPLICABLE if stencil is None else _narrows(own, stencil, "stencilUsage")


@rule("VUID-VkImageViewCreateInfo-pNext-02664")
def depth_usage_narrows(view: View) -> Outcome:
    """A separate `stencilUsage` gives nothing to a view's other aspects.

    image: {format: D24_UNORM_S8_UINT, usage: SAMPLED, stencilUsage: INPUT_ATTACHMENT}
    view: {viewType: 2D, aspectMask: DEPTH, usage: <SAMPLED / INPUT_ATTACHMENT>}
    """
    if (own := _own_usage(view)) is None or view.image.separate_stencil_usage is None:
        return NOT_APPLICABLE
    if not view.range.aspects - {"STENCIL"}:
        return NOT_APPLICABLE
    return _narrows(own, view.image.usage, "usage")


@rule("VUID-VkImageViewUsageCreateInfo-usage-requiredbitmask")
def own_usage_is_not_empty(view: View) -> Outcome:
    """A view's own usage is not empty.

    image: {}
    view: {viewType: 2D, usage: <SAMPLED / 0>}
    """
    if (own := _own_usage(view)) is None:
        return NOT_APPLICABLE
    return shared.not_empty(own, "usage", "a usage, or leave the member out")


@rule("VUID-VkImageViewUsageCreateInfo-usage-parameter")
def own_usages_exist(view: View) -> Outcome:
    """The device's version or extensions have each of the view's usages.

    image: {}
    view: {viewType: 2D, usage: <SAMPLED / FRAGMENT_DENSITY_MAP>}
    """
    if (own := _own_usage(view)) is None:
        return NOT_APPLICABLE
    return shared.available(view.image.device, USAGES, own, "usage")


@rule("VUID-VkImageViewCreateInfo-None-02273")
def format_is_supported(view: View) -> Outcome:
    """The device supports the view's format with the image's tiling.

    device: {formats: {R8G8B8A8_UNORM: [<SAMPLED_IMAGE / >]}}
    image: {}
    view: {viewType: 2D}
    """
    if view.image.device.support(view.format, view.image.tiling).has_any:
        return HOLDS
    problem = f"The device has no features for `{view.format}` with this tiling."
    return Broken(
        problem, way_out(view.image, view.format, []) or "Choose another format.", "format"
    )


_COLOR = ("COLOR_ATTACHMENT", "LINEAR_COLOR_ATTACHMENT")


def _format_feature_example(usage: str, feature: str) -> str:
    extension = shared.extension_for(USAGES.providers(usage))
    return (
        "device:\n"
        + (f"  extensions: [{extension}]\n" if extension else "")
        + f"  formats: {{R8_UINT: [<{feature} / BLIT_SRC>]}}\n"
        + f"image: {{format: R8_UINT, usage: {usage}}}\nview: {{viewType: 2D}}"
    )


@rule("usage-02274", "SAMPLED", "SAMPLED_IMAGE")
@rule("usage-02275", "STORAGE", "STORAGE_IMAGE")
@rule("usage-08931", "COLOR_ATTACHMENT", *_COLOR)
@rule("usage-02277", "DEPTH_STENCIL_ATTACHMENT", "DEPTH_STENCIL_ATTACHMENT")
@rule("usage-08932", "INPUT_ATTACHMENT", *_COLOR, "DEPTH_STENCIL_ATTACHMENT")
@rule("usage-12488", "FRAGMENT_DENSITY_MAP", "FRAGMENT_DENSITY_MAP")
@rule("usage-04550", "FRAGMENT_SHADING_RATE_ATTACHMENT", "FRAGMENT_SHADING_RATE_ATTACHMENT")
@rule("image-08333", "VIDEO_DECODE_DST", "VIDEO_DECODE_OUTPUT")
@rule("image-08334", "VIDEO_DECODE_DPB", "VIDEO_DECODE_DPB")
@rule("image-08336", "VIDEO_ENCODE_SRC", "VIDEO_ENCODE_INPUT")
@rule("image-08337", "VIDEO_ENCODE_DPB", "VIDEO_ENCODE_DPB")
@rule("usage-10259", "VIDEO_ENCODE_QUANTIZATION_DELTA_MAP", "VIDEO_ENCODE_QUANTIZATION_DELTA_MAP")
@rule("usage-10260", "VIDEO_ENCODE_EMPHASIS_MAP", "VIDEO_ENCODE_EMPHASIS_MAP")
@explained(
    wanted=lambda row: either(row.wanted),
    example=lambda row: _format_feature_example(row.usage, row.wanted[0]),
)
def format_suits_usage(view: View, usage: str, *wanted: str) -> Outcome:
    """A view with the usage `$usage` has a format with the feature $wanted."""
    if not view.needs_usage(usage):
        return NOT_APPLICABLE
    return shared.has_format_feature(view.image, view.format, wanted, "format")
