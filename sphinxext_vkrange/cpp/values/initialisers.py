"""Giving a value a type: braces, constructors and copies."""

from collections.abc import Sequence

from ...vulkan.registry import CHAINED
from ...vulkan.structures import Declaration
from ...vulkan.unknown import Unknown
from ..parsing.definitions import OPAQUE
from ..parts import Location
from . import arithmetic, numbers
from .arrays import MOST_FILLED, between, is_array, length_of, view
from .braces import (
    are_arguments,
    as_span,
    fills_one,
    has_double_braces,
    is_wrapped,
    is_zero,
    member_order,
    starts_a_list,
)
from .datatypes import ANY, CALLOC, MALLOC, STRUCTURES, TUPLE, Type, array_of, vulkan_type
from .model import (
    LENGTH,
    ZEROED,
    Braces,
    Closure,
    Constant,
    Handle,
    Item,
    Place,
    Pointer,
    Slot,
    Struct,
    Unset,
    Value,
    is_null,
)
from .naming import name_handle, name_handles_in
from .sizes import is_plain, starts_as_zero
from .store import Store


def as_scalar(value: Value) -> Value:
    while isinstance(value, Braces):
        if value.is_elided or len(value.items) > 1:
            return Unknown()
        value = value.items[0].value if value.items else 0
    return value


def mark_reported(store: Store, struct: Struct) -> None:
    """Note that a structure, as it stands, needs no further report of its own."""
    struct.reported_until = store.clock
    for part in struct.parts():
        mark_reported(store, part)


def _copy(store: Store, struct: Struct, kind: Type) -> Value:
    own = struct.type
    if kind.target or (own.is_c_array and kind.name == "auto" and struct.key is not None):
        return store.pointer_to(struct)
    if kind.is_span and is_array(struct):
        return view(store, kind, store.pointer_to(struct), length_of(store, struct))
    if own.kind == kind.kind == TUPLE and kind.parts and own.parts != kind.parts:
        parts = [Item(store.member(struct, it), struct.location) for it in range(len(kind.parts))]
        return convert(store, Braces(parts, False, struct.location), kind)
    if own.is_optional and kind.name == "bool":
        return arithmetic.cast(struct, kind.name)
    if kind.element is not None and not is_array(struct) and own.name:
        return _array(store, Braces([Item(struct, store.location)], False, store.location), kind)
    if kind.definition and own.name and own.definition is None:
        return store.instantiate(kind, store.arguments(struct))
    mark_reported(store, struct)
    if kind.kind in STRUCTURES and own.name and own.kind != kind.kind:
        store.lose(struct)
        return store.new(kind)
    copied = store.copy(struct)
    if kind.has_members and not own.name:
        copied.type = kind
    return copied


def is_mutable(closure: Closure) -> bool:
    head = closure.function.node.child_by_field_name("declarator")
    return head is not None and b"mutable" in (head.text or b"")


def _give_type(store: Store, memory: Struct | None, kind: Type) -> None:
    if memory and memory.type in (MALLOC, CALLOC) and kind.name not in ("void", "auto", ""):
        if memory.type == CALLOC and len(memory.slots) == 1 and not memory.slots[ZEROED].stamp:
            store.put(memory.at(ZEROED), Slot(store.tick()))
        memory.type = array_of(kind)


def _optional(store: Store, value: Value, kind: Type) -> Struct | None:
    """None if the value may be an optional itself."""
    while isinstance(value, Braces) and len(value.items) == 1 and not value.items[0].designators:
        value = value.items[0].value
    if isinstance(value, Struct) and value.type.is_optional:
        return store.copy(value)
    if isinstance(value, Struct) and not value.type.name:
        return None
    optional, items = store.new(kind), value.items if isinstance(value, Braces) else None
    if isinstance(value, Braces) and (value.is_elided or (value.is_call and items)):
        store.lose(value)
        store.forget(optional)
    elif isinstance(value, Unknown) and not arithmetic.options_of(value):
        optional.identity = value.key
    else:
        store.write(optional.at(LENGTH), int(items != []), store.location)
        if items != []:
            assign(store, optional.at(0), value, store.location)
    return optional


def may_construct(store: Store, kind: Type) -> None:
    """Some objects are made by default, and we cannot tell how many."""
    if kind.definition and not is_plain(store, kind):
        mark = store.mark()
        store.lose(store.instantiate(kind, store.arguments()))
        for place, _slot in store.changes_since(mark).values():
            store.forget_at(place)


