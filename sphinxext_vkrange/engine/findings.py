"""What the rules say."""

from typing import Any, NamedTuple

from ..vulkan.unknown import Undecided
from ..words.translation import translatable
from ..words.wording import code
from .explore import explore
from .rule import RULES, Broken, Holds, RuleSet, Verdict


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
    #: The index in `steps`. None for an image, and in an example that has no `steps`.
    step: int | None = None

    @property
    def message(self) -> str:
        return f"{self.problem} {self.fix}" if self.fix else self.problem

    def __str__(self) -> str:
        return f"{self.rule}: {self.message}"


class PlaceInExample(NamedTuple):
    """Where in an example a rule ran."""

    path: str
    label: str
    is_image: bool
    step: int | None


def _finding(
    rule_id: str, verdict: Holds | Broken | tuple[str, ...], place: PlaceInExample
) -> Finding:
    path, label, step = place.path, place.label, place.step
    if isinstance(verdict, Broken):
        member = f"{path}.{verdict.member}" if verdict.member else path
        return Finding(rule_id, "broken", label + verdict.problem, verdict.fix, member, step=step)
    if isinstance(verdict, Holds):
        why = (
            translatable("{label}{why}", label=label, why=verdict.why)
            if label and verdict.why
            else verdict.why
        )
        return Finding(rule_id, "holds", why, member=path, step=step)
    words = translatable("{label}Depends on {missing}.", label=label, missing=code(verdict))
    return Finding(rule_id, "undecided", words, "", path, verdict, step)


class SkippedStage(NamedTuple):
    name: str
    #: How a sentence about it starts, if not with its name.
    title: str = ""


class Findings:
    """The outcome of each rule that has run and applies."""

    def __init__(self) -> None:
        self.broken: list[Finding] = []
        #: Most of these are only ever counted, so a `Finding` is made of one on demand.
        self.held: dict[str, tuple[Holds, PlaceInExample]] = {}
        self.open: dict[str, tuple[tuple[str, ...], PlaceInExample]] = {}
        self.failed_stage: str | None = None
        #: The stage after the one that failed.
        self.skipped_stage: SkippedStage | None = None
        self._sets_run: set[RuleSet[Any]] = set()

    def run(self, rules: RuleSet[Any], subject: object, place: PlaceInExample) -> None:
        self._sets_run.add(rules)
        for rule in rules.that_may_apply(subject):
            try:
                verdict: Verdict = rule.body(subject, *rule.values)
            except Undecided as undecided:
                verdict = explore(rule, subject, undecided)
            if verdict is None:
                continue
            if type(verdict) is Holds:
                self.held[rule.id] = verdict, place
            elif type(verdict) is tuple:
                self.open[rule.id] = verdict, place
            else:
                self.broken.append(_finding(rule.id, verdict, place))

    def include(self, other: "Findings") -> None:
        self.broken += other.broken
        self.held |= other.held
        self.open |= other.open
        self._sets_run |= other._sets_run

    def keep_worst(self) -> None:
        """A rule that ran more than once, as for each range, counts under its worst result."""
        for rule_id in self.open:
            self.held.pop(rule_id, None)
        for finding in self.broken:
            self.held.pop(finding.rule, None)
            self.open.pop(finding.rule, None)

    def reopen(self, missing: str) -> None:
        """Have each rule that holds be undecided."""
        self.open |= {rule: ((missing,), place) for rule, (_holds, place) in self.held.items()}
        self.held = {}

    @property
    def valid(self) -> bool:
        return not self.broken

    def has_run(self, rule_id: str) -> bool:
        """False for a rule of a stage after the one that failed, or of another operation."""
        return any(RULES[rule_id] in rules.rules for rules in self._sets_run)

    @property
    def missing(self) -> list[str]:
        """The values that undecided rules wait for."""
        return sorted({name for names, _place in self.open.values() for name in names})

    def unbroken(self, rule_id: str) -> Finding:
        """The finding of a rule in `held` or `open`."""
        return _finding(rule_id, *(self.held.get(rule_id) or self.open[rule_id]))

    @property
    def holding(self) -> list[Finding]:
        return list(map(self.unbroken, self.held))

    @property
    def undecided(self) -> list[Finding]:
        return list(map(self.unbroken, self.open))
