"""The grid of levels by layers, with the subresources that the ranges take."""

from itertools import groupby
from typing import NamedTuple

from ...drawing.shapes import Picture, elide, width_of
from ...nouns import numbered
from ...translation import message, translate
from ...vulkan.unknown import if_known
from ...wording import size
from .regions import MOST_RANGES, Regions, face_of, paint_of

_CELL, _HEIGHT, _GUTTER, _GAP = 26, 19, 3, 16
_MOST_LEVELS, _MOST_EQUAL_ROWS = 13, 5
#: A paint's legend, and its mark in plain text.
_KEYS = {
    "touched": ("~", message("not in the view, but its layout transitions affect it too")),
    "barred": ("!", message("in an incomplete cube, which must not be accessed")),
    "missing": ("x", message("in the range, but not in the image")),
}
_PLAIN = {"idle": ".", **{paint: mark for paint, (mark, _words) in _KEYS.items()}}


class _Row(NamedTuple):
    #: The layers of each range that reaches the row, by the range's index.
    spans: tuple[tuple[int, range], ...]
    total: int | None
    exists: bool


class _Column(NamedTuple):
    #: None for a gap.
    layer: int | None
    x: int
    width: int


def _without_repeats(taken: Regions, axis: list[int | None]) -> list[int | None]:
    """A long run of levels whose rows would be equal keeps its first two and its last."""
    total = taken.levels

    def look(level: int) -> tuple[object, ...]:
        takers = [it.levels.first <= level < it.levels.end(total) for it in taken.regions]
        return takers, taken.columns(level), total is None or level < total

    shown: list[int | None] = []
    for _look, equal in groupby(axis, lambda level: None if level is None else look(level)):
        levels = list(equal)
        shown += levels if len(levels) <= _MOST_EQUAL_ROWS else [*levels[:2], None, levels[-1]]
    return shown


def _level_axis(taken: Regions) -> list[int | None]:
    total, edges = taken.levels, []
    for region in taken.regions:
        edges += [region.levels.first, region.levels.end(total) - 1]
    edges += [total - 1] if total else []
    axis = elide(max(edges, default=0) + 1, edges, _MOST_LEVELS, context=1)
    if len(axis) > _MOST_EQUAL_ROWS:
        axis = _without_repeats(taken, axis)
    return axis if total is not None else [*axis, None]


