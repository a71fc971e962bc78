"""The value of an expression, and the place that it names."""

import re
from collections.abc import Mapping
from itertools import pairwise

from tree_sitter import Node

from ..values import Missing
from . import arithmetic, calls, vocabulary
from .findings import Reporter
from .initialisers import ALL, as_scalar, assign, convert, keep
from .model import ZEROED, Braces, Handle, Item, Place, Pointer, Slot, Struct, Tag, Value, fresh
from .source import TooComplex

_MOST_DEPTH = 100
_NAMES = ("identifier", "qualified_identifier", "type_identifier", "null", "true", "false")
_CAST = re.compile(r"(?:static|reinterpret|const)_cast<(.*)>")
_NUMBER_TYPE = re.compile(r"(std::)?(u?int[0-9]*(_t)?|unsigned|size_t|long|short|float|double)")
_RAII = re.compile(r"(?:.*\W)?raii::(Image|ImageView)\W*")


def child(node: Node, field: str) -> Node:
    """A part of a node. Garbled code may lack it, and then the node's last token stands in."""
    if found := node.child_by_field_name(field):
        return found
    while node.child_count:
        node = node.children[-1]
    return node


class Evaluator:
    def __init__(self, reporter: Reporter, let: Mapping[str, Value]) -> None:
        self.reporter = reporter
        self.memory = reporter.memory
        self.source = reporter.memory.source
        self.let = let
        #: Lambdas that were met, for the statement reader to go through.
        self.lambdas: list[Node] = []
        #: Whether the statement in hand has parts that could not be parsed.
        self.is_garbled = False
        self._depth = 0

    def descend(self, levels: int) -> None:
        self._depth += levels
        self.memory.step()
        if self._depth > _MOST_DEPTH:
            raise TooComplex("The code is nested too deeply to follow.", self.memory.line)

    def value(self, node: Node) -> Value:
        self.descend(1)
        kind = "name" if node.type in _NAMES else node.type.removesuffix("_expression")
        value: Value = getattr(self, f"_of_{kind}", self._of_anything)(node)
        self.descend(-1)
        if node.has_error and not isinstance(value, Struct | Braces | Pointer):
            return fresh()
        return self.supplied(self.source.text(node), value) if self.let else value

    def supplied(self, name: str, value: Value) -> Value:
        """What `let` gives for a name whose value the code does not."""
        if name in self.let and (
            isinstance(value, Missing) or (isinstance(value, Struct) and not value.newest)
        ):
            return self.let[name]
        return value

    def _of_anything(self, node: Node) -> Value:
        for part in node.named_children:
            self.value(part)
        return fresh()

    def _of_name(self, node: Node) -> Value:
        name = self.source.text(node)
        place = self.memory.variable(name)
        if name not in place.slots:
            if (tag := vocabulary.tagged_type(name)) is not None:
                return Tag(tag)
            if (constant := vocabulary.constant(name, self.source.line(node))) is not None:
                return constant
        return self.memory.read(self._referent(place))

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
        return ALL

    def _of_lambda(self, node: Node) -> Value:
        self.lambdas.append(node)
        return fresh()

    def _of_unary(self, node: Node) -> Value:
        return arithmetic.unary(child(node, "operator").type, self.value(child(node, "argument")))

    def _of_binary(self, node: Node) -> Value:
        symbol, left = child(node, "operator").type, self.value(child(node, "left"))
        if symbol in ("&&", "||"):
            self.memory.alternatives([lambda: self.value(child(node, "right"))])
            return fresh()
        if (
            symbol == ">>"
            and not isinstance(left, int)
            and child(node, "right").type == "identifier"
        ):
            self.memory.forget_at(self.place(child(node, "right")))  # It may be a stream.
        return arithmetic.binary(symbol, left, self.value(child(node, "right")))

    def _of_conditional(self, node: Node) -> Value:
        condition = self.value(child(node, "condition"))
        yes, no = child(node, "consequence"), child(node, "alternative")
        if isinstance(condition, int):
            return self.value(yes if condition else no)
        self.memory.alternatives([lambda: self.value(yes), lambda: self.value(no)])
        return fresh()

    def _of_cast(self, node: Node) -> Value:
        return arithmetic.cast(
            self.value(child(node, "value")), self.source.text(child(node, "type"))
        )

    def _of_pointer(self, node: Node) -> Value:
        argument = child(node, "argument")
        if child(node, "operator").type == "&":
            return Pointer(self.place(argument))
        value = self.value(argument)
        if isinstance(value, Pointer | Handle):
            return self.memory.follow(value)
        return Missing((arithmetic.identity_of(value), "*"))

    def _of_field(self, node: Node) -> Value:
        argument, name = child(node, "argument"), self.source.text(child(node, "field"))
        if argument.type == "this":
            return self.memory.read(self.place(node))
        owner = self.memory.follow(self.value(argument))
        if isinstance(owner, Struct):
            return self.memory.member(owner, name)
        if isinstance(owner, Handle) and name in ("value", "first"):
            return owner
        return Missing((arithmetic.identity_of(owner), name))

    def _of_subscript(self, node: Node) -> Value:
        return self.memory.read(self.place(node))

    def _of_assignment(self, node: Node) -> Value:
        value, symbol = self.value(child(node, "right")), child(node, "operator").type
        place = self.place(child(node, "left"), is_assigned=True)
        if symbol != "=":
            value = arithmetic.binary(symbol[:-1], self.memory.read(place), as_scalar(value))
        is_garbled = self.is_garbled or any(part.is_error for part in node.children)
        line = self.source.line(child(node, "left"))
        return assign(self.memory, place, fresh() if is_garbled else value, line)

    def _of_update(self, node: Node) -> Value:
        argument, symbol = child(node, "argument"), child(node, "operator")
        place = self.place(argument, is_assigned=True)
        old = self.memory.read(place)
        new = assign(
            self.memory, place, arithmetic.binary(symbol.type[0], old, 1), self.source.line(node)
        )
        return new if symbol.start_byte < argument.start_byte else old

    def _of_initializer_list(self, node: Node) -> Braces:
        items, position, is_elided, has_place = [], node.start_byte + 1, node.has_error, True
        for part, after in pairwise([*node.children, node]):
            if not part.is_named:
                continue
            if part.is_error or self.source.elides(position, part.start_byte):
                is_elided, has_place = True, False
            position, line = part.end_byte, self.source.line(part)
            designators: tuple[str, ...] = ()
            if part.type == "initializer_pair":
                names = part.children_by_field_name("designator")
                designators = tuple(self.source.text(name).lstrip(".") for name in names)
                part = child(part, "value")
            value = self.value(part)
            if after.is_error:
                value = fresh()
            # After a gap, only a designator tells which member an item is for.
            if designators or has_place:
                place = self.place(part) if part.type == "identifier" else None
                items.append(Item(value, line, designators, place))
        is_elided = is_elided or self.source.elides(position, node.end_byte - 1)
        return Braces(items, is_elided, self.source.line(node))

    _of_argument_list = _of_initializer_list

    def braces(self, node: Node) -> Braces:
        value = self.value(node)
        return value if isinstance(value, Braces) else Braces([], True, self.source.line(node))

    def construct(self, written_type: str, braces: Braces) -> Value | None:
        """None if the type is not one that we know."""
        if match := _RAII.fullmatch(written_type):
            if len(braces.items) == 2:
                return calls.command(self.reporter, "", f"Create{match[1]}", braces.items[1:])
            return as_scalar(braces)
        kind, is_hpp = vocabulary.type_named(written_type, self.source.uses_vk_namespace)
        if kind and kind != "StructureChain":
            if kind not in vocabulary.STRUCTURES:
                braces = braces._replace(items=[calls.by_reference(item) for item in braces.items])
            return convert(self.memory, braces, kind, is_hpp)
        if _NUMBER_TYPE.fullmatch(written_type):
            return arithmetic.cast(as_scalar(braces), written_type)
        return None

    def _temporary(self, written_type: str, braces: Braces) -> Value | None:
        if written_type.endswith("]"):
            kind, is_hpp = vocabulary.type_named(written_type.partition("[")[0])
            value: Value | None = convert(self.memory, braces, f"{kind}[]", is_hpp)
        else:
            value = self.construct(written_type, braces)
        return keep(self.memory, value) if isinstance(value, Struct) else value

    def _of_compound_literal(self, node: Node) -> Value:
        written = re.sub("^(const|struct)+", "", self.source.text(child(node, "type")))
        braces = self.braces(child(node, "value"))
        value = self._temporary(written, braces)
        return calls.helper(self.reporter, braces.items) if value is None else value

    def _of_call(self, node: Node) -> Value:
        callee = child(node, "function")
        is_method = callee.type == "field_expression"
        receiver = self.value(child(callee, "argument")) if is_method else None
        name = self.source.text(child(callee, "field") if is_method else callee)
        if is_method and isinstance(receiver, Missing) and name[3:] in calls.TELLING_SETTERS:
            receiver = self._struct_at(child(callee, "argument"), True)
        arguments = self.braces(child(node, "arguments"))
        self.memory.offset = max(self.memory.offset, node.end_byte - 1)
        self.memory.line = self.source.line(child(callee, "field") if is_method else node)
        if receiver is not None:
            return calls.method(self.reporter, receiver, name, arguments.items)
        if match := _CAST.fullmatch(name):
            return arithmetic.cast(as_scalar(arguments), match[1])
        if (value := self._temporary(name, arguments)) is not None:
            return value
        name = name.partition("<")[0].rpartition("::")[2]
        return calls.function(self.reporter, name, arguments.items)

    def _struct_at(self, node: Node, is_assigned: bool) -> Struct:
        """The structure that a member is taken from, made on the spot if it was unknown."""
        place = self.place(node, is_assigned)
        value = self.memory.read(place)
        if isinstance(value, Pointer):
            place, value = value.place, self.memory.follow(value)
        if isinstance(value, Struct):
            return value
        is_range = place.key == "subresourceRange"
        struct = self.memory.new("ImageSubresourceRange" if is_range else None)
        struct.identity = arithmetic.identity_of(value)
        self.memory.put(place, Slot(struct, struct.line))
        return struct if is_range else keep(self.memory, struct, self.source.text(node))

    def _element(self, node: Node, is_assigned: bool) -> Place:
        indexes = child(node, "indices").named_children
        index = self.value(indexes[0]) if len(indexes) == 1 else fresh()
        array = self._struct_at(child(node, "argument"), is_assigned)
        key = int(index) if isinstance(index, int) else arithmetic.identity_of(index)
        if is_assigned:
            # An unknown index may be any other.
            self.memory.step(len(array.slots))
            for other in [slot for slot in array.slots if slot != key]:
                if not (isinstance(key, int) and (isinstance(other, int) or other == ZEROED)):
                    self.memory.forget_at(Place(array.slots, other, array))
        return Place(array.slots, key, array)

    def place(self, node: Node, is_assigned: bool = False) -> Place:
        self.descend(1)
        place = self._place(node, is_assigned)
        self.descend(-1)
        return place

    def _place(self, node: Node, is_assigned: bool) -> Place:
        is_field = node.type == "field_expression"
        if node.type in _NAMES or (is_field and child(node, "argument").type == "this"):
            place = self.memory.variable(
                self.source.text(child(node, "field") if is_field else node)
            )
            if is_assigned:
                self.memory.share(place)
            return self._referent(place)
        if is_field:
            struct = self._struct_at(child(node, "argument"), is_assigned)
            return Place(struct.slots, self.source.text(child(node, "field")), struct)
        if node.type == "subscript_expression":
            return self._element(node, is_assigned)
        if node.type == "parenthesized_expression" and node.named_child_count == 1:
            return self.place(node.named_children[0], is_assigned)
        if node.type == "pointer_expression" and child(node, "operator").type == "*":
            target = self.value(child(node, "argument"))
            return target.place if isinstance(target, Pointer) else calls.pointer_to(fresh()).place
        return calls.pointer_to(self.value(node)).place
