"""The `range` operation: a range that nothing uses."""

from collections.abc import Iterator, Mapping

from ...drawing.shapes import Picture
from ...engine.operation import CodeForm, Operation, image_of
from ...schema.given import Given
from ...vulkan.image import Image
from ...vulkan.ranges import Selection
from ...words.translation import translate
from . import facts, grid, rules
from .regions import Regions
from .structure import range_of, with_range


class RangeOperation(Operation[Selection]):
    key = "range"
    verb = "range"
    members = with_range({})
    rule_sets = (rules.bare_range_rule, rules.rule)
    facts = facts.FACTS
    code_form = CodeForm("VkImageSubresourceRange")

    def build(self, given: Given, images: Mapping[str, Image]) -> Selection:
        image = image_of(given, images)
        return Selection(image, range_of(given, image))

    def images(self, subject: Selection) -> list[Image]:
        return [subject.image]

    def phrases(self, subject: Selection) -> Iterator[str]:
        yield translate("range")
        yield from facts.phrases(subject)

    def pictures(self, subject: Selection, summary: str) -> list[Picture]:
        return grid.draw(subject.image, Regions.of(subject.image, [subject]), summary)
