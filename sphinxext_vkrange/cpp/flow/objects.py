"""Values that are made by naming a type: objects of classes, chains, RAII handles and numbers."""

import re
from collections.abc import Callable
from functools import partial

from ...vulkan.unknown import Unknown
from ..parsing.definitions import CONVERSION, Class, Function
from ..recording import bootstrap, commands
from ..recording.notes import Gap
from ..values import arithmetic, maps
from ..values.datatypes import CHAIN, STRUCTURES, TUPLE, Type, vulkan_type
from ..values.initialisers import as_scalar, assign, convert, declare, mark_reported
from ..values.model import (
    LENGTH,
    ZEROED,
    Braces,
    Closure,
    Handle,
    Item,
    Pointer,
    Slot,
    Struct,
    Unset,
    Value,
    is_null,
    temporary,
)
from ..values.naming import name_handles_in
from . import functions, lifetimes, paths, unseen
from .run import Frame, Run

_MOST_NESTED = 24
_MOST_CONSTRUCTED = 8
#: The command that the constructor of each of these RAII types calls.
_RAII = {
    "Image": "vkCreateImage",
    "ImageView": "vkCreateImageView",
    "Buffer": "vkCreateBuffer",
    "RenderPass": "vkCreateRenderPass",
    "Framebuffer": "vkCreateFramebuffer",
    "Fence": "vkCreateFence",
    "Semaphore": "vkCreateSemaphore",
    "DescriptorSetLayout": "vkCreateDescriptorSetLayout",
    "SwapchainKHR": "vkCreateSwapchain",
    "CommandBuffers": "vkAllocateCommandBuffers",
    "DescriptorSets": "vkAllocateDescriptorSets",
}


def _set_named_length(run: Run, array: Struct) -> None:
    """As in `std::array<Frame, FRAMES>`."""
    arguments = array.type.arguments
    if array.type.element is None or array.type.starts_empty or len(arguments) != 2:
        return
    place = run.variable(arguments[1])
    slot = place.slots.get(place.key) if place else None
    if slot and slot.is_const and isinstance(slot.value, int):
        array.slots[LENGTH] = slot


def default_of(run: Run, kind: Type) -> Value:
    """The value of a variable or a field that is declared with no initialiser."""
    store, empty = run.store, run.store.arguments()
    is_constructed = kind.starts_empty or kind.definition or kind.kind == CHAIN
    if is_constructed or (kind.is_hpp and kind.has_members):
        value = construct(run, kind, empty)
    elif kind.has_members or kind.kind.endswith("Info"):
        value = store.new(kind)
    else:
        return Unset()
    if isinstance(value, Struct):
        _set_named_length(run, value)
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
            is_second_form = (
                isinstance(info := items[1].value, Struct)
                and info.type.kind == "RenderPassCreateInfo2"
            )
            command += "2" if is_second_form else ""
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
        unseen.members_named(run, re.findall(r"\w+", kind.name))
        unseen.use_kept(run, None, [it for it in items if isinstance(it.value, Handle)])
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


def _as_braces(item: Item) -> Braces:
    """A value that is no list starts a field as it would between parentheses."""
    if isinstance(item.value, Braces):
        return item.value
    return Braces([item], False, item.location, is_call=True)


def _start_fields(
    run: Run, own: Class, made: Struct, given: Callable[[str], Braces | None]
) -> None:
    store = run.store
    for name, field in own.fields.items():
        kind, braces = store.types.of(field, f"{own.name}::"), given(name)
        if braces is None and field.value is not None:
            braces = _as_braces(run.item(field.value))
        if braces is None:
            if store.zeroed_since(made) and not (kind.starts_empty or kind.definition):
                continue
            value = default_of(run, kind)
        elif field.is_reference and len(braces.items) == 1:
            value = functions.reference_to(run, braces.items[0], kind)
        elif braces.is_call and len(braces.items) == 1 and not (kind.definition or kind.is_vector):
            value = convert(store, braces.items[0].value, kind)
        else:
            value = construct(run, kind, braces)
        if isinstance(value, Struct):
            construct_elements(run, value)
            lifetimes.adopt(run, value)
            mark_reported(store, value)
        declare(store, made.at(name), kind, value, field.is_const and not field.is_pointer)


