"""The two ends of a region side by side, at one scale, with an arrow between them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ...drawing.shapes import Picture, elide, width_of
from ...words.translation import translate
from ..texel_grid import Area, Sides, TexelGrid, in_whole_blocks, scale_to_fit

#: In pixels.
_LONGEST, _LONGEST_OF_LARGE_IMAGES, _THINNEST = 128, 96, 8
_WORDS_WIDTH, _ARROW_WIDTH = 160, 30
_TOP, _STACK_STEP, _MOST_BEHIND = 36, 3, 3
_NUMBERED_CELL, _STRIP_CELL, _MOST_IN_A_STRIP = 16, 17, 8
#: A space, but not one after a number or a sign, which stay with what follows them.
_LINE_BREAK = re.compile(r"(?<![\d×✕])(?<!\d,) ")

Scale = tuple[float, float]


class Strip(NamedTuple):
    """The layers or the slices that there are, and those that the region takes."""

    total: int
    taken: range


@dataclass
class Sheet:
    """A level, or a buffer's rows laid one under another, with a region in it."""

    sides: Sides
    block: Sides
    region: Area
    #: Of what lies outside the region.
    paint: str = "idle"
    #: Of the part of the region that lies outside the level.
    outside_paint: str = "spare"
    #: How many layers or slices the region has.
    depth: int = 1
    is_mirrored: tuple[bool, bool] = (False, False)
    texel: Sides | None = None
    #: Of a buffer: the first row's offset, and the bytes from one row to the next.
    row_offsets: tuple[int, int] | None = None

    def bounds(self, axis: int) -> range:
        """What holds the region, the level, and the level's last block."""
        span, stored = self.region[axis], in_whole_blocks(self.sides, self.block)[axis]
        return range(min(span.start, 0), max(span.stop, stored, 1))

    def block_starts(self, axis: int) -> range:
        """Where each of the region's blocks starts, in the order in which they are copied."""
        return self.region[axis][:: self.block[axis]][:: -1 if self.is_mirrored[axis] else 1]


@dataclass
class Panel:
    """One end of a region. It has no sheet if too little is known."""

    title: str
    subtitle: str
    sheet: Sheet | None
    strip: Strip | None = None
    #: The words under it, each with its font.
    lines: list[tuple[str, str]] = field(default_factory=list)


def shared_scale(sheets: list[Sheet]) -> Scale:
    """A side that would vanish in all of them is stretched."""
    width, height = (max(len(sheet.bounds(axis)) for sheet in sheets) for axis in range(2))
    longest = max(width, height)
    # With less than a pixel for a texel there is little to see, and the offsets need the room.
    scale = scale_to_fit(longest, _LONGEST if longest <= _LONGEST else _LONGEST_OF_LARGE_IMAGES)
    return max(scale, _THINNEST / width), max(scale, _THINNEST / height)


def _row_labels(sheet: Sheet, scale: Scale) -> list[tuple[float, str]]:
    """The middle of a row and its offset, for all rows or for as many as there is room for."""
    if sheet.row_offsets is None:
        return []
    (start, pitch), rows = sheet.row_offsets, sheet.block_starts(1)
    height = sheet.block[1] * scale[1]
    shown = range(len(rows)) if height >= 11 else [0, len(rows) - 1]
    return [
        (rows[row] + sheet.block[1] / 2, translate("at {offset}", offset=start + row * pitch))
        for row in (shown if (len(rows) - 1) * height >= 11 else [0])
    ]


def _number_blocks(grid: TexelGrid, sheet: Sheet) -> None:
    """The same numbers at both ends show where each texel or block goes."""
    # In a block, the number keeps clear of the lines if it fits into the first texel.
    across, down = (1, 1) if grid.shows((1, 1), 11) else sheet.block
    places = ((x, y) for y in sheet.block_starts(1) for x in sheet.block_starts(0))
    for number, (column, row) in enumerate(places):
        x, y = grid.x(column + across / 2), grid.y(row + down / 2)
        grid.picture.text(x, y + 3, str(number), "small", "middle")


def _draw_sheet(grid: TexelGrid, sheet: Sheet) -> None:
    grid.level(sheet.sides, sheet.block, sheet.paint)
    for index in range(1, min(sheet.depth, _MOST_BEHIND + 1)):
        grid.behind(in_whole_blocks(sheet.sides, sheet.block), index * _STACK_STEP)
    columns, rows = (
        range(max(span.start, 0), min(span.stop, side))
        for span, side in zip(sheet.region, sheet.sides, strict=True)
    )
    if (columns, rows) != sheet.region:
        grid.fill(sheet.region, sheet.outside_paint)
    if columns and rows:
        grid.fill((columns, rows), "blue")
    if sheet.texel:
        x, y = grid.x(sheet.texel[0] + 0.5), grid.y(sheet.texel[1] + 0.5)
        grid.picture.text(max(x, 5), y + 4, "•", "strong", "middle")


