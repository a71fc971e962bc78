"""A structure or a call in code into a draft, as if it had been written in YAML."""

from collections.abc import Iterator
from typing import Any

from ...engine.operation import Operation
from ...operations.registry import IMAGE
from ...readers.drafts import ONLY_IMAGE, Draft, StepDraft
from ...schema import values
from ...schema.members import Group, Listed, Members
from ...schema.values import UNKNOWN
from ...vulkan.formats import UNDEFINED
from ...vulkan.structures import COMMANDS, STRUCTURES, Declaration
from ...vulkan.unknown import Unknown
from ..values.initialisers import ARRAY_LENGTH, convert, elements
from ..values.model import Braces, Constant, Handle, Item, Misspelt, Slot, Struct, Tag, Value
from ..values.store import Store
from ..values.vocabulary import CHECKED_STRUCTURES
from .typed import typed

#: Structures that we do not read, by the start of their names, with the member that they replace.
_REPLACING = {
    "ExternalFormat": "format",
    "ImageCreateFlags2": "flags",
    "ImageStencilUsage2": "stencilUsage",
    "ImageUsageFlags2": "usage",
    "ImageViewUsage2": "usage",
}


def type_of(struct: Struct) -> str:
    """Where the declaration is not in sight, `sType` or the members tell the type."""
    if struct.type is not None:
        return struct.type
    members = struct.slots
    if "sType" in members:
        return tag.type if isinstance(tag := members["sType"].value, Tag) else ""
    if "imageType" in members and not members.keys().isdisjoint(("mipLevels", "arrayLayers")):
        return "ImageCreateInfo"
    return "ImageViewCreateInfo" if "viewType" in members and "subresourceRange" in members else ""


def as_structure(store: Store, value: Value, kind: str) -> Struct:
    """An argument whose type the parameter tells."""
    value = store.follow(value)
    if isinstance(value, Struct):
        value.type = value.type or kind
        return value
    made = convert(store, value, kind, is_hpp=True)
    return made if isinstance(made, Struct) else Struct(kind)


def _listed(store: Store, given: Value, count: Value, c_type: str) -> list[Value] | None:
    """The elements behind a pointer and its count, or in what vulkan.hpp takes for both."""
    if isinstance(given, Braces) and given.items and c_type in STRUCTURES:
        first, *rest = given.items
        fills_one = len(given.items) == len(STRUCTURES[c_type])
        if first.designators or fills_one or isinstance(first.value, Constant | Misspelt):
            if not isinstance(first.value, Struct | Braces):
                return [given]  # These are the members of one element.
        elif isinstance(first.value, int) and len(rest) == 1:
            given, count = rest[0].value, first.value  # An array proxy.
    return elements(store, given, count)


