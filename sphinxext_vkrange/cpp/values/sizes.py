"""The sizes of types in bytes, and where their parts lie, as on a 64-bit machine."""

import re
from collections.abc import Hashable
from typing import NamedTuple

from ...vulkan.unknown import Unknown
from ..parsing.definitions import CLASSES, Class
from . import numbers
from .datatypes import ANY, STRUCTURES, Type, member_type
from .model import LENGTH, Place, Struct, Value
from .store import Store
from .vocabulary import ENUMERATIONS

_MOST_DEPTH = 8
_POINTER_BYTES, _ENUMERATION_BYTES = 8, 4
_ENUMERATIONS = {"StructureType", *(kind.name.removeprefix("Vk") for kind in ENUMERATIONS)}
#: With one of these, a class has more bytes than its fields tell.
_HIDES_BYTES = re.compile(r"align|virtual|union|__attribute__|__declspec|#|\[\[|\.\.\.|struct\s*\{")


class Bytes(NamedTuple):
    size: int
    alignment: int
    #: The offset of each member.
    offsets: tuple[tuple[Hashable, int], ...] = ()


def is_plain(store: Store, kind: Type, depth: int = 0) -> bool:
    """Whether making, copying and destroying one runs no code that is in sight."""
    if inner := [it for it in (kind.element, kind.is_smart and kind.target, *kind.parts) if it]:
        return all(is_plain(store, each, depth) for each in inner)
    if (own := kind.definition) is None:
        return True
    name, functions = own.short_name, store.definitions.functions
    if any(functions.get(f"{own.name}::{it}") for it in (name, f"~{name}", "operator=")):
        return False
    store.spend(len(own.fields) // 4)
    return (depth < _MOST_DEPTH and not own.bases) and all(
        field.value is None and is_plain(store, store.types.of(field, f"{own.name}::"), depth + 1)
        for field in own.fields.values()
    )


def _in_order(store: Store, members: dict[str, Type], depth: int) -> Bytes | None:
    end, alignment, offsets = 0, 1, []
    for name, kind in members.items():
        if (part := bytes_of(store, kind, depth + 1)) is None:
            return None
        end += -end % part.alignment
        offsets.append((name, end))
        end, alignment = end + part.size, max(alignment, part.alignment)
    return Bytes(end + -end % alignment, alignment, tuple(offsets))


def _of_class(store: Store, own: Class, depth: int) -> Bytes | None:
    if own.bases or not own.fields or any(it.is_reference for it in own.fields.values()):
        return None
    node = next(iter(own.fields.values())).core
    while node.type not in CLASSES and node.parent:
        node = node.parent
    if node.has_error or _HIDES_BYTES.search(store.source.whole_text(node)):
        return None
    members = {name: store.types.of(field, f"{own.name}::") for name, field in own.fields.items()}
    if (found := _in_order(store, members, depth)) is None:
        return None
    # A pragma that we have not seen may take padding away.
    parts = [bytes_of(store, kind, depth + 1) for kind in members.values()]
    return found if sum(part.size for part in parts if part) == found.size else None


def bytes_of(store: Store, kind: Type, depth: int = 0) -> Bytes | None:
    store.spend()
    if depth > _MOST_DEPTH or kind.is_smart:
        return None
    if kind.target:
        return Bytes(_POINTER_BYTES, _POINTER_BYTES)
    if number := numbers.type_of(kind.name):
        return Bytes(number.bits // 8, number.bits // 8)
    if kind.kind in _ENUMERATIONS:
        return Bytes(_ENUMERATION_BYTES, _ENUMERATION_BYTES)
    if kind.kind in STRUCTURES:
        members = {name: member_type(kind.kind, name, False) for name in STRUCTURES[kind.kind]}
        return _in_order(store, members, depth)
    if kind.name == "array" and kind.element and "".join(kind.arguments[1:]).isdecimal():
        each = bytes_of(store, kind.element, depth + 1)
        return each and Bytes(each.size * int(kind.arguments[1]), each.alignment)
    return _of_class(store, kind.definition, depth) if kind.definition else None


def size_of_type(store: Store, kind: Type) -> Value:
    """If it is unknown, it still equals any other size of that type."""
    if found := bytes_of(store, kind):
        return numbers.UINT64(found.size)
    return Unknown(key=("sizeof", kind)) if kind.name not in ("", "auto") else Unknown()


def size_of_struct(store: Store, struct: Struct) -> Value:
    kind, length = struct.type, store.member(struct, LENGTH)
    if kind.name != "array" or kind.element is None:
        return size_of_type(store, kind)
    each = bytes_of(store, kind.element)
    if each and isinstance(length, int):
        return numbers.UINT64(each.size * length)
    return Unknown(key=("sizeof", struct.slots.born, struct.key))


def size_at(store: Store, place: Place) -> Value:
    value, kind = store.read(place), store.type_at(place)
    if isinstance(value, Struct):  # Through a base class, the declared type counts.
        return size_of_type(store, kind) if kind.definition else size_of_struct(store, value)
    if kind.is_c_array:  # A parameter that is written as an array.
        return numbers.UINT64(_POINTER_BYTES)
    return size_of_type(store, Type(numbers.type_name(value)) if kind.name == "auto" else kind)


def starts_as_zero(store: Store, kind: Type) -> bool:
    """Whether the elements that an array makes by default are zero."""
    element = kind.element or ANY
    while element.name == "array" and element.element:
        element = element.element
    return element.definition is None or is_plain(store, element)
