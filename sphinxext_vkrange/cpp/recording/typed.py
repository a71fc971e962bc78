"""A value in code as a member of a draft holds it, going by the member's C type."""

import re
from contextlib import suppress
from typing import Any

from ...engine.sync.effects import MASK_MEMBERS
from ...errors import ExampleError
from ...schema import values
from ...vulkan import registry
from ...vulkan.formats import FORMATS
from ...vulkan.structures import Declaration
from ...vulkan.unknown import Unknown
from ...words.wording import suggestion
from ..parts import CodeError, Location
from ..values.model import Constant, Either, Misspelt, Value, Word
from ..values.vocabulary import ENUMERATIONS
from .choices import Choice

# A sample count is a plain number to us.
_KINDS = {
    c_type: kind
    for kind in ENUMERATIONS
    for c_type in (kind.name, kind.name.replace("FlagBits", "Flags"))
    if kind is not registry.SAMPLE_COUNTS
}
_COUNTS = ("levelCount", "layerCount")


def _misspelling(name: Misspelt) -> CodeError:
    kind, last = name.kind, name.written.rpartition("::")[2]
    constants = {kind.bare(constant): constant for constant in reversed(kind.constants)}
    bare_hint = suggestion(kind.bare(last.removeprefix("e")), constants)
    hint = re.sub("`([^`]*)`", lambda quoted: f"`{constants[quoted[1]]}`", bare_hint)
    return CodeError(f"`{name.written}` is not a Vulkan {kind.noun}.{hint}", name.location)


def _from_word(word: str, member: Declaration) -> Any:
    if member.type in ("VkDeviceSize", "int32_t"):
        return values.signed(word) if member.type == "int32_t" else values.device_size(word)
    if (kind := _KINDS.get(member.type)) is None:
        return values.count_or_remaining(word) if member.name in _COUNTS else values.unsigned(word)
    if member.type.endswith("Flags"):
        return values.flags(kind)(word)
    return values.image_format(word) if member.type == "VkFormat" else values.enum(kind)(word)


def _from_number(number: int, member: Declaration) -> Any:
    if member.type == "VkDeviceSize":
        return values.device_size(int(number)) if number >= 0 else Unknown()
    if member.type == "int32_t":
        return (int(number) + 2**31) % 2**32 - 2**31  # It wraps, as it does in C.
    kind = _KINDS.get(member.type)
    if kind and isinstance(number, Constant) and number.kind is not kind:
        raise ExampleError(f"Expected a Vulkan {kind.noun}, but found a {number.kind.name}.")
    # A negative number wraps, as it does in C.
    number = values.unsigned(number + (1 << 32) if -(1 << 32) <= number < 0 else int(number))
    if kind is None:
        return number
    if member.type.endswith("Flags"):
        return kind.bits(number)
    if number not in kind.by_value:
        raise ExampleError(f"{number} is not the value of any Vulkan {kind.noun}.")
    name = kind.by_value[number]
    return FORMATS[name] if kind is registry.FORMAT_NAMES else name


def mask_of(value: Value, kind: registry.Enumeration) -> Any:
    """Of stages or of accesses. No value is an error, since masks need not be checked."""
    if isinstance(value, Word):
        with suppress(ExampleError):
            return values.flags(kind, 64)(value.text)
    return kind.bits(value) if isinstance(value, int) and value >= 0 else values.UNKNOWN


def typed(value: Value, member: Declaration, location: Location) -> Any:
    if member.name in MASK_MEMBERS:
        return mask_of(value, registry.STAGES if "Stage" in member.name else registry.ACCESSES)
    if isinstance(value, Misspelt):
        raise _misspelling(value)
    try:
        if isinstance(value, Word):
            return _from_word(value.text, member)
        if isinstance(value, int):
            return _from_number(value, member)
    except ExampleError as error:
        raise CodeError(error.within(member.name, None).message, location) from None
    if isinstance(value, Either):
        with suppress(ExampleError):
            return Choice(value.key, tuple(_from_number(it, member) for it in value.options))
    return Unknown(key=value.key if isinstance(value, Unknown) else None)
