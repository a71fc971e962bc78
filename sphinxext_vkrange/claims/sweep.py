"""`sweep`: every combination of the values of one or two members."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from itertools import product
from math import prod
from typing import Any, NamedTuple, Protocol

from ..errors import ExampleError
from ..readers.context import Context
from ..readers.drafts import Draft
from ..schema import values
from ..schema.members import comparable, keyed
from ..schema.yaml_text import line_of
from ..words.wording import shorten
from . import expect
from .cases import members_set, one_line, override, refuse_overlap, within_limits
from .checked import Checked, check_case
from .expect import Claim
from .unused import false_unused_claims

#: A cell's index along each axis.
_Cell = tuple[int, ...]


class Axis(Protocol):
    """What `validCells` needs of an axis, in YAML or in code."""

    @property
    def choices(self) -> Sequence[Any]: ...

    def meaning(self, value: object, context: Context, /) -> Hashable: ...


class _PathAxis(NamedTuple):
    body: Draft
    path: str
    choices: Sequence[Any]
    line: int | None

    def apply(self, draft: Draft, index: int, context: Context) -> None:
        line = line_of(self.choices, index) or self.line
        try:
            override(draft, self.path, self.choices[index], line, context, "." in self.path)
        except ExampleError as error:
            raise ExampleError(f"In the sweep: {error.message}", error.line or line) from None

    def meaning(self, value: object, context: Context) -> Hashable:
        """What a value comes to, so that two spellings of it compare equal."""
        return comparable(members_set(self.body, self.path, value, context))


def _axes(body: Draft, sweep: object, line: int | None) -> list[_PathAxis]:
    if not isinstance(sweep, Mapping) or len(sweep) not in (1, 2):
        raise ExampleError("A `sweep` maps one or two paths to lists of values.", line)
    axes = []
    for key, choices in sweep.items():
        path, path_line = values.text(key, "a path"), line_of(sweep, key) or line
        if not isinstance(choices, list | tuple) or not choices:
            error = values.expected("a list of values", choices or None)
            raise error.within(f"sweep.{shorten(path)}", path_line)
        axes.append(_PathAxis(body, path, choices, path_line))
    return axes


def _places(cells: object, axes: Sequence[Axis], context: Context) -> set[_Cell]:
    indexes: list[dict[Hashable, list[int]]] = [{} for _ in axes]
    for axis, by_meaning in zip(axes, indexes, strict=True):
        for index, value in enumerate(axis.choices):
            by_meaning.setdefault(axis.meaning(value, context), []).append(index)
    seen: set[tuple[Hashable, ...]] = set()

    def note(cell: Any) -> None:
        if not isinstance(cell, list | tuple) or len(cell) != len(axes):
            if len(axes) == 2:
                raise values.expected("a cell as `[first value, second value]`", cell)
            cell = [cell]
        meanings = tuple(
            axis.meaning(value, context) for axis, value in zip(axes, cell, strict=True)
        )
        if not all(map(dict.__contains__, indexes, meanings)):
            raise ExampleError(f"`{shorten(one_line(cell))}` is not a cell of the sweep.")
        seen.add(meanings)

    if not values.is_list(cells):
        raise values.expected("a list of cells", cells)
    values.each(cells, note)
    return {place for cell in seen for place in product(*map(dict.__getitem__, indexes, cell))}


def claims_of_cells(
    given: tuple[Any, int | None] | None,
    axes: Sequence[Axis],
    places: list[_Cell],
    context: Context,
) -> list[Claim]:
    if given is None:
        return [expect.NOTHING] * len(places)
    data, line = given
    if not isinstance(data, Mapping) or {"validCells", "valid_cells"}.isdisjoint(data):
        return [expect.read(data, line)] * len(places)
    try:
        cells, line = keyed(data, ("validCells",))["validCells"]
        valid = _places(cells, axes, context)
    except ExampleError as error:
        raise error.within("expect", line) from None
    return [
        Claim("valid" if place in valid else "invalid", line=line, says_valid=place in valid)
        for place in places
    ]


def check_sweep(
    body: Draft,
    sweep: object,
    line: int | None,
    expected: tuple[Any, int | None] | None,
    context: Context,
) -> Checked:
    axes = _axes(body, sweep, line)
    within_limits(prod(len(axis.choices) for axis in axes), body, "cells", line)
    places = list(product(*(range(len(axis.choices)) for axis in axes)))
    drafts = [replace(body, lines={"image": line or 0}) for _ in places]
    for place, draft in zip(places, drafts, strict=True):
        for axis, index in zip(axes, place, strict=True):
            axis.apply(draft, index, context)
    try:
        refuse_overlap(drafts[0], [(axis.path, axis.choices[0]) for axis in axes], context)
    except ExampleError as error:
        raise error.within("sweep", line) from None
    within_limits(len(drafts), max(drafts, key=Draft.count_items), "cells", line)
    labels = {axis.path: [shorten(one_line(value), 200) for value in axis.choices] for axis in axes}
    claims = claims_of_cells(expected, axes, places, context)
    cases = [
        check_case(draft, claim, context, ", ".join(label), claim.verdict != "invalid")
        for draft, claim, label in zip(drafts, claims, product(*labels.values()), strict=True)
    ]
    users = (case for case, claim in zip(cases, claims, strict=True) if claim.verdict != "invalid")
    return Checked(body, cases, "sweep", labels, false_unused_claims(body, None, users, context))
