"""VkImageCreateInfo: the device's limits and format support.

A driver answers these for each image. A profile has only the limits that hold for every image,
so an image past them counts as broken: nothing promises that it can be made.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome, RuleSet, explained
from ...vulkan import guarantees
from ...vulkan.device import FRAMEBUFFER_LIMITS
from ...vulkan.formats import SIDES, UNDEFINED
from ...vulkan.image import Image, ceil_div
from ...vulkan.unknown import Undecided, if_known, is_known, known
from ...words.translation import translatable
from ...words.wording import either, join
from .. import shared
from ..portability import way_out
from .shape_rules import ATTACHMENT_USAGES

rule = RuleSet[Image]()
support_rule = RuleSet[Image]()

_DRIVER = "device.imageFormatProperties"
_IN_FRAMEBUFFER = ATTACHMENT_USAGES | {"TRANSIENT_ATTACHMENT"}
_RENDERABLE = ("COLOR_ATTACHMENT", "DEPTH_STENCIL_ATTACHMENT")
_FEATURES_FOR_USAGE = {
    "SAMPLED": ("SAMPLED_IMAGE",),
    "STORAGE": ("STORAGE_IMAGE",),
    "COLOR_ATTACHMENT": ("COLOR_ATTACHMENT", "LINEAR_COLOR_ATTACHMENT"),
    "DEPTH_STENCIL_ATTACHMENT": ("DEPTH_STENCIL_ATTACHMENT",),
    "INPUT_ATTACHMENT": (*_RENDERABLE, "LINEAR_COLOR_ATTACHMENT"),
    "FRAGMENT_SHADING_RATE_ATTACHMENT": ("FRAGMENT_SHADING_RATE_ATTACHMENT",),
    "VIDEO_DECODE_DST": ("VIDEO_DECODE_OUTPUT",),
    "VIDEO_DECODE_DPB": ("VIDEO_DECODE_DPB",),
    "VIDEO_ENCODE_SRC": ("VIDEO_ENCODE_INPUT",),
    "VIDEO_ENCODE_DPB": ("VIDEO_ENCODE_DPB",),
    "VIDEO_ENCODE_QUANTIZATION_DELTA_MAP": ("VIDEO_ENCODE_QUANTIZATION_DELTA_MAP",),
    "VIDEO_ENCODE_EMPHASIS_MAP": ("VIDEO_ENCODE_EMPHASIS_MAP",),
    "TENSOR_ALIASING": ("TENSOR_IMAGE_ALIASING",),
}
_WITH_TRANSFERS = _FEATURES_FOR_USAGE | {name: (name,) for name in ("TRANSFER_SRC", "TRANSFER_DST")}


def _within(number: int, member: str, most: int, limit: str) -> Outcome:
    if number <= most:
        return HOLDS
    problem = f"`{member}` is {number}, but the device's `{limit}` allows {most}."
    return Broken(problem, f"Use {most} or less.", member)


def _dimension_limit(image: Image) -> str:
    if image.type != "2D":
        return "maxImageDimension1D" if image.type == "1D" else "maxImageDimension3D"
    return "maxImageDimensionCube" if "CUBE_COMPATIBLE" in image.flags else "maxImageDimension2D"


@rule("VUID-VkImageCreateInfo-extent-02252", 0, extent="<256 / 512>x4x4")
@rule("VUID-VkImageCreateInfo-extent-02253", 1, extent="4x<256 / 512>x4")
@rule("VUID-VkImageCreateInfo-extent-02254", 2, extent="4x4x<256 / 512>")
@explained(side=lambda row: SIDES[row.axis])
def side_within_limit(image: Image, axis: int) -> Outcome:
    """The $side is within the device's limit for this type of image.

    device: {properties: {maxImageDimension3D: 256}}
    image: {imageType: 3D, extent: $extent}
    """
    side, limit = image.extent[axis], _dimension_limit(image)
    if side <= 1:
        return HOLDS
    return _within(side, f"extent.{SIDES[axis]}", image.device.limit(limit, side), limit)


def _up_to_the_driver(image: Image, problem: str, fix: str, member: str) -> Outcome:
    """The least device allows nothing that it does not have to."""
    if image.device.is_minimum:
        return Broken(problem, fix, member)
    raise Undecided(_DRIVER)


def _general_limits_apply(image: Image, member: str) -> Outcome:
    """Linear and Y'CbCr images may be held to one level and layer, whatever the limits say."""
    if image.tiling == "OPTIMAL" and not image.needs_conversion:
        return HOLDS
    is_array = member == "arrayLayers" and image.tiling == "OPTIMAL"
    if is_array and image.device.feature("ycbcrImageArrays"):
        return HOLDS
    problem = f"A device may allow a linear or Y′CbCr image only 1 for `{member}`."
    return _up_to_the_driver(image, problem, "Make it 1.", member)


