"""The values that the reader follows through code."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from ...vulkan.registry import Enumeration
from ...vulkan.unknown import Unknown
from ..parsing.definitions import Function
from ..parts import NOWHERE, Location
from .datatypes import ANY, Type


class Constant(int):
    """A number that came from one of Vulkan's enumerations."""

    kind: Enumeration

    @classmethod
    def of(cls, kind: Enumeration, number: int) -> "Constant":
        constant = cls(number)
        constant.kind = kind
        return constant


class Either(Unknown):
    """One of a few numbers, after a branch that cannot be decided."""

    def __init__(self, options: tuple[int, ...]) -> None:
        super().__init__()
        self.options = options


class Unset(Unknown):
    """A variable that has been declared, and not yet given a value."""


class Varying(Unknown):
    """A value that changes from round to round of a loop, so `let` cannot be meant for it."""


class Misspelt(NamedTuple):
    """A name that looks like one of an enumeration's, but is not."""

    kind: Enumeration
    written: str
    location: Location


class Word(NamedTuple):
    """Text from `let`, which is read by the member that gets it."""

    text: str


class Tag(NamedTuple):
    """An `sType` constant."""

    type: str


@dataclass(eq=False, slots=True)
class Handle:
    """Something that Vulkan made. Copies of it are the same object."""

    #: The store's clock when it was made.
    born: int = 0
    #: The variable that keeps it longest, and when that variable's scope began.
    name: str = ""
    named_in: int | None = None
    #: It has gone where we cannot follow it, so any unknown handle may be it.
    is_lost: bool = False

    def element(self, index: Hashable) -> "Value":
        """For a handle that stands for an array of others: one of those."""
        return Unknown()

    def at_index(self, index: Hashable) -> "Handle | None":
        """For one that was made for a swapchain's first image: the one for another image."""
        return None


class Slot(NamedTuple):
    value: "Value"
    location: Location = NOWHERE
    #: The store's clock at the assignment. 0 for a value that no assignment gave.
    stamp: int = 0
    is_const: bool = False
    #: A callback assigns to it, at times that we cannot know.
    is_shared: bool = False
    #: As it was declared. None if that is out of sight, or is for its owner's type to say.
    type: Type | None = None


class Slots(dict[Hashable, Slot]):
    """The variables of a scope, or the members of a structure."""

    __slots__ = ("born",)

    def __init__(self, born: int = 0) -> None:
        #: The store's clock when they came to be.
        self.born = born


class MemberKey(NamedTuple):
    """The key of an unknown member or parameter."""

    owner: Hashable
    name: Hashable


class UnknownIndex(NamedTuple):
    """The key of an element that is picked by an unknown number."""

    identity: Hashable


#: The slot that says since when a structure's other members are zero.
ZEROED = "(zeroed)"
#: The slot with the length of an array.
LENGTH = "(length)"
#: The slot with the handle that gives an array's elements, such as a swapchain.
FILLED_BY = "(filled by)"
#: The slot of a span that points to its first element.
VIEWED = "(viewed)"
HIDDEN = (ZEROED, LENGTH, FILLED_BY, VIEWED)


