"""Running fewer rules, with the same findings.

A rule is skipped if the subject lacks the flags and usages that it is about. If those are unknown,
no rule can be skipped and many have to be explored. But most rules read no size, so what they say
is then remembered for subjects that differ in their sizes alone, as a chapter's examples do.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import fields, replace
from functools import cache, lru_cache
from operator import attrgetter
from typing import Any

from ..vulkan.image import Image, Mask, possible_bits
from ..vulkan.ranges import Range, Selection
from ..vulkan.unknown import Undecided, Unknown, is_known
from .explore import explore
from .rule import NOT_APPLICABLE, Rule, RuleSet, Subject, Verdict

_SIZES = frozenset(
    {"extent", "mip_levels", "array_layers"}
    | {"base_level", "level_count", "base_layer", "layer_count"}
)
_COMPOUND = frozenset({Image, Range, Unknown, tuple})
_MOST_REMEMBERED = 1024
#: Answering in advance costs a few runs, which is not worth it for a rare likeness.
_RUNS_BEFORE_REMEMBERING = 4


def _other_members(structure: type) -> list[str]:
    return [field.name for field in fields(structure) if field.name not in _SIZES]


@cache
def _reader_of_other_members(structure: type) -> Callable[[Any], tuple[Any, ...]]:
    return attrgetter("__class__", *_other_members(structure))


def _likeness(value: Any) -> Hashable:
    """Equal for structures that differ in their sizes alone."""
    if type(value) is Unknown:
        return Unknown, value.key, value.missing, value.never
    structure: type = type(value)
    parts = value if structure is tuple else _reader_of_other_members(structure)(value)
    return tuple([_likeness(part) if type(part) in _COMPOUND else part for part in parts])


def _without_sizes(value: Any) -> Any:
    """A copy on which reading a size raises `AttributeError`."""
    if not isinstance(value, Image | Range | Selection):
        return value
    copy = object.__new__(type(value))
    for name in _other_members(type(value)):
        setattr(copy, name, _without_sizes(getattr(value, name)))
    return copy


def _verdict(rule: Rule, subject: object) -> Verdict:
    try:
        return rule.check(subject)
    except Undecided as undecided:
        return explore(rule, subject, undecided)


def _saying(verdict: Verdict, rule: Rule) -> Rule:
    return replace(rule, check=lambda _subject: verdict)


def _answered_in_advance(rules: list[Rule], subject: object) -> Iterator[Rule]:
    sizeless = _without_sizes(subject)
    for rule in rules:
        try:
            verdict = _verdict(rule, sizeless)
        except AttributeError:  # It reads a size, so it has to run each time.
            yield rule
        else:
            if verdict is not NOT_APPLICABLE:
                yield _saying(verdict, rule)


class CombinedRules(RuleSet[Subject]):
    """Several sets in a row, with both shortcuts. The subject is an image or a selection."""

    def __init__(
        self, sets: Iterable[RuleSet[Subject]], masks_of: Callable[[Subject], list[Mask]]
    ) -> None:
        super().__init__()
        self.rules = [rule for rules in sets for rule in rules.rules]
        self._masks_of = masks_of
        self._for_bits = lru_cache(maxsize=512)(self._select)
        self._runs: dict[Hashable, int] = {}
        self._remembered: dict[Hashable, list[Rule]] = {}

    def _select(self, bits: frozenset[str]) -> list[Rule]:
        return [rule for rule in self.rules if not rule.only_with or rule.only_with & bits]

    def applicable(self, subject: Subject) -> list[Rule]:
        masks = self._masks_of(subject)
        if all(is_known(mask) for mask, _kind in masks):
            return self._for_bits(possible_bits(masks))
        likeness = _likeness(subject)
        if (remembered := self._remembered.get(likeness)) is not None:
            return remembered
        if len(self._runs) >= _MOST_REMEMBERED:
            self._runs.clear()
            self._remembered.clear()
        rules = self._for_bits(possible_bits(masks))
        runs = self._runs[likeness] = self._runs.get(likeness, 0) + 1
        if runs > _RUNS_BEFORE_REMEMBERING:
            rules = self._remembered[likeness] = list(_answered_in_advance(rules, subject))
        return rules