def _start(run: Run, own: Class, made: Struct, constructor: Function | None) -> None:
    """The bases and the fields, as a constructor's list or their defaults give them."""
    entries = {}
    for part in constructor.node.named_children if constructor else ():
        for entry in part.named_children if part.type == "field_initializer_list" else ():
            if entry.named_child_count > 1:
                name = run.source.text(entry.named_children[0])
                entries[name.partition("<")[0].rpartition("::")[2]] = entry.named_children[-1]

    def given(name: str) -> Braces | None:
        return run.braces(entries.pop(name)) if name in entries else None

    if (delegated := given(own.short_name)) is not None:
        _build(run, own, made, delegated)
        return
    for name in own.bases:
        arguments = given(name.partition("<")[0].rpartition("::")[2])
        arguments = arguments or run.store.arguments()
        if base := run.definitions.classes.get(name):
            _build_base(run, base, made, arguments)
        else:
            unseen.call(run, arguments.items)
    _start_fields(run, own, made, given)
    for name in list(entries):  # Such as a base that is named by an alias.
        unseen.unmodelled(run, entries[name])
        run.store.forget_known(made.slots, made, with_handles=False)


def _build_base(run: Run, base: Class, made: Struct, braces: Braces) -> None:
    """While a base is built, the object is of that class and no more."""
    kind, made.type = made.type, Type(base.name, definition=base)
    first = braces.items[0].value if len(braces.items) == 1 else None
    other = first.type.definition if isinstance(first, Struct) else None
    if isinstance(first, Struct) and other and base in run.definitions.lineage(other):
        if isinstance(copied := _copy_object(run, first, made.type), Struct):
            lifetimes.adopt(run, copied)
            run.store.overwrite(made, copied)
    else:
        _build(run, base, made, braces)
    made.type = kind


