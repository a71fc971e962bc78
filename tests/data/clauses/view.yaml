- rule: 09594
  example: {image: {format: unknown}, view: {viewType: 2D}}
  holds:
    a colour view is of a colour image: {view: {format: R8_UNORM, aspectMask: COLOR}}
  undecided:
    no format is known: {view: {format: unknown, aspectMask: COLOR}}
    an undefined format tells nothing: {view: {format: UNDEFINED, aspectMask: DEPTH}}
    a colour view may be of a plane: {view: {format: R8_UNORM, aspectMask: PLANE_0}}
  broken:
    a colour view has no depth: {view: {format: R8_UNORM, aspectMask: DEPTH}}
    a depth view has no planes: {view: {format: D16_UNORM, aspectMask: PLANE_0}}
- rule: 09487
  example:
    image:
      format: BC1_RGB_UNORM_BLOCK
      arrayLayers: 2
      flags: MUTABLE_FORMAT | BLOCK_TEXEL_VIEW_COMPATIBLE
    view: {viewType: 2D_ARRAY, format: R32G32_UINT}
  holds:
    the device allows more: {device: {properties: {blockTexelViewCompatibleMultipleLayers: true}}}
  broken:
    no layers: {view.layerCount: 0}
  does not apply:
    a compressed view: {view.format: BC1_RGB_SRGB_BLOCK}
- rule: 01586
  example:
    image: {format: G8_B8R8_2PLANE_420_UNORM, flags: MUTABLE_FORMAT}
    view: {viewType: 2D, aspectMask: PLANE_1, format: R8_UINT}
  does not apply:
    a fixed format: {image.flags: 0}
    all planes, whatever the format: {image.format: unknown, view.aspectMask: COLOR}
- rule: VKRANGE-plane-view-needs-mutable-format
  example: {image: {}, view: {viewType: 2D, aspectMask: PLANE_0}}
  does not apply:
    an image with no planes: {}
- rule: VKRANGE-conversion-needs-color-aspect
  example:
    image: {format: G8_B8R8_2PLANE_420_UNORM, flags: MUTABLE_FORMAT}
    view: {viewType: 2D, aspectMask: PLANE_0}
  broken:
    one plane: {view.ycbcrConversion: true}
    colour and a plane: {view: {aspectMask: COLOR | PLANE_0, ycbcrConversion: true}}
  does not apply:
    no conversion: {}
- rule: 04466
  example:
    device:
      extensions: [VK_KHR_portability_subset]
      features: {imageViewFormatReinterpretation: false}
    image: {format: R16_UINT, flags: MUTABLE_FORMAT}
    view: {viewType: 2D}
  holds:
    the image's format, whatever it is: {image.format: unknown}
  broken:
    narrower components: {view.format: R8G8_UINT}
    a wider component: {image.format: R8G8_UINT, view.format: R16_UINT}
- rule: 02963
  example: {image: {arrayLayers: 12, flags: CUBE_COMPATIBLE}, view: {viewType: CUBE_ARRAY}}
  holds:
    none remain: {view.baseArrayLayer: 12}
  broken:
    a start past the end: {view.baseArrayLayer: 13}
  does not apply:
    another type: {view.viewType: 2D_ARRAY}
    a count that is written out: {view.layerCount: 12}
- rule: 04973
  example: {image: {arrayLayers: 2}, view: {viewType: 2D}}
  broken:
    no layers: {view.layerCount: 0}

# Extensions

- rule: 02087
  example:
    device: {extensions: [VK_KHR_fragment_shading_rate]}
    image: {usage: FRAGMENT_SHADING_RATE_ATTACHMENT}
    view: {viewType: 2D}
  does not apply:
    without the NV feature: {}
- rule: 12386
  example:
    device: {extensions: [VK_NV_shading_rate_image]}
    image: {format: R8_UINT, usage: FRAGMENT_SHADING_RATE_ATTACHMENT}
    view: {viewType: 2D}
  does not apply:
    the NV extension shares the bit: {}
