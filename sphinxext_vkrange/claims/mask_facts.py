"""The facts about the masks that a barrier needs, such as ``steps.1.needs.srcStageMask``."""

from collections.abc import Callable
from functools import partial

from ..engine.facts import Value
from ..engine.sync.effects import MASK_MEMBERS
from ..engine.sync.needs import Script, barrier_in, least_masks
from ..errors import NoSuchValue
from ..operations.sync.masks import MASKS
from ..vulkan.stages import as_written


def _as_text(mask: frozenset[str]) -> str:
    return " | ".join(sorted(map(as_written, mask))) or "NONE"


def _read(member: str, value: object) -> Value:
    return _as_text(MASKS[member](value))


#: Each fact, with how to read what is claimed of it.
MASK_FACTS: dict[str, Callable[[object], Value]] = {
    f"needs.{member}": partial(_read, member) for member in MASK_MEMBERS
}


def needed_mask(script: Script, step: int, key: str) -> str:
    if (barrier := barrier_in(script[step])) is None:
        raise NoSuchValue("that step is no barrier.")
    if (masks := least_masks(script, step, barrier.is_version_2)) is None:
        raise NoSuchValue("it depends on accesses that are not in sight.")
    return _as_text(masks[list(MASK_FACTS).index(key)])
