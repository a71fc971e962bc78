"""A view in a descriptor (VkWriteDescriptorSet, VkDescriptorImageInfo) or in a framebuffer."""

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome, RuleSet, explained
from ...vulkan.formats import DEPTH_STENCIL, PLANES
from ...words.translation import translatable
from ...words.wording import code, mask
from .. import shared
from .format_rules import identity_swizzle
from .structure import ATTACHMENT, View
from .type_rules import one_level

rule = RuleSet[View]()

_SAMPLING = ("SAMPLED_IMAGE", "COMBINED_IMAGE_SAMPLER")


@rule("VUID-VkWriteDescriptorSet-descriptorType-00337", "SAMPLED", *_SAMPLING)
@rule("VUID-VkWriteDescriptorSet-descriptorType-00338", "INPUT_ATTACHMENT", "INPUT_ATTACHMENT")
@rule("VUID-VkWriteDescriptorSet-descriptorType-00339", "STORAGE", "STORAGE_IMAGE")
@explained(kinds=lambda row: code(row.kinds, "or"), first=lambda row: row.kinds[0])
def descriptor_has_usage(view: View, usage: str, *kinds: str) -> Outcome:
    """A view used as $kinds has the usage `$usage`.

    image: {usage: <$usage / COLOR_ATTACHMENT>}
    view: {viewType: 2D, usedAs: $first}
    """
    if view.used_as not in kinds:
        return NOT_APPLICABLE
    return shared.has_usage(
        view.usage, (usage,), translatable("use as `{used_as}`", used_as=view.used_as), "usedAs"
    )


@rule("VUID-VkWriteDescriptorSet-descriptorType-00336")
def unsampled_descriptor_has_no_swizzle(view: View) -> Outcome:
    """Storage images and input attachments have the identity swizzle.

    image: {}
    view: {viewType: 2D, components: [R, G, B, <A / ONE>], usedAs: STORAGE_IMAGE}
    """
    if view.used_as not in ("STORAGE_IMAGE", "INPUT_ATTACHMENT"):
        return NOT_APPLICABLE
    return identity_swizzle(view, translatable("use as `{used_as}`", used_as=view.used_as))


@rule("VUID-VkWriteDescriptorSet-descriptorType-01946")
def conversion_needs_its_sampler(view: View) -> Outcome:
    """A view with a conversion is not bound apart from its sampler.

    image: {format: G8_B8R8_2PLANE_420_UNORM, flags: MUTABLE_FORMAT}
    view: {viewType: 2D, <aspectMask: PLANE_0 / ycbcrConversion: true>, usedAs: SAMPLED_IMAGE}
    """
    if view.used_as != "SAMPLED_IMAGE":
        return NOT_APPLICABLE
    if not view.has_conversion:
        return HOLDS
    problem = "The view has a conversion, but a `SAMPLED_IMAGE` comes with no sampler."
    return Broken(problem, "Use it as `COMBINED_IMAGE_SAMPLER`.", "usedAs")


@rule("VUID-VkDescriptorImageInfo-sampler-01564")
def plain_sampler_reads_one_plane(view: View) -> Outcome:
    """A sampler with no conversion reads a multi-planar image one plane at a time.

    image: {format: G8_B8R8_2PLANE_420_UNORM, flags: MUTABLE_FORMAT, usage: SAMPLED | STORAGE}
    view:
      viewType: 2D
      <aspectMask: PLANE_0 / usage: STORAGE>
      usedAs: COMBINED_IMAGE_SAMPLER
    """
    if view.used_as != "COMBINED_IMAGE_SAMPLER" or view.has_conversion:
        return NOT_APPLICABLE
    if not view.image.format.planes:
        return NOT_APPLICABLE
    if not view.range.aspects.isdisjoint(PLANES):
        return HOLDS
    problem = f"The view takes all planes of `{view.image.format}` with no conversion."
    return Broken(problem, "Name one plane, or set `ycbcrConversion`.", "aspectMask")


