"""VkImageViewCreateInfo: formats, aspects, planes and swizzles."""

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome, RuleSet
from ...vulkan.formats import COLOR, PLANES, UNDEFINED, Format, are_compatible, can_view_blocks
from ...vulkan.unknown import is_known, known
from ...words.translation import translatable
from ...words.wording import code, count, mask
from .. import shared
from .structure import View
from .type_rules import one_level

rule = RuleSet[View]("VkImageSubresourceRange")


@rule("VUID-VkImageViewCreateInfo-subresourceRange-09594")
def aspects_of_format(view: View) -> Outcome:
    """A view names only aspects that the image's format has.

    image: {format: D32_SFLOAT}
    view: {viewType: 2D, aspectMask: <DEPTH / COLOR>}
    """
    aspects, of = view.range.aspects, view.image.format
    # No view crosses between colour and depth, so the view's format tells which the image has.
    only_view_tells = not is_known(of) and is_known(view.format) and view.format != UNDEFINED
    if only_view_tells and (view.format.is_depth_stencil or aspects.isdisjoint(PLANES)):
        of = view.format
    return shared.aspects_suit_format(aspects, of)


@rule("VUID-VkImageViewCreateInfo-image-12397")
def fixed_format_is_kept(view: View) -> Outcome:
    """Without `MUTABLE_FORMAT`, a view has exactly its image's format.

    image: {format: R8G8B8A8_UNORM}
    view: {viewType: 2D, format: <R8G8B8A8_UNORM / R8G8B8A8_SRGB>}
    """
    if "MUTABLE_FORMAT" in view.image.flags:
        return NOT_APPLICABLE
    if view.format == view.image.format:
        return HOLDS
    problem = f"The view is `{view.format}`, but the image is fixed as `{view.image.format}`."
    return Broken(problem, "Use the image's format, or add `MUTABLE_FORMAT` to it.", "format")


def _same_class(view: View, other: Format, owner: str) -> Outcome:
    own = view.format
    if own == other:
        return HOLDS
    if are_compatible(own, other):
        return Holds(
            translatable(
                "`{own}` and `{other}` are both of class {compatibility_class}.",
                own=own,
                other=other,
                compatibility_class=own.compatibility_class,
            )
        )
    return Broken(
        f"`{own}` is of class {own.compatibility_class}, "
        f"but {owner} is `{other}` of class {other.compatibility_class}.",
        f"Choose a format of class {other.compatibility_class}.",
        "format",
    )


@rule("VUID-VkImageViewCreateInfo-image-01761")
def mutable_format_is_compatible(view: View) -> Outcome:
    """A view of a mutable image has a format of the same compatibility class.

    image: {format: R8G8B8A8_UNORM, flags: MUTABLE_FORMAT}
    view: {viewType: 2D, format: <R32_UINT / R16_UINT>}
    """
    image = view.image
    if "MUTABLE_FORMAT" not in image.flags or "BLOCK_TEXEL_VIEW_COMPATIBLE" in image.flags:
        return NOT_APPLICABLE
    return NOT_APPLICABLE if image.format.planes else _same_class(view, image.format, "the image")


@rule("VUID-VkImageViewCreateInfo-image-01583")
def block_view_has_block_size(view: View) -> Outcome:
    """With `BLOCK_TEXEL_VIEW_COMPATIBLE`, a view is of the image's class, or is uncompressed
    with texels as large as the image's blocks.

    image: {format: BC1_RGB_UNORM_BLOCK, flags: MUTABLE_FORMAT | BLOCK_TEXEL_VIEW_COMPATIBLE}
    view: {viewType: 2D, format: <R32G32_UINT / R32_UINT>}
    """
    if "BLOCK_TEXEL_VIEW_COMPATIBLE" not in view.image.flags:
        return NOT_APPLICABLE
    own, blocks = view.format, view.image.format
    if are_compatible(own, blocks):
        return HOLDS
    if can_view_blocks(own, blocks):
        return Holds(
            translatable(
                "A texel of `{own}` and a block of `{blocks}` are {block_bytes} bytes.",
                own=own,
                blocks=blocks,
                block_bytes=own.block_bytes,
            )
        )
    return Broken(
        f"`{own}` ({count(own.block_bytes, 'byte')}, class {own.compatibility_class}) "
        f"cannot stand for the {blocks.block_bytes}-byte blocks of `{blocks}`.",
        f"Choose an uncompressed colour format of {blocks.block_bytes} bytes.",
        "format",
    )


