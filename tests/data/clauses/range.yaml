- rule: VKRANGE-base-layer
  example: {image: {arrayLayers: unknown}, range: {}}
  holds:
    every image has layer 0: {}
  undecided:
    layer 1: {range.baseArrayLayer: 1}
- rule: VKRANGE-layer-count
  example: {image: {arrayLayers: unknown}, range: {}}
  holds:
    every image has one layer: {range.layerCount: 1}
  undecided:
    two layers: {range.layerCount: 2}
    one layer from layer 1: {range: {baseArrayLayer: 1, layerCount: 1}}
    all layers from an unknown one:
      {image.arrayLayers: 4, range: {baseArrayLayer: unknown, layerCount: 4}}
  broken:
    too many from any layer: {image.arrayLayers: 4, range: {baseArrayLayer: unknown, layerCount: 5}}
  does not apply:
    all that remain: {}
- rule: 02278
  example: {device: {extensions: [VK_EXT_image_drm_format_modifier]}, image: {}, range: {}}
  broken:
    the last memory plane: {range.aspectMask: MEMORY_PLANE_3}
