"""Small helpers for messages. Code in a message stands between backticks."""

import difflib
import re
from collections.abc import Iterable, Sequence

from ..vulkan.unknown import is_known

_UNPRINTABLE = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def join(words: Sequence[str], conjunction: str = "and") -> str:
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} {conjunction} {words[-1]}"


def code(names: Iterable[object], conjunction: str = "and") -> str:
    return join([f"`{name}`" for name in names], conjunction)


def either(names: Iterable[str]) -> str:
    return code(sorted(names), "or")


def mask(bits: frozenset[str]) -> str:
    if not is_known(bits):
        return "unknown"
    return f"`{' | '.join(sorted(bits))}`" if bits else "empty"


def count(number: int, noun: str) -> str:
    return f"{number} {noun}" if is_known(number) and number == 1 else f"{number} {noun}s"


def size(extent: Sequence[int]) -> str:
    """An extent, without a depth of 1."""
    flat = is_known(extent[2]) and extent[2] == 1
    return "×".join(map(str, extent[:2] if flat else extent))


def run(noun: str, first: int, length: int) -> str:
    """Such as "layer 6" or "layers 6–17"."""
    if length < 2:
        return f"{noun} {first}" if length else f"no {noun}s"
    return f"{noun}s {first}–{first + length - 1}"


def printable(text: str) -> str:
    """Without the characters that XML forbids or that a terminal would act on."""
    return _UNPRINTABLE.sub("?", text)


def shorten(text: str, limit: int = 60) -> str:
    text = printable(" ".join(text[: limit * 4].split()))
    return text if len(text) <= limit else text[: limit - 3] + "..."


def suggestion(wrong: str, choices: Iterable[str]) -> str:
    """A "did you mean" sentence, or the choices if none is close and they are few."""
    by_folded = {choice.lower(): choice for choice in sorted(choices)}
    folded = wrong[:100].lower()
    words = set(folded.split("_"))
    # A name that has every word that was written is nearer than one that only looks alike.
    fuller = [name for name in by_folded if len(words) > 1 and words < set(name.split("_"))]
    close = difflib.get_close_matches(folded, by_folded, n=1, cutoff=0.9)
    close = close or difflib.get_close_matches(folded, fuller, n=1, cutoff=0)
    if close := close or difflib.get_close_matches(folded, by_folded, n=1):
        return f" Did you mean `{by_folded[close[0]]}`?"
    return f" Choose from {code(by_folded.values())}." if 0 < len(by_folded) <= 14 else ""
