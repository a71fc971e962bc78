"""C's operators and casts, where their results do not depend on unseen types."""

import operator
import re
from collections.abc import Callable, Sequence
from itertools import product
from typing import Any

from ...errors import ExampleError
from ...schema.values import flags
from ...vulkan.unknown import Unknown
from . import numbers
from .model import (
    LENGTH,
    Closure,
    Constant,
    Either,
    Misspelt,
    Pointer,
    Struct,
    Tag,
    Value,
    Varying,
    Word,
    is_null,
)
from .numbers import BOOL, INT32, INT64, PROMOTED, Double, Integer, LowBits, Rounded, Single

_MOST_OPTIONS = 8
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
_SHIFTS: dict[str, Callable[[int, int], int]] = {"<<": operator.lshift, ">>": operator.rshift}


def literal(written: str) -> Value:
    if (number := numbers.unsigned_literal(written.lstrip("+-"))) is None:
        return Unknown()
    return unary("-", number) if written.startswith("-") else number


def options_of(value: Value) -> tuple[int, ...]:
    """The integers that a value may be. Empty if they are not known."""
    if isinstance(value, Either):
        return value.options
    return (value,) if isinstance(value, int) else ()


def either(values: Sequence[Value]) -> Value:
    options = [value for value in values if isinstance(value, int)]
    if len(options) < len(values):
        return Unknown()
    # Of two equal numbers, the one of which less is known stands for both.
    options.sort(key=lambda option: not isinstance(option, LowBits))
    distinct = tuple(dict.fromkeys(options))
    if len(distinct) > _MOST_OPTIONS:
        return Unknown()
    return distinct[0] if len(distinct) == 1 else Either(distinct)


def for_each_option(compute: Callable[..., Value], *values: Value) -> Value:
    """The result for operands that are not all known numbers."""
    options = list(map(options_of, values))
    if all(options) and len(values) <= 3:
        return either([compute(*each) for each in product(*options)])
    return Varying() if any(isinstance(value, Varying) for value in values) else Unknown()


def truth(value: Value) -> bool | None:
    if isinstance(value, Pointer | Closure):
        return True
    if isinstance(value, float):
        return None if numbers.is_near(value, 0) else bool(value)
    if isinstance(value, Struct) and value.type.is_optional and LENGTH in value.slots:
        return truth(value.slots[LENGTH].value)
    answers = {
        None if isinstance(option, LowBits) and not option % 2**32 else bool(option)
        for option in options_of(value)
    }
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


def _in_type(symbol: str, left: int, right: int, kind: type[Integer]) -> int | None:
    """None where C leaves the result undefined."""
    if symbol in _SHIFTS:
        return kind.wrapped(_SHIFTS[symbol](left, right)) if 0 <= right < kind.bits else None
    left, right = kind.wrapped(left), kind.wrapped(right)
    if symbol in _COMPARISONS:
        return BOOL(_COMPARISONS[symbol](left, right))
    if symbol in _WRAPPING:
        result = _WRAPPING[symbol](left, right)
    elif symbol in ("/", "%") and right:
        quotient = abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)
        result = quotient if symbol == "/" else left - quotient * right
    else:
        return None
    return kind.wrapped(result) if kind.least == 0 or kind.holds(result) else None


def _of_integers(symbol: str, left: int, right: int) -> Value:
    """The result in each type that the operands may have, as far as those agree."""
    if isinstance(left, LowBits) or isinstance(right, LowBits):
        masks = [it for it in (left, right) if not isinstance(it, LowBits) and 0 <= it < 2**32]
        if symbol == "&" and masks:
            return left & right
        is_sure = symbol in _WRAPPING
        return LowBits(INT32.wrapped(_WRAPPING[symbol](left, right))) if is_sure else Unknown()
    of = {it.kind for it in (left, right) if isinstance(it, Constant)} if symbol == "|" else set()
    if len(of) == 1 and min(left, right) >= 0:
        return Constant.of(of.pop(), left | right)
    kinds, others = numbers.promotions(left), numbers.promotions(right)
    if not kinds or not others:
        return Unknown()
    if symbol not in _SHIFTS and kinds != others:
        first = max(PROMOTED.index(kinds[0]), PROMOTED.index(others[0]))
        kinds = tuple(kind for kind in PROMOTED[first:] if kind in kinds or kind in others)
    found = [it for kind in kinds if (it := _in_type(symbol, left, right, kind)) is not None]
    if not found:
        return Unknown()
    if len(set(found)) == 1:
        return found[0] if len(kinds) == 1 or symbol in _COMPARISONS else int(found[0])
    low = {INT32.wrapped(result) for result in found}
    return LowBits(low.pop()) if len(low) == 1 else Unknown()


def float_type(*operands: float) -> type[float]:
    """The type in which some numbers meet, of which one at least is no integer."""
    kinds = set(map(type, operands))
    return next((kind for kind in (Rounded, Double, float) if kind in kinds), Single)