def fill(store: Store, array: Struct, start: Value, end: Value, filler: Value | None) -> None:
    """Make some elements, from a value or by default. Those that are plain stay omitted."""
    kind = array.type.element or ANY
    if filler is None and (kind.definition is None or is_plain(store, kind)):
        return
    if isinstance(start, int) and isinstance(end, int) and end - start <= MOST_FILLED:
        empty = store.arguments()
        for index in range(start, end):
            assign(store, array.at(index), empty if filler is None else filler, store.location)
    elif filler is None:
        may_construct(store, kind)
    else:
        store.lose(filler)


def convert(store: Store, value: Value, kind: Type) -> Value:
    """The value that a variable or a member of this type gets."""
    if kind.is_optional and (optional := _optional(store, value, kind)):
        return optional
    is_object = kind.definition or (isinstance(value, Struct) and value.type.definition)
    if is_object and (converted := store.convert_object(value, kind)) is not None:
        return converted
    if isinstance(value, Struct):
        return _copy(store, value, kind)
    if isinstance(value, Braces):
        return _from_braces(store, value, kind)
    if isinstance(value, Closure) and value.captured and is_mutable(value):
        captured = store.copy(Struct(ANY, value.captured)).slots  # Each copy has its own.
        return Closure(value.function, captured, value.this)
    if kind.target and isinstance(value, Pointer):
        _give_type(store, value.place.owner, kind.target)
    if not kind.has_members:
        is_opaque = kind.name == OPAQUE and not isinstance(value, Handle)
        if isinstance(value, Unset):
            return Unknown(key=value.key)
        return Unknown() if is_opaque else arithmetic.cast(value, kind.name)
    if kind.element is not None and isinstance(value, Pointer):
        return value  # A parameter that is written as an array.
    if kind.is_span and isinstance(value, Handle):  # An `ArrayProxy` of one.
        return _array(store, Braces([Item(value, store.location)], False, store.location), kind)
    store.lose(value)
    struct = store.new(kind)
    if isinstance(value, Unknown):
        struct.identity = value.key
    return struct


def _from_braces(store: Store, braces: Braces, kind: Type) -> Value:
    only = braces.items[0].value if len(braces.items) == 1 else None
    if kind.parts and isinstance(only, Struct) and only.type.name == kind.name:
        return convert(store, only, kind)
    if kind.is_map:
        store.lose(braces)  # Entries are added where an object is constructed.
        held = store.new(kind)
        if not braces.items and not braces.is_elided:
            store.write(held.at(LENGTH), 0, braces.location)
        return held
    if kind.is_span and len(braces.items) == 2 and (span := as_span(store, braces, kind)):
        return span
    if kind.element is not None:
        return _array(store, braces, kind)
    if kind.kind in STRUCTURES:
        return _structure(store, braces, kind)
    if kind.definition:
        return store.instantiate(kind, braces)
    items = braces.items
    is_structure = f"Vk{kind.kind}" in CHAINED or "Info" in kind.kind or kind.kind == TUPLE
    if len(items) < 2 and not is_structure and not any(item.designators for item in items):
        is_scalar = items or kind.kind or kind.target or arithmetic.is_number_type(kind.name)
        return convert(store, as_scalar(braces), kind) if is_scalar else Unknown()
    # A structure that we do not read matters only for what it holds and points to.
    struct = store.new(kind if kind.name else Type("{}"))
    for index, item in enumerate(items):
        key = item.designators[0] if len(item.designators) == 1 else index
        assign(store, struct.at(key), item.value, item.location)
    is_whole = not braces.is_elided and all(item.designators for item in items)
    if is_whole and kind.kind and "pNext" not in struct.slots and store.policy.unset_is_zero:
        store.write(struct.at("pNext"), 0, braces.location)
    return struct


def _sized_vector(store: Store, braces: Braces, kind: Type) -> Value:
    """The arguments of a vector's constructor are a length and a value, or iterators."""
    given = [item.value for item in braces.items]
    if len(given) == 1 and (is_array(given[0]) or isinstance(given[0], Braces)):
        return convert(store, given[0], kind)
    if len(given) == 2 and (places := between(given[0], given[1])) is not None:
        vector = store.new(kind)
        store.write(vector.at(LENGTH), len(places), braces.location)
        for index, place in enumerate(places):
            assign(store, vector.at(index), store.read(place), braces.location)
        return vector
    is_length = len(given) in (1, 2) and isinstance(given[0], int)
    vector = store.new(kind, is_length and len(given) == 1 and starts_as_zero(store, kind))
    if is_length:
        store.write(vector.at(LENGTH), given[0], braces.location)
    fill(store, vector, 0, given[0], given[1] if len(given) == 2 else None)
    store.lose(braces)
    return vector


