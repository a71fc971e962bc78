"""Write ``registry.json`` from Khronos's ``vulkan-object`` package.

Run ``python -m sphinxext_vkrange.vulkan.generate`` after changing the pinned version.
"""

import json
import re
from collections import defaultdict
from pathlib import Path
from typing import Any

from vulkan_object import get_vulkan_object

TABLE = Path(__file__).with_name("registry.json")

_PREFIXES = {
    "VkAccessFlagBits2": "VK_ACCESS_2_",
    "VkAttachmentLoadOp": "VK_ATTACHMENT_LOAD_OP_",
    "VkAttachmentStoreOp": "VK_ATTACHMENT_STORE_OP_",
    "VkBufferUsageFlagBits": "VK_BUFFER_USAGE_",
    "VkComponentSwizzle": "VK_COMPONENT_SWIZZLE_",
    "VkDependencyFlagBits": "VK_DEPENDENCY_",
    "VkDescriptorType": "VK_DESCRIPTOR_TYPE_",
    "VkFilter": "VK_FILTER_",
    "VkFormat": "VK_FORMAT_",
    "VkFormatFeatureFlagBits2": "VK_FORMAT_FEATURE_2_",
    "VkImageAspectFlagBits": "VK_IMAGE_ASPECT_",
    "VkImageCreateFlagBits": "VK_IMAGE_CREATE_",
    "VkImageLayout": "VK_IMAGE_LAYOUT_",
    "VkImageTiling": "VK_IMAGE_TILING_",
    "VkImageType": "VK_IMAGE_TYPE_",
    "VkImageUsageFlagBits": "VK_IMAGE_USAGE_",
    "VkImageViewCreateFlagBits": "VK_IMAGE_VIEW_CREATE_",
    "VkImageViewType": "VK_IMAGE_VIEW_TYPE_",
    "VkPipelineStageFlagBits2": "VK_PIPELINE_STAGE_2_",
    "VkResolveModeFlagBits": "VK_RESOLVE_MODE_",
    "VkSampleCountFlagBits": "VK_SAMPLE_COUNT_",
    "VkShaderStageFlagBits": "VK_SHADER_STAGE_",
    "VkSharingMode": "VK_SHARING_MODE_",
    "VkSparseImageFormatFlagBits": "VK_SPARSE_IMAGE_FORMAT_",
}
_CHAIN_HEADS = (
    "VkImageCreateInfo",
    "VkImageMemoryBarrier",
    "VkImageMemoryBarrier2",
    "VkImageViewCreateInfo",
)
_COMMANDS = (
    "vkAcquireNextImage2KHR",
    "vkAcquireNextImageKHR",
    "vkAllocateCommandBuffers",
    "vkAllocateDescriptorSets",
    "vkBeginCommandBuffer",
    "vkCmdBeginRenderPass",
    "vkCmdBeginRendering",
    "vkCmdBindDescriptorSets",
    "vkCmdBlitImage",
    "vkCmdBlitImage2",
    "vkCmdClearColorImage",
    "vkCmdClearDepthStencilImage",
    "vkCmdCopyBufferToImage",
    "vkCmdCopyBufferToImage2",
    "vkCmdCopyImage",
    "vkCmdCopyImage2",
    "vkCmdCopyImageToBuffer",
    "vkCmdCopyImageToBuffer2",
    "vkCmdExecuteCommands",
    "vkCmdPipelineBarrier",
    "vkCmdPipelineBarrier2",
    "vkCmdPushDescriptorSet",
    "vkCmdResolveImage",
    "vkCmdResolveImage2",
    "vkCmdSetEvent",
    "vkCmdSetEvent2",
    "vkCmdWaitEvents",
    "vkCmdWaitEvents2",
    "vkCreateBuffer",
    "vkCreateDescriptorSetLayout",
    "vkCreateFence",
    "vkCreateFramebuffer",
    "vkCreateImage",
    "vkCreateImageView",
    "vkCreateRenderPass",
    "vkCreateRenderPass2",
    "vkCreateSemaphore",
    "vkCreateSwapchainKHR",
    "vkGetImageSubresourceLayout",
    "vkGetSwapchainImagesKHR",
    "vkQueuePresentKHR",
    "vkQueueSubmit",
    "vkQueueSubmit2",
    "vkUpdateDescriptorSets",
    "vkWaitForFences",
)


