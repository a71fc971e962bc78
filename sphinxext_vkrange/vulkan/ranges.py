"""A subresource range, and what it selects from an image."""

from dataclasses import dataclass

from .formats import Extent
from .image import Image
from .unknown import is_known

REMAINING = 0xFFFFFFFF
FACES = ("+X", "-X", "+Y", "-Y", "+Z", "-Z")


@dataclass(slots=True, eq=False)
class Range:
    aspects: frozenset[str]
    base_level: int
    level_count: int
    base_layer: int
    layer_count: int


def _remainder(total: int, base: int) -> int:
    left = total - base
    return max(left, 0) if is_known(left) else left


@dataclass(slots=True, eq=False)
class Selection:
    """A range applied to an image. On its own, it is an example's bare ``range``."""

    image: Image
    range: Range

    @property
    def takes_slices(self) -> bool:
        """Whether the range's layers are the depth slices of a 3D image."""
        return False

    @property
    def layers_at_a_time(self) -> int:
        """What the number of layers has to be a multiple of."""
        return 1

    @property
    def layers_available(self) -> int:
        if self.takes_slices:
            return self.image.side(2, self.range.base_level)
        return self.image.array_layers

    @property
    def level_count(self) -> int:
        count = self.range.level_count
        if is_known(count) and count == REMAINING:
            return _remainder(self.image.mip_levels, self.range.base_level)
        return count

    @property
    def layer_count(self) -> int:
        count = self.range.layer_count
        if is_known(count) and count == REMAINING:
            return _remainder(self.layers_available, self.range.base_layer)
        return count

    @property
    def used_aspects(self) -> frozenset[str]:
        return self.range.aspects

    def extent(self, level: int) -> Extent:
        return self.image.level_extent(level, self.range.aspects if self._may_be_plane else None)

    @property
    def _may_be_plane(self) -> bool:
        aspects = self.range.aspects
        return not is_known(aspects) or any(name.startswith("PLANE") for name in aspects)
