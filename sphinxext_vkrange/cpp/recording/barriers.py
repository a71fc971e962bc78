"""The commands that take barriers: each image barrier, and what the call orders besides."""

from ...engine.sync.effects import MASK_MEMBERS
from ...operations.registry import OPERATIONS
from ...operations.sync.masks import IN_SAME_CALL, WITHOUT_BARRIER
from ...schema.members import Members
from ...vulkan.registry import ACCESSES, STAGES
from ..parts import Locations
from ..values.arrays import is_array
from ..values.model import Pointer, Struct
from . import arguments, instances
from .collector import Collector
from .events import Record
from .handles import CommandBuffer
from .typed import mask_of


def _masks_in(
    collector: Collector, struct: Struct, names: tuple[str, ...]
) -> tuple[Members, Locations]:
    members = {
        name: mask_of(collector.store.member(struct, name), STAGES if "Stage" in name else ACCESSES)
        for name in names
    }
    return members, {name: struct.location_of(name) for name in names}


class BarrierCall:
    """`holder` is a `VkDependencyInfo`, or the arguments of a command of the first form."""

    def __init__(
        self,
        collector: Collector,
        label: str,
        buffer: CommandBuffer,
        holder: Struct,
        version: str,
        is_of_event: bool,
    ) -> None:
        self._collector, self._label, self._buffer = collector, label, buffer
        self._holder, self._version, self._is_of_event = holder, version, is_of_event
        self._stages = _masks_in(collector, holder, () if version else MASK_MEMBERS[::2])
        self._records, self._is_unsure = 0, False

    def _listed(self, kind: str) -> list[Struct] | None:
        names = f"p{kind}Barriers", f"{kind[0].lower()}{kind[1:]}BarrierCount"
        c_type = f"Vk{kind}Barrier{self._version}"
        return arguments.structures(self._collector.store, self._holder, *names, c_type)

    def _add_masks(self, record: Record, members: Members, locations: Locations) -> None:
        record.members |= (
            members | self._stages[0] | ({IN_SAME_CALL: True} if self._records else {})
        )
        key = record.operation.key
        record.locations |= {
            f"{key}.{name}": at for name, at in (locations | self._stages[1]).items()
        }
        self._records += 1

    def _memory_barrier(self, struct: Struct | None, only_stages: bool) -> None:
        store, operation = self._collector.store, OPERATIONS[f"memoryBarrier{self._version}"]
        label, location = (struct.name, struct.location) if struct else ("", store.location)
        record = Record(
            operation, label or self._label, location, locations={operation.key: location}
        )
        names = MASK_MEMBERS if self._version else MASK_MEMBERS[1::2]
        members, locations = _masks_in(self._collector, struct, names) if struct else ({}, {})
        if only_stages:
            members |= dict.fromkeys(MASK_MEMBERS[1::2], frozenset()) | {WITHOUT_BARRIER: True}
        self._add_masks(record, members, locations)
        record.site, record.buffer = (store.offset, struct.origin if struct else 0), self._buffer
        record.is_move = record.reports_faults = True
        record.is_silent = only_stages or not any(
            isinstance(it, frozenset) for it in record.members.values()
        )
        self._collector.trace.record(record)
        self._note_inside(record)

    def _note_inside(self, record: Record) -> None:
        if not self._is_of_event:  # Events have other rules.
            instances.note_inside(self._collector.trace, self._buffer, record)

    def image_barriers(self, takes_effect: bool) -> None:
        collector, barriers = self._collector, self._listed("ImageMemory")
        if barriers is None:
            collector.trace.forget(None, self._buffer)
            pointer = collector.store.member(self._holder, "pImageMemoryBarriers")
            whole = pointer.place.owner if isinstance(pointer, Pointer) else None
            for struct in collector.checked_structures_in(
                whole if whole and is_array(whole) else pointer
            ):
                collector.use(struct)
        for struct in barriers or ():
            record = collector.use(struct, self._buffer if takes_effect else None)
            if record is None or record.error:
                collector.trace.forget(None, self._buffer)
            else:
                self._add_masks(record, {}, {})
                self._note_inside(record)

    def memory_barriers(self) -> None:
        """They come first, since a transition of the same call may rely on them."""
        listed = self._listed("Memory")
        if listed is None or (self._version and self._listed("BufferMemory") is None):
            self._collector.trace.forget_order(self._buffer)
            self._is_unsure = True
        for struct in listed or ():
            self._memory_barrier(struct, only_stages=False)

    def other_barriers(self) -> None:
        """A buffer's barrier does nothing for images but to order the stages."""
        for struct in self._listed("BufferMemory") or () if self._version else ():
            self._memory_barrier(struct, only_stages=True)
        if not self._records and not self._version:
            self._memory_barrier(None, only_stages=True)
        if self._is_unsure and not self._version:  # They may show its transitions to any access.
            self._collector.trace.forget_order(self._buffer)
