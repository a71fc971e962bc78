"""How a sparse-resident image divides into blocks and mip tails."""

from dataclasses import dataclass
from math import prod

from ...vulkan.formats import Extent
from ...vulkan.image import Image, in_blocks
from ...vulkan.unknown import Undecided, known

# The spec's "Standard Sparse Image Block Shapes", in texel blocks, by bytes per texel block.
_SHAPES_3D = {1: (64, 32, 32), 2: (32, 32, 32), 4: (32, 32, 16), 8: (32, 16, 16), 16: (16, 16, 16)}
_SHAPES_2D = {
    1: {1: (256, 256), 2: (128, 256), 4: (128, 128), 8: (64, 128), 16: (64, 64)},
    2: {1: (256, 128), 2: (128, 128), 4: (128, 64), 8: (64, 64), 16: (64, 32)},
    4: {1: (128, 128), 2: (64, 128), 4: (64, 64), 8: (32, 64), 16: (32, 32)},
    8: {1: (128, 64), 2: (64, 64), 4: (64, 32), 8: (32, 32), 16: (32, 16)},
    16: {1: (64, 64), 2: (32, 64), 4: (32, 32), 8: (16, 32), 16: (16, 16)},
}


@dataclass(frozen=True, slots=True, eq=False)
class Sparse:
    image: Image
    aspects: frozenset[str]
    given_granularity: Extent | None
    flags: frozenset[str]
    given_tail_start: int | None

    @property
    def is_metadata(self) -> bool:
        return self.aspects == frozenset({"METADATA"})

    @property
    def texel_block(self) -> Extent:
        return self.image.format.element(self.aspects).block_extent

    @property
    def standard_shape(self) -> Extent | None:
        """In texels. None where the spec defines no shape for the texel size."""
        image = self.image
        element = image.format.element(self.aspects)
        if self.is_metadata or element.planes or element.block_bytes not in _SHAPES_2D:
            return None
        if image.type == "3D":
            shape = _SHAPES_3D[element.block_bytes]
        elif image.type == "2D" and (flat := _SHAPES_2D[element.block_bytes].get(image.samples)):
            shape = (*flat, 1)
        else:
            return None
        width, height, depth = element.block_extent
        return shape[0] * width, shape[1] * height, shape[2] * depth

    @property
    def granularity(self) -> Extent:
        shape = known(self.given_granularity) or self.standard_shape
        if shape is None:
            raise Undecided("sparse.imageGranularity")
        width, height, depth = map(known, shape)
        return width, height, depth

    def extent(self, level: int) -> Extent:
        return self.image.level_extent(level, self.aspects)

    @property
    def computed_tail_start(self) -> int:
        if self.is_metadata:
            return 0
        return self.first_level_in_tail("ALIGNED_MIP_SIZE" in self.flags)

    def first_level_in_tail(self, aligned: bool) -> int:
        """The first that is smaller than a block or, if `aligned`, no multiple of it."""
        block = self.granularity
        for level in range(self.image.mip_levels):
            sides = zip(self.extent(level), block, strict=True)
            if any(side % unit if aligned else side < unit for side, unit in sides):
                return level
        return self.image.mip_levels

    @property
    def tail_start(self) -> int:
        """The first level in the mip tail, or `mipLevels` if there is none."""
        if self.given_tail_start is None:
            return self.computed_tail_start
        return min(known(self.given_tail_start), self.image.mip_levels)

    @property
    def tail_count(self) -> int:
        if self.tail_start == self.image.mip_levels:
            return 0
        return 1 if "SINGLE_MIPTAIL" in self.flags else self.image.array_layers

    def tiles(self, level: int) -> Extent:
        """Blocks across, down and deep in one layer of a level outside the tail."""
        return in_blocks(self.extent(level), self.granularity)

    def level_blocks(self, level: int) -> int:
        return prod(self.tiles(level)) if level < self.tail_start else 0

    @property
    def blocks_in_layer(self) -> int:
        return sum(prod(self.tiles(level)) for level in range(self.tail_start))

    @property
    def blocks(self) -> int:
        return self.blocks_in_layer * self.image.array_layers