def _fill_aggregate(run: Run, own: Class, made: Struct, braces: Braces) -> None:
    names, given, position = list(own.fields), {}, 0
    for item in braces.items:
        if item.designators and item.designators[0] in names:
            position = names.index(item.designators[0])
        if (
            position >= len(names)
            or len(item.designators) > 1
            or ((own.bases or own.is_irregular) and not item.designators)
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
                _build_base(run, base, made, Braces([], False, braces.location, True))
        _start_fields(run, own, made, given.get)
        return
    for name, each in given.items():
        assign(run.store, made.at(name), each, each.location)


def _takes_list(constructor: Function) -> bool:
    return len(constructor.parameters) == 1 and "initializer_list" in constructor.parameters[0].type


def _build(run: Run, own: Class, made: Struct, braces: Braces) -> None:
    constructors = run.definitions.constructors(own)
    is_plain_data = not (constructors or own.bases)  # Its braces cost no more than their text.
    if len(run.frames) > _MOST_NESTED or (run.store.budget.is_low and not is_plain_data):
        run.trace.note(Gap.CONSTRUCTOR)
        run.unfollowed.update(each.node.start_byte for each in constructors)
        unseen.call(run, braces.items)
        return
    listing = [it for it in constructors if _takes_list(it)]
    if listing and braces.items and not braces.is_call:
        constructors, braces = listing, braces._replace(items=[Item(braces, braces.location)])
    base = (
        run.definitions.classes.get(own.bases[0])
        if own.inherits_constructors and own.bases
        else None
    )
    if base and not any(len(it.parameters) >= len(braces.items) for it in constructors):
        _build_base(run, base, made, braces)
        with run.inside(Frame(None, f"{own.name}::", made, [])):
            _start_fields(run, own, made, lambda _name: None)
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
        unseen.use_kept(run, None, braces.items)
        unseen.call(run, braces.items, prototype=chosen)
        unseen.skipped(run, [it.node for it in constructors if it.body])


def _copiers(run: Run, own: Class) -> list[Function]:
    """Its copy constructor and its move constructor, where it has written them."""
    return [
        each
        for each in run.definitions.constructors(own)
        if [it.type.partition("<")[0] for it in each.parameters] == [own.short_name]
        and each.parameters[0].is_reference
        and (each.body or each.node.type != "function_definition")
    ]


def _copy_by(run: Run, copier: Function, kind: Type, original: Struct) -> Value:
    made, item = run.store.new(kind), Item(original, run.store.location)
    item.place = temporary(original, run.store.tick())
    made.has_exact_class = True
    if kind.definition and functions.can_follow(run, copier):
        start = partial(_start, run, kind.definition, made, copier)
        functions.invoke(run, copier, made, [item], start=start)
    else:
        unseen.call(run, [item], prototype=copier)
        run.store.lose(original)
    return made


def _forget_copied_parts(run: Run, copied: Struct, original: Struct) -> None:
    """We do not run the copy constructors of fields and bases."""
    own = copied.type.definition
    if own and any(_copiers(run, each) for each in run.definitions.lineage(own)):
        for struct in (copied, original):
            run.store.forget_known(struct.slots, struct, with_handles=False)
        return
    for part in copied.parts():
        if not part.type.kind and isinstance(other := run.store.member(original, part.key), Struct):
            _forget_copied_parts(run, part, other)


def _copy_object(run: Run, original: Struct, kind: Type) -> Value:
    """`kind` is the object's own class, or one of its bases."""
    assert kind.definition is not None
    mark_reported(run.store, original)
    is_elided = original.key is None and kind.definition is original.type.definition
    if not is_elided and (copiers := _copiers(run, kind.definition)):
        if not original.may_be_moved:
            copiers = [it for it in copiers if "&&" not in it.parameters[0].qualifiers] or copiers
        made = paths.fork(run, [partial(_copy_by, run, it, kind, original) for it in copiers])
    else:
        made = run.store.copy(original)
        made.type = kind
        if not is_elided:
            _forget_copied_parts(run, made, original)
    if isinstance(made, Struct) and not is_elided:
        lifetimes.begin(run, made)
    return made


def _by_operator(run: Run, struct: Struct, operators: list[Function], kind: Type) -> Value:
    results = [run.store.types.of(each.head, each.prefix) for each in operators]
    exact = [it for it, result in zip(operators, results, strict=True) if result.name == kind.name]
    fitting = exact or operators
    if len(fitting) == 1 and functions.can_follow(run, fitting[0]):
        result = run.store.result_as_item(functions.invoke(run, fitting[0], struct, [])).value
        if not (isinstance(result, Struct) and result.type.definition):
            return convert(run.store, result, kind)
    run.store.lose(struct)
    return convert(run.store, Unknown(), kind)


def convert_object(run: Run, value: Value, kind: Type) -> Value | None:
    """A copy of an object, what its conversion operator gives, or one made from a value."""
    own = value.type.definition if isinstance(value, Struct) else None
    if isinstance(value, Struct) and own:
        if kind.definition in run.definitions.lineage(own):
            return _copy_object(run, value, kind)
        is_plain = kind.kind or kind.target or arithmetic.is_number_type(kind.name)
        if is_plain and (operators := run.definitions.methods(own, CONVERSION)):
            return _by_operator(run, value, operators, kind)
        if not (kind.has_members or kind.target):
            return _copy_object(run, value, value.type)
    is_value = isinstance(value, int | float | Handle | Closure) or own is not None
    if is_value and kind.definition and run.definitions.constructors(kind.definition):
        return instantiate(run, kind, run.store.arguments(value))
    return None


def instantiate(run: Run, kind: Type, braces: Braces) -> Value:
    """An object of a class that is in sight."""
    store, own, items = run.store, kind.definition, braces.items
    assert own is not None
    first = items[0].value if len(items) == 1 and not items[0].designators else None
    other = first.type.definition if isinstance(first, Struct) else None
    if isinstance(first, Struct) and other and own in run.definitions.lineage(other):
        return _copy_object(run, first, kind)
    made = store.new(kind)
    may_be_copy = (
        isinstance(first, Unknown) and braces.is_call and not run.definitions.constructors(own)
    )
    if not may_be_copy:
        made.has_exact_class = True
        _build(run, own, made, braces)
        lifetimes.begin(run, made)
    return made


def construct_elements(run: Run, array: Struct) -> None:
    """The elements of an array of objects that no initialiser gives."""
    kind, length = array.type.element, run.store.member(array, LENGTH)
    if kind is None or kind.definition is None or array.parts() or is_null(length):
        return
    if not isinstance(length, int) or length > _MOST_CONSTRUCTED:
        run.store.forget_omitted(array)
        unseen.skipped(run, [it.node for it in run.definitions.constructors(kind.definition)])
        return
    for index in range(length):
        declare(run.store, array.at(index), kind, made := default_of(run, kind), is_const=False)
        lifetimes.adopt(run, made)


def unwrapped(run: Run, item: Item) -> Item:
    """What Vulkan gets for an object that converts to one of its handles."""
    value = item.value
    if isinstance(value, Struct) and (own := value.type.definition):
        operators = run.definitions.methods(own, CONVERSION)
        if found := [each for each in operators if each.head.type.startswith("Vk")]:
            return Item(_by_operator(run, value, found, Type("auto")), item.location)
    return item


def assign_object(run: Run, old: Struct, new: Struct) -> None:
    """The `=` that the compiler writes. We do not run the operators of fields and bases."""
    store = run.store
    mark_reported(store, old)
    mark_reported(store, new)
    store.overwrite(old, store.copy(new))
    name_handles_in(old, old.slots.born)
    pending = [old]
    for struct in pending:
        if (own := struct.type.definition) and run.definitions.methods(own, "operator="):
            store.forget_known(struct.slots, struct, with_handles=False)
        pending += [part for part in struct.parts() if not part.type.kind]
