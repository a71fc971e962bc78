"""The methods of arrays, containers, smart pointers, chains and vulkan.hpp's structures."""

from ...vulkan.unknown import Unknown
from ..values import arithmetic, maps
from ..values.arrays import MOST_ELEMENTS, MOST_FILLED, between, element, length_of, view
from ..values.datatypes import ANY, CHAIN, STRUCTURES
from ..values.initialisers import assign, convert, fill, set_array
from ..values.model import (
    HIDDEN,
    LENGTH,
    ZEROED,
    Braces,
    Closure,
    Item,
    Place,
    Pointer,
    Slot,
    Struct,
    UnknownIndex,
    Value,
)
from ..values.sizes import is_plain, size_of_type, starts_as_zero
from . import lifetimes, objects, unseen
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
    is_made = name == "emplace_back" and (
        len(given.items) != 1 or kind.definition is not None or kind.is_vector
    )
    if not is_made and not given.items:
        return Unknown()
    value = objects.construct(run, kind, given) if is_made else given.items[0].value
    for index in sorted(arithmetic.options_of(length))[:-1]:
        if index in array.slots:  # It is there on some paths, and the new element on others.
            store.put(array.at(UnknownIndex(object())), array.slots[index])
            store.lose(array.slots[index].value)
            store.put(array.at(index), Slot(Unknown()))
    # An element that is added at an unknown place replaces none of the others.
    place = array.at(int(length) if isinstance(length, int) else UnknownIndex(object()))
    was_unknown, array.has_unknown_index = array.has_unknown_index, False
    stored = assign(store, place, value, store.location)
    array.has_unknown_index = was_unknown
    if not isinstance(length, int):
        store.lose(stored)
        store.put(array.at(ZEROED), Slot(Unknown()))
    if isinstance(stored, Closure) and (run.open_branches or not isinstance(length, int)):
        # We may not be able to tell which of them a later loop calls.
        held = [slot.value for slot in array.slots.values()]
        unseen.call(run, [Item(it, store.location) for it in held if isinstance(it, Closure)])
    store.write(array.at(LENGTH), arithmetic.binary("+", length, 1), store.location)
    return Pointer(place, is_reference=True)


def _destroy(run: Run, values: list[Value]) -> None:
    for value in values:
        lifetimes.end(run, value)


def _resize(run: Run, array: Struct, length: Value, filler: Value | None) -> None:
    store, old = run.store, run.store.member(array, LENGTH)
    is_empty = isinstance(old, int) and old == 0
    if isinstance(old, int) and isinstance(length, int) and old - length <= MOST_FILLED:
        dropped = [array.at(index) for index in range(length, old)]
        _destroy(run, [store.read(place) for place in dropped])
        for place in dropped:
            store.forget_at(place)
    elif not is_empty:
        _destroy(run, [array])
        store.forget(array)
    store.write(array.at(LENGTH), length, store.location)
    is_zero = is_empty and filler is None and isinstance(length, int)
    is_zero = is_zero and starts_as_zero(store, array.type)
    store.put(array.at(ZEROED), Slot(store.tick() if is_zero else Unknown()))
    if not (isinstance(length, int) and length == 0):
        fill(store, array, old, length, filler)


def _copies(run: Run, places: list[Place]) -> list[Value]:
    return [convert(run.store, run.store.read(place), ANY) for place in places]


def _splice(run: Run, array: Struct, start: int, dropped: int, added: list[Value]) -> Value | None:
    """Put some elements in the place of others, and move those after them."""
    store, length = run.store, run.store.member(array, LENGTH)
    if not isinstance(length, int) or not 0 <= length - start - dropped <= MOST_FILLED:
        return None
    after = [array.at(index) for index in range(start + dropped, length)]
    if not is_plain(store, array.type) or (after and array.type.name == "deque"):
        return None
    values = [*added, *_copies(run, after)]
    for index, value in enumerate(values, start):
        assign(store, array.at(index), value, store.location)
    for index in range(start + len(values), length):
        store.write(array.at(index), Unknown(), store.location)
    store.write(array.at(LENGTH), start + len(values), store.location)
    return Pointer(array.at(start))


def _listed(run: Run, array: Struct, values: list[Value]) -> list[Value] | None:
    """The elements that `insert` or `assign` is given: one, a list, a range, or so many of one."""
    if len(values) == 1 and isinstance(braces := values[0], Braces):
        is_list = arithmetic.is_number_type((array.type.element or ANY).name) and braces.items
        return [item.value for item in braces.items] if is_list and not braces.is_elided else None
    if len(values) == 1:  # It may be an element that is about to move.
        return None if isinstance(values[0], Closure) else [convert(run.store, values[0], ANY)]
    if len(values) == 2 and (places := between(values[0], values[1])) is not None:
        return _copies(run, places)
    if len(values) == 2 and isinstance(count := values[0], int) and 0 <= count <= MOST_FILLED:
        return [convert(run.store, values[1], array.type.element or ANY)] * count
    return None


def _edit(run: Run, array: Struct, name: str, values: list[Value]) -> Value | None:
    """`assign`, `insert` or `erase`."""
    length, at = run.store.member(array, LENGTH), values[0]
    if name == "assign" and isinstance(length, int):
        added = _listed(run, array, values) if len(values) > 1 or isinstance(at, Braces) else None
        return None if added is None else _splice(run, array, 0, length, added)
    if not isinstance(at, Pointer) or at.place.owner is not array:
        return None
    if not isinstance(start := at.place.key, int):
        return None
    if name == "insert":
        added = _listed(run, array, values[1:])
        return None if added is None else _splice(run, array, start, 0, added)
    dropped = between(at, values[1]) if len(values) > 1 else [at.place]
    return None if dropped is None else _splice(run, array, start, len(dropped), [])


