"""Statements and control flow."""

from collections.abc import Iterable
from functools import partial

from tree_sitter import Node

from ..values.model import Braces, Struct
from ..values.reporting import report_at_scope_end
from . import calls, constructors
from .declarations import WRAPPERS, Declarer
from .expressions import Evaluator, child

_BLOCKS = ("compound_statement", "field_declaration_list", "declaration_list")
_LOOPS = ("for_statement", "for_range_loop", "while_statement", "do_statement", "switch_statement")
_BRANCHES = ("if_statement", "preproc_if", "preproc_elif")
_DECLARATIONS = ("declaration", "field_declaration")


class StatementReader:
    def __init__(self, evaluator: Evaluator) -> None:
        self.evaluator = evaluator
        self.declarer = Declarer(evaluator)
        self.collector = evaluator.collector
        self.store = evaluator.store
        self.source = evaluator.source
        self._return_type = ""

    def read_all(self, nodes: Iterable[Node]) -> None:
        for node in nodes:
            self.read(node)

    def read(self, node: Node) -> None:
        self.evaluator.descend(1)
        self.store.offset, self.store.line = node.start_byte, self.source.line(node)
        self._dispatch(node)
        while self.evaluator.lambdas:
            self._function(self.evaluator.lambdas.pop(0))
        self.evaluator.descend(-1)

    def _dispatch(self, node: Node) -> None:
        kind, parts = node.type, node.named_children
        if kind in _DECLARATIONS or kind == "expression_statement":
            self._declaration_or_expression(node)
        elif kind in _BLOCKS:
            self._block(parts)
        elif kind == "function_definition":
            self._function(node)
        elif kind == "template_declaration":
            with self.collector.scope(node.end_byte):
                self._parameters(child(node, "parameters"), is_const=True)
                self.read_all(parts[1:])
        elif kind in _BRANCHES:
            self._branch(node)
        elif kind in _LOOPS:
            self._loop(node)
        elif kind in ("case_statement", "try_statement", "catch_clause"):
            self.store.alternatives([partial(self._block, parts)])
        elif kind == "return_statement" and parts:
            self._return(parts[0])
        elif kind == "enum_specifier":
            if all(part.type not in ("class", "struct") for part in node.children):
                self.declarer.enumerators(child(node, "body").named_children)
        elif kind == "identifier" and node.parent and node.parent.is_error:
            self.store.forget_at(self.store.variable(self.source.text(node)))
        elif kind.endswith("_expression"):
            self.evaluator.value(node)
        else:
            self.read_all(parts)

    def _block(self, nodes: list[Node], outlives_block: bool = False) -> None:
        """With `outlives_block`, what the block declares outlives it, as with `#if`."""
        parent = nodes[0].parent if nodes else None
        with self.collector.scope(parent.end_byte if parent else 0):
            self.read_all(nodes)
            if outlives_block:
                for struct in self.store.scopes[-1].structs:
                    self.store.report_states[struct].is_unfinished = True

    def _declaration_or_expression(self, node: Node) -> None:
        if node.type in _DECLARATIONS and child(node, "type").type.endswith("_specifier"):
            self.read(child(node, "type"))
        self.evaluator.is_garbled = any(part.is_error for part in node.children)
        if node.type in _DECLARATIONS:
            self.declarer.declaration(node)
        else:
            self.read_all(node.named_children)
        self.evaluator.is_garbled = False

    def _truth(self, condition: Node) -> bool | None:
        test = condition.child_by_field_name("value")
        if condition.type == "condition_clause" and (test is None or test.type == "declaration"):
            self.read(condition)
            return None
        if initializer := condition.child_by_field_name("initializer"):
            self.read(initializer)
        value = self.evaluator.value(test or condition)
        return bool(value) if isinstance(value, int) else None

    def _branch(self, node: Node) -> None:
        paths: list[list[Node]] = []
        link: Node | None = node
        while link and link.type in _BRANCHES:  # A chain of `else if` is long, not deep.
            condition, otherwise = child(link, "condition"), link.child_by_field_name("alternative")
            if (truth := self._truth(condition)) is not False:
                paths.append([it for it in link.named_children if it not in (condition, otherwise)])
            if otherwise and otherwise.type == "else_clause" and otherwise.named_child_count == 1:
                otherwise = otherwise.named_children[0]
            link = None if truth else otherwise
        if link:
            paths.append([link])
        outlives_block = node.type != "if_statement"
        self.store.alternatives(partial(self._block, path, outlives_block) for path in paths)

    def _loop(self, node: Node) -> None:
        start, listed = node.child_by_field_name("initializer"), node.child_by_field_name("right")
        update = node.child_by_field_name("update")
        repeated = [part for part in node.named_children if part not in (start, listed, update)]
        if update:
            repeated.append(update)
        read_one_round = partial(self.read_all, repeated)
        with self.collector.scope(node.end_byte):
            if start:
                self.read(start)
            if listed:
                item, declarator = self.evaluator.item(listed), child(node, "declarator")
                if declarator.type in WRAPPERS:  # The body may change each element.
                    calls.unseen_function(self.collector, [item])
                self.declarer.declare_unknown(node, declarator)
            if not self.collector.is_dry_run:
                # A later round sees what an earlier one changed, so find that out first.
                self.collector.is_dry_run = True
                with self.collector.scope(0):
                    self.store.alternatives([read_one_round])
                self.collector.is_dry_run = False
            self.store.alternatives([read_one_round])

    def _parameters(self, listed: Node, is_const: bool = False) -> None:
        for parameter in listed.named_children:
            if name := parameter.child_by_field_name("declarator"):
                self.declarer.declare_unknown(parameter, name, is_const)

    def _function(self, node: Node) -> None:
        declarator, written = (
            node.child_by_field_name("declarator"),
            node.child_by_field_name("type"),
        )
        while declarator and declarator.type in WRAPPERS and declarator.named_children:
            declarator = declarator.named_children[-1]
        parts = declarator.named_children if declarator else []
        written = next((part for part in parts if part.type == "trailing_return_type"), written)
        outer = self._return_type
        self._return_type = self.source.text(written).removeprefix("->") if written else ""
        with self.collector.scope(node.end_byte, is_function=True):
            if listed := declarator and declarator.child_by_field_name("parameters"):
                self._parameters(listed)
            self.read_all(child(node, "body").named_children)
        self._return_type = outer

    def _return(self, node: Node) -> None:
        value = self.evaluator.value(node)
        if isinstance(value, Braces):
            made = constructors.construct(self.collector, self._return_type, value)
            value = report_at_scope_end(self.store, made) if isinstance(made, Struct) else value
        for struct in self.collector.checked_structures_in(value):
            self.collector.pass_to_unseen_code(struct)  # The caller may fill in the rest.
