"""The transfer operations: five commands, each with its `2` form."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from ...drawing.shapes import Picture
from ...engine.operation import (
    Check,
    CodeForm,
    LaterPart,
    ListEntry,
    Operation,
    Stage,
    checks_of_each,
    pick,
)
from ...engine.rule import RuleSet, Subject
from ...engine.state import Access, Action
from ...engine.sync.effects import Effect, Texels, Use
from ...schema.given import Given
from ...vulkan.image import Image
from ...words.translation import translate
from . import blit_rules, box_rules, commands, end_rules, facts, members, overlap_rules  # noqa: F401 - they add rules
from .buffer_rules import texel_rule
from .commands import EndRules, TransferRules
from .pictures import of_buffer_copy, of_image_transfer
from .structure import Box, BufferCopy, End, ImageTransfer
from .subresource_rules import layers_rule


class _Transfer(Operation[Subject]):
    def __init__(self, verb: str, rules: TransferRules) -> None:
        self.verb, self.key, self._rules = verb, rules.key, rules
        self.rule_sets: tuple[RuleSet[Any], ...] = (*rules.sets, layers_rule)
        renamed = {"pRegions": "regions"}
        if end := {"upload": "dst", "download": "src"}.get(verb):
            renamed |= {f"{end}Image": "image", f"{end}ImageLayout": "imageLayout"}
            renamed |= dict.fromkeys(("srcBuffer", "dstBuffer"), "buffer")
        command = f"vkCmd{self.key[0].upper()}{self.key[1:]}"
        self.code_form = CodeForm(command=command, renamed=renamed)

    def later_parts(self, subject: Subject) -> list[LaterPart]:
        device = self.images(subject)[0].device
        needs_note = self.key.endswith("2") and not (device.is_minimum or device.profile)
        return [LaterPart(self.key, needs_note, "1.3", "VK_KHR_copy_commands2")]

    def _rules_of(self, end: End) -> EndRules:
        return self._rules.src if end.is_source else self._rules.dst

    def _checks_of_end(self, end: End, boxes: list[Box]) -> Iterator[Check]:
        yield Check(self._rules_of(end).image, end)
        yield from checks_of_each("regions", boxes, (layers_rule, self._rules_of(end).box))

    def _use(self, box: Box) -> Effect:
        stage = self.verb.upper() if self.verb in ("blit", "resolve") else "COPY"
        access = "TRANSFER_READ" if box.end.is_source else "TRANSFER_WRITE"
        texels = Texels.of(box.start, box.stop, box.level_extent)
        return Use(
            box.footprint, frozenset({stage}), frozenset({access}), stage.lower(), "", texels
        )

    def _access(self, box: Box) -> Access:
        end = box.end
        return Access(
            Action.READ if end.is_source else Action.WRITE,
            box.footprint,
            end.layout,
            end.names.layout,
            self._rules_of(end).layout,
            end.allowed_layouts,
        )


class BufferCopyOperation(_Transfer[BufferCopy]):
    members = members.BUFFER_COPY
    facts = facts.BUFFER_FACTS

    def build(self, given: Given, images: Mapping[str, Image]) -> BufferCopy:
        return members.build_buffer_copy(given, images, is_source=self.verb == "download")

    def stages(self, subject: BufferCopy) -> list[Stage]:
        checks = [
            *self._checks_of_end(subject.end, [region.box for region in subject.regions]),
            *checks_of_each("regions", subject.regions, (self._rules.region,)),
            Check(self._rules.command, subject),
            Check(texel_rule, subject),
        ]
        return [Stage(self.key, checks)]

    def accesses(self, subject: BufferCopy) -> list[Access]:
        return [self._access(region.box) for region in subject.regions]

    def effects(self, subject: BufferCopy) -> list[Effect]:
        return [self._use(region.box) for region in subject.regions]

    def images(self, subject: BufferCopy) -> list[Image]:
        return [subject.end.image]

    def fact_subject(self, subject: BufferCopy, item: ListEntry | None) -> BufferCopy:
        if item is None:
            return subject
        return replace(subject, regions=[pick("regions", subject.regions, item, "rowPitch")])

    def phrases(self, subject: BufferCopy) -> Iterator[str]:
        return facts.buffer_phrases(subject)

    def pictures(self, subject: BufferCopy, summary: str) -> list[Picture]:
        return of_buffer_copy(subject)


class ImageTransferOperation(_Transfer[ImageTransfer]):
    def __init__(self, verb: str, rules: TransferRules) -> None:
        super().__init__(verb, rules)
        self.members = members.BLIT if verb == "blit" else members.IMAGE_COPY
        self.facts = {}

    def build(self, given: Given, images: Mapping[str, Image]) -> ImageTransfer:
        return members.build_image_transfer(given, images, self.verb)

    def stages(self, subject: ImageTransfer) -> list[Stage]:
        checks = [
            *self._checks_of_end(subject.src, [region.src for region in subject.regions]),
            *self._checks_of_end(subject.dst, [region.dst for region in subject.regions]),
            *checks_of_each("regions", subject.regions, (self._rules.region,)),
            Check(self._rules.command, subject),
        ]
        return [Stage(self.key, checks)]

    def accesses(self, subject: ImageTransfer) -> list[Access]:
        return [self._access(box) for it in subject.regions for box in (it.src, it.dst)]

    def effects(self, subject: ImageTransfer) -> list[Effect]:
        return [self._use(box) for it in subject.regions for box in (it.src, it.dst)]

    def images(self, subject: ImageTransfer) -> list[Image]:
        return [subject.src.image, subject.dst.image]

    def phrases(self, subject: ImageTransfer) -> Iterator[str]:
        yield translate(self.verb)
        yield from facts.image_phrases(subject)

    def pictures(self, subject: ImageTransfer, summary: str) -> list[Picture]:
        return of_image_transfer(subject, self.verb)


TRANSFERS: list[Operation[Any]] = [
    BufferCopyOperation("upload", commands.UPLOAD),
    BufferCopyOperation("upload", commands.UPLOAD_2),
    BufferCopyOperation("download", commands.DOWNLOAD),
    BufferCopyOperation("download", commands.DOWNLOAD_2),
    ImageTransferOperation("copy", commands.COPY),
    ImageTransferOperation("copy", commands.COPY_2),
    ImageTransferOperation("blit", commands.BLIT),
    ImageTransferOperation("blit", commands.BLIT_2),
    ImageTransferOperation("resolve", commands.RESOLVE),
    ImageTransferOperation("resolve", commands.RESOLVE_2),
]


def _of_regions(stages: list[Stage]) -> list[Stage]:
    return [it._replace(checks=[check for check in it.checks if check.path]) for it in stages]


class BareBufferRegion(BufferCopyOperation):
    """A region that the code gives to no command, so nothing says how its image is used."""

    def __init__(self) -> None:
        super().__init__("upload", commands.UPLOAD)
        self.code_form = CodeForm("VkBufferImageCopy", item_of="regions", images=("image",))

    def stages(self, subject: BufferCopy) -> list[Stage]:
        return _of_regions(super().stages(subject))

    def accesses(self, subject: BufferCopy) -> list[Access]:
        return []


class BareImageRegion(ImageTransferOperation):
    """The same for a region between two images."""

    def __init__(self, verb: str, rules: TransferRules, structure: str) -> None:
        super().__init__(verb, rules)
        self.code_form = CodeForm(structure, item_of="regions", images=("srcImage", "dstImage"))

    def stages(self, subject: ImageTransfer) -> list[Stage]:
        return _of_regions(super().stages(subject))

    def accesses(self, subject: ImageTransfer) -> list[Access]:
        return []


BARE_REGIONS: list[Operation[Any]] = [
    BareBufferRegion(),
    BareImageRegion("copy", commands.COPY, "VkImageCopy"),
    BareImageRegion("blit", commands.BLIT, "VkImageBlit"),
]
