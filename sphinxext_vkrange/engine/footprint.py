"""The subresources that a step touches, as far as its values tell."""

from typing import NamedTuple

from ..vulkan.image import Image
from ..vulkan.ranges import REMAINING, Selection
from ..vulkan.unknown import Unknown, if_known, is_known

MOST_LEVELS = 32
MOST_LAYERS = 2**32
_EVERY_ASPECT = ("COLOR", "DEPTH", "PLANE_0", "PLANE_1", "PLANE_2", "STENCIL")


class Span(NamedTuple):
    """Levels or layers. Where a count or a total is unknown, the two ranges differ."""

    #: These exist and are touched.
    certain: range
    possible: range
    #: Each of `possible` is touched if it exists.
    is_exact: bool


def _span(first: int, count: int, total: int, most: int) -> Span:
    limit = min(total, most) if is_known(total) else most
    if not is_known(first):
        return Span(range(0), range(limit), False)
    if is_known(count) and (count != REMAINING or is_known(total)):
        taken = range(first, limit if count == REMAINING else min(first + count, limit))
        return Span(taken, taken, True)
    # One unknown may be both the count and the total, as `mipLevels` often is in code.
    is_exact = is_known(count) or (first == 0 and bool(if_known(lambda: count == total)))
    possible = range(first, limit)
    return Span(possible[:1], possible, is_exact or len(possible) == 1)


def has_slice_layouts(image: Image) -> bool:
    """Whether the state has a layer for each slice of a 3D image, as `maintenance9` needs."""
    flags = image.flags
    return is_known(flags) and "2D_ARRAY_COMPATIBLE" in flags


def layers_of(image: Image, level: int) -> int:
    return image.side(2, level) if has_slice_layouts(image) else image.array_layers


def stored_aspects(image: Image) -> tuple[str, ...]:
    """The aspects that each have a state."""
    if not is_known(image.format):
        return _EVERY_ASPECT
    return tuple(sorted(image.format.planes or image.format.aspects))


class Footprint(NamedTuple):
    image: Image
    #: With planes in place of `COLOR`. If the mask is unknown, all that it may have.
    aspects: tuple[str, ...]
    are_aspects_known: bool
    levels: Span
    layers: Span
    #: The name of a value that it lacks, if any.
    missing: str = ""

    @classmethod
    def of(
        cls,
        image: Image,
        aspects: frozenset[str],
        levels: tuple[int, int],
        layers: tuple[int, int] | None,
    ) -> "Footprint":
        """Levels and layers are each a first and a count. None is all the layers or slices."""
        stored = stored_aspects(image)
        if is_known(aspects):
            has_planes = "COLOR" in aspects and "PLANE_0" in stored and is_known(image.format)
            stored = stored if has_planes else tuple(name for name in stored if name in aspects)
        first_layer, layer_count = layers or (0, REMAINING)
        # The first level has the most slices. Each level is cut to its own when it is visited.
        total = layers_of(image, levels[0] if is_known(levels[0]) else 0)
        missing = ""
        numbers: list[object] = [
            aspects,
            *levels,
            first_layer,
            layer_count,
            image.mip_levels,
            total,
        ]
        for value in numbers:
            if isinstance(value, Unknown):
                missing = missing or value.missing
        return cls(
            image,
            stored,
            is_known(aspects) or len(stored) == 1,
            _span(*levels, image.mip_levels, MOST_LEVELS),
            _span(first_layer, layer_count, total, MOST_LAYERS),
            missing,
        )

    @classmethod
    def whole(cls, image: Image) -> "Footprint":
        return cls.of(image, frozenset(stored_aspects(image)), (0, REMAINING), None)

    @classmethod
    def of_range(cls, selection: Selection) -> "Footprint":
        image, given = selection.image, selection.range
        layers: tuple[int, int] | None = (given.base_layer, given.layer_count)
        is_volume = is_known(image.type) and image.type == "3D"
        takes_slices = if_known(lambda: selection.takes_slices) if is_volume else False
        if is_volume and not (takes_slices and has_slice_layouts(image)):
            layers = None
        aspects = if_known(lambda: selection.used_aspects) or given.aspects
        found = cls.of(image, aspects, (given.base_level, given.level_count), layers)
        if takes_slices is None and has_slice_layouts(image):
            unsure = Span(range(0), found.layers.possible, False)
            return found._replace(layers=unsure, missing=found.missing or "device")
        return found

    @property
    def is_exact(self) -> bool:
        return self.are_aspects_known and self.levels.is_exact and self.layers.is_exact

    def at_level(self, layers: range, level: int) -> range:
        """Those of some layers that a level has."""
        if level and has_slice_layouts(self.image) and is_known(depth := self.image.side(2, level)):
            return range(layers.start, min(layers.stop, depth))
        return layers
