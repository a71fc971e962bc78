"""VkImageCreateInfo: shape, usage and first layout, and that each value exists."""

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome, RuleSet, explained
from ...vulkan.formats import SIDES, UNDEFINED
from ...vulkan.image import Image, full_chain
from ...vulkan.registry import CREATE_FLAGS, LAYOUTS, SAMPLE_COUNTS, TILINGS, USAGES
from ...vulkan.unknown import is_known
from ...words.translation import translatable
from ...words.wording import count, either, join, mask, size
from .. import shared

rule = RuleSet[Image]()

ATTACHMENT_USAGES = frozenset({"COLOR_ATTACHMENT", "DEPTH_STENCIL_ATTACHMENT", "INPUT_ATTACHMENT"})


@rule("VUID-VkImageCreateInfo-extent-00944", 0, extent="<4 / 0>x4")
@rule("VUID-VkImageCreateInfo-extent-00945", 1, extent="4x<4 / 0>")
@rule("VUID-VkImageCreateInfo-extent-00946", 2, extent="4x4x<1 / 0>")
@explained(side=lambda row: SIDES[row.axis])
def has_a_side(image: Image, axis: int) -> Outcome:
    """`extent.$side` is at least 1.

    image: {extent: $extent}
    """
    return shared.positive(image.extent[axis], f"extent.{SIDES[axis]}")


@rule("VUID-VkImageCreateInfo-mipLevels-00947")
def has_a_level(image: Image) -> Outcome:
    """An image has at least one mip level.

    image: {mipLevels: <1 / 0>}
    """
    return shared.positive(image.mip_levels, "mipLevels")


@rule("VUID-VkImageCreateInfo-arrayLayers-00948")
def has_a_layer(image: Image) -> Outcome:
    """An image has at least one array layer.

    image: {arrayLayers: <1 / 0>}
    """
    return shared.positive(image.array_layers, "arrayLayers")


@rule("VUID-VkImageCreateInfo-pNext-01975")
def has_a_format(image: Image) -> Outcome:
    """An image has a real format.

    image: {format: <R8_UNORM / UNDEFINED>}
    """
    if image.format != UNDEFINED:
        return HOLDS
    return Broken("`format` is `UNDEFINED`.", "Name a format.", "format")


@rule("VUID-VkImageCreateInfo-imageType-00956")
def image_1d_is_a_line(image: Image) -> Outcome:
    """A 1D image has a height and a depth of 1.

    image: {imageType: 1D, extent: 64x<1 / 4>}
    """
    if image.type != "1D":
        return NOT_APPLICABLE
    if image.extent[1] == 1 and image.extent[2] == 1:
        return HOLDS
    fix = "Make height and depth 1, or change `imageType`."
    return Broken(f"The image is 1D, but its extent is {size(image.extent)}.", fix, "extent")


@rule("VUID-VkImageCreateInfo-imageType-00957")
def image_2d_is_flat(image: Image) -> Outcome:
    """A 2D image has a depth of 1.

    image: {extent: 64x64x<1 / 6>}
    """
    if image.type != "2D":
        return NOT_APPLICABLE
    if image.extent[2] == 1:
        return HOLDS
    fix = "Make the depth 1. For a stack, use `arrayLayers` or `imageType: 3D`."
    return Broken(f"The image is 2D, but its depth is {image.extent[2]}.", fix, "extent.depth")


@rule("VUID-VkImageCreateInfo-imageType-00961")
def image_3d_has_one_layer(image: Image) -> Outcome:
    """There are no arrays of 3D images.

    image: {imageType: 3D, arrayLayers: <1 / 2>}
    """
    if image.type != "3D":
        return NOT_APPLICABLE
    if image.array_layers == 1:
        return HOLDS
    fix = "Make it 1; the slices go in `extent.depth`."
    return Broken(
        f"The image is 3D, but `arrayLayers` is {image.array_layers}.", fix, "arrayLayers"
    )


@rule("VUID-VkImageCreateInfo-mipLevels-00958")
def levels_end_at_one_texel(image: Image) -> Outcome:
    """The mip chain stops when the longest side reaches one texel.

    image: {extent: 64x16, mipLevels: <7 / 8>}
    """
    levels = image.mip_levels
    if levels <= 1:
        return HOLDS
    if levels > 32 and not all(map(is_known, image.extent)):
        return Broken(f"No extent allows {levels} levels.", "Use `mipLevels: full`.", "mipLevels")
    most, extent = full_chain(image.extent, image.flags), size(image.extent)
    if levels <= most:
        return Holds(
            translatable(
                "An extent of {extent} allows {most} levels, and the image has {levels}.",
                extent=extent,
                most=most,
                levels=levels,
            )
        )
    problem = f"`mipLevels` is {levels}, but an extent of {extent} allows {count(most, 'level')}."
    return Broken(problem, f"Use {most} or fewer.", "mipLevels")


