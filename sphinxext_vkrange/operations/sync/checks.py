"""Which rules about masks run on each kind of barrier, on a dependency and on a wait."""

from ...engine.operation import Check, Placement
from ...engine.sync.effects import Masks
from ...vulkan.device import Device
from . import mask_rules, place_rules, rule_sets  # noqa: F401 - `mask_rules` fills the sets
from .rule_sets import BarrierSide, Sides


def _of_sides(
    device: Device, masks: Masks, *sets: Sides, may_be_ignored: bool = False
) -> list[Check]:
    sides = (
        BarrierSide(device, "srcStageMask", masks[0], "srcAccessMask", masks[1], may_be_ignored),
        BarrierSide(device, "dstStageMask", masks[2], "dstAccessMask", masks[3], may_be_ignored),
    )
    return [Check(rules, side) for each in sets for rules, side in zip(each, sides, strict=True)]


def of_image_barrier(it: Placement) -> list[Check]:
    if it.subject.is_version_2:
        sides, own = [rule_sets.IMAGE_BARRIER_2], (place_rules.rule_2, place_rules.image_rule_2)
    else:
        sides = [rule_sets.COMMAND, rule_sets.IMAGE_BARRIER]
        own = place_rules.rule, place_rules.image_rule
    is_transfer = it.subject.transfers_ownership
    checks = _of_sides(it.device, it.subject.masks, *sides, may_be_ignored=is_transfer)
    return [*checks, *(Check(rules, it) for rules in own)]


def of_memory_barrier(it: Placement) -> list[Check]:
    if it.subject.is_version_2:
        sides, own = [rule_sets.MEMORY_BARRIER_2], (place_rules.rule_2, place_rules.memory_rule_2)
    else:
        sides = [rule_sets.COMMAND, rule_sets.MEMORY_BARRIER]
        own = place_rules.rule, place_rules.memory_rule
    return [*_of_sides(it.device, it.subject.masks, *sides), *(Check(rules, it) for rules in own)]


def of_dependency(device: Device, masks: Masks, is_version_2: bool) -> list[Check]:
    sides = rule_sets.DEPENDENCY_2 if is_version_2 else rule_sets.DEPENDENCY
    return _of_sides(device, masks, sides)


def of_wait(device: Device, stages: frozenset[str]) -> list[Check]:
    return [Check(rule_sets.WAIT, BarrierSide(device, "stageMask", stages))]
