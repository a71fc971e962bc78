"""VkImageCreateInfo: what the format demands, and the list of view formats."""

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Outcome, RuleSet, explained
from ...vulkan.formats import SIDES, are_compatible, can_view_blocks
from ...vulkan.image import Image
from ...words.wording import code
from .. import shared

rule = RuleSet[Image]()


@rule("VUID-VkImageCreateInfo-format-01577")
def disjoint_needs_planes(image: Image) -> Outcome:
    """`DISJOINT` is for multi-planar images, and for images that alias a plane.

    image: {format: <G8_B8R8_2PLANE_420_UNORM / R8_UNORM>, flags: DISJOINT}
    """
    if "DISJOINT" not in image.flags:
        return NOT_APPLICABLE
    if image.format.planes or "ALIAS" in image.flags:
        return HOLDS
    problem = f"The image is `DISJOINT`, but `{image.format}` has one plane."
    return Broken(problem, "Drop the flag, or add `ALIAS`.", "flags")


@rule("VUID-VkImageCreateInfo-format-04712")
def subsampled_width_is_even(image: Image) -> Outcome:
    """An image in a 422 or 420 format has an even width.

    image: {format: G8B8G8R8_422_UNORM, extent: <64 / 63>x63}
    """
    return shared.even_side(image, image.format, 0, "extent.width")


@rule("VUID-VkImageCreateInfo-format-04713")
def subsampled_height_is_even(image: Image) -> Outcome:
    """An image in a 420 format has an even height.

    image: {format: G8_B8R8_2PLANE_420_UNORM, extent: 64x<64 / 63>}
    """
    return shared.even_side(image, image.format, 1, "extent.height")


@rule("VUID-VkImageCreateInfo-format-09583", 0, extent="<64 / 48>x64")
@rule("VUID-VkImageCreateInfo-format-09584", 1, extent="64x<64 / 48>")
@explained(side=lambda row: SIDES[row.axis])
def pvrtc_side_is_a_power_of_two(image: Image, axis: int) -> Outcome:
    """The $side of a PVRTC1 image is a power of two.

    device: {extensions: [VK_IMG_format_pvrtc]}
    image: {format: PVRTC1_2BPP_UNORM_BLOCK, extent: $extent}
    """
    if not image.format.name.startswith("PVRTC1_"):
        return NOT_APPLICABLE
    side, name = image.extent[axis], SIDES[axis]
    if side & (side - 1) == 0:
        return HOLDS
    problem = f"The {name} is {side}, which `{image.format}` cannot have."
    return Broken(problem, "Use a power of two.", f"extent.{name}")


@rule("VUID-VkImageCreateInfo-None-12279")
def two_plane_444_is_supported(image: Image) -> Outcome:
    """The two-plane 444 formats need Vulkan 1.3 or `ycbcr2plane444Formats`.

    device: {apiVersion: <1.3 / 1.2>}
    image: {format: G8_B8R8_2PLANE_444_UNORM}
    """
    return shared.two_plane_444(image.device, image.format)


@rule("VUID-VkImageCreateInfo-pNext-06722")
def listed_formats_are_compatible(image: Image) -> Outcome:
    """Each of `viewFormats` is in the image's class or, with `BLOCK_TEXEL_VIEW_COMPATIBLE`,
    is uncompressed with one texel to a block.

    image: {flags: MUTABLE_FORMAT, viewFormats: [<R32_UINT / R16_UINT>]}
    """
    if not image.view_formats or image.format.planes:
        return NOT_APPLICABLE
    by_block = "BLOCK_TEXEL_VIEW_COMPATIBLE" in image.flags
    for listed in image.view_formats:
        if are_compatible(listed, image.format):
            continue
        if not (by_block and can_view_blocks(listed, image.format)):
            return Broken(
                f"`viewFormats` has `{listed}` of class {listed.compatibility_class}, "
                f"but `{image.format}` is of class {image.format.compatibility_class}.",
                "Take it off the list.",
                "viewFormats",
            )
    return HOLDS


@rule("VUID-VkImageCreateInfo-pNext-10062")
def listed_formats_suit_a_plane(image: Image) -> Outcome:
    """Each of a mutable multi-planar image's `viewFormats` suits one of its planes, or is the
    image's own format.

    image:
      format: G8_B8R8_2PLANE_420_UNORM
      flags: MUTABLE_FORMAT
      viewFormats: [R8_UNORM, <R8G8_UNORM / R32_UINT>]
    """
    if not image.view_formats or not image.format.planes or "MUTABLE_FORMAT" not in image.flags:
        return NOT_APPLICABLE
    planes = dict.fromkeys(plane.format for plane in image.format.planes.values())
    for listed in image.view_formats:
        if listed != image.format and not any(are_compatible(listed, own) for own in planes):
            problem = f"`viewFormats` has `{listed}`, but the planes are {code(planes)}."
            return Broken(problem, "List formats of the planes' classes.", "viewFormats")
    return HOLDS


@rule("VUID-VkImageCreateInfo-flags-04738")
def several_formats_need_mutable(image: Image) -> Outcome:
    """Only a mutable image lists more than one view format.

    image: {flags: <MUTABLE_FORMAT / 0>, viewFormats: [R8G8B8A8_UNORM, R8G8B8A8_SRGB]}
    """
    if not image.view_formats:
        return NOT_APPLICABLE
    if "MUTABLE_FORMAT" in image.flags or len(image.view_formats) == 1:
        return HOLDS
    problem = f"`viewFormats` lists {len(image.view_formats)} formats, but the format is fixed."
    return Broken(problem, "Add the `MUTABLE_FORMAT` flag.", "flags")


@rule("VUID-VkImageCreateInfo-tiling-02353")
def mutable_drm_image_lists_formats(image: Image) -> Outcome:
    """A mutable image with a DRM format modifier lists its view formats.

    device: {extensions: [VK_EXT_image_drm_format_modifier]}
    image: {tiling: DRM_FORMAT_MODIFIER, flags: MUTABLE_FORMAT, viewFormats: [<R32_UINT / >]}
    """
    if image.tiling != "DRM_FORMAT_MODIFIER" or "MUTABLE_FORMAT" not in image.flags:
        return NOT_APPLICABLE
    if image.view_formats:
        return HOLDS
    problem = "The image is mutable and has a DRM format modifier, but no `viewFormats`."
    return Broken(problem, "List the formats that its views use.", "tiling")
