"""vkCmdCopyImage: what the two ends have to agree on."""

from dataclasses import replace

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome, explained
from ...vulkan.formats import COLOR, DEPTH, DEPTH_STENCIL, SIDES, STENCIL, Format
from ...vulkan.ranges import REMAINING
from ...vulkan.unknown import known
from ...words.nouns import translatable_count
from ...words.translation import translatable
from ...words.wording import code, count, mask, size
from .. import shared
from .commands import COPY
from .rule_examples import EMPTY_SIDE, Sample
from .structure import DESTINATION, SOURCE, EndKind, ImageRegion, ImageTransfer
from .subresource_rules import takes_first_layer_only

_DEPTH = {"format": "D32_SFLOAT"}
_BOTH = {"format": "D32_SFLOAT_S8_UINT"}
_PLANAR = {"format": "G8_B8R8_2PLANE_420_UNORM"}
_VOLUME = {"imageType": "3D", "extent": "64x64x8"}
_LINE = {"imageType": "1D", "extent": "64"}
_MAINTENANCE8 = "{extensions: [VK_KHR_maintenance8]}"
_VULKAN_1_0 = "{apiVersion: 1.0}"
_32_BITS = ("R32_SFLOAT", "R32_SINT", "R32_UINT")
#: The colour formats that `maintenance8` lets depth or stencil be copied to and from.
_COLOR_FORMATS_FOR = {
    "D32_SFLOAT": _32_BITS,
    "X8_D24_UNORM_PACK32": _32_BITS,
    "D16_UNORM": ("R16_SFLOAT", "R16_UNORM", "R16_SNORM", "R16_UINT", "R16_SINT"),
    "S8_UINT": ("R8_UINT", "R8_SINT", "R8_UNORM", "R8_SNORM"),
}


def _is_alpha(of: Format) -> bool:
    return of.name == "A8_UNORM"


@COPY.command("VUID-vkCmdCopyImage-srcImage-01548")
@explained(example=Sample({"format": "<R32_UINT / R16_UINT>"}))
def formats_are_size_compatible(transfer: ImageTransfer) -> Outcome:
    """A copy moves bytes, so two colour formats have texel blocks of one size. Two depth/stencil
    formats are the same."""
    src, dst = transfer.src.image.format, transfer.dst.image.format
    if src == dst:
        return HOLDS
    src, dst = known(src), known(dst)
    if src.planes or dst.planes:
        return NOT_APPLICABLE
    only_one_is_color = src.is_depth_stencil != dst.is_depth_stencil
    if only_one_is_color and transfer.src.image.device.feature("maintenance8"):
        return NOT_APPLICABLE  # Each aspect has its own list of colour formats.
    if src.is_depth_stencil or dst.is_depth_stencil:
        return Broken(
            f"`{src}` cannot be copied to `{dst}`.", "Use one format at both ends.", "dstImage"
        )
    if src.block_bytes != dst.block_bytes:
        problem = (
            f"An element of `{src}` takes {count(src.block_bytes, 'byte')}, "
            f"and one of `{dst}` {dst.block_bytes}."
        )
        return Broken(problem, "To convert between formats, blit.", "dstImage")
    if _is_alpha(src) or _is_alpha(dst):
        return Broken(
            "`A8_UNORM` is compatible only with itself.", "Use it at both ends.", "dstImage"
        )
    return Holds(
        translatable(
            "`{src}` and `{dst}` both have elements of {bytes}.",
            src=src,
            dst=dst,
            bytes=translatable_count(src.block_bytes, "byte"),
        )
    )


