"""vkGetImageSubresourceLayout: the query, and whether a reported answer is possible."""

from math import prod

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome, RuleSet, explained
from ...vulkan.formats import COLOR, DEPTH_STENCIL
from ...vulkan.registry import ASPECTS
from ...vulkan.unknown import Undecided, is_known
from ...words.nouns import translatable_count
from ...words.translation import translatable
from ...words.wording import either, mask, size
from .. import shared
from ..range import bounds
from .structure import LayoutQuery

rule = RuleSet[LayoutQuery]("VkSubresourceLayout")


@rule("VUID-vkGetImageSubresourceLayout-image-07790")
def image_is_linear(query: LayoutQuery) -> Outcome:
    """An optimally tiled image has no layout that the host may know.

    image: {tiling: <LINEAR / OPTIMAL>}
    layout: {}
    """
    if query.image.tiling != "OPTIMAL":
        return Holds(translatable("The tiling is `{tiling}`.", tiling=query.image.tiling))
    fix = "Use `LINEAR` tiling, or copy the image to a buffer."
    return Broken("The image's `tiling` is `OPTIMAL`.", fix, "image")


@rule("VUID-vkGetImageSubresourceLayout-aspectMask-00997")
def one_aspect(query: LayoutQuery) -> Outcome:
    """A query is about exactly one aspect.

    image: {format: D24_UNORM_S8_UINT, tiling: LINEAR}
    layout: {aspectMask: DEPTH< / | STENCIL>}
    """
    if len(query.aspects) == 1:
        return HOLDS
    problem = f"`aspectMask` is {mask(query.aspects)}: {len(query.aspects)} aspects."
    return Broken(problem, "Query one aspect at a time.", "aspectMask")


@rule("VUID-vkGetImageSubresourceLayout-mipLevel-01716")
def level_exists(query: LayoutQuery) -> Outcome:
    """The level is one that the image has.

    image: {tiling: LINEAR, mipLevels: 3}
    layout: {mipLevel: <2 / 3>}
    """
    return bounds.starts_inside(
        query.level, "mipLevel", bounds.Available(query.image.mip_levels, "level")
    )


@rule("VUID-vkGetImageSubresourceLayout-arrayLayer-01717")
def layer_exists(query: LayoutQuery) -> Outcome:
    """The layer is one that the image has.

    image: {tiling: LINEAR, arrayLayers: 3}
    layout: {arrayLayer: <2 / 3>}
    """
    layers = query.image.array_layers
    return bounds.starts_inside(query.layer, "arrayLayer", bounds.Available(layers, "layer"))


def _wrong_aspect(query: LayoutQuery, allowed: frozenset[str]) -> Broken:
    problem = f"`aspectMask` is {mask(query.aspects)}, but the image is `{query.image.format}`."
    return Broken(problem, f"Use {either(allowed)}.", "aspectMask")


@rule("VUID-vkGetImageSubresourceLayout-format-08886")
def color_is_queried_as_color(query: LayoutQuery) -> Outcome:
    """A single-plane colour image is queried by `COLOR`.

    image: {tiling: LINEAR}
    layout: {aspectMask: <COLOR / METADATA>}
    """
    of = query.image.format
    if of.is_depth_stencil or of.planes or query.image.tiling == "DRM_FORMAT_MODIFIER":
        return NOT_APPLICABLE
    return HOLDS if query.aspects == COLOR else _wrong_aspect(query, COLOR)


@rule("VUID-vkGetImageSubresourceLayout-format-04462", "DEPTH", format="D16_UNORM")
@rule("VUID-vkGetImageSubresourceLayout-format-04463", "STENCIL", format="S8_UINT")
@explained(noun=lambda row: row.aspect.lower())
def is_queried_by_own_aspect(query: LayoutQuery, aspect: str) -> Outcome:
    """An image with $noun is queried by `$aspect`. One with both depth and stencil is queried by
    either.

    image: {format: $format, tiling: LINEAR}
    layout: {aspectMask: <$aspect / COLOR>}
    """
    aspects = query.image.format.aspects
    if aspect not in aspects:
        return NOT_APPLICABLE
    # Read literally, these two rules and 00997 forbid every query of a combined format.
    if query.aspects.isdisjoint(aspects):
        return _wrong_aspect(query, aspects)
    return HOLDS


