"""What a rule is, and what it can say."""

import inspect
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

Subject = TypeVar("Subject")

_BAR = re.compile(r" ?\| ")
_CHOICE = re.compile(r"<([^<>]*?) ?/ ?([^<>]*)>")


@dataclass(slots=True)
class Holds:
    """Only a rule that bears on the range says why. The page shows those and counts the rest."""

    why: str = ""


@dataclass(slots=True)
class Broken:
    problem: str
    fix: str
    #: The member at fault, for the line that an error points to.
    member: str


Outcome = Holds | Broken | None
#: An outcome, or the names of the unknown values that leave it open.
Verdict = Outcome | tuple[str, ...]
HOLDS = Holds()
NOT_APPLICABLE = None


@dataclass(frozen=True, slots=True, eq=False)
class Rule:
    id: str
    check: Callable[[Any], Verdict]
    #: A summary, a blank line, and an example in which ``<a / b>`` makes the rule hold or break.
    documentation: str
    #: The reference page of the spec that states the rule.
    page: str
    #: Flags and usages of which an example needs one for the rule to apply. It saves time, no more.
    only_with: frozenset[str]

    def _part(self, index: int) -> str:
        return inspect.cleandoc(self.documentation).partition("\n\n")[index]

    def _example(self, choice: str) -> str:
        return _BAR.sub(" | ", _CHOICE.sub(choice, self._part(2)))

    @property
    def summary(self) -> str:
        return " ".join(self._part(0).split())

    @property
    def holding_example(self) -> str:
        return self._example(r"\1")

    @property
    def breaking_example(self) -> str:
        return self._example(r"\2")


#: Every rule by its ID. Importing `operations.registry` fills it.
RULES: dict[str, Rule] = {}


class RuleSet(Generic[Subject]):
    """The rules that run on one kind of subject. An instance is the decorator that adds one."""

    def __init__(self, page: str = "") -> None:
        #: The reference page of those of its rules that have no VUID.
        self.page = page
        self.rules: list[Rule] = []

    def applicable(self, _subject: Subject) -> list[Rule]:
        return self.rules

    def add(
        self,
        rule_id: str,
        check: Callable[[Subject], Outcome],
        documentation: str,
        only_with: Iterable[str] = (),
    ) -> None:
        if rule_id in RULES:
            raise ValueError(f"{rule_id} is defined twice")
        page = rule_id.split("-")[1] if rule_id.startswith("VUID-") else self.page
        RULES[rule_id] = Rule(rule_id, check, documentation, page, frozenset(only_with))
        self.rules.append(RULES[rule_id])

    def __call__(
        self, rule_id: str
    ) -> Callable[[Callable[[Subject], Outcome]], Callable[[Subject], Outcome]]:
        def register(check: Callable[[Subject], Outcome]) -> Callable[[Subject], Outcome]:
            self.add(rule_id, check, check.__doc__ or "")
            return check

        return register
