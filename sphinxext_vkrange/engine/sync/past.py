"""An earlier access to a subresource, and what the barriers since have made of it."""

from collections.abc import Iterable
from typing import NamedTuple

from ...vulkan.stages import accesses_in, is_write, stages_in, with_earlier, with_later
from .effects import NO_BITS, Dependency, Texels, Use

ALWAYS = range(2**62)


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

    @property
    def is_transition(self) -> bool:
        return not self.stages

    @property
    def is_write(self) -> bool:
        return all(map(is_write, self.accesses))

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
        past = self._replace(met=met)
        for link in links:
            if link.dependency.noun and link.time > past.time:
                past = past._replace(nearest=link)
            is_new = all(link.dependency != it.dependency for it in past.links)
            if is_new and past.is_awaited_by(link):
                past = past._replace(links=(*past.links, link))
        return past


#: Stands for whatever code that we cannot see has done.
UNSEEN = Past(-1, -1, "")


def surely_overlap(one: Texels | None, other: Texels | None) -> bool:
    if one is None or other is None:
        return True
    pairs = zip(one.spans, other.spans, strict=False)
    return all(max(own.start, its.start) < min(own.stop, its.stop) for own, its in pairs)


def may_cover(one: Texels | None, other: Texels | None) -> bool:
    if one is None or not one.is_exact:
        return True
    if other is None:
        return False
    pairs = zip(one.spans, other.spans, strict=False)
    return all(own.start <= its.start and its.stop <= own.stop for own, its in pairs)
