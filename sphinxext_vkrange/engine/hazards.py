"""The three hazards as rules, and what their messages say is lacking."""

from collections.abc import Iterator
from typing import NamedTuple

from ..vulkan.stages import (
    PRESENTATION,
    accesses_in,
    as_written,
    has_transfers_only_as_graphics,
    in_first_form,
    likeliest,
    stages_in,
    with_earlier,
    with_later,
)
from ..vulkan.unknown import Undecided
from ..words.wording import join
from .current_layout import describe
from .rule import NOT_APPLICABLE, Broken, Holds, Outcome, RuleSet
from .state import Condition, State, Stretch
from .sync.effects import BEFORE_THE_PASS, NO_BITS, Dependency, DependencyKind, Masks, Use
from .sync.past import ALWAYS, UNSEEN, Link, Past
from .sync.tracker import Pair

rule = RuleSet["Meeting"]("synchronization")


class Meeting(NamedTuple):
    """A step, with the earlier accesses that it has to follow."""

    pairs: list[Pair]
    state: State


def _lacking_source(past: Past, link: Link) -> Iterator[tuple[str, str]]:
    if past.is_awaited_by(link) or link in past.links:
        return
    masks = link.dependency.masks
    if past.is_transition or PRESENTATION in past.stages:  # Only a chain can wait for these.
        held_back = [it.dependency.masks.dst_stages for it in past.links]
        yield "srcStageMask", likeliest(next(filter(None, held_back), frozenset({"ALL_COMMANDS"})))
        return
    if not past.is_write or stages_in(masks.src_stages).isdisjoint(past.stages):
        yield "srcStageMask", (stage := likeliest(past.stages))
        stage = stage if link.dependency.is_version_2 else in_first_form(stage)
        if any(
            it.time < link.time and it.holds_back(with_earlier(frozenset({stage})))
            for it in past.links
        ):
            return  # With that stage it joins a chain, which has made the write available.
    if past.is_write and accesses_in(masks.src_accesses).isdisjoint(past.accesses):
        yield "srcAccessMask", likeliest(past.accesses)


def _lacking_destination(past: Past, use: Use, masks: Masks) -> Iterator[tuple[str, str]]:
    reached = stages_in if past.is_write else with_later
    if reached(masks.dst_stages).isdisjoint(use.stages):
        yield "dstStageMask", likeliest(use.stages)
    if past.is_write and accesses_in(masks.dst_accesses).isdisjoint(use.accesses):
        yield "dstAccessMask", likeliest(use.accesses)


def short_link(pair: Pair) -> Link | None:
    """The dependency that comes nearest to ordering a hazard. None if there is none to mend."""
    if isinstance(pair.later, Use):
        link = pair.earlier.nearest
        is_into_pass = link and link.dependency.subpass == BEFORE_THE_PASS
        # That holds back only its own subpass.
        return None if link and is_into_pass and link.step != pair.step else link
    return next((each for each in pair.own if each.dependency.is_authors), None)


def lacking(pair: Pair) -> dict[str, str]:
    """The one bit to add to each mask of `short_link`, or of a new barrier with empty masks."""
    after_all = ALWAYS[-1]
    empty = Link(Dependency(Masks(NO_BITS, NO_BITS, NO_BITS, NO_BITS)), after_all, pair.step)
    link = short_link(pair) or empty
    found = dict(_lacking_source(pair.earlier, link))
    if isinstance(pair.later, Use):
        found |= _lacking_destination(pair.earlier, pair.later, link.dependency.masks)
    is_fine = link.dependency.is_version_2
    return {
        member: as_written(bit if is_fine else in_first_form(bit)) for member, bit in found.items()
    }


def _fix(pair: Pair, state: State) -> str:
    link, bits = short_link(pair), lacking(pair)
    if PRESENTATION in pair.earlier.stages and not pair.earlier.links:
        return "Wait for the semaphore or the fence of the acquire first."
    if link is None:
        masks = join([f"`{bit}` in `{member}`" for member, bit in bits.items()], "and")
        is_of_pass = not isinstance(pair.later, Use) or pair.earlier.step == pair.step
        return (
            f"Add a {'subpass dependency' if is_of_pass else 'barrier between them'} with {masks}."
        )
    name = state.name_of(link.dependency.kind.value, link.step)
    if not bits:
        return f"Put a barrier between them: {name} does not wait for the first."
    if link.dependency.kind is DependencyKind.WAIT:
        bits = {"stageMask": bits.get("dstStageMask", "ALL_COMMANDS")}
    masks = join([f"`{bit}` to `{member}`" for member, bit in bits.items()], "and")
    return f"{name[0].upper()}{name[1:]} falls short: add {masks}."


