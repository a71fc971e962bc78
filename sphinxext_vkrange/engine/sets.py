"""The sets of rules, and the stages in which they run for each kind of example."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from ..operations.memory.structure import LayoutQuery
from ..operations.sparse.structure import Sparse
from ..vulkan.image import Image
from ..vulkan.ranges import Barrier, Clear, Selection, View
from .example import Example
from .rule import RuleSet

image_rule = RuleSet[Image]("VkImageCreateInfo")
support_rule = RuleSet[Image]("VkImageCreateInfo")
range_rule = RuleSet[Selection]("VkImageSubresourceRange")
bare_range_rule = RuleSet[Selection]("VkImageSubresourceRange")
view_rule = RuleSet[View]("VkImageSubresourceRange")
use_rule = RuleSet[View]("VkImageSubresourceRange")
barrier_rule = RuleSet[Barrier]("VkImageMemoryBarrier")
barrier2_rule = RuleSet[Barrier]("VkImageMemoryBarrier2")
color_clear_rule = RuleSet[Clear]("vkCmdClearColorImage")
color_range_rule = RuleSet[Selection]("vkCmdClearColorImage")
depth_clear_rule = RuleSet[Clear]("vkCmdClearDepthStencilImage")
depth_range_rule = RuleSet[Selection]("vkCmdClearDepthStencilImage")
layout_rule = RuleSet[LayoutQuery]("VkSubresourceLayout")
sparse_rule = RuleSet[Sparse]("VkSparseImageFormatProperties")

_OPERATIONS: dict[str, tuple[RuleSet[Any], ...]] = {
    "image": (),
    "range": (bare_range_rule, range_rule),
    "view": (view_rule, range_rule),
    "barrier": (barrier_rule, range_rule),
    "barrier2": (barrier2_rule, range_rule),
    "clearColor": (color_clear_rule,),
    "clearDepthStencil": (depth_clear_rule,),
    "layout": (layout_rule,),
    "sparse": (sparse_rule,),
}

#: A set of rules, its subject, and the subject's path in the example.
Step = tuple[RuleSet[Any], Any, str]


def stages(example: Example) -> Iterator[tuple[str, list[Step]]]:
    image, operation, kind = example.image, example.operation, example.kind
    steps: list[Step] = [(rules, operation, kind) for rules in _OPERATIONS[kind]]
    if isinstance(operation, Clear):
        each = color_range_rule if operation.is_color else depth_range_rule
        for index, selection in enumerate(operation.selections):
            steps += [(rules, selection, f"{kind}.ranges.{index}") for rules in (each, range_rule)]
    if image.is_described:
        yield "image", [(image_rule, image, "image")]
        # Support is inferred from format features, so it must not hide the rules that name them.
        steps.append((support_rule, image, "image"))
    yield kind, steps
    if isinstance(operation, View) and operation.used_as is not None:
        yield "use", [(use_rule, operation, kind)]


@cache
def rules_for(kind: str) -> frozenset[str]:
    """The IDs of the operation's own rules."""
    return frozenset(rule.id for rules in _OPERATIONS[kind] for rule in rules.rules)
