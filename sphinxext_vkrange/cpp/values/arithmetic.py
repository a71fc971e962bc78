"""C's literals, operators and casts, where their results do not depend on unseen types."""

import math
import operator
import re
import struct
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import product
from typing import Any

from ...errors import ExampleError
from ...schema.values import flags
from ...vulkan.unknown import Unknown
from .model import Closure, Constant, Either, Misspelt, Pointer, Value, Varying, Word

_MOST_OPTIONS = 8
_LITERAL = re.compile(
    r"([-+]?)(0x[0-9a-f]{1,16}|0b[01]{1,64}|0[0-7]{0,22}|[1-9][0-9]{0,19})([ulz]{0,3})"
)
_FLOAT = re.compile(r"([-+]?[0-9]{0,20}\.[0-9]{0,20})f?")
_WRAPPING: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "|": operator.or_,
    "&": operator.and_,
    "^": operator.xor,
}
_COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
#: These tell signed from unsigned and 32 bits from 64, so they take only numbers that fit all.
_EXACT: dict[str, Callable[[int, int], int | None]] = {
    "/": lambda a, b: int(a / b) if b else None,
    "%": lambda a, b: int(math.fmod(a, b)) if b else None,
    "<<": lambda a, b: a << b if 0 <= b < 32 and a >= 0 else None,
    ">>": lambda a, b: a >> b if 0 <= b < 32 else None,
    **_COMPARISONS,
}
#: By type: its bits, and whether it has a sign.
_INTEGERS = {
    **{f"uint{bits}_t": (bits, False) for bits in (8, 16, 32, 64)},
    **{f"int{bits}_t": (bits, True) for bits in (8, 16, 32, 64)},
    **{f"{sign}{bits}": (bits, sign == "i") for bits in (8, 16, 32, 64) for sign in "iu"},
    **dict.fromkeys(("unsigned", "unsignedint", "uint", "VkBool32"), (32, False)),
    **dict.fromkeys(("size_t", "VkDeviceSize", "vk::DeviceSize", "unsignedlonglong"), (64, False)),
    "int": (32, True),
    "long": (32, True),
    "longlong": (64, True),
    "short": (16, True),
    "char": (8, True),
    "unsignedchar": (8, False),
    "unsignedshort": (16, False),
}
_FLOAT_BYTES = {"float": 4, "double": 8}


class Signed(int):
    """It has a type with a sign. Any other negative number may be a large one that wrapped."""


class Unsigned(int):
    """It has a type with no sign, and so turns a negative number beside it into a large one."""


class Rounded(float):
    """A `float` and a `double` would differ in its last digits."""


def _as_float(number: float, is_rounded: bool = False) -> Value:
    if not abs(number) < 2**64:
        return Unknown()
    fits = struct.unpack("f", struct.pack("f", number))[0] == number
    return float(number) if fits and not is_rounded else Rounded(number)


def is_near(one: float, other: float) -> bool:
    """Whether rounding may decide which of two numbers is the larger."""
    is_rounded = isinstance(one, Rounded) or isinstance(other, Rounded)
    return is_rounded and math.isclose(one, other, rel_tol=1e-6, abs_tol=1e-6)


def literal(written: str) -> Value:
    number = _number(written)
    return Unknown() if isinstance(number, Unknown) else number  # No two unknowns are alike.


@lru_cache(maxsize=1024)
def _number(written: str) -> Value:
    written = written.lower().replace("'", "")
    if not (match := _LITERAL.fullmatch(written)):
        match = _FLOAT.fullmatch(written)
        return _as_float(float(match[1])) if match and match[1].strip("+-.") else Unknown()
    digits = match[2]
    number = int(digits, 8) if digits[0] == "0" and digits.isdigit() else int(digits, 0)
    if "u" in match[3]:
        return Unsigned(-number if match[1] == "-" else number)
    return Signed(-number) if match[1] == "-" else number


def options_of(value: Value) -> tuple[int, ...]:
    """The integers that a value may be. Empty if they are not known."""
    if isinstance(value, Either):
        return value.options
    return (value,) if isinstance(value, int) else ()


def either(values: Sequence[Value]) -> Value:
    numbers = tuple(dict.fromkeys(value for value in values if isinstance(value, int)))
    if not all(isinstance(value, int) for value in values) or len(numbers) > _MOST_OPTIONS:
        return Unknown()
    return numbers[0] if len(numbers) == 1 else Either(numbers)


def for_each_option(compute: Callable[..., Value], *values: Value) -> Value:
    """The result for operands that are not all known numbers."""
    options = list(map(options_of, values))
    if all(options) and len(values) <= 3:
        return either([compute(*each) for each in product(*options)])
    return Varying() if any(isinstance(value, Varying) for value in values) else Unknown()


def truth(value: Value) -> bool | None:
    if isinstance(value, Pointer | Closure):
        return True
    answers = {bool(option) for option in options_of(value)}
    return answers.pop() if len(answers) == 1 else None


def _word_as_constant(value: Value, other: Value) -> Value:
    """A word from `let` is of the same kind as the constant beside it."""
    if isinstance(value, Word) and isinstance(other, Constant):
        kind = other.kind
        if name := kind.find(value.text):
            return Constant.of(kind, kind.values[name])
        try:
            names = flags(kind)(value.text)
        except ExampleError:
            return value
        return Constant.of(kind, sum(kind.values.get(name, 0) for name in names))
    return value


