"""A timeline as a picture, in bands that fit a page."""

from collections.abc import Iterator
from itertools import accumulate, islice
from textwrap import wrap
from typing import NamedTuple

from ..drawing.layouts import look_of
from ..drawing.shapes import LineLink, Picture, columns_of, elide, width_of
from ..engine.state import Action
from ..words.translation import message, translate, translate_count
from . import arcs
from .timeline import Column, Entry, Row, Timeline

_ROOM, _ROW, _STEP, _LINE_LENGTH = 690, 20, 23, 72
#: For a close-up, which fits a phone.
_NARROW_ROOM, _NARROW_LINE_LENGTH, _NARROW_GAP = 330, 46, 22
#: A phone shows this much of a wide picture, which it shrinks a little.
_IN_VIEW, _MOST_CLOSE_UPS = 355, 2
_FEWEST_COLUMNS, _MOST_LAYOUTS_OF_A_CELL = 4, 5
_MEANINGS = {
    "→": message("changes layout"),
    "↑": message("is read"),
    "↓": message("is written"),
    "∅→": message("throws the contents away"),
    "↑∅": message("reads undefined contents"),
    "↓∅": message("is written but not stored"),
    "✕": message("breaks a rule"),
}


#: The headings of the columns. An operation names its own, and these have translations.
VERBS = (
    message("barrier"),
    message("begin"),
    message("blit"),
    message("clear"),
    message("copy"),
    message("create"),
    message("download"),
    message("draw"),
    message("end"),
    message("next"),
    message("pass"),
    message("present"),
    message("query"),
    message("range"),
    message("render"),
    message("resolve"),
    message("sparse"),
    message("upload"),
    message("view"),
    message("acquire"),
    message("signal"),
    message("wait"),
)


class _DrawnCell(NamedTuple):
    layout: str | None
    words: str
    paint: str
    font: str = "label"
    #: It has several layouts, and widens only its own column.
    is_long: bool = False


class _DrawnColumn(NamedTuple):
    column: Column | None
    cells: list[_DrawnCell]
    width: int


def _words(entry: Entry) -> str:
    words = look_of(entry.layout)[0]
    is_read = Action.READ in entry.actions
    if entry.actions & {Action.TRANSITION, Action.FORGET}:
        words = f"∅→{words}" if entry.lacks_contents and not is_read else f"→ {words}"
    marks = ("↑∅" if entry.lacks_contents else "↑") if is_read else ""
    if Action.WRITE in entry.actions:
        marks += "↓∅" if entry.discards else "↓"
    return f"{words} {marks}".rstrip()


def _cell(entry: Entry, is_wrong: bool) -> _DrawnCell:
    name, colour = look_of(entry.layout)
    if is_wrong:
        return _DrawnCell(entry.layout, f"✕ {name}", "missing", "bad")
    if not entry.actions:
        return _DrawnCell(entry.layout, name, f"pale {colour}", "note")
    parts = [*entry.earlier, entry]
    shown = elide(len(parts), (), _MOST_LAYOUTS_OF_A_CELL)
    words = " ".join("…" if index is None else _words(parts[index]) for index in shown)
    return _DrawnCell(entry.layout, words, colour, is_long=bool(entry.earlier))


def _cells(column: Column, entries: list[Entry]) -> list[_DrawnCell]:
    """A broken step is marked where it is at fault, or else on all that it touches."""
    if column.is_broken and not any(entry.is_at_fault for entry in entries):
        return [_cell(entry, bool(entry.actions)) for entry in entries]
    return [_cell(entry, entry.is_at_fault) for entry in entries]


def _heading(column: Column | None) -> str:
    if column is None:
        return "…"
    return f"✕ {column.step}" if column.is_broken else str(column.step)


def _reason(rows: int, layout: str, step: int | None) -> str:
    if step is None:
        return translate_count(
            "no barrier took it out of {layout}",
            "no barrier took them out of {layout}",
            rows,
            layout=layout,
        )
    return translate_count(
        "{cause} left it in {layout}",
        "{cause} left them in {layout}",
        rows,
        cause=arcs.name_of_step(step),
        layout=layout,
    )


