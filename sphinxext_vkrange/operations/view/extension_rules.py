"""VkImageViewCreateInfo: the flags and usages that come with extensions."""

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Outcome, RuleSet, explained
from ...vulkan.image import SPARSE
from ...vulkan.registry import FEATURES, USAGES, VIEW_FLAGS
from ...words.translation import translatable
from ...words.wording import either, mask
from .. import shared
from .structure import View
from .type_rules import one_level

rule = RuleSet[View]("VkImageViewCreateInfo")

_RATE = "FRAGMENT_SHADING_RATE_ATTACHMENT"


@rule("image-02086", _RATE)
@rule("image-04817", "VIDEO_DECODE_DST", "VIDEO_DECODE_SRC", "VIDEO_DECODE_DPB")
@rule("image-04818", "VIDEO_ENCODE_SRC", "VIDEO_ENCODE_DST", "VIDEO_ENCODE_DPB")
@rule("image-10261", "VIDEO_ENCODE_QUANTIZATION_DELTA_MAP", "VIDEO_ENCODE_EMPHASIS_MAP")
@explained(
    usages=lambda row: either(row.usages),
    first=lambda row: row.usages[0],
    extension=lambda row: USAGES.providers(row.usages[0])[0],
)
def usage_is_for_2d_views(view: View, *usages: str) -> Outcome:
    """An image with the usage $usages has only 2D and 2D array views.

    device: {extensions: [$extension]}
    image: {arrayLayers: 6, flags: CUBE_COMPATIBLE, usage: $first}
    view: {viewType: <2D, layerCount: 1 / CUBE>}
    """
    if view.image.usage.isdisjoint(usages):
        return NOT_APPLICABLE
    if view.type in ("2D", "2D_ARRAY"):
        return HOLDS
    problem = f"The view is `{view.type}`, but the image's usage is {mask(view.image.usage)}."
    return Broken(problem, "Use `2D` or `2D_ARRAY`.", "viewType")


@rule("VUID-VkImageViewCreateInfo-image-08335", "VIDEO_DECODE_SRC")
@rule("VUID-VkImageViewCreateInfo-image-08338", "VIDEO_ENCODE_DST")
@explained(extension=lambda row: USAGES.providers(row.usage)[0])
def lacks_reserved_usage(view: View, usage: str) -> Outcome:
    """No view has the usage `$usage`.

    device: {extensions: [$extension]}
    image: {usage: SAMPLED | $usage}
    view: {viewType: 2D, usage: <SAMPLED / $usage>}
    """
    if usage not in view.image.usage:
        return NOT_APPLICABLE
    if usage not in view.usage:
        return HOLDS
    problem = f"The view has the usage `{usage}`, which is reserved."
    return Broken(problem, "Give the view a `usage` without it.", "usage")


@rule("image-02087", _RATE, "shadingRateImage", tiling="OPTIMAL")
@rule("invocationMask-04993", "INVOCATION_MASK", "invocationMask", tiling="LINEAR")
@explained(extension=lambda row: FEATURES[row.feature][0])
def has_a_byte_format(view: View, usage: str, feature: str) -> Outcome:
    """With `$feature`, a view of an image with the usage `$usage` is `R8_UINT`.

    device: {extensions: [$extension]}
    image: {format: <R8_UINT / R8_UNORM>, tiling: $tiling, usage: SAMPLED | $usage}
    view: {viewType: 2D, usage: SAMPLED}
    """
    if usage not in view.image.usage or not view.image.device.feature(feature):
        return NOT_APPLICABLE
    if view.format.name == "R8_UINT":
        return HOLDS
    problem = f"The view is `{view.format}`, but the image has the usage `{usage}`."
    return Broken(problem, "Use `R8_UINT`.", "format")


@rule("VUID-VkImageViewCreateInfo-attachmentFragmentShadingRate-12386")
def shading_rate_is_supported(view: View) -> Outcome:
    """A view for shading rates needs `attachmentFragmentShadingRate`.

    device:
      extensions: [VK_KHR_fragment_shading_rate]
      features: {attachmentFragmentShadingRate: <true / false>}
    image: {format: R8_UINT, usage: FRAGMENT_SHADING_RATE_ATTACHMENT}
    view: {viewType: 2D}
    """
    device = view.image.device
    # The NV extension uses the same bit, under a feature of its own.
    if _RATE not in view.usage or device.feature("shadingRateImage"):
        return NOT_APPLICABLE
    return shared.needs_feature(device, "attachmentFragmentShadingRate", f"`{_RATE}`", "usage")


@rule("VUID-VkImageViewCreateInfo-usage-04551")
def shading_rate_has_one_layer(view: View) -> Outcome:
    """A view for shading rates takes one layer, unless the device has
    `layeredShadingRateAttachments`.

    device: {extensions: [VK_KHR_fragment_shading_rate]}
    image: {format: R8_UINT, arrayLayers: 2, usage: FRAGMENT_SHADING_RATE_ATTACHMENT}
    view: {viewType: 2D_ARRAY, layerCount: <1 / 2>}
    """
    if _RATE not in view.usage:
        return NOT_APPLICABLE
    if view.layer_count == 1 or view.image.device.option("layeredShadingRateAttachments"):
        return HOLDS
    problem = f"A view for shading rates takes one layer, but this takes {view.layer_count}."
    return Broken(problem, "Set `layerCount` to 1.", "layerCount")


