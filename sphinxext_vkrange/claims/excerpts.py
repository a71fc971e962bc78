"""The faults of a page, from a run of the program that its blocks are taken from."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from ..cpp.excerpts.edited import Edited, edit
from ..cpp.excerpts.page import Excerpts
from ..cpp.excerpts.placing import Placed
from ..cpp.parts import Location, Part
from ..cpp.reader import Followed, follow_files
from ..programs.runner import Runner
from ..programs.sites import by_site
from .code_options import CodeOptions, run_records
from .code_scan import Fault, faults_in, knows_image, scan


class ProgramRun(NamedTuple):
    program: Edited
    followed: Followed
    runner: Runner
    #: With the lines of the program's own parts, by their keys.
    faults: dict[tuple[Location, str], Fault]


class CheckedPage(NamedTuple):
    #: The run with the page's version of each statement.
    run: ProgramRun
    #: Those that the run has. Each is at a line of the page, if the page shows one that has a part.
    faults: list[Fault]
    #: For each block: how many of the run's structures and commands it has a part in.
    checked: Counter[Part]
    with_image: int


def run_with(excerpts: Excerpts, versions: Sequence[Placed], given: CodeOptions) -> ProgramRun:
    program = edit(excerpts.entry, excerpts.reached, versions)
    followed = follow_files(program.entry, program.reached, given.let)
    runner = run_records(followed.steps, given, program.entry)
    faults = (
        Fault(program.in_program(at), message, rule, list(map(program.in_program, path)))
        for at, message, rule, path in faults_in(followed, runner)
    )
    return ProgramRun(program, followed, runner, {fault.key: fault for fault in faults})


def _first_on_page(excerpts: Excerpts, locations: Sequence[Location]) -> Location | None:
    return next(filter(None, map(excerpts.on_page, locations)), None)


def _moved(fault: Fault, to: Location) -> Fault:
    line = fault.location.in_words(to.part)
    message = f"{fault.message} Line numbers are the program's: it shows on {line}."
    return fault._replace(location=to, message=message)


def check_page(excerpts: Excerpts, given: CodeOptions) -> CheckedPage:
    """A fault that the program alone lacks goes to the first version that brings it about."""
    versions = excerpts.versions

    @cache
    def run_with_first(count: int) -> ProgramRun:
        return run_with(excerpts, versions[:count], given)

    def on_page(fault: Fault) -> Fault:
        counts = range(len(versions))
        needed = bisect_left(counts, True, key=lambda it: fault.key in run_with_first(it).faults)
        if needed:
            return _moved(fault, versions[needed - 1].on_page())
        shown = _first_on_page(excerpts, [fault.location, *fault.path])
        return _moved(fault, shown) if shown else fault

    run = run_with_first(len(versions))
    faults: dict[tuple[Location, str], Fault] = {}
    for fault in map(on_page, run.faults.values()):
        faults.setdefault(fault.key, fault)
    checked, with_image = Counter[Part](), 0
    for runs in by_site(run.runner.checked):
        records = [each.record for each in runs]
        lines = (at for it in records for at in (it.location, *it.path, *it.locations.values()))
        if shown := _first_on_page(excerpts, list(map(run.program.in_program, lines))):
            checked[shown.part] += 1
            with_image += knows_image(runs)
    return CheckedPage(run, list(faults.values()), checked, with_image)


def faults_outside_program(excerpts: Excerpts, given: CodeOptions) -> Iterator[Fault]:
    """What the scan of a page with no program finds in the statements that no run has."""
    lines = excerpts.lines_not_run
    statements = (each.statement for each in excerpts.placed)
    if not any(each.bears_on_images and each.location in lines for each in statements):
        return
    scanned = scan(list(excerpts.blocks), given.context)
    for block, faults in zip(excerpts.blocks, scanned.faults, strict=True):
        for fault in faults:
            if (location := Location(block, fault.line or 1)) in lines:
                yield Fault(location, fault.message, fault.rule)
