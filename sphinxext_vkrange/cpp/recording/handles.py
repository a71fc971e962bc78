"""The objects that Vulkan makes, with what we know of each."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace

from ...schema.members import Members
from ..parts import Locations
from ..values.model import Handle, Struct, Value


@dataclass(eq=False)
class VulkanObject(Handle):
    #: We did not see it made, so it may be any other object that we do not follow.
    is_made_unseen: bool = False
    #: None if we do not know what it was made from.
    members: Members | None = None
    locations: Locations = field(default_factory=dict)
    #: The array that it was made in, and whether it was picked from that by an unknown index.
    batch: "Batch | None" = None
    is_any_of_batch: bool = False


@dataclass(eq=False)
class ImageHandle(VulkanObject):
    unread_structures: tuple[str, ...] = ()
    #: How many events there were when it was made.
    position: int = -1
    #: It outlives the code that we run, so other code may record commands for it.
    outlives_run: bool = False
    #: A rendering whose attachments we do not know may have drawn to it.
    may_be_drawn_unseen: bool = False


@dataclass(eq=False)
class BufferHandle(VulkanObject):
    pass


@dataclass(eq=False)
class ViewHandle(VulkanObject):
    image: ImageHandle | None = None

    def at_index(self, index: Hashable) -> "ViewHandle | None":
        swapchain = self.image.batch if self.image else None
        if swapchain is None or swapchain.made.get(0) is not self.image:
            return None
        image = swapchain.element(index)
        return replace(self, image=image) if isinstance(image, ImageHandle) else None


@dataclass(eq=False)
class Signaller(VulkanObject):
    """A semaphore or a fence."""

    may_be_timeline: bool = False


@dataclass(eq=False)
class SetLayout(VulkanObject):
    #: The pipeline stages that may use each binding, where those are known.
    stages: dict[int, frozenset[str]] = field(default_factory=dict)


class RenderPassHandle(VulkanObject):
    pass


@dataclass(eq=False)
class Framebuffer(VulkanObject):
    views: list[ViewHandle] = field(default_factory=list)

    def at_index(self, index: Hashable) -> "Framebuffer | None":
        others = [view.at_index(index) for view in self.views]
        # Another of its views may be one of each frame's own, or shared by all.
        views = [other or ViewHandle(is_made_unseen=True) for other in others]
        return replace(self, views=views) if any(others) else None


@dataclass(eq=False)
class Descriptor(VulkanObject):
    """Its members are a view's, with `usedAs` and `imageLayout`."""

    view: ViewHandle | None = None
    #: The stages of which one may use it. None if they are unknown.
    stages: frozenset[str] | None = None


@dataclass(eq=False)
class Holder(VulkanObject):
    """An object with parts that commands replace. They are in the store, so branches undo them."""

    parts: Struct | None = None


@dataclass(eq=False)
class DescriptorSet(Holder):
    """Its parts are descriptors, by binding and element."""

    layout: SetLayout | None = None


@dataclass(eq=False)
class CommandBuffer(Holder):
    """Its parts are the pipelines and the sets that are bound."""

    #: Holds the render pass or the rendering that it is in.
    scope: Struct | None = None


@dataclass(eq=False)
class Batch(Handle):
    """A swapchain's images, or the objects of one allocation. Each is made on demand."""

    #: Takes the index.
    make: Callable[[Hashable], VulkanObject] = field(kw_only=True)
    made: dict[Hashable, VulkanObject] = field(default_factory=dict)

    def element(self, index: Hashable) -> Value:
        if index not in self.made:
            made = self.made[index] = self.make(index)
            made.batch, made.is_any_of_batch = self, not isinstance(index, int)
        return self.made[index]


@dataclass(eq=False)
class Swapchain(Batch):
    count: int = 2
    #: How many times an image has been acquired.
    acquired: int = 0

    def element(self, index: Hashable) -> Value:
        if not isinstance(index, int):  # It may be any of them.
            for known in range(self.count):
                super().element(known)
                self.made[known].is_lost = True
        return super().element(index)
