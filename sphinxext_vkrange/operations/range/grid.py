"""The grid of levels by layers, with the subresources that the ranges take."""

from itertools import chain

from ...drawing.shapes import Picture, width_of
from ...vulkan.image import Image
from ...vulkan.unknown import if_known
from ...words.translation import message, translate
from . import grid_parts, labels, pyramid
from .grid_parts import ROW_HEIGHT
from .labels import PLAIN_MARKS
from .regions import MOST_RANGES, Regions


def _grid(image: Image, taken: Regions, description: str) -> Picture:
    levels, heading, blocks = grid_parts.of(taken)
    of = if_known(lambda: image.format)
    noun = translate("slice") if taken.in_slices else translate("layer")
    names = {
        aspect: list(map(labels.of_level, levels, labels.extents_of(image, aspect, levels)))
        for aspect, _exists in taken.aspects
    }
    left = max(40, *map(width_of, chain([noun], *names.values()))) + 8
    picture, table = Picture(description), [[noun, *heading.numbers]]
    picture.place(left, 0, heading.picture)
    picture.text(left - 8, heading.baseline, noun, "note", "end")
    for (aspect, exists), (rows, block) in zip(taken.aspects, blocks, strict=True):
        if title := " · ".join(labels.of_aspect(of, taken, (aspect, exists))):
            picture.text(left, picture.height + 13, title, "strong" if exists else "bad")
            table.append([title] + [""] * len(heading.numbers))
        y = picture.height + 1
        picture.place(left, y, block)
        for level, label, cells in zip(levels, names[aspect], rows, strict=True):
            font = "note" if level is None or taken.has_level(level) else "bad"
            picture.text(left - 8, y + 13, label, font, "end")
            table.append([label, *(mark + PLAIN_MARKS.get(paint, "") for paint, mark in cells)])
            y += ROW_HEIGHT
    picture.plain.append(table)
    paints = {paint for _rows, block in blocks for paint in block.boxes}
    labels.add_legend(picture, left, taken, paints)
    picture.is_one_cell = len(blocks) == 1 and sum(map(len, blocks[0][1].boxes.values())) < 2
    return picture


def draw(image: Image, taken: Regions | None, summary: str) -> list[Picture]:
    """The grid, or the pyramid in its place, if enough is known to draw it."""
    if taken is None or (not taken.regions and None in (taken.levels, taken.columns(0))):
        return []
    summary = summary.replace(" · ", ", ")
    if pyramid.suits(image, taken):
        words = message("Pyramid of mip levels: {summary}.")
        if taken.levels == 1:
            words = message("The one level, to scale: {summary}.")
        picture = pyramid.draw(image, taken, translate(words, summary=summary))
    else:
        words = message("Grid of mip levels by layers: {summary}.")
        if taken.in_slices:
            words = message("Grid of mip levels by slices: {summary}.")
        picture = _grid(image, taken, translate(words, summary=summary))
    if taken.range_count > MOST_RANGES:
        picture.remark(
            translate(
                "The first {drawn} of {total} ranges are drawn.",
                drawn=MOST_RANGES,
                total=taken.range_count,
            )
        )
    return [picture]
