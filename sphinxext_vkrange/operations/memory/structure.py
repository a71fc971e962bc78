"""Where a subresource of a linear image lies in memory."""

from dataclasses import dataclass
from typing import NamedTuple

from ...vulkan.formats import DEPTH_STENCIL, Extent, Format
from ...vulkan.image import Image, ceil_div, in_blocks
from ...vulkan.unknown import Undecided, known, or_unknown


class SubresourceLayout(NamedTuple):
    offset: int
    size: int
    row_pitch: int
    array_pitch: int
    depth_pitch: int


class Packing(NamedTuple):
    row_alignment: int
    alignment: int
    #: "layers-outer" or "levels-outer".
    order: str


def _align(size: int, alignment: int) -> int:
    return ceil_div(size, known(alignment)) * alignment


def stored_aspects(of: Format) -> list[frozenset[str]]:
    """The aspects that are laid out one after another, each with all its levels and layers."""
    return [frozenset({name}) for name in sorted(of.planes or of.aspects)]


@dataclass(frozen=True, slots=True, eq=False)
class LayoutQuery:
    image: Image
    aspects: frozenset[str]
    level: int
    layer: int
    texel: Extent | None
    reported: SubresourceLayout | None
    packing: Packing

    @property
    def element(self) -> Format:
        return self.image.format.element(self.aspects)

    @property
    def names_one_subresource(self) -> bool:
        image = self.image
        return (
            known(self.aspects) in stored_aspects(image.format)
            and (self.level == 0 or self.level < image.mip_levels)
            and (self.layer == 0 or self.layer < image.array_layers)
        )

    @property
    def has_own_memory(self) -> bool:
        """Whether offsets count from the plane's start rather than from the image's."""
        return bool(self.image.format.planes) and "DISJOINT" in self.image.flags

    def extent(self, level: int) -> Extent:
        return self.image.level_extent(level, self.aspects)

    @property
    def blocks(self) -> Extent:
        """The level's extent in texel blocks: elements in a row, rows, and slices."""
        return in_blocks(self.extent(self.level), self.element.block_extent)

    @property
    def row_bytes(self) -> int:
        return self.blocks[0] * self.element.block_bytes

    @property
    def layout(self) -> SubresourceLayout:
        return self.reported or self.packed(self.aspects, self.level, self.layer)

    def span(self, axes: int) -> int:
        """Bytes from the first texel to the end of the last, in a slice (2) or in all (3)."""
        _, rows, slices = self.blocks
        layout = self.layout
        span = self.row_bytes
        if rows > 1:
            span += (rows - 1) * layout.row_pitch
        if axes == 3 and slices > 1:
            span += (slices - 1) * layout.depth_pitch
        return span

    @property
    def holds_texel(self) -> bool:
        pairs = zip(self.texel or (0, 0, 0), self.extent(self.level), strict=True)
        return all(coordinate < side for coordinate, side in pairs)

    @property
    def texel_block(self) -> Extent:
        """The column, row and slice of the element that holds the texel."""
        pairs = zip(self.texel or (0, 0, 0), self.element.block_extent, strict=True)
        x, y, z = (known(coordinate) // side for coordinate, side in pairs)
        return x, y, z

    @property
    def address(self) -> int:
        x, y, z = self.texel_block
        if x and self.reported and self.image.format.aspects == DEPTH_STENCIL:
            raise Undecided("whether the driver interleaves depth and stencil")
        layout = self.layout
        steps = ((x, self.element.block_bytes), (y, layout.row_pitch), (z, layout.depth_pitch))
        return layout.offset + sum(count * pitch for count, pitch in steps if count)

    def packed(self, aspects: frozenset[str], level: int, layer: int) -> SubresourceLayout:
        """The layout of any subresource of the image under `packing`."""
        image = self.image
        row, slice_pitch, size = self._pitches(aspects, level)
        return SubresourceLayout(
            offset=or_unknown(lambda: self._offset(aspects, level, layer)),
            size=size,
            row_pitch=0 if image.type == "1D" else row,
            array_pitch=or_unknown(
                lambda: self._array_pitch(aspects, level) if image.array_layers > 1 else 0
            ),
            depth_pitch=slice_pitch if image.type == "3D" else 0,
        )

    def _array_pitch(self, aspects: frozenset[str], level: int) -> int:
        strides = self._strides(aspects)
        return sum(strides) if self.packing.order == "layers-outer" else strides[level]

    def _offset(self, aspects: frozenset[str], level: int, layer: int) -> int:
        offset = self._aspect_offset(aspects)
        if level:
            copies = 1 if self.packing.order == "layers-outer" else self.image.array_layers
            offset += sum(self._strides(aspects)[:level]) * copies
        if layer:
            offset += layer * self._array_pitch(aspects, level)
        return offset

    def _pitches(self, aspects: frozenset[str], level: int) -> tuple[int, int, int]:
        element = self.image.format.element(aspects)
        across, rows, slices = in_blocks(
            self.image.level_extent(level, aspects), element.block_extent
        )
        row = _align(across * element.block_bytes, self.packing.row_alignment)
        return row, row * rows, row * rows * slices

    def _strides(self, aspects: frozenset[str]) -> list[int]:
        return [
            _align(self._pitches(aspects, level)[2], self.packing.alignment)
            for level in range(self.image.mip_levels)
        ]

    def _aspect_offset(self, aspects: frozenset[str]) -> int:
        stored = stored_aspects(self.image.format)
        before = stored[: stored.index(aspects)]
        if not before or self.has_own_memory:
            return 0
        return sum(sum(self._strides(other)) for other in before) * self.image.array_layers
