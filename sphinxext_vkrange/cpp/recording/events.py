"""What a program does with Vulkan, in the order in which the host does it."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from ...engine.operation import Operation
from ...schema.members import Members
from ..parts import NOWHERE, CodeError, Location, Locations
from .handles import CommandBuffer, Descriptor, ImageHandle


class Call(NamedTuple):
    function: str
    location: Location


@dataclass(eq=False, slots=True)
class Record:
    """One run of a structure or a command."""

    operation: Operation[Any]
    label: str
    #: The line of the structure or the command.
    location: Location
    members: Members = field(default_factory=dict)
    locations: Locations = field(default_factory=dict)
    #: By the names that `members` has for them.
    images: dict[str, ImageHandle] = field(default_factory=dict)
    unread_structures: tuple[str, ...] = ()
    error: CodeError | None = None
    #: The runs with one site share a report. Reports are sorted by their sites.
    site: tuple[int, ...] = ()
    #: The calls that led here, outermost first, and the line that the innermost had reached.
    calls: tuple[Call, ...] = ()
    used_on: Location = NOWHERE
    #: The counters of the loops around it, as in "i = 3".
    rounds: tuple[str, ...] = ()
    #: Where it is recorded. What is no command neither needs nor changes a layout.
    buffer: CommandBuffer | None = None
    #: It is a command of the queue itself, as presenting is.
    is_on_queue: bool = False
    #: It changes layouts, or orders the accesses around it.
    is_move: bool = False
    #: It gets no report, since its values may be those of a run that cannot happen.
    is_silent: bool = False
    #: It is silent only because it has nothing to show, so a broken rule is still reported.
    reports_faults: bool = False
    #: For a draw: what it reads, and with which pipeline.
    descriptor: Descriptor | None = None
    pipeline: Hashable = None

    @property
    def is_command(self) -> bool:
        return self.buffer is not None or self.is_on_queue

    @property
    def path(self) -> list[Location]:
        """The lines that led to it, innermost first."""
        return [self.used_on, *(call.location for call in reversed(self.calls))]


class Begin(NamedTuple):
    buffer: CommandBuffer


class Submit(NamedTuple):
    buffer: CommandBuffer
    #: The primary buffer that executes it. None for a queue.
    into: CommandBuffer | None
    #: The lines that led to it.
    path: list[Location]


class Forget(NamedTuple):
    """The layouts of some images are no longer known."""

    #: None is all of them.
    images: list[ImageHandle] | None
    #: The buffer in which that happens. None is on the queue, and in each that is being recorded.
    buffer: CommandBuffer | None = None
    #: Only what orders the accesses to them is no longer known.
    keeps_layouts: bool = False
    #: The cause is only that other buffers may run before one that the code does not submit.
    is_at_start: bool = False


@dataclass(slots=True)
class Maybe:
    """The events from the position `since` up to here may not have happened."""

    since: int


class Restart(NamedTuple):
    """What follows is another run, which does not go on from this one."""


Event: TypeAlias = Record | Begin | Submit | Forget | Maybe | Restart
