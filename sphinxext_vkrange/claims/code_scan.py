"""The faults of code that was not written to be checked."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..cpp.parts import NOWHERE, Location, Part, Reached, Unread
from ..cpp.reader import Followed, follow_files, follow_page
from ..cpp.recording.schedule import records_in
from ..programs.runner import CheckedRecord, Runner
from ..programs.sites import by_site, explained
from ..readers.context import Context
from ..vulkan.device import UNKNOWN_DEVICE
from .code_options import CodeOptions, run_records
from .expect import Mismatch


class Fault(NamedTuple):
    location: Location
    message: str
    #: "" for a name or a value that does not exist.
    rule: str
    #: The lines of its structure or command, and those that led there.
    path: Sequence[Location] = ()

    @property
    def key(self) -> tuple[Location, str]:
        return self.location, self.rule or self.message


class Scanned(NamedTuple):
    #: For each block: how many structures and commands were checked, and its faults.
    checked: list[int]
    faults: list[list[Mismatch]]
    #: For how many of them the image was known.
    with_image: int
    #: Some of the code was past a limit, and was passed over.
    is_cut_short: bool
    unread: Sequence[Unread]


def on_any_device(context: Context) -> CodeOptions:
    """Unless the user names one. Hazards are checked too, unless the user says no."""
    context = replace(context, sync=context.sync is not False)
    return CodeOptions(context, device=None if context.device else {"base": UNKNOWN_DEVICE})


def knows_image(runs: list[CheckedRecord]) -> bool:
    return any(image.members for each in runs for image in each.record.images.values())


def _all_faults(followed: Followed, runner: Runner) -> Iterator[Fault]:
    for record in records_in(followed.steps):
        if (error := record.error) and not record.is_silent:
            at = record.location if error.location is NOWHERE else error.location
            yield Fault(at, error.message, "", record.path)
    for each in (each for runs in by_site(runner.checked) for each in runs):
        for finding in explained(each):
            at, path = each.location_of(finding.member), [each.record.location, *each.record.path]
            yield Fault(at, f"The code breaks {finding}", finding.rule, path)


def faults_in(followed: Followed, runner: Runner) -> list[Fault]:
    """Each rule once for a line."""
    found: dict[tuple[Location, str], Fault] = {}
    for fault in _all_faults(followed, runner):
        found.setdefault(fault.key, fault)
    return list(found.values())


def scan(blocks: list[Part], context: Context, reached: Reached | None = None) -> Scanned:
    """The faults that the blocks of a page have on any device.

    They were not written to be checked, so nothing that they leave out is held against them.
    With `reached`, the one block is a file, and the results for those others follow its own.
    """
    followed = follow_page(blocks) if reached is None else follow_files(blocks[0], reached)
    blocks = [*blocks, *(reached.parts if reached else ())]
    seen_from = blocks[0] if blocks else NOWHERE.part
    runner = run_records(followed.steps, on_any_device(context), seen_from)
    sites = by_site(runner.checked)
    checked = Counter(runs[0].record.path[-1].part for runs in sites)
    faults: dict[Part, list[Mismatch]] = {block: [] for block in blocks}
    for at, message, rule, _path in faults_in(followed, runner):
        faults[at.part].append(Mismatch.at(at.line, message, rule))
    return Scanned(
        [checked[block] for block in blocks],
        list(faults.values()),
        sum(map(knows_image, sites)),
        followed.is_cut_short,
        followed.unread,
    )
