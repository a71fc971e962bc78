"""A render pass with its framebuffer and its instance, as the rules get them."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from ...engine.sync.effects import Masks
from ...vulkan.device import Device
from ...vulkan.formats import Format
from ...vulkan.image import Image
from ...vulkan.unknown import is_known
from ..view.structure import View

#: `VK_ATTACHMENT_UNUSED` and `VK_SUBPASS_EXTERNAL`.
UNUSED = EXTERNAL = 0xFFFFFFFF


class Purpose(Enum):
    """What a subpass has an attachment for. Each value is the member that says so."""

    INPUT = "inputAttachments"
    COLOR = "colorAttachments"
    RESOLVE = "resolveAttachments"
    DEPTH_STENCIL = "depthStencilAttachment"


@dataclass(frozen=True, slots=True, eq=False)
class Description:
    """An attachment as the pass describes it, with the view that the framebuffer has for it."""

    index: int
    format: Format
    samples: int
    load_op: str
    store_op: str
    stencil_load_op: str
    stencil_store_op: str
    initial_layout: str
    final_layout: str
    #: Where code creates the pass, its members and its image are all unknown.
    view: View
    #: The width and height of the view's first level.
    size: tuple[int, int]
    #: If its image is unknown, it may be any of these images of the example.
    possible_images: tuple[Image, ...]

    @property
    def path(self) -> str:
        return f"attachments.{self.index}"


@dataclass(frozen=True, slots=True, eq=False)
class Reference:
    subpass: int
    purpose: Purpose
    #: Its place in its list.
    position: int
    #: An index, which may be `UNUSED`, unknown, or past the last attachment.
    attachment: int
    layout: str
    #: Only an input attachment of a `renderPass2` has one.
    aspects: frozenset[str]
    #: None unless `attachment` is known to be one of the pass's.
    description: Description | None

    @property
    def path(self) -> str:
        own = "" if self.purpose is Purpose.DEPTH_STENCIL else f".{self.position}"
        return f"subpasses.{self.subpass}.{self.purpose.value}{own}"


@dataclass(frozen=True, slots=True, eq=False)
class Subpass:
    index: int
    references: list[Reference]
    preserved: tuple[int, ...]
    view_mask: int

    def used_for(self, purpose: Purpose) -> list[Reference]:
        return [each for each in self.references if each.purpose is purpose]


class SubpassDependency(NamedTuple):
    src_subpass: int
    dst_subpass: int
    masks: Masks
    flags: frozenset[str]


@dataclass(frozen=True, slots=True, eq=False)
class RenderPass:
    device: Device
    is_version_2: bool
    attachments: list[Description]
    subpasses: list[Subpass]
    dependencies: list[SubpassDependency]
    #: The framebuffer's width, height and layers, and how many views it has.
    size: tuple[int, int]
    layers: int
    view_count: int
    #: The instance's render area, and how many clear values it has.
    offset: tuple[int, int]
    extent: tuple[int, int]
    clear_value_count: int
    #: The subpasses that this step starts, of which the one past the last is the pass's end.
    #: Code has a command for each.
    phases: range

    def references_to(self, attachment: Description) -> Iterator[Reference]:
        references = (each for subpass in self.subpasses for each in subpass.references)
        return (each for each in references if each.description is attachment)

    @property
    def are_references_known(self) -> bool:
        return all(is_known(it.attachment) for each in self.subpasses for it in each.references)
