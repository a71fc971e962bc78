"""A program as a reader has it, who has typed the page's version of some statements."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from ..parsing.tokens import unpaired
from ..parts import Location, Part, Reached
from .placing import Placed
from .statements import LEFT_OUT, Statement, statements_of

_CONDITIONAL = re.compile(r"^[ \t]*#[ \t]*(if|el|endif)", re.MULTILINE)


class Edited(NamedTuple):
    """Each statement is on the line that it has in the program."""

    entry: Part
    reached: Reached
    #: The program's own part for each one that is edited.
    originals: dict[Part, Part]

    def in_program(self, location: Location) -> Location:
        return location._replace(part=self.originals.get(location.part, location.part))


def _argument_counts(tokens: tuple[str, ...]) -> dict[str, int]:
    """The commas in each call, by the name that it calls."""
    counts, open_brackets = {}, []
    for before, token in zip(("", *tokens), tokens, strict=False):
        if token in ("(", "[", "{"):
            open_brackets.append(before if token == "(" and before.isidentifier() else "")
            counts[open_brackets[-1]] = 0
        elif token in (")", "]", "}") and open_brackets:
            open_brackets.pop()
        elif token == "," and open_brackets:
            counts[open_brackets[-1]] += 1
    counts.pop("", None)
    return counts


def can_be_typed(placed: Placed) -> bool:
    """Whether the page's version differs, and would compile in the place of the program's."""
    original, tokens = placed.original, placed.tokens
    if original is None or placed.is_draft or not placed.differs or LEFT_OUT in tokens:
        return False
    if original.is_head and not original.is_control:
        return False  # Its callers would no longer fit it.
    own, other = _argument_counts(tokens), _argument_counts(original.tokens)
    return (
        (original.is_member or tokens[-1] == original.tokens[-1])
        and unpaired("".join(tokens)) == unpaired("".join(original.tokens))
        and all(other.get(name, count) == count for name, count in own.items())
    )


def _other_arms(statement: Statement) -> list[range]:
    """The offsets of the other arms of the innermost `#if` around it."""
    open_ones: list[list[int]] = []
    for match in _CONDITIONAL.finditer(statement.part.text):
        if match[1] == "if":
            open_ones.append([])
        if open_ones:
            open_ones[-1].append(match.start())
            arms = [range(*it) for it in pairwise(open_ones.pop())] if match[1] == "endif" else []
            if any(statement.span.start in arm for arm in arms):
                return [arm for arm in arms if statement.span.start not in arm]
    return []


def _twins(statement: Statement) -> Iterator[Statement]:
    """Its own arm of an `#if` may not be compiled, while another has the same statement."""
    if arms := _other_arms(statement):
        same = [it for it in statements_of(statement.part) if it.tokens == statement.tokens]
        for arm in arms:
            if len(inside := [it for it in same if it.span.start in arm]) == 1:
                yield inside[0]


def _with_versions(part: Part, versions: list[Placed]) -> Part:
    replaced = {
        each.span: it.tokens
        for it in versions
        if it.original
        for each in (it.original, *(_twins(it.original) if it.is_slip else ()))
    }
    pieces, done = [], 0
    for span in sorted(replaced, key=lambda it: it.start):
        if span.start < done:  # A member of a statement that is replaced as a whole.
            continue
        line_ends = "\n" * part.text.count("\n", span.start, span.stop)
        pieces += [part.text[done : span.start], " ".join(replaced[span]), line_ends]
        done = span.stop
    return replace(part, text="".join([*pieces, part.text[done:]]))


def edit(entry: Part, reached: Reached, versions: Iterable[Placed]) -> Edited:
    by_part = defaultdict(list)
    for each in versions:
        if each.original:
            by_part[each.original.part].append(each)
    edited = {part: _with_versions(part, own) for part, own in by_part.items()}

    def new(part: Part) -> Part:
        return edited.get(part, part)

    reached = reached._replace(
        parts=list(map(new, reached.parts)),
        neighbours=list(map(new, reached.neighbours)),
        context=list(map(new, reached.context)),
        included_at={
            Location(new(at.part), at.line): new(part) for at, part in reached.included_at.items()
        },
        source_of={new(header): new(source) for header, source in reached.source_of.items()},
    )
    return Edited(new(entry), reached, {copy: part for part, copy in edited.items()})
