"""What `expect` claims, and whether that is so."""

from collections.abc import Iterator, Mapping
from itertools import chain
from typing import Any, NamedTuple

from ..engine import ids
from ..engine.facts import Value
from ..engine.findings import Finding, Findings
from ..engine.run import Result
from ..errors import ExampleError, NoSuchValue
from ..readers.drafts import Draft
from ..schema import values
from ..schema.yaml_text import line_of
from ..words.wording import code
from . import facts, rule_names

_KEYWORDS = {"breaks": False, "breaksOnly": True, "breaks_only": True}


class Mismatch(str):
    """A claim that is false. It is its own message, and knows its line."""

    #: Counted from 1 in the text that was read. None if the input had no lines.
    line: int | None = None
    #: The file and the line of the fault, if that is in other code than the text that was read.
    #: `line` is then that of the call that led there.
    origin: tuple[str, int] | None = None
    #: The ID of the rule, if the fault is that one is broken.
    rule: str = ""

    @classmethod
    def at(cls, line: int | None, message: str, rule: str = "") -> "Mismatch":
        mismatch = cls(message)
        mismatch.line, mismatch.rule = line, rule
        return mismatch

    def reworded(self, message: str) -> "Mismatch":
        mismatch = Mismatch.at(self.line, message, self.rule)
        mismatch.origin = self.origin
        return mismatch

    @property
    def message(self) -> str:
        return str(self)


class Claim(NamedTuple):
    #: "valid", "invalid", or "" if nothing is claimed.
    verdict: str = "valid"
    #: For each rule that was named, the IDs that the name can mean.
    breaks: tuple[list[str], ...] = ()
    breaks_no_other: bool = False
    of_facts: tuple[tuple[facts.Name, Value, int | None], ...] = ()
    #: None for the claim that goes without saying.
    line: int | None = None

    #: It says `valid` outright. Facts alone only imply it.
    says_valid: bool = False

    @property
    def is_of_verdict(self) -> bool:
        return self.says_valid or self.verdict == "invalid"

    def without_lines(self) -> "Claim":
        """For one that is made in an option, whose lines are not those of the code."""
        of_facts = tuple((fact, claimed, None) for fact, claimed, _line in self.of_facts)
        return self._replace(line=None, of_facts=of_facts)


VALID = Claim()
NOTHING = Claim("")


def _rules(data: object) -> tuple[list[str], ...]:
    def meanings(item: object) -> list[list[str]]:
        return [
            rule_names.find_checked(word) for word in values.words(values.text(item, "a rule ID"))
        ]

    named = (rule for rules in values.each(data, meanings) for rule in rules)
    return tuple({tuple(rule): rule for rule in named}.values())


def _from_mapping(data: Mapping[Any, Any], line: int | None) -> Claim:
    claim, claimed_facts = Claim(line=line), []
    for key, value in data.items():
        key_line = line_of(data, key) or line
        try:
            name = None if key in _KEYWORDS else facts.name_of(key, ("breaks", "breaksOnly"))
        except ExampleError as error:
            hint = " `validCells` goes with `sweep`." if key == "validCells" else ""
            raise ExampleError(error.message + hint, key_line) from None
        try:
            if name:
                claimed_facts.append((name, name.read_claim(value), key_line))
            elif claim.breaks or claim.breaks_no_other:
                raise ExampleError("Give `breaks` or `breaksOnly`, not both.")
            elif not (rules := _rules(value)) and not _KEYWORDS[key]:
                raise values.expected("at least one rule ID", None)
            else:
                claim = Claim(
                    "invalid" if rules else "valid",
                    rules,
                    _KEYWORDS[key],
                    line=key_line,
                    says_valid=not rules,
                )
        except ExampleError as error:
            raise error.within(key, key_line) from None
    return claim._replace(of_facts=tuple(claimed_facts))


def read(data: object, line: int | None) -> Claim:
    what = "`valid`, `invalid`, rule IDs or a mapping of facts"
    try:
        if isinstance(data, Mapping):
            return _from_mapping(data, line)
        if not values.is_list(data):
            word = values.text(data, what)
            if word.lower() in ("valid", "invalid"):
                return Claim(word.lower(), line=line, says_valid=word.lower() == "valid")
            if not rule_names.is_rule_like(word.partition(",")[0]):
                raise values.not_among(word, "claim", ("valid", "invalid"))
        if rules := _rules(data):
            return Claim("invalid", rules, line=line)
        raise values.expected(what, None)
    except ExampleError as error:
        raise error.within("expect", line) from None


