"""What is known after paths meet, of which any one may have run."""

from ...vulkan.unknown import Unknown
from .arithmetic import either, options_of
from .arrays import forget_elements, is_array
from .datatypes import STRUCTURES
from .model import (
    ZEROED,
    Closure,
    Constant,
    Handle,
    Misspelt,
    Place,
    Pointer,
    Slot,
    Struct,
    UnknownIndex,
    Unset,
    Value,
    Varying,
    is_null,
)
from .store import Changes, Mark, Store


def is_same(one: Value, other: Value) -> bool:
    if one is other:
        return True
    if isinstance(one, Unknown) or isinstance(other, Unknown):
        return isinstance(one, Unknown) and isinstance(other, Unknown) and one.key == other.key
    if isinstance(one, Closure) and isinstance(other, Closure):
        return one.function is other.function and not one.captured and one.this is other.this
    if isinstance(one, Pointer) and isinstance(other, Pointer):
        return one.place.slots is other.place.slots and one.place.key == other.place.key
    return isinstance(one, int | float) and isinstance(other, int | float) and one == other


def _are_alike(one: Struct, other: Struct) -> bool:
    return one.type == other.type or one.type.kind == other.type.kind != ""


def _join_structs(store: Store, structs: list[Struct], is_widening: bool) -> Struct:
    joined, last = store.new(structs[0].type), structs[-1]
    joined.location, joined.origin = last.location, last.origin
    joined.has_unknown_index = any(each.has_unknown_index for each in structs)
    joined.has_exact_class = all(each.has_exact_class for each in structs)
    joined.is_unfinished = any(each.is_unfinished for each in structs)
    for key in dict.fromkeys(key for each in structs for key in each.slots if key != ZEROED):
        slot = next(each.slots[key] for each in reversed(structs) if key in each.slots)
        value = join(store, [store.member(each, key) for each in structs], is_widening)
        joined.slots[key] = slot._replace(value=value)
        if isinstance(value, Struct):
            value.parent, value.key = joined, key
    if all(store.zeroed_since(each) for each in structs):
        joined.slots[ZEROED] = Slot(store.clock)
    for each in structs:
        each.reported_until = store.clock
    return joined


def _let_go(store: Store, value: Value, is_in_loop: bool) -> None:
    """A pointer that becomes unknown may still be written through."""
    store.lose(value)
    if isinstance(value, Pointer):
        target, owner = store.read(value.place), value.place.owner
        is_vulkans = isinstance(target, Struct) and target.type.kind in STRUCTURES
        if owner and is_array(owner) and (is_in_loop or not is_vulkans):
            forget_elements(store, owner)  # It may move on to the other elements.
        elif isinstance(target, Struct) and is_vulkans:
            store.forget_omitted(target)
        else:
            store.forget_at(value.place)


def _only_constant(values: list[Value]) -> Value | None:
    """A whole program does not read a variable on a path that has left it unset."""
    assigned = [value for value in values if not isinstance(value, Unset)]
    if assigned and isinstance(assigned[0], Constant):
        return assigned[0] if all(is_same(assigned[0], it) for it in assigned) else None
    return None


def _created_on_some_paths(values: list[Value], since: int) -> Value | None:
    """What uses a handle has to suit the one that was created for it, whatever it was before."""
    known = [value for value in values if type(value) is not Unknown]
    if known and isinstance(made := known[0], Handle) and made.born > since:
        return made if all(value is made for value in known) else None
    return None


def join(store: Store, values: list[Value], is_widening: bool = False) -> Value:
    """With `is_widening` numbers that differ are unknown, so that a loop's passes end."""
    store.spend(len(values))
    if all(is_same(values[0], value) for value in values):
        return values[-1]
    # Nothing may use a handle on a path that did not create it.
    made = [value for value in values if not (isinstance(value, Unset) or is_null(value))]
    if made and isinstance(made[0], Handle) and all(value is made[0] for value in made):
        return made[0]
    if store.policy.is_whole_program and (used := _only_constant(values)) is not None:
        return used
    if misspelt := [value for value in values if isinstance(value, Misspelt)]:
        return misspelt[0]
    structs = [value for value in values if isinstance(value, Struct)]
    if len(structs) == len(values) and all(_are_alike(structs[0], it) for it in structs):
        return _join_structs(store, structs, is_widening)
    for value in values:
        _let_go(store, value, is_widening)
    if is_widening or any(isinstance(value, Varying) for value in values):
        return Varying()
    options = list(map(options_of, values))
    return either([it for each in options for it in each]) if all(options) else Unknown()


def _is_new_element(place: Place, slots: list[Slot]) -> bool:
    """An element that only some paths add is there only if one of those has run."""
    is_in_array = place.owner is not None and place.owner.type.element is not None
    return is_in_array and all(isinstance(slot.value, Struct | Handle) for slot in slots)


def _says_something(value: Value) -> bool:
    return type(value) not in (Unknown, Varying)


def merge(store: Store, paths: list[Changes], start: Mark, is_widening: bool = False) -> bool:
    """Apply what any path from `start` may have done. True if something known became less so."""
    places = {key: place for path in paths for key, (place, _slot) in path.items()}
    has_lost = False
    # What a member that one path omits is depends on whether its owner is still zeroed.
    for key, place in sorted(places.items(), key=lambda entry: entry[0][1] != ZEROED):
        slots = [path[key][1] for path in paths if key in path]
        values = [slot.value for slot in slots]
        base = place.slots.get(place.key)
        is_by_unknown_index = is_widening and isinstance(place.key, UnknownIndex)
        if len(slots) < len(paths) and (
            base or is_by_unknown_index or not _is_new_element(place, slots)
        ):
            values.insert(0, base.value if base else store.read(place))
        is_whole = store.policy.is_whole_program and not is_widening
        created = _created_on_some_paths(values, start.clock) if is_whole else None
        value = created or join(store, values, is_widening)
        if len(values) > len(slots) and not is_same(value, values[0]):
            has_lost |= _says_something(values[0]) and not isinstance(value, Struct)
        newest = max(slots, key=lambda slot: slot.stamp)
        is_shared = any(slot.is_shared for slot in slots)
        store.put(place, newest._replace(value=value, is_shared=is_shared))
        if isinstance(value, Struct):
            value.parent, value.key = place.owner, place.key
    return has_lost
