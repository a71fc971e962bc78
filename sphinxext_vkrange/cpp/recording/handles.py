"""The objects that Vulkan makes, with what we know of each."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field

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


@dataclass(eq=False)
class BufferHandle(VulkanObject):
    pass


@dataclass(eq=False)
class ViewHandle(VulkanObject):
    image: ImageHandle | None = None


@dataclass(eq=False)
class Descriptor(VulkanObject):
    """Its members are a view's, with `usedAs` and `imageLayout`."""

    view: ViewHandle | None = None


@dataclass(eq=False)
class Holder(VulkanObject):
    """An object with parts that commands replace. They are in the store, so branches undo them."""

    parts: Struct | None = None


class DescriptorSet(Holder):
    """Its parts are descriptors, by binding and element."""


class CommandBuffer(Holder):
    """Its parts are the pipelines and the sets that are bound."""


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
