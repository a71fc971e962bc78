"""A barrier: its members, and what follows from them."""

from dataclasses import dataclass

from ...schema import values
from ...vulkan.ranges import Selection
from ..range.structure import with_range

MEMBERS = with_range(
    {
        "oldLayout": values.image_layout,
        "newLayout": values.image_layout,
        "ownershipTransfer": values.boolean,
    }
)


@dataclass(slots=True, eq=False)
class Barrier(Selection):
    is_version_2: bool
    old_layout: str
    new_layout: str
    transfers_ownership: bool

    @property
    def takes_slices(self) -> bool:
        image = self.image
        return (
            "2D_ARRAY_COMPATIBLE" in image.flags
            and image.type == "3D"
            and image.device.feature("maintenance9")
        )

    @property
    def ignores_layouts(self) -> bool:
        return (
            self.old_layout == self.new_layout
            and not self.transfers_ownership
            and (self.is_version_2 or self.image.device.feature("synchronization2"))
        )
