"""vkCmdBlitImage and vkCmdResolveImage: what the two ends have to agree on."""

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Outcome, explained
from ...vulkan.formats import COLOR, DEPTH_STENCIL, Format
from ...vulkan.registry import FILTERS
from ...vulkan.unknown import known
from ...words.wording import count, mask
from .. import shared
from .commands import BLIT, RESOLVE, RESOLVE_2
from .copy_rules import (
    COUNTED_LAYERS,
    REMAINING_LAYERS,
    aspects_match,
    both_take_first_layer_only,
    layer_counts_match,
)
from .rule_examples import Sample
from .structure import DESTINATION, SOURCE, Box, EndKind, ImageRegion, ImageTransfer
from .subresource_rules import takes_first_layer_only

_VOLUME = {"imageType": "3D", "extent": "64x64x1"}
_DEPTH = {"format": "D32_SFLOAT"}
_MAINTENANCE8 = "{extensions: [VK_KHR_maintenance8]}"


@BLIT.region("VUID-VkImageBlit-aspectMask-00238")
@RESOLVE.region("VUID-vkCmdResolveImage-srcSubresource-11802")
@explained(example=Sample(subresource="aspectMask: <COLOR / DEPTH>"))
def ends_have_same_aspects(region: ImageRegion) -> Outcome:
    """Both ends name the same aspects."""
    return aspects_match(region)


@BLIT.region("VUID-VkImageBlit-layerCount-08800")
@RESOLVE.region("VUID-VkImageResolve-layerCount-08803")
@explained(example=COUNTED_LAYERS)
def written_layer_counts_match(region: ImageRegion) -> Outcome:
    """Both ends take the same number of layers."""
    return layer_counts_match(region, with_remaining=False)


@BLIT.region("VUID-VkImageBlit-layerCount-08801")
@RESOLVE.region("VUID-VkImageResolve-layerCount-08804")
@explained(example=REMAINING_LAYERS)
def remaining_layers_match(region: ImageRegion) -> Outcome:
    """`REMAINING` at one end comes to the number of layers at the other."""
    return layer_counts_match(region, with_remaining=True)


def _integer_sample(numeric: str) -> Sample:
    return Sample({"format": f"R8_{numeric}"}, {"format": f"R16_<{numeric} / UNORM>"})


@BLIT.command("VUID-vkCmdBlitImage-srcImage-00229", "SINT", "signed")
@BLIT.command("VUID-vkCmdBlitImage-srcImage-00230", "UINT", "unsigned")
@explained(example=lambda row: _integer_sample(row.numeric)(row))
def integers_stay_integers(transfer: ImageTransfer, numeric: str, noun: str) -> Outcome:
    """A blit converts $noun integers only to and from their like."""

    def is_of_kind(of: Format) -> bool:
        return numeric in of.numeric and not of.is_depth_stencil

    src, dst = transfer.src.image.format, transfer.dst.image.format
    if src == dst or is_of_kind(src) == is_of_kind(dst):
        return HOLDS
    problem = f"Only one of `{src}` and `{dst}` has {noun} integers."
    return Broken(problem, f"Use `{numeric}` formats at both ends, or at neither.", "dstImage")


@RESOLVE.command("VUID-vkCmdResolveImage-srcImage-01386")
@explained(example=Sample({"format": "R8G8B8A8_<UNORM / SRGB>"}))
def formats_are_equal(transfer: ImageTransfer) -> Outcome:
    """Both images have exactly the same format."""
    src, dst = transfer.src.image.format, transfer.dst.image.format
    if src == dst:
        return HOLDS
    problem = f"The source is `{src}`, and the destination `{dst}`."
    return Broken(problem, "Use one format at both ends.", "dstImage")


@BLIT.command("VUID-vkCmdBlitImage-srcImage-00231")
@explained(example=Sample(_DEPTH, {"format": "<D32_SFLOAT / D16_UNORM>"}))
def depth_is_not_converted(transfer: ImageTransfer) -> Outcome:
    """Depth and stencil are blitted only between images of exactly the same format."""
    if transfer.src.image.format.is_depth_stencil or transfer.dst.image.format.is_depth_stencil:
        return formats_are_equal(transfer)
    return NOT_APPLICABLE


