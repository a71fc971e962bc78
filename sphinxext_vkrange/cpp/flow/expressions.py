"""The value of an expression."""

import re
from collections.abc import Callable
from functools import partial
from itertools import pairwise

from tree_sitter import Node

from ...vulkan.unknown import Unknown
from ..parsing.source import child
from ..parts import Location
from ..values import arithmetic, numbers, sizes, vocabulary
from ..values.arrays import length_of
from ..values.datatypes import Type, array_of, unqualified
from ..values.initialisers import as_scalar, assign
from ..values.model import (
    Braces,
    Closure,
    Either,
    Handle,
    Item,
    Place,
    Pointer,
    Slots,
    Struct,
    Value,
    point_into,
    temporary,
)
from . import (
    calls,
    declarations,
    lambdas,
    lifetimes,
    methods,
    objects,
    operators,
    paths,
    places,
    standard,
    unseen,
)
from .run import Run

_NAMES = frozenset({"identifier", "qualified_identifier", "type_identifier", "field_identifier"})
#: These change nothing themselves.
_HARMLESS = re.compile(
    r"literal|string|type|template|preproc|alignof|offsetof|requires|_pair|designator|parenthesized"
)
_LOGICAL = {"&&": False, "and": False, "||": True, "or": True}


def _aliased_constant(run: Run, name: str, location: Location) -> Value | None:
    """One of vulkan.hpp's, through an alias of its enumeration or namespace, or `using enum`."""
    scope, _, last = name.rpartition("::")
    for written in [scope] if scope else run.definitions.open_enumerations:
        kind = run.type_named(written)
        if (
            kind.is_hpp
            and (found := vocabulary.constant(f"{kind.kind}::{last}", location)) is not None
        ):
            return found
    return None


def _named(run: Run, node: Node) -> Place | Value:
    name = run.source.text(node)
    if place := run.variable(name):
        return place
    if (constant := vocabulary.constant(name, run.source.location(node))) is not None:
        return constant
    if (constant := _aliased_constant(run, name, run.source.location(node))) is not None:
        return constant
    definitions = run.definitions
    overloads = definitions.find(definitions.functions, name, run.frame.prefix)
    closures = [Closure(each, Slots(), run.undeclared) for each in overloads or ()]
    if overloads and len(overloads) == 1:
        return closures[0]
    for closure in closures:
        run.store.lose(closure)
    return run.undeclared.at(name)


def _pointer(run: Run, node: Node) -> Place | Value:
    argument = run.item(child(node, "argument"))
    symbol = node.children[0].type
    if isinstance(argument.value, Struct):
        if (result := operators.call(run, symbol, [argument])) is not None:
            return result
    elif isinstance(argument.value, Closure) and (symbol == "*" or not argument.place):
        return argument.value
    if symbol == "*":
        return places.target_of(run, argument)
    return Pointer(point_into(argument.place or temporary(argument.value, run.store.tick())))


def _subscript(run: Run, node: Node) -> Place | Value:
    base = run.item(child(node, "argument"))
    if isinstance(base.value, Struct) and base.value.type.definition:
        items = [base, *map(run.item, child(node, "indices").named_children)]
        result = operators.call(run, "[]", items)
        return unseen.call(run, items) if result is None else result
    return places.subscript(run, node, base)


def _statement_expression(run: Run, block: Node) -> Value:
    """GNU C's ``({ int a = 1; a; })``."""
    *first, last = block.named_children or [block]
    if last.type != "expression_statement" or last.named_child_count != 1:
        run.execute(block)
        return Unknown()
    with run.scope(is_unfinished=True):
        for part in first:
            if not run.has_left:
                run.execute(part)
        return Unknown() if run.has_left else run.value(last.named_children[0])


def _delete(run: Run, node: Node) -> Value:
    for part in node.named_children:
        lifetimes.end(run, target := run.store.follow(run.value(part)))
        if isinstance(target, Unknown):
            unseen.use_kept(run, None)
    return Unknown()


