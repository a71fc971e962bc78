"""The many runs of each structure or command, and the calls that led to one of them."""

from collections import defaultdict
from collections.abc import Sequence

from ..cpp.parts import as_written
from ..cpp.recording.events import Record
from ..engine import hazards
from ..engine.findings import Finding
from ..operations.registry import IMAGE
from ..words.wording import join, shorten
from .runner import CheckedRecord

_MOST_CALLS = 6
_HAZARD_IDS = frozenset(each.id for each in hazards.rule.rules)


def _circumstances(record: Record) -> str:
    """Such as "This is with `i` = 3, in `blit` (called on line 40)."."""
    phrases = [f"with {join(record.rounds, 'and')}"] if record.rounds else []
    own, outermost = record.location.part, record.path[-1].part
    # A finding in an included file is reported there, where a bare "line 3" would mislead.
    seen_from = own if own.is_whole_file and outermost.name else outermost
    for call in reversed(record.calls[-_MOST_CALLS:]):
        name = f"`{shorten(as_written(call.function))}`" if call.function else "a lambda"
        phrases.append(f"in {name} (called on {call.location.in_words(seen_from)})")
    return f"This is {', '.join(phrases)}." if phrases else ""


def _wrongness(checked: CheckedRecord) -> int:
    """0 if it is valid, 1 if it has only hazards, and 2 if its layout or its view is wrong."""
    return max((1 if it.rule in _HAZARD_IDS else 2 for it in checked.result.broken), default=0)


def _without_unused_descriptors(runs: Sequence[CheckedRecord]) -> list[CheckedRecord]:
    """A bound descriptor may be there for another pipeline, which finds less wrong with it."""
    uses = defaultdict(set)
    for each in runs:
        if each.record.descriptor:
            uses[each.record.descriptor].add((each.record.pipeline, _wrongness(each)))
    return [
        each
        for each in runs
        if each.record.descriptor is None
        or each.result.valid
        or not any(
            pipeline != each.record.pipeline and wrongness < _wrongness(each)
            for pipeline, wrongness in uses[each.record.descriptor]
        )
    ]


def by_site(runs: Sequence[CheckedRecord]) -> list[list[CheckedRecord]]:
    """The runs of each structure or command, in the order of the source."""
    sites = defaultdict(list)
    for each in _without_unused_descriptors(runs):
        if each.is_reported:
            sites[each.record.site].append(each)
    return [sites[site] for site in sorted(sites)]


def explained(checked: CheckedRecord) -> list[Finding]:
    """Its broken rules, each with the calls and the rounds that led to it."""
    where = _circumstances(checked.record) if checked.result.broken else ""
    # The calls that lead to the use of an image say nothing about a fault in the image.
    is_use = checked.record.operation is not IMAGE
    return [
        finding
        if is_use and finding.member.startswith("image.")
        else finding._replace(fix=f"{finding.fix} {where}".strip())
        for finding in checked.result.broken
    ]