@BLIT.command("VUID-vkCmdBlitImage-srcImage-00232")
@explained(example=Sample(_DEPTH, _DEPTH, members={"filter": "<NEAREST / LINEAR>"}))
def depth_is_not_filtered(transfer: ImageTransfer) -> Outcome:
    """Depth and stencil are blitted with the filter `NEAREST`."""
    if not transfer.src.image.format.is_depth_stencil:
        return NOT_APPLICABLE
    if transfer.filter == "NEAREST":
        return HOLDS
    problem = (
        f"`filter` is `{transfer.filter}`, but `{transfer.src.image.format}` cannot be filtered."
    )
    return Broken(problem, "Use `NEAREST`.", "filter")


def _filter_sample(name: str, extensions: str) -> Sample:
    formats = f"{{R8G8B8A8_UNORM: [BLIT_SRC, BLIT_DST<, SAMPLED_IMAGE_FILTER_{name} / >]}}"
    device = f"{{extensions: [{extensions}], formats: {formats}}}"
    return Sample(members={"filter": name}, device=device)


@BLIT.command("VUID-vkCmdBlitImage-filter-02001", "LINEAR", extensions="")
@BLIT.command("VUID-vkCmdBlitImage-filter-02002", "CUBIC", extensions="VK_EXT_filter_cubic")
@explained(example=lambda row: _filter_sample(row.name, row.extensions)(row))
def format_allows_filter(transfer: ImageTransfer, name: str) -> Outcome:
    """The filter `$name` needs a source whose format has `SAMPLED_IMAGE_FILTER_$name`."""
    if transfer.filter != name:
        return NOT_APPLICABLE
    image = transfer.src.image
    return shared.has_format_feature(
        image, image.format, (f"SAMPLED_IMAGE_FILTER_{name}",), "filter"
    )


@BLIT.command("VUID-vkCmdBlitImage-filter-00237")
@explained(
    example=Sample(
        {"imageType": "<2D / 3D>"},
        members={"filter": "CUBIC"},
        device="{extensions: [VK_EXT_filter_cubic]}",
    )
)
def cubic_filter_is_flat(transfer: ImageTransfer) -> Outcome:
    """The filter `CUBIC` is for 2D sources."""
    if transfer.filter != "CUBIC":
        return NOT_APPLICABLE
    if transfer.src.image.type == "2D":
        return HOLDS
    problem = f"`filter` is `CUBIC`, but the source is {transfer.src.image.type}."
    return Broken(problem, "Use `LINEAR` or `NEAREST`.", "filter")


@BLIT.command("VUID-vkCmdBlitImage-filter-parameter")
@explained(example=Sample(members={"filter": "<LINEAR / CUBIC>"}))
def filter_exists(transfer: ImageTransfer) -> Outcome:
    """The device's version or extensions have the filter."""
    return shared.available(
        transfer.src.image.device, FILTERS, (str(known(transfer.filter)),), "filter"
    )


@BLIT.region("VUID-vkCmdBlitImage-srcImage-00240")
@explained(
    example=Sample(
        {"arrayLayers": "2"}, _VOLUME, subresource="baseArrayLayer: <0 / 1>, layerCount: 1"
    )
)
def volumes_are_blitted_from_layer_0(region: ImageRegion) -> Outcome:
    """Without `maintenance8`, both ends take only layer 0 if either image is 3D."""
    src, dst = region.src.image, region.dst.image
    if "3D" not in (src.type, dst.type) or src.device.feature("maintenance8"):
        return NOT_APPLICABLE
    return both_take_first_layer_only(region)


def _takes_one_layer(box: Box) -> Outcome:
    if box.layer_count == 1:
        return HOLDS
    problem = (
        f"The {box.end.noun} takes {count(box.layer_count, 'layer')}, but the other image is 3D."
    )
    return Broken(problem, "Set `layerCount` to 1.", box.member("layerCount"))