@COPY.region("VUID-vkCmdCopyImage-None-01549")
@explained(
    example=Sample(
        _PLANAR, {"format": "<R8G8_UNORM / R8_UNORM>"}, subresource="aspectMask: PLANE_1"
    )
)
def plane_suits_the_other_end(region: ImageRegion) -> Outcome:
    """A plane is copied to or from a format, or another plane, with texels of its size."""
    if not (region.src.image.format.planes or region.dst.image.format.planes):
        return NOT_APPLICABLE
    src, dst = known(region.src.element), known(region.dst.element)
    if src.planes or dst.planes:  # It names no one plane, which another rule reports.
        return NOT_APPLICABLE
    if src.block_bytes == dst.block_bytes and not (src.is_depth_stencil or dst.is_depth_stencil):
        return HOLDS
    problem = f"The source's texels are `{src}`, and the destination's `{dst}`."
    return Broken(problem, "Copy between planes and formats of one texel size.", "dstSubresource")


@COPY.command("VUID-vkCmdCopyImage-srcImage-09247")
@explained(
    example=Sample({"format": "BC7_UNORM_BLOCK"}, {"format": "ASTC_<4x4 / 8x8>_UNORM_BLOCK"})
)
def compressed_blocks_have_one_shape(transfer: ImageTransfer) -> Outcome:
    """Two compressed formats have blocks of the same extent."""
    src, dst = transfer.src.image.format, transfer.dst.image.format
    if not (src.is_compressed and dst.is_compressed):
        return NOT_APPLICABLE
    if src.block_extent == dst.block_extent:
        return HOLDS
    problem = (
        f"`{src}` has blocks of {size(src.block_extent)}, and `{dst}` of {size(dst.block_extent)}."
    )
    return Broken(problem, "Copy through a buffer or an uncompressed image.", "dstImage")


@COPY.command("VUID-vkCmdCopyImage-srcImage-00136", example=Sample({"samples": "<1 / 4>"}))
def samples_match(transfer: ImageTransfer) -> Outcome:
    """Both images have the same number of samples."""
    src, dst = transfer.src.image.samples, transfer.dst.image.samples
    if src == dst:
        return HOLDS
    problem = f"The source has {count(src, 'sample')}, and the destination {dst}."
    return Broken(problem, "To go from several samples to one, resolve.", "dstImage")


def aspects_match(region: ImageRegion) -> Outcome:
    src, dst = region.src.aspects, region.dst.aspects
    if src == dst:
        return HOLDS
    problem = f"The source's `aspectMask` is {mask(src)}, and the destination's {mask(dst)}."
    return Broken(problem, "Name the same aspects at both ends.", "dstSubresource.aspectMask")


_DEPTH_TO_STENCIL = Sample(
    _BOTH,
    _BOTH,
    subresource="aspectMask: DEPTH",
    members={"dstSubresource": "{aspectMask: <DEPTH / STENCIL>}"},
)


@COPY.region("VUID-vkCmdCopyImage-srcImage-01551", example=_DEPTH_TO_STENCIL)
def single_plane_aspects_match(region: ImageRegion) -> Outcome:
    """Without `maintenance8`, a copy between single-plane images has one mask at both ends."""
    src, dst = region.src.image, region.dst.image
    if src.format.planes or dst.format.planes or src.device.feature("maintenance8"):
        return NOT_APPLICABLE
    return aspects_match(region)


@COPY.region("VUID-vkCmdCopyImage-pRegions-12201", example=_DEPTH_TO_STENCIL)
def depth_stays_depth(region: ImageRegion) -> Outcome:
    """Depth is never copied to stencil, nor stencil to depth."""
    if region.src.aspects.isdisjoint(DEPTH_STENCIL) or region.dst.aspects.isdisjoint(DEPTH_STENCIL):
        return NOT_APPLICABLE
    return aspects_match(region)


@COPY.region("VUID-VkImageCopy-apiVersion-07940")
@explained(example=replace(_DEPTH_TO_STENCIL, device=_VULKAN_1_0))
def aspects_match_before_planes(region: ImageRegion) -> Outcome:
    """On Vulkan 1.0, a copy has one mask at both ends."""
    device = region.src.image.device
    if device.has("1.1") or device.has("VK_KHR_sampler_ycbcr_conversion"):
        return NOT_APPLICABLE
    return aspects_match(region)


