- rule: 01993
  example: {device: {formats: {R8G8B8A8_UNORM: [SAMPLED_IMAGE]}}, image: {}, clearColor: {}}
  broken:
    Vulkan 1.1: {device.apiVersion: 1.1}
    the extension: {device: {apiVersion: 1.0, extensions: [VK_KHR_maintenance1]}}
  does not apply:
    Vulkan 1.0 has no such feature: {device.apiVersion: 1.0}
- rule: 01394
  example: {device: {extensions: [VK_KHR_shared_presentable_image]}, image: {}, clearColor: {}}
  holds:
    shared with the display: {clearColor.imageLayout: SHARED_PRESENT}
- rule: 09678
  example: {image: {}, clearColor: {}}
  holds:
    four of 32 bits: {image.format: R32G32B32A32_UINT}
    one of 64 bits: {image.format: R64_UINT}
- rule: 02659
  example: {image: {format: S8_UINT, usage: SAMPLED}, clearDepthStencil: {}}
  does not apply:
    stencil has its own usage: {image.stencilUsage: TRANSFER_DST}
