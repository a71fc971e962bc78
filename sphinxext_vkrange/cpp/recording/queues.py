"""Submissions, and the semaphores and the fences that order them."""

from ...operations.registry import OPERATIONS
from ...operations.sync.masks import OF_SUBMIT_2
from ...readers.drafts import ONLY_IMAGE
from ...schema.members import Members
from ...schema.values import UNKNOWN
from ...vulkan.registry import STAGES
from ..values.model import Struct, Value, is_null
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


def create(trace: Trace, kind: str) -> Value:
    """A wait for a new fence is a wait for nothing that comes later."""
    made = trace.make(Signaller)
    record_step(trace, "signal", {kind: name_of(trace, made)})
    return made


def execute(trace: Trace, buffers: list[Value], into: CommandBuffer | None) -> None:
    path = [trace.store.location, *(each.location for each in trace.calls)]
    for each in buffers:
        trace.add(Submit(trace.object_of(CommandBuffer, each), into, path))


def _members(
    trace: Trace, info: Struct, pointer: str, count: str, c_type: str, name: str
) -> list[Value]:
    listed = arguments.handles(trace.store, info, pointer, count)
    return [trace.store.member(as_structure(trace.store, it, c_type), name) for it in listed]


def _submit_one(trace: Trace, info: Struct, is_version_2: bool) -> None:
    store = trace.store
    if is_version_2:
        of_waits = "pWaitSemaphoreInfos", "waitSemaphoreInfoCount", "VkSemaphoreSubmitInfo"
        waits, stages = (_members(trace, info, *of_waits, it) for it in ("semaphore", "stageMask"))
        of_signals = "pSignalSemaphoreInfos", "signalSemaphoreInfoCount", "VkSemaphoreSubmitInfo"
        signals = _members(trace, info, *of_signals, "semaphore")
        of_buffers = "pCommandBufferInfos", "commandBufferInfoCount", "VkCommandBufferSubmitInfo"
        buffers = _members(trace, info, *of_buffers, "commandBuffer")
    else:
        waits = arguments.handles(store, info, "pWaitSemaphores", "waitSemaphoreCount")
        stages = arguments.handles(store, info, "pWaitDstStageMask", "waitSemaphoreCount")
        signals = arguments.handles(store, info, "pSignalSemaphores", "signalSemaphoreCount")
        buffers = arguments.handles(store, info, "pCommandBuffers", "commandBufferCount")
    count = store.member(info, "waitSemaphoreInfoCount" if is_version_2 else "waitSemaphoreCount")
    if not isinstance(count, int) or next(chain_of(store, info), None):  # It may be a timeline.
        record_step(trace, "wait", {"semaphore": UNKNOWN})
    for semaphore, mask in zip(waits, stages, strict=False):
        members = {"semaphore": name_of(trace, semaphore), "stageMask": mask_of(mask, STAGES)}
        record_step(trace, "wait", members | ({OF_SUBMIT_2: True} if is_version_2 else {}))
    execute(trace, buffers, None)
    for semaphore in signals:
        record_step(trace, "signal", {"semaphore": name_of(trace, semaphore)})


def submit(trace: Trace, given: Struct, version: str) -> None:
    store = trace.store
    for each in arguments.handles(store, given, "pSubmits", "submitCount"):
        _submit_one(trace, as_structure(store, each, f"VkSubmitInfo{version}"), bool(version))
    if "fence" in given.slots and not is_null(fence := store.member(given, "fence")):
        record_step(trace, "signal", {"fence": name_of(trace, fence)})


def wait_for_fences(trace: Trace, given: Struct) -> None:
    for fence in arguments.handles(trace.store, given, "pFences", "fenceCount"):
        record_step(trace, "wait", {"fence": name_of(trace, fence)})
