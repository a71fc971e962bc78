"""What the capabilities of a profile promise."""

from collections.abc import Iterator
from typing import Any, TypeVar

from ..errors import ExampleError
from ..schema import values
from ..schema.members import Reader
from ..vulkan.device import Device, Profile
from ..vulkan.registry import FEATURES, FORMAT_FEATURES, FORMAT_NAMES
from ..vulkan.unknown import unknown
from ..words.wording import shorten

T = TypeVar("T")

_TILINGS = {"linearTilingFeatures": "LINEAR", "optimalTilingFeatures": "OPTIMAL"}
#: The members of Vulkan's structures that are structures of more members.
_NESTED = ("features", "properties", "limits", "sparseProperties", "formatProperties")
#: The profiles that tools export from one device.
_EXPORTS = ("VP_GPUINFO_", "VP_VULKANINFO_")
_UNSURE = object()

#: Keyed such as ("features", "imageCubeArray").
Promises = dict[tuple[str, ...], Any]


def expect(kind: type[T], value: object, what: str) -> T:
    if isinstance(value, kind):
        return value
    wanted = {"dict": "an object", "list": "a list", "str": "a name"}[kind.__name__]
    raise ExampleError(f"{what} has to be {wanted}, but is {values.describe(value)}.")


def _members(structures: object, what: str) -> Iterator[tuple[str, Any]]:
    for structure in expect(dict, structures, f"`{what}`").values():
        for name, value in expect(dict, structure, f"Each structure in `{what}`").items():
            if name in _NESTED:
                yield from _members({name: value}, what)
            else:
                yield name, value


def _reader_of(key: str, name: str) -> Reader | None:
    if key == "features":
        return values.boolean if name in FEATURES else None
    return values.property_reader(name)


def read_capability(capability: dict[str, Any]) -> Promises:
    """Names that are newer than our registry are passed over: no rule asks for them."""
    promises: Promises = {}
    for name in expect(dict, capability.get("extensions", {}), "`extensions`"):
        promises["extensions", name] = True
    for key in ("features", "properties"):
        for name, value in _members(capability.get(key, {}), key):
            read = _reader_of(key, name)
            try:
                if read:
                    promise(promises, (key, name), read(value))
            except ExampleError as error:
                raise error.within(name, None) from None
    for written, structures in expect(dict, capability.get("formats", {}), "`formats`").items():
        for member, bits in _members(structures, shorten(written)):
            if member in _TILINGS and (of := FORMAT_NAMES.find(written)):
                names = (expect(str, bit, "A feature") for bit in expect(list, bits, f"`{member}`"))
                features = frozenset(filter(None, map(FORMAT_FEATURES.find, names)))
                promise(promises, ("formats", of, _TILINGS[member]), features)
    return promises


def promise(promises: Promises, key: tuple[str, ...], value: Any) -> None:
    """Add to what holds already. Of two promises, the stronger one counts."""
    old = promises.get(key, value)
    if old is _UNSURE or value is _UNSURE:
        sure = value if old is _UNSURE else old
        promises[key] = sure if sure is True or key[0] == "properties" else _UNSURE
    elif isinstance(value, frozenset):
        promises[key] = old | value
    else:
        promises[key] = min(old, value) if key[1].startswith("min") else max(old, value)


def _weaker(key: tuple[str, ...], one: Any, other: Any) -> Any:
    if one == other:
        return one
    if key[0] == "properties" and type(one) is type(other) is int and key[1].startswith("max"):
        return min(one, other)
    if key[0] == "properties" and type(one) is type(other) is frozenset:
        return one & other
    return _UNSURE


def either(one: Promises, other: Promises) -> Promises:
    """What holds if a device has one alternative or the other."""
    return {key: _weaker(key, one.get(key, False), other.get(key, False)) for key in one | other}


def as_device(name: str, version: str, promised: Promises) -> Device:
    tables: dict[str, dict[str, Any]] = {"features": {}, "properties": {}, "formats": {}}
    extensions: dict[bool, set[str]] = {True: set(), False: set()}
    for (key, member, *tiling), value in promised.items():
        if key == "extensions":
            extensions[value is True].add(member)
        elif key != "formats":
            tables[key][member] = unknown(f"device.{key}.{member}") if value is _UNSURE else value
        elif value is not _UNSURE:
            tables[key].setdefault(member, {})[tiling[0]] = value
    sure = frozenset(extensions[True])
    profile = Profile(name, extensions=sure, **tables)
    is_export = name.upper().startswith(_EXPORTS)
    return Device(
        version, sure, frozenset(extensions[False]), profile=profile, is_complete=is_export
    )
