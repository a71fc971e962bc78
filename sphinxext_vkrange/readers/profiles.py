"""Devices from files of Vulkan Profiles JSON."""

import json
from collections.abc import Iterator
from functools import reduce
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import ExampleError
from ..schema import values
from ..schema.files import MIB, read_text
from ..vulkan.device import Device
from ..vulkan.registry import API_VERSIONS
from ..words.wording import code, shorten
from .capabilities import Promises, as_device, either, expect, promise, read_capability

PROFILE_LIMIT = 32 * MIB
_MOST_NEIGHBOURS = 500


class _File(NamedTuple):
    path: Path
    profiles: dict[str, Any]
    capabilities: dict[str, Any]


def _stamp(path: Path) -> object:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None  # Reading it gives the message.
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size


#: By file and name: the device, and the stamp of each file that it was read from.
_LOADED: dict[tuple[Path, str | None], tuple[Device, dict[Path, object]]] = {}


def load(path: Path, name: str | None) -> Device:
    """The named profile, which may go unnamed if the file has only one."""
    found = _LOADED.get((path, name))
    if found is None or any(_stamp(each) != stamp for each, stamp in found[1].items()):
        stamps = {path: _stamp(path)}
        text = read_text(path, PROFILE_LIMIT)
        try:
            found = _LOADED[path, name] = _device(_parse(path, text), name, stamps), stamps
        except ExampleError as error:
            raise ExampleError(f"In the profile `{path.name}`: {error.message}") from None
    return found[0]


def files_of(path: Path, name: str | None) -> list[Path]:
    """Those that a profile and its parents are in, as far as it can be read."""
    try:
        load(path, name)
    except ExampleError:
        return [path, *_neighbours(path)]
    return list(_LOADED[path, name][1])


def _parse(path: Path, text: str) -> _File:
    try:
        data = json.loads(text)
    except json.JSONDecodeError as error:
        raise ExampleError(f"The JSON is broken on line {error.lineno}: {error.msg}.") from None
    except (RecursionError, ValueError):
        raise ExampleError(
            "The JSON is nested too deeply, or has a number that is too long."
        ) from None
    root = expect(dict, data, "The file")
    profiles = expect(dict, root.get("profiles"), "`profiles`")
    return _File(path, profiles, expect(dict, root.get("capabilities"), "`capabilities`"))


def _neighbours(path: Path) -> list[Path]:
    try:
        beside = sorted(each for each in path.parent.iterdir() if each.suffix.lower() == ".json")
    except (OSError, ValueError):
        return []
    return [each for each in beside if each != path and each.is_file()][:_MOST_NEIGHBOURS]


def _file_with(name: str, beside: Path) -> _File | None:
    """A file that is no profile is passed over, unless it has the name."""
    for path in sorted(_neighbours(beside), key=lambda each: each.stem != name):
        try:
            text = read_text(path, PROFILE_LIMIT)
            if f'"{name}"' in text and name in (file := _parse(path, text)).profiles:
                return file
        except ExampleError as error:
            if path.stem == name:
                raise ExampleError(f"In `{path.name}`, beside it: {error.message}") from None
    return None


def _with_ancestors(first: _File, name: str) -> Iterator[tuple[dict[str, Any], _File]]:
    pending: list[tuple[str, _File, tuple[str, ...]]] = [(name, first, ())]
    seen = set()
    while pending:
        name, file, heirs = pending.pop()
        if name in heirs:
            raise ExampleError(f"`{shorten(name)}` inherits from itself.")
        if name in seen:
            continue
        seen.add(name)
        if name not in file.profiles:
            if not (heirs and (other := _file_with(name, file.path))):
                others = [each for each in file.profiles if each not in heirs]
                error = values.not_among(
                    name, "parent profile" if heirs else "profile", others[:200]
                )
                hint = " No JSON file beside this one has it." if heirs else ""
                raise ExampleError(error.message + hint)
            file = other
        profile = expect(dict, file.profiles[name], f"`{shorten(name)}`")
        yield profile, file
        for parent in expect(list, profile.get("profiles", []), "A profile's `profiles`"):
            pending.append(
                (expect(str, parent, "An inherited profile"), file, (*heirs[-64:], name))
            )


def _device(first: _File, name: str | None, stamps: dict[Path, object]) -> Device:
    """The stamps of the other files that it reads are added to `stamps`."""
    if name is None and len(first.profiles) != 1:
        listed = code(map(shorten, list(first.profiles)[:12])) or "no profiles"
        raise ExampleError(f"The file has {listed}. Choose one with `name`.")
    name = name or str(next(iter(first.profiles)))
    read: dict[tuple[Path, str], Promises] = {}

    def promises_of(file: _File, capability: str) -> Promises:
        if capability not in file.capabilities:
            raise values.not_among(capability, "capability", list(file.capabilities)[:200])
        if (file.path, capability) not in read:
            written = expect(dict, file.capabilities[capability], f"`{shorten(capability)}`")
            read[file.path, capability] = read_capability(written)
        return read[file.path, capability]

    promised: Promises = {}
    for profile, file in _with_ancestors(first, name):
        stamps.setdefault(file.path, _stamp(file.path))
        for entry in expect(list, profile.get("capabilities"), "A profile's `capabilities`"):
            names = entry if isinstance(entry, list) and entry else [entry]
            options = [promises_of(file, expect(str, each, "A capability")) for each in names]
            for key, value in reduce(either, options).items():
                promise(promised, key, value)
    return as_device(name, _version(first.profiles[name].get("api-version")), promised)


def _version(written: object) -> str:
    if isinstance(written, str) and written[:2] == "1." and API_VERSIONS[-1] < written[:3] <= "1.9":
        return API_VERSIONS[-1]  # A newer device has all that we know of.
    try:
        return values.api_version(written)
    except ExampleError as error:
        raise error.within("api-version", None) from None
