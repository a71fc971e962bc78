"""How a mapping of members is read.

A part is read into one flat mapping, such as ``{"extent.width": 64}``, with nothing but what was
written. Merging a case onto a body is then an update of that mapping.
"""

import re
from collections.abc import Callable, Collection, Hashable, Mapping
from typing import Any

from ..errors import ExampleError
from ..vulkan.formats import SIDES
from ..vulkan.structures import COMMANDS, STRUCTURES
from ..vulkan.unknown import Unknown
from ..words.wording import code, shorten, suggestion
from . import values
from .values import UNKNOWN, UNKNOWN_WORDS
from .yaml_text import line_of, lines_in

Members = dict[str, Any]
#: The line of each member, by its path.
Lines = dict[str, int]
Reader = Callable[[Any], Any]

_INDEX = re.compile("[0-9]{1,6}")


#: The keys of all groups. One in the wrong group is called unknown, and not out of scope.
_EVERY_KEY: set[str] = set()
#: The keys for those of Vulkan's members that have another name here. The operations add them.
RENAMED_KEYS: dict[str, set[str]] = {}


def _is_vulkans(name: str) -> bool:
    declared = (*STRUCTURES.values(), *COMMANDS.values())
    return any(member.name == name for members in declared for member in members)


def key_among(
    written: object, names: Collection[str], noun: str = "key", line: int | None = None
) -> str:
    """The name that a key stands for, as it is or in snake_case."""
    if not isinstance(written, str):
        raise ExampleError(values.expected(f"a {noun}", written).message, line)
    if written in names:
        return written
    if "_" in written:
        folded = written.replace("_", "").lower()
        for name in names:
            if name.replace("_", "").lower() == folded:
                return name
    hint = " Put a space after the colon." if ":" in written else suggestion(written, names)
    if noun == "fact" and not hint:
        hint = f" Choose from {code(sorted(names))}."
    ours = sorted(it for it in RENAMED_KEYS.get(written, ()) if it.partition(".")[0] in names)
    if noun == "key" and ours:
        raise ExampleError(f"Vulkan's `{written}` is `{ours[0]}` here.", line)
    if noun == "key" and written not in _EVERY_KEY and _is_vulkans(written):
        reason = "is Vulkan's, but out of scope: no rule here reads it"
        hint = hint if written.startswith("p") and written != "pNext" else " Leave it out."
        raise ExampleError(f"`{written}` {reason}.{hint}", line)
    if written.isupper() or written.isdigit():
        hint = " A comma ends a member: write flags as `A | B`, and an extent as `64x64`."
    raise ExampleError(f"Unknown {noun} `{shorten(written)}`.{hint}", line)


def keyed(
    data: Any, names: Collection[str], noun: str = "key"
) -> dict[str, tuple[Any, int | None]]:
    """A mapping's values and their lines, by the names that its keys stand for."""
    if not isinstance(data, Mapping):
        raise values.expected("a mapping", data)
    found, written_at = {}, lines_in(data)
    for written, value in data.items():
        line = written_at.get(written)
        name = written if written in names else key_among(written, names, noun, line)
        if name in found:
            raise ExampleError(f"Duplicate key `{name}`.", line)
        found[name] = value, line
    return found


class Group:
    """Members that are written together."""

    def __init__(
        self,
        members: "Mapping[str, Reader | Group | Listed | Nested]",
        prefix: str = "",
        in_order: Callable[[Any], list[object]] | None = None,
        alternatives: Collection[str] = (),
    ) -> None:
        self.members = members
        _EVERY_KEY.update(members)
        #: What the members' flat names start with.
        self.prefix = prefix
        #: Reads a short form, such as ``64x64``, into one value for each member.
        self.in_order = in_order
        #: Other ways to say what the rest say. They stay out of a group that is all unknown.
        self.alternatives = alternatives
        #: By key: the key, its flat name, its reader, and whether that reads a single value.
        self._entries: dict[str, tuple[str, str, Any, bool]] = {
            key: (key, prefix + key, member, callable(member)) for key, member in members.items()
        }
        self.lists = {key: member for key, member in members.items() if isinstance(member, Listed)}
        self._nested = {
            key: member for key, member in members.items() if isinstance(member, Nested)
        }

    def _as_mapping(self, data: object) -> Mapping[Any, Any]:
        if isinstance(data, str) and data in UNKNOWN_WORDS:
            return {key: data for key in self.members if key not in self.alternatives}
        if self.in_order and (type(data) is list or not isinstance(data, Mapping)):
            return dict(zip(self.members, self.in_order(data), strict=True))
        if data is None or data == "":
            return {}
        if isinstance(data, Mapping):
            return data
        raise values.expected("a mapping", data)

    def read(self, data: Any, into: Members, lines: Lines, path: str) -> Members:
        """Add the members to `into`, and their lines to `lines` under `path`."""
        if not isinstance(data, dict):
            data = self._as_mapping(data)
        entries, written_at = self._entries, lines_in(data)
        line = None
        for written, value in data.items():
            if written_at:
                line = written_at[written]
            key, name, member, is_single = (
                entries.get(written) or entries[key_among(written, entries, line=line)]
            )
            if line:
                lines[f"{path}.{name}"] = line
            try:
                if type(member) is Group:
                    member.read(value, into, lines, path)
                    if member.prefix:
                        into[name] = True  # An empty group is still there.
                elif name in into:
                    raise ExampleError("This member is given twice.")
                elif not is_single:
                    into[name] = member.read(value, lines, f"{path}.{name}")
                elif type(value) is str and value in UNKNOWN_WORDS:
                    into[name] = UNKNOWN
                else:
                    into[name] = member(value)
            except ExampleError as error:
                raise error.within(key, line) from None
        return into

    def merged(self, base: Members, changes: Members) -> Members:
        """The members of `base`, with those of a case or a sweep in their place."""
        if self.lists or self._nested:
            changes = dict(changes)
        for key, listed in self.lists.items():
            listed.merge(key, base, changes)
        for key, nested in self._nested.items():
            if key in changes:
                changes[key] = nested.group.merged(base.get(key, {}), changes[key])
        return base | changes if base else changes


