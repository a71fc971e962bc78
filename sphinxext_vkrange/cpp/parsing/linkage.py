"""The names that two source files of a program each have for a thing of their own."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from tree_sitter import Node

_CONTAINERS = (
    *("declaration_list", "linkage_specification", "template_declaration"),
    *("preproc_if", "preproc_elif", "preproc_else", "enumerator_list"),
)
_TYPES = ("class_specifier", "struct_specifier", "union_specifier", "enum_specifier")
_Text = Callable[[Node], str]


class _FileScopeName(NamedTuple):
    word: str
    namespace: str
    is_static: bool
    #: What tells it from an overload. None if it is only declared here.
    definition: str | None


def _declared(node: Node, text: _Text, namespace: str, is_static: bool) -> Iterator[_FileScopeName]:
    qualifiers = {text(it) for it in node.children if it.type == "storage_class_specifier"}
    kind = node.child_by_field_name("type")
    if kind and kind.type in _TYPES and node.type == "type_definition":
        qualifiers |= set() if kind.child_by_field_name("body") else {"extern"}
    for name in node.children_by_field_name("declarator"):
        definition = None if "extern" in qualifiers else ""
        while inner := name.child_by_field_name("declarator"):
            if (
                parameters := name.child_by_field_name("parameters")
            ) and inner.type == "identifier":
                definition = text(parameters) if node.type == "function_definition" else None
            name = inner
        if name.type in ("identifier", "type_identifier"):
            yield _FileScopeName(
                text(name), namespace, is_static or "static" in qualifiers, definition
            )


def _names(root: Node, text: _Text) -> set[_FileScopeName]:
    found, pending = set[_FileScopeName](), [(node, "", False) for node in root.named_children]
    while pending:
        node, namespace, is_static = pending.pop()
        name, body = node.child_by_field_name("name"), node.child_by_field_name("body")
        if node.type in _CONTAINERS:
            pending += ((inner, namespace, is_static) for inner in node.named_children)
        elif node.type == "namespace_definition" and body:
            inner_namespace = f"{namespace}{text(name)}::" if name else namespace
            pending.append((body, inner_namespace, is_static or not name))
        elif node.type in ("function_definition", "declaration", "type_definition"):
            found.update(_declared(node, text, namespace, is_static))
            if (kind := node.child_by_field_name("type")) and kind.type in _TYPES:
                pending.append((kind, namespace, is_static))
        elif node.type in ("enumerator", "alias_declaration") or (node.type in _TYPES and body):
            if name:
                found.add(_FileScopeName(text(name), namespace, is_static, ""))
            if body and not any(part.type in ("class", "struct") for part in node.children):
                pending += [(body, namespace, is_static)] if body.type in _CONTAINERS else []
    return found


def private_names(sources: Sequence[Node], headers: Sequence[Node], text: _Text) -> list[set[str]]:
    """For each source, the names to set apart. The last keeps all that it can."""
    own = [_names(root, text) for root in sources]
    everywhere = [*own, *(_names(root, text) for root in headers)]
    uses = Counter(word for names in everywhere for word in {name.word for name in names})
    definitions = Counter(name for names in own for name in names if name.definition is not None)
    found = []
    for names in own:
        # A function that two define is left with only its prototype, so its calls are unseen.
        clashing = (it for it in names if it.is_static or definitions[it] > 1)
        found.append({it.word for it in clashing if uses[it.word] > 1})
        uses.subtract(found[-1])
    return found
