"""Devices from Vulkan Profiles JSON."""

import json
from collections.abc import Iterator
from functools import cache, lru_cache, reduce
from pathlib import Path
from typing import Any, TypeVar

from ..errors import ExampleError
from ..schema import values
from ..schema.files import MIB, read_text
from ..vulkan.device import Device
from ..vulkan.registry import API_VERSIONS, FEATURES, FORMAT_FEATURES, FORMAT_NAMES
from ..vulkan.unknown import unknown
from ..wording import code, shorten

T = TypeVar("T")

PROFILE_LIMIT = 32 * MIB

_TILINGS = {"linearTilingFeatures": "LINEAR", "optimalTilingFeatures": "OPTIMAL"}
_UNSURE = object()

#: What capabilities promise, keyed such as ("features", "imageCubeArray").
_Promises = dict[tuple[str, ...], Any]


def load(path: Path, name: str | None) -> Device:
    """The named profile, which may go unnamed if the file has only one."""
    try:
        status = path.stat()
        stamp = (status.st_mtime_ns, status.st_ctime_ns, status.st_size)
    except (OSError, ValueError):
        stamp = None  # Reading it gives the message.
    return _load(path, name, stamp)


@lru_cache(maxsize=16)
def _load(path: Path, name: str | None, _stamp: object) -> Device:
    text = read_text(path, PROFILE_LIMIT)
    try:
        return _device(json.loads(text), name)
    except ExampleError as error:
        cause = error.message
    except json.JSONDecodeError as error:
        cause = f"The JSON is broken on line {error.lineno}: {error.msg}."
    except (RecursionError, ValueError):
        cause = "The JSON is nested too deeply, or has a number that is too long."
    raise ExampleError(f"In the profile `{path.name}`: {cause}")


def _as(kind: type[T], value: object, what: str) -> T:
    if isinstance(value, kind):
        return value
    wanted = {"dict": "an object", "list": "a list", "str": "a name"}[kind.__name__]
    raise ExampleError(f"{what} has to be {wanted}, but is {values.describe(value)}.")


def _device(document: object, name: str | None) -> Device:
    root = _as(dict, document, "The file")
    profiles = _as(dict, root.get("profiles"), "`profiles`")
    capabilities = _as(dict, root.get("capabilities"), "`capabilities`")
    if name is None and len(profiles) != 1:
        listed = code(map(shorten, list(profiles)[:12])) or "no profiles"
        raise ExampleError(f"The file has {listed}. Choose one with `name`.")
    name = name or str(next(iter(profiles)))

    @cache
    def promises_of(capability: str) -> _Promises:
        if capability not in capabilities:
            raise values.not_among(capability, "capability", list(capabilities)[:200])
        return _read(_as(dict, capabilities[capability], f"`{shorten(capability)}`"))

    promised: _Promises = {}
    for profile in _with_ancestors(profiles, name):
        for entry in _as(list, profile.get("capabilities"), "A profile's `capabilities`"):
            names = entry if isinstance(entry, list) and entry else [entry]
            options = [promises_of(_as(str, option, "A capability")) for option in names]
            for key, value in reduce(_either, options).items():
                _promise(promised, key, value)
    return _as_device(name, _version(profiles[name].get("api-version")), promised)


def _version(written: object) -> str:
    if isinstance(written, str) and written[:2] == "1." and API_VERSIONS[-1] < written[:3] <= "1.9":
        return API_VERSIONS[-1]  # A newer device has all that we know of.
    try:
        return values.api_version(written)
    except ExampleError as error:
        raise error.within("api-version", None) from None


def _with_ancestors(profiles: dict[str, Any], name: str) -> Iterator[dict[str, Any]]:
    pending: list[tuple[str, tuple[str, ...]]] = [(name, ())]
    seen = set()
    while pending:
        name, heirs = pending.pop()
        if name in heirs:
            raise ExampleError(f"`{shorten(name)}` inherits from itself.")
        if name not in profiles:
            others = [each for each in profiles if each not in heirs]
            raise values.not_among(name, "parent profile" if heirs else "profile", others[:200])
        if name not in seen:
            seen.add(name)
            profile = _as(dict, profiles[name], f"`{shorten(name)}`")
            yield profile
            for parent in _as(list, profile.get("profiles", []), "A profile's `profiles`"):
                pending.append((_as(str, parent, "An inherited profile"), (*heirs[-64:], name)))


def _members(structures: object, what: str) -> Iterator[tuple[str, Any]]:
    for structure in _as(dict, structures, f"`{what}`").values():
        for name, value in _as(dict, structure, f"Each structure in `{what}`").items():
            if name in ("limits", "sparseProperties"):
                yield from _as(dict, value, f"`{name}`").items()
            elif name == "formatProperties":
                yield from _members({name: value}, what)
            else:
                yield name, value


def _read(capability: dict[str, Any]) -> _Promises:
    """Names that are newer than our registry are passed over: no rule asks for them."""
    promises: _Promises = {}
    for name in _as(dict, capability.get("extensions", {}), "`extensions`"):
        promises["extensions", name] = True
    for key in ("features", "properties"):
        for name, value in _members(capability.get(key, {}), key):
            is_feature = key == "features"
            read = (
                (values.boolean if name in FEATURES else None)
                if is_feature
                else values.property_reader(name)
            )
            try:
                if read:
                    _promise(promises, (key, name), read(value))
            except ExampleError as error:
                raise error.within(name, None) from None
    for written, structures in _as(dict, capability.get("formats", {}), "`formats`").items():
        for member, bits in _members(structures, shorten(written)):
            if member in _TILINGS and (of := FORMAT_NAMES.find(written)):
                names = (_as(str, bit, "A feature") for bit in _as(list, bits, f"`{member}`"))
                features = frozenset(filter(None, map(FORMAT_FEATURES.find, names)))
                _promise(promises, ("formats", of, _TILINGS[member]), features)
    return promises


def _promise(promises: _Promises, key: tuple[str, ...], value: Any) -> None:
    """Add to what holds already. Of two promises, the stronger one counts."""
    old = promises.get(key, value)
    if old is _UNSURE or value is _UNSURE:
        sure = value if old is _UNSURE else old
        promises[key] = sure if sure is True or key[0] == "properties" else _UNSURE
    elif isinstance(value, frozenset):
        promises[key] = old | value
    else:
        promises[key] = min(old, value) if key[1].startswith("min") else max(old, value)


def _either(one: _Promises, other: _Promises) -> _Promises:
    """What holds if a device has one alternative or the other."""
    return {
        key: value if one.get(key, False) == other.get(key, False) else _UNSURE
        for key, value in (one | other).items()
    }


def _as_device(name: str, version: str, promised: _Promises) -> Device:
    tables: dict[str, dict[str, Any]] = {"features": {}, "properties": {}, "formats": {}}
    extensions: dict[bool, set[str]] = {True: set(), False: set()}
    for (key, member, *tiling), value in promised.items():
        if key == "extensions":
            extensions[value is True].add(member)
        elif key != "formats":
            tables[key][member] = unknown(f"device.{key}.{member}") if value is _UNSURE else value
        elif value is not _UNSURE:
            tables[key].setdefault(member, {})[tiling[0]] = value
    return Device(
        version, frozenset(extensions[True]), frozenset(extensions[False]), **tables, profile=name
    )
