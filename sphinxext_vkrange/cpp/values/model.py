"""The values that the reader follows through code."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from ...errors import ExampleError
from ...readers.drafts import Draft
from ...vulkan.registry import Enumeration
from ...vulkan.unknown import Unknown


class Constant(int):
    """A number that came from one of Vulkan's enumerations."""

    kind: Enumeration

    @classmethod
    def of(cls, kind: Enumeration, number: int) -> "Constant":
        constant = cls(number)
        constant.kind = kind
        return constant


class Misspelt(NamedTuple):
    """A name that looks like one of an enumeration's, but is not."""

    kind: Enumeration
    written: str
    line: int


class Word(NamedTuple):
    """Text from `let`, which is read by the member that gets it."""

    text: str


class Tag(NamedTuple):
    """An `sType` constant."""

    type: str


class Handle(NamedTuple):
    """An image, with what it was created from."""

    draft: Draft


class Slot(NamedTuple):
    value: "Value"
    line: int = 0
    #: Rises with each assignment in the code. 0 for a value that no assignment gave.
    stamp: int = 0
    is_const: bool = False
    offset: int = 0
    #: A function or a lambda assigns to it, at times that we cannot know.
    is_shared: bool = False
    #: Without a declaration it may be a global or a class's member, which any helper can change.
    is_declared: bool = False


Slots: TypeAlias = dict[Hashable, Slot]


class Occurrence(NamedTuple):
    """A structure or a call that can be checked, or the error that stands in its way."""

    order: int
    label: str
    line: int
    draft: Draft | None
    error: ExampleError | None = None


#: The key of the slot that says from which offset a structure's other members are zero.
ZEROED = "(zeroed)"


@dataclass(eq=False, slots=True)
class Struct:
    """A structure, or an array if its type ends in ``[]``."""

    #: "" for a type that we do not read, None if the code never says.
    type: str | None
    is_hpp: bool = False
    line: int = 0
    slots: Slots = field(default_factory=dict)
    identity: Hashable = field(default_factory=object)
    name: str = ""
    #: The store's clock when it was made.
    created_at: int = 0

    @property
    def element_type(self) -> str | None:
        return self.type.removesuffix("[]") if self.type and self.type.endswith("[]") else None

    def element_name(self, index: Hashable) -> str:
        return f"{self.name}[{index if isinstance(index, int) else '…'}]"

    def struct_elements(self) -> list[tuple[Hashable, "Struct"]]:
        """The structures in an array of them, each after its index."""
        if not self.element_type:
            return []
        return [
            (key, slot.value) for key, slot in self.slots.items() if isinstance(slot.value, Struct)
        ]

    @property
    def last_assigned(self) -> int:
        """The stamp of the latest assignment to any part of it, or 0."""
        stamps = (
            max(slot.stamp, slot.value.last_assigned)
            if isinstance(slot.value, Struct)
            else slot.stamp
            for slot in self.slots.values()
        )
        return max(stamps, default=0)


class Place(NamedTuple):
    """A variable, a member or an element."""

    slots: Slots
    key: Hashable
    owner: Struct | None = None


class Pointer(NamedTuple):
    place: Place
    is_reference: bool = False


class Item(NamedTuple):
    """An argument, or an entry between braces."""

    value: "Value"
    line: int
    designators: tuple[str, ...] = ()
    #: The variable or member, if the item is nothing but its name.
    place: Place | None = None


class Braces(NamedTuple):
    """A list of initialisers, which means nothing until it meets a type."""

    items: list[Item]
    is_elided: bool
    line: int
    #: They are a call's parentheses.
    is_call: bool = False


Value: TypeAlias = int | Unknown | Misspelt | Word | Tag | Handle | Struct | Pointer | Braces
