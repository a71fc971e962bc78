"""Undecided conditionals in the one form that the grammar has: around whole statements.

Where arms cut a statement or a block, each gets a copy of the rest of it. In braces with a list,
they become an elision.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..parts import Location
from .dialects import is_decoration
from .tokens import ELISION, GAP, GAP_IN_FLAGS, Line, undecided_directives, unpaired

_MOST_COPIES_OF_COPIES = 4
_GAPS = re.compile(f"{ELISION}|{GAP}|{GAP_IN_FLAGS}")
_GOES_ON = re.compile(r"(else|catch)\b|,")
_HAS_BODY = re.compile(r";|\)[\w ]*\{")
_LINKAGE = re.compile(r'(?:(?:extern ""|namespace[\w: ]*) ?\{ ?)+')
#: An unseen macro that stands for whole declarations or statements, and has no `;`.
_MACRO_AT_END = re.compile(r"[;}] [A-Z][A-Z0-9]*_[A-Z0-9_]+(\([^;{}]*\))?$")
_ENUMERATION = re.compile(r"\benum\b[^;{}]*\{[^{}]*$")
#: A piece of an expression that changes nothing.
_OPERAND = re.compile(r"(?>[\w .:|~!*/]|&&|& |[+-](?![+-]))*+")
_OPERATORS = tuple("|&^+-*/%<>?:")
#: No grammar has it, so the author is told that the line was not understood.
_UNPARSABLE = "@"


class UndecidedIf(NamedTuple):
    #: One of the arms is compiled. The last has the condition "1", and may be empty.
    conditions: tuple[str, ...]
    arms: tuple["Code", ...]
    location: Location


Code = list[Line | UndecidedIf]


def _texts(code: Code) -> Iterator[str]:
    for each in code:
        yield from (each.text,) if isinstance(each, Line) else _texts(next(filter(None, each.arms)))


def _text(code: Code) -> str:
    """Without elisions, and with one arm of each conditional in it."""
    return _GAPS.sub("", " ".join(_texts(code))).strip()


def _nearest(code: Code) -> str:
    """The text of the last line that has any."""
    return next((text for each in reversed(code[-8:]) if (text := _text([each]))), "")


def _ends_statement(text: str, before: str) -> bool:
    if text.endswith("}"):
        return _HAS_BODY.search(text) is not None
    return (
        not text
        or text.endswith((";", ":"))
        or bool(_MACRO_AT_END.search(f"{before} {text}"[-200:]))
    )


def _is_between_statements(done: Code) -> bool:
    text = _nearest(done)
    is_label = text.endswith(":") and not re.search(r"\?|\) *:$|^:$|^(class|struct) ", text)
    if not text or isinstance(done[-1], UndecidedIf) or text[-1] in ";{}" or is_label:
        return True
    return _MACRO_AT_END.search(f"{_nearest(done[-8:-1]) or ';'} {text}"[-200:]) is not None


def _is_objective_c(code: Code) -> bool:
    return any(isinstance(each, Line) and each.text == "@end" for each in code)


def _in_place_of_items(texts: list[str], before: str, after: str, is_enumeration: bool) -> str:
    """Unknown operands for what the arms add to the values beside them, and a gap for the rest."""
    start = end = ""
    if before[-1] not in (*_OPERATORS, *"{,=") and any(it.startswith(_OPERATORS) for it in texts):
        start = "| _" if all(text[0] == "|" for text in texts) else "? _ : _"
    elif before.endswith((*_OPERATORS, "=")):
        start = "_"
    if any(text.endswith((*_OPERATORS, "=")) for text in texts):
        end = "_ |" if all(text[-1] == "|" for text in texts) else "_ ? _ :"
    if not any("," in text for text in texts) and (start or end):
        return end if start == "_" and end else f"{start} {end[2:] if start else end}"
    comma = "," if start or before[-1] not in "{," else ""
    if is_enumeration:
        return f"{start}{comma} _ = _{'' if after.startswith(',') else ','}"
    return f"{start}{comma} {GAP}{end or ('_' if after.startswith(',') else '')}"


class Arranger:
    def __init__(self, budget: int) -> None:
        #: How many more characters may be searched or copied.
        self._budget = budget
        #: The arm that opened `extern "C" {` or a namespace, by the conditions of its `#if`.
        self._opened: dict[tuple[str, ...], int] = {}

    def lines(self, code: Code) -> list[Line]:
        return list(_flat(self._arranged(code, 0)))

    def _arranged(self, code: Code, copies: int) -> Code:
        pending, done = code[::-1], Code()
        while pending:
            if isinstance(each := pending.pop(), Line):
                done.append(each)
            else:
                self._place(each, done, pending, copies)
        return done

    def _place(self, undecided: UndecidedIf, done: Code, pending: Code, copies: int) -> None:
        texts = [_text(arm) for arm in undecided.arms]
        written = [text for text in texts if text]
        is_paired = not any(map(unpaired, written))
        before, after = _nearest(done) or ";", _nearest(pending)
        are_operands = all(map(_OPERAND.fullmatch, written)) and (
            before.endswith(("=", "|")) or all(text[0] in "|&+-" for text in written)
        )
        is_cut = not is_paired or any(map(_GOES_ON.match, [*written, after]))
        is_whole = not is_cut and _is_between_statements(done)
        if is_whole and all(_ends_statement(text, before) for text in written):
            done.append(self._with_arranged_arms(undecided, copies))
        elif all(map(is_decoration, written)):
            done.append(Line(" " if written else GAP, undecided.location))
        elif len(written) == 1 and _LINKAGE.fullmatch(written[0]):
            self._opened[undecided.conditions] = texts.index(written[0])
            pending += reversed(undecided.arms[self._opened[undecided.conditions]])
        elif undecided.conditions in self._opened and not "".join(written).strip("} ;"):
            pending += reversed(undecided.arms[self._opened.pop(undecided.conditions)])
        elif is_paired and ((opening := self._list_around(done, written)) or are_operands):
            is_enumeration = _ENUMERATION.search(opening) is not None
            text = _in_place_of_items(written, before, after, is_enumeration)
            done.append(Line(text, undecided.location))
        elif copies < _MOST_COPIES_OF_COPIES and (wider := self._widened(undecided, done, pending)):
            done.append(self._with_arranged_arms(wider, copies + 1))
        elif is_whole:
            done.append(self._with_arranged_arms(undecided, copies))
        else:
            done.append(Line(_UNPARSABLE, undecided.location))
            pending += reversed(next(filter(None, undecided.arms)))

    def _with_arranged_arms(self, undecided: UndecidedIf, copies: int) -> UndecidedIf:
        unread: Code = [Line(f"{_UNPARSABLE};", undecided.location)]
        arms = (
            unread if _is_objective_c(it) else self._arranged(it, copies) for it in undecided.arms
        )
        return undecided._replace(arms=tuple(arms))

    def _list_around(self, done: Code, texts: list[str]) -> str:
        """The lines that open the list which the arms are in, if they are in one."""
        if any(re.search(r";|\+\+|--", text) for text in texts):
            return ""
        brackets = ""
        for at in reversed(range(len(done))):
            text = _text([done[at]])
            self._budget -= 1
            if self._budget < 0 or isinstance(done[at], UndecidedIf) or text.endswith(";"):
                break
            brackets = unpaired(text + brackets)
            if brackets.endswith(("(", "[", "{")):
                opening = _text(done[max(at - 1, 0) : at + 1])
                is_block = re.search(r"(^|[;{}] ?)[^=]*(\)( const)?|else|do|try) ?\{$", opening)
                return opening if brackets[-1] == "{" and not is_block else ""
        return ""

    def _widened(self, undecided: UndecidedIf, done: Code, pending: Code) -> UndecidedIf | None:
        """The `#if` with so much of the code around it that each arm has whole statements."""
        arms = [list(arm) for arm in undecided.arms]
        brackets = [unpaired(_text(arm)) for arm in arms]
        start, end = len(done), len(pending)
        while self._budget > 0:
            is_begun = (
                any(re.search(r"[)\]}]", each) for each in brackets)
                or any(_GOES_ON.match(_nearest(arm[:8][::-1])) for arm in arms)
                or not _is_between_statements(done[max(start - 8, 0) : start])
            )
            is_open = (
                any(brackets)
                or not all(_nearest(arm)[-1:] in ";}" for arm in arms)
                or _GOES_ON.match(_nearest(pending[max(end - 8, 0) : end]))
            )
            if is_begun and start:
                start -= 1
                for index, arm in enumerate(arms):
                    arm.insert(0, done[start])
                    brackets[index] = unpaired(
                        self._paid(done[start : start + 1]) + brackets[index]
                    )
            elif is_open and end and not is_begun:
                end -= 1
                each = pending[end]
                is_alike = isinstance(each, UndecidedIf) and each.conditions == undecided.conditions
                for index, arm in enumerate(arms):
                    added = (
                        each.arms[index] if isinstance(each, UndecidedIf) and is_alike else [each]
                    )
                    arm += added
                    brackets[index] = unpaired(brackets[index] + self._paid(added))
            elif any(brackets):
                break
            else:
                del done[start:], pending[end:]
                return undecided._replace(arms=tuple(arms))
        return None

    def _paid(self, code: Code) -> str:
        self._budget -= 20 + sum(len(line.text) for line in _flat(code))
        return _text(code)


def _flat(code: Code) -> Iterator[Line]:
    for each in code:
        if isinstance(each, Line):
            # A macro with several meanings has expanded to directives of its own.
            if "\n" in each.text:
                yield from (Line(text, each.location) for text in each.text.split("\n") if text)
            else:
                yield each
            continue
        for mark, arm in zip(undecided_directives(len(each.arms)), each.arms, strict=True):
            if arm or mark != "#else":
                yield Line(mark, each.location)
                yield from _flat(arm)
        yield Line("#endif", each.location)
