"""A column for each attachment, from its `initialLayout` down the subpasses to `finalLayout`."""

from collections.abc import Iterator
from textwrap import wrap
from typing import NamedTuple

from ...drawing.layouts import look_of
from ...drawing.shapes import Picture, elide, width_of
from ...vulkan.unknown import if_known, is_known
from ...words.translation import message, translate
from .accesses import layouts_of
from .structure import UNUSED, Description, Purpose, RenderPass

_LINE, _GAP, _LAYOUT_LENGTH = 13, 20, 16
_ACROSS, _MOST_ATTACHMENTS, _MOST_ROWS = 4, 12, 8
_PURPOSES = {
    Purpose.INPUT: message("input"),
    Purpose.COLOR: message("colour"),
    Purpose.RESOLVE: message("resolve target"),
    Purpose.DEPTH_STENCIL: message("depth/stencil"),
}


class _Stop(NamedTuple):
    """An attachment before the pass, in one subpass, or after the pass."""

    paint: str
    #: Whether the pass changes its layout on the way here. None if that is unknown.
    is_moved: bool | None
    layouts: list[str]
    purpose: str = ""
    operations: tuple[str, ...] = ()

    @property
    def lines(self) -> list[tuple[str, str]]:
        """Each with its font."""
        parts = (it.removesuffix("_OPTIMAL").replace("_", "_ ") for it in self.layouts)
        broken = (line for it in parts for line in wrap(it, _LAYOUT_LENGTH + it.count(" ")))
        return [
            *([(self.purpose, "strong")] if self.purpose else []),
            *((line.replace(" ", ""), "label") for line in broken),
            *((line, "small") for line in self.operations),
        ]

    @property
    def words(self) -> str:
        layouts = ("→ " if self.is_moved else "") + " / ".join(self.layouts)
        return ", ".join(filter(None, (layouts, self.purpose, *self.operations)))


def _name(value: str) -> str:
    return value if is_known(value) else "?"


def _operations(attachment: Description, is_first: bool, is_last: bool) -> Iterator[str]:
    """The load is in the first subpass that uses it, and the store in the last."""
    aspects = if_known(lambda: attachment.format.aspects) or frozenset()
    has_main, has_stencil = aspects != {"STENCIL"}, "STENCIL" in aspects
    for member, value, applies in (
        ("loadOp", attachment.load_op, is_first and has_main),
        ("stencilLoadOp", attachment.stencil_load_op, is_first and has_stencil),
        ("storeOp", attachment.store_op, is_last and has_main),
        ("stencilStoreOp", attachment.stencil_store_op, is_last and has_stencil),
    ):
        if applies:
            yield f"{member} {_name(value)}"


def _stops(it: RenderPass, attachment: Description) -> Iterator[_Stop]:
    layouts = [each if is_known(each) else None for each in layouts_of(it, attachment)]
    references = list(it.references_to(attachment))
    for row, layout in enumerate(layouts):
        before, subpass = layouts[max(row - 1, 0)], row - 1
        is_moved = before != layout if before and layout else None
        stop = _Stop(look_of(layout)[1], is_moved, [layout or "?"])
        if own := [each for each in references if each.subpass == subpass]:
            ends = references[0].subpass == subpass, references[-1].subpass == subpass
            purposes = (translate(_PURPOSES[each.purpose]) for each in own)
            yield stop._replace(
                layouts=list(dict.fromkeys(_name(each.layout) for each in own)),
                purpose=" + ".join(dict.fromkeys(purposes)),
                operations=tuple(_operations(attachment, *ends)),
            )
        elif 0 <= subpass < len(it.subpasses):
            kept = it.subpasses[subpass].preserved
            if not is_known(kept) or not it.are_references_known:
                purpose = translate("not known")
            else:
                is_kept = attachment.index in kept
                purpose = translate("preserved") if is_kept else translate("not used")
            yield stop._replace(paint=f"pale {stop.paint}", purpose=purpose)
        else:
            yield stop


