"""The members of each part of an example, and how a mapping of them is read.

A part is read into one flat mapping, such as ``{"extent.width": 64}``, with nothing but what was
written. Merging a case onto a body is then an update of that mapping.
"""

from collections.abc import Callable, Collection, Mapping
from typing import Any

from ..errors import ExampleError
from ..vulkan import registry
from ..wording import shorten, suggestion
from . import values
from .values import UNKNOWN, UNKNOWN_WORDS, enum, flags, unsigned
from .yaml_text import lines_in

Members = dict[str, Any]
#: The line of each member, by its path.
Lines = dict[str, int]
Reader = Callable[[Any], Any]


def key_among(
    written: object, names: Collection[str], noun: str = "key", line: int | None = None
) -> str:
    """The name that a key stands for, as it is or in snake_case."""
    if not isinstance(written, str):
        raise ExampleError(values.expected(f"a {noun}", written).message, line)
    if written in names:
        return written
    if "_" in written:
        folded = written.replace("_", "").lower()
        for name in names:
            if name.replace("_", "").lower() == folded:
                return name
    hint = " Put a space after the colon." if ":" in written else suggestion(written, names)
    if written.isupper() or written.isdigit():
        hint = " A comma ends a member: write flags as `A | B`, and an extent as `64x64`."
    raise ExampleError(f"Unknown {noun} `{shorten(written)}`.{hint}", line)


def keyed(
    data: Any, names: Collection[str], noun: str = "key"
) -> dict[str, tuple[Any, int | None]]:
    """A mapping's values and their lines, by the names that its keys stand for."""
    if not isinstance(data, (dict, Mapping)):  # The first is quicker to test for.
        raise values.expected("a mapping", data)
    found, written_at = {}, lines_in(data)
    for written, value in data.items():
        line = written_at.get(written)
        name = written if written in names else key_among(written, names, noun, line)
        if name in found:
            raise ExampleError(f"Duplicate key `{name}`.", line)
        found[name] = value, line
    return found


class Group:
    """Members that are written together."""

    def __init__(
        self,
        members: "dict[str, Reader | Group]",
        prefix: str = "",
        in_order: Callable[[Any], list[object]] | None = None,
        alternatives: tuple[str, ...] = (),
    ) -> None:
        self.members = members
        #: What the members' flat names start with.
        self.prefix = prefix
        #: Reads a short form, such as ``64x64``, into one value for each member.
        self.in_order = in_order
        self._entries: dict[str, tuple[str, str, Any, Group | None]] = {
            key: (key, prefix + key, read, read if isinstance(read, Group) else None)
            for key, read in members.items()
        }
        #: Other ways to say what the rest say. They stay out of a group that is all unknown.
        self.alternatives = ("subresourceRange", "subresource", "from", *alternatives)

    def _as_mapping(self, data: object) -> Mapping[Any, Any]:
        if isinstance(data, str) and data in UNKNOWN_WORDS:
            return {key: data for key in self.members if key not in self.alternatives}
        if self.in_order and (type(data) is list or not isinstance(data, Mapping)):
            return dict(zip(self.members, self.in_order(data), strict=True))
        if data is None or data == "":
            return {}
        if isinstance(data, Mapping):
            return data
        raise values.expected("a mapping", data)

    def read(self, data: Any, into: Members, lines: Lines, path: str) -> Members:
        """Add the members to `into`, and their lines to `lines` under `path`."""
        if not isinstance(data, dict):
            data = self._as_mapping(data)
        entries, written_at = self._entries, lines_in(data)
        for written, value in data.items():
            line = written_at[written] if written_at else None
            key, name, read, group = (
                entries.get(written) or entries[key_among(written, entries, line=line)]
            )
            if line:
                lines[f"{path}.{name}"] = line
            try:
                if group:
                    group.read(value, into, lines, path)
                    if group.prefix:
                        into[name] = True  # An empty group is still there.
                elif name in into:
                    raise ExampleError("This member is given twice.")
                else:
                    into[name] = (
                        UNKNOWN if type(value) is str and value in UNKNOWN_WORDS else read(value)
                    )
            except ExampleError as error:
                raise error.within(key, line) from None
        return into


