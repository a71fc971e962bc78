"""The pieces of text that a program is put together from, and lines in them."""

from collections.abc import Sequence
from typing import NamedTuple

#: More lines than a part can have. A line of part N is that line plus N times this.
_LINES_APART = 10_000_000


class Part(NamedTuple):
    """A block or a file."""

    text: str
    #: The file that it is in, and the line at which it starts there. Messages use both.
    name: str = ""
    first_line: int = 1


def line_in(part_index: int, line: int) -> int:
    """One number for a line of any part. For the first part it is the line itself."""
    return part_index * _LINES_APART + line


def split_line(line: int) -> tuple[int, int]:
    """The index of a line's part, and the line in that part."""
    return divmod(line, _LINES_APART)


def origin_of(line: int, parts: Sequence[Part]) -> tuple[str, int]:
    """The file of a line, and the line in that file."""
    index, own = split_line(line)
    return parts[index].name, parts[index].first_line + own - 1


def line_in_words(line: int, parts: Sequence[Part], seen_from: int = 0) -> str:
    """Such as "line 12", with the file if the part `seen_from` is in another."""
    name, number = origin_of(line, parts)
    is_near = split_line(line)[0] == seen_from or (name and name == parts[seen_from].name)
    return f"line {number}" if is_near else f"line {number} of {name or 'the context'}"
