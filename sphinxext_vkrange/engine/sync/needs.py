"""The least masks for a barrier: start with all that may matter, and drop what does not."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...vulkan.image import Image
from ...vulkan.stages import ACCESS_STAGES, in_first_form, is_write, likeliest, stages_in
from .effects import WIDEST, Dependency, Effect, Masks, Ordering, Use, Wait
from .past import UNSEEN
from .tracker import Subresources, Tracker

#: The effects of each step of a run.
Script = Sequence[Sequence[Effect]]
#: A mask's index in `Masks`, and a bit of it.
_Bit = tuple[int, str]


def barrier_in(effects: Sequence[Effect]) -> Dependency | None:
    orderings = (each for each in effects if isinstance(each, Ordering))
    return next((it for each in orderings for it in each.dependencies if it.is_barrier), None)


def _with_masks(effect: Effect, masks: Masks) -> Effect:
    if not isinstance(effect, Ordering):
        return effect
    own = Dependency(masks)
    return effect._replace(
        dependencies=tuple(
            own if it.is_authors else own.without_accesses for it in effect.dependencies
        )
    )


class _Hazard(NamedTuple):
    earlier_step: int
    later_step: int
    kind: str
    image: Image
    where: Subresources


def _hazards(script: Script, step: int, masks: Masks) -> set[_Hazard]:
    tracker, found = Tracker(), set[_Hazard]()
    for index, effects in enumerate(script):
        own = [_with_masks(each, masks) for each in effects] if index == step else effects
        for pair in tracker.run(index, own):
            if pair.is_hazard or (pair.earlier is UNSEEN and index == step):
                image = pair.footprint.image
                found.add(_Hazard(pair.earlier.step, index, pair.kind, image, pair.where))
    return found


def _candidates(script: Script, step: int) -> Iterator[_Bit]:
    """In the order in which to drop them: stages that only make a chain go first."""
    around = [(index < step, it) for index, own in enumerate(script) if index != step for it in own]
    for is_earlier, effect in around:
        if isinstance(effect, Wait) and is_earlier:
            yield from ((0, stage) for stage in sorted(effect.stages or ()))
        for each in effect.dependencies if isinstance(effect, Ordering) else ():
            stages = each.masks.dst_stages if is_earlier else each.masks.src_stages
            yield from ((0 if is_earlier else 2, stage) for stage in sorted(stages) if each.is_sure)
    for is_earlier, effect in reversed(around):
        if isinstance(effect, Use):
            yield 0 if is_earlier else 2, likeliest(effect.stages)
            if is_write(access := likeliest(effect.accesses)) or not is_earlier:
                yield 1 if is_earlier else 3, access


def _masks_of(bits: list[_Bit]) -> Masks:
    return Masks(*(frozenset(name for at, name in bits if at == index) for index in range(4)))


def _fit(masks: Masks) -> bool:
    sides = (masks.src_stages, masks.src_accesses), (masks.dst_stages, masks.dst_accesses)
    return all(
        not stages_in(stages).isdisjoint(ACCESS_STAGES[access])
        for stages, accesses in sides
        for access in accesses
    )


def least_masks(script: Script, step: int, is_version_2: bool) -> Masks | None:
    """None if they depend on accesses that we have not seen."""
    unavoidable = _hazards(script, step, WIDEST)
    if any(each.earlier_step == UNSEEN.step for each in unavoidable):
        return None
    named = [
        (at, name if is_version_2 else in_first_form(name))
        for at, name in _candidates(script, step)
    ]
    bits = list(reversed(dict.fromkeys(reversed([(0, "BOTTOM_OF_PIPE"), *named]))))
    has_shrunk = True
    while has_shrunk:
        has_shrunk = False
        # An access needs its stage, so the accesses are tried first.
        for bit in sorted(bits, key=lambda bit: bit[0] % 2 == 0):
            fewer = [each for each in bits if each != bit]
            if _fit(_masks_of(fewer)) and _hazards(script, step, _masks_of(fewer)) <= unavoidable:
                bits, has_shrunk = fewer, True
    return _masks_of(bits)
