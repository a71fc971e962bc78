"""The members of a range, with their defaults."""

from typing import Any

from ...schema import values
from ...schema.given import Given
from ...schema.members import Group
from ...vulkan.image import Image
from ...vulkan.ranges import REMAINING, Range
from ...vulkan.registry import ASPECTS

read_aspects = values.flags(ASPECTS)

RANGE = Group(
    {
        "aspectMask": read_aspects,
        "baseMipLevel": values.unsigned,
        "levelCount": values.count_or_remaining,
        "baseArrayLayer": values.unsigned,
        "layerCount": values.count_or_remaining,
    }
)


def with_range(members: dict[str, Any], alternatives: tuple[str, ...] = ()) -> Group:
    """An operation's members, beside a range that is nested or stands directly among them."""
    return Group(
        {"image": values.image_name, "subresourceRange": RANGE, **RANGE.members, **members},
        alternatives=("image", "subresourceRange", *alternatives),
    )


def aspects_of(given: Given, image: Image) -> frozenset[str]:
    aspects: frozenset[str] = given.get("aspectMask", image.format.aspects, ASPECTS)
    return aspects


def range_of(given: Given, image: Image) -> Range:
    return Range(
        aspects_of(given, image),
        given.get("baseMipLevel", 0),
        given.get("levelCount", REMAINING),
        given.get("baseArrayLayer", 0),
        given.get("layerCount", REMAINING),
    )
