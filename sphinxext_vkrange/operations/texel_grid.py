"""A level to scale, ruled into texels and blocks where those are large enough to be seen."""

from typing import NamedTuple

from ..drawing.shapes import Picture
from ..vulkan.image import ceil_div

#: In pixels. No cell is smaller than `_LEAST_CELL`, which bounds the lines of any grid.
_LARGEST_TEXEL, _LEAST_CELL, LEAST_SIDE = 22, 4, 3

#: A width and a height, in texels.
Sides = tuple[int, int]
#: Columns and rows of texels.
Area = tuple[range, range]


def scale_to_fit(texels: int, pixels: int) -> float:
    """Pixels for each texel. It is a whole number if texels can be seen, so that all are alike."""
    scale = min(pixels / max(texels, 1), _LARGEST_TEXEL)
    return int(scale) if scale >= _LEAST_CELL else scale


def in_whole_blocks(sides: Sides, block: Sides) -> Sides:
    return ceil_div(sides[0], block[0]) * block[0], ceil_div(sides[1], block[1]) * block[1]


def whole(sides: Sides) -> Area:
    return range(sides[0]), range(sides[1])


class TexelGrid(NamedTuple):
    picture: Picture
    #: Where texel (0, 0) is.
    left: int
    top: int
    #: Pixels for each texel, across and down.
    scale: tuple[float, float]

    def x(self, column: float) -> int:
        return self.left + round(column * self.scale[0])

    def y(self, row: float) -> int:
        return self.top + round(row * self.scale[1])

    def shows(self, cell: Sides, pixels: int = _LEAST_CELL) -> bool:
        """Whether a cell of so many texels is at least that large."""
        return min(cell[0] * self.scale[0], cell[1] * self.scale[1]) >= pixels

    def fill(self, area: Area, paint: str) -> None:
        columns, rows = area
        x, y = self.x(columns.start), self.y(rows.start)
        width, height = self.x(columns.stop) - x, self.y(rows.stop) - y
        self.picture.box(x, y, max(width, LEAST_SIDE), max(height, LEAST_SIDE), paint)

    def _rule(self, sides: Sides, cell: Sides, colour: str) -> None:
        right, bottom = self.x(sides[0]), self.y(sides[1])
        for x in map(self.x, range(cell[0], sides[0], cell[0])):
            self.picture.line(x, self.top, x, bottom, colour=colour)
        for y in map(self.y, range(cell[1], sides[1], cell[1])):
            self.picture.line(self.left, y, right, y, colour=colour)

    def level(self, sides: Sides, block: Sides, paint: str) -> None:
        """Its last blocks may reach past its edge. That part of them is dashed."""
        stored = in_whole_blocks(sides, block) if self.shows(block) else sides
        if stored != sides:
            self.fill(whole(stored), "spare")
        self.fill(whole(sides), paint)
        if shows_texels := self.shows((1, 1)):
            self._rule(stored, (1, 1), "faint")
        if block != (1, 1) and self.shows(block):
            self._rule(stored, block, "ink" if shows_texels else "faint")

    def behind(self, sides: Sides, distance: int, colour: str = "ink") -> None:
        """What shows of a layer or a slice that lies further up and to the right."""
        left, top = self.left + distance, self.top - distance
        right = max(self.x(sides[0]), self.left + LEAST_SIDE) + distance
        bottom = max(self.y(sides[1]), self.top + LEAST_SIDE) - distance
        self.picture.line(left, top, right, top, right, bottom, colour=colour)
