"""The facts about the state of subresources, such as ``level.1.layout``."""

from collections.abc import Callable

from ..engine.facts import Value, existing_level
from ..engine.footprint import Footprint, layers_of, stored_aspects
from ..engine.state import UNDEFINED, WRITTEN, State
from ..errors import NoSuchValue
from ..schema import values
from ..vulkan.image import Image
from ..vulkan.ranges import REMAINING
from ..vulkan.unknown import is_known
from ..words.wording import run

MIXED = "mixed"


def _read_layout(value: object) -> Value:
    return MIXED if values.text(value, "a layout").lower() == MIXED else values.image_layout(value)


_READERS = {
    "layout": _read_layout,
    "contents": values.choice("contents", UNDEFINED, WRITTEN, MIXED),
}
#: Each fact, with how to read what is claimed of it.
STATE_FACTS: dict[str, Callable[[object], Value]] = {
    prefix + name: read
    for name, read in _READERS.items()
    for prefix in ("", "level.N.", "level.N.layer.N.")
}


def _footprint(image: Image, numbers: tuple[int, ...]) -> Footprint:
    levels = (existing_level(image, numbers[0]), 1) if numbers else (0, REMAINING)
    layers = None
    if len(numbers) == 2:
        if numbers[1] >= (total := layers_of(image, numbers[0])):
            raise NoSuchValue(f"the level has {run('layer', 0, total)}, not layer {numbers[1]}.")
        layers = (numbers[1], 1)
    aspects = frozenset(stored_aspects(image)) if is_known(image.format) else image.format.aspects
    return Footprint.of(image, aspects, levels, layers)


def state_value(state: State, image: Image, key: str, numbers: tuple[int, ...]) -> str:
    """One value for all the subresources that the name picks, or "mixed"."""
    footprint, member = _footprint(image, numbers), key.rpartition(".")[2]
    certain = {getattr(it.condition, member) for it in state.runs(footprint, certain=True)}
    if len(certain - {None}) > 1:
        return MIXED
    possible: set[str | None] = {getattr(it.condition, member) for it in state.runs(footprint)}
    if None in possible:
        raise NoSuchValue("it depends on `image.currentLayout`, or on a step with unknown members.")
    if len(possible) != 1:
        raise NoSuchValue(f"it depends on `{footprint.missing or 'image'}`, which is unknown.")
    return str(possible.pop())