@rule("VUID-vkGetImageSubresourceLayout-format-04464")
def color_is_not_queried_as_depth(query: LayoutQuery) -> Outcome:
    """A colour image is not queried by depth or stencil.

    image: {tiling: LINEAR}
    layout: {aspectMask: <COLOR / DEPTH>}
    """
    of = query.image.format
    if of.is_depth_stencil:
        return NOT_APPLICABLE
    if query.aspects.isdisjoint(DEPTH_STENCIL):
        return HOLDS
    return _wrong_aspect(query, frozenset(of.planes) or COLOR)


@rule("VUID-vkGetImageSubresourceLayout-tiling-08717")
def planes_are_queried_one_by_one(query: LayoutQuery) -> Outcome:
    """A linear multi-planar image is queried by one of its planes.

    image: {format: G8_B8R8_2PLANE_420_UNORM, tiling: LINEAR}
    layout: {aspectMask: <PLANE_1 / PLANE_2>}
    """
    of = query.image.format
    if not of.planes or query.image.tiling != "LINEAR":
        return NOT_APPLICABLE
    if plane := of.plane(query.aspects):
        return Holds(
            translatable(
                "{aspects} is a plane of `{format}`.",
                aspects=mask(query.aspects),
                format=plane.format,
            )
        )
    return _wrong_aspect(query, frozenset(of.planes))


@rule("VUID-vkGetImageSubresourceLayout-tiling-09433")
def modifier_is_queried_by_memory_plane(query: LayoutQuery) -> Outcome:
    """An image with a DRM format modifier is queried by one of the modifier's memory planes.

    device: {extensions: [VK_EXT_image_drm_format_modifier]}
    image: {tiling: DRM_FORMAT_MODIFIER}
    layout: {aspectMask: <MEMORY_PLANE_0 / COLOR>}
    """
    if query.image.tiling != "DRM_FORMAT_MODIFIER":
        return NOT_APPLICABLE
    if query.aspects == {"MEMORY_PLANE_0"}:
        return Holds(translatable("Every modifier has `MEMORY_PLANE_0`."))
    if len(query.aspects) == 1 and min(query.aspects).startswith("MEMORY_PLANE"):
        raise Undecided("drmFormatModifierPlaneCount")
    problem = f"`aspectMask` is {mask(query.aspects)}, but the image has a DRM format modifier."
    return Broken(problem, "Use a memory plane, such as `MEMORY_PLANE_0`.", "aspectMask")


@rule("VUID-VkImageSubresource-aspectMask-requiredbitmask")
def names_an_aspect(query: LayoutQuery) -> Outcome:
    """A subresource names an aspect.

    image: {tiling: LINEAR}
    layout: {aspectMask: <COLOR / 0>}
    """
    return shared.not_empty(query.aspects, "aspectMask", "an aspect of the format")


@rule("VUID-VkImageSubresource-aspectMask-parameter")
def aspect_exists(query: LayoutQuery) -> Outcome:
    """The device's version or extensions have the aspect.

    image: {tiling: LINEAR}
    layout: {aspectMask: <COLOR / MEMORY_PLANE_0>}
    """
    return shared.available(query.image.device, ASPECTS, query.aspects, "aspectMask")


@rule("VKRANGE-texel-in-level")
def texel_is_inside(query: LayoutQuery) -> Outcome:
    """Only a texel inside the level, or inside the plane, has an address.

    image: {extent: 64x64, mipLevels: 2, tiling: LINEAR}
    layout: {mipLevel: 1, texel: [<31 / 32>, 0, 0]}
    """
    if query.texel is None or not query.names_one_subresource:
        return NOT_APPLICABLE
    extent = query.extent(query.level)
    texel = f"({', '.join(map(str, query.texel))})"
    if query.holds_texel:
        return Holds(
            translatable("Texel {texel} is within {extent}.", texel=texel, extent=size(extent))
        )
    last = ", ".join(str(side - 1) for side in extent)
    problem = f"Texel {texel} is outside the {size(extent)} of level {query.level}."
    return Broken(problem, f"The last texel is ({last}).", "texel")