@rule("VUID-VkImageViewCreateInfo-image-07072")
def block_view_has_one_level(view: View) -> Outcome:
    """An uncompressed view of compressed blocks takes one level.

    image:
      format: BC1_RGB_UNORM_BLOCK
      mipLevels: 2
      flags: MUTABLE_FORMAT | BLOCK_TEXEL_VIEW_COMPATIBLE
    view: {viewType: 2D, format: R32G32_UINT, levelCount: <1 / 2>}
    """
    return (
        one_level(view, translatable("A view of compressed blocks"))
        if view.views_blocks
        else NOT_APPLICABLE
    )


@rule("VUID-VkImageViewCreateInfo-image-09487")
def block_view_has_one_layer(view: View) -> Outcome:
    """An uncompressed view of compressed blocks takes one layer, unless the device has
    `blockTexelViewCompatibleMultipleLayers`.

    image:
      format: BC1_RGB_UNORM_BLOCK
      arrayLayers: 2
      flags: MUTABLE_FORMAT | BLOCK_TEXEL_VIEW_COMPATIBLE
    view: {viewType: 2D_ARRAY, format: R32G32_UINT, layerCount: <1 / 2>}
    """
    if not view.views_blocks:
        return NOT_APPLICABLE
    if view.layer_count == 1 or view.image.device.option("blockTexelViewCompatibleMultipleLayers"):
        return HOLDS
    return Broken(
        f"A view of compressed blocks takes one layer, but this takes {view.layer_count}.",
        "Set `layerCount` to 1, or require `blockTexelViewCompatibleMultipleLayers`.",
        "layerCount",
    )


@rule("VUID-VkImageViewCreateInfo-pNext-01585")
def format_is_listed(view: View) -> Outcome:
    """If the image lists `viewFormats`, a view uses one of them.

    image: {flags: MUTABLE_FORMAT, viewFormats: [R8G8B8A8_SRGB]}
    view: {viewType: 2D, format: <R8G8B8A8_SRGB / R8G8B8A8_UNORM>}
    """
    listed = view.image.view_formats
    if not listed:
        return NOT_APPLICABLE
    if view.format in listed:
        return Holds(
            translatable("`{format}` is in the image's `viewFormats`.", format=view.format)
        )
    problem = f"The view is `{view.format}`, but the image lists {code(dict.fromkeys(listed))}."
    return Broken(problem, "Add it to `viewFormats`.", "format")


@rule("VUID-VkImageViewCreateInfo-image-01586")
def plane_format_is_compatible(view: View) -> Outcome:
    """A view of one plane has a format of that plane's class.

    image: {format: G8_B8R8_2PLANE_420_UNORM, flags: MUTABLE_FORMAT}
    view: {viewType: 2D, aspectMask: PLANE_1, format: <R8G8_UINT / R8_UINT>}
    """
    image, aspects = view.image, view.range.aspects
    if aspects.isdisjoint(PLANES) or "MUTABLE_FORMAT" not in image.flags:
        return NOT_APPLICABLE
    if not (plane := image.format.plane(aspects)):
        return NOT_APPLICABLE
    return _same_class(view, plane.format, mask(aspects))


