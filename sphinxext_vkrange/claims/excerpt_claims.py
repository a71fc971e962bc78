"""The claims about a page's program and about its excerpts, judged on the program's run."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ..cpp.excerpts.edited import can_be_typed
from ..cpp.excerpts.page import Excerpts
from ..cpp.parts import Location, Part
from ..errors import ExampleError
from ..programs.runner import CheckedRecord
from ..programs.sites import by_site
from .checked import Checked
from .code import NOTHING_TO_CHECK, CheckedCode, notes_on, step_of
from .code_claims import judge
from .code_lines import BlockLines
from .code_options import CodeOptions, device_for, run_records
from .code_reports import as_case
from .code_scan import Fault
from .excerpts import CheckedPage, ProgramRun, run_with
from .expect import Claim, Mismatch


class CheckedExcerpt(NamedTuple):
    code: CheckedCode
    #: The faults of the page's run that its claim answers for.
    faults: list[Fault]


def allows(claim: Claim, rule: str) -> bool:
    is_named = any(rule in candidates for candidates in claim.breaks)
    return bool(rule) and claim.verdict == "invalid" and (is_named or not claim.breaks_no_other)


def _path(run: ProgramRun, checked: CheckedRecord) -> list[Location]:
    """As a `Fault` has it."""
    return list(map(run.program.in_program, [checked.record.location, *checked.record.path]))


def _lines(run: ProgramRun, checked: CheckedRecord) -> list[Location]:
    """Those of the program that have a part in it, with the members at fault first."""
    at_fault = [checked.location_of(finding.member) for finding in checked.result.broken]
    members = checked.record.locations.values()
    in_program = run.program.in_program
    return [*map(in_program, at_fault), *_path(run, checked), *map(in_program, members)]


def checked_blocks(excerpts: Excerpts, page: CheckedPage) -> set[Part]:
    """Those with a line that has a part in a checked structure or command."""
    runs = (each for runs in by_site(page.run.runner.checked) for each in runs)
    lines = {line for each in runs for line in _lines(page.run, each)}
    return {shown.part for shown in map(excerpts.on_page, lines) if shown}


def _sites(run: ProgramRun, chosen: Callable[[CheckedRecord], bool]) -> list[list[CheckedRecord]]:
    return [own for runs in by_site(run.runner.checked) if (own := list(filter(chosen, runs)))]


def _judged(
    run: ProgramRun, given: CodeOptions, chosen: Callable[[CheckedRecord], bool], block: Part
) -> Iterator[tuple[Checked, CheckedRecord]]:
    runner = run.runner
    cases = [as_case(runs, runner) for runs in _sites(run, chosen)]
    device = device_for(run.followed.steps, given)
    for case, _checked in cases:
        case.draft.device = device
        if run.followed.is_cut_short:
            case.result.reopen("the code that is not followed")
    if cases:
        judge(given.claim, cases, runner, _commands(run, chosen), block)
    return ((Checked(case.draft, [case]), checked) for case, checked in cases)


def _commands(run: ProgramRun, chosen: Callable[[CheckedRecord], bool]) -> dict[int, CheckedRecord]:
    """By their moments."""
    reported = {each for runs in by_site(run.runner.checked) for each in runs}
    return {
        index: checked
        for index, moment in enumerate(run.runner.moments)
        if (checked := moment.checked) and checked in reported and chosen(checked)
    }


def _as_code(
    run: ProgramRun,
    chosen: Callable[[CheckedRecord], bool],
    reports: list[Checked],
    shown: Mapping[Location, int],
) -> CheckedCode:
    """`shown` has the block's line for each line of the program that it shows."""
    commands, lines = _commands(run, chosen), BlockLines(shown, run.program.in_program)
    return CheckedCode(
        reports=reports,
        shown=reports,
        lines_of_shown=[lines.of_report(it) for it in _sites(run, chosen)],
        steps=[
            step_of(moment, at in commands, lines) for at, moment in enumerate(run.runner.moments)
        ],
        images=run.runner.examples.named_images(),
        broken={at for at, checked in commands.items() if not checked.result.valid},
        notes=[],
        lines=None,
        unseen_images=set(),
        reached=run.program.reached,
        undefined=(),
        unchecked=None,
        faults=frozenset(),
    )