- rule: 04551
  example:
    device: {extensions: [VK_KHR_fragment_shading_rate]}
    image: {format: R8_UINT, arrayLayers: 2, usage: FRAGMENT_SHADING_RATE_ATTACHMENT}
    view: {viewType: 2D_ARRAY}
  holds:
    the device allows more: {device: {properties: {layeredShadingRateAttachments: true}}}
  broken:
    no layers: {view.layerCount: 0}
- rule: 04116
  example:
    device: {extensions: [VK_EXT_fragment_density_map]}
    image: {format: R8G8_UNORM, usage: FRAGMENT_DENSITY_MAP, flags: SPARSE_BINDING}
    view: {viewType: 2D}
  broken:
    sparse: {}
  does not apply:
    dynamic: {view.flags: FRAGMENT_DENSITY_MAP_DYNAMIC}
- rule: 03569
  example:
    device: {extensions: [VK_EXT_fragment_density_map], properties: {maxSubsampledArrayLayers: 2}}
    image: {arrayLayers: 4, flags: SUBSAMPLED, usage: SAMPLED}
    view: {viewType: 2D_ARRAY}
  holds:
    below the limit: {view.layerCount: 1}
  does not apply:
    not subsampled: {image.flags: 0}
    not sampled: {image.usage: COLOR_ATTACHMENT}

# Uses

- rule: 01946
  example:
    image: {format: G8_B8R8_2PLANE_420_UNORM}
    view: {viewType: 2D, ycbcrConversion: true}
  does not apply:
    bound with its sampler: {view.usedAs: COMBINED_IMAGE_SAMPLER}
    a storage image: {view.usedAs: STORAGE_IMAGE}
- rule: 01564
  example:
    image: {format: G8_B8R8_2PLANE_420_UNORM, usage: STORAGE}
    view: {viewType: 2D, usedAs: COMBINED_IMAGE_SAMPLER}
  does not apply:
    no sampler: {view.usedAs: STORAGE_IMAGE}
    a conversion: {view.ycbcrConversion: true}
    one plane: {image.format: R8_UNORM}
- rule: 01976
  example: {image: {}, view: {viewType: 2D, usedAs: SAMPLED_IMAGE}}
  does not apply:
    a colour image: {}
- rule: 06713
  example:
    device: {extensions: [VK_EXT_image_2d_view_of_3d], features: {image2DViewOf3D: false}}
    image: {imageType: 3D, flags: 2D_VIEW_COMPATIBLE}
    view: {viewType: 2D, layerCount: 1, usedAs: STORAGE_IMAGE}
  does not apply:
    sampled: {view.usedAs: SAMPLED_IMAGE}
    a 3D view: {view.viewType: 3D}
- rule: 00877
  example: {image: {usage: SAMPLED}, view: {viewType: 2D}}
  does not apply:
    a descriptor: {view.usedAs: SAMPLED_IMAGE}
    a depth attachment: {image.format: D16_UNORM, view.usedAs: FRAMEBUFFER_ATTACHMENT}
- rule: 00877
  example:
    device: {extensions: [VK_KHR_fragment_shading_rate, VK_EXT_fragment_density_map]}
    image: {format: R8_UINT, usage: FRAGMENT_SHADING_RATE_ATTACHMENT}
    view: {viewType: 2D, usedAs: FRAMEBUFFER_ATTACHMENT}
  holds:
    also for colour: {image.usage: FRAGMENT_SHADING_RATE_ATTACHMENT | COLOR_ATTACHMENT}
  broken:
    the view has another usage:
      image.usage: FRAGMENT_SHADING_RATE_ATTACHMENT | SAMPLED
      view.usage: SAMPLED
  does not apply:
    a shading rate attachment: {}
    a density map: {image.format: R8G8_UNORM, image.usage: FRAGMENT_DENSITY_MAP}
- rule: 02552
  example:
    device: {extensions: [VK_KHR_fragment_shading_rate, VK_EXT_fragment_density_map]}
    image: {format: R8G8_UNORM, flags: SUBSAMPLED}
    view: {viewType: 2D, usedAs: FRAMEBUFFER_ATTACHMENT}
  does not apply:
    it may be rendered to: {image.usage: FRAGMENT_DENSITY_MAP | COLOR_ATTACHMENT}
    a shading rate attachment: {image.usage: FRAGMENT_SHADING_RATE_ATTACHMENT}
