"""The calls that make images, views, buffers, swapchains, command buffers and sets."""

from collections.abc import Callable, Hashable
from contextlib import suppress

from ...errors import ExampleError
from ...operations.registry import IMAGE
from ...readers.drafts import ONLY_IMAGE, UNKNOWN_IMAGE
from ...schema.members import Members
from ...vulkan.structures import STRUCTURES
from ...vulkan.unknown import Unknown
from ..parts import Locations
from ..values.arrays import is_array
from ..values.datatypes import ANY, Type
from ..values.initialisers import assign
from ..values.model import FILLED_BY, LENGTH, Handle, Pointer, Struct, Value, is_null
from ..values.numbers import UINT32
from ..values.store import Store
from . import arguments, descriptors, passes, queues
from .collector import Collector
from .export import Exporter, as_structure, chain_of, surface_format
from .handles import (
    Batch,
    BufferHandle,
    CommandBuffer,
    DescriptorSet,
    ImageHandle,
    SetLayout,
    Swapchain,
    ViewHandle,
    VulkanObject,
)

_MOST_SWAPCHAIN_IMAGES = 16
_OF_A_SWAPCHAIN = {
    "imageFormat": "format",
    "imageArrayLayers": "arrayLayers",
    "imageUsage": "usage",
}
_OF_ANY_SWAPCHAIN: Members = UNKNOWN_IMAGE | {
    "imageType": "2D",
    "mipLevels": 1,
    "samples": 1,
    "tiling": "OPTIMAL",
    "extent.depth": 1,
    "initialLayout": "UNDEFINED",
}


def _read(
    collector: Collector, struct: Struct, names: dict[str, str], path: str = ""
) -> tuple[Members, Locations]:
    """Some members of a structure that is not checked itself. A bad value is left unknown."""
    exporter, members, locations = (
        Exporter(collector.trace, IMAGE, "", struct.location),
        Members(),
        Locations(),
    )
    for member in STRUCTURES[f"Vk{struct.type.kind}"]:
        if name := names.get(member.name):
            value = collector.store.member(struct, member.name)
            locations[path + name] = struct.location_of(member.name)
            with suppress(ExampleError):
                members[name] = exporter.typed(value, member, struct.location)
    return members, locations


def _image(collector: Collector, info: Struct) -> Value:
    image, record = collector.trace.make(ImageHandle), collector.use(info)
    if record and not record.error:
        image.members, image.locations = record.members, record.locations
        image.unread_structures = record.unread_structures
        record.images = {ONLY_IMAGE: image}
    return image


def _view(collector: Collector, info: Struct) -> Value:
    view, record = collector.trace.make(ViewHandle), collector.use(info)
    if record and not record.error:
        view.members, view.locations = record.members, record.locations
        view.image = record.images[ONLY_IMAGE]
    return view


def _buffer(collector: Collector, info: Struct) -> Value:
    buffer = collector.trace.make(BufferHandle)
    # A structure behind `pNext` may have the usage instead.
    names = ["size"] if any(chain_of(collector.store, info)) else ["size", "usage"]
    buffer.members, buffer.locations = _read(collector, info, {name: name for name in names})
    return buffer


def _swapchain_of(collector: Collector, members: Members, locations: Locations) -> Swapchain:
    is_new = bool(locations) and collector.store.policy.is_whole_program
    position = len(collector.trace.events) if is_new else -1

    def make(index: Hashable) -> VulkanObject:
        image = collector.trace.make(ImageHandle, not (is_new and isinstance(index, int)))
        image.position = position
        image.members, image.locations, image.name = (
            _OF_ANY_SWAPCHAIN | members,
            locations,
            "swapchain",
        )
        image.named_in = 0  # No variable's name says more.
        return image

    return Swapchain(collector.store.tick(), make=make)


def swapchain(collector: Collector, info: Struct) -> Swapchain:
    store = collector.store
    if type(of_images := store.member(info, "imageFormat")) is Unknown:
        collector.trace.surface_formats.add(of_images.key)
    members, locations = _read(collector, info, _OF_A_SWAPCHAIN, "image.")
    extent = as_structure(store, store.member(info, "imageExtent"), "VkExtent2D")
    members |= _read(collector, extent, {side: f"extent.{side}" for side in ("width", "height")})[0]
    if is_null(store.member(info, "flags")) and not any(chain_of(store, info)):
        members |= {"flags": frozenset(), "viewFormats": (), "stencilUsage": None}
    # Zero is what a snippet leaves out, and is no fault in an image.
    stated = {name: it for name, it in members.items() if name == "flags" or not _is_blank(it)}
    made = _swapchain_of(collector, stated, {"image": info.location, **locations})
    if isinstance(least := store.member(info, "minImageCount"), int):
        made.count = max(made.count, min(least, _MOST_SWAPCHAIN_IMAGES))
    return made


def _is_blank(value: object) -> bool:
    is_empty = isinstance(value, int | frozenset) and not value
    return is_empty or str(value) == "UNDEFINED"