def _draw_strip(picture: Picture, strip: Strip) -> None:
    total, taken = strip
    x, y, edges = 1, picture.height + 6, (taken.start, taken.stop - 1, total - 1)
    for index in elide(max(total, taken.stop), edges, _MOST_IN_A_STRIP):
        words = "…" if index is None else str(index)
        width = max(_STRIP_CELL, width_of(words, "small") + 4)
        if x + width > _WORDS_WIDTH:
            x, y = 1, y + 18
        if index is not None:
            paint = "missing" if index >= total else "blue" if index in taken else "idle"
            picture.box(x, y, width, 15, paint)
        picture.text(x + width // 2, y + 11, words, "small", "middle")
        x += width


def _wrapped(words: str, font: str, width: int) -> Iterator[str]:
    line, *rest = _LINE_BREAK.split(words)
    for word in rest:
        if width_of(f"{line} {word}", font) > width:
            yield line
            line = word
        else:
            line += f" {word}"
    yield line


def add_words(picture: Picture, words: str, font: str, width: int = 2 * _WORDS_WIDTH) -> None:
    """Like `Picture.remark`, on as many lines as they need."""
    for line in _wrapped(words, font, width):
        picture.text(1, picture.height + 10, line, font)
    picture.plain.append(words)


class _DrawnPanel(NamedTuple):
    picture: Picture
    #: The pixels that its sheet covers.
    area: Area


def _draw_panel(
    panel: Panel, scale: Scale, top: int, is_source: bool, is_numbered: bool
) -> _DrawnPanel:
    picture, sheet = Picture(), panel.sheet
    picture.text(1, 11, panel.title, "strong")
    picture.text(1, 26, panel.subtitle)
    picture.plain.append(translate("{end}: {what}", end=panel.title, what=panel.subtitle))
    if sheet is None:
        picture.cell(1, top, 40, 40, "spare", "?")
        area = range(1, 41), range(top, top + 40)
    else:
        # The offsets of rows go on the side that the arrow leaves free.
        labels, columns, rows = _row_labels(sheet, scale), sheet.bounds(0), sheet.bounds(1)
        left = max(width_of(it, "small") + 5 for _, it in labels) if labels and is_source else 1
        origin = left - round(columns.start * scale[0]), top - round(rows.start * scale[1])
        grid = TexelGrid(picture, *origin, scale)
        _draw_sheet(grid, sheet)
        if is_numbered:
            _number_blocks(grid, sheet)
        right = grid.x(columns.stop) + _STACK_STEP * min(max(sheet.depth - 1, 0), _MOST_BEHIND)
        x, anchor = (left - 4, "end") if is_source else (right + 4, "start")
        for row, words in labels:
            picture.text(x, grid.y(row) + 3, words, "small", anchor)
        area = range(left, right), range(top, grid.y(rows.stop))
        if sheet.row_offsets:
            start = sheet.row_offsets[0]
            picture.plain.append(translate("row {row} starts at {offset}", row=0, offset=start))
    if panel.strip:
        _draw_strip(picture, panel.strip)
    picture.height += 4
    for words, font in panel.lines:
        add_words(picture, words, font, _WORDS_WIDTH)
    return _DrawnPanel(picture, area)


def _can_be_numbered(sheets: list[Sheet], scale: Scale) -> bool:
    counts = {(len(it.block_starts(0)), len(it.block_starts(1))) for it in sheets}
    cells = [it.block[axis] * scale[axis] for it in sheets for axis in range(2)]
    has_room = min(cells) >= _NUMBERED_CELL and not any(it.texel for it in sheets)
    return len(sheets) == 2 and len(counts) == 1 and (1, 1) not in counts and has_room


def draw(picture: Picture, source: Panel, target: Panel, scale: Scale, keeps_blocks: bool) -> None:
    """`keeps_blocks` says that each texel or block of the source becomes one of the target."""
    sheets = [panel.sheet for panel in (source, target) if panel.sheet]
    is_numbered = keeps_blocks and _can_be_numbered(sheets, scale)
    top = _TOP + _STACK_STEP * min(max(1, *(it.depth for it in sheets)) - 1, _MOST_BEHIND)
    first = _draw_panel(source, scale, top, True, is_numbered)
    second = _draw_panel(target, scale, top, False, is_numbered)
    y = picture.height + (4 if picture.height else 0)
    x = max(first.picture.width + 10, first.area[0].stop + _ARROW_WIDTH)
    picture.place(0, y, first.picture)
    picture.place(x, y, second.picture)
    y += top + max(min(len(first.area[1]), len(second.area[1])) // 2, 2)
    picture.line(first.area[0].stop + 6, y, x - 5, y)
    picture.line(x - 11, y - 4, x - 5, y, x - 11, y + 4)
    picture.plain += [*first.picture.plain, *second.picture.plain]
    picture.height += 4
    if scale[0] != scale[1]:
        add_words(picture, translate("stretched, to be seen"), "note")