def _extent(name: str) -> Group:
    return Group(dict.fromkeys(("width", "height", "depth"), unsigned), f"{name}.", values.sides)


_aspects, _usage, _layout = flags(registry.ASPECTS), flags(registry.USAGES), enum(registry.LAYOUTS)

IMAGE = Group(
    {
        "imageType": enum(registry.IMAGE_TYPES),
        "format": values.image_format,
        "extent": _extent("extent"),
        "mipLevels": values.levels_or_full,
        "arrayLayers": unsigned,
        "samples": values.samples,
        "tiling": enum(registry.TILINGS),
        "usage": _usage,
        "flags": flags(registry.CREATE_FLAGS),
        "viewFormats": values.format_list,
        "stencilUsage": _usage,
        "initialLayout": _layout,
        "from": values.text,
    }
)
RANGE = Group(
    {
        "aspectMask": _aspects,
        "baseMipLevel": unsigned,
        "levelCount": values.count_or_remaining,
        "baseArrayLayer": unsigned,
        "layerCount": values.count_or_remaining,
    }
)
#: The ranges of a clear, when nothing is known about them.
UNKNOWN_RANGES = (dict.fromkeys(RANGE.members, UNKNOWN),)
_SUBRESOURCE = Group({"aspectMask": _aspects, "mipLevel": unsigned, "arrayLayer": unsigned})
_WITH_RANGE = {"subresourceRange": RANGE, **RANGE.members}
_COMPONENTS = dict.fromkeys("rgba", enum(registry.SWIZZLES))
_REPORTED = dict.fromkeys(
    ("offset", "size", "rowPitch", "arrayPitch", "depthPitch"), values.device_size
)


def _sparse_flags(value: object) -> frozenset[str]:
    bits = flags(registry.SPARSE_FLAGS)(value)
    if undefined := bits.difference(registry.SPARSE_FLAGS.values):
        raise ExampleError(f"`{min(undefined)}` is not a Vulkan sparse flag.")
    return bits


def _ranges(value: object) -> tuple[Members, ...]:
    return tuple(values.each(value, lambda item: RANGE.read(item, {}, {}, "")))


_BARRIER = Group(
    {**_WITH_RANGE, "oldLayout": _layout, "newLayout": _layout, "ownershipTransfer": values.boolean}
)
_CLEAR = Group({**_WITH_RANGE, "ranges": _ranges, "imageLayout": _layout}, alternatives=("ranges",))

OPERATIONS = {
    "range": Group(_WITH_RANGE),
    "view": Group(
        {
            **_WITH_RANGE,
            "viewType": enum(registry.VIEW_TYPES),
            "format": values.image_format,
            "components": Group({**_COMPONENTS}, "components.", values.four_swizzles),
            "flags": flags(registry.VIEW_FLAGS),
            "usage": _usage,
            "ycbcrConversion": values.boolean,
            "usedAs": values.use,
        }
    ),
    "barrier": _BARRIER,
    "barrier2": _BARRIER,
    "clearColor": _CLEAR,
    "clearDepthStencil": _CLEAR,
    "layout": Group(
        {
            "subresource": _SUBRESOURCE,
            **_SUBRESOURCE.members,
            "texel": Group(dict.fromkeys("xyz", unsigned), "texel.", values.coordinates),
            "reported": Group({**_REPORTED}, "reported."),
            "packing": Group(
                {
                    "rowAlignment": values.alignment,
                    "alignment": values.alignment,
                    "order": values.choice("order", "layers-outer", "levels-outer"),
                },
                "packing.",
            ),
        },
        alternatives=("reported",),
    ),
    "sparse": Group(
        {
            "aspectMask": _aspects,
            "imageGranularity": _extent("imageGranularity"),
            "flags": _sparse_flags,
            "imageMipTailFirstLod": unsigned,
        }
    ),
}
