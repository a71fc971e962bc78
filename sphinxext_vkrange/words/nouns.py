"""Counts, runs and lists for cards and pictures, translated. `wording` has those for rules."""

from collections.abc import Sequence

from ..vulkan.unknown import is_known, known
from .translation import count_message, message, translatable, translate, translate_count
from .wording import count

_COUNTS = {
    "block": count_message("{count} block", "{count} blocks"),
    "byte": count_message("{count} byte", "{count} bytes"),
    "cube": count_message("{count} cube", "{count} cubes"),
    "layer": count_message("{count} layer", "{count} layers"),
    "level": count_message("{count} level", "{count} levels"),
    "range": count_message("{count} range", "{count} ranges"),
    "region": count_message("{count} region", "{count} regions"),
    "row": count_message("{count} row", "{count} rows"),
    "rule": count_message("{count} rule", "{count} rules"),
    "slice": count_message("{count} slice", "{count} slices"),
    "step": count_message("{count} step", "{count} steps"),
    "texel": count_message("{count} texel", "{count} texels"),
    "view": count_message("{count} view", "{count} views"),
    "whole cube": count_message("{count} whole cube", "{count} whole cubes"),
}
#: Rules get these from tables and rows, and put them in their reasons.
WORDS = (
    message("width"),
    message("height"),
    message("layers"),
    message("depth/stencil"),
    message("source"),
    message("destination"),
)
#: A run of none, of one, and of more.
_RUNS = {
    "layer": (message("no layers"), message("layer {index}"), message("layers {first}–{last}")),
    "level": (message("no levels"), message("level {index}"), message("levels {first}–{last}")),
    "slice": (message("no slices"), message("slice {index}"), message("slices {first}–{last}")),
}


def counted(number: int, noun: str) -> str:
    return translate_count(*_COUNTS[noun], known(number))


def translatable_count(number: int, noun: str) -> str:
    if not is_known(number):
        return count(number, noun)
    words = translatable(_COUNTS[noun][number != 1], count=number)
    words.forms = _COUNTS[noun]
    return words


def numbered(noun: str, first: int, length: int = 1) -> str:
    """Such as "layer 6" or "layers 6–17"."""
    empty, single, several = _RUNS[noun]
    if length < 2:
        return translate(single, index=first) if length else translate(empty)
    return translate(several, first=first, last=first + length - 1)


def _listed(words: Sequence[str], ending: str) -> str:
    if len(words) < 2:
        return "".join(words)
    return translate(ending, others=translate(", ").join(words[:-1]), last=words[-1])


def all_of(words: Sequence[str]) -> str:
    return _listed(words, message("{others} and {last}"))


def one_of(words: Sequence[str]) -> str:
    return _listed(words, message("{others} or {last}"))