def _with_special_limit(general: Outcome, image: Image, member: str) -> Outcome:
    """If both limits are broken, only the lower one gives advice that helps."""
    if general is HOLDS:
        return _general_limits_apply(image, member)
    special = if_known(lambda: _general_limits_apply(image, member))
    return special if isinstance(special, Broken) else general


@rule("VUID-VkImageCreateInfo-mipLevels-02255")
def levels_within_limit(image: Image) -> Outcome:
    """The image has no more levels than the largest image that the device can make.

    device: {properties: {maxImageDimension2D: 4096}}
    image: {mipLevels: <13 / 14>}
    """
    if image.mip_levels <= 1:
        return HOLDS
    limit = _dimension_limit(image)
    side = 1 << min(known(image.mip_levels) - 1, 32)
    most = image.device.limit(limit, side).bit_length()
    outcome = _within(image.mip_levels, "mipLevels", most, limit)
    return _with_special_limit(outcome, image, "mipLevels")


@rule("VUID-VkImageCreateInfo-arrayLayers-02256")
def layers_within_limit(image: Image) -> Outcome:
    """The image has no more layers than the device allows.

    device: {properties: {maxImageArrayLayers: 256}}
    image: {arrayLayers: <256 / 257>}
    """
    if image.array_layers <= 1:
        return HOLDS
    limit = "maxImageArrayLayers"
    most = image.device.limit(limit, image.array_layers)
    outcome = _within(image.array_layers, "arrayLayers", most, limit)
    return _with_special_limit(outcome, image, "arrayLayers")


def _sample_limits(image: Image) -> list[str]:
    kinds = [aspect.title() for aspect in sorted(image.format.aspects)]
    is_integer = image.format.is_integer and kinds == ["Color"]
    limits = []
    if not image.usage.isdisjoint(_RENDERABLE):
        limits += [
            f"framebuffer{'IntegerColor' if is_integer else kind}SampleCounts" for kind in kinds
        ]
    if "SAMPLED" in image.usage:
        limits += [f"sampledImage{'Integer' if is_integer else kind}SampleCounts" for kind in kinds]
    if "STORAGE" in image.usage:
        limits.append("storageImageSampleCounts")
    return limits


def _sample_counts(image: Image) -> str:
    """Those that every known limit on the image allows, in words."""
    support = partial(image.device.support, image.format, "OPTIMAL")
    if if_known(lambda: not support().first_of(_RENDERABLE)):
        return "1"
    limits = [if_known(partial(image.device.limit, name)) for name in _sample_limits(image)]
    allowed = [counts for counts in limits if counts is not None]
    common = sorted(frozenset.intersection(*allowed)) if allowed else []
    return join([str(number) for number in common or [1]], "or")


