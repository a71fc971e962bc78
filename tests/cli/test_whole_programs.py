"""What the scan still knows of a program with a `main`, by the time that it draws."""

import pytest

PROGRAM = """
constexpr uint32_t FRAMES = 2;
struct App {
    VkImage image; VkImageView view; VkImageLayout layout; uint32_t frame;
    std::array<VkDescriptorSet, FRAMES> sets;
    void load() {
        if (!isSupported()) return;
        VkImageCreateInfo info = {.imageType = VK_IMAGE_TYPE_2D, .format = VK_FORMAT_R8_UNORM,
            .extent = {8, 8, 1}, .mipLevels = 1, .arrayLayers = 1, .samples = 1,
            .usage = VK_IMAGE_USAGE_SAMPLED_BIT};
        vkCreateImage(device, &info, nullptr, &image);
        VkImageSubresourceRange all = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};
        VkImageViewCreateInfo of = {.image = image, .viewType = VK_IMAGE_VIEW_TYPE_2D,
            .format = VK_FORMAT_R8_UNORM, .subresourceRange = all};
        vkCreateImageView(device, &of, nullptr, &view);
        VkImageMemoryBarrier barrier = {.dstAccessMask = VK_ACCESS_SHADER_READ_BIT,
            .newLayout = MOVED_TO, .image = image,
            .subresourceRange = all};
        vkCmdPipelineBarrier(cmd, from, to, 0, 0, nullptr, 0, nullptr, 1, &barrier);
        layout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL;
    }
    void describe() {
        VkDescriptorSetAllocateInfo one = {.descriptorSetCount = 1};
        for (size_t i = 0; i < sets.size(); i++) {
            vkAllocateDescriptorSets(device, &one, &sets[i]);
            VkDescriptorImageInfo info = {sampler, view, layout};
            VkWriteDescriptorSet write = {.dstSet = sets[i], .descriptorCount = 1,
                .descriptorType = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, .pImageInfo = &info};
            vkUpdateDescriptorSets(device, 1, &write, 0, nullptr);
        }
    }
    void draw() {
        if (vkAcquireNextImageKHR(device, chain, 0, ready, 0, &index) == VK_ERROR_OUT_OF_DATE_KHR)
            load();
        vkCmdBindDescriptorSets(cmd, VK_PIPELINE_BIND_POINT_GRAPHICS, l, 0, 1, &sets[frame], 0, 0);
        vkCmdDraw(cmd, 3, 1, 0, 0);
    }
};
int main() {
    App app;
    app.image = app.view = glfwGetNothing();
    app.load();
    app.describe();
    app.draw();
}
"""


@pytest.mark.parametrize(("layout", "status"), [("SHADER_READ_ONLY_OPTIMAL", 0), ("GENERAL", 1)])
def test_a_texture_from_a_function_that_may_give_up_reaches_each_frames_draw(
    vkrange, layout, status
):
    text = PROGRAM.replace("MOVED_TO", f"VK_IMAGE_LAYOUT_{layout}")
    found, out, _ = vkrange("scan", "main.cpp", files={"main.cpp": text})
    assert (found, "09600" in out) == (status, bool(status)), out


@pytest.mark.parametrize(
    ("command", "status"),
    [("scan", 1), ("scan --no-sync", 0), ("check", 0), ("check --sync", 1)],
)
def test_only_the_scan_checks_hazards_unasked(vkrange, command, status):
    clear = "vkCmdClearColorImage(cmd, image, VK_IMAGE_LAYOUT_GENERAL, &black, 1, &all);"
    text = "VkImageSubresourceRange all = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};" + 2 * clear
    assert vkrange(*command.split(), "main.cpp", files={"main.cpp": text})[0] == status
