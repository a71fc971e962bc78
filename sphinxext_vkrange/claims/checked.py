"""An example after checking: one case, a list of cases, or the cells of a sweep."""

from dataclasses import dataclass, field

from ..engine import scope
from ..engine.facts import Value
from ..engine.run import Result
from ..errors import ExampleError
from ..readers.context import Context
from ..readers.defaults import build
from ..readers.drafts import Draft
from . import expect, facts
from .expect import Claim, Mismatch


@dataclass(slots=True)
class Case:
    draft: Draft
    result: Result
    claim: Claim
    mismatches: list[Mismatch]
    label: str = ""
    #: An author wrote the label. Otherwise it is made of what the case changes.
    is_label_written: bool = False
    #: It has no label and changes nothing, so its label only says so.
    is_as_given: bool = False

    @property
    def notes(self) -> list[str]:
        """What is legal but suspect, and what the case uses that has rules which we lack."""
        return [*self.result.notes, *scope.notes(self.result.example)]


def check_case(
    draft: Draft, claim: Claim, context: Context, label: str = "", with_step_claims: bool = True
) -> Case:
    of_steps = {
        index: expect.read(*step.expect)
        for index, step in enumerate(draft.steps)
        if step.expect and with_step_claims
    }
    is_itemised = any(own.is_of_verdict for own in of_steps.values())
    result = Result(build(draft, context), is_itemised)
    # A step that is claimed to break a rule takes the place of the "valid" that goes unsaid.
    is_left_to_a_step = not claim.is_of_verdict and any(
        own.verdict == "invalid" for own in of_steps.values()
    )
    found = expect.mismatches(
        claim._replace(verdict="") if is_left_to_a_step else claim, result, draft
    )
    for index, own in of_steps.items():
        found += expect.mismatches_of_step(own, result, index, draft)
    return Case(
        draft,
        result,
        claim._replace(verdict="invalid") if is_left_to_a_step else claim,
        found,
        label,
    )


@dataclass(slots=True)
class Checked:
    #: What the body gives, before any case or sweep. Later examples can use its image and device.
    body: Draft
    cases: list[Case]
    #: "single", "cases" or "sweep".
    form: str = "single"
    #: A sweep's paths, each with the labels of its values. The last one varies fastest.
    axes: dict[str, list[str]] = field(default_factory=dict)
    #: Of the claims in the body that no case uses.
    body_mismatches: list[Mismatch] = field(default_factory=list)

    @property
    def mismatches(self) -> list[Mismatch]:
        if self.form == "single":
            return self.cases[0].mismatches
        noun = "Case" if self.form == "cases" else "Cell"
        return self.body_mismatches + [
            mismatch.reworded(f'{noun} "{case.label}": {mismatch}')
            for case in self.cases
            for mismatch in case.mismatches
        ]

    @property
    def notes(self) -> list[str]:
        """The notes of all cases, each once."""
        return list(dict.fromkeys(note for case in self.cases for note in case.notes))

    def fact(self, name: str) -> Value:
        """A fact that every case agrees on."""
        wanted = facts.name_of(name)
        first, *others = (facts.value_of(case.result, wanted) for case in self.cases)
        if any(other != first for other in others):
            raise ExampleError(f"`{name}` differs from case to case.")
        return first
