"""One image and what is done with it."""

from dataclasses import dataclass

from ..operations.memory.structure import LayoutQuery
from ..operations.sparse.structure import Sparse
from ..vulkan.image import Image
from ..vulkan.ranges import Clear, Selection, View
from ..vulkan.registry import CREATE_FLAGS, USAGES, VIEW_FLAGS
from ..vulkan.unknown import Unknown

Operation = Selection | Clear | LayoutQuery | Sparse


@dataclass(frozen=True, slots=True, eq=False)
class Example:
    image: Image
    #: The operation's key, such as "view", or "image" if there is none.
    kind: str
    operation: Operation | None
    #: Structures in a pNext chain that the example format has no members for.
    unread_structures: tuple[str, ...] = ()

    @property
    def possible_bits(self) -> frozenset[str]:
        """Every flag and usage that the image or its view has, or may have."""
        image, view = self.image, self.operation
        masks = [(image.flags, CREATE_FLAGS), (image.usage, USAGES), (image.stencil_usage, USAGES)]
        if isinstance(view, View):
            masks += [(view.flags, VIEW_FLAGS), (view.own_usage, USAGES)]
        bits: frozenset[str] = frozenset()
        for mask, kind in masks:
            if isinstance(mask, Unknown):
                bits |= kind.values.keys() - mask.never
            elif mask:
                bits |= mask
        return bits

    @property
    def selections(self) -> tuple[Selection, ...]:
        if isinstance(self.operation, Clear):
            return self.operation.selections
        return (self.operation,) if isinstance(self.operation, Selection) else ()
