"""A card as standard nodes, which every builder can write."""

import re
from collections.abc import Callable, Iterator, Sequence

from docutils import nodes

from ..drawing.shapes import Picture
from ..engine import ids
from ..pages.card import MARKS, Card, Cell, spans

#: Gives the nodes for an example's pictures.
Embed = Callable[[list[Picture]], nodes.Node]


def _inline(text: str) -> Iterator[nodes.Node]:
    for part, is_code in spans(text):
        yield nodes.literal(part, part) if is_code else nodes.Text(part)


def _label(text: str) -> Iterator[nodes.Node]:
    """A long constant may break after an underscore, or LaTeX would run it out of its cell."""
    for part in re.split(r"(?<=\w{4}_)", text):
        yield nodes.Text(part)
        if part.endswith("_"):
            yield nodes.raw("", r"\allowbreak{}", format="latex")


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
        node += nodes.Text(f"{MARKS[cell.status]} {cell.status} ")
    for rule_id, label in cell.links:
        node += [rule_link(rule_id, label, spec_url), nodes.Text(" ")]
    node += list(_label(cell.text) if cell.is_label else _inline(cell.text))
    return node


def _widths(card: Card) -> Sequence[int]:
    if card.is_grid:
        columns = len(card.table[0]) - 1
        return [20] + [max(60 // columns, 10)] * columns
    return (11, 27, 40) if card.status else (22, 11, 45)


def failure(message: str) -> nodes.paragraph:
    label = nodes.strong("", "Check failed:")
    return nodes.paragraph("", "", label, *_inline(f" {message}"), classes=["vkrange-mismatch"])


def of_card(card: Card, spec_url: str, embed: Embed) -> Iterator[nodes.Node]:
    yield from map(failure, card.mismatches)
    if card.verdict is not None:
        status = (
            [nodes.strong("", f"{MARKS[card.status]} {card.status.title()}")] if card.status else []
        )
        yield nodes.paragraph("", "", *status, nodes.Text(card.verdict))
    if card.table:
        yield table([[_cell(cell, spec_url) for cell in row] for row in card.table], _widths(card))
    yield from map(paragraph, card.notes)
    if card.illustration and (pictures := card.illustration.draw()):
        yield embed(pictures)
