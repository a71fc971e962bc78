"""Variables: their types and their first values."""

import re

from tree_sitter import Node

from ...vulkan.unknown import Unknown
from ..parsing.declarators import Declared, declared
from ..parsing.source import child
from ..values import arithmetic, vocabulary
from ..values.arrays import is_array
from ..values.datatypes import ANY, AUTO, STRUCTURES, Type, array_of
from ..values.initialisers import as_scalar, convert, declare
from ..values.model import LENGTH, Braces, Handle, Item, Place, Pointer, Slot, Struct, Value
from . import calls, functions, lifetimes, objects, unseen
from .run import Run, referent

_CLEANUP = re.compile(r"__attribute__\(\(_*cleanup")
_FUNCTION_POINTER = re.compile(r"(\w+)\(([*&])(\w+)(\[\w*\])?\)[(\[]")


def unpacked(run: Run, value: Value, count: int) -> list[Item]:
    """The first parts of a value, as a structured binding takes them."""
    store = run.store
    if isinstance(value, Handle):  # It came in a pair, with a result or its memory.
        return [Item(value, store.location)] * count
    if not isinstance(value, Struct):
        return [Item(Unknown(), store.location) for _ in range(count)]
    if is_array(value) and value.type.is_vector:
        return [Item(value, store.location)] * count
    own = value.type.definition
    names = list(own.fields if own else STRUCTURES.get(value.type.kind, range(count)))
    found = [value.at(name) for name in names[:count]]
    return [store.item_at(place) for place in found]


def _bind_each(run: Run, each: Declared, item: Item) -> None:
    names = each.core.named_children
    value = item.value if each.is_reference else convert(run.store, item.value, ANY)
    parts = unpacked(run, value, len(names))
    for index, name in enumerate(names):
        part = parts[index] if index < len(parts) else Item(Unknown(), item.location)
        given = Pointer(part.place, True) if each.is_reference and part.place else part.value
        declare(run.store, run.new_variable(run.source.text(name)), ANY, given, each.is_const)


def _is_swept(run: Run, each: Declared) -> bool:
    """A sweep replaces a number that is written out, but not one that is worked out from others."""
    if each.name not in run.swept or each.value is None:
        return False
    words = run.source.words(each.value)
    return all(word[0].isdigit() or vocabulary.constant(word) is not None for word in words)


def _first_value(run: Run, each: Declared, kind: Type, item: Item | None) -> Value:
    if ("extern" in each.qualifiers and item is None) or run.is_garbled or _is_swept(run, each):
        return convert(run.store, Unknown(), kind)
    if item is None:
        return objects.default_of(run, kind)
    value = item.value
    if each.is_reference:
        if isinstance(value, Braces) and len(value.items) == 1 and value.items[0].place:
            item = value.items[0]
        return functions.reference_to(run, item, kind)
    if "reference_wrapper<" in kind.name:
        return calls.by_name(run, "std::ref", Braces([item], False, item.location, True))
    if isinstance(value, Braces):
        return objects.construct(run, kind, value)
    return convert(run.store, value, kind)


def _is_static_local(run: Run, each: Declared) -> bool:
    """A constant that is the same at each call needs no place of its own."""
    if run.frame.function is None or each.qualifiers.isdisjoint(("static", "thread_local")):
        return False
    if not each.is_const or each.is_pointer or each.value is None:
        return True
    return any(
        word in run.definitions.by_short_name
        or ((place := run.variable(word)) and not place.slots.get(place.key, Slot(0)).is_const)
        for word in run.source.words(each.value)
    )


def _make_old(struct: Struct) -> None:
    struct.slots.born = 0
    for part in struct.parts():
        _make_old(part)


