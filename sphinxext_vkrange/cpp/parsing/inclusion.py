"""`#include`. A header's code is read once, and its macros reach only the files that include it."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..parts import Location, Part, Reached, Unread
from .arms import Code, UndecidedIf
from .macros import NOT_KNOWN, Meanings
from .preprocessor import Preprocessor, guard_of
from .tokens import Line, TooComplex

_GUARD = re.compile(r"# *(if|pragma +once)")
_END_OF_ARM = re.compile(r"# *(el|endif)")


class _Preprocessed(NamedTuple):
    code: Code
    #: What it has made of each macro that it changes.
    macros: dict[str, Meanings]
    #: It is not included under a condition that may be false.
    is_sure: bool


class Includer(Preprocessor):
    def __init__(
        self, budget: int, reached: Reached, lines_of: Callable[[Part], list[Line]]
    ) -> None:
        super().__init__(budget)
        self._reached, self._lines_of = reached, lines_of
        #: Each comes before those that include it.
        self._headers: dict[Part, _Preprocessed] = {}
        self._reading: set[Part] = set()
        self._met: set[Part] = set()
        self._is_sure = True
        #: How many conditionals were open where the text in hand was included.
        self._outer_conditionals = 0
        #: What the names that the file in hand has changed meant before it.
        self._changed: dict[str, Meanings] = {}
        self.unread: list[Unread] = []

    def _set(self, name: str, meanings: Meanings) -> None:
        self._changed.setdefault(name, self._macros[name])
        super()._set(name, meanings)

    def _undo_macros(self) -> dict[str, Meanings]:
        return self._macros.exchange(self._changed)

    def _directive(self, line: Line) -> None:
        if header := self._reached.included_at.get(line.location):
            if self._is_on and header not in self._reading:
                self._flush()
                self._include(header, line.location)
        elif len(self._open) > self._outer_conditionals or not _END_OF_ARM.match(line.text):
            super()._directive(line)

    def _read_apart(self, part: Part, is_sure: bool) -> _Preprocessed:
        outer = self._open, self._code, self._changed, self._is_sure, self._outer_conditionals
        self._open, self._changed, self._is_sure, self._outer_conditionals = [], {}, is_sure, 0
        try:
            lines = self._lines_of(part)
            code, macros = self.run([lines]), self._undo_macros()
            macros.pop(guard_of(lines) or "", None)
        except TooComplex as error:
            self.unread.append(Unread(error.location, part.name, error.message))
            code, macros = [], dict.fromkeys(self._undo_macros(), NOT_KNOWN)
        self._open, self._code, self._changed, self._is_sure, self._outer_conditionals = outer
        return _Preprocessed(code, macros, is_sure)

    def _include(self, header: Part, location: Location) -> None:
        is_sure = self._is_sure and not any(each.arms for each in self._open)
        known, lines = self._headers.get(header), self._lines_of(header)
        self._met.add(header)
        self._reading.add(header)
        try:
            if known and (known.is_sure or not is_sure):
                self._take_macros_again(known)
            elif any(_GUARD.match(line.text) for line in lines[:3]):
                file = self._read_apart(header, is_sure)
                self._headers.pop(header, None)
                self._headers[header] = file
                for name, meanings in file.macros.items():
                    self._set(name, meanings)
            else:
                self._paste(lines, location)
        finally:
            self._reading.remove(header)

    def _take_macros_again(self, header: _Preprocessed) -> None:
        """Where one has another meaning by now, we cannot tell which the compiler would keep."""
        before = self._macros.exchange(header.macros)  # A header may have thousands.
        changed = {name: old for name, old in before.items() if old != header.macros[name]}
        for earlier in (self._changed, *(each.before for each in self._open[-1:])):
            earlier.update({name: old for name, old in changed.items() if name not in earlier})
        for name, old in changed.items():
            if old != NOT_KNOWN and not set(header.macros[name]) <= set(old):
                self._macros[name] = NOT_KNOWN

    def _paste(self, lines: list[Line], location: Location) -> None:
        """A file with no guard may be a piece of a list or of a function."""
        self._macros.spend(sum(len(line.text) for line in lines), location)
        outer, self._outer_conditionals = self._outer_conditionals, len(self._open)
        try:
            self._read(lines)
            while len(self._open) > self._outer_conditionals:
                self._end()
        finally:
            self._outer_conditionals = outer

    def sources(self, given: Sequence[Part]) -> dict[Part, Code]:
        """Those that go with the headers that are in use. Each is compiled by itself."""
        self._undo_macros()
        self._read(self._lines_of(self._reached.defines))
        self._met.update(given)
        found = {it: self._read_apart(it, True).code for it in self._reached.neighbours}
        waiting = list(self._reached.source_of.items())
        while ready := [source for header, source in waiting if header in self._met]:
            waiting = [(header, source) for header, source in waiting if header not in self._met]
            found |= {it: self._read_apart(it, True).code for it in ready if it not in found}
        return found

    def headers(self) -> dict[Part, Code]:
        return {
            part: file.code
            if file.is_sure
            else [UndecidedIf((part.name, "1"), (file.code, []), Location(part, 1))]
            for part, file in self._headers.items()
            if file.code
        }
