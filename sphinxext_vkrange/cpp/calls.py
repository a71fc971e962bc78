"""What a call does: Vulkan's commands, vulkan.hpp's setters, and helpers that we cannot see."""

import re
from collections.abc import Iterator
from functools import partial

from ..readers.drafts import Draft
from ..schema.members import UNKNOWN_RANGES
from ..schema.values import Missing
from ..vulkan.registry import TABLES
from .collector import Reporter
from .export import Exporter, says_something, type_of, typed
from .initialisers import ALL, assign, convert, elements, settle
from .model import (
    Braces,
    Constant,
    Handle,
    Item,
    Misspelt,
    Place,
    Pointer,
    Slot,
    Struct,
    Value,
    fresh,
)
from .vocabulary import CHAIN, NESTED, STRUCTURES, SUBJECTS, type_named

_COMMAND = re.compile(r"(?:vk|vma)([A-Z]\w*?)(?:KHR|EXT)?")
_COMMANDS = frozenset[str](TABLES["pages"])
_METHOD = re.compile(
    r"(createImage|createImageView|pipelineBarrier2?|waitEvents2?|setEvent2|clearColorImage"
    r"|clearDepthStencilImage|get(?:Image)?SubresourceLayout)(?:Unique|KHR)?"
)
#: Setters that are worth following even on an object whose declaration is not in sight.
TELLING_SETTERS = ("SubresourceRange", "ViewType", "ImageType")
_CLEARS = {"ClearColorImage": "clearColor", "ClearDepthStencilImage": "clearDepthStencil"}
_HARMLESS = frozenset(
    {"abs", "assert", "ceil", "clamp", "floor", "fprintf", "log2", "max", "min", "pow", "printf"}
)
_LENGTHS = frozenset(
    {"size", "ARRAY_SIZE", "ARRAYSIZE", "ARRAY_LEN", "COUNTOF", "countof", "_countof"}
)


def _as_structure(reporter: Reporter, value: Value, kind: str) -> Value:
    value = reporter.memory.follow(value)
    if isinstance(value, Struct):
        value.type = value.type or kind
        return value
    return convert(reporter.memory, value, kind, is_hpp=True)


def _ranges(reporter: Reporter, given: Value, count: Value) -> list[Value] | None:
    if isinstance(given, Braces) and given.items:
        first, *rest = given.items
        if first.designators or len(rest) == 4 or isinstance(first.value, Constant | Misspelt):
            if not isinstance(first.value, Struct | Braces):
                return [given]  # These are the members of one range.
        elif isinstance(first.value, int) and len(rest) == 1:
            given, count = rest[0].value, first.value  # An array proxy.
    return elements(reporter.memory, given, count)


def _given_structures(reporter: Reporter, arguments: list[Item]) -> Iterator[Struct]:
    count: Value = ALL
    for item in arguments:
        # A number before a pointer counts what the pointer leads to.
        counted = elements(reporter.memory, item.value, count) if isinstance(count, int) else None
        for value in counted or [item.value]:
            yield from reporter.subjects_in(value)
        count = item.value if type(item.value) is int else ALL


def _clear(reporter: Reporter, kind: str, arguments: list[Item]) -> Draft | None:
    memory = reporter.memory
    image, layout, _value, *count, ranges = arguments
    listed = _ranges(reporter, ranges.value, count[0].value if count else ALL)
    exporter = Exporter(memory, kind, memory.line)
    exporter.take_image(image.value)
    exporter.members["imageLayout"] = typed(layout.value, "imageLayout", layout.line)
    exporter.draft.lines |= {f"{kind}.imageLayout": layout.line, f"{kind}.ranges": ranges.line}
    structs = [_as_structure(reporter, value, "ImageSubresourceRange") for value in listed or ()]
    taken = tuple(exporter.take_range(struct, index) for index, struct in enumerate(structs))
    exporter.members["ranges"] = UNKNOWN_RANGES if listed is None else taken
    for struct in structs:
        if isinstance(struct, Struct) and not reporter.is_silent:
            settle(memory, struct)
    return exporter.draft if says_something(exporter.members) else None


