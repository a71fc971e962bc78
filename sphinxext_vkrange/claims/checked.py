"""An example after checking: one case, a list of cases, or the cells of a sweep."""

from dataclasses import dataclass, field

from ..engine import scope
from ..engine.facts import Value
from ..engine.run import Result
from ..errors import ExampleError
from ..readers.defaults import build
from ..readers.drafts import Context, Draft
from . import expect, facts
from .expect import Claim, Mismatch


@dataclass(slots=True)
class Case:
    draft: Draft
    result: Result
    claim: Claim
    mismatches: list[Mismatch]
    label: str = ""


def check_case(draft: Draft, claim: Claim, context: Context, label: str = "") -> Case:
    result = Result(build(draft, context))
    return Case(draft, result, claim, expect.mismatches(claim, result, draft), label)


@dataclass(slots=True)
class Checked:
    #: What the body gives, before any case or sweep. Later examples can use its image and device.
    body: Draft
    cases: list[Case]
    #: "single", "cases" or "sweep".
    form: str = "single"
    #: A sweep's paths, each with the labels of its values. The last one varies fastest.
    axes: dict[str, list[str]] = field(default_factory=dict)

    @property
    def mismatches(self) -> list[Mismatch]:
        if self.form == "single":
            return self.cases[0].mismatches
        noun = "Case" if self.form == "cases" else "Cell"
        return [
            Mismatch.at(mismatch.line, f'{noun} "{case.label}": {mismatch}')
            for case in self.cases
            for mismatch in case.mismatches
        ]

    @property
    def notes(self) -> list[str]:
        """What the cases use that has rules which are not checked."""
        found = (note for case in self.cases for note in scope.notes(case.result.example))
        return list(dict.fromkeys(found))

    def fact(self, name: str) -> Value:
        """A fact that every case agrees on."""
        wanted = facts.name_of(name)
        first, *others = (facts.value_of(case.result, wanted) for case in self.cases)
        if any(other != first for other in others):
            raise ExampleError(f"`{name}` differs from case to case.")
        return first
