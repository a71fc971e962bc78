"""The names of facts, such as ``layer.13.face``, and their values in an example."""

import re
from typing import NamedTuple

from ..engine.example import Step
from ..engine.facts import Value
from ..engine.operation import ListEntry
from ..engine.run import Result
from ..engine.state import State
from ..errors import ExampleError, NoSuchValue
from ..operations.registry import FACTS, IMAGE
from ..schema import values
from ..schema.members import key_among
from ..vulkan.image import Image
from ..vulkan.unknown import Undecided, known
from ..words.wording import run, shorten, size, suggestion
from .mask_facts import MASK_FACTS, needed_mask
from .state_facts import STATE_FACTS, state_value

_PREFIX = re.compile(r"(steps|ranges|regions)\.([0-9]{1,10})\.|images\.([\w-]+)\.")
_NUMBER = re.compile(r"(?<=\b(?:level|layer)\.)[0-9]{1,10}(?=\.)")
_KEYS = (*FACTS, *STATE_FACTS, *MASK_FACTS)


class Name(NamedTuple):
    """A fact's name, taken apart."""

    written: str
    key: str
    numbers: tuple[int, ...]
    item: ListEntry | None = None
    image: str | None = None
    step: int | None = None

    def read_claim(self, value: object) -> Value:
        read = STATE_FACTS.get(self.key) or MASK_FACTS.get(self.key) or FACTS[self.key].read_claim
        return read(value)


def name_of(written: object, others: tuple[str, ...] = ()) -> Name:
    """`others` are more keys to suggest for a misspelt name."""
    key = name = values.text(written, "the name of a fact")
    item = image = step = None
    while match := _PREFIX.match(key):
        if match[3] and image is None:
            image = match[3]
        elif match[1] == "steps" and step is None:
            step = int(match[2])
        elif match[1] in ("ranges", "regions") and item is None:
            item = ListEntry(match[1], int(match[2]))
        else:
            break
        key = key[match.end() :]
    numbers = tuple(map(int, _NUMBER.findall(key)))
    key = key_among(_NUMBER.sub("N", key), [*_KEYS, *others], "fact")
    if key not in _KEYS or key.count(".N.") != len(numbers):
        raise ExampleError(f"`{shorten(name)}` is not a fact. N is a level's or a layer's number.")
    if item and (image or key in STATE_FACTS):
        raise ExampleError(
            f"`{shorten(name)}` is of an image, so `{item.list_name}` cannot pick it."
        )
    return Name(name, key, numbers, item, image, step)


def _step(result: Result, index: int) -> Step:
    steps = result.example.steps if result.example.is_sequence else []
    if index >= len(steps):
        raise NoSuchValue(f"the example has {run('step', 0, len(steps))}, not step {index}.")
    return steps[index]


def _image(result: Result, name: Name) -> Image:
    """The image that a fact is about: the one that it names, or else the only one in question."""
    images = result.example.images
    if name.image is not None:
        if name.image not in images:
            hint = suggestion(name.image, filter(None, images))
            raise NoSuchValue(f"`images` has no `{name.image}`.{hint}")
        image: Image = images[name.image].subject
        return image
    candidates = [step.subject for step in images.values()]
    if name.step is not None:
        step = _step(result, name.step)
        candidates = list(dict.fromkeys(step.operation.images(step.subject))) or candidates
    if len(candidates) > 1:
        first = result.example.name_of(candidates[0])
        raise NoSuchValue(f"there are several images. Name one, as in `images.{first}.{name.key}`.")
    only: Image = candidates[0]
    return only


def _state(result: Result, index: int | None) -> State:
    if result.failed_stage == "image":
        raise NoSuchValue("the image is invalid.")
    if index is None:
        return result.state
    _step(result, index)
    if index >= result.steps_run:
        raise NoSuchValue(f"the run stops at step {result.failed_step}.")
    return result.replay.after(index)


def _owner(result: Result, name: Name) -> Step | None:
    """The step that a fact is about: the one that it names, or else the last that has it."""
    if name.image is not None:
        return None
    steps = result.example.steps if name.step is None else [_step(result, name.step)]
    return next((step for step in reversed(steps) if name.key in step.operation.facts), None)


def _compute(result: Result, name: Name) -> Value:
    if name.key in MASK_FACTS:
        if name.step is None:
            raise NoSuchValue(f"name the barrier's step, as in `steps.1.{name.key}`.")
        _step(result, name.step)
        script, indexes = result.script
        return needed_mask(script, indexes[name.step], name.key)
    if name.key in STATE_FACTS:
        return state_value(_state(result, name.step), _image(result, name), name.key, name.numbers)
    if (step := _owner(result, name)) is None:
        if name.key not in IMAGE.facts or name.item:
            raise NoSuchValue(FACTS[name.key].if_absent or "the example has no such list.")
        return IMAGE.facts[name.key].compute(_image(result, name), *name.numbers)
    fact = step.operation.facts[name.key]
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
    return size(value) if type(value) is tuple else str(value)  # A texel words itself.
