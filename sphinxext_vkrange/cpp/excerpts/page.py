"""The blocks of a page, placed in their program."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from ...words.wording import shorten
from ..parts import Location, Part, Reached
from .edited import can_be_typed
from .placing import Placed, place, words_apart
from .statements import Statement, is_of_a_program

#: A version with more words of its own is run only if most of its block is the program's.
_MOST_OWN_WORDS = 2
_LONGEST_WHOLE, _LONGEST_QUOTE = 120, 300


class Drift(NamedTuple):
    location: Location
    message: str


def _from_difference(words: list[str], others: list[str]) -> list[str]:
    """From one word before the first that the others lack."""
    pairs = enumerate(zip(words, others, strict=False))
    first = next((index for index, (own, other) in pairs if own != other), 0)
    return ["...", *words[first - 1 :]] if first > 1 else words


def _quote(own: str, other: str) -> str:
    """A long statement is cut down to where it differs."""
    words, others = own.split(), other.split()
    if len(own) > _LONGEST_WHOLE:
        words = _from_difference(words, others)
        words = _from_difference(words[::-1], others[::-1])[::-1]
    return shorten(" ".join(words), _LONGEST_QUOTE)


def _differing(placed: Placed, original: Statement) -> Drift:
    at, own, other = placed.on_page(), placed.statement.text, original.text
    line = original.location.in_words(at.part)
    return Drift(at, f"The page has `{_quote(own, other)}`, but {line} has `{_quote(other, own)}`.")


def _missing(statements: list[Statement], program: Part) -> Drift:
    first, *others = statements
    message = f"The page has `{shorten(first.text, _LONGEST_QUOTE)}`, which is not in "
    more = (
        f" Nor is the code after it, up to line {others[-1].location.in_file[1]}." if others else ""
    )
    return Drift(first.location, f"{message}{program.name}.{more}")


class Excerpts:
    def __init__(self, blocks: Sequence[Part], entry: Part, reached: Reached) -> None:
        self.blocks, self.entry, self.reached = blocks, entry, reached
        self.placed = place(blocks, [entry, *reached.parts])
        self._latest = [each for each in self.placed if not each.is_draft]
        self._by_line = {
            Location(original.part, line): each
            for each in self._latest
            if (original := each.original)
            for line in original.lines
        }

    @property
    def share(self) -> float:
        """Of the page's statements, those that have a place."""
        return sum(it.original is not None for it in self.placed) / max(len(self.placed), 1)

    @property
    def bear_on_images(self) -> bool:
        return any(it.original and it.original.bears_on_images for it in self.placed)

    def _blocks_where_most(self, chosen: list[Placed]) -> set[Part]:
        totals = Counter(each.statement.part for each in self.placed)
        counts = Counter(each.statement.part for each in chosen)
        return {block for block, count in counts.items() if 2 * count > totals[block]}

    @property
    def placed_blocks(self) -> set[Part]:
        return self._blocks_where_most([each for each in self.placed if each.original])

    @property
    def versions(self) -> list[Placed]:
        """The statements that a reader would have instead of the program's."""
        alike = self._blocks_where_most(
            [it for it in self.placed if it.original and not it.differs]
        )
        return [
            each
            for each in self._latest
            if each.original
            and can_be_typed(each)
            and (
                each.statement.part in alike
                or words_apart(each.statement, each.original) <= _MOST_OWN_WORDS
            )
        ]

    @property
    def lines_not_run(self) -> set[Location]:
        """Those of the page that no run of the program says anything about, but for drafts."""
        versions = self.versions
        return {
            Location(each.statement.part, line)
            for each in self._latest
            if each.original is None or (each.differs and each not in versions)
            for line in each.statement.lines
        }

    @property
    def drift(self) -> list[Drift]:
        """Statements in a row that have no place are one report."""
        found = []
        for (block, is_missing), row in groupby(
            self._latest, key=lambda it: (it.statement.part, it.original is None)
        ):
            if not is_missing:
                found += [
                    _differing(it, original)
                    for it in row
                    if (original := it.original)
                    and it.differs
                    and (it.statement.bears_on_images or original.bears_on_images)
                ]
            elif is_of_a_program(block):
                about_images = [it.statement for it in row if it.statement.bears_on_images]
                found += [_missing(about_images, self.entry)] if about_images else []
        return found

    def on_page(self, location: Location) -> Location | None:
        """Where the page last shows a line of the program."""
        placed = self._by_line.get(location)
        return placed.on_page(location.line) if placed else None
