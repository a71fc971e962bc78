"""The names of facts, such as ``layer.13.face``, and their values in an example."""

import re
from typing import NamedTuple

from ..engine.facts import Value
from ..engine.operation import Item
from ..engine.run import Result
from ..errors import ExampleError, NoSuchValue
from ..operations.registry import FACTS
from ..schema import values
from ..schema.members import key_among
from ..vulkan.unknown import Undecided, known
from ..wording import shorten, size

_NUMBERED = re.compile(r"(level|layer)\.([0-9]{1,10})\.(.+)")
_OF_ITEM = re.compile(r"(ranges)\.([0-9]{1,10})\.(.+)")


class Name(NamedTuple):
    """A fact's name, taken apart."""

    written: str
    key: str
    numbers: tuple[int, ...]
    item: Item | None

    def read_claim(self, value: object) -> Value:
        return FACTS[self.key].read_claim(value)


def name_of(written: object, others: tuple[str, ...] = ()) -> Name:
    """`others` are more keys to suggest for a misspelt name."""
    key = name = values.text(written, "the name of a fact")
    item = None
    numbers: tuple[int, ...] = ()
    if match := _OF_ITEM.fullmatch(key):
        item, key = Item(match[1], int(match[2])), match[3]
    if match := _NUMBERED.fullmatch(key):
        numbers, key = (int(match[2]),), f"{match[1]}.N.{match[3]}"
    key = key_among(key, [*FACTS, *others], "fact")
    if key not in FACTS or (".N." in key and not numbers):
        raise ExampleError(f"`{shorten(name)}` is not a fact. N is a level's or a layer's number.")
    return Name(name, key, numbers, item)


def _compute(result: Result, name: Name) -> Value:
    step = result.example.last_step
    if (fact := step.operation.facts.get(name.key)) is None:
        raise NoSuchValue(FACTS[name.key].if_absent)
    if not (fact.is_of_any_image or result.can_compute(step)):
        raise NoSuchValue("the image is invalid.")
    return fact.compute(step.operation.fact_subject(step.subject, name.item), *name.numbers)


def value_of(result: Result, name: Name) -> Value:
    try:
        return known(_compute(result, name))
    except Undecided as undecided:
        reason = f"it depends on `{undecided.missing}`, which is unknown."
    except NoSuchValue as error:
        reason = error.message
    raise NoSuchValue(f"`{name.written}` has no value: {reason}")


def as_text(value: Value) -> str:
    return size(value) if isinstance(value, tuple) else str(value)