def _array(store: Store, braces: Braces, kind: Type) -> Value:
    items, element = braces.items, kind.element or ANY
    if (braces.is_call and items) or (kind.is_vector and are_arguments(store, items, element)):
        return _sized_vector(store, braces, kind)
    inner = items[0].value if len(items) == 1 else None
    if isinstance(inner, Struct) and is_array(inner) and element.element is None:
        return convert(store, inner, kind)
    if isinstance(inner, Braces) and inner.items and not inner.items[0].designators:
        are_whole = all(isinstance(it.value, Braces | Struct | Unknown) for it in inner.items)
        if element.kind in STRUCTURES and isinstance(first := inner.items[0].value, Struct):
            are_whole = first.type.kind == element.kind
        elif are_whole and element.has_members:
            are_whole = not kind.is_vector and has_double_braces(inner, element)
        if not element.has_members or are_whole:
            return _array(store, inner, kind)  # The double braces of std::array.
    is_flat = element.has_members and any(isinstance(item.value, int) for item in items)
    if any(item.designators for item in items) or (is_flat and not is_zero(items)):
        store.lose(braces)
        return store.new(kind)
    array = store.new(kind, is_zeroed=not braces.is_elided and starts_as_zero(store, kind))
    array.origin = braces.offset or array.origin
    if not braces.is_elided and not any(kind.arguments[1:]):
        store.write(array.at(LENGTH), len(items), braces.location)
    for index, item in enumerate([] if is_flat else items):
        assign(store, array.at(index), item.value, item.location)
    if any(kind.arguments[1:]) and not braces.is_elided and not is_flat:
        fill(store, array, len(items), length_of(store, array), None)
    return array


def _structure(store: Store, braces: Braces, kind: Type) -> Value:
    if is_wrapped(braces, kind):
        return convert(store, braces.items[0].value, kind)
    items = [] if is_zero(braces.items) else list(braces.items)
    first = items[0] if items and not items[0].designators else None
    has_flat_form = kind.kind in ("Extent3D", "Offset3D") and len(items) == 2
    if first and isinstance(first.value, Struct):
        if has_flat_form:
            sides = list(STRUCTURES[kind.kind])[:2]
            items[:1] = [Item(store.member(first.value, side), first.location) for side in sides]
        elif len(items) == 1 and (first.value.type.kind == kind.kind or not first.value.type.name):
            return convert(store, first.value, kind)
    elif first and isinstance(first.value, Unknown) and (len(items) == 1 or has_flat_form):
        return store.new(kind)  # It may be a structure that is copied.
    struct = store.new(kind, is_zeroed=not braces.is_elided)
    struct.location, struct.origin = braces.location, braces.offset or struct.origin
    pending = list(reversed(items))
    if items:
        _fill(store, struct, pending, member_order(kind, items))
    if pending:  # With items left over, they did not go where we thought.
        store.lose(braces)
        return store.new(kind)
    return struct


def _fill(
    store: Store,
    struct: Struct,
    pending: list[Item],
    order: Sequence[Declaration],
    is_inner: bool = False,
) -> None:
    """Take items off the end of `pending` for as long as the structure has room."""
    names, position = [member.name for member in order], 0
    while pending:
        item, owner = pending[-1], struct
        if item.designators:
            if not is_inner and not item.designators[0].startswith("["):
                store.require_member(struct, item.designators[0], item.location)
            if is_inner or item.designators[0] not in names:
                return
            position = names.index(item.designators[0])
            for name in item.designators[:-1]:
                if not isinstance(inner := store.member(owner, _key(name)), Struct):
                    return
                owner = inner
        elif position >= len(order):
            return
        if len(item.designators) > 1 and not item.designators[-1].startswith("["):
            store.require_member(owner, item.designators[-1], item.location)
        member = order[position]
        place = owner.at(_key(item.designators[-1]) if item.designators else member.name)
        is_bare = isinstance(item.value, int) and not item.designators
        if is_bare and isinstance(inner := store.read(place), Struct):
            if inner.type.kind not in STRUCTURES:
                return
            # C lets the inner braces be left out.
            _fill(store, inner, pending, list(STRUCTURES[inner.type.kind].values()), is_inner=True)
        elif member.length and member.length not in names:
            set_array(store, struct, member, pending.pop())
        else:
            assign(store, place, pending.pop().value, item.location)
        position += 1