@BLIT.region("VUID-vkCmdBlitImage-maintenance8-10207", SOURCE)
@BLIT.region("VUID-vkCmdBlitImage-maintenance8-10208", DESTINATION)
@explained(example=Sample(_VOLUME, {"arrayLayers": "<1 / 2>"}, device=_MAINTENANCE8))
def volume_meets_one_layer(region: ImageRegion, end: EndKind) -> Outcome:
    """With `maintenance8`, a 3D $end gives its one layer, and the other end takes one too."""
    own, other = region.starting_with(end)
    if own.image.type != "3D" or not own.image.device.feature("maintenance8"):
        return NOT_APPLICABLE
    outcome = takes_first_layer_only(own, f"the {own.end.noun} is 3D")
    return outcome if isinstance(outcome, Broken) else _takes_one_layer(other)


@BLIT.region("VUID-vkCmdBlitImage-maintenance8-10580", SOURCE)
@BLIT.region("VUID-vkCmdBlitImage-maintenance8-10579", DESTINATION)
@explained(example=Sample({"imageType": "3D", "extent": "64x64x<1 / 2>"}, device=_MAINTENANCE8))
def slices_are_layers(region: ImageRegion, end: EndKind) -> Outcome:
    """With `maintenance8`, if only the $end is 3D, it has a slice for each layer of the other."""
    own, other = region.starting_with(end)
    if (
        own.image.type != "3D"
        or other.image.type == "3D"
        or not own.image.device.feature("maintenance8")
    ):
        return NOT_APPLICABLE
    if (slices := len(own.span(2))) == other.layer_count:
        return HOLDS
    problem = (
        f"The 3D {own.end.noun} has {count(slices, 'slice')} in the region, and the other end "
        f"{count(other.layer_count, 'layer')}."
    )
    return Broken(problem, "Blit one slice for each layer.", own.end.names.offset)


@RESOLVE.region("VUID-vkCmdResolveImage-srcImage-04446")
@explained(example=Sample({"arrayLayers": "<1 / 2>"}, _VOLUME))
def volume_gets_one_layer(region: ImageRegion) -> Outcome:
    """Only one layer is resolved into a 3D image."""
    return _takes_one_layer(region.src) if region.dst.image.type == "3D" else NOT_APPLICABLE


def _resolves_only(region: ImageRegion, allowed: frozenset[str], fix: str) -> Outcome:
    for box in (region.src, region.dst):
        if extra := known(box.aspects) - allowed:
            member = box.member("aspectMask")
            return Broken(
                f"`{member}` has {mask(extra)}, which cannot be resolved here.", fix, member
            )
    return HOLDS


_MAYBE_DEPTH = {"format": "<R32_SFLOAT / D32_SFLOAT>"}


@RESOLVE.region("VUID-VkImageResolve-aspectMask-10981", first_form_only=True)
@explained(example=Sample(_MAYBE_DEPTH, _MAYBE_DEPTH))
def resolves_color(region: ImageRegion) -> Outcome:
    """This command resolves only colour."""
    return _resolves_only(region, COLOR, "Resolve depth and stencil at the end of a rendering.")


@RESOLVE_2.region("VUID-VkImageResolve2-aspectMask-10993")
@explained(example=Sample(subresource="aspectMask: <COLOR / PLANE_0>"))
def resolves_no_planes(region: ImageRegion) -> Outcome:
    """This command resolves only colour, depth and stencil."""
    return _resolves_only(region, COLOR | DEPTH_STENCIL, "Name `COLOR`, `DEPTH` or `STENCIL`.")


@RESOLVE_2.region("VUID-VkImageResolve2-maintenance10-10994")
@explained(example=Sample(_MAYBE_DEPTH, _MAYBE_DEPTH))
def depth_needs_maintenance10(region: ImageRegion) -> Outcome:
    """Resolving depth or stencil needs `maintenance10`."""
    if region.src.aspects.isdisjoint(DEPTH_STENCIL) and region.dst.aspects.isdisjoint(
        DEPTH_STENCIL
    ):
        return HOLDS
    what, member = "Resolving depth or stencil", "srcSubresource.aspectMask"
    return shared.needs_feature(region.src.image.device, "maintenance10", what, member)