def _short(vk: Any, name: str, prefix: str) -> str:
    return re.sub(rf"(_BIT)?(_({'|'.join(vk.vendorTags)}))?$", "", name.removeprefix(prefix))


def _provider(name: str) -> str:
    return re.sub(r"VK_(?:\w+_)?VERSION_(\d)_(\d)", r"\1.\2", name)


def _enum(vk: Any, kind: str, prefix: str) -> dict[str, Any]:
    fields = vk.enums[kind].fields if kind in vk.enums else vk.bitmasks[kind].flags
    of_aliases = vk.aliasFieldRequirements | vk.aliasFlagRequirements
    values = {}
    for field in fields:
        providers = {*field.definingRequirements}
        if providers:
            providers.update(p for alias in field.aliases for p in of_aliases.get(alias, ()))
        values[_short(vk, field.name, prefix)] = [
            field.value,
            [name.removeprefix(prefix) for name in (field.name, *field.aliases)],
            sorted(map(_provider, providers)) or ["1.0"],
        ]
    return values


def _format(vk: Any, entry: Any) -> list[Any]:
    return [
        entry.className,
        entry.blockSize,
        [int(side) for side in entry.blockExtent] or [1, 1, 1],
        entry.compressed,
        entry.chroma,
        [[c.type, int(c.bits) if c.bits.isdigit() else 0] for c in entry.components],
        sorted({c.numericFormat for c in entry.components}),
        [
            [_short(vk, plane.compatible, "VK_FORMAT_"), plane.widthDivisor, plane.heightDivisor]
            for plane in entry.planes
        ],
    ]


def _features(vk: Any) -> dict[str, list[str]]:
    """Each feature, with what provides it."""
    providers: dict[str, set[str]] = defaultdict(set)
    for struct in vk.structs.values():
        if (
            "VkPhysicalDeviceFeatures2" in struct.extends
            or struct.name == "VkPhysicalDeviceFeatures"
        ):
            origins = {*struct.extensions, *([struct.version.name] if struct.version else [])}
            for member in struct.members:
                if member.name not in ("sType", "pNext"):
                    providers[member.name].update(map(_provider, origins or ["1.0"]))
    return {name: sorted(found) for name, found in sorted(providers.items())}


def _required(provider: Any) -> list[list[str]]:
    """Each feature that a version or an extension requires, followed by the conditions for that."""
    rows = set()
    for each in provider.featureRequirement:
        # A comma in the field leaves the choice of feature to the device.
        if "," not in each.field and "(" not in (each.depends or ""):
            for alternative in (each.depends or "").split(","):
                names = (_provider(term.rpartition("::")[2]) for term in alternative.split("+"))
                rows.add((each.field, *filter(None, names)))
    return sorted(map(list, rows))


def _property_type(member: Any) -> str:
    is_array = member.fixedSizeArray or member.pointer
    return f"{member.type}[]" if is_array else str(member.type)


def _declaration(member: Any) -> list[Any]:
    """The fields of `structures.Declaration`."""
    array_size = None
    if member.fixedSizeArray:
        (written,) = member.fixedSizeArray
        array_size = int(written)
    length = member.length if member.pointer else None
    return [member.name, member.type, member.pointer, member.const, array_size, length]


def _chained(vk: Any) -> list[str]:
    return sorted({name for head in _CHAIN_HEADS for name in vk.structs[head].extendedBy})


