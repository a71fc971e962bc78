"""Checking the structures and commands in a piece of code, under one claim for them all."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..cpp.parts import Part, line_in_words, split_line
from ..cpp.reader import Followed, Program, follow
from ..cpp.recording.schedule import records_in
from ..engine.state import Access
from ..errors import ExampleError
from ..vulkan.image import Image
from ..words.wording import shorten, suggestion
from .checked import Checked
from .code_claims import judge
from .code_options import CodeOptions, run_records
from .code_reports import as_case, by_site, own_line
from .code_run import CheckedRecord, Moment

NOTHING_TO_CHECK = (
    "Nothing in this code can be checked. It needs an image, a view, a barrier, a range or a "
    "command on an image, with at least one known member."
)


class CodeStep(NamedTuple):
    #: "" for one that is not shown, and only sets the scene.
    verb: str
    label: str
    accesses: list[Access]


class CheckedCode(NamedTuple):
    #: Those that the claim is about. In a group, those that this block causes.
    reports: list[Checked]
    #: With `function`, those of that function.
    shown: list[Checked]
    steps: list[CodeStep]
    images: dict[str, Image]
    #: The indexes of the steps that break a rule.
    broken: set[int]
    #: What was not followed or not checked.
    notes: list[str]
    #: The lines of `function`, from 1.
    lines: range | None


def _is_in_block(lines: Iterable[int]) -> bool:
    return any(split_line(line)[0] == 0 for line in lines)


def _is_caused_by_block(outcome: CheckedRecord) -> bool:
    record = outcome.record
    lines = [*record.path, *(() if outcome.result.valid else outcome.submitted_by)]
    if record.buffer is None:
        lines += [record.line, *record.lines.values()]
    return _is_in_block(lines)


def _is_shown(outcome: CheckedRecord, function: range | None) -> bool:
    is_inside = function is None or any(line in function for line in outcome.record.path)
    return is_inside and not outcome.record.is_silent and _is_caused_by_block(outcome)


def _in_own_lines(error: ExampleError, path: Sequence[int], parts: Sequence[Part]) -> ExampleError:
    if error.line is None or split_line(error.line)[0] == 0:
        return error
    message = f"On {line_in_words(error.line, parts)}: {error.message}"
    return type(error)(message, own_line(error.line, path))


def _function_lines(name: str, followed: Followed) -> range | None:
    if name and name not in followed.functions:
        hint = suggestion(name, followed.functions)
        raise ExampleError(f"The code defines no function `{shorten(name)}`.{hint}")
    return followed.functions.get(name)


def _raise_first_error(followed: Followed, parts: Sequence[Part]) -> None:
    for record in records_in(followed.steps):
        lines = (record.line, *record.path, *record.lines.values())
        if record.error and not record.is_silent and _is_in_block(lines):
            raise _in_own_lines(record.error, record.path, parts)


def _step(moment: Moment, is_shown: bool) -> CodeStep:
    outcome = moment.outcome
    if outcome and is_shown:
        verb = "draw" if outcome.record.descriptor else outcome.record.operation.verb
        return CodeStep(verb, "", moment.accesses)
    takes_effect = outcome is None or outcome.result.valid
    return CodeStep("", "", moment.accesses if takes_effect else [])


def _notes(followed: Followed, program: Program) -> list[str]:
    """An earlier block of the group has had its own."""
    return [
        words.replace("{line}", line_in_words(line, program.parts))
        for words, line in followed.notes
        if not 0 < split_line(line)[0] <= len(program.earlier)
    ]


def check_program(code: Part, given: CodeOptions) -> CheckedCode:
    program = Program(
        code, given.earlier, given.definitions, given.is_in_group, bool(given.function)
    )
    parts = program.parts
    try:
        followed = follow(program, given.let | given.swept, given.swept)
    except ExampleError as error:
        raise _in_own_lines(error, (), parts) from None
    function = _function_lines(given.function, followed)
    runner = run_records(followed.steps, given, parts)
    _raise_first_error(followed, parts)

    shown = {
        index: moment.outcome
        for index, moment in enumerate(runner.moments)
        if moment.outcome and _is_shown(moment.outcome, function)
    }
    steps = [_step(moment, index in shown) for index, moment in enumerate(runner.moments)]
    broken = {index for index, outcome in shown.items() if not outcome.result.valid}

    sites = by_site(list(filter(_is_caused_by_block, runner.outcomes)))
    cases, notes = [as_case(runs, parts) for runs in sites], _notes(followed, program)
    for case, _outcome in cases:
        case.result.notes += notes
        if followed.is_cut_short:
            case.result.reopen("the code that is not followed")
    if cases:
        judge(given.claim, cases, runner, shown, parts)
    reports = [Checked(case.draft, [case]) for case, _outcome in cases]
    on_page = [
        report
        for report, runs in zip(reports, sites, strict=True)
        if any(_is_shown(run, function) for run in runs)
    ]
    return CheckedCode(reports, on_page, steps, runner.named_images(), broken, notes, function)


def check_code(code: str, given: CodeOptions) -> list[Checked]:
    return check_program(Part(code), given).reports
