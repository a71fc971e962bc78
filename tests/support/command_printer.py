"""Print an example of `commands.jsonl` as a program: C or vulkan.hpp, flat or through helpers.

Each routine is written once. A flat program pastes its body with the arguments filled in, and the
other kind defines it as a function and calls it.
"""

import re
from string import Template
from textwrap import indent
from typing import NamedTuple

from support.spelling import Spelling


class Routine(NamedTuple):
    #: With C's types.
    parameters: str
    c: str
    hpp: str


def structure(kind, members, name="info"):
    """A declaration for C and one for vulkan.hpp. A bare member takes the argument of its name."""
    tag = re.sub("(?<!^)(?=[A-Z0-9])", "_", kind).upper()
    given = ", ".join(
        f".{member}" if "=" in member else f".{member} = ${member}"
        for member in members.split(", ")
    )
    return (
        f"Vk{kind} {name} = {{.sType = VK_STRUCTURE_TYPE_{tag}, {given}}};\n",
        f"vk::{kind} {name}{{{given}}};\n",
    )


def routine(parameters, declarations, c, hpp):
    return Routine(parameters, declarations[0] + c, declarations[1] + hpp)


def command(name, parameters):
    """A routine that hands its parameters to one command, in their order."""
    names = [re.findall(r"\w+", parameter)[-1] for parameter in parameters.split(", ")]
    c = ", ".join(f"${each}" for each in names)
    call = f"vkCmd{name[0].upper()}{name[1:]}(cmd, {c});"
    return Routine(parameters, call, f"cmd.{name}({c.replace('$count, ', '')});")


def barrier(kind, c, hpp):
    ignored = "QueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED"
    members = f"oldLayout, newLayout, src{ignored}, dst{ignored}, image, subresourceRange"
    parameters = (
        "VkImage image, VkImageLayout oldLayout, VkImageLayout newLayout, "
        "VkImageSubresourceRange subresourceRange"
    )
    return routine(parameters, structure(kind, members, "barrier"), c, hpp)


IMAGE = "VkImage image, VkImageLayout imageLayout"
TWO_IMAGES = (
    "VkImage srcImage, VkImageLayout srcImageLayout, VkImage dstImage, VkImageLayout dstImageLayout"
)
BUFFER_REGIONS = "uint32_t count, const VkBufferImageCopy *regions"
RANGES = "uint32_t count, const VkImageSubresourceRange *ranges"
DEPENDENCY = structure(
    "DependencyInfo", "imageMemoryBarrierCount = 1, pImageMemoryBarriers = &barrier"
)

CREATIONS = {
    "createImage": routine(
        "VkImageCreateFlags flags, VkImageType imageType, VkFormat format, VkExtent3D extent, "
        "uint32_t mipLevels, uint32_t arrayLayers, VkSampleCountFlagBits samples, "
        "VkImageTiling tiling, VkImageUsageFlags usage, VkImage &made",
        structure(
            "ImageCreateInfo",
            "flags, imageType, format, extent, mipLevels, arrayLayers, samples, tiling, usage",
        ),
        "vkCreateImage(device, &info, NULL, &$made);",
        "$made = vk::raii::Image(device, info);",
    ),
    "createBuffer": routine(
        "VkDeviceSize size, VkBufferUsageFlags bufferUsage, VkBuffer &made",
        structure("BufferCreateInfo", "size, usage = $bufferUsage"),
        "vkCreateBuffer(device, &info, NULL, &$made);",
        "$made = device.createBuffer(info);",
    ),
    "createView": routine(
        "VkImage image, VkImageViewType viewType, VkFormat format, "
        "VkImageSubresourceRange subresourceRange, VkImageView &made",
        structure("ImageViewCreateInfo", "image, viewType, format, subresourceRange"),
        "vkCreateImageView(device, &info, NULL, &$made);",
        "$made = vk::raii::ImageView(device, info);",
    ),
}
COMMANDS = {
    "barrier": barrier(
        "ImageMemoryBarrier",
        "VkPipelineStageFlags all = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;\n"
        "vkCmdPipelineBarrier(cmd, all, all, 0, 0, NULL, 0, NULL, 1, &barrier);",
        "auto all = vk::PipelineStageFlagBits::eAllCommands;\n"
        "cmd.pipelineBarrier(all, all, {}, {}, nullptr, barrier);",
    ),
    "barrier2": barrier(
        "ImageMemoryBarrier2",
        DEPENDENCY[0] + "vkCmdPipelineBarrier2(cmd, &info);",
        DEPENDENCY[1] + "cmd.pipelineBarrier2(info);",
    ),
    "clearColor": Routine(
        f"{IMAGE}, {RANGES}",
        "VkClearColorValue black = {{0}};\n"
        "vkCmdClearColorImage(cmd, $image, $imageLayout, &black, $count, $ranges);",
        "cmd.clearColorImage($image, $imageLayout, vk::ClearColorValue(), $ranges);",
    ),
    "clearDepthStencil": Routine(
        f"{IMAGE}, {RANGES}",
        "VkClearDepthStencilValue value = {1.0f, 0};\n"
        "vkCmdClearDepthStencilImage(cmd, $image, $imageLayout, &value, $count, $ranges);",
        "cmd.clearDepthStencilImage($image, $imageLayout, {1.0f, 0}, $ranges);",
    ),
    "copyBufferToImage": command(
        "copyBufferToImage", f"VkBuffer buffer, {IMAGE}, {BUFFER_REGIONS}"
    ),
    "copyImageToBuffer": command(
        "copyImageToBuffer", f"{IMAGE}, VkBuffer buffer, {BUFFER_REGIONS}"
    ),
    "copyImage": command("copyImage", f"{TWO_IMAGES}, uint32_t count, const VkImageCopy *regions"),
    "resolveImage": command(
        "resolveImage", f"{TWO_IMAGES}, uint32_t count, const VkImageResolve *regions"
    ),
    "blitImage": command(
        "blitImage", f"{TWO_IMAGES}, uint32_t count, const VkImageBlit *regions, VkFilter filter"
    ),
    "rendering": routine(
        "VkExtent2D renderArea, uint32_t layerCount, uint32_t colorCount, "
        "const VkRenderingAttachmentInfo *pColors, const VkRenderingAttachmentInfo *pDepth, "
        "const VkRenderingAttachmentInfo *pStencil",
        structure(
            "RenderingInfo",
            "renderArea = {.extent = $renderArea}, layerCount, colorAttachmentCount = $colorCount, "
            "pColorAttachments = $pColors, pDepthAttachment = $pDepth, "
            "pStencilAttachment = $pStencil",
        ),
        "vkCmdBeginRendering(cmd, &info);\nvkCmdEndRendering(cmd);",
        "cmd.beginRendering(info);\ncmd.endRendering();",
    ),
}
ATTACHMENTS = {
    "pColors": "colorAttachments",
    "pDepth": "depthAttachment",
    "pStencil": "stencilAttachment",
}

