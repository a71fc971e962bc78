"""The arcs under a timeline's rows. Each joins two accesses, through what orders them."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from ..drawing.shapes import Picture
from ..engine.sync.past import Link
from ..engine.sync.tracker import Pair
from ..vulkan.stages import PRESENTATION, with_earlier
from ..words.translation import translate

#: Stands for the number of a step that is not shown, and so has none.
HIDDEN_STEP = -1
_LANE, _MOST_LANES = 11, 4


class Arc(NamedTuple):
    first: int
    last: int
    #: The steps whose barriers, dependencies or waits give the order.
    through: tuple[int, ...]
    is_hazard: bool
    is_sure: bool
    #: In code an acquire has no column, so its arc names it.
    is_from_acquire: bool


class ColumnSpan(NamedTuple):
    """Where a step's column is."""

    left: int
    right: int
    is_barrier: bool

    @property
    def middle(self) -> int:
        return (self.left + self.right) // 2


def chain_of(pair: Pair) -> Iterator[Link]:
    """From the dependency that holds back the later access to that which waits for the earlier."""
    link, alone = pair.link, pair.earlier._replace(links=())
    while link:
        yield link
        if alone.is_awaited_by(link):
            return
        stages, time = with_earlier(link.dependency.masks.src_stages), link.time
        before = (it for it in pair.earlier.links if it.time < time and it.holds_back(stages))
        link = next(before, None)


def arc_of(pair: Pair, numbers: Mapping[int, int]) -> Arc:
    """`numbers` has the number of each step that is shown, by its index."""
    first, last = numbers.get(pair.earlier.step, HIDDEN_STEP), numbers[pair.step]
    through = sorted({numbers[it.step] for it in chain_of(pair) if it.step in numbers})
    is_from_acquire = first == HIDDEN_STEP and PRESENTATION in pair.earlier.stages
    return Arc(first, last, tuple(through), pair.is_hazard, pair.is_sure, is_from_acquire)


def name_of_step(step: int) -> str:
    return translate("other code") if step == HIDDEN_STEP else translate("step {step}", step=step)


def in_words(arc: Arc) -> str:
    earlier = translate("the acquire") if arc.is_from_acquire else name_of_step(arc.first)
    names = {"step": arc.last, "earlier": earlier}
    if arc.first == arc.last:
        return translate("Two accesses in step {step} are not ordered.", step=arc.last)
    if arc.is_hazard:
        return translate("Step {step} is not ordered after {earlier}.", **names)
    if not arc.is_sure:
        return translate("Step {step} may be ordered after {earlier}.", **names)
    through = ", ".join(map(name_of_step, arc.through or [HIDDEN_STEP]))
    return translate(
        "Step {step} follows {earlier}, through {barriers}.", barriers=through, **names
    )


def legend(arcs: Collection[Arc]) -> Iterator[str]:
    if any(not it.is_hazard and it.is_sure for it in arcs):
        yield "● " + translate("orders the two ends of its arc")
    if any(not it.is_hazard and not it.is_sure for it in arcs):
        yield "○ " + translate("may order its arc, but something is unknown")
    if any(it.is_hazard for it in arcs):
        yield translate("dashed arc: a hazard")


def _lanes(arcs: Collection[Arc]) -> list[list[Arc]]:
    """Short arcs lie nearest to their row. Where there are too many, the longest are left out."""
    lanes: list[list[Arc]] = []
    for arc in sorted(arcs, key=lambda it: (not it.is_hazard, it.last - it.first, it)):
        for lane in lanes:
            if all(arc.last <= it.first or it.last <= arc.first for it in lane):
                lane.append(arc)
                break
        else:
            lanes.append([arc])
    return lanes[:_MOST_LANES]


class Band(NamedTuple):
    """The columns of one picture."""

    picture: Picture
    slots: Mapping[int, ColumnSpan]
    left: int
    right: int

    def shows(self, arc: Arc) -> bool:
        return any(step in self.slots for step in (arc.first, *arc.through, arc.last))

    def _start(self, arc: Arc, y: int) -> int:
        """Where an arc starts whose first step has no column here. A label names that step."""
        words, x = str(arc.first), self.left
        if arc.first == HIDDEN_STEP:
            words = translate("acquire") if arc.is_from_acquire else "…"
            own = (self.slots[at].left for at in (*arc.through, arc.last) if at in self.slots)
            x = min(own) - 10
        else:
            x = max([x, *(it.right + 22 for at, it in self.slots.items() if at < arc.first)])
        self.picture.text(x - 3, y + 3, words, "small", "end")
        return x

    def _stop(self, arc: Arc, y: int) -> int:
        x = min([self.right, *(it.left - 22 for at, it in self.slots.items() if at > arc.last)])
        self.picture.text(x + 3, y + 3, str(arc.last), "small")
        return x

    def _path(self, arc: Arc, top: int, y: int) -> list[int]:
        """An arc runs level into a barrier's own layout transition, and so goes on in the next."""
        first, last = self.slots.get(arc.first), self.slots.get(arc.last)
        if first is None:
            start = [self._start(arc, y), y]
        elif first.is_barrier and arc.first in arc.through:
            start = [first.middle, y]
        else:
            start = [first.middle + 5, top, first.middle + 6, y - 3, first.middle + 10, y]
        if last is None:
            return [*start, self._stop(arc, y), y]
        if last.is_barrier and arc.last in arc.through:
            return [*start, last.middle, y]
        x = last.middle - 5
        tip = [x - 3, top + 4, x, top, x + 3, top + 4]
        return [*start, x - 4, y, x, y - 3, x, top, *tip]

    def _draw_ordered(self, arc: Arc, top: int, y: int) -> None:
        self.picture.line(*self._path(arc, top, y))
        for step in filter(self.slots.__contains__, arc.through):
            slot = self.slots[step]
            x = slot.middle
            if slot.is_barrier or arc.first < step < arc.last:
                self.picture.line(x, top, x, y - 3)
            else:  # A pass has its dependencies at its start and its end.
                x = slot.left + 5 if step == arc.last else slot.right - 5
            self.picture.box(x - 3, y - 3, 6, 6, "point" if arc.is_sure else "hollow")

    def _draw_hazard(self, arc: Arc, top: int, y: int) -> None:
        path = self._path(arc, top, y)
        turn = path[1::2].index(y) * 2 + 2
        start, stop = sorted((path[turn - 2], path[turn]))
        x = (start + stop) // 2
        for piece in (path[:turn], path[turn:]):
            self.picture.line(*piece, colour="bad")
        for offset in range(8, x - start, 7):
            for side in (-1, 1):
                self.picture.line(x + side * offset, y, x + side * (offset + 4), y, colour="bad")
        self.picture.cross(x, y)

    def draw(self, arcs: Sequence[Arc], top: int) -> int:
        """Draw them under a row that ends at `top`, and give the height that they take."""
        lanes = _lanes([it for it in arcs if self.shows(it)])
        for depth, lane in enumerate(lanes, 1):
            for arc in lane:
                draw = self._draw_hazard if arc.is_hazard else self._draw_ordered
                draw(arc, top, top + depth * _LANE - 1)
        return len(lanes) * _LANE + 3 if lanes else 0
