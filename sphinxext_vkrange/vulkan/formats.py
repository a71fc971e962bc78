"""Every format in the registry, with its class, aspects, planes and block size."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from .registry import TABLES

Extent = tuple[int, int, int]
#: The names of an extent's three numbers.
SIDES = ("width", "height", "depth")

COLOR = frozenset({"COLOR"})
DEPTH = frozenset({"DEPTH"})
STENCIL = frozenset({"STENCIL"})
DEPTH_STENCIL = DEPTH | STENCIL
PLANES = frozenset({"PLANE_0", "PLANE_1", "PLANE_2"})
MEMORY_PLANES = frozenset(f"MEMORY_PLANE_{index}" for index in range(4))


class Plane(NamedTuple):
    format: "Format"
    width_divisor: int
    height_divisor: int


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Format:
    name: str
    compatibility_class: str
    block_bytes: int
    block_extent: Extent
    is_compressed: bool
    #: "420", "422" or "444" for the formats that are sampled through a Y′CbCr conversion.
    chroma: str | None
    #: Each component's letter and bits; 0 bits when compressed.
    components: tuple[tuple[str, int], ...]
    #: The numeric formats of the components, such as UNORM. Depth with stencil has two.
    numeric: frozenset[str]
    is_integer: bool
    #: By aspect name. Empty unless the format is multi-planar.
    planes: dict[str, Plane]
    #: COLOR, or whichever of DEPTH and STENCIL the format has.
    aspects: frozenset[str]
    is_depth_stencil: bool

    def __repr__(self) -> str:
        return self.name

    def __reduce__(self) -> tuple[Any, ...]:
        # Formats are compared by identity, which has to survive Sphinx's cache.
        return format_named, (self.name,)

    def element(self, aspects: frozenset[str]) -> "Format":
        """The format of what these aspects hold when they are stored on their own."""
        if len(aspects) == 1 and self.aspects == DEPTH_STENCIL:
            return FORMATS["S8_UINT" if aspects == STENCIL else _DEPTH_ALONE[self.name]]
        plane = self.plane(aspects)
        return plane.format if plane else self

    def plane(self, aspects: frozenset[str]) -> Plane | None:
        """The plane that the mask names, if it names one and nothing else."""
        return self.planes.get(min(aspects)) if self.planes and len(aspects) == 1 else None


_DEPTH_ALONE = {
    "D16_UNORM_S8_UINT": "D16_UNORM",
    "D24_UNORM_S8_UINT": "X8_D24_UNORM_PACK32",
    "D32_SFLOAT_S8_UINT": "D32_SFLOAT",
}


def _load() -> dict[str, Format]:
    rows = {"UNDEFINED": ["none", 0, (1, 1, 1), None, None, [], [], []], **TABLES["formats"]}
    formats: dict[str, Format] = {}
    # Single-plane formats go first, since planes refer to them.
    for name in sorted(rows, key=lambda name: bool(rows[name][-1])):
        group, size, block, compression, chroma, components, numeric, planes = rows[name]
        letters = {letter for letter, _bits in components}
        depth_stencil = frozenset(aspect for aspect in DEPTH_STENCIL if aspect[0] in letters)
        formats[name] = Format(
            name=name,
            compatibility_class=group,
            block_bytes=size,
            block_extent=tuple(block),
            is_compressed=bool(compression),
            chroma=chroma,
            components=tuple(map(tuple, components)),
            numeric=frozenset(numeric),
            is_integer="UINT" in numeric or "SINT" in numeric,
            planes={
                f"PLANE_{n}": Plane(formats[of], *divisors)
                for n, (of, *divisors) in enumerate(planes)
            },
            aspects=depth_stencil or COLOR,
            is_depth_stencil=bool(depth_stencil),
        )
    return formats


FORMATS = _load()
UNDEFINED = FORMATS["UNDEFINED"]


def format_named(name: str) -> Format:
    return FORMATS[name]


def are_compatible(one: Format, other: Format) -> bool:
    return one == other or one.compatibility_class == other.compatibility_class


def can_view_blocks(view: Format, image: Format) -> bool:
    """Whether one texel of an uncompressed colour format is one block of the image's."""
    return (
        not (view.is_compressed or view.is_depth_stencil or view.planes)
        and view.block_bytes == image.block_bytes
    )
