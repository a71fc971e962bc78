"""Checking the structures and commands in a piece of code, under one claim for them all."""

from collections.abc import Sequence
from typing import NamedTuple

from ..cpp.let import handles_named
from ..cpp.parts import NOWHERE, CodeError, Location, Part, Reached, Unread
from ..cpp.reader import Followed, Program, follow
from ..cpp.recording.notes import CodeNote
from ..cpp.recording.schedule import records_in
from ..engine.state import Access
from ..engine.sync.tracker import Pair
from ..errors import ExampleError
from ..operations.sync.masks import WITHOUT_BARRIER
from ..operations.sync.operation import MemoryBarrierOperation
from ..programs.runner import CheckedRecord, Moment
from ..programs.sites import by_site
from ..vulkan.image import Image
from ..words.wording import shorten, suggestion
from .checked import Checked
from .code_claims import judge
from .code_lines import BlockLines, ReportLines, RunLines
from .code_options import CodeOptions, device_for, run_records
from .code_reports import as_case, line_in

NOTHING_TO_CHECK = (
    "Nothing in this code can be checked. It needs an image, a view, a barrier, a range or a "
    "command on an image, with at least one known member."
)


class CodeStep(NamedTuple):
    #: "" for one that is not shown, and only sets the scene.
    verb: str
    label: str
    accesses: list[Access]
    pairs: Sequence[Pair] = ()
    is_barrier: bool = False
    run: RunLines = ()
    #: The block's lines that led to it, innermost first.
    lines: Sequence[int] = ()


class AuthorNote(NamedTuple):
    """What was not followed or not checked. A page's readers do not see it."""

    location: Location
    message: str


class CheckedCode(NamedTuple):
    #: Those that the claim is about. In a group, those that this block causes.
    reports: list[Checked]
    #: With `function`, those of that function.
    shown: list[Checked]
    lines_of_shown: list[ReportLines]
    steps: list[CodeStep]
    images: dict[str, Image]
    #: The indexes of the steps that break a rule.
    broken: set[int]
    notes: list[AuthorNote]
    #: The lines of `function`, from 1.
    lines: range | None
    #: The names of the images that it uses and does not create.
    unseen_images: set[str]
    reached: Reached
    #: The functions that it calls and nothing defines.
    undefined: Sequence[str]
    #: In a group: why the block does not count as checked, and the faults that it answers for.
    unchecked: ExampleError | None
    faults: frozenset[tuple[Location, str]]
    #: It has a memory barrier, which gets no report while the switch for hazards is off.
    skips_barriers: bool = False


def _is_caused_by(code: Part, checked: CheckedRecord) -> bool:
    record = checked.record
    locations = [*record.path, *(() if checked.result.valid else checked.submitted_by)]
    if record.buffer is None:
        locations += [record.location, *record.locations.values()]
    return line_in(code, locations) is not None


def _faults(checked: CheckedRecord) -> set[tuple[Location, str]]:
    return {(checked.record.location, finding.rule) for finding in checked.result.broken}


def _is_new_in_loop(checked: CheckedRecord, followed: Followed, given: CodeOptions) -> bool:
    """A block that goes on with a loop may break what an earlier block does in the next round."""
    is_in_loop = any(each.part in followed.continued for each in checked.record.path)
    return is_in_loop and not _faults(checked) <= given.known_faults


def _is_shown(code: Part, checked: CheckedRecord, function: range | None) -> bool:
    lines = (each.line for each in checked.record.path if each.part is code)
    is_inside = function is None or any(line in function for line in lines)
    return is_inside and checked.is_reported


def _in_lines_of(code: Part, error: CodeError, path: Sequence[Location] = ()) -> ExampleError:
    is_elsewhere = error.location.part is not code and error.location is not NOWHERE
    start = f"On {error.location.in_words(code)}: " if is_elsewhere else ""
    return ExampleError(start + error.message, line_in(code, (error.location, *path)))


def _function_lines(name: str, followed: Followed) -> range | None:
    if name and name not in followed.functions:
        hint = suggestion(name, followed.functions)
        raise ExampleError(f"The code defines no function `{shorten(name)}`.{hint}")
    return followed.functions.get(name)


