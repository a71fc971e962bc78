"""Small programs that are right, each with slips that break a rule. They follow `HELPERS`.

A slip is a text of the program, what replaces it, and the end of a VUID that is then broken. The
VUIDs are model-labelled, from the spec.
"""

from typing import NamedTuple

from support import ROOT

HELPERS = (ROOT / "tests/data/helpers.hpp").read_text(encoding="utf-8")
OLD_LAYOUT = "VkImageMemoryBarrier-oldLayout-01197"
CLEAR_LAYOUT = "vkCmdClearColorImage-imageLayout-00004"
CLEAR_LEVEL = "vkCmdClearColorImage-baseMipLevel-01470"
SMALL_BUFFER = "vkCmdCopyBufferToImage-pRegions-00171"
CUBE_LAYERS = "VkImageViewCreateInfo-viewType-02960"


class Program(NamedTuple):
    code: str
    slips: list[tuple[str, str, str]]


def in_main(statements, definitions=""):
    return f"{definitions}\nint main() {{\n{statements}\n}}\n"


def recorded(statements, definitions=""):
    """The statements get an `image` of one level, and a `cmd` that is submitted after them."""
    start = "VkImage image = makeImage(64, 64);\nVkCommandBuffer cmd = record();"
    return in_main(f"{start}\n{statements}\nsubmit(cmd);", definitions)