@COPY.region("VUID-vkCmdCopyImage-dstSubresource-10215", SOURCE)
@COPY.region("VUID-vkCmdCopyImage-srcSubresource-10214", DESTINATION)
@explained(
    example=Sample(
        _BOTH,
        {"format": "R32_SFLOAT"},
        subresource="aspectMask: DEPTH< / | STENCIL>",
        device=_MAINTENANCE8,
    )
)
def color_meets_one_aspect(region: ImageRegion, end: EndKind) -> Outcome:
    """If the other end is colour, the $end takes depth or stencil, not both."""
    own, other = region.starting_with(end)
    if other.aspects != COLOR or own.aspects.isdisjoint(DEPTH_STENCIL):
        return NOT_APPLICABLE
    if not ("DEPTH" in own.aspects and "STENCIL" in own.aspects):
        return HOLDS
    problem = f"The {own.end.noun} takes both depth and stencil, but the other end is colour."
    return Broken(problem, "Copy one aspect at a time.", own.member("aspectMask"))


@COPY.region("VUID-vkCmdCopyImage-srcSubresource-10212", SOURCE)
@COPY.region("VUID-vkCmdCopyImage-srcSubresource-10211", DESTINATION)
@explained(
    example=Sample(_DEPTH, {"format": "<R32_SFLOAT / R8G8B8A8_UNORM>"}, device=_MAINTENANCE8)
)
def color_suits_aspect(region: ImageRegion, end: EndKind) -> Outcome:
    """If the $end is depth or stencil, a colour format at the other end is one component as
    large."""
    own, other = region.starting_with(end)
    if other.aspects != COLOR or own.aspects not in (DEPTH, STENCIL):
        return NOT_APPLICABLE
    allowed = _COLOR_FORMATS_FOR.get(known(own.element).name, ())
    if known(other.image.format).name in allowed:
        return Holds(
            translatable(
                "`{format}` can hold the {aspects} of `{other_format}`.",
                format=other.image.format,
                aspects=mask(own.aspects),
                other_format=own.image.format,
            )
        )
    problem = f"`{other.image.format}` cannot hold the {mask(own.aspects)} of `{own.image.format}`."
    fix = f"Use {code(allowed, 'or')}." if allowed else "Name an aspect that the format has."
    return Broken(problem, fix, own.member("aspectMask"))


@COPY.region("VUID-vkCmdCopyImage-srcImage-01556", SOURCE)
@COPY.region("VUID-vkCmdCopyImage-dstImage-01557", DESTINATION)
@explained(
    example=Sample(_PLANAR, {"format": "<R8_UNORM / S8_UINT>"}, subresource="aspectMask: PLANE_0")
)
def plane_meets_color(region: ImageRegion, end: EndKind) -> Outcome:
    """If only the $end is multi-planar, the other end takes `COLOR`."""
    own, other = region.starting_with(end)
    if not own.image.format.planes or other.image.format.planes:
        return NOT_APPLICABLE
    if other.aspects == COLOR:
        return HOLDS
    problem = f"The {other.end.noun} has one plane, but its `aspectMask` is {mask(other.aspects)}."
    return Broken(problem, "Use `COLOR`.", other.member("aspectMask"))


@COPY.region("VUID-vkCmdCopyImage-srcImage-01791", SOURCE)
@COPY.region("VUID-vkCmdCopyImage-dstImage-01792", DESTINATION)
@explained(example=Sample({"arrayLayers": "4"}, _VOLUME, extent="4x4x<4 / 2>"))
def slices_are_layers(region: ImageRegion, end: EndKind) -> Outcome:
    """If the $end is 2D and the other image 3D, `extent.depth` is its number of layers."""
    own, other = region.starting_with(end)
    if own.image.type != "2D" or other.image.type != "3D":
        return NOT_APPLICABLE
    depth = (own if own.end.is_source else other).size[2]
    if depth == own.layer_count:
        return Holds(
            translatable(
                "{layers} stand for as many slices.", layers=translatable_count(depth, "layer")
            )
        )
    problem = (
        f"`extent.depth` is {depth}, but the 2D {own.end.noun} gives "
        f"{count(own.layer_count, 'layer')}."
    )
    return Broken(problem, "Make them equal: each layer is one slice.", "extent.depth")


