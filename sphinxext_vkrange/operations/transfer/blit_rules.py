"""vkCmdBlitImage and vkCmdResolveImage: what the two ends have to agree on."""

from functools import partial

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Outcome
from ...vulkan.formats import COLOR, DEPTH_STENCIL, Format
from ...vulkan.registry import FILTERS
from ...vulkan.unknown import known
from ...words.wording import count, mask
from .. import shared
from .adding_rules import add, add_both_ways, rule
from .copy_rules import (
    COUNTED_LAYERS,
    REMAINING_LAYERS,
    aspects_match,
    both_take_first_layer_only,
    layer_counts_match,
)
from .rule_examples import Sample
from .structure import Box, ImageTransfer, Region
from .subresource_rules import takes_first_layer_only

_VOLUME = {"imageType": "3D", "extent": "64x64x1"}
_DEPTH = {"format": "D32_SFLOAT"}
_MAINTENANCE8 = "{extensions: [VK_KHR_maintenance8]}"

add(
    "region",
    aspects_match,
    "Both ends name the same aspects.",
    Sample(subresource="aspectMask: <COLOR / DEPTH>"),
    blit="VkImageBlit-aspectMask-00238",
    resolve="srcSubresource-11802",
)
add(
    "region",
    partial(layer_counts_match, with_remaining=False),
    "Both ends take the same number of layers.",
    COUNTED_LAYERS,
    blit="VkImageBlit-layerCount-08800",
    resolve="VkImageResolve-layerCount-08803",
)
add(
    "region",
    partial(layer_counts_match, with_remaining=True),
    "`REMAINING` at one end comes to the number of layers at the other.",
    REMAINING_LAYERS,
    blit="VkImageBlit-layerCount-08801",
    resolve="VkImageResolve-layerCount-08804",
)


def _add_integer_rule(numeric: str, noun: str, suffix: str) -> None:
    def is_of_kind(of: Format) -> bool:
        return numeric in of.numeric and not of.is_depth_stencil

    def check(transfer: ImageTransfer) -> Outcome:
        src, dst = transfer.src.image.format, transfer.dst.image.format
        if src == dst or is_of_kind(src) == is_of_kind(dst):
            return HOLDS
        problem = f"Only one of `{src}` and `{dst}` has {noun} integers."
        return Broken(problem, f"Use `{numeric}` formats at both ends, or at neither.", "dstImage")

    sample = Sample({"format": f"R8_{numeric}"}, {"format": f"R16_<{numeric} / UNORM>"})
    add(
        "command",
        check,
        f"A blit converts {noun} integers only to and from their like.",
        sample,
        blit=suffix,
    )


_add_integer_rule("SINT", "signed", "srcImage-00229")
_add_integer_rule("UINT", "unsigned", "srcImage-00230")


@rule("command", Sample({"format": "R8G8B8A8_<UNORM / SRGB>"}), resolve="srcImage-01386")
def formats_are_equal(transfer: ImageTransfer) -> Outcome:
    """Both images have exactly the same format."""
    src, dst = transfer.src.image.format, transfer.dst.image.format
    if src == dst:
        return HOLDS
    problem = f"The source is `{src}`, and the destination `{dst}`."
    return Broken(problem, "Use one format at both ends.", "dstImage")


@rule("command", Sample(_DEPTH, {"format": "<D32_SFLOAT / D16_UNORM>"}), blit="srcImage-00231")
def depth_is_not_converted(transfer: ImageTransfer) -> Outcome:
    """Depth and stencil are blitted only between images of exactly the same format."""
    if transfer.src.image.format.is_depth_stencil or transfer.dst.image.format.is_depth_stencil:
        return formats_are_equal(transfer)
    return NOT_APPLICABLE


@rule(
    "command",
    Sample(_DEPTH, _DEPTH, members={"filter": "<NEAREST / LINEAR>"}),
    blit="srcImage-00232",
)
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


def _add_filter_feature(name: str, suffix: str, extensions: str) -> None:
    feature = f"SAMPLED_IMAGE_FILTER_{name}"

    def check(transfer: ImageTransfer) -> Outcome:
        if transfer.filter != name:
            return NOT_APPLICABLE
        image = transfer.src.image
        return shared.has_format_feature(image, image.format, (feature,), "filter")

    formats = f"{{R8G8B8A8_UNORM: [BLIT_SRC, BLIT_DST<, {feature} / >]}}"
    device = f"{{extensions: [{extensions}], formats: {formats}}}"
    summary = f"The filter `{name}` needs a source whose format has `{feature}`."
    add("command", check, summary, Sample(members={"filter": name}, device=device), blit=suffix)


_add_filter_feature("LINEAR", "filter-02001", "")
_add_filter_feature("CUBIC", "filter-02002", "VK_EXT_filter_cubic")


