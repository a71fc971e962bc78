"""A draft into Vulkan structures: the defaults, and unknown values for what has none."""

from typing import Any

from ..engine.example import Example, Operation
from ..errors import ExampleError
from ..operations import registry  # noqa: F401
from ..operations.memory.structure import LayoutQuery, Packing, SubresourceLayout
from ..operations.sparse.structure import Sparse
from ..schema.members import Members
from ..schema.values import UNKNOWN, Missing
from ..vulkan import registry
from ..vulkan.device import Device
from ..vulkan.formats import FORMATS, PLANES, Extent, Format
from ..vulkan.image import Image, full_chain
from ..vulkan.ranges import REMAINING, Barrier, Clear, Range, Selection, View
from ..vulkan.unknown import is_known, or_unknown, unknown
from . import devices
from .drafts import Context, Draft, device_of

_NONE: frozenset[str] = frozenset()
_COMPONENTS = ("components.r", "components.g", "components.b", "components.a")
_IDENTITY = ("IDENTITY",) * 4


class _Part:
    """The members of the image, the operation or one range."""

    __slots__ = ("device", "members", "path")

    def __init__(self, members: Members, path: str, device: Device) -> None:
        self.members = members
        self.path = path
        self.device = device

    def get(self, name: str, default: Any, kind: registry.Enumeration | None = None) -> Any:
        value = self.members.get(name, default)
        if type(value) is not Missing:
            return value
        path = f"{self.path}.{name}"
        return unknown(
            path.removesuffix(".width").removesuffix(".height").removesuffix(".depth"),
            self.device.lacking(kind) if kind else _NONE,
            value.identity or ("member", path),
        )

    def sides(self, name: str, is_line: bool = False) -> Extent:
        """An extent. A side that is left out is 1 only after those that the image needs."""
        get, members = self.get, self.members
        is_line = is_line and f"{name}.width" in members
        return (
            get(f"{name}.width", UNKNOWN),
            get(f"{name}.height", 1 if is_line else UNKNOWN),
            get(f"{name}.depth", 1 if is_line or f"{name}.height" in members else UNKNOWN),
        )


def _image(part: _Part) -> Image:
    get = part.get
    extent = part.sides("extent", is_line=part.members.get("imageType") == "1D")
    flags = get("flags", _NONE, registry.CREATE_FLAGS)
    levels = get("mipLevels", 1)
    if isinstance(levels, str):
        levels = or_unknown(lambda: full_chain(extent, flags))
    return Image(
        part.device,
        get("imageType", "2D"),
        get("format", FORMATS["R8G8B8A8_UNORM"]),
        extent,
        levels,
        get("arrayLayers", 1),
        get("samples", 1),
        get("tiling", "OPTIMAL", registry.TILINGS),
        get("usage", UNKNOWN, registry.USAGES),
        flags,
        get("viewFormats", ()),
        get("stencilUsage", None, registry.USAGES),
        get("initialLayout", "UNDEFINED", registry.LAYOUTS),
    )


def _aspects(part: _Part, image: Image) -> frozenset[str]:
    aspects: frozenset[str] = part.get("aspectMask", image.format.aspects, registry.ASPECTS)
    return aspects


def _range(part: _Part, image: Image) -> Range:
    get = part.get
    return Range(
        _aspects(part, image),
        get("baseMipLevel", 0),
        get("levelCount", REMAINING),
        get("baseArrayLayer", 0),
        get("layerCount", REMAINING),
    )


def _viewed_format(of: Format, aspects: frozenset[str]) -> Any:
    if not is_known(of):
        may_be_plane = is_known(aspects) and not aspects.isdisjoint(PLANES)
        return unknown("image.format") if may_be_plane else of
    return or_unknown(lambda: plane.format if (plane := of.plane(aspects)) else of)


def _view(part: _Part, image: Image) -> View:
    get, taken = part.get, _range(part, image)
    if "viewType" not in part.members:
        raise ExampleError("A view needs a `viewType`, such as `2D` or `CUBE`.")
    return View(
        image,
        taken,
        get("viewType", None),
        get("format", None)
        if "format" in part.members
        else _viewed_format(image.format, taken.aspects),
        tuple(map(get, _COMPONENTS, _IDENTITY)) if "components" in part.members else _IDENTITY,
        get("flags", _NONE, registry.VIEW_FLAGS),
        get("usage", None, registry.USAGES),
        get("ycbcrConversion", False),
        get("usedAs", None),
    )


def _barrier(part: _Part, image: Image) -> Barrier:
    return Barrier(
        image,
        _range(part, image),
        part.path == "barrier2",
        part.get("oldLayout", UNKNOWN, registry.LAYOUTS),
        part.get("newLayout", UNKNOWN, registry.LAYOUTS),
        part.get("ownershipTransfer", False),
    )


def _clear(part: _Part, image: Image) -> Clear:
    ranges = part.members.get("ranges", (part.members,))
    selections = tuple(
        Selection(image, _range(_Part(members, f"{part.path}.ranges.{index}", part.device), image))
        for index, members in enumerate(ranges)
    )
    layout = part.get("imageLayout", UNKNOWN, registry.LAYOUTS)
    return Clear(image, part.path == "clearColor", layout, selections)


def _layout(part: _Part, image: Image) -> LayoutQuery:
    get, members = part.get, part.members
    reported = ("offset", "size", "rowPitch", "arrayPitch", "depthPitch")
    return LayoutQuery(
        image,
        _aspects(part, image),
        get("mipLevel", 0),
        get("arrayLayer", 0),
        (get("texel.x", 0), get("texel.y", 0), get("texel.z", 0)) if "texel" in members else None,
        SubresourceLayout(*(get(f"reported.{name}", UNKNOWN) for name in reported))
        if "reported" in members
        else None,
        Packing(
            get("packing.rowAlignment", 1),
            get("packing.alignment", 1),
            get("packing.order", "layers-outer"),
        ),
    )


def _sparse(part: _Part, image: Image) -> Sparse:
    return Sparse(
        image,
        _aspects(part, image),
        part.sides("imageGranularity") if "imageGranularity" in part.members else None,
        part.get("flags", _NONE),
        part.get("imageMipTailFirstLod", None),
    )


def _operation(part: _Part, image: Image) -> Operation | None:
    match part.path:
        case "view":
            return _view(part, image)
        case "range":
            return Selection(image, _range(part, image))
        case "barrier" | "barrier2":
            return _barrier(part, image)
        case "clearColor" | "clearDepthStencil":
            return _clear(part, image)
        case "layout":
            return _layout(part, image)
        case "sparse":
            return _sparse(part, image)
    return None


def build(draft: Draft, context: Context) -> Example:
    at_fault = "device"
    try:
        device = devices.build(device_of(draft, context))
        at_fault = draft.kind
        if draft.image is None:
            raise ExampleError("An example needs an `image`. For the defaults, write `image: {}`.")
        image = _image(_Part(draft.image, "image", device))
        operation = _operation(_Part(draft.operation, draft.kind, device), image)
    except ExampleError as error:
        raise ExampleError(error.message, draft.line_of(at_fault)) from None
    return Example(image, draft.kind, operation, draft.unread_structures)
