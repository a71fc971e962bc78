"""A clear, and its members."""

from dataclasses import dataclass

from ...schema import values
from ...schema.members import Listed
from ...vulkan.image import Image
from ...vulkan.ranges import Selection
from ..placement import INSIDE
from ..range.structure import RANGE, with_range

MEMBERS = with_range(
    {"ranges": Listed(RANGE), "imageLayout": values.image_layout, **INSIDE},
    alternatives=("ranges",),
)


@dataclass(slots=True, eq=False)
class Clear:
    image: Image
    layout: str
    selections: tuple[Selection, ...]
