"""Vulkan's structures and constants, as C and vulkan.hpp name them."""

import re
from functools import cache

from ...operations.registry import IMAGE, OPERATIONS
from ...vulkan import registry, structures
from ...vulkan.ranges import REMAINING
from ...vulkan.registry import Enumeration
from .model import Constant, Misspelt, Value

#: The structures that we read. Types go by their names without `Vk`.
_READ = (
    "ComponentMapping",
    "Extent2D",
    "Extent3D",
    "ImageCreateInfo",
    "ImageFormatListCreateInfo",
    "ImageMemoryBarrier",
    "ImageMemoryBarrier2",
    "ImageStencilUsageCreateInfo",
    "ImageSubresource",
    "ImageSubresourceRange",
    "ImageViewCreateInfo",
    "ImageViewUsageCreateInfo",
    "SamplerYcbcrConversionInfo",
)
#: The names of their members, in order.
STRUCTURES = {
    name: tuple(member.name for member in structures.STRUCTURES[f"Vk{name}"]) for name in _READ
}
#: The members that are structures themselves, with their types.
NESTED = {
    member.name: member.type.removeprefix("Vk")
    for name in _READ
    for member in structures.STRUCTURES[f"Vk{name}"]
    if member.type in structures.STRUCTURES
}
CHAIN = "StructureChain"
#: The structures that are checked, and the commands, each with its operation.
CHECKED_STRUCTURES = {
    operation.code_form.structure.removeprefix("Vk"): operation
    for operation in (IMAGE, *OPERATIONS.values())
    if operation.code_form.structure
}
CHECKED_COMMANDS = {
    operation.code_form.command.removeprefix("vk").removeprefix("Cmd"): operation
    for operation in OPERATIONS.values()
    if operation.code_form.command
}

ENUMERATIONS = (
    registry.VIEW_FLAGS,
    registry.VIEW_TYPES,
    registry.ASPECTS,
    registry.CREATE_FLAGS,
    registry.FORMAT_NAMES,
    registry.IMAGE_TYPES,
    registry.LAYOUTS,
    registry.SAMPLE_COUNTS,
    registry.SWIZZLES,
    registry.TILINGS,
    registry.USAGES,
)
_BY_HPP_NAME = {kind.name.removeprefix("Vk"): kind for kind in ENUMERATIONS}
_NUMBERS = (
    dict.fromkeys(("NULL", "nullptr", "VK_NULL_HANDLE", "VK_FALSE", "false"), 0)
    | dict.fromkeys(("VK_TRUE", "true"), 1)
    | dict.fromkeys(("VK_REMAINING_MIP_LEVELS", "RemainingMipLevels", "UINT32_MAX"), REMAINING)
    | dict.fromkeys(("VK_REMAINING_ARRAY_LAYERS", "RemainingArrayLayers"), REMAINING)
    | dict.fromkeys(("VK_QUEUE_FAMILY_IGNORED", "QueueFamilyIgnored"), 0xFFFFFFFF)
)
_HPP_TYPE = re.compile(r"(?:::)?(?:vk|VULKAN_HPP_NAMESPACE)::(\w+)")
_PLACEHOLDER = re.compile(r"XX|_$|_[XN]$|_MAX_ENUM|_(BEGIN|END)_RANGE|_RANGE_SIZE")
_STYPE = re.compile(r"(?:VK_STRUCTURE_TYPE_|StructureType::e)(\w+?)(?:_?KHR|_?EXT)?$")


def type_named(written: str, uses_vk_namespace: bool = False) -> tuple[str, bool]:
    """A Vulkan type's bare name and whether it is vulkan.hpp's. Other types have no name."""
    if match := _HPP_TYPE.fullmatch(written):
        name, is_hpp = match[1], True
    elif written.startswith(("Vk", "::Vk")):
        name, is_hpp = written.partition("Vk")[2], False
    else:
        return (written, True) if uses_vk_namespace and written in STRUCTURES else ("", False)
    core = name.removesuffix("KHR").removesuffix("EXT")
    return core if core in STRUCTURES else name, is_hpp


def tagged_type(written: str) -> str | None:
    """The structure that an `sType` constant names, or "" for one that we do not read."""
    if not (match := _STYPE.search(written)):
        return None
    folded = match[1].replace("_", "").lower()
    return next((name for name in STRUCTURES if name.lower() == folded), "")


@cache
def _hpp_names(kind: Enumeration) -> dict[str, str]:
    """By vulkan.hpp's spelling in lower case."""
    return {
        "e" + re.sub("_BIT(?=$|_)|_", "", name.removeprefix(kind.prefix)).lower(): short
        for name, short in kind.constants.items()
    }


def _constant(kind: Enumeration, short: str | None, written: str, line: int) -> Value | None:
    if short is not None:
        return Constant.of(kind, kind.values[short])
    if _PLACEHOLDER.search(written):
        return None
    # It may be a constant of another kind, so it is an error only if a member gets it.
    return Misspelt(kind, written, line)


def constant(written: str, line: int) -> Value | None:
    """The value of a name that Vulkan defines, or that looks as if it did."""
    *scopes, name = written.split("::")
    if name in _NUMBERS:
        return _NUMBERS[name]
    if name.startswith("VK_"):
        kind = next((kind for kind in ENUMERATIONS if name.startswith(kind.prefix)), None)
        return _constant(kind, kind.constants.get(name), name, line) if kind else None
    is_hpp = name[:1] == "e" and scopes[-2:-1] in ([], ["vk"], ["VULKAN_HPP_NAMESPACE"])
    if is_hpp and scopes and (kind := _BY_HPP_NAME.get(scopes[-1])):
        short = _hpp_names(kind).get(name.lower())
        return _constant(kind, short, written, line) if short or len(scopes) > 1 else None
    return None
