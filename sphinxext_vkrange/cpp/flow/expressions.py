"""The value of an expression, and the place that it names."""

import re
from collections.abc import Callable, Mapping
from itertools import pairwise

from tree_sitter import Node

from ...vulkan.unknown import Unknown
from ..parsing.source import TooComplex
from ..recording.collector import Collector
from ..values import arithmetic, vocabulary
from ..values.initialisers import ARRAY_LENGTH, as_scalar, assign
from ..values.model import ZEROED, Braces, Handle, Item, Place, Pointer, Slot, Struct, Tag, Value
from ..values.reporting import report_at_scope_end
from . import calls, constructors

_MOST_DEPTH = 100
_NAMES = ("identifier", "qualified_identifier", "type_identifier", "this", "null", "true", "false")
_CAST = re.compile(r"(?:static|reinterpret|const)_cast<(.*)>")
_PATH = re.compile(r"\w+(?:(?:\.|->)\w+)*")

_Path = tuple[str, ...]


def child(node: Node, field: str) -> Node:
    """A part of a node. Garbled code may lack it, and then the node's last token stands in."""
    if found := node.child_by_field_name(field):
        return found
    while node.child_count:
        node = node.children[-1]
    return node


class Evaluator:
    def __init__(self, collector: Collector, let: Mapping[str, Value]) -> None:
        self.collector = collector
        self.store = collector.store
        self.source = collector.store.source
        self.let = let
        #: Lambdas that were met, for the statement reader to go through.
        self.lambdas: list[Node] = []
        #: Whether the statement in hand has parts that could not be parsed.
        self.is_garbled = False
        self._depth = 0

    def descend(self, levels: int) -> None:
        self._depth += levels
        self.store.spend()
        if self._depth > _MOST_DEPTH:
            raise TooComplex("The code is nested too deeply to follow.", self.store.line)

    def value(self, node: Node) -> Value:
        self.descend(1)
        evaluate = _EVALUATORS.get(node.type, Evaluator._of_anything)
        value = evaluate(self, node)
        self.descend(-1)
        if node.has_error and not isinstance(value, Struct | Braces | Pointer):
            return Unknown()
        return self.supplied(self.source.text(node), value) if self.let else value

    def supplied(self, name: str, value: Value) -> Value:
        """What `let` gives for a name whose value the code does not."""
        if name in self.let and (
            isinstance(value, Unknown) or (isinstance(value, Struct) and not value.last_assigned)
        ):
            return self.let[name]
        return value

    def _of_anything(self, node: Node) -> Value:
        for part in node.named_children:
            self.value(part)
        return Unknown()

    def _of_name(self, node: Node) -> Value:
        name = self.source.text(node)
        place = self.store.variable(name)
        if name not in place.slots:
            if (tag := vocabulary.tagged_type(name)) is not None:
                return Tag(tag)
            if (constant := vocabulary.constant(name, self.source.line(node))) is not None:
                return constant
        return self.store.read(self._referent(place))

    def _referent(self, place: Place) -> Place:
        slot = place.slots.get(place.key)
        if slot and isinstance(slot.value, Pointer) and slot.value.is_reference:
            return slot.value.place
        return place

    def _of_number_literal(self, node: Node) -> Value:
        return arithmetic.literal(self.source.text(node))

    def _of_parenthesized(self, node: Node) -> Value:
        return (
            self.value(node.named_children[0])
            if node.named_child_count == 1
            else self._of_anything(node)
        )

    def _of_sizeof(self, _node: Node) -> Value:
        return ARRAY_LENGTH

    def _of_lambda(self, node: Node) -> Value:
        self.lambdas.append(node)
        return Unknown()

    def _of_unary(self, node: Node) -> Value:
        return arithmetic.unary(child(node, "operator").type, self.value(child(node, "argument")))

    def _of_binary(self, node: Node) -> Value:
        symbol, right = child(node, "operator").type, child(node, "right")
        left = self.value(child(node, "left"))
        if symbol in ("&&", "||"):
            if isinstance(left, int) and symbol == "&&" and left == 0:
                return 0
            if isinstance(left, int) and symbol == "||" and left != 0:
                return 1
            self.store.alternatives([lambda: self.value(right)])
            return Unknown()
        if symbol == ">>" and not isinstance(left, int):  # It may be a stream.
            return calls.unseen_function(self.collector, [self.item(right)])
        return arithmetic.binary(symbol, left, self.value(right))

    def _of_conditional(self, node: Node) -> Value:
        condition = self.value(child(node, "condition"))
        yes, no = child(node, "consequence"), child(node, "alternative")
        if isinstance(condition, int):
            return self.value(yes if condition else no)
        self.store.alternatives([lambda: self.value(yes), lambda: self.value(no)])
        return Unknown()

    def _of_cast(self, node: Node) -> Value:
        written, operand = self.source.text(child(node, "type")), child(node, "value")
        value = self.value(operand)
        is_type = arithmetic.is_number_type(written) or vocabulary.type_named(written)[0]
        if self.source.text(operand)[:1] in "+-*&" and not (is_type or written.endswith("*")):
            return Unknown()  # `(a) - 1` parses as a cast.
        return arithmetic.cast(value, written)

    def _of_new(self, node: Node) -> Value:
        return calls.unseen_function(self.collector, self.braces(child(node, "arguments")).items)

    def _of_pointer(self, node: Node) -> Value:
        argument = child(node, "argument")
        if child(node, "operator").type == "&":
            return Pointer(self.place(argument))
        value = self.value(argument)
        if isinstance(value, Pointer | Handle):
            return self.store.follow(value)
        return Unknown(key=(arithmetic.identity_of(value), "*"))

    def _of_field(self, node: Node) -> Value:
        argument, name = child(node, "argument"), self.source.text(child(node, "field"))
        owner = self.store.follow(self.value(argument))
        if isinstance(owner, Struct):
            return self.store.member(owner, name)
        if isinstance(owner, Handle) and name in ("value", "first"):
            return owner
        return Unknown(key=(arithmetic.identity_of(owner), name))

    def _of_subscript(self, node: Node) -> Value:
        return self.store.read(self.place(node))

    def _of_assignment(self, node: Node) -> Value:
        value, symbol = self.value(child(node, "right")), child(node, "operator").type
        place = self.place(child(node, "left"), assigned=())
        if symbol != "=":
            value = arithmetic.binary(symbol[:-1], self.store.read(place), as_scalar(value))
        is_garbled = self.is_garbled or any(part.is_error for part in node.children)
        line = self.source.line(child(node, "left"))
        return assign(self.store, place, Unknown() if is_garbled else value, line)

    def _of_update(self, node: Node) -> Value:
        argument, symbol = child(node, "argument"), child(node, "operator")
        place = self.place(argument, assigned=())
        old = self.store.read(place)
        new = assign(
            self.store, place, arithmetic.binary(symbol.type[0], old, 1), self.source.line(node)
        )
        return new if symbol.start_byte < argument.start_byte else old

    def item(self, node: Node) -> Item:
        value = self.value(node)
        is_member = not isinstance(value, Unknown) and _PATH.fullmatch(self.source.text(node))
        has_place = node.type in _NAMES or (node.type == "field_expression" and is_member)
        return Item(value, self.source.line(node), (), self.place(node) if has_place else None)

    def _of_initializer_list(self, node: Node) -> Braces:
        items, position, is_past_a_gap = [], node.start_byte + 1, False
        for part, after in pairwise([*node.children, node]):
            if not part.is_named:
                continue
            if part.is_error or self.source.elides(position, part.start_byte):
                is_past_a_gap = True
            position, names = part.end_byte, part.children_by_field_name("designator")
            item = self.item(child(part, "value") if names else part)
            item = item._replace(value=Unknown()) if after.is_error else item
            if names:
                designators = tuple(self.source.text(name).lstrip(".") for name in names)
                items.append(item._replace(line=self.source.line(part), designators=designators))
            elif not is_past_a_gap:
                items.append(item)
            elif not isinstance(self.store.follow(item.value), Struct):
                calls.unseen_function(
                    self.collector, [item]
                )  # Nothing tells which parameter it is for.
        is_elided = (
            is_past_a_gap or node.has_error or self.source.elides(position, node.end_byte - 1)
        )
        return Braces(items, is_elided, self.source.line(node), node.type == "argument_list")

    def braces(self, node: Node) -> Braces:
        value = self.value(node)
        return value if isinstance(value, Braces) else Braces([], True, self.source.line(node))

    def _of_compound_literal(self, node: Node) -> Value:
        written = re.sub("^(const|struct)+", "", self.source.text(child(node, "type")))
        braces = self.braces(child(node, "value"))
        value = constructors.temporary(self.collector, written, braces)
        return calls.unseen_function(self.collector, braces.items) if value is None else value

    def _of_call(self, node: Node) -> Value:
        callee = child(node, "function")
        is_method = callee.type == "field_expression"
        receiver = self.value(child(callee, "argument")) if is_method else None
        name = self.source.text(child(callee, "field") if is_method else callee)
        if is_method and isinstance(receiver, Unknown) and name[3:] in calls.IMAGE_SETTERS:
            receiver = self._struct_at(child(callee, "argument"), ())
        arguments = self.braces(child(node, "arguments"))
        self.store.offset = max(self.store.offset, node.end_byte - 1)
        self.store.line = self.source.line(child(callee, "field") if is_method else node)
        if receiver is not None:
            return calls.method(self.collector, receiver, name, arguments.items)
        if match := _CAST.fullmatch(name):
            return arithmetic.cast(as_scalar(arguments), match[1])
        if (
            value := constructors.temporary(self.collector, name.strip("()"), arguments)
        ) is not None:
            return value
        name = name.partition("<")[0].rpartition("::")[2]
        return calls.function(self.collector, name, arguments.items)

    def _struct_at(self, node: Node, assigned: _Path | None) -> Struct:
        """The structure that a member is taken from, made on the spot if it was unknown."""
        place = self.place(node, assigned)
        value = self.store.read(place)
        if isinstance(value, Pointer):
            place, value = value.place, self.store.follow(value)
        if isinstance(value, Struct):
            return value
        is_range = place.key == "subresourceRange"
        struct = self.store.new("ImageSubresourceRange" if is_range else None)
        struct.identity = arithmetic.identity_of(value)
        self.store.put(place, Slot(struct, struct.line))
        return (
            struct if is_range else report_at_scope_end(self.store, struct, self.source.text(node))
        )

    def _element(self, node: Node, assigned: _Path | None) -> Place:
        indexes, base = child(node, "indices").named_children, child(node, "argument")
        index = self.value(indexes[0]) if len(indexes) == 1 else Unknown()
        start = self.value(base) if base.type == "identifier" else None
        if isinstance(start, Pointer) and start.place.owner and isinstance(start.place.key, int):
            array, index = start.place.owner, arithmetic.binary("+", index, start.place.key)
        else:
            array = self._struct_at(base, None if assigned is None else ())
        key = int(index) if isinstance(index, int) else arithmetic.identity_of(index)
        self.store.spend(len(array.slots))
        # An unknown index may be any other, and a structure may be changed through any access.
        for other in [slot for slot in array.slots if slot != key]:
            is_distinct = isinstance(key, int) and (isinstance(other, int) or other == ZEROED)
            if not is_distinct and (assigned is not None or array.element_type):
                self._forget_within(Place(array.slots, other, array), assigned or ())
        return Place(array.slots, key, array)

    def _forget_within(self, place: Place, path: _Path) -> None:
        for name in path:
            if isinstance(struct := self.store.read(place), Struct):
                place = Place(struct.slots, name, struct)
        if not path:
            for struct in self.collector.checked_structures_in(self.store.read(place)):
                self.collector.pass_to_unseen_code(struct)
        self.store.forget_at(place)

    def place(self, node: Node, assigned: _Path | None = None) -> Place:
        """`assigned` leads from there to the member that is assigned to, if any is."""
        self.descend(1)
        place = self._place(node, assigned)
        self.descend(-1)
        return place

    def _place(self, node: Node, assigned: _Path | None) -> Place:
        if node.type in _NAMES:
            place = self.store.variable(self.source.text(node))
            if assigned is not None:
                self.store.mark_shared(place)
            return self._referent(place)
        if node.type == "field_expression":
            name = self.source.text(child(node, "field"))
            path = None if assigned is None else (name, *assigned)
            struct = self._struct_at(child(node, "argument"), path)
            return Place(struct.slots, name, struct)
        if node.type == "subscript_expression":
            return self._element(node, assigned)
        if node.type == "parenthesized_expression" and node.named_child_count == 1:
            return self.place(node.named_children[0], assigned)
        if node.type == "pointer_expression" and child(node, "operator").type == "*":
            target = self.value(child(node, "argument"))
            return (
                target.place if isinstance(target, Pointer) else calls.pointer_to(Unknown()).place
            )
        return calls.pointer_to(self.value(node)).place


#: By the grammar's name for a node.
_EVALUATORS: dict[str, Callable[[Evaluator, Node], Value]] = {
    **dict.fromkeys(_NAMES, Evaluator._of_name),
    "argument_list": Evaluator._of_initializer_list,
    "initializer_list": Evaluator._of_initializer_list,
    "number_literal": Evaluator._of_number_literal,
    "assignment_expression": Evaluator._of_assignment,
    "binary_expression": Evaluator._of_binary,
    "call_expression": Evaluator._of_call,
    "cast_expression": Evaluator._of_cast,
    "compound_literal_expression": Evaluator._of_compound_literal,
    "conditional_expression": Evaluator._of_conditional,
    "field_expression": Evaluator._of_field,
    "lambda_expression": Evaluator._of_lambda,
    "new_expression": Evaluator._of_new,
    "parenthesized_expression": Evaluator._of_parenthesized,
    "pointer_expression": Evaluator._of_pointer,
    "sizeof_expression": Evaluator._of_sizeof,
    "subscript_expression": Evaluator._of_subscript,
    "unary_expression": Evaluator._of_unary,
    "update_expression": Evaluator._of_update,
}
