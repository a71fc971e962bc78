"""The members of a rendering, and their defaults."""

from collections.abc import Callable, Mapping
from dataclasses import fields, replace
from typing import Any

from ...engine.operation import image_of
from ...schema import values
from ...schema.given import Given
from ...schema.members import Group, Listed, Nested
from ...vulkan.image import Image
from ...vulkan.registry import LAYOUTS, LOAD_OPS, RESOLVE_MODES, STORE_OPS
from ...vulkan.unknown import if_known, is_known, or_unknown, unknown
from ..placement import INSIDE
from ..view import structure as views
from ..view.structure import View
from .structure import COLOR, DEPTH, STENCIL, Attachment, Rendering, Role


def _flat(
    read: Callable[[Any], list[object]], third: int, what: str
) -> Callable[[Any], list[object]]:
    """A reader of three numbers as one of two. The third may only be what it is when left out."""

    def read_two(value: Any) -> list[object]:
        *two, last = read(value)
        if last not in (third, str(third)):
            raise values.expected(what, value)
        return two

    return read_two


AREA = Group(
    {
        "offset": Group(
            dict.fromkeys("xy", values.signed),
            "renderArea.offset.",
            _flat(values.coordinates, 0, "`[x, y]`"),
        ),
        "extent": Group(
            dict.fromkeys(("width", "height"), values.unsigned),
            "renderArea.extent.",
            _flat(values.sides, 1, "a width and a height, such as `64x64`"),
        ),
    },
    "renderArea.",
    lambda extent: [[0, 0], extent],
)
OF_A_VIEW = {
    name: read
    for name, read in views.MEMBERS.members.items()
    if name not in ("usedAs", "direction", "stage")
}
_ATTACHMENT = Group(
    {
        **OF_A_VIEW,
        "loadOp": values.enum(LOAD_OPS),
        "storeOp": values.enum(STORE_OPS),
        "resolveMode": values.enum(RESOLVE_MODES),
        "resolve": Nested(Group(OF_A_VIEW, alternatives=("subresourceRange",))),
    },
    alternatives=("subresourceRange",),
)
MEMBERS = Group(
    {
        "renderArea": AREA,
        "layerCount": values.unsigned,
        "viewMask": values.unsigned,
        "colorAttachments": Listed(_ATTACHMENT, may_stand_directly=False),
        "depthAttachment": Nested(_ATTACHMENT),
        "stencilAttachment": Nested(_ATTACHMENT),
        **INSIDE,
    }
)


def has_unknown_image(given: Given) -> bool:
    return not is_known(given.members.get("image"))


def _unknown_image(given: Given) -> Image:
    members = {field.name: unknown(f"{given.path}.image") for field in fields(Image)}
    return Image(**{**members, "device": given.device})


def _plain_view_type(view: View) -> Any:
    """The type that takes the view's layers, or the slices of a 3D image, as they are."""
    if not is_known(view.image.type):
        return unknown(
            "image.imageType", frozenset({"3D", "CUBE", "CUBE_ARRAY"}), (view.image, "view type")
        )
    if view.image.type == "1D":
        single, array = "1D", "1D_ARRAY"
    else:
        single, array = "2D", "2D_ARRAY"
    return single if if_known(lambda: replace(view, type=array).layer_count == 1) else array


def view_of(given: Given, images: Mapping[str, Image]) -> View:
    image = _unknown_image(given) if has_unknown_image(given) else image_of(given, images)
    view = views.build(given, image)
    return view if "viewType" in given else replace(view, type=_plain_view_type(view))


def size_of(given: Given, view: View) -> tuple[int, int]:
    image, level = view.image, view.range.base_level
    may_be_plane = "aspectMask" in given and not if_known(
        lambda: view.range.aspects <= {"COLOR", "DEPTH", "STENCIL"}
    )
    may_view_blocks = "format" in given and not if_known(lambda: not image.format.is_compressed)
    if may_be_plane or may_view_blocks:
        return or_unknown(lambda: view.extent(level)[0]), or_unknown(lambda: view.extent(level)[1])
    return or_unknown(lambda: image.side(0, level)), or_unknown(lambda: image.side(1, level))


def _usual_resolve_mode(role: Role, view: View, resolve: Given | None) -> Any:
    if resolve is None:
        return "NONE"
    if has_unknown_image(resolve):  # It may be a null handle.
        return values.UNKNOWN
    if role is not COLOR:
        return "SAMPLE_ZERO"
    if not is_known(view.format):
        return unknown("image.format", frozenset(RESOLVE_MODES.values) - {"SAMPLE_ZERO", "AVERAGE"})
    return "SAMPLE_ZERO" if view.format.is_integer else "AVERAGE"


def _attachment(
    given: Given, images: Mapping[str, Image], role: Role, path: str, mode: str | None = None
) -> Attachment:
    """`mode` is given for an attachment that another is resolved into."""
    view, resolve = view_of(given, images), given.part("resolve")
    if mode is None or (is_known(mode) and mode != "NONE"):
        view = replace(view, attachment_usage=role.usage)
    if mode is None:
        mode = given.get("resolveMode", _usual_resolve_mode(role, view, resolve), RESOLVE_MODES)
    return Attachment(
        role,
        path,
        view,
        size_of(given, view),
        given.get("imageLayout", kind=LAYOUTS),
        given.get("loadOp", kind=LOAD_OPS),
        given.get("storeOp", "STORE", STORE_OPS),
        mode,
        _attachment(resolve, images, role, f"{path}.resolve", mode) if resolve else None,
        tuple(images.values()) if has_unknown_image(given) else (),
    )


def build(given: Given, images: Mapping[str, Image]) -> Rendering:
    def if_given(role: Role) -> Attachment | None:
        part = given.part(role.member)
        return _attachment(part, images, role, role.member) if part else None

    colors = [
        _attachment(item, images, COLOR, f"{COLOR.member}.{index}")
        for index, item in enumerate(given.items(COLOR.member) if COLOR.member in given else ())
    ]
    depth, stencil = if_given(DEPTH), if_given(STENCIL)
    attachments = [it for it in (*colors, depth, stencil) if it]
    return Rendering(
        given.device,
        (given.get("renderArea.offset.x", 0), given.get("renderArea.offset.y", 0)),
        (given.get("renderArea.extent.width"), given.get("renderArea.extent.height")),
        given.get("layerCount", 1),
        given.get("viewMask", 0),
        colors,
        depth,
        stencil,
        attachments,
        [it for attachment in attachments for it in (attachment, attachment.resolve) if it],
    )
