"""The `device` of an example: inline members, on their own or on top of a profile."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

from ..errors import ExampleError
from ..schema import values
from ..schema.members import Members, Reader, keyed
from ..schema.values import UNKNOWN, UNKNOWN_WORDS
from ..schema.yaml_text import line_of
from ..vulkan import registry
from ..vulkan.device import DEFAULT_DEVICE, Device
from ..vulkan.unknown import unknown
from . import profiles

KEYS = (
    "apiVersion",
    "extensions",
    "features",
    "properties",
    "formats",
    "minimum",
    "profile",
    "name",
    "complete",
    "from",
)

_FIELDS = {"apiVersion": "api_version", "minimum": "is_minimum", "complete": "is_complete"}
_format_features = values.flags(registry.FORMAT_FEATURES, 64)
_FOLDED_EXTENSIONS = {name.lower().removeprefix("vk_"): name for name in registry.EXTENSIONS}


def _extension(value: object) -> str:
    written = values.text(value, "the name of an extension")
    if name := _FOLDED_EXTENSIONS.get(written.lower().removeprefix("vk_")):
        return name
    raise values.not_among(written, "extension", registry.EXTENSIONS)


def _is_unknown(value: object) -> bool:
    return isinstance(value, str) and value in UNKNOWN_WORDS


def _by_tiling(value: object) -> tuple[tuple[str, frozenset[str]], ...]:
    if not isinstance(value, Mapping):
        value = {"linear": value, "optimal": value}
    tilings = keyed(value, ("linear", "optimal"))
    return tuple((name.upper(), _format_features(bits)) for name, (bits, _) in tilings.items())


_READERS: dict[str, Reader] = {"features": values.boolean, "formats": _by_tiling}


def _table(key: str, data: Any) -> Members:
    """The entries of `features`, `properties` or `formats`."""
    if key == "features":
        entries = keyed(data, registry.FEATURES, "feature")
    elif key == "formats" and isinstance(data, Mapping):
        entries = {values.image_format(of).name: (data[of], line_of(data, of)) for of in data}
    else:
        entries = keyed(data, registry.PROPERTIES, "property")
    members = {}
    for name, (value, line) in entries.items():
        read = _READERS.get(key) or values.property_reader(name)
        try:
            if read:
                members[f"{key}.{name}"] = UNKNOWN if _is_unknown(value) else read(value)
        except ExampleError as error:
            raise error.within(name, line) from None
    return members


def read_member(key: str, value: object) -> Members:
    """One inline member, flattened like those of an image."""
    if key in ("minimum", "complete"):
        return {key: values.boolean(value)}
    if _is_unknown(value):
        return {key: UNKNOWN}
    if key == "apiVersion":
        return {key: values.api_version(value)}
    if key == "extensions":
        return {key: frozenset(values.each([] if value == "none" else value, _extension))}
    return _table(key, value)


def build(members: Members) -> Device:
    """`members` may have a `Device` to start from under "base"."""
    if "profile" in members:
        members = dict(members)
        members["base"] = profiles.load(members.pop("profile"), members.pop("name", None))
    elif "name" in members:
        raise ExampleError("A device's `name` goes with `profile`. For a named device, use `from`.")
    # An unknown value cannot be a key of the cache, so None stands for it.
    items = tuple((path, None if value is UNKNOWN else value) for path, value in members.items())
    return _build(items) if members else DEFAULT_DEVICE


@lru_cache(maxsize=256)  # A device works out its guarantees once, for all examples that share it.
def _build(members: tuple[tuple[str, Any], ...]) -> Device:
    given = dict(members)
    base: Device = given.pop("base", DEFAULT_DEVICE)
    changes: dict[str, Any] = {}
    if given.get("minimum") and base.profile:
        raise ExampleError("Give `minimum` or `profile`, not both.")
    if "complete" in given and not base.profile:
        raise ExampleError("`complete` goes with `profile`.")
    for path, value in given.items():
        key, _, name = path.partition(".")
        if value is None:
            value = unknown(f"device.{path}")
        elif key == "formats":
            value = dict(value)
        elif key == "extensions" and base.profile:
            changes["possible_extensions"] = base.possible_extensions - value
            value |= base.extensions
        if not name:
            changes[_FIELDS.get(key, key)] = value
        elif isinstance(table := changes.get(key, getattr(base, key)), dict):
            changes[key] = table | {name: value}
        else:
            raise ExampleError(f"`device.{path}` cannot be set while all `{key}` are unknown.")
    return replace(base, **changes) if changes else base
