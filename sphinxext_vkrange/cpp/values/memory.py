"""`memset` and `memcpy`, where we can tell which members and elements their bytes cover."""

from . import numbers
from .arrays import MOST_FILLED, forget_elements, is_array
from .initialisers import assign
from .joining import is_same
from .model import LENGTH, Braces, Place, Pointer, Struct, Value, is_null
from .sizes import bytes_of, is_plain, size_at, size_of_struct
from .store import Store


def _cells(store: Store, place: Place, start: int, end: int) -> dict[int, Place] | None:
    """The numbers and pointers in a place that lies at `start`, up to `end`, by their offsets."""
    value = store.read(place)
    found = bytes_of(store, value.type if isinstance(value, Struct) else store.type_at(place))
    if found is None:
        return None
    if not isinstance(value, Struct):
        return {start: place} if start + found.size <= end else None
    if is_array(value):
        return _element_cells(store, value, 0, start, min(end, start + found.size))
    cells: dict[int, Place] = {}
    for key, offset in found.offsets:
        if start + offset < end:
            if (inner := _cells(store, value.at(key), start + offset, end)) is None:
                return None
            cells |= inner
    return cells


def _element_cells(
    store: Store, array: Struct, first: int, start: int, end: int
) -> dict[int, Place] | None:
    each = bytes_of(store, store.type_at(array.at(first)))
    if each is None or not each.size or end - start > each.size * MOST_FILLED:
        return None
    length = store.member(array, LENGTH)
    if isinstance(length, int) and end - start > (length - first) * each.size:
        return None
    cells: dict[int, Place] = {}
    for index, offset in enumerate(range(start, end, each.size), first):
        if (inner := _cells(store, array.at(index), offset, end)) is None:
            return None
        cells |= inner
    return cells


def _covered(store: Store, pointer: Value, count: Value) -> dict[int, Place] | None:
    if not isinstance(pointer, Pointer) or not isinstance(count, int):
        return None
    place = pointer.place
    if place.owner and is_array(place.owner) and isinstance(place.key, int):
        return _element_cells(store, place.owner, place.key, 0, count)
    size = size_at(store, place)
    return _cells(store, place, 0, count) if isinstance(size, int) and count <= size else None


def _whole(store: Store, pointer: Value, count: Value) -> Struct | None:
    """The structure or the array that the bytes cover exactly."""
    if not isinstance(pointer, Pointer):
        return None
    owner = pointer.place.owner if pointer.place.key == 0 else None
    for each in (store.read(pointer.place), owner):
        if isinstance(each, Struct) and is_same(size_of_struct(store, each), count):
            return each
    return None


def _zero(store: Store, place: Place, whole: Struct) -> bool:
    if whole is not store.read(place) or not whole.type.has_members:
        return False
    if whole.type.kind:
        assign(store, place, Braces([], False, store.location, offset=whole.origin), store.location)
    elif is_plain(store, whole.type):
        zeros = store.new(whole.type, is_zeroed=True)
        if length := whole.slots.get(LENGTH):
            zeros.slots[LENGTH] = length
        assign(store, place, zeros, store.location)
    return bool(whole.type.kind) or is_plain(store, whole.type)


def forget_from(store: Store, pointer: Value, count: Value) -> None:
    """Bytes that start at a member may run on into the members after it."""
    if isinstance(pointer, Pointer) and (owner := pointer.place.owner) and owner.type.has_members:
        size = size_at(store, pointer.place)
        fits = isinstance(size, int) and isinstance(count, int) and count <= size
        if is_array(owner):
            forget_elements(store, owner)
        elif not (fits or is_same(size, count)):
            store.forget(owner)


def set_bytes(store: Store, target: Value, byte: Value, count: Value) -> bool:
    """False if we cannot follow it."""
    if is_null(byte) and isinstance(target, Pointer) and (whole := _whole(store, target, count)):
        place = target.place
        if whole is place.owner and whole.parent:
            place = whole.parent.at(whole.key)
        if _zero(store, place, whole):
            return True
    if not isinstance(byte, int) or (cells := _covered(store, target, count)) is None:
        return False
    for place in cells.values():
        kind = numbers.type_of(store.type_at(place).name)
        if byte % 256 == 0:
            assign(store, place, 0, store.location)
        elif kind and kind is not numbers.BOOL and issubclass(kind, numbers.Integer):
            repeated = int.from_bytes(bytes([byte % 256]) * (kind.bits // 8), "little")
            assign(store, place, repeated, store.location)
        else:
            store.forget_at(place)
    return True


def copy_bytes(store: Store, target: Value, source: Value, count: Value) -> bool:
    """False if we cannot follow it."""
    into, whole = _whole(store, target, count), _whole(store, source, count)
    is_alike = into and whole and into.type == whole.type and is_plain(store, whole.type)
    if is_alike and whole and isinstance(target, Pointer) and store.read(target.place) is into:
        assign(store, target.place, whole, store.location)
        return True
    cells, given = _covered(store, target, count), _covered(store, source, count)
    if cells is None or given is None:
        return False
    values = {offset: (store.type_at(place), store.read(place)) for offset, place in given.items()}
    for offset, place in cells.items():
        if offset in values and values[offset][0] == store.type_at(place):
            assign(store, place, values[offset][1], store.location)
        else:
            store.forget_at(place)
    for _kind, value in values.values():
        store.lose(value)
    return True
