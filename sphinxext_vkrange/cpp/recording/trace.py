"""The events of a run as they are gathered, and the objects behind unknown handles."""

from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from ...vulkan.unknown import Unknown
from ..parts import CodeError
from ..values.datatypes import ANY, array_of
from ..values.model import Handle, MemberKey, Struct, Value, identity_of
from ..values.store import Store
from .events import Call, Event, Forget, Maybe, Record, Restart, Submit
from .handles import CommandBuffer, Holder, ImageHandle, VulkanObject
from .notes import CodeNote, Gap

Kind = TypeVar("Kind", bound=VulkanObject)

_MOST_SITES = 10_000
#: What checking a record costs, in the units of the budget.
_COST_OF_A_RECORD = 100


class Trace:
    def __init__(self, store: Store) -> None:
        self.store = store
        self.events: list[Event] = []
        self.notes: dict[CodeNote, None] = {}
        self.is_cut_short = False
        self.calls: list[Call] = []
        self.rounds: list[str] = []
        #: The images of this run.
        self.images: list[ImageHandle] = []
        #: The unknown values that are the format of a swapchain.
        self.surface_formats: set[Hashable] = set()
        #: The unknown values that unseen code has been given.
        self.given_away: set[Hashable] = set()
        #: Since the queue's last command, code that we do not follow may have waited for it.
        self.may_have_waited = False
        self.last_queue: object = None
        self._made_unseen: dict[tuple[type, Hashable], VulkanObject] = {}
        self._sites: set[tuple[int, ...]] = set()
        self._elision_seen = 0

    def add(self, event: Event) -> None:
        if self._elision_seen != self.store.last_elision:
            self._elision_seen = self.store.last_elision
            self.events.append(Forget(None))
        if self.may_have_waited and (
            isinstance(event, Submit) or (isinstance(event, Record) and event.is_on_queue)
        ):
            self.may_have_waited = False
            self.events.append(Forget(None, keeps_layouts=True))
        self.events.append(event)

    def record(self, record: Record) -> None:
        record.calls, record.used_on = tuple(self.calls), self.store.location
        record.rounds = tuple(filter(None, self.rounds))
        self.add(record)
        self._sites.add(record.site)
        if len(self._sites) > _MOST_SITES:
            raise CodeError(f"The code has more than {_MOST_SITES:,} structures.", record.location)
        self.store.spend(_COST_OF_A_RECORD)

    def note(self, gap: Gap, name: str = "", detail: str = "") -> None:
        """It is about the line that the run has reached."""
        # The budget runs low once, and that note speaks for all later lines.
        if gap is not Gap.LOW_BUDGET or all(each.gap is not gap for each in self.notes):
            self.notes[CodeNote(gap, self.store.location, name, detail)] = None

    def forget(self, images: list[ImageHandle] | None, buffer: CommandBuffer | None = None) -> None:
        event = Forget(images, buffer)
        if images != [] and self.events[-1:] != [event]:
            self.store.spend(len(images or ()) // 4)
            self.add(event)

    def forget_order(self, buffer: CommandBuffer) -> None:
        """A command that we do not follow may order all that came before."""
        self.add(Forget(None, buffer, keeps_layouts=True))

    def maybe(self, since: int) -> Maybe:
        event = Maybe(since)
        if since < len(self.events):
            self.events.append(event)
        return event

    @contextmanager
    def at_any_time(self) -> Iterator[None]:
        """What is recorded here starts from unknown layouts, and may happen again later."""
        position = len(self.events)
        self.events.append(Forget(None))
        yield
        records = [each for each in self.events[position:] if isinstance(each, Record)]
        for record in records:
            for image in record.images.values():
                image.is_lost = image.is_lost or record.is_move
        if not records:
            self.events[position] = Forget([])

    def restart(self) -> None:
        if self.events and not isinstance(self.events[-1], Restart):
            self.events.append(Restart())
        self._made_unseen.clear()
        self.given_away.clear()
        self.images = (
            []
            if not self.store.policy.shares_handles
            else [it for it in self.images if not it.is_made_unseen]
        )

    def make(self, kind: type[Kind], is_made_unseen: bool = False) -> Kind:
        made = kind(self.store.tick(), is_made_unseen=is_made_unseen)
        if isinstance(made, ImageHandle):
            made.position = -1 if is_made_unseen else len(self.events)
            self.images.append(made)
        if isinstance(made, Holder):
            made.parts = self.store.new(array_of(ANY))
            made.parts.slots.born = 0  # It may be older than the branch that first names it.
        if isinstance(made, CommandBuffer):
            made.scope = self.store.new(ANY)
            made.scope.slots.born = 0
        return made

    def find(self, kind: type[Kind], value: Value) -> Kind | None:
        """The object that a value is, if it has been met as one of this kind."""
        if isinstance(value, Unknown | Struct):
            value = self._made_unseen.get((kind, identity_of(value)), value)
        return value if isinstance(value, kind) else None

    def object_of(self, kind: type[Kind], value: Value) -> Kind:
        value = self.store.follow(value)
        if found := self.find(kind, value):
            return found
        key = value if isinstance(value, Handle) else identity_of(value)
        made = self._made_unseen[kind, key] = self.make(kind, is_made_unseen=True)
        if isinstance(value, Struct):
            made.name = value.name
        elif isinstance(key, MemberKey) and isinstance(key.name, str):
            made.name = key.name if key.owner is None or key.name.isidentifier() else ""
        if isinstance(made, CommandBuffer) and key in self.given_away:
            self.forget(None, made)
        elif isinstance(made, ImageHandle) and key in self.given_away:
            self.forget([made])
        return made

    def made_unseen(self, kind: type[Kind]) -> list[Kind]:
        self.store.spend(len(self._made_unseen) // 4)
        return [each for each in self._made_unseen.values() if isinstance(each, kind)]
