- rule: 00956
  example: {image: {imageType: 1D}}
  broken:
    two high: {image.extent: 8x2x1}
    two deep: {image.extent: 8x1x2}
    no height: {image.extent: 8x0x1}
    no depth: {image.extent: 8x1x0}
- rule: 00957
  example: {image: {}}
  broken:
    no depth: {image.extent: 8x8x0}
- rule: 00961
  example: {image: {imageType: 3D}}
  broken:
    no layers: {image.arrayLayers: 0}
- rule: 00958
  example: {image: {}}
  holds:
    any extent has one level: {image.mipLevels: 1}
    no levels are not too many: {image.mipLevels: 0}
    the longest side counts: {image: {extent: 1x16, mipLevels: 5}}
    a shorter chain: {image: {extent: 16x16, mipLevels: 2}}
  undecided:
    two levels of an unknown extent: {image.mipLevels: 2}
    the most levels that 32 bits allow: {image.mipLevels: 32}
  broken:
    more levels than 32 bits allow: {image.mipLevels: 33}
    far more: {image.mipLevels: 40}
    a second level of one texel: {image: {extent: 1x1, mipLevels: 2}}
- rule: 08865
  example: {image: {arrayLayers: 6, flags: CUBE_COMPATIBLE}}
  holds:
    large and square: {image.extent: 1024x1024}
  broken:
    higher than wide: {image.extent: 32x64}
- rule: 02257
  example: {image: {extent: 8x8, samples: 4}}
  broken:
    1D: {image: {imageType: 1D, extent: 8}}
    3D: {image.imageType: 3D}
    a cube: {image: {flags: CUBE_COMPATIBLE, arrayLayers: 6}}
    linear: {image.tiling: LINEAR}
    no levels: {image.mipLevels: 0}
- rule: 04460
  example:
    device: {extensions: [VK_KHR_portability_subset], features: {multisampleArrayImage: false}}
    image: {samples: 2, arrayLayers: 2}
  broken:
    two samples and two layers: {}
  does not apply:
    one sample: {image.samples: 1}
    one layer: {image.arrayLayers: 1}
- rule: 00993
  example: {image: {}}
  holds:
    preinitialised: {image.initialLayout: PREINITIALIZED}
    zeroed: {image.initialLayout: ZERO_INITIALIZED}
- rule: VkImageCreateInfo-flags-parameter
  example: {image: {}}
  broken:
    a bit that Vulkan lacks: {image.flags: 0x80000000}

# Formats

- rule: 01577
  example: {image: {flags: DISJOINT | ALIAS}}
  holds:
    an alias of a plane: {}
- rule: 06722
  example: {image: {flags: MUTABLE_FORMAT}}
  broken:
    a bad format after a good one: {image.viewFormats: [R32_UINT, R16_UINT]}
  does not apply:
    an empty list: {image.viewFormats: []}
- rule: 10062
  example: {image: {format: G8_B8R8_2PLANE_420_UNORM, flags: MUTABLE_FORMAT}}
  does not apply:
    an empty list: {image.viewFormats: []}
- rule: 02353
  example:
    device: {extensions: [VK_EXT_image_drm_format_modifier]}
    image: {tiling: DRM_FORMAT_MODIFIER}
  does not apply:
    a fixed format: {}
    other tiling: {image: {tiling: LINEAR, flags: MUTABLE_FORMAT}}
- rule: 09583
  example: {device: {extensions: [VK_IMG_format_pvrtc]}, image: {format: PVRTC1_2BPP_UNORM_BLOCK}}
  holds:
    one: {image.extent: 1x1}
    two: {image.extent: 2x2}
  broken:
    three: {image.extent: 3x4}
    one past a power: {image.extent: 65x64}
- rule: 12279
  example: {device: {apiVersion: 1.2}, image: {}}
  does not apply:
    three planes: {image.format: G8_B8_R8_3PLANE_444_UNORM}
    one plane: {image.format: R12X4G12X4B12X4A12X4_UNORM_4PACK16}
    subsampled: {image.format: G8_B8R8_2PLANE_422_UNORM}