def _types(region: ImageRegion) -> tuple[str, str]:
    return region.src.image.type, region.dst.image.type


def _has_depth_of_one(region: ImageRegion, because: str) -> Outcome:
    if (depth := region.src.size[2]) == 1:
        return HOLDS
    problem = f"`extent.depth` is {depth}, but {because}."
    return Broken(problem, "Make it 1. Layers go in `layerCount`.", "extent.depth")


_TOO_DEEP = Sample(extent="4x4x<1 / 2>")


@COPY.region("VUID-vkCmdCopyImage-srcImage-01790", example=_TOO_DEEP)
def flat_copy_has_one_slice(region: ImageRegion) -> Outcome:
    """Between two 2D images, `extent.depth` is 1."""
    if _types(region) != ("2D", "2D"):
        return NOT_APPLICABLE
    return _has_depth_of_one(region, "both images are 2D")


def _goes_to_a_line(region: ImageRegion) -> bool:
    src, dst = region.src.image, region.dst.image
    return dst.type == "1D" and not (src.format.is_compressed and dst.format.is_compressed)


@COPY.region("VUID-vkCmdCopyImage-srcImage-10907")
@explained(example=Sample(_VOLUME, _LINE, extent="4x1x<1 / 2>"))
def line_gets_one_slice(region: ImageRegion) -> Outcome:
    """Into a 1D image, `extent.depth` is 1, unless both formats are compressed."""
    if not _goes_to_a_line(region):
        return NOT_APPLICABLE
    return _has_depth_of_one(region, "the destination is 1D")


@COPY.region("VUID-vkCmdCopyImage-srcImage-10908", example=Sample({}, _LINE, extent="4x<1 / 2>"))
def line_gets_one_row(region: ImageRegion) -> Outcome:
    """Into a 1D image, one row of texel blocks is copied, unless both formats are compressed."""
    if not _goes_to_a_line(region):
        return NOT_APPLICABLE
    if (height := region.dst.size[1]) == 1:
        return HOLDS
    problem = f"The region has a height of {height} in the destination, which is 1D."
    return Broken(problem, "Copy one row.", "extent.height")


def _types_differ(transfer: ImageTransfer, fix: str) -> Broken:
    problem = (
        f"The source is {transfer.src.image.type}, and the destination {transfer.dst.image.type}."
    )
    return Broken(problem, fix, "dstImage")


@COPY.command("VUID-vkCmdCopyImage-srcImage-07743")
@explained(example=Sample(_LINE, extent="4x1", device="{apiVersion: <1.4 / 1.3>}"))
def types_can_mix(transfer: ImageTransfer) -> Outcome:
    """Without `maintenance5`, a 1D image is copied only to or from another."""
    src, dst = transfer.src.image, transfer.dst.image
    if src.type == dst.type:
        return NOT_APPLICABLE
    if "1D" not in (src.type, dst.type) or src.device.feature("maintenance5"):
        return HOLDS
    return _types_differ(transfer, "Turn `maintenance5` on, or copy through a buffer.")


@COPY.command("VUID-vkCmdCopyImage-apiVersion-07933")
@explained(example=Sample({"imageType": "<2D / 3D>"}, device=_VULKAN_1_0))
def types_match_on_vulkan_1_0(transfer: ImageTransfer) -> Outcome:
    """On Vulkan 1.0, both images are of one type."""
    if shared.has_maintenance1(transfer.src.image.device):
        return NOT_APPLICABLE
    if transfer.src.image.type == transfer.dst.image.type:
        return HOLDS
    return _types_differ(transfer, "Use Vulkan 1.1, or copy through a buffer.")


