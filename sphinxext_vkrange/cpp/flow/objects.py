"""Values that are made by naming a type: objects of classes, chains, RAII handles and numbers."""

import re
from functools import partial

from ...vulkan.unknown import Unknown
from ..parsing.definitions import Class, Function
from ..recording import bootstrap, commands
from ..recording.notes import Gap
from ..values import arithmetic, maps
from ..values.datatypes import CHAIN, STRUCTURES, TUPLE, Type, vulkan_type
from ..values.initialisers import as_scalar, assign, convert, declare, mark_reported
from ..values.model import ZEROED, Braces, Item, Place, Pointer, Slot, Slots, Struct, Unset, Value
from . import functions, unseen
from .run import Frame, Run

_MOST_NESTED = 24
_DOES_MORE = re.compile(r"\b(?!if\b|for\b|\w*([dD]estroy|[fF]ree|[cC]lean|[wW]ait))\w+\s*\(")
#: The command that the constructor of each of these RAII types calls.
_RAII = {
    "Image": "vkCreateImage",
    "ImageView": "vkCreateImageView",
    "Buffer": "vkCreateBuffer",
    "SwapchainKHR": "vkCreateSwapchain",
    "CommandBuffers": "vkAllocateCommandBuffers",
    "DescriptorSets": "vkAllocateDescriptorSets",
}


def default_of(run: Run, kind: Type) -> Value:
    """The value of a variable or a field that is declared with no initialiser."""
    store, empty = run.store, Braces([], False, run.store.location, is_call=True)
    is_constructed = kind.starts_empty or kind.definition or kind.kind == CHAIN
    if is_constructed or (kind.is_hpp and kind.has_members):
        value = construct(run, kind, empty)
    elif kind.has_members or kind.kind.endswith("Info"):
        value = store.new(kind)
    else:
        return Unset()
    if isinstance(value, Struct):
        mark_reported(store, value)  # Until something is assigned, it says nothing.
    return value


def _chain(run: Run, kind: Type, braces: Braces) -> Struct:
    """A `vk::StructureChain` holds its structures by type, each linked to the next."""
    store, chain = run.store, run.store.new(kind)
    given = [item.value for item in braces.items]
    if not given and not braces.is_elided:
        given = [braces] * len(kind.arguments)
    following: Value = 0
    for index, written in reversed(list(enumerate(kind.arguments))):
        own = vulkan_type(run.type_named(written).kind or written, is_hpp=True)
        value = convert(
            store, given[index] if len(given) == len(kind.arguments) else Unknown(), own
        )
        link = value if isinstance(value, Struct) else store.new(own)
        link.origin += index
        store.write(link.at("pNext"), following, braces.location)
        store.write(chain.at(own.kind), link, braces.location)
        following = Pointer(chain.at(own.kind))
    return chain


def construct(run: Run, kind: Type, braces: Braces) -> Value:
    store, items = run.store, braces.items
    if kind.kind == CHAIN:
        return _chain(run, kind, braces)
    if kind.name.endswith(bootstrap.BUILDER_NAME) and not kind.definition:
        return bootstrap.new_builder(run.collector)
    if "raii::" in kind.name and len(items) > 1:
        if command := _RAII.get(kind.kind):
            rest = braces._replace(items=items[1:])
            made = commands.run(run.collector, command, kind.name, items[0].value, rest, True)
            if made is not None:
                return made
        return items[1].value if isinstance(items[1].value, Unknown) or not command else Unknown()
    if kind.is_map:
        return maps.from_braces(store, braces, kind)
    if kind.name == "auto":
        return convert(store, as_scalar(braces), kind)
    is_known = kind.has_members or kind.kind or kind.target or arithmetic.is_number_type(kind.name)
    if not is_known:
        unseen.call(run, items)
        return Unknown()
    if kind.kind and kind.kind not in (*STRUCTURES, TUPLE):
        braces = braces._replace(items=list(map(partial(by_reference, run), items)))
    return convert(store, braces, kind)


def by_reference(run: Run, item: Item) -> Item:
    """A structure of vulkan.hpp's that we do not read refers to the arrays that it is given."""
    value = item.value
    if isinstance(value, Struct) and not value.type.kind.startswith(("ImageSubresource", "Extent")):
        return item.with_value(run.store.pointer_to(value))
    return item


def _share_with_destructor(run: Run, own: Class, place: Place) -> None:
    """We do not run destructors, and one may assign to what a field refers to."""
    slot, name = place.slots.get(place.key), own.name.rpartition("::")[2]
    if slot and isinstance(slot.value, int) and f"{own.name}::~{name}" in run.definitions.functions:
        run.store.put(place, slot._replace(is_shared=True))


def _as_braces(item: Item) -> Braces:
    """A value that is no list starts a field as it would between parentheses."""
    if isinstance(item.value, Braces):
        return item.value
    return Braces([item], False, item.location, is_call=True)


