"""What a step tells the tracker: how it uses subresources, and what it orders."""

from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple, TypeAlias

from ...vulkan.image import Image
from ...vulkan.stages import ALL_COMMANDS
from ...vulkan.unknown import is_known
from ..footprint import Footprint

NO_BITS: frozenset[str] = frozenset()
ALL_STAGES, ALL_ACCESSES = frozenset({ALL_COMMANDS}), frozenset({"MEMORY_READ", "MEMORY_WRITE"})
MASK_MEMBERS = ("srcStageMask", "srcAccessMask", "dstStageMask", "dstAccessMask")


class Masks(NamedTuple):
    """Those of a barrier or a subpass dependency, in the order of `MASK_MEMBERS`."""

    src_stages: frozenset[str]
    src_accesses: frozenset[str]
    dst_stages: frozenset[str]
    dst_accesses: frozenset[str]


WIDEST = Masks(ALL_STAGES, ALL_ACCESSES, ALL_STAGES, ALL_ACCESSES)


class DependencyKind(Enum):
    """Each value is how a message names it."""

    BARRIER = "barrier"
    SUBPASS = "dependency"
    WAIT = "wait"
    #: It follows from the spec or from another, so an author cannot change it.
    IMPLIED = "implied dependency"


class Dependency(NamedTuple):
    #: An unknown one is as wide as can be, so that it causes no hazard.
    masks: Masks
    is_sure: bool = True
    kind: DependencyKind = DependencyKind.BARRIER
    #: Its masks have 64 bits, and so can name the finer stages and accesses.
    is_version_2: bool = False
    #: For a subpass dependency: the subpass that it waits for, or `BEFORE_THE_PASS`.
    subpass: int | None = None

    @classmethod
    def of(
        cls, masks: Masks, is_version_2: bool, kind: DependencyKind = DependencyKind.BARRIER
    ) -> "Dependency":
        if not (is_sure := all(map(is_known, masks))):
            both = zip(masks, WIDEST, strict=True)
            masks = Masks(*(own if is_known(own) else widest for own, widest in both))
        return cls(masks, is_sure, kind, is_version_2)

    @property
    def is_barrier(self) -> bool:
        return self.kind is DependencyKind.BARRIER

    @property
    def is_authors(self) -> bool:
        return self.kind is not DependencyKind.IMPLIED

    @property
    def without_accesses(self) -> "Dependency":
        """What a barrier does to all that it does not name."""
        masks = Masks(self.masks.src_stages, NO_BITS, self.masks.dst_stages, NO_BITS)
        return self._replace(masks=masks, kind=DependencyKind.IMPLIED)


BEFORE_THE_PASS = -1


class Texels(NamedTuple):
    """A box in a subresource. Where its size is unknown, this is the part that it surely has."""

    spans: tuple[range, ...]
    is_exact: bool

    @classmethod
    def of(cls, start: Iterable[int], stop: Iterable[int], whole: Iterable[int]) -> "Texels | None":
        """None for all of the subresource."""
        spans, is_exact, is_whole = [], True, True
        for first, last, side in zip(start, stop, whole, strict=False):
            if is_known(first) and is_known(last):
                spans.append(range(min(first, last), max(first, last)))
                is_whole = is_whole and is_known(side) and spans[-1] == range(side)
            else:
                spans.append(range(1) if is_known(first) and first == 0 else range(0))
                is_exact = is_whole = False
        return None if is_whole else cls(tuple(spans), is_exact)


class Use(NamedTuple):
    """A read or a write. Those that follow each other in one step need no order."""

    footprint: Footprint
    #: It is in one of these stages, and is one of these accesses. Shaders do not tell us which.
    stages: frozenset[str]
    accesses: frozenset[str]
    #: Such as "copy" or "load".
    verb: str
    #: The member that an error points to.
    member: str = ""
    texels: Texels | None = None
    #: A pass orders its draws and its store after its own load, and so after earlier writes.
    is_ordered: bool = False
    is_load: bool = False


class Ordering(NamedTuple):
    """Dependencies that act together."""

    dependencies: tuple[Dependency, ...]
    #: None is all images.
    footprint: Footprint | None = None
    #: Whether it changes the layout, which is a write. None if that is unknown.
    is_transition: bool | None = False
    member: str = ""
    #: It is in one call with the ordering before it, so neither follows the other.
    is_simultaneous: bool = False


class SubpassStart(NamedTuple):
    subpass: int


class Signal(NamedTuple):
    """A semaphore or a fence is signalled once all that came before is done."""

    #: "semaphore" or "fence".
    kind: str
    #: None if it is unknown.
    name: str | None


class Wait(NamedTuple):
    #: A kind and a name. None if it is unknown, or for a wait until the queue is idle.
    name: tuple[str, str] | None
    #: What a semaphore holds back. None if it is the host that waits.
    stages: frozenset[str] | None = None
    is_sure: bool = True


class Acquisition(NamedTuple):
    image: Image
    #: The semaphore and the fence that tell when the image is free.
    names: tuple[tuple[str, str], ...]


class Presentation(NamedTuple):
    image: Image


Effect: TypeAlias = Use | Ordering | SubpassStart | Signal | Wait | Acquisition | Presentation
