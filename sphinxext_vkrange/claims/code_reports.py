"""The many runs of a structure or a command as one report, and the lines of its faults."""

from collections.abc import Iterable

from ..cpp.parts import Location, Part, as_written
from ..engine.findings import Finding
from ..programs.runner import CheckedRecord, Runner
from ..programs.sites import explained
from ..words.wording import shorten
from . import expect
from .checked import Case
from .expect import Mismatch


def as_case(runs: list[CheckedRecord], runner: Runner) -> tuple[Case, CheckedRecord]:
    """It shows the first run that breaks a rule, or else the last. A rule counts at its worst."""
    shown = next((each for each in runs if not each.result.valid), runs[-1])
    broken: list[Finding] = []
    for each in runs:
        rules = {finding.rule for finding in broken}
        broken += [finding for finding in explained(each) if finding.rule not in rules]
    result, own = shown.result, (dict(shown.result.held), dict(shown.result.open))
    for each in runs:
        if each is not shown:
            result.include(each.result)
            result.notes += [note for note in each.result.notes if note not in result.notes]
    result.held |= own[0]  # The words are those of the run that is shown.
    result.open |= own[1]
    result.broken = broken
    result.keep_worst()
    draft = runner.examples.draft(shown.record)
    return Case(draft, result, expect.VALID, [], shorten(as_written(shown.record.label))), shown


def line_in(part: Part, locations: Iterable[Location]) -> int | None:
    """The first of some lines that is in this part."""
    return next((each.line for each in locations if each.part is part), None)


def located(fault: Mismatch, location: Location, path: Iterable[Location], part: Part) -> Mismatch:
    """At a line of `part`: its own, or else that of the call that led there."""
    found = Mismatch.at(line_in(part, (location, *path)), fault, fault.rule)
    if location.part is not part:
        found.origin = location.in_file
    return found
