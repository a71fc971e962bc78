"""Variables: their types and their first values."""

from tree_sitter import Node

from ...vulkan.unknown import Unknown
from ..parsing.declarators import Declared
from ..parsing.source import child
from ..values import arithmetic, vocabulary
from ..values.arrays import is_array
from ..values.datatypes import ANY, STRUCTURES, Type
from ..values.initialisers import as_scalar, convert, declare
from ..values.model import LENGTH, Braces, Handle, Item, Pointer, Slot, Struct, Value
from . import functions, objects, unseen
from .run import Run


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
    return [Item(store.read(place), store.location, (), place) for place in found]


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
    if "extern" in each.qualifiers or run.is_garbled or _is_swept(run, each):
        return convert(run.store, Unknown(), kind)
    if item is None:
        return objects.default_of(run, kind)
    value = item.value
    if each.is_reference:
        if isinstance(value, Braces) and len(value.items) == 1 and value.items[0].place:
            item = value.items[0]
        return functions.reference_to(run, item, kind)
    if isinstance(value, Braces):
        made = objects.construct(run, kind, value)
    else:
        made = convert(run.store, value, kind)
    # A static variable keeps whatever was last stored in it.
    is_stale = "static" in each.qualifiers and not each.is_const and run.frame.function
    return Unknown() if is_stale and not isinstance(made, Struct) else made


def declare_one(run: Run, each: Declared, item: Item | None) -> None:
    store = run.store
    store.location, store.offset = run.source.location(each.core), each.core.start_byte
    if each.core.type == "structured_binding_declarator":
        _bind_each(run, each, item or Item(Unknown(), store.location))
        return
    kind = store.types.of(each, run.frame.prefix)
    value = _first_value(run, each, kind, item)
    if isinstance(value, Struct):
        value.location, value.origin = store.location, store.offset
        value.is_unfinished = "static" in each.qualifiers and not each.is_const
        written = kind.arguments[1] if is_array(value) and len(kind.arguments) == 2 else ""
        if written and LENGTH not in value.slots and (size := run.variable(written)):
            value.slots[LENGTH] = Slot(store.read(size), is_const=True)
    is_const = each.is_const and not each.is_pointer and not each.is_reference
    declare(store, run.new_variable(each.name), kind, value, is_const)


def _is_type(run: Run, node: Node) -> bool:
    written = run.source.text(node)
    if not node.type.endswith("identifier"):
        return True
    if run.variable(written) or vocabulary.constant(written) is not None:
        return False
    kind = run.type_named(written)
    return bool(kind.kind) or kind.has_members


def _variable_parsed_as_function(run: Run, each: Declared) -> None:
    """`Type name(a, *b);` parses as a function, but it may be a variable."""
    listed, items = child(each.core, "parameters"), []
    for part in listed.named_children:
        name, rest = child(part, "type"), part.child_by_field_name("declarator")
        if _is_type(run, name) or (rest and not rest.type.startswith("abstract")):
            return
        items.append(Item(Unknown(), run.store.location) if rest else run.item(name))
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
        elif not is_field or "static" in each.qualifiers:
            item = _initialiser(run, each)
            if not run.has_left:
                declare_one(run, each, item)


def enumerators(run: Run, node: Node) -> None:
    name, body = node.child_by_field_name("name"), node.child_by_field_name("body")
    starts = [f"{run.source.text(name)}::"] if name else []
    if all(part.type not in ("class", "struct") for part in node.children):
        starts.append("")
    value: Value = -1
    for each in body.named_children if body else ():
        given = each.child_by_field_name("value")
        value = as_scalar(run.value(given)) if given else arithmetic.binary("+", value, 1)
        if each.type != "enumerator":  # After a conditional, the numbers are not known.
            value = Unknown()
        for start in starts:
            place = run.new_variable(start + run.source.text(child(each, "name")))
            declare(run.store, place, ANY, value, is_const=True)
