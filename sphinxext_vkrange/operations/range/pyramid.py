"""The levels of an image with one layer as a pyramid, to scale, with those that the ranges take."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from ...drawing.shapes import Picture, elide, width_of
from ...vulkan.formats import Extent, Format
from ...vulkan.image import Image
from ...vulkan.unknown import if_known
from ...words.nouns import counted
from ...words.translation import cached_by_language, translate
from ...words.wording import size
from ..texel_grid import LEAST_SIDE, Sides, TexelGrid, in_whole_blocks, scale_to_fit
from . import grid_parts, labels
from .axes import Axis
from .labels import PLAIN_MARKS, Extents
from .regions import Aspect, DrawnSpan, Regions

_MOST_LEVELS = 16
#: In pixels: the longest side of level 0, alone and beside other aspects.
_BASE, _SHARED_BASE = 96, 64
_LEAST_ROW, _MARGIN, _MARK_WIDTH, _MISSING_WIDTH = 10, 3, 16, 26
#: Depth runs up and to the right, shortened by this much.
_SLANT = 0.35
#: What is drawn for level 0 if its size is unknown. It is too fine for texels to show.
_ANY_SIDE = 1024
#: By the paint of the levels in front of it.
_BANDS = {
    "taken": "pale blue",
    "z": "pale blue",
    "x": "pale orange",
    "y": "pale green",
    "overlap": "pale purple",
}


class _Level(NamedTuple):
    """One aspect of one level. A gap has no paint."""

    paint: str
    mark: str
    extent: Extent
    block: Sides

    @property
    def exists(self) -> bool:
        return self.paint not in ("", "missing")

    def pixels(self, scale: float) -> Extent:
        """The width and the height of its front, and how far its back is shifted."""
        width, height = in_whole_blocks(self.extent[:2], self.block)
        shift = round(self.extent[2] * scale * _SLANT) if self.extent[2] > 1 else 0
        return max(round(width * scale), LEAST_SIDE), max(round(height * scale), LEAST_SIDE), shift


def _has_parts_to_show(image: Image) -> bool:
    """Planes, or blocks that are few enough to be seen."""
    extent = image.level_extent(0)
    return bool(image.format.planes) or (image.format.is_compressed and max(extent) <= _BASE)


def suits(image: Image, taken: Regions) -> bool:
    """Not if a range is about layers or slices, which only the grid shows."""
    if taken.layers != 1 or taken.levels == 0 or taken.is_cube:
        return False
    if taken.in_slices and not taken.is_whole_volume:
        return False
    if any(it.layers not in (DrawnSpan(0, 1), DrawnSpan(0, None)) for it in taken.regions):
        return False
    levels = taken.levels or max((it.levels.end(None) for it in taken.regions), default=0)
    return levels > 1 or bool(if_known(lambda: _has_parts_to_show(image)))


def _shown_levels(taken: Regions) -> Axis:
    """Unlike the grid, it leaves out no level of a chain that a device can have."""
    total = taken.levels
    edges = [total - 1] if total else []
    for region in taken.regions:
        edges += [region.levels.first, region.levels.end(total) - 1]
    shown = elide(max(edges) + 1, [*range(min(total or 0, _MOST_LEVELS)), *edges], _MOST_LEVELS, 0)
    return tuple(shown) if total else (*shown, None)


def _levels(
    taken: Regions, aspect: Aspect, shown: Axis, extents: Extents, block: Sides
) -> Iterator[_Level]:
    for level, extent in zip(shown, extents, strict=True):
        paint, mark = ("", "") if level is None else grid_parts.first_cell(taken, aspect, level)
        side = max(_ANY_SIDE >> (level or 0), 1)
        yield _Level(paint, mark, extent or (side, side, 1), block if extent else (1, 1))


def _draw_level(picture: Picture, middle: int, y: int, level: _Level, scale: float) -> None:
    """`y` is the middle of its row."""
    if level.paint == "missing":
        picture.cell(middle - _MISSING_WIDTH // 2, y - 6, _MISSING_WIDTH, 12, "missing")
        return
    width, height, shift = level.pixels(scale)
    left, top = middle - (width + shift) // 2, y - (height + shift) // 2 + shift
    grid = TexelGrid(picture, left, top, (scale, scale))
    # A faint level would be lost if it is a few pixels large, or lies in a larger block.
    is_lost = level.paint == "idle" and (min(width, height) < _LEAST_ROW or level.block != (1, 1))
    grid.level(level.extent[:2], level.block, "grey" if is_lost else level.paint)
    if shift:
        colour = "faint" if level.paint == "idle" else "ink"
        grid.behind(level.extent[:2], shift, colour)
        right = max(grid.x(level.extent[0]), left + LEAST_SIDE)
        bottom = max(grid.y(level.extent[1]), top + LEAST_SIDE)
        for x, corner in ((left, top), (right, top), (right, bottom)):
            picture.line(x, corner, x + shift, corner - shift, colour=colour)
        if grid.shows((1, 1), 10):
            for index in range(1, level.extent[2]):
                grid.behind(level.extent[:2], shift * index // level.extent[2], "faint")


def _column(levels: list[_Level], rows: list[range], scale: float) -> Picture:
    """One aspect. A band lies behind each run of levels that is taken."""
    picture, bands = Picture(), Picture()
    sizes = [level.pixels(scale) for level in levels if level.exists]
    width = max([_MISSING_WIDTH, *(across + shift for across, _down, shift in sizes)]) + 2 * _MARGIN
    for paint, run in groupby(zip(levels, rows, strict=True), lambda it: it[0].paint):
        if paint in _BANDS:
            banded = [row for _level, row in run]
            top, bottom = banded[-1].start, banded[0].stop
            bands.box(0, top, width + _MARK_WIDTH, bottom - top, _BANDS[paint])
    picture.place(0, 0, bands)
    for level, row in zip(levels, rows, strict=True):
        y = (row.start + row.stop) // 2
        if level.paint:
            _draw_level(picture, width // 2, y, level, scale)
            if level.mark:
                picture.text(width + _MARK_WIDTH // 2 - 2, y + 4, level.mark, "label", "middle")
    return picture


def _rows(columns: list[list[_Level]], scale: float) -> list[range]:
    """The pixels that each level has, with level 0 at the bottom."""
    rows, y = [], 0
    for levels in reversed(list(zip(*columns, strict=True))):
        sizes = [it.pixels(scale) for it in levels if it.exists]
        height = max([_LEAST_ROW, *(down + shift for _across, down, shift in sizes)]) + 2 * _MARGIN
        rows.append(range(y, y + height))
        y += height
    return rows[::-1]


def _scale(levels: list[_Level], is_alone: bool) -> float:
    longest = max(max(*in_whole_blocks(it.extent[:2], it.block), it.extent[2]) for it in levels)
    return scale_to_fit(longest, _BASE if is_alone and levels[0].extent[2] == 1 else _SHARED_BASE)


def _title(of: Format | None, taken: Regions, aspect: Aspect, extent: Extent | None) -> list[str]:
    """A plane may be smaller than its level, so it gets its own size."""
    words = labels.of_aspect(of, taken, aspect)
    is_plane = of and aspect[0] in of.planes and taken.levels == 1
    return [*words, size(extent)] if is_plane and extent else words


@cached_by_language  # As with the grid, many examples have the same.
def _shapes(taken: Regions, of: Format | None, shown: Axis, sizes: tuple[Extents, ...]) -> Picture:
    block = of.block_extent[:2] if of and of.is_compressed else (1, 1)
    aspects = list(zip(taken.aspects, sizes, strict=True))
    columns = [list(_levels(taken, aspect, shown, extents, block)) for aspect, extents in aspects]
    titles = [_title(of, taken, aspect, extents[0]) for aspect, extents in aspects]
    existing = [level for column in columns for level in column if level.exists]
    scale = _scale(existing, is_alone=len(columns) == 1)
    picture, rows = Picture(), _rows(columns, scale)
    names = list(map(labels.of_level, shown, sizes[0]))
    x, top = max(map(width_of, names)) + 8, 13 * max(map(len, titles)) + (5 if any(titles) else 0)
    for level, name, row in zip(shown, names, rows, strict=True):
        font = "note" if level is None or taken.has_level(level) else "bad"
        picture.text(x - 8, top + (row.start + row.stop) // 2 + 4, name, font, "end")
    for ((_name, exists), extents), title, column in zip(aspects, titles, columns, strict=True):
        picture.place(x, top, _column(column, rows, scale))
        fonts = ("strong", "small", "small") if exists else ("bad", "bad-small")
        for line, (words, font) in enumerate(zip(title, fonts, strict=False)):
            picture.text(x, 11 + 13 * line, words, font)
        x = picture.width + 8
        marks = [level.mark + PLAIN_MARKS.get(level.paint, "") for level in column]
        table = zip(map(labels.of_level, shown, extents), marks, strict=True)
        picture.plain += [" · ".join(title)] if title else []
        picture.plain.append(list(map(list, table)))
    labels.add_legend(picture, 1, taken, {it.paint for column in columns for it in column})
    if sizes[0][0] is None:
        picture.remark(translate("not to scale: the size is unknown"))
    elif any(round(min(level.extent[:2]) * scale) < LEAST_SIDE for level in existing):
        picture.remark(translate("the shortest sides are enlarged, to be seen"))
    if of and of.is_compressed:
        sides, each = size(of.block_extent), counted(of.block_bytes, "byte")
        picture.remark(translate("whole {size} blocks of {bytes}", size=sides, bytes=each))
    return picture


def draw(image: Image, taken: Regions, description: str) -> Picture:
    shown = _shown_levels(taken)
    sizes = tuple(labels.extents_of(image, aspect, shown) for aspect, _exists in taken.aspects)
    shapes = _shapes(taken, if_known(lambda: image.format), shown, sizes)
    picture = Picture(description)
    picture.place(0, 0, shapes)
    picture.plain += shapes.plain
    return picture
