"""What a fact is, and what the facts and summaries of all operations share."""

from collections.abc import Callable
from typing import Any, NamedTuple

from ..errors import NoSuchValue
from ..schema import values
from ..vulkan.formats import Extent
from ..vulkan.image import Image
from ..vulkan.unknown import Undecided, known
from ..words.wording import run

Value = int | str | Extent


def read_number(value: object) -> int:
    return values.unsigned(value, 128)


class Fact(NamedTuple):
    #: Takes the operation's structure, and then each N in the fact's name.
    compute: Callable[..., Value]
    read_claim: Callable[[Any], Value] = read_number
    #: What an example is told if its operation lacks the fact.
    if_absent: str = ""
    #: It has a value even where the operation's other facts need a valid image.
    is_of_any_image: bool = False


def existing_level(image: Image, level: int) -> int:
    if known(level) and level >= image.mip_levels:
        raise NoSuchValue(f"the image has {run('level', 0, image.mip_levels)}, not level {level}.")
    return level


def phrase(say: Callable[[], object]) -> str:
    """Words for a summary, or none if they need a value that the example does not give."""
    try:
        return str(known(say()))
    except (Undecided, NoSuchValue):
        return ""


def has_value(compute: Callable[[], object]) -> bool:
    try:
        known(compute())
    except (Undecided, NoSuchValue):
        return False
    return True