def _key(designator: str) -> str | int:
    index = designator.strip("[]")
    return int(index) if index.isdecimal() else designator


def as_array(store: Store, item: Item, c_type: str) -> tuple[Value, Value]:
    """The pointer and the count that vulkan.hpp makes of an array, a list or a single value."""
    value, element = item.value, vulkan_type(c_type.removeprefix("Vk"), is_hpp=True)
    if isinstance(value, Braces) and value.items:
        first, *rest = value.items
        is_count = isinstance(first.value, int) and not isinstance(first.value, Constant)
        if is_count and len(rest) == 1 and not isinstance(rest[0].value, int):
            return rest[0].value, first.value
        is_listed = isinstance(first.value, Unknown) or not element.has_members
        if isinstance(first.value, Braces | Struct):
            is_listed = starts_a_list(first.value, value, element)
        if first.designators or not is_listed or fills_one(value, element):
            value = Braces([item], False, value.location)
        value = _listed(store, value, element)
    if isinstance(value, Braces):
        return 0, length_of(store, value)
    is_single = item.place is not None and not is_array(value) and not is_null(value)
    pointer = Pointer(item.place) if item.place and is_single else store.pointer_to(value)
    return pointer, length_of(store, value)


def _listed(store: Store, braces: Braces, element: Type) -> Struct:
    array = store.new(array_of(element))
    store.write(array.at(LENGTH), length_of(store, braces), braces.location)
    for index, item in enumerate(braces.items):
        assign(store, array.at(index), item.value, item.location)
    return array


def set_array(store: Store, struct: Struct, member: Declaration, item: Item) -> None:
    """Set a pointer and its count from one argument, as vulkan.hpp does."""
    pointer, count = as_array(store, item, member.type)
    store.write(struct.at(member.name), pointer, item.location)
    # Several pointers may share a count, and then the one that is not empty sets it.
    if (
        not is_null(count)
        or member.length not in struct.slots
        or len(_sharing(struct, member)) == 1
    ):
        store.write(struct.at(member.length), count, item.location)


def _sharing(struct: Struct, member: Declaration) -> list[Declaration]:
    return [it for it in STRUCTURES[struct.type.kind].values() if it.length == member.length]


def assign(store: Store, place: Place, value: Value, location: Location) -> Value:
    """Store a value, as the type of the place."""
    old, kind = place.slots.get(place.key), store.type_at(place)
    replaced = old.value if old and isinstance(old.value, Struct) else None
    if replaced and not kind.has_members and replaced.type.has_members:
        kind = replaced.type
    if isinstance(value, Braces) and not kind.has_members:
        is_number = old is not None and isinstance(old.value, int)
        if is_number or (place.owner and place.owner.type.kind in STRUCTURES and not kind.kind):
            value = as_scalar(value)
    if kind.name == "" or (kind.name == "auto" and old):
        # The number that was there tells the type, if anything does.
        if known := numbers.type_name(old.value if old else 0):
            kind = Type(known)
        elif isinstance(value, int | float):
            value = numbers.untyped(value)
    stored = convert(store, value, kind)
    is_of_vulkan = place.owner is not None and place.owner.type.kind in STRUCTURES
    if is_of_vulkan and kind.name == "uint32_t" and isinstance(value, int) and value >= 2**32:
        stored = numbers.LowBits(value)  # The author should hear that it does not fit.
    if replaced:
        mark_reported(store, replaced)
    store.write(place, stored, location)
    if isinstance(stored, Handle):
        name_handle(stored, place)
    elif isinstance(stored, Struct):
        stored.is_unfinished = replaced is not None and replaced.is_unfinished
        name_handles_in(stored, place.slots.born)
    return stored


def declare(store: Store, place: Place, kind: Type, value: Value, is_const: bool) -> Value:
    """Start a variable with a value that has its type already."""
    place.slots[place.key] = Slot(value, store.location, store.tick(), is_const, type=kind)
    if isinstance(value, Handle):
        name_handle(value, place)
    elif isinstance(value, Struct):
        value.parent, value.key = place.owner, place.key
        name_handles_in(value, place.slots.born)
    return value