MIPMAPS = """
void halve(VkCommandBuffer cmd, VkImage image, uint32_t from, int width, int height) {
    VkImageBlit blit{};
    blit.srcSubresource = {COLOR, from, 0, 1};
    blit.srcOffsets[1] = {width, height, 1};
    blit.dstSubresource = {COLOR, from + 1, 0, 1};
    blit.dstOffsets[1] = {std::max(width / 2, 1), std::max(height / 2, 1), 1};
    vkCmdBlitImage(cmd, image, SOURCE, image, TARGET, 1, &blit, VK_FILTER_LINEAR);
}
void fillLevels(VkCommandBuffer cmd, VkImage image, int width, int height, uint32_t levels) {
    for (uint32_t level = 1; level < levels; level++) {
        transition(cmd, image, TARGET, SOURCE, {COLOR, level - 1, 1, 0, 1});
        halve(cmd, image, level - 1, width, height);
        if (width > 1) width /= 2;
        if (height > 1) height /= 2;
    }
    transition(cmd, image, TARGET, SOURCE, {COLOR, levels - 1, 1, 0, 1});
}
int main() {
    int width = 300, height = 20;
    uint32_t levels = uint32_t(std::floor(std::log2(std::max(width, height)))) + 1;
    VkImage image = makeImage(width, height, levels);
    VkCommandBuffer cmd = record();
    transition(cmd, image, UNDEFINED, TARGET);
    wipe(cmd, image, TARGET);
    fillLevels(cmd, image, width, height, levels);
    transition(cmd, image, SOURCE, READ_ONLY);
    submit(cmd);
}
"""
CUBE_UPLOAD = """
VkImage sky = makeImage(16, 16, 2, 6);
std::vector<VkBufferImageCopy> regions;
VkDeviceSize offset = 0;
for (uint32_t face = 0; face < 6; face++) {
    for (uint32_t level = 0; level < 2; level++) {
        uint32_t side = 16 >> level;
        regions.push_back({offset, 0, 0, {COLOR, level, face, 1}, {}, {side, side, 1}});
        offset += side * side * 4;
    }
}
VkBuffer staging = makeBuffer(offset);
VkCommandBuffer cmd = record();
transition(cmd, sky, UNDEFINED, TARGET, {COLOR, 0, 2, 0, 6});
vkCmdCopyBufferToImage(cmd, staging, sky, TARGET, regions.size(), regions.data());
submit(cmd);"""
UPLOAD = """
VkBuffer staging = makeBuffer(64 * 64 * 4);
transition(cmd, image, UNDEFINED, TARGET);
VkBufferImageCopy region{0, 0, 0, {COLOR, 0, 0, 1}, {0, 0, 0}, {64, 64, 1}};
vkCmdCopyBufferToImage(cmd, staging, image, TARGET, 1, &region);"""
SWAPCHAIN = """
VkSwapchainCreateInfoKHR info{VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR};
info.imageFormat = surfaceFormat;
info.imageExtent = windowSize;
info.imageArrayLayers = 1;
info.imageUsage = VK_IMAGE_USAGE_TRANSFER_DST_BIT;
VkSwapchainKHR swapchain;
vkCreateSwapchainKHR(device, &info, nullptr, &swapchain);
uint32_t count, index;
vkGetSwapchainImagesKHR(device, swapchain, &count, nullptr);
std::vector<VkImage> images(count);
vkGetSwapchainImagesKHR(device, swapchain, &count, images.data());
while (ask()) {
    vkAcquireNextImageKHR(device, swapchain, UINT64_MAX, acquired, VK_NULL_HANDLE, &index);
    VkCommandBuffer cmd = record();
    transition(cmd, images[index], UNDEFINED, TARGET, {COLOR, 0, 1, 0, 1});
    wipe(cmd, images[index], TARGET);
    transition(cmd, images[index], TARGET, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
    submit(cmd);
}"""
BOOTSTRAP = """
vkb::SwapchainBuilder builder{gpu, device, surface};
vkb::Swapchain made = builder.set_desired_extent(width, height)
    .add_image_usage_flags(VK_IMAGE_USAGE_TRANSFER_DST_BIT).build().value();
std::vector<VkImage> images = made.get_images().value();
std::vector<VkImageView> views = made.get_image_views().value();
VkCommandBuffer cmd = record();
transition(cmd, images[index], UNDEFINED, TARGET, {COLOR, 0, 1, 0, 1});
wipe(cmd, images[index], TARGET);
transition(cmd, images[index], TARGET, GENERAL);
VkRenderingAttachmentInfo color{.imageView = views[index], .imageLayout = GENERAL};
VkRenderingInfo info{.renderArea = area, .layerCount = 1, .colorAttachmentCount = 1,
    .pColorAttachments = &color};
vkCmdBeginRendering(cmd, &info); vkCmdEndRendering(cmd);
submit(cmd);"""
DESCRIPTORS = """
VkImage texture = makeImage(64, 64, 3), spare = makeImage(64, 64);
VkDescriptorSet used = makeSet(setInfo), unused = makeSet(setInfo);
describe(used, makeView(texture, 3), READ_ONLY);
describe(unused, makeView(spare), READ_ONLY);
VkCommandBuffer cmd = record();
transition(cmd, texture, UNDEFINED, READ_ONLY, {COLOR, 0, 3, 0, 1});
vkCmdBindDescriptorSets(cmd, VK_PIPELINE_BIND_POINT_%s, pipelineLayout, 0, 1, &used, 0, nullptr);
%s;
submit(cmd);"""
DESCRIPTOR_SLIPS = [
    ("{COLOR, 0, 3, 0, 1}", "{COLOR, 0, 1, 0, 1}", "None-09600"),
    ("UNDEFINED, READ_ONLY", "UNDEFINED, TARGET", "None-09600"),
    ("&used", "&unused", "None-09600"),
]
TWO_BUFFERS = """
VkImage image = makeImage(64, 64);
VkCommandBuffer second = record(), first = record();
wipe(second, image, TARGET);
transition(second, image, TARGET, READ_ONLY);
transition(first, image, UNDEFINED, TARGET);
"""
SECONDARY = """
VkCommandBuffer inner = record(VK_COMMAND_BUFFER_LEVEL_SECONDARY);
wipe(inner, image, TARGET);
transition(inner, image, TARGET, SOURCE);
vkEndCommandBuffer(inner);
transition(cmd, image, UNDEFINED, TARGET);
vkCmdExecuteCommands(cmd, 1, &inner);
transition(cmd, image, SOURCE, READ_ONLY);"""
RENDER_PASS = """
VkImageView view = makeView(image);
VkFramebufferCreateInfo info{VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO, nullptr, 0, renderPass,
    1, &view, 64, 64, 1};
VkRenderPassBeginInfo pass{VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO, nullptr, renderPass};
vkCreateFramebuffer(device, &info, nullptr, &pass.framebuffer);
transition(cmd, image, UNDEFINED, TARGET);
vkCmdBeginRenderPass(cmd, &pass, VK_SUBPASS_CONTENTS_INLINE); vkCmdEndRenderPass(cmd);
transition(cmd, image, SOURCE, READ_ONLY);"""
UNSEEN = """
VkImage other = makeImage(8, 8);
transition(cmd, image, UNDEFINED, TARGET);
%s
transition(cmd, image, SOURCE, READ_ONLY);"""
FRAMES = """
VkImage image = makeImage(64, 64);
VkCommandBuffer setup = record();
transition(setup, image, UNDEFINED, READ_ONLY);
submit(setup);
%s {
    VkCommandBuffer cmd = record();
    transition(cmd, image, READ_ONLY, TARGET);
    wipe(cmd, image, TARGET);
    transition(cmd, image, TARGET, READ_ONLY);
    submit(cmd);
}"""
FIRST_FRAME = """
VkImage image = makeImage(64, 64);
bool isFirst = true;
while (ask()) {
    VkCommandBuffer cmd = record();
    if (isFirst) transition(cmd, image, UNDEFINED, TARGET);
    else transition(cmd, image, READ_ONLY, TARGET);
    wipe(cmd, image, TARGET);
    transition(cmd, image, TARGET, READ_ONLY);
    submit(cmd);
    isFirst = false;
}"""
CUBE_VIEW = """
VkImageViewCreateInfo cube{.viewType = VK_IMAGE_VIEW_TYPE_CUBE,
    .format = VK_FORMAT_R8G8B8A8_UNORM, .subresourceRange = {COLOR, 0, 1, 0, layers}};
VkImageView view;
vkCreateImageView(device, &cube, nullptr, &view);
"""

