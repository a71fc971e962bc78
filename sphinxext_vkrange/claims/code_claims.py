"""One claim about a whole block, shared out among its reports."""

from bisect import bisect_left
from copy import copy

from ..cpp.parts import Location, Part
from ..engine.example import Example
from ..engine.run import Result
from ..errors import NoSuchValue
from ..programs.runner import CheckedRecord, Runner
from ..readers.drafts import Draft
from . import expect, facts
from .checked import Case
from .code_reports import located
from .expect import Claim


def _has_value(case: Case, name: facts.Name) -> bool:
    try:
        facts.value_of(case.result, name)
    except NoSuchValue:
        return False
    return True


def _breaks(case: Case, candidates: list[str]) -> bool:
    return any(finding.rule in candidates for finding in case.result.broken)


def _share_claim(claim: Claim, cases: list[Case]) -> None:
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


def _as_sequence(runner: Runner, shown: dict[int, CheckedRecord]) -> Result:
    """The finished run as an example with `steps`. `shown` has them by their moments."""
    whole = Result(Example(runner.examples.device, {}, [], is_sequence=True))
    images = dict(
        zip(runner.examples.named_images(), runner.examples.creations.values(), strict=True)
    )
    steps = [checked.result.example.steps[0] for checked in shown.values()]
    whole.example = whole.example._replace(images=images, steps=steps)
    whole.steps_run = len(steps)
    # A change that is not shown counts with the next step that is.
    moments, whole.state = list(shown), copy(runner.state)
    whole.state.history = [(bisect_left(moments, at), it) for at, it in runner.state.history]
    whole.script = [moment.effects for moment in runner.moments], moments
    return whole


def _is_of_program(name: facts.Name) -> bool:
    return name.image is not None or name.step is not None


def judge(
    claim: Claim,
    cases: list[tuple[Case, CheckedRecord]],
    runner: Runner,
    shown: dict[int, CheckedRecord],
    code: Part,
) -> None:
    """Give each case its mismatches, and a shared fault once. Those of the claim have no line."""
    of_reports = tuple(fact for fact in claim.of_facts if not _is_of_program(fact[0]))
    _share_claim(claim._replace(of_facts=of_reports), [case for case, _checked in cases])
    seen: set[tuple[Location, str, str]] = set()
    for case, checked in cases:
        claim_of_case, path = case.claim, [*checked.record.path, *checked.submitted_by]
        if claim_of_case.verdict == "valid":
            for finding in case.result.broken:
                location = checked.location_of(finding.member)
                if (fault := (location, finding.rule, finding.problem)) not in seen:
                    seen.add(fault)
                    case.mismatches.append(located(expect.not_valid(finding), location, path, code))
            claim_of_case = claim_of_case._replace(verdict="")
        case.mismatches += expect.mismatches(claim_of_case, case.result, case.draft)
    if of_program := tuple(fact for fact in claim.of_facts if _is_of_program(fact[0])):
        only_facts = expect.NOTHING._replace(of_facts=of_program)
        cases[-1][0].mismatches += expect.mismatches(
            only_facts, _as_sequence(runner, shown), Draft()
        )