def _reachable_structures(vk: Any) -> list[str]:
    """Those that the commands take or `_chained` names, and those that they hold or point to."""
    pending = [parameter.type for name in _COMMANDS for parameter in vk.commands[name].params]
    pending += _chained(vk)
    reached = set()
    while pending:
        name = pending.pop()
        if name in vk.structs and name not in reached:
            reached.add(name)
            pending += [member.type for member in vk.structs[name].members]
    return sorted(reached)


def _sync(vk: Any) -> dict[str, Any]:
    """What stages and accesses stand for, where each access can be, and the order of stages."""

    def short(name: str) -> str:
        name = re.sub("^VK_(PIPELINE_STAGE|ACCESS)_2_", "", name)
        return "ALL_TRANSFER" if name == "TRANSFER_BIT" else _short(vk, name, "")

    def names(flags: Any) -> list[str]:
        return [short(flag.name) for flag in flags]

    stages = {short(it.flag.name): it.equivalent for it in vk.syncStage}
    accesses = {short(it.flag.name): it for it in vk.syncAccess}
    return {
        "stageGroups": {
            name: names(it.stages) for name, it in stages.items() if it.stages and not it.max
        },
        "accessGroups": {
            name: names(it.equivalent.accesses)
            for name, it in accesses.items()
            if it.equivalent.accesses and not it.equivalent.max
        },
        "accessStages": {
            name: names(it.support.stages)
            for name, it in accesses.items()
            if it.support.stages and not it.support.max
        },
        "pipelines": {
            pipeline.name: [short(it.value) for it in pipeline.stages if not it.order or it.before]
            for pipeline in vk.syncPipeline
        },
    }


def tables() -> dict[str, Any]:
    vk = get_vulkan_object()
    structures = _reachable_structures(vk)
    limits = ("VkPhysicalDeviceLimits", "VkPhysicalDeviceSparseProperties")
    return {
        "source": f"Vulkan API Registry {vk.headerVersionComplete}, (c) The Khronos Group Inc., "
        "Apache-2.0 OR MIT. Generated by generate.py: do not edit.",
        "version": vk.headerVersionComplete,
        "prefixes": _PREFIXES,
        **{kind: _enum(vk, kind, prefix) for kind, prefix in _PREFIXES.items()},
        "formats": {
            _short(vk, name, "VK_FORMAT_"): _format(vk, entry) for name, entry in vk.formats.items()
        },
        **_sync(vk),
        "features": _features(vk),
        "properties": {
            member.name: _property_type(member)
            for struct in vk.structs.values()
            if "VkPhysicalDeviceProperties2" in struct.extends or struct.name in limits
            for member in struct.members
            if member.name not in ("sType", "pNext")
        },
        "versions": list(map(_provider, vk.versions)),
        "required": {
            _provider(name): rows
            for name, provider in (vk.versions | vk.extensions).items()
            if (rows := _required(provider))
        },
        "extensions": sorted(vk.extensions),
        "chained": {name: vk.structs[name].extensions for name in _chained(vk)},
        "commands": {name: list(map(_declaration, vk.commands[name].params)) for name in _COMMANDS},
        "structures": {
            name: list(map(_declaration, vk.structs[name].members)) for name in structures
        },
        "unions": [name for name in structures if vk.structs[name].union],
        "pages": sorted({*vk.structs, *vk.commands}),
    }


def render() -> str:
    """The table with one entry to a line, so that a new registry makes a readable diff."""

    def lines(value: Any) -> str:
        if not isinstance(value, dict):
            return json.dumps(value)
        entries = (f"  {json.dumps(key)}: {json.dumps(item)}" for key, item in value.items())
        return "{\n" + ",\n".join(entries) + "\n}"

    return "{\n" + ",\n".join(f'"{key}": {lines(v)}' for key, v in tables().items()) + "\n}\n"


if __name__ == "__main__":
    TABLE.write_text(render(), encoding="utf-8")
