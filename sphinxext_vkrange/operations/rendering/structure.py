"""A rendering and its attachments, as the rules get them."""

from dataclasses import dataclass
from typing import NamedTuple

from ...vulkan.device import Device
from ...vulkan.image import Image
from ...vulkan.unknown import Undecided
from ..view.structure import View


class Role(NamedTuple):
    """What an attachment is for."""

    noun: str
    member: str
    aspect: str
    usage: str
    #: The layout that such an attachment is usually in.
    layout: str


COLOR = Role("colour", "colorAttachments", "COLOR", "COLOR_ATTACHMENT", "COLOR_ATTACHMENT_OPTIMAL")
_FOR_DEPTH_OR_STENCIL = ("DEPTH_STENCIL_ATTACHMENT", "DEPTH_STENCIL_ATTACHMENT_OPTIMAL")
DEPTH = Role("depth", "depthAttachment", "DEPTH", *_FOR_DEPTH_OR_STENCIL)
STENCIL = Role("stencil", "stencilAttachment", "STENCIL", *_FOR_DEPTH_OR_STENCIL)
ROLES = (COLOR, DEPTH, STENCIL)


@dataclass(frozen=True, slots=True, eq=False)
class Attachment:
    """A view that is rendered to, or that another attachment is resolved into."""

    role: Role
    #: Its path in the operation, such as "colorAttachments.0.resolve".
    path: str
    view: View
    #: The width and height of the view's first level.
    size: tuple[int, int]
    layout: str
    load_op: str
    store_op: str
    #: A resolve target has the mode of the attachment that is resolved into it.
    resolve_mode: str
    resolve: "Attachment | None"
    #: If its image is unknown, it may be any of these images of the example.
    possible_images: tuple[Image, ...]

    @property
    def is_resolve_target(self) -> bool:
        return self.path.endswith(".resolve")

    @property
    def is_used(self) -> bool:
        return not self.is_resolve_target or self.resolve_mode != "NONE"

    @property
    def name(self) -> str:
        """As in C, such as ``colorAttachments[0].resolve``."""
        parts = self.path.split(".")
        return parts[0] + "".join(f"[{it}]" if it.isdigit() else f".{it}" for it in parts[1:])


@dataclass(frozen=True, slots=True, eq=False)
class Rendering:
    device: Device
    offset: tuple[int, int]
    extent: tuple[int, int]
    layer_count: int
    view_mask: int
    colors: list[Attachment]
    depth: Attachment | None
    stencil: Attachment | None
    #: The colour attachments, then depth, then stencil.
    attachments: list[Attachment]
    #: The attachments, each followed by its resolve target.
    with_resolves: list[Attachment]


def _swizzles(view: View) -> tuple[str, ...]:
    pairs = zip("RGBA", view.components, strict=True)
    return tuple(name if swizzle == "IDENTITY" else swizzle for name, swizzle in pairs)


def difference(one: View, other: View) -> str | None:
    """The first member in which two views differ. With none, they are one view."""
    if one.image is not other.image:
        if one.image.is_described and other.image.is_described:
            return "image"
        raise Undecided("image")
    pairs = (
        ("aspectMask", one.range.aspects, other.range.aspects),
        ("baseMipLevel", one.range.base_level, other.range.base_level),
        ("levelCount", one.level_count, other.level_count),
        ("baseArrayLayer", one.range.base_layer, other.range.base_layer),
        ("layerCount", one.layer_count, other.layer_count),
        ("viewType", one.type, other.type),
        ("format", one.format, other.format),
        ("flags", one.flags, other.flags),
        ("usage", one.usage, other.usage),
        ("ycbcrConversion", one.has_conversion, other.has_conversion),
    )
    for member, first, second in pairs:
        if first != second:
            return member
    return "components" if _swizzles(one) != _swizzles(other) else None
