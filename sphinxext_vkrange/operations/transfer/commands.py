"""The five commands, and how one rule body gets an ID and an example for each that has it."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from ...engine.rule import Outcome, RuleSet
from .members import BUFFER_NAMES, names_of
from .structure import Box, Region

Body = TypeVar("Body", bound=Callable[[Any], Outcome])
#: The end of a VUID, or one for the source and one for the destination. "" is none.
Ids = str | tuple[str, str]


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


@dataclass
class Command:
    key: str
    #: The pages that have its rules, and those of its `2` form.
    page: str
    page_2: str
    #: Its images: "src", "dst" or both.
    ends: tuple[str, ...]
    #: By version, then by what they run on: "command" or "region", or "src" or "dst" before
    #: " end", " box" or " layout".
    rules: dict[int, dict[str, RuleSet[Any]]] = field(init=False)

    def __post_init__(self) -> None:
        self.rules = {
            1: defaultdict(lambda: RuleSet(self.page)),
            2: defaultdict(lambda: RuleSet(self.page_2)),
        }

    def key_of(self, version: int) -> str:
        return self.key if version == 1 else f"{self.key}2"

    def example(self, sample: Sample, end: str, version: int) -> str:
        is_blit = self.key == "blitImage"
        names = BUFFER_NAMES if len(self.ends) == 1 else names_of(end, is_blit)
        own, other = {"extent": "64x64"} | sample.own, {"extent": "64x64"} | sample.other
        lines = [f"device: {sample.device}"] if sample.device else []
        members = {}
        if len(self.ends) == 1 or sample.has_one_image:
            lines.append(f"image: {_flow(own)}")
        else:
            src, dst = (own, other) if end == "src" else (other, own)
            if self.key == "resolveImage":
                src = {"samples": "4"} | src
            lines += ["images:", f"  a: {_flow(src)}", f"  b: {_flow(dst)}"]
            members = {"srcImage": "a", "dstImage": "b"}
        members[names.layout] = sample.layout
        members[names.subresource] = f"{{{sample.subresource}}}" if sample.subresource else ""
        members[names.offset] = sample.offset
        if not is_blit and "regions" not in sample.members:
            members[names.extent] = sample.extent
        members = {key: value for key, value in (members | sample.members).items() if value}
        lines.append(f"{self.key_of(version)}:")
        return "\n".join(lines + [f"  {key}: {value}" for key, value in members.items()])

    def rule_id(self, suffix: str, version: int) -> str:
        """A suffix that starts with a structure's name, such as "VkImageBlit-", is on its page."""
        if suffix.startswith("Vk"):
            return f"VUID-{suffix}" if version == 1 else f"VUID-{suffix.replace('-', '2-', 1)}"
        return f"VUID-{self.page if version == 1 else self.page_2}-{suffix}"


COMMANDS = {
    "upload": Command(
        "copyBufferToImage", "vkCmdCopyBufferToImage", "VkCopyBufferToImageInfo2", ("dst",)
    ),
    "download": Command(
        "copyImageToBuffer", "vkCmdCopyImageToBuffer", "VkCopyImageToBufferInfo2", ("src",)
    ),
    "copy": Command("copyImage", "vkCmdCopyImage", "VkCopyImageInfo2", ("src", "dst")),
    "blit": Command("blitImage", "vkCmdBlitImage", "VkBlitImageInfo2", ("src", "dst")),
    "resolve": Command("resolveImage", "vkCmdResolveImage", "VkResolveImageInfo2", ("src", "dst")),
}


def add(
    subject: str,
    check: Callable[[Any], Outcome],
    summary: str,
    sample: Sample,
    *,
    versions: tuple[int, ...] = (1, 2),
    **ids: Ids,
) -> None:
    """Add a rule to each command that `ids` names.

    `subject` is what it runs on: "command", "region", "end", "box" or "layout".
    """
    for name, suffixes in ids.items():
        command = COMMANDS[name]
        by_end = (suffixes,) if isinstance(suffixes, str) else suffixes
        # One ID for a command with two images is about both, and its example is of the source.
        for end, suffix in zip(command.ends, by_end, strict=False):
            if not suffix:
                continue
            set_name = subject if subject in ("command", "region") else f"{end} {subject}"
            statement = summary.replace("{end}", "source" if end == "src" else "destination")
            for version in versions:
                documentation = f"{statement}\n\n{command.example(sample, end, version)}"
                command.rules[version][set_name].add(
                    command.rule_id(suffix, version), check, documentation
                )


def rule(
    subject: str, sample: Sample, *, versions: tuple[int, ...] = (1, 2), **ids: Ids
) -> Callable[[Body], Body]:
    """Like `add`, for a function whose docstring is the summary. `{end}` in it is filled in."""

    def register(check: Body) -> Body:
        add(
            subject,
            check,
            " ".join((check.__doc__ or "").split()),
            sample,
            versions=versions,
            **ids,
        )
        return check

    return register


def add_both_ways(
    check: Callable[[Box, Box], Outcome], summary: str, sample: Sample, **ids: tuple[str, str]
) -> None:
    """`check` gets the rule's own end first: the source for one ID, and then the destination."""

    def from_source(region: Region) -> Outcome:
        return check(region.src, region.dst)

    def from_destination(region: Region) -> Outcome:
        return check(region.dst, region.src)

    for name, (of_src, of_dst) in ids.items():
        add("region", from_source, summary, sample, versions=(1, 2), **{name: (of_src, "")})
        add("region", from_destination, summary, sample, versions=(1, 2), **{name: ("", of_dst)})