@rule("VUID-VkImageViewCreateInfo-image-02571")
def density_map_has_one_level(view: View) -> Outcome:
    """A view of a fragment density map takes one level.

    device: {extensions: [VK_EXT_fragment_density_map]}
    image: {format: R8G8_UNORM, mipLevels: 2, usage: FRAGMENT_DENSITY_MAP}
    view: {viewType: 2D, levelCount: <1 / 2>}
    """
    if "FRAGMENT_DENSITY_MAP" not in view.image.usage:
        return NOT_APPLICABLE
    return one_level(view, translatable("A view of a density map"))


@rule("VUID-VkImageViewCreateInfo-flags-04116")
def static_density_map_is_host_readable(view: View) -> Outcome:
    """A density map that is not dynamic is neither protected nor sparse.

    device: {extensions: [VK_EXT_fragment_density_map]}
    image: {format: R8G8_UNORM, usage: FRAGMENT_DENSITY_MAP, flags: <0 / PROTECTED>}
    view: {viewType: 2D}
    """
    image = view.image
    if "FRAGMENT_DENSITY_MAP" not in image.usage or "FRAGMENT_DENSITY_MAP_DYNAMIC" in view.flags:
        return NOT_APPLICABLE
    if image.flags.isdisjoint(SPARSE | {"PROTECTED"}):
        return HOLDS
    problem = f"The density map's `flags` is {mask(image.flags)}, so the host cannot read it."
    return Broken(problem, "Add `FRAGMENT_DENSITY_MAP_DYNAMIC` to the view's `flags`.", "flags")


@rule("VUID-VkImageViewCreateInfo-image-03569")
def subsampled_layers_within_limit(view: View) -> Outcome:
    """A view of a sampled, subsampled image takes at most `maxSubsampledArrayLayers` layers.

    device:
      extensions: [VK_EXT_fragment_density_map]
      properties: {maxSubsampledArrayLayers: 2}
    image: {arrayLayers: 4, flags: SUBSAMPLED, usage: SAMPLED}
    view: {viewType: 2D_ARRAY, layerCount: <2 / 3>}
    """
    if "SUBSAMPLED" not in view.image.flags or "SAMPLED" not in view.image.usage:
        return NOT_APPLICABLE
    most = view.image.device.limit("maxSubsampledArrayLayers", view.layer_count)
    if view.layer_count <= most:
        return HOLDS
    problem = f"The view takes {view.layer_count} layers, but `maxSubsampledArrayLayers` is {most}."
    return Broken(problem, f"Take {most} or fewer.", "layerCount")


@rule("VUID-VkImageViewCreateInfo-image-13357")
def single_layer_alias_has_one_plane(view: View) -> Outcome:
    """A view of an `ALIAS_SINGLE_LAYER_DESCRIPTOR` image has a single-plane format.

    device: {extensions: [VK_KHR_maintenance11]}
    image: {format: <R8_UNORM / G8_B8R8_2PLANE_420_UNORM>, flags: ALIAS_SINGLE_LAYER_DESCRIPTOR}
    view: {viewType: 2D}
    """
    if "ALIAS_SINGLE_LAYER_DESCRIPTOR" not in view.image.flags:
        return NOT_APPLICABLE
    if not view.format.planes:
        return HOLDS
    problem = f"The image has `ALIAS_SINGLE_LAYER_DESCRIPTOR`, but `{view.format}` has planes."
    return Broken(problem, "View one plane, or drop the flag.", "format")


@rule("flags-02572", "FRAGMENT_DENSITY_MAP_DYNAMIC", "fragmentDensityMapDynamic")
@rule("flags-03567", "FRAGMENT_DENSITY_MAP_DEFERRED", "fragmentDensityMapDeferred")
@rule("flags-08106", "DESCRIPTOR_BUFFER_CAPTURE_REPLAY", "descriptorBufferCaptureReplay")
@explained(extension=lambda row: VIEW_FLAGS.providers(row.flag)[0])
def flag_has_its_feature(view: View, flag: str, feature: str) -> Outcome:
    """The view flag `$flag` needs `$feature`.

    device: {extensions: [$extension], features: {$feature: <true / false>}}
    image: {}
    view: {viewType: 2D, flags: $flag}
    """
    if flag not in view.flags:
        return NOT_APPLICABLE
    return shared.needs_feature(view.image.device, feature, f"`{flag}`", "flags")


@rule("VUID-VkImageViewCreateInfo-flags-03568")
def density_map_is_read_one_way(view: View) -> Outcome:
    """A density map is deferred or dynamic, not both.

    device: {extensions: [VK_EXT_fragment_density_map, VK_EXT_fragment_density_map2]}
    image: {}
    view: {viewType: 2D, flags: FRAGMENT_DENSITY_MAP_DEFERRED< / | FRAGMENT_DENSITY_MAP_DYNAMIC>}
    """
    if "FRAGMENT_DENSITY_MAP_DEFERRED" not in view.flags:
        return NOT_APPLICABLE
    if "FRAGMENT_DENSITY_MAP_DYNAMIC" not in view.flags:
        return HOLDS
    return Broken(f"The view's `flags` is {mask(view.flags)}.", "Keep one of the two.", "flags")


@rule("VUID-VkImageViewCreateInfo-flags-parameter")
def flags_exist(view: View) -> Outcome:
    """The device's extensions have each of the view's flags. Core Vulkan has none.

    image: {}
    view: {viewType: 2D, flags: <0 / FRAGMENT_DENSITY_MAP_DYNAMIC>}
    """
    return shared.available(view.image.device, VIEW_FLAGS, view.flags, "flags")
