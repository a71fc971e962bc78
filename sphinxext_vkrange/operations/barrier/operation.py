"""The `barrier` and `barrier2` operations."""

from collections.abc import Iterator, Mapping

from ...drawing.shapes import Picture
from ...engine.facts import phrase
from ...engine.operation import CodeForm, Operation, image_of
from ...schema.given import Given
from ...vulkan.image import Image
from ...vulkan.registry import LAYOUTS
from ...vulkan.unknown import known
from ..range import facts, grid, rules
from ..range.regions import Regions
from ..range.structure import range_of
from . import layout_rules, range_rules
from .structure import MEMBERS, Barrier


class BarrierOperation(Operation[Barrier]):
    members = MEMBERS
    facts = facts.FACTS

    def __init__(self, key: str) -> None:
        self.key = key
        self.code_form = CodeForm(
            range_rules.rule.by_key[key].page,
            differences={"ownershipTransfer": ("srcQueueFamilyIndex", "dstQueueFamilyIndex")},
        )
        self.rule_sets = (range_rules.rule.by_key[key], layout_rules.rule.by_key[key], rules.rule)

    def build(self, given: Given, images: Mapping[str, Image]) -> Barrier:
        image = image_of(images)
        return Barrier(
            image,
            range_of(given, image),
            self.key == "barrier2",
            given.get("oldLayout", kind=LAYOUTS),
            given.get("newLayout", kind=LAYOUTS),
            given.get("ownershipTransfer", False),
        )

    def phrases(self, subject: Barrier) -> Iterator[str]:
        yield "barrier"
        yield from facts.phrases(subject)
        yield phrase(lambda: f"{known(subject.old_layout)} to {known(subject.new_layout)}")

    def pictures(self, subject: Barrier, summary: str) -> list[Picture]:
        return grid.draw(Regions.of(subject.image, [subject]), summary)
