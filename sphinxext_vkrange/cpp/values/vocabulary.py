"""Vulkan's constants, as C and vulkan.hpp name them."""

import re
from functools import cache, lru_cache

from ...vulkan import registry
from ...vulkan.ranges import REMAINING
from ...vulkan.registry import Enumeration
from ..parts import NOWHERE, Location
from .datatypes import STRUCTURES
from .model import Braces, Constant, Misspelt, Tag, Value
from .numbers import BOOL, INT32, UINT32, UINT64

#: The pipeline bind points.
GRAPHICS, COMPUTE = 0, 1

ENUMERATIONS = (
    registry.VIEW_FLAGS,
    registry.VIEW_TYPES,
    registry.ASPECTS,
    registry.CREATE_FLAGS,
    registry.FORMAT_NAMES,
    registry.IMAGE_TYPES,
    registry.LAYOUTS,
    registry.SAMPLE_COUNTS,
    registry.SHARING_MODES,
    registry.SWIZZLES,
    registry.TILINGS,
    registry.USAGES,
    registry.BUFFER_USAGES,
    registry.DESCRIPTOR_TYPES,
    registry.FILTERS,
    registry.LOAD_OPS,
    registry.RESOLVE_MODES,
    registry.STORE_OPS,
    registry.SHADER_STAGES,
    registry.DEPENDENCY_FLAGS,
)
_BY_HPP_NAME = {kind.name.removeprefix("Vk"): kind for kind in ENUMERATIONS}
_NUMBERS = (
    dict.fromkeys(("NULL", "nullptr", "VK_NULL_HANDLE"), 0)
    | {"VK_FALSE": UINT32(0), "VK_TRUE": UINT32(1), "false": BOOL(0), "true": BOOL(1)}
    | dict.fromkeys(("UINT32_MAX", "UINT_MAX"), UINT32(UINT32.most))
    | dict.fromkeys(("INT32_MAX", "INT_MAX"), INT32(INT32.most))
    | dict.fromkeys(("VK_REMAINING_MIP_LEVELS", "RemainingMipLevels"), UINT32(REMAINING))
    | dict.fromkeys(("VK_REMAINING_ARRAY_LAYERS", "RemainingArrayLayers"), UINT32(REMAINING))
    | dict.fromkeys(("UINT64_MAX",), UINT64(UINT64.most))
    | dict.fromkeys(("VK_QUEUE_FAMILY_IGNORED", "QueueFamilyIgnored"), 0xFFFFFFFF)
    | dict.fromkeys(("VK_QUEUE_FAMILY_EXTERNAL", "QueueFamilyExternal"), 0xFFFFFFFE)
    | dict.fromkeys(("VK_QUEUE_FAMILY_EXTERNAL_KHR", "QueueFamilyExternalKHR"), 0xFFFFFFFE)
    | dict.fromkeys(("VK_QUEUE_FAMILY_FOREIGN_EXT", "QueueFamilyForeignEXT"), 0xFFFFFFFD)
    | dict.fromkeys(("VK_ATTACHMENT_UNUSED", "AttachmentUnused"), UINT32(UINT32.most))
    | dict.fromkeys(("VK_SUBPASS_EXTERNAL", "SubpassExternal"), UINT32(UINT32.most))
    | dict.fromkeys(("VK_SUCCESS", "eSuccess"), 0)
    | dict.fromkeys(("VK_NOT_READY", "Result::eNotReady"), 1)
    | dict.fromkeys(("VK_TIMEOUT", "Result::eTimeout"), 2)
    | dict.fromkeys(("VK_SUBOPTIMAL_KHR", "eSuboptimalKHR"), 1000001003)
    | dict.fromkeys(("VK_ERROR_DEVICE_LOST", "eErrorDeviceLost"), -4)
    | dict.fromkeys(("VK_ERROR_SURFACE_LOST_KHR", "eErrorSurfaceLostKHR"), -1000000000)
    | dict.fromkeys(("VK_ERROR_OUT_OF_DATE_KHR", "eErrorOutOfDateKHR"), -1000001004)
    | dict.fromkeys(("VK_PIPELINE_BIND_POINT_GRAPHICS", "PipelineBindPoint::eGraphics"), GRAPHICS)
    | dict.fromkeys(("VK_PIPELINE_BIND_POINT_COMPUTE", "PipelineBindPoint::eCompute"), COMPUTE)
)
_PLACEHOLDER = re.compile(r"XX|_$|_[XN]$|_MAX_ENUM|_(BEGIN|END)_RANGE|_RANGE_SIZE")
_STYPE = re.compile(r"(?:VK_STRUCTURE_TYPE_|StructureType::e)(\w+?)(?:_?KHR|_?EXT)?$")


def _tag(written: str) -> Tag | None:
    """For a structure that we do not read, its type is ""."""
    if not (match := _STYPE.search(written)):
        return None
    folded = match[1].replace("_", "").lower()
    return Tag(next((name for name in STRUCTURES if name.lower() == folded), ""))


@cache
def _hpp_names(kind: Enumeration) -> dict[str, str]:
    """By vulkan.hpp's spelling in lower case."""
    return {
        "e" + re.sub("_BIT(?=$|_)|_", "", name.removeprefix(kind.prefix)).lower(): short
        for name, short in kind.constants.items()
    }


def _constant(kind: Enumeration, short: str | None, written: str) -> Value | None:
    if short is not None:
        return Constant.of(kind, kind.values[short])
    if _PLACEHOLDER.search(written):
        return None
    # It may be a constant of another kind, so it is an error only if a member gets it.
    return Misspelt(kind, written, NOWHERE)


def _mask_bit(name: str, scope: str) -> Value | None:
    """The two forms of stages and accesses share their values. A wrong name is only unknown."""
    for kind in (registry.STAGES, registry.ACCESSES):
        first_form = kind.name.removeprefix("Vk").removesuffix("2")
        if scope.startswith(first_form):
            short = _hpp_names(kind).get(name.lower())
        else:
            short = kind.find(name) if name.startswith(kind.prefix.removesuffix("2_")) else None
        if short:
            return Constant.of(kind, kind.values[short])
    return None


def constant(written: str, location: Location = NOWHERE) -> Value | None:
    """The value of a name that Vulkan defines, or that looks as if it did."""
    found = _named(written)
    return found._replace(location=location) if isinstance(found, Misspelt) else found


@lru_cache(maxsize=4096)
def _named(written: str) -> Value | None:
    *scopes, name = written.split("::")
    if name == "nullopt":
        return Braces([], False, NOWHERE)
    for spelling in (name, "::".join([*scopes[-1:], name])):
        if spelling in _NUMBERS:
            return _NUMBERS[spelling]
    if "STRUCTURE_TYPE" in name or scopes[-1:] == ["StructureType"]:
        return _tag(written)
    if (mask := _mask_bit(name, "".join(scopes[-1:]))) is not None:
        return mask
    if name.startswith("VK_"):
        kind = next((kind for kind in ENUMERATIONS if name.startswith(kind.prefix)), None)
        return _constant(kind, kind.constants.get(name), name) if kind else None
    is_hpp = name[:1] == "e" and scopes[-2:-1] in ([], ["vk"], ["VULKAN_HPP_NAMESPACE"])
    if is_hpp and scopes and (kind := _BY_HPP_NAME.get(scopes[-1])):
        short = _hpp_names(kind).get(name.lower())
        return _constant(kind, short, written) if short or len(scopes) > 1 else None
    return None
