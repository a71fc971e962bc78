"""The functions of the standard library and of GLM that work on numbers."""

import math
from collections.abc import Callable

from ...vulkan.unknown import Unknown
from . import arithmetic
from .arithmetic import Rounded, Signed
from .model import Braces, Value


def _pick(symbol: str, one: Value, other: Value) -> Value:
    if isinstance(one, int | float) and isinstance(other, int | float):
        is_first = arithmetic.truth(arithmetic.binary(symbol, one, other))
        if is_first is None:
            return Unknown()
        return one if is_first else other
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


def _log2(value: Value) -> Value:
    if not isinstance(value, int | float) or not 0 < value < 2**32:
        return Unknown()
    is_exact = not isinstance(value, Rounded) and math.frexp(value)[0] == 0.5
    return math.log2(value) if is_exact else Rounded(math.log2(value))


def _bit_width(value: Value) -> Value:
    return Signed(value.bit_length()) if isinstance(value, int) and value >= 0 else Unknown()


def _pow(base: Value, exponent: Value) -> Value:
    if not isinstance(base, int | float) or not isinstance(exponent, int | float):
        return Unknown()
    # Only a power of two is sure to be exact.
    is_exact = base in (0.5, 2) and 0 <= exponent <= 32 and exponent == int(exponent)
    return float(base**exponent) if is_exact else Unknown()


def _abs(value: Value) -> Value:
    is_sure = isinstance(value, int) and arithmetic.are_comparable(value)
    return Signed(abs(value)) if isinstance(value, int) and is_sure else Unknown()


#: By name: how many arguments it takes, or None for any number, and what it gives.
_FUNCTIONS: dict[str, tuple[int | None, Callable[..., Value]]] = {
    "max": (None, lambda *given: _extreme(">", *given)),
    "min": (None, lambda *given: _extreme("<", *given)),
    "clamp": (3, lambda value, low, high: _pick("<", _pick(">", value, low), high)),
    "floor": (1, lambda value: arithmetic.rounded(value, math.floor)),
    "ceil": (1, lambda value: arithmetic.rounded(value, math.ceil)),
    "log2": (1, _log2),
    "bit_width": (1, _bit_width),
    "pow": (2, _pow),
    "abs": (1, _abs),
}
_FUNCTIONS |= {f"{name}f": _FUNCTIONS[name] for name in ("floor", "ceil", "log2", "pow")}
_FUNCTIONS |= {
    written: _FUNCTIONS[name]
    for name in ("max", "min")
    for written in (f"f{name}", f"f{name}f", name.upper())
}
#: These change none of their arguments, and we do not work out their results.
_HARMLESS = frozenset(
    {"assert", "cos", "fprintf", "log", "printf", "round", "sin", "sqrt", "strcmp", "to_string"}
)


def compute(name: str, given: list[Value]) -> Value | None:
    """None if it is not a function that we know."""
    if name in _HARMLESS:
        return Unknown()
    if name not in _FUNCTIONS:
        return None
    count, function = _FUNCTIONS[name]
    return function(*given) if count in (None, len(given)) else Unknown()
