"""What an example's ranges cover, in the plain numbers that the grid draws."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from ...vulkan.formats import COLOR
from ...vulkan.image import Image
from ...vulkan.ranges import FACES, REMAINING, Selection
from ...vulkan.unknown import if_known, is_known, known

#: More ranges than these cannot be told apart on one grid.
MOST_RANGES = 8
_FACES = [face.replace("-", "−") for face in FACES]
#: No side of 32 bits shrinks any further.
_LEVEL_OF_ONE_TEXEL = 32

#: An aspect to draw, and whether the format has it. Of an unknown format it may have no name.
Aspect = tuple[str | None, bool]


class DrawnSpan(NamedTuple):
    first: int
    #: None for all that remain.
    length: int | None

    def end(self, total: int | None) -> int:
        """One past the last index. A start beyond `total` still counts, so that it is drawn."""
        if self.length is not None:
            return self.first + self.length
        return max(total or 0, self.first + 1)


class Region(NamedTuple):
    aspects: frozenset[str] | None
    levels: DrawnSpan
    layers: DrawnSpan


def _span(first: int, length: int) -> DrawnSpan:
    return DrawnSpan(known(first), None if known(length) == REMAINING else length)


def _region(selection: Selection) -> Region:
    given, of = selection.range, selection.image.format
    aspects = if_known(lambda: selection.used_aspects)
    if aspects and "COLOR" in aspects and if_known(lambda: bool(of.planes)):
        aspects = aspects - COLOR | set(of.planes)
    levels = _span(given.base_level, given.level_count)
    return Region(aspects, levels, _span(given.base_layer, given.layer_count))


def _takes_volume(region: Region) -> bool:
    return region.layers in (DrawnSpan(0, 1), DrawnSpan(0, None))


def _aspects(image: Image, regions: Sequence[Region]) -> tuple[Aspect, ...]:
    named = {name for region in regions for name in region.aspects or ()}
    if not is_known(image.format):
        return tuple((name, True) for name in sorted(named)) or ((None, True),)
    stored = sorted(image.format.planes or image.format.aspects)
    absent = sorted(named.difference(stored))[:3]
    return tuple([(name, name in stored) for name in stored + absent])


class Regions(NamedTuple):
    regions: tuple[Region, ...]
    #: How many ranges there are, drawn or not.
    range_count: int
    aspects: tuple[Aspect, ...]
    #: The image's, if they are known.
    levels: int | None
    layers: int | None
    #: If the columns are the slices of a 3D image rather than layers, how many each level has.
    slices: tuple[int | None, ...]
    #: Whether they take a 3D image's one layer, which is drawn as all its slices.
    is_whole_volume: bool
    is_cube: bool = False
    #: Whether a layout transition reaches the slices beside those that are taken.
    touches_level: bool = False

    @classmethod
    def of(cls, image: Image, selections: Sequence[Selection]) -> "Regions | None":
        """None if a range's place is unknown."""
        drawn = selections[:MOST_RANGES]
        regions = if_known(lambda: tuple(map(_region, drawn)))
        if regions is None:
            return None
        is_volume = bool(
            if_known(lambda: image.type == "3D" and image.array_layers == 1 and image.extent[2] > 0)
        )
        in_slices = if_known(lambda: any(each.takes_slices for each in drawn))
        layers = if_known(lambda: image.array_layers)
        if in_slices is None and layers and any(it.layers.end(layers) > layers for it in regions):
            layers = None  # Those past the last may be slices, so they are not drawn as missing.
        is_whole = is_volume and not in_slices and all(map(_takes_volume, regions))
        if is_whole:
            regions = tuple(region._replace(layers=DrawnSpan(0, None)) for region in regions)
        sliced_levels = range(_LEVEL_OF_ONE_TEXEL + 1) if in_slices or is_whole else ()
        return cls(
            regions,
            len(selections),
            _aspects(image, regions),
            if_known(lambda: image.mip_levels),
            layers,
            tuple([if_known(partial(image.side, 2, level)) for level in sliced_levels]),
            is_whole,
        )

    @property
    def in_slices(self) -> bool:
        return bool(self.slices)

    @property
    def is_numbered(self) -> bool:
        return self.range_count > 1

    def columns(self, level: int) -> int | None:
        """The layers or slices that a level has."""
        return self.slices[min(level, _LEVEL_OF_ONE_TEXEL)] if self.slices else self.layers

    def has_level(self, level: int) -> bool:
        return self.levels is None or level < self.levels

    @property
    def cube_layers(self) -> range:
        """The layers of a cube view, as far as they are known."""
        if not self.is_cube:
            return range(0)
        span, total = self.regions[0].layers, self.columns(0)
        if span.length is None:
            return range(span.first, total or 0)
        return range(span.first, span.first + span.length)


def face_of(place: int) -> str:
    """The face at a place in a cube view, with a true minus sign."""
    return _FACES[place % 6]


def paint_of(place: int) -> str:
    return "xyz"[place % 6 // 2]