@COPY.region("VUID-vkCmdCopyImage-apiVersion-08969", example=replace(_TOO_DEEP, device=_VULKAN_1_0))
def flat_end_has_one_slice_on_vulkan_1_0(region: ImageRegion) -> Outcome:
    """On Vulkan 1.0, `extent.depth` is 1 if either image is 2D."""
    if shared.has_maintenance1(region.src.image.device) or "2D" not in _types(region):
        return NOT_APPLICABLE
    return _has_depth_of_one(region, "one image is 2D")


def both_take_first_layer_only(region: ImageRegion) -> Outcome:
    outcome = takes_first_layer_only(region.src, "one of the images is 3D")
    if isinstance(outcome, Broken):
        return outcome
    return takes_first_layer_only(region.dst, "one of the images is 3D")


@COPY.region("VUID-vkCmdCopyImage-apiVersion-07932")
@explained(example=Sample(_VOLUME, _VOLUME, subresource="layerCount: <1 / 2>", device=_VULKAN_1_0))
def volumes_have_one_layer_on_vulkan_1_0(region: ImageRegion) -> Outcome:
    """On Vulkan 1.0, both ends take only layer 0 if either image is 3D."""
    if shared.has_maintenance1(region.src.image.device) or "3D" not in _types(region):
        return NOT_APPLICABLE
    return both_take_first_layer_only(region)


def layer_counts_match(region: ImageRegion, with_remaining: bool) -> Outcome:
    """The spec states it twice: for counts that are written out, and for `REMAINING`."""
    src, dst = region.src, region.dst
    if (REMAINING in (src.given_layer_count, dst.given_layer_count)) != with_remaining:
        return NOT_APPLICABLE
    if src.layer_count == dst.layer_count:
        return HOLDS
    problem = (
        f"The source gives {count(src.layer_count, 'layer')}, "
        f"but the destination takes {dst.layer_count}."
    )
    return Broken(problem, "Give both the same `layerCount`.", "dstSubresource.layerCount")


COUNTED_LAYERS = Sample({"arrayLayers": "2"}, subresource="layerCount: <1 / 2>")
REMAINING_LAYERS = Sample({"arrayLayers": "<1 / 2>"}, subresource="layerCount: REMAINING")


@COPY.region("VUID-vkCmdCopyImage-srcImage-08793", example=COUNTED_LAYERS)
def written_layer_counts_match(region: ImageRegion) -> Outcome:
    """Between images of one type, both ends take the same number of layers."""
    if region.src.image.type != region.dst.image.type:
        return NOT_APPLICABLE
    return layer_counts_match(region, with_remaining=False)


@COPY.region("VUID-vkCmdCopyImage-srcImage-08794", example=REMAINING_LAYERS)
def remaining_layers_match(region: ImageRegion) -> Outcome:
    """Between images of one type, `REMAINING` at one end comes to the count at the other."""
    if region.src.image.type != region.dst.image.type:
        return NOT_APPLICABLE
    return layer_counts_match(region, with_remaining=True)


@COPY.region("VUID-VkImageCopy-apiVersion-07941")
@explained(example=replace(COUNTED_LAYERS, device=_VULKAN_1_0))
def layer_counts_match_on_vulkan_1_0(region: ImageRegion) -> Outcome:
    """On Vulkan 1.0, both ends take the same number of layers."""
    if shared.has_maintenance1(region.src.image.device):
        return NOT_APPLICABLE
    return layer_counts_match(region, with_remaining=False)


@COPY.region("VUID-VkImageCopy-extent-06668", 0)
@COPY.region("VUID-VkImageCopy-extent-06669", 1)
@COPY.region("VUID-VkImageCopy-extent-06670", 2)
@explained(side=lambda row: SIDES[row.axis], example=EMPTY_SIDE)
def has_a_side(region: ImageRegion, axis: int) -> Outcome:
    """The $side of a copy is at least 1."""
    return shared.positive(region.src.size[axis], f"extent.{SIDES[axis]}")
