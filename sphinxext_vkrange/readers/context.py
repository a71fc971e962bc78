"""Images and devices, and the names and files that they may refer to."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ..errors import ExampleError
from ..operations.registry import IMAGE
from ..schema import values
from ..schema.members import Lines, Members, keyed
from ..schema.values import UNKNOWN, UNKNOWN_WORDS
from ..schema.yaml_text import load
from ..vulkan.device import MAY_PRESENT, UNKNOWN_DEVICE
from ..words.wording import shorten, suggestion
from . import devices, profiles
from .drafts import UNKNOWN_IMAGE, Draft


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
    #: Whether masks and hazards are checked where an example does not say. None if nobody says.
    sync: bool | None = None
    _resolving: tuple[tuple[str, str], ...] = ()

    def shared(self) -> "Context":
        return replace(self, locate=self.locate_shared)

    def named(self, part: str, name: str) -> Members:
        """The members of the image or device of this name."""
        known = self.images if part == "image" else self.devices
        if name not in known:
            if (part, name) == ("device", "minimum"):
                raise ExampleError("For the least device, write `{minimum: true}`.")
            raise ExampleError(
                f"No {part} is named `{shorten(name)}`. A name is that of an earlier example on "
                f"the page, or a key of `vkrange_{part}s`.{suggestion(name, map(str, known))}"
            )
        if isinstance(found := known[name], Draft):
            if not found.images and found.device is None and not found.steps:
                raise ExampleError(f"The example `{shorten(name)}` has no {part} that can be read.")
            if part == "device":
                return device_of(found, self)
            if len(found.images) > 1:
                raise ExampleError(f"The example `{shorten(name)}` has several images, not one.")
            return next(iter(found.images.values()), {})
        if (part, name) in self._resolving or len(self._resolving) > 32:
            raise ExampleError(f"The {part} `{shorten(name)}` is made from itself.")
        inner = replace(self.shared(), _resolving=(*self._resolving, (part, name)))
        try:
            data = load(found) if isinstance(found, str) else found
            return read_image(data, {}, inner) if part == "image" else read_device(data, inner)
        except ExampleError as error:
            raise ExampleError(f"In the {part} `{shorten(name)}`: {error.message}") from None


def device_of(draft: Draft, context: Context) -> Members:
    is_unnamed = draft.device is None and context.device is None
    if is_unnamed and any(step.operation.may_present for step in draft.steps):
        return {"base": MAY_PRESENT}
    if draft.device is not None or context.device is None:
        return draft.device or {}
    try:
        data = load(context.device) if isinstance(context.device, str) else context.device
        return read_device(data, replace(context.shared(), device=None))
    except ExampleError as error:
        raise ExampleError(f"In the default device: {error.message}") from None


def read_image(
    data: Any, lines: Lines, context: Context, base: Members | None = None, path: str = "image"
) -> Members:
    """A name replaces `base`. Members are merged onto it."""
    if isinstance(data, str) and data:
        return UNKNOWN_IMAGE if data in UNKNOWN_WORDS else context.named("image", data)
    members = IMAGE.members.read(data, {}, lines, path)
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
    if "profile" in given and base:
        for path in profiles.places_of_parents(base["profile"]):
            context.locate(str(path))  # So a page is rebuilt when a parent changes or appears.
    return base | members if base else members
