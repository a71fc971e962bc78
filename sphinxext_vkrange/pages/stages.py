"""A barrier's picture: the stages that it waits for, and those that it holds back."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ..drawing.shapes import Picture, width_of
from ..engine.hazards import lacking, short_link
from ..engine.sync.effects import MASK_MEMBERS, NO_BITS, DependencyKind, Masks, Use
from ..engine.sync.tracker import Pair
from ..vulkan.stages import (
    BOTTOM,
    PIPELINES,
    PRESENTATION,
    TOP,
    as_written,
    has_transfers_only_as_graphics,
    likeliest,
    stages_in,
    with_earlier,
    with_later,
)
from ..words.translation import message, translate, translate_count
from .arcs import chain_of

_MOST_BARRIERS, _MOST_STEPS_NAMED, _ROW = 4, 4, 17
_TRANSFERS = ("COPY", "BLIT", "RESOLVE", "CLEAR")
#: These are always drawn, and other stages only where a barrier has to do with them.
_USUAL = frozenset(
    {"DRAW_INDIRECT", "VERTEX_SHADER", "EARLY_FRAGMENT_TESTS", "FRAGMENT_SHADER"}
    | {"LATE_FRAGMENT_TESTS", "COLOR_ATTACHMENT_OUTPUT", "COMPUTE_SHADER"}
)
_NOUNS = {
    DependencyKind.BARRIER: message("Barrier"),
    DependencyKind.SUBPASS: message("Subpass dependency"),
    DependencyKind.WAIT: message("Semaphore"),
    None: message("What is missing"),
}
_WITH_ACCESSES = (DependencyKind.BARRIER, DependencyKind.SUBPASS)
#: The words for accesses that are not also the heading of a timeline's column.
VERBS = (message("load"), message("store"), message("shader"))


class Side(NamedTuple):
    """What comes before a barrier, or after it."""

    #: The stage and the verb of each access that it has to order.
    uses: frozenset[tuple[str, str]] = frozenset()
    #: The stage that its mask lacks.
    lacks: str = ""
    lacks_access: bool = False


class PicturedBarrier(NamedTuple):
    masks: Masks
    #: None for a barrier that is missing.
    kind: DependencyKind | None = DependencyKind.BARRIER
    #: The steps of a timeline that have such a barrier.
    steps: tuple[int, ...] = ()
    before: Side = Side()
    after: Side = Side()
    #: Each member that falls short, with the bit that it lacks.
    lacks: tuple[tuple[str, str], ...] = ()


def _with_uses(barrier: PicturedBarrier, pair: Pair, ends: tuple[bool, bool]) -> PicturedBarrier:
    """In a chain, only the first barrier waits for an access, and only the last holds one back."""
    sides, later = [barrier.before, barrier.after], pair.later
    for index, use in enumerate((pair.earlier, later if isinstance(later, Use) else None)):
        if ends[index] and use and use.stages:
            own = likeliest(use.stages), use.verb
            sides[index] = sides[index]._replace(uses=sides[index].uses | {own})
    return barrier._replace(before=sides[0], after=sides[1])


def _falling_short(
    pair: Pair, others: Sequence[Pair], numbers: Mapping[int, int]
) -> list[PicturedBarrier]:
    link, bits = short_link(pair), lacking(pair)
    if link is None:
        barrier = PicturedBarrier(Masks(NO_BITS, NO_BITS, NO_BITS, NO_BITS), None)
    elif link.dependency.is_sure:
        steps = (numbers[link.step],) if link.step in numbers else ()
        barrier = PicturedBarrier(link.dependency.masks, link.dependency.kind, steps)
    else:
        return []
    before, after = (
        Side(lacks=bits.get(f"{side}StageMask", ""), lacks_access=f"{side}AccessMask" in bits)
        for side in ("src", "dst")
    )
    barrier = barrier._replace(before=before, after=after, lacks=tuple(bits.items()))
    for other in others:
        if link and other.link == link:
            barrier = _with_uses(barrier, other, (len(list(chain_of(other))) == 1, True))
    is_unawaited_acquire = PRESENTATION in pair.earlier.stages and not pair.earlier.links
    return [_with_uses(barrier, pair, (True, True))] if bits and not is_unawaited_acquire else []


def of_run(pairs: Sequence[Pair], numbers: Mapping[int, int]) -> list[PicturedBarrier]:
    """The barrier that lets a hazard through, or else the first few that order something."""
    if hazard := next((it for it in pairs if it.is_hazard), None):
        return _falling_short(hazard, pairs, numbers)
    found: dict[tuple[Masks, DependencyKind], PicturedBarrier] = {}
    for pair in pairs:
        chain = list(chain_of(pair))
        for link in chain:
            own = link.dependency
            if own.is_sure and own.kind in _WITH_ACCESSES and link.step in numbers:
                barrier = found.get(key := (own.masks, own.kind), PicturedBarrier(*key))
                steps = sorted({*barrier.steps, numbers[link.step]})[: _MOST_STEPS_NAMED + 1]
                ends = link is chain[-1], link is chain[0]
                found[key] = _with_uses(barrier._replace(steps=tuple(steps)), pair, ends)
    return sorted(found.values(), key=lambda it: it.steps)[:_MOST_BARRIERS]


def _pipelines(barrier: PicturedBarrier) -> list[list[str]]:
    """The stages to draw: those of graphics in their order, and then each of the others."""
    named = barrier.masks.src_stages | barrier.masks.dst_stages
    named |= {barrier.before.lacks, barrier.after.lacks}
    used = {stage for side in (barrier.before, barrier.after) for stage, _verb in side.uses}
    wanted = {*_USUAL, *named, *used.difference(_TRANSFERS, [PRESENTATION])}
    wanted |= stages_in(named & {"VERTEX_INPUT"})
    graphics = [stage for stage in PIPELINES["graphics primitive"] if stage in wanted]
    transfers = ["ALL_TRANSFER"] if named.isdisjoint(_TRANSFERS) else list(_TRANSFERS)
    others = wanted.difference(graphics, transfers, ("", "TRANSFER", TOP, BOTTOM))
    single = sorted(stage for stage in others if len(stages_in(frozenset({stage}))) == 1)
    reached = with_earlier(barrier.masks.src_stages) | with_later(barrier.masks.dst_stages)
    if (reached | named | used).isdisjoint(graphics):
        graphics = ["ALL_GRAPHICS"]  # One idle row will do.
    return [graphics, single, transfers]


def _cell(stage: str, mask: frozenset[str], side: Side, is_before: bool) -> tuple[str, str]:
    """Its paint and its words."""
    own, colour = frozenset({stage}), "orange" if is_before else "blue"
    members = own if stage == "ALL_GRAPHICS" else stages_in(own)
    verbs = ", ".join(sorted({translate(verb) for at, verb in side.uses if at in members}))
    if side.lacks == as_written(stage) or (
        verbs and side.lacks == "TRANSFER" and stage in _TRANSFERS
    ):
        return "missing", f"✕ {verbs}".strip()
    if has_transfers_only_as_graphics(mask, own):
        return "idle", verbs
    if stage in stages_in(mask) and verbs and side.lacks_access and not side.lacks:
        return "barred", f"● {verbs} ✕"
    if stage in stages_in(mask):
        return colour, f"● {verbs}".strip()
    if stage in (with_earlier if is_before else with_later)(mask):
        return f"pale {colour}", f"○ {verbs}".strip()
    return "idle", verbs


def _title(barrier: PicturedBarrier) -> str:
    noun, steps = translate(_NOUNS[barrier.kind]), barrier.steps
    if not steps:
        return noun
    numbers = ", ".join(map(str, steps[:_MOST_STEPS_NAMED])) + "…" * (
        len(steps) > _MOST_STEPS_NAMED
    )
    return translate_count(
        "{noun} of step {steps}", "{noun} of steps {steps}", len(steps), noun=noun, steps=numbers
    )


def _names(bits: Iterable[str]) -> str:
    return " | ".join(map(as_written, bits)) or "NONE"


def _remarks(barrier: PicturedBarrier, marks: set[str]) -> Iterator[tuple[str, str]]:
    """Each with its font."""
    if "●" in marks:
        yield "● " + translate("in the mask"), "note"
    if "○" in marks:
        yield "○ " + translate("ordered too, but no access mask applies"), "note"
    for member, mask in zip(MASK_MEMBERS, barrier.masks, strict=True):
        if "Access" in member and barrier.kind in _WITH_ACCESSES:
            first, *others = sorted(mask) or ["NONE"]
            yield f"{member}: {first}", "label"
            yield from ((f"| {bit}", "label") for bit in others)
    for member, bit in barrier.lacks:
        name = "stageMask" if barrier.kind is DependencyKind.WAIT else member
        yield "✕ " + translate("{member} needs {bit}", member=name, bit=bit), "bad"


def draw(barrier: PicturedBarrier) -> Picture:
    pipelines, masks, title = _pipelines(barrier), barrier.masks, _title(barrier)
    stages = [stage for pipeline in pipelines for stage in pipeline]
    before = {it: _cell(it, masks.src_stages, barrier.before, True) for it in stages}
    after = {it: _cell(it, masks.dst_stages, barrier.after, False) for it in stages}
    headings = translate("waits for"), translate("holds back")
    cells = [*before.values(), *after.values()]
    width = 6 + max(map(width_of, [*headings, *(words for _paint, words in cells)]))
    right = width + 6 + max(width_of(as_written(stage)) for stage in stages)
    remarks = list(_remarks(barrier, {words[:1] for _paint, words in cells}))
    reached = (
        _names(stage for stage, (paint, _) in side.items() if paint not in ("idle", "missing"))
        for side in (before, after)
    )
    summary = translate(
        "The pipeline's stages. {title}: it waits for {before}, and holds back {after}.",
        title=title,
        before=next(reached),
        after=next(reached),
    )
    facts = (f"{words}." for words, font in remarks if font != "note")
    picture = Picture(" ".join([summary, *facts]))
    picture.remark(title, "strong")
    picture.text(width // 2, 27, headings[0], "note", "middle")
    picture.text(right + width // 2, 27, headings[1], "note", "middle")
    table, y = [["", *headings]], 33
    for pipeline in pipelines:
        for stage in pipeline:
            name, own = as_written(stage), (before[stage], after[stage])
            font = "note" if all(paint == "idle" for paint, _words in own) else "label"
            picture.text((width + right) // 2, y + 12, name, font, "middle")
            for x, (paint, words) in zip((0, right), own, strict=True):
                picture.box(x, y, width, _ROW - 2, paint)
                if words:
                    font = "bad" if paint == "missing" else "label"
                    picture.text(x + width // 2, y + 12, words, font, "middle")
            table.append([name, *(words or "." for _paint, words in own)])
            y += _ROW
        y += 6
    picture.plain.append(table)
    for words, font in remarks:
        picture.remark(words, font)
    return picture
