"""Code in prose is not what a compiler gets: it has elisions and stops in mid-block.

A pass over its tokens mends that, so that the parser can read it.
"""

import re
from typing import NamedTuple

from ..parts import NOWHERE, Location
from .macros import Macros
from .tokens import Token, TooComplex

_MOST_BRACKETS = 64
#: The parser takes time that grows steeply with the `<` in one statement.
_MOST_ANGLES = 48
_ELIDING_COMMENT = re.compile(
    r"^\W{0,8}(\. ?\.|…)|(\.\.\.|…)\W{0,8}$|\b(etc|omitted|snip|the rest|as (before|above))\b"
    r"|\b(other|remaining|rest of( the)?) (members|fields|struct)",
    re.IGNORECASE,
)
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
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
        self._recent = ("", "", "")
        self._angles = 0
        self._has_open_elision = False

    def write(self, text: str) -> None:
        data = text.encode("utf-8", "replace")
        self.pieces.append(data)
        self.length += len(data)

    @property
    def is_after_a_value(self) -> bool:
        return re.fullmatch(r"\w+", self._recent[-1]) is not None and self._recent[-1] != "else"

    @property
    def is_in_a_list(self) -> bool:
        """Whether a conditional here would cut an initialiser or an expression in parts."""
        is_open = self._recent[-1] in _BEFORE_A_VALUE - {"{"} or self._recent[-2:] == ("=", "{")
        return is_open or self.is_after_a_value

    def leave_out(self) -> None:
        if self.is_after_a_value:
            self.write(_UNKNOWN_FLAGS)
        self._has_open_elision = True

    def _close_elision(self, following: str) -> None:
        """Put a name where an elision stands for a value."""
        previous, self._has_open_elision = self._recent[-1], False
        if previous != "=":
            self.elisions.append(self.length)
        if previous in _BEFORE_A_VALUE and following in _AFTER_A_VALUE:
            self.write(" _ ")
        elif previous == "=" or previous == "|":
            in_list = following == "}" or (following == "." and self._brackets[-1:] == ["}"])
            self.write(" _, " if in_list else " _; ")

    def _bracket(self, token: str) -> str:
        if token in _CLOSERS:
            self._brackets.append(_CLOSERS[token])
            if len(self._brackets) > _MOST_BRACKETS:
                raise TooComplex(
                    f"The code is nested past the limit of {_MOST_BRACKETS} brackets.",
                    self.location,
                )
            # The grammar lacks `.member{...}`.
            is_designator = (
                token == "{" and self._recent[1] == "." and self._recent[0] in ("{", ",")
            )
            return "={" if is_designator else token
        if token not in self._brackets:
            return " "
        closed = ""
        while not closed.endswith(token):
            closed += self._brackets.pop()
        return closed

    def _add_gap(self, kind: str, token: str) -> None:
        """A comment or an elision."""
        if kind == "elision":
            if self.pieces and re.fullmatch(rb"VK_\w+|e[A-Z0-9]\w*", self.pieces[-1]):
                self.write("_")  # The constant's name is cut short.
            self._has_open_elision = True
            return
        if _ELIDING_COMMENT.search(words := token[:300].strip("/* \n")):
            self.elisions.append(self.length)
            if words.startswith("|") and self.is_after_a_value:
                self.write(_UNKNOWN_FLAGS)
        self.add("space", token)

    def _mark(self, token: str) -> str:
        if token in ";{}":
            self._angles = 0
        elif token == "<":
            self._angles += 1
        if self._angles > _MOST_ANGLES:
            raise TooComplex(f"A statement has more than {_MOST_ANGLES} `<`.", self.location)
        return self._bracket(token) if token in "()[]{}" else token

    def add(self, kind: str, token: str) -> None:
        if kind == "space":
            data = b"\n" if "\n" in token else b" "
        elif kind in ("comment", "elision"):
            self._add_gap(kind, token)
            return
        else:
            if self._has_open_elision:
                self._close_elision(token)
            text = '""' if kind == "string" else token
            if kind not in ("word", "string"):
                text = self._mark(token)
            data = text.encode("utf-8", "replace")
            self._recent = self._recent[1], self._recent[2], token
        self.pieces.append(data)
        self.length += len(data)

    def finish(self, open_conditionals: int) -> bytes:
        if self._has_open_elision:
            self._close_elision(";")
        if self._brackets:
            self.elisions.append(self.length)
        self.write("".join(reversed(self._brackets)) + ";" + "\n#endif" * open_conditionals + "\n")
        return b"".join(self.pieces)


def mend(tokens: list[Token], macros: Macros, start: int) -> Mended:
    """Offsets are counted from `start`."""
    mender = _Mender(start)
    locations: list[tuple[int, Location]] = []
    left_out_above: int | None = None
    try:
        for token in macros.expand(tokens):
            if token.location is not mender.location and token.location is not NOWHERE:
                mender.location = token.location
                locations.append((mender.length, token.location))
            if token.kind == "directive":
                depth, seen = macros.open_conditionals, macros.note(token.text)
                if left_out_above is None and seen.startswith("#if") and mender.is_in_a_list:
                    left_out_above = depth  # The grammar has no `#if` there.
                    mender.leave_out()
                if left_out_above is None:
                    mender.write(f"\n{seen}\n")
                if macros.open_conditionals == left_out_above:
                    left_out_above = None
                if macros.open_conditionals > _MOST_BRACKETS:
                    raise TooComplex(
                        f"`#if` is nested past the limit of {_MOST_BRACKETS}.", token.location
                    )
            elif left_out_above is None:
                mender.add(token.kind, token.text)
        return Mended(mender.finish(macros.open_conditionals), mender.elisions, locations)
    finally:
        macros.end_conditionals()
