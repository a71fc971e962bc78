"""The members of the transfer commands, and their defaults."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from ...engine.operation import image_of
from ...schema import values
from ...schema.given import Given
from ...schema.members import Group, Listed, Reader, extent_group, point_group
from ...vulkan.formats import PLANES, SIDES, Extent, Format
from ...vulkan.image import Image, ceil_div
from ...vulkan.ranges import REMAINING
from ...vulkan.registry import ASPECTS, BUFFER_USAGES, FILTERS, LAYOUTS
from ...vulkan.unknown import is_known, known, or_unknown
from ..placement import INSIDE
from ..range.structure import read_aspects
from .structure import (
    AXES,
    Box,
    BufferCopy,
    BufferRegion,
    End,
    ImageRegion,
    ImageTransfer,
    Layers,
    MemberNames,
)

BUFFER_NAMES = MemberNames("image", "imageLayout", "imageSubresource", "imageOffset", "imageExtent")


def names_of(end: str, is_blit: bool) -> MemberNames:
    """`end` is "src" or "dst"."""
    offset = f"{end}Offsets" if is_blit else f"{end}Offset"
    extent = offset if is_blit else "extent"
    return MemberNames(f"{end}Image", f"{end}ImageLayout", f"{end}Subresource", offset, extent)


def _subresource(name: str) -> Group:
    members: dict[str, Reader] = {
        "aspectMask": read_aspects,
        "mipLevel": values.unsigned,
        "baseArrayLayer": values.unsigned,
        "layerCount": values.count_or_remaining,
    }
    return Group(members, f"{name}.")


def _two_corners(value: Any) -> list[object]:
    if isinstance(value, list | tuple) and len(value) == 2:
        return list(value)
    raise values.expected("two corners, such as `[[0, 0, 0], [64, 64, 1]]`", value)


def _corners(name: str) -> Group:
    # Like an extent, the far corner is 1 along the axes that a list leaves out.
    far = Group(dict.fromkeys(AXES, values.signed), f"{name}.1.", values.sides)
    return Group({"0": point_group(f"{name}.0"), "1": far}, f"{name}.", _two_corners)


def _command(own: dict[str, Any], of_region: dict[str, Any]) -> Group:
    alternatives = ("regions", "image", "srcImage", "dstImage")
    return Group(
        {**own, "regions": Listed(Group(of_region)), **of_region}, alternatives=alternatives
    )


_BUFFER = {"size": values.device_size, "usage": values.flags(BUFFER_USAGES)}
BUFFER_COPY = _command(
    {
        "image": values.image_name,
        "imageLayout": values.image_layout,
        "buffer": Group(_BUFFER, "buffer."),
        "texel": point_group("texel", values.unsigned),
        **INSIDE,
    },
    {
        "bufferOffset": values.device_size,
        "bufferRowLength": values.unsigned,
        "bufferImageHeight": values.unsigned,
        "imageSubresource": _subresource("imageSubresource"),
        "imageOffset": point_group("imageOffset"),
        "imageExtent": extent_group("imageExtent"),
    },
)
_ENDS = {
    "srcImage": values.image_name,
    "srcImageLayout": values.image_layout,
    "dstImage": values.image_name,
    "dstImageLayout": values.image_layout,
}
_SUBRESOURCES = {name: _subresource(name) for name in ("srcSubresource", "dstSubresource")}
IMAGE_COPY = _command(
    _ENDS | INSIDE,
    {
        **_SUBRESOURCES,
        "srcOffset": point_group("srcOffset"),
        "dstOffset": point_group("dstOffset"),
        "extent": extent_group("extent"),
    },
)
BLIT = _command(
    {**_ENDS, "filter": values.enum(FILTERS), **INSIDE},
    {**_SUBRESOURCES, "srcOffsets": _corners("srcOffsets"), "dstOffsets": _corners("dstOffsets")},
)


def _end(given: Given, images: Mapping[str, Image], names: MemberNames, is_source: bool) -> End:
    layout = given.get(names.layout, kind=LAYOUTS)
    return End(image_of(given, images, names.image), layout, is_source, names)


def _element(of: Format, aspects: frozenset[str]) -> Format:
    has_parts = len(known(of).aspects) > 1 or of.planes
    return of.element(known(aspects)) if has_parts else of


def _level_side(image: Image, aspects: frozenset[str], level: int, axis: int) -> int:
    side = image.side(axis, level)
    if axis == 2 or (is_known(aspects) and aspects.isdisjoint(PLANES)):
        return side
    if known(image.format).planes and (plane := image.format.plane(known(aspects))):
        return ceil_div(side, plane.width_divisor if axis == 0 else plane.height_divisor)
    return side


def _layers(given: Given, end: End) -> Layers:
    name, image = end.names.subresource, end.image
    aspects = given.get(f"{name}.aspectMask", image.format.aspects, ASPECTS)
    level, base = given.get(f"{name}.mipLevel", 0), given.get(f"{name}.baseArrayLayer", 0)
    if (count := given.get(f"{name}.layerCount", None)) is None:
        count = _rest(image.array_layers, base)
        if is_known(count) and count == REMAINING:
            count -= 1  # A count that was left out must not read as a written `REMAINING`.
    width, height, depth = (
        or_unknown(partial(_level_side, image, aspects, level, axis)) for axis in range(3)
    )
    element = or_unknown(lambda: _element(image.format, aspects))
    return Layers(end, image, aspects, level, base, count, element, (width, height, depth))


def _rest(total: int, start: int) -> int:
    """At least 1, so that a start past the end breaks only the rule about that."""
    if is_known(start) and start == 0:
        return total
    rest = total - start
    return max(rest, 1) if is_known(rest) else rest


def _sum(start: int, size: int) -> int:
    return size if is_known(start) and start == 0 else start + size


def _box(layers: Layers, start: Extent, stop: Extent, size: Extent) -> Box:
    return Box(
        layers.end,
        layers.image,
        layers.aspects,
        layers.level,
        layers.base_layer,
        layers.given_layer_count,
        layers.element,
        layers.level_extent,
        start,
        stop,
        size,
    )


def _box_at(layers: Layers, start: Extent, size: Extent) -> Box:
    x, y, z = map(_sum, start, size)
    return _box(layers, start, (x, y, z), size)


def _sized_box(given: Given, layers: Layers, depth: int | None = None) -> Box:
    """A box with an offset and an extent, which is the rest of the level if it is left out."""
    names = layers.end.names
    start = given.point(names.offset)
    rest = list(map(_rest, layers.level_extent, start))
    if depth is not None:
        rest[2] = depth
    x, y, z = (given.get(f"{names.extent}.{SIDES[axis]}", rest[axis]) for axis in range(3))
    return _box_at(layers, start, (x, y, z))


def build_buffer_copy(given: Given, images: Mapping[str, Image], is_source: bool) -> BufferCopy:
    end = _end(given, images, BUFFER_NAMES, is_source)
    regions = [
        BufferRegion(
            _sized_box(each, _layers(each, end)),
            each.get("bufferOffset", 0),
            each.get("bufferRowLength", 0),
            each.get("bufferImageHeight", 0),
        )
        for each in given.items("regions")
    ]
    usage = given.get("buffer.usage", kind=BUFFER_USAGES)
    texel = given.point("texel") if "texel" in given else None
    return BufferCopy(end, given.get("buffer.size"), usage, regions, texel)


def _size_in_destination(src: Box, dst: Layers, start: Extent, axis: int) -> int:
    """A copy moves whole texel blocks, which may have another size in the destination."""
    size = src.size[axis]
    if src.element is dst.element:
        return size
    src_block, dst_block = (known(it.element).block_extent[axis] for it in (src, dst))
    if src_block == dst_block:
        return size
    size = ceil_div(known(size), src_block) * dst_block
    room = known(dst.level_extent[axis]) - known(start[axis])
    return room if 0 < size - room < dst_block else size  # The last block may be a partial one.


def _copied_region(given: Given, src_end: End, dst_end: End, is_resolve: bool) -> ImageRegion:
    source, target = _layers(given, src_end), _layers(given, dst_end)
    types = (src_end.image.type, dst_end.image.type)
    stacks_layers = not is_resolve and all(map(is_known, types)) and types == ("2D", "3D")
    src = _sized_box(
        given, source, or_unknown(lambda: source.layer_count) if stacks_layers else None
    )
    start = given.point(dst_end.names.offset)
    if is_resolve:
        return ImageRegion(src, _box_at(target, start, src.size))
    x, y, z = (
        or_unknown(partial(_size_in_destination, src, target, start, axis)) for axis in range(3)
    )
    return ImageRegion(src, _box_at(target, start, (x, y, z)))


def _blitted_box(given: Given, end: End) -> Box:
    layers, name = _layers(given, end), end.names.offset
    start = given.point(f"{name}.0")
    x, y, z = (given.get(f"{name}.1.{AXES[axis]}", layers.level_extent[axis]) for axis in range(3))
    return _box(layers, start, (x, y, z), (x - start[0], y - start[1], z - start[2]))


def build_image_transfer(given: Given, images: Mapping[str, Image], kind: str) -> ImageTransfer:
    """`kind` is "copy", "blit" or "resolve"."""
    src = _end(given, images, names_of("src", kind == "blit"), is_source=True)
    dst = _end(given, images, names_of("dst", kind == "blit"), is_source=False)
    items = given.items("regions")
    if kind == "blit":
        regions = [ImageRegion(_blitted_box(each, src), _blitted_box(each, dst)) for each in items]
        return ImageTransfer(src, dst, regions, given.get("filter", "NEAREST", FILTERS))
    regions = [_copied_region(each, src, dst, kind == "resolve") for each in items]
    return ImageTransfer(src, dst, regions, None)
