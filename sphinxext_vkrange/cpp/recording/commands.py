"""What each call into Vulkan records."""

import re
from collections.abc import Callable
from typing import NamedTuple

from ...operations.registry import OPERATIONS
from ...vulkan.registry import TABLES
from ...vulkan.structures import COMMANDS
from ...vulkan.unknown import Unknown
from ..values.arrays import forget_elements, is_array
from ..values.datatypes import ANY, TUPLE, Type
from ..values.initialisers import assign
from ..values.model import LENGTH, Braces, Item, Pointer, Struct, Value, is_null
from ..values.vocabulary import COMPUTE, GRAPHICS
from . import arguments, creation, descriptors, instances, queues, swapchains
from .barriers import BarrierCall
from .collector import Collector
from .events import Begin
from .export import as_structure, type_of
from .handles import CommandBuffer, DescriptorSet, Swapchain
from .notes import Gap

_CHECKED = {it.code_form.command: it for it in OPERATIONS.values() if it.code_form.command}
_SUFFIX = re.compile(r"(Unique)?(KHR|EXT)?(Unique)?$")
_ALL = frozenset(_SUFFIX.sub("", name) for name in TABLES["pages"] if name.startswith("vk"))
#: vulkan.hpp leaves the object's name out of these.
_SHORT_METHODS = {
    "begin": "vkBeginCommandBuffer",
    "end": "vkEndCommandBuffer",
    "submit": "vkQueueSubmit",
    "submit2": "vkQueueSubmit2",
    "present": "vkQueuePresent",
    "waitIdle": "vkQueueWaitIdle",
    "bindMemory": "vkBindImageMemory",
    "getMemoryRequirements": "vkGetImageMemoryRequirements",
    "getImages": "vkGetSwapchainImages",
    "getSubresourceLayout": "vkGetImageSubresourceLayout",
}
_UNCHECKED_ON_IMAGES = re.compile(r"vk(Cmd|Copy|Transition)\w*Image|vkCmdClearAttachments")
_MAY_WAIT = re.compile(
    r"vk(Wait|QueueBindSparse|Get(Fence|Event)Status|GetSemaphoreCounter|GetQueryPoolRes)"
)
#: What follows a failure of these is not what an example is about.
_TAKEN_TO_SUCCEED = re.compile(
    r"(vk|vma)(Create|Allocate|Bind|End|Map|Flush|Reset|WaitFor|\w+WaitIdle|QueuePresent)"
)
_RETURN_A_RESULT_IN_HPP = ("vkWaitForFences", "vkQueuePresent")
_RESULT_AND_VALUE = Type("pair", TUPLE, parts=(ANY, ANY))


class Invocation(NamedTuple):
    collector: Collector
    #: Its name in C, and as it is written.
    command: str
    label: str
    #: The device, the queue or the command buffer.
    first: Value
    #: The other arguments, by the names of their parameters.
    given: Struct

    @property
    def buffer(self) -> CommandBuffer:
        return self.collector.trace.object_of(CommandBuffer, self.first)

    def argument(self, name: str) -> Value:
        return self.collector.store.member(self.given, name)


def command_named(name: str, is_method: bool) -> str | None:
    """The C name, with no suffix, of what a function or a method of Vulkan's calls."""
    name = _SUFFIX.sub("", name)
    if not is_method:
        if name.startswith("vma"):
            return f"vk{name[3:]}" if f"vk{name[3:]}" in creation.CREATIONS else name
        return name if name in _ALL else None
    rest = name[:1].upper() + name[1:]
    candidates = (
        _SHORT_METHODS.get(name),
        f"vkCmd{rest}",
        f"vk{rest}",
        f"vkGetPhysicalDevice{rest[3:]}",
    )
    return next((each for each in candidates if each in _ALL), None) if name[:1].islower() else None


def _barriers(call: Invocation, holder: Struct, version: str, takes_effect: bool = True) -> None:
    is_of_event = "Event" in call.command
    barriers = BarrierCall(call.collector, call.label, call.buffer, holder, version, is_of_event)
    if is_of_event:  # What an event waits for depends on where it was set.
        call.collector.trace.forget_order(call.buffer)
    if takes_effect:
        barriers.memory_barriers()
    barriers.image_barriers(takes_effect)
    if takes_effect:
        barriers.other_barriers()


def _dependency(call: Invocation, info: Value, takes_effect: bool = True) -> None:
    _barriers(call, as_structure(call.collector.store, info, "VkDependencyInfo"), "2", takes_effect)


def _wait_events_2(call: Invocation) -> None:
    store = call.collector.store
    for info in arguments.handles(store, call.given, "pDependencyInfos", "eventCount"):
        _dependency(call, info)


def _begin(call: Invocation) -> None:
    call.collector.trace.add(Begin(call.buffer))
    instances.leave(call.collector.trace, call.buffer)
    call.collector.store.forget(descriptors.parts_of(call.buffer))


