"""Finds text that was meant as an example or a claim, and that nothing checked.

What ran, what is only shown and what is commented out are struck from the source. Any sign of an
example or a claim in the rest is text that nothing checked, whatever the slip was.
"""

import re
from bisect import bisect_left
from collections.abc import Collection, Iterable, Iterator
from itertools import accumulate, pairwise
from string import ascii_lowercase, ascii_uppercase
from typing import NamedTuple

from . import signs

_STRUCK = "\0"
_LOWER_CASE = str.maketrans(ascii_uppercase, ascii_lowercase)


class Passage(NamedTuple):
    text: str
    #: Roughly where it starts, counted from 1. Of several copies, the nearest is meant.
    line: int


class UncheckedLine(NamedTuple):
    line: int
    text: str
    advice: str


def _squeezed(text: str) -> str:
    """Parsers change spaces and the case of names. Each other character keeps its place."""
    return "".join(text.split()).translate(_LOWER_CASE)


def _with_strikes(line: str, left: str) -> str:
    """`left` is the line without its spaces, and with its strikes."""
    if _STRUCK not in left:
        return line
    if not left.strip(_STRUCK):
        return _STRUCK
    marks = iter(left)
    return "".join([each if each.isspace() or next(marks) != _STRUCK else _STRUCK for each in line])


class SourceText:
    def __init__(
        self, text: str, keys: Collection[str] | None, belongs_elsewhere: signs.BelongsElsewhere
    ):
        """`keys` are those of an example, or `None` if there is none that a claim could be of."""
        self._text, self._keys, self._belongs_elsewhere = text, keys, belongs_elsewhere
        #: What has not been struck, without its spaces.
        self._left = _squeezed(text)
        self._line_starts = [0, *accumulate(len(_squeezed(line)) for line in text.split("\n"))]

    def _find_signs(self, text: str) -> Iterator[signs.Sign]:
        yield from signs.markup(text, self._belongs_elsewhere)
        if self._keys is not None:
            yield from signs.claims(text, self._keys)

    def _signs(self, text: str) -> list[signs.Sign]:
        return sorted(self._find_signs(text), key=lambda sign: sign.start)

    def has_signs(self) -> bool:
        return any(self._find_signs(self._text))

    def _strike_nearest(self, text: str, line: int) -> bool:
        # A parser does not tell which kind of fence a directive had.
        wanted, starts = _squeezed(re.sub(r"^```(?=\{)", "", text)), self._line_starts
        guess = starts[min(max(line, 1), len(starts)) - 1]
        copies = self._left.find(wanted, guess), self._left.rfind(wanted, 0, guess + len(wanted))
        if not (found := [start for start in copies if start >= 0]):
            return False
        start = min(found, key=lambda start: abs(bisect_left(starts, start + 1) - line))
        self._left = self._left[:start] + _STRUCK * len(wanted) + self._left[start + len(wanted) :]
        return True

    def strike(self, passages: Iterable[Passage]) -> None:
        # A short passage could be taken for a part of a long one.
        for text, line in sorted(passages, key=lambda passage: -len(passage.text)):
            if any(self._find_signs(text)) and not self._strike_nearest(text, line):
                # In a table or a quotation, other text stands between its lines.
                for sign in self._signs(text):
                    first_line = text[sign.start : sign.end].partition("\n")[0]
                    self._strike_nearest(first_line, line + text.count("\n", 0, sign.start))

    def strike_copies(self, passages: Iterable[Passage]) -> None:
        """For passages that may be of another source: only a whole copy is struck."""
        for text, line in passages:
            if _squeezed(text) in self._left and any(self._find_signs(text)):
                self._strike_nearest(text, line)

    def unchecked(self) -> Iterator[UncheckedLine]:
        lines = self._text.split("\n")
        last_end = 0
        left = (self._left[start:end] for start, end in pairwise(self._line_starts))
        rest = "\n".join(map(_with_strikes, lines, left))
        for sign in self._signs(rest):
            # One unchecked example is one fault, however many claims it has.
            is_same_fault = (
                sign.kind == "claim" and last_end > 0 and _STRUCK not in rest[last_end : sign.start]
            )
            if not is_same_fault:
                index = rest.count("\n", 0, sign.start)
                yield UncheckedLine(index + 1, lines[index], sign.advice)
            if sign.kind != "role":
                last_end = sign.end