def check_whole(excerpts: Excerpts, page: CheckedPage, given: CodeOptions) -> CheckedCode:
    """Its mismatches are those of the claim alone, since `page` has the faults at their lines."""
    # A run of its own, since a report takes over the results that it sums up.
    run = _run_again(page.run, given)
    reports = [report for report, _ in _judged(run, given, lambda _: True, Part(""))]
    for case in (report.cases[0] for report in reports):
        case.mismatches = [it for it in case.mismatches if not it.origin]
    notes = notes_on(run.followed, excerpts.reached, Part(""))
    notes = [it._replace(location=run.program.in_program(it.location)) for it in notes]
    shown = BlockLines.whole(excerpts.entry).shown
    return _as_code(run, lambda _: True, reports, shown)._replace(notes=notes)


def _run_again(run: ProgramRun, given: CodeOptions) -> ProgramRun:
    return run._replace(runner=run_records(run.followed.steps, given, run.program.entry))


def _is_of(fault: Fault, run: ProgramRun, checked: CheckedRecord) -> bool:
    is_broken = any(finding.rule == fault.rule for finding in checked.result.broken)
    return is_broken and list(fault.path) == _path(run, checked)


def _at_block(mismatch: Mismatch, lines: Iterable[int]) -> Mismatch:
    if not mismatch.origin:
        return mismatch
    name, line = mismatch.origin
    message = f"{mismatch.message} It shows on line {line} of {name}."
    return Mismatch.at(next(iter(lines), 1), message, mismatch.rule)


def check_excerpt(
    excerpts: Excerpts, page: CheckedPage, block: Part, given: CodeOptions
) -> CheckedExcerpt:
    """The run has this block's version of each statement, even if a later block has another."""
    own = [it._replace(is_draft=False) for it in excerpts.placed if it.statement.part is block]
    shown = {
        Location(original.part, line): each.on_page(line).line
        for each in own
        if (original := each.original) and (can_be_typed(each) or not each.differs)
        for line in original.lines
    }
    if not shown:
        raise ExampleError(f"No statement of this excerpt is in `{excerpts.entry.name}`.")
    originals = {each.original for each in own}
    versions = [it for it in excerpts.versions if it.original not in originals]
    typed = list(filter(can_be_typed, own))
    is_pages_run = {*versions, *typed} == set(excerpts.versions)
    run = (
        _run_again(page.run, given) if is_pages_run else run_with(excerpts, versions + typed, given)
    )
    # What a changed statement breaks far from itself is still its doing.
    caused: Sequence[Fault] = [it for it in page.faults if it.location.part is block]
    if typed and not is_pages_run:
        others, at = run_with(excerpts, versions, given).faults, typed[0].on_page()
        caused = [it._replace(location=at) for key, it in run.faults.items() if key not in others]

    def lines_in_block(checked: CheckedRecord) -> list[int]:
        lines = [it.location.line for it in caused if _is_of(it, run, checked)]
        return lines + [shown[it] for it in _lines(run, checked) if it in shown]

    chosen = set(filter(lines_in_block, run.runner.checked))
    faults = [it for it in page.faults if any(_is_of(it, run, each) for each in chosen)]
    if commands := _commands(run, chosen.__contains__):
        run.runner.rewind(max(commands))  # A claim is about the layouts that the excerpt leaves.
    reports = []
    for report, checked in _judged(run, given, chosen.__contains__, block):
        case = report.cases[0]
        case.mismatches = [_at_block(it, lines_in_block(checked)) for it in case.mismatches]
        reports.append(report)
    if not reports:
        raise ExampleError(NOTHING_TO_CHECK)
    faults = [
        it
        for it in faults
        if it.location.part is block or (is_pages_run and allows(given.claim, it.rule))
    ]
    return CheckedExcerpt(_as_code(run, chosen.__contains__, reports, shown), faults)
