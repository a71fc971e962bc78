"""Printed code into a syntax tree.

Code in prose is not what a compiler gets: it has elisions and stops in mid-block. A pass over its
tokens mends that, expands simple macros, and keeps every token on its line.
"""

import re
import time
from bisect import bisect_left, bisect_right, insort
from collections.abc import Iterator
from functools import cache

import tree_sitter_cpp
from tree_sitter import Language, Node, Parser

from ...errors import ExampleError
from ...schema.files import MIB

_MOST_BRACKETS = 64
#: The parser takes time that grows steeply with the `<` in one statement.
_MOST_ANGLES = 48
_MOST_EXPANDED = 200_000

_TOKEN = re.compile(
    r"""(?P<space>[^\S\n]+|\n|\\\n)
    |(?P<comment>//(?:\\\n|[^\n])*|/\*.*?(?:\*/|\Z))
    |(?P<directive>\#(?:\\\n|/\*.*?(?:\*/|\Z)|[^\n])*)
    |(?P<string>(?:u8|[uUL])?R"(?P<tag>\w{0,16})\(.*?(?:\)(?P=tag)"|\Z)|"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n]){1,8}')
    |(?P<elision>\.{3,}|[…⋯⋮]+|\[\.\.\.\]|<\.\.\.>)
    |(?P<word>[0-9](?:'?\w|\.(?!\.))*|\w+)
    |(?P<mark><<|.)""",
    re.VERBOSE | re.DOTALL,
)
_ELIDING_COMMENT = re.compile(
    r"^\W{0,8}(\. ?\.|…)|(\.\.\.|…)\W{0,8}$|\b(etc|omitted|snip|the rest|as (before|above))\b"
    r"|\b(other|remaining|rest of( the)?) (members|fields|struct)",
    re.IGNORECASE,
)
_DIRECTIVE = re.compile(r"#\s*(\w*)\s*(\w*)(.*)", re.DOTALL)
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_BEFORE_A_VALUE = frozenset("=(,{|&?+-*/[")
_AFTER_A_VALUE = frozenset(",);|]")
#: Written after a value, it makes that value unknown.
_UNKNOWN_FLAGS = " | _"


class TooComplex(ExampleError):
    """The code is past what can be read quickly. That is no fault in what it says."""


class _Macros:
    """Object-like macros. One that a conditional defines is unknown after that conditional."""

    def __init__(self) -> None:
        self.bodies: dict[str, str] = {}
        self._conditional: list[list[str]] = []
        self._budget = _MOST_EXPANDED

    def note(self, directive: str) -> str:
        """Take in a directive, and return what the parser needs to see of it."""
        keyword, name, rest = _DIRECTIVE.findall(directive)[0]
        if keyword in ("define", "undef"):
            self.bodies.pop(name, None)
            if keyword == "define" and not rest.startswith("("):
                self.bodies[name] = rest
                if self._conditional:
                    self._conditional[-1].append(name)
        elif keyword.startswith("if"):
            self._conditional.append([])
            return "#if 0" if name == "0" else "#if X"
        elif keyword.startswith(("el", "endif")) and self._conditional:
            for defined in self._conditional.pop():
                self.bodies.pop(defined, None)
            if keyword != "endif":
                self._conditional.append([])
            return f"#{keyword}" if keyword in ("else", "endif") else "#elif X"
        return ""

    @property
    def open_conditionals(self) -> int:
        return len(self._conditional)

    def expand(self, name: str, active: tuple[str, ...] = ()) -> Iterator[tuple[str, str]]:
        for match in _TOKEN.finditer(self.bodies[name]):
            kind, token = str(match.lastgroup), match[0]
            self._budget -= len(token)
            if self._budget < 0 or len(active) > 32:
                raise TooComplex("The macros expand too far to follow.")
            if token in self.bodies and token not in (name, *active):
                yield from self.expand(token, (name, *active))
            elif kind not in ("comment", "directive"):
                yield kind, " " if kind == "space" else token.replace("\n", "")


