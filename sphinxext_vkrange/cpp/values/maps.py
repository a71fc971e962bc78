"""`std::map` and `std::unordered_map`, for as long as all their keys are known."""

from collections.abc import Hashable

from ...vulkan.unknown import Unknown
from . import arithmetic
from .arrays import element
from .datatypes import TUPLE, Type
from .initialisers import convert, may_construct
from .model import HIDDEN, LENGTH, Braces, Handle, Item, Place, Pointer, Struct, Value
from .numbers import BOOL, UINT64, LowBits
from .store import Store

_QUERIES = ("contains", "count", "find")


def _key(held: Struct, given: Value) -> Hashable | None:
    """None if we cannot tell it from every other key."""
    kind = held.type.parts[0]
    key = arithmetic.cast(given, kind.name)
    if not isinstance(key, int | Handle) or isinstance(key, LowBits) or kind.has_members:
        return None
    return "key", key


def _size(store: Store, held: Struct) -> int | None:
    """None once an entry may or may not be there."""
    length, count = store.member(held, LENGTH), len(held.slots.keys() - HIDDEN)
    return count if isinstance(length, int) and length == count else None


def _add(store: Store, held: Struct, key: Hashable, pair: Braces) -> None:
    entry = convert(store, pair, Type("pair", TUPLE, parts=held.type.parts))
    store.write(held.at(key), entry, store.location)
    store.write(held.at(LENGTH), len(held.slots.keys() - HIDDEN), store.location)


def _mapped(store: Store, held: Struct, key: Hashable) -> Place | None:
    entry = store.member(held, key)
    return entry.at(1) if isinstance(entry, Struct) else None


def subscript(store: Store, held: Struct, given: Value) -> Place:
    key = _key(held, given)
    if key is not None and _size(store, held) is not None:
        if key not in held.slots:
            _add(store, held, key, store.arguments(given, store.arguments()))
        if place := _mapped(store, held, key):
            return place
    if not held.has_unknown_index or isinstance(store.member(held, LENGTH), int):
        store.forget(held)
    may_construct(store, held.type.parts[1])
    return element(store, held, given if isinstance(given, Unknown) else Unknown(key=key))


def _insert(store: Store, held: Struct, pair: Value) -> Hashable | None:
    """The entry's key, if we can follow it."""
    if not isinstance(pair, Braces) or len(pair.items) != 2 or pair.is_elided:
        return None
    if (key := _key(held, pair.items[0].value)) is not None and key not in held.slots:
        _add(store, held, key, pair)
    return key


def from_braces(store: Store, braces: Braces, kind: Type) -> Struct:
    held = store.new(kind)
    store.write(held.at(LENGTH), 0, braces.location)
    if braces.is_elided or not all(_insert(store, held, item.value) for item in braces.items):
        store.lose(braces)
        store.forget(held)
    return held


def method(store: Store, held: Struct, name: str, given: Braces) -> Value | None:
    """None if it is not one that we follow. The iterator past the end is null."""
    values = [item.value for item in given.items]
    if (size := _size(store, held)) is None:
        return None
    if name in ("size", "empty", "end"):
        return {"size": UINT64(size), "empty": BOOL(size == 0), "end": 0}[name]
    if name in ("insert", "emplace", "try_emplace") and values:
        if (key := _insert(store, held, values[0] if name == "insert" else given)) is None:
            return None
        result = (Pointer(held.at(key)), BOOL(_size(store, held) != size))
        items = [Item(each, store.location) for each in result]
        return convert(store, given._replace(items=items), Type("pair", TUPLE))
    if len(values) != 1 or (key := _key(held, values[0])) is None:
        return None
    if name == "at" and (place := _mapped(store, held, key)):
        return Pointer(place, is_reference=True)
    if name == "find":
        return Pointer(held.at(key)) if key in held.slots else 0
    return (BOOL if name == "contains" else UINT64)(key in held.slots) if name in _QUERIES else None
