"""The members of a render pass, and their defaults."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from ...schema import values
from ...schema.given import NO_FLAGS, Given
from ...schema.members import Group, Listed, Nested
from ...vulkan.image import Image
from ...vulkan.registry import (
    ASPECTS,
    DEPENDENCY_FLAGS,
    LAYOUTS,
    LOAD_OPS,
    STORE_OPS,
)
from ...vulkan.unknown import if_known, is_known, or_unknown
from ..image import structure as images
from ..placement import INSIDE
from ..range.structure import read_aspects
from ..rendering.members import AREA, OF_A_VIEW, has_unknown_image, size_of, view_of
from ..sync.masks import MASKS, masks_of
from ..view.structure import View
from .structure import (
    UNUSED,
    Description,
    Purpose,
    Reference,
    RenderPass,
    Subpass,
    SubpassDependency,
)


def _index_or(word: str, constant: str) -> Callable[[object], int]:
    def read(value: object) -> int:
        is_word = isinstance(value, str) and value.upper() in (word, constant)
        return UNUSED if is_word else values.unsigned(value)

    return read


def _listed(members: Mapping[str, Any], alternatives: tuple[str, ...] = ()) -> Listed:
    return Listed(Group(members, alternatives=alternatives), may_stand_directly=False)


_attachment_index = _index_or("UNUSED", "VK_ATTACHMENT_UNUSED")
DESCRIPTION = Group(
    {
        "format": values.image_format,
        "samples": images.MEMBERS.members["samples"],
        **dict.fromkeys(("loadOp", "stencilLoadOp"), values.enum(LOAD_OPS)),
        **dict.fromkeys(("storeOp", "stencilStoreOp"), values.enum(STORE_OPS)),
        **dict.fromkeys(("initialLayout", "finalLayout"), values.image_layout),
    }
)
REFERENCE = Group(
    {"attachment": _attachment_index, "layout": values.image_layout, "aspectMask": read_aspects}
)
DEPENDENCY = Group(
    {
        **dict.fromkeys(("srcSubpass", "dstSubpass"), _index_or("EXTERNAL", "VK_SUBPASS_EXTERNAL")),
        **MASKS,
        "dependencyFlags": values.flags(DEPENDENCY_FLAGS),
    }
)
_REFERENCES = Listed(REFERENCE, may_stand_directly=False)
_ATTACHMENT = {
    **{name: read for name, read in OF_A_VIEW.items() if name != "imageLayout"},
    **DESCRIPTION.members,
    "viewFormat": values.image_format,
}
_SUBPASS = {
    **{it.value: _REFERENCES for it in (Purpose.INPUT, Purpose.COLOR, Purpose.RESOLVE)},
    Purpose.DEPTH_STENCIL.value: Nested(REFERENCE),
    "preserveAttachments": lambda value: tuple(values.each(value, _attachment_index)),
    "viewMask": values.unsigned,
}
FRAMEBUFFER = Group(
    dict.fromkeys(("width", "height", "layers", "attachmentCount"), values.unsigned), "framebuffer."
)
INSTANCE = Group({"renderArea": AREA, "clearValueCount": values.unsigned})
MEMBERS = Group(
    {
        "attachments": _listed(_ATTACHMENT, ("subresourceRange",)),
        "subpasses": _listed(_SUBPASS),
        "dependencies": Listed(DEPENDENCY, may_stand_directly=False),
        "framebuffer": FRAMEBUFFER,
        **INSTANCE.members,
        **INSIDE,
    }
)
#: For code: what it does not tell is unknown, and has no default.
UNKNOWN_VIEW = Group(OF_A_VIEW, alternatives=("subresourceRange", "imageLayout")).read(
    "unknown", {}, {}, ""
)
UNKNOWN_FRAMEBUFFER = FRAMEBUFFER.read("unknown", {}, {}, "")
UNKNOWN_INSTANCE = INSTANCE.read("unknown", UNKNOWN_FRAMEBUFFER.copy(), {}, "")
#: A member that only code sets: the one subpass that a command starts.
PHASE = "phase"


def _items(given: Given, name: str) -> list[Given]:
    return given.items(name) if name in given else []


def _view(given: Given, named: Mapping[str, Image]) -> View:
    """`format` is the pass's. The view has it too only if the image lets views differ."""
    members = {name: it for name, it in given.members.items() if name != "format"}
    view = view_of(Given(members, given.path, given.device), named)
    is_mutable = if_known(lambda: "MUTABLE_FORMAT" in view.image.flags)
    if "viewFormat" not in given and not ("format" in given and is_mutable):
        return view
    members["format"] = given.members["viewFormat" if "viewFormat" in given else "format"]
    return view_of(Given(members, given.path, given.device), named)


