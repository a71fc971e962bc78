"""Devices from files of Vulkan Profiles JSON."""

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import lru_cache, reduce
from pathlib import Path
from typing import Any

from ..errors import ExampleError
from ..schema import values
from ..schema.files import MIB, Stamp, read_text, stamp, until_changed
from ..vulkan.device import Device
from ..vulkan.registry import API_VERSIONS
from ..words.wording import code, shorten
from .capabilities import Promises, as_device, either, expect, promise, read_capability

PROFILE_LIMIT = 32 * MIB
_MOST_NEIGHBOURS = 500


@dataclass(eq=False)
class _ProfileFile:
    path: Path
    profiles: dict[str, Any]
    capabilities: dict[str, Any]

    def has_parents_elsewhere(self) -> bool:
        lists = [each.get("profiles") for each in self.profiles.values() if isinstance(each, dict)]
        parents = [parent for each in lists if isinstance(each, list) for parent in each]
        return any(isinstance(name, str) and name not in self.profiles for name in parents)


@contextmanager
def _about(path: Path) -> Iterator[None]:
    try:
        yield
    except ExampleError as error:
        raise ExampleError(f"In the profile `{path.name}`: {error.message}") from None


@until_changed  # Many examples name one profile, and reading it takes far longer than a check.
def _read(path: Path) -> _ProfileFile:
    text = read_text(path, PROFILE_LIMIT)
    with _about(path):
        return _parse(path, text)


def places_of_parents(path: Path) -> list[Path]:
    """The folder and the other files in which a file's parent profiles are looked for."""
    with suppress(ExampleError):  # `load` reports it.
        if _read(path).has_parents_elsewhere():
            return [path.parent, *_neighbours(path)]
    return []


def load(path: Path, name: str | None) -> Device:
    """The named profile, which may go unnamed if the file has only one."""
    stamps = tuple((place, stamp(place)) for place in places_of_parents(path))
    return _load(_read(path), name, stamps)


@lru_cache(maxsize=32)  # As for `_read`. The stamps are of all else that it may read.
def _load(file: _ProfileFile, name: str | None, _stamps: tuple[tuple[Path, Stamp], ...]) -> Device:
    with _about(file.path):
        return _device(file, name)


def _parse(path: Path, text: str) -> _ProfileFile:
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
    return _ProfileFile(path, profiles, expect(dict, root.get("capabilities"), "`capabilities`"))


def _neighbours(path: Path) -> list[Path]:
    try:
        beside = sorted(each for each in path.parent.iterdir() if each.suffix.lower() == ".json")
    except (OSError, ValueError):
        return []
    return [each for each in beside if each != path and each.is_file()][:_MOST_NEIGHBOURS]


def _file_with(name: str, beside: Path) -> _ProfileFile | None:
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


def _with_ancestors(
    first: _ProfileFile, name: str
) -> Iterator[tuple[dict[str, Any], _ProfileFile]]:
    pending: list[tuple[str, _ProfileFile, tuple[str, ...]]] = [(name, first, ())]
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


def _device(first: _ProfileFile, name: str | None) -> Device:
    if name is None and len(first.profiles) != 1:
        listed = code(map(shorten, list(first.profiles)[:12])) or "no profiles"
        raise ExampleError(f"The file has {listed}. Choose one with `name`.")
    name = name or str(next(iter(first.profiles)))
    read: dict[tuple[Path, str], Promises] = {}

    def promises_of(file: _ProfileFile, capability: str) -> Promises:
        if capability not in file.capabilities:
            raise values.not_among(capability, "capability", list(file.capabilities)[:200])
        if (file.path, capability) not in read:
            written = expect(dict, file.capabilities[capability], f"`{shorten(capability)}`")
            read[file.path, capability] = read_capability(written)
        return read[file.path, capability]

    promised: Promises = {}
    for profile, file in _with_ancestors(first, name):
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
