"""The spellings of single values. Each reader takes text, or what JSON or Python would give."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, TypeVar

from ..errors import ExampleError
from ..vulkan.formats import FORMATS, SIDES, Extent, Format
from ..vulkan.ranges import REMAINING
from ..vulkan.registry import (
    API_VERSIONS,
    FORMAT_NAMES,
    LAYOUTS,
    PROPERTIES,
    RESOLVE_MODES,
    SAMPLE_COUNTS,
    USAGES,
    Enumeration,
)
from ..vulkan.unknown import unknown
from ..words.wording import shorten, suggestion
from .yaml_text import line_of, without_pasted

T = TypeVar("T")


#: A member that is written as unknown. It gets its name and its key from its place in the example.
UNKNOWN = unknown()
UNKNOWN_WORDS = frozenset({"unknown", "UNKNOWN", "Unknown"})

_VERSION = re.compile(r"(?:VK_(?:API_)?VERSION_)?(1)[._]([0-9])(?:\.[0-9]+)?")
_INTEGER = re.compile(r"(?:0[xX]([0-9a-fA-F]+)|([0-9]+(?:_[0-9]+)*)(?:\.0+)?)[uUlL]{0,3}")
_ALL_REMAINING = (
    "REMAINING",
    "~0U",
    "~0",
    "(~0U)",
    "VK_REMAINING_MIP_LEVELS",
    "VK_REMAINING_ARRAY_LAYERS",
)


def describe(value: object) -> str:
    if isinstance(value, Mapping):
        return "a mapping"
    if isinstance(value, list | tuple | set | frozenset):
        return "a list"
    if value is None or value == "":
        return "nothing"
    if isinstance(value, int) and value.bit_length() > 128:
        return "a huge number"
    return f"`{shorten(str(value))}`"


def expected(what: str, value: object) -> ExampleError:
    return ExampleError(f"Expected {what}, but found {describe(value)}.")


def text(value: object, what: str = "text") -> str:
    if isinstance(value, str) and (stripped := without_pasted(value).strip()):
        return stripped
    if isinstance(value, float) or (type(value) is int and value.bit_length() <= 128):
        return str(value)
    raise expected(what, value)


def is_list(value: object) -> bool:
    return isinstance(value, (list, tuple, set, frozenset))


def each(value: Any, read: Callable[[Any], T]) -> list[T]:
    """Read a list's items. A single value counts as a list of one."""
    if not is_list(value):
        return [read(value)]
    items: list[T] = []
    try:
        for item in value:
            items.append(read(item))
    except ExampleError as error:
        error.line = error.line or line_of(value, len(items))
        raise
    return items


def words(value: object) -> list[str]:
    """The words in a text, or in a list of texts."""
    return " ".join(each(value or [], text)).replace(",", " ").split()


def unsigned(value: object, bits: int = 32) -> int:
    if type(value) is int:
        number = value
    elif type(value) is str and len(value) < 10 and value.isascii() and value.isdigit():
        number = int(value)
    elif match := _INTEGER.fullmatch(text(value, "a whole number")):
        digits = (match[1] or match[2]).replace("_", "").lstrip("0") or "0"
        number = int(digits[:30], 16 if match[1] else 10)  # 30 digits are already past any type
    else:
        raise expected("a whole number of 0 or more", value)
    if number >> bits:
        most = (1 << bits) - 1
        raise ExampleError(f"{describe(value)} does not fit {bits} unsigned bits (0 to {most}).")
    return number


def signed(value: object) -> int:
    """An `int32_t`."""
    if type(value) is not int:
        written = text(value, "a whole number").replace("−", "-")
        value = -unsigned(written[1:], 64) if written.startswith("-") else unsigned(written, 64)
    if not -(2**31) <= value < 2**31:
        raise ExampleError(f"{describe(value)} does not fit 32 signed bits.")
    return value


def image_name(value: object) -> str:
    return text(value, "the name of an image")


def device_size(value: object) -> int:
    return unsigned(value, 64)


def alignment(value: object) -> int:
    if number := device_size(value):
        return number
    raise expected("an alignment of 1 or more", value)


def count_or_remaining(value: object) -> int:
    if type(value) is int:
        return unsigned(value)
    if value == "REMAINING":
        return REMAINING
    word = text(value, "a count or `REMAINING`").upper()
    if word in _ALL_REMAINING or f"VK_{word}" in _ALL_REMAINING:
        return REMAINING
    if word[0].isalpha():
        hint = suggestion(word, ["REMAINING"]) if "REM" in word else ""
        raise ExampleError(expected("a count or `REMAINING`", value).message + hint)
    return unsigned(value)


def levels_or_full(value: object) -> int | str:
    return "full" if isinstance(value, str) and value.strip().lower() == "full" else unsigned(value)


