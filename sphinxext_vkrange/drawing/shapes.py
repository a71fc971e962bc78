"""Pictures as boxes, lines and text, in pixels from the top left, and their styles."""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple
from unicodedata import east_asian_width


class Paint(NamedTuple):
    """A box's style. Fills are translucent, so that they suit any page colour."""

    fill: str
    opacity: float
    #: "ink", "faint" or "bad".
    outline: str = "ink"
    is_dashed: bool = False


class Font(NamedTuple):
    size: int
    #: "ink", "muted" or "bad".
    colour: str = "ink"
    is_bold: bool = False


ORANGE, GREEN, BLUE, RED, GREY = "#f0851e", "#22b07d", "#3d8bf0", "#e5484d", "#808890"
PURPLE = "#a371f7"

PAINTS = {
    "idle": Paint(GREY, 0.1, "faint"),
    "x": Paint(ORANGE, 0.36),
    "y": Paint(GREEN, 0.34),
    "z": Paint(BLUE, 0.36),
    "taken": Paint(BLUE, 0.36),
    "marked": Paint(ORANGE, 0.36),
    "overlap": Paint(PURPLE, 0.36),
    "point": Paint(PURPLE, 1.0),
    "hollow": Paint(GREY, 0.0),
    "touched": Paint(BLUE, 0.12, is_dashed=True),
    "spare": Paint(GREY, 0.1, is_dashed=True),
    "barred": Paint(RED, 0.16, "bad", is_dashed=True),
    "missing": Paint(RED, 0.0, "bad", is_dashed=True),
}
_HUES = {"blue": BLUE, "orange": ORANGE, "green": GREEN, "purple": PURPLE, "grey": GREY}
PAINTS |= {name: Paint(hue, 0.36) for name, hue in _HUES.items()}
PAINTS |= {f"pale {name}": Paint(hue, 0.12, "faint") for name, hue in _HUES.items()}
FONTS = {
    "label": Font(11),
    "note": Font(11, "muted"),
    "small": Font(9),
    "strong": Font(11, is_bold=True),
    "face": Font(15, is_bold=True),
    "bad": Font(11, "bad"),
    "bad-small": Font(9, "bad"),
    "bad-face": Font(15, "bad", is_bold=True),
}

#: x, y, width and height.
Box = tuple[int, int, int, int]
#: The x and y of each point in turn.
Line = tuple[int, ...]
#: x, the y of the baseline, and the words.
Text = tuple[int, int, str]

#: The widths, in ems, of the characters that are unusually narrow or wide.
_EMS = dict.fromkeys(" .,:;il·|()jtfr-", 0.4) | dict.fromkeys("mwMW×+−=…#→↑↓↔∅✕", 0.95)


def _is_wide(char: str) -> bool:
    """As are Chinese characters and their punctuation."""
    return east_asian_width(char) in ("W", "F")


def _ems_of(char: str) -> float:
    return 1.02 if _is_wide(char) else _EMS.get(char, 0.76 if char.isupper() else 0.64)


def columns_of(words: str) -> int:
    """The width in a terminal."""
    return len(words) + sum(map(_is_wide, words))


@lru_cache(maxsize=4096)  # Every label is measured, and most are the same in all pictures.
def width_of(words: str, font: str = "label") -> int:
    """An upper estimate, made for DejaVu Sans, which is wider than other common faces."""
    ems = sum(map(_ems_of, words))
    return round(ems * FONTS[font].size * (1.13 if FONTS[font].is_bold else 1))


class LineLink(NamedTuple):
    """A part of a picture that stands for a line of the example."""

    box: Box
    #: Counted from 1.
    line: int
    title: str


