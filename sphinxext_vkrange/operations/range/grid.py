"""The grid of levels by layers, with the subresources that the ranges take."""

from itertools import chain

from ...drawing.shapes import Picture, width_of
from ...vulkan.image import Image
from ...vulkan.unknown import if_known
from ...words.nouns import numbered
from ...words.translation import message, translate
from ...words.wording import size
from . import grid_parts
from .grid_parts import ROW_HEIGHT
from .regions import MOST_RANGES, Regions

#: A paint's legend, and its mark in plain text.
_KEYS = {
    "touched": ("~", message("not in the view, but its layout transitions affect it too")),
    "barred": ("!", message("in an incomplete cube, which must not be accessed")),
    "missing": ("x", message("in the range, but not in the image")),
}
_PLAIN = {"idle": ".", **{paint: mark for paint, (mark, _words) in _KEYS.items()}}


def _row_label(image: Image, aspect: str | None, level: int | None) -> str:
    if level is None:
        return "…"
    name = numbered("level", level)
    if if_known(lambda: level >= image.mip_levels):
        return name
    plane = frozenset({aspect}) if aspect and aspect.startswith("PLANE") else None
    extent = if_known(lambda: image.level_extent(level, plane))
    return f"{name} · {size(extent)}" if extent else name


def _aspect_title(image: Image, aspect: str, exists: bool) -> str:
    if plane := if_known(lambda: image.format.planes.get(aspect)):
        return f"{aspect} · {plane.format}"
    return aspect if exists else f"{aspect} · " + translate("not in the format")


def _legend(picture: Picture, left: int, taken: Regions, paints: set[str]) -> None:
    if taken.is_numbered:
        picture.key(left, "z", "0", translate("the index of the range that takes it"))
    if "overlap" in paints:
        picture.key(left, "overlap", "+", translate("taken by more than one range"))
    for paint, (mark, words) in _KEYS.items():
        if paint in paints:
            picture.key(left, paint, "", translate(words))
            picture.plain.append(f"{mark} {translate(words)}")


def _grid(image: Image, taken: Regions, description: str) -> Picture:
    levels, heading, blocks = grid_parts.of(taken)
    noun = translate("slice") if taken.in_slices else translate("layer")
    labels = {
        aspect: [_row_label(image, aspect, level) for level in levels]
        for aspect, _exists in taken.aspects
    }
    left = max(40, *map(width_of, chain([noun], *labels.values()))) + 8
    picture, table = Picture(description), [[noun, *heading.numbers]]
    picture.place(left, 0, heading.picture)
    picture.text(left - 8, heading.baseline, noun, "note", "end")
    for (aspect, exists), (rows, block) in zip(taken.aspects, blocks, strict=True):
        if aspect and (len(blocks) > 1 or aspect != "COLOR"):
            title = _aspect_title(image, aspect, exists)
            picture.text(left, picture.height + 13, title, "strong" if exists else "bad")
            table.append([title] + [""] * len(heading.numbers))
        y = picture.height + 1
        picture.place(left, y, block)
        for level, label, cells in zip(levels, labels[aspect], rows, strict=True):
            font = "note" if level is None or taken.has_level(level) else "bad"
            picture.text(left - 8, y + 13, label, font, "end")
            table.append([label, *(mark + _PLAIN.get(paint, "") for paint, mark in cells)])
            y += ROW_HEIGHT
    picture.plain.append(table)
    _legend(picture, left, taken, {paint for _rows, block in blocks for paint in block.boxes})
    picture.is_one_cell = len(blocks) == 1 and sum(map(len, blocks[0][1].boxes.values())) < 2
    return picture


def draw(image: Image, taken: Regions | None, summary: str) -> list[Picture]:
    """The grid, if enough is known to draw it."""
    if taken is None or (not taken.regions and None in (taken.levels, taken.columns(0))):
        return []
    summary = summary.replace(" · ", ", ")
    if taken.in_slices:
        description = translate("Grid of mip levels by slices: {summary}.", summary=summary)
    else:
        description = translate("Grid of mip levels by layers: {summary}.", summary=summary)
    picture = _grid(image, taken, description)
    if taken.range_count > MOST_RANGES:
        picture.remark(
            translate(
                "The first {drawn} of {total} ranges are drawn.",
                drawn=MOST_RANGES,
                total=taken.range_count,
            )
        )
    return [picture]
