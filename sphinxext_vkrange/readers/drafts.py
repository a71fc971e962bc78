"""A draft: the members that an example gives, typed, before any default is filled in."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from ..engine.operation import Operation
from ..operations.registry import IMAGE
from ..schema.members import Group, Lines, Members

T = TypeVar("T")

#: The name of the image that `image` gives.
ONLY_IMAGE = ""
#: An image that nothing is known about.
UNKNOWN_IMAGE: Members = IMAGE.members.read("unknown", {}, {}, "")

_FIRST_ITEM = re.compile(r"\.\w+\.0(?=\.)")


def _emptied(members: Members, group: Group) -> Members:
    return {key: ({},) * len(members[key]) for key in group.lists if key in members}


def flattened(path: str, value: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(value, tuple) and value and isinstance(value[0], dict):
        value = dict(enumerate(value))
    if isinstance(value, dict):
        for key, member in value.items():
            yield from flattened(f"{path}.{key}" if path else key, member)
    else:
        yield path, value


class StepDraft(NamedTuple):
    operation: Operation[Any]
    members: Members
    label: str = ""
    #: Its `expect` as it was written, with the line.
    expect: tuple[Any, int | None] | None = None

    def count_items(self) -> int:
        """How many ranges or regions it has."""
        lists = (self.members[key] for key in self.operation.members.lists if key in self.members)
        return sum(map(len, lists)) or 1


@dataclass(slots=True)
class Draft:
    """Cases share these mappings with their body. So replace a mapping, and never edit it."""

    images: dict[str, Members] = field(default_factory=dict)
    device: Members | None = None
    steps: tuple[StepDraft, ...] = ()
    lines: Lines = field(default_factory=dict)
    unread_structures: tuple[str, ...] = ()
    #: It has `steps`, rather than one operation.
    is_sequence: bool = False
    #: What its `sync` says. None if it has none.
    sync: bool | None = None

    def count_items(self) -> int:
        return sum(step.count_items() for step in self.steps)

    def path_of_image(self, name: str) -> str:
        return "image" if name == ONLY_IMAGE else f"images.{name}"

    def path_of_step(self, index: int) -> str:
        key = self.steps[index].operation.key
        return f"steps.{index}.{key}" if self.is_sequence else key

    def emptied(self) -> "Draft":
        """The same images and steps with no members, to see what a change sets by itself."""
        steps = tuple(
            StepDraft(step.operation, _emptied(step.members, step.operation.members))
            for step in self.steps
        )
        names = (name for name in self.images if name != ONLY_IMAGE)
        return Draft({name: {} for name in names}, None, steps, is_sequence=self.is_sequence)

    def flat_members(self) -> Members:
        """Every member by its path."""
        parts = {self.path_of_image(name): members for name, members in self.images.items()}
        parts |= {self.path_of_step(index): step.members for index, step in enumerate(self.steps)}
        return dict(flattened("", {**parts, "device": self.device or {}}))

    def line_of(self, member: str) -> int | None:
        return nearest(self.lines, member)


def nearest(lines: Mapping[str, T], member: str) -> T | None:
    """The line of a member or, if it was left out, of the nearest thing around it."""
    item = _FIRST_ITEM.search(member)
    if item and member[: item.end()] not in lines and member[: item.end() - 2] not in lines:
        member = member[: item.start()] + member[item.end() :]  # It stands in the operation.
    while member and member not in lines:
        member = member.rpartition(".")[0]
    return lines.get(member)
