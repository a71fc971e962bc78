- rule: 07971
  example: {image: {extent: 64x64}, copyBufferToImage: {imageExtent: 4x4}}
  broken:
    a negative offset: {copyBufferToImage.imageOffset: [-4, 0, 0]}
    a plane is half as wide:
      image.format: G8_B8R8_2PLANE_420_UNORM
      copyBufferToImage: {imageSubresource: {aspectMask: PLANE_1}, imageExtent: 33x4}
  does not apply:
    the level does not exist: {copyBufferToImage.imageSubresource.mipLevel: 1}
- rule: 00243
  example: {images: {a: {extent: 64x64}, b: {from: a}}, blitImage: {srcImage: a, dstImage: b}}
  holds:
    mirrored: {blitImage.srcOffsets: [[64, 0, 0], [0, 64, 1]]}
  broken:
    mirrored from outside: {blitImage.srcOffsets: [[65, 0, 0], [0, 64, 1]]}
    mirrored to below zero: {blitImage.srcOffsets: [[4, 0, 0], [-1, 64, 1]]}
- rule: 00207
  example:
    image: {format: BC1_RGB_UNORM_BLOCK, extent: 30x30, mipLevels: 5}
    copyBufferToImage: {}
  holds:
    a partial block at the edge: {copyBufferToImage.imageOffset: [28, 0, 0]}
    a level smaller than a block: {copyBufferToImage.imageSubresource.mipLevel: 4}
  broken:
    short of the edge: {copyBufferToImage.imageExtent: 29x4}
- rule: 00150
  example:
    images: {a: {format: R32G32_UINT, extent: 8x8}, b: {format: BC1_RGB_UNORM_BLOCK, extent: 30x32}}
    copyImage: {srcImage: a, dstImage: b}
  holds:
    each texel becomes a block, the last a partial one: {}
  broken:
    one block too many: {images.b.extent: 28x32}
- rule: 01548
  example: {images: {a: {format: R8_UNORM}, b: {}}, copyImage: {srcImage: a, dstImage: b}}
  broken:
    alpha is only like itself: {images.b.format: A8_UNORM}
    stencil is not colour: {images.b.format: S8_UINT}
  does not apply:
    with maintenance8 each aspect decides:
      images.b.format: S8_UINT
      device.extensions: [VK_KHR_maintenance8]
- rule: 12483
  example:
    image: {extent: 8x8, mipLevels: 2, arrayLayers: 2}
    copyBufferToImage: {regions: [{imageSubresource: {layerCount: 1}}, {}]}
  broken:
    one layer in common: {}
  holds:
    another layer: {copyBufferToImage.regions.1.imageSubresource.baseArrayLayer: 1}
    another level: {copyBufferToImage.regions.1.imageSubresource.mipLevel: 1}
- rule: 12485
  example:
    image: {extent: 8x8}
    copyImageToBuffer:
      regions:
        - {bufferRowLength: 8, imageExtent: 4x8}
        - {bufferRowLength: 8, imageExtent: 4x8, bufferOffset: 16}
  holds:
    each in the padding of the other: {}
  broken:
    one texel in common: {copyImageToBuffer.regions.1.bufferOffset: 12}
- rule: 00217
  example: {image: {extent: 8x8, mipLevels: 2, arrayLayers: 2}, blitImage: {}}
  broken:
    onto itself: {}
  holds:
    to the next level: {blitImage.dstSubresource.mipLevel: 1}
    to the next layer:
      blitImage: {srcSubresource: {layerCount: 1}, dstSubresource: {baseArrayLayer: 1}}
- rule: dstImage-02545
  example:
    device: {extensions: [VK_EXT_fragment_density_map]}
    images: {a: {}, b: {}}
    blitImage: {srcImage: a, dstImage: b}
  broken:
    the destination: {images.b.flags: SUBSAMPLED}
