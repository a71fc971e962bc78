"""What holds for the hazards of any sequence, and for the masks that are said to mend them."""

from random import Random

import pytest
from support.sequences import (
    MASKS,
    STAGES,
    advice_in,
    barriers_in,
    masks_at,
    needs_of,
    run,
    sequence,
    stages_of,
    with_bits,
    with_masks,
)

from sphinxext_vkrange.engine.sync import past

SEEDS = range(2)
ALL = dict(zip(MASKS, [["ALL_COMMANDS"], ["MEMORY_READ", "MEMORY_WRITE"]] * 2, strict=True))


def sequences(seed, count):
    random = Random(seed)
    return [(sequence(random), random) for _ in range(count)]


def first_hazard(steps):
    """The number of steps that run before it."""
    broken = run(steps).broken
    assert all(each.rule.startswith("SYNC-HAZARD") for each in broken), (steps, broken)
    return broken[0].step if broken else len(steps)


def problems(steps):
    """Without the advice, which changes with the masks."""
    return {(each.step, each.message.partition(". ")[0]) for each in run(steps).broken}


def is_refused(steps):
    """An access with no stage for it breaks a rule of the masks."""
    return any(each.rule.startswith("VUID") for each in run(steps).broken)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_message_gives_the_bits_that_remove_its_hazard_and_no_others(seed):
    tried = 0
    for steps, _ in sequences(seed, 100):
        for finding in run(steps).broken:
            problem = finding.step, finding.message.partition(". ")[0]
            if not (advice := advice_in(finding.message)):
                continue
            index, bits = advice
            mended = with_bits(steps, index, bits)
            assert first_hazard(mended) >= finding.step
            assert problem not in problems(mended), (steps, finding.message)
            for bit in bits:
                fewer = with_bits(steps, index, [each for each in bits if each != bit])
                assert problem in problems(fewer) or is_refused(fewer), (steps, finding.message)
            tried += 1
    assert tried > 50


@pytest.mark.parametrize("seed", SEEDS)
def test_the_masks_that_a_barrier_needs_are_enough_and_each_bit_counts(seed):
    tried = 0
    for steps, random in sequences(seed, 100):
        index = random.choice(barriers_in(steps))
        if not run(with_masks(steps, index, ALL)).valid:
            continue
        needs = needs_of(run(steps), index)
        assert run(with_masks(steps, index, needs)).valid, (steps, index, needs)
        for name, bit in [(mask, each) for mask in MASKS for each in needs[mask]]:
            fewer = needs | {name: [each for each in needs[name] if each != bit]}
            assert not run(with_masks(steps, index, fewer)).valid, (steps, index, needs, bit)
        tried += 1
    assert tried > 20


@pytest.mark.parametrize("seed", SEEDS)
def test_a_wider_or_an_unknown_mask_adds_no_hazard(seed):
    for steps, random in sequences(seed, 100):
        index, side = random.choice(barriers_in(steps)), random.choice(["src", "dst"])
        stage, accesses = random.choice(sorted(stages_of(next(iter(steps[index]))).items()))
        bits = [(stage, f"{side}StageMask"), *((it, f"{side}AccessMask") for it in accesses[:1])]
        unknown = masks_at(steps, index) | {random.choice(MASKS): "unknown"}
        before = first_hazard(steps)
        assert first_hazard(with_bits(steps, index, bits)) >= before, (steps, index, bits)
        assert first_hazard(with_masks(steps, index, unknown)) >= before, (steps, index, unknown)


def test_skipping_the_repeats_of_a_barrier_changes_no_verdict(monkeypatch):
    random, verdicts = Random(0), set()
    for _ in range(150):
        first, *steps, last = sequence(random)
        kinds = [steps[at] for at in barriers_in(steps)] + [{"signal": {"semaphore": "a"}}]
        kinds.append({"wait": {"semaphore": "a", "stageMask": random.choice(list(STAGES))}})
        steps, found = [first, *random.choices(kinds, k=8), last], set()
        for recent in (1, 100):
            monkeypatch.setattr(past, "_RECENT_LINKS", recent)
            found.add(first_hazard(steps))
        assert len(found) == 1, steps
        verdicts |= found
    assert {9, 10} <= verdicts
