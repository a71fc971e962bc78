"""An image and the arithmetic of its mip chain."""

from dataclasses import dataclass

from .device import Device
from .formats import FORMATS, Extent, Format
from .registry import CREATE_FLAGS, USAGES, Enumeration
from .unknown import is_known, is_present, known

SPARSE = frozenset({"SPARSE_BINDING", "SPARSE_RESIDENCY", "SPARSE_ALIASED"})
_RGBA_10X6 = FORMATS["R10X6G10X6B10X6A10X6_UNORM_4PACK16"]

#: Flags or usages, if they are given, with their kind.
Mask = tuple[frozenset[str] | None, Enumeration]


def ceil_div(number: int, divisor: int) -> int:
    return -(-number // divisor)


def in_blocks(extent: Extent, block: Extent) -> Extent:
    """How many blocks cover an extent, partial ones included."""
    width, height, depth = map(ceil_div, extent, block)
    return width, height, depth


def full_chain(extent: Extent, flags: frozenset[str]) -> int:
    """The number of levels in a complete mip chain."""
    longest = max(map(known, extent))
    return max(longest - 1 if "CORNER_SAMPLED" in flags else longest, 1).bit_length()


def format_needs_conversion(of: Format, device: Device) -> bool:
    """Whether it is one of the spec's "formats that require a sampler Y'CbCr conversion"."""
    if not of.chroma:
        return False
    return not (of == _RGBA_10X6 and device.feature("formatRgba10x6WithoutYCbCrSampler"))


@dataclass(slots=True, eq=False)
class Image:
    device: Device
    type: str
    format: Format
    extent: Extent
    mip_levels: int
    array_layers: int
    samples: int
    tiling: str
    usage: frozenset[str]
    flags: frozenset[str]
    view_formats: tuple[Format, ...]
    stencil_usage: frozenset[str] | None
    sharing_mode: str
    queue_family_count: int
    queue_families: tuple[int, ...]
    initial_layout: str
    #: The layout that it is in before the first step, if the example says.
    current_layout: str | None

    @property
    def is_described(self) -> bool:
        """False for the image behind a handle that we know nothing about."""
        if is_known(self.type):
            return True
        members = (self.format, *self.extent, self.mip_levels, self.array_layers)
        more = (self.samples, self.tiling, self.usage, self.flags, self.initial_layout)
        is_shared = is_known(self.sharing_mode) and self.is_concurrent
        return is_shared or any(map(is_known, members + more))

    @property
    def is_concurrent(self) -> bool:
        return self.sharing_mode == "CONCURRENT"

    @property
    def needs_conversion(self) -> bool:
        return format_needs_conversion(self.format, self.device)

    @property
    def masks(self) -> list[Mask]:
        return [(self.flags, CREATE_FLAGS), (self.usage, USAGES), (self.stencil_usage, USAGES)]

    @property
    def separate_stencil_usage(self) -> frozenset[str] | None:
        own = self.stencil_usage
        return own if own is not None and is_present(own) else None

    def usage_of(self, aspects: frozenset[str]) -> frozenset[str]:
        """The usage that all of these aspects have."""
        stencil = self.separate_stencil_usage
        if stencil is None or "STENCIL" not in aspects:
            return self.usage
        return self.usage & stencil if "DEPTH" in aspects else stencil

    def side(self, axis: int, level: int) -> int:
        """The width (0), height (1) or depth (2) of a level."""
        side = self.extent[axis]
        if level == 0:
            return side
        if is_known(self.flags) and "CORNER_SAMPLED" in self.flags and side > 1:
            return max(-(-side >> level), 2)
        halved = side >> level
        return max(halved, 1) if is_known(halved) else halved

    def level_extent(self, level: int, aspects: frozenset[str] | None = None) -> Extent:
        """The extent of a level, or of the plane of it that `aspects` names."""
        width, height = known(self.side(0, level)), known(self.side(1, level))
        depth = known(self.side(2, level))
        if aspects is not None and (plane := self.format.plane(aspects)):
            return in_blocks((width, height, depth), (plane.width_divisor, plane.height_divisor, 1))
        return width, height, depth