class Nested:
    """A group with a flat mapping of its own, such as an attachment."""

    def __init__(self, group: Group) -> None:
        self.group = group

    def read(self, data: Any, lines: Lines, path: str) -> Members:
        return self.group.read(data, {}, lines, path)


def by_index(data: object) -> dict[int, Any] | None:
    """Changes to some items of a list, as ``regions.1.extent`` makes them. None for other data."""
    if (
        type(data) is not list
        and isinstance(data, Mapping)
        and data
        and all(map(_INDEX.fullmatch, map(str, data)))
    ):
        return {int(key): value for key, value in data.items()}
    return None


def no_such_index(index: int, length: int, noun: str) -> ExampleError:
    return ExampleError(f"There is no {noun} {index} to change: there are {length}, from 0.")


class Listed:
    """A list of groups, such as the ranges of a clear. Each item has its own flat mapping."""

    def __init__(self, item: Group, may_stand_directly: bool = True) -> None:
        self.item = item
        #: The members of one item may stand in the operation, in place of the list.
        self.may_stand_directly = may_stand_directly

    def _direct(self, members: Members) -> Members:
        if not self.may_stand_directly:
            return {}
        own = self.item.members
        return {name: members[name] for name in members if name.partition(".")[0] in own}

    def merge(self, key: str, base: Members, changes: Members) -> None:
        """Have `changes` hold the whole list, where they change parts of it."""
        direct = self._direct(changes)
        if key in changes and direct:
            names = code(dict.fromkeys(name.partition(".")[0] for name in direct))
            raise ExampleError(f"Put {names} inside `{key}`, or leave `{key}` out.")
        if key in base and direct:  # It sets that member in each item.
            for name in direct:
                del changes[name]
            changes[key] = tuple(item | direct for item in base[key])
        elif isinstance(changes.get(key), dict):
            items = list(base.get(key, (self._direct(base),) if self.may_stand_directly else ()))
            for index, members in changes[key].items():
                if index >= len(items):
                    raise no_such_index(index, len(items), "item").within(key, None)
                items[index] = self.item.merged(items[index], members)
            changes[key] = tuple(items)

    def unknown_items(self) -> tuple[Members, ...]:
        return (self.item.read("unknown", {}, {}, ""),)

    def read(self, data: Any, lines: Lines, path: str) -> tuple[Members, ...] | dict[int, Members]:
        if changes := by_index(data):
            return {
                index: self.item.read(item, {}, lines, f"{path}.{index}")
                for index, item in changes.items()
            }
        items: list[Members] = []
        for index, item in enumerate(data if values.is_list(data) else [data]):
            if line := line_of(data, index):
                lines[f"{path}.{index}"] = line
            try:
                items.append(self.item.read(item, {}, lines, f"{path}.{index}"))
            except ExampleError as error:
                error.line = error.line or line
                raise
        return tuple(items)


def point_group(name: str, read: Reader = values.signed) -> Group:
    return Group(dict.fromkeys("xyz", read), f"{name}.", values.coordinates)


def extent_group(name: str) -> Group:
    sides = dict.fromkeys(SIDES, values.unsigned)
    return Group(sides, f"{name}.", values.sides)


def comparable(value: Any) -> Hashable:
    """Members in a form that can be compared and hashed, which an unknown value refuses."""
    if isinstance(value, Unknown):
        return Unknown, value.key
    if isinstance(value, dict):
        return frozenset((key, comparable(member)) for key, member in value.items())
    return tuple(map(comparable, value)) if isinstance(value, tuple) else value
