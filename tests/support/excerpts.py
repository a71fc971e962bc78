"""A small program, and statements that a page may show of it."""

PROGRAM = """#include "make.h"
class App {
    VkImage texture;
    void load() {
        texture = make(64, VK_IMAGE_USAGE_TRANSFER_DST_BIT);
        move(texture, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
        VkImageSubresourceRange range{};
        range.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT;
        range.levelCount = 1;
        range.layerCount = 1;
        vkCmdClearColorImage(cmd, texture, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, &black, 1, &range);
        VkSubmitInfo work{.commandBufferCount = 1, .pCommandBuffers = &cmd};
        vkQueueSubmit(queue, 1, &work, fence);
    }
    void move(VkImage image, VkImageLayout from, VkImageLayout to) {
        VkImageMemoryBarrier barrier{};
        barrier.image = image;
        barrier.oldLayout = from;
        barrier.newLayout = to;
        barrier.subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};
        vkCmdPipelineBarrier(cmd, before, after, 0, 0, nullptr, 0, nullptr, 1, &barrier);
    }
public:
    void run() { load(); }
};
int main() { App app; app.run(); }
"""
MAKE = """#pragma once
VkImage make(uint32_t size, VkImageUsageFlags usage) {
    VkImageCreateInfo info{
        .imageType = VK_IMAGE_TYPE_2D, .format = VK_FORMAT_R8_UNORM, .extent = {size, size, 1},
        .mipLevels = 1,
        .arrayLayers = 1,
        .samples = VK_SAMPLE_COUNT_1_BIT, .usage = usage};
    VkImage image;
    vkCreateImage(device, &info, nullptr, &image);
    return image;
}
"""
CREATE = "texture = make(64, VK_IMAGE_USAGE_TRANSFER_DST_BIT);"
MOVE = "move(texture, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);"
BAD = "VkImageSubresourceRange bad = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 0, 1};"
