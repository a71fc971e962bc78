// Makes a texture with a different grey in each mip level, to show which level a sampler reads.
#include <vulkan/vulkan.h>

// The rest of the application defines these.
struct Context {
    Context();
    VkDeviceMemory allocate(const VkMemoryRequirements& needs) const;
    VkCommandBuffer beginCommands() const;
    VkDevice device;
    VkQueue queue;
};

class LevelTexture {
public:
    void create(const Context& context) {
        createImage(context);
        VkCommandBuffer commands = context.beginCommands();
        transition(commands, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
        fill(commands);
        transition(commands, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
                   VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
        vkEndCommandBuffer(commands);
        VkSubmitInfo work{VK_STRUCTURE_TYPE_SUBMIT_INFO};
        work.commandBufferCount = 1;
        work.pCommandBuffers = &commands;
        vkQueueSubmit(context.queue, 1, &work, VK_NULL_HANDLE);
        vkQueueWaitIdle(context.queue);
    }

private:
    VkImage image;
    uint32_t levels = 4;

    void createImage(const Context& context) {
        VkImageCreateInfo info{VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO};
        info.imageType = VK_IMAGE_TYPE_2D;
        info.format = VK_FORMAT_R8G8B8A8_UNORM;
        info.extent = {64, 64, 1};
        info.mipLevels = levels;
        info.arrayLayers = 1;
        info.samples = VK_SAMPLE_COUNT_1_BIT;
        info.usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
        vkCreateImage(context.device, &info, nullptr, &image);
        VkMemoryRequirements needs;
        vkGetImageMemoryRequirements(context.device, image, &needs);
        vkBindImageMemory(context.device, image, context.allocate(needs), 0);
    }

    void transition(VkCommandBuffer commands, VkImageLayout from, VkImageLayout to) {
        VkImageMemoryBarrier barrier{VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER};
        barrier.srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT;
        barrier.dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT;
        barrier.oldLayout = from;
        barrier.newLayout = to;
        barrier.srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED;
        barrier.dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED;
        barrier.image = image;
        barrier.subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, levels, 0, 1};
        VkPipelineStageFlags all = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
        vkCmdPipelineBarrier(commands, all, all, 0, 0, nullptr, 0, nullptr, 1, &barrier);
    }

    void fill(VkCommandBuffer commands) {
        for (uint32_t level = 0; level < levels; level++) {
            float grey = float(level) / levels;
            VkClearColorValue colour{{grey, grey, grey, 1}};
            VkImageSubresourceRange range{VK_IMAGE_ASPECT_COLOR_BIT, level, 1, 0, 1};
            vkCmdClearColorImage(commands, image, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, &colour,
                                 1, &range);
        }
    }
};

int main() {
    Context context;
    LevelTexture texture;
    texture.create(context);
}