@rule("VUID-VkDescriptorImageInfo-imageView-01976")
def descriptor_reads_depth_or_stencil(view: View) -> Outcome:
    """A descriptor reads depth or stencil, not both.

    image: {format: D24_UNORM_S8_UINT}
    view: {viewType: 2D, aspectMask: DEPTH< / | STENCIL>, usedAs: SAMPLED_IMAGE}
    """
    if view.used_as == ATTACHMENT or not view.image.format.is_depth_stencil:
        return NOT_APPLICABLE
    if view.range.aspects != DEPTH_STENCIL:
        return Holds(
            translatable("The descriptor reads {aspects} alone.", aspects=mask(view.range.aspects))
        )
    problem = "`aspectMask` is `DEPTH | STENCIL`, but a descriptor reads one of them."
    return Broken(problem, "Make one view for `DEPTH` and another for `STENCIL`.", "aspectMask")


@rule("VUID-VkDescriptorImageInfo-imageView-06712")
def descriptor_is_not_slices(view: View) -> Outcome:
    """A 2D array view of a 3D image is for framebuffers, never for descriptors.

    image: {imageType: 3D, flags: 2D_ARRAY_COMPATIBLE}
    view: {viewType: <3D / 2D_ARRAY>, usedAs: SAMPLED_IMAGE}
    """
    if view.used_as == ATTACHMENT or view.image.type != "3D":
        return NOT_APPLICABLE
    if view.type != "2D_ARRAY":
        return HOLDS
    problem = f"A `2D_ARRAY` view of a 3D image cannot be used as `{view.used_as}`."
    return Broken(problem, "Bind a `3D` view.", "viewType")


def _is_slice_descriptor(view: View) -> bool:
    return view.used_as != ATTACHMENT and view.type == "2D" and view.image.type == "3D"


@rule("VUID-VkDescriptorImageInfo-imageView-07795")
def slice_is_not_an_input_attachment(view: View) -> Outcome:
    """A descriptor with one slice of a 3D image is a sampled or a storage image.

    device: {extensions: [VK_EXT_image_2d_view_of_3d]}
    image: {imageType: 3D, flags: 2D_VIEW_COMPATIBLE}
    view: {viewType: 2D, layerCount: 1, usedAs: <STORAGE_IMAGE / INPUT_ATTACHMENT>}
    """
    if not _is_slice_descriptor(view):
        return NOT_APPLICABLE
    if view.used_as != "INPUT_ATTACHMENT":
        return HOLDS
    problem = "A slice of a 3D image cannot be an `INPUT_ATTACHMENT`."
    return Broken(problem, "Bind it as a sampled or storage image.", "usedAs")


@rule("VUID-VkDescriptorImageInfo-imageView-07796")
def slice_descriptor_needs_a_flag(view: View) -> Outcome:
    """A descriptor with one slice of a 3D image needs `2D_VIEW_COMPATIBLE` on the image.

    device: {extensions: [VK_EXT_image_2d_view_of_3d]}
    image: {imageType: 3D, flags: <2D_VIEW_COMPATIBLE / 2D_ARRAY_COMPATIBLE>}
    view: {viewType: 2D, layerCount: 1, usedAs: STORAGE_IMAGE}
    """
    if not _is_slice_descriptor(view):
        return NOT_APPLICABLE
    if "2D_VIEW_COMPATIBLE" in view.image.flags:
        return Holds(translatable("`2D_VIEW_COMPATIBLE` lets a slice into a descriptor."))
    problem = f"The descriptor has a slice, but the image's `flags` is {mask(view.image.flags)}."
    return Broken(problem, "Add `2D_VIEW_COMPATIBLE`, from `VK_EXT_image_2d_view_of_3d`.", "usedAs")


@rule("VUID-VkDescriptorImageInfo-descriptorType-06713", "image2DViewOf3D", "STORAGE_IMAGE")
@rule("VUID-VkDescriptorImageInfo-descriptorType-06714", "sampler2DViewOf3D", *_SAMPLING)
@explained(kinds=lambda row: code(row.kinds, "or"), first=lambda row: row.kinds[0])
def slice_descriptor_has_feature(view: View, feature: str, *kinds: str) -> Outcome:
    """One slice of a 3D image used as $kinds needs `$feature`.

    device: {extensions: [VK_EXT_image_2d_view_of_3d], features: {$feature: <true / false>}}
    image: {imageType: 3D, flags: 2D_VIEW_COMPATIBLE}
    view: {viewType: 2D, layerCount: 1, usedAs: $first}
    """
    if view.used_as not in kinds or not _is_slice_descriptor(view):
        return NOT_APPLICABLE
    what = f"A slice used as `{view.used_as}`"
    return shared.needs_feature(view.image.device, feature, what, "usedAs")


