"""A picture as plain text, for builders that cannot draw."""

from collections.abc import Iterator

from .shapes import Picture


def _aligned(rows: list[list[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for head, *cells in rows:
        yield " ".join([head.ljust(widths[0]), *map(str.rjust, cells, widths[1:])]).rstrip()


def render(picture: Picture) -> str:
    parts = (part if isinstance(part, str) else "\n".join(_aligned(part)) for part in picture.plain)
    return "\n".join(parts).replace("−", "-")
