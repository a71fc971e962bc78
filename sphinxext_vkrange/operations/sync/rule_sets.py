"""What the rules about masks run on, and the pages of the spec that repeat them."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

from ...engine.rule import Body, Rule, RuleSet, Values, Word
from ...vulkan.device import Device
from ...vulkan.unknown import is_known


class BarrierSide(NamedTuple):
    """The source or the destination of a dependency."""

    device: Device
    stage_member: str
    stages: frozenset[str]
    access_member: str = ""
    accesses: frozenset[str] = frozenset()
    #: In a transfer of ownership, each queue ignores the masks of the other's side.
    may_be_ignored: bool = False


class _SideRules(RuleSet[BarrierSide]):
    """A row with values is about the bits that the first names. A mask has few of those."""

    def that_may_apply(self, subject: BarrierSide) -> list[Rule]:
        if is_known(subject.stages) and is_known(subject.accesses):
            return _rules_about(self, subject.stages | subject.accesses)
        return self.rules


@lru_cache(maxsize=256)  # A barrier has about 60 rules, and programs repeat their masks.
def _rules_about(rules: _SideRules, bits: frozenset[str]) -> list[Rule]:
    return [it for it in rules.rules if not it.values or bits & {*str(it.values[0]).split()}]


#: The rules of the source and those of the destination.
Sides = tuple[RuleSet[BarrierSide], RuleSet[BarrierSide]]


def _sides(page: str, form: str) -> Sides:
    """`form` is an example with `%s` for the masks."""
    source, destination = (
        _SideRules(page, stages=f"{side}StageMask", accesses=f"{side}AccessMask", form=form)
        for side in ("src", "dst")
    )
    return source, destination


_DEPENDENCY = "renderPass:\n  subpasses: [{}]\n  dependencies: [{%s}]"
#: Both kinds of barrier share the command's stages.
COMMAND = _sides("vkCmdPipelineBarrier", "barrier: {%s}")
IMAGE_BARRIER = _sides("vkCmdPipelineBarrier", "barrier: {%s}")
MEMORY_BARRIER = _sides("vkCmdPipelineBarrier", "memoryBarrier: {%s}")
IMAGE_BARRIER_2 = _sides("VkImageMemoryBarrier2", "barrier2: {%s}")
MEMORY_BARRIER_2 = _sides("VkMemoryBarrier2", "memoryBarrier2: {%s}")
DEPENDENCY = _sides("VkSubpassDependency", _DEPENDENCY)
DEPENDENCY_2 = _sides("VkSubpassDependency2", _DEPENDENCY.replace("Pass:", "Pass2:"))
WAIT = RuleSet[BarrierSide]("VkSubmitInfo", stages="stageMask", form="wait: {semaphore: done, %s}")


def in_each(
    sets: Sequence[tuple[RuleSet[BarrierSide], str]],
) -> Callable[..., Callable[[Body[BarrierSide, Values]], Body[BarrierSide, Values]]]:
    """A decorator whose row goes into each set. Beside a set is the member that its IDs name."""

    def row(
        number: str, *values: object, **words: Word
    ) -> Callable[[Body[BarrierSide, Values]], Body[BarrierSide, Values]]:
        added = [
            rules(f"{member}-{number}", *values, first_form_only=False, **words)
            for rules, member in sets
        ]

        def give_body(body: Body[BarrierSide, Values]) -> Body[BarrierSide, Values]:
            for each in added:
                each(body)
            return body

        return give_body

    return row


def of_both(mask: str, *pages: Sides) -> list[tuple[RuleSet[BarrierSide], str]]:
    """For `in_each`."""
    members = f"src{mask}", f"dst{mask}"
    return [each for sides in pages for each in zip(sides, members, strict=True)]