class Picture:
    """Shapes by style, with a description for screen readers and a form for plain text."""

    def __init__(self, description: str = "") -> None:
        self.description = description
        #: Lines, and tables with rows of equal length.
        self.plain: list[str | list[list[str]]] = []
        self.boxes: dict[str, list[Box]] = defaultdict(list)
        self.lines: dict[str, list[Line]] = defaultdict(list)
        #: By font and anchor: "start", "middle" or "end".
        self.texts: dict[tuple[str, str], list[Text]] = defaultdict(list)
        #: Each with its x and y. They lie under the picture's own shapes.
        self.parts: list[tuple[int, int, Picture]] = []
        self.links: tuple[LineLink, ...] = ()
        #: What a phone shows first, since the rest would have to be scrolled to.
        self.close_ups: tuple[Picture, ...] = ()
        self.width = self.height = 0
        #: One cell tells a reader nothing, so pages leave it out.
        self.is_one_cell = False

    def _grow_to(self, right: int, bottom: int) -> None:
        self.width, self.height = max(self.width, right + 1), max(self.height, bottom + 1)

    def place(self, x: int, y: int, part: "Picture") -> None:
        """Add the shapes of a finished picture. Many may share it, and it becomes SVG once."""
        self.parts.append((x, y, part))
        self._grow_to(x + part.width - 1, y + part.height - 1)

    def box(self, x: int, y: int, width: int, height: int, paint: str) -> None:
        self.boxes[paint].append((x, y, width, height))
        self._grow_to(x + width, y + height)

    def line(self, *points: int, colour: str = "ink") -> None:
        self.lines[colour].append(points)
        self._grow_to(max(points[::2]), max(points[1::2]))

    def text(self, x: int, y: int, words: str, font: str = "label", anchor: str = "start") -> None:
        self.texts[font, anchor].append((x, y, words))
        if anchor == "end":
            right = x
        elif anchor == "middle":
            right = x + width_of(words, font) // 2
        else:
            right = x + width_of(words, font)
        self._grow_to(right, y + 4)

    def cell(self, x: int, y: int, width: int, height: int, paint: str, mark: str = "") -> None:
        """A box with a mark in the middle. A missing one is crossed out."""
        self.box(x, y, width, height, paint)
        if mark:
            self.texts["label", "middle"].append((x + width // 2, y + height // 2 + 4, mark))
        elif paint == "missing":
            self.cross(x + width // 2, y + height // 2)

    def cross(self, x: int, y: int) -> None:
        self.line(x - 4, y - 4, x + 4, y + 4, colour="bad")
        self.line(x - 4, y + 4, x + 4, y - 4, colour="bad")

    def bracket(
        self, left: int, right: int, y: int, words: str, font: str = "label", below: bool = False
    ) -> None:
        """A bracket along `y`. Words that are wider than it start at its left end."""
        ends = y - 4 if below else y + 4
        self.line(left, ends, left, y, right, y, right, ends, colour=FONTS[font].colour)
        baseline = y + 13 if below else y - 4
        if width_of(words, font) <= right - left:
            self.text((left + right) // 2, baseline, words, font, "middle")
        else:
            self.text(left, baseline, words, font)

    def key(self, x: int, paint: str, mark: str, words: str) -> None:
        """Add a line to the legend at the bottom."""
        y = self.height + 5
        self.cell(x, y, 26, 16, paint, mark)
        self.text(x + 32, y + 12, words, "note")

    def remark(self, words: str, font: str = "note") -> None:
        """Add a line of words at the bottom, to the plain form too."""
        self.text(1, self.height + (15 if self.height else 11), words, font)
        self.plain.append(words)


def _with_gaps(indexes: set[int]) -> list[int | None]:
    shown: list[int | None] = []
    previous = -1
    for index in sorted(indexes):
        if index - previous > 1:
            # A gap takes as much room as one index, so it stands for two at least.
            shown.append(index - 1 if index - previous == 2 else None)
        shown.append(index)
        previous = index
    return shown


def elide(length: int, keep: Iterable[int], room: int, context: int = 2) -> list[int | None]:
    """The indexes to draw, with None for each gap.

    They are the ends and those in `keep`, with up to `context` neighbours if there is room.
    """
    if length <= room:
        return list(range(length))
    kept = {index for index in (0, length - 1, *keep) if 0 <= index < length}
    for reach in range(context, 0, -1):
        near = {index + step for step in range(-reach, reach + 1) for index in kept}
        near.difference_update(range(-reach, 0), range(length, length + reach))
        if len(shown := _with_gaps(near)) <= room:
            return shown
    return _with_gaps(kept)
