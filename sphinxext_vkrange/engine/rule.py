"""What a rule is, what it can say, and the decorator that makes one of a function."""

import inspect
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from string import Template
from types import SimpleNamespace
from typing import Any, Concatenate, Generic, ParamSpec, TypeVar

Subject = TypeVar("Subject")
Values = ParamSpec("Values")
Function = TypeVar("Function", bound=Callable[..., object])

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


#: A function of a subject and then of a row's values. Its docstring has a summary, a blank line,
#: and an example in which ``<a / b>`` makes the rule hold or break.
Body = Callable[Concatenate[Subject, Values], Outcome]
#: The text for a ``$name`` in a docstring, or a function that makes it from the row.
Word = str | Callable[[Any], str]


@dataclass(slots=True, eq=False)
class Rule:
    id: str
    #: The reference page of the spec that states the rule.
    page: str
    values: tuple[object, ...]
    words: Mapping[str, object]
    #: The names that differ in the example, if this is the rule of a `2` form.
    renamed: Mapping[str, str]
    body: Callable[..., Outcome] = field(init=False)

    def check(self, subject: object) -> Verdict:
        return self.body(subject, *self.values)

    def _documentation(self) -> tuple[str, str]:
        _subject, *bound = inspect.signature(self.body).bind(None, *self.values).arguments.items()
        arguments = dict(bound)
        words = {**vars(self.body).get("words", {}), **self.words}
        row = SimpleNamespace(**words | arguments)
        texts = arguments | {name: it(row) if callable(it) else it for name, it in words.items()}
        docstring = Template(inspect.getdoc(self.body) or "").substitute(texts)
        summary, _, example = docstring.partition("\n\n")
        return summary, example or texts["example"]

    def _example(self, choice: str) -> str:
        example = self._documentation()[1]
        for old, new in self.renamed.items():
            example = example.replace(f"{old}:", f"{new}:")
        return _BAR.sub(" | ", _CHOICE.sub(choice, example))

    @property
    def summary(self) -> str:
        return " ".join(self._documentation()[0].split())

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

    def __init__(self, page: str = "", **words: object) -> None:
        #: The reference page of the rules whose IDs name none.
        self.page = page
        self.rules: list[Rule] = []
        self._words = words
        self._renamed: Mapping[str, str] = {}
        self._second_form: RuleSet[Subject] | None = None

    def that_may_apply(self, subject: Subject) -> list[Rule]:
        return self.rules

    def second_form(self, renamed: Mapping[str, str]) -> "RuleSet[Subject]":
        """A set for the `2` form, which also gets each rule that this one gets from now on.

        `renamed` has the `2` form's name for each page and for the operation's key.
        """
        second = self._second_form = RuleSet(renamed[self.page], **self._words)
        second._renamed = renamed
        return second

    def _add(self, rule_id: str, values: tuple[object, ...], words: Mapping[str, Word]) -> Rule:
        page = self.page
        if rule_id.startswith("VUID-"):
            _, page, rule_id = rule_id.split("-", 2)
            page = self._renamed.get(page, page)
        if not rule_id.startswith(("VKRANGE-", "SYNC-")):
            rule_id = f"VUID-{page}-{rule_id}"
        # Two commands that take one structure share its rules.
        rule = Rule(rule_id, page, values, {**self._words, **words}, self._renamed)
        rule = RULES.setdefault(rule_id, rule)
        if rule in self.rules or rule.values != values:
            raise ValueError(f"{rule_id} is defined twice")
        self.rules.append(rule)
        return rule

    def __call__(
        self, rule_id: str, *values: object, first_form_only: bool = False, **words: Word
    ) -> Callable[[Body[Subject, Values]], Body[Subject, Values]]:
        """One row: an ID, the values for the body, and words for its docstring.

        An ID may leave out "VUID-" with the set's page. Rules run in the order of their rows.
        """
        added = [self._add(rule_id, values, words)]
        if self._second_form and not first_form_only:
            added.append(self._second_form._add(rule_id, values, words))

        def give_body(body: Body[Subject, Values]) -> Body[Subject, Values]:
            for rule in added:
                if getattr(rule, "body", body) is not body:
                    raise ValueError(f"{rule.id} is defined twice")
                rule.body = body
            return body

        return give_body


def explained(**words: Word) -> Callable[[Function], Function]:
    """Words for all the rows of a body. `example` serves a docstring that has none."""

    def give_words(body: Function) -> Function:
        vars(body)["words"] = words
        return body

    return give_words
