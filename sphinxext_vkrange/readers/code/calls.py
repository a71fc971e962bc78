"""What a call does: Vulkan's commands, vulkan.hpp's setters, and helpers that we cannot see."""

import re
from functools import partial

from ..drafts import Draft
from ..values import UNKNOWN, Missing
from .export import Exporter, says_something, type_of, typed
from .findings import Reporter
from .initialisers import ALL, assign, convert, elements, settle
from .model import Braces, Handle, Item, Place, Pointer, Slot, Struct, Value, fresh
from .vocabulary import NESTED, STRUCTURES, SUBJECTS

_COMMAND = re.compile(r"(?:vk|vma)([A-Z]\w*?)(?:KHR|EXT)?")
_METHOD = re.compile(
    r"(createImage|createImageView|pipelineBarrier2?|waitEvents2?|setEvent2|clearColorImage"
    r"|clearDepthStencilImage|get(?:Image)?SubresourceLayout|push_back|emplace_back)(?:Unique|KHR)?"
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


def _clear(reporter: Reporter, kind: str, arguments: list[Item]) -> Draft | None:
    memory = reporter.memory
    image, layout, _value, *count, ranges = arguments
    given = ranges.value
    if (
        isinstance(given, Braces)
        and given.items
        and not isinstance(given.items[0].value, Struct | Braces)
    ):
        given = Braces([ranges], False, ranges.line)
    listed = elements(memory, given, count[0].value if count else ALL)
    exporter = Exporter(memory, kind, memory.line)
    exporter.take_image(image.value)
    exporter.members["imageLayout"] = typed(layout.value, "imageLayout", layout.line)
    exporter.draft.lines |= {f"{kind}.imageLayout": layout.line, f"{kind}.ranges": ranges.line}
    structs = [_as_structure(reporter, value, "ImageSubresourceRange") for value in listed or ()]
    taken = tuple(exporter.take_range(struct, index) for index, struct in enumerate(structs))
    exporter.members["ranges"] = UNKNOWN if listed is None else taken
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
        for item in arguments:
            for struct in reporter.subjects_in(item.value):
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
        memory.forget(memory.follow(item.value))
        if place and isinstance(item.value, Pointer | int):
            memory.forget_at(place)
    return fresh()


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
    if match := _COMMAND.fullmatch(name):
        return command(reporter, name, match[1].removeprefix("Cmd"), arguments[1:])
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
    """Structures such as `DependencyInfo` refer to the ones that they are given."""
    return item._replace(value=pointer_to(item.value)) if isinstance(item.value, Struct) else item


def method(reporter: Reporter, receiver: Value, name: str, arguments: list[Item]) -> Value:
    receiver = reporter.memory.follow(receiver)
    if isinstance(receiver, Struct) and name[:3] == "set" and name[3:] and len(arguments) == 1:
        _set(reporter, receiver, name, arguments[0])
        return receiver
    if not arguments and name in ("get", "data", "value", "size"):
        return ALL if name == "size" else receiver
    if name == "getSubresourceLayout":
        name, arguments = "getImageSubresourceLayout", [Item(receiver, 0), *arguments]
    if isinstance(receiver, Struct) and (
        receiver.element_type is not None or receiver.type in STRUCTURES
    ):
        helper(reporter, [Item(receiver, 0)])
    if match := _METHOD.fullmatch(name):
        first = reporter.memory.follow(arguments[0].value) if arguments else None
        # An engine may have a `createImage` of its own, which takes sizes and formats.
        is_foreign = name.startswith("create") and (
            isinstance(first, int | Missing) or len(arguments) > 3
        )
        if not is_foreign:
            return command(reporter, name, match[1][0].upper() + match[1][1:], arguments)
    return (
        function(reporter, name, arguments)
        if _COMMAND.fullmatch(name)
        else helper(reporter, arguments)
    )
