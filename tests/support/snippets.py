"""Pieces of C and C++ that several tests read, and a way to ask for a value in one."""

from sphinxext_vkrange import ExampleError, check_code

TYPE, FORMAT, COLOR = (
    "VK_IMAGE_VIEW_TYPE_CUBE",
    "VK_FORMAT_R8G8B8A8_UNORM",
    "VK_IMAGE_ASPECT_COLOR_BIT",
)
HPP = "vk::ImageViewType::eCube, vk::Format::eR8G8B8A8Unorm"
HPP_COLOR = "vk::ImageAspectFlagBits::eColor"
HEAD = f"VkImageViewCreateInfo v = {{.viewType = {TYPE}, .format = {FORMAT}}};\n"
WHOLE = HEAD + f"v.subresourceRange = {{{COLOR}, 1, 2, 6, 6}};\n"
CREATE = "vkCreateImageView(device, &v, NULL, &view);\n"
COUNT = "v.subresourceRange.layerCount"
FORMS = {
    "assignments": f"""VkImageViewCreateInfo v{{}};
        v.viewType = {TYPE}; v.format = {FORMAT}; v.subresourceRange.aspectMask = {COLOR};
        v.subresourceRange.baseMipLevel = 1; v.subresourceRange.levelCount = 2;
        v.subresourceRange.baseArrayLayer = 6; {COUNT} = 6;""",
    "designated": f"""const VkImageViewCreateInfo v = {{.viewType = {TYPE}, .format = {FORMAT},
        .subresourceRange = {{.aspectMask = {COLOR}, .baseMipLevel = 1, .levelCount = 2,
        .baseArrayLayer = 6, .layerCount = 6}}}};""",
    "nested designators": f"""struct VkImageViewCreateInfo v = {{.viewType = {TYPE}, {FORMAT},
        .subresourceRange.aspectMask = {COLOR}, .subresourceRange.baseMipLevel = 1,
        .subresourceRange.levelCount = 2, .subresourceRange.baseArrayLayer = 6,
        .subresourceRange.layerCount = 6}};""",
    "braced designators": f"""VkImageViewCreateInfo v{{.viewType{{VkImageViewType::{TYPE}}},
        .format{{VkFormat::{FORMAT}}}, .subresourceRange{{{COLOR}, 1, 2, 6, 6}}}};""",
    "positional": f"""VkImageViewCreateInfo v = {{VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO, NULL, 0,
        image, {TYPE}, {FORMAT}, {{0}}, {{{COLOR}, 1, 2, 6, 6}}}};""",
    "no inner braces": f"""VkImageViewCreateInfo v = {{15, 0, 0, image, {TYPE}, {FORMAT},
        0, 0, 0, 0, 1, 1, 2, 6, 6}};""",
    "compound literal": f"""VK_CHECK(vkCreateImageView(device, &(VkImageViewCreateInfo){{
        .viewType = {TYPE}, .format = {FORMAT},
        .subresourceRange = (VkImageSubresourceRange){{{COLOR}, 1, 2, 6, 6}}}}, NULL, &view));""",
    "constructor": f"""vk::ImageViewCreateInfo v({{}}, image, {HPP}, {{}},
        {{{HPP_COLOR}, 1, 2, 6, 6}});""",
    "temporary": f"""auto view = device.createImageViewUnique({{vk::ImageViewCreateFlags(), *image,
        {HPP}, vk::ComponentMapping(), vk::ImageSubresourceRange({HPP_COLOR}, 1, 2, 6, 6)}});""",
    "raii": f"""vk::raii::ImageView view(device, {{{{}}, image, {HPP}, {{}},
        {{{HPP_COLOR}, 1, 2, 6, 6}}}});""",
    "setters": f"""auto v = vk::ImageViewCreateInfo().setViewType(vk::ImageViewType::eCube)
        .setSubresourceRange(vk::ImageSubresourceRange{{}}.setAspectMask({HPP_COLOR})
        .setBaseMipLevel(1).setLevelCount(2).setBaseArrayLayer(6).setLayerCount(6));
        v.setFormat(vk::Format::eR8G8B8A8Unorm);""",
    "vexing": f"""constexpr auto a = {HPP_COLOR}; const uint32_t one = 1, two = 2, six = 6;
        vk::ImageSubresourceRange r(a, one, two, six, six);
        vk::ImageViewCreateInfo v({{}}, image, {HPP}, {{}}, r);""",
    "constants": f"""#define FACES (2 + \\
          4)
        #define SUM 1 + 1
        enum {{ ZERO, ONE }};
        static constexpr uint32_t cube = 0x10 >> 4;
        namespace sky {{ void make() {{ // 立方体 — куб
            VkImageSubresourceRange 范围 = {{{COLOR} | 0, ONE, SUM * 1, cube * FACES, 0}};
            范围.layerCount += static_cast<uint32_t>(std::max(1, (int)013 / 2)) + 1u;
            {HEAD} v.subresourceRange = 范围; {CREATE} }} }}""",
    "references": f"""VkImageViewCreateInfo v; memset(&v, 0, sizeof v);
        VkImageViewCreateInfo *p = &v; p->viewType = {TYPE}; (*p).format = {FORMAT};
        auto &r = v.subresourceRange; r = {{{COLOR}, 1, 2, 6, 0}}; r.layerCount = 6;""",
    "chain": f"""vk::StructureChain<vk::ImageViewCreateInfo> chain;
        auto &v = chain.get<vk::ImageViewCreateInfo>().setViewType(vk::ImageViewType::eCube);
        v.format = vk::Format::eR8G8B8A8Unorm; v.subresourceRange = {{{HPP_COLOR}, 1, 2, 6, 6}};""",
    "pointer to an array": f"""VkImageViewCreateInfo all[2] = {{}}, *p = all;
        p[1] = {{.viewType = {TYPE}, .format = {FORMAT}}};
        all[1].subresourceRange = {{(VkImageAspectFlags)({COLOR} | 0), 1, 2, 6, 6}};""",
    "array": f"""VkImageViewCreateInfo all[1] = {{}}; all[0].viewType = {TYPE};
        all[0].format = {FORMAT}; all[0].subresourceRange = {{{COLOR}, 1, 2, 6, 6}};""",
}
MAKE_IMAGE = """vk::ImageCreateInfo info({}, vk::ImageType::e2D, vk::Format::eR8G8B8A8Unorm,
    vk::Extent3D(vk::Extent2D{64, 64}, 1), 4, 12);
info.usage = vk::ImageUsageFlagBits::eSampled;
"""

