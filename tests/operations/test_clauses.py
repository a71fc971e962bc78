"""Each clause of a rule has a case that needs it. data/README.md describes the tables."""

import pytest
import yaml
from support import ROOT, numbers

from sphinxext_vkrange import check

OUTCOMES = ("holds", "broken", "undecided", "does not apply")


def clauses():
    for path in sorted((ROOT / "tests/data/clauses").glob("*.yaml")):
        # This loader leaves every value as text, so 01198 keeps its zero.
        for entry in yaml.load(path.read_text(encoding="utf-8"), yaml.BaseLoader):
            rule, example = entry.pop("rule"), entry.pop("example")
            for outcome, cases in entry.items():
                assert outcome in OUTCOMES
                for clause, changes in cases.items():
                    name = f"{path.stem} {rule} {outcome}: {clause}"
                    yield pytest.param(rule, {**example, "cases": [changes]}, outcome, id=name)


def outcome_of(report, rule):
    findings = {"broken": report.broken, "undecided": report.undecided, "holds": report.holding}
    for outcome, found in findings.items():
        if any(finding.rule.endswith(rule) for finding in found):
            return outcome
    return "does not apply"


@pytest.mark.parametrize(("rule", "example", "outcome"), list(clauses()))
def test_clause(rule, example, outcome):
    report = check(example)
    assert outcome_of(report, rule) == outcome
    if outcome == "does not apply":
        # This tells a rule that ran from one that an earlier stage stopped, or a misspelt one.
        (mismatch,) = check({**example, "expect": {"breaks": rule}}).mismatches
        assert "does not apply" in mismatch, numbers(report.broken)
