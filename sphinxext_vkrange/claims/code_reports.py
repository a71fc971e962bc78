"""The many runs of each structure or command in a program, as one report."""

from collections import defaultdict
from collections.abc import Sequence

from ..cpp.parts import Part, line_in_words, origin_of, split_line
from ..cpp.recording.events import Record
from ..engine.findings import Finding
from ..words.wording import join, shorten
from . import expect
from .checked import Case
from .code_run import CheckedRecord
from .expect import Mismatch

_MOST_CALLS = 6
#: How the sentence about the calls and the rounds that led to a fault starts.
CIRCUMSTANCES = "This is "


def _circumstances(record: Record, parts: Sequence[Part]) -> str:
    """Such as "This is with `i` = 3, in `blit` (called on line 40)."."""
    phrases = [f"with {join(record.rounds, 'and')}"] if record.rounds else []
    seen_from = split_line(record.path[-1])[0]
    for call in reversed(record.calls[-_MOST_CALLS:]):
        name = call.function if " " in call.function else f"`{shorten(call.function)}`"
        phrases.append(f"in {name} (called on {line_in_words(call.line, parts, seen_from)})")
    return f"{CIRCUMSTANCES}{', '.join(phrases)}." if phrases else ""


def _without_unused_descriptors(outcomes: Sequence[CheckedRecord]) -> list[CheckedRecord]:
    """A bound descriptor may be there for another pipeline, which finds it right."""
    right_for = defaultdict(set)
    for each in outcomes:
        if each.record.descriptor and each.result.valid:
            right_for[each.record.descriptor].add(each.record.pipeline)
    return [
        each
        for each in outcomes
        if each.result.valid
        or each.record.descriptor is None
        or not right_for[each.record.descriptor] - {each.record.pipeline}
    ]


def by_site(outcomes: Sequence[CheckedRecord]) -> list[list[CheckedRecord]]:
    """The runs of each structure or command, in the order of the source."""
    sites = defaultdict(list)
    for each in _without_unused_descriptors(outcomes):
        if not each.record.is_silent:
            sites[each.record.site].append(each)
    return [sites[site] for site in sorted(sites)]


def explained(outcome: CheckedRecord, parts: Sequence[Part]) -> list[Finding]:
    """Its broken rules, each with the calls and the rounds that led to it."""
    where = _circumstances(outcome.record, parts) if outcome.result.broken else ""
    return [
        finding
        if finding.member.startswith("image.") and outcome.draft.steps
        else finding._replace(fix=f"{finding.fix} {where}".strip())
        for finding in outcome.result.broken
    ]


def as_case(runs: list[CheckedRecord], parts: Sequence[Part]) -> tuple[Case, CheckedRecord]:
    """It shows the first run that breaks a rule, or else the last. A rule counts at its worst."""
    shown = next((each for each in runs if not each.result.valid), runs[-1])
    broken: list[Finding] = []
    for each in runs:
        rules = {finding.rule for finding in broken}
        broken += [finding for finding in explained(each, parts) if finding.rule not in rules]
    result, own = shown.result, (dict(shown.result.held), dict(shown.result.open))
    for each in runs:
        if each is not shown:
            result.include(each.result)
            result.notes += [note for note in each.result.notes if note not in result.notes]
    result.held |= own[0]  # The words are those of the run that is shown.
    result.open |= own[1]
    result.broken = broken
    result.keep_worst()
    return Case(shown.draft, result, expect.VALID, [], shorten(shown.record.label)), shown


def own_line(line: int | None, path: Sequence[int], part: int = 0) -> int | None:
    """A line of this part for a fault: its own, or else that of the call that led there."""
    lines = (split_line(each) for each in (line, *path) if each)
    return next((own for index, own in lines if index == part), None)


def located(
    mismatch: Mismatch, path: Sequence[int], parts: Sequence[Part], part: int = 0
) -> Mismatch:
    line = own_line(mismatch.line, path, part) if mismatch.line else None
    found = Mismatch.at(line, mismatch, mismatch.rule)
    if mismatch.line and split_line(mismatch.line)[0] != part:
        found.origin = origin_of(mismatch.line, parts)
    return found
