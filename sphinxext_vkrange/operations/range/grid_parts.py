"""The heading and the cells of a grid. Many grids have the same, so each is drawn once."""

from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from ...drawing.shapes import Picture, width_of
from ...translation import cached_by_language, translate
from .axes import Axis
from .regions import face_of, paint_of

_CELL_WIDTH, _CELL_HEIGHT, _GUTTER, _GAP_WIDTH = 26, 19, 3, 16
ROW_HEIGHT = _CELL_HEIGHT + _GUTTER

#: The paint and the mark of each column. A gap has no paint.
Cells = tuple[tuple[str, str], ...]


class Columns(NamedTuple):
    layers: Axis
    #: Those of a cube view.
    cube_layers: range
    #: There are several ranges, so a cell has the index of the one that takes it.
    is_numbered: bool
    #: A layout transition reaches the slices beside those that are taken.
    touches_level: bool


class Row(NamedTuple):
    #: The layers of each range that reaches the row, by the range's index.
    spans: tuple[tuple[int, range], ...]
    total: int | None
    exists: bool


class Heading(NamedTuple):
    """A bracket over each cube, and under those the numbers of the layers."""

    picture: Picture
    numbers: list[str]
    baseline: int


@lru_cache(maxsize=256)
def places_of(layers: Axis) -> tuple[tuple[int, int], ...]:
    """The x and the width of each column."""
    widths = [
        _GAP_WIDTH if layer is None else max(_CELL_WIDTH, width_of(str(layer)) + 2)
        for layer in layers
    ]
    lefts = accumulate([width + _GUTTER for width in widths[:-1]], initial=0)
    return tuple(zip(lefts, widths, strict=False))


def _bracket_cubes(picture: Picture, columns: Columns) -> None:
    places = dict(zip(columns.layers, places_of(columns.layers), strict=True))
    cube, first_faces = columns.cube_layers, columns.cube_layers[::6]
    for start in [layer for layer in places if layer is not None and layer in first_faces]:
        last = min(start + 5, cube[-1])
        if all(layer in places for layer in range(start, last + 1)):
            words, font = translate("cube {number}", number=(start - cube.start) // 6), "label"
            if last < start + 5:
                words, font = words + translate(", incomplete"), "bad"
            picture.bracket(places[start][0], sum(places[last]), 15, words, font)


@cached_by_language
def heading(columns: Columns, total: int | None) -> Heading:
    picture = Picture()
    _bracket_cubes(picture, columns)
    y = picture.height + 13
    numbers = ["…" if layer is None else str(layer) for layer in columns.layers]
    places = places_of(columns.layers)
    for layer, (x, width), words in zip(columns.layers, places, numbers, strict=True):
        is_beyond = layer is not None and total is not None and layer >= total
        picture.text(x + width // 2, y, words, "bad" if is_beyond else "note", "middle")
    return Heading(picture, numbers, y)


def _taken_cell(columns: Columns, layer: int, takers: list[int]) -> tuple[str, str]:
    if layer in columns.cube_layers:
        place = layer - columns.cube_layers.start
        is_whole = place < len(columns.cube_layers) // 6 * 6
        return paint_of(place) if is_whole else "barred", face_of(place)
    if not columns.is_numbered:
        return "taken", "•"
    return ("zxy"[takers[0] % 3], str(takers[0])) if len(takers) == 1 else ("overlap", "+")


@lru_cache(maxsize=256)
def cells_of(columns: Columns, row: Row) -> Cells:
    cells, following = [], 0
    for layer in columns.layers:
        if layer is None:
            hides_layers = row.exists and (row.total is None or following < row.total)
            cells.append(("", "…" if hides_layers else ""))
            continue
        following = layer + 1
        takers = [index for index, span in row.spans if layer in span]
        if not row.exists or (row.total is not None and layer >= row.total):
            cells.append(("missing" if takers else "", ""))
        elif takers:
            cells.append(_taken_cell(columns, layer, takers))
        else:
            cells.append(("touched" if row.spans and columns.touches_level else "idle", ""))
    return tuple(cells)


@lru_cache(maxsize=256)
def block(places: tuple[tuple[int, int], ...], rows: tuple[Cells, ...]) -> Picture:
    picture = Picture()
    for index, cells in enumerate(rows):
        y = index * ROW_HEIGHT
        for (x, width), (paint, mark) in zip(places, cells, strict=True):
            if paint:
                picture.cell(x, y, width, _CELL_HEIGHT, paint, mark)
            elif mark:
                picture.text(x + width // 2, y + 12, mark, "note", "middle")
    return picture
