"""The words that the grid and the pyramid share."""

from functools import partial
from math import inf

from ...drawing.shapes import Picture
from ...vulkan.formats import Extent, Format
from ...vulkan.image import Image
from ...vulkan.unknown import if_known, is_known
from ...words.nouns import numbered
from ...words.translation import message, translate
from ...words.wording import size
from .axes import Axis
from .regions import Aspect, Regions

#: Of each level that is shown. A gap, a missing level and one of unknown size have None.
Extents = tuple[Extent | None, ...]

#: A paint's legend, and its mark in plain text.
_KEYS = {
    "touched": ("~", message("not in the view, but its layout transitions affect it too")),
    "barred": ("!", message("in an incomplete cube, which must not be accessed")),
    "missing": ("x", message("in the range, but not in the image")),
}
PLAIN_MARKS = {"idle": ".", **{paint: mark for paint, (mark, _words) in _KEYS.items()}}


def extents_of(image: Image, aspect: str | None, levels: Axis) -> Extents:
    plane = frozenset({aspect}) if aspect and aspect.startswith("PLANE") else None
    total = image.mip_levels if is_known(image.mip_levels) else inf
    return tuple(
        [
            None if it is None or it >= total else if_known(partial(image.level_extent, it, plane))
            for it in levels
        ]
    )


def of_level(level: int | None, extent: Extent | None) -> str:
    if level is None:
        return "…"
    name = numbered("level", level)
    return f"{name} · {size(extent)}" if extent else name


def of_aspect(of: Format | None, taken: Regions, aspect: Aspect) -> list[str]:
    """Its name, and what more there is to say. Colour alone needs no name."""
    name, exists = aspect
    if not name or (name == "COLOR" and len(taken.aspects) == 1):
        return []
    if of and name in of.planes:
        return [name, str(of.planes[name].format)]
    return [name] if exists else [name, translate("not in the format")]


def add_legend(picture: Picture, left: int, taken: Regions, paints: set[str]) -> None:
    if taken.is_numbered:
        picture.key(left, "z", "0", translate("the index of the range that takes it"))
    if "overlap" in paints:
        picture.key(left, "overlap", "+", translate("taken by more than one range"))
    for paint, (mark, words) in _KEYS.items():
        if paint in paints:
            picture.key(left, paint, "", translate(words))
            picture.plain.append(f"{mark} {translate(words)}")