@rule("VUID-VkImageViewCreateInfo-subresourceRange-07818")
def one_plane_at_most(view: View) -> Outcome:
    """A view takes one plane at most.

    image: {format: G8_B8R8_2PLANE_420_UNORM, flags: MUTABLE_FORMAT}
    view: {viewType: 2D, aspectMask: PLANE_0< / | PLANE_1>}
    """
    aspects = view.range.aspects
    if aspects.isdisjoint(PLANES):
        return NOT_APPLICABLE
    if len(planes := known(aspects) & PLANES) == 1:
        return HOLDS
    problem = f"`aspectMask` names {len(planes)} planes: {mask(planes)}."
    return Broken(problem, "Make a view of each, or use `COLOR` for all.", "aspectMask")


@rule("VUID-VkImageViewCreateInfo-format-12398")
def color_view_keeps_planar_format(view: View) -> Outcome:
    """A `COLOR` view of a multi-planar image has the image's format.

    image: {format: G8_B8R8_2PLANE_420_UNORM, flags: MUTABLE_FORMAT}
    view: {viewType: 2D, aspectMask: COLOR, format: <G8_B8R8_2PLANE_420_UNORM / R8_UNORM>}
    """
    if not view.image.format.planes or view.range.aspects != COLOR:
        return NOT_APPLICABLE
    if view.format == view.image.format:
        return HOLDS
    problem = f"The view covers all planes of `{view.image.format}`, but is `{view.format}`."
    return Broken(problem, "Use the image's format, or name one plane.", "format")


@rule("VKRANGE-plane-view-needs-mutable-format")
def plane_view_has_mutable_image(view: View) -> Outcome:
    """A view of one plane needs an image made with `MUTABLE_FORMAT`.

    image: {format: G8_B8R8_2PLANE_420_UNORM, flags: <MUTABLE_FORMAT / 0>}
    view: {viewType: 2D, aspectMask: PLANE_0}
    """
    if view.range.aspects.isdisjoint(PLANES) or not view.image.format.planes:
        return NOT_APPLICABLE
    if "MUTABLE_FORMAT" in view.image.flags:
        return Holds(translatable("The image has `MUTABLE_FORMAT`, so its planes can be viewed."))
    problem = f"The view takes {mask(view.range.aspects)} of an image whose format is fixed."
    return Broken(problem, "Add `MUTABLE_FORMAT` to the image's `flags`.", "aspectMask")


@rule("VKRANGE-conversion-needs-color-aspect")
def conversion_takes_color(view: View) -> Outcome:
    """A view with a Y'CbCr conversion takes the `COLOR` aspect.

    image: {format: G8_B8R8_2PLANE_420_UNORM, flags: MUTABLE_FORMAT}
    view: {viewType: 2D, aspectMask: <COLOR / PLANE_0>, ycbcrConversion: true}
    """
    if not view.has_conversion:
        return NOT_APPLICABLE
    if view.range.aspects == COLOR:
        return Holds(translatable("The conversion reads all planes through `COLOR`."))
    problem = f"The view has a conversion, but `aspectMask` is {mask(view.range.aspects)}."
    return Broken(problem, "Use `COLOR`, or drop the conversion.", "aspectMask")


@rule("VUID-VkImageViewCreateInfo-format-06415")
def sampled_ycbcr_has_conversion(view: View) -> Outcome:
    """A view in a Y'CbCr format that can be sampled has a conversion.

    image: {format: G8_B8R8_2PLANE_420_UNORM, usage: SAMPLED}
    view: {viewType: 2D, ycbcrConversion: <true / false>}
    """
    if not view.needs_conversion or not view.needs_usage("SAMPLED"):
        return NOT_APPLICABLE
    if view.has_conversion:
        return Holds(
            translatable(
                "The view has the conversion that sampling `{format}` needs.", format=view.format
            )
        )
    problem = f"The view can be sampled and is `{view.format}`, but has no conversion."
    return Broken(problem, "Set `ycbcrConversion`, or view one plane.", "format")


def identity_swizzle(view: View, what: str) -> Outcome:
    if (remapped := view.remapped) is None:
        return Holds(translatable("The swizzle is the identity, as {what} needs.", what=what))
    return Broken(
        f"{remapped}, but {what} cannot remap components.", "Use `IDENTITY`.", "components"
    )


