"""VkSparseImageFormatProperties. A driver fills it in, so the spec gives it no VUIDs."""

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome, RuleSet
from ...vulkan.formats import DEPTH_STENCIL
from ...vulkan.unknown import known
from ...words.translation import translatable
from ...words.wording import either, mask, size
from .structure import Sparse

rule = RuleSet[Sparse]("VkSparseImageFormatProperties")

_NONSTANDARD = "NONSTANDARD_BLOCK_SIZE"


@rule("VKRANGE-sparse-residency")
def image_is_resident(sparse: Sparse) -> Outcome:
    """Only an image with `SPARSE_RESIDENCY` has sparse blocks. With `SPARSE_BINDING` alone it is
    one opaque run of memory.

    image: {extent: 512x512, flags: SPARSE_BINDING<| SPARSE_RESIDENCY / >}
    sparse: {}
    """
    if "SPARSE_RESIDENCY" in sparse.image.flags:
        return Holds(translatable("The image has `SPARSE_RESIDENCY`."))
    problem = f"The image's `flags` is {mask(sparse.image.flags)}, so it has no sparse blocks."
    return Broken(problem, "Add `SPARSE_BINDING | SPARSE_RESIDENCY`.", "image")


@rule("VKRANGE-sparse-aspect")
def aspects_are_bound_together(sparse: Sparse) -> Outcome:
    """The properties are those of one aspect of the format, of `METADATA`, or of interleaved
    depth and stencil.

    image: {format: D24_UNORM_S8_UINT, flags: SPARSE_BINDING | SPARSE_RESIDENCY}
    sparse: {aspectMask: DEPTH | <STENCIL / METADATA>}
    """
    of, aspects = sparse.image.format, known(sparse.aspects)
    if sparse.is_metadata:
        return Holds(translatable("`METADATA` lies wholly in its mip tail."))
    if aspects == DEPTH_STENCIL == of.aspects:
        return Holds(translatable("Depth and stencil are interleaved and share their blocks."))
    single = known(of).aspects.union(of.planes)
    if len(aspects) == 1 and aspects <= single:
        return HOLDS
    problem = f"`aspectMask` is {mask(aspects)}, which `{of}` does not bind as one."
    return Broken(problem, f"Use {either(single | {'METADATA'})}.", "aspectMask")


@rule("VKRANGE-sparse-granularity")
def block_is_whole_texel_blocks(sparse: Sparse) -> Outcome:
    """`imageGranularity` is in texels. Each side is a whole number of texel blocks, and the depth
    is 1 unless the image is 3D.

    image: {format: BC1_RGB_UNORM_BLOCK, flags: SPARSE_BINDING | SPARSE_RESIDENCY}
    sparse: {imageGranularity: 256x<512 / 510>, flags: NONSTANDARD_BLOCK_SIZE}
    """
    if sparse.given_granularity is None or sparse.is_metadata:
        return NOT_APPLICABLE
    given, unit = sparse.granularity, sparse.texel_block
    shown = f"`imageGranularity` is {size(given)}"
    if 0 in given or any(side % step for side, step in zip(given, unit, strict=True)):
        problem = f"{shown}, which is not made of whole {size(unit)} texel blocks."
        return Broken(problem, f"Use multiples of {size(unit)}, above 0.", "imageGranularity")
    if given[2] != 1 and sparse.image.type != "3D":
        problem = f"{shown}, but the image is {sparse.image.type}."
        return Broken(problem, "Make the depth 1.", "imageGranularity")
    return HOLDS


@rule("VKRANGE-sparse-standard-shape")
def unflagged_block_is_standard(sparse: Sparse) -> Outcome:
    """Without `NONSTANDARD_BLOCK_SIZE`, `imageGranularity` is the standard shape for the texel
    size, the image type and the samples.

    image: {flags: SPARSE_BINDING | SPARSE_RESIDENCY}
    sparse: {imageGranularity: <128x128 / 256x64>}
    """
    if sparse.is_metadata or _NONSTANDARD in sparse.flags:
        return NOT_APPLICABLE
    given, standard = sparse.granularity, sparse.standard_shape
    if given == standard:
        return Holds(translatable("{given} is the standard shape.", given=size(given)))
    if standard is None:
        problem = f"`imageGranularity` is {size(given)}, but this image has no standard shape."
        return Broken(problem, f"Add `{_NONSTANDARD}`.", "imageGranularity")
    problem = f"`imageGranularity` is {size(given)}, but the standard shape is {size(standard)}."
    return Broken(problem, f"Use that, or add `{_NONSTANDARD}`.", "imageGranularity")


