"""Code in prose is not what a compiler gets: it has elisions and stops in mid-block.

A pass over its brackets and elisions mends that, so that the parser can read it.
"""

import re
from itertools import accumulate
from typing import NamedTuple

from ..parts import Location
from .tokens import ELISION, GAP, GAP_IN_FLAGS, MOST_BRACKETS, TooComplex

#: The parser takes time that grows steeply with the `<` in one statement.
_MOST_ANGLES = 48
_TOO_MANY_ANGLES = re.compile(rf"<(?:[^<;{{}}]*+<){{{_MOST_ANGLES}}}")
_ORDINARY = rf"[^()\[\]{{}}.…⋯⋮<{GAP}{GAP_IN_FLAGS}]++|\.(?!\.\.)|<(?!\.\.\.>)"
_INNER = rf"{_ORDINARY}|\((?>{_ORDINARY})*+\)|\[(?>{_ORDINARY})*+\]"
#: A stretch with nothing to mend, and then the bracket, the elision or the end that follows it.
_STRETCH = re.compile(rf"((?>{_INNER}|\((?>{_INNER})*+\))*+)({ELISION}|.|\Z)")
#: The grammar lacks `.member{...}`.
_DESIGNATOR = re.compile(r"([{,]\s*+\.\s*+\w++\s*+)(?=\{)")
_BEFORE_A_BODY = re.compile(r"\)[a-z\s]*$")
#: An unseen macro before a block, which it may run any number of times.
_MACRO_FOR_A_LOOP = re.compile(r"[;{}]\s*([A-Z]+_[A-Z_]+|\w*for_?each\w*) ?\([^;{}]*\)$")
_DO = re.compile(r"\bdo$")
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
    #: The offset at which each line starts.
    line_starts: list[int]
    #: Where the author's code ends. What it leaves open is closed after that.
    end: int


class _Mender:
    def __init__(self, start: int, locations: list[Location]) -> None:
        self.pieces: list[bytes] = []
        self.length = start
        self.elisions: list[int] = []
        self._locations = locations
        self._brackets: list[str] = []
        #: The end of the author's code so far, without the spaces after it.
        self._recent = ""
        self._has_open_elision = False
        #: The last thing was a `}` whose `{` is not shown.
        self._has_lone_brace = False
        #: How many brackets are open around the body of the function in hand.
        self._function_depth: int | None = None
        #: For each depth: whether its last block was the body of a `do`.
        self._is_do: dict[int, bool] = {}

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

    def _open_block(self) -> None:
        self._is_do[len(self._brackets)] = _DO.search(self._recent) is not None
        if self._function_depth is None or len(self._brackets) <= self._function_depth:
            is_body = _BEFORE_A_BODY.search(self._recent)
            self._function_depth = len(self._brackets) if is_body else None
        elif _MACRO_FOR_A_LOOP.search(self._recent):
            self._write("; while (_) ")

    def _bracket(self, token: str) -> str:
        if token == "{":
            self._open_block()
        if token in _CLOSERS:
            self._brackets.append(_CLOSERS[token])
            if len(self._brackets) > MOST_BRACKETS:
                raise TooComplex(
                    f"The code is nested past the limit of {MOST_BRACKETS} brackets.",
                    self._locations[b"".join(self.pieces).count(b"\n")],
                )
            return token
        if token not in self._brackets:
            self._has_lone_brace = token == "}"
            return " "
        closed = ""
        while not closed.endswith(token):
            closed += self._brackets.pop()
        return closed

    def add_code(self, text: str) -> None:
        if self._has_open_elision and (code := text.lstrip()):
            self._write(text.removesuffix(code) or " ")
            self._close_elision(code[0])
            text = code
        if self._has_lone_brace and text.strip():
            self._write("if (_) {} " if re.match(r"\s*else\b", text) else "")
            self._has_lone_brace = False
        self._write(self._bracket(text) if text in _BRACKETS else text)
        self._recent = (self._recent + text.rstrip())[-100:]

    def add_mark(self, mark: str, before: str) -> None:
        if mark in _BRACKETS:
            self.add_code(mark)
        elif mark in (GAP, GAP_IN_FLAGS):
            self.elisions.append(self.length)
            is_after_a_value = re.search(r"\w(?<!\belse)$", self._recent)
            self._write(_UNKNOWN_FLAGS if mark == GAP_IN_FLAGS and is_after_a_value else " ")
        elif mark:
            self._write("_" if _CUT_CONSTANT.search(before[-100:]) else "")
            self._has_open_elision = True

    def finish(self) -> bytes:
        if self._has_open_elision:
            self._close_elision(";")
        if self._brackets:
            self.elisions.append(self.length)
        for depth, closer in reversed(list(enumerate(self._brackets))):
            self._write("} while (_);" if closer == "}" and self._is_do[depth] else closer)
        self._write(";\n")
        return b"".join(self.pieces)


def mend(text: str, locations: list[Location], start: int) -> Mended:
    """Each line of the text has a location, and stays a line. Offsets are counted from `start`."""
    if crowded := _TOO_MANY_ANGLES.search(text.replace("<<", "  ")):
        location = locations[text.count("\n", 0, crowded.end())]
        raise TooComplex(f"A statement has more than {_MOST_ANGLES} `<`.", location)
    mender = _Mender(start, locations)
    for code, mark in _STRETCH.findall(_DESIGNATOR.sub(r"\1=", text) + "\n"):
        mender.add_code(code)
        mender.add_mark(mark, code)
    end, data = mender.length, mender.finish()
    lengths = [len(line) + 1 for line in data.split(b"\n")]
    line_starts = list(accumulate(lengths, initial=start))[: len(locations)]
    return Mended(data, mender.elisions, line_starts, end)
