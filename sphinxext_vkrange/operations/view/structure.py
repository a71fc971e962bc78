"""A view: its members, their defaults, and what follows from them."""

from dataclasses import dataclass
from typing import Any

from ...schema import values
from ...schema.given import NO_FLAGS, Given
from ...schema.members import Group
from ...vulkan.formats import DEPTH_STENCIL, PLANES, Extent, Format
from ...vulkan.image import Image, Mask, format_needs_conversion, in_blocks
from ...vulkan.ranges import Selection
from ...vulkan.registry import DESCRIPTOR_TYPES, LAYOUTS, SWIZZLES, USAGES, VIEW_FLAGS, VIEW_TYPES
from ...vulkan.unknown import is_known, is_present, or_unknown, unknown
from ..range.structure import range_of, with_range
from ..sync.masks import read_stages
from .direction import Direction, read_direction

ATTACHMENT = "FRAMEBUFFER_ATTACHMENT"
#: The usage that each kind of descriptor needs.
DESCRIPTOR_USAGE = {
    "SAMPLED_IMAGE": "SAMPLED",
    "COMBINED_IMAGE_SAMPLER": "SAMPLED",
    "STORAGE_IMAGE": "STORAGE",
    "INPUT_ATTACHMENT": "INPUT_ATTACHMENT",
}
#: The usages of attachments that a render pass reads and does not render to.
_RATE_OR_DENSITY_USAGES = ("FRAGMENT_SHADING_RATE_ATTACHMENT", "FRAGMENT_DENSITY_MAP")

_COMPONENTS = ("components.r", "components.g", "components.b", "components.a")
_IDENTITY = ("IDENTITY",) * 4


@dataclass(slots=True, eq=False)
class View(Selection):
    type: str
    format: Format
    components: tuple[str, ...]
    flags: frozenset[str]
    #: From VkImageViewUsageCreateInfo.
    own_usage: frozenset[str] | None
    has_conversion: bool
    used_as: str | None
    #: The layout that its descriptor names.
    layout: str | None
    #: Where a shader samples it, if it is a cube view.
    direction: Direction | None = None
    #: The stages of which one uses its descriptor.
    stages: frozenset[str] | None = None
    #: The usage that it has to have as an attachment of a rendering.
    attachment_usage: str = ""

    @property
    def is_cube(self) -> bool:
        return self.type in ("CUBE", "CUBE_ARRAY")

    @property
    def layers_at_a_time(self) -> int:
        return 6 if is_known(self.type) and self.is_cube else 1

    @property
    def masks(self) -> list[Mask]:
        return [(self.flags, VIEW_FLAGS), (self.own_usage, USAGES)]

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
    def needs_conversion(self) -> bool:
        return format_needs_conversion(self.format, self.image.device)

    @property
    def usage(self) -> frozenset[str]:
        if self.own_usage is not None and is_present(self.own_usage):
            return self.own_usage
        return self.image.usage_of(self.range.aspects)

    def needs_usage(self, bit: str) -> bool:
        """Whether the view has this usage, or has to have it for the way that it is used."""
        usage = self.usage
        if not is_known(usage) and self.attachment_usage == bit:
            return True
        if not is_known(usage) and is_known(self.used_as) and self.usage_for_use == bit:
            return not self.is_rate_or_density_map
        return bit in usage

    @property
    def usage_for_use(self) -> str | None:
        if self.used_as != ATTACHMENT:
            return DESCRIPTOR_USAGE.get(self.used_as or "")
        return "DEPTH_STENCIL_ATTACHMENT" if self.format.is_depth_stencil else "COLOR_ATTACHMENT"

    @property
    def is_rate_or_density_map(self) -> bool:
        """Whether it is in a framebuffer as a shading rate attachment or a density map."""
        return (
            self.used_as == ATTACHMENT
            and not self.usage.isdisjoint(_RATE_OR_DENSITY_USAGES)
            and not self.format.is_depth_stencil
            and "COLOR_ATTACHMENT" not in self.usage
        )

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


def _read_use(value: object) -> str | None:
    written = values.text(value, "a kind of descriptor or attachment")
    name = DESCRIPTOR_TYPES.bare(written)
    if name == ATTACHMENT or name in DESCRIPTOR_USAGE:
        return name
    if name == "NONE":
        return None
    is_rendered_to = "ATTACHMENT" in name and name.startswith(("COLOR", "DEPTH", "STENCIL"))
    meant = ATTACHMENT if is_rendered_to else name
    raise values.not_among(written, "use", [*DESCRIPTOR_USAGE, ATTACHMENT], meant)


def _four_swizzles(value: Any) -> list[object]:
    if isinstance(value, list | tuple) and len(value) == 4:
        return list(value)
    raise values.expected("a list of four swizzles, or `{r, g, b, a}`", value)


MEMBERS = with_range(
    {
        "viewType": values.enum(VIEW_TYPES),
        "format": values.image_format,
        "components": Group(
            dict.fromkeys("rgba", values.enum(SWIZZLES)), "components.", _four_swizzles
        ),
        "flags": values.flags(VIEW_FLAGS),
        "usage": values.image_usage,
        "ycbcrConversion": values.boolean,
        "usedAs": _read_use,
        "imageLayout": values.image_layout,
        "stage": read_stages,
        "direction": read_direction,
    }
)


def _viewed_format(of: Format, aspects: frozenset[str]) -> Any:
    if not is_known(of):
        may_be_plane = is_known(aspects) and not aspects.isdisjoint(PLANES)
        return unknown("image.format") if may_be_plane else of
    return or_unknown(lambda: plane.format if (plane := of.plane(aspects)) else of)


def build(given: Given, image: Image) -> View:
    get, taken = given.get, range_of(given, image)
    return View(
        image,
        taken,
        get("viewType"),
        get("format") if "format" in given else _viewed_format(image.format, taken.aspects),
        tuple(map(get, _COMPONENTS, _IDENTITY)) if "components" in given else _IDENTITY,
        get("flags", NO_FLAGS, VIEW_FLAGS),
        get("usage", None, USAGES),
        get("ycbcrConversion", False),
        get("usedAs", None),
        get("imageLayout", None, LAYOUTS),
        get("direction", None),
        get("stage", None),
    )
