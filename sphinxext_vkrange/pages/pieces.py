"""Which block gets a structure's card, when a page shows a program in pieces."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..claims.checked import Checked
from ..claims.code import CheckedCode
from ..claims.code_lines import ReportLines
from . import card, code_cards
from .card import Card


class ShownBlock(NamedTuple):
    code: CheckedCode
    show: frozenset[str]
    focus: tuple[str, ...]
    is_one_line: bool
    #: Its author asks for its cards, as with a claim.
    keeps_cards: bool


class _Candidate(NamedTuple):
    """A valid report, and the index of a block that could have its card."""

    block: int
    report: Checked
    lines: ReportLines

    def goes_on_in(self, other: "_Candidate") -> bool:
        return (
            self.block < other.block
            and not self.lines.is_finished
            and self.lines.origin in (None, other.lines.origin)
            and not self.lines.in_block.isdisjoint(other.lines.filling)
        )

    def repeats(self, other: "_Candidate") -> bool:
        """A call of a helper has values of its own to show. A call further out has none."""
        if self.lines.calls_away > 1 and self.block != other.block:
            return self.lines.origin == other.lines.origin
        return self.lines.runs == other.lines.runs


def _candidates(blocks: Sequence[ShownBlock]) -> Iterator[_Candidate]:
    for index, block in enumerate(blocks):
        if block.show - {"source"}:
            for report, lines in zip(block.code.shown, block.code.lines_of_shown, strict=True):
                if not code_cards.is_faulty(report):
                    yield _Candidate(index, report, lines)


def _chosen(blocks: Sequence[ShownBlock], candidates: list[_Candidate]) -> list[Checked]:
    """One report for each structure: that of the block which finishes it."""

    def has_earned_a_card(own: _Candidate) -> bool:
        block = blocks[own.block]
        if any(own.goes_on_in(other) for other in candidates):
            return False
        if block.is_one_line and not code_cards.has_timeline(block.code):
            # It has one only if it finishes what the blocks before it have begun.
            alike = (it for it in candidates if it.lines.filling & own.lines.filling)
            before = [it for it in alike if it.block < own.block]
            return bool(own.lines.in_block and before) and before[-1].goes_on_in(own)
        return True

    chosen = [it for it in candidates if blocks[it.block].keeps_cards]
    # An outline of `main` leads to everything, so the block that is nearest comes first.
    for each in sorted(candidates, key=lambda it: it.lines.calls_away):
        if not any(map(each.repeats, chosen)) and has_earned_a_card(each):
            chosen.append(each)
    return [it.report for it in chosen]


def _without(code: CheckedCode, left_out: list[_Candidate]) -> CheckedCode:
    """Their steps leave the timeline too."""
    runs = {run for it in left_out for run in it.lines.runs}
    return code._replace(
        shown=[report for report in code.shown if not any(report is it.report for it in left_out)],
        steps=[it._replace(verb="", pairs=()) if it.run in runs else it for it in code.steps],
    )


def cards_of(blocks: Sequence[ShownBlock]) -> Iterator[list[Card]]:
    """For each block of a group, or each excerpt of a program. What fails always has a card."""
    candidates, has_told_of_masks = list(_candidates(blocks)), False
    chosen = set(map(id, _chosen(blocks, candidates)))
    unfinished = [it for it in candidates if not (it.lines.is_finished or id(it.report) in chosen)]
    for index, block in enumerate(blocks):
        code = _without(block.code, [it for it in unfinished if it.block == index])
        reports = [it for it in code.shown if id(it) in chosen or code_cards.is_faulty(it)]
        cards = code_cards.of_program(code, block.show, block.focus, reports)
        if cards and (note := card.masks_note()) in cards[0].notes:
            if has_told_of_masks:
                cards[0] = cards[0]._replace(notes=tuple(it for it in cards[0].notes if it != note))
            has_told_of_masks = True
        yield cards
