"""A grid's cells and the heading over them, which do not depend on the image's extent."""

from itertools import accumulate
from typing import NamedTuple

from ...drawing.shapes import Picture, width_of
from ...words.translation import cached_by_language, translate
from . import axes
from .regions import Aspect, Regions, face_of, paint_of

_CELL_WIDTH, _CELL_HEIGHT, _GUTTER, _GAP_WIDTH = 26, 19, 3, 16
ROW_HEIGHT = _CELL_HEIGHT + _GUTTER

#: The paint and the mark of each column. A gap has no paint.
Cells = tuple[tuple[str, str], ...]


#: The x and the width of each column.
_Places = tuple[tuple[int, int], ...]


class Heading(NamedTuple):
    """A bracket over each cube, and under those the numbers of the layers."""

    picture: Picture
    numbers: list[str]
    baseline: int


class Parts(NamedTuple):
    levels: axes.Axis
    heading: Heading
    #: For each aspect: the cells of each level, and the picture of them all.
    blocks: list[tuple[tuple[Cells, ...], Picture]]


class _LevelRow(NamedTuple):
    #: The layers of each range that reaches the row, by the range's index.
    spans: tuple[tuple[int, range], ...]
    total: int | None
    exists: bool


def _places(layers: axes.Axis) -> _Places:
    widths = [
        _GAP_WIDTH if layer is None else max(_CELL_WIDTH, width_of(str(layer)) + 2)
        for layer in layers
    ]
    lefts = accumulate([width + _GUTTER for width in widths], initial=0)
    return tuple(zip(lefts, widths, strict=False))


def _bracket_cubes(
    picture: Picture, cube: range, places: dict[int | None, tuple[int, int]]
) -> None:
    first_faces = cube[::6]
    for start in [layer for layer in places if layer is not None and layer in first_faces]:
        last = min(start + 5, cube[-1])
        if all(layer in places for layer in range(start, last + 1)):
            words, font = translate("cube {number}", number=(start - cube.start) // 6), "label"
            if last < start + 5:
                words, font = words + translate(", incomplete"), "bad"
            picture.bracket(places[start][0], sum(places[last]), 15, words, font)


def _heading(taken: Regions, layers: axes.Axis, places: _Places) -> Heading:
    picture, total = Picture(), taken.columns(0)
    _bracket_cubes(picture, taken.cube_layers, dict(zip(layers, places, strict=True)))
    y = picture.height + 13
    numbers = ["…" if layer is None else str(layer) for layer in layers]
    for layer, (x, width), words in zip(layers, places, numbers, strict=True):
        is_beyond = layer is not None and total is not None and layer >= total
        picture.text(x + width // 2, y, words, "bad" if is_beyond else "note", "middle")
    return Heading(picture, numbers, y)


def _row(taken: Regions, aspect: Aspect, level: int) -> _LevelRow:
    (name, exists), total = aspect, taken.columns(level)
    spans = [
        (index, range(region.layers.first, region.layers.end(total)))
        for index, region in enumerate(taken.regions)
        if (region.aspects is None or name in region.aspects)
        and region.levels.first <= level < region.levels.end(taken.levels)
    ]
    return _LevelRow(tuple(spans), total, exists and taken.has_level(level))


def _face_cell(cube: range, layer: int) -> tuple[str, str]:
    place = layer - cube.start
    is_whole = place < len(cube) // 6 * 6
    return paint_of(place) if is_whole else "barred", face_of(place)


def _taken_cell(taken: Regions, takers: list[int]) -> tuple[str, str]:
    if not taken.is_numbered:
        return "taken", "•"
    return ("zxy"[takers[0] % 3], str(takers[0])) if len(takers) == 1 else ("overlap", "+")


def _cells(taken: Regions, layers: axes.Axis, row: _LevelRow | None) -> Cells:
    if row is None:
        return (("", ""),) * len(layers)
    cells, following, cube = [], 0, taken.cube_layers
    for layer in layers:
        if layer is None:
            hides_layers = row.exists and (row.total is None or following < row.total)
            cells.append(("", "…" if hides_layers else ""))
            continue
        following = layer + 1
        takers = [index for index, span in row.spans if layer in span]
        if not row.exists or (row.total is not None and layer >= row.total):
            cells.append(("missing" if takers else "", ""))
        elif takers:
            cells.append(_face_cell(cube, layer) if layer in cube else _taken_cell(taken, takers))
        else:
            cells.append(("touched" if row.spans and taken.touches_level else "idle", ""))
    return tuple(cells)


def first_cell(taken: Regions, aspect: Aspect, level: int) -> tuple[str, str]:
    """The paint and the mark of a level's first layer."""
    return _cells(taken, (0,), _row(taken, aspect, level))[0]


def _block(places: _Places, rows: tuple[Cells, ...]) -> Picture:
    picture = Picture()
    for index, cells in enumerate(rows):
        y = index * ROW_HEIGHT
        for (x, width), (paint, mark) in zip(places, cells, strict=True):
            if paint:
                picture.cell(x, y, width, _CELL_HEIGHT, paint, mark)
            elif mark:
                picture.text(x + width // 2, y + 12, mark, "note", "middle")
    return picture


@cached_by_language  # Drawing the cells is most of the work, and many examples have the same.
def of(taken: Regions) -> Parts:
    levels = axes.of_levels(taken)
    layers = axes.of_layers(taken, levels)
    places, blocks = _places(layers), []
    for aspect in taken.aspects:
        rows = [None if level is None else _row(taken, aspect, level) for level in levels]
        distinct = {row: _cells(taken, layers, row) for row in set(rows)}
        cells = tuple(distinct[row] for row in rows)
        blocks.append((cells, _block(places, cells)))
    return Parts(levels, _heading(taken, layers, places), blocks)
