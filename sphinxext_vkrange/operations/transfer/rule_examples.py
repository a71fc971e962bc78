"""The example of a transfer's rule, written in the members of each command that has the rule."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from .members import BUFFER_NAMES, names_of
from .structure import SOURCE


@dataclass(frozen=True)
class Sample:
    """What a rule's example sets. Values are YAML, with ``<holds / breaks>`` in one or more."""

    #: Members of the image at the end that the rule is about. For a rule about both, the source.
    own: dict[str, str] = field(default_factory=dict)
    #: Members of the image at the other end.
    other: dict[str, str] = field(default_factory=dict)
    #: These four are for the rule's own end, whatever its command calls them.
    layout: str = ""
    subresource: str = ""
    offset: str = ""
    extent: str = "4x4"
    #: More members of the command, by their names.
    members: dict[str, str] = field(default_factory=dict)
    device: str = ""
    #: The command has one image as both its ends.
    has_one_image: bool = False

    def __call__(self, row: Any) -> str:
        is_of_source = getattr(row, "end", SOURCE) is SOURCE
        return _example(self, row.key, "src" if is_of_source else "dst")


def _flow(members: dict[str, str]) -> str:
    return "{" + ", ".join(f"{key}: {value}" for key, value in members.items()) + "}"


def _example(sample: Sample, key: str, end: str) -> str:
    """`end` is the rule's own: "src" or "dst"."""
    is_blit, has_buffer = key == "blitImage", "Buffer" in key
    names = BUFFER_NAMES if has_buffer else names_of(end, is_blit)
    own, other = {"extent": "64x64"} | sample.own, {"extent": "64x64"} | sample.other
    lines = [f"device: {sample.device}"] if sample.device else []
    members = {}
    if has_buffer or sample.has_one_image:
        lines.append(f"image: {_flow(own)}")
    else:
        src, dst = (own, other) if end == "src" else (other, own)
        if key == "resolveImage":
            src = {"samples": "4"} | src
        lines += ["images:", f"  a: {_flow(src)}", f"  b: {_flow(dst)}"]
        members = {"srcImage": "a", "dstImage": "b"}
    members[names.layout] = sample.layout
    members[names.subresource] = f"{{{sample.subresource}}}" if sample.subresource else ""
    members[names.offset] = sample.offset
    if not is_blit and "regions" not in sample.members:
        members[names.extent] = sample.extent
    members = {name: value for name, value in (members | sample.members).items() if value}
    lines.append(f"{key}:")
    return "\n".join(lines + [f"  {name}: {value}" for name, value in members.items()])


def by_axis(*samples: Sample) -> Callable[[Any], str]:
    return lambda row: samples[int(row.axis)](row)


EMPTY_SIDE = by_axis(*(Sample(extent=it) for it in ("<4 / 0>x4", "4x<4 / 0>", "4x4x<1 / 0>")))
