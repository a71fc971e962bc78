"""Creating an image, which every example starts with."""

from collections.abc import Iterator, Mapping

from ...drawing.shapes import Picture
from ...engine.facts import Fact, existing_level, phrase
from ...engine.operation import Check, CodeForm, LaterPart, Operation, Stage
from ...schema import values
from ...schema.given import Given
from ...vulkan.formats import Extent
from ...vulkan.image import Image, Mask
from ...words.nouns import counted
from ...words.translation import translate
from ...words.wording import size
from ..range import grid
from ..range.regions import Regions
from . import (
    flag_rules,
    format_rules,
    limit_rules,
    shape_rules,
    sharing_rules,
    stencil_rules,
    structure,
)

_CREATION_RULES = (
    shape_rules.rule,
    flag_rules.rule,
    format_rules.rule,
    limit_rules.rule,
    stencil_rules.rule,
    sharing_rules.rule,
)


def _level_extent(image: Image, level: int) -> Extent:
    return image.level_extent(existing_level(image, level))


_FACTS = {
    "mipLevels": Fact(lambda image: image.mip_levels),
    "extent": Fact(lambda image: image.level_extent(0), values.extent),
    "level.N.extent": Fact(_level_extent, values.extent),
}


class ImageOperation(Operation[Image]):
    key = "image"
    verb = "create"
    members = structure.MEMBERS
    rule_sets = (*_CREATION_RULES, limit_rules.support_rule)
    facts = _FACTS
    code_form = CodeForm(
        "VkImageCreateInfo",
        renamed={"pViewFormats": "viewFormats", "pQueueFamilyIndices": "queueFamilyIndices"},
        chained={
            "VkImageFormatListCreateInfo": "pViewFormats",
            "VkImageStencilUsageCreateInfo": "stencilUsage",
        },
    )

    def build(self, given: Given, images: Mapping[str, Image]) -> Image:
        return structure.build(given)

    def stages(self, subject: Image) -> list[Stage]:
        checks = [Check(rules, subject) for rules in _CREATION_RULES]
        return [Stage("image", checks)] if subject.is_described else []

    def late_checks(self, subject: Image) -> list[Check]:
        """Support is inferred from format features, so it must not hide rules that name them."""
        return [Check(limit_rules.support_rule, subject)] if subject.is_described else []

    def images(self, subject: Image) -> list[Image]:
        return [subject]

    def phrases(self, subject: Image) -> Iterator[str]:
        yield translate("{type} image", type=phrase(lambda: subject.type)).strip()
        yield phrase(lambda: subject.format)
        yield phrase(lambda: size(subject.level_extent(0)))
        yield phrase(lambda: counted(subject.mip_levels, "level"))
        yield phrase(lambda: counted(subject.array_layers, "layer"))

    def pictures(self, subject: Image, summary: str) -> list[Picture]:
        return grid.draw(subject, Regions.of(subject, []), summary)

    def masks(self, subject: Image) -> list[Mask]:
        return subject.masks

    def later_parts(self, subject: Image) -> list[LaterPart]:
        return [
            LaterPart("viewFormats", subject.view_formats, "1.2", "VK_KHR_image_format_list"),
            LaterPart(
                "stencilUsage", subject.stencil_usage, "1.2", "VK_EXT_separate_stencil_usage"
            ),
        ]
