"""The example of a transfer's rule, written in the members of each command that has the rule."""

from typing import NamedTuple

from .commands import Command
from .members import BUFFER_NAMES, names_of


class Sample(NamedTuple):
    """What a rule's example sets. Values are YAML, with ``<holds / breaks>`` in one or more."""

    #: Members of the image at the rule's own end, or at the source. Then those of the other image.
    own: dict[str, str] = {}  # noqa: RUF012 - a default that is only read
    other: dict[str, str] = {}  # noqa: RUF012
    #: These four are for the rule's own end, whatever its command calls them.
    layout: str = ""
    subresource: str = ""
    offset: str = ""
    extent: str = "4x4"
    #: More members of the command, by their names.
    members: dict[str, str] = {}  # noqa: RUF012
    device: str = ""
    #: The command has one image as both its ends.
    has_one_image: bool = False


def _flow(members: dict[str, str]) -> str:
    return "{" + ", ".join(f"{key}: {value}" for key, value in members.items()) + "}"


def example(command: Command, sample: Sample, end: str, version: int) -> str:
    """`end` is the rule's own: "src" or "dst"."""
    is_blit = command.key == "blitImage"
    names = BUFFER_NAMES if len(command.ends) == 1 else names_of(end, is_blit)
    own, other = {"extent": "64x64"} | sample.own, {"extent": "64x64"} | sample.other
    lines = [f"device: {sample.device}"] if sample.device else []
    members = {}
    if len(command.ends) == 1 or sample.has_one_image:
        lines.append(f"image: {_flow(own)}")
    else:
        src, dst = (own, other) if end == "src" else (other, own)
        if command.key == "resolveImage":
            src = {"samples": "4"} | src
        lines += ["images:", f"  a: {_flow(src)}", f"  b: {_flow(dst)}"]
        members = {"srcImage": "a", "dstImage": "b"}
    members[names.layout] = sample.layout
    members[names.subresource] = f"{{{sample.subresource}}}" if sample.subresource else ""
    members[names.offset] = sample.offset
    if not is_blit and "regions" not in sample.members:
        members[names.extent] = sample.extent
    members = {key: value for key, value in (members | sample.members).items() if value}
    lines.append(f"{command.key_of(version)}:")
    return "\n".join(lines + [f"  {key}: {value}" for key, value in members.items()])
