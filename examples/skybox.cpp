#include <vulkan/vulkan.hpp>

vk::ImageView makeSkyboxView(vk::Device device, vk::Image image, uint32_t mipLevels) {
    // begin view
    const vk::ImageSubresourceRange faces(vk::ImageAspectFlagBits::eColor, 0, mipLevels, 6, 6);
    auto info = vk::ImageViewCreateInfo()
                    .setImage(image)
                    .setViewType(vk::ImageViewType::eCube)
                    .setFormat(vk::Format::eR8G8B8A8Srgb)
                    .setSubresourceRange(faces);
    return device.createImageView(info);
    // end view
}
