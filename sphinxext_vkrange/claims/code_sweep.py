"""`:sweep:`: one program, run for every combination of the values of one or two names."""

from collections.abc import Hashable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from itertools import product
from math import prod
from typing import Any, NamedTuple

from ..cpp.let import read_let
from ..cpp.parts import Part
from ..errors import ExampleError
from ..readers.context import Context, read_device
from ..schema import values
from ..words.wording import shorten
from .cases import one_line
from .checked import Case, Checked
from .code import NOTHING_TO_CHECK, CheckedCode, check_program
from .code_options import CodeOptions
from .expect import Claim
from .sweep import claims_of_cells

#: Each cell runs the whole program.
CELL_LIMIT = 100
#: This name sweeps the option, as in YAML. No value for a variable `device` would tell us anything.
_DEVICE = "device"


class NameAxis(NamedTuple):
    name: str
    choices: Sequence[Any]

    def meaning(self, value: object, _context: Context) -> Hashable:
        """What a value comes to, so that 16 and 0x10 compare equal."""
        if self.name == _DEVICE:
            return one_line(value)
        (in_code,) = read_let({self.name: value}).values()
        return in_code if isinstance(in_code, int) else one_line(value)


class SweptCode(NamedTuple):
    #: One case for each cell, with the findings of all its reports.
    cells: Checked
    #: The run of each cell.
    programs: list[CheckedCode]


def read_axes(sweep: object) -> list[NameAxis]:
    if not isinstance(sweep, Mapping) or len(sweep) not in (1, 2):
        raise ExampleError("Map one or two names to lists of values, as in `{width: [256, 300]}`.")
    for name, choices in sweep.items():
        if not values.is_list(choices) or not choices:
            raise values.expected("a list of values", choices or None).within(shorten(name), None)
    if (cells := prod(map(len, sweep.values()))) > CELL_LIMIT:
        raise ExampleError(f"{cells:,} cells are past the limit of {CELL_LIMIT}.")
    for name, choices in sweep.items():
        for choice in choices if name != _DEVICE else ():
            read_let({name: choice})  # A bad value is the sweep's fault, not the code's.
    return [NameAxis(name, choices) for name, choices in sweep.items()]


def read_claims(data: object, axes: list[NameAxis], context: Context) -> list[Claim]:
    """What an `expect` claims of each cell."""
    cells = list(product(*(range(len(axis.choices)) for axis in axes)))
    return [claim.without_lines() for claim in claims_of_cells((data, None), axes, cells, context)]


def _as_one_case(program: CheckedCode, claim: Claim, label: str) -> Case:
    cases = [report.cases[0] for report in program.reports]
    telling = next((case for case in cases if not case.result.valid), cases[-1])
    result = copy(telling.result)
    result.broken, result.held, result.open = [], {}, {}
    for case in cases:
        result.include(case.result)
    result.keep_worst()
    mismatches = [mismatch for case in cases for mismatch in case.mismatches]
    return Case(telling.draft, result, claim, mismatches, label)


def check_sweep(
    code: Part, given: CodeOptions, axes: list[NameAxis], claims: list[Claim] | None
) -> SweptCode:
    """Without `claims`, that of `given` is made of every cell."""
    cases, programs = [], []
    for index, choices in enumerate(product(*(axis.choices for axis in axes))):
        label = ", ".join(shorten(one_line(choice)) for choice in choices)
        claim = claims[index] if claims else given.claim
        chosen = {axis.name: choice for axis, choice in zip(axes, choices, strict=True)}
        device = chosen.pop(_DEVICE, None)
        options = replace(given, swept=read_let(chosen), claim=claim)
        try:
            if device is not None:
                options.device = read_device(device, given.context)
            program = check_program(code, options)
            if not program.reports:
                raise ExampleError(NOTHING_TO_CHECK)
        except ExampleError as error:
            error.message = f'Cell "{label}": {error.message}'
            raise
        programs.append(program)
        cases.append(_as_one_case(program, claim, label))
    labels = {axis.name: [shorten(one_line(it)) for it in axis.choices] for axis in axes}
    return SweptCode(Checked(cases[0].draft, cases, "sweep", labels), programs)
