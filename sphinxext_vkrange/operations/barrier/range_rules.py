"""Barriers: the range and its aspects."""

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome, RuleSet, explained
from ...vulkan.formats import COLOR, DEPTH, DEPTH_STENCIL, STENCIL
from ...vulkan.ranges import REMAINING
from ...words.translation import translatable
from ...words.wording import mask
from .. import shared
from ..range import bounds
from .structure import SECOND_FORM, Barrier

rule = RuleSet[Barrier]("VkImageMemoryBarrier", key="barrier")
rule_2 = rule.second_form(SECOND_FORM)

_MAINTENANCE9 = "\ndevice: {extensions: [VK_KHR_maintenance9]}"
rule("VUID-VkImageMemoryBarrier-subresourceRange-01486")(bounds.first_level_exists)
rule("VUID-VkImageMemoryBarrier-subresourceRange-01724")(bounds.last_level_exists)
rule("VUID-VkImageMemoryBarrier-subresourceRange-01488")(bounds.first_layer_exists)
rule("VUID-VkImageMemoryBarrier-subresourceRange-01725")(bounds.last_layer_exists)
rule("maintenance9-10798", last_line=_MAINTENANCE9)(bounds.first_slice_exists)
rule("maintenance9-10800", last_line=_MAINTENANCE9)(bounds.last_slice_exists)


@rule_2("VKRANGE-barrier2-needs-synchronization2")
def version_2_is_supported(barrier: Barrier) -> Outcome:
    """Every command that takes a `VkImageMemoryBarrier2` needs `synchronization2`.

    device: {apiVersion: <1.3 / 1.2>}
    image: {}
    barrier2: {}
    """
    outcome = shared.needs_feature(barrier.image.device, "synchronization2", "`barrier2`", "image")
    return outcome if isinstance(outcome, Broken) else HOLDS


@rule("VUID-VkImageMemoryBarrier-maintenance9-10799")
def some_slices_are_of_one_level(barrier: Barrier) -> Outcome:
    """With `maintenance9`, a barrier on a sliceable 3D image has a `levelCount` of 1, or takes
    all slices by starting at 0 with `REMAINING`.

    device: {extensions: [VK_KHR_maintenance9]}
    image: {imageType: 3D, extent: 8x8x8, mipLevels: 2, flags: 2D_ARRAY_COMPATIBLE}
    barrier: {levelCount: <1 / 2>, layerCount: 1}
    """
    given = barrier.range
    if not barrier.takes_slices or (given.base_layer == 0 and given.layer_count == REMAINING):
        return NOT_APPLICABLE
    if given.level_count == 1:
        return Holds(translatable("The chosen slices are of one level."))
    levels = "`REMAINING`" if given.level_count == REMAINING else given.level_count
    return Broken(
        f"The barrier picks slices, but `levelCount` is {levels}.",
        "Set `levelCount` to 1, or take `REMAINING` layers from 0.",
        "levelCount",
    )


@rule("VUID-VkImageMemoryBarrier-subresourceRange-09601")
def aspects_of_format(barrier: Barrier) -> Outcome:
    """A barrier names only aspects that the image's format has.

    image: {format: D32_SFLOAT}
    barrier: {aspectMask: <DEPTH / COLOR>}
    """
    return shared.aspects_suit_format(barrier.range.aspects, barrier.image.format)


def _exactly(barrier: Barrier, wanted: frozenset[str], because: str) -> Outcome:
    if barrier.range.aspects == wanted:
        return HOLDS
    problem = f"`aspectMask` is {mask(barrier.range.aspects)}, but {because}."
    return Broken(problem, f"Use {mask(wanted)}.", "aspectMask")