def _start_fields(run: Run, own: Class, made: Struct, given: dict[str, Braces]) -> None:
    store = run.store
    for name, field in own.fields.items():
        kind, braces = store.types.of(field, f"{own.name}::"), given.get(name)
        if braces is None and field.value is not None:
            braces = _as_braces(run.item(field.value))
        if braces is None:
            if store.zeroed_since(made) and not (kind.starts_empty or kind.definition):
                continue
            value = default_of(run, kind)
        elif field.is_reference and len(braces.items) == 1:
            value = functions.reference_to(run, braces.items[0], kind)
            _share_with_destructor(run, own, value.place)
        elif braces.is_call and len(braces.items) == 1 and not (kind.definition or kind.is_vector):
            value = convert(store, braces.items[0].value, kind)
        else:
            value = construct(run, kind, braces)
        if isinstance(value, Struct):
            mark_reported(store, value)
        declare(store, made.at(name), kind, value, field.is_const and not field.is_pointer)


def _constructors(run: Run, own: Class) -> list[Function]:
    return run.definitions.functions.get(f"{own.name}::{own.name.rpartition('::')[2]}", [])


def _start(run: Run, own: Class, made: Struct, constructor: Function | None) -> None:
    """The bases and the fields, as a constructor's list or their defaults give them."""
    given = {}
    for part in constructor.node.named_children if constructor else ():
        for entry in part.named_children if part.type == "field_initializer_list" else ():
            if entry.named_child_count > 1:
                name = run.source.text(entry.named_children[0]).rpartition("::")[2]
                given[name] = run.braces(entry.named_children[-1])
    if (delegated := given.get(own.name.rpartition("::")[2])) is not None:
        _build(run, own, made, delegated)
        return
    for name in own.bases:
        arguments = given.get(name.rpartition("::")[2], Braces([], False, run.store.location, True))
        if base := run.definitions.classes.get(name):
            _build(run, base, made, arguments)
        else:
            unseen.call(run, arguments.items)
    _start_fields(run, own, made, given)


def _fill_aggregate(run: Run, own: Class, made: Struct, braces: Braces) -> None:
    names, given, position = list(own.fields), {}, 0
    for item in braces.items:
        if item.designators and item.designators[0] in names:
            position = names.index(item.designators[0])
        if (
            position >= len(names)
            or len(item.designators) > 1
            or (own.bases and not item.designators)
        ):
            run.store.lose(braces)
            return
        given[names[position]] = _as_braces(Item(item.value, item.location, (), item.place))
        position += 1
    if not braces.is_call and not braces.is_elided:
        made.slots[ZEROED] = Slot(run.store.tick())
    if not braces.is_elided:
        for name in own.bases:
            if base := run.definitions.classes.get(name):
                _build(run, base, made, Braces([], False, braces.location, True))
        _start_fields(run, own, made, given)
        return
    for name, each in given.items():
        assign(run.store, made.at(name), each, each.location)


def _build(run: Run, own: Class, made: Struct, braces: Braces) -> None:
    constructors = _constructors(run, own)
    if len(run.frames) > _MOST_NESTED or run.store.budget.is_low:
        run.trace.note(Gap.CONSTRUCTOR)
        run.unfollowed.update(each.node.start_byte for each in constructors)
        unseen.call(run, braces.items)
        return
    chosen = functions.choose(run, constructors, braces.items)
    is_default = chosen is not None and any(
        part.type == "default_method_clause" for part in chosen.node.children
    )
    if not constructors or is_default:
        with run.inside(Frame(None, f"{own.name}::", made, [])):
            _fill_aggregate(run, own, made, braces)
    elif chosen and not braces.is_elided and functions.can_follow(run, chosen):
        start = partial(_start, run, own, made, chosen)
        functions.invoke(run, chosen, made, braces.items, start=start)
    else:
        unseen.call(run, braces.items, prototype=chosen)


def instantiate(run: Run, kind: Type, braces: Braces) -> Value:
    """An object of a class that is in sight."""
    store, own, items = run.store, kind.definition, braces.items
    assert own is not None
    first = items[0].value if len(items) == 1 and not items[0].designators else None
    other = first.type.definition if isinstance(first, Struct) else None
    if isinstance(first, Struct) and other and own in run.definitions.lineage(other):
        return store.copy(first)
    made = store.new(kind)
    may_be_copy = isinstance(first, Unknown) and braces.is_call and not _constructors(run, own)
    if not may_be_copy:
        run.constructed.add(made.identity)
        _build(run, own, made, braces)
    return made


def destroy(run: Run, variables: Slots) -> None:
    """We do not run destructors. One that does more than free things is like unseen code."""
    for slot in variables.values():
        if isinstance(slot.value, Struct) and (own := slot.value.type.definition):
            name = f"{own.name}::~{own.name.rpartition('::')[2]}"
            for each in run.definitions.functions.get(name, ()):
                if each.body is None or _DOES_MORE.search(run.source.whole_text(each.body)):
                    unseen.hand_over(run, list(run.store.reachable(slot.value)))
