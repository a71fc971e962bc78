"""The lines of a program that a report rests on, and which of them its block shows."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from ..cpp.parts import NOWHERE, Location, Part
from ..cpp.recording.events import Record
from ..programs.runner import CheckedRecord

#: One run of a structure or a command: its line, and the lines that led to it.
RunLines = tuple[Location, ...]


class ReportLines(NamedTuple):
    #: Its own line. None for a structure that Vulkan is never given, which may become a part.
    origin: Location | None
    runs: frozenset[RunLines]
    #: Those that declare it, fill it in or hand it to Vulkan.
    filling: frozenset[Location]
    #: Those of `filling` that the block shows.
    in_block: frozenset[Location]
    #: The block hands it to Vulkan, or calls what does.
    is_finished: bool
    #: How many calls lie between the block and the line that hands it to Vulkan.
    calls_away: int


class BlockLines(NamedTuple):
    """The lines of a program that a block shows."""

    #: Each with its line in the block.
    shown: Mapping[Location, int]
    #: For a run of an edited program: where a line is in the program itself.
    in_program: Callable[[Location], Location] = lambda location: location

    @classmethod
    def whole(cls, part: Part) -> "BlockLines":
        return cls({Location(part, line): line for line in range(1, part.text.count("\n") + 2)})

    def of_run(self, record: Record) -> RunLines:
        return tuple(map(self.in_program, (record.location, *record.path)))

    def leading_to(self, run: RunLines) -> list[int]:
        """Innermost first. A block that only fills a structure in may have its declaration."""
        own, *path = (self.shown.get(at) for at in run)
        return list(filter(None, path if any(path) else [own]))

    def of_report(self, runs: Sequence[CheckedRecord]) -> ReportLines:
        records = [each.record for each in runs]
        lines = {at for it in records for at in (it.location, it.used_on, *it.locations.values())}
        filling = frozenset(map(self.in_program, lines - {NOWHERE}))
        used = [self.of_run(it) for it in records if it.is_command or it.used_on != it.location]
        depths = [depth for run in used for depth, at in enumerate(run[1:]) if at in self.shown]
        return ReportLines(
            origin=used[0][0] if used else None,
            runs=frozenset(map(self.of_run, records)),
            filling=filling,
            in_block=frozenset(at for at in filling if at in self.shown),
            is_finished=bool(depths),
            calls_away=min(depths, default=0),
        )