# Each of these has C's text first, and vulkan.hpp's second.
HEAD = (
    """#include <vulkan/vulkan.h>
extern VkDevice device;
extern VkQueue queue;
extern VkCommandPool pool;""",
    """#define VULKAN_HPP_NO_STRUCT_CONSTRUCTORS
#include <vulkan/vulkan_raii.hpp>
extern vk::raii::Device device;
extern vk::raii::Queue queue;
extern vk::raii::CommandPool pool;""",
)
COMMAND_BUFFER = ("VkCommandBuffer", "vk::raii::CommandBuffer")
BEGIN = (
    """VkCommandBufferAllocateInfo one = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
    .commandPool = pool, .level = VK_COMMAND_BUFFER_LEVEL_PRIMARY, .commandBufferCount = 1};
VkCommandBuffer cmd;
vkAllocateCommandBuffers(device, &one, &cmd);
VkCommandBufferBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
vkBeginCommandBuffer(cmd, &begin);""",
    """vk::CommandBufferAllocateInfo one{
    .commandPool = *pool, .level = vk::CommandBufferLevel::ePrimary, .commandBufferCount = 1};
vk::raii::CommandBuffer cmd = std::move(device.allocateCommandBuffers(one).front());
cmd.begin({.flags = vk::CommandBufferUsageFlagBits::eOneTimeSubmit});""",
)
SUBMIT = (
    """vkEndCommandBuffer(cmd);
VkSubmitInfo submit = {
    .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &cmd};
vkQueueSubmit(queue, 1, &submit, VK_NULL_HANDLE);
vkQueueWaitIdle(queue);""",
    """cmd.end();
vk::SubmitInfo submit{.commandBufferCount = 1, .pCommandBuffers = &*cmd};
queue.submit(submit, nullptr);
queue.waitIdle();""",
)


def block(head, *lines):
    return head + "{\n" + indent("\n".join(lines), "    ") + "\n}"


