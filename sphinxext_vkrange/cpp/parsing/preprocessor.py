"""Directives. A condition is true, false or unknown, and then each of its arms may be compiled."""

import re
from dataclasses import dataclass, field

from ..parts import Location
from .arms import Code, UndecidedIf
from .conditions import truth_of
from .macros import NOT_KNOWN, Macros, Meanings, NoBody, macro_from
from .tokens import GAP, MOST_BRACKETS, WORD, Line, TooComplex, unpaired

_DIRECTIVE = re.compile(r"# *(\w*) *((\w*)(.*))")
_DEFINED = re.compile(r"\bdefined\b *(?:\( *(\w+) *\)|(\w+))")
_ONE_TEST = re.compile(rf"(!?) *{_DEFINED.pattern}")
_HEADER_NAME = re.compile(r"_H(PP)?_*$|INCLUDE", re.IGNORECASE)
_MOST_MEANINGS = 16
#: In lines, for a brace that is still open.
_LOOK_BACK = 500
_Table = dict[str, Meanings]


def _parsed(line: Line) -> tuple[str, str, str, str]:
    """A directive's keyword and its operand, and then the operand's first word and its rest."""
    keyword, operand, name, rest = _DIRECTIVE.findall(line.text)[0]
    if keyword in ("ifdef", "ifndef", "elifdef", "elifndef"):
        operand = f"{'!' if keyword.endswith('ndef') else ''}defined({name})"
        keyword = "if" if keyword.startswith("if") else "elif"
    return keyword, operand, name, rest


def guard_of(lines: list[Line]) -> str | None:
    """The macro of an include guard: `#ifndef` and `#define`, around all of a file's code."""
    start = next((at for at, it in enumerate(lines) if not it.text.startswith("#pragma")), 0)
    if len(lines) < start + 4 or any(lines[at].text[0] != "#" for at in (start, start + 1)):
        return None
    (opening, test, _, _), (keyword, _, name, value) = map(_parsed, lines[start : start + 2])
    is_pair = (opening, keyword, _key(test)) == ("if", "define", f"!{name}")
    if not is_pair or (value and not _HEADER_NAME.search(name)):
        return None
    depth = 0
    for at, line in enumerate(lines):
        if line.text[0] == "#":
            keyword = _parsed(line)[0]
            depth += (keyword == "if") - (keyword == "endif")
            if depth == 0 and at > start:
                is_last = all(it.text[0] == "#" or not WORD.search(it.text) for it in lines[at:])
                return name if is_last and at > start + 2 else None
    return None


def _key(condition: str) -> str:
    return _DEFINED.sub(r"\1\2", condition).replace(" ", "")


def _last_text(code: Code) -> str:
    """Among arms, one that leaves a statement unfinished counts most."""
    if not code:
        return ";"
    if isinstance(last := code[-1], Line):
        return last.text
    return min(map(_last_text, last.arms), key=lambda text: text.endswith((";", "{", "}")))


@dataclass(slots=True)
class _Conditional:
    location: Location
    #: The code around it.
    outer: Code
    #: No later arm is compiled: one was sure to be, or the whole is in an arm that is not.
    is_over: bool
    is_on: bool = False
    #: The arms that may be compiled, with their conditions and the macros that each leaves.
    arms: list[tuple[str, Code, _Table]] = field(default_factory=list)
    #: What the names that the open arm has changed meant before it.
    before: _Table = field(default_factory=dict)
    #: What follows from the earlier conditions being false.
    implied: _Table = field(default_factory=dict)
    has_error: bool = False