def samples(value: object) -> int:
    if isinstance(value, str) and (name := SAMPLE_COUNTS.find(value)):
        return int(name)
    return unsigned(value)


def boolean(value: object) -> bool:
    word = str(value) if isinstance(value, bool) else text(value, "`true` or `false`")
    word = word.lower().removeprefix("vk_")
    if word not in ("true", "yes", "on", "1", "false", "no", "off", "0"):
        raise expected("`true` or `false`", value)
    return word in ("true", "yes", "on", "1")


def not_among(written: str, noun: str, choices: Collection[str], bare: str = "") -> ExampleError:
    hint = suggestion(bare or written, choices)
    return ExampleError(f"Unknown {noun} `{shorten(written)}`.{hint}")


def enum(kind: Enumeration) -> Callable[[object], str]:
    def read(value: object) -> str:
        if type(value) is str and value in kind.values:
            return value
        written = text(value, f"the name of a Vulkan {kind.noun}")
        if name := kind.find(written):
            return name
        raise not_among(written, kind.noun, kind.values, kind.bare(written))

    return read


_format_name = enum(FORMAT_NAMES)


def image_format(value: object) -> Format:
    return FORMATS[_format_name(value)]


def format_list(value: object) -> tuple[Format, ...]:
    return tuple(each(value, image_format))


def flags(kind: Enumeration, bits: int = 32) -> Callable[[Any], frozenset[str]]:
    name_of = enum(kind)
    single = frozenset(name for name, value in kind.values.items() if value)

    def part(written: str) -> frozenset[str]:
        if _INTEGER.fullmatch(written):
            return kind.bits(unsigned(written, bits))
        return frozenset() if written.lower() == "none" else single & {name_of(written)}

    def item(value: object) -> frozenset[str]:
        parts = re.split("[|,]", text(value, f"{kind.noun}s, or `0` for none"))
        return frozenset().union(*(part(written.strip()) for written in parts))

    def read(value: Any) -> frozenset[str]:
        if type(value) is str and value in single:
            return frozenset({value})
        if type(value) is list:
            names = frozenset([name for name in value if type(name) is str])
            if len(names) == len(value) and names <= single:
                return names
        return frozenset().union(*each(value, item))

    return read


image_layout = enum(LAYOUTS)
image_usage = flags(USAGES)


def choice(noun: str, *names: str) -> Callable[[object], str]:
    def read(value: object) -> str:
        written = text(value, f"the {noun}")
        if (name := written.lower().replace("_", "-")) in names:
            return name
        raise not_among(written, noun, names)

    return read


def _up_to_three(value: Any, items: Sequence[object], what: str, rest: int) -> list[object]:
    if not 1 <= len(items) <= 3:
        raise expected(what, value)
    return [*items, rest, rest][:3]


def sides(value: Any) -> list[object]:
    """The width, height and depth in ``64x64`` or in a list, not yet read as numbers."""
    if type(value) is list and len(value) == 3:
        return value
    what = "an extent such as `64x64` or `64x64x8`"
    items = value if isinstance(value, list | tuple) else re.split("[xX×]", text(value, what))
    return _up_to_three(value, [s.strip() if isinstance(s, str) else s for s in items], what, 1)


def coordinates(value: Any) -> list[object]:
    if type(value) is list and len(value) == 3:
        return value
    return _up_to_three(value, value if isinstance(value, list | tuple) else (), "`[x, y, z]`", 0)


def extent(value: Any) -> Extent:
    if isinstance(value, Mapping):
        if "width" not in value or not set(value) <= set(SIDES):
            raise ExampleError("Expected an extent with `width`, `height` and `depth`.")
        value = [value.get(side, 1) for side in SIDES]
    width, height, depth = map(unsigned, sides(value))
    return width, height, depth


def api_version(value: object) -> str:
    match = _VERSION.fullmatch(text(value, "a Vulkan version"))
    if not match or (version := f"{match[1]}.{match[2]}") not in API_VERSIONS:
        raise expected(f"a Vulkan version from 1.0 to {API_VERSIONS[-1]}", value)
    return version


_sample_flags = flags(SAMPLE_COUNTS)
_BY_C_TYPE: dict[str, Callable[[Any], Any]] = {
    "VkBool32": boolean,
    "VkDeviceSize": device_size,
    "VkExtent2D": extent,
    "VkResolveModeFlags": flags(RESOLVE_MODES),
    "VkSampleCountFlags": lambda value: frozenset(int(name, 0) for name in _sample_flags(value)),
    "uint32_t": unsigned,
}


def property_reader(name: str) -> Callable[[Any], Any] | None:
    """How to read a property. None for one that no rule can use, such as a name or a float."""
    return _BY_C_TYPE.get(PROPERTIES.get(name, ""))
