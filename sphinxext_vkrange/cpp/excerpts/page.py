"""The blocks of a page, placed in their program."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ...words.wording import shorten
from ..parts import Location, Part, Reached
from .edited import can_be_typed
from .placing import Placed, place, words_apart

#: A version with more words of its own is run only if most of its block is the program's.
_SLIP = 2
_LONGEST_QUOTE = 300


class Drift(NamedTuple):
    location: Location
    message: str


def _drift(placed: Placed, program: Part) -> Drift:
    own, original = placed.statement, placed.original
    page_has = f"The page has `{shorten(own.text, _LONGEST_QUOTE)}`"
    if original is None:
        return Drift(own.location, f"{page_has}, which is not in {program.name}.")
    line, text = original.location.in_words(own.part), shorten(original.text, _LONGEST_QUOTE)
    return Drift(placed.on_page(), f"{page_has}, but {line} has `{text}`.")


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
                each.statement.part in alike or words_apart(each.statement, each.original) <= _SLIP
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
        return [
            _drift(each, self.entry)
            for each in self._latest
            if (each.original is None or each.differs)
            and any(it and it.bears_on_images for it in (each.statement, each.original))
        ]

    def on_page(self, location: Location) -> Location | None:
        """Where the page last shows a line of the program."""
        placed = self._by_line.get(location)
        return placed.on_page(location.line) if placed else None