@rule("VUID-VkImageViewCreateInfo-pNext-01970")
def conversion_has_no_swizzle(view: View) -> Outcome:
    """A view with a conversion leaves swizzling to the conversion.

    image: {format: G8_B8R8_2PLANE_420_UNORM}
    view: {viewType: 2D, ycbcrConversion: true, components: <[R, G, B, A] / [B, G, R, A]>}
    """
    if not view.has_conversion:
        return NOT_APPLICABLE
    return identity_swizzle(view, translatable("a view with a conversion"))


@rule("VUID-VkImageViewCreateInfo-imageViewFormatSwizzle-04465")
def portable_swizzle(view: View) -> Outcome:
    """On a portability device, remapping components needs `imageViewFormatSwizzle`.

    device:
      extensions: [VK_KHR_portability_subset]
      features: {imageViewFormatSwizzle: <true / false>}
    image: {}
    view: {viewType: 2D, components: [B, G, R, A]}
    """
    device = view.image.device
    if not shared.is_portability_subset(device):
        return NOT_APPLICABLE
    if (remapped := view.remapped) is None:
        return HOLDS
    return shared.needs_feature(
        device, "imageViewFormatSwizzle", f"{remapped}, and that", "components"
    )


@rule("VUID-VkImageViewCreateInfo-imageViewFormatReinterpretation-04466")
def portable_reinterpretation(view: View) -> Outcome:
    """On a portability device, a view whose components differ from the image's in number or
    width needs `imageViewFormatReinterpretation`.

    device:
      extensions: [VK_KHR_portability_subset]
      features: {imageViewFormatReinterpretation: false}
    image: {format: R8G8B8A8_UNORM, flags: MUTABLE_FORMAT}
    view: {viewType: 2D, format: <B8G8R8A8_SRGB / R32_UINT>}
    """
    device, own, other = view.image.device, view.format, view.image.format
    if not shared.is_portability_subset(device):
        return NOT_APPLICABLE
    if own == other or sorted(own.components) == sorted(other.components):
        return HOLDS
    what = f"Viewing `{other}` as `{own}`"
    return shared.needs_feature(device, "imageViewFormatReinterpretation", what, "format")


@rule("VUID-VkImageViewCreateInfo-format-04714")
def subsampled_width_is_even(view: View) -> Outcome:
    """A view in a 422 or 420 format is of an image of even width.

    image: {format: unknown, extent: <64 / 63>x64}
    view: {viewType: 2D, format: G8B8G8R8_422_UNORM}
    """
    return shared.even_side(view.image, view.format, 0, "format")


@rule("VUID-VkImageViewCreateInfo-format-04715")
def subsampled_height_is_even(view: View) -> Outcome:
    """A view in a 420 format is of an image of even height.

    image: {format: unknown, extent: 64x<64 / 63>}
    view: {viewType: 2D, format: G8_B8R8_2PLANE_420_UNORM}
    """
    return shared.even_side(view.image, view.format, 1, "format")


@rule("VUID-VkImageViewCreateInfo-None-12280")
def two_plane_444_is_supported(view: View) -> Outcome:
    """The two-plane 444 formats need Vulkan 1.3 or `ycbcr2plane444Formats`.

    device: {apiVersion: <1.3 / 1.2>}
    image: {format: unknown}
    view: {viewType: 2D, format: G8_B8R8_2PLANE_444_UNORM}
    """
    return shared.two_plane_444(view.image.device, view.format)


@rule("VUID-VkImageViewCreateInfo-format-parameter")
def format_exists(view: View) -> Outcome:
    """The device's version or extensions have the view's format.

    device: {apiVersion: <1.3 / 1.2>}
    image: {format: R16_UNORM, flags: MUTABLE_FORMAT}
    view: {viewType: 2D, format: A4R4G4B4_UNORM_PACK16}
    """
    return shared.format_available(view.image.device, view.format)