def _raise_first_error(code: Part, followed: Followed) -> None:
    for record in records_in(followed.steps):
        locations = (record.location, *record.path, *record.locations.values())
        if record.error and not record.is_silent and line_in(code, locations):
            raise _in_lines_of(code, record.error, record.path)


def _has_memory_barrier(code: Part, followed: Followed) -> bool:
    return any(
        isinstance(record.operation, MemoryBarrierOperation)
        and WITHOUT_BARRIER not in record.members
        and line_in(code, (record.location, *record.path))
        for record in records_in(followed.steps)
    )


def step_of(moment: Moment, is_shown: bool, lines: BlockLines) -> CodeStep:
    checked = moment.checked
    if checked and is_shown:
        step = checked.result.example.last_step
        verb = "draw" if checked.record.descriptor else step.operation.verb_of(step.subject)
        pairs, run = checked.result.pairs, lines.of_run(checked.record)
        return CodeStep(
            verb, "", moment.accesses, pairs, step.operation.is_barrier, run, lines.leading_to(run)
        )
    takes_effect = checked is None or checked.result.valid
    return CodeStep("", "", moment.accesses if takes_effect else [])


def notes_on(followed: Followed, reached: Reached, seen_from: Part) -> list[AuthorNote]:
    gaps: list[CodeNote | Unread] = [*followed.notes, *reached.unread, *followed.unread]
    return [AuthorNote(gap.location, gap.in_words(seen_from)) for gap in gaps]


def check_program(code: Part, given: CodeOptions) -> CheckedCode:
    program = Program(
        code,
        given.earlier,
        given.definitions,
        given.is_in_group,
        bool(given.function),
        given.reached,
    )
    try:
        followed = follow(
            program, handles_named(given.images) | given.let | given.swept, given.swept
        )
    except CodeError as error:
        raise _in_lines_of(code, error) from None
    function = _function_lines(given.function, followed)
    runner = run_records(followed.steps, given, code)
    _raise_first_error(code, followed)
    own = [
        checked
        for checked in runner.checked
        if _is_caused_by(code, checked) or _is_new_in_loop(checked, followed, given)
    ]
    own_records = {checked.record for checked in own}
    shown = {
        index: moment.checked
        for index, moment in enumerate(runner.moments)
        if moment.checked
        and moment.checked.record in own_records
        and _is_shown(code, moment.checked, function)
    }
    lines = BlockLines.whole(code)
    steps = [step_of(moment, index in shown, lines) for index, moment in enumerate(runner.moments)]
    broken = {index for index, checked in shown.items() if not checked.result.valid}
    sites = by_site(own)
    cases = [as_case(runs, runner) for runs in sites]
    # An earlier block of the group has had its own notes.
    notes = [
        it
        for it in notes_on(followed, given.reached, code)
        if it.location.part not in given.earlier
    ]
    device = device_for(followed.steps, given)
    for case, _checked in cases:
        case.draft.device = device
        case.result.notes += [note.message for note in notes]
        if followed.is_cut_short:
            case.result.reopen("the code that is not followed")
    if cases:
        judge(given.claim, cases, runner, shown, code)
    reports = [Checked(case.draft, [case]) for case, _checked in cases]
    on_page = [
        (report, lines.of_report(runs))
        for report, runs in zip(reports, sites, strict=True)
        if any(_is_shown(code, run, function) for run in runs)
    ]
    images = runner.examples.named_images()
    unseen = {it.name for it in runner.examples.creations if it.is_made_unseen and not it.members}
    return CheckedCode(
        reports,
        [report for report, _lines in on_page],
        [own for _report, own in on_page],
        steps,
        images,
        broken,
        notes,
        function,
        unseen,
        given.reached,
        followed.undefined,
        followed.unchecked and _in_lines_of(code, followed.unchecked),
        frozenset(fault for runs in sites for each in runs for fault in _faults(each)),
        not given.context.sync and _has_memory_barrier(code, followed),
    )