def _parenthesized(run: Run, node: Node) -> Place | Value:
    if node.named_child_count != 1:
        return _anything(run, node)
    inner = item(run, node.named_children[0])
    return inner.place or inner.value


def _anything(run: Run, node: Node) -> Value:
    """What is not on the list of evaluators."""
    if not (node.has_error or _HARMLESS.search(node.type)):
        return unseen.unmodelled(run, node) if node.named_child_count else Unknown()
    for part in node.named_children:
        run.value(part)
    return Unknown()


def _comma(run: Run, node: Node) -> Value:
    if operators.is_defined(run, ","):
        return unseen.unmodelled(run, node)
    run.value(child(node, "left"))
    return run.value(child(node, "right"))


def _size_in_elements(run: Run, node: Node) -> Value | None:
    """The length, for ``sizeof(a) / sizeof(a[0])``."""
    whole, part = child(node, "left"), child(node, "right")
    if whole.type != "sizeof_expression" or part.type != "sizeof_expression":
        return None
    array, operand = run.value(child(whole, "value")), run.source.text(part)[len("sizeof") :]
    if not (isinstance(array, Struct) and array.type.element is not None):
        return None
    is_element = (
        "[0]" in operand or "*" in operand or operand.strip("()") == array.type.element.name
    )
    is_counted = is_element and array.type.name == "array"
    return arithmetic.cast(length_of(run.store, array), "size_t") if is_counted else None


def _sizeof(run: Run, node: Node) -> Value:
    written, operand = run.source.text(node)[len("sizeof") :], node.child_by_field_name("value")
    name = written.strip("()")
    if place := run.variable(name):
        return sizes.size_at(run.store, place)
    if operand is None or re.fullmatch(r"[\w:]+", name):
        kind = run.type_named(unqualified(name))
        return sizes.size_of_type(run.store, kind)
    # The operand does not run, so we read it only if that changes nothing.
    place = run.item(operand).place if re.fullmatch(r"\*?([\w.\[\]]|->)+", name) else None
    return sizes.size_at(run.store, place) if place else Unknown()


def _logical(run: Run, left: Value, right: Node, deciding: bool) -> Value:
    """`deciding` is the value of one side that settles the whole."""
    if (first := run.truth(left)) is deciding:
        return int(deciding)
    answers = []

    def evaluate() -> None:
        answers.append(run.truth(run.value(right)))

    paths.fork(run, [evaluate, paths.nothing] if first is None else [evaluate])
    if answers[0] is None or (first is None and answers[0] is not deciding):
        return Unknown()
    return int(answers[0])


def _is_for_effect(node: Node) -> bool:
    outer = node.parent
    while (
        outer
        and outer.type == "binary_expression"
        and child(outer, "operator").type in ("<<", ">>")
    ):
        outer = outer.parent
    # The grammar takes `a >> b;` for a pack expansion that lacks its dots.
    kinds = ("expression_statement", "condition_clause", "parameter_pack_expansion")
    return outer is not None and outer.type in kinds


def _binary(run: Run, node: Node) -> Value:
    """A chain such as ``a | b | c`` is long, not deep."""
    chain = [node]
    while (first := child(chain[-1], "left")).type == "binary_expression" and not first.has_error:
        chain.append(first)
    is_division = child(chain[-1], "operator").type == "/"
    if is_division and (length := _size_in_elements(run, chain[-1])) is not None:
        value, chain = length, chain[:-1]
    elif any(operators.is_defined(run, child(link, "operator").type) for link in chain):
        return _overloaded(run, first, chain)
    else:
        value = run.value(first)
    for link in reversed(chain):
        value = _operate(run, link, value)
    return value


def _operand(run: Run, node: Node) -> Item:
    """A literal has no type of the program's own."""
    found = item(run, node)
    return _built_in(run, found.value) if node.type == "number_literal" else found