class Exporter:
    """Walks Vulkan's declarations, and takes the members that an operation has."""

    def __init__(self, store: Store, operation: Operation[Any], line: int) -> None:
        self.store = store
        self.operation = operation
        self.members: Members = {}
        self.draft = Draft(lines={operation.key: line})
        if operation is IMAGE:
            self.draft.images = {ONLY_IMAGE: self.members}
        else:
            self.draft.steps = (StepDraft(operation, self.members),)
        #: The structures that were read as parts of this one.
        self.parts: list[Struct] = []

    def take_all(
        self,
        struct: Struct,
        declared: tuple[Declaration, ...],
        group: Group,
        into: Members,
        path: str,
    ) -> None:
        for member in declared:
            if member.type == "VkImage":
                self._take_image(self.store.member(struct, member.name))
            else:
                self._take(struct, member, group, into, path)

    def _take(
        self, struct: Struct, member: Declaration, group: Group, into: Members, path: str
    ) -> None:
        key = self.operation.code_form.renamed.get(member.name, member.name)
        if (wanted := group.members.get(key)) is None:
            return
        name, slot = group.prefix + key, struct.slots.get(member.name)
        line = self.draft.lines[f"{path}.{name}"] = slot.line if slot and slot.line else struct.line
        value = self.store.member(struct, member.name)
        if member.length:
            listed = _listed(
                self.store, value, self.store.member(struct, member.length), member.type
            )
            into[name] = self._list(listed, member, wanted, f"{path}.{name}", line)
        elif isinstance(wanted, Group):
            self._take_part(value, member, wanted, into, path)
            if wanted.prefix:
                into[name] = True
        elif wanted is values.boolean:  # Whether a handle is there.
            into[name] = not (isinstance(value, int) and value == 0)
        else:
            into[name] = typed(value, member, line)

    def _take_part(
        self, value: Value, member: Declaration, group: Group, into: Members, path: str
    ) -> Members:
        self.parts.append(part := as_structure(self.store, value, member.type.removeprefix("Vk")))
        self.take_all(part, STRUCTURES[member.type], group, into, path)
        return into

    def _list(
        self, listed: list[Value] | None, member: Declaration, wanted: object, path: str, line: int
    ) -> Any:
        if isinstance(wanted, Listed):
            if listed is None:
                return wanted.unknown_items()
            return tuple(
                self._take_part(value, member, wanted.item, {}, f"{path}.{index}")
                for index, value in enumerate(listed)
            )
        items = tuple(typed(value, member, line) for value in listed or ())
        is_known = listed is not None and not any(isinstance(item, Unknown) for item in items)
        return items if is_known else UNKNOWN

    def _take_image(self, handle: Value) -> None:
        if isinstance(handle := self.store.follow(handle), Handle):
            self.draft.images = handle.draft.images
            self.draft.lines |= handle.draft.lines
            self.draft.unread_structures += handle.draft.unread_structures

    def _chain(self, struct: Struct) -> Iterator[Struct | None]:
        """The structures behind `pNext`, and then None if there may be more."""
        for _ in range(16):
            link = self.store.follow(self.store.member(struct, "pNext"))
            if isinstance(link, int) and link == 0:
                return
            if not isinstance(link, Struct) or not type_of(link):
                break
            yield link
            struct = link
        yield None

    def take_chain(self, struct: Struct) -> None:
        operation, members = self.operation, self.members
        form, may_be_external = operation.code_form, False
        for link in self._chain(struct):
            if link is None:
                for name in form.chained.values():
                    members.setdefault(form.renamed.get(name, name), UNKNOWN)
                may_be_external = True
            elif (c_type := f"Vk{type_of(link)}") in form.chained:
                (member,) = (it for it in STRUCTURES[c_type] if it.name == form.chained[c_type])
                self._take(link, member, operation.members, members, operation.key)
            else:
                self.draft.unread_structures += (c_type,)
                for start, name in _REPLACING.items():
                    if c_type.startswith(f"Vk{start}"):
                        members[name] = UNKNOWN
        is_of_unread_image = self.draft.steps and self.draft.unread_structures
        if members.get("format") is UNDEFINED and (may_be_external or is_of_unread_image):
            members["format"] = UNKNOWN  # It may have an external format.

    def take_differences(self, struct: Struct) -> None:
        for name, pair in self.operation.code_form.differences.items():
            one, other = (self.store.member(struct, member) for member in pair)
            if isinstance(one, int) and isinstance(other, int):
                self.members[name] = one != other
            elif isinstance(one, Unknown) and isinstance(other, Unknown) and one.key == other.key:
                self.members[name] = False
            else:
                self.members[name] = UNKNOWN


def says_something(members: Members) -> bool:
    """Whether any member is known. A truth value only marks that a part is there."""
    for value in members.values():
        if isinstance(value, tuple) and value and isinstance(value[0], dict):  # A list of groups.
            if any(map(says_something, value)):
                return True
        elif not isinstance(value, Unknown | bool):
            return True
    return False


def export(store: Store, struct: Struct) -> Draft | None:
    """None if nothing is known about the structure."""
    operation = CHECKED_STRUCTURES[type_of(struct)]
    declared = STRUCTURES[operation.code_form.structure]
    exporter = Exporter(store, operation, struct.line)
    exporter.take_all(struct, declared, operation.members, exporter.members, operation.key)
    if not says_something(exporter.members):
        return None
    if declared[0].name == "sType":
        exporter.take_chain(struct)
    exporter.take_differences(struct)
    return exporter.draft


def parameters_of(command: str, arguments: list[Item], line: int) -> Struct | None:
    """The arguments after the first by their names, or None if they are not this command's."""
    declared = COMMANDS[command][1:]
    counts = {parameter.length for parameter in declared if parameter.length}
    struct = Struct("", line=line, slots=dict.fromkeys(counts, Slot(ARRAY_LENGTH)))
    if len(arguments) < len(declared):  # vulkan.hpp takes no counts, and returns its results.
        declared = tuple(
            it for it in declared if it.name not in counts and (it.is_const or not it.is_pointer)
        )
    if len(arguments) != len(declared):
        return None
    for parameter, item in zip(declared, arguments, strict=True):
        struct.slots[parameter.name] = Slot(item.value, item.line)
    return struct


def export_call(store: Store, operation: Operation[Any], parameters: Struct) -> Exporter:
    exporter = Exporter(store, operation, parameters.line)
    declared = COMMANDS[operation.code_form.command]
    exporter.take_all(parameters, declared, operation.members, exporter.members, operation.key)
    return exporter
