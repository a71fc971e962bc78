"""C's integer literals, operators and casts, where their results do not depend on the types."""

import operator
import re
from collections.abc import Callable, Hashable

from ...errors import ExampleError
from ...schema.values import flags
from ...vulkan.unknown import Unknown
from .initialisers import ARRAY_LENGTH
from .model import Constant, Misspelt, Value, Word

_LITERAL = re.compile(
    r"([-+]?)(0x[0-9a-f]{1,16}|0b[01]{1,64}|0[0-7]{0,22}|[1-9][0-9]{0,19})[ulz]{0,3}"
)
_WRAPPING: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "|": operator.or_,
    "&": operator.and_,
    "^": operator.xor,
}
#: These tell signed from unsigned and 32 bits from 64, so they take only numbers that fit all.
_EXACT: dict[str, Callable[[int, int], int | None]] = {
    "/": lambda a, b: a // b if b else None,
    "%": lambda a, b: a % b if b else None,
    "<<": lambda a, b: a << b if b < 32 else None,
    ">>": lambda a, b: a >> b if b < 32 else None,
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_NUMBER_TYPE = re.compile(
    r"(const)?(std::)?(u?int[0-9]*(_t)?|[ui](8|16|32|64)|unsigned\w*|size_t|long|short|float|double)"
)
_UNSIGNED_BITS = {"uint8_t": 8, "uint16_t": 16, "uint32_t": 32, "unsigned": 32, "unsignedint": 32}
_HOLDS_LESS_THAN = {"bool": 2, "char": 128, "int8_t": 128, "short": 1 << 15, "int16_t": 1 << 15}


def literal(written: str) -> Value:
    if not (match := _LITERAL.fullmatch(written.lower().replace("'", ""))):
        return Unknown()
    digits = match[2]
    number = int(digits, 8) if digits[0] == "0" and digits.isdigit() else int(digits, 0)
    return -number if match[1] == "-" else number


def _word_as_flags(value: Value, other: Value) -> Value:
    """A word from `let` is a flag of the same kind as the constant beside it."""
    if isinstance(value, Word) and isinstance(other, Constant):
        try:
            names = flags(other.kind)(value.text)
        except ExampleError:
            return value
        return Constant.of(other.kind, sum(other.kind.values.get(name, 0) for name in names))
    return value


def binary(symbol: str, left: Value, right: Value) -> Value:
    left, right = _word_as_flags(left, right), _word_as_flags(right, left)
    for side in (left, right):
        if isinstance(side, Misspelt):
            return side
    if symbol == "|" and isinstance(left, Word) and isinstance(right, Word):
        return Word(f"{left.text}|{right.text}"[:2000])
    if symbol == "/" and left is ARRAY_LENGTH and right is ARRAY_LENGTH:
        return ARRAY_LENGTH  # sizeof array / sizeof element
    if not isinstance(left, int) or not isinstance(right, int):
        return Unknown()
    result = None
    if symbol in _WRAPPING:
        result = _WRAPPING[symbol](left, right)
    elif symbol in _EXACT and 0 <= left < 2**32 and 0 <= right < 2**32:
        result = _EXACT[symbol](left, right)
    if result is None or result.bit_length() > 64:
        return Unknown()
    kinds = [side.kind for side in (left, right) if isinstance(side, Constant)]
    return Constant.of(kinds[0], result) if symbol == "|" and len(set(kinds)) == 1 else int(result)


def unary(symbol: str, value: Value) -> Value:
    if not isinstance(value, int):
        return value if isinstance(value, Misspelt) else Unknown()
    return {"-": -value, "+": value, "~": ~value, "!": 0 if value else 1}.get(symbol, Unknown())


def is_number_type(written_type: str) -> bool:
    return _NUMBER_TYPE.fullmatch(written_type) is not None


def cast(value: Value, written_type: str) -> Value:
    name = written_type.removeprefix("const").removeprefix("std::")
    if not isinstance(value, int):
        return value
    if name in ("float", "double") or (
        name in _HOLDS_LESS_THAN and not 0 <= value < _HOLDS_LESS_THAN[name]
    ):
        return Unknown()
    return value % (1 << _UNSIGNED_BITS[name]) if name in _UNSIGNED_BITS else value


def identity_of(value: Value) -> Hashable:
    """What tells one unknown index or object from another."""
    return value.key if isinstance(value, Unknown) else object()
