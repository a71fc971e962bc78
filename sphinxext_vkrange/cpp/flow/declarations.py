"""Variables: their types and their first values."""

import re

from tree_sitter import Node

from ...vulkan.unknown import Unknown
from ..values import arithmetic, vocabulary
from ..values.initialisers import as_scalar, convert
from ..values.model import Braces, Place, Pointer, Struct, Value
from ..values.reporting import mark_reported, report_at_scope_end
from . import calls, constructors
from .expressions import Evaluator, child

WRAPPERS = ("pointer_declarator", "reference_declarator", "array_declarator")

_CONTAINER = re.compile(r"(?:std::)?(?:array|vector|initializer_list)(?:<(?:const)?([\w:]+).*)?")
_CONST = ("const", "constexpr")
_LVALUES = ("identifier", "field_expression", "subscript_expression", "pointer_expression")


class Declarer:
    def __init__(self, evaluator: Evaluator) -> None:
        self.evaluator = evaluator
        self.collector = evaluator.collector
        self.store = evaluator.store
        self.source = evaluator.source

    def _qualifiers(self, node: Node) -> set[str]:
        kinds = ("type_qualifier", "storage_class_specifier")
        return {self.source.text(part) for part in node.children if part.type in kinds}

    def declaration(self, node: Node) -> None:
        qualifiers = self._qualifiers(node)
        is_const = not qualifiers.isdisjoint(_CONST)
        is_field = node.type == "field_declaration"
        for declarator in node.children_by_field_name("declarator"):
            value = node.child_by_field_name("default_value")
            if declarator.type == "init_declarator":
                declarator, value = child(declarator, "declarator"), child(declarator, "value")
            if declarator.type == "function_declarator":
                if not is_field:
                    self._variable_parsed_as_function(node, declarator)
            elif "extern" in qualifiers or (is_field and not (is_const and "static" in qualifiers)):
                self.declare_unknown(node, declarator)  # It gets its value elsewhere.
            elif value and declarator.type == "reference_declarator":
                self._declare(node, declarator, self._referent(value))
            else:
                given = self.evaluator.value(value) if value else None
                # A static variable keeps whatever was last stored in it.
                is_stale = "static" in qualifiers and not is_const and isinstance(given, int)
                is_unknown = is_stale or self.evaluator.is_garbled
                self._declare(node, declarator, Unknown() if is_unknown else given)

    def declare_unknown(self, node: Node, declarator: Node, is_const: bool = False) -> None:
        """Declare a variable, such as a parameter, that other code fills in and may go on with."""
        if isinstance(value := self._declare(node, declarator, Unknown(), is_const), Struct):
            self.store.report_states[value].is_unfinished = True

    def enumerators(self, enumerators: list[Node]) -> None:
        value: Value = -1
        for node in enumerators:
            given = node.child_by_field_name("value")
            value = self.evaluator.value(given) if given else arithmetic.binary("+", value, 1)
            self._bind(child(node, "name"), as_scalar(value), is_const=True)

    def _referent(self, node: Node) -> Value:
        if node.type in ("initializer_list", "argument_list") and node.named_child_count == 1:
            node = node.named_children[0]
        if node.type in _LVALUES:
            return Pointer(self.evaluator.place(node), is_reference=True)
        if node.type == "conditional_expression":
            either = (
                self.evaluator.item(child(node, side)) for side in ("consequence", "alternative")
            )
            return calls.unseen_function(self.collector, list(either))
        value = self.evaluator.value(node)
        return (
            Pointer(calls.pointer_to(value).place, is_reference=True)
            if isinstance(value, Struct)
            else value
        )

    def _is_type(self, node: Node) -> bool:
        written = self.source.text(node)
        is_vulkan = vocabulary.type_named(written)[0] and vocabulary.constant(written, 0) is None
        return bool(is_vulkan) or not node.type.endswith("identifier")

    def _variable_parsed_as_function(self, node: Node, declarator: Node) -> None:
        """`Type name(a, b);` parses as a function, but it may be a variable."""
        listed = child(declarator, "parameters")
        names = [
            part.named_children[0] for part in listed.named_children if part.named_child_count == 1
        ]
        if names and len(names) == listed.named_child_count and not any(map(self._is_type, names)):
            is_elided = self.source.elides(listed.start_byte, listed.end_byte)
            items = [] if is_elided else list(map(self.evaluator.item, names))
            braces = Braces(items, is_elided, self.source.line(listed), is_call=True)
            self._declare(node, child(declarator, "declarator"), braces)

    def _initial(self, written_type: str, is_array: bool, given: Value | None) -> Value:
        if container := _CONTAINER.fullmatch(written_type):
            written_type, is_array = container[1] or "", True
            if isinstance(given, Braces) and given.is_call:
                given = Unknown()  # The arguments are sizes or iterators, not elements.
        kind, is_hpp = vocabulary.type_named(written_type, self.source.uses_vk_namespace)
        is_read = kind in vocabulary.STRUCTURES
        if given is None:
            has_defaults = (is_hpp and not container) or vocabulary.CHAIN in written_type
            given = Braces([], False, self.store.line) if has_defaults else Unknown()
        if is_array:
            return convert(self.store, given, f"{kind}[]" if is_read else "[]", is_hpp)
        if not isinstance(given, Braces):
            value = convert(self.store, given, kind if is_read else None, is_hpp)
            if isinstance(value, Unknown) and kind.endswith("Info"):
                return self.store.new(kind)
            return arithmetic.cast(value, written_type)
        if (made := constructors.construct(self.collector, written_type, given)) is not None:
            return made
        if written_type == "auto":
            return as_scalar(given)
        calls.unseen_function(self.collector, given.items)
        return self.store.new("")

    def _pointer(self, given: Value | None) -> Value:
        if not isinstance(given, Struct):
            return given if isinstance(given, Pointer) else Unknown()
        is_array = given.element_type is not None
        return Pointer(Place(given.slots, 0, given)) if is_array else calls.pointer_to(given)

    def _declare(
        self, node: Node, declarator: Node, given: Value | None, is_const: bool = False
    ) -> Value:
        wrappers = []
        while declarator.type in WRAPPERS and declarator.named_children:
            wrappers.append(declarator.type)
            inner = declarator.child_by_field_name("declarator")
            declarator = inner or declarator.named_children[-1]
        name = self.source.text(declarator)
        is_const = is_const or not self._qualifiers(node).isdisjoint(_CONST)
        value: Value
        if isinstance(given, Pointer) and given.is_reference:
            value = given
        elif "pointer_declarator" in wrappers and not isinstance(given, Unknown):
            value, is_const = self._pointer(given), False
        else:
            written_type = self.source.text(child(node, "type")).removeprefix("struct")
            value = self._initial(written_type, "array_declarator" in wrappers, given)
        if isinstance(value := self.evaluator.supplied(name, value), Struct):
            value = self.store.copy(value) if name in self.evaluator.let else value
            report_at_scope_end(self.store, value, name).line = self.source.line(declarator)
            if given is None:
                mark_reported(self.store, value)  # Until something is assigned, it says nothing.
        if declarator.type == "structured_binding_declarator":
            for part in declarator.named_children:
                self._bind(part, Unknown(), is_const)
        self._bind(declarator, value, is_const)
        return value

    def _bind(self, name: Node, value: Value, is_const: bool) -> None:
        place = Place(self.store.scopes[-1].variables, self.source.text(name))
        self.store.declare(place, value, self.source.line(name), is_const)
