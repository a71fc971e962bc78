"""The grid of levels by layers, with the subresources that the ranges take."""

from functools import lru_cache
from itertools import chain

from ...drawing.shapes import Picture, width_of
from ...nouns import numbered
from ...translation import cached_by_language, message, translate
from ...vulkan.image import Image
from ...vulkan.unknown import if_known
from ...wording import size
from . import axes, grid_parts
from .grid_parts import ROW_HEIGHT, Cells, Columns, Row
from .regions import MOST_RANGES, Regions

#: A paint's legend, and its mark in plain text.
_KEYS = {
    "touched": ("~", message("not in the view, but its layout transitions affect it too")),
    "barred": ("!", message("in an incomplete cube, which must not be accessed")),
    "missing": ("x", message("in the range, but not in the image")),
}
_PLAIN = {"idle": ".", **{paint: mark for paint, (mark, _words) in _KEYS.items()}}


@lru_cache(maxsize=256)
def _plain_marks(cells: Cells) -> list[str]:
    return [mark + _PLAIN.get(paint, "") for paint, mark in cells]


def _row_label(image: Image, aspect: str | None, level: int | None) -> str:
    if level is None:
        return "…"
    name = numbered("level", level)
    if if_known(lambda: level >= image.mip_levels):
        return name
    plane = frozenset({aspect}) if aspect and aspect.startswith("PLANE") else None
    extent = if_known(lambda: image.level_extent(level, plane))
    return f"{name} · {size(extent)}" if extent else name


@cached_by_language
def _row_labels(image: Image, aspect: str | None, levels: axes.Axis) -> list[str]:
    return [_row_label(image, aspect, level) for level in levels]


class _Grid:
    def __init__(self, taken: Regions, description: str) -> None:
        self.taken = taken
        self.picture = Picture(description)
        self.noun = translate("slice") if taken.in_slices else translate("layer")
        self.levels = axes.of_levels(taken)
        self.aspects = taken.aspects
        layers = axes.of_layers(taken, self.levels)
        self.columns = Columns(layers, taken.cube_layers, taken.is_numbered, taken.touches_level)
        self.table: list[list[str]] = []
        self.paints: set[str] = set()
        self.labels = {
            aspect: _row_labels(taken.image, aspect, self.levels) for aspect, _ in self.aspects
        }
        self.left = max(40, *map(width_of, chain([self.noun], *self.labels.values()))) + 8

    def _has_level(self, level: int) -> bool:
        return self.taken.levels is None or level < self.taken.levels

    def _heading(self) -> None:
        heading, numbers, baseline = grid_parts.heading(self.columns, self.taken.columns(0))
        self.picture.place(self.left, 0, heading)
        self.picture.text(self.left - 8, baseline, self.noun, "note", "end")
        self.table.append([self.noun, *numbers])

    def _cells(self, aspect: str | None, has_aspect: bool, level: int | None) -> Cells:
        if level is None:
            return (("", ""),) * len(self.columns.layers)
        taken, total = self.taken, self.taken.columns(level)
        spans = [
            (index, range(region.layers.first, region.layers.end(total)))
            for index, region in enumerate(taken.regions)
            if (region.aspects is None or aspect in region.aspects)
            and region.levels.first <= level < region.levels.end(taken.levels)
        ]
        row = Row(tuple(spans), total, has_aspect and self._has_level(level))
        return grid_parts.cells_of(self.columns, row)

    def _title(self, aspect: str, exists: bool) -> None:
        if plane := if_known(lambda: self.taken.image.format.planes.get(aspect)):
            words = f"{aspect} · {plane.format}"
        else:
            words = aspect if exists else f"{aspect} · " + translate("not in the format")
        self.picture.text(self.left, self.picture.height + 13, words, "strong" if exists else "bad")
        self.table.append([words] + [""] * len(self.columns.layers))

    def _rows(self, aspect: str | None, exists: bool) -> None:
        top = self.picture.height + 1
        rows = tuple([self._cells(aspect, exists, level) for level in self.levels])
        block = grid_parts.block(grid_parts.places_of(self.columns.layers), rows)
        self.picture.place(self.left, top, block)
        self.paints.update(block.boxes)
        for index, level in enumerate(self.levels):
            label = self.labels[aspect][index]
            font = "note" if level is None or self._has_level(level) else "bad"
            self.picture.text(self.left - 8, top + index * ROW_HEIGHT + 13, label, font, "end")
            self.table.append([label, *_plain_marks(rows[index])])

    def draw(self) -> Picture:
        picture = self.picture
        self._heading()
        for aspect, exists in self.aspects:
            if aspect and (len(self.aspects) > 1 or aspect != "COLOR"):
                self._title(aspect, exists)
            self._rows(aspect, exists)
        picture.plain.append(self.table)
        if self.taken.is_numbered:
            picture.key(self.left, "z", "0", translate("the index of the range that takes it"))
        if "overlap" in self.paints:
            picture.key(self.left, "overlap", "+", translate("taken by more than one range"))
        for paint, (mark, words) in _KEYS.items():
            if paint in self.paints:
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
