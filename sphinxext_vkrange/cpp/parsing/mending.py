"""Code in prose is not what a compiler gets: it has elisions and stops in mid-block.

A pass over its brackets and elisions mends that, so that the parser can read it.
"""

import re
from typing import NamedTuple

from ..parts import NOWHERE, Location
from .tokens import ELISION, GAP, GAP_IN_FLAGS, MOST_BRACKETS, Line, TooComplex

#: The parser takes time that grows steeply with the `<` in one statement.
_MOST_ANGLES = 48
_ANGLE_OR_END = re.compile(r"<<|[<;{}]")
_MARKS = re.compile(rf"({ELISION}|[()\[\]{{}}{GAP}{GAP_IN_FLAGS}])")
_ORDINARY = rf"[^()\[\]{{}}.…⋯⋮{GAP}{GAP_IN_FLAGS}]++|\.(?!\.)"
_INNER = rf"{_ORDINARY}|\((?:{_ORDINARY})*+\)|\[(?:{_ORDINARY})*+\]"
#: Most lines have nothing to mend: no brace, no elision, and brackets in pairs.
_SOUND_LINE = re.compile(rf"(?:{_INNER}|\((?:{_INNER})*+\))*+")
_DESIGNATOR = re.compile(r"[{,]\s*\.\s*\w+$")
_CUT_CONSTANT = re.compile(r"\b(VK_\w+|e[A-Z0-9]\w*)$")
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_BRACKETS = frozenset("()[]{}")
_BEFORE_A_VALUE = frozenset("=(,{|&?+-*/[")
_AFTER_A_VALUE = frozenset(",);|]")
#: Written after a value, it makes that value unknown.
_UNKNOWN_FLAGS = " | _"


class Mended(NamedTuple):
    data: bytes
    #: The offsets at which something is left out.
    elisions: list[int]
    #: Each offset at which another line starts, with that line.
    locations: list[tuple[int, Location]]


class _Mender:
    def __init__(self, start: int) -> None:
        self.pieces: list[bytes] = []
        self.length = start
        self.elisions: list[int] = []
        self.location = NOWHERE
        self._brackets: list[str] = []
        #: The end of the author's code so far, without the spaces after it.
        self._recent = ""
        self._angles = 0
        self._has_open_elision = False

    def _write(self, text: str) -> None:
        data = text.encode("utf-8", "replace")
        self.pieces.append(data)
        self.length += len(data)

    def _close_elision(self, following: str) -> None:
        """Put a name where an elision stands for a value."""
        previous, self._has_open_elision = self._recent[-1:], False
        if previous != "=":
            self.elisions.append(self.length)
        if previous in _BEFORE_A_VALUE and following in _AFTER_A_VALUE:
            self._write(" _ ")
        elif previous == "=" or previous == "|":
            in_list = following == "}" or (following == "." and self._brackets[-1:] == ["}"])
            self._write(" _, " if in_list else " _; ")

    def _bracket(self, token: str) -> str:
        if token in _CLOSERS:
            self._brackets.append(_CLOSERS[token])
            if len(self._brackets) > MOST_BRACKETS:
                raise TooComplex(
                    f"The code is nested past the limit of {MOST_BRACKETS} brackets.",
                    self.location,
                )
            # The grammar lacks `.member{...}`.
            return "={" if token == "{" and _DESIGNATOR.search(self._recent) else token
        if token not in self._brackets:
            return " "
        closed = ""
        while not closed.endswith(token):
            closed += self._brackets.pop()
        return closed

    def _count_angles(self, text: str) -> None:
        for mark in _ANGLE_OR_END.findall(text):
            self._angles = 0 if mark in ";{}" else self._angles + (mark == "<")
            if self._angles > _MOST_ANGLES:
                raise TooComplex(f"A statement has more than {_MOST_ANGLES} `<`.", self.location)

    def _add_code(self, text: str) -> None:
        if code := text.strip():
            if self._has_open_elision:
                self._write(" ")
                self._close_elision(code[0])
            if self._angles or "<" in code:
                self._count_angles(code)
        self._write(self._bracket(text) if text in _BRACKETS else text)
        self._recent = (self._recent + text.rstrip())[-100:]

    def _add_mark(self, mark: str, before: str) -> None:
        if mark in _BRACKETS:
            self._add_code(mark)
        elif mark in (GAP, GAP_IN_FLAGS):
            self.elisions.append(self.length)
            is_after_a_value = re.search(r"\w(?<!\belse)$", self._recent)
            self._write(_UNKNOWN_FLAGS if mark == GAP_IN_FLAGS and is_after_a_value else " ")
        else:
            self._write("_" if _CUT_CONSTANT.search(before[-100:]) else "")
            self._has_open_elision = True

    def add(self, line: Line) -> None:
        text, self.location = line
        if text[0] == "#":
            self._write(f"{text}\n")
        elif _SOUND_LINE.fullmatch(text):
            self._add_code(f"{text}\n")
        else:
            *pieces, last = _MARKS.split(text)
            for code, mark in zip(pieces[::2], pieces[1::2], strict=True):
                if code:
                    self._add_code(code)
                self._add_mark(mark, code)
            self._add_code(f"{last}\n")

    def finish(self) -> bytes:
        if self._has_open_elision:
            self._close_elision(";")
        if self._brackets:
            self.elisions.append(self.length)
        self._write("".join(reversed(self._brackets)) + ";\n")
        return b"".join(self.pieces)


def mend(lines: list[Line], start: int) -> Mended:
    """Offsets are counted from `start`."""
    mender, locations = _Mender(start), []
    for line in lines:
        locations.append((mender.length, line.location))
        mender.add(line)
    return Mended(mender.finish(), mender.elisions, locations)
