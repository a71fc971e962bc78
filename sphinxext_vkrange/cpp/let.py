"""The values that an author gives for names in the code."""

import re
from collections.abc import Iterable, Mapping
from functools import reduce

from ..errors import ExampleError
from ..schema import values
from ..vulkan.formats import SIDES
from ..vulkan.unknown import Unknown
from ..words.wording import shorten
from .values import arithmetic, vocabulary
from .values.datatypes import ANY
from .values.model import MemberKey, Slot, Slots, Struct, Value, Word

_EXTENT = re.compile(r"(?!0[xX])[0-9]+ *[x×] *[0-9].*")


def _supplied(given: object, depth: int = 0) -> Value:
    """A YAML or Python value as a value in code."""
    if isinstance(given, bool):
        return int(given)
    if values.is_list(given):
        words = values.each(given, values.text)
        if not any(map(str.isdigit, words)):  # They are flags, not the sides of an extent.
            given = "|".join(words) or "0"
    if values.is_list(given) or (isinstance(given, str) and _EXTENT.fullmatch(given)):
        given = dict(zip(SIDES, values.extent(given), strict=True))
    if isinstance(given, Mapping) and depth < 2:
        slots = Slots()
        slots |= {key: Slot(_supplied(value, depth + 1), stamp=1) for key, value in given.items()}
        return Struct(ANY, slots)
    word = values.text(given, "a number, a constant, flags or an extent")
    if word in values.UNKNOWN_WORDS:
        return Unknown()
    if word[0].isdigit() and re.fullmatch(r"[0-9]+[uU]?|0[xX][0-9a-fA-F]+[uU]?", word):
        return values.unsigned(word, 64)
    constants = [vocabulary.constant(part.strip()) for part in word.split("|")]
    numbers: list[Value] = [constant for constant in constants if isinstance(constant, int)]
    if len(numbers) == len(constants):
        return reduce(lambda left, right: arithmetic.binary("|", left, right), numbers)
    return Word(word)


def read_let(let: object) -> dict[str, Value]:
    if not isinstance(let, Mapping):
        raise values.expected("a mapping of names to values", let)
    supplied = {}
    for name, value in let.items():
        try:
            supplied["".join(str(name).split())] = _supplied(value)
        except ExampleError as error:
            raise ExampleError(f"{shorten(str(name))}: {error.message}") from None
    return supplied


def handles_named(names: Iterable[str]) -> dict[str, Value]:
    """Values for these variables by which their images get the same names."""
    return {name: Unknown(key=MemberKey(None, name)) for name in names}
