"""C's declarators, such as ``*name[4]``, taken apart."""

from typing import NamedTuple

from tree_sitter import Node

from .source import Source, child

_WRAPPERS = ("pointer_declarator", "reference_declarator", "array_declarator")
#: The type of a pointer to a function, whatever its parameters.
_FUNCTION = "function"
_QUALIFIERS = ("type_qualifier", "storage_class_specifier", "virtual")


class Declared(NamedTuple):
    """A variable, a parameter, a field or a function, as it is written."""

    name: str
    #: Such as "uint32_t", with no spaces and no qualifiers.
    type: str
    #: Such as `const`, `static` and `&&`.
    qualifiers: frozenset[str]
    is_pointer: bool
    is_reference: bool
    #: For an array, each size that is written. None stands for `[]`.
    sizes: tuple[Node | None, ...]
    #: What is inside the `*`, `&` and `[]`: the name, or a function's name and parameters.
    core: Node
    #: The initialiser or the default.
    value: Node | None

    @property
    def is_const(self) -> bool:
        return "const" in self.qualifiers or "constexpr" in self.qualifiers


def type_text(source: Source, node: Node) -> str:
    if node.type.endswith("_specifier") and (name := node.child_by_field_name("name")):
        node = name
    return source.text(node)


def _inside_parentheses(declarator: Node) -> Node | None:
    """What the first parentheses of ``(*run)(int)`` or ``(&row)[4]`` hold."""
    outer = declarator.child_by_field_name("declarator")
    if outer is None or not outer.type.endswith("parenthesized_declarator"):
        return None
    return next((it for it in outer.named_children if it.type.endswith("declarator")), None)


def declared(source: Source, node: Node, declarator: Node | None) -> Declared:
    """One of the things that a declaration declares. A parameter may have no declarator."""
    value = node.child_by_field_name("default_value")
    if declarator and declarator.type == "init_declarator":
        declarator, value = child(declarator, "declarator"), child(declarator, "value")
    written_type = node.child_by_field_name("type")
    written = type_text(source, written_type) if written_type else ""
    qualifiers = {source.text(part) for part in node.children if part.type in _QUALIFIERS}
    wrappers: list[str] = []
    sizes: list[Node | None] = []
    while declarator:
        if enclosed := _inside_parentheses(declarator):
            written = _FUNCTION if "function" in declarator.type else "auto"
            wrappers, sizes, declarator = [], [], enclosed
        if declarator.type.removeprefix("abstract_") not in _WRAPPERS:
            break
        wrappers.append(declarator.type.removeprefix("abstract_"))
        if wrappers[-1] == "array_declarator":
            sizes.append(declarator.child_by_field_name("size"))
        inner = declarator.child_by_field_name("declarator")
        if declarator.children[0].type == "&&":
            qualifiers.add("&&")
        if wrappers[-1] == "reference_declarator" and declarator.named_children:
            inner = declarator.named_children[-1]
        declarator = inner
    return Declared(
        source.text(declarator) if declarator else "",
        written,
        frozenset(qualifiers),
        "pointer_declarator" in wrappers,
        "reference_declarator" in wrappers,
        tuple(reversed(sizes)),
        declarator or node,
        value,
    )


def all_declared(source: Source, node: Node) -> list[Declared]:
    found = [declared(source, node, each) for each in node.children_by_field_name("declarator")]
    if len(found) > 1 and node.type == "field_declaration":
        # The grammar does not tie a default to its field, so go by where they stand.
        defaults = node.children_by_field_name("default_value")
        ends = [each.core.start_byte for each in found[1:]] + [node.end_byte]
        for index, (each, end) in enumerate(zip(found, ends, strict=True)):
            own = (it for it in defaults if each.core.start_byte < it.start_byte < end)
            found[index] = each._replace(value=next(own, None))
    return found
