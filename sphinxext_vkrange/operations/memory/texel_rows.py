"""The rows of a linear image in memory, each as a bar."""

from typing import NamedTuple

from ...drawing.shapes import Picture, elide, width_of
from ...vulkan.formats import Format
from ...words.nouns import counted
from ...words.translation import translate

_TOP, _HEIGHT, _STEP = 38, 17, 20
_MARK_WIDTH, _MOST_ROWS = 16, 6
#: Where the brackets over the first row are drawn.
BRACKET_Y = _TOP - 7


class Rows(NamedTuple):
    element: Format
    #: How many texels or blocks a row has, and how many rows there are.
    across: int
    down: int
    pitch: int
    #: The first row's offset, if it is known.
    start: int | None
    #: The column and the row of the texel to mark.
    marked: tuple[int, int] | None

    @property
    def used(self) -> int:
        """The bytes of a row that hold texels."""
        return self.across * self.element.block_bytes

    @property
    def contents(self) -> str:
        """Such as "64 texels × 4 bytes = 256"."""
        noun = "texel" if self.element.block_extent == (1, 1, 1) else "block"
        each = counted(self.element.block_bytes, "byte")
        return f"{counted(self.across, noun)} × {each} = {self.used}"

    @property
    def left(self) -> int:
        """Where the bars start, after their labels."""
        return width_of(translate("row {row}", row=self.down)) + 10


def _texels(picture: Picture, rows: Rows, row: int, y: int, width: int) -> None:
    stretches = [(0, width)]
    if rows.marked and rows.marked[1] == row:
        at = (width - _MARK_WIDTH) * rows.marked[0] // max(rows.across - 1, 1)
        picture.cell(rows.left + at, y, _MARK_WIDTH, _HEIGHT, "marked", "•")
        stretches = [(0, at), (at + _MARK_WIDTH, width)]
    for start, end in stretches:
        if start < end:
            picture.box(rows.left + start, y, end - start, _HEIGHT, "taken")


def draw(picture: Picture, rows: Rows, split: int, width: int) -> int:
    """Each bar has texels up to `split`, and then padding or overlap.

    Gives the y for a bracket under the last bar.
    """
    left, y = rows.left, _TOP
    for row in elide(rows.down, rows.marked[1:] if rows.marked else (), _MOST_ROWS, context=1):
        label = "…" if row is None else translate("row {row}", row=row)
        picture.text(left - 8, y + 12, label, "note", "end")
        if row is not None:
            _texels(picture, rows, row, y, split)
            if split < width:
                paint = "spare" if rows.pitch > rows.used else "missing"
                picture.cell(left + split, y, width - split, _HEIGHT, paint)
            if rows.start is not None:
                offset = rows.start + row * rows.pitch
                words = translate("starts at {offset}", offset=offset)
                picture.text(left + width + 8, y + 12, words, "note")
                picture.plain.append(
                    translate("row {row} starts at {offset}", row=row, offset=offset)
                )
        y += _STEP
    return y + 4