def _heading(attachment: Description) -> list[tuple[str, str]]:
    lines = [(translate("attachment {index}", index=attachment.index), "strong")]
    if is_known(attachment.format):
        lines.append((str(attachment.format), "small"))
    if if_known(lambda: attachment.samples > 1):
        lines.append((translate("{number} samples", number=attachment.samples), "small"))
    return lines


def _write(picture: Picture, middle: int, top: int, lines: list[tuple[str, str]]) -> None:
    for index, (words, font) in enumerate(lines, 1):
        picture.text(middle, top + index * _LINE, words, font, "middle")


def _draw_way(picture: Picture, middle: int, top: int, is_moved: bool | None) -> None:
    """From one stop down to the next."""
    bottom = top + _GAP
    picture.line(middle, top, middle, bottom, colour="ink" if is_moved else "faint")
    if is_moved:
        picture.line(middle - 4, bottom - 7, middle, bottom - 1, middle + 4, bottom - 7)
    if is_moved is not False:
        words = translate("transition") if is_moved else "?"
        picture.text(middle + 7, top + 13, words, "small")


def _draw_band(it: RenderPass, attachments: list[Description], summary: str) -> Picture:
    picture = Picture()
    subpasses = (translate("subpass {index}", index=each.index) for each in it.subpasses)
    titles = [translate("initial"), *subpasses, translate("final")]
    rows = elide(len(titles), (), _MOST_ROWS)
    headings = [_heading(each) for each in attachments]
    columns = [list(_stops(it, each)) for each in attachments]
    cells = [column[row].lines for column in columns for row in rows if row is not None]
    width = 8 + max(100, *(width_of(*line) for lines in [*headings, *cells] for line in lines))
    left = 8 + max(map(width_of, titles))
    middles = [left + place * (width + 6) + width // 2 for place in range(len(attachments))]
    for middle, heading in zip(middles, headings, strict=True):
        _write(picture, middle, 0, heading)
    y = picture.height + 2
    for row in rows:
        if row is None:
            picture.text(left - 6, y + 4, "…", "note", "end")
            continue
        height = 8 + _LINE * max(len(column[row].lines) for column in columns)
        picture.text(left - 6, y + height // 2 + 4, titles[row], "note", "end")
        for middle, column in zip(middles, columns, strict=True):
            stop = column[row]
            if row:
                _draw_way(picture, middle, y - _GAP, stop.is_moved)
            picture.box(middle - width // 2, y, width, height, stop.paint)
            _write(picture, middle, y + (height - 6 - _LINE * len(stop.lines)) // 2, stop.lines)
        y += height + _GAP
    sentences = [translate("Attachments by subpasses: {summary}.", summary=summary)]
    for heading, column in zip(headings, columns, strict=True):
        name = " · ".join(words for words, _font in heading)
        stops = ["…" if row is None else f"{titles[row]}: {column[row].words}" for row in rows]
        picture.plain += [name, *(f"  {words}" for words in stops)]
        sentences.append(f"{name}: {'; '.join(stops)}.")
    picture.description = " ".join(sentences)
    if any(stop.is_moved for column in columns for stop in column):
        picture.remark(translate("Each arrow is a transition with no barrier."))
    return picture


def _missing_attachments(it: RenderPass) -> Iterator[str]:
    for reference in (each for subpass in it.subpasses for each in subpass.references):
        index = reference.attachment
        if reference.description is None and is_known(index) and index != UNUSED:
            yield translate(
                "subpass {subpass}: no attachment {index}", subpass=reference.subpass, index=index
            )


def draw(it: RenderPass, summary: str) -> list[Picture]:
    shown = it.attachments[:_MOST_ATTACHMENTS]
    pictures = [
        _draw_band(it, shown[start : start + _ACROSS], summary)
        for start in range(0, len(shown), _ACROSS)
    ]
    if left_out := len(it.attachments) - len(shown):
        pictures[-1].remark(translate("and {number} more, not drawn", number=left_out))
    if pictures and (missing := next(_missing_attachments(it), None)):
        pictures[-1].remark(f"✕ {missing}", "bad")
    return pictures
