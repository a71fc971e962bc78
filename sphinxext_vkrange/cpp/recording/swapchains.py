"""A swapchain's images, and acquiring and presenting them.

How many images there are, and which one comes next, is up to the driver. We follow one run that a
driver may give: the least number that the code asks for, taken in turn.
"""

from ...operations.registry import OPERATIONS
from ...readers.drafts import ONLY_IMAGE
from ...vulkan.unknown import Unknown
from ..values.initialisers import assign
from ..values.model import Pointer, Struct, UnknownIndex, Value, identity_of, is_null
from ..values.numbers import UINT32
from . import arguments, queues
from .events import Record
from .export import as_structure
from .handles import ImageHandle, Swapchain
from .trace import Trace


def acquire(trace: Trace, swapchain: Value, semaphore: Value, fence: Value, out: Value) -> Value:
    """Gives the index, and puts it where `out` points."""
    swapchain = trace.store.follow(swapchain)
    if not isinstance(swapchain, Swapchain):
        index: Value = Unknown()
        trace.may_have_waited = True
    else:
        position = swapchain.acquired % swapchain.count
        index = UINT32(position)
        swapchain.acquired += 1
        given = {"semaphore": semaphore, "fence": fence}
        names = {kind: queues.name_of(trace, it) for kind, it in given.items() if not is_null(it)}
        if names and isinstance(image := swapchain.element(position), ImageHandle):
            queues.record_step(trace, "acquire", names, image)
    if isinstance(out, Pointer):
        assign(trace.store, out.place, index, trace.store.location)
    return index


def _presented(trace: Trace, info: Struct) -> list[ImageHandle]:
    swapchains = arguments.handles(trace.store, info, "pSwapchains", "swapchainCount")
    indexes = arguments.handles(trace.store, info, "pImageIndices", "swapchainCount")
    images = [
        swapchain.element(
            int(index) if isinstance(index, int) else UnknownIndex(identity_of(index))
        )
        for swapchain, index in zip(swapchains, indexes, strict=False)
        if isinstance(swapchain, Swapchain)
    ]
    return [image for image in images if isinstance(image, ImageHandle)]


def present(trace: Trace, label: str, info: Value) -> None:
    store = trace.store
    for image in _presented(trace, as_structure(store, info, "VkPresentInfoKHR")):
        record = Record(OPERATIONS["present"], label, store.location, images={ONLY_IMAGE: image})
        record.site, record.is_on_queue = (store.offset,), True
        record.locations = {"present": store.location}
        trace.record(record)
