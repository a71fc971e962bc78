"""Rule IDs: the ways to write one, and where the spec states it."""

import re
from collections import defaultdict
from collections.abc import Iterable
from fnmatch import fnmatchcase
from functools import cache

from ..errors import ExampleError
from ..vulkan.registry import SPEC_VERSION, TABLES
from ..wording import code, shorten, suggestion
from . import scope
from .rule import RULES

SPEC_URL = "https://docs.vulkan.org/refpages/latest/refpages/source/{page}.html#{vuid}"

_NUMBER = re.compile(r"[0-9]{1,5}")
_FULL = re.compile(r"VUID-(\w+)-[\w:-]+", re.ASCII)


def short(rule_id: str) -> str:
    """The ID without its page, as tables show it."""
    return rule_id.split("-", 2)[2] if rule_id.startswith("VUID-") else rule_id


def number(rule_id: str) -> str:
    return rule_id[-5:] if rule_id[-5:].isdigit() else ""


def page_of(rule_id: str) -> str:
    return RULES[rule_id].page if rule_id in RULES else rule_id.split("-")[1]


def url(rule_id: str, template: str = "") -> str:
    """`template` has ``{page}`` and ``{vuid}`` in it, or is the address of a one-page spec."""
    template, page = template or SPEC_URL, page_of(rule_id)
    if "{vuid}" not in template:
        template = template.removesuffix("#") + "#{vuid}"
    anchor = rule_id if rule_id.startswith("VUID-") else page
    return template.replace("{page}", page).replace("{vuid}", anchor)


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


def find_linkable(text: str) -> str:
    """Like `find`, but take on trust a VUID of a real page that we do not cover."""
    full = _FULL.fullmatch(text)
    if full and full[1] not in _covered_pages() and full[1] in TABLES["pages"]:
        return text
    return find(text)[0]


@cache
def _covered_pages() -> frozenset[str]:
    every = (*RULES, *scope.unchecked())
    return frozenset(page_of(rule_id) for rule_id in every if rule_id.startswith("VUID-"))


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


def in_order(rule_ids: Iterable[str]) -> list[str]:
    """By page, then by number."""
    return sorted(rule_ids, key=lambda rule: (page_of(rule), number(rule) or rule))