def vector_of(store: Store, batch: Batch, length: Value) -> Struct:
    vector = store.new(Type("vector", element=ANY))
    store.write(vector.at(FILLED_BY), batch, store.location)
    store.write(vector.at(LENGTH), length, store.location)
    return vector


def _command_buffers(collector: Collector, info: Struct) -> Value:
    batch = Batch(collector.store.tick(), make=lambda _index: collector.trace.make(CommandBuffer))
    return vector_of(collector.store, batch, collector.store.member(info, "commandBufferCount"))


def _sets(collector: Collector, info: Struct) -> Value:
    store = collector.store
    layouts = arguments.listed(store, info, "pSetLayouts", "descriptorSetCount") or []

    def make(index: Hashable) -> VulkanObject:
        made = collector.trace.make(DescriptorSet)
        own = layouts[index : index + 1] if isinstance(index, int) else layouts
        if own and isinstance(own[0], SetLayout) and all(it is own[0] for it in own):
            made.layout = own[0]
        return made

    return vector_of(
        store, Batch(store.tick(), make=make), store.member(info, "descriptorSetCount")
    )


def swapchain_images(collector: Collector, images: Value) -> Struct:
    if isinstance(images, Swapchain):
        return vector_of(collector.store, images, UINT32(images.count))
    images = _swapchain_of(collector, {"format": surface_format(Unknown())}, {})
    return vector_of(collector.store, images, Unknown())


#: By command: the structure that it takes, and what makes its result from that.
CREATIONS: dict[str, tuple[str, Callable[[Collector, Struct], Value]]] = {
    "vkCreateImage": ("VkImageCreateInfo", _image),
    "vkCreateImageView": ("VkImageViewCreateInfo", _view),
    "vkCreateBuffer": ("VkBufferCreateInfo", _buffer),
    "vkCreateSwapchain": ("VkSwapchainCreateInfoKHR", swapchain),
    "vkCreateRenderPass": (
        "VkRenderPassCreateInfo",
        lambda it, info: passes.create_pass(it.trace, info, False),
    ),
    "vkCreateRenderPass2": (
        "VkRenderPassCreateInfo2",
        lambda it, info: passes.create_pass(it.trace, info, True),
    ),
    "vkCreateFramebuffer": (
        "VkFramebufferCreateInfo",
        lambda it, info: passes.create_framebuffer(it.trace, info),
    ),
    "vkCreateFence": ("VkFenceCreateInfo", lambda it, info: queues.create(it.trace, "fence", info)),
    "vkCreateSemaphore": (
        "VkSemaphoreCreateInfo",
        lambda it, info: queues.create(it.trace, "semaphore", info),
    ),
    "vkCreateDescriptorSetLayout": (
        "VkDescriptorSetLayoutCreateInfo",
        lambda it, info: descriptors.set_layout(it.trace, info),
    ),
    "vkAllocateCommandBuffers": ("VkCommandBufferAllocateInfo", _command_buffers),
    "vkAllocateDescriptorSets": ("VkDescriptorSetAllocateInfo", _sets),
}


def _add_to_array(store: Store, array: Struct, index: Hashable, batch: Batch) -> None:
    """Objects that are allocated one by one share a batch, for an unknown index to pick from."""
    earlier = array.slots.get(FILLED_BY)
    if earlier and isinstance(earlier.value, Batch):
        shared = earlier.value
    else:
        shared = batch
        store.write(array.at(FILLED_BY), batch, store.location)
    made = shared.made[index] = batch.make(0)
    made.batch, made.is_any_of_batch = shared, not isinstance(index, int)
    assign(store, array.at(index), made, store.location)


def write_out(store: Store, out: Value, made: Value) -> None:
    """Put a handle, or an array of them, where a C function's last parameter points."""
    out = store.pointer_to(out) if is_array(out) else out
    if not isinstance(out, Pointer):
        store.lose(made)
    elif isinstance(made, Struct) and isinstance(batch := made.slots[FILLED_BY].value, Handle):
        array, count = out.place.owner, store.member(made, LENGTH)
        is_in_array = array is not None and not isinstance(out.place.key, str)
        is_single = isinstance(count, int) and count == 1
        if array and is_array(array) and is_single and isinstance(batch, Batch):
            _add_to_array(store, array, out.place.key, batch)
        elif not is_in_array or is_single:
            assign(store, out.place, batch.element(0), store.location)
        elif array:
            length = array.slots.get(LENGTH)
            store.forget(array)
            if out.place.key == 0 and not any(isinstance(key, int) for key in array.slots):
                store.write(array.at(FILLED_BY), batch, store.location)
            elif out.place.key == 0:
                for index in [key for key in array.slots if isinstance(key, int)]:
                    store.write(array.at(index), batch.element(index), store.location)
            if length:
                store.put(array.at(LENGTH), length)
    else:
        assign(store, out.place, made, store.location)