class _Mender:
    def __init__(self) -> None:
        self.pieces: list[bytes] = []
        self.length = 0
        self.elisions: list[int] = []
        self._brackets: list[str] = []
        self._recent = ("", "", "")
        self._angles = 0
        self._has_open_elision = False

    def write(self, text: str) -> None:
        data = text.encode(errors="replace")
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
                raise TooComplex(f"The code is nested past the limit of {_MOST_BRACKETS} brackets.")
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

    def add(self, kind: str, token: str) -> None:
        if kind == "elision":
            if self.pieces and re.fullmatch(rb"VK_\w+|e[A-Z0-9]\w*", self.pieces[-1]):
                self.write("_")  # The constant's name is cut short.
            self._has_open_elision = True
            return
        if kind == "comment" and _ELIDING_COMMENT.search(words := token[:300].strip("/* \n")):
            self.elisions.append(self.length)
            if words.startswith("|") and self.is_after_a_value:
                self.write(_UNKNOWN_FLAGS)
        if kind in ("space", "comment"):
            self.write("\n" * token.count("\n") or " ")
            return
        if self._has_open_elision:
            self._close_elision(token)
        if token in ";{}":
            self._angles = 0
        elif token == "<":
            self._angles += 1
        if self._angles > _MOST_ANGLES:
            raise TooComplex(f"A statement has more than {_MOST_ANGLES} `<`.")
        if kind == "string":
            self.write('""' + "\n" * token.count("\n"))
        else:
            self.write(self._bracket(token) if token in "()[]{}" else token)
        self._recent = (*self._recent[1:], token)

    def finish(self, open_conditionals: int) -> bytes:
        if self._has_open_elision:
            self._close_elision(";")
        if self._brackets:
            self.elisions.append(self.length)
        self.write("".join(reversed(self._brackets)) + ";" + "\n#endif" * open_conditionals + "\n")
        return b"".join(self.pieces)


def _mend(code: str) -> tuple[bytes, list[int]]:
    mender, macros = _Mender(), _Macros()
    left_out_above: int | None = None
    for match in _TOKEN.finditer(code):
        kind, token = str(match.lastgroup), match[0]
        try:
            if kind == "directive":
                depth, seen = macros.open_conditionals, macros.note(token)
                if left_out_above is None and seen.startswith("#if") and mender.is_in_a_list:
                    left_out_above = depth  # The grammar has no `#if` there.
                    mender.leave_out()
                if left_out_above is not None:
                    seen = ""
                mender.write(seen + "\n" * token.count("\n"))
                if macros.open_conditionals == left_out_above:
                    left_out_above = None
                if macros.open_conditionals > _MOST_BRACKETS:
                    raise TooComplex(f"`#if` is nested past the limit of {_MOST_BRACKETS}.")
            elif left_out_above is not None:
                mender.write("\n" * token.count("\n"))
            elif token in macros.bodies:
                for part in macros.expand(token):
                    mender.add(*part)
            else:
                mender.add(kind, token)
        except TooComplex as error:
            raise TooComplex(error.message, code.count("\n", 0, match.start()) + 1) from None
    return mender.finish(macros.open_conditionals), mender.elisions


@cache
def _language() -> Language:
    return Language(tree_sitter_cpp.language())


def _parse(data: bytes) -> Node:
    deadline = time.thread_time() + 1 + 6 * len(data) / MIB

    def read(offset: int, _point: object) -> bytes:
        # Recovery from errors has no bound of its own, so garbled input is cut short.
        return data[offset : offset + 256] if time.thread_time() < deadline else b""

    root = Parser(_language()).parse(read).root_node
    if time.thread_time() >= deadline:
        raise TooComplex("The code is too garbled to parse in reasonable time.", 1)
    return root


class Source:
    def __init__(self, code: str) -> None:
        self._data, self._elisions = _mend(code)
        self._line_ends = [match.start() for match in re.finditer(b"\n", self._data)]
        self.root = _parse(self._data)
        self.uses_vk_namespace = re.search(rb"using\s+namespace\s+vk\b", self._data) is not None
        # What cannot be parsed may have said anything, like an elision.
        pending = [self.root] if self.root.has_error else []
        while pending:
            node = pending.pop()
            if node.is_error:
                insort(self._elisions, node.start_byte)
                insort(self._elisions, max(node.end_byte - 1, node.start_byte))
            pending += [child for child in node.children if child.has_error]

    def text(self, node: Node) -> str:
        """Without spaces, and cut short if it is longer than any name."""
        end = min(node.end_byte, node.start_byte + 400)
        return "".join(self._data[node.start_byte : end].decode(errors="replace").split())

    def line(self, node: Node) -> int:
        return bisect_left(self._line_ends, node.start_byte) + 1

    def elides(self, start: int, end: int) -> bool:
        """Whether something is left out between two offsets."""
        return bisect_left(self._elisions, start) < bisect_right(self._elisions, end)
