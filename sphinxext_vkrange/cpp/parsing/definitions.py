"""The functions, classes and aliases in sight, by their qualified names."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TypeVar

from tree_sitter import Node

from .declarators import Declared, all_declared, declared
from .source import Source, child

T = TypeVar("T")

CLASSES = ("class_specifier", "struct_specifier", "union_specifier")
_CONTAINERS = (
    *("translation_unit", "declaration_list", "field_declaration_list", "linkage_specification"),
    *("preproc_if", "preproc_elif", "preproc_else", "template_declaration", "ERROR"),
)
_PARAMETERS = ("parameter_declaration", "optional_parameter_declaration")
_TEMPLATE_ARGUMENTS = re.compile(r"<.*>")
_MOST_BASES = 16
#: The type of a field that has fewer bits than its written type.
BIT_FIELD = "bit field"


@dataclass(eq=False, slots=True)
class Class:
    #: Qualified, as in "engine::Texture".
    name: str
    bases: list[str]
    is_union: bool
    #: Those that are not static, in order.
    fields: dict[str, Declared] = field(default_factory=dict)
    #: It has a copy constructor or an assignment operator of its own, which we do not run.
    has_own_copying: bool = False


@dataclass(eq=False, slots=True)
class Function:
    """A function, a method or a lambda."""

    #: "" for a lambda.
    name: str
    #: The namespaces and the class around it, as in "engine::Texture::".
    prefix: str
    node: Node
    #: Its result's type, and its qualifiers.
    head: Declared
    parameters: list[Declared]
    #: None for a prototype.
    body: Node | None
    #: The parameters of its template that are values.
    constants: list[Declared]


def parameters_in(source: Source, listed: Node | None) -> list[Declared]:
    parts = [part for part in listed.named_children if part.type in _PARAMETERS] if listed else []
    found = [declared(source, part, part.child_by_field_name("declarator")) for part in parts]
    return [each for each in found if each.type != "void" or each.is_pointer]


def function_at(source: Source, node: Node, head: Declared, prefix: str) -> Function:
    written = head.core.child_by_field_name("declarator")
    name = _TEMPLATE_ARGUMENTS.sub("", source.text(written)) if written else ""
    for part in head.core.named_children:
        if part.type == "trailing_return_type":
            result = source.text(part).removeprefix("->").removeprefix("const")
            head = head._replace(
                type=result.rstrip("*&"), is_pointer="*" in result, is_reference="&" in result
            )
    template = node.parent if node.parent and node.parent.type == "template_declaration" else None
    own_prefix, separator, name = name.rpartition("::")
    return Function(
        name,
        prefix + own_prefix + separator,
        node,
        head,
        parameters_in(source, head.core.child_by_field_name("parameters")),
        node.child_by_field_name("body"),
        parameters_in(source, template.child_by_field_name("parameters")) if template else [],
    )


class Definitions:
    def __init__(self, source: Source) -> None:
        self.source = source
        #: The overloads and the prototypes of each name.
        self.functions: dict[str, list[Function]] = defaultdict(list)
        #: Each function that has a body, by where it starts.
        self.bodies: dict[int, Function] = {}
        self.classes: dict[str, Class] = {}
        self.aliases: dict[str, Declared] = {}
        self.namespace_aliases: dict[str, str] = {}
        #: Those that `using namespace` opens, each with its `::`.
        self.open_namespaces: list[str] = []
        #: Those that `using enum` opens.
        self.open_enumerations: list[str] = []
        #: Rises with each change, so that what was looked up before is looked up again.
        self.version = 0
        self._prefixes: dict[str, tuple[str, ...]] = {}
        self._seen: set[tuple[int, int, str]] = set()

    def prefixes(self, prefix: str) -> tuple[str, ...]:
        """What a name may be short for when it is written inside `prefix`, innermost first."""
        if prefix not in self._prefixes:
            names = prefix.split("::")[:-1]
            around = ["::".join(names[:end]) + "::" for end in range(len(names), 0, -1)]
            self._prefixes[prefix] = (*around, "", *self.open_namespaces)
            if own := self.classes.get(prefix[:-2]):
                inherited = [f"{each.name}::" for each in self.lineage(own)]
                self._prefixes[prefix] = (*inherited, *self._prefixes[prefix][1:])
        return self._prefixes[prefix]

    def find(self, table: Mapping[str, T], name: str, prefix: str) -> T | None:
        for start in ("",) if name.startswith("::") else self.prefixes(prefix):
            if (full := start + name.removeprefix("::")) in table:
                return table[full]
        return None

    def lineage(self, own: Class) -> list[Class]:
        """A class, and then those of its bases that are in sight."""
        found = [own]
        for each in found:
            bases = (self.classes.get(name) for name in each.bases)
            new = [base for base in bases if base and base not in found]
            found += new[: _MOST_BASES - len(found)]
        return found

    def field_of(self, own: Class, name: object) -> Declared | None:
        for each in self.lineage(own) if own.bases else (own,):
            if isinstance(name, str) and name in each.fields:
                return each.fields[name]
        return None

    def add(self, node: Node, prefix: str) -> None:
        """Take in what a tree, or a statement in a function, defines."""
        if (key := (node.start_byte, node.end_byte, node.type)) in self._seen:
            return
        pending: list[tuple[Node, str]] = [(node, prefix)]
        self._seen.add(key)
        while pending:
            node, prefix = pending.pop()
            self._seen.add((node.start_byte, node.end_byte, node.type))
            pending += reversed(list(self._add(node, prefix)))

    def _changed(self) -> None:
        self.version += 1
        self._prefixes.clear()

    def _add(self, node: Node, prefix: str) -> Iterator[tuple[Node, str]]:
        """Take in one node, and give those in it that may define more."""
        kind, source = node.type, self.source
        if kind == "preproc_if" and source.text(child(node, "condition")) in ("0", "1"):
            is_on, otherwise = source.text(child(node, "condition")) == "1", node.named_children[-1]
            is_else = otherwise.type in ("preproc_else", "preproc_elif")
            parts = node.named_children
            yield from ((it, prefix) for it in parts if (is_else and it == otherwise) != is_on)
        elif kind in _CONTAINERS:
            yield from ((part, prefix) for part in node.named_children)
        elif kind == "namespace_definition":
            name = node.child_by_field_name("name")
            yield child(node, "body"), f"{prefix}{source.text(name)}::" if name else prefix
        elif kind in CLASSES and (name := node.child_by_field_name("name")):
            yield from self._add_class(node, prefix, source.text(name))
        elif kind in ("function_definition", "declaration", "field_declaration", "type_definition"):
            yield from self._add_declaration(node, prefix)
        elif kind == "alias_declaration":
            written = child(node, "type")
            alias = declared(source, written, written.child_by_field_name("declarator"))
            self.aliases[prefix + source.text(child(node, "name"))] = alias
            self._changed()
        elif kind == "namespace_alias_definition":
            name, target = node.named_children[0], node.named_children[-1]
            self.namespace_aliases[source.text(name)] = source.text(target)
            self._changed()
        elif kind == "using_declaration" and node.named_children:
            self._add_using(node, prefix)

    def _add_using(self, node: Node, prefix: str) -> None:
        name = self.source.text(node.named_children[-1])
        if any(part.type == "namespace" for part in node.children):
            if f"{name}::" not in self.open_namespaces:
                self.open_namespaces.append(f"{name}::")
        elif any(part.type == "enum" for part in node.children):
            self.open_enumerations.append(name)
        else:
            alias = declared(self.source, node, None)._replace(type=name)
            self.aliases[prefix + name.rpartition("::")[2]] = alias
        self._changed()

    def _add_class(self, node: Node, prefix: str, name: str) -> Iterator[tuple[Node, str]]:
        if (body := node.child_by_field_name("body")) is None:
            return
        clauses = [part for part in node.children if part.type == "base_class_clause"]
        listed = (it for clause in clauses for it in clause.named_children)
        written = [self.source.text(it) for it in listed if it.type != "access_specifier"]
        found = [(self.find(self.classes, base, prefix), base) for base in written]
        bases = [base.name if base else text for base, text in found]
        self.classes[prefix + name] = Class(prefix + name, bases, node.type == "union_specifier")
        self._changed()
        yield body, f"{prefix}{name}::"

    def _add_declaration(self, node: Node, prefix: str) -> Iterator[tuple[Node, str]]:
        written, everything = node.child_by_field_name("type"), all_declared(self.source, node)
        if written and written.type in CLASSES:
            if written.child_by_field_name("name"):
                yield written, prefix
            elif node.type == "type_definition" and everything:
                yield from self._add_class(written, prefix, everything[0].name)
                return
        owner = self.classes.get(prefix[:-2])
        for each in everything:
            if node.type == "type_definition":
                if each.name != each.type:
                    self.aliases[prefix + each.name] = each
                    self._changed()
            elif each.core.type == "function_declarator" or node.type == "function_definition":
                self._add_function(function_at(self.source, node, each, prefix))
            elif owner and node.type == "field_declaration" and "static" not in each.qualifiers:
                is_bits = any(part.type == "bitfield_clause" for part in node.children)
                owner.fields[each.name] = each._replace(type=BIT_FIELD) if is_bits else each

    def _add_function(self, function: Function) -> None:
        if function.prefix and (owner := self.find(self.classes, function.prefix[:-2], "")):
            function.prefix = f"{owner.name}::"
            takes_own = [each.type for each in function.parameters] == [function.name]
            if function.body and (takes_own or function.name == "operator="):
                owner.has_own_copying = True
        overloads = self.functions[function.prefix + function.name]
        if function.body:
            self.bodies[function.node.start_byte] = function
        types = [each.type for each in function.parameters]
        for other in overloads[-64:]:
            is_pair = not (other.body and function.body)
            if is_pair and [each.type for each in other.parameters] == types:
                full, prototype = (other, function) if other.body else (function, other)
                full.parameters = [
                    own._replace(value=own.value or earlier.value)
                    for own, earlier in zip(full.parameters, prototype.parameters, strict=True)
                ]
                qualifiers = full.head.qualifiers | prototype.head.qualifiers
                full.head = full.head._replace(qualifiers=qualifiers)
                overloads[overloads.index(other)] = full
                return
        overloads.append(function)