def _layout(reporter: Reporter, image: Value, subresource: Value) -> Draft | None:
    struct = _as_structure(reporter, subresource, "ImageSubresource")
    if not isinstance(struct, Struct):
        return None
    exporter = Exporter(reporter.memory, "layout", reporter.memory.line)
    exporter.take_image(image)
    exporter.take_structure(struct, "ImageSubresource")
    settle(reporter.memory, struct)
    return exporter.draft if says_something(exporter.members) else None


def _created_from(reporter: Reporter, action: str, arguments: list[Item]) -> Draft | None:
    """Report the first argument of a `create` call, whose type the call tells."""
    kind = f"{action.removeprefix('Create')}CreateInfo"
    struct = _as_structure(reporter, arguments[0].value, kind)
    return reporter.use(struct) if isinstance(struct, Struct) and type_of(struct) == kind else None


def command(reporter: Reporter, name: str, action: str, arguments: list[Item]) -> Value:
    """A call into Vulkan. `arguments` start after the device or the command buffer."""
    memory = reporter.memory
    result: Value = fresh()
    pointers = [item.value for item in arguments if isinstance(item.value, Pointer)]
    if action in _CLEARS and len(arguments) in (4, 5):
        reporter.add_call(name, partial(_clear, reporter, _CLEARS[action], arguments))
    elif action == "GetImageSubresourceLayout" and len(arguments) > 1:
        reporter.add_call(name, partial(_layout, reporter, arguments[0].value, arguments[1].value))
    elif action in ("CreateImage", "CreateImageView") and arguments:
        if (draft := _created_from(reporter, action, arguments)) and action == "CreateImage":
            result = Handle(draft)
    else:
        if action == "PipelineBarrier" and arguments and isinstance(arguments[-1].value, Braces):
            barriers = convert(memory, arguments[-1].value, "ImageMemoryBarrier[]", is_hpp=True)
            arguments = [Item(barriers, memory.line)]
        for struct in _given_structures(reporter, arguments):
            reporter.use(struct)
    for pointer in pointers:
        target = memory.follow(pointer)
        is_input = isinstance(target, Struct) and (
            type_of(target) in SUBJECTS or action[:3] != "Get"
        )
        if not is_input:
            memory.forget_at(pointer.place)
    if isinstance(result, Handle) and len(arguments) > 2:
        if isinstance(out := arguments[2].value, Pointer):
            memory.write(out.place, result, memory.line)
        return fresh()
    return result


def helper(reporter: Reporter, arguments: list[Item]) -> Value:
    """A function that may change all that it can reach, since C++ hides references."""
    memory = reporter.memory
    for item in arguments:
        place = item.value.place if isinstance(item.value, Pointer) else item.place
        if place and (slot := place.slots.get(place.key)) and slot.is_const:
            for struct in reporter.subjects_in(item.value):
                reporter.use(struct)
            continue
        for struct in reporter.subjects_in(item.value):
            reporter.hand_over(struct)
            if memory.is_cautious and isinstance(item.value, Pointer):
                struct.handed_over = None  # Its members may be placeholders.
        memory.forget(memory.follow(item.value))
        if place and not isinstance(item.value, Handle):  # Handles go by value.
            memory.share(place)
            memory.forget_at(place)
    memory.last_helper = memory.tick()
    return fresh()


def _action(name: str) -> str | None:
    """What a command of Vulkan or of its memory allocator does, such as "CreateImage"."""
    match = _COMMAND.fullmatch(name)
    is_real = match and (
        name.startswith("vma") or not _COMMANDS.isdisjoint((name, f"vk{match[1]}"))
    )
    return match[1].removeprefix("Cmd") if match and is_real else None


def _zero(reporter: Reporter, target: Value) -> bool:
    memory = reporter.memory
    if not isinstance(target, Pointer) or not isinstance(struct := memory.follow(target), Struct):
        return False
    assign(memory, target.place, Braces([], False, memory.line), memory.line)
    return struct.type is not None


