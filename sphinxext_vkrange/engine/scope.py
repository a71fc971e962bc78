"""The account of what we do not check, and the notes that an example gets from it."""

import tomllib
from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

from ..vulkan.ranges import View
from ..vulkan.unknown import if_known, is_known
from ..wording import code, count
from .example import Example


class Unchecked(NamedTuple):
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
def _table() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("scope.toml").read_text(encoding="utf-8"))


@cache
def groups() -> tuple[Unchecked, ...]:
    return tuple(
        Unchecked(
            group["kind"],
            group["why"],
            tuple(group.get("extensions", ())),
            tuple(group.get("flags", ())),
            tuple(
                f"VUID-{page}-{end}" for page in group["ids"] for end in group["ids"][page].split()
            ),
        )
        for group in _table()["unchecked"]
    )


@cache
def unchecked() -> dict[str, Unchecked]:
    return {rule_id: group for group in groups() for rule_id in group.ids}


def successors(number: str) -> list[str]:
    """The numbers of the VUIDs that took a retired one's place."""
    return str(_table()["retired"].get(number, "")).split()


@cache
def _triggers() -> frozenset[str]:
    return frozenset(name for group in groups() for name in group.flags + group.extensions)


def _names_in_use(example: Example) -> set[str]:
    image = example.image
    masks = [image.flags, image.usage, image.stencil_usage]
    if isinstance(example.operation, View):
        masks += [example.operation.flags, example.operation.own_usage]
    if not image.device.profile:  # A profile lists all that a device has, used or not.
        masks.append(image.device.extensions)
    names = {name for mask in masks if is_known(mask) and mask for name in mask}
    return names | {image.tiling} if is_known(image.tiling) else names


def _later_structures(example: Example) -> Iterator[tuple[str, str, str]]:
    """Each part in use that Vulkan 1.0 lacks, with the version and the extension that bring it."""
    image, it = example.image, example.operation
    view = it if isinstance(it, View) else None
    parts = [
        ("viewFormats", image.view_formats, "1.2", "VK_KHR_image_format_list"),
        ("stencilUsage", image.stencil_usage, "1.2", "VK_EXT_separate_stencil_usage"),
        ("view.usage", view and view.own_usage, "1.1", "VK_KHR_maintenance2"),
        ("ycbcrConversion", view and view.has_conversion, "1.1", "VK_KHR_sampler_ycbcr_conversion"),
    ]
    return (
        (name, version, source)
        for name, value, version, source in parts
        if is_known(value) and value
    )


def notes(example: Example) -> Iterator[str]:
    """What the example uses that brings rules which we lack."""
    in_use = _names_in_use(example)
    for group in groups() if in_use & _triggers() else ():
        if used := [name for name in group.flags + group.extensions if name in in_use]:
            rules = count(len(group.ids), "rule")
            yield f"Not checked for {code(used)}: {rules}. {group.reason}"
    device = example.image.device
    for name, version, extension in _later_structures(example):
        if (
            if_known(partial(device.has, version))
            is if_known(partial(device.has, extension))
            is False
        ):
            needs = f"Vulkan {version} or `{extension}`"
            yield f"Checked as if the device had `{name}`, which needs {needs}."
    for structure in example.unread_structures:
        yield f"Not checked: the rules of `{structure}` in the `pNext` chain."