def _built_in(run: Run, value: Value) -> Item:
    place = temporary(value, run.store.tick())
    place.slots[0] = place.slots[0]._replace(type=Type("built-in"))
    return Item(value, run.store.location, (), place)


def _overloaded(run: Run, first: Node, chain: list[Node]) -> Value:
    left = _operand(run, first)
    for link in reversed(chain):
        symbol = child(link, "operator").type
        is_stream = symbol == ">>" and isinstance(left.value, Unknown)
        is_lazy = symbol in _LOGICAL and not isinstance(left.value, Struct)
        if is_lazy or is_stream or not operators.is_defined(run, symbol):
            left = _built_in(run, _operate(run, link, left.value))
            continue
        right = _operand(run, child(link, "right"))
        result = operators.call(run, symbol, [left, right])
        if result is None:
            left = _built_in(run, arithmetic.binary(symbol, left.value, right.value))
        else:
            left = run.store.result_as_item(result, left.location)
    return left.value


def _operate(run: Run, node: Node, left: Value) -> Value:
    symbol, right = child(node, "operator").type, child(node, "right")
    if symbol in _LOGICAL:
        return _logical(run, left, right, _LOGICAL[symbol])
    if symbol == ">>" and not arithmetic.options_of(left) and _is_for_effect(node):  # A stream.
        return unseen.call(run, [run.item(right)])
    is_stream = symbol == "<<" and isinstance(left, Unknown) and _is_for_effect(node)
    if is_stream and not unseen.is_of_library(run.source.text(node)):
        operators.of_unseen_type(run, run.item(right))
        return Unknown()
    return arithmetic.binary(symbol, left, run.value(right))


def _unary(run: Run, node: Node) -> Value:
    symbol, argument = child(node, "operator").type, _operand(run, child(node, "argument"))
    result = operators.call(run, symbol, [argument])
    if result is None and symbol == "!" and (truth := run.truth(argument.value)) is not None:
        argument = argument.with_value(int(truth))
    return arithmetic.unary(symbol, argument.value) if result is None else result


def _without_running(run: Run, node: Node) -> Value:
    """The value of an expression that surely has no effects."""
    is_simple = re.fullmatch(r"[-+*]?[\w.:]+([-+*/][\w.:]+)*", run.source.text(node))
    return run.value(node) if is_simple else Unknown()


def _arm(run: Run, node: Node, other: Node) -> Value:
    value = run.value(node)
    is_number = isinstance(value, int | float | Either)
    return arithmetic.beside(value, _without_running(run, other)) if is_number else value


def _conditional(run: Run, node: Node) -> Place | Value:
    if node.child_by_field_name("consequence") is None:  # GNU C's `a ?: b`.
        return unseen.unmodelled(run, node)
    truth = run.truth(run.value(child(node, "condition")))
    yes, no = child(node, "consequence"), child(node, "alternative")
    if truth is not None:
        chosen = item(run, yes if truth else no)
        if isinstance(chosen.value, int | float):
            other = _without_running(run, no if truth else yes)
            value = arithmetic.beside(chosen.value, other)
            if type(value) is not type(chosen.value) and (
                not chosen.place or numbers.type_name(other)
            ):
                return value
        return chosen.place or chosen.value
    return paths.fork(run, [partial(_arm, run, yes, no), partial(_arm, run, no, yes)])


def _cast(run: Run, node: Node) -> Value:
    written, operand = run.source.text(child(node, "type")), child(node, "value")
    value, kind = run.value(operand), run.type_named(written)
    is_type = arithmetic.is_number_type(kind.name) or kind.kind or written.endswith("*")
    if run.source.text(operand)[:1] in "+-*&(" and not is_type:
        # `(a) - 1` parses as a cast, and so does `(std::max)(a, b)`.
        return Unknown()
    return places.cast(run, value, written)


