"""`cases`: overrides that are merged onto the body."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..errors import ExampleError
from ..readers.context import Context, device_of
from ..readers.drafts import Draft, StepDraft
from ..readers.parts import PARTS, merge
from ..schema import values
from ..schema.members import Members, key_among
from ..schema.yaml_text import line_of
from ..words.wording import shorten
from . import expect
from .checked import Case, Checked, check_case
from .expect import Claim
from .unused import false_unused_claims

CASE_LIMIT = 10_000
#: Steps, regions and ranges multiply the work of every case.
ITEM_LIMIT = 50_000

_CASE_KEYS = (*PARTS, "expect", "label")


def within_limits(cases: int, body: Draft, what: str, line: int | None) -> None:
    if cases > CASE_LIMIT:
        raise ExampleError(f"{cases:,} {what} are past the limit of {CASE_LIMIT:,}.", line)
    if cases * body.count_items() > ITEM_LIMIT:
        raise ExampleError(
            f"The {what} are past the limit of {ITEM_LIMIT:,} steps, regions and ranges in all.",
            line,
        )


def one_line(value: object, depth: int = 0) -> str:
    """A value on one line, much as it was written."""
    if isinstance(value, Mapping) and depth < 6:
        members = (f"{key}: {one_line(item, depth + 1)}" for key, item in value.items())
        return "{" + ", ".join(members) + "}"
    if isinstance(value, list | tuple) and depth < 6:
        return "[" + ", ".join(one_line(item, depth + 1) for item in value) + "]"
    return str(value)


def override(
    draft: Draft,
    path: str,
    value: object,
    line: int | None,
    context: Context,
    onto_default: bool = False,
) -> None:
    """Merge a value in under a path such as ``view.layerCount``.

    With `onto_default`, a device's members change the default device rather than replace it.
    """
    part, *members = path.split(".", 8)
    for member in reversed(members):
        value = {member: value}
    part = key_among(part, PARTS)
    if line:
        draft.lines[".".join((part, *members[-1:]))] = line
    if part == "device" and draft.device is None and onto_default:
        draft.device = device_of(draft, context)
    merge(draft, part, value, line, context)


def members_set(body: Draft, path: str, value: object, context: Context) -> Members:
    """What an override comes to by itself, by the path of each member."""
    override(draft := body.emptied(), path, value, None, context)
    return draft.flat_members()


def refuse_overlap(body: Draft, overrides: list[tuple[str, object]], context: Context) -> None:
    """Two paths may spell one member, and then one of their values would go unchecked."""
    seen: set[str] = set()
    for path, value in overrides:
        is_whole = path in ("image", "device") or re.fullmatch(r"images\.[^.]*", path)
        if is_whole and (not isinstance(value, Mapping) or "from" in value):
            continue  # It is a name, whose members are there to be overridden.
        members = members_set(body, path, value, context)
        own = {name for name, member in members.items() if member is not True}
        if twice := seen & own:
            raise ExampleError(f"`{min(twice)}` is given twice.")
        seen |= own


def check_cases(
    body: Draft, cases: Any, line: int | None, claim: Claim, context: Context
) -> Checked:
    if not isinstance(cases, list | tuple) or not cases:
        raise values.expected("a list of overrides", cases or None).within("cases", line)
    within_limits(len(cases), body, "cases", line)
    checked = [
        _check_one(body, case, line_of(cases, index), claim, context)
        for index, case in enumerate(cases)
    ]
    is_unused = claim is not expect.VALID and all("expect" in case for case in cases)
    of_body = false_unused_claims(body, claim if is_unused else None, checked, context)
    return Checked(body, checked, "cases", body_mismatches=of_body)


def _without_claims_of(body: Draft, steps: tuple[StepDraft, ...]) -> tuple[StepDraft, ...]:
    """A case's `expect` replaces the body's, and so also those in the body's steps."""
    inherited = {id(step.expect) for step in body.steps}
    return tuple(
        step._replace(expect=None) if id(step.expect) in inherited else step for step in steps
    )


def _check_one(body: Draft, case: object, line: int | None, claim: Claim, context: Context) -> Case:
    draft, label = replace(body, lines={}), ""
    overrides: list[tuple[str, object]] = []
    try:
        if not isinstance(case, Mapping):
            raise values.expected("a mapping of overrides", case)
        for key, value in case.items():
            key_line = line_of(case, key)
            try:
                if key == "label":
                    label = shorten(values.text(value, "a label"), 400)
                elif key == "expect":
                    claim = expect.read(value, key_line)
                else:
                    key_among(key.partition(".")[0] if isinstance(key, str) else key, _CASE_KEYS)
                    override(draft, key, value, key_line, context, onto_default=True)
                    overrides.append((key, value))
            except ExampleError as error:
                error.line = error.line or key_line
                raise
        if len(overrides) > 1 and any("." in key for key, _value in overrides):
            refuse_overlap(draft, overrides, context)
        changes = (f"{key}: {one_line(value)}" for key, value in overrides)
        if "expect" in case:
            draft.steps = _without_claims_of(body, draft.steps)
        title = label or shorten(", ".join(changes), 200) or "as given"
        found = check_case(draft, claim, context, title)
        found.is_label_written = bool(label)
        found.is_as_given = not label and not overrides
    except ExampleError as error:
        raise ExampleError(f"In a case: {error.message}", error.line or line) from None
    for mismatch in found.mismatches:
        # What a case takes over from the body is still that case's fault.
        mismatch.line = mismatch.line if "expect" in case and mismatch.line else line
    return found
