"""Declarations and control flow."""

import re
from collections.abc import Iterable
from functools import partial

from tree_sitter import Node

from ..values import Missing
from . import arithmetic, calls, vocabulary
from .expressions import Evaluator, child
from .initialisers import as_scalar, convert, keep
from .model import Braces, Item, Place, Pointer, Struct, Value, fresh

_CONTAINER = re.compile(r"(?:std::)?(?:array|vector|initializer_list)(?:<(?:const)?([\w:]+).*)?")
_WRAPPERS = ("pointer_declarator", "reference_declarator", "array_declarator")
_LVALUES = ("identifier", "field_expression", "subscript_expression", "pointer_expression")
_LOOPS = ("for_statement", "for_range_loop", "while_statement", "do_statement")
_BRANCHES = ("if_statement", "preproc_if", "preproc_elif")
_DECLARATIONS = ("declaration", "field_declaration")
_PARAMETERS = ("parameter_declaration", "optional_parameter_declaration")


class Reader:
    def __init__(self, evaluator: Evaluator) -> None:
        self.evaluator = evaluator
        self.reporter = evaluator.reporter
        self.memory = evaluator.memory
        self.source = evaluator.source
        self._return_type = ""

    def read_all(self, nodes: Iterable[Node]) -> None:
        for node in nodes:
            self.read(node)

    def read(self, node: Node) -> None:
        self.evaluator.descend(1)
        self.memory.offset, self.memory.line = node.start_byte, self.source.line(node)
        self._dispatch(node)
        while self.evaluator.lambdas:
            self._function(self.evaluator.lambdas.pop(0))
        self.evaluator.descend(-1)

    def _dispatch(self, node: Node) -> None:
        kind, parts = node.type, node.named_children
        if kind in _DECLARATIONS or kind == "expression_statement":
            self._simple(node)
        elif kind == "compound_statement":
            with self.reporter.scope(node.end_byte):
                self.read_all(parts)
        elif kind == "function_definition":
            self._function(node)
        elif kind in _BRANCHES:
            self._branch(node)
        elif kind in _LOOPS or kind == "switch_statement":
            self._loop(node)
        elif kind in ("case_statement", "try_statement", "catch_clause"):
            self.memory.alternatives([partial(self.read_all, parts)])
        elif kind == "return_statement" and parts:
            self._return(parts[0])
        elif kind == "enumerator_list":
            self._enumerators(parts)
        elif kind == "identifier" and node.parent and node.parent.is_error:
            self.memory.forget_at(self.memory.variable(self.source.text(node)))
        elif kind.endswith("_expression"):
            self.evaluator.value(node)
        else:
            self.read_all(parts)

    def _simple(self, node: Node) -> None:
        self.evaluator.is_garbled = any(part.is_error for part in node.children)
        if node.type in _DECLARATIONS:
            self._declaration(node)
        else:
            self.read_all(node.named_children)
        self.evaluator.is_garbled = False

    def _branch(self, node: Node) -> None:
        paths, link = [], node
        while True:  # A chain of `else if` is long, not deep.
            condition, otherwise = child(link, "condition"), link.child_by_field_name("alternative")
            if link.type == "if_statement":
                self.read(condition)
            if link.type == "if_statement" or self.source.text(condition) != "0":
                paths.append(
                    [part for part in link.named_children if part not in (condition, otherwise)]
                )
            if otherwise and otherwise.type == "else_clause" and otherwise.named_child_count == 1:
                otherwise = otherwise.named_children[0]
            if otherwise is None or otherwise.type not in _BRANCHES:
                break
            link = otherwise
        paths += [[otherwise]] if otherwise else []
        self.memory.alternatives(partial(self.read_all, path) for path in paths)

    def _loop(self, node: Node) -> None:
        once = [node.child_by_field_name(field) for field in ("initializer", "right")]
        update = node.child_by_field_name("update")
        repeated = [part for part in node.named_children if part not in (*once, update)]
        go_round = partial(self.read_all, repeated + ([update] if update else []))
        with self.reporter.scope(node.end_byte):
            self.read_all(filter(None, once))
            if node.type == "for_range_loop":
                self._range_variable(node)
            if not self.reporter.is_silent:
                # A later round sees what an earlier one changed, so find that out first.
                self.reporter.is_silent = True
                with self.reporter.scope(0):
                    self.memory.alternatives([go_round])
                self.reporter.is_silent = False
            self.memory.alternatives([go_round])

    def _range_variable(self, node: Node) -> None:
        self._declare(node, child(node, "declarator"), None, is_parameter=True)
        if child(node, "declarator").type == "reference_declarator":
            calls.helper(self.reporter, [Item(self.evaluator.value(child(node, "right")), 0)])

    def _function(self, node: Node) -> None:
        outer, written = self._return_type, node.child_by_field_name("type")
        self._return_type = self.source.text(written) if written else ""
        declarator, body = node.child_by_field_name("declarator"), child(node, "body")
        while declarator and declarator.type in _WRAPPERS and declarator.named_children:
            declarator = declarator.named_children[-1]
        listed = declarator.child_by_field_name("parameters") if declarator else None
        with self.reporter.scope(node.end_byte, is_function=True):
            for parameter in listed.named_children if listed else ():
                if parameter.type in _PARAMETERS and (
                    name := parameter.child_by_field_name("declarator")
                ):
                    self._declare(parameter, name, None, is_parameter=True)
            self.read_all(body.named_children)
        self._return_type = outer

    def _return(self, node: Node) -> None:
        value = self.evaluator.value(node)
        if isinstance(value, Braces) and isinstance(
            made := self.evaluator.construct(self._return_type, value), Struct
        ):
            value = keep(self.memory, made)
        for struct in self.reporter.subjects_in(value):
            self.reporter.hand_over(struct)  # The caller may fill in the rest.

    def _enumerators(self, enumerators: list[Node]) -> None:
        value: Value = -1
        for node in enumerators:
            given = node.child_by_field_name("value")
            value = self.evaluator.value(given) if given else arithmetic.binary("+", value, 1)
            place = Place(self.memory.scopes[-1].variables, self.source.text(child(node, "name")))
            self.memory.write(place, as_scalar(value), self.source.line(node), is_const=True)

    def _declaration(self, node: Node) -> None:
        if child(node, "type").type.endswith("_specifier"):
            self.read(child(node, "type"))
        for declarator in node.children_by_field_name("declarator"):
            value = node.child_by_field_name("default_value")
            if declarator.type == "init_declarator":
                declarator, value = child(declarator, "declarator"), child(declarator, "value")
            if declarator.type == "function_declarator":
                self._vexing(node, declarator)
            elif value and declarator.type == "reference_declarator" and value.type in _LVALUES:
                self._declare(node, declarator, Pointer(self.evaluator.place(value), True))
            elif value or node.type == "declaration":
                self._declare(node, declarator, self.evaluator.value(value) if value else None)

    def _vexing(self, node: Node, declarator: Node) -> None:
        """`Type name(a, b);` parses as a function, but with a Vulkan type it is a variable."""
        listed = child(declarator, "parameters")
        parameters = listed.named_children
        if parameters and all(part.named_child_count == 1 for part in parameters):
            names = (part.named_children[0] for part in parameters)
            items = [Item(self.evaluator.value(name), self.source.line(name)) for name in names]
            is_elided = self.source.elides(listed.start_byte, listed.end_byte)
            braces = Braces([] if is_elided else items, is_elided, self.source.line(listed))
            self._declare(node, child(declarator, "declarator"), braces)

    def _initial(
        self, written_type: str, is_array: bool, given: Value | None, is_parameter: bool
    ) -> Value:
        if container := _CONTAINER.fullmatch(written_type):
            written_type, is_array = container[1] or "", True
        kind, is_hpp = vocabulary.type_named(written_type, self.source.uses_vk_namespace)
        if given is None:
            has_defaults = is_hpp and not is_parameter and not container
            given = Braces([], False, self.memory.line) if has_defaults else fresh()
        if is_array:
            return convert(
                self.memory, given, f"{kind if kind in vocabulary.STRUCTURES else ''}[]", is_hpp
            )
        if not isinstance(given, Braces):
            is_known_type = kind in vocabulary.STRUCTURES
            value = convert(self.memory, given, kind if is_known_type else None, is_hpp)
            is_other = kind and isinstance(value, Missing) and kind.endswith("Info")
            return self.memory.new(kind) if is_other else arithmetic.cast(value, written_type)
        if (made := self.evaluator.construct(written_type, given)) is not None:
            return made
        if len(given.items) == 1 and isinstance(given.items[0].value, int):
            return arithmetic.cast(as_scalar(given), written_type)
        calls.helper(self.reporter, given.items)
        return self.memory.new("")

    def _declare(
        self, node: Node, declarator: Node, given: Value | None, is_parameter: bool = False
    ) -> None:
        wrappers = []
        while declarator.type in _WRAPPERS and declarator.named_children:
            wrappers.append(declarator.type)
            declarator = (
                declarator.child_by_field_name("declarator") or declarator.named_children[-1]
            )
        qualifiers = {
            self.source.text(part)
            for part in node.children
            if part.type.endswith(("_qualifier", "class_specifier"))
        }
        is_const = not qualifiers.isdisjoint(("const", "constexpr"))
        written_type = self.source.text(child(node, "type")).removeprefix("struct")
        if self.evaluator.is_garbled or (
            not is_const
            and ("static" in qualifiers or node.type == "field_declaration")
            and isinstance(given, int)
        ):
            given = fresh()  # It keeps whatever was last stored in it.
        name = self.source.text(declarator)
        value: Value
        if isinstance(given, Pointer) and given.is_reference:
            value = given
        elif "pointer_declarator" in wrappers and not is_parameter:
            is_const, value = False, given if isinstance(given, Pointer | Struct) else fresh()
            value = calls.pointer_to(value) if isinstance(value, Struct) else value
        else:
            value = self._initial(written_type, "array_declarator" in wrappers, given, is_parameter)
        value = self.evaluator.supplied(name, value)
        if isinstance(value, Struct):
            value = keep(
                self.memory, self.memory.copy(value) if name in self.evaluator.let else value, name
            )
            value.line = self.source.line(declarator)
        variables = self.memory.scopes[-1].variables
        for part in (
            declarator.named_children if declarator.type == "structured_binding_declarator" else ()
        ):
            self.memory.write(Place(variables, self.source.text(part)), fresh(), self.memory.line)
        self.memory.write(Place(variables, name), value, self.source.line(declarator), is_const)
