"""One claim about a whole block, shared out among its reports."""

from ..errors import NoSuchValue
from . import expect, facts
from .checked import Case
from .expect import Claim


def _has_value(case: Case, name: facts.Name) -> bool:
    try:
        facts.value_of(case.result, name)
    except NoSuchValue:
        return False
    return True


def _breaks(case: Case, candidates: list[str]) -> bool:
    return any(finding.rule in candidates for finding in case.result.broken)


def assign_claim(claim: Claim, cases: list[Case]) -> None:
    """Give each structure its part of the claim. What fits none of them goes to the last."""
    last = next((case for case in reversed(cases) if not case.result.valid), cases[-1])
    unmet = [rule for rule in claim.breaks if not any(_breaks(case, rule) for case in cases)]
    for case in cases:
        own = [rule for rule in claim.breaks if _breaks(case, rule)]
        if case is last:
            own += unmet
        # A false claim of validity points at the member at fault, not at the claim.
        case.claim = expect.VALID
        if own or (
            claim.verdict == "invalid"
            and not claim.breaks
            and (case is last or not case.result.valid)
        ):
            case.claim = claim._replace(breaks=tuple(own), of_facts=())
        elif claim.verdict == "invalid" and not claim.breaks_no_other:
            case.claim = expect.NOTHING
    for fact in claim.of_facts:
        owner = next((case for case in reversed(cases) if _has_value(case, fact[0])), cases[-1])
        owner.claim = owner.claim._replace(of_facts=(*owner.claim.of_facts, fact))
