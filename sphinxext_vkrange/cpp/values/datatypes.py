"""What a written type is: a structure of Vulkan's, a class in sight, an array or a number."""

import re
from functools import cache
from typing import NamedTuple

from ...vulkan import structures
from ...words.wording import shorten, suggestion
from ..parsing.declarators import Declared
from ..parsing.definitions import Class, Definitions
from ..parts import CodeError, Location

#: The structures that we read, by their names without `Vk`, each with its members by name.
STRUCTURES = {
    name.removeprefix("Vk"): {member.name: member for member in members}
    for name, members in structures.STRUCTURES.items()
    if name not in structures.UNIONS
}
CHAIN, TUPLE, UNION = "StructureChain", "tuple", "union"

_HPP_TYPE = re.compile(r"(?:::)?(?:vk|VULKAN_HPP_NAMESPACE)::(?:raii::|Unique|Shared)?(\w+)")
_TEMPLATE = re.compile(r"(?:::)?(?:std::|vk::)?([\w:]+)(?:<(.*)>)?")
_ARRAYS = ("array", "initializer_list")
_SPANS = ("span", "ArrayProxy", "ArrayProxyNoTemporaries")
_HOLDERS = ("vector", "deque", "optional")
_MOST_ALIASES = 16
_OF_IMAGES = re.compile(
    "(Buffer|Descriptor|Copy|CopyBufferTo|Blit|Resolve)?Image|Rendering|Extent|Offset|Component"
)


class Type(NamedTuple):
    #: As it is written, with aliases replaced. "" if the code does not say.
    name: str = ""
    #: Vulkan's name for it without `Vk`, or `CHAIN`, `TUPLE` or `UNION`.
    kind: str = ""
    is_hpp: bool = False
    #: The class, if it is in sight.
    definition: Class | None = None
    #: For an array or a vector.
    element: "Type | None" = None
    #: For a pointer or a smart pointer.
    target: "Type | None" = None
    #: The arguments of a template, as they are written.
    arguments: tuple[str, ...] = ()
    #: For a pair or a tuple, and for the entries of a map.
    parts: "tuple[Type, ...]" = ()
    is_smart: bool = False

    @property
    def has_members(self) -> bool:
        return self.kind in STRUCTURES or self.definition is not None or self.element is not None

    @property
    def is_vector(self) -> bool:
        return self.name in ("vector", "deque")

    @property
    def is_optional(self) -> bool:
        """It is kept as an array of one element or none."""
        return self.name == "optional"

    @property
    def is_span(self) -> bool:
        return self.name == "span"

    @property
    def is_map(self) -> bool:
        return self.name == "map" and bool(self.parts)

    @property
    def is_c_array(self) -> bool:
        return self.name == "array" and self.arguments[:1] == ("",)

    @property
    def is_filled_in_for_vulkan(self) -> bool:
        """Such as a create info or a barrier, which code fills in anew for each use."""
        return "Info" in self.kind or self.kind.startswith("Image")

    @property
    def starts_empty(self) -> bool:
        """Its default constructor leaves it with nothing in it."""
        return self.is_vector or self.is_optional or self.is_map or self.is_smart


ANY = Type()
#: It takes the type of its first value.
AUTO = Type("auto")
POINTER = Type("*", target=ANY)


#: Memory that has no type until a pointer gives it one.
MALLOC, CALLOC = Type("malloc", element=ANY), Type("calloc", element=ANY)


def array_of(element: Type, *arguments: str) -> Type:
    return Type("array", is_hpp=element.is_hpp, element=element, arguments=arguments)


def vulkan_type(kind: str, is_hpp: bool = False) -> Type:
    return Type(f"Vk{kind}", kind, is_hpp)


@cache
def member_type(kind: str, name: str, is_hpp: bool) -> Type:
    """The type of a member of one of Vulkan's structures."""
    if (member := STRUCTURES[kind].get(name)) is None:
        return ANY
    if member.is_pointer:
        return POINTER
    bare = member.type.removeprefix("Vk")
    found = vulkan_type(bare, is_hpp) if bare != member.type else Type(member.type)
    return array_of(found, "", str(member.array_size)) if member.array_size else found


def unqualified(written: str) -> str:
    """A type's text has no spaces, so `const struct A` is "conststructA"."""
    return re.sub("^(const|struct)+", "", written)


def _split(arguments: str) -> tuple[str, ...]:
    """The arguments of a template, which may have arguments of their own."""
    found, depth = [""], 0
    for letter in arguments:
        if letter in "<(":
            depth += 1
        elif letter in ">)":
            depth -= 1
        if letter == "," and depth == 0:
            found.append("")
        else:
            found[-1] += letter
    return tuple(unqualified(each).removesuffix("const") for each in found if each)


