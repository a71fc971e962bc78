"""The scan of blocks that have been placed in a program."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from ..claims.code_scan import Fault, on_any_device
from ..claims.excerpt_claims import checked_blocks
from ..claims.excerpts import check_page, faults_outside_program
from ..cpp.excerpts.page import Excerpts
from ..cpp.parts import Part, Unread
from ..readers.context import Context


class ScannedExcerpts(NamedTuple):
    #: Each is at a line of one of the blocks.
    faults: list[Fault]
    #: Those with a part in a checked structure or command.
    checked_blocks: Collection[Part] = ()
    #: How many of those structures and commands there are, and for how many the image was known.
    checked: int = 0
    with_image: int = 0
    is_cut_short: bool = False
    unread: Sequence[Unread] = ()


def scan_excerpts(excerpts: Excerpts, context: Context) -> ScannedExcerpts:
    """A fault in lines that the page does not show is for the scan of the program to report."""
    given = on_any_device(context)
    outside = list(faults_outside_program(excerpts, given))
    if not (excerpts.bear_on_images or excerpts.versions):
        return ScannedExcerpts(outside)
    page = check_page(excerpts, given)
    shown = [fault for fault in page.faults if fault.location.part in excerpts.blocks]
    return ScannedExcerpts(
        outside + shown,
        checked_blocks(excerpts, page),
        page.checked.total(),
        page.with_image,
        page.run.followed.is_cut_short,
        [*excerpts.reached.unread, *page.run.followed.unread],
    )
