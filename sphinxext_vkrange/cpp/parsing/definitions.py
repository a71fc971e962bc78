"""The functions, classes and aliases in sight, by their qualified names."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TypeVar

from tree_sitter import Node

from .declarators import Declared, all_declared, declared
from .source import Source, child

T = TypeVar("T")

ENTRY_POINTS = ("main", "WinMain", "wWinMain", "android_main")
CLASSES = ("class_specifier", "struct_specifier", "union_specifier")
_CONTAINERS = (
    *("translation_unit", "declaration_list", "field_declaration_list", "linkage_specification"),
    *("preproc_if", "preproc_elif", "preproc_else", "template_declaration", "ERROR"),
)
_PARAMETERS = ("parameter_declaration", "optional_parameter_declaration")
_TEMPLATE_ARGUMENTS = re.compile(r"<.*>")
_MOST_BASES = 16
#: The type of what has a number that we do not follow: a bit-field, a field that shares its memory
#: or its name with another, or an alias that differs between the arms of an `#if`.
OPAQUE = "opaque type"
#: The name of each conversion operator.
CONVERSION = "operator cast"
_VARIADIC = ("...", "variadic_parameter_declaration")


@dataclass(eq=False, slots=True)
class Class:
    #: Qualified, as in "engine::Texture".
    name: str
    bases: list[str]
    is_union: bool
    #: Those that are not static, in order.
    fields: dict[str, Declared] = field(default_factory=dict)
    #: Its fields may not be those that a list of initialisers fills, in that order.
    is_irregular: bool = False
    #: It has the constructors of its first base.
    inherits_constructors: bool = False

    @property
    def short_name(self) -> str:
        return self.name.rpartition("::")[2]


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
    is_variadic: bool = False
    #: It is a method that leaves its object as it is.
    is_const: bool = False

    @property
    def is_entry_point(self) -> bool:
        return self.name in ENTRY_POINTS and not self.prefix


def passing_of(function: Function) -> tuple[tuple[bool, bool], ...]:
    """Which parameters lead to constants, and which are `&&`."""
    return tuple(
        (
            it.is_const and (it.is_reference or it.is_pointer or bool(it.sizes)),
            "&&" in it.qualifiers,
        )
        for it in function.parameters
    )


def is_conditional(node: Node) -> bool:
    """Whether it stands in an arm of an `#if` that was not decided."""
    outer = node.parent
    while outer and not outer.type.startswith("preproc"):
        outer = outer.parent
    return outer is not None


def parameters_in(source: Source, listed: Node | None) -> list[Declared]:
    parts = [part for part in listed.named_children if part.type in _PARAMETERS] if listed else []
    found = [declared(source, part, part.child_by_field_name("declarator")) for part in parts]
    return [each for each in found if each.type != "void" or each.is_pointer]


def _conversion_in(core: Node) -> Node | None:
    while core.type == "qualified_identifier":
        core = child(core, "name")
    return core if core.type == "operator_cast" else None


def function_at(source: Source, node: Node, head: Declared, prefix: str) -> Function:
    written = head.core.child_by_field_name("declarator")
    name = _TEMPLATE_ARGUMENTS.sub("", source.text(written)) if written else ""
    if cast := _conversion_in(head.core):
        name = source.text(head.core).partition("operator")[0] + CONVERSION
        result = source.text(child(cast, "type")) + "*" * source.text(cast).count("*")
        head = head._replace(type=result, is_reference="&" in source.text(cast))
    elif written and "operator" in name:  # Its `<` and `>` are no template's.
        name = source.text(written)
    listed = head.core.child_by_field_name("parameters")
    for part in head.core.named_children:
        if part.type == "virtual_specifier":
            head = head._replace(qualifiers=head.qualifiers | {"virtual"})
        elif part.type == "trailing_return_type":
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
        parameters_in(source, listed),
        node.child_by_field_name("body"),
        parameters_in(source, template.child_by_field_name("parameters")) if template else [],
        is_variadic=listed is not None and any(it.type in _VARIADIC for it in listed.children),
        is_const=any(it.type == "type_qualifier" for it in head.core.children),
    )


class Definitions:
    def __init__(self, source: Source) -> None:
        self.source = source
        #: The overloads and the prototypes of each name.
        self.functions: dict[str, list[Function]] = defaultdict(list)
        #: Each function that has a body, by where it starts.
        self.bodies: dict[int, Function] = {}
        #: The same, and the prototypes of operators, by their names without a prefix.
        self.by_short_name: dict[str, list[Function]] = defaultdict(list)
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
            if own := self.class_around(prefix):
                inherited = [f"{each.name}::" for each in self.lineage(own)]
                self._prefixes[prefix] = (*inherited, *self._prefixes[prefix][1:])
        return self._prefixes[prefix]

    def find(self, table: Mapping[str, T], name: str, prefix: str) -> T | None:
        for start in ("",) if name.startswith("::") else self.prefixes(prefix):
            if (full := start + name.removeprefix("::")) in table:
                return table[full]
        return None

    def class_around(self, prefix: str) -> Class | None:
        """None if the prefix ends in a namespace, or in a class that is not in sight."""
        return self.classes.get(prefix.removesuffix("::"))

    def constructors(self, own: Class) -> list[Function]:
        return self.functions.get(f"{own.name}::{own.short_name}", [])

    def spellings(self, name: str, prefix: str) -> list[str]:
        """What else a name may stand for, through an alias, a `using` or a base class."""
        scope, _, last = name.rpartition("::")
        if not scope:
            alias = self.find(self.aliases, name, prefix)
            return [alias.type] if alias else []
        first, separator, rest = scope.partition("::")
        scope = self.namespace_aliases.get(first, first) + separator + rest
        if alias := self.find(self.aliases, scope, prefix):
            scope = alias.type
        own = self.find(self.classes, scope, prefix)
        return [f"{it.name}::{last}" for it in self.lineage(own)] if own else [f"{scope}::{last}"]

    def unaliased(self, each: Declared, prefix: str) -> Declared:
        """With the `&` or the `[]` that an alias of its type hides."""
        alias = self.find(self.aliases, each.type, prefix)
        if alias is None or each.is_pointer or not (alias.is_reference or alias.sizes):
            return each
        return each._replace(
            type=alias.type,
            is_pointer=alias.is_pointer,
            is_reference=alias.is_reference or each.is_reference,
            sizes=each.sizes + alias.sizes,
        )

    def methods(self, own: Class, name: str) -> list[Function]:
        """The overloads in the nearest class that has the name."""
        for each in self.lineage(own):
            if overloads := self.functions.get(f"{each.name}::{name}"):
                return overloads
        return []

    def lineage(self, own: Class) -> list[Class]:
        """A class, and then those of its bases that are in sight."""
        found = [own]
        for each in found:
            bases = (self.classes.get(name) for name in each.bases)
            new = [base for base in bases if base and base not in found]
            found += new[: _MOST_BASES - len(found)]
        return found

    def field_of(self, own: Class, name: object) -> Declared | None:
        for each in self.lineage(own):
            if isinstance(name, str) and name in each.fields:
                return each.fields[name]
        return None

    def add(self, node: Node, prefix: str) -> None:
        """Take in what a tree, or a statement in a function, defines."""
        if (node.start_byte, node.end_byte, node.type) in self._seen:
            return
        pending: list[tuple[Node, str]] = [(node, prefix)]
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
        if kind in _CONTAINERS:
            yield from ((part, prefix) for part in node.named_children)
        elif kind == "friend_declaration":
            outer = "".join(f"{name}::" for name in prefix.split("::")[:-2])
            yield from ((it, outer) for it in node.children if it.type == "function_definition")
        elif kind == "namespace_definition":
            name = node.child_by_field_name("name")
            name = None if node.children[0].type == "inline" else name
            yield child(node, "body"), f"{prefix}{source.text(name)}::" if name else prefix
        elif kind in CLASSES and (name := node.child_by_field_name("name")):
            yield from self._add_class(node, prefix, source.text(name))
        elif kind in ("function_definition", "declaration", "field_declaration", "type_definition"):
            yield from self._add_declaration(node, prefix)
        elif kind == "alias_declaration":
            written = child(node, "type")
            alias = declared(source, written, written.child_by_field_name("declarator"))
            self._add_alias(prefix + source.text(child(node, "name")), alias)
        elif kind == "namespace_alias_definition":
            name, target = node.named_children[0], node.named_children[-1]
            self.namespace_aliases[source.text(name)] = source.text(target)
            self._changed()
        elif kind == "using_declaration" and node.named_children:
            self._add_using(node, prefix)

    def _add_alias(self, name: str, alias: Declared) -> None:
        earlier = self.aliases.get(name)
        is_open = earlier and earlier.type != alias.type and is_conditional(alias.core)
        self.aliases[name] = alias._replace(type=OPAQUE) if is_open else alias
        self._changed()

    def _add_using(self, node: Node, prefix: str) -> None:
        name = self.source.text(node.named_children[-1])
        if any(part.type == "namespace" for part in node.children):
            if f"{name}::" not in self.open_namespaces:
                self.open_namespaces.append(f"{name}::")
        elif any(part.type == "enum" for part in node.children):
            self.open_enumerations.append(name)
        elif owner := self.class_around(prefix):
            scope, _, last = name.rpartition("::")
            if scope.partition("<")[0].endswith(last):
                owner.inherits_constructors = True
            else:
                self.functions[prefix + last] += self.find(self.functions, name, prefix) or []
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
        found = [(self.find(self.classes, it.partition("<")[0], prefix), it) for it in written]
        bases = [base.name if base else text for base, text in found]
        name = name.partition("<")[0]
        is_variant = "<" in self.source.text(child(node, "name")) or is_conditional(node)
        if is_variant and (earlier := self.classes.get(prefix + name)):
            earlier.is_irregular = True  # Either may be meant, so it has the members of both.
        else:
            is_union = node.type == "union_specifier"
            self.classes[prefix + name] = Class(prefix + name, bases, is_union)
        self._blur_shared_fields(bases, any("virtual" in self.source.words(it) for it in clauses))
        if node.parent and node.parent.type == "template_declaration":
            own = self.classes[prefix + name]
            for constant in parameters_in(self.source, child(node.parent, "parameters")):
                own.fields[constant.name] = constant._replace(type=OPAQUE)
                own.is_irregular = True
        self._changed()
        yield body, f"{prefix}{name}::"

    def _blur_shared_fields(self, names: list[str], is_virtual: bool) -> None:
        """An object has one slot for each name, however many of its bases have that field."""
        known = [self.classes[name] for name in names if name in self.classes]
        bases = [each for base in known for each in self.lineage(base)]
        counts = Counter(name for base in bases for name in base.fields)
        for base in bases if len(known) > 1 or is_virtual else ():
            for name, each in base.fields.items():
                if (is_virtual or counts[name] > 1) and self._is_no_object(base, each):
                    base.fields[name] = each._replace(type=OPAQUE)

    def _is_no_object(self, owner: Class, each: Declared) -> bool:
        return "<" not in each.type and not self.find(self.classes, each.type, f"{owner.name}::")

    def _add_declaration(self, node: Node, prefix: str) -> Iterator[tuple[Node, str]]:
        written, everything = node.child_by_field_name("type"), all_declared(self.source, node)
        if written and written.type in CLASSES:
            if written.child_by_field_name("name"):
                yield written, prefix
            elif node.type == "type_definition" and everything:
                yield from self._add_class(written, prefix, everything[0].name)
                return
            elif not everything and (outer := self.class_around(prefix)):
                outer.is_irregular = True
                for name in self._anonymous_fields(written):
                    outer.fields[name.name] = name._replace(type=OPAQUE)
        owner = self.class_around(prefix)
        for each in everything:
            if node.type == "type_definition":
                if each.name != each.type:
                    self._add_alias(prefix + each.name, each)
            elif (
                each.core.type == "function_declarator"
                or node.type == "function_definition"
                or _conversion_in(each.core)
            ):
                self._add_function(function_at(self.source, node, each, prefix))
            elif owner and node.type == "field_declaration" and "static" not in each.qualifiers:
                self._add_field(owner, node, self.unaliased(each, prefix))

    def _anonymous_fields(self, written: Node) -> Iterator[Declared]:
        for part in child(written, "body").named_children:
            inner, found = part.child_by_field_name("type"), all_declared(self.source, part)
            is_nested = inner is not None and inner.type in CLASSES and not found
            yield from self._anonymous_fields(inner) if inner and is_nested else found

    def _add_field(self, owner: Class, node: Node, each: Declared) -> None:
        is_bits = any(part.type == "bitfield_clause" for part in node.children)
        is_repeated = self.field_of(owner, each.name) is not None
        if node.parent and node.parent.type.startswith("preproc"):
            owner.is_irregular = True
        if is_bits or (is_repeated and self._is_no_object(owner, each)):
            each = each._replace(type=OPAQUE)
        owner.fields[each.name] = each

    def _add_function(self, function: Function) -> None:
        if function.prefix and (
            owner := self.find(self.classes, function.prefix.removesuffix("::"), "")
        ):
            function.prefix = f"{owner.name}::"
        function.head = self.unaliased(function.head, function.prefix)
        function.parameters = [self.unaliased(it, function.prefix) for it in function.parameters]
        if function.body or function.name.startswith("operator"):
            self.by_short_name[function.name].append(function)
        overloads = self.functions[function.prefix + function.name]
        if function.body:
            self.bodies[function.node.start_byte] = function
        types = [each.type for each in function.parameters]
        for other in overloads[-64:]:
            is_pair = not (other.body and function.body) and other.is_const == function.is_const
            is_pair = is_pair and passing_of(other) == passing_of(function)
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