@rule("VUID-VkFramebufferCreateInfo-pAttachments-00877", "COLOR_ATTACHMENT", "colour")
@rule(
    "VUID-VkFramebufferCreateInfo-pAttachments-02633", "DEPTH_STENCIL_ATTACHMENT", "depth/stencil"
)
@explained(format=lambda row: "R8_UNORM" if row.usage == "COLOR_ATTACHMENT" else "D16_UNORM")
def attachment_has_usage(view: View, usage: str, kind: str) -> Outcome:
    """A $kind attachment has the usage `$usage`.

    image: {format: $format, usage: <$usage / SAMPLED>}
    view: {viewType: 2D, usedAs: FRAMEBUFFER_ATTACHMENT}
    """
    if view.used_as != ATTACHMENT or view.usage_for_use != usage or view.is_rate_or_density_map:
        return NOT_APPLICABLE
    return shared.has_usage(
        view.usage, (usage,), translatable("a {kind} attachment", kind=translatable(kind)), "usedAs"
    )


@rule("VUID-VkFramebufferCreateInfo-pAttachments-02552")
def density_map_is_not_subsampled(view: View) -> Outcome:
    """A fragment density map attachment is not of a `SUBSAMPLED` image.

    device: {extensions: [VK_EXT_fragment_density_map]}
    image: {format: R8G8_UNORM, usage: FRAGMENT_DENSITY_MAP, flags: <0 / SUBSAMPLED>}
    view: {viewType: 2D, usedAs: FRAMEBUFFER_ATTACHMENT}
    """
    if not view.is_rate_or_density_map or "FRAGMENT_SHADING_RATE_ATTACHMENT" in view.usage:
        return NOT_APPLICABLE
    if "SUBSAMPLED" not in view.image.flags:
        return HOLDS
    problem = "The attachment is a density map, but its image is `SUBSAMPLED`."
    return Broken(problem, "Keep that flag for the images that are rendered to.", "usedAs")


@rule("VUID-VkFramebufferCreateInfo-pAttachments-00883")
def attachment_has_one_level(view: View) -> Outcome:
    """An attachment is one mip level.

    image: {mipLevels: 4}
    view: {viewType: 2D, levelCount: <1 / REMAINING>, usedAs: FRAMEBUFFER_ATTACHMENT}
    """
    return (
        one_level(view, translatable("An attachment"))
        if view.used_as == ATTACHMENT
        else NOT_APPLICABLE
    )


@rule("VUID-VkFramebufferCreateInfo-pAttachments-00884")
def attachment_has_no_swizzle(view: View) -> Outcome:
    """An attachment has the identity swizzle.

    image: {}
    view: {viewType: 2D, components: [R, G, B, <A / ONE>], usedAs: FRAMEBUFFER_ATTACHMENT}
    """
    return (
        identity_swizzle(view, translatable("an attachment"))
        if view.used_as == ATTACHMENT
        else NOT_APPLICABLE
    )


@rule("VUID-VkFramebufferCreateInfo-pAttachments-00891")
def slice_attachment_is_color(view: View) -> Outcome:
    """Slices of a 3D image are colour attachments, never depth/stencil ones.

    image: {imageType: 3D, format: <R8_UNORM / D16_UNORM>, flags: 2D_ARRAY_COMPATIBLE}
    view: {viewType: 2D_ARRAY, usedAs: FRAMEBUFFER_ATTACHMENT}
    """
    if view.used_as != ATTACHMENT or not view.is_2d_of_3d:
        return NOT_APPLICABLE
    if not view.format.is_depth_stencil:
        return HOLDS
    problem = f"The attachment is slices of a 3D image in `{view.format}`."
    return Broken(problem, "Keep depth and stencil in a 2D array image.", "usedAs")


@rule("VUID-VkFramebufferCreateInfo-flags-04113")
def attachment_is_not_3d(view: View) -> Outcome:
    """A 3D view cannot be an attachment.

    image: {imageType: 3D, flags: 2D_ARRAY_COMPATIBLE}
    view: {viewType: <2D_ARRAY / 3D>, usedAs: FRAMEBUFFER_ATTACHMENT}
    """
    if view.used_as != ATTACHMENT:
        return NOT_APPLICABLE
    if view.type != "3D":
        return HOLDS
    fix = "Attach a `2D_ARRAY` view of its slices, with `2D_ARRAY_COMPATIBLE` on the image."
    return Broken("The attachment is a `3D` view.", fix, "viewType")
