"""Subresource ranges and the operations that take them."""

from dataclasses import dataclass

from .formats import DEPTH_STENCIL, Extent, Format
from .image import Image, in_blocks
from .unknown import is_known, is_present

REMAINING = 0xFFFFFFFF
FACES = ("+X", "-X", "+Y", "-Y", "+Z", "-Z")
ATTACHMENT = "FRAMEBUFFER_ATTACHMENT"
#: The usage that each kind of descriptor needs.
DESCRIPTOR_USAGE = {
    "SAMPLED_IMAGE": "SAMPLED",
    "COMBINED_IMAGE_SAMPLER": "SAMPLED",
    "STORAGE_IMAGE": "STORAGE",
    "INPUT_ATTACHMENT": "INPUT_ATTACHMENT",
}


@dataclass(frozen=True, slots=True, eq=False)
class Range:
    aspects: frozenset[str]
    base_level: int
    level_count: int
    base_layer: int
    layer_count: int


def _remainder(total: int, base: int) -> int:
    left = total - base
    return max(left, 0) if is_known(left) else left


@dataclass(frozen=True, slots=True, eq=False)
class Selection:
    """A range applied to an image. On its own, it is an example's bare ``range``."""

    image: Image
    range: Range

    @property
    def takes_slices(self) -> bool:
        """Whether the range's layers are the depth slices of a 3D image."""
        return False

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


@dataclass(frozen=True, slots=True, eq=False)
class View(Selection):
    type: str
    format: Format
    components: tuple[str, ...]
    flags: frozenset[str]
    #: From VkImageViewUsageCreateInfo.
    own_usage: frozenset[str] | None
    has_conversion: bool
    used_as: str | None

    @property
    def is_cube(self) -> bool:
        return self.type in ("CUBE", "CUBE_ARRAY")

    @property
    def is_2d_of_3d(self) -> bool:
        return self.type in ("2D", "2D_ARRAY") and self.image.type == "3D"

    @property
    def takes_slices(self) -> bool:
        return self.is_2d_of_3d and not self.image.flags.isdisjoint(
            ("2D_ARRAY_COMPATIBLE", "2D_VIEW_COMPATIBLE")
        )

    @property
    def views_blocks(self) -> bool:
        """Whether each texel of the view is a compressed block of the image."""
        return "BLOCK_TEXEL_VIEW_COMPATIBLE" in self.image.flags and not self.format.is_compressed

    @property
    def usage(self) -> frozenset[str]:
        if self.own_usage is not None and is_present(self.own_usage):
            return self.own_usage
        return self.image.usage_of(self.range.aspects)

    def needs_usage(self, bit: str) -> bool:
        """Whether the view has this usage, or has to have it for the way that it is used."""
        usage = self.usage
        if not is_known(usage) and is_known(self.used_as) and self.usage_for_use == bit:
            return True
        return bit in usage

    @property
    def usage_for_use(self) -> str | None:
        if self.used_as != ATTACHMENT:
            return DESCRIPTOR_USAGE.get(self.used_as or "")
        return "DEPTH_STENCIL_ATTACHMENT" if self.format.is_depth_stencil else "COLOR_ATTACHMENT"

    @property
    def remapped(self) -> str | None:
        """The first component that is not mapped to itself, as text."""
        for name, swizzle in zip("RGBA", self.components, strict=True):
            if swizzle not in ("IDENTITY", name):
                return f"`components.{name.lower()}` is `{swizzle}`"
        return None

    @property
    def used_aspects(self) -> frozenset[str]:
        if self.used_as == ATTACHMENT and self.format.aspects == DEPTH_STENCIL:
            return DEPTH_STENCIL
        return self.range.aspects

    def extent(self, level: int) -> Extent:
        extent = Selection.extent(self, level)
        if self.views_blocks:
            extent = in_blocks(extent, self.image.format.block_extent)
        return (extent[0], extent[1], 1) if self.takes_slices else extent


@dataclass(frozen=True, slots=True, eq=False)
class Barrier(Selection):
    is_version_2: bool
    old_layout: str
    new_layout: str
    transfers_ownership: bool

    @property
    def takes_slices(self) -> bool:
        image = self.image
        return (
            "2D_ARRAY_COMPATIBLE" in image.flags
            and image.type == "3D"
            and image.device.feature("maintenance9")
        )

    @property
    def ignores_layouts(self) -> bool:
        return (
            self.old_layout == self.new_layout
            and not self.transfers_ownership
            and (self.is_version_2 or self.image.device.feature("synchronization2"))
        )


@dataclass(frozen=True, slots=True, eq=False)
class Clear:
    image: Image
    is_color: bool
    layout: str
    selections: tuple[Selection, ...]
