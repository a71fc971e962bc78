"""Render passes, swapchains and the loops that draw frames."""

import pytest
from support import rst

from sphinxext_vkrange import check_code

NOT_READY = "VkPresentInfoKHR-pImageIndices-01430"
NOT_INITIAL = "vkCmdBeginRenderPass-initialLayout-00900"
PROGRAM = """
VkSwapchainKHR swapchain; VkRenderPass pass; VkCommandBuffer cmd;
std::vector<VkImage> images; std::vector<VkFramebuffer> framebuffers;
void createSwapchain() {
    VkSwapchainCreateInfoKHR info{.imageFormat = VK_FORMAT_B8G8R8A8_UNORM, .imageExtent = {64, 64},
        .imageArrayLayers = 1, .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT};
    vkCreateSwapchainKHR(device, &info, nullptr, &swapchain);
    uint32_t count;
    vkGetSwapchainImagesKHR(device, swapchain, &count, nullptr);
    images.resize(count);
    vkGetSwapchainImagesKHR(device, swapchain, &count, images.data());
    framebuffers.clear();
    for (VkImage image : images) {
        VkImageViewCreateInfo of{.image = image, .viewType = VK_IMAGE_VIEW_TYPE_2D,
            .format = info.imageFormat,
            .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
        VkImageView view;
        vkCreateImageView(device, &of, nullptr, &view);
        VkFramebufferCreateInfo target{.renderPass = pass, .attachmentCount = 1,
            .pAttachments = &view, .width = 64, .height = 64, .layers = 1};
        VkFramebuffer framebuffer;
        vkCreateFramebuffer(device, &target, nullptr, &framebuffer);
        framebuffers.push_back(framebuffer);
    }
}
void drawFrame() {
    if (glfwIsMinimised()) return;
    uint32_t index;
    ACQUIRE
    vkBeginCommandBuffer(cmd, &start);
    VkRenderPassBeginInfo begin{.renderPass = pass, .framebuffer = framebuffers[index],
        .renderArea = {{0, 0}, {64, 64}}};
    vkCmdBeginRenderPass(cmd, &begin, VK_SUBPASS_CONTENTS_INLINE);
    INSIDE
    vkCmdEndRenderPass(cmd);
    VkSubmitInfo work{.commandBufferCount = 1, .pCommandBuffers = &cmd};
    vkQueueSubmit(queue, 1, &work, fence);
    VkPresentInfoKHR shown{.swapchainCount = 1, .pSwapchains = &swapchain, .pImageIndices = &index};
    vkQueuePresentKHR(queue, &shown);
}
int main() {
    VkAttachmentDescription color{.format = VK_FORMAT_B8G8R8A8_UNORM, .samples = 1,
        .loadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
        .initialLayout = VK_IMAGE_LAYOUT_INITIAL, .finalLayout = VK_IMAGE_LAYOUT_FINAL};
    VkAttachmentReference first{0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    VkSubpassDescription subpass{.colorAttachmentCount = 1, .pColorAttachments = &first};
    VkSubpassDescription subpasses[] = {subpass, subpass};
    VkRenderPassCreateInfo info{.attachmentCount = 1, .pAttachments = &color,
        .subpassCount = SUBPASSES, .pSubpasses = subpasses};
    vkCreateRenderPass(device, &info, nullptr, &pass);
    createSwapchain();
    BEFORE
    while (!glfwWindowShouldClose(window)) {
        if (glfwWasResized()) createSwapchain();
        drawFrame();
    }
}
"""
USUAL = {
    "ACQUIRE": "vkAcquireNextImageKHR(device, swapchain, UINT64_MAX, ready, 0, &index);",
    "INSIDE": "",
    "_INITIAL": "_UNDEFINED",
    "_FINAL": "_PRESENT_SRC_KHR",
    "SUBPASSES": "1",
    "BEFORE": "",
}
TO_GENERAL = """vkBeginCommandBuffer(cmd, &start);
for (VkImage image : images) {
    VkImageMemoryBarrier barrier{.newLayout = VK_IMAGE_LAYOUT_GENERAL, .image = image,
        .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
    vkCmdPipelineBarrier(cmd, from, to, 0, 0, nullptr, 0, nullptr, 1, &barrier);
}
VkSubmitInfo work{.commandBufferCount = 1, .pCommandBuffers = &cmd};
vkQueueSubmit(queue, 1, &work, fence);"""