CODE = """VkImageViewCreateInfo v = {.viewType = VK_IMAGE_VIEW_TYPE_CUBE, .format = f};
v.subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 6};
v.subresourceRange.layerCount = 5;
vkCreateImageView(device, &v, NULL, &view);"""

UNKNOWN = "unknown"


def value_of(expression, setup="", let=None):
    """The value of an expression, found by making it the `layerCount` of a range."""
    code = f"{setup}\nVkImageSubresourceRange result = {{1, 0, 1, 0, {expression}}};"
    (report,) = (each for each in check_code(code, let=let) if each.label == "result")
    try:
        return report.fact("layerCount")
    except ExampleError:
        return UNKNOWN


#: Level 1 is never made ready for shaders, so the last step is broken.
MIPMAP = """image: {extent: 64x64, mipLevels: 2, usage: TRANSFER_SRC | TRANSFER_DST | SAMPLED}
steps:
  - barrier: {oldLayout: UNDEFINED, newLayout: TRANSFER_DST_OPTIMAL}
  - copyBufferToImage: {imageLayout: TRANSFER_DST_OPTIMAL}
  - barrier: {levelCount: 1, oldLayout: TRANSFER_DST_OPTIMAL, newLayout: TRANSFER_SRC_OPTIMAL}
  - blitImage: {srcSubresource: {mipLevel: 0}, dstSubresource: {mipLevel: 1}}
  - barrier: {levelCount: 1, oldLayout: TRANSFER_SRC_OPTIMAL, newLayout: SHADER_READ_ONLY_OPTIMAL}
  - view: {viewType: 2D, usedAs: SAMPLED_IMAGE, imageLayout: SHADER_READ_ONLY_OPTIMAL}
expect: {breaks: 09600}"""
