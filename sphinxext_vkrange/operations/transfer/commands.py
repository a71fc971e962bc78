"""The five transfer commands, and the sets of rules that each has."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from ...engine.rule import RuleSet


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