# Stencil usage

- rule: 02795
  example: {image: {usage: DEPTH_STENCIL_ATTACHMENT, stencilUsage: SAMPLED}}
  does not apply:
    a colour format: {}
    neither has the usage: {image: {format: S8_UINT, usage: SAMPLED}}
- rule: 02538
  example:
    device: {features: {shaderStorageImageMultisample: false}}
    image: {format: S8_UINT, samples: 2, stencilUsage: STORAGE}
  broken:
    two samples: {}
  does not apply:
    one sample: {image.samples: 1}
    no storage: {image.stencilUsage: SAMPLED}
    a colour format: {image.format: R8_UINT}

# Flags

- rule: 00974
  example:
    device: {features: {sparseResidency4Samples: false}}
    image: {samples: 4, flags: SPARSE_BINDING | SPARSE_RESIDENCY}
  does not apply:
    fewer samples: {image.samples: 2}
    more samples: {image.samples: 8}
    1D: {image.imageType: 1D}
    3D: {image.imageType: 3D}
    not resident: {image.flags: SPARSE_BINDING}
- rule: 00971
  example: {image: {flags: SPARSE_BINDING | SPARSE_RESIDENCY}}
  does not apply:
    1D: {image.imageType: 1D}
    3D: {image.imageType: 3D}
- rule: 00987
  example: {image: {}}
  broken:
    aliased alone: {image.flags: SPARSE_ALIASED}
- rule: 10197
  example:
    device: {extensions: [VK_EXT_image_2d_view_of_3d, VK_KHR_maintenance9]}
    image: {imageType: 3D, flags: 2D_VIEW_COMPATIBLE | SPARSE_BINDING}
  broken:
    the feature without the property: {}
    the property without the feature:
      device: {features: {maintenance9: false}, properties: {image2DViewOf3DSparse: true}}
  does not apply:
    both: {device: {properties: {image2DViewOf3DSparse: true}}}
- rule: 02259
  example: {image: {flags: SPLIT_INSTANCE_BIND_REGIONS}}
  broken:
    3D: {image.imageType: 3D}
    linear: {image.tiling: LINEAR}
    two levels: {image.mipLevels: 2}
    no levels: {image.mipLevels: 0}
    two levels and two layers: {image: {mipLevels: 2, arrayLayers: 2}}
    no levels and no layers: {image: {mipLevels: 0, arrayLayers: 0}}
- rule: 02051
  example: {device: {extensions: [VK_NV_corner_sampled_image]}, image: {}}
  broken:
    a cube: {image: {flags: CORNER_SAMPLED | CUBE_COMPATIBLE, arrayLayers: 6}}
- rule: 02052
  example: {device: {extensions: [VK_NV_corner_sampled_image]}, image: {flags: CORNER_SAMPLED}}
  broken:
    one wide: {image.extent: 1x2}
    no width: {image.extent: 0x2x1}
- rule: 07727
  example:
    device: {extensions: [VK_KHR_fragment_shading_rate]}
    image: {usage: FRAGMENT_SHADING_RATE_ATTACHMENT, tiling: LINEAR}
  does not apply:
    without the NV feature: {}
- rule: 08104
  example:
    device: {extensions: [VK_EXT_descriptor_buffer]}
    image: {flags: DESCRIPTOR_HEAP_CAPTURE_REPLAY}
  does not apply:
    the descriptor buffer's feature will do: {}
- rule: 08329
  example:
    device: {extensions: [VK_KHR_video_maintenance1, VK_KHR_video_decode_queue]}
    image: {flags: VIDEO_PROFILE_INDEPENDENT, usage: VIDEO_DECODE_DPB | VIDEO_DECODE_DST}
  does not apply:
    it is decoded to: {}

# Limits

