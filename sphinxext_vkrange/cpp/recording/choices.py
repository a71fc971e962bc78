"""Members that have one of a few values."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any

from ...vulkan.unknown import Unknown


@dataclass(frozen=True)
class Choice:
    #: Members with the same key have the same option.
    key: Hashable
    options: tuple[Any, ...]
    #: The options only stand for a wider set, so they say nothing against a value outside them.
    is_sample: bool = False


def leaves(members: Any) -> list[Any]:
    """Each single value in some members, with their lists and groups."""
    found = []
    for each in members.values() if isinstance(members, dict) else members:
        if isinstance(each, (dict, tuple)):
            found += leaves(each)
        else:
            found.append(each)
    return found


def chosen(members: Any, picks: Mapping[Hashable, int]) -> Any:
    """The members with the picked option of each choice. One that has no pick is unknown."""
    if isinstance(members, Choice):
        return (
            members.options[picks[members.key]]
            if members.key in picks
            else Unknown(key=members.key)
        )
    if isinstance(members, dict):
        return {name: chosen(each, picks) for name, each in members.items()}
    return tuple(chosen(each, picks) for each in members) if type(members) is tuple else members
