"""A card as HTML that is also well-formed XHTML."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from html import escape

from ..drawing.shapes import Picture
from ..engine import ids
from ..engine.rule import RULES
from ..words.translation import cached_by_language, translate
from .card import MARKS, Card, Cell, spans, status_word


def _text(text: str) -> str:
    escaped = escape(text, False)
    return "".join(f"<code>{part}</code>" if is_code else part for part, is_code in spans(escaped))


def _status(status: str, word: str, tag: str) -> str:
    return f'<{tag} class="vkrange-{status}">{MARKS[status]}\u00a0{escape(word, False)}</{tag}>'


def _verdict(status: str, words: str, css_class: str) -> str:
    start = status and _status(status, status_word(status).capitalize(), "strong")
    return f'<p class="{css_class}">{start}{escape(words, False)}</p>'


def _link(rule: str, label: str, spec_url: str) -> str:
    return f'<a href="{escape(ids.url(rule, spec_url))}" title="{rule}">{label}</a>'


@lru_cache(maxsize=256)  # Most examples of a project leave the same rules undecided.
def _list_of_rules(rules: tuple[str, ...], spec_url: str) -> str:
    items = (
        f"<li>{_link(rule, ids.short(rule), spec_url)} {_text(RULES[rule].summary)}</li>"
        for rule in rules
    )
    return f"<ul>{''.join(items)}</ul>"


def _tally(card: Card, spec_url: str) -> str:
    if not card.undecided:
        return f'<p class="vkrange-note">{_text(card.tally)}</p>'
    summary = f'<summary class="vkrange-note">{_text(card.tally)}</summary>'
    rules = _list_of_rules(card.undecided, spec_url)
    return f'<details class="vkrange-undecided">{summary}{rules}</details>'


def _cell(cell: Cell, spec_url: str) -> str:
    parts = [_status(cell.status, status_word(cell.status), "span")] if cell.status else []
    parts += [_link(rule, label, spec_url) for rule, label in cell.links]
    if cell.text:
        parts.append(escape(cell.text, False) if cell.is_label else _text(cell.text))
    return " ".join(parts)


@cached_by_language  # Most rows of rules are the same in many examples.
def _row(cells: tuple[Cell, ...], is_header: bool, spec_url: str) -> str:
    start, end = ('<th scope="col">', "</th>") if is_header else ("<td>", "</td>")
    return f"<tr>{''.join(start + _cell(cell, spec_url) + end for cell in cells)}</tr>"


def _pictures(pictures: list[Picture], embed: Callable[[Picture], str]) -> str:
    framed = [f'<div class="vkrange-close-up">{embed(it)}</div>' for it in pictures[0].close_ups]
    framed += [f'<div class="vkrange-scroll">{embed(it)}</div>' for it in pictures]
    return f'<div class="vkrange-pictures">{"".join(framed)}</div>'


def _parts(card: Card, spec_url: str, embed: Callable[[Picture], str]) -> Iterator[str]:
    for mismatch in card.mismatches:
        label = escape(translate("Check failed:"), False)
        yield f'<p class="vkrange-mismatch"><strong>{label}</strong> {_text(mismatch)}</p>'
    if card.verdict is not None:
        yield _verdict(card.status, card.verdict, "vkrange-verdict")
    if card.table:
        kind = "sweep" if card.is_grid else "rules"
        yield f'<div class="vkrange-scroll vkrange-table"><table class="vkrange-{kind}">'
        yield f"<thead>{_row(card.table[0], True, spec_url)}</thead><tbody>"
        for row in card.table[1:]:
            yield _row(row, False, spec_url)
        yield "</tbody></table></div>"
    if card.tally:
        yield _tally(card, spec_url)
    for note in card.notes:
        yield f'<p class="vkrange-note">{_text(note)}</p>'
    if pictures := card.illustration.draw() if card.illustration else []:
        yield _pictures(pictures, embed)
    for title, pictures in card.draw_cases():
        yield _verdict(title.status, f" · {title.text}", "vkrange-case")
        yield _pictures(pictures, embed)


def render(card: Card, spec_url: str, embed: Callable[[Picture], str]) -> str:
    """`embed` gives the markup for a picture."""
    return "\n".join(_parts(card, spec_url, embed))
