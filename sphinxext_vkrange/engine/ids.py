"""Rule IDs: their parts, and where the spec states each rule."""

from collections.abc import Iterable

from .rule import RULES

SPEC_URL = "https://docs.vulkan.org/refpages/latest/refpages/source/{page}.html#{vuid}"
#: The hazards have no reference page, but a chapter of the spec.
_CHAPTER_URL = "https://docs.vulkan.org/spec/latest/chapters/{page}.html#{vuid}"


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
    if rule_id.startswith("SYNC-") and "{page}" in template:
        template = _CHAPTER_URL
    if "{vuid}" not in template:
        template = template.removesuffix("#") + "#{vuid}"
    anchor = rule_id if rule_id.startswith("VUID-") else page
    return template.replace("{page}", page).replace("{vuid}", anchor)


def in_order(rule_ids: Iterable[str]) -> list[str]:
    """By page, then by number."""
    return sorted(rule_ids, key=lambda rule: (page_of(rule), number(rule) or rule))
