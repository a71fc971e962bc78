"""The faults of code that was not written to be checked."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ..cpp.parts import NOWHERE, Location, Part, Reached, Unread
from ..cpp.reader import follow_files, follow_page
from ..cpp.recording.schedule import records_in
from ..programs.sites import by_site, explained
from ..readers.context import Context
from ..vulkan.device import UNKNOWN_DEVICE
from .code_options import CodeOptions, run_records
from .expect import Mismatch


class Scanned(NamedTuple):
    #: For each block: how many structures and commands were checked, and its faults.
    checked: list[int]
    faults: list[list[Mismatch]]
    #: For how many of them the image was known.
    with_image: int
    #: Some of the code was past a limit, and was passed over.
    is_cut_short: bool
    unread: Sequence[Unread]


def scan(blocks: list[Part], context: Context, reached: Reached | None = None) -> Scanned:
    """The faults that the blocks of a page have on any device.

    They were not written to be checked, so nothing that they leave out is held against them.
    With `reached`, the one block is a file, and the results for those others follow its own.
    """
    followed = follow_page(blocks) if reached is None else follow_files(blocks[0], reached)
    blocks = [*blocks, *(reached.parts if reached else ())]
    steps = followed.steps
    given = CodeOptions(context, device=None if context.device else {"base": UNKNOWN_DEVICE})
    runner = run_records(steps, given, blocks[0] if blocks else NOWHERE.part)
    checked, with_image = Counter[Part](), 0
    found: dict[tuple[Location, str], Mismatch] = {}
    for record in records_in(steps):
        if record.error and not record.is_silent:
            at, message = record.error.location, record.error.message
            at = record.location if at is NOWHERE else at
            found.setdefault((at, message), Mismatch.at(at.line, message))
    for runs in by_site(runner.checked):
        checked[runs[0].record.path[-1].part] += 1
        images = (it for each in runs for it in each.record.images.values())
        with_image += any(image.members for image in images)
        for each in runs:
            for finding in explained(each):
                at = each.location_of(finding.member)
                fault = Mismatch.at(at.line, f"The code breaks {finding}", finding.rule)
                found.setdefault((at, finding.rule), fault)
    faults: dict[Part, list[Mismatch]] = {block: [] for block in blocks}
    for (at, _what), fault in found.items():
        faults[at.part].append(fault)
    counts = [checked[block] for block in blocks]
    return Scanned(
        counts, list(faults.values()), with_image, followed.is_cut_short, followed.unread
    )
