"""The pieces of text that a program is put together from, and locations in them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ..errors import ExampleError

_PRIVATE = "__of_file_"


@dataclass(frozen=True, eq=False, slots=True)
class Part:
    """A block or a file. Two blocks with the same text are still two parts."""

    text: str
    #: The file that it is in, and the line at which it starts there. Messages use both.
    name: str = ""
    first_line: int = 1
    #: Where its `#include`s are followed from. With None, they are not.
    path: Path | None = None
    #: It is what a compiler gets, so nothing in it is left out.
    is_whole_file: bool = False


class Location(NamedTuple):
    part: Part
    #: Counted from 1 in the part.
    line: int

    @property
    def in_file(self) -> tuple[str, int]:
        """The name of its file, and its line there."""
        return self.part.name, self.part.first_line + self.line - 1

    def in_words(self, seen_from: Part) -> str:
        """Such as "line 12", with the file if `seen_from` is in another."""
        name, number = self.in_file
        is_near = self.part is seen_from or (name and name == seen_from.name)
        return f"line {number}" if is_near else f"line {number} of {name or 'the context'}"


#: For a value that no code has written, such as one from `let`.
NOWHERE = Location(Part(""), 0)
#: By the path of each member, such as "view.layerCount".
Locations = dict[str, Location]


class Unread(NamedTuple):
    """A file that an `#include` leads to, and why it is not read."""

    location: Location
    name: str
    cause: str

    @property
    def message(self) -> str:
        return f"`{self.name}` is not read. {self.cause}"

    def in_words(self, seen_from: Part) -> str:
        return f"`{self.name}` on {self.location.in_words(seen_from)} is not read. {self.cause}"


class Reached(NamedTuple):
    """The files that some code's `#include`s lead to."""

    parts: Sequence[Part] = ()
    #: The file of each `#include` that is followed, and the source file that goes with a header.
    included_at: Mapping[Location, Part] = {}
    source_of: Mapping[Part, Part] = {}
    unread: Sequence[Unread] = ()
    #: The macros that the user gives, as lines of `#define`.
    defines: Part = NOWHERE.part
    #: The program's source files that go with no header.
    neighbours: Sequence[Part] = ()
    #: Those that the author names for their definitions, which are read first.
    context: Sequence[Part] = ()


NO_FILES = Reached()


def private_name(name: str, file_number: int) -> str:
    """For a name that one file has for itself, and another for something else."""
    return f"{name}{_PRIVATE}{file_number}"


def as_written(name: str) -> str:
    return re.sub(rf"{_PRIVATE}\d+", "", name)


class CodeError(ExampleError):
    """An error in any part of a program. A front needs it as a line of the part that it shows."""

    def __init__(self, message: str, location: Location) -> None:
        super().__init__(message)
        self.location = location
