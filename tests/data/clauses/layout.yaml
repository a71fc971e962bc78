- rule: 08886
  example:
    device: {extensions: [VK_EXT_image_drm_format_modifier]}
    image: {tiling: DRM_FORMAT_MODIFIER}
    layout: {aspectMask: MEMORY_PLANE_0}
  does not apply:
    a DRM format modifier: {}
- rule: 08717
  example:
    device: {extensions: [VK_EXT_image_drm_format_modifier]}
    image: {format: G8_B8R8_2PLANE_420_UNORM, tiling: DRM_FORMAT_MODIFIER}
    layout: {aspectMask: MEMORY_PLANE_0}
  does not apply:
    a DRM format modifier: {}
    optimal tiling: {image.tiling: OPTIMAL}
- rule: 04462
  example: {image: {format: S8_UINT, tiling: LINEAR}, layout: {}}
  does not apply:
    no depth: {}
- rule: VKRANGE-texel-in-level
  example: {image: {extent: 4x4, tiling: LINEAR}, layout: {texel: [0, 0, 0]}}
  broken:
    past the last row: {layout.texel: [0, 4, 0]}
    past the only slice: {layout.texel: [0, 0, 1]}
  does not apply:
    no such level: {layout.mipLevel: 1}

# A row of 16 texels takes 64 bytes.

- rule: VKRANGE-row-pitch
  example: {image: {extent: 16x4, tiling: LINEAR}, layout: {reported: {rowPitch: 63}}}
  holds:
    no padding: {layout.reported: {rowPitch: 64}}
  broken:
    a byte short: {}
  does not apply:
    1D: {image: {imageType: 1D, extent: 16}}
    no such level: {layout.mipLevel: 1}
- rule: VKRANGE-depth-pitch
  example:
    image: {imageType: 3D, extent: 16x4x2, tiling: LINEAR}
    layout: {reported: {rowPitch: 128, depthPitch: 447}}
  holds:
    the last row needs no padding: {layout.reported: {rowPitch: 128, depthPitch: 448}}
  broken:
    a byte short: {}
    less than the texels alone: {layout.reported: {rowPitch: unknown, depthPitch: 255}}
  undecided:
    the texels alone: {layout.reported: {rowPitch: unknown, depthPitch: 256}}
  does not apply:
    one slice: {image.extent: 16x4x1}
    2D: {image: {imageType: 2D, extent: unknown}}
    no such layer: {layout.arrayLayer: 1}
- rule: VKRANGE-array-pitch
  example:
    image: {extent: 16x4, arrayLayers: 2, tiling: LINEAR}
    layout: {reported: {rowPitch: 128, arrayPitch: 447}}
  holds:
    the last row needs no padding: {layout.reported: {rowPitch: 128, arrayPitch: 448}}
  broken:
    a byte short: {}
    rows that overlap save no room: {layout.reported: {rowPitch: 1, arrayPitch: 255}}
  does not apply:
    one layer: {image.arrayLayers: 1}
    no such layer: {layout.arrayLayer: 2}
- rule: VKRANGE-subresource-size
  example:
    image: {imageType: 3D, extent: 16x4x2, tiling: LINEAR}
    layout: {reported: {rowPitch: 64, depthPitch: 512, size: 768}}
  holds:
    to the last texel: {}
    an end within 64 bits: {layout.reported: {offset: 0xFFFFFFFFFFFFFCFF}}
  broken:
    a byte short: {layout.reported: {size: 767}}
    an end past 64 bits: {layout.reported: {offset: 0xFFFFFFFFFFFFFD00}}
    less than the texels alone: {layout.reported: {rowPitch: unknown, size: 511}}
  undecided:
    the texels alone: {layout.reported: {rowPitch: unknown, size: 512}}
  does not apply:
    no such layer: {layout.arrayLayer: 1}
- rule: 09433
  example:
    device: {extensions: [VK_EXT_image_drm_format_modifier]}
    image: {format: G8_B8R8_2PLANE_420_UNORM, tiling: DRM_FORMAT_MODIFIER}
    layout: {aspectMask: PLANE_0}
  broken:
    a plane of the format: {}
    two memory planes: {layout.aspectMask: MEMORY_PLANE_0 | MEMORY_PLANE_1}
  undecided:
    a plane that the modifier may lack: {layout.aspectMask: MEMORY_PLANE_1}
  does not apply:
    linear tiling: {image.tiling: LINEAR}
