"""The faults of code that was not written to be checked."""

from typing import NamedTuple

from ..cpp.parts import Part, split_line
from ..cpp.reader import follow_page
from ..cpp.recording.events import Record
from ..cpp.recording.schedule import records_in
from ..readers.context import Context
from ..vulkan.device import UNKNOWN_DEVICE
from .code_options import CodeOptions, run_records
from .code_reports import by_site, explained, located
from .expect import Mismatch


class Scanned(NamedTuple):
    #: For each block: how many structures and commands were checked, and its faults.
    checked: list[int]
    faults: list[list[Mismatch]]
    #: For how many of them the image was known.
    with_image: int
    #: Some of the code was past a limit, and was passed over.
    is_cut_short: bool


def scan(blocks: list[Part], context: Context) -> Scanned:
    """The faults that the blocks of a page have on any device.

    They were not written to be checked, so nothing that they leave out is held against them.
    """
    followed = follow_page(blocks)
    steps = followed.steps
    given = CodeOptions(context, device=None if context.device else {"base": UNKNOWN_DEVICE})
    runner, checked, with_image = run_records(steps, given, blocks), [0] * len(blocks), 0
    found: dict[tuple[int | None, str], tuple[Mismatch, Record]] = {}
    for record in records_in(steps):
        if record.error and not record.is_silent:
            fault = Mismatch.at(record.error.line or record.line, record.error.message)
            found.setdefault((fault.line, fault), (fault, record))
    for runs in by_site(runner.outcomes):
        checked[split_line(runs[0].record.path[-1])[0]] += 1
        images = (it for each in runs for it in each.record.images.values())
        with_image += any(image.members for image in images)
        for each in runs:
            for finding in explained(each, blocks):
                fault = Mismatch.at(
                    each.draft.line_of(finding.member), f"The code breaks {finding}", finding.rule
                )
                found.setdefault((fault.line, finding.rule), (fault, each.record))
    faults: list[list[Mismatch]] = [[] for _block in blocks]
    for fault, record in found.values():
        block = split_line(fault.line or record.line)[0]
        faults[block].append(located(fault, record.path, blocks, block))
    return Scanned(checked, faults, with_image, followed.is_cut_short)
