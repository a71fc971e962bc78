"""A transfer: its two ends, and the box of texels that each region takes in each."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from ...engine.footprint import Footprint, has_slice_layouts
from ...vulkan.formats import Extent, Format
from ...vulkan.image import Image, ceil_div, in_blocks
from ...vulkan.ranges import REMAINING
from ...vulkan.unknown import is_known, known, or_unknown

AXES = ("x", "y", "z")


class EndKind(StrEnum):
    SOURCE = "source"
    DESTINATION = "destination"


SOURCE, DESTINATION = EndKind.SOURCE, EndKind.DESTINATION


class MemberNames(NamedTuple):
    """What a command calls the members of one end."""

    image: str
    layout: str
    subresource: str
    offset: str
    extent: str


@dataclass(slots=True, eq=False)
class End:
    """An image as the source or the destination of a command."""

    image: Image
    layout: str
    is_source: bool
    names: MemberNames

    @property
    def noun(self) -> str:
        return (SOURCE if self.is_source else DESTINATION).value

    @property
    def transfer_bit(self) -> str:
        """The usage, and the format feature, that this end calls for."""
        return "TRANSFER_SRC" if self.is_source else "TRANSFER_DST"

    @property
    def allowed_layouts(self) -> tuple[str, ...]:
        return f"{self.transfer_bit}_OPTIMAL", "GENERAL", "SHARED_PRESENT"


@dataclass(slots=True, eq=False)
class Layers:
    """VkImageSubresourceLayers, applied to an end."""

    end: End
    image: Image
    aspects: frozenset[str]
    level: int
    base_layer: int
    #: As it is written, which may be `REMAINING`.
    given_layer_count: int
    #: The format of the plane, or of depth or stencil alone, that the aspects pick.
    element: Format
    #: The extent of the level, or of that plane of it.
    level_extent: Extent

    @property
    def layer_count(self) -> int:
        if self.given_layer_count == REMAINING:
            left = self.image.array_layers - self.base_layer
            return max(left, 0) if is_known(left) else left
        return self.given_layer_count

    @property
    def has_level(self) -> bool:
        return self.level == 0 or self.level < self.image.mip_levels

    def member(self, name: str) -> str:
        return f"{self.end.names.subresource}.{name}"


@dataclass(slots=True, eq=False)
class Box(Layers):
    """The texels that a region takes at one end."""

    #: Two opposite corners. In a blit that mirrors, `stop` comes before `start`.
    start: Extent
    stop: Extent
    size: Extent

    def span(self, axis: int) -> range:
        return range(*sorted((known(self.start[axis]), known(self.stop[axis]))))

    @property
    def footprint(self) -> Footprint:
        layers: tuple[int, int] | None = (self.base_layer, self.given_layer_count)
        if has_slice_layouts(self.image):
            first = or_unknown(lambda: max(self.span(2).start, 0))
            layers = (first, or_unknown(lambda: len(self.span(2))))
        return Footprint.of(self.image, self.aspects, (self.level, 1), layers)


@dataclass(slots=True, eq=False)
class ImageRegion:
    """VkImageCopy, VkImageBlit or VkImageResolve."""

    src: Box
    dst: Box

    def starting_with(self, end: EndKind) -> tuple[Box, Box]:
        """The box at this end, and then the other."""
        return (self.src, self.dst) if end is SOURCE else (self.dst, self.src)


@dataclass(slots=True, eq=False)
class ImageTransfer:
    src: End
    dst: End
    regions: list[ImageRegion]
    #: None unless it is a blit.
    filter: str | None


class Pitches(NamedTuple):
    """Bytes in the buffer from one row of texel blocks, slice or layer to the next."""

    row: int
    slice: int
    layer: int


@dataclass(slots=True, eq=False)
class BufferRegion:
    """VkBufferImageCopy."""

    box: Box
    offset: int
    row_length: int
    image_height: int

    @property
    def blocks(self) -> Extent:
        """The region in texel blocks: elements in a row, rows, and slices."""
        width, height, depth = map(known, self.box.size)
        return in_blocks((width, height, depth), known(self.box.element).block_extent)

    @property
    def row_bytes(self) -> int:
        """The bytes of a row that are copied. The rest of its pitch is padding."""
        return self.blocks[0] * self.box.element.block_bytes

    @property
    def row_pitch(self) -> int:
        element = known(self.box.element)
        texels = max(known(self.row_length), known(self.box.size[0]))
        return ceil_div(texels, element.block_extent[0]) * element.block_bytes

    @property
    def pitches(self) -> Pitches:
        row, texel_rows = self.row_pitch, max(known(self.image_height), known(self.box.size[1]))
        slice_pitch = ceil_div(texel_rows, self.box.element.block_extent[1]) * row
        return Pitches(row, slice_pitch, self.blocks[2] * slice_pitch)

    @property
    def is_empty(self) -> bool:
        return 0 in self.blocks or known(self.box.layer_count) == 0

    @property
    def end(self) -> int:
        """One past the last byte that is copied."""
        if self.is_empty:
            return known(self.offset)
        (_, rows, slices), pitches = self.blocks, self.pitches
        last_layer = (known(self.box.layer_count) - 1) * pitches.layer
        last_row = (slices - 1) * pitches.slice + (rows - 1) * pitches.row
        return known(self.offset) + last_layer + last_row + self.row_bytes

    def holds(self, texel: Extent) -> bool:
        return all(known(texel[axis]) in self.box.span(axis) for axis in range(3))

    def block_of(self, texel: Extent) -> Extent:
        """The column, row and slice in the region of the element that holds a texel."""
        block = known(self.box.element).block_extent
        x, y, z = (known(texel[axis] - self.box.start[axis]) // block[axis] for axis in range(3))
        return x, y, z

    def address(self, texel: Extent) -> int:
        (x, y, z), pitches = self.block_of(texel), self.pitches
        within = x * self.box.element.block_bytes + y * pitches.row + z * pitches.slice
        return known(self.offset) + within


@dataclass(slots=True, eq=False)
class BufferCopy:
    end: End
    buffer_size: int
    buffer_usage: frozenset[str]
    regions: list[BufferRegion]
    texel: Extent | None

    @property
    def least_size(self) -> int:
        return max((region.end for region in self.regions), default=0)