def _meant(candidates: list[str], findings: Findings, result: Result) -> str:
    """Of the rules that share a number, the one that this example breaks or has."""
    broken = (finding.rule for finding in findings.broken if finding.rule in candidates)
    ran = (rule for rule in candidates if findings.has_run(rule))
    own = (
        rule.id
        for operation in dict.fromkeys(step.operation for step in result.example.steps)
        for rules in operation.rule_sets
        for rule in rules.rules
        if rule.id in candidates
    )
    return next(chain(broken, ran, own), candidates[0])


def _why_not_broken(rule: str, result: Findings) -> str:
    if rule in result.open:
        return f"that is undecided without {code(result.unbroken(rule).missing)}."
    if rule in result.held:
        return f"it holds. {result.unbroken(rule).problem}".rstrip()
    if not result.has_run(rule) and result.broken and result.broken[0].step is not None:
        return f"no step up to step {result.broken[0].step} does, and the run stops there."
    if not result.has_run(rule) and result.failed_stage:
        return f"it was not checked, as the `{result.failed_stage}` stage failed."
    return "it does not apply to this example."


def breach(finding: Finding) -> str:
    """Such as "step 2 breaks ...", to follow "but"."""
    return f"{'it' if finding.step is None else f'step {finding.step}'} breaks {finding}"


def _breaches(findings: list[Finding]) -> str:
    return "".join(f" {words[0].upper()}{words[1:]}" for words in map(breach, findings[:5]))


def not_valid(finding: Finding, line: int | None = None) -> Mismatch:
    return Mismatch.at(line, f"Expected a valid example, but {breach(finding)}", finding.rule)


def _false_verdicts(
    claim: Claim, findings: Findings, result: Result, draft: Draft
) -> Iterator[Mismatch]:
    if claim.verdict == "valid":
        for finding in findings.broken:
            is_at_claim = claim.line and not claim.of_facts
            line = claim.line if is_at_claim else draft.line_of(finding.member)
            yield not_valid(finding, line or claim.line)
    elif claim.breaks:
        named = [_meant(candidates, findings, result) for candidates in claim.breaks]
        meanings = {rule for candidates in claim.breaks for rule in candidates}
        others = [finding for finding in findings.broken if finding.rule not in meanings]
        for rule in dict.fromkeys(named):
            if all(finding.rule != rule for finding in findings.broken):
                why = _why_not_broken(rule, findings) + _breaches(others)
                yield Mismatch.at(claim.line, f"Expected {rule} to be broken, but {why}")
        for finding in others if claim.breaks_no_other else ():
            only = ", ".join(map(ids.short, named))
            yield Mismatch.at(claim.line, f"Expected only {only}, but it also breaks {finding}")
    elif claim.verdict == "invalid" and findings.valid:
        hint = f" Some are undecided without {code(findings.missing)}." if findings.missing else ""
        yield Mismatch.at(claim.line, f"Expected an invalid example, but no rule is broken.{hint}")


def _false_facts(claim: Claim, result: Result, step: int | None) -> Iterator[Mismatch]:
    for name, claimed, line in claim.of_facts:
        try:
            of_step = name if name.step is not None else name._replace(step=step)
            if (actual := facts.value_of(result, of_step)) == claimed:
                continue
            instead = f"it is {facts.as_text(actual)}. Correct the claim or the example."
        except NoSuchValue as error:
            instead = error.message
        message = f"Expected `{name.written}` to be {facts.as_text(claimed)}, but {instead}"
        yield Mismatch.at(line, message)


def mismatches(claim: Claim, result: Result, draft: Draft) -> list[Mismatch]:
    return [*_false_verdicts(claim, result, result, draft), *_false_facts(claim, result, None)]


def mismatches_of_step(claim: Claim, result: Result, index: int, draft: Draft) -> list[Mismatch]:
    found = list(_false_facts(claim, result, index))
    if index >= result.steps_run:
        if claim.is_of_verdict:
            why = _breaches(result.broken[:1])
            found.append(Mismatch.at(claim.line, f"Step {index} is not reached.{why}"))
    elif claim.is_of_verdict:
        found[:0] = _false_verdicts(claim, result.by_step[index], result, draft)
    return found
