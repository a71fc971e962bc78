"""A draft: the members that an example gives, typed, before any default is filled in."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ..errors import ExampleError
from ..schema import values
from ..schema.members import IMAGE, OPERATIONS, RANGE, UNKNOWN_RANGES, Lines, Members, keyed
from ..schema.values import UNKNOWN, UNKNOWN_WORDS
from ..schema.yaml_text import line_of, load
from ..vulkan.device import UNKNOWN_DEVICE
from ..wording import code, shorten, suggestion
from . import devices

PARTS = ("image", "device", *OPERATIONS)

#: An image that nothing is known about.
UNKNOWN_IMAGE: Members = IMAGE.read("unknown", {}, {}, "")


@dataclass(slots=True)
class Draft:
    image: Members | None = None
    device: Members | None = None
    #: The operation's key, or "image" if there is none.
    kind: str = "image"
    operation: Members = field(default_factory=dict)
    lines: Lines = field(default_factory=dict)
    unread_structures: tuple[str, ...] = ()

    def count_ranges(self) -> int:
        ranges = self.operation.get("ranges")
        return len(ranges) if isinstance(ranges, tuple) else 1

    def line_of(self, member: str) -> int | None:
        """The line of a member or, if it was left out, of the nearest thing around it."""
        if f"{self.kind}.ranges" not in self.lines:
            member = member.replace(".ranges.0.", ".")  # A clear's one range, written directly.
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
            if found.image is None and found.device is None and not found.operation:
                raise ExampleError(f"The example `{shorten(name)}` has no {part} that can be read.")
            return (found.image or {}) if part == "image" else device_of(found, self)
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
    members = IMAGE.read(data, {}, lines, "image")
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


def _read_operation(kind: str, data: Any, lines: Lines, base: Members) -> Members:
    members = OPERATIONS[kind].read(data, {}, lines, kind)
    if "ranges" in members:
        if direct := [key for key in members if key in RANGE.members]:
            raise ExampleError(f"Put {code(direct)} inside `ranges`, or leave `ranges` out.")
        _note_ranges(kind, data, lines)
        if members["ranges"] is UNKNOWN:
            members["ranges"] = UNKNOWN_RANGES
    elif "ranges" in base:
        # A case or a sweep that sets a range's member sets it in each range.
        direct_members = {key: members.pop(key) for key in RANGE.members if key in members}
        members["ranges"] = tuple(each | direct_members for each in base["ranges"])
    if "reported" in members and "packing" in members:
        raise ExampleError("Give `reported` or `packing`, not both.")
    for key, other in (("reported", "packing"), ("packing", "reported")):
        if key in members:
            base = {name: value for name, value in base.items() if not name.startswith(other)}
    return base | members if base else members


def _note_ranges(kind: str, data: Any, lines: Lines) -> None:
    ranges = data.get("ranges") if isinstance(data, Mapping) else None
    if isinstance(ranges, list) and line_of(ranges, 0):
        for index, item in enumerate(ranges):
            path = f"{kind}.ranges.{index}"
            lines[path] = line_of(ranges, index) or 0
            RANGE.read(item, {}, lines, path)


def merge(draft: Draft, part: str, data: Any, line: int | None, context: Context) -> None:
    """Read one of `PARTS` onto the draft."""
    if part in OPERATIONS and draft.kind not in ("image", part):
        raise ExampleError(f"An example has one operation, not `{draft.kind}` and `{part}`.", line)
    if line:
        draft.lines[part] = line
    try:
        if part == "image":
            draft.image = read_image(data, draft.lines, context, draft.image)
        elif part == "device":
            draft.device = read_device(data, context, draft.device)
        else:
            draft.kind = part
            draft.operation = _read_operation(part, data, draft.lines, draft.operation)
    except ExampleError as error:
        raise error.within(part, line) from None
