"""The five transfer commands, and the sets of rules that each has."""

from typing import Any, NamedTuple

from ...engine.rule import RuleSet
from .structure import DESTINATION, SOURCE


class EndRules(NamedTuple):
    """The sets that run on one end, on each region's box there, and on the layout of each box."""

    image: RuleSet[Any]
    box: RuleSet[Any]
    layout: RuleSet[Any]


class TransferRules(NamedTuple):
    """The sets of one form of a command. An end that is a buffer has empty ones."""

    key: str
    command: RuleSet[Any]
    region: RuleSet[Any]
    src: EndRules
    dst: EndRules

    @property
    def sets(self) -> tuple[RuleSet[Any], ...]:
        return self.command, self.region, *self.src, *self.dst


def _both_forms(key: str, structure: str) -> tuple[TransferRules, TransferRules]:
    """A rule that is added to the first form is added to the `2` form too."""
    name = key[0].upper() + key[1:]
    renamed = {key: f"{key}2", f"vkCmd{name}": f"Vk{name}Info2", structure: f"{structure}2"}

    def sets(count: int, **words: str) -> list[RuleSet[Any]]:
        return [RuleSet(f"vkCmd{name}", key=key, **words) for _ in range(count)]

    src, dst = EndRules(*sets(3, end=SOURCE)), EndRules(*sets(3, end=DESTINATION))
    src_2, dst_2 = (EndRules(*(it.second_form(renamed) for it in end)) for end in (src, dst))
    command, region = sets(2)
    command_2, region_2 = command.second_form(renamed), region.second_form(renamed)
    return (
        TransferRules(key, command, region, src, dst),
        TransferRules(f"{key}2", command_2, region_2, src_2, dst_2),
    )


UPLOAD, UPLOAD_2 = _both_forms("copyBufferToImage", "VkBufferImageCopy")
DOWNLOAD, DOWNLOAD_2 = _both_forms("copyImageToBuffer", "VkBufferImageCopy")
COPY, COPY_2 = _both_forms("copyImage", "VkImageCopy")
BLIT, BLIT_2 = _both_forms("blitImage", "VkImageBlit")
RESOLVE, RESOLVE_2 = _both_forms("resolveImage", "VkImageResolve")
