"""The statements that we do not check, and the notes that an example gets about them."""

import tomllib
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from ..vulkan.device import Device
from ..vulkan.unknown import if_known, is_known
from ..words.wording import code, count
from .example import Example


class UncheckedGroup(NamedTuple):
    """Statements that are out of scope for one reason."""

    #: "run-time state", "extension", "not about the image" or "implicit".
    kind: str
    why: str
    extensions: tuple[str, ...]
    flags: tuple[str, ...]
    ids: tuple[str, ...]

    @property
    def reason(self) -> str:
        if self.kind == "extension":
            return f"About {self.why} ({code(self.extensions)})."
        return self.why


@cache
def _tables() -> list[dict[str, Any]]:
    """The main table, and then those that operations keep in their own folders."""
    here = Path(__file__).parent
    paths = [here / "scope.toml", *sorted(here.parent.glob("operations/*/scope.toml"))]
    return [tomllib.loads(path.read_text(encoding="utf-8")) for path in paths]


@cache
def groups() -> tuple[UncheckedGroup, ...]:
    return tuple(
        UncheckedGroup(
            group["kind"],
            group["why"],
            tuple(group.get("extensions", ())),
            tuple(group.get("flags", ())),
            tuple(
                f"VUID-{page}-{end}" for page in group["ids"] for end in group["ids"][page].split()
            ),
        )
        for table in _tables()
        for group in table["unchecked"]
    )


@cache
def unchecked() -> dict[str, UncheckedGroup]:
    return {rule_id: group for group in groups() for rule_id in group.ids}


def successors(number: str) -> list[str]:
    """The numbers of the VUIDs that took a retired one's place."""
    return str(_tables()[0]["retired"].get(number, "")).split()


def _names_in_use(example: Example) -> set[str]:
    masks = [mask for step in example.all_steps for mask, _ in step.operation.masks(step.subject)]
    if not example.device.profile:  # A profile lists all that a device has, used or not.
        masks.append(example.device.extensions)
    names = {name for mask in masks if is_known(mask) and mask for name in mask}
    tilings = (step.subject.tiling for step in example.images.values())
    return names.union(filter(is_known, tilings))


def _certainly_lacks(device: Device, provider: str) -> bool:
    return if_known(lambda: device.has(provider)) is False


def notes(example: Example) -> Iterator[str]:
    """What the example uses that brings rules which we lack."""
    in_use, device = _names_in_use(example), example.device
    for group in groups():
        if not in_use.isdisjoint(names := group.flags + group.extensions):
            used = [name for name in names if name in in_use]
            rules = count(len(group.ids), "rule")
            yield f"Not checked for {code(used)}: {rules}. {group.reason}"
    for step in example.all_steps:
        for name, value, version, extension in step.operation.later_parts(step.subject):
            is_used = is_known(value) and value
            if is_used and all(_certainly_lacks(device, it) for it in (version, extension)):
                needs = f"Vulkan {version} or `{extension}`"
                yield f"Checked as if the device had `{name}`, which needs {needs}."
    for structure in example.unread_structures:
        yield f"Not checked: the rules of `{structure}` in the `pNext` chain."
