"""The events of a program, from the order of recording into the order of execution."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ..parts import Location
from .events import Begin, Event, Forget, Maybe, Record, Restart, Submit
from .handles import CommandBuffer, ImageHandle

#: Buffers that are submitted again and again, or that execute each other, end here.
_MOST_REPEATS = 10_000


class Scheduled(NamedTuple):
    event: Record | Forget | Restart
    #: The lines that led to its submission.
    path: tuple[Location, ...] = ()


@dataclass(eq=False)
class _Recording:
    events: list[Record | Forget] = field(default_factory=list)
    #: The images whose layouts it changes. Dictionaries keep their order.
    moved: dict[ImageHandle, None] = field(default_factory=dict)
    used: dict[ImageHandle, None] = field(default_factory=dict)
    is_submitted: bool = False


class _Submitted(NamedTuple):
    recording: _Recording
    length: int
    path: tuple[Location, ...]


class _Touches:
    """The position at which each image is touched, with its recording or None for the queue."""

    def __init__(self) -> None:
        self._rows: list[tuple[int, _Recording | None, ImageHandle]] = []

    def add(
        self, position: int, recording: _Recording | None, images: Iterable[ImageHandle]
    ) -> None:
        self._rows += ((position, recording, image) for image in images)

    def since(self, position: int) -> dict[_Recording | None, list[ImageHandle]]:
        """An image that was made since then is there only if that code ran, so is left out."""
        rows = self._rows
        start = bisect_left(rows, position, key=lambda row: row[0])
        rows[start:] = sorted({row[1:]: row for row in rows[start:]}.values(), key=lambda it: it[0])
        found: dict[_Recording | None, list[ImageHandle]] = defaultdict(list)
        for _position, recording, image in rows[start:]:
            if image.position < position:
                found[recording].append(image)
        return found


class _Scheduler:
    """For one run. Only at its end is it known which recordings were never submitted."""

    def __init__(self) -> None:
        self.queue: list[Record | Forget | _Submitted | _Recording] = []
        self._current: dict[CommandBuffer, _Recording] = {}
        self._open: dict[_Recording, None] = {}
        #: The changes of layout, and all uses.
        self._moves, self._uses = _Touches(), _Touches()
        #: The position of each recording's last memory barrier.
        self._ordered: dict[_Recording, int] = {}
        self._repeats = 0

    def _recording(self, buffer: CommandBuffer) -> _Recording:
        if buffer not in self._current:
            self._current[buffer] = recording = _Recording()
            self._open[recording] = None
            self.queue.append(recording)
        return self._current[buffer]

    def _move(self, position: int, recording: _Recording | None, images: list[ImageHandle]) -> None:
        self._moves.add(position, recording, images)
        if recording:
            recording.moved |= dict.fromkeys(images)

    def _use(self, position: int, recording: _Recording | None, images: list[ImageHandle]) -> None:
        self._uses.add(position, recording, images)
        if recording:
            recording.used |= dict.fromkeys(images)

    def _forget(self, event: Forget) -> None:
        if event.buffer:
            self._recording(event.buffer).events.append(event)
            return
        self.queue.append(event)
        for recording in () if event.keeps_layouts else self._open:
            if recording.events and recording.events[-1] != event:
                recording.events.append(event)

    def _submit(self, position: int, event: Submit) -> None:
        recording = self._current.get(event.buffer)
        if recording and recording.is_submitted:
            self._repeats += len(recording.events)
        if recording is None or (recording.is_submitted and self._repeats > _MOST_REPEATS):
            self._forget(Forget(None, event.into))
            return
        recording.is_submitted = True
        self._open.pop(recording, None)
        primary = self._recording(event.into) if event.into else None
        self._move(position, primary, list(recording.moved))
        self._use(position, primary, list(recording.used))
        if primary:
            primary.events += recording.events
        else:
            self.queue.append(_Submitted(recording, len(recording.events), tuple(event.path)))

    def _may_not_have_run(self, since: int) -> None:
        for touches in (self._moves, self._uses):
            for recording, images in touches.since(since).items():
                event = Forget(images, keeps_layouts=touches is self._uses)
                (recording.events if recording else self.queue).append(event)
        for recording in self._open:
            if self._ordered.get(recording, -1) >= since:
                recording.events.append(Forget(None, keeps_layouts=True))

    def take(self, position: int, event: Event) -> None:
        if isinstance(event, Record):
            if event.buffer is None:
                self.queue.append(event)
                self._use(position, None, list(event.images.values()) if event.is_on_queue else [])
                return
            if self._recording(event.buffer).is_submitted:  # It was begun again out of sight.
                del self._current[event.buffer]
            recording = self._recording(event.buffer)
            recording.events.append(event)
            self._use(position, recording, list(event.images.values()))
            if event.operation.is_only_sync:
                self._ordered[recording] = position
            if event.is_move:
                self._move(position, recording, list(event.images.values()))
        elif isinstance(event, Begin):
            if earlier := self._current.pop(event.buffer, None):
                self._open.pop(earlier, None)
            self._recording(event.buffer)
        elif isinstance(event, Submit):
            self._submit(position, event)
        elif isinstance(event, Forget):
            self._forget(event)
        elif isinstance(event, Maybe):
            self._may_not_have_run(event.since)

    def in_order(self) -> Iterator[Scheduled]:
        recordings = [it for it in self.queue if isinstance(it, _Recording)]
        users = Counter(image for it in recordings for image in _first_uses(it))
        # Unseen code may submit these at any time from their start.
        unsure: dict[ImageHandle, None] = {}
        for entry in self.queue:
            if isinstance(entry, _Recording):
                unsure |= {} if entry.is_submitted else entry.moved
            elif isinstance(entry, _Submitted):
                if shared := [it for it in _first_uses(entry.recording) if it in unsure]:
                    yield Scheduled(Forget(shared))
                yield from (
                    Scheduled(it, entry.path) for it in entry.recording.events[: entry.length]
                )
            else:
                presented = (
                    entry.images.values() if isinstance(entry, Record) and entry.is_on_queue else ()
                )
                if shared := [it for it in presented if it in unsure]:
                    yield Scheduled(Forget(shared))
                yield Scheduled(entry)
        for recording in recordings:
            if not recording.is_submitted:
                uses = _first_uses(recording).items()
                yield Scheduled(Forget([it for it, _use in uses if users[it] > 1]))
                older = [it for it, use in uses if users[it] == 1 and not _is_as_created(it, use)]
                yield Scheduled(Forget(older, is_at_start=True))
                yield Scheduled(Forget(None, keeps_layouts=True))
                yield from map(Scheduled, recording.events)


def _first_uses(recording: _Recording) -> dict[ImageHandle, Record]:
    records = (it for it in reversed(recording.events) if isinstance(it, Record))
    return {image: record for record in records for image in record.images.values()}


def _is_as_created(image: ImageHandle, first_use: Record) -> bool:
    """Whether no other code can have moved an image before the one buffer that uses it."""
    discards = first_use.is_move and str(first_use.members.get("oldLayout")) == "UNDEFINED"
    return discards or not (image.outlives_run or image.is_lost)


def schedule(events: list[Event]) -> Iterator[Scheduled]:
    scheduler = _Scheduler()
    for position, event in enumerate(events):
        if isinstance(event, Restart):
            yield from scheduler.in_order()
            yield Scheduled(event)
            scheduler = _Scheduler()
        else:
            scheduler.take(position, event)
    yield from scheduler.in_order()


def records_in(steps: Iterable[Scheduled]) -> Iterator[Record]:
    return (step.event for step in steps if isinstance(step.event, Record))
