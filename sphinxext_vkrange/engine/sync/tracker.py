"""Each subresource keeps its last write and the reads since. A new access has to follow them."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby, product
from typing import Any, NamedTuple

from ...vulkan.image import Image
from ...vulkan.stages import PRESENTATION, WRITES
from ...vulkan.unknown import is_known
from ..footprint import Footprint
from ..intervals import Intervals
from .effects import (
    ALL_ACCESSES,
    ALL_STAGES,
    BEFORE_THE_PASS,
    Acquisition,
    Dependency,
    DependencyKind,
    Effect,
    Masks,
    Ordering,
    Presentation,
    Signal,
    SubpassStart,
    Use,
    Wait,
)
from .past import ALWAYS, UNSEEN, GlobalLinks, Link, Past, may_cover, may_overlap, surely_overlap

#: Many small regions of one subresource end here. Dropping the oldest can only hide a hazard.
_MOST_PASTS = 16
_Pasts = tuple[Past, ...]
_OF_PRESENTATION = frozenset({PRESENTATION})


class Subresources(NamedTuple):
    aspect: str
    level: int
    layers: range


class Pair(NamedTuple):
    """Two accesses that need an order."""

    earlier: Past
    step: int
    later: Use | Ordering
    footprint: Footprint
    where: Subresources
    #: The dependency that gives the order. None is a hazard.
    link: Link | None
    #: For a transition: its own dependencies.
    own: Sequence[Link] = ()

    @property
    def is_hazard(self) -> bool:
        return self.link is None and self.earlier is not UNSEEN

    @property
    def is_sure(self) -> bool:
        links = (*self.earlier.links, *self.own)
        return self.earlier is not UNSEEN and all(it.dependency.is_sure for it in links)

    @property
    def is_read(self) -> bool:
        return isinstance(self.later, Use) and not self.later.accesses <= WRITES

    @property
    def kind(self) -> str:
        earlier = "WRITE" if self.earlier.is_write else "READ"
        return f"{'READ' if self.is_read else 'WRITE'}-AFTER-{earlier}"


def _rivals(pasts: Sequence[Past], writes: bool) -> list[Past]:
    """A write that follows the reads since the last write also follows that write."""
    if not writes:
        return [each for each in pasts if each.is_write]
    last_read = max((each.time for each in pasts if not each.is_write), default=0)
    return [it for it in pasts if it is UNSEEN or it.time > last_read or not it.is_write]


def _link_before(use: Use, past: Past) -> Link | None:
    if past.is_write:
        return next((it for it in past.links if it.shows_writes_to(use)), None)
    return next((it for it in past.links if it.holds_back(use.stages)), None)


class Tracker:
    def __init__(self) -> None:
        self._rows: dict[Image, dict[tuple[str, int], Intervals[_Pasts]]] = defaultdict(dict)
        #: The images whose earlier accesses are unknown where they have no row.
        self._forgotten: set[Image] = set()
        self._time = self._step = 0
        self._links = GlobalLinks()
        #: The memory barriers of the last call, if it has the first form.
        self._of_call: list[Link] = []
        #: The times of the accesses that the host has waited for, and of those that it may have.
        self._finished, self._acquired, self._maybe_finished = 0, set[int](), 0
        #: By semaphore or fence: when it was signalled, and when the image was acquired for it.
        self._signals: dict[tuple[str, str], tuple[int, int | None]] = {}
        self._presented: dict[Image, int] = {}
        self._subpass_starts: dict[int, int] = {}

    # What is kept

    def _row(self, image: Image, aspect: str, level: int) -> Intervals[_Pasts]:
        if (row := self._rows[image].get((aspect, level))) is None:
            is_new = image not in self._forgotten and is_known(image.current_layout)
            row = self._rows[image][aspect, level] = Intervals(() if is_new else (UNSEEN,))
        return row

    def _up_to_date(self, pasts: _Pasts) -> _Pasts:
        found, met = [], len(self._links)
        for past in pasts:
            if past is UNSEEN or self._finished < past.time <= self._maybe_finished:
                if UNSEEN not in found:
                    found.append(UNSEEN)
            elif past.time > self._finished and past.time not in self._acquired:
                found.append(past if past.met == met else self._links.met_by(past))
        return tuple(found)

    def _certain(self, footprint: Footprint) -> Iterator[tuple[Subresources, _Pasts]]:
        for aspect in footprint.aspects if footprint.are_aspects_known else ():
            for level in footprint.levels.certain:
                row = self._row(footprint.image, aspect, level)
                layers = footprint.at_level(footprint.layers.certain, level)
                for run, pasts in row.within(layers):
                    yield Subresources(aspect, level, run), self._up_to_date(pasts)

    def _change(self, footprint: Footprint, change: Callable[[_Pasts], _Pasts]) -> None:
        """What it only may cover is not known from here on."""
        levels, layers = footprint.levels, footprint.layers
        sure_levels = levels.possible if levels.is_exact else levels.certain
        sure_layers = layers.possible if layers.is_exact else layers.certain
        for aspect, level in product(footprint.aspects, levels.possible):
            row = self._row(footprint.image, aspect, level)
            sure = sure_layers if footprint.are_aspects_known and level in sure_levels else range(0)
            row.update(sure, change)
            if unsure := range(sure.stop or layers.possible.start, layers.possible.stop):
                row.set(unsure, (UNSEEN,))

    def forget(self, image: Image | None) -> None:
        """Unseen code may have done anything with an image, or waited for all of them."""
        if image is None:
            self._maybe_finished = self._time
        else:
            self._rows.pop(image, None)
            self._forgotten.add(image)

    # Effects

    def _now(self, verb: str, **members: Any) -> Past:
        return Past(self._time, self._step, verb, met=len(self._links), **members)

    def _pairs_of(self, use: Use) -> Iterator[Pair]:
        writes = use.accesses <= WRITES
        for where, pasts in self._certain(use.footprint):
            if use.is_ordered:  # A load that only reads has not waited for earlier reads.
                start = self._subpass_starts.get(0, 0)
                pasts = tuple(it for it in pasts if not it.is_write and it.time < start)
            if "INPUT_ATTACHMENT_READ" in use.accesses and any(it.is_load for it in pasts):
                continue  # A subpass reads its input attachments after their loads.
            met = [each for each in pasts if may_overlap(each.texels, use.texels)]
            for past in _rivals(met, writes):
                if surely_overlap(past.texels, use.texels):
                    yield Pair(past, self._step, use, use.footprint, where, _link_before(use, past))

    def _add(self, use: Use) -> None:
        new = self._now(
            use.verb,
            stages=use.stages,
            accesses=use.accesses,
            texels=use.texels,
            is_load=use.is_load,
        )
        may_write = not use.accesses.isdisjoint(WRITES)

        def with_it(pasts: _Pasts) -> _Pasts:
            kept = (
                past
                for past in self._up_to_date(pasts)
                if not may_cover(use.texels, past.texels)
                or not (may_write or (past.stages, past.accesses) == (use.stages, use.accesses))
            )
            return (*kept, new)[-_MOST_PASTS:]

        self._change(use.footprint, with_it)

    def _link(self, dependency: Dependency) -> Link:
        starts, subpass, since = self._subpass_starts, dependency.subpass, ALWAYS
        if subpass == BEFORE_THE_PASS:
            since = range(starts.get(0, ALWAYS.stop))
        elif subpass is not None:
            since = range(starts.get(subpass, 0), starts.get(subpass + 1, ALWAYS.stop))
        return Link(dependency, self._time, self._step, since)

    def _after(self, pasts: _Pasts, links: list[Link]) -> _Pasts:
        pasts = self._up_to_date(pasts)
        return tuple(it if it is UNSEEN else it.after(links, it.met) for it in pasts)

    def _order(self, ordering: Ordering) -> Iterator[Pair]:
        links, footprint = list(map(self._link, ordering.dependencies)), ordering.footprint
        if footprint is None:
            self._of_call = self._of_call if ordering.is_simultaneous else []
            for each in links:
                self._links.add(each)
                if each.dependency.is_barrier and not each.dependency.is_version_2:
                    self._of_call.append(each)
        elif ordering.is_transition is None:
            self._change(footprint, lambda _pasts: (UNSEEN,))
        elif not ordering.is_transition:
            self._change(footprint, lambda pasts: self._after(pasts, links))
        else:
            # A call of the first form is one dependency, with the accesses of all its barriers.
            links += (it for it in self._of_call if it.time == self._time)
            for where, pasts in self._certain(footprint):
                for past in _rivals(pasts, writes=True):
                    link = next(filter(past.is_awaited_by, links), None)
                    # The transitions on one queue run in the order of their barriers.
                    if past is UNSEEN or not past.is_transition:
                        yield Pair(past, self._step, ordering, footprint, where, link, links)
            nearest = next((it for it in links if it.dependency.is_authors), None)
            moved = self._now("layout transition", links=tuple(links), nearest=nearest)
            self._change(footprint, lambda _pasts: (moved,))

    def _signal(self, signal: Signal) -> None:
        if signal.name is not None:
            self._signals[signal.kind, signal.name] = self._time, None
        else:  # It may be any, so a wait for one may be a wait for this.
            self._signals = {key: it for key, it in self._signals.items() if key[0] != signal.kind}

    def _wait(self, wait: Wait) -> None:
        is_seen = wait.name in self._signals
        until, acquired = self._signals.get(wait.name or ("", ""), (self._time, None))
        is_sure = wait.is_sure and (is_seen or wait.name is None)
        if wait.stages is None:
            self._finished = max(self._finished, until if is_sure else 0)
            self._maybe_finished = max(self._maybe_finished, until)
            if acquired:
                self._acquired.add(acquired)
            return
        scopes = {ALL_STAGES if is_seen else ALL_STAGES | _OF_PRESENTATION: range(until + 1)}
        if acquired:
            scopes[_OF_PRESENTATION] = range(acquired, acquired + 1)
        for stages, since in scopes.items():
            masks = Masks(stages, ALL_ACCESSES, wait.stages, ALL_ACCESSES)
            is_authors = acquired is None or stages is _OF_PRESENTATION
            kind = DependencyKind.WAIT if is_authors else DependencyKind.IMPLIED
            self._links.add(Link(Dependency(masks, is_sure, kind), self._time, self._step, since))

    def _acquire(self, acquisition: Acquisition) -> None:
        image = acquisition.image
        read = self._now("acquire", stages=_OF_PRESENTATION, accesses=frozenset({"MEMORY_READ"}))
        self._change(Footprint.whole(image), lambda _pasts: (read,))
        # The image is free only once all that came before its last presentation is done.
        self._signals |= dict.fromkeys(
            acquisition.names, (self._presented.get(image, 0), self._time)
        )

    def _pairs_in(self, effects: Sequence[Effect]) -> Iterator[Pair]:
        for are_uses, alike in groupby(effects, key=lambda effect: isinstance(effect, Use)):
            if are_uses:
                self._time += 1
                uses = [each for each in alike if isinstance(each, Use)]
                yield from (pair for use in uses for pair in self._pairs_of(use))
                for use in uses:
                    self._add(use)
                continue
            for effect in alike:
                if not (isinstance(effect, Ordering) and effect.is_simultaneous):
                    self._time += 1
                if isinstance(effect, Ordering):
                    yield from self._order(effect)
                elif isinstance(effect, SubpassStart):
                    earlier = self._subpass_starts if effect.subpass else {}
                    self._subpass_starts = earlier | {effect.subpass: self._time}
                elif isinstance(effect, Signal):
                    self._signal(effect)
                elif isinstance(effect, Wait):
                    self._wait(effect)
                elif isinstance(effect, Acquisition):
                    self._acquire(effect)
                elif isinstance(effect, Presentation):
                    self._presented[effect.image] = self._time

    def run(self, step: int, effects: Sequence[Effect]) -> list[Pair]:
        """Apply a step, and give each earlier access that one of its own has to follow."""
        self._step = step
        return list(self._pairs_in(effects))
