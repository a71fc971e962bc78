- rule: 01198
  example:
    device: {extensions: [VK_EXT_zero_initialize_device_memory]}
    image: {}
    barrier: {oldLayout: GENERAL}
  broken:
    back to zeroed: {barrier.newLayout: ZERO_INITIALIZED}
    back to preinitialised: {barrier.newLayout: PREINITIALIZED}
  does not apply:
    equal layouts are ignored: {barrier: {oldLayout: UNDEFINED, newLayout: UNDEFINED}}
- rule: 09550
  example: {image: {}, barrier: {oldLayout: UNDEFINED, newLayout: RENDERING_LOCAL_READ}}
  holds:
    storage: {image.usage: STORAGE}
    a depth input: {image: {format: D16_UNORM, usage: INPUT_ATTACHMENT | DEPTH_STENCIL_ATTACHMENT}}
  broken:
    an input that is not rendered to: {image.usage: INPUT_ATTACHMENT}
- rule: 07006
  example:
    device: {extensions: [VK_EXT_attachment_feedback_loop_layout]}
    image: {}
    barrier: {oldLayout: ATTACHMENT_FEEDBACK_LOOP_OPTIMAL, newLayout: GENERAL}
  holds:
    read as an input: {image.usage: [COLOR_ATTACHMENT, INPUT_ATTACHMENT, ATTACHMENT_FEEDBACK_LOOP]}
  broken:
    not rendered to: {image.usage: [SAMPLED, ATTACHMENT_FEEDBACK_LOOP]}
    no loop usage: {image.usage: [SAMPLED, COLOR_ATTACHMENT]}
- rule: 08702
  example: {image: {format: D24_UNORM_S8_UINT}, barrier: {aspectMask: DEPTH, newLayout: GENERAL}}
  broken:
    the old layout: {barrier.oldLayout: STENCIL_READ_ONLY_OPTIMAL}
- rule: 10768
  example:
    device: {extensions: [VK_EXT_zero_initialize_device_memory]}
    image: {extent: 8x8, mipLevels: 4, arrayLayers: 300}
    barrier: {oldLayout: ZERO_INITIALIZED, newLayout: GENERAL}
  holds:
    all that remain: {}
    all by number: {barrier: {levelCount: 4, layerCount: 300}}
  broken:
    not the last level: {barrier.levelCount: 3}
    not the first level: {barrier.baseMipLevel: 1}
    not the first layer: {barrier.baseArrayLayer: 1}
- rule: 10799
  example:
    device: {extensions: [VK_KHR_maintenance9]}
    image: {imageType: 3D, extent: 8x8x8, mipLevels: 2, flags: 2D_ARRAY_COMPATIBLE}
    barrier: {levelCount: 2}
  broken:
    the rest from slice 1: {barrier.baseArrayLayer: 1}
    no levels: {barrier: {levelCount: 0, layerCount: 1}}
  does not apply:
    all slices: {}
- rule: 09242
  example: {image: {flags: DISJOINT | ALIAS}, barrier: {}}
  holds:
    an alias of a plane has no planes to part: {}
- rule: 01672
  example: {image: {}, barrier: {}}
  does not apply:
    joint planes: {image.format: G8_B8R8_2PLANE_420_UNORM}
    one plane: {image.flags: DISJOINT | ALIAS}
- rule: 09601
  example: {image: {format: unknown}, barrier: {}}
  undecided:
    depth alone: {barrier.aspectMask: DEPTH}
    depth and stencil: {barrier.aspectMask: DEPTH | STENCIL}
    a plane: {barrier.aspectMask: PLANE_1}
  broken:
    no format has colour and depth: {barrier.aspectMask: COLOR | DEPTH}
- rule: 09097
  example: {device: {apiVersion: 1.0}, image: {}, barrier: {srcQueueFamilyIndex: EXTERNAL}}
  holds:
    the extension: {device.extensions: [VK_KHR_external_memory]}
    a family of the device: {barrier.srcQueueFamilyIndex: 1}
  broken:
    the constant's full name: {barrier.srcQueueFamilyIndex: VK_QUEUE_FAMILY_EXTERNAL_KHR}
- rule: 09100
  example: {image: {}, barrier: {}}
  undecided:
    a transfer to some family: {barrier.ownershipTransfer: true}
  does not apply:
    only the source is foreign: {barrier.srcQueueFamilyIndex: FOREIGN}
- rule: 09052
  example:
    device: {apiVersion: 1.2}
    image: {sharingMode: CONCURRENT}
    barrier: {srcQueueFamilyIndex: 0, dstQueueFamilyIndex: 0}
  holds:
    the source is ignored: {barrier.srcQueueFamilyIndex: IGNORED}
  broken:
    both are 0: {}
  does not apply:
    exclusive: {image.sharingMode: EXCLUSIVE}
    synchronization2: {device.apiVersion: 1.3}
