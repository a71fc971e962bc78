"""A picture as plain text, for builders that cannot draw."""

from collections.abc import Iterator

from .shapes import Picture, columns_of


def _aligned(rows: list[list[str]]) -> Iterator[str]:
    widths = [max(map(columns_of, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        pads = [" " * (width - columns_of(cell)) for width, cell in zip(widths, row, strict=True)]
        cells = (pad + cell for pad, cell in zip(pads[1:], row[1:], strict=True))
        yield " ".join([row[0] + pads[0], *cells]).rstrip()


def render(picture: Picture) -> str:
    parts = (part if isinstance(part, str) else "\n".join(_aligned(part)) for part in picture.plain)
    return "\n".join(parts).replace("−", "-")