class CommandPrinter(Spelling):
    def __init__(self, is_hpp, has_helpers, knows_layouts):
        super().__init__(is_hpp)
        self.has_helpers = has_helpers
        #: Code that is out of sight gets the command buffer, which makes the layouts unknown.
        self.preamble = [] if knows_layouts else ["unseen(cmd);"]
        self.helpers, self.lines = {}, []

    def handle(self, name):
        return "*" + name if self.is_hpp else name

    def parameters(self, routine):
        """The declaration of each parameter, by its name."""
        text = routine.parameters
        if self.is_hpp:
            text = re.sub(r"uint32_t count, const (\w+) \*", r"const std::vector<\1> &", text)
            text = re.sub(r"Vk(\w+ &made)", r"vk::raii::\1", text).replace("Vk", "vk::")
        return {re.findall(r"\w+", each)[-1]: each for each in text.split(", ")}

    def run(self, name, arguments):
        routine = (CREATIONS | COMMANDS)[name]
        body = Template(routine.hpp if self.is_hpp else routine.c)
        if not self.has_helpers:
            self.lines.append(block("", body.substitute(arguments)))
            return
        parameters = self.parameters(routine)
        lines = [body.substitute({each: each for each in parameters})]
        if name in COMMANDS:
            begin = f"{COMMAND_BUFFER[self.is_hpp]} cmd = beginOnce();"
            lines = [begin, *self.preamble, *lines, "submitOnce(cmd);"]
        self.helpers[name] = block(f"void {name}({', '.join(parameters.values())}) ", *lines)
        self.lines.append(f"{name}({', '.join(arguments[each] for each in parameters)});")

    def arguments(self, members):
        """The members that are plain values or images, as text."""
        spelt = {
            key: self.value(key, value)
            for key, value in members.items()
            if key not in ("regions", "ranges", "buffer", *ATTACHMENTS.values())
        }
        for key in ("image", "srcImage", "dstImage"):
            spelt[key] = self.handle(members.get(key, "image"))
        if not self.is_hpp and spelt.get("flags") == "{}":
            spelt["flags"] = "0"
        return spelt

    def create(self, helper, kind, members, name=None):
        name = name or f"{kind[0].lower()}{kind[1:]}{len(self.lines)}"
        self.lines.append(
            f"vk::raii::{kind} {name} = nullptr;" if self.is_hpp else f"Vk{kind} {name};"
        )
        self.run(helper, {**self.arguments(members), "made": name})
        return self.handle(name)

    def array(self, kind, items):
        name, listed = f"list{len(self.lines)}", ", ".join(items)
        self.lines.append(
            f"std::vector<vk::{kind}> {name} = {{{listed}}};"
            if self.is_hpp
            else f"Vk{kind} {name}[] = {{{listed}}};"
        )
        return name

    def region(self, members):
        if self.is_hpp and "srcOffsets" in members:  # There they are a std::array.
            members = members | {
                key: "std::array<vk::Offset3D, 2>{" + self.value(key, members[key]) + "}"
                for key in ("srcOffsets", "dstOffsets")
            }
        return self.value("", members)

    def attachments(self, members):
        """Create a rendering's views, and return the arguments that name them."""
        tag = "" if self.is_hpp else ".sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO, "
        arguments = {"colorCount": str(len(members.get("colorAttachments", [])))}
        views = {}
        for parameter, key in ATTACHMENTS.items():
            given, items = members.get(key, []), []
            for attachment in given if isinstance(given, list) else [given]:
                view = dict(attachment)
                layout = self.value("imageLayout", view.pop("imageLayout"))
                if str(view) not in views:  # Two that describe the same view are one view.
                    views[str(view)] = self.create("createView", "ImageView", view)
                items.append(f"{{{tag}.imageView = {views[str(view)]}, .imageLayout = {layout}}}")
            if items:
                name = self.array("RenderingAttachmentInfo", items)
                arguments[parameter] = f"{name}.data()" if self.is_hpp else name
            else:
                arguments[parameter] = "nullptr" if self.is_hpp else "NULL"
        return arguments

    def step(self, kind, members):
        arguments = self.arguments(members)
        if buffer := members.get("buffer"):
            room = {"size": buffer["size"], "bufferUsage": buffer["usage"]}
            arguments["buffer"] = self.create("createBuffer", "Buffer", room)
        for key in members.keys() & {"regions", "ranges"}:
            element = re.search(rf"Vk(\w+) \*{key}", COMMANDS[kind].parameters)[1]
            arguments[key] = self.array(element, map(self.region, members[key]))
            arguments["count"] = str(len(members[key]))
        if kind == "rendering":
            arguments |= self.attachments(members)
        self.run(kind, arguments)

    def program(self, images, steps):
        """`images` maps names to members, and each step is an operation's key and its members."""
        for name, members in images.items():
            self.create("createImage", "Image", members, name)
        begin, submit = BEGIN[self.is_hpp], SUBMIT[self.is_hpp]
        if self.has_helpers:
            kind = COMMAND_BUFFER[self.is_hpp]
            self.helpers["begin"] = block(f"{kind} beginOnce() ", begin, "return cmd;")
            self.helpers["submit"] = block(f"void submitOnce({kind} &cmd) ", submit)
        else:
            self.lines += [begin, *self.preamble]
        for kind, members in steps:
            self.step(kind, members)
        if not self.has_helpers:
            self.lines.append(submit)
        parts = [HEAD[self.is_hpp], *self.helpers.values(), block("int main() ", *self.lines)]
        return "\n\n".join(parts) + "\n"
