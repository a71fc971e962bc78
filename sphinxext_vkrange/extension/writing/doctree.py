"""A card as standard nodes, which every builder can write."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from math import ceil

from docutils import nodes

from ...drawing.shapes import Picture
from ...engine import ids
from ...pages.card import MARKS, Card, Cell, spans, status_word
from ...words.translation import translate

#: Gives the nodes for an example's pictures.
Embed = Callable[[list[Picture]], nodes.Node]

#: After an underscore, a dot or a comma, and between the words of a member's name.
_LABEL_BREAK = re.compile(r"(?<=\w{4}_)|(?<=[.,])(?=[A-Za-z])|(?<=[a-z]{3})(?=[A-Z][a-z])")
#: A grid's widths are in hundredths of a line of a PDF.
_LINE_WIDTH = 100
_LEAST_COLUMN_WIDTH = 10
_LEAST_HEADING_WIDTH = 20
_CELL_PADDING = 3
_CAPITAL_WIDTH = 1.6


def _inline(text: str) -> Iterator[nodes.Node]:
    for part, is_code in spans(text):
        yield nodes.literal(part, part) if is_code else nodes.Text(part)


def _label(text: str) -> Iterator[nodes.Node]:
    """A long name gets places to break, or LaTeX would run it out of its cell."""
    for index, part in enumerate(_LABEL_BREAK.split(text)):
        if index:
            yield nodes.raw("", r"\allowbreak{}", format="latex")
        yield nodes.Text(part)


def paragraph(text: str) -> nodes.paragraph:
    return nodes.paragraph("", "", *_inline(text))


def rule_link(rule_id: str, label: str, spec_url: str) -> nodes.reference:
    return nodes.reference(label, label, refuri=ids.url(rule_id, spec_url), reftitle=rule_id)


def table(rows: Sequence[Sequence[nodes.Node]], widths: Sequence[int]) -> nodes.table:
    """The first row is the header."""
    head, *body = (nodes.row("", *(nodes.entry("", cell) for cell in row)) for row in rows)
    columns = (nodes.colspec(colwidth=width) for width in widths)
    group = nodes.tgroup(
        "", *columns, nodes.thead("", head), nodes.tbody("", *body), cols=len(widths)
    )
    classes = ["colwidths-given"]
    if len(rows) > 8:
        classes.append("longtable")  # LaTeX may break it across pages.
    return nodes.table("", group, classes=classes)


def flatten_tables(parent: nodes.Element) -> None:
    """Make a paragraph of each row, since most writers cannot put a table in a table."""
    for found in list(parent.findall(nodes.table)):
        lines = []
        for row in found.findall(nodes.row):
            first, *rest = (list(cell.children) for cell in row.findall(nodes.paragraph))
            parts = first + [part for cell in rest for part in (nodes.Text(" · "), *cell)]
            lines.append(nodes.paragraph("", "", *parts))
        found.parent.replace(found, lines)


def _cell(cell: Cell, spec_url: str) -> nodes.paragraph:
    node = nodes.paragraph()
    if cell.status:
        node += nodes.Text(f"{MARKS[cell.status]} {status_word(cell.status)} ")
    for rule_id, label in cell.links:
        node += [rule_link(rule_id, label, spec_url), nodes.Text(" ")]
    node += list(_label(cell.text) if cell.is_label else _inline(cell.text))
    return node


def _width_for(cells: Sequence[Cell]) -> int:
    """Room for the longest piece that cannot break."""
    texts = [_LABEL_BREAK.sub(" ", cell.text) for cell in cells if cell.is_label]
    texts += [label.replace("-", "- ") for cell in cells for _rule, label in cell.links]
    words = " ".join(texts).split()
    return round(_CELL_PADDING + _CAPITAL_WIDTH * max(map(len, words), default=0))


def _tables(card: Card, spec_url: str) -> Iterator[nodes.table]:
    """A grid that is too wide for a line goes on in further tables."""
    rows = [[_cell(cell, spec_url) for cell in row] for row in card.table]
    if not card.is_grid:
        yield table(rows, (11, 27, 40) if card.status else (22, 11, 45))
        return
    heading = max(_width_for([row[0] for row in card.table]), _LEAST_HEADING_WIDTH)
    width = max(_width_for([cell for row in card.table for cell in row[1:]]), _LEAST_COLUMN_WIDTH)
    columns = len(rows[0]) - 1
    tables = ceil(columns / max((_LINE_WIDTH - heading) // width, 1))
    in_each = ceil(columns / tables)
    for start in range(1, columns + 1, in_each):
        part = [[row[0].deepcopy(), *row[start : start + in_each]] for row in rows]
        shown = len(part[0]) - 1
        yield table(part, [heading] + [max(60 // shown, width)] * shown)


def failure(message: str) -> nodes.paragraph:
    label = nodes.strong("", translate("Check failed:"))
    return nodes.paragraph("", "", label, *_inline(f" {message}"), classes=["vkrange-mismatch"])


def _verdict(status: str, words: Iterable[nodes.Node]) -> nodes.paragraph:
    node = nodes.paragraph()
    if status:
        node += nodes.strong("", f"{MARKS[status]} {status_word(status).capitalize()}")
    node += list(words)
    return node


def of_card(
    card: Card, spec_url: str, embed: Embed, is_paged: bool = False
) -> Iterator[nodes.Node]:
    """On pages the pictures follow the verdict at once, so that no break can come between."""
    pictures = card.illustration.draw() if card.illustration else []
    yield from map(failure, card.mismatches)
    if card.verdict is not None:
        yield _verdict(card.status, [nodes.Text(card.verdict)])
    if pictures and is_paged:
        yield embed(pictures)
    elif is_paged and card.verdict is not None:
        yield nodes.raw("", "\\par\\nopagebreak", format="latex")
    if card.table:
        yield from _tables(card, spec_url)
    yield from map(paragraph, filter(None, (card.tally, *card.notes)))
    if pictures and not is_paged:
        yield embed(pictures)
    for title, pictures in card.draw_cases():
        yield _verdict(title.status, _label(f" · {title.text}"))
        yield embed(pictures)