def _new(run: Run, node: Node) -> Value:
    arguments = node.child_by_field_name("arguments")
    given = run.braces(arguments) if arguments else run.store.arguments()
    kind = run.type_named(run.source.text(child(node, "type")))
    if node.child_by_field_name("declarator"):
        run.store.lose(given)
        return standard.new_array(run, kind)
    if placement := node.child_by_field_name("placement"):
        unseen.unmodelled(run, placement)
    lifetimes.adopt(run, made := objects.construct(run, kind, given))
    return run.store.pointer_to(made)


def _assign_to_tied(run: Run, tied: Struct, value: Value, location: Location) -> None:
    """As in ``std::tie(a, b) = value``."""
    targets = {
        index: slot.value.place
        for index, slot in tied.slots.items()
        if isinstance(index, int) and isinstance(slot.value, Pointer)
    }
    for index, part in enumerate(declarations.unpacked(run, value, max(targets, default=0) + 1)):
        if index in targets:
            assign(run.store, targets[index], part.value, location)


def _assignment(run: Run, node: Node) -> Place | Value:
    store, left = run.store, child(node, "left")
    symbol, source = child(node, "operator").type, item(run, child(node, "right"))
    value = source.value
    if run.has_left:
        return Unknown()
    target = item(run, left, is_read=symbol != "=")
    slot = target.place.slots.get(target.place.key) if target.place else None
    old = slot.value if slot and isinstance(slot.value, Struct) else None
    if old or symbol != "=":
        operands = [target.with_value(old or target.value), source]
        if (result := operators.call(run, symbol, operands)) is not None:
            return result
    if isinstance(target.value, Struct) and target.value.type is standard.TIE:
        _assign_to_tied(run, target.value, value, target.location)
        return Unknown()
    if target.place is None:
        store.lose(value)
        is_call = left.type == "call_expression"  # That has been followed, or found unseen.
        return Unknown() if is_call or left.has_error else unseen.unmodelled(run, left)
    if slot and isinstance(slot.value, Pointer):
        lifetimes.end(run, slot.value)  # It may have been the last smart pointer to its object.
    if target.place.owner is None and target.place.key == 0:  # Such as a member of a union.
        store.lose(value)
    if symbol != "=" and isinstance(value, Handle):
        operators.of_unseen_type(run, source)
    if symbol != "=":
        value = arithmetic.binary(symbol[:-1], target.value, as_scalar(value))
    is_garbled = run.is_garbled or (node.has_error and any(it.is_error for it in node.children))
    if old and isinstance(value, Struct) and old.type.definition and not is_garbled:
        own = value.type.definition
        if own and old.type.definition in run.definitions.lineage(own):
            objects.assign_object(run, old, value)
            return target.place
    new = assign(store, target.place, Unknown() if is_garbled else value, target.location)
    is_fixed = old and (old.type.definition or old.is_pointed_into) and not old.type.is_span
    if slot and old and is_fixed and isinstance(new, Struct):
        store.overwrite(old, new)
        store.put(target.place, slot)
    return target.place


def _update(run: Run, node: Node) -> Value:
    argument, symbol = child(node, "argument"), child(node, "operator")
    old = item(run, argument)
    is_prefix = symbol.start_byte < argument.start_byte
    operands = [old] if is_prefix else [old, Item(0, old.location)]
    if (result := operators.call(run, symbol.type, operands)) is not None:
        return result
    new = arithmetic.binary(symbol.type[0], old.value, 1)
    if isinstance(old.value, Pointer) and isinstance(new, Unknown) and old.value.place.owner:
        run.store.forget(old.value.place.owner)  # It moves on to some other part.
    if old.place:
        new = assign(run.store, old.place, new, old.location)
    return new if is_prefix else old.value