@rule("VUID-VkImageCreateInfo-samples-02258")
def samples_are_supported(image: Image) -> Outcome:
    """The device supports the number of samples for each of the image's usages.

    device: {properties: {framebufferColorSampleCounts: [1, 4]}}
    image: {samples: <4 / 8>, usage: COLOR_ATTACHMENT}
    """
    if image.samples == 1:
        return HOLDS
    device, limits = image.device, _sample_limits(image)
    unknown_limit = None
    for limit in limits:
        try:
            counts = device.limit(limit, image.samples)
        except Undecided as undecided:
            unknown_limit = undecided  # Another limit may still rule it out.
            continue
        if image.samples not in counts:
            problem = f"`samples` is {image.samples}, which the device's `{limit}` does not have."
            return Broken(problem, f"Use {_sample_counts(image)}.", "samples")
    # With the usage of an attachment, 02251 says whether the format can be one.
    is_attached = not image.usage.isdisjoint(_RENDERABLE)
    if not is_attached and not device.support(image.format, "OPTIMAL").first_of(_RENDERABLE):
        problem = f"`samples` is {image.samples}, but the device cannot attach `{image.format}`."
        other_format = way_out(image, image.format, [_RENDERABLE]) if limits else ""
        return Broken(problem, other_format or "Use 1 sample.", "samples")
    if unknown_limit:
        raise unknown_limit
    if limits:
        return HOLDS
    problem = "With this usage, no device has to allow more than 1 sample."
    usage = "DEPTH_STENCIL_ATTACHMENT" if image.format.is_depth_stencil else "COLOR_ATTACHMENT"
    counts = _sample_counts(replace(image, usage=frozenset({usage})))
    fix = "Use 1 sample." if counts == "1" else f"Use {counts}, and add `{usage}` to `usage`."
    return _up_to_the_driver(image, problem, fix, "samples")


def _is_attachment(image: Image) -> bool:
    return not image.usage.isdisjoint(_IN_FRAMEBUFFER)


def _is_stencil_input(image: Image) -> bool:
    own = image.separate_stencil_usage
    return own is not None and "INPUT_ATTACHMENT" in own and image.format.is_depth_stencil


_ATTACHED: dict[str, Any] = {"what": "an attachment", "members": "usage: COLOR_ATTACHMENT"}
_READ: dict[str, Any] = {
    "what": "a stencil input attachment",
    "members": "format: S8_UINT, stencilUsage: INPUT_ATTACHMENT",
}


@rule("VUID-VkImageCreateInfo-usage-00964", 0, _is_attachment, **_ATTACHED)
@rule("VUID-VkImageCreateInfo-usage-00965", 1, _is_attachment, **_ATTACHED)
@rule("VUID-VkImageCreateInfo-Format-02536", 0, _is_stencil_input, **_READ)
@rule("VUID-VkImageCreateInfo-format-02537", 1, _is_stencil_input, **_READ)
@explained(side=lambda row: SIDES[row.axis], limit=lambda row: FRAMEBUFFER_LIMITS[row.axis])
def fits_a_framebuffer(image: Image, axis: int, applies: Callable[[Image], bool]) -> Outcome:
    """The $side of $what is within `$limit`.

    device: {properties: {$limit: <8192 / 4096>}}
    image: {extent: 8192x8192, $members}
    """
    side, limit = SIDES[axis], FRAMEBUFFER_LIMITS[axis]
    if not applies(image):
        return NOT_APPLICABLE
    most = image.device.limit(limit, image.extent[axis])
    return _within(image.extent[axis], f"extent.{side}", most, limit)


@rule("VUID-VkImageCreateInfo-fragmentDensityMapOffset-06514", 0)
@rule("VUID-VkImageCreateInfo-fragmentDensityMapOffset-06515", 1)
@explained(side=lambda row: SIDES[row.axis], limit=lambda row: FRAMEBUFFER_LIMITS[row.axis])
def density_map_within_limit(image: Image, axis: int) -> Outcome:
    """Without `fragmentDensityMapOffset`, a density map has no more $side than it takes to cover
    the largest framebuffer.

    device:
      extensions: [VK_EXT_fragment_density_map]
      properties: {$limit: 4096, minFragmentDensityTexelSize: <16x16 / 32x32>}
    image: {extent: 256x256, usage: FRAGMENT_DENSITY_MAP}
    """
    side, limit, texel = SIDES[axis], FRAMEBUFFER_LIMITS[axis], "minFragmentDensityTexelSize"
    device = image.device
    if "FRAGMENT_DENSITY_MAP" not in image.usage or device.feature("fragmentDensityMapOffset"):
        return NOT_APPLICABLE
    most = ceil_div(device.limit(limit), max(device.limit(texel)[axis], 1))
    return _within(image.extent[axis], f"extent.{side}", most, f"{limit} / {texel}")