def function(reporter: Reporter, name: str, arguments: list[Item]) -> Value:
    given = [item.value for item in arguments]
    numbers = [value for value in given if isinstance(value, int) and value >= 0]
    if name in ("max", "min") and len(numbers) == len(given) == 2:
        return max(numbers) if name == "max" else min(numbers)
    if name in _HARMLESS:
        return fresh()
    if name in _LENGTHS:
        return ALL
    if name in ("move", "data") and len(given) == 1:
        return given[0]
    if name == "memset" and len(given) == 3 and given[1] == 0 and _zero(reporter, given[0]):
        return fresh()
    if action := _action(name):
        return command(reporter, name, action, arguments[1:])
    return helper(reporter, arguments)


def _set(reporter: Reporter, struct: Struct, name: str, item: Item) -> None:
    memory, member = reporter.memory, name[3].lower() + name[4:]
    if member == "viewFormats":
        listed = convert(memory, item.value, "[]") if isinstance(item.value, Braces) else item.value
        memory.write(Place(struct.slots, "viewFormatCount", struct), ALL, item.line)
        member, item = "pViewFormats", item._replace(value=listed)
    elif struct.type not in STRUCTURES and member not in NESTED:
        item = by_reference(item)
    assign(memory, Place(struct.slots, member, struct), item.value, item.line)


def pointer_to(value: Value) -> Pointer:
    """A pointer to a value that has no variable."""
    return Pointer(Place({0: Slot(value)}, 0))


def by_reference(item: Item) -> Item:
    """Structures such as `DependencyInfo` refer to the barriers that they are given."""
    value = item.value
    refers = isinstance(value, Struct) and not (value.type or "").startswith("ImageSubresource")
    return item._replace(value=pointer_to(value)) if refers else item


def _append(reporter: Reporter, array: Value, name: str, arguments: list[Item]) -> None:
    """A container takes a copy of a structure, which we count as that structure's use."""
    memory = reporter.memory
    if isinstance(array, Struct) and array.element_type in STRUCTURES and arguments:
        given = (
            Braces(arguments, False, memory.line) if name == "emplace_back" else arguments[0].value
        )
        if isinstance(given, Braces):
            arguments = [
                Item(convert(memory, given, array.element_type, array.is_hpp), memory.line)
            ]
    for struct in _given_structures(reporter, arguments):
        reporter.use(struct)
    helper(reporter, [Item(array, 0)])


def method(reporter: Reporter, receiver: Value, name: str, arguments: list[Item]) -> Value:
    memory = reporter.memory
    receiver = memory.follow(receiver)
    if isinstance(receiver, Struct) and name[:3] == "set" and name[3:] and len(arguments) == 1:
        _set(reporter, receiver, name, arguments[0])
        return receiver
    if isinstance(receiver, Struct) and receiver.type == CHAIN and name.startswith("get"):
        kind = type_named(name[4:-1], uses_vk_namespace=True)[0]
        return memory.member(receiver, kind or next(reversed(receiver.slots), ""))
    if not arguments and name in ("get", "data", "value", "size"):
        return ALL if name == "size" else receiver
    if name in ("push_back", "emplace_back"):
        _append(reporter, receiver, name, arguments)
        return fresh()
    if name == "getSubresourceLayout":
        name, arguments = "getImageSubresourceLayout", [Item(receiver, 0), *arguments]
    if match := _METHOD.fullmatch(name):
        first = memory.follow(arguments[0].value) if arguments else None
        # An engine may have a `createImage` of its own, which takes sizes and formats.
        is_foreign = isinstance(first, int | Missing) or len(arguments) > 3
        if not (is_foreign and name.startswith("create")):
            return command(reporter, name, match[1][0].upper() + match[1][1:], arguments)
    if _action(name):
        return function(reporter, name, arguments)
    return helper(reporter, [Item(receiver, 0), *arguments])
