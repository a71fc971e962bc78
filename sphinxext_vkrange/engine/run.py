"""Run the rules on an example."""

from collections.abc import Hashable
from typing import Any, NamedTuple

from ..vulkan.ranges import Clear
from ..vulkan.unknown import Undecided, assuming
from ..wording import code
from .example import Example
from .rule import HOLDS, RULES, Broken, Holds, Outcome, Rule, RuleSet
from .sets import stages

_MOST_PATHS = 48


class Finding(NamedTuple):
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


def _finding(example: Example, rule_id: str, verdict: _Verdict, path: str) -> Finding:
    is_one_of_several = ".ranges." in path and len(example.selections) > 1
    where = f"`ranges[{path.rpartition('.')[2]}]`: " if is_one_of_several else ""
    if isinstance(verdict, Broken):
        member = f"{path}.{verdict.member}"
        return Finding(rule_id, "broken", where + verdict.problem, verdict.fix, member)
    if isinstance(verdict, Holds):
        return Finding(rule_id, "holds", verdict.why and where + verdict.why, member=path)
    return Finding(rule_id, "undecided", f"{where}Depends on {code(verdict)}.", "", path, verdict)


class Result:
    """The findings on one example. Each stage runs only if those before it pass."""

    def __init__(self, example: Example) -> None:
        self.example = example
        self.broken: list[Finding] = []
        #: The rules that hold and those that are undecided, each with its verdict and its path.
        self.held: dict[str, tuple[Holds, str]] = {}
        self.open: dict[str, tuple[tuple[str, ...], str]] = {}
        self.failed_stage: str | None = None
        #: The stage after the one that failed.
        self.skipped_stage: str | None = None
        self._sets_run: list[RuleSet[Any]] = []
        bits = example.possible_bits
        for stage, steps in stages(example):
            if self.broken:
                self.skipped_stage = stage
                break
            for rules, subject, path in steps:
                self._sets_run.append(rules)
                self._run(rules.for_bits(bits), subject, path)
            self.failed_stage = stage if self.broken else None
        if isinstance(example.operation, Clear):
            # Some rules ran once for each range. They count under their worst result.
            for rule_id in [*self.open, *(finding.rule for finding in self.broken)]:
                self.held.pop(rule_id, None)
            for finding in self.broken:
                self.open.pop(finding.rule, None)

    def _run(self, rules: list[Rule], subject: object, path: str) -> None:
        verdict: _Verdict | None
        for rule in rules:
            try:
                if (verdict := rule.check(subject)) is None:
                    continue
            except Undecided as undecided:
                if undecided.question is None:
                    verdict = (undecided.missing,)
                elif (verdict := _explore(rule, subject, undecided)) is None:
                    continue
            if type(verdict) is Holds:
                self.held[rule.id] = verdict, path
            elif type(verdict) is tuple:
                self.open[rule.id] = verdict, path
            else:
                self.broken.append(_finding(self.example, rule.id, verdict, path))

    @property
    def valid(self) -> bool:
        return not self.broken

    def has_run(self, rule_id: str) -> bool:
        """False for a rule of a stage after the one that failed, or of another operation."""
        return any(RULES[rule_id] in rules.rules for rules in self._sets_run)

    @property
    def missing(self) -> list[str]:
        """The values that undecided rules wait for."""
        return sorted({name for names, _path in self.open.values() for name in names})

    def unbroken(self, rule_id: str) -> Finding:
        """The finding of a rule in `held` or `open`."""
        return _finding(self.example, rule_id, *(self.held.get(rule_id) or self.open[rule_id]))

    @property
    def holding(self) -> list[Finding]:
        return list(map(self.unbroken, self.held))

    @property
    def undecided(self) -> list[Finding]:
        return list(map(self.unbroken, self.open))
