"""The two barrier structures share their rules, each under an ID of its own."""

from collections.abc import Callable

from ...engine.rule import Outcome, RuleSet
from .structure import Barrier

Body = Callable[[Barrier], Outcome]


class BarrierRules:
    """A set of rules for each version. An instance is the decorator that adds a rule to both."""

    def __init__(self) -> None:
        self.by_key = {
            "barrier": RuleSet[Barrier]("VkImageMemoryBarrier"),
            "barrier2": RuleSet[Barrier]("VkImageMemoryBarrier2"),
        }

    def add(self, suffix: str, check: Body, documentation: str) -> None:
        for key, rules in self.by_key.items():
            own = documentation.replace("barrier:", f"{key}:")
            rules.add(f"VUID-{rules.page}-{suffix}", check, own)

    def __call__(self, suffix: str) -> Callable[[Body], Body]:
        def register(check: Body) -> Body:
            self.add(suffix, check, check.__doc__ or "")
            return check

        return register