def _execute(call: Invocation) -> None:
    store = call.collector.store
    buffers = arguments.handles(store, call.given, "pCommandBuffers", "commandBufferCount")
    queues.execute(call.collector.trace, buffers, call.buffer)


def _writes(call: Invocation) -> list[Struct]:
    names = ("pDescriptorWrites", "descriptorWriteCount", "VkWriteDescriptorSet")
    return arguments.structures(call.collector.store, call.given, *names) or []


def _push(call: Invocation) -> None:
    trace = call.collector.trace
    pushed = trace.make(DescriptorSet)
    descriptors.write(trace, call.label, _writes(call), pushed)
    point, index = call.argument("pipelineBindPoint"), call.argument("set")
    descriptors.bind_sets(trace, call.buffer, point, index, [pushed])


def _bind_sets(call: Invocation) -> None:
    trace = call.collector.trace
    sets = arguments.handles(trace.store, call.given, "pDescriptorSets", "descriptorSetCount")
    point, first = call.argument("pipelineBindPoint"), call.argument("firstSet")
    descriptors.bind_sets(trace, call.buffer, point, first, sets)


_HANDLERS: dict[str, Callable[[Invocation], None]] = {
    "vkCmdPipelineBarrier": lambda call: _barriers(call, call.given, ""),
    "vkCmdWaitEvents": lambda call: _barriers(call, call.given, ""),
    "vkCmdPipelineBarrier2": lambda call: _dependency(call, call.argument("pDependencyInfo")),
    # Its barriers are named again by the wait, and take effect there.
    "vkCmdSetEvent2": lambda call: _dependency(call, call.argument("pDependencyInfo"), False),
    "vkCmdWaitEvents2": _wait_events_2,
    "vkBeginCommandBuffer": _begin,
    "vkQueueSubmit": lambda call: queues.submit(call.collector.trace, call.first, call.given, ""),
    "vkQueueSubmit2": lambda call: queues.submit(call.collector.trace, call.first, call.given, "2"),
    "vkWaitForFences": lambda call: queues.wait_for_fences(call.collector.trace, call.given),
    "vkCmdExecuteCommands": _execute,
    "vkUpdateDescriptorSets": lambda call: descriptors.write(
        call.collector.trace, call.label, _writes(call), None
    ),
    "vkCmdPushDescriptorSet": _push,
    "vkCmdBindDescriptorSets": _bind_sets,
}


def _forget_outputs(collector: Collector, command: str, items: list[Item]) -> None:
    store = collector.store
    for item in items:
        if not isinstance(item.value, Pointer):
            continue
        place, target = item.value.place, store.follow(item.value)
        if isinstance(target, Struct) and ("Info" in type_of(target) or "Get" not in command):
            continue
        if not command.startswith(("vkCmd", "vkDestroy", "vkFree", "vkWait", "vkReset")):
            if place.owner and is_array(place.owner) and place.key == 0:
                forget_elements(store, place.owner)
            store.forget_at(place)


def _create(collector: Collector, command: str, items: list[Item], is_method: bool) -> Value | None:
    store, (c_type, make) = collector.store, creation.CREATIONS[command]
    info = store.follow(items[0].value) if items else 0
    # An engine may have a `createImage` of its own, which takes sizes and formats.
    is_other = isinstance(info, Struct) and type_of(info) not in (
        "",
        c_type.removeprefix("Vk"),
    )
    if is_other or isinstance(info, int) or (is_method and len(items) > 3):
        return None
    if is_method and isinstance(info, Unknown) and len(items) > 1:
        return None
    made = make(collector, as_structure(store, info, c_type))
    out = 1 if command.startswith("vkAllocate") else 2
    if len(items) <= out or (is_method and not isinstance(items[out].value, Pointer)):
        return made
    _forget_outputs(collector, command, items[out + 1 :])
    creation.write_out(store, items[out].value, made)
    return 0  # What follows a failure is not what the example is about.


def _swapchain_images(collector: Collector, first: Value, items: list[Item]) -> Value:
    made = creation.swapchain_images(collector, items[0].value if items else first)
    if len(items) < 3:
        return made
    if isinstance(count := items[1].value, Pointer):
        store = collector.store
        assign(store, count.place, store.member(made, LENGTH), store.location)
    if not is_null(items[2].value):
        creation.write_out(collector.store, items[2].value, made)
    return 0