def _list(run: Run, node: Node) -> Braces:
    source, items, position, is_past_a_gap = run.source, [], node.start_byte + 1, False
    for part, after in pairwise([*node.children, node]):
        if not part.is_named:
            continue
        if part.is_error or source.elides(position, part.start_byte):
            is_past_a_gap = True
        position = part.end_byte
        names = part.children_by_field_name("designator") if part.type == "initializer_pair" else ()
        found = item(run, child(part, "value") if names else part)
        found = found.with_value(Unknown()) if after.is_error else found
        if names:
            designators = tuple(source.text(name).lstrip(".") for name in names)
            items.append(Item(found.value, source.location(part), designators, found.place))
        elif not is_past_a_gap:
            items.append(found)
        elif not isinstance(run.store.follow(found.value), Struct):
            unseen.call(run, [found])  # Nothing tells which parameter it is for.
    is_elided = is_past_a_gap or node.has_error or source.elides(position, node.end_byte - 1)
    return Braces(
        items, is_elided, source.location(node), node.type == "argument_list", node.start_byte
    )


def _compound_literal(run: Run, node: Node) -> Value:
    written = unqualified(run.source.text(child(node, "type")))
    braces, kind = run.braces(child(node, "value")), run.type_named(written.partition("[")[0])
    if not written:  # The grammar lacks a default argument such as `= {}`, and reads it so.
        return braces
    return objects.construct(run, array_of(kind) if written.endswith("]") else kind, braces)


def _call(run: Run, node: Node) -> Value:
    is_method = child(node, "function").type == "field_expression"
    return methods.call(run, node) if is_method else calls.call(run, node)


def _this(run: Run, _node: Node) -> Value:
    return Pointer(temporary(run.frame.this, 0))


#: By the grammar's name for a node. Those that name a place give that.
_EVALUATORS: dict[str, Callable[[Run, Node], Place | Value]] = {
    **dict.fromkeys(_NAMES, _named),
    **dict.fromkeys(("null", "nullptr", "false"), lambda _run, _node: 0),
    "true": lambda _run, _node: 1,
    "this": _this,
    "argument_list": _list,
    "initializer_list": _list,
    "number_literal": lambda run, node: arithmetic.literal(run.source.text(node)),
    "string_literal": lambda _run, _node: Unknown(),
    "assignment_expression": _assignment,
    "binary_expression": _binary,
    "call_expression": _call,
    "cast_expression": _cast,
    "comma_expression": _comma,
    "compound_literal_expression": _compound_literal,
    "conditional_expression": _conditional,
    "field_expression": places.member,
    "lambda_expression": lambdas.closure,
    "new_expression": _new,
    "parenthesized_expression": _parenthesized,
    "pointer_expression": _pointer,
    "sizeof_expression": _sizeof,
    "subscript_expression": _subscript,
    "compound_statement": _statement_expression,
    "delete_expression": _delete,
    "unary_expression": _unary,
    "update_expression": _update,
}
_MAY_BE_SUPPLIED = _NAMES | {
    "field_expression",
    "subscript_expression",
    "call_expression",
    "pointer_expression",
}


def _evaluate(run: Run, node: Node) -> Place | Value:
    run.store.spend()
    run.nesting += 1
    found = _EVALUATORS.get(node.type, _anything)(run, node)
    run.nesting -= 1
    return found.place if isinstance(found, Pointer) and found.is_reference else found


def value_of(run: Run, node: Node) -> Value:
    """The value of `item`, without the work of making one where that would add nothing."""
    kind = node.type
    may_be_supplied = run.let and kind in _MAY_BE_SUPPLIED and run.source.text(node) in run.let
    if may_be_supplied or node.has_error:
        return item(run, node).value
    found = _evaluate(run, node)
    return run.store.read(found) if isinstance(found, Place) else found


def item(run: Run, node: Node, is_read: bool = True) -> Item:
    store, kind = run.store, node.type
    found = _evaluate(run, node)
    location = run.source.location(node)
    if isinstance(found, Place):
        result = Item(store.read(found) if is_read else Unknown(), location, (), found)
    else:
        result = Item(found, location)
    if node.has_error and not isinstance(result.value, Struct | Braces | Pointer):
        return result.with_value(Unknown())
    if run.let and is_read and kind in _MAY_BE_SUPPLIED and run.source.text(node) in run.let:
        return places.supplied(run, run.source.text(node), result)
    return result
