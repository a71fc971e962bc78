"""What the rules about masks run on, and the pages of the spec that repeat them."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...engine.rule import Body, RuleSet, Values, Word
from ...vulkan.device import Device


class Side(NamedTuple):
    """The source or the destination of a dependency."""

    device: Device
    stage_member: str
    stages: frozenset[str]
    access_member: str = ""
    accesses: frozenset[str] = frozenset()
    #: In a transfer of ownership, each queue ignores the masks of the other's side.
    may_be_ignored: bool = False


#: The rules of the source and those of the destination.
Sides = tuple[RuleSet[Side], RuleSet[Side]]


def _sides(page: str, form: str) -> Sides:
    """`form` is an example with `%s` for the masks."""
    source, destination = (
        RuleSet[Side](page, stages=f"{side}StageMask", accesses=f"{side}AccessMask", form=form)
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
WAIT = RuleSet[Side]("VkSubmitInfo", stages="stageMask", form="wait: {semaphore: done, %s}")


def in_each(
    sets: Sequence[tuple[RuleSet[Side], str]],
) -> Callable[..., Callable[[Body[Side, Values]], Body[Side, Values]]]:
    """A decorator whose row goes into each set. Beside a set is the member that its IDs name."""

    def row(
        number: str, *values: object, **words: Word
    ) -> Callable[[Body[Side, Values]], Body[Side, Values]]:
        added = [
            rules(f"{member}-{number}", *values, first_form_only=False, **words)
            for rules, member in sets
        ]

        def give_body(body: Body[Side, Values]) -> Body[Side, Values]:
            for each in added:
                each(body)
            return body

        return give_body

    return row


def of_both(mask: str, *pages: Sides) -> list[tuple[RuleSet[Side], str]]:
    """For `in_each`."""
    members = f"src{mask}", f"dst{mask}"
    return [each for sides in pages for each in zip(sides, members, strict=True)]
