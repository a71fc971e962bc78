"""C's types of numbers, with their literals and conversions, as on a 64-bit machine.

A plain `int` or `float` is a value whose type is out of sight.
"""

import math
import re
import struct

from ...vulkan.unknown import Unknown
from .model import Constant, Value

_LITERAL = re.compile(r"(0x[0-9a-f]{1,16}|0b[01]{1,64}|0[0-7]{0,22}|[1-9][0-9]{0,19})([ulz]{0,3})")
_FLOAT = re.compile(r"((?:[0-9]{1,20}\.?[0-9]{0,20}|\.[0-9]{1,20})(?:e[-+]?[0-9]{1,2})?)(f?)")


class Integer(int):
    """A whole number whose type is known."""

    name: str
    bits: int
    least: int
    most: int

    @classmethod
    def holds(cls, number: int) -> bool:
        return cls.least <= number <= cls.most

    @classmethod
    def wrapped(cls, number: int) -> "Integer":
        return cls((number - cls.least) % (1 << cls.bits) + cls.least)


def _integer_type(name: str, bits: int, least: int, most: int) -> type[Integer]:
    return type(name, (Integer,), {"name": name, "bits": bits, "least": least, "most": most})


INT8, INT16, INT32, INT64 = (
    _integer_type(f"int{bits}_t", bits, -(1 << bits - 1), (1 << bits - 1) - 1)
    for bits in (8, 16, 32, 64)
)
UINT8, UINT16, UINT32, UINT64 = (
    _integer_type(f"uint{bits}_t", bits, 0, (1 << bits) - 1) for bits in (8, 16, 32, 64)
)
BOOL = _integer_type("bool", 8, 0, 1)
#: Whether it has a sign depends on the machine.
CHAR = _integer_type("char", 8, 0, 127)
#: The types in which arithmetic is done. Two operands meet in the later one.
PROMOTED = (INT32, UINT32, INT64, UINT64)


class LowBits(int):
    """Its type is out of sight and it may have wrapped, so only its low 32 bits are certain."""


class Single(float):
    name, bits = "float", 32


class Double(float):
    name, bits = "double", 64


class Rounded(float):
    """Its last digits are not certain."""


_SIZED = (INT8, INT16, INT32, INT64, UINT8, UINT16, UINT32, UINT64)
TYPES: dict[str, type[Integer | Single | Double]] = {
    **{kind.name: kind for kind in (*_SIZED, BOOL, CHAR)},
    **{f"{kind.name[0]}{kind.bits}": kind for kind in _SIZED},
    **dict.fromkeys(("unsigned", "unsignedint", "uint", "VkBool32", "VkFlags"), UINT32),
    **dict.fromkeys(("size_t", "VkDeviceSize", "vk::DeviceSize", "unsignedlonglong"), UINT64),
    **dict.fromkeys(("int", "signed", "signedint"), INT32),
    **dict.fromkeys(("longlong", "longlongint", "ptrdiff_t", "intptr_t"), INT64),
    **dict.fromkeys(("unsignedlonglongint", "uintptr_t", "VkDeviceAddress"), UINT64),
    **dict.fromkeys(("short", "shortint", "signedshort"), INT16),
    **dict.fromkeys(("unsignedshort", "unsignedshortint"), UINT16),
    "signedchar": INT8,
    "unsignedchar": UINT8,
    "float": Single,
    "double": Double,
}
#: These have 32 bits on Windows, and 64 elsewhere.
LONG = ("long", "longint", "unsignedlong", "unsignedlongint")


def bare(written_type: str) -> str:
    return written_type.removeprefix("const").removeprefix("std::")


def type_of(written_type: str) -> type[Integer | Single | Double] | None:
    name = bare(written_type)
    if name.endswith(("Flags", "Flags2")) and name.startswith(("Vk", "vk::")):
        return UINT64 if name.endswith("2") else UINT32
    return TYPES.get(name)


def type_name(value: Value) -> str:
    """Empty unless it is a number whose type is known."""
    return value.name if isinstance(value, Integer | Single | Double) else ""


def promotions(number: int) -> tuple[type[Integer], ...]:
    """The types that a number may have in arithmetic."""
    if isinstance(number, Integer):
        return (type(number),) if number.bits >= 32 else (INT32,)
    if 0 <= number <= INT32.most:
        return PROMOTED
    return tuple(kind for kind in PROMOTED if kind.holds(number))


def _to_single(number: float) -> float:
    return float(struct.unpack("f", struct.pack("f", number))[0])


def as_float(number: float, kind: type[float] = float) -> Value:
    if not abs(number) < 2**64:
        return Unknown()
    if kind is float and _to_single(number) != number:
        return Rounded(number)
    if kind is Single and isinstance(number, int) and abs(number) > 2**53:
        return Rounded(number)  # We would round it twice.
    return Single(_to_single(number)) if kind is Single else kind(number)


def is_near(one: float, other: float) -> bool:
    """Whether rounding may decide which of two numbers is the larger."""
    is_rounded = isinstance(one, Rounded) or isinstance(other, Rounded)
    return is_rounded and math.isclose(one, other, rel_tol=1e-6, abs_tol=1e-6)


def untyped(number: float) -> Value:
    """What is left of a number in a variable whose type is out of sight."""
    if isinstance(number, float):
        return number if isinstance(number, Rounded) else as_float(number)
    if isinstance(number, Constant | LowBits):
        return number
    return int(number) if number >= 0 else LowBits(number)


def converted(number: float, kind: type[Integer | Single | Double]) -> Value:
    if type(number) is kind:
        return number
    if isinstance(number, LowBits) and (kind.bits > 32 or kind in (Single, BOOL)):
        return Unknown()
    if issubclass(kind, float):
        return as_float(number, Rounded if isinstance(number, Rounded) else kind)
    if isinstance(number, float):
        is_sure = not is_near(number, round(number)) and kind.holds(int(number))
        return kind(number) if is_sure else Unknown()
    if isinstance(number, Constant) and kind.bits >= 32 and kind.least == 0:
        return number
    result = kind.wrapped(number)
    return result if kind.holds(result) else Unknown()


def unsigned_literal(written: str) -> int | float | None:
    """A literal with no sign before it. None if we cannot read it."""
    written = written.lower().replace("'", "")
    if not (match := _LITERAL.fullmatch(written)):
        match = _FLOAT.fullmatch(written)
        if not match or match[1].isdecimal():
            return None
        value = as_float(float(match[1]), Single if match[2] else Double)
        return value if isinstance(value, float) else None
    digits, suffix = match.groups()
    number = int(digits, 8) if digits[0] == "0" and digits.isdigit() else int(digits, 0)
    if suffix.count("l") == 1:
        return number if UINT64.holds(number) else None
    kinds: tuple[type[Integer], ...] = PROMOTED[2:] if suffix.strip("u") else PROMOTED
    if "u" in suffix or digits[0] != "0":
        kinds = kinds[1::2] if "u" in suffix else kinds[::2]
    return next((kind(number) for kind in kinds if kind.holds(number)), None)
