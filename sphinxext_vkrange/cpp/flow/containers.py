"""The methods of arrays, vectors, smart pointers, chains and vulkan.hpp's structures."""

from ...vulkan.unknown import Unknown
from ..values import arithmetic
from ..values.arrays import MOST_ELEMENTS, MOST_FILLED, element, length_of
from ..values.datatypes import ANY, CHAIN, STRUCTURES
from ..values.initialisers import assign, set_array
from ..values.model import (
    HIDDEN,
    LENGTH,
    ZEROED,
    Braces,
    Pointer,
    Slot,
    Struct,
    UnknownIndex,
    Value,
)
from . import objects
from .run import Run

#: These give the object itself, or tell something about it and change nothing.
UNWRAPPERS = ("get", "value", "release")
QUERIES = frozenset(
    {"c_str", "capacity", "count", "has_value", "length", "reserve", "shrink_to_fit", "what"}
)


def _reference(run: Run, array: Struct, index: Value) -> Pointer:
    return Pointer(element(run.store, array, index), is_reference=True)


def _append(run: Run, array: Struct, name: str, given: Braces) -> Value:
    store, kind = run.store, array.type.element or ANY
    length = store.member(array, LENGTH)
    is_made = name == "emplace_back" and (len(given.items) != 1 or kind.definition is not None)
    if not is_made and not given.items:
        return Unknown()
    value = objects.construct(run, kind, given) if is_made else given.items[0].value
    # An element that is added at an unknown place replaces none of the others.
    place = array.at(int(length) if isinstance(length, int) else UnknownIndex(object()))
    was_unknown, array.has_unknown_index = array.has_unknown_index, False
    stored = assign(store, place, value, store.location)
    array.has_unknown_index = was_unknown
    if not isinstance(length, int):
        store.lose(stored)
    store.write(array.at(LENGTH), arithmetic.binary("+", length, 1), store.location)
    return Pointer(place, is_reference=True)


def _resize(run: Run, array: Struct, length: Value, filler: Value | None) -> None:
    store, old = run.store, run.store.member(array, LENGTH)
    is_empty = isinstance(old, int) and old == 0
    if not (is_empty or (isinstance(old, int) and isinstance(length, int) and old <= length)):
        store.forget(array)
    store.write(array.at(LENGTH), length, store.location)
    kind = array.type.element or ANY
    is_zero = is_empty and filler is None and kind.definition is None and isinstance(length, int)
    store.put(array.at(ZEROED), Slot(store.tick() if is_zero else Unknown()))
    if (
        filler is not None
        and isinstance(old, int)
        and isinstance(length, int)
        and length <= MOST_FILLED
    ):
        for index in range(old, length):
            assign(store, array.at(index), filler, store.location)


def array_method(run: Run, array: Struct, name: str, given: Braces) -> Value | None:
    """None if it is not one that we follow."""
    store, values = run.store, [item.value for item in given.items]
    length = length_of(store, array)
    if name == "size":
        return arithmetic.cast(length, "size_t")
    if name == "empty":
        return arithmetic.binary("==", length, 0)
    if name in ("data", "begin", "cbegin"):
        return Pointer(array.at(0))
    if name in ("end", "cend"):
        return Pointer(element(store, array, length))
    if name == "at" and len(values) == 1:
        return _reference(run, array, values[0])
    if name == "front" and not values:
        return _reference(run, array, 0)
    if name == "back":
        added = [key for key in array.slots if key not in HIDDEN]
        is_last = (
            added and array.slots[added[-1]].stamp + 1 == array.slots.get(LENGTH, Slot(0)).stamp
        )
        if is_last and not isinstance(length, int):
            return Pointer(array.at(added[-1]), is_reference=True)
        return _reference(run, array, arithmetic.binary("-", length, 1))
    if name in ("push_back", "emplace_back") and len(array.slots) < MOST_ELEMENTS:
        return _append(run, array, name, given)
    if name == "clear":
        _resize(run, array, 0, None)
    elif name == "resize" and values:
        _resize(run, array, values[0], values[1] if len(values) > 1 else None)
    elif name == "pop_back":
        store.write(array.at(LENGTH), arithmetic.binary("-", length, 1), store.location)
    else:
        return None
    return Unknown()


def _set(run: Run, struct: Struct, name: str, given: Braces) -> None:
    (item,), member = given.items, name[3].lower() + name[4:]
    declared = STRUCTURES.get(struct.type.kind, {})
    if (listed := declared.get(f"p{name[3:]}")) and listed.length and member not in declared:
        set_array(run.store, struct, listed, item)
        return
    run.store.require_member(struct, member, item.location)
    if not declared and member not in ("subresourceRange", "components", "extent"):
        item = objects.by_reference(run, item)
    assign(run.store, struct.at(member), item.value, item.location)


def structure_method(run: Run, struct: Struct, name: str, given: Braces) -> Value | None:
    """A setter of vulkan.hpp's, or `get` on a chain. None for any other."""
    if struct.type.definition:
        return None
    if name.startswith("set") and name[3:4].isupper() and len(given.items) == 1:
        _set(run, struct, name, given)
        return struct
    if struct.type.kind == CHAIN and name.startswith("get"):
        asked_for = name[len("get<") : -len(">")] or struct.type.arguments[0]
        return Pointer(struct.at(run.type_named(asked_for).kind or asked_for), is_reference=True)
    return None
