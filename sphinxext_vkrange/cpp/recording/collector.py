"""When a structure is checked: where it is used, or else as it is left."""

from collections.abc import Hashable, Iterator
from typing import Any

from ...engine.operation import Operation
from ...engine.sync.effects import MASK_MEMBERS
from ...schema.members import comparable
from ..parts import CodeError
from ..values.datatypes import CHAIN, STRUCTURES, TUPLE
from ..values.initialisers import mark_reported
from ..values.model import Braces, Slots, Struct, Value, is_null
from .events import Record
from .export import CHECKED_STRUCTURES, Exporter, type_of
from .handles import CommandBuffer
from .notes import Gap
from .trace import Trace

_MOST_DEPTH = 4


def _is_changed(struct: Struct) -> bool:
    is_new = struct.slots.born > struct.reported_until and struct.type.name != ""
    return is_new or struct.last_assigned > struct.reported_until


def _note_use(struct: Struct, clock: int) -> None:
    struct.used_at = struct.reported_until = clock
    for part in struct.parts():
        _note_use(part, clock)


class Collector:
    def __init__(self, trace: Trace) -> None:
        self.trace, self.store = trace, trace.store
        #: When the run last left out some code, which may have been meant to fill a structure in.
        self.last_skip = 0
        #: By a structure's origin: what it was when it was last recorded, and that record's site.
        self._latest: dict[int, tuple[Hashable, tuple[int, ...]]] = {}
        #: By origin and the offset of a use.
        self._sites: dict[tuple[int, int], tuple[int, ...]] = {}
        #: The record of how unseen code got a structure. It is dropped if Vulkan gets it next.
        self._as_passed: dict[Struct, Record] = {}
        #: By origin, the records of structures that were left unused, and those that were used.
        self._unused: dict[int, list[Record]] = {}
        self._used: set[int] = set()

    def checked_structures_in(self, value: Value, depth: int = 0) -> Iterator[Struct]:
        """The structures to check that a value is, holds or points to."""
        self.store.spend()
        value = self.store.follow(value)
        if isinstance(value, Struct) and type_of(value) in CHECKED_STRUCTURES:
            yield value
        elif isinstance(value, Struct | Braces) and depth < _MOST_DEPTH:
            parts = value.items if isinstance(value, Braces) else list(value.slots.values())
            for part in parts:
                if not isinstance(part.value, int):
                    yield from self.checked_structures_in(part.value, depth + 1)

    def _site(self, struct: Struct, record: Record) -> tuple[int, ...]:
        """A structure that is used again unchanged shares the report of its last use."""
        offset, origin = self.store.offset, struct.origin
        images = tuple(image for image in record.images.values() if image.members)
        without_masks = [
            {name: it for name, it in each.items() if not name.endswith(MASK_MEMBERS)}
            for each in (record.members, record.locations)
        ]
        content = comparable((*without_masks, images))
        latest = self._latest.get(origin)
        if latest is None:
            site: tuple[int, ...] = (origin,)
        else:
            site = latest[1] if latest[0] == content else (offset, origin)
        site = self._sites.setdefault((origin, offset), site)
        self._latest[origin] = content, site
        return site

    def _record(self, struct: Struct, buffer: CommandBuffer | None = None) -> Record | None:
        """None if nothing is known about the structure."""
        operation = CHECKED_STRUCTURES[type_of(struct)]
        exporter = Exporter(self.trace, operation, struct.name, struct.location)
        record = exporter.record
        mark_reported(self.store, struct)
        try:
            if not exporter.take_structure(struct):
                return None
        except CodeError as error:
            record.error = error
        record.site, record.buffer = self._site(struct, record), buffer
        record.is_move = buffer is not None
        self.trace.record(record)
        return record

    def _note_null_image(self, struct: Struct) -> None:
        """A snippet may leave its image out. Code that creates one has most likely forgotten it."""
        is_null_image = "image" in STRUCTURES[type_of(struct)] and is_null(
            self.store.member(struct, "image")
        )
        if is_null_image and not all(image.is_made_unseen for image in self.trace.images):
            self.trace.note(Gap.NULL_IMAGE, f"Vk{type_of(struct)}")

    def use(self, struct: Struct, buffer: CommandBuffer | None = None) -> Record | None:
        """Record a structure that Vulkan is given. With `buffer` it is a barrier in that."""
        if passed := self._as_passed.pop(struct, None):
            passed.is_silent = True
        if struct.origin not in self._used:
            self._used.add(struct.origin)
            for unused in self._unused.pop(struct.origin, ()):
                unused.is_silent = True
        self._note_null_image(struct)
        record = self._record(struct, buffer)
        _note_use(struct, self.store.tick())
        return record

    def call(
        self, operation: Operation[Any], label: str, arguments: Struct, buffer: CommandBuffer | None
    ) -> Record | None:
        exporter = Exporter(self.trace, operation, label, self.store.location)
        record, is_known = exporter.record, True
        try:
            is_known = exporter.take_call(arguments)
        except CodeError as error:
            record.error = error
        for struct in exporter.parts:
            self._used.add(struct.origin)
            if passed := self._as_passed.pop(struct, None):
                passed.is_silent = True
            _note_use(struct, self.store.clock)
        if is_known:
            record.site, record.buffer = (self.store.offset,), buffer
            self.trace.record(record)
        return record if is_known else None

    def pass_to_unseen_code(self, struct: Struct, is_worth_checking: bool = True) -> None:
        """Give a structure to code that we cannot see, which may use it or fill it in."""
        self.store.forget_omitted(struct)
        is_part = struct.parent is not None and type_of(struct.parent) in CHECKED_STRUCTURES
        if (
            _is_changed(struct)
            and not is_part
            and is_worth_checking
            and (record := self._record(struct))
        ):
            self._as_passed[struct] = record
        mark_reported(self.store, struct)

    def leave(self, value: Value, is_unfinished: bool, depth: int = 0) -> None:
        """Check what has not been used of a value that goes out of sight."""
        if not isinstance(value, Struct) or depth > _MOST_DEPTH:
            return
        is_unfinished = is_unfinished or value.is_unfinished or value.slots.born < self.last_skip
        kind = type_of(value)
        if kind in CHECKED_STRUCTURES:
            self._leave_checked(value, is_unfinished)
        elif kind in ("", CHAIN, TUPLE):
            self.store.spend(len(value.slots) // 4)
            for part in value.parts():
                self.leave(part, is_unfinished or value.type.definition is not None, depth + 1)

    def _leave_checked(self, struct: Struct, is_unfinished: bool) -> None:
        # A helper that fills in a structure need not use it each time that it is called.
        is_left_over = struct.origin in self._used and not struct.used_at
        if not _is_changed(struct) or is_left_over:
            return
        if is_unfinished:
            self.store.forget_omitted(struct)
        if record := self._record(struct):
            record.used_on = struct.location
            self._unused.setdefault(struct.origin, []).append(record)

    def leave_scope(self, scope: Slots, is_unfinished: bool = False) -> None:
        for slot in list(scope.values()):
            if isinstance(slot.value, Struct):
                self.leave(slot.value, is_unfinished)