def _tell_faults(picture: Picture, faults: list[str], line_length: int) -> None:
    for fault in faults:
        # Wide characters fill a line sooner.
        for line in wrap(fault, line_length * len(fault) // columns_of(fault)):
            picture.remark(line, "bad")


def _wrong_layouts(column: Column, rows: list[Row], entries: list[Entry]) -> Iterator[str]:
    places: dict[tuple[str, str | None, int | None], list[Row]] = {}
    for row, entry in zip(rows, entries, strict=True):
        if entry.needed:
            places.setdefault((entry.needed, entry.layout, entry.left_by), []).append(row)
    for (needed, layout, step), found in list(places.items())[:3]:
        where = f"{found[0].image} {found[0].title}".strip().replace(" · ", ", ")
        if len(found) > 1:
            where = translate_count("{count} marked row", "{count} marked rows", len(found))
        yield "✕ " + translate(
            "Step {step} needs {layout} in {rows}; {reason}",
            step=column.step,
            layout=look_of(needed)[0],
            rows=where,
            reason=_reason(len(found), look_of(layout)[0], step),
        )


def _arcs_ending(entries: list[Entry]) -> list[arcs.Arc]:
    return list(dict.fromkeys(arc for entry in entries for arc in entry.arcs))


def _faults(column: Column, rows: list[Row], entries: list[Entry]) -> list[str]:
    hazards = [f"✕ {arcs.in_words(arc)}" for arc in _arcs_ending(entries) if arc.is_hazard]
    return [*_wrong_layouts(column, rows, entries), *hazards]


def _arcs_of(row: Row) -> list[arcs.Arc]:
    return [arc for entry in row.entries for arc in entry.arcs]


def _band(
    picture: Picture,
    rows: list[Row | None],
    band: list[_DrawnColumn],
    left: int,
) -> None:
    top = picture.height + 10 if picture.height else 0
    edges = list(accumulate((it.width + 3 for it in band), initial=left))
    for place, (column, _, width) in enumerate(band):
        middle = edges[place] + width // 2
        font = "bad" if column and column.is_broken else "note"
        picture.text(middle, top + 11, _heading(column), font, "middle")
        if column:
            picture.text(middle, top + 25, translate(column.verb), "strong", "middle")
    table = [
        [translate("step"), *(_heading(column) for column, _, _ in band)],
        ["", *(translate(column.verb) if column else "" for column, _, _ in band)],
    ]
    slots = {
        column.step: arcs.ColumnSpan(edges[place], edges[place] + width, column.is_barrier)
        for place, (column, _, width) in enumerate(band)
        if column
    }
    under_rows = arcs.Band(picture, slots, left, edges[-1] - 3)
    # A band has only the images that its steps work on.
    touched = {
        row.image
        for index, row in enumerate(filter(None, rows))
        if any(it.cells[index].font != "note" for it in band if it.column)
        or any(map(under_rows.shows, _arcs_of(row)))
    }
    y, index, image = top + 31, 0, ""
    for row in rows:
        if row and row.image not in touched:
            index += 1
            continue
        if row and row.image != image:
            image = row.image
            picture.text(1, y + 13, image, "strong")
            table.append([image, *[""] * len(band)])
            y += 18
        picture.text(left - 8, y + 14, row.title if row else "…", "note", "end")
        table.append([row.title if row else "…", *[""] * len(band)])
        for place, (column, cells, width) in enumerate(band):
            if row and column:
                x, cell = edges[place], cells[index]
                picture.box(x, y, width, _ROW, cell.paint)
                is_untouched = cell.font == "note"
                # An untouched cell is named only if no neighbour on its left tells its layout.
                before = band[place - 1].cells if place else []
                if is_untouched and before and before[index].layout == cell.layout:
                    table[-1][place + 1] = "."
                else:
                    picture.text(x + width // 2, y + 14, cell.words, cell.font, "middle")
                    table[-1][place + 1] = cell.words
        if row:
            index += 1
            y += under_rows.draw(_arcs_of(row), y + _ROW)
        y += _STEP
    picture.plain += [table, ""]
    picture.links = tuple(
        LineLink(
            (x - 1, top, width + 2, picture.height - top - 1),
            column.line,
            translate("Go to the line of step {step}", step=column.step),
        )
        for x, (column, _, width) in zip(edges, band, strict=False)
        if column and column.line
    )


def _legend(picture: Picture, rows: list[Row], cells: list[_DrawnCell]) -> None:
    entries = [entry for row in rows for last in row.entries for entry in (*last.earlier, last)]
    layouts = [*(it.layout for it in entries), *(it.needed for it in entries if it.needed)]
    unknown = translate("not known")
    names = [f"{look_of(it)[0]}: {it or unknown}" for it in dict.fromkeys(layouts)]
    marks = [
        f"{mark} {translate(meaning)}"
        for mark, meaning in _MEANINGS.items()
        if any(mark in cell.words for cell in cells)
    ]
    if any(cell.font == "note" for cell in cells):
        marks.append(translate("no mark: untouched"))
    of_arcs = list(arcs.legend([arc for row in rows for arc in _arcs_of(row)]))
    for items in (names, marks, of_arcs):
        lines: list[str] = []
        for item in items:
            if lines and columns_of(lines[-1] + item) < _LINE_LENGTH:
                lines[-1] += f" · {item}"
            else:
                lines.append(item)
        for line in lines:
            picture.remark(line)


def _bands(
    columns: list[tuple[Column | None, list[_DrawnCell]]], least_width: int, room: int
) -> list[list[_DrawnColumn]]:
    bands: list[list[_DrawnColumn]] = [[]]
    for column, cells in columns:
        width = max([least_width, *(6 + width_of(cell.words) for cell in cells)])
        taken = sum(it.width + 3 for it in bands[-1])
        if taken + width + 3 > room and taken >= _FEWEST_COLUMNS * (least_width + 3):
            bands.append([])
        bands[-1].append(_DrawnColumn(column, cells, width))
    return bands


def _with_gaps(steps: dict[int, _DrawnColumn], chosen: set[int]) -> list[_DrawnColumn]:
    band: list[_DrawnColumn] = []
    for step in sorted(chosen):
        if band and step - 1 not in chosen:
            band.append(_DrawnColumn(None, [], _NARROW_GAP))
        band.append(steps[step])
    return band


def _near(
    broken: int, entries: list[Entry], steps: dict[int, _DrawnColumn], room: int
) -> list[_DrawnColumn]:
    """A broken step and, as far as they fit, the steps to blame and those right before it."""
    to_blame = [it.left_by for it in entries if it.needed]
    to_blame += [arc.first for arc in _arcs_ending(entries) if arc.is_hazard]
    chosen = {broken}
    for step in (*to_blame, *(it for it in reversed(steps) if it < broken)):
        if step is not None and step in steps:
            if sum(it.width + 3 for it in _with_gaps(steps, chosen | {step})) > room:
                break
            chosen.add(step)
    return _with_gaps(steps, chosen)


def _broken_out_of_view(bands: list[list[_DrawnColumn]], left: int) -> Iterator[Column]:
    """Those that a phone would show only after scrolling."""
    for band in bands:
        for (column, _, _), right in zip(
            band, accumulate(it.width + 3 for it in band), strict=True
        ):
            if column and column.is_broken and left + right > _IN_VIEW:
                yield column


def _close_ups(
    timeline: Timeline,
    bands: list[list[_DrawnColumn]],
    entries: dict[Column, list[Entry]],
    left: int,
) -> Iterator[Picture]:
    steps = {it.column.step: it for band in bands for it in band if it.column}
    for column in islice(_broken_out_of_view(bands, left), _MOST_CLOSE_UPS):
        faults = _faults(column, list(filter(None, timeline.rows)), entries[column])
        title = translate("A close-up of step {step}, which breaks a rule.", step=column.step)
        picture = Picture(" ".join([title, *faults]))
        _band(
            picture,
            timeline.rows,
            _near(column.step, entries[column], steps, _NARROW_ROOM - left),
            left,
        )
        _tell_faults(picture, faults, _NARROW_LINE_LENGTH)
        yield picture


def draw(timeline: Timeline, summary: str) -> list[Picture]:
    """One picture for each band of steps, so that a page may break between them."""
    if not (rows := [row for row in timeline.rows if row]):
        return []
    steps = [column for column in timeline.columns if column]
    entries = {it: [row.entries[index] for row in rows] for index, it in enumerate(steps)}
    columns = [(it, _cells(it, entries[it]) if it else []) for it in timeline.columns]
    cells = [cell for _, of_column in columns for cell in of_column]
    left = max(width_of(row.title) for row in rows) + 9
    width = 6 + max(
        *(width_of(cell.words) for cell in cells if not cell.is_long),
        0,
        *(width_of(translate(it.verb), "strong") for it in steps),
    )
    title = translate("A timeline of each level's layout: {summary}.", summary=summary)
    pictures, bands = [], _bands(columns, width, _ROOM - left)
    for band in bands:
        shown = [it.column for it in band if it.column]
        faults = [fault for it in shown for fault in _faults(it, rows, entries[it])]
        ending = _arcs_ending([entry for it in shown for entry in entries[it]])
        orders = [arcs.in_words(arc) for arc in ending if not arc.is_hazard]
        picture = Picture(" ".join([title, *faults, *orders]))
        _band(picture, timeline.rows, band, left)
        picture.plain += orders
        is_narrow = picture.width <= _IN_VIEW
        _tell_faults(picture, faults, _NARROW_LINE_LENGTH if is_narrow else _LINE_LENGTH + 12)
        for column in shown:
            if column.label:
                picture.remark(
                    translate("Step {step}: {words}", step=column.step, words=column.label), "label"
                )
        pictures.append(picture)
    _legend(pictures[-1], rows, cells)
    pictures[0].close_ups = tuple(_close_ups(timeline, bands, entries, left))
    return pictures