def _member_at_fault(pair: Pair) -> str:
    """A barrier whose own transition comes too soon is at fault in the mask that falls short."""
    link = short_link(pair)
    if link and link.step == pair.step and link.dependency.kind is DependencyKind.BARRIER:
        return next(iter(lacking(pair)), pair.later.member)
    return pair.later.member


def _hazard(pairs: list[Pair], state: State) -> Broken:
    pair, past = pairs[0], pairs[0].earlier
    alike = (it.where for it in pairs if it.later is pair.later and it.earlier.step == past.step)
    where = describe(pair.footprint.image, (Stretch(*it, Condition(None, None)) for it in alike))[0]
    own = pair.later.verb if isinstance(pair.later, Use) else "layout transition"
    verb = "reads" if pair.is_read else "writes"
    earlier = state.name_of(past.verb, past.step)
    still = "writing" if past.is_write else "reading"
    if PRESENTATION in past.stages:
        earlier = f"the presentation engine, after {earlier},"
    problem = f"This {own} {verb} {where} while {earlier} may still be {still} there."
    return Broken(problem, _fix(pair, state), _member_at_fault(pair))


def notes_on(pairs: list[Pair]) -> list[str]:
    """Each is a sentence without its subject, which the caller adds."""
    for pair in pairs:
        masks = pair.link.dependency.masks if pair.link else None
        later = pair.later.stages if isinstance(pair.later, Use) else NO_BITS
        sides = (
            [(masks.src_stages, pair.earlier.stages), (masks.dst_stages, later)] if masks else []
        )
        if any(has_transfers_only_as_graphics(*side) for side in sides):
            return [
                "relies on `ALL_GRAPHICS` to order a transfer. The validation layer accepts that, "
                "but the spec does not: name `TRANSFER` too."
            ]
    return []


_EXAMPLE = """image: {{currentLayout: GENERAL}}
steps:
  - {first}: {{imageLayout: GENERAL}}
  - memoryBarrier2:
      srcStageMask: <COPY / NONE>
      srcAccessMask: {source}
      dstStageMask: COPY
      dstAccessMask: {destination}
  - {second}: {{imageLayout: GENERAL}}"""
_READ, _WRITE = "copyImageToBuffer", "copyBufferToImage"


@rule(
    "SYNC-HAZARD-READ-AFTER-WRITE",
    "READ-AFTER-WRITE",
    what="A read waits for the last write, which a barrier makes visible to its stage and access",
    example=_EXAMPLE.format(
        first=_WRITE, second=_READ, source="<TRANSFER_WRITE / NONE>", destination="TRANSFER_READ"
    ),
)
@rule(
    "SYNC-HAZARD-WRITE-AFTER-WRITE",
    "WRITE-AFTER-WRITE",
    what="A write or a layout transition waits for the last write, which a barrier makes available",
    example=_EXAMPLE.format(
        first=_WRITE, second=_WRITE, source="<TRANSFER_WRITE / NONE>", destination="TRANSFER_WRITE"
    ),
)
@rule(
    "SYNC-HAZARD-WRITE-AFTER-READ",
    "WRITE-AFTER-READ",
    what="A write or a layout transition waits for the stages of the reads before it",
    example=_EXAMPLE.format(first=_READ, second=_WRITE, source="NONE", destination="NONE"),
)
def accesses_are_ordered(meeting: Meeting, kind: str) -> Outcome:
    """$what."""
    if not (own := [it for it in meeting.pairs if it.kind == kind]):
        return NOT_APPLICABLE
    if hazards := [each for each in own if each.is_hazard]:
        return _hazard(hazards, meeting.state)
    if unsure := [each for each in own if not each.is_sure]:
        raise Undecided("the earlier accesses" if unsure[0].earlier is UNSEEN else "the masks")
    link, state = own[0].link, meeting.state
    assert link is not None  # Or it would be a hazard, or unsure.
    first = state.name_of(own[0].earlier.verb, own[0].earlier.step)
    noun = link.dependency.kind.value if link.dependency.is_authors else "barrier"
    through = state.name_of(noun, link.step)
    return Holds(f"It follows {first}, through {through}.")