class Preprocessor:
    def __init__(self, budget: int) -> None:
        self._macros = Macros(budget)
        self._open: list[_Conditional] = []
        self._code: Code = []
        #: The lines since the macros last changed. They are not yet expanded.
        self._waiting: list[Line] = []

    def run(self, files: list[list[Line]]) -> Code:
        """The macros last from one run to the next, and the conditionals do not."""
        self._code = code = Code()
        try:
            for lines in files:
                self._read(lines)
            self._flush()
        finally:
            self._waiting = []
            while self._open:
                self._end()
        return code

    def _read(self, lines: list[Line]) -> None:
        if (guard := guard_of(lines)) and self._macros[guard] == NOT_KNOWN:
            self._set(guard, (NoBody.UNDEFINED,))
        for line in lines:
            if line.text[0] == "#":
                self._directive(line)
            elif self._is_on:
                self._waiting.append(line)

    @property
    def _is_on(self) -> bool:
        return not self._open or self._open[-1].is_on

    def _flush(self) -> None:
        if self._waiting:
            places = (self._code, *(each.outer for each in reversed(self._open)))
            before = _last_text(next(filter(None, places), []))
            self._code += self._macros.expanded(self._waiting, before)
            self._waiting = []

    def _set(self, name: str, meanings: Meanings) -> None:
        if self._open:
            self._open[-1].before.setdefault(name, self._macros[name])
        self._macros[name] = meanings

    def _directive(self, line: Line) -> None:
        keyword, operand, name, rest = _parsed(line)
        if keyword == "if":
            if len(self._open) >= MOST_BRACKETS:
                message = f"`#if` is nested past the limit of {MOST_BRACKETS}."
                raise TooComplex(message, line.location)
            self._open.append(_Conditional(line.location, self._code, is_over=not self._is_on))
            self._start_arm(operand, line.location)
        elif keyword in ("elif", "else") and self._open:
            self._end_arm()
            self._start_arm(operand if keyword == "elif" else "1", line.location)
        elif keyword == "endif" and self._open:
            self._end()
        elif keyword in ("define", "undef") and self._is_on:
            self._flush()
            self._set(name, (macro_from(rest) if keyword == "define" else NoBody.UNDEFINED,))
        elif keyword == "error" and self._open and self._is_on:
            self._open[-1].has_error = True
        elif keyword == "include" and operand.startswith('"') and self._is_amid_code(line):
            self._waiting.append(Line(GAP, line.location))

    def _is_amid_code(self, line: Line) -> bool:
        """There an include that is not read may hold statements, so it is an elision."""
        part, before = line.location.part, self._waiting
        if not (self._is_on and before) or before[-1].location.part is not part:
            return False
        is_snippet = part.path is None
        return before[-1].text != GAP and (
            is_snippet or "{" in unpaired("".join(it.text for it in before[-_LOOK_BACK:]))
        )

    def _truth(self, condition: str, location: Location) -> bool | None:
        def is_defined(match: re.Match[str]) -> str:
            meanings = self._macros[match[1] or match[2]]
            return " 1 " if NoBody.UNDEFINED not in meanings else " _ " if meanings[1:] else " 0 "

        def zero_if_undefined(match: re.Match[str]) -> str:
            return "0" if self._macros[match[0]] == (NoBody.UNDEFINED,) else match[0]

        text = self._macros.expanded_text(Line(_DEFINED.sub(is_defined, condition), location))
        return truth_of(WORD.sub(zero_if_undefined, text))

    def _start_arm(self, condition: str, location: Location) -> None:
        it = self._open[-1]
        if it.is_over:
            return
        self._macros.spend(len(it.implied), location)
        for name, meanings in it.implied.items():
            self._set(name, meanings)
        if (truth := self._truth(condition, location)) is False:
            return
        it.is_on, it.is_over = True, bool(truth)
        if truth and not it.arms:
            return
        self._flush()
        self._code = []
        it.arms.append((_key(condition), self._code, {}))
        if not truth and (test := _ONE_TEST.fullmatch(condition)):
            name = test[2] or test[3]
            defined = tuple(each for each in self._macros[name] if each is not NoBody.UNDEFINED)
            undefined = (NoBody.UNDEFINED,)
            here, it.implied[name] = (undefined, defined) if test[1] else (defined, undefined)
            self._set(name, here)

    def _end_arm(self) -> None:
        it = self._open[-1]
        if it.is_on and it.arms:
            self._flush()
            for name, meanings in it.before.items():
                it.arms[-1][2][name], self._macros[name] = self._macros[name], meanings
            it.before, self._code = {}, it.outer
            if it.has_error and (len(it.arms) > 1 or not it.is_over):  # It cannot be compiled.
                it.arms.pop()
        it.is_on = it.has_error = False

    def _end(self) -> None:
        it = self._open[-1]
        self._end_arm()
        if it.arms:
            self._start_arm("1", it.location)
            self._end_arm()
        self._open.pop()
        if self._open:
            for name, meanings in it.before.items():
                self._open[-1].before.setdefault(name, meanings)
        tables = [table for _key, _code, table in it.arms]
        for name in {name for table in tables for name in table}:
            self._macros.spend(len(tables), it.location)
            every = (each for table in tables for each in table.get(name, self._macros[name]))
            meanings = tuple(dict.fromkeys(every))
            is_plain = set(meanings) == set(NOT_KNOWN) or len(meanings) > _MOST_MEANINGS
            self._set(name, NOT_KNOWN if is_plain else meanings)
        if len(it.arms) == 1:
            self._code += it.arms[0][1]
        elif any(code for _key, code, _table in it.arms):
            keys, arms, _tables = zip(*it.arms, strict=True)
            self._code.append(UndecidedIf(keys, arms, it.location))