@rule("VUID-VkImageCreateInfo-flags-08865")
def cube_faces_are_square(image: Image) -> Outcome:
    """A cube-compatible image is as wide as it is high.

    image: {extent: 64x<64 / 32>, arrayLayers: 6, flags: CUBE_COMPATIBLE}
    """
    if "CUBE_COMPATIBLE" not in image.flags:
        return NOT_APPLICABLE
    width, height, _ = image.extent
    if width == height:
        return HOLDS
    problem = f"Cube faces are square, but the extent is {width}×{height}."
    return Broken(problem, "Make width and height equal.", "extent")


@rule("VUID-VkImageCreateInfo-flags-08866")
def cube_has_six_layers(image: Image) -> Outcome:
    """A cube-compatible image has six layers or more. Only its views need a multiple of six.

    image: {arrayLayers: <7 / 5>, flags: CUBE_COMPATIBLE}
    """
    if "CUBE_COMPATIBLE" not in image.flags:
        return NOT_APPLICABLE
    if image.array_layers >= 6:
        return Holds(
            translatable(
                "{array_layers} layers are enough for a cube.", array_layers=image.array_layers
            )
        )
    problem = f"A cube takes 6 layers, but `arrayLayers` is {image.array_layers}."
    return Broken(problem, "Use 6 or more.", "arrayLayers")


@rule("VUID-VkImageCreateInfo-samples-02257")
def multisampled_image_is_plain(image: Image) -> Outcome:
    """A multisampled image is 2D, has one level, and is neither linear nor cube-compatible.

    image: {extent: 64x64, samples: 4, mipLevels: <1 / 2>}
    """
    if image.samples == 1:
        return NOT_APPLICABLE
    faults = []
    if image.type != "2D":
        faults.append(f"is {image.type}")
    if "CUBE_COMPATIBLE" in image.flags:
        faults.append("is `CUBE_COMPATIBLE`")
    if image.mip_levels != 1:
        faults.append(f"has {image.mip_levels} levels")
    if image.tiling == "LINEAR":
        faults.append("is `LINEAR`")
    if not faults:
        return HOLDS
    fix = "Use one sample, or a 2D, optimally tiled image with one level and no cube flag."
    return Broken(f"The image has {image.samples} samples but {join(faults)}.", fix, "samples")


@rule("VUID-VkImageCreateInfo-multisampleArrayImage-04460")
def portable_multisample_array(image: Image) -> Outcome:
    """On a portability device, a multisampled array needs `multisampleArrayImage`.

    device:
      extensions: [VK_KHR_portability_subset]
      features: {multisampleArrayImage: <true / false>}
    image: {samples: 4, arrayLayers: 2}
    """
    if image.samples == 1 or image.array_layers == 1:
        return NOT_APPLICABLE
    if not shared.is_portability_subset(image.device):
        return NOT_APPLICABLE
    what = f"An image of {image.samples} samples and {image.array_layers} layers"
    return shared.needs_feature(image.device, "multisampleArrayImage", what, "arrayLayers")


@rule("VUID-VkImageCreateInfo-usage-00963")
def transient_is_only_an_attachment(image: Image) -> Outcome:
    """A transient image has attachment usages and no others.

    image: {usage: [TRANSIENT_ATTACHMENT, COLOR_ATTACHMENT, <INPUT_ATTACHMENT / SAMPLED>]}
    """
    if "TRANSIENT_ATTACHMENT" not in image.usage:
        return NOT_APPLICABLE
    if extra := image.usage - ATTACHMENT_USAGES - {"TRANSIENT_ATTACHMENT"}:
        problem = f"The image is `TRANSIENT_ATTACHMENT` but also {mask(extra)}."
        return Broken(problem, "Drop one or the other.", "usage")
    return HOLDS


@rule("VUID-VkImageCreateInfo-usage-00966")
def transient_is_some_attachment(image: Image) -> Outcome:
    """A transient image says which kind of attachment it is.

    image: {usage: TRANSIENT_ATTACHMENT<| COLOR_ATTACHMENT / >}
    """
    if "TRANSIENT_ATTACHMENT" not in image.usage:
        return NOT_APPLICABLE
    if not image.usage.isdisjoint(ATTACHMENT_USAGES):
        return HOLDS
    problem = f"The usage {mask(image.usage)} is transient but names no kind of attachment."
    return Broken(problem, f"Add {either(ATTACHMENT_USAGES)}.", "usage")


