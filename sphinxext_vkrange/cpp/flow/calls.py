"""What a call does: Vulkan's commands, vulkan.hpp's setters, and helpers that we cannot see."""

import re
from collections.abc import Iterator
from functools import partial
from typing import Any

from ...engine.operation import Operation
from ...readers.drafts import Draft
from ...vulkan.registry import TABLES
from ...vulkan.unknown import Unknown
from ..recording.collector import Collector
from ..recording.export import as_structure, export_call, parameters_of, says_something, type_of
from ..values.initialisers import ARRAY_LENGTH, assign, convert, elements
from ..values.model import Braces, Handle, Item, Place, Pointer, Slot, Struct, Value
from ..values.reporting import mark_reported
from ..values.vocabulary import (
    CHAIN,
    CHECKED_COMMANDS,
    CHECKED_STRUCTURES,
    NESTED,
    STRUCTURES,
    type_named,
)

_COMMAND = re.compile(r"(?:vk|vma)([A-Z]\w*?)(?:KHR|EXT)?")
_COMMANDS = frozenset[str](TABLES["pages"])
_METHOD = re.compile(
    r"(createImage|createImageView|pipelineBarrier2?|waitEvents2?|setEvent2|clearColorImage"
    r"|clearDepthStencilImage|get(?:Image)?SubresourceLayout)(?:Unique|KHR)?"
)
#: Setters that are worth following even on an object whose declaration is not in sight.
IMAGE_SETTERS = ("SubresourceRange", "ViewType", "ImageType")
_HARMLESS = frozenset(
    {"abs", "assert", "ceil", "clamp", "floor", "fprintf", "log2", "max", "min", "pow", "printf"}
)
_LENGTHS = frozenset(
    {"size", "ARRAY_SIZE", "ARRAYSIZE", "ARRAY_LEN", "COUNTOF", "countof", "_countof"}
)


def _given_structures(collector: Collector, arguments: list[Item]) -> Iterator[Struct]:
    count: Value = ARRAY_LENGTH
    for item in arguments:
        # A number before a pointer counts what the pointer leads to.
        counted = elements(collector.store, item.value, count) if isinstance(count, int) else None
        for value in counted or [item.value]:
            yield from collector.checked_structures_in(value)
        count = item.value if type(item.value) is int else ARRAY_LENGTH


def _checked_call(collector: Collector, operation: Operation[Any], given: Struct) -> Draft | None:
    exporter = export_call(collector.store, operation, given)
    if not collector.is_dry_run:
        for struct in exporter.parts:
            mark_reported(collector.store, struct)
    return exporter.draft if says_something(exporter.members) else None


def _created_from(collector: Collector, action: str, arguments: list[Item]) -> Draft | None:
    """Report the first argument of a `create` call, whose type the call tells."""
    kind = f"{action.removeprefix('Create')}CreateInfo"
    struct = as_structure(collector.store, arguments[0].value, kind)
    return collector.use(struct) if type_of(struct) == kind else None


def command(collector: Collector, name: str, action: str, arguments: list[Item]) -> Value:
    """A call into Vulkan. `arguments` start after the device or the command buffer."""
    store = collector.store
    result: Value = Unknown()
    pointers = [item.value for item in arguments if isinstance(item.value, Pointer)]
    operation = CHECKED_COMMANDS.get(action)
    if operation and (given := parameters_of(operation.code_form.command, arguments, store.line)):
        collector.add_call(name, partial(_checked_call, collector, operation, given))
    elif action in ("CreateImage", "CreateImageView") and arguments:
        if (draft := _created_from(collector, action, arguments)) and action == "CreateImage":
            result = Handle(draft)
    else:
        if action == "PipelineBarrier" and arguments and isinstance(arguments[-1].value, Braces):
            barriers = convert(store, arguments[-1].value, "ImageMemoryBarrier[]", is_hpp=True)
            arguments = [Item(barriers, store.line)]
        for struct in _given_structures(collector, arguments):
            collector.use(struct)
    for pointer in pointers:
        target = store.follow(pointer)
        is_input = isinstance(target, Struct) and (
            type_of(target) in CHECKED_STRUCTURES or not action.startswith("Get")
        )
        if not is_input:
            store.forget_at(pointer.place)
    if isinstance(result, Handle) and len(arguments) > 2:
        if isinstance(out := arguments[2].value, Pointer):
            store.write(out.place, result, store.line)
        return Unknown()
    return result


def unseen_function(collector: Collector, arguments: list[Item]) -> Value:
    """A function that may change all that it can reach, since C++ hides references."""
    store = collector.store
    for item in arguments:
        place = item.value.place if isinstance(item.value, Pointer) else item.place
        if place and (slot := place.slots.get(place.key)) and slot.is_const:
            for struct in collector.checked_structures_in(item.value):
                collector.use(struct)
            continue
        for struct in collector.checked_structures_in(item.value):
            collector.pass_to_unseen_code(struct)
            if store.is_cautious and isinstance(item.value, Pointer):
                # Its members may be placeholders.
                store.report_states[struct].as_passed_to_helper = None
        store.forget(store.follow(item.value))
        if place and not isinstance(item.value, Handle):  # Handles go by value.
            store.mark_shared(place)
            store.forget_at(place)
    store.last_helper = store.tick()
    return Unknown()


