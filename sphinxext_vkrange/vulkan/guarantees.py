"""What the spec requires of every device that has a version, an extension or a feature."""

import tomllib
from collections.abc import Callable, Iterator
from fnmatch import filter as matching
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from .formats import FORMATS, Format
from .registry import TABLES

#: Whether a device surely has a version, an extension or a feature.
Has = Callable[[str], bool]

_ALL_TYPES = ("1D", "2D", "3D")


class _Promise(NamedTuple):
    when: list[str]
    types: tuple[str, ...]
    features: frozenset[str]


@cache
def _table() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


@cache
def _promises() -> dict[str, list[_Promise]]:
    found: dict[str, list[_Promise]] = {}
    for row in _table()["formats"]:
        features = frozenset(row["features"])
        if "SAMPLED_IMAGE" in features:
            features |= {"TRANSFER_SRC", "TRANSFER_DST"}
        when = row.get("when", "1.0").split()
        promise = _Promise(when, tuple(row.get("types", _ALL_TYPES)), features)
        for pattern in row["formats"]:
            for name in [pattern] if pattern in FORMATS else matching(FORMATS, pattern):
                found.setdefault(name, []).append(promise)
    return found


def format_features(of: Format, has: Has) -> frozenset[str]:
    """With optimal tiling."""
    promises = _promises().get(of.name, ())
    return frozenset().union(*(each.features for each in promises if any(map(has, each.when))))


def image_types(of: Format) -> tuple[str, ...]:
    """Those for which its guaranteed features hold."""
    promises = _promises().get(of.name)
    return promises[0].types if promises else _ALL_TYPES


def depth_pairs() -> list[list[str]]:
    """A device can attach at least one format of each."""
    pairs: list[list[str]] = _table()["one_of"]
    return pairs


def limits(has: Has) -> dict[str, Any]:
    return {
        name: frozenset(value) if isinstance(value, list) else value
        for when, row in _table()["limits"].items()
        if has(when)
        for name, value in row.items()
    }


def _required_now(has: Has, found: set[str]) -> Iterator[str]:
    for provider, rows in TABLES["required"].items():
        if has(provider):
            for feature, *conditions in rows:
                if all(each in found or has(each) for each in conditions):
                    yield feature


def features(has: Has) -> frozenset[str]:
    """`has` tells the versions, the extensions and the features that the device has anyway."""
    found: set[str] = set()
    while more := set(_required_now(has, found)) - found:
        found |= more
    return frozenset(found)
