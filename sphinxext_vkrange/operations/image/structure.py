"""The members of an image, with their defaults."""

from ...schema import values
from ...schema.given import NO_FLAGS, Given
from ...schema.members import Group, extent_group
from ...vulkan import registry
from ...vulkan.formats import FORMATS
from ...vulkan.image import Image, full_chain
from ...vulkan.unknown import is_known, or_unknown

MEMBERS = Group(
    {
        "imageType": values.enum(registry.IMAGE_TYPES),
        "format": values.image_format,
        "extent": extent_group("extent"),
        "mipLevels": values.levels_or_full,
        "arrayLayers": values.unsigned,
        "samples": values.samples,
        "tiling": values.enum(registry.TILINGS),
        "usage": values.image_usage,
        "flags": values.flags(registry.CREATE_FLAGS),
        "viewFormats": values.format_list,
        "stencilUsage": values.image_usage,
        "sharingMode": values.enum(registry.SHARING_MODES),
        "queueFamilyIndexCount": values.unsigned,
        "queueFamilyIndices": lambda value: tuple(values.each(value, values.unsigned)),
        "initialLayout": values.image_layout,
        "currentLayout": values.image_layout,
        "from": values.text,
    },
    alternatives=("from",),
)


def build(given: Given) -> Image:
    get = given.get
    image_type = get("imageType", "2D")
    extent = given.extent("extent", is_line=is_known(image_type) and image_type == "1D")
    flags = get("flags", NO_FLAGS, registry.CREATE_FLAGS)
    levels = get("mipLevels", 1)
    if isinstance(levels, str):
        levels = or_unknown(lambda: full_chain(extent, flags))
    families = get("queueFamilyIndices")
    return Image(
        given.device,
        image_type,
        get("format", FORMATS["R8G8B8A8_UNORM"]),
        extent,
        levels,
        get("arrayLayers", 1),
        get("samples", 1),
        get("tiling", "OPTIMAL", registry.TILINGS),
        get("usage", kind=registry.USAGES),
        flags,
        get("viewFormats", ()),
        get("stencilUsage", None, registry.USAGES),
        get("sharingMode", "EXCLUSIVE"),
        get("queueFamilyIndexCount", len(families) if is_known(families) else values.UNKNOWN),
        families,
        get("initialLayout", "UNDEFINED", registry.LAYOUTS),
        get("currentLayout", None),
    )