def _description(index: int, given: Given, named: Mapping[str, Image]) -> Description:
    view, get = _view(given, named), given.get
    return Description(
        index,
        get("format", view.format),
        get("samples", view.image.samples),
        get("loadOp", kind=LOAD_OPS),
        get("storeOp", "STORE", STORE_OPS),
        get("stencilLoadOp", "DONT_CARE", LOAD_OPS),
        get("stencilStoreOp", "DONT_CARE", STORE_OPS),
        get("initialLayout", kind=LAYOUTS),
        get("finalLayout", kind=LAYOUTS),
        view,
        size_of(given, view),
        tuple(named.values()) if has_unknown_image(given) else (),
    )


def refuse_second_form(given: Given) -> None:
    """Code may have a `viewMask` in `pNext`, which is unknown to us."""
    for subpass in _items(given, "subpasses"):
        inputs = _items(subpass, Purpose.INPUT.value)
        for owner, name in ((subpass, "viewMask"), *((each, "aspectMask") for each in inputs)):
            if name in owner and is_known(owner.members[name]):
                raise owner.fault(name, f"`{name}` is a member of `renderPass2`. Use that key.")


def _references(subpass: int, given: Given, attachments: list[Description]) -> Iterator[Reference]:
    colors, resolves = (len(_items(given, it.value)) for it in (Purpose.COLOR, Purpose.RESOLVE))
    if resolves not in (0, colors):
        message = "`resolveAttachments` needs one item for each of `colorAttachments`."
        raise given.fault(Purpose.RESOLVE.value, f"{message} Use `UNUSED` for one with no resolve.")
    for purpose in Purpose:
        if purpose is Purpose.DEPTH_STENCIL:
            items = list(filter(None, [given.part(purpose.value)]))
        else:
            items = _items(given, purpose.value)
        for position, item in enumerate(items):
            if "attachment" not in item:
                raise item.fault("attachment", "Say which attachment with `attachment`, from 0.")
            index = item.get("attachment")
            described = attachments[index] if is_known(index) and index < len(attachments) else None
            aspects = described.format.aspects if described else NO_FLAGS
            layout, aspects = (
                item.get("layout", kind=LAYOUTS),
                item.get("aspectMask", aspects, ASPECTS),
            )
            yield Reference(subpass, purpose, position, index, layout, aspects, described)


def _dependency(given: Given) -> SubpassDependency:
    return SubpassDependency(
        given.get("srcSubpass"),
        given.get("dstSubpass"),
        masks_of(given),
        given.get("dependencyFlags", NO_FLAGS, DEPENDENCY_FLAGS),
    )


def _largest_side(attachments: list[Description], axis: int) -> Any:
    sides = [each.size[axis] for each in attachments]
    return or_unknown(lambda: min(sides)) if sides else values.UNKNOWN


def build(given: Given, named: Mapping[str, Image], is_version_2: bool) -> RenderPass:
    get = given.get
    attachments = [_description(*each, named) for each in enumerate(_items(given, "attachments"))]
    subpasses = [
        Subpass(
            index,
            list(_references(index, item, attachments)),
            item.get("preserveAttachments", ()),
            item.get("viewMask", 0),
        )
        for index, item in enumerate(_items(given, "subpasses"))
    ]
    width = get("framebuffer.width", _largest_side(attachments, 0))
    height = get("framebuffer.height", _largest_side(attachments, 1))
    x, y = get("renderArea.offset.x", 0), get("renderArea.offset.y", 0)
    phase = given.members.get(PHASE)
    return RenderPass(
        given.device,
        is_version_2,
        attachments,
        subpasses,
        list(map(_dependency, _items(given, "dependencies"))),
        (width, height),
        get("framebuffer.layers", 1),
        get("framebuffer.attachmentCount", len(attachments)),
        (x, y),
        (get("renderArea.extent.width", width), get("renderArea.extent.height", height)),
        get("clearValueCount", len(attachments)),
        range(len(subpasses) + 1) if phase is None else range(phase, phase + 1),
    )