@rule("VUID-VkImageCreateInfo-imageCreateFormatFeatures-02260")
def disjoint_is_supported(image: Image) -> Outcome:
    """A disjoint multi-planar image has a format whose planes the device can bind apart.

    device: {formats: {G8_B8R8_2PLANE_420_UNORM: [SAMPLED_IMAGE, <DISJOINT / TRANSFER_DST>]}}
    image: {format: G8_B8R8_2PLANE_420_UNORM, flags: DISJOINT}
    """
    if "DISJOINT" not in image.flags or not image.format.planes:
        return NOT_APPLICABLE
    return shared.has_format_feature(image, image.format, ("DISJOINT",), "flags")


@rule("VUID-VkImageCreateInfo-imageCreateFormatFeatures-09048")
def host_transfer_is_supported(image: Image) -> Outcome:
    """An image that the host copies has a format that the device lets it copy.

    device: {formats: {R8G8B8A8_UNORM: [<HOST_IMAGE_TRANSFER / SAMPLED_IMAGE>]}}
    image: {usage: HOST_TRANSFER}
    """
    if "HOST_TRANSFER" not in image.usage:
        return NOT_APPLICABLE
    return shared.has_format_feature(image, image.format, ("HOST_IMAGE_TRANSFER",), "usage")


def _needs(image: Image) -> dict[str, tuple[str, ...]]:
    """The transfer features came with `maintenance1`. Before it, any format could be copied."""
    return _WITH_TRANSFERS if shared.has_maintenance1(image.device) else _FEATURES_FOR_USAGE


def _other_format(image: Image) -> str:
    usages = image.usage if is_known(image.usage) else frozenset[str]()
    needs = [wanted for usage, wanted in _WITH_TRANSFERS.items() if usage in usages]
    return way_out(image, image.format, needs) or "Choose another format, or drop a usage."


@support_rule("VUID-VkImageCreateInfo-imageCreateMaxMipLevels-02251")
def format_is_supported(image: Image) -> Outcome:
    """The device supports the format with this tiling and usage, going by its format features.

    device: {formats: {R8G8B8A8_UNORM: [SAMPLED_IMAGE]}}
    image: {usage: <SAMPLED / STORAGE>}
    """
    if image.format == UNDEFINED:
        return NOT_APPLICABLE
    of, support = image.format, image.device.support(image.format, image.tiling)
    what = translatable("`{of}` with `{tiling}` tiling", of=of, tiling=image.tiling)
    if not support.has_any:
        verb = "No device has to" if image.device.is_minimum else "The device does not"
        return Broken(f"{verb} support {what}.", _other_format(image), "format")
    # With both flags, a view in another format may be what has the usage.
    is_for_views = "EXTENDED_USAGE" in image.flags and "MUTABLE_FORMAT" in image.flags
    needs = {} if is_for_views else _needs(image)
    for usage, wanted in needs.items():
        if support.features.isdisjoint(wanted) and usage in image.usage:
            if support.missing:
                raise Undecided(support.missing)
            lacks = "no device has to have" if image.device.is_minimum else "the device lacks"
            problem = f"The usage `{usage}` needs {either(wanted)}, which {lacks} for {what}."
            return Broken(problem, _other_format(image), "usage")
    types = guarantees.image_types(of)
    if support.is_only_guaranteed and len(types) < 3 and image.type not in types:
        problem = f"No device has to support `{of}` in a {image.type} image."
        fix = "Use a 2D image with layers." if "2D" in types else "Use a 3D image."
        return _up_to_the_driver(image, problem, fix, "imageType")
    is_plain_colour = not (of.is_depth_stencil or of.is_compressed or of.chroma)
    has_standard_blocks = is_plain_colour and of.block_bytes.bit_count() == 1
    if image.device.is_minimum and not has_standard_blocks and "SPARSE_RESIDENCY" in image.flags:
        problem = f"No device has to support `SPARSE_RESIDENCY` for `{of}`."
        return Broken(problem, "Drop the flag, or use an uncompressed colour format.", "flags")
    return Holds(translatable("The device supports {what}.", what=what))