BEFORE_SOURCE = """transition(cmd, image, UNDEFINED, TARGET);
%s
transition(cmd, image, SOURCE, READ_ONLY);"""

PROGRAMS = {
    "a destructor moves the image": Program(
        recorded(
            BEFORE_SOURCE % "{ Guard guard{cmd, image}; }",
            "struct Guard { VkCommandBuffer c; VkImage i;"
            " ~Guard() { transition(c, i, TARGET, SOURCE); } };",
        ),
        [("transition(c, i, TARGET, SOURCE)", "vkDestroyFence(device, f, 0)", OLD_LAYOUT)],
    ),
    "a callback that runs later": Program(
        recorded(
            """later([&] { transition(cmd, image, GENERAL, SOURCE); });"""
            + BEFORE_SOURCE % "transition(cmd, image, TARGET, GENERAL); jobs.run();"
        ),
        [("jobs.run();", "", OLD_LAYOUT)],
    ),
    "an object that was given the image": Program(
        recorded("graph.add(image, UNDEFINED);" + BEFORE_SOURCE % "graph.execute();"),
        [("graph.execute();", "", OLD_LAYOUT)],
    ),
    "a buffer that is begun again out of sight": Program(
        recorded(
            BEFORE_SOURCE % "submit(cmd); transition(cmd, image, TARGET, SOURCE); submit(cmd);"
        ),
        [("TARGET, SOURCE", "TARGET, GENERAL", OLD_LAYOUT)],
    ),
    "mipmaps": Program(
        MIPMAPS,
        [
            ("level < levels", "level <= levels", "vkCmdBlitImage-dstSubresource-01706"),
            ("if (width > 1) width /= 2;", "", "vkCmdBlitImage-srcOffset-00243"),
            ("std::max(height / 2, 1)", "height", "vkCmdBlitImage-dstOffset-00249"),
            ("{COLOR, level - 1,", "{COLOR, level,", "vkCmdBlitImage-srcImageLayout-00221"),
            ("level < levels", "level < levels - 1", OLD_LAYOUT),
            (")))) + 1", ")))) + 2", "VkImageCreateInfo-mipLevels-00958"),
        ],
    ),
    "cube upload": Program(
        in_main(CUBE_UPLOAD),
        [
            ("face < 6", "face <= 6", "vkCmdCopyBufferToImage-imageSubresource-07968"),
            ("16 >> level", "16", "vkCmdCopyBufferToImage-imageSubresource-07971"),
            ("0, 2, 0, 6}", "0, 2, 0, 1}", "vkCmdCopyBufferToImage-dstImageLayout-00180"),
            ("makeBuffer(offset)", "makeBuffer(offset - 1)", SMALL_BUFFER),
        ],
    ),
    "upload": Program(
        recorded(UPLOAD),
        [
            ("64 * 64 * 4", "64 * 64 * 3", SMALL_BUFFER),
            ("region{0, 0,", "region{0, 65,", SMALL_BUFFER),
            ("* 4)", "* 4, VK_BUFFER_USAGE_TRANSFER_DST_BIT)", "srcBuffer-00174"),
        ],
    ),
    "swapchain": Program(
        in_main(SWAPCHAIN),
        [
            ("{COLOR, 0, 1,", "{COLOR, 0, 2,", "VkImageMemoryBarrier-subresourceRange-01724"),
            ("TRANSFER_DST_BIT", "COLOR_ATTACHMENT_BIT", "vkCmdClearColorImage-image-00002"),
        ],
    ),
    "swapchain of a known format": Program(
        in_main(SWAPCHAIN.replace("surfaceFormat", "VK_FORMAT_B8G8R8A8_SRGB")),
        [("{COLOR,", "{VK_IMAGE_ASPECT_DEPTH_BIT,", "VkImageMemoryBarrier-image-09241")],
    ),
    "swapchain of vk-bootstrap": Program(
        in_main(BOOTSTRAP),
        [
            ("TRANSFER_DST_BIT", "SAMPLED_BIT", "vkCmdClearColorImage-image-00002"),
            ("add_image", "set_image", "VkImageViewCreateInfo-image-04441"),
            ("TARGET, GENERAL", "TARGET, TARGET", "vkCmdBeginRendering-pRenderingInfo-09592"),
        ],
    ),
    "draw": Program(
        in_main(DESCRIPTORS % ("GRAPHICS", "vkCmdDraw(cmd, 3, 1, 0, 0)")), DESCRIPTOR_SLIPS
    ),
    "dispatch": Program(
        in_main(DESCRIPTORS % ("COMPUTE", "vkCmdDispatch(cmd, 1, 1, 1)")), DESCRIPTOR_SLIPS
    ),
    "order of submission": Program(
        in_main(TWO_BUFFERS + "submit(first); submit(second);"),
        [("submit(first); submit(second);", "submit(second); submit(first);", CLEAR_LAYOUT)],
    ),
    "order within a submission": Program(
        in_main(
            TWO_BUFFERS
            + """vkEndCommandBuffer(first); vkEndCommandBuffer(second);
            VkCommandBuffer both[] = {first, second};
            VkSubmitInfo info{.commandBufferCount = 2, .pCommandBuffers = both};
            vkQueueSubmit(queue, 1, &info, VK_NULL_HANDLE);"""
        ),
        [("{first, second}", "{second, first}", CLEAR_LAYOUT)],
    ),
    "submission out of sight": Program(
        in_main(TWO_BUFFERS + "unseen(first, second);"),
        [("READ_ONLY);", "READ_ONLY); wipe(second, image, TARGET);", CLEAR_LAYOUT)],
    ),
    "secondary buffer": Program(
        recorded(SECONDARY),
        [
            ("UNDEFINED, TARGET", "UNDEFINED, GENERAL", CLEAR_LAYOUT),
            ("SOURCE, READ_ONLY", "TARGET, READ_ONLY", OLD_LAYOUT),
        ],
    ),
    "render pass object": Program(
        recorded(RENDER_PASS), [("vkCmdBeginRenderPass", "// vkCmdBeginRenderPass", OLD_LAYOUT)]
    ),
    "unseen code gets the image": Program(
        recorded(UNSEEN % "submit(cmd); unseen(image); cmd = record();"),
        [("unseen(image)", "unseen(other)", OLD_LAYOUT)],
    ),
    "unseen code gets the command buffer": Program(
        recorded(UNSEEN % "unseen(cmd);"),
        [
            ("unseen(cmd)", "unseen(7)", OLD_LAYOUT),
            ("unseen(cmd);", "unseen(cmd); transition(cmd, image, SOURCE, TARGET);", OLD_LAYOUT),
        ],
    ),
    "barrier in an undecidable branch": Program(
        recorded(UNSEEN % "if (ask()) transition(cmd, image, TARGET, SOURCE);"),
        [
            ("image, TARGET, SOURCE", "other, UNDEFINED, SOURCE", OLD_LAYOUT),
            ("TARGET, SOURCE", "GENERAL, SOURCE", OLD_LAYOUT),
        ],
    ),
    "branches that exclude each other": Program(
        recorded(
            UNSEEN
            % """if (ask()) transition(cmd, image, TARGET, SOURCE);
            else {
                transition(cmd, image, TARGET, GENERAL);
                transition(cmd, image, GENERAL, SOURCE);
            }"""
        ),
        [("GENERAL, SOURCE", "TARGET, SOURCE", OLD_LAYOUT)],
    ),
    "branches on one condition": Program(
        recorded("""bool clears = ask();
            transition(cmd, image, UNDEFINED, SOURCE);
            if (clears) transition(cmd, image, SOURCE, TARGET);
            if (clears) wipe(cmd, image, TARGET);
            transition(cmd, image, clears ? TARGET : SOURCE, READ_ONLY);"""),
        [("wipe(cmd, image, TARGET)", "wipe(cmd, image, TARGET, 1)", CLEAR_LEVEL)],
    ),
    "frame loop": Program(
        in_main(FRAMES % "while (ask())"), [("TARGET, READ_ONLY", "SOURCE, READ_ONLY", OLD_LAYOUT)]
    ),
    "two frames": Program(
        in_main(FRAMES % "for (int frame = 0; frame < 2; frame++)"),
        [("TARGET, READ_ONLY", "TARGET, SOURCE", OLD_LAYOUT)],
    ),
    "first frame": Program(
        in_main(FIRST_FRAME), [("TARGET, READ_ONLY", "SOURCE, READ_ONLY", OLD_LAYOUT)]
    ),
    "handle replaced through a reference": Program(
        recorded(
            "replace(image); transition(cmd, image, UNDEFINED, TARGET, {COLOR, 3, 1, 0, 1});",
            "void replace(VkImage &image);",
        ),
        [("replace(image);", "", "VkImageMemoryBarrier-subresourceRange-01486")],
    ),
    "global changed by a helper": Program(
        "uint32_t layers = 1;\nvoid load() { layers = 6; }" + in_main("load();" + CUBE_VIEW),
        [("load();", "", CUBE_LAYERS)],
    ),
    "global changed by an unseen helper": Program(
        "uint32_t layers = 1;\nvoid load();\nload();" + CUBE_VIEW,
        [("uint32_t layers", "const uint32_t layers", CUBE_LAYERS)],
    ),
    "write through back()": Program(
        recorded("""transition(cmd, image, UNDEFINED, TARGET);
            std::vector<VkImageSubresourceRange> ranges;
            VkImageSubresourceRange range{COLOR, 0, 1, 0, 0};
            ranges.push_back(range);
            ranges.back().layerCount = 1;
            VkClearColorValue black{};
            vkCmdClearColorImage(cmd, image, TARGET, &black, 1, ranges.data());"""),
        [("layerCount = 1", "layerCount = 2", "vkCmdClearColorImage-pRanges-01693")],
    ),
    "used structure changed after an elision": Program(
        in_main(
            "uint32_t layers = 6;"
            + CUBE_VIEW
            + """// ...
            cube.viewType = VK_IMAGE_VIEW_TYPE_2D;
            vkCreateImageView(device, &cube, nullptr, &view);"""
        ),
        [("// ...", "", "VkImageViewCreateInfo-imageViewType-04973")],
    ),
    "address between braces": Program(
        in_main("uint32_t layers = 1; use({&layers});" + CUBE_VIEW),
        [("use({&layers});", "", CUBE_LAYERS)],
    ),
}
