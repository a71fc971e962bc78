"""The lines of some code that a block picks and shows, by the options of `literalinclude`."""

import re
import textwrap
from collections.abc import Mapping
from typing import NamedTuple

from ..errors import ExampleError
from ..words.wording import count, shorten
from .options import OptionError, about_option

OPTION_NAMES = ("start-after", "end-before", "lines", "dedent", "emphasize-lines", "linenos")
#: The options that may stand without a value.
FLAGS = ("dedent", "linenos")

_NUMBER = "[0-9]{1,9}"
_RUN = re.compile(rf"({_NUMBER})|({_NUMBER})? *- *({_NUMBER})?")


class NumberedLine(NamedTuple):
    #: In its file.
    number: int
    text: str


class Listing(NamedTuple):
    """Code as a page shows it."""

    text: str
    is_numbered: bool = False
    #: Counted from 1 in `text`.
    emphasized: tuple[int, ...] = ()
    #: For each of its lines, which line of the checked code that is. Empty if they count alike.
    checked_lines: tuple[int, ...] = ()

    def row_of(self, checked_line: int) -> int | None:
        """Counted from 1. None if that line is not shown."""
        lines = self.checked_lines or range(1, self.text.count("\n") + 2)
        return lines.index(checked_line) + 1 if self.text and checked_line in lines else None


def numbered(text: str, first_line: int) -> list[NumberedLine]:
    lines = text.removesuffix("\n").split("\n")
    return [NumberedLine(number, line) for number, line in enumerate(lines, first_line)]


def text_of(lines: list[NumberedLine]) -> str:
    return "\n".join(line.text for line in lines)


def _named_lines(written: str, total: int) -> list[int]:
    """The numbers that a text such as "1,3,5-10,20-" stands for."""
    numbers: dict[int, None] = {}
    for part in dict.fromkeys(map(str.strip, written.strip("[]").split(","))):
        if not (match := _RUN.fullmatch(part)) or part == "-":
            raise ExampleError(f"`{shorten(part)}` is no line or run of lines. Write `1,3,5-10`.")
        first = int(match[1] or match[2] or 1)
        last = int(match[1] or match[3] or max(first, total))
        if first < 1:
            raise ExampleError("Lines are counted from 1.")
        if last < first:
            raise ExampleError(f"`{part}` runs backwards.")
        if last > total:
            raise ExampleError(f"`{part}` is past the end: there are {count(total, 'line')}.")
        numbers |= dict.fromkeys(range(first, last + 1))
    return list(numbers)


def pick(lines: list[NumberedLine], options: Mapping[str, str]) -> list[NumberedLine]:
    for name in ("start-after", "end-before"):
        if (marker := options.get(name)) is not None:
            at = next((index for index, line in enumerate(lines) if marker in line.text), None)
            if at is None:
                raise OptionError(name, f"No line has `{shorten(marker)}`.")
            lines = lines[at + 1 :] if name == "start-after" else lines[:at]
    if "lines" in options:
        with about_option("lines"):
            lines = [lines[number - 1] for number in _named_lines(options["lines"], len(lines))]
    return lines


def with_gaps(lines: list[NumberedLine]) -> list[NumberedLine]:
    """With a blank line for each that was left out, so that messages count as the file does."""
    filled: list[NumberedLine] = []
    reached = lines[0].number if lines else 0
    for line in lines:
        filled += [NumberedLine(number, "") for number in range(reached + 1, line.number)]
        filled.append(line)
        reached = max(reached, line.number)
    return filled


def _dedented(lines: list[NumberedLine], written: str) -> str:
    if not written:
        return textwrap.dedent(text_of(lines))
    if not re.fullmatch(_NUMBER, written):
        raise ExampleError(f"Expected a number of characters or nothing, not `{shorten(written)}`.")
    width = int(written)
    if cut := next((line for line in lines if line.text[:width].strip()), None):
        raise ExampleError(f"That would cut into `{shorten(cut.text)}`.")
    return "\n".join(line.text[width:] for line in lines)


def listing(
    lines: list[NumberedLine], options: Mapping[str, str], checked: list[NumberedLine]
) -> Listing:
    """`lines` are those of `checked` that are shown."""
    with about_option("dedent"):
        text = _dedented(lines, options.get("dedent", ""))
    emphasized: list[int] = []
    if "emphasize-lines" in options:
        with about_option("emphasize-lines"):
            emphasized = _named_lines(options["emphasize-lines"], len(lines))
    # Among MyST's options in YAML, a flag is written with a truth value.
    linenos = options.get("linenos", "false").lower()
    if linenos not in ("", "true", "false"):
        raise OptionError("linenos", "It takes no value.")
    places = {line: place for place, line in enumerate(checked, 1)}
    return Listing(
        text.rstrip(), linenos != "false", tuple(emphasized), tuple(places[it] for it in lines)
    )