def _at_least(number: int, member: str, least: int, what: str, harm: str) -> Outcome:
    if number >= least:
        return Holds(
            translatable(
                "`{member}` {number} holds {what} of {bytes}.",
                member=member,
                number=number,
                what=what,
                bytes=translatable_count(least, "byte"),
            )
        )
    problem = f"`{member}` is {number}, but {what} takes {least} bytes, so {harm}."
    return Broken(problem, f"No driver reports less than {least}.", f"reported.{member}")


@rule("VKRANGE-row-pitch")
def rows_do_not_overlap(query: LayoutQuery) -> Outcome:
    """`rowPitch` runs from the start of one row to the start of the next, so it holds a row.
    It means nothing for a 1D image.

    image: {extent: 100x30, tiling: LINEAR}
    layout: {reported: {rowPitch: <448 / 100>}}
    """
    if not query.reported or query.image.type == "1D" or not query.names_one_subresource:
        return NOT_APPLICABLE
    return _at_least(
        query.reported.row_pitch, "rowPitch", query.row_bytes, translatable("a row"), "rows overlap"
    )


@rule("VKRANGE-depth-pitch")
def slices_do_not_overlap(query: LayoutQuery) -> Outcome:
    """`depthPitch` holds a slice. It means something only for a 3D image.

    image: {imageType: 3D, extent: 16x4x2, tiling: LINEAR}
    layout: {reported: {rowPitch: 64, depthPitch: <256 / 128>}}
    """
    if not query.reported or query.image.type != "3D" or not query.names_one_subresource:
        return NOT_APPLICABLE
    if query.blocks[2] == 1:
        return NOT_APPLICABLE
    pitch = query.reported.depth_pitch
    return _holds_span(query, pitch, "depthPitch", 2, translatable("a slice"), "slices overlap")


@rule("VKRANGE-array-pitch")
def layers_do_not_overlap(query: LayoutQuery) -> Outcome:
    """`arrayPitch` holds a layer. It means nothing for an image of one layer.

    image: {extent: 16x4, arrayLayers: 2, tiling: LINEAR}
    layout: {reported: {rowPitch: 64, arrayPitch: <256 / 128>}}
    """
    if not query.reported or query.image.array_layers == 1 or not query.names_one_subresource:
        return NOT_APPLICABLE
    pitch = query.reported.array_pitch
    return _holds_span(query, pitch, "arrayPitch", 3, translatable("a layer"), "layers overlap")


@rule("VKRANGE-subresource-size")
def size_holds_every_texel(query: LayoutQuery) -> Outcome:
    """`size` reaches at least to the end of the last texel.

    image: {extent: 16x4, tiling: LINEAR}
    layout: {reported: {rowPitch: 128, size: <512 / 256>}}
    """
    if not query.reported or not query.names_one_subresource:
        return NOT_APPLICABLE
    if is_known(end := query.reported.offset + query.reported.size) and end >= 2**64:
        problem = f"`offset` + `size` is {end}, which does not fit 64 bits."
        return Broken(problem, "No driver reports that.", "reported.size")
    return _holds_span(
        query, query.reported.size, "size", 3, translatable("the subresource"), "it does not fit"
    )


def _holds_span(
    query: LayoutQuery, number: int, member: str, axes: int, what: str, harm: str
) -> Outcome:
    span = query.span(axes)
    # With a pitch unknown or too small, the texels alone still set a floor.
    floor = query.row_bytes * prod(query.blocks[1:axes])
    if is_known(span):
        span = max(span, floor)
    elif number < floor:
        span = floor
    return _at_least(number, member, span, what, harm)
