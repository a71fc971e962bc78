"""An earlier access to a subresource, and what the barriers since have made of it."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...vulkan.stages import (
    PRESENTATION,
    WRITES,
    accesses_in,
    stages_in,
    with_earlier,
    with_later,
)
from .effects import NO_BITS, Dependency, Texels, Use

ALWAYS = range(2**62)
#: An access meets these one by one, so that a message can name the nearest.
_RECENT_LINKS = 8


class Link(NamedTuple):
    """A dependency at its place in the run."""

    dependency: Dependency
    time: int
    step: int
    #: The times of the accesses that it can wait for.
    since: range = ALWAYS

    def holds_back(self, stages: frozenset[str]) -> bool:
        return not with_later(self.dependency.masks.dst_stages).isdisjoint(stages)

    def shows_writes_to(self, use: Use) -> bool:
        masks = self.dependency.masks
        is_in_stage = not stages_in(masks.dst_stages).isdisjoint(use.stages)
        return is_in_stage and not accesses_in(masks.dst_accesses).isdisjoint(use.accesses)


class Past(NamedTuple):
    time: int
    step: int
    verb: str
    #: A layout transition has neither.
    stages: frozenset[str] = NO_BITS
    accesses: frozenset[str] = NO_BITS
    texels: Texels | None = None
    #: The dependencies that wait for it, outright or through a chain.
    links: tuple[Link, ...] = ()
    #: The last one that an author could have made wait for it.
    nearest: Link | None = None
    #: How many of the dependencies on all images it has met.
    met: int = 0
    is_load: bool = False

    @property
    def is_transition(self) -> bool:
        return not self.stages

    @property
    def is_write(self) -> bool:
        return self.accesses <= WRITES

    def is_awaited_by(self, link: Link) -> bool:
        masks = link.dependency.masks
        if self.time >= link.since.stop:
            return False
        waited_for = with_earlier(masks.src_stages)
        if any(it.time < link.time and it.holds_back(waited_for) for it in self.links):
            return True
        if self.time not in link.since or self.is_transition:
            return False
        if not self.is_write:
            return not waited_for.isdisjoint(self.stages)
        is_in_stage = not stages_in(masks.src_stages).isdisjoint(self.stages)
        return is_in_stage and not accesses_in(masks.src_accesses).isdisjoint(self.accesses)

    def after(self, links: Iterable[Link], met: int) -> "Past":
        past, nearest = self, self.nearest
        for link in links:
            is_awaited = past.is_awaited_by(link)
            if is_awaited and all(link.dependency != it.dependency for it in past.links):
                past = past._replace(links=(*past.links, link))
            could_wait = link.time > self.time and (is_awaited or self.time in link.since)
            if link.dependency.is_authors and could_wait:
                nearest = link
        return past._replace(nearest=nearest, met=met)


class GlobalLinks:
    """The dependencies on all images. A past access meets them when it is next looked at.

    A long run repeats a few dependencies, so an old access need not meet them one by one.
    """

    def __init__(self) -> None:
        self._links: list[Link] = []
        self._positions: dict[Dependency, list[int]] = defaultdict(list)

    def __len__(self) -> int:
        return len(self._links)

    def add(self, link: Link) -> None:
        self._positions[link.dependency].append(len(self._links))
        self._links.append(link)

    def _first_to_await(self, past: Past, positions: list[int]) -> Iterator[int]:
        for index in range(bisect_left(positions, past.met), len(positions)):
            link = self._links[positions[index]]
            if past.is_awaited_by(link):
                yield positions[index]
                return
            # Its repeats can do no more, but for a wait, each of which has its own signal.
            is_in_reach = past.time < link.since.stop and PRESENTATION not in past.stages
            if is_in_reach and all(it.time < link.time for it in past.links):
                return

    def met_by(self, past: Past) -> Past:
        """Of the older ones, only the first of each kind to wait for the access matters."""
        recent = len(self._links) - _RECENT_LINKS
        while past.met < recent:
            waiting = {link.dependency for link in past.links}
            others = (it for each, it in self._positions.items() if each not in waiting)
            first = min([recent, *(at for it in others for at in self._first_to_await(past, it))])
            past = past.after([self._links[first]], first + 1)
        return past.after(self._links[past.met :], len(self._links))


#: Stands for whatever code that we cannot see has done.
UNSEEN = Past(-1, -1, "")


def surely_overlap(one: Texels | None, other: Texels | None) -> bool:
    if one is None or other is None:
        return True
    pairs = zip(one.spans, other.spans, strict=False)
    return all(max(own.start, its.start) < min(own.stop, its.stop) for own, its in pairs)


def may_overlap(one: Texels | None, other: Texels | None) -> bool:
    return any(it and not it.is_exact for it in (one, other)) or surely_overlap(one, other)


def may_cover(one: Texels | None, other: Texels | None) -> bool:
    if one is None or not one.is_exact:
        return True
    if other is None:
        return False
    pairs = zip(one.spans, other.spans, strict=False)
    return all(own.start <= its.start and its.stop <= own.stop for own, its in pairs)
