"""A structure in code into a draft, as if it had been written in YAML."""

import re
from collections.abc import Iterator
from typing import Any

from ..errors import ExampleError
from ..readers.drafts import Draft
from ..schema import values
from ..schema.members import IMAGE, OPERATIONS, RANGE, Members
from ..schema.values import UNKNOWN, Missing
from ..vulkan import registry
from ..vulkan.formats import FORMATS, UNDEFINED
from ..vulkan.registry import Enumeration
from ..wording import suggestion
from .initialisers import elements
from .model import Constant, Handle, Misspelt, Struct, Tag, Value, Word
from .store import Store
from .vocabulary import CHECKED_STRUCTURES, NESTED, STRUCTURES

_KINDS = {
    "aspectMask": registry.ASPECTS,
    "format": registry.FORMAT_NAMES,
    "imageType": registry.IMAGE_TYPES,
    "tiling": registry.TILINGS,
    "viewType": registry.VIEW_TYPES,
    **dict.fromkeys(("usage", "stencilUsage"), registry.USAGES),
    **dict.fromkeys(("initialLayout", "oldLayout", "newLayout", "imageLayout"), registry.LAYOUTS),
    **dict.fromkeys("rgba", registry.SWIZZLES),
}
_FLAGS = {"image": registry.CREATE_FLAGS, "view": registry.VIEW_FLAGS}
_COUNTS = ("levelCount", "layerCount")
#: What an unknown `pNext` may bring.
_CHAINED_MEMBERS = {"image": ("viewFormats", "stencilUsage"), "view": ("usage", "ycbcrConversion")}
#: Structures that we do not read, by the start of their names, with the member that they replace.
_REPLACING = {
    "ExternalFormat": "format",
    "ImageCreateFlags2": "flags",
    "ImageStencilUsage2": "stencilUsage",
    "ImageUsageFlags2": "usage",
    "ImageViewUsage2": "usage",
}


def type_of(struct: Struct) -> str:
    """Where the declaration is not in sight, `sType` or the members tell the type."""
    if struct.type is not None:
        return struct.type
    members = struct.slots
    if "sType" in members:
        return tag.type if isinstance(tag := members["sType"].value, Tag) else ""
    if "imageType" in members and not members.keys().isdisjoint(("mipLevels", "arrayLayers")):
        return "ImageCreateInfo"
    return "ImageViewCreateInfo" if "viewType" in members and "subresourceRange" in members else ""


def _misspelling(name: Misspelt) -> ExampleError:
    kind, last = name.kind, name.written.rpartition("::")[2]
    constants = {kind.bare(constant): constant for constant in reversed(kind.constants)}
    bare_hint = suggestion(kind.bare(last.removeprefix("e")), constants)
    hint = re.sub("`([^`]*)`", lambda quoted: f"`{constants[quoted[1]]}`", bare_hint)
    return ExampleError(f"`{name.written}` is not a Vulkan {kind.noun}.{hint}", name.line)


def _from_word(word: str, name: str, kind: Enumeration | None) -> Any:
    if kind is None:
        return values.count_or_remaining(word) if name in _COUNTS else values.unsigned(word)
    if kind.name.endswith("FlagBits"):
        return values.flags(kind)(word)
    return values.image_format(word) if name == "format" else values.enum(kind)(word)


def _from_number(number: int, name: str, kind: Enumeration | None) -> Any:
    if kind and isinstance(number, Constant) and number.kind is not kind:
        raise ExampleError(f"Expected a Vulkan {kind.noun}, but found a {number.kind.name}.")
    # A negative number wraps, as it does in C.
    number = values.unsigned(number + (1 << 32) if -(1 << 32) <= number < 0 else int(number))
    if kind is None:
        return number
    if kind.name.endswith("FlagBits"):
        return kind.bits(number)
    if number not in kind.by_value:
        raise ExampleError(f"{number} is not the value of any Vulkan {kind.noun}.")
    return FORMATS[kind.by_value[number]] if name == "format" else kind.by_value[number]


def typed(value: Value, name: str, line: int, part: str = "") -> Any:
    """A value as the member `name` of a draft holds it."""
    kind = _FLAGS[part] if name == "flags" else _KINDS.get(name)
    if isinstance(value, Misspelt):
        raise _misspelling(value)
    try:
        if isinstance(value, Word):
            return _from_word(value.text, name, kind)
        if isinstance(value, int):
            return _from_number(value, name, kind)
    except ExampleError as error:
        raise error.within(name, line) from None
    return value if isinstance(value, Missing) else UNKNOWN