def _static_local(run: Run, each: Declared) -> None:
    """It lives among the globals, in a structure of its own, and is started only once."""
    store, key, local = run.store, each.core.start_byte, run.new_variable(each.name)
    is_first = run.is_from_start and not functions.is_of_template(run.frame.function)
    if key not in run.globals or not is_first:
        mark = store.mark()
        if key in run.globals:
            store.forget(run.globals[key].value)
        if each.value is None and arithmetic.is_number_type(each.type) and not each.sizes:
            declare_one(run, each, Item(0, store.location))
        else:
            declare_one(run, each, _initialiser(run, each))
        value, words = store.read(local), run.source.words(each.value or each.core)
        may_differ = run.open_branches and any(map(run.variable, words - {each.name}))
        if not is_first or may_differ:  # It has whatever was last stored in it.
            local.slots[local.key] = local.slots[local.key]._replace(is_const=False)
            if not isinstance(value, Struct):
                store.forget_at(local)
            elif not value.type.is_filled_in_for_vulkan:
                store.forget(value)
        holder = store.new(ANY)
        holder.slots[each.name] = local.slots[local.key]
        store.tidy(mark)
        if not is_first:
            if isinstance(value, Struct) and value.type.definition:
                local.slots[local.key] = Slot(Pointer(holder.at(each.name), is_reference=True))
            return
        _make_old(holder)
        run.globals[key] = Slot(holder)
    if isinstance(kept := run.globals[key].value, Struct):
        local.slots[local.key] = Slot(Pointer(referent(kept.at(each.name)), is_reference=True))


def _place_of(run: Run, each: Declared) -> Place:
    """A `static` variable is its file's own, even if another file has one of that name."""
    place, here = run.new_variable(each.name), run.store.location.part
    earlier = place.slots.get(place.key) if place.slots is run.globals else None
    there = earlier.location.part if earlier else here
    if there.name == here.name or "static" not in each.qualifiers:
        return place
    key = f"{here.name}::{place.key}"
    run.file_statics.setdefault(str(place.key), {})[here] = key
    return Place(run.globals, key)


def _type_of(run: Run, each: Declared) -> Type:
    """`auto all = {a, b};` makes an `initializer_list`, but `auto one{a};` does not."""
    kind = run.store.types.of(each, run.frame.prefix)
    if kind == AUTO and each.value and each.value.type == "initializer_list":
        before = each.value.prev_sibling
        if before and before.type == "=":
            return array_of(AUTO)
    return kind


def declare_one(run: Run, each: Declared, item: Item | None) -> None:
    store = run.store
    store.location, store.offset = run.source.location(each.core), each.core.start_byte
    if each.core.type == "structured_binding_declarator":
        _bind_each(run, each, item or Item(Unknown(), store.location))
        return
    each = run.definitions.unaliased(each, run.frame.prefix)
    if "extern" in each.qualifiers and item is None and run.frame.prefix + each.name in run.globals:
        return  # Another file has defined it.
    kind = _type_of(run, each)
    value = _first_value(run, each, kind, item)
    if isinstance(value, Struct):
        value.location, value.origin = store.location, store.offset
        value.is_unfinished = "static" in each.qualifiers and not each.is_const
        written = kind.arguments[1] if is_array(value) and len(kind.arguments) == 2 else ""
        if written and LENGTH not in value.slots and (size := run.variable(written)):
            value.slots[LENGTH] = Slot(store.read(size), is_const=True)
        objects.construct_elements(run, value)
        lifetimes.adopt(run, value)
    is_const = each.is_const and not each.is_pointer and not each.is_reference
    place = _place_of(run, each)
    declare(store, place, kind, value, is_const)
    is_unseen_object = isinstance(value, Unknown) and not (kind.kind or kind.target)
    if is_unseen_object and not (arithmetic.is_number_type(kind.name) or each.is_reference):
        if item and isinstance(item.value, Braces) and not unseen.is_of_library(kind.name):
            run.kept.setdefault(unseen.key_of(place), [])
            unseen.use_kept(run, unseen.key_of(place), item.value.items)
        words = run.source.words(each.value) if each.value else ()
        if any(it.place and it.place.key in words for it in run.kept.get(None, ())):
            run.kept.setdefault(unseen.key_of(place), [])  # Its destructor may use that image.


def pointer_parsed_as_call(run: Run, node: Node) -> bool:
    """`void (*run)(int) = f;` and `int (&row)[2] = a;` parse as assignments. True for those."""
    if node.type != "assignment_expression":
        return False
    match = _FUNCTION_POINTER.match(run.source.text(child(node, "left")))
    if match is None or run.variable(match[1]) or match[1] in run.definitions.by_short_name:
        return False
    each = declared(run.source, node, None)._replace(
        name=match[3],
        type="function",
        is_pointer=match[2] == "*",
        is_reference=match[2] == "&",
        sizes=(None,) if match[4] else (),
    )
    declare_one(run, each, run.item(child(node, "right")))
    return True


