"""The ways in which an author may name a rule."""

import re
from collections import defaultdict
from collections.abc import Iterable
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path

from ..engine import scope
from ..engine.ids import in_order, number, page_of, short
from ..errors import ExampleError
from ..operations.registry import RULES
from ..vulkan.registry import SPEC_VERSION, TABLES
from ..words.wording import code, shorten, suggestion

_NUMBER = re.compile(r"[0-9]{1,5}")
_FULL = re.compile(r"VUID-(\w+)-[\w:-]+", re.ASCII)
#: We list only some statements of these pages, so a link to another is taken on trust.
_PARTLY_LISTED = {"vkCmdDraw", "vkCmdPipelineBarrier", "vkCmdPipelineBarrier2", "VkSubmitInfo"}


@cache
def _spellings() -> dict[str, list[str]]:
    spellings = defaultdict(list)
    for rule_id in (*RULES, *scope.unchecked()):
        forms = {rule_id, rule_id.removeprefix("VUID-"), short(rule_id)}
        for form in forms | {number(rule_id) or rule_id}:
            spellings[form].append(rule_id)
    return dict(spellings)


def is_rule_like(text: str) -> bool:
    return "-" in text or _NUMBER.fullmatch(text) is not None


def find(text: str) -> list[str]:
    """The statements that an ID can mean. The two barrier structures share their numbers."""
    if found := _spellings().get(text.zfill(5) if _NUMBER.fullmatch(text) else text):
        return found
    digits, shown = text.zfill(5)[-5:], shorten(text, 100)
    if today := [rule for other in scope.successors(digits) for rule in _spellings()[other]]:
        on_page = [rule for rule in today if f"-{page_of(rule)}-" in text]
        raise ExampleError(
            f"`{shown}` is retired. The spec now says it in {code(on_page or today)}."
        )
    hint = suggestion(text, _spellings().get(digits) or RULES) if "-" in text else ""
    raise ExampleError(
        f"`{shown}` is not a rule on the pages of Vulkan {SPEC_VERSION} that we cover.{hint}"
    )


def find_checked(text: str) -> list[str]:
    found = find(text)
    if found[0] not in RULES:
        reason = scope.unchecked()[found[0]].reason
        raise ExampleError(f"`{found[0]}` is not checked, so no example can show it. {reason}")
    return [rule_id for rule_id in found if rule_id in RULES]


def is_whole_vuid(text: str) -> bool:
    return _FULL.fullmatch(text) is not None


def find_linkable(text: str) -> list[str]:
    """Like `find`, but take on trust a VUID of a real page whose IDs we do not all know."""
    full = _FULL.fullmatch(text)
    if full and full[1] in TABLES["pages"] and full[1] not in _listed_pages(bool(number(text))):
        return [text]
    return find(text)


@cache
def _listed_pages(is_explicit: bool) -> frozenset[str]:
    """The pages of which we know every explicit statement, or else every implicit one."""
    implicit = {page_of(it) for it, group in scope.unchecked().items() if group.kind == "implicit"}
    if not is_explicit:
        return frozenset(implicit | {"VkImageSubresource", "VkImageSubresourceRange"})
    every = (*RULES, *scope.unchecked())
    return frozenset(page_of(it) for it in every if it.startswith("VUID-")) - _PARTLY_LISTED


def matching(patterns: Iterable[str]) -> list[str]:
    """The checked rules that any of the glob patterns or IDs selects."""
    selected: set[str] = set()
    for pattern in patterns:
        if set(pattern).isdisjoint("*?["):
            selected.update(find_checked(pattern))
        elif found := [rule_id for rule_id in RULES if fnmatchcase(rule_id, pattern)]:
            selected.update(found)
        else:
            raise ExampleError(f"The pattern `{shorten(pattern)}` matches no rule that is checked.")
    return in_order(selected)


def required(patterns: Iterable[str]) -> list[str]:
    """Like `matching`, but a pattern that selects rules of the first release selects only those.

    A project that covered all that its patterns matched has to build after an upgrade too.
    """
    first = Path(__file__).with_name("first_rules.txt").read_text(encoding="utf-8").split()
    selected = [set(matching([pattern])) for pattern in patterns]
    return in_order({rule for rules in selected for rule in rules.intersection(first) or rules})
