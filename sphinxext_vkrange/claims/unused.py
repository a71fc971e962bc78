"""Claims in a body that no case or cell takes over. They are shown, so they have to be true."""

from collections.abc import Iterable
from dataclasses import replace

from ..errors import ExampleError
from ..readers.context import Context
from ..readers.drafts import Draft
from .checked import Case, check_case
from .expect import NOTHING, Claim, Mismatch

_WHY = "No case uses this claim, so it is held against the body"


def false_unused_claims(
    body: Draft, claim: Claim | None, users: Iterable[Case], context: Context
) -> list[Mismatch]:
    """`claim` is the body's own, if that is unused. `users` checked their steps' claims."""
    used = {id(step.expect) for case in users for step in case.draft.steps}
    steps = tuple(
        step._replace(expect=None) if id(step.expect) in used else step for step in body.steps
    )
    lines = [step.expect[1] for step in steps if step.expect]
    if claim is None and not lines:
        return []
    line = lines[0] if claim is None else claim.line
    try:
        alone = check_case(replace(body, steps=steps), claim or NOTHING, context)
    except ExampleError as error:
        raise ExampleError(f"{_WHY}: {error.message}", error.line or line) from None
    return [Mismatch.at(each.line or line, f"{_WHY}: {each}") for each in alone.mismatches]