def _is_type(run: Run, node: Node) -> bool:
    written = run.source.text(node)
    if not node.type.endswith("identifier"):
        return True
    if run.variable(written) or vocabulary.constant(written) is not None:
        return False
    kind = run.type_named(written)
    return bool(kind.kind) or kind.has_members


def _parsed_as_parameter(run: Run, name: Node, rest: Node) -> Item:
    """An argument such as `std::move(a)`, which reads like a function's type."""
    location, listed = run.store.location, rest.child_by_field_name("parameters")
    if listed is None or not re.fullmatch(r"\([\w:,]*\)", run.source.text(rest)):
        return Item(Unknown(), location)
    items = [run.item(child(part, "type")) for part in listed.named_children]
    result = calls.by_name(run, run.source.text(name), Braces(items, False, location, True))
    return run.store.result_as_item(result, location)


def _variable_parsed_as_function(run: Run, each: Declared) -> None:
    """`Type name(a, *b);` parses as a function, but it may be a variable."""
    listed, items = child(each.core, "parameters"), []
    for part in listed.named_children:
        name, rest = child(part, "type"), part.child_by_field_name("declarator")
        if _is_type(run, name) or (rest and not rest.type.startswith("abstract")):
            return
        items.append(_parsed_as_parameter(run, name, rest) if rest else run.item(name))
    if items:
        is_elided = run.source.elides(listed.start_byte, listed.end_byte)
        braces = Braces([] if is_elided else items, is_elided, run.source.location(listed), True)
        core = child(each.core, "declarator")
        declare_one(
            run, each._replace(name=run.source.text(core), core=core), Item(braces, braces.location)
        )


def _initialiser(run: Run, each: Declared) -> Item | None:
    if each.value is None:
        return None
    item = run.item(each.value)
    if each.is_reference and item.place is None and each.value.type == "conditional_expression":
        # Either side may be changed through it.
        sides = [child(each.value, side) for side in ("consequence", "alternative")]
        if not each.is_const:
            unseen.call(run, [run.item(side) for side in sides if side.type != "call_expression"])
            return Item(Unknown(), item.location)
    return item


def declaration(run: Run, node: Node) -> None:
    is_field = node.type == "field_declaration"
    for each in run.declared_in(node):
        if each.core.type == "function_declarator":
            if not is_field:
                _variable_parsed_as_function(run, each)
        elif _is_static_local(run, each):
            _static_local(run, each)
        elif "extern" in each.qualifiers and each.value is None and run.variable(each.name):
            continue
        elif not is_field or "static" in each.qualifiers:
            item = _initialiser(run, each)
            if not run.has_left:
                declare_one(run, each, item)
            if item and _CLEANUP.match(run.source.text(node)):
                unseen.use_kept(run, unseen.key_of(run.new_variable(each.name)), [item])
                unseen.unmodelled(run, node.children[0])
        elif run.is_in_group and each.value and run.type_named(each.type).kind in STRUCTURES:
            with run.scope(is_unfinished=True):  # The group may never make an object of the class.
                declare_one(run, each, _initialiser(run, each))


def enumerators(run: Run, node: Node) -> None:
    name, body = node.child_by_field_name("name"), node.child_by_field_name("body")
    starts = [f"{run.source.text(name)}::"] if name else []
    if all(part.type not in ("class", "struct") for part in node.children):
        starts.append("")
    value: Value = -1
    kind = Type(run.source.text(name)) if name else ANY
    for each in body.named_children if body else ():
        given = each.child_by_field_name("value")
        value = as_scalar(run.value(given)) if given else arithmetic.binary("+", value, 1)
        if each.type != "enumerator":  # After a conditional, the numbers are not known.
            value = Unknown()
        for start in starts:
            place = run.new_variable(start + run.source.text(child(each, "name")))
            declare(run.store, place, kind, value, is_const=True)
