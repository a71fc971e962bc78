"""A lambda, with what it captures."""

from tree_sitter import Node

from ..parsing.declarators import Declared
from ..parsing.definitions import Function, parameters_in
from ..parsing.source import child
from ..values.datatypes import ANY
from ..values.initialisers import convert
from ..values.model import Closure, Place, Pointer, Slot, Slots, Value
from .run import Run, referent


def _function(run: Run, node: Node) -> Function:
    source, declarator = run.source, node.child_by_field_name("declarator")
    parts = declarator.named_children if declarator else []
    trailing = (source.text(part) for part in parts if part.type == "trailing_return_type")
    result = next(trailing, "auto").removeprefix("->").removeprefix("const")
    head = Declared(
        "", result.rstrip("*&"), frozenset(), "*" in result, "&" in result, (), node, None
    )
    parameters = parameters_in(
        source, declarator.child_by_field_name("parameters") if declarator else None
    )
    return Function("", run.frame.prefix, node, head, parameters, child(node, "body"), [])


def closure(run: Run, node: Node) -> Closure:
    store, captures = run.store, child(node, "captures")
    written = run.source.text(captures).strip("[]").split(",")
    captured, words = Slots(store.tick()), run.source.words(node)
    store.spend(len(words) // 4)
    # The top level of a snippet is the inside of a function.
    for scope in run.frame.scopes if run.frame.function else [run.globals, *run.frame.scopes]:
        for name in words.intersection(scope):
            place = referent(Place(scope, name))
            slot = place.slots.get(place.key, Slot(0))
            if f"&{name}" in written or ("&" in written and name not in written):
                captured[name] = Slot(Pointer(place, is_reference=True))
            elif scope is not run.globals or name in written or "=" in written:
                captured[name] = slot._replace(value=convert(store, store.read(place), ANY))
    for part in captures.named_children:
        if part.type == "lambda_capture_initializer":
            name, item = run.source.text(child(part, "left")), run.item(child(part, "right"))
            value: Value
            if part.children[0].type == "&" and item.place:
                value = Pointer(item.place, is_reference=True)
            else:
                value = convert(store, item.value, ANY)
            captured[name] = Slot(value, item.location, store.tick())
    made = run.lambdas[node.start_byte] = Closure(_function(run, node), captured, run.frame.this)
    return made
