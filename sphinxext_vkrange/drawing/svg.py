"""A picture as SVG. It has no ids and takes its ink from the page, so it fits any theme."""

from collections.abc import Iterator
from functools import lru_cache
from html import escape

from .shapes import FONTS, PAINTS, Box, Font, Line, LineLink, Paint, Picture, Text

_FAMILY = "system-ui,'DejaVu Sans',sans-serif"
_STANDALONE_STYLE = (
    "<style>svg{color:#1f2328;background:#fff}.vkrange-bad{color:#b3261e}"
    "@media(prefers-color-scheme:dark){svg{color:#e6e8ea;background:#16181b}"
    ".vkrange-bad{color:#ff8a80}}</style>"
)
_GAP = 14


def _stroke(colour: str) -> str:
    tones = {"bad": 'class="vkrange-bad"', "faint": 'stroke-opacity=".3"'}
    return 'stroke="currentColor" ' + tones.get(colour, 'stroke-opacity=".75"')


def _paint(paint: Paint) -> str:
    dashes = ' stroke-dasharray="3 2"' if paint.is_dashed else ""
    return (
        f'<g fill="{paint.fill}" fill-opacity="{paint.opacity}" {_stroke(paint.outline)}{dashes}>'
    )


def _font(font: Font) -> str:
    tone = {"bad": ' class="vkrange-bad"', "muted": ' fill-opacity=".8"'}.get(font.colour, "")
    weight = ' font-weight="bold"' if font.is_bold else ""
    return f'font-size="{font.size}"{weight}{tone}'


def _rect(box: Box) -> str:
    x, y, width, height = box
    return f'<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="2"/>'


def _stretch(line: Line) -> str:
    return f"M{' '.join(map(str, line))}"


def _text(text: Text) -> str:
    x, y, words = text
    return f'<text x="{x}" y="{y}">{escape(words, quote=False)}</text>'


_PAINTS = {name: _paint(paint) for name, paint in PAINTS.items()}
_FONTS = {name: _font(font) for name, font in FONTS.items()}


@lru_cache(maxsize=512)  # Examples share cube nets and parts of grids, which nothing changes.
def _markup(picture: Picture) -> str:
    return "".join(_shapes(picture))


def _shapes(picture: Picture) -> Iterator[str]:
    for x, y, part in picture.parts:
        yield f'<g transform="translate({x} {y})">{_markup(part)}</g>' if x or y else _markup(part)
    for paint, boxes in picture.boxes.items():
        yield f"{_PAINTS[paint]}{''.join(map(_rect, boxes))}</g>"
    for colour, lines in picture.lines.items():
        yield f'<path fill="none" {_stroke(colour)} d="{"".join(map(_stretch, lines))}"/>'
    for (font, anchor), texts in picture.texts.items():
        yield f'<g {_FONTS[font]} text-anchor="{anchor}">{"".join(map(_text, texts))}</g>'


def _svg(
    width: int,
    height: int,
    margin: float,
    description: str,
    attributes: str,
    body: str,
    role: str = "img",
) -> str:
    full_width, full_height = round(width + 2 * margin), round(height + 2 * margin)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{full_width}" height="{full_height}" '
        f'viewBox="-{margin} -{margin} {full_width} {full_height}" fill="currentColor" '
        f'font-family="{_FAMILY}" role="{role}" aria-label="{escape(description)}"'
        f"{attributes}>{body}</svg>"
    )


def link(area: LineLink, target: str, classes: str) -> str:
    """It lies over the picture, and is invisible until the page's styles mark it."""
    attributes = f'href="#{escape(target)}" class="{classes}" fill-opacity="0"'
    return f"<a {attributes}><title>{escape(area.title)}</title>{_rect(area.box)}</a>"


def inline(picture: Picture, links: str = "") -> str:
    # It may shrink a little to fit. Past that it scrolls, so that its labels stay legible.
    min_width = f' style="min-width:{picture.width * 4 // 5}px"'
    # A screen reader would pass over the links in an "img".
    body, role = _markup(picture) + links, "group" if links else "img"
    return _svg(picture.width, picture.height, 0.5, picture.description, min_width, body, role)


def standalone(pictures: list[Picture]) -> str:
    """A file with the pictures in rows, and with colours of its own for light and dark."""
    room = max(640, *(picture.width for picture in pictures))
    x = y = width = height = 0
    groups = []
    for picture in pictures:
        if x + picture.width > room:
            x, y = 0, height + _GAP
        groups.append(f'<g transform="translate({x} {y})">{_markup(picture)}</g>')
        width, height = max(width, x + picture.width), max(height, y + picture.height)
        x += picture.width + 2 * _GAP
    description = " ".join(picture.description for picture in pictures)
    body = f"<title>{escape(description)}</title>{_STANDALONE_STYLE}{''.join(groups)}"
    return _svg(width, height, 10.5, description, "", body) + "\n"