def _layer_axis(taken: Regions, levels: list[int | None]) -> list[int | None]:
    total = taken.columns(0)
    edges = [(taken.columns(level) or 0) - 1 for level in levels if level is not None]
    for region in taken.regions:
        at_level = taken.columns(region.levels.first)
        edges += [region.layers.first, region.layers.end(at_level) - 1]
    if cube := taken.cube_layers:
        edges += [*cube[:6], *cube[(len(cube) - 1) // 6 * 6 :]]
    length = max([0, *edges]) + 1
    axis = elide(length, edges, 20 if length <= 100 else 16 if length <= 10_000 else 9)
    return axis if total is not None else [*axis, None]


class _Grid:
    def __init__(self, taken: Regions, description: str) -> None:
        self.taken = taken
        self.picture = Picture(description)
        self.noun = translate("slice") if taken.in_slices else translate("layer")
        self.levels = _level_axis(taken)
        self.level_count = taken.levels
        self.aspects = taken.aspects
        self.cube = taken.cube_layers
        self.cells: dict[_Row, list[tuple[str, str]]] = {}
        self.table: list[list[str]] = []
        self.labels = {
            (aspect, level): self._row_label(aspect, level)
            for aspect, _exists in self.aspects
            for level in self.levels
        }
        self.left = max(40, width_of(self.noun), *map(width_of, self.labels.values())) + 8
        self.columns: list[_Column] = []
        x = self.left
        for layer in _layer_axis(taken, self.levels):
            width = _GAP if layer is None else max(_CELL, width_of(str(layer)) + 2)
            self.columns.append(_Column(layer, x, width))
            x += width + _GUTTER

    def _has_level(self, level: int) -> bool:
        return self.level_count is None or level < self.level_count

    def _row_label(self, aspect: str | None, level: int | None) -> str:
        if level is None:
            return "…"
        plane = frozenset({aspect}) if aspect and aspect.startswith("PLANE") else None
        extent = if_known(lambda: self.taken.image.level_extent(level, plane))
        return numbered("level", level) + (
            f" · {size(extent)}" if extent and self._has_level(level) else ""
        )

    def _brackets(self) -> None:
        places = {column.layer: column for column in self.columns}
        first_faces = self.cube[::6]
        starts = [layer for layer in places if layer is not None and layer in first_faces]
        for start in starts:
            last = min(start + 5, self.cube[-1])
            if all(layer in places for layer in range(start, last + 1)):
                number, is_whole = (start - self.cube.start) // 6, last == start + 5
                right = places[last].x + places[last].width
                words = translate("cube {number}", number=number) + (
                    "" if is_whole else translate(", incomplete")
                )
                self.picture.bracket(
                    places[start].x, right, 15, words, "label" if is_whole else "bad"
                )

    def _header(self) -> None:
        y, total = self.picture.height + 13, self.taken.columns(0)
        self.picture.text(self.left - 8, y, self.noun, "note", "end")
        self.table.append([self.noun])
        for layer, x, width in self.columns:
            is_beyond = layer is not None and total is not None and layer >= total
            words = "…" if layer is None else str(layer)
            self.picture.text(x + width // 2, y, words, "bad" if is_beyond else "note", "middle")
            self.table[-1].append(words)

    def _taken_cell(self, layer: int, takers: list[int]) -> tuple[str, str]:
        if layer in self.cube:
            place = layer - self.cube.start
            is_whole = place < len(self.cube) // 6 * 6
            return paint_of(place) if is_whole else "barred", face_of(place)
        if not self.taken.is_numbered:
            return "taken", "•"
        return ("zxy"[takers[0] % 3], str(takers[0])) if len(takers) == 1 else ("overlap", "+")

    def _cells(self, row: _Row) -> list[tuple[str, str]]:
        """The paint and the mark of each column. A gap has no paint."""
        cells, following = [], 0
        for layer, _x, _width in self.columns:
            if layer is None:
                hides_layers = row.exists and (row.total is None or following < row.total)
                cells.append(("", "…" if hides_layers else ""))
                continue
            following = layer + 1
            takers = [index for index, span in row.spans if layer in span]
            if not row.exists or (row.total is not None and layer >= row.total):
                cells.append(("missing" if takers else "", ""))
            elif takers:
                cells.append(self._taken_cell(layer, takers))
            else:
                cells.append(("touched" if row.spans and self.taken.touches_level else "idle", ""))
        return cells

    def _row(self, aspect: str | None, has_aspect: bool, level: int, y: int) -> list[str]:
        taken, total = self.taken, self.taken.columns(level)
        spans = tuple(
            (index, range(region.layers.first, region.layers.end(total)))
            for index, region in enumerate(taken.regions)
            if (region.aspects is None or aspect in region.aspects)
            and region.levels.first <= level < region.levels.end(self.level_count)
        )
        row = _Row(spans, total, has_aspect and self._has_level(level))
        if row not in self.cells:  # Most rows are alike.
            self.cells[row] = self._cells(row)
        for (_layer, x, width), (paint, mark) in zip(self.columns, self.cells[row], strict=True):
            if paint:
                self.picture.cell(x, y, width, _HEIGHT, paint, mark)
            elif mark:
                self.picture.text(x + width // 2, y + 12, mark, "note", "middle")
        return [mark + _PLAIN.get(paint, "") for paint, mark in self.cells[row]]

    def _aspect(self, aspect: str | None, exists: bool, is_titled: bool) -> None:
        picture = self.picture
        if is_titled and aspect:
            of = if_known(lambda: self.taken.image.format.planes.get(aspect))
            remark = of.format if of else "" if exists else translate("not in the format")
            words = f"{aspect} · {remark}" if remark else aspect
            picture.text(self.left, picture.height + 13, words, "strong" if exists else "bad")
            self.table.append([words] + [""] * len(self.columns))
        y = picture.height + 1
        for level in self.levels:
            label = self.labels[aspect, level]
            is_real = level is None or self._has_level(level)
            picture.text(self.left - 8, y + 13, label, "note" if is_real else "bad", "end")
            marks = (
                [""] * len(self.columns) if level is None else self._row(aspect, exists, level, y)
            )
            self.table.append([label, *marks])
            y += _HEIGHT + _GUTTER

    def draw(self) -> Picture:
        picture, aspects = self.picture, self.aspects
        if self.cube:
            self._brackets()
        self._header()
        for aspect, exists in aspects:
            self._aspect(aspect, exists, len(aspects) > 1 or aspect != "COLOR")
        picture.plain.append(self.table)
        if self.taken.is_numbered:
            picture.key(self.left, "z", "0", translate("the index of the range that takes it"))
        if "overlap" in picture.boxes:
            picture.key(self.left, "overlap", "+", translate("taken by more than one range"))
        for paint, (mark, words) in _KEYS.items():
            if paint in picture.boxes:
                picture.key(self.left, paint, "", translate(words))
                picture.plain.append(f"{mark} {translate(words)}")
        return picture


def draw(taken: Regions | None, summary: str) -> list[Picture]:
    """The grid, if enough is known to draw it."""
    if taken is None or (not taken.regions and None in (taken.levels, taken.columns(0))):
        return []
    summary = summary.replace(" · ", ", ")
    if taken.in_slices:
        description = translate("Grid of mip levels by slices: {summary}.", summary=summary)
    else:
        description = translate("Grid of mip levels by layers: {summary}.", summary=summary)
    if not (picture := if_known(lambda: _Grid(taken, description).draw())):
        return []
    if taken.range_count > MOST_RANGES:
        picture.remark(
            translate(
                "The first {drawn} of {total} ranges are drawn.",
                drawn=MOST_RANGES,
                total=taken.range_count,
            )
        )
    return [picture]
