"""Run the rules on an example."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from ..vulkan.example import Example
from ..vulkan.unknown import Undecided, assuming
from ..wording import code
from .rule import HOLDS, RULES, Broken, Holds, Outcome, Rule
from .sets import stages

_MOST_PATHS = 48


@dataclass(frozen=True, slots=True)
class Finding:
    """What one rule says about one example."""

    #: The full ID.
    rule: str
    #: "holds", "broken" or "undecided".
    status: str
    problem: str
    fix: str = ""
    #: The path of the member at fault, such as "view.layerCount".
    member: str = ""
    #: The values that would decide an undecided rule.
    missing: tuple[str, ...] = ()

    @property
    def message(self) -> str:
        return f"{self.problem} {self.fix}".rstrip()

    def __str__(self) -> str:
        return f"{self.rule}: {self.message}"


#: An outcome, or the names of the values that leave it open.
_Verdict = Holds | Broken | tuple[str, ...]


def _explore(rule: Rule, subject: object, first: Undecided) -> _Verdict | None:
    """Run a rule on both answers to each question that it asks about an unknown value."""
    missing = {first.missing: None}
    if first.question is None:
        return tuple(missing)
    pending: list[dict[Hashable, bool]] = [{first.question: True}, {first.question: False}]
    broken: list[Broken] = []
    others: list[Outcome] = []
    for _ in range(_MOST_PATHS):
        answers = pending.pop()
        try:
            outcome = assuming(answers, rule.check, subject)
        except Undecided as undecided:
            missing[undecided.missing] = None
            if undecided.question is None:
                break
            pending += [answers | {undecided.question: answer} for answer in (True, False)]
            continue
        if isinstance(outcome, Broken):
            broken.append(outcome)
        else:
            others.append(outcome)
        if broken and others:
            break
        if not pending:
            if broken:
                # The shortest account is the one that rests on no assumed answer.
                return min(broken, key=lambda found: len(found.problem))
            if None in others:
                return None
            return others[0] if others.count(others[0]) == len(others) else HOLDS
    return tuple(missing)


def _finding(rule: Rule, verdict: _Verdict, path: str) -> Finding:
    where = f"`ranges[{path.rpartition('.')[2]}]`: " if ".ranges." in path else ""
    if isinstance(verdict, Broken):
        member = f"{path}.{verdict.member}"
        return Finding(rule.id, "broken", where + verdict.problem, verdict.fix, member)
    if isinstance(verdict, Holds):
        return Finding(rule.id, "holds", verdict.why and where + verdict.why, member=path)
    return Finding(rule.id, "undecided", f"{where}Depends on {code(verdict)}.", "", path, verdict)


class Result:
    """The findings on one example. Each stage runs only if those before it pass."""

    def __init__(self, example: Example) -> None:
        self.example = example
        self.failed_stage: str | None = None
        self._verdicts: list[tuple[Rule, _Verdict, str]] = []
        self.broken: list[Finding] = []
        verdict: _Verdict | None
        for stage, steps in stages(example):
            for rules, subject, path in steps:
                for rule in rules.rules:
                    try:
                        verdict = rule.check(subject)
                    except Undecided as undecided:
                        verdict = _explore(rule, subject, undecided)
                    if verdict is None:
                        continue
                    if type(verdict) is Broken:
                        self.broken.append(_finding(rule, verdict, path))
                    else:
                        self._verdicts.append((rule, verdict, path))
            if self.broken:
                self.failed_stage = stage
                break

    @property
    def valid(self) -> bool:
        return not self.broken

    def has_run(self, rule_id: str) -> bool:
        """False for a rule of a stage after the one that failed, or of another operation."""
        for stage, steps in stages(self.example):
            if any(RULES[rule_id] in rules.rules for rules, _subject, _path in steps):
                return True
            if stage == self.failed_stage:
                break
        return False

    @property
    def skipped_stage(self) -> str | None:
        """The stage after the one that failed."""
        names = [stage for stage, _steps in stages(self.example)] if self.failed_stage else []
        return dict(pairwise(dict.fromkeys(names))).get(self.failed_stage or "")

    @property
    def missing(self) -> list[str]:
        """The values that undecided rules wait for."""
        names = {
            name for _, verdict, _ in self._verdicts if type(verdict) is tuple for name in verdict
        }
        return sorted(names)

    def _findings(self, kind: type, outranking: list[Finding]) -> list[Finding]:
        # A clear runs some rules once per range; each is listed once, under its worst result.
        taken = {finding.rule for finding in outranking}
        findings = []
        for rule, verdict, path in self._verdicts:
            if type(verdict) is kind and rule.id not in taken:
                taken.add(rule.id)
                findings.append(_finding(rule, verdict, path))
        return findings

    @cached_property
    def undecided(self) -> list[Finding]:
        return self._findings(tuple, self.broken)

    @cached_property
    def holding(self) -> list[Finding]:
        return self._findings(Holds, self.broken + self.undecided)