class Exporter:
    def __init__(self, store: Store, kind: str, line: int) -> None:
        self.store = store
        self.draft = Draft(kind=kind, lines={kind: line})
        self.members = self.draft.operation
        if kind == "image":
            self.members = self.draft.image = {}

    def take(self, struct: Struct, name: str, into: Members, path: str, prefix: str = "") -> None:
        slot = struct.slots.get(name)
        line = slot.line if slot and slot.line else struct.line
        value = self.store.member(struct, name)
        if name not in NESTED:
            into[prefix + name] = typed(value, name, line, self.draft.kind)
            self.draft.lines[f"{path}.{prefix}{name}"] = line
            return
        inner = value if isinstance(value, Struct) else Struct(NESTED[name], line=line)
        if name != "subresourceRange":
            prefix = f"{name}."
            into[name] = True
            self.draft.lines[f"{path}.{name}"] = line
        for member in STRUCTURES[NESTED[name]]:
            self.take(inner, member, into, path, prefix)

    def take_image(self, handle: Value) -> None:
        if isinstance(handle := self.store.follow(handle), Handle):
            self.draft.image = handle.draft.image
            self.draft.lines |= handle.draft.lines
            self.draft.unread_structures += handle.draft.unread_structures

    def take_structure(self, struct: Struct, type_name: str) -> None:
        kind = self.draft.kind
        wanted = (IMAGE if kind == "image" else OPERATIONS[kind]).members
        for name in STRUCTURES[type_name]:
            if name in wanted:
                self.take(struct, name, self.members, kind)

    def take_range(self, value: Value, index: int) -> Members:
        members: Members = {}
        struct = value if isinstance(value, Struct) else Struct("ImageSubresourceRange")
        for name in RANGE.members:
            self.take(struct, name, members, f"{self.draft.kind}.ranges.{index}")
        return members

    def _chain(self, struct: Struct) -> Iterator[Struct | None]:
        """The structures behind `pNext`, and then None if there may be more."""
        for _ in range(16):
            link = self.store.follow(self.store.member(struct, "pNext"))
            if isinstance(link, int) and link == 0:
                return
            if not isinstance(link, Struct) or not type_of(link):
                break
            yield link
            struct = link
        yield None

    def _take_formats(self, link: Struct) -> None:
        member = self.store.member
        listed = elements(self.store, member(link, "pViewFormats"), member(link, "viewFormatCount"))
        formats = [typed(value, "format", link.line) for value in listed or ()]
        is_known = listed is not None and not any(isinstance(of, Missing) for of in formats)
        self.members["viewFormats"] = tuple(formats) if is_known else UNKNOWN
        self.draft.lines["image.viewFormats"] = link.line

    def take_chain(self, struct: Struct) -> None:
        kind, members = self.draft.kind, self.members
        for link in self._chain(struct):
            match kind, link and type_of(link):
                case _ if link is None:
                    for name in _CHAINED_MEMBERS.get(kind, ()):
                        members.setdefault(name, UNKNOWN)
                    if members.get("format") is UNDEFINED:
                        members["format"] = UNKNOWN  # It may have an external format.
                case "image", "ImageFormatListCreateInfo":
                    self._take_formats(link)
                case "image", "ImageStencilUsageCreateInfo":
                    self.take(link, "stencilUsage", members, kind)
                case "view", "ImageViewUsageCreateInfo":
                    self.take(link, "usage", members, kind)
                case "view", "SamplerYcbcrConversionInfo":
                    members["ycbcrConversion"] = self.store.member(link, "conversion") != 0
                case _, unread:
                    self.draft.unread_structures += (f"Vk{unread}",)
                    replaced = (
                        name for start, name in _REPLACING.items() if str(unread).startswith(start)
                    )
                    members |= dict.fromkeys(replaced, UNKNOWN)
        if kind == "view" and members["format"] is UNDEFINED and self.draft.unread_structures:
            members["format"] = UNKNOWN


def says_something(members: Members) -> bool:
    """Whether any member is known. A truth value only marks that a part is there."""
    for value in members.values():
        if isinstance(value, tuple) and value and isinstance(value[0], dict):  # A clear's ranges.
            if any(map(says_something, value)):
                return True
        elif not isinstance(value, Missing | bool):
            return True
    return False


def export(store: Store, struct: Struct) -> Draft | None:
    """None if nothing is known about the structure."""
    type_name = type_of(struct)
    exporter = Exporter(store, CHECKED_STRUCTURES[type_name], struct.line)
    exporter.take_structure(struct, type_name)
    if not says_something(exporter.members):
        return None
    if "image" in STRUCTURES[type_name]:
        exporter.take_image(store.member(struct, "image"))
    if "pNext" in STRUCTURES[type_name]:
        exporter.take_chain(struct)
    if "oldLayout" in exporter.members:
        source, target = (store.member(struct, f"{end}QueueFamilyIndex") for end in ("src", "dst"))
        if source == target:
            exporter.members["ownershipTransfer"] = False
        elif isinstance(source, int) and isinstance(target, int):
            exporter.members["ownershipTransfer"] = True
        else:
            exporter.members["ownershipTransfer"] = UNKNOWN
    return exporter.draft