def _acquire(collector: Collector, command: str, first: Value, items: list[Item]) -> Value:
    """vulkan.hpp gives a result and an index, and in `raii` the call is the swapchain's own."""
    store, given = collector.store, [item.value for item in items]
    is_in_c = len(given) == (2 if command.endswith("2") else 5)
    out = given.pop() if is_in_c else Unknown()
    if command.endswith("2"):
        info = as_structure(store, given[0] if given else Unknown(), "VkAcquireNextImageInfoKHR")
        given = [
            store.member(info, name) for name in ("swapchain", "timeout", "semaphore", "fence")
        ]
    elif isinstance(first, Swapchain):
        given.insert(0, first)
    swapchain, _timeout, semaphore, fence = [*given, 0, 0, 0, 0][:4]
    index = swapchains.acquire(collector.trace, swapchain, semaphore, fence, out)
    if is_in_c:
        return 0
    pair = store.new(_RESULT_AND_VALUE)
    for key, value in {0: 0, 1: index, "result": 0, "value": index}.items():
        store.write(pair.at(key), value, store.location)
    return pair


def _other(collector: Collector, command: str, label: str, first: Value, items: list[Item]) -> None:
    """A command whose parameters we do not look at one by one."""
    trace = collector.trace
    if command.startswith(("vkCmdDraw", "vkCmdDispatch")):
        point = GRAPHICS if command.startswith("vkCmdDraw") else COMPUTE
        descriptors.draw(trace, label, trace.object_of(CommandBuffer, first), point)
    elif command == "vkCmdBindPipeline" and len(items) == 2:
        buffer = trace.object_of(CommandBuffer, first)
        descriptors.bind_pipeline(trace, buffer, items[0].value, items[1].value)
    elif command.startswith(("vkCmdBindDescriptor", "vkCmdPushDescriptor")):
        collector.store.forget(descriptors.parts_of(trace.object_of(CommandBuffer, first)))
    elif command.startswith("vkCmdBeginRenderPass"):
        info, buffer = items[0].value if items else Unknown(), trace.object_of(CommandBuffer, first)
        instances.begin(trace, label, buffer, info, command.endswith("2"))
    elif command.startswith("vkCmdNextSubpass"):
        instances.next_subpass(trace, label, trace.object_of(CommandBuffer, first))
    elif command.startswith("vkCmdEndRender"):
        instances.end(trace, label, trace.object_of(CommandBuffer, first), "Rendering" in command)
    elif command == "vkQueuePresent" and items:
        swapchains.present(trace, label, items[0].value)
        return
    elif command.endswith("WaitIdle"):
        queues.record_step(trace, "waitIdle", {})
    elif _MAY_WAIT.match(command):
        trace.may_have_waited = True
    elif _UNCHECKED_ON_IMAGES.match(command):
        trace.note(Gap.COMMAND, label)
        if command.startswith("vkTransition"):
            trace.forget(None)
    _forget_outputs(collector, command, items)


def _with_gaps(collector: Collector, command: str, label: str, first: Value) -> None:
    """Some arguments are left out, so it may have moved any image."""
    trace = collector.trace
    if command in _CHECKED:
        trace.note(Gap.ARGUMENTS, label)
        instances.draw_unseen(trace)
    elif command != "vkWaitForFences":
        trace.forget(None)


def run(
    collector: Collector, command: str, label: str, first: Value, given: Braces, is_method: bool
) -> Value | None:
    """`given` starts after the first parameter. None if it is not Vulkan's call after all."""
    first, items = collector.store.follow(first), given.items
    collector.store.complete(given)
    if command in creation.CREATIONS:
        return _create(collector, command, items, is_method)
    if command == "vkGetSwapchainImages":
        return _swapchain_images(collector, first, items)
    if command.startswith("vkAcquireNextImage"):
        return _acquire(collector, command, first, items)
    if command not in _HANDLERS and command not in _CHECKED:
        _other(collector, command, label, first, items)
        gives_result = not is_method or command in _RETURN_A_RESULT_IN_HPP
        return 0 if gives_result and _TAKEN_TO_SUCCEED.match(command) else Unknown()
    is_whole = command in COMMANDS and not given.is_elided
    bound = arguments.bind(collector.store, command, items, is_method) if is_whole else None
    if bound is None:
        collector.trace.may_have_waited = True
        if is_method and not given.is_elided:
            return None
        _with_gaps(collector, command, label, first)
        for struct in collector.checked_structures_in(given):
            collector.use(struct)
        return Unknown()
    call = Invocation(collector, command, label, first, bound)
    if command in _HANDLERS:
        _HANDLERS[command](call)
        return 0
    buffer = call.buffer if command.startswith("vkCmd") else None
    if buffer and command == "vkCmdBeginRendering":
        instances.before_rendering(collector.trace, buffer, call.argument("pRenderingInfo"))
    record = collector.call(_CHECKED[command], label, bound, buffer)
    if buffer:
        instances.note_inside(collector.trace, buffer, record)
    if buffer and command == "vkCmdBeginRendering":
        instances.begin_rendering(collector.trace, buffer, record)
    _forget_outputs(collector, command, items[2:])
    return Unknown()