def _of_floats(symbol: str, left: float, right: float) -> Value:
    kind = float_type(left, right)
    one, other = (
        side if isinstance(side, float) else numbers.as_float(side, kind) for side in (left, right)
    )
    is_sure = not isinstance(left, LowBits) and not isinstance(right, LowBits)
    if not (is_sure and isinstance(one, float) and isinstance(other, float)):
        return Unknown()
    if symbol in _COMPARISONS:
        return Unknown() if numbers.is_near(one, other) else BOOL(_COMPARISONS[symbol](one, other))
    if symbol not in ("+", "-", "*", "/") or (symbol == "/" and numbers.is_near(other, 0)):
        return Unknown()
    if symbol == "/" and not other:
        return Unknown()
    result = one / other if symbol == "/" else _WRAPPING[symbol](one, other)
    return numbers.as_float(result, float_type(one, other))


def decayed(value: Value) -> Value:
    """C's arrays turn into pointers wherever they are used as values."""
    return Pointer(value.at(0)) if isinstance(value, Struct) and value.type.is_c_array else value


def _of_pointer(symbol: str, pointer: Pointer, other: Value) -> Value:
    """An iterator is a pointer too."""
    place = pointer.place
    if isinstance(other, Pointer):
        index, other_index = place.key, other.place.key
        if place.slots is not other.place.slots:
            return Unknown()
        if isinstance(index, int) and isinstance(other_index, int):
            return binary(symbol, INT64(index * pointer.step), INT64(other_index * pointer.step))
        return (
            BOOL(symbol == "==") if symbol in ("==", "!=") and index == other_index else Unknown()
        )
    if symbol in ("==", "!=") and isinstance(other, int) and other == 0:
        return BOOL(symbol == "!=")
    if symbol not in ("+", "-") or place.owner is None or place.owner.type.element is None:
        return Unknown()
    if isinstance(place.key, int) and type(other) is not LowBits and isinstance(other, int):
        index = int(_WRAPPING[symbol](place.key, other * pointer.step))
        return pointer._replace(place=place.owner.at(index))
    return pointer._replace(place=place.owner.at_unknown_index(object()))


def _is_same_tag(left: Value, right: Value) -> bool | None:
    """Code may test an `sType` to see whether a structure has been filled in."""
    for one, other in ((left, right), (right, left)):
        if isinstance(one, Tag) and one.type and (isinstance(other, Tag) or is_null(other)):
            return one == other
    return None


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
    if symbol in ("==", "!=") and (is_same := _is_same_tag(left, right)) is not None:
        return int(is_same == (symbol == "=="))
    left, right = decayed(left), decayed(right)
    if isinstance(left, Pointer):
        return _of_pointer(symbol, left, right)
    if isinstance(right, Pointer) and symbol in ("+", "==", "!="):
        return _of_pointer(symbol, right, left)
    return for_each_option(lambda one, other: binary(symbol, one, other), left, right)


def unary(symbol: str, value: Value) -> Value:
    if symbol in ("!", "not"):
        return Unknown() if (answer := truth(value)) is None else BOOL(not answer)
    if symbol == "+":
        return binary("+", INT32(0), value) if isinstance(value, Integer) else value
    if isinstance(value, float):
        return type(value)(-value) if symbol == "-" else Unknown()
    if not isinstance(value, int):
        return for_each_option(lambda option: unary(symbol, option), value)
    return binary("-", INT32(0 if symbol == "-" else -1), value)


def beside(value: Value, other: Value) -> Value:
    """One arm of `?:`, in the type that it shares with the other."""
    if isinstance(value, Either):
        return for_each_option(lambda option: beside(option, other), value)
    if not isinstance(value, int | float) or type(value) is type(other):
        return value
    if isinstance(other, int | float) and numbers.type_name(value) and numbers.type_name(other):
        return cast(value, numbers.type_name(binary("*", type(value)(0), type(other)(0))))
    if isinstance(other, float) and isinstance(value, int):
        return Unknown()
    # No other integer type changes a number that is not negative.
    return value if isinstance(value, float) else numbers.untyped(value)


def is_number_type(written_type: str) -> bool:
    name = numbers.bare(written_type)
    return name in numbers.TYPES or name in numbers.LONG


def cast(value: Value, written_type: str) -> Value:
    name = numbers.bare(written_type)
    if name == "bool" and not isinstance(value, Unknown):
        return Unknown() if (answer := truth(value)) is None else BOOL(answer)
    if isinstance(value, Either):
        options = [cast(option, name) for option in value.options]
        cast_value = either(options)
        if isinstance(cast_value, Either) and cast_value.options == value.options:
            cast_value.key = value.key  # It is the same choice.
        return cast_value
    if not isinstance(value, int | float) or name in ("", "auto"):
        return value
    if kind := numbers.type_of(name):
        return numbers.converted(value, kind)
    if name == "longdouble" or re.match("u?int_(fast|least)", name):
        return Unknown()
    if name in numbers.LONG and isinstance(value, int) and not INT32.holds(value):
        return LowBits(INT32.wrapped(value))
    return numbers.untyped(value) if isinstance(value, int) else Unknown()