def are_comparable(*numbers: int) -> bool:
    """Whether the numbers mean the same in whichever types they have."""
    if all(0 <= number < 2**32 for number in numbers):
        return True
    return all(
        isinstance(number, Signed) or (type(number) is int and 0 <= number < 2**31)
        for number in numbers
    )


def _of_integers(symbol: str, left: int, right: int) -> Value:
    result = None
    if symbol in _WRAPPING:
        result = _WRAPPING[symbol](left, right)
    elif symbol in _EXACT and are_comparable(left, right):
        result = _EXACT[symbol](left, right)
    if result is None or result.bit_length() > 64:
        return Unknown()
    kinds = {type(left), type(right)}
    if symbol == "|" and Constant in kinds:
        of = {side.kind for side in (left, right) if isinstance(side, Constant)}
        return Constant.of(of.pop(), result) if len(of) == 1 else int(result)
    if symbol in _COMPARISONS:
        return int(result)
    if Unsigned in kinds:
        return Unsigned(result)
    return Signed(result) if Signed in kinds and abs(result) < 2**31 else int(result)


def _of_floats(symbol: str, left: float, right: float) -> Value:
    if any(isinstance(side, int) and not are_comparable(side) for side in (left, right)):
        return Unknown()
    if symbol in _COMPARISONS:
        return Unknown() if is_near(left, right) else int(_COMPARISONS[symbol](left, right))
    if symbol not in ("+", "-", "*", "/") or (symbol == "/" and not right):
        return Unknown()
    result = left / right if symbol == "/" else _WRAPPING[symbol](left, right)
    return _as_float(result, isinstance(left, Rounded) or isinstance(right, Rounded))


def binary(symbol: str, left: Value, right: Value) -> Value:
    left, right = _word_as_constant(left, right), _word_as_constant(right, left)
    if isinstance(left, int) and isinstance(right, int):
        return _of_integers(symbol, left, right)
    if isinstance(left, int | float) and isinstance(right, int | float):
        return _of_floats(symbol, left, right)
    if symbol == "|":
        if misspelt := [side for side in (left, right) if isinstance(side, Misspelt)]:
            return misspelt[0]
        if isinstance(left, Word) and isinstance(right, Word):
            return Word(f"{left.text}|{right.text}"[:2000])
    if isinstance(left, Pointer) and isinstance(right, int):
        owner, index = left.place.owner, left.place.key
        if symbol in ("+", "-") and owner and isinstance(index, int):
            return Pointer(owner.at(int(_WRAPPING[symbol](index, right))))
        if symbol in ("==", "!=") and right == 0:
            return int(symbol == "!=")
    return for_each_option(lambda one, other: binary(symbol, one, other), left, right)


def unary(symbol: str, value: Value) -> Value:
    if symbol in ("!", "not"):
        return Unknown() if (answer := truth(value)) is None else int(not answer)
    if symbol == "+":
        return value
    if isinstance(value, float):
        return type(value)(-value) if symbol == "-" else Unknown()
    if not isinstance(value, int):
        return for_each_option(lambda option: unary(symbol, option), value)
    result = -value if symbol == "-" else ~value
    return Signed(result) if isinstance(value, Signed) else result


def rounded(value: Value, to_integer: Callable[[float], int]) -> Value:
    """As `floor` or `ceil` gives it."""
    if not isinstance(value, int | float):
        return for_each_option(lambda option: option, value)
    return Unknown() if is_near(value, round(value)) else _as_float(to_integer(value))


def _bare(written_type: str) -> str:
    return written_type.removeprefix("const").removeprefix("std::")


def is_number_type(written_type: str) -> bool:
    name = _bare(written_type)
    return name in _INTEGERS or name in _FLOAT_BYTES or name == "bool"


def size_of(written_type: str) -> Value:
    name = _bare(written_type)
    if name in _INTEGERS and name not in ("long", "size_t"):
        return Unsigned(_INTEGERS[name][0] // 8)
    return Unsigned(_FLOAT_BYTES[name]) if name in _FLOAT_BYTES else Unknown()


def cast(value: Value, written_type: str) -> Value:
    name = _bare(written_type)
    if name == "bool" and not isinstance(value, Unknown):
        return Unknown() if (answer := truth(value)) is None else int(answer)
    if isinstance(value, Either) and is_number_type(name):
        options = [cast(option, name) for option in value.options]
        is_same = all(isinstance(it, int) for it in options) and tuple(options) == value.options
        return value if is_same else either(options)
    if not isinstance(value, int | float):
        return value
    if name in _FLOAT_BYTES:
        is_sure = isinstance(value, float) or are_comparable(value)
        return _as_float(value, isinstance(value, Rounded)) if is_sure else Unknown()
    if name not in _INTEGERS:
        is_integer = isinstance(value, int) or name in ("", "auto")
        return value if is_integer else Unknown()
    bits, is_signed = _INTEGERS[name]
    if isinstance(value, float):
        if is_near(value, round(value)) or value < 0:
            return Unknown()
        value = int(value)
    if is_signed:
        return Signed(value) if -(1 << bits - 1) <= value < 1 << bits - 1 else Unknown()
    if isinstance(value, Constant):
        return value
    if bits == 64 and value < 0 and not isinstance(value, Signed):
        return Unknown()  # It may have wrapped at 32 bits.
    return Unsigned(value % (1 << bits)) if bits >= 32 else value % (1 << bits)
