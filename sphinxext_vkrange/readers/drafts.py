"""A draft: the members that an example gives, typed, before any default is filled in."""

import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from ..engine.operation import Operation
from ..errors import ExampleError
from ..operations.registry import IMAGE, OPERATIONS
from ..schema import values
from ..schema.members import Lines, Members, comparable, keyed
from ..schema.values import UNKNOWN, UNKNOWN_WORDS
from ..schema.yaml_text import load
from ..vulkan.device import UNKNOWN_DEVICE
from ..wording import shorten, suggestion
from . import devices

PARTS = ("image", "device", *OPERATIONS)

#: The name of the image that `image` gives.
ONLY_IMAGE = ""
#: An image that nothing is known about.
UNKNOWN_IMAGE: Members = IMAGE.members.read("unknown", {}, {}, "")

_FIRST_ITEM = re.compile(r"\.\w+\.0(?=\.)")


class StepDraft(NamedTuple):
    operation: Operation[Any]
    members: Members

    def count_items(self) -> int:
        """How many ranges or regions it has."""
        lists = (self.members[key] for key in self.operation.members.lists if key in self.members)
        return sum(map(len, lists)) or 1


@dataclass(slots=True)
class Draft:
    """Cases share these members with their body, so a change replaces one and never edits it."""

    images: dict[str, Members] = field(default_factory=dict)
    device: Members | None = None
    steps: tuple[StepDraft, ...] = ()
    lines: Lines = field(default_factory=dict)
    unread_structures: tuple[str, ...] = ()

    def count_items(self) -> int:
        return sum(step.count_items() for step in self.steps)

    def flat_members(self) -> Members:
        """The members of a draft that has only one part."""
        parts = [*self.images.values(), self.device, *(step.members for step in self.steps)]
        return next(filter(None, parts), {})

    def is_same_as(self, other: "Draft") -> bool:
        one, another = (
            comparable((it.images, it.device, it.steps, it.lines)) for it in (self, other)
        )
        return one == another

    def line_of(self, member: str) -> int | None:
        """The line of a member or, if it was left out, of the nearest thing around it."""
        item = _FIRST_ITEM.search(member)
        if item and member[: item.end() - 2] not in self.lines:
            member = member[: item.start()] + member[item.end() :]  # It stands in the operation.
        while member and member not in self.lines:
            member = member.rpartition(".")[0]
        return self.lines.get(member)


@dataclass(slots=True)
class Context:
    """What an example may refer to: names and files."""

    #: Each value is an earlier example's `Draft`, or a mapping or YAML text from the user.
    images: Mapping[str, object] = field(default_factory=dict)
    devices: Mapping[str, object] = field(default_factory=dict)
    #: The device of an example that names none.
    device: object = None
    #: Finds a profile that an example names, and one that `devices` or `device` names.
    locate: Callable[[str], Path] = Path
    locate_shared: Callable[[str], Path] = Path
    _resolving: tuple[tuple[str, str], ...] = ()

    def shared(self) -> "Context":
        return replace(self, locate=self.locate_shared)

    def named(self, part: str, name: str) -> Members:
        """The members of the image or device of this name."""
        known = self.images if part == "image" else self.devices
        if name not in known:
            raise ExampleError(
                f"No {part} is named `{shorten(name)}`. A name is that of an earlier example on "
                f"the page, or a key of `vkrange_{part}s`.{suggestion(name, map(str, known))}"
            )
        if isinstance(found := known[name], Draft):
            if not found.images and found.device is None and not found.steps:
                raise ExampleError(f"The example `{shorten(name)}` has no {part} that can be read.")
            return found.images.get(ONLY_IMAGE, {}) if part == "image" else device_of(found, self)
        if (part, name) in self._resolving or len(self._resolving) > 32:
            raise ExampleError(f"The {part} `{shorten(name)}` is made from itself.")
        inner = replace(self.shared(), _resolving=(*self._resolving, (part, name)))
        try:
            data = load(found) if isinstance(found, str) else found
            return read_image(data, {}, inner) if part == "image" else read_device(data, inner)
        except ExampleError as error:
            raise ExampleError(f"In the {part} `{shorten(name)}`: {error.message}") from None


def device_of(draft: Draft, context: Context) -> Members:
    if draft.device is not None or context.device is None:
        return draft.device or {}
    try:
        data = load(context.device) if isinstance(context.device, str) else context.device
        return read_device(data, replace(context.shared(), device=None))
    except ExampleError as error:
        raise ExampleError(f"In the default device: {error.message}") from None


def read_image(data: Any, lines: Lines, context: Context, base: Members | None = None) -> Members:
    """A name replaces `base`. Members are merged onto it."""
    if isinstance(data, str) and data:
        return UNKNOWN_IMAGE if data in UNKNOWN_WORDS else context.named("image", data)
    members = IMAGE.members.read(data, {}, lines, "image")
    if "from" in members:
        name = members.pop("from")
        base = UNKNOWN_IMAGE if name is UNKNOWN else context.named("image", name)
    return base | members if base else members


def read_device(data: Any, context: Context, base: Members | None = None) -> Members:
    """A name or a profile replaces `base`. Inline members are merged onto it."""
    if isinstance(data, str) and data:
        return {"base": UNKNOWN_DEVICE} if data in UNKNOWN_WORDS else context.named("device", data)
    given = keyed({} if data in (None, "") else data, devices.KEYS)
    if "from" in given and "profile" in given:
        raise ExampleError("Give `profile` or `from`, not both.")
    members: Members = {}
    for key, (value, line) in given.items():
        try:
            if key == "from":
                base = read_device(values.text(value), context)
            elif key == "profile":
                written = os.fspath(value) if isinstance(value, os.PathLike) else value
                base = {"profile": context.locate(values.text(written, "the name of a file"))}
            elif key == "name":
                members["name"] = values.text(value, "the name of a profile")
            else:
                members |= devices.read_member(key, value)
        except ExampleError as error:
            raise error.within(key, line) from None
    return base | members if base else members


def _read_step(key: str, data: Any, lines: Lines, base: Members) -> StepDraft:
    operation = OPERATIONS[key]
    return StepDraft(
        operation, operation.merged(base, operation.members.read(data, {}, lines, key))
    )


def merge(draft: Draft, part: str, data: Any, line: int | None, context: Context) -> None:
    """Read one of `PARTS` onto the draft."""
    if part in OPERATIONS and draft.steps and (key := draft.steps[0].operation.key) != part:
        raise ExampleError(f"An example has one operation, not `{key}` and `{part}`.", line)
    if line:
        draft.lines[part] = line
    try:
        if part == "image":
            base = draft.images.get(ONLY_IMAGE)
            draft.images = {ONLY_IMAGE: read_image(data, draft.lines, context, base)}
        elif part == "device":
            draft.device = read_device(data, context, draft.device)
        else:
            base = draft.steps[0].members if draft.steps else {}
            draft.steps = (_read_step(part, data, draft.lines, base),)
    except ExampleError as error:
        raise error.within(part, line) from None