def program(**changes):
    code = PROGRAM
    for old, new in (USUAL | changes).items():
        code = code.replace(old, new)
    return code


def broken(**changes):
    code = program(**changes)
    return {it.rule.removeprefix("VUID-") for report in check_code(code) for it in report.broken}


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"ACQUIRE": "index = glfwGetIndex();"},
        {"ACQUIRE": "index = swapchain.acquireNextImage(UINT64_MAX, ready).value;"},
        {"ACQUIRE": "index = device.acquireNextImageKHR(swapchain, UINT64_MAX, ready).value;"},
        {"INSIDE": "ImGui::Render(cmd);"},
        {"SUBPASSES": "2", "INSIDE": "vkCmdNextSubpass(cmd, VK_SUBPASS_CONTENTS_INLINE);"},
        {"SUBPASSES": "2", "INSIDE": "ImGui::Render(cmd);"},
    ],
)
def test_what_is_presented_is_what_the_pass_has_left(changes):
    assert broken(**changes) == set()
    assert broken(**changes, _FINAL="_GENERAL") == {NOT_READY}


def test_a_later_frame_meets_what_an_earlier_one_left():
    assert broken(BEFORE=TO_GENERAL, _INITIAL="_GENERAL") == {NOT_INITIAL}


def test_a_page_has_one_picture_of_the_pass_and_only_the_frames_that_are_known(project):
    code = program(SUBPASSES="2", INSIDE="vkCmdNextSubpass(cmd, contents);")
    project.page("index.rst", rst(code, ":show: verdict, diagrams", name="vkrange-code"))
    page = " ".join(project.build("text", "-W").read("index.txt").split())
    assert page.count("final: → PRESENT_SRC") == 1
    assert "begin next end present" in page
    assert page.count("∅→COLOR") == page.count("PRESENT ↑") == 3
    assert "→ ?" not in page


def test_a_pass_with_an_unknown_list_leaves_layouts_unknown():
    assert broken(SUBPASSES="glfwGetCount()", _FINAL="_GENERAL") == set()


def test_the_same_in_vulkan_hpp():
    code = """
    vk::raii::Image image(device, vk::ImageCreateInfo({}, vk::ImageType::e2D, vk::Format::eR8Unorm,
        {8, 8, 1}, 1, 1, vk::SampleCountFlagBits::e1, vk::ImageTiling::eOptimal,
        vk::ImageUsageFlagBits::eColorAttachment));
    vk::raii::ImageView view(device, vk::ImageViewCreateInfo({}, *image, vk::ImageViewType::e2D,
        vk::Format::eR8Unorm, {}, {vk::ImageAspectFlagBits::eColor, 0, 1, 0, 1}));
    vk::AttachmentDescription color({}, vk::Format::eR8Unorm, vk::SampleCountFlagBits::e1,
        vk::AttachmentLoadOp::eDontCare, vk::AttachmentStoreOp::eStore,
        vk::AttachmentLoadOp::eDontCare, vk::AttachmentStoreOp::eDontCare,
        vk::ImageLayout::eUndefined, vk::ImageLayout::eGeneral);
    vk::AttachmentReference first(0, vk::ImageLayout::eColorAttachmentOptimal);
    vk::SubpassDescription subpass({}, vk::PipelineBindPoint::eGraphics, {}, first);
    vk::raii::RenderPass pass(device, vk::RenderPassCreateInfo({}, color, subpass));
    auto target = device.createFramebuffer(vk::FramebufferCreateInfo({}, *pass, *view, 8, 8, 1));
    cmd.beginRenderPass(vk::RenderPassBeginInfo(*pass, *target, {{0, 0}, {8, 8}}), contents);
    cmd.endRenderPass();"""
    assert check_code(code)[-1].fact("layout") == "GENERAL"
