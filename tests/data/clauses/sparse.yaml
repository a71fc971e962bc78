- rule: VKRANGE-sparse-aspect
  example:
    image: {format: D24_UNORM_S8_UINT, flags: SPARSE_BINDING | SPARSE_RESIDENCY}
    sparse: {}
  holds:
    metadata: {sparse.aspectMask: METADATA}
    one aspect of two: {sparse.aspectMask: STENCIL}
  broken:
    an aspect that it lacks: {sparse.aspectMask: COLOR}
    no aspect: {sparse.aspectMask: 0}
    stencil that it lacks: {image.format: D16_UNORM, sparse.aspectMask: DEPTH | STENCIL}
    two planes: {image.format: G8_B8R8_2PLANE_420_UNORM, sparse.aspectMask: PLANE_0 | PLANE_1}
- rule: VKRANGE-sparse-granularity
  example: {image: {flags: SPARSE_BINDING | SPARSE_RESIDENCY}, sparse: {}}
  holds:
    a deep block of a 3D image: {image.imageType: 3D, sparse.imageGranularity: 32x32x16}
  broken:
    a deep block of a 2D image: {sparse.imageGranularity: 128x64x2}
    a side of 0: {sparse.imageGranularity: 128x0}
  does not apply:
    none is given: {}
    metadata: {sparse: {aspectMask: METADATA, imageGranularity: 0x0x0}}
- rule: VKRANGE-sparse-standard-shape
  example: {image: {flags: SPARSE_BINDING | SPARSE_RESIDENCY}, sparse: {imageGranularity: 64x64}}
  broken:
    smaller than the standard: {}
    a format with no standard: {image.format: R8G8B8_UNORM}
  does not apply:
    metadata: {sparse.aspectMask: METADATA}
    flagged: {sparse.flags: NONSTANDARD_BLOCK_SIZE}
- rule: VKRANGE-sparse-nonstandard-shape
  example:
    image: {flags: SPARSE_BINDING | SPARSE_RESIDENCY}
    sparse: {imageGranularity: 64x64, flags: NONSTANDARD_BLOCK_SIZE}
  holds:
    smaller than the standard: {}
  does not apply:
    metadata: {sparse.aspectMask: METADATA}
- rule: VKRANGE-sparse-device-shape
  example:
    device: {properties: {residencyStandard2DBlockShape: true}}
    image: {flags: SPARSE_BINDING | SPARSE_RESIDENCY}
    sparse: {imageGranularity: 64x64, flags: NONSTANDARD_BLOCK_SIZE}
  holds:
    no promise for multisampled images: {image.samples: 2}
    none for 3D images: {image.imageType: 3D}
  broken:
    a promise for multisampled images:
      {image.samples: 2, device: {properties: {residencyStandard2DMultisampleBlockShape: true}}}
  does not apply:
    not flagged: {sparse.flags: 0}
    a format with no standard: {image.format: R8G8B8_UNORM}
- rule: VKRANGE-sparse-tail-start
  example:
    image: {extent: 384x384, mipLevels: 4, flags: SPARSE_BINDING | SPARSE_RESIDENCY}
    sparse: {}
  holds:
    an early tail: {sparse: {flags: ALIGNED_MIP_SIZE, imageMipTailFirstLod: 0}}
    metadata from level 0: {sparse: {aspectMask: METADATA, imageMipTailFirstLod: 0}}
  broken:
    metadata from level 1: {sparse: {aspectMask: METADATA, imageMipTailFirstLod: 1}}
  does not apply:
    no answer from a driver: {sparse.flags: ALIGNED_MIP_SIZE}
    partial blocks are allowed: {sparse.imageMipTailFirstLod: 2}
    a block with a side of 0:
      sparse: {flags: ALIGNED_MIP_SIZE, imageMipTailFirstLod: 2, imageGranularity: 128x0}
- rule: VKRANGE-sparse-aligned-mip-size
  example: {image: {flags: SPARSE_BINDING | SPARSE_RESIDENCY}, sparse: {flags: ALIGNED_MIP_SIZE}}
  undecided:
    the property is not stated: {}
  does not apply:
    no flag: {device.properties.residencyAlignedMipSize: false, sparse.flags: 0}
- rule: VKRANGE-sparse-early-tail
  example:
    image: {extent: 1024x256, mipLevels: 11, flags: SPARSE_BINDING | SPARSE_RESIDENCY}
    sparse: {imageMipTailFirstLod: 1}
  holds:
    one side is smaller than the block: {sparse.imageMipTailFirstLod: 2}
    no tail: {image.mipLevels: 1}
  broken:
    a level as high as the block: {device.properties.residencyAlignedMipSize: false}
  undecided:
    the property is not stated: {}
  does not apply:
    the device has the property: {device.properties.residencyAlignedMipSize: true}
    metadata: {sparse: {aspectMask: METADATA, imageMipTailFirstLod: 0}}