- rule: 02252
  example:
    device:
      properties: {maxImageDimension2D: 64, maxImageDimensionCube: 32, maxImageDimension3D: 128}
    image: {extent: 64x64, arrayLayers: 6}
  holds:
    the 2D limit: {}
    the cube limit: {image: {extent: 32x32, flags: CUBE_COMPATIBLE}}
    the cube limit is for 2D images: {image: {imageType: 3D, flags: CUBE_COMPATIBLE}}
    every device allows one texel: {image: {imageType: 1D, extent: 1}}
    and none: {image: {imageType: 1D, extent: 0}}
  undecided:
    a limit that is not given: {image: {imageType: 1D, extent: 8193}}
  broken:
    past the 2D limit: {image.extent: 65x1}
    past the cube limit: {image: {extent: 33x33, flags: CUBE_COMPATIBLE}}
- rule: 02255
  example: {device: {properties: {maxImageDimension2D: 16}}, image: {mipLevels: 2}}
  holds:
    no levels are not too many: {image: {mipLevels: 0, tiling: LINEAR}}
    one level of any tiling: {image: {mipLevels: 1, tiling: LINEAR}}
  undecided:
    a linear image may be held to one: {image.tiling: LINEAR}
    so may a Y'CbCr image: {image.format: G8B8G8R8_422_UNORM}
  broken:
    linear and past the limit: {image: {mipLevels: 6, tiling: LINEAR}}
- rule: 02256
  example: {device: {properties: {maxImageArrayLayers: 4}}, image: {arrayLayers: 2}}
  holds:
    no layers are not too many: {image: {arrayLayers: 0, tiling: LINEAR}}
    one layer of any tiling: {image: {arrayLayers: 1, tiling: LINEAR}}
  undecided:
    a linear image may be held to one: {image.tiling: LINEAR}
    so may a Y'CbCr image: {image.format: G8B8G8R8_422_UNORM}
  broken:
    linear and past the limit: {image: {arrayLayers: 5, tiling: LINEAR}}
- rule: 02258
  example:
    device:
      properties:
        framebufferColorSampleCounts: [1, 2]
        framebufferIntegerColorSampleCounts: [1, 4]
        framebufferStencilSampleCounts: [1, 8]
        sampledImageColorSampleCounts: [1, 16]
        sampledImageIntegerSampleCounts: [1, 32]
        sampledImageStencilSampleCounts: [1, 2]
        storageImageSampleCounts: [1, 64]
    image: {}
  holds:
    one sample: {}
    a colour attachment: {image: {samples: 2, usage: COLOR_ATTACHMENT}}
    an integer attachment: {image: {samples: 4, usage: COLOR_ATTACHMENT, format: R8_UINT}}
    a stencil attachment: {image: {samples: 8, usage: DEPTH_STENCIL_ATTACHMENT, format: S8_UINT}}
    sampled colour: {image: {samples: 16, usage: SAMPLED}}
    sampled integers: {image: {samples: 32, usage: SAMPLED, format: R8_UINT}}
    sampled stencil:
      image: {samples: 2, usage: SAMPLED, format: S8_UINT}
      device.formats: {S8_UINT: [SAMPLED_IMAGE, DEPTH_STENCIL_ATTACHMENT]}
    storage: {image: {samples: 64, usage: STORAGE}}
  undecided:
    a usage with no limit: {image: {samples: 2, usage: TRANSFER_DST}}
    a limit that is not given: {image: {samples: 2, usage: SAMPLED, format: D16_UNORM}}
  broken:
    one usage of two: {image: {samples: 2, usage: COLOR_ATTACHMENT | SAMPLED}}
    one aspect while the other is not given:
      image: {samples: 4, usage: SAMPLED, format: D24_UNORM_S8_UINT}
- rule: 00964
  example: {device: {properties: {maxFramebufferWidth: 8}}, image: {extent: 9x1}}
  broken:
    an input attachment: {image.usage: INPUT_ATTACHMENT}
    transient alone: {image.usage: TRANSIENT_ATTACHMENT}
  does not apply:
    no attachment: {image.usage: SAMPLED}