@dataclass(eq=False, slots=True)
class Struct:
    """A structure, an object or an array."""

    type: Type
    slots: Slots
    location: Location = NOWHERE
    #: The offset of the code that made it. Its copies have the same.
    origin: int = 0
    #: What its unknown members are keyed by.
    identity: Hashable = field(default_factory=object)
    #: Where it is stored: the structure around it, if any, and its name or index.
    parent: "Struct | None" = None
    key: Hashable = None
    #: Some of its elements were picked by an unknown index, which may equal any other.
    has_unknown_index: bool = False
    #: The store's clock when Vulkan was last given it.
    used_at: int = 0
    #: Assignments up to this stamp need no report of their own.
    reported_until: int = 0
    #: Code out of sight may go on filling it in.
    is_unfinished: bool = False
    #: We ran its constructor, so it is of its type and of no class derived from that.
    has_exact_class: bool = False
    #: Vulkan has been given it, so its author has left no member for later.
    is_complete: bool = False
    #: `std::move` has been called on it, so a copy may take what it owns.
    may_be_moved: bool = False
    #: A pointer or a reference leads to one of its members.
    is_pointed_into: bool = False

    def at(self, key: Hashable) -> "Place":
        if VIEWED in self.slots and isinstance(key, int):
            first = self.slots[VIEWED].value
            if isinstance(first, Pointer):
                owner, start = first.place.owner, first.place.key
                return owner.at(start + key) if owner and isinstance(start, int) else first.place
        return Place(self.slots, key, self)

    def at_unknown_index(self, identity: Hashable) -> "Place":
        """It may be any of the elements, so the handles in them are lost."""
        self.has_unknown_index, pending = True, [self]
        while pending:
            for slot in pending.pop().slots.values():
                if isinstance(slot.value, Handle):
                    slot.value.is_lost = True
                elif isinstance(slot.value, Struct):
                    pending.append(slot.value)
        return self.at(UnknownIndex(identity))

    @property
    def name(self) -> str:
        """Such as "barriers[1]". A temporary has none."""
        outer = self.parent.name if self.parent else ""
        if not isinstance(self.key, str):
            return f"{outer}[{self.key if isinstance(self.key, int) else '…'}]" if outer else ""
        return f"{outer}.{self.key}" if outer else self.key

    def location_of(self, key: Hashable) -> Location:
        """Where a member was set or, if it was not, where the structure is."""
        slot = self.slots.get(key)
        return slot.location if slot and slot.location is not NOWHERE else self.location

    def parts(self) -> "list[Struct]":
        return [slot.value for slot in self.slots.values() if isinstance(slot.value, Struct)]

    @property
    def last_assigned(self) -> int:
        """The stamp of the latest assignment to any part of it, or 0."""
        stamps = [slot.stamp for slot in self.slots.values()]
        return max([0, *stamps, *(part.last_assigned for part in self.parts())])


@dataclass(slots=True)
class Place:
    """A variable, a member or an element."""

    slots: Slots
    key: Hashable
    owner: Struct | None = None


def point_into(place: Place) -> Place:
    """Note that the structures around a place have to stay where they are."""
    owner = place.owner
    while owner and not owner.is_pointed_into:
        owner.is_pointed_into, owner = True, owner.parent
    return place


class Pointer(NamedTuple):
    place: Place
    is_reference: bool = False
    #: -1 for a reverse iterator.
    step: int = 1


@dataclass(slots=True)
class Item:
    """An argument, or an entry between braces."""

    value: "Value"
    location: Location
    designators: tuple[str, ...] = ()
    #: The variable or member, if the item names one.
    place: Place | None = None

    def with_value(self, value: "Value") -> "Item":
        return Item(value, self.location, self.designators, self.place)


class Braces(NamedTuple):
    """A list of initialisers, which means nothing until it meets a type."""

    items: list[Item]
    is_elided: bool
    location: Location
    #: They are a call's parentheses.
    is_call: bool = False
    offset: int = 0


@dataclass(eq=False, slots=True)
class Closure:
    """A lambda with what it captures, or a function that is used as a value."""

    function: Function
    captured: Slots
    this: Struct


Value: TypeAlias = (
    int | float | Unknown | Misspelt | Word | Tag | Handle | Struct | Pointer | Braces | Closure
)


def identity_of(value: Value) -> Hashable:
    """What tells one unknown index or object from another."""
    if isinstance(value, Struct):
        return value.identity
    return value.key if isinstance(value, Unknown) else object()


def temporary(value: Value, born: int) -> Place:
    """A place for a value that has no variable."""
    slots = Slots(born)
    slots[0] = Slot(value, type=ANY)
    return Place(slots, 0)


def is_null(value: Any) -> bool:
    return isinstance(value, int) and value == 0
