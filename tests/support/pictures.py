"""An example's pictures, and the shapes in them."""

from sphinxext_vkrange import check
from sphinxext_vkrange.drawing.shapes import FONTS, PAINTS
from sphinxext_vkrange.pages.pictures import Illustration


def pictures_of(report):
    illustration = Illustration.of(report._checked.cases[0].result)
    return illustration.draw() if illustration else []


def only_picture(example):
    (picture,) = pictures_of(check(example))
    return picture


def parts_of(picture, left=0, top=0):
    """It and all that is placed in it, each with its x and y."""
    yield left, top, picture
    for x, y, part in picture.parts:
        yield from parts_of(part, left + x, top + y)


def boxes(picture, *paints):
    """Each is x, y, width and height. They go from left to right."""
    return sorted(
        (left + x, top + y, width, height)
        for left, top, part in parts_of(picture)
        for paint in paints
        for x, y, width, height in part.boxes.get(paint, ())
    )


def labels(picture):
    """Each is x, y and the words."""
    return [
        (left + x, top + y, words)
        for left, top, part in parts_of(picture)
        for texts in part.texts.values()
        for x, y, words in texts
    ]


def cells_in(picture, box, colour):
    """The columns and the rows that lines of this colour rule a box into."""
    x, y, width, height = box
    lines = [
        (left + line[0], top + line[1], left + line[2], top + line[3])
        for left, top, part in parts_of(picture)
        for line in part.lines.get(colour, ())
    ]
    down = [it for it in lines if x < it[0] == it[2] < x + width and it[1] <= y < it[3]]
    across = [it for it in lines if y < it[1] == it[3] < y + height and it[0] <= x < it[2]]
    return len(down) + 1, len(across) + 1


def marks_a_fault(picture):
    return any(
        any(PAINTS[paint].outline == "bad" for paint in part.boxes)
        or any(FONTS[font].colour == "bad" for font, _anchor in part.texts)
        or "bad" in part.lines
        for _x, _y, part in parts_of(picture)
    ) or any("✕" in words for _x, _y, words in labels(picture))
