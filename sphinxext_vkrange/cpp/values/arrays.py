"""Arrays and vectors: their elements, their lengths, and the methods that change them."""

from ...vulkan.unknown import Unknown
from . import arithmetic
from .datatypes import Type
from .model import (
    HIDDEN,
    LENGTH,
    VIEWED,
    Braces,
    Handle,
    Place,
    Pointer,
    Slot,
    Struct,
    UnknownIndex,
    Value,
    identity_of,
    is_null,
)
from .store import Store

#: A longer array is not listed element by element.
MOST_ELEMENTS = 10_000
#: Nor is a longer one filled with copies of one value.
MOST_FILLED = 64


def is_array(value: Value) -> bool:
    return isinstance(value, Struct) and value.type.element is not None


def element(store: Store, array: Struct, index: Value) -> Place:
    if isinstance(index, int):
        return array.at(int(index))
    if VIEWED in array.slots and isinstance(first := array.slots[VIEWED].value, Pointer):
        if (viewed := first.place.owner) is None or not is_array(viewed):
            return first.place
        return element(store, viewed, index if first.place.key == 0 else Unknown())
    key = UnknownIndex(identity_of(index))
    if key not in array.slots:
        array.has_unknown_index = True
        known = [slot.value for name, slot in array.slots.items() if name not in HIDDEN]
        store.spend(len(known))
        for value in known:
            store.lose(value)
        length = store.member(array, LENGTH)
        is_whole = isinstance(length, int) and 0 < length == len(known)
        if is_whole and arithmetic.options_of(picked := arithmetic.either(known)):
            array.slots[key] = Slot(picked, array.location, store.tick())
        earliest = array.slots[0].value if 0 in array.slots else 0
        if isinstance(earliest, Handle) and (other := earliest.at_index(key)):
            array.slots[key] = Slot(other, array.location, store.tick())
    return array.at(key)


def length_of(store: Store, value: Value) -> Value:
    """Of an array, or of what vulkan.hpp takes as one: a single value, a list, or null."""
    if isinstance(value, Braces):
        return Unknown() if value.is_elided else len(value.items)
    if isinstance(value, Struct):
        return store.member(value, LENGTH) if is_array(value) or not value.type.name else 1
    if isinstance(value, Unknown):
        return Unknown(key=(value.key, LENGTH))
    return 0 if is_null(value) else 1


def elements(store: Store, pointer: Value, count: Value) -> list[Value] | None:
    """What a count and a pointer lead to. None if that is not known."""
    if not isinstance(count, int) or not 0 <= count <= MOST_ELEMENTS:
        return None
    if count == 0:
        return []
    store.spend(count)
    array, start = store.follow(pointer), 0
    if isinstance(pointer, Pointer) and pointer.place.owner and isinstance(pointer.place.key, int):
        array, start = pointer.place.owner, pointer.place.key
    elif not is_array(array):
        return [array] if count == 1 and not is_null(array) else None
    assert isinstance(array, Struct)
    return [store.member(array, index) for index in range(start, start + count)]


def between(first: Value, last: Value) -> list[Place] | None:
    """The elements from one iterator up to another. None if they are not known."""
    first = arithmetic.decayed(first)
    if not isinstance(first, Pointer) or not isinstance(arithmetic.decayed(last), Pointer):
        return None
    array, start, count = first.place.owner, first.place.key, arithmetic.binary("-", last, first)
    if array and isinstance(start, int) and isinstance(count, int) and 0 <= count <= MOST_FILLED:
        return [array.at(start + index * first.step) for index in range(count)]
    return None


def view(store: Store, kind: Type, first: Value, length: Value) -> Struct:
    """A span, whose elements are those of another array."""
    span = store.new(kind)
    array = first.place.owner if isinstance(first, Pointer) else None
    if isinstance(first, Pointer) and array and isinstance(first.place.key, UnknownIndex):
        forget_elements(store, array)  # We cannot tell which of them it has.
    else:
        store.write(span.at(VIEWED), first, store.location)
    store.write(span.at(LENGTH), length, store.location)
    return span


def forget_elements(store: Store, array: Struct) -> None:
    """As when something is given a pointer to them, which cannot change their number."""
    length = array.slots.get(LENGTH)
    store.forget(array)
    if length:
        store.put(array.at(LENGTH), length)