def _vulkan_kind(written: str, open_namespaces: list[str]) -> tuple[str, bool]:
    if match := _HPP_TYPE.fullmatch(written):
        name, is_hpp = match[1], True
    elif written.startswith(("Vk", "::Vk")):
        name, is_hpp = written.partition("Vk")[2], False
    elif "vk::" in open_namespaces and (written in STRUCTURES or written.startswith("raii::")):
        name, is_hpp = written.removeprefix("raii::"), True
    else:
        return "", False
    core = name.removesuffix("KHR").removesuffix("EXT")
    return core if core in STRUCTURES else name, is_hpp


class Types:
    def __init__(self, definitions: Definitions) -> None:
        self._definitions = definitions
        self._found: dict[tuple[str, str, int, int], Type] = {}
        #: The types that are being looked up, each through the one before it.
        self._in_hand: set[tuple[str, str]] = set()

    def named(self, written: str, prefix: str, depth: int = 0) -> Type:
        """The type that a text means inside the namespaces and the class `prefix`."""
        if depth >= _MOST_ALIASES or (written, prefix) in self._in_hand:
            return Type(written)
        # The depth decides how many more aliases are followed, so it is part of the key.
        key = (written, prefix, depth, self._definitions.version)
        if key not in self._found:
            self._in_hand.add((written, prefix))
            self._found[key] = self._named(written, prefix, depth + 1)
            self._in_hand.remove((written, prefix))
        return self._found[key]

    def of(self, declared: Declared, prefix: str, depth: int = 0) -> Type:
        found = self.named(declared.type, prefix, depth)
        if declared.is_pointer:
            found = Type("*", target=found)
        for size in reversed(declared.sizes):
            found = array_of(found, "", self._definitions.source.text(size) if size else "")
        return found

    def _named(self, written: str, prefix: str, depth: int) -> Type:
        definitions = self._definitions
        if written.startswith("union{"):
            return Type(written, UNION)
        if written.endswith("*"):
            return Type("*", target=self.named(written.rstrip("*"), prefix, depth))
        first, separator, rest = written.partition("::")
        if separator and first in definitions.namespace_aliases:
            return self.named(f"{definitions.namespace_aliases[first]}::{rest}", prefix, depth)
        kind, is_hpp = _vulkan_kind(written, definitions.open_namespaces)
        nearer = definitions.find(definitions.classes, written, prefix) if is_hpp else None
        if kind not in STRUCTURES or (nearer and nearer.name != written):
            if alias := definitions.find(definitions.aliases, written, prefix):
                return self.of(alias, prefix, depth)
            if own := definitions.find(definitions.classes, written.partition("<")[0], prefix):
                return Type(own.name, UNION) if own.is_union else Type(own.name, definition=own)
        if (match := _TEMPLATE.fullmatch(written)) and (
            found := self._template(match[1], _split(match[2] or ""), prefix, depth)
        ):
            return found
        return Type(written, kind, is_hpp)

    def _template(self, name: str, given: tuple[str, ...], prefix: str, depth: int) -> Type | None:
        if name == CHAIN:
            return Type(name, CHAIN, True, arguments=given)
        # Through these, a value is a reference in disguise.
        if (name, *given) == ("vector", "bool") or any(each.endswith("&") for each in given):
            return None
        if name in ("pair", TUPLE, "map", "unordered_map"):
            parts = tuple(self.named(each, prefix, depth) for each in given)
            if name in ("pair", TUPLE):
                return Type(name, TUPLE, parts=parts)
            return Type("map", parts=parts) if len(parts) == 2 else None
        if name not in (*_ARRAYS, *_SPANS, *_HOLDERS, "unique_ptr", "shared_ptr"):
            return None
        first = self.named(given[0], prefix, depth) if given else AUTO
        if name in _ARRAYS:
            return array_of(first, *given)
        if name in _SPANS:
            return Type("span", is_hpp=first.is_hpp, element=first, arguments=given)
        if name in _HOLDERS:
            return Type(name, is_hpp=first.is_hpp, element=first)
        return Type("*", target=first, is_smart=True)


def require_member(kind: Type, name: str, location: Location) -> None:
    """A misspelt member would leave the real one as it was, and the claim unchecked."""
    members = STRUCTURES.get(kind.kind)
    if members and name not in members and _OF_IMAGES.match(kind.kind):
        hint = suggestion(name, members)
        raise CodeError(f"`Vk{kind.kind}` has no member `{shorten(name)}`.{hint}", location)
