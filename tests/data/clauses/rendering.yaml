- rule: 06079
  example: {image: {extent: 64x32, mipLevels: 7, flags: 0}, rendering: {colorAttachments: [{levelCount: 1}]}}
  holds:
    the area ends at the edge: {rendering.renderArea: {offset: [60, 0], extent: 4x4}}
    a level is never empty: {rendering: {renderArea: 1x1, colorAttachments: [{baseMipLevel: 6}]}}
  broken:
    the offset counts: {rendering.renderArea: {offset: [61, 0], extent: 4x4}}
    an unknown attachment hides no other: {rendering: {renderArea: 65x1, colorAttachments: [unknown, {levelCount: 1}]}}
  undecided:
    the area is left out: {label: as it is}
    the level is unknown: {rendering: {renderArea: 8x8, colorAttachments: [{baseMipLevel: unknown}]}}
- rule: 06085
  example:
    image: {format: D24_UNORM_S8_UINT, arrayLayers: 2}
    rendering: {depthAttachment: {}, stencilAttachment: {}}
  holds:
    a count equals what remains: {rendering.stencilAttachment.layerCount: 2}
    the identity has two spellings: {rendering.stencilAttachment.components: [R, G, B, A]}
    the layout is not the view's: {rendering.stencilAttachment.imageLayout: GENERAL}
  broken:
    each has its own aspect: {rendering: {depthAttachment: {aspectMask: DEPTH}, stencilAttachment: {aspectMask: STENCIL}}}
  undecided:
    one image is unknown: {rendering.stencilAttachment.image: unknown}
- rule: 06857
  example:
    images: {a: {samples: 4}, b: {format: D16_UNORM}}
    rendering: {colorAttachments: [{image: a}], depthAttachment: {image: b}}
  does not apply:
    the device mixes counts: {device.extensions: [VK_AMD_mixed_attachment_samples]}
    the device renders to single samples: {device.extensions: [VK_EXT_multisampled_render_to_single_sampled]}
- rule: 10859
  example:
    images: {a: {samples: 4, arrayLayers: 2}, b: {}}
    rendering: {layerCount: 2, colorAttachments: [{image: a, resolve: {image: b}}]}
  broken:
    the resolve target counts: {label: as it is}
  does not apply:
    a mask takes the place of the count: {rendering.viewMask: 1}
- rule: 09476
  example:
    images: {a: {samples: 4}, b: {usage: SAMPLED}}
    rendering: {colorAttachments: [{image: a, resolve: {image: b}}]}
  does not apply:
    nothing is resolved: {rendering.colorAttachments.0.resolveMode: NONE}
  undecided:
    the mode is unknown: {rendering.colorAttachments.0.resolveMode: unknown}
- rule: 06861
  example:
    images: {a: {}, b: {}}
    rendering: {colorAttachments: [{image: a, resolve: {image: b}}]}
  undecided:
    the chain may ask for more samples: {device.extensions: [VK_EXT_multisampled_render_to_single_sampled]}
    the target may be a null handle: {rendering.colorAttachments.0.resolve: unknown}
- rule: 09044
  example: {image: {format: R8_UNORM, arrayLayers: 4, mipLevels: 2}}
  holds:
    the levels differ: {rendering.colorAttachments: [{levelCount: 1}, {baseMipLevel: 1}]}
  broken:
    the layers overlap: {rendering.colorAttachments: [{levelCount: 1, baseArrayLayer: 2}, {levelCount: 1, layerCount: 3}]}
- rule: 10780
  example:
    device: {extensions: [VK_EXT_attachment_feedback_loop_layout]}
    image: {usage: ATTACHMENT_FEEDBACK_LOOP | COLOR_ATTACHMENT}
    rendering: {colorAttachments: [{imageLayout: ATTACHMENT_FEEDBACK_LOOP_OPTIMAL}]}
  holds:
    an input attachment: {image.usage: ATTACHMENT_FEEDBACK_LOOP | COLOR_ATTACHMENT | INPUT_ATTACHMENT}
  broken:
    no shader reads it: {}
    nothing renders to it: {image.usage: ATTACHMENT_FEEDBACK_LOOP | SAMPLED}
  does not apply:
    another layout: {rendering.colorAttachments.0.imageLayout: GENERAL}
