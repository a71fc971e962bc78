"""The `clearColor` and `clearDepthStencil` operations."""

from collections.abc import Iterator, Mapping

from ...drawing.shapes import Picture
from ...engine.current_layout import Attempt
from ...engine.footprint import Footprint
from ...engine.operation import (
    Check,
    CodeForm,
    ListEntry,
    Operation,
    Stage,
    checks_of_each,
    image_of,
    pick,
)
from ...engine.rule import RuleSet
from ...engine.state import Access, Action
from ...engine.sync.effects import Effect, Use
from ...schema.given import Given
from ...vulkan.image import Image
from ...vulkan.ranges import Selection
from ...vulkan.registry import LAYOUTS
from ...words.nouns import counted
from ...words.translation import message, translate
from ..range import facts, grid
from ..range import rules as range_rules
from ..range.regions import Regions
from ..range.structure import range_of
from . import rules
from .structure import MEMBERS, Clear


class _ClearOperation(Operation[Clear]):
    """Its first set of rules is for the command, and the others are for each range."""

    verb = "clear"
    members = MEMBERS
    facts = facts.FACTS
    name: str
    layout_rule: RuleSet[Attempt]

    def build(self, given: Given, images: Mapping[str, Image]) -> Clear:
        image = image_of(given, images)
        selections = (Selection(image, range_of(each, image)) for each in given.items("ranges"))
        return Clear(image, given.get("imageLayout", kind=LAYOUTS), tuple(selections))

    def stages(self, subject: Clear) -> list[Stage]:
        of_command, *of_range = self.rule_sets
        each_range = checks_of_each("ranges", subject.selections, of_range)
        return [Stage(self.key, [Check(of_command, subject), *each_range])]

    def fact_subject(self, subject: Clear, item: ListEntry | None) -> Selection:
        return pick("ranges", subject.selections, item, "levelCount")

    def accesses(self, subject: Clear) -> list[Access]:
        allowed = ("TRANSFER_DST_OPTIMAL", "GENERAL", "SHARED_PRESENT")
        return [
            Access(
                Action.WRITE, footprint, subject.layout, "imageLayout", self.layout_rule, allowed
            )
            for footprint in map(Footprint.of_range, subject.selections)
        ]

    def effects(self, subject: Clear) -> list[Effect]:
        stages, accesses = frozenset({"CLEAR"}), frozenset({"TRANSFER_WRITE"})
        return [Use(Footprint.of_range(it), stages, accesses, "clear") for it in subject.selections]

    def images(self, subject: Clear) -> list[Image]:
        return [subject.image]

    def phrases(self, subject: Clear) -> Iterator[str]:
        yield translate(self.name)
        if len(subject.selections) == 1:
            yield from facts.phrases(subject.selections[0])
        else:
            yield counted(len(subject.selections), "range")

    def pictures(self, subject: Clear, summary: str) -> list[Picture]:
        return grid.draw(subject.image, Regions.of(subject.image, subject.selections), summary)


class ColorClearOperation(_ClearOperation):
    key = "clearColor"
    name = message("colour clear")
    layout_rule = rules.color_layout_rule
    code_form = CodeForm(command="vkCmdClearColorImage", renamed={"pRanges": "ranges"})
    rule_sets = (rules.color_clear_rule, rules.color_range_rule, range_rules.rule)


class DepthStencilClearOperation(_ClearOperation):
    key = "clearDepthStencil"
    name = message("depth/stencil clear")
    layout_rule = rules.depth_layout_rule
    code_form = CodeForm(command="vkCmdClearDepthStencilImage", renamed={"pRanges": "ranges"})
    rule_sets = (rules.depth_clear_rule, rules.depth_range_rule, range_rules.rule)
