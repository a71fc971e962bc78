"""A picture in LaTeX's own ``picture`` environment, which needs no converter."""

from collections.abc import Iterator
from itertools import pairwise

from .shapes import FONTS, PAINTS, Paint, Picture

_POINTS_PER_PIXEL = 0.7
_COLOURS = {"ink": "1F2328", "muted": "565B61", "faint": "B8BCC0", "bad": "B3261E"}
_ANCHORS = {"start": "l", "middle": "", "end": "r"}
_ESCAPES = str.maketrans(
    {char: f"\\{char}" for char in "#$%&_{}"}
    | {"\\": r"\textbackslash{}", "^": r"\^{}", "~": r"\textasciitilde{}", "|": r"\textbar{}"}
    | {
        "×": r"$\times$",
        "✕": r"$\times$",
        "→": r"$\rightarrow$",
        "↑": r"$\uparrow$",
        "↓": r"$\downarrow$",
        "↔": r"$\leftrightarrow$",
        "∅": r"$\emptyset$",
        "−": "$-$",
        "–": "--",
        "·": r"$\cdot$",
        "•": r"$\bullet$",
        "●": r"$\bullet$",
        "○": r"$\circ$",
        "…": r"\ldots{}",
    }
)


def _on_white(paint: Paint) -> str:
    channels = bytes.fromhex(paint.fill[1:])
    return "".join(f"{round(255 + (level - 255) * paint.opacity):02X}" for level in channels)


def _segment(x: int, y: int, to_x: int, to_y: int) -> str:
    if x != to_x and y != to_y:
        return rf"\qbezier({x},{y})({(x + to_x) / 2},{(y + to_y) / 2})({to_x},{to_y})"
    direction, length = ("0,1", abs(to_y - y)) if x == to_x else ("1,0", abs(to_x - x))
    return rf"\put({min(x, to_x)},{min(y, to_y)}){{\line({direction}){{{length}}}}}"


def _commands(picture: Picture) -> Iterator[str]:
    top = picture.height
    for x, y, part in picture.parts:
        yield rf"\put({x},{top - y - part.height}){{"
        yield from _commands(part)
        yield "}"
    # Fills are opaque here, so the palest go underneath.
    for name, boxes in sorted(picture.boxes.items(), key=lambda item: PAINTS[item[0]].opacity):
        paint = PAINTS[name]
        yield rf"\color[HTML]{{{_on_white(paint)}}}"
        if paint.opacity > 0:
            for x, y, w, h in boxes:
                yield rf"\put({x},{top - y - h}){{\rule{{{w}\unitlength}}{{{h}\unitlength}}}}"
        yield rf"\color[HTML]{{{_COLOURS[paint.outline]}}}"
        frame = r"\dashbox{2}" if paint.is_dashed else r"\framebox"
        for x, y, w, h in boxes:
            yield rf"\put({x},{top - y - h}){{{frame}({w},{h}){{}}}}"
    for colour, lines in picture.lines.items():
        yield rf"\color[HTML]{{{_COLOURS[colour]}}}"
        for line in lines:
            for (x, y), (to_x, to_y) in pairwise(zip(line[::2], line[1::2], strict=True)):
                yield _segment(x, top - y, to_x, top - to_y)
    for (name, anchor), texts in picture.texts.items():
        font = FONTS[name]
        size, series = round(font.size * _POINTS_PER_PIXEL), "bf" if font.is_bold else "md"
        yield rf"\color[HTML]{{{_COLOURS[font.colour]}}}"
        yield rf"\fontsize{{{size}}}{{{size}}}\{series}series"
        for x, y, words in texts:
            box = rf"\makebox(0,0)[{_ANCHORS[anchor]}b]{{\smash{{{words.translate(_ESCAPES)}}}}}"
            yield rf"\put({x},{top - y}){{{box}}}"


def render(picture: Picture) -> str:
    """One box, shrunk if it is wider than the line, or too tall to share a page with a verdict."""
    return "%\n".join(
        [
            r"\resizebox{!}{\ifdim\height>.85\textheight.85\textheight\else\height\fi}{",
            r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{\sffamily",
            rf"\setlength{{\unitlength}}{{{_POINTS_PER_PIXEL}pt}}",
            rf"\begin{{picture}}({picture.width},{picture.height + 6})",
            *_commands(picture),
            r"\end{picture}}}",
        ]
    )