@rule("VUID-VkImageCreateInfo-usage-00968")
def multisampled_storage(image: Image) -> Outcome:
    """A multisampled storage image needs `shaderStorageImageMultisample`.

    device: {features: {shaderStorageImageMultisample: <true / false>}}
    image: {samples: 4, usage: STORAGE}
    """
    if image.samples == 1 or "STORAGE" not in image.usage:
        return NOT_APPLICABLE
    what = f"A `STORAGE` image with {image.samples} samples"
    return shared.needs_feature(image.device, "shaderStorageImageMultisample", what, "samples")


@rule("VUID-VkImageCreateInfo-initialLayout-00993")
def starts_without_a_layout(image: Image) -> Outcome:
    """An image starts undefined, preinitialised or zeroed.

    image: {initialLayout: <UNDEFINED / GENERAL>}
    """
    if image.initial_layout in ("UNDEFINED", "PREINITIALIZED", "ZERO_INITIALIZED"):
        return HOLDS
    fix = "Start from `UNDEFINED` and get there with a barrier."
    return Broken(f"`initialLayout` is `{image.initial_layout}`.", fix, "initialLayout")


@rule("VUID-VkImageCreateInfo-initialLayout-12478")
def preinitialized_is_linear(image: Image) -> Outcome:
    """Only a linear image starts preinitialised.

    image: {initialLayout: PREINITIALIZED, tiling: <LINEAR / OPTIMAL>}
    """
    if image.initial_layout != "PREINITIALIZED":
        return NOT_APPLICABLE
    if image.tiling == "LINEAR":
        return HOLDS
    problem = f"`initialLayout` is `PREINITIALIZED`, but `tiling` is `{image.tiling}`."
    return Broken(problem, "Start from `UNDEFINED`.", "initialLayout")


@rule("VUID-VkImageCreateInfo-initialLayout-10765")
def zeroed_start_is_supported(image: Image) -> Outcome:
    """Starting zeroed needs `zeroInitializeDeviceMemory`.

    device: {extensions: [<VK_EXT_zero_initialize_device_memory / >]}
    image: {initialLayout: ZERO_INITIALIZED}
    """
    if image.initial_layout != "ZERO_INITIALIZED":
        return NOT_APPLICABLE
    feature = "zeroInitializeDeviceMemory"
    return shared.needs_feature(image.device, feature, "`ZERO_INITIALIZED`", "initialLayout")


@rule("VUID-VkImageCreateInfo-usage-requiredbitmask")
def has_some_usage(image: Image) -> Outcome:
    """An image has at least one usage.

    image: {usage: <SAMPLED / 0>}
    """
    return shared.not_empty(image.usage, "usage", "a usage, such as `SAMPLED`")


@rule("VUID-VkImageCreateInfo-samples-parameter")
def sample_count_exists(image: Image) -> Outcome:
    """The number of samples is a power of two from 1 to 64.

    image: {samples: <4 / 3>}
    """
    if image.samples in SAMPLE_COUNTS.by_value:
        return HOLDS
    return Broken(f"`samples` is {image.samples}.", "Use 1, 2, 4, 8, 16, 32 or 64.", "samples")


@rule("VUID-VkImageCreateInfo-flags-parameter")
def flags_exist(image: Image) -> Outcome:
    """The device's version or extensions have each of the image's flags.

    device: {apiVersion: <1.1 / 1.0>}
    image: {imageType: 3D, flags: 2D_ARRAY_COMPATIBLE}
    """
    return shared.available(image.device, CREATE_FLAGS, image.flags, "flags")


@rule("VUID-VkImageCreateInfo-usage-parameter")
def usages_exist(image: Image) -> Outcome:
    """The device's version or extensions have each of the image's usages.

    device: {apiVersion: <1.4 / 1.3>}
    image: {usage: HOST_TRANSFER}
    """
    return shared.available(image.device, USAGES, image.usage, "usage")


@rule("VUID-VkImageCreateInfo-format-parameter")
def format_exists(image: Image) -> Outcome:
    """The device's version or extensions have the image's format.

    device: {apiVersion: <1.4 / 1.3>}
    image: {format: A8_UNORM}
    """
    return shared.format_available(image.device, image.format)


@rule("VUID-VkImageCreateInfo-tiling-parameter")
def tiling_exists(image: Image) -> Outcome:
    """The device's version or extensions have the image's tiling.

    image: {tiling: <LINEAR / DRM_FORMAT_MODIFIER>}
    """
    return shared.available(image.device, TILINGS, (image.tiling,), "tiling")


@rule("VUID-VkImageCreateInfo-initialLayout-parameter")
def initial_layout_exists(image: Image) -> Outcome:
    """The device's version or extensions have the image's first layout.

    image: {initialLayout: <UNDEFINED / ZERO_INITIALIZED>}
    """
    return shared.available(image.device, LAYOUTS, (image.initial_layout,), "initialLayout")
