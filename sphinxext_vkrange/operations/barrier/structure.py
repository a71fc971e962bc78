"""A barrier: its members, and what follows from them."""

from dataclasses import dataclass

from ...engine.sync.effects import Masks
from ...schema import values
from ...vulkan.ranges import Selection
from ..placement import INSIDE
from ..range.structure import with_range
from ..sync.masks import MASKS

#: What the second version of the structure calls its page and its operation.
SECOND_FORM = {"VkImageMemoryBarrier": "VkImageMemoryBarrier2", "barrier": "barrier2"}
IGNORED, EXTERNAL, FOREIGN = 0xFFFFFFFF, 0xFFFFFFFE, 0xFFFFFFFD
SPECIAL_FAMILIES = {"IGNORED": IGNORED, "EXTERNAL": EXTERNAL, "FOREIGN": FOREIGN}
FAMILY_MEMBERS = ("srcQueueFamilyIndex", "dstQueueFamilyIndex")


def _read_family(value: object) -> int:
    written = values.text(value, "a queue family")
    if not written[0].isalpha():
        return values.unsigned(value)
    name = written.upper().removeprefix("VK_QUEUE_FAMILY_")
    name = name.removesuffix("_EXT").removesuffix("_KHR")
    if name not in SPECIAL_FAMILIES:
        raise values.not_among(written, "queue family", SPECIAL_FAMILIES, name)
    return SPECIAL_FAMILIES[name]


MEMBERS = with_range(
    {
        "oldLayout": values.image_layout,
        "newLayout": values.image_layout,
        "ownershipTransfer": values.boolean,
        **dict.fromkeys(FAMILY_MEMBERS, _read_family),
        **INSIDE,
        **MASKS,
    }
)


@dataclass(slots=True, eq=False)
class Barrier(Selection):
    is_version_2: bool
    old_layout: str
    new_layout: str
    transfers_ownership: bool
    #: The two queue families, by the names of their members.
    families: dict[str, int]
    #: Those of the two members that the example gives.
    given_families: tuple[str, ...]
    masks: Masks
    is_in_same_call: bool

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