@rule("VUID-VkImageMemoryBarrier-image-09241", COLOR, "one plane of colour", format="R8_UNORM")
@rule("VUID-VkImageMemoryBarrier-image-10749", DEPTH, "depth", format="D16_UNORM")
@rule("VUID-VkImageMemoryBarrier-image-10750", STENCIL, "stencil", format="S8_UINT")
@explained(mask=lambda row: mask(row.aspect), name=lambda row: min(row.aspect))
def single_aspect_is_named(barrier: Barrier, aspect: frozenset[str], noun: str) -> Outcome:
    """A barrier on an image that has only $noun names exactly $mask.

    image: {format: $format}
    barrier: {aspectMask: <$name / DEPTH | STENCIL>}
    """
    of = barrier.image.format
    if of.aspects != aspect or of.planes:
        return NOT_APPLICABLE
    return _exactly(barrier, aspect, f"`{of}` has only {noun}")


@rule("VUID-VkImageMemoryBarrier-image-09242")
def joint_planes_move_together(barrier: Barrier) -> Outcome:
    """A barrier on a colour image that is not disjoint names `COLOR`, whatever its planes.

    image: {format: G8_B8R8_2PLANE_420_UNORM}
    barrier: {aspectMask: <COLOR / PLANE_0>}
    """
    image = barrier.image
    if image.format.is_depth_stencil or (image.format.planes and "DISJOINT" in image.flags):
        return NOT_APPLICABLE
    return _exactly(barrier, COLOR, "the image is colour and has no `DISJOINT` planes")


@rule("VUID-VkImageMemoryBarrier-image-01672")
def disjoint_barrier_names_planes(barrier: Barrier) -> Outcome:
    """A barrier on a disjoint image names `COLOR` or some of its planes.

    image: {format: G8_B8R8_2PLANE_420_UNORM, flags: DISJOINT}
    barrier: {aspectMask: <PLANE_1 / DEPTH>}
    """
    if "DISJOINT" not in barrier.image.flags or not barrier.image.format.planes:
        return NOT_APPLICABLE
    if not barrier.range.aspects.isdisjoint(COLOR.union(barrier.image.format.planes)):
        return Holds(
            translatable("The image is `DISJOINT`, so its planes can change layout apart.")
        )
    problem = f"`aspectMask` is {mask(barrier.range.aspects)}, which is none of the image's planes."
    return Broken(problem, "Use `COLOR` or `PLANE_` aspects.", "aspectMask")


def _has_both_aspects(barrier: Barrier, separable: bool) -> bool:
    image = barrier.image
    return (
        image.format.aspects == DEPTH_STENCIL
        and image.device.feature("separateDepthStencilLayouts") == separable
    )


@rule("VUID-VkImageMemoryBarrier-image-03320")
def depth_and_stencil_move_together(barrier: Barrier) -> Outcome:
    """Without `separateDepthStencilLayouts`, a barrier takes both depth and stencil.

    device: {features: {separateDepthStencilLayouts: false}}
    image: {format: D24_UNORM_S8_UINT}
    barrier: {aspectMask: DEPTH<| STENCIL / >}
    """
    if not _has_both_aspects(barrier, separable=False):
        return NOT_APPLICABLE
    aspects = barrier.range.aspects
    if "DEPTH" in aspects and "STENCIL" in aspects:
        return Holds(translatable("Depth and stencil change layout together."))
    problem = f"`aspectMask` is {mask(aspects)}, but `separateDepthStencilLayouts` is off."
    return Broken(problem, "Use `DEPTH | STENCIL`, or turn the feature on.", "aspectMask")


@rule("VUID-VkImageMemoryBarrier-image-03319")
def depth_or_stencil_moves(barrier: Barrier) -> Outcome:
    """With `separateDepthStencilLayouts`, a barrier takes depth, stencil or both.

    image: {format: D24_UNORM_S8_UINT}
    barrier: {aspectMask: <STENCIL / COLOR>}
    """
    if not _has_both_aspects(barrier, separable=True):
        return NOT_APPLICABLE
    if not barrier.range.aspects.isdisjoint(DEPTH_STENCIL):
        return Holds(
            translatable("`separateDepthStencilLayouts` lets either aspect change layout alone.")
        )
    problem = f"`aspectMask` is {mask(barrier.range.aspects)}, but the image is depth and stencil."
    return Broken(problem, "Use `DEPTH`, `STENCIL` or both.", "aspectMask")
