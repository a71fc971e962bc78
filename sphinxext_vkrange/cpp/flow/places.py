"""The variable, member or element that an expression names, and what `let` says of it."""

import re
from collections.abc import Hashable

from tree_sitter import Node

from ...vulkan.unknown import Unknown
from ..parsing.definitions import Class
from ..parsing.source import child
from ..values import arithmetic, maps, memory, numbers
from ..values.arrays import element, is_array
from ..values.datatypes import ANY, TUPLE, UNION, Type, array_of, unqualified
from ..values.initialisers import convert
from ..values.model import (
    Either,
    Handle,
    Item,
    Place,
    Pointer,
    Slot,
    Struct,
    Value,
    Varying,
    identity_of,
    point_into,
    temporary,
)
from . import functions, unseen
from .run import Run, referent

#: Through a pointer to a member, or an operator that is called by its name.
_UNMODELLED_MEMBER = re.compile(r"(\.|->)(\*\w+|operator)$")
_OF_A_PAIR = {"first": 0, "second": 1}


def supplied(run: Run, name: str, item: Item) -> Item:
    """What `let` gives for a name whose value the code does not."""
    if name in run.swept:
        run.swept[name] = True
    value, place = item.value, item.place
    is_blank = isinstance(value, Struct) and not value.last_assigned
    key: tuple[int, Hashable] = (place.slots.born, place.key) if place else (0, None)
    # What the code has worked out from the given value is not that value again.
    is_derived = isinstance(value, Varying) or (isinstance(value, Either) and key in run.supplied)
    if is_derived or not (isinstance(value, Unknown) or is_blank):
        return item
    given = run.let[name]
    if isinstance(given, Struct):
        given = run.store.copy(given)
        given.type = value.type if isinstance(value, Struct) else ANY
    if place:
        given = arithmetic.cast(given, run.store.type_at(place).name or "auto")
        run.supplied.add(key)
        old = place.slots.get(place.key, Slot(0))
        # It was so all along, so this is no change that a branch would undo.
        place.slots[place.key] = old._replace(value=given, stamp=run.store.tick())
    return item.with_value(given)


def _cast_pointer(run: Run, pointer: Pointer, wanted: Class, is_checked: bool) -> Value:
    """C takes a structure's address for that of its first member, and back."""
    target = run.store.follow(pointer)
    if not isinstance(target, Struct) or (own := target.type.definition) is None:
        return Unknown() if is_checked else pointer
    if wanted in run.definitions.lineage(own):
        return pointer
    if is_checked:
        return 0 if target.has_exact_class else Unknown()
    first = target.at(next(iter(own.fields), ""))
    if run.store.type_at(first).definition is wanted:
        return Pointer(point_into(first))
    if target.parent and target.parent.type.definition is wanted:
        return Pointer(temporary(target.parent, run.store.tick()))
    run.store.forget(target)
    return Unknown()


def _is_other_number(run: Run, place: Place, wanted: str) -> bool:
    """Whether a pointer to that type would take the bytes of a place for something else."""
    value, number = run.store.read(place), numbers.type_of(wanted)
    own = numbers.type_name(value) or run.store.type_at(place).name
    return number is not None and (
        isinstance(value, Struct) or numbers.type_of(own) not in (None, number)
    )


def cast(run: Run, value: Value, written: str, is_checked: bool = False) -> Value:
    """`is_checked` is for `dynamic_cast`."""
    is_indirect = written.endswith(("*", "&"))
    value = arithmetic.decayed(value) if written.endswith("*") else value
    if isinstance(value, Pointer) and written.endswith("*"):
        if wanted := run.type_named(unqualified(written[:-1])).definition:
            return _cast_pointer(run, value, wanted, is_checked)
        if _is_other_number(run, value.place, run.type_named(written[:-1]).name):
            if not written.startswith("const"):
                memory.forget_from(run.store, value, Unknown())
                run.store.forget_at(value.place)
            run.store.lose(value)
            return Unknown()
    elif isinstance(value, Struct) and value.type.definition and not is_indirect:
        return convert(run.store, value, run.type_named(written))
    return value if is_indirect else arithmetic.cast(value, run.type_named(written).name)


def target_of(run: Run, pointer: Item) -> Place:
    """What `*` gives. A handle stands for its RAII wrapper too, and so is its own target."""
    store, value = run.store, pointer.value
    if isinstance(value, Pointer):
        return value.place
    if isinstance(value, Struct) and is_array(value):
        return value.at(0)
    kind = store.type_at(pointer.place) if pointer.place else ANY
    if not isinstance(value, Unknown) or kind.kind:
        return pointer.place or temporary(value, store.tick())
    if value.key not in store.heap:
        store.heap[value.key] = Slot(value, type=kind.target)
    return Place(store.heap, value.key)


