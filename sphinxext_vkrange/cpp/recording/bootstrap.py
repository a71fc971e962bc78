"""The swapchain of vk-bootstrap, with which many tutorials and engines make theirs."""

from collections.abc import Hashable

from ...schema.members import Members
from ...vulkan import registry
from ...vulkan.unknown import Unknown
from ..values import arithmetic
from ..values.datatypes import Type
from ..values.model import Braces, Constant, Struct, Value
from ..values.numbers import UINT32
from . import creation
from .collector import Collector
from .handles import Batch, ImageHandle, Swapchain, ViewHandle, VulkanObject

BUILDER_NAME = "SwapchainBuilder"
_BUILDER = Type(BUILDER_NAME, "SwapchainCreateInfoKHR")
_SWAPCHAIN = Type("vkb::Swapchain")
_COLOR_ATTACHMENT = Constant.of(registry.USAGES, registry.USAGES.values["COLOR_ATTACHMENT"])
_OF_ANY_VIEW: Members = {
    "viewType": "2D",
    "aspectMask": frozenset({"COLOR"}),
    "levelCount": 1,
    "layerCount": 1,
}
#: The methods that set a member. The format and the extent are only wishes, so they are unknown.
_SETTERS = {
    "set_image_usage_flags": "imageUsage",
    "set_image_array_layer_count": "imageArrayLayers",
    "set_create_flags": "flags",
    "set_desired_min_image_count": "minImageCount",
    "set_required_min_image_count": "minImageCount",
}


def new_builder(collector: Collector) -> Struct:
    store, builder = collector.store, collector.store.new(_BUILDER)
    defaults = {"imageUsage": _COLOR_ATTACHMENT, "imageArrayLayers": 1, "flags": 0, "pNext": 0}
    for name, value in defaults.items():
        store.write(builder.at(name), value, store.location)
    return builder


def _built(collector: Collector, builder: Struct) -> Struct:
    store, swapchain = collector.store, collector.store.new(_SWAPCHAIN)
    extent = store.member(builder, "imageExtent")
    members = {
        "swapchain": creation.swapchain(collector, builder),
        "image_format": store.member(builder, "imageFormat"),
        "extent": store.copy(extent) if isinstance(extent, Struct) else Unknown(),
    }
    for name, value in members.items():
        store.write(swapchain.at(name), value, store.location)
    return swapchain


def _of_builder(collector: Collector, builder: Struct, name: str, given: Braces) -> Value:
    store = collector.store
    argument = given.items[0].value if given.items else Unknown()
    if name == "build":
        return _built(collector, store.copy(builder))
    if name in _SETTERS:
        store.write(builder.at(_SETTERS[name]), argument, store.location)
    elif name == "add_image_usage_flags":
        usage = arithmetic.binary("|", store.member(builder, "imageUsage"), argument)
        store.write(builder.at("imageUsage"), usage, store.location)
    elif name == "use_default_image_usage_flags":
        store.write(builder.at("imageUsage"), _COLOR_ATTACHMENT, store.location)
    elif name == "add_pNext":
        store.forget_at(builder.at("pNext"))
    return builder


def _views(collector: Collector, images: Batch) -> Batch:
    def make(index: Hashable) -> VulkanObject:
        view, image = collector.trace.make(ViewHandle), images.element(index)
        assert isinstance(image, ImageHandle)
        view.image, view.members = image, _OF_ANY_VIEW
        return view

    return Batch(collector.store.tick(), make=make)


def method(collector: Collector, receiver: Struct, name: str, given: Braces) -> Value | None:
    """None if it is not one that we follow."""
    if receiver.type == _BUILDER:
        return _of_builder(collector, receiver, name, given)
    store = collector.store
    if receiver.type == _SWAPCHAIN and name in ("get_images", "get_image_views"):
        images = store.member(receiver, "swapchain")
        if isinstance(images, Swapchain) and not given.items:
            batch = images if name == "get_images" else _views(collector, images)
            return creation.vector_of(store, batch, UINT32(images.count))
    return None
