"""Submissions, and the semaphores and the fences that order them."""

from itertools import zip_longest

from ...operations.registry import OPERATIONS
from ...operations.sync.masks import OF_SUBMIT_2
from ...readers.drafts import ONLY_IMAGE
from ...schema.members import Members
from ...schema.values import UNKNOWN
from ...vulkan.registry import STAGES
from ...vulkan.unknown import Unknown
from ..values.model import Struct, Value, identity_of, is_null
from . import arguments
from .events import Record, Submit
from .export import as_structure, chain_of
from .handles import CommandBuffer, ImageHandle, Signaller
from .trace import Trace
from .typed import mask_of


def name_of(trace: Trace, value: Value) -> object:
    """Of a semaphore or a fence."""
    value = trace.store.follow(value)
    return str(value.born) if isinstance(value, Signaller) else UNKNOWN


def record_step(trace: Trace, key: str, members: Members, image: ImageHandle | None = None) -> None:
    """A step of the queue's that orders others, and is reported only if it breaks a rule."""
    record = Record(OPERATIONS[key], key, trace.store.location, members)
    record.images = {ONLY_IMAGE: image} if image else {}
    record.is_on_queue = record.is_move = record.is_silent = record.reports_faults = True
    record.site = (trace.store.offset,) if key == "wait" else ()
    trace.record(record)


def _is_binary(semaphore: Value) -> bool:
    return isinstance(semaphore, Signaller) and not semaphore.may_be_timeline


def create(trace: Trace, kind: str, info: Struct) -> Value:
    """A wait for a new fence is a wait for nothing that comes later."""
    made = trace.make(Signaller)
    made.may_be_timeline = bool(list(chain_of(trace.store, info)))
    record_step(trace, "signal", {kind: name_of(trace, made)})
    return made


def execute(trace: Trace, buffers: list[Value], into: CommandBuffer | None) -> None:
    path = [trace.store.location, *(each.location for each in trace.calls)]
    for each in buffers:
        trace.add(Submit(trace.object_of(CommandBuffer, each), into, path))


def _handles(trace: Trace, owner: Struct, pointer: str, count: str) -> list[Value]:
    """A list of unknown length may have any."""
    listed = arguments.listed(trace.store, owner, pointer, count)
    return [Unknown()] if listed is None else listed


def _members(trace: Trace, listed: list[Value], c_type: str, name: str) -> list[Value]:
    return [trace.store.member(as_structure(trace.store, it, c_type), name) for it in listed]


def _submit_one(trace: Trace, info: Struct, is_version_2: bool) -> None:
    store = trace.store
    may_be_timeline = bool(list(chain_of(store, info)))
    if is_version_2:
        of_waits = _handles(trace, info, "pWaitSemaphoreInfos", "waitSemaphoreInfoCount")
        waits, stages, values = (
            _members(trace, of_waits, "VkSemaphoreSubmitInfo", name)
            for name in ("semaphore", "stageMask", "value")
        )
        # Many programs give the value 1 to a binary semaphore, which ignores it.
        may_be_timeline |= any(
            not is_null(value) and not _is_binary(store.follow(semaphore))
            for semaphore, value in zip(waits, values, strict=True)
        )
        of_signals = _handles(trace, info, "pSignalSemaphoreInfos", "signalSemaphoreInfoCount")
        signals = _members(trace, of_signals, "VkSemaphoreSubmitInfo", "semaphore")
        of_buffers = arguments.handles(store, info, "pCommandBufferInfos", "commandBufferInfoCount")
        buffers = _members(trace, of_buffers, "VkCommandBufferSubmitInfo", "commandBuffer")
    else:
        waits = _handles(trace, info, "pWaitSemaphores", "waitSemaphoreCount")
        stages = _handles(trace, info, "pWaitDstStageMask", "waitSemaphoreCount")
        signals = _handles(trace, info, "pSignalSemaphores", "signalSemaphoreCount")
        buffers = arguments.handles(store, info, "pCommandBuffers", "commandBufferCount")
    if may_be_timeline:
        record_step(trace, "wait", {"semaphore": UNKNOWN})
    for semaphore, mask in zip_longest(waits, stages, fillvalue=Unknown()):
        members = {"semaphore": name_of(trace, semaphore), "stageMask": mask_of(mask, STAGES)}
        record_step(trace, "wait", members | ({OF_SUBMIT_2: True} if is_version_2 else {}))
    execute(trace, buffers, None)
    trace.may_have_waited |= may_be_timeline  # Its signal may be in a later submission.
    for semaphore in signals:
        record_step(trace, "signal", {"semaphore": name_of(trace, semaphore)})


def submit(trace: Trace, queue: Value, given: Struct, version: str) -> None:
    store, own = trace.store, identity_of(queue) if isinstance(queue, Unknown | Struct) else queue
    # We follow one queue. What a barrier orders on it says nothing about another.
    trace.may_have_waited |= trace.last_queue not in (None, own)
    trace.last_queue = own
    for each in arguments.handles(store, given, "pSubmits", "submitCount"):
        _submit_one(trace, as_structure(store, each, f"VkSubmitInfo{version}"), bool(version))
    if "fence" in given.slots and not is_null(fence := store.member(given, "fence")):
        record_step(trace, "signal", {"fence": name_of(trace, fence)})
    trace.may_have_waited |= arguments.listed(store, given, "pSubmits", "submitCount") is None


def wait_for_fences(trace: Trace, given: Struct) -> None:
    for fence in _handles(trace, given, "pFences", "fenceCount"):
        record_step(trace, "wait", {"fence": name_of(trace, fence)})