- rule: 00965
  example: {device: {properties: {maxFramebufferHeight: 8}}, image: {usage: COLOR_ATTACHMENT}}
  holds:
    only the width is past it: {image.extent: 9x8}
- rule: 02536
  example:
    device: {properties: {maxFramebufferWidth: 8}}
    image: {extent: 9x1, format: S8_UINT, stencilUsage: INPUT_ATTACHMENT}
  broken:
    too wide: {}
  does not apply:
    another usage: {image.stencilUsage: SAMPLED}
    a colour format: {image.format: R8_UINT}
- rule: 06514
  example:
    device:
      extensions: [VK_EXT_fragment_density_map]
      properties: {maxFramebufferWidth: 100, minFragmentDensityTexelSize: 16x1}
    image: {extent: 8x1, usage: FRAGMENT_DENSITY_MAP}
  holds:
    the quotient is rounded up: {image.extent: 7x9}
    texels of one pixel:
      {image.extent: 100x1, device: {properties: {minFragmentDensityTexelSize: 1x1}}}
  broken:
    one more: {}
  does not apply:
    no density map: {image.usage: SAMPLED}
    with offsets:
      device: {extensions: [VK_EXT_fragment_density_map, VK_EXT_fragment_density_map_offset]}
- rule: 02260
  example:
    device: {formats: {G8_B8R8_2PLANE_420_UNORM: [SAMPLED_IMAGE], R8_UNORM: [SAMPLED_IMAGE]}}
    image: {}
  does not apply:
    joint planes: {image.format: G8_B8R8_2PLANE_420_UNORM}
    one plane: {image: {format: R8_UNORM, flags: DISJOINT | ALIAS}}
- rule: 02251
  example:
    device: {formats: {R8G8B8A8_UNORM: [SAMPLED_IMAGE], R8_UNORM: [], D16_UNORM: [DEPTH_STENCIL_ATTACHMENT]}}
    image: {usage: TRANSFER_DST}
  holds:
    a usage that only the views' formats have:
      image: {usage: STORAGE, flags: EXTENDED_USAGE | MUTABLE_FORMAT}
    Vulkan 1.0 has no transfer features: {device.apiVersion: 1.0}
    a depth input attachment: {image: {format: D16_UNORM, usage: INPUT_ATTACHMENT}}
  broken:
    no features at all: {image: {format: R8_UNORM, flags: EXTENDED_USAGE}}
    no transfer to it: {device.apiVersion: 1.1}
    no transfer from it: {image.usage: TRANSFER_SRC}
    no transfer with the extension: {device: {apiVersion: 1.0, extensions: [VK_KHR_maintenance1]}}
    an input attachment that cannot be rendered to: {image.usage: INPUT_ATTACHMENT}
- rule: 00941
  example: {image: {sharingMode: CONCURRENT, queueFamilyIndexCount: 2}}
  holds:
    a longer list: {image.queueFamilyIndices: [0, 1, 2]}
  undecided:
    no list is given: {}
  does not apply:
    exclusive: {image.sharingMode: EXCLUSIVE, image.queueFamilyIndices: [0]}
- rule: 00942
  example: {image: {sharingMode: CONCURRENT, queueFamilyIndexCount: 1}}
  broken:
    a count alone: {}
  does not apply:
    exclusive: {image.sharingMode: EXCLUSIVE}
    maintenance11: {device.extensions: [VK_KHR_maintenance11]}
- rule: 13354
  example: {image: {sharingMode: CONCURRENT, queueFamilyIndexCount: 0}}
  does not apply:
    no maintenance11: {}
    exclusive: {image.sharingMode: EXCLUSIVE, device.extensions: [VK_KHR_maintenance11]}
- rule: 01420
  example: {image: {sharingMode: CONCURRENT, queueFamilyIndices: [0, 1, 1]}}
  broken:
    a family twice: {}
  undecided:
    the second is past the count: {image.queueFamilyIndexCount: 2}
  does not apply:
    exclusive: {image.sharingMode: EXCLUSIVE}
