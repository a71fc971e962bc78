"""The functions of the standard library and of GLM that work on numbers."""

import math
import re
from collections.abc import Callable

from ...vulkan.unknown import Unknown
from . import arithmetic, numbers
from .model import Braces, Value
from .numbers import BOOL, INT32, Double, LowBits, Rounded, Single


def _pick(symbol: str, one: Value, other: Value) -> Value:
    if isinstance(one, int | float) and isinstance(other, int | float):
        is_first = arithmetic.truth(arithmetic.binary(symbol, one, other))
        if is_first is None:
            return Unknown()
        pair = (one, other) if is_first else (other, one)
        # A macro may mix types.
        return arithmetic.beside(*pair) if all(map(numbers.type_name, pair)) else pair[0]
    return arithmetic.for_each_option(lambda *pair: _pick(symbol, *pair), one, other)


def _extreme(symbol: str, *given: Value) -> Value:
    if len(given) == 1 and isinstance(given[0], Braces) and not given[0].is_elided:
        given = tuple(item.value for item in given[0].items)
    elif len(given) != 2:
        return Unknown()
    result = given[0] if given else Unknown()
    for value in given[1:]:
        result = _pick(symbol, result, value)
    return result


def _result_type(value: float) -> type[float]:
    return Double if isinstance(value, int) else type(value)


def _rounding(to_integer: Callable[[float], int], edge: float = 0) -> Callable[[Value], Value]:
    """The result jumps at `edge` past each whole number."""

    def rounded(value: Value) -> Value:
        if not isinstance(value, int | float):
            return arithmetic.for_each_option(lambda option: option, value)
        if numbers.is_near(value, round(value - edge) + edge):
            return Unknown()
        kind = float if isinstance(value, Rounded) else _result_type(value)
        return numbers.as_float(to_integer(value), kind)

    return rounded


def _half_away_from_zero(value: float) -> int:
    fraction, whole = math.modf(value)
    return int(whole) + int(fraction * 2)


_round = _rounding(_half_away_from_zero, edge=0.5)


def _log2(value: Value) -> Value:
    if not isinstance(value, int | float) or not 0 < value < 2**32:
        return Unknown()
    is_exact = not isinstance(value, Rounded) and math.frexp(value)[0] == 0.5
    return (_result_type(value) if is_exact else Rounded)(math.log2(value))


def _sqrt(value: Value) -> Value:
    if not isinstance(value, int | float) or value < 0:
        return Unknown()
    return numbers.as_float(math.sqrt(value), _result_type(value))


def _pow(base: Value, exponent: Value) -> Value:
    if not isinstance(base, int | float) or not isinstance(exponent, int | float):
        return Unknown()
    # Only a power of two is sure to be exact.
    is_exact = base in (0.5, 2) and 0 <= exponent <= 32 and exponent == int(exponent)
    return float(base**exponent) if is_exact else Unknown()


def _abs(value: Value) -> Value:
    if not isinstance(value, int | float):
        return Unknown()
    return arithmetic.unary("-" if value < 0 else "+", value)


def _of_bits(compute: Callable[[int], int | None], result: str = "") -> Callable[[Value], Value]:
    """A function of an unsigned number. With no `result`, it gives that number's type."""

    def function(value: Value) -> Value:
        if not isinstance(value, int) or value < 0 or (found := compute(value)) is None:
            return Unknown()
        return arithmetic.cast(found, result or numbers.type_name(value))

    return function


def _leading_zeros(number: int) -> int | None:
    return number.bits - number.bit_length() if isinstance(number, numbers.Integer) else None


def _trailing_zeros(number: int) -> int | None:
    return (number & -number).bit_length() - 1 if number else None


def _taking(written_type: str, function: Callable[..., Value]) -> Callable[..., Value]:
    return lambda *given: function(*(arithmetic.cast(each, written_type) for each in given))


#: By name: how many arguments it takes, or None for any number, and what it gives.
_FUNCTIONS: dict[str, tuple[int | None, Callable[..., Value]]] = {
    "max": (None, lambda *given: _extreme(">", *given)),
    "min": (None, lambda *given: _extreme("<", *given)),
    "clamp": (3, lambda value, low, high: _pick("<", _pick(">", value, low), high)),
    "floor": (1, _rounding(math.floor)),
    "ceil": (1, _rounding(math.ceil)),
    "trunc": (1, _rounding(math.trunc)),
    "round": (1, _round),
    "lround": (1, lambda value: arithmetic.cast(arithmetic.cast(_round(value), "int"), "long")),
    "log2": (1, _log2),
    "sqrt": (1, _sqrt),
    "pow": (2, _pow),
    "abs": (1, _abs),
    # Libraries differ on whether it gives an `int`.
    "bit_width": (1, _of_bits(int.bit_length, "long")),
    "bit_floor": (1, _of_bits(lambda number: 1 << number.bit_length() >> 1)),
    "bit_ceil": (1, _of_bits(lambda number: 1 << max(number - 1, 0).bit_length())),
    "has_single_bit": (1, _of_bits(lambda number: number.bit_count() == 1, BOOL.name)),
    "popcount": (1, _of_bits(int.bit_count, INT32.name)),
    "countl_zero": (1, _of_bits(_leading_zeros, INT32.name)),
    "countr_zero": (1, _of_bits(_trailing_zeros, INT32.name)),
}
_FUNCTIONS |= {name.upper(): _FUNCTIONS[name] for name in ("max", "min")}
#: C's names for the same, each with the type that it takes.
_FUNCTIONS |= {
    written: (_FUNCTIONS[name][0], _taking(takes, _FUNCTIONS[name][1]))
    for written, name, takes in (
        *((f"{it}f", it, Single.name) for it in ("floor", "ceil", "round", "log2", "sqrt", "pow")),
        *((f"f{it}f", it, Single.name) for it in ("max", "min", "abs")),
        *((f"f{it}", it, Double.name) for it in ("max", "min", "abs")),
        ("__builtin_clz", "countl_zero", "unsigned"),
        ("__builtin_ctz", "countr_zero", "unsigned"),
        ("__builtin_popcount", "popcount", "unsigned"),
    )
}
#: These change none of their arguments, and we do not work out their results.
_HARMLESS = frozenset({"assert", "cos", "fprintf", "log", "printf", "sin", "strcmp", "to_string"})


def limit(written: str) -> Value | None:
    """The result of a call such as `std::numeric_limits<int>::max()`."""
    if not (match := re.fullmatch(r"(?:std::)?numeric_limits<(.*)>::(max|min|lowest)", written)):
        return None
    kind = numbers.TYPES.get(numbers.bare(match[1]))
    if kind is None or kind is numbers.CHAR or not issubclass(kind, numbers.Integer):
        return Unknown()
    return kind(kind.most if match[2] == "max" else kind.least)


def compute(name: str, given: list[Value], written_type: str = "") -> Value | None:
    """None if it is not a function that we know. `written_type` is its template's argument."""
    if name in _HARMLESS:
        return Unknown()
    if name not in _FUNCTIONS:
        return None
    count, function = _FUNCTIONS[name]
    if count not in (None, len(given)) or any(isinstance(it, LowBits) for it in given):
        return Unknown()
    if written_type and any(isinstance(it, Braces) for it in given):
        return Unknown()
    return (_taking(written_type, function) if written_type else function)(*given)
