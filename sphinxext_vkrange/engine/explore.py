"""Running a rule that asks about unknown values."""

from collections.abc import Hashable

from ..vulkan.unknown import Undecided, assuming
from .rule import HOLDS, Broken, Rule, Verdict

_MOST_PATHS = 48


def explore(rule: Rule, subject: object, first: Undecided) -> Verdict:
    """Run a rule on both answers to each question that it asks about an unknown value."""
    if (question := first.question) is None:
        return (first.missing,)
    missing = {first.missing: None}
    pending: list[dict[Hashable, bool]] = [{question: True}, {question: False}]
    broken: list[Broken] = []
    others: list[Verdict] = []
    for _ in range(_MOST_PATHS):
        answers = pending.pop()
        try:
            outcome = assuming(answers, rule.check, subject)
        except Undecided as undecided:
            missing[undecided.missing] = None
            if (question := undecided.question) is None:
                break
            pending += answers | {question: True}, answers | {question: False}
            continue
        if isinstance(outcome, Broken):
            broken.append(outcome)
        else:
            others.append(outcome)
        if broken and others:
            break
        if not pending:
            if broken:
                # Assumed answers add clauses to a message, so take the shortest.
                return min(broken, key=lambda found: len(found.problem))
            if None in others:
                return None
            return others[0] if others.count(others[0]) == len(others) else HOLDS
    return tuple(missing)
