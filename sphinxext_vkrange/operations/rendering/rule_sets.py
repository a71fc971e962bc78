"""The sets of rules for each kind of attachment, and the examples that their rules share."""

from collections.abc import Callable
from string import Template
from typing import Any

from ...engine.current_layout import Attempt
from ...engine.rule import RuleSet, Subject
from ...words.translation import translatable
from .structure import COLOR, ROLES, Attachment, Role

_ByRole = dict[Role | None, RuleSet[Subject]]


def noun_of(role: Role | None, is_resolve_target: bool) -> str:
    attachment = translatable("an attachment")
    if role:
        attachment = translatable("a {kind} attachment", kind=translatable(role.noun))
    if is_resolve_target:
        return translatable("the resolve target of {attachment}", attachment=attachment)
    return attachment


def _sets(*, is_resolve_target: bool) -> _ByRole[Any]:
    return {
        role: RuleSet(
            role=role or COLOR,
            **(role or COLOR)._asdict(),
            Noun=(role or COLOR).noun.title(),
            is_resolve_target=is_resolve_target,
            what=(what := noun_of(role, is_resolve_target)),
            What=what.capitalize(),
        )
        for role in (None, *ROLES)
    }


#: By role, with None for any. A target is what an attachment is resolved into.
rule_for: _ByRole[Attachment] = _sets(is_resolve_target=False)
target_rule_for: _ByRole[Attachment] = _sets(is_resolve_target=True)
layout_rule_for: _ByRole[Attempt] = _sets(is_resolve_target=False)
target_layout_rule_for: _ByRole[Attempt] = _sets(is_resolve_target=True)
rule, target_rule = rule_for[None], target_rule_for[None]


def one_attachment(members: str = "", image: str = "", more: str = "") -> Callable[[Any], str]:
    """An example with these members, on an image with those. `more` is for the rendering.

    They may have words of the row, such as the `$usage` and the `$layout` of its set's role.
    """

    def example(row: Any) -> str:
        role = getattr(row, "role", COLOR)
        of = f"format: {'R8_UNORM' if role is COLOR else 'D24_UNORM_S8_UINT'}"
        described = "{" + ", ".join(filter(None, (of, image))) + "}"
        images, own = f"image: {described}", members
        if getattr(row, "is_resolve_target", False):
            images = f"images:\n  many: {{{of}, samples: 4}}\n  one: {described}"
            own = "image: many, resolve: {" + ", ".join(filter(None, ("image: one", own))) + "}"
        attachment = f"[{{{own}}}]" if role is COLOR else f"{{{own}}}"
        lines = (images, "rendering:", more and f"  {more}", f"  {role.member}: {attachment}")
        return Template("\n".join(filter(None, lines))).substitute(vars(row))

    return example
