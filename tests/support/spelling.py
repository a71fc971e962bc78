"""The values of an example, as C and vulkan.hpp spell them."""

import re

from sphinxext_vkrange.vulkan import registry

KINDS = {
    "aspectMask": registry.ASPECTS,
    "bufferUsage": registry.BUFFER_USAGES,
    "filter": registry.FILTERS,
    "flags": registry.CREATE_FLAGS,
    "imageType": registry.IMAGE_TYPES,
    "samples": registry.SAMPLE_COUNTS,
    "tiling": registry.TILINGS,
    "viewType": registry.VIEW_TYPES,
    "components": registry.SWIZZLES,
    **dict.fromkeys(("format", "viewFormats"), registry.FORMAT_NAMES),
    **dict.fromkeys(("usage", "stencilUsage"), registry.USAGES),
    **dict.fromkeys(("oldLayout", "newLayout", "imageLayout"), registry.LAYOUTS),
    **dict.fromkeys(("srcImageLayout", "dstImageLayout"), registry.LAYOUTS),
}
MASKS = ("aspectMask", "bufferUsage", "flags", "stencilUsage", "usage")


class Spelling:
    def __init__(self, is_hpp):
        self.is_hpp = is_hpp

    def constant(self, kind, short):
        name = next(name for name, other in kind.constants.items() if other == str(short))
        if not self.is_hpp:
            return name
        words = name.removeprefix(kind.prefix).replace("_BIT", "").split("_")
        camel = "".join(
            re.sub("(?<=[A-Z])[A-Z]+", lambda it: it[0].lower(), word) for word in words
        )
        return f"vk::{kind.name[2:]}::e{camel}"

    def value(self, name, value):
        if isinstance(value, dict):
            return (
                "{"
                + ", ".join(f".{key} = {self.value(key, it)}" for key, it in value.items())
                + "}"
            )
        if isinstance(value, list) and name not in MASKS:
            return "{" + ", ".join(self.value(name, item) for item in value) + "}"
        if isinstance(value, list):
            return " | ".join(self.value(name, item) for item in value) or "{}"
        if value == "REMAINING":
            return "vk::RemainingArrayLayers" if self.is_hpp else "~0U"
        return self.constant(KINDS[name], value) if name in KINDS else str(value)
