"""The steps that only order others: `memoryBarrier`, `signal`, `wait`, `waitIdle` and `acquire`."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...drawing.shapes import Picture
from ...engine.operation import Check, Operation, Placement, image_of
from ...engine.rule import Subject
from ...engine.sync.effects import (
    ALL_STAGES,
    Acquisition,
    Dependency,
    Effect,
    Masks,
    Ordering,
    Signal,
    Wait,
)
from ...schema import values
from ...schema.given import Given
from ...schema.members import Group
from ...vulkan.device import Device
from ...vulkan.image import Image
from ...vulkan.unknown import is_known
from ...words.translation import translate
from ..placement import INSIDE
from . import checks
from .masks import IN_SAME_CALL, MASKS, OF_SUBMIT_2, WITHOUT_BARRIER, masks_of, read_stages

_NAMES = dict.fromkeys(("semaphore", "fence"), values.text)


class _SyncOperation(Operation[Subject]):
    rule_sets = ()
    facts = {}  # noqa: RUF012 - it is never changed
    is_only_sync = True

    def images(self, subject: Subject) -> Sequence[Image]:
        return []

    def phrases(self, subject: Subject) -> list[str]:
        return [translate(self.verb)]

    def pictures(self, subject: Subject, summary: str) -> list[Picture]:
        return []


class MemoryBarrier(NamedTuple):
    device: Device
    is_version_2: bool
    masks: Masks
    is_in_same_call: bool
    #: It stands for the order of stages that a call gives, and is no barrier that an author wrote.
    is_only_order: bool


class MemoryBarrierOperation(_SyncOperation[MemoryBarrier]):
    verb = "barrier"
    is_barrier = True
    members = Group({**MASKS, **INSIDE})

    def __init__(self, key: str) -> None:
        self.key = key

    def build(self, given: Given, images: Mapping[str, Image]) -> MemoryBarrier:
        is_version_2 = self.key.endswith("2")
        return MemoryBarrier(
            given.device,
            is_version_2,
            masks_of(given),
            IN_SAME_CALL in given,
            WITHOUT_BARRIER in given,
        )

    def mask_checks(self, placed: Placement) -> list[Check]:
        is_of_buffer = placed.subject.is_only_order and placed.subject.is_version_2
        return [] if is_of_buffer else checks.of_memory_barrier(placed)

    def effects(self, subject: MemoryBarrier) -> list[Effect]:
        dependency = Dependency.of(subject.masks, subject.is_version_2)
        dependency = dependency.without_accesses if subject.is_only_order else dependency
        return [Ordering((dependency,), is_simultaneous=subject.is_in_same_call)]


class _QueueOperation(_SyncOperation[list[Effect]]):
    def effects(self, subject: list[Effect]) -> list[Effect]:
        return subject


def _named(given: Given) -> list[tuple[str, str]]:
    """A semaphore and a fence may have one name."""
    if not any(kind in given for kind in _NAMES):
        raise given.fault("semaphore", "Give the name of a `semaphore` or a `fence`.")
    return [(kind, given.get(kind)) for kind in _NAMES if kind in given]


class SignalOperation(_QueueOperation):
    key = verb = "signal"
    members = Group(_NAMES)

    def build(self, given: Given, images: Mapping[str, Image]) -> list[Effect]:
        return [Signal(kind, name if is_known(name) else None) for kind, name in _named(given)]


class Waits(NamedTuple):
    effects: list[Effect]
    #: None if the rules of `VkSubmitInfo` are not about it.
    stages: frozenset[str] | None


class WaitOperation(_SyncOperation[Waits]):
    key = verb = "wait"
    members = Group({**_NAMES, "stageMask": read_stages})

    def build(self, given: Given, images: Mapping[str, Image]) -> Waits:
        if "stageMask" in given and "fence" in given and "semaphore" not in given:
            raise given.fault("stageMask", "Only a `semaphore` has a `stageMask`.")
        stages, waits = given.get("stageMask"), list[Effect]()
        for kind, name in _named(given):
            known_name = (kind, name) if is_known(name) else None
            if kind == "fence":
                waits.append(Wait(known_name, None, is_known(name)))
            else:
                is_sure = is_known(name) and is_known(stages)
                waits.append(Wait(known_name, stages if is_known(stages) else ALL_STAGES, is_sure))
        return Waits(waits, stages if "semaphore" in given and OF_SUBMIT_2 not in given else None)

    def mask_checks(self, placed: Placement) -> list[Check]:
        stages = placed.subject.stages
        return [] if stages is None else checks.of_wait(placed.device, stages)

    def effects(self, subject: Waits) -> list[Effect]:
        return subject.effects


class WaitIdleOperation(_QueueOperation):
    key, verb = "waitIdle", "wait"
    members = Group({})

    def build(self, given: Given, images: Mapping[str, Image]) -> list[Effect]:
        return [Wait(None)]


class AcquireOperation(_QueueOperation):
    key = verb = "acquire"
    members = Group({"image": values.image_name, **_NAMES}, alternatives=("image",))

    def build(self, given: Given, images: Mapping[str, Image]) -> list[Effect]:
        names = tuple(name for name in _named(given) if is_known(name[1]))
        unknown = [Signal(kind, None) for kind, name in _named(given) if not is_known(name)]
        return [*unknown, Acquisition(image_of(given, images), names)]

    def images(self, subject: list[Effect]) -> list[Image]:
        return [each.image for each in subject if isinstance(each, Acquisition)]


ORDERINGS = (
    MemoryBarrierOperation("memoryBarrier"),
    MemoryBarrierOperation("memoryBarrier2"),
    SignalOperation(),
    WaitOperation(),
    WaitIdleOperation(),
    AcquireOperation(),
)