@rule("VKRANGE-sparse-nonstandard-shape")
def flagged_block_is_not_standard(sparse: Sparse) -> Outcome:
    """With `NONSTANDARD_BLOCK_SIZE`, `imageGranularity` differs from the standard shape.

    image: {flags: SPARSE_BINDING | SPARSE_RESIDENCY}
    sparse: {imageGranularity: <256x64 / 128x128>, flags: NONSTANDARD_BLOCK_SIZE}
    """
    if sparse.is_metadata or _NONSTANDARD not in sparse.flags:
        return NOT_APPLICABLE
    if (given := sparse.granularity) != sparse.standard_shape:
        return Holds(
            translatable(
                "{given} is not the standard shape, and the flag says so.", given=size(given)
            )
        )
    problem = f"`flags` has `{_NONSTANDARD}`, but {size(given)} is the standard shape."
    return Broken(problem, "Drop the flag, or give the driver's `imageGranularity`.", "flags")


@rule("VKRANGE-sparse-device-shape")
def device_keeps_its_promise(sparse: Sparse) -> Outcome:
    """A device that promises standard shapes for a kind of image reports no others for it.

    device: {properties: {residencyStandard2DBlockShape: <false / true>}}
    image: {flags: SPARSE_BINDING | SPARSE_RESIDENCY}
    sparse: {imageGranularity: 256x64, flags: NONSTANDARD_BLOCK_SIZE}
    """
    image = sparse.image
    if _NONSTANDARD not in sparse.flags or sparse.standard_shape is None:
        return NOT_APPLICABLE
    promise = (
        f"residencyStandard{image.type}{'' if image.samples == 1 else 'Multisample'}BlockShape"
    )
    if not image.device.option(promise):
        return HOLDS
    problem = f"`flags` has `{_NONSTANDARD}`, but the device has `{promise}`."
    return Broken(problem, f"Use the standard {size(sparse.standard_shape)}.", "flags")


@rule("VKRANGE-sparse-tail-start")
def tail_starts_in_time(sparse: Sparse) -> Outcome:
    """With `ALIGNED_MIP_SIZE`, no level with partial blocks comes before a driver's mip tail.
    For `METADATA`, no level does.

    image: {extent: 384x384, mipLevels: 4, flags: SPARSE_BINDING | SPARSE_RESIDENCY}
    sparse: {flags: ALIGNED_MIP_SIZE, imageMipTailFirstLod: <1 / 2>}
    """
    if sparse.given_tail_start is None:
        return NOT_APPLICABLE
    if not sparse.is_metadata and (
        "ALIGNED_MIP_SIZE" not in sparse.flags or 0 in sparse.granularity
    ):
        return NOT_APPLICABLE
    latest = sparse.computed_tail_start
    if sparse.tail_start <= latest:
        return HOLDS
    reason = (
        "metadata is all in the tail"
        if sparse.is_metadata
        else f"level {latest}, {size(sparse.extent(latest))}, is no multiple of the block"
    )
    problem = f"`imageMipTailFirstLod` is {sparse.given_tail_start}, but {reason}."
    return Broken(problem, f"Start the tail at level {latest}.", "imageMipTailFirstLod")


@rule("VKRANGE-sparse-aligned-mip-size")
def device_may_align_mips(sparse: Sparse) -> Outcome:
    """Only a device with `residencyAlignedMipSize` reports `ALIGNED_MIP_SIZE`.

    device: {properties: {residencyAlignedMipSize: <true / false>}}
    image: {flags: SPARSE_BINDING | SPARSE_RESIDENCY}
    sparse: {flags: ALIGNED_MIP_SIZE}
    """
    if "ALIGNED_MIP_SIZE" not in sparse.flags:
        return NOT_APPLICABLE
    if sparse.image.device.limit("residencyAlignedMipSize"):
        return HOLDS
    problem = "`flags` has `ALIGNED_MIP_SIZE`, but the device lacks `residencyAlignedMipSize`."
    return Broken(problem, "Drop the flag.", "flags")


@rule("VKRANGE-sparse-early-tail")
def tail_has_only_small_levels(sparse: Sparse) -> Outcome:
    """On a device without `residencyAlignedMipSize`, only levels that are smaller than a block are
    in the mip tail.

    device: {properties: {residencyAlignedMipSize: false}}
    image: {extent: 1024x1024, mipLevels: 11, flags: SPARSE_BINDING | SPARSE_RESIDENCY}
    sparse: {imageMipTailFirstLod: <4 / 3>}
    """
    if sparse.given_tail_start is None or sparse.is_metadata:
        return NOT_APPLICABLE
    start, earliest = sparse.tail_start, sparse.first_level_in_tail(aligned=False)
    if start >= earliest:
        return HOLDS
    if sparse.image.device.limit("residencyAlignedMipSize"):
        return NOT_APPLICABLE
    problem = (
        f"`imageMipTailFirstLod` is {start}, but that level, {size(sparse.extent(start))}, fills a "
        f"{size(sparse.granularity)} block, and the device lacks `residencyAlignedMipSize`."
    )
    return Broken(problem, f"Start the tail at level {earliest}.", "imageMipTailFirstLod")