def object_at(
    run: Run, item: Item, is_arrow: bool, is_needed: bool, kind: Type = ANY
) -> Struct | None:
    """The structure that an item is or points to. An unknown one is made on the spot.

    Unless `is_needed`, that is only done for a type whose members we know.
    """
    store, value, place = run.store, item.value, item.place
    if isinstance(value, Pointer) or (is_arrow and (isinstance(value, Unknown) or is_array(value))):
        place = target_of(run, item)
        value = store.follow(store.read(place))
    if isinstance(value, Struct):
        return value
    if not isinstance(value, Unknown):
        return None
    place = place or temporary(value, store.tick())
    declared = store.type_at(place)
    if declared.kind == UNION or not (is_needed or declared.has_members):
        return None
    is_typed = declared.has_members or (declared.kind.endswith(("Info", "InfoKHR", "InfoEXT")))
    struct = store.settle(place, declared if is_typed else kind, value.key)
    struct.is_unfinished = True
    return struct


def _unknown_place(run: Run) -> Place:
    return temporary(Unknown(), run.store.tick())


def through_arrow(run: Run, node: Node, owner: Item) -> Item:
    """What an object's own `operator->` gives. Any other owner is itself."""
    value = owner.value
    if not (isinstance(value, Struct) and value.type.definition and node.children[1].type == "->"):
        return owner
    overloads = run.definitions.methods(value.type.definition, "operator->")
    if overloads and functions.can_follow(run, overloads[0]):
        return Item(functions.invoke(run, overloads[0], value, []), owner.location)
    return Item(unseen.call(run, [owner]), owner.location)


def member(run: Run, node: Node) -> Place:
    if _UNMODELLED_MEMBER.search(run.source.text(node)):
        return temporary(unseen.unmodelled(run, node), run.store.tick())
    name, owner = run.source.text(child(node, "field")), run.item(child(node, "argument"))
    is_arrow = node.child_count > 1 and node.children[1].type == "->"
    owner = through_arrow(run, node, owner) if is_arrow else owner
    name = name.rpartition("::")[2]
    struct = object_at(run, owner, is_arrow, is_needed=True)
    if struct is None:
        value = run.store.follow(owner.value)
        is_wrapped = isinstance(value, Handle) and name in ("value", "first", "second")
        return temporary(value, run.store.tick()) if is_wrapped else _unknown_place(run)
    if not node.has_error and name not in ("_", "value"):  # An elision, or a `vk::ResultValue`.
        run.store.require_member(struct, name, run.source.location(node))
    if struct.type.kind == TUPLE:
        return struct.at(_OF_A_PAIR.get(name, name))
    if name == "value" and is_array(struct):  # A `vk::ResultValue`.
        return owner.place or temporary(struct, run.store.tick())
    own = struct.type.definition
    if own and not run.definitions.field_of(own, name):
        for each in run.definitions.lineage(own):
            if (static := f"{each.name}::{name}") in run.globals:
                return Place(run.globals, static)
        if struct is run.frame.this:
            return run.undeclared.at(name)
    return referent(struct.at(name))


def subscript(run: Run, node: Node, base: Item) -> Place:
    indexes = child(node, "indices").named_children
    index = run.value(indexes[0]) if len(indexes) == 1 else Unknown()
    if isinstance(start := base.value, Pointer):
        array, first = start.place.owner, start.place.key
        if array and isinstance(first, int) and (start.step, first) == (1, 0):
            return element(run.store, array, index)
        if isinstance(moved := arithmetic.binary("+", start, index), Pointer):
            return moved.place
        if isinstance(index, int) and index == 0:
            return start.place
        run.store.forget_at(start.place)
        return _unknown_place(run)
    if isinstance(start, Struct) and start.type.is_map:
        return maps.subscript(run.store, start, index)
    declared = run.store.type_at(base.place) if base.place else ANY
    if declared.target:
        key = (identity_of(base.value), "[]")
        run.store.heap.setdefault(key, Slot(Unknown(key=key)))
        base = Item(run.store.heap[key].value, base.location, (), Place(run.store.heap, key))
    struct = object_at(run, base, False, True, array_of(declared.target or ANY))
    if struct is None or struct.type.definition:
        return _unknown_place(run)
    return element(run.store, struct, index)