@rule(
    "command",
    Sample(
        {"imageType": "<2D / 3D>"},
        members={"filter": "CUBIC"},
        device="{extensions: [VK_EXT_filter_cubic]}",
    ),
    blit="filter-00237",
)
def cubic_filter_is_flat(transfer: ImageTransfer) -> Outcome:
    """The filter `CUBIC` is for 2D sources."""
    if transfer.filter != "CUBIC":
        return NOT_APPLICABLE
    if transfer.src.image.type == "2D":
        return HOLDS
    problem = f"`filter` is `CUBIC`, but the source is {transfer.src.image.type}."
    return Broken(problem, "Use `LINEAR` or `NEAREST`.", "filter")


@rule("command", Sample(members={"filter": "<LINEAR / CUBIC>"}), blit="filter-parameter")
def filter_exists(transfer: ImageTransfer) -> Outcome:
    """The device's version or extensions have the filter."""
    return shared.available(
        transfer.src.image.device, FILTERS, (str(known(transfer.filter)),), "filter"
    )


@rule(
    "region",
    Sample({"arrayLayers": "2"}, _VOLUME, subresource="baseArrayLayer: <0 / 1>, layerCount: 1"),
    blit="srcImage-00240",
)
def volumes_are_blitted_from_layer_0(region: Region) -> Outcome:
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


def _volume_meets_one_layer(own: Box, other: Box) -> Outcome:
    if own.image.type != "3D" or not own.image.device.feature("maintenance8"):
        return NOT_APPLICABLE
    outcome = takes_first_layer_only(own, f"the {own.end.noun} is 3D")
    return outcome if isinstance(outcome, Broken) else _takes_one_layer(other)


def _slices_are_layers(own: Box, other: Box) -> Outcome:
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


add_both_ways(
    _volume_meets_one_layer,
    "With `maintenance8`, a 3D {end} gives its one layer, and the other end takes one too.",
    Sample(_VOLUME, {"arrayLayers": "<1 / 2>"}, device=_MAINTENANCE8),
    blit=("maintenance8-10207", "maintenance8-10208"),
)
add_both_ways(
    _slices_are_layers,
    "With `maintenance8`, if only the {end} is 3D, it has a slice for each layer of the other.",
    Sample({"imageType": "3D", "extent": "64x64x<1 / 2>"}, device=_MAINTENANCE8),
    blit=("maintenance8-10580", "maintenance8-10579"),
)


@rule("region", Sample({"arrayLayers": "<1 / 2>"}, _VOLUME), resolve="srcImage-04446")
def volume_gets_one_layer(region: Region) -> Outcome:
    """Only one layer is resolved into a 3D image."""
    return _takes_one_layer(region.src) if region.dst.image.type == "3D" else NOT_APPLICABLE


def _resolves_only(region: Region, allowed: frozenset[str], fix: str) -> Outcome:
    for box in (region.src, region.dst):
        if foreign := known(box.aspects) - allowed:
            member = box.member("aspectMask")
            return Broken(
                f"`{member}` has {mask(foreign)}, which cannot be resolved here.", fix, member
            )
    return HOLDS


_MAYBE_DEPTH = {"format": "<R32_SFLOAT / D32_SFLOAT>"}


@rule(
    "region",
    Sample(_MAYBE_DEPTH, _MAYBE_DEPTH),
    versions=(1,),
    resolve="VkImageResolve-aspectMask-10981",
)
def resolves_color(region: Region) -> Outcome:
    """This command resolves only colour."""
    return _resolves_only(region, COLOR, "Resolve depth and stencil at the end of a rendering.")


@rule(
    "region",
    Sample(subresource="aspectMask: <COLOR / PLANE_0>"),
    versions=(2,),
    resolve="VkImageResolve-aspectMask-10993",
)
def resolves_no_planes(region: Region) -> Outcome:
    """This command resolves only colour, depth and stencil."""
    return _resolves_only(region, COLOR | DEPTH_STENCIL, "Name `COLOR`, `DEPTH` or `STENCIL`.")


@rule(
    "region",
    Sample(_MAYBE_DEPTH, _MAYBE_DEPTH),
    versions=(2,),
    resolve="VkImageResolve-maintenance10-10994",
)
def depth_needs_maintenance10(region: Region) -> Outcome:
    """Resolving depth or stencil needs `maintenance10`."""
    if region.src.aspects.isdisjoint(DEPTH_STENCIL) and region.dst.aspects.isdisjoint(
        DEPTH_STENCIL
    ):
        return HOLDS
    what, member = "Resolving depth or stencil", "srcSubresource.aspectMask"
    return shared.needs_feature(region.src.image.device, "maintenance10", what, member)