def _action(name: str) -> str | None:
    """What a command of Vulkan or of its memory allocator does, such as "CreateImage"."""
    match = _COMMAND.fullmatch(name)
    is_real = match and (
        name.startswith("vma") or not _COMMANDS.isdisjoint((name, f"vk{match[1]}"))
    )
    return match[1].removeprefix("Cmd") if match and is_real else None


def _zero_structure(collector: Collector, target: Value) -> bool:
    """Follow a `memset` to 0. True if it leaves a structure of a known type."""
    store = collector.store
    if not isinstance(target, Pointer) or not isinstance(struct := store.follow(target), Struct):
        return False
    assign(store, target.place, Braces([], False, store.line), store.line)
    return struct.type is not None


def function(collector: Collector, name: str, arguments: list[Item]) -> Value:
    given = [item.value for item in arguments]
    numbers = [value for value in given if isinstance(value, int) and value >= 0]
    if name in ("max", "min") and len(numbers) == len(given) == 2:
        return max(numbers) if name == "max" else min(numbers)
    if name in _HARMLESS:
        return Unknown()
    if name in _LENGTHS:
        return ARRAY_LENGTH
    if name in ("move", "data") and len(given) == 1:
        return given[0]
    if (
        name == "memset"
        and len(given) == 3
        and isinstance(given[1], int)
        and given[1] == 0
        and _zero_structure(collector, given[0])
    ):
        return Unknown()
    if action := _action(name):
        return command(collector, name, action, arguments[1:])
    return unseen_function(collector, arguments)


def _call_setter(collector: Collector, struct: Struct, name: str, item: Item) -> None:
    store, member = collector.store, name[3].lower() + name[4:]
    if member == "viewFormats":
        listed = convert(store, item.value, "[]") if isinstance(item.value, Braces) else item.value
        store.write(Place(struct.slots, "viewFormatCount", struct), ARRAY_LENGTH, item.line)
        member, item = "pViewFormats", item._replace(value=listed)
    elif struct.type not in STRUCTURES and member not in NESTED:
        item = by_reference(item)
    assign(store, Place(struct.slots, member, struct), item.value, item.line)


def pointer_to(value: Value) -> Pointer:
    """A pointer to a value that has no variable."""
    return Pointer(Place({0: Slot(value)}, 0))


def by_reference(item: Item) -> Item:
    """Structures such as `DependencyInfo` refer to the barriers that they are given."""
    value = item.value
    refers = isinstance(value, Struct) and not (value.type or "").startswith("ImageSubresource")
    return item._replace(value=pointer_to(value)) if refers else item


def _append(collector: Collector, array: Value, name: str, arguments: list[Item]) -> None:
    """A container takes a copy of a structure, which we count as that structure's use."""
    store = collector.store
    if isinstance(array, Struct) and array.element_type in STRUCTURES and arguments:
        given = (
            Braces(arguments, False, store.line) if name == "emplace_back" else arguments[0].value
        )
        if isinstance(given, Braces):
            arguments = [Item(convert(store, given, array.element_type, array.is_hpp), store.line)]
    for struct in _given_structures(collector, arguments):
        collector.use(struct)
    unseen_function(collector, [Item(array, 0)])


def method(collector: Collector, receiver: Value, name: str, arguments: list[Item]) -> Value:
    store = collector.store
    receiver = store.follow(receiver)
    is_setter = name.startswith("set") and name != "set" and len(arguments) == 1
    if isinstance(receiver, Struct) and is_setter:
        _call_setter(collector, receiver, name, arguments[0])
        return receiver
    if isinstance(receiver, Struct) and receiver.type == CHAIN and name.startswith("get"):
        asked_for = name[len("get<") : -len(">")]
        kind = type_named(asked_for, uses_vk_namespace=True)[0]
        return store.member(receiver, kind or next(reversed(receiver.slots), ""))
    if not arguments and name in ("get", "data", "value", "size"):
        return ARRAY_LENGTH if name == "size" else receiver
    if name in ("push_back", "emplace_back"):
        _append(collector, receiver, name, arguments)
        return Unknown()
    if name == "getSubresourceLayout":
        name, arguments = "getImageSubresourceLayout", [Item(receiver, 0), *arguments]
    if match := _METHOD.fullmatch(name):
        first = store.follow(arguments[0].value) if arguments else None
        # An engine may have a `createImage` of its own, which takes sizes and formats.
        is_foreign = isinstance(first, int | Unknown) or len(arguments) > 3
        if not (is_foreign and name.startswith("create")):
            return command(collector, name, match[1][0].upper() + match[1][1:], arguments)
    if _action(name):
        return function(collector, name, arguments)
    return unseen_function(collector, [Item(receiver, 0), *arguments])
