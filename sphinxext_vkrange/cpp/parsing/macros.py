"""As much of the preprocessor as can be known without the compiler's flags."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..parts import NOWHERE, Location
from .tokens import Token, TooComplex, tokens_of

_MOST_NESTED = 32
_DIRECTIVE = re.compile(r"#\s*(\w*)\s*(\w*)(.*)", re.DOTALL)
_PARAMETERS = re.compile(r"\(([\w\s,.\\]*)\)(.*)", re.DOTALL)
# The tokens have no `#` operator, since it starts a directive. These stand in for it in a body.
_PASTE, _QUOTE = "\1", "\2"
_REST = "__VA_ARGS__"


class _Macro(NamedTuple):
    #: None if it is not function-like.
    parameters: list[str] | None
    body: list[Token]


def _macro(rest: str) -> _Macro:
    parameters = None
    if match := _PARAMETERS.fullmatch(rest):
        parameters, rest = re.findall(r"\w+", match[1].replace("...", f" {_REST}")), match[2]
    marked = re.sub(r"\s*##\s*", _PASTE, rest.replace("\\\n", " "))
    body = tokens_of(re.sub(r"#\s*", _QUOTE, marked), NOWHERE.part)
    return _Macro(parameters, [token for token in body if token.kind != "comment"])


def _arguments(tokens: list[Token], start: int) -> tuple[list[list[Token]], int] | None:
    """The arguments in the parentheses at `start`, and where they end. None if there are none."""
    found: list[list[Token]] = [[]]
    depth = 0
    for index in range(start, len(tokens)):
        token = tokens[index]
        if depth == 0 and token.kind in ("space", "comment"):
            continue
        if token.kind in ("directive", "elision") or (depth == 0 and token.text != "("):
            return None
        if token.text == "(":
            depth += 1
        elif token.text == ")":
            depth -= 1
        if depth == 0:
            return found, index + 1
        if depth == 1 and token.text == ",":
            found.append([])
        elif depth > 1 or token.text != "(":
            found[-1].append(token)
    return None


def _by_name(parameters: list[str], given: list[list[Token]]) -> dict[str, list[Token]] | None:
    if parameters[-1:] == [_REST] and len(given) >= len(parameters) - 1:
        named, rest = given[: len(parameters) - 1], given[len(parameters) - 1 :]
        joined = [token for each in rest for token in (*each, Token("mark", ",", NOWHERE))]
        given = [*named, joined[:-1]]
    if not parameters and len(given) == 1:
        return {}
    return dict(zip(parameters, given, strict=True)) if len(given) == len(parameters) else None


def _paste(left: list[Token], right: list[Token]) -> None:
    right = [token for token in right if token.kind != "space"]
    while left and left[-1].kind == "space":
        left.pop()
    if left and left[-1].text == "," and not right:
        left.pop()  # The comma before an empty `##__VA_ARGS__`.
    elif left and right and left[-1].kind == right[0].kind == "word":
        left[-1] = Token("word", left[-1].text + right.pop(0).text, left[-1].location)
    left += right


class Macros:
    """One that a conditional defines is unknown after that conditional."""

    def __init__(self, budget: int) -> None:
        self._defined: dict[str, _Macro] = {}
        #: For each open conditional, the names that it has defined.
        self._conditional: list[list[str]] = []
        #: How many characters they may still expand to.
        self._budget = budget

    def note(self, directive: str) -> str:
        """Take in a directive, and return what the parser needs to see of it."""
        keyword, name, rest = _DIRECTIVE.findall(directive)[0]
        if keyword in ("define", "undef"):
            self._defined.pop(name, None)
            if keyword == "define":
                self._defined[name] = _macro(rest)
                if self._conditional:
                    self._conditional[-1].append(name)
        elif keyword.startswith("if"):
            self._conditional.append([])
            if keyword != "if" and name in self._defined:
                return "#if 1" if keyword == "ifdef" else "#if 0"
            is_literal = name in ("0", "1") and not re.match(r"\s*[^\s/]", rest)
            return f"#if {name}" if is_literal else "#if X"
        elif keyword.startswith(("el", "endif")) and self._conditional:
            self._end_conditional()
            if keyword != "endif":
                self._conditional.append([])
            return f"#{keyword}" if keyword in ("else", "endif") else "#elif X"
        return ""

    def _end_conditional(self) -> None:
        for defined in self._conditional.pop():
            self._defined.pop(defined, None)

    def end_conditionals(self) -> None:
        while self._conditional:
            self._end_conditional()

    @property
    def open_conditionals(self) -> int:
        return len(self._conditional)

    def _spend(self, cost: int, location: Location) -> None:
        self._budget -= cost
        if self._budget < 0:
            raise TooComplex("The macros expand too far to follow.", location)

    def _replaced(
        self,
        macro: _Macro,
        given: dict[str, list[Token]],
        location: Location,
        active: tuple[str, ...],
    ) -> list[Token]:
        result: list[Token] = []
        texts = ["", *(token.text for token in macro.body), ""]
        for before, token, after in zip(texts, macro.body, texts[2:], strict=False):
            if token.text in (_PASTE, _QUOTE):
                continue
            tokens = given.get(token.text, [Token(token.kind, token.text, location)])
            if before == _QUOTE:
                tokens = [Token("string", '""', location)]
            elif token.text in given and _PASTE not in (before, after):
                tokens = list(self.expand(tokens, (*active, "")))
            self._spend(sum(len(each.text) for each in tokens), location)
            if before == _PASTE:
                _paste(result, tokens)
            else:
                result += tokens
        return result

    def expand(self, tokens: list[Token], active: tuple[str, ...] = ()) -> Iterator[Token]:
        """It is lazy, so a directive is noted before the tokens after it are expanded."""
        index = 0
        while index < len(tokens):
            token, index = tokens[index], index + 1
            if (macro := self._defined.get(token.text)) is None or token.text in active:
                yield token
                continue
            if len(active) > _MOST_NESTED:
                raise TooComplex("The macros expand too far to follow.", token.location)
            given: dict[str, list[Token]] | None = {}
            if macro.parameters is not None:
                call = _arguments(tokens, index)
                given = _by_name(macro.parameters, call[0]) if call else None
                index = call[1] if call and given is not None else index
            if given is None:
                self._spend(
                    1000, token.location
                )  # The search for its arguments may have been long.
                yield token
            else:
                replaced = self._replaced(macro, given, token.location, active)
                yield from self.expand(replaced, (*active, token.text))


def without_include_guard(tokens: list[Token]) -> list[Token]:
    """A header's guard is no conditional: its text is there once."""
    real = [at for at, token in enumerate(tokens) if token.kind not in ("space", "comment")]
    if len(real) < 3 or any(tokens[at].kind != "directive" for at in (*real[:2], real[-1])):
        return tokens
    first, second, last = (_DIRECTIVE.findall(tokens[at].text)[0] for at in (*real[:2], real[-1]))
    if (first[0], second[:2], last[0]) != ("ifndef", ("define", first[1]), "endif"):
        return tokens
    return tokens[real[1] + 1 : real[-1]]