def _shift(run: Run, array: Struct) -> None:
    """References into a deque outlive a change at its front, so they no longer tell an index."""
    for key, slot in list(array.slots.items()) if array.type.name == "deque" else ():
        if key not in HIDDEN:
            run.store.put(array.at(key), slot._replace(is_shared=True))


def _optional_method(run: Run, optional: Struct, name: str, given: Braces) -> Value | None:
    store, kind, has_value = run.store, optional.type.element or ANY, arithmetic.truth(optional)
    if name == "has_value":
        return arithmetic.cast(optional, "bool")
    if name == "value":
        return _reference(run, optional, 0)
    if name == "value_or" and given.items:
        if has_value is None:
            store.lose(optional)
            store.lose(given)
            return Unknown()
        return convert(
            store, store.member(optional, 0) if has_value else given.items[0].value, kind
        )
    if name not in ("reset", "emplace"):
        return None
    _resize(run, optional, 0, None)
    return _append(run, optional, "emplace_back", given) if name == "emplace" else Unknown()


def _part(run: Run, span: Struct, name: str, values: list[Value]) -> Value:
    """`first`, `last` or `subspan`."""
    store = run.store
    rest = arithmetic.binary("-", length_of(store, span), values[0])
    start = {"first": 0, "last": rest}.get(name, values[0])
    length = values[-1] if name != "subspan" or len(values) > 1 else rest
    if isinstance(length, int) and length >= 2**63:  # It is `dynamic_extent`.
        length = rest
    kind = span.type._replace(arguments=())
    return view(store, kind, Pointer(element(store, span, start)), length)


def iterator(run: Run, array: Struct, name: str) -> Value | None:
    """None if the name is not that of one of an array's ends."""
    store, name = run.store, name.removeprefix("c")
    if name in ("data", "begin", "rend"):
        return Pointer(array.at(-1), step=-1) if name == "rend" else Pointer(array.at(0))
    if name == "end":
        return Pointer(element(store, array, length_of(store, array)))
    if name == "rbegin":
        last = arithmetic.binary("-", arithmetic.cast(length_of(store, array), "int"), 1)
        return Pointer(element(store, array, last), step=-1)
    return None


def _query(run: Run, array: Struct, name: str, values: list[Value]) -> Value | None:
    store = run.store
    length = length_of(store, array)
    if name == "size":
        return arithmetic.cast(length, "size_t")
    if name == "size_bytes":
        return arithmetic.binary("*", length, size_of_type(store, array.type.element or ANY))
    if name == "empty":
        return arithmetic.binary("==", length, 0)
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
    if name in ("first", "last", "subspan") and values and array.type.is_span:
        return _part(run, array, name, values)
    return iterator(run, array, name)


def array_method(run: Run, array: Struct, name: str, given: Braces) -> Value | None:
    """None if it is not one that we follow."""
    store, values = run.store, [item.value for item in given.items]
    if array.type.is_optional:
        return _optional_method(run, array, name, given)
    if (result := _query(run, array, name, values)) is not None:
        return result
    length = length_of(store, array)
    if name in ("push_back", "emplace_back") and len(array.slots) < MOST_ELEMENTS:
        return _append(run, array, name, given)
    if name in ("assign", "insert", "erase") and values and array.type.is_vector:
        if (result := _edit(run, array, name, values)) is None:
            _shift(run, array)
        return result
    if name == "clear":
        _resize(run, array, 0, None)
    elif name == "resize" and values:
        _resize(run, array, values[0], values[1] if len(values) > 1 else None)
    elif name == "pop_back":
        _resize(run, array, arithmetic.binary("-", length, 1), None)
    elif name == "fill" and values and isinstance(length, int) and length <= MOST_FILLED:
        fill(store, array, 0, length, values[0])
    else:
        if name not in QUERIES:
            _shift(run, array)
        return None
    return Unknown()


def smart_pointer_method(run: Run, pointer: Item, name: str, given: Braces) -> Value | None:
    """A method that is called with a dot. None unless it is a smart pointer's."""
    store, place, value = run.store, pointer.place, pointer.value
    if not isinstance(value, Pointer) and not (place and store.type_at(place).is_smart):
        return None
    if name == "get":
        return value
    if place and name in ("release", "reset"):
        store.write(place, given.items[0].value if given.items else 0, store.location)
        if name == "reset":
            _destroy(run, [store.follow(value)])
        return value
    for each in (pointer, *given.items):
        if each.place and name != "use_count":
            unseen.call(run, [each])
            store.forget_at(each.place)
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
    if struct.type.is_map:
        return maps.method(run.store, struct, name, given)
    if name.startswith("set") and name[3:4].isupper() and len(given.items) == 1:
        _set(run, struct, name, given)
        return struct
    if struct.type.kind == CHAIN and name.startswith("get"):
        asked_for = name[len("get<") : -len(">")] or struct.type.arguments[0]
        return Pointer(struct.at(run.type_named(asked_for).kind or asked_for), is_reference=True)
    return None
