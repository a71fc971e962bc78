"""No value that we state differs from the compiled program's.

Set VKRANGE_PROGRAMS to the number of random programs, and run pytest with `-s` to see the share
of values that we state.
"""

import os

import pytest
from support import rows
from support.compiled import FRAGMENTS, Program, as_range, compiled

from sphinxext_vkrange import ExampleError, check_code

COUNT = int(os.environ.get("VKRANGE_PROGRAMS", len(FRAGMENTS)))
BATCH = 250


@pytest.mark.slow
def test_random_programs(tmp_path):
    stated, values = 0, 0
    for start in range(0, COUNT, BATCH):
        programs = [Program(seed) for seed in range(start, min(start + BATCH, COUNT))]
        for program, real in zip(programs, compiled(programs, tmp_path), strict=True):
            pairs = list(zip(program.stated(), real, strict=True))
            assert all(ours in (None, theirs) for ours, theirs in pairs), program.text(as_range)
            stated += sum(ours is not None for ours, _theirs in pairs)
            values += len(pairs)
    print(f"We state {stated} of {values} values.")
    assert stated > 0.7 * values


def outcome(row):
    try:
        reports = check_code(row["code"])
    except ExampleError as error:
        return "unknown" if "Nothing in this code" in error.message else "wrong"
    if not all(report.valid for report in reports):
        return "wrong" if row["valid"] else "right"
    if "fact" not in row:  # It is about layouts.
        rules = [finding.rule for report in reports for finding in report.undecided]
        is_decided = not any("oldLayout-01197" in rule for rule in rules)
        return "right" if row["valid"] and is_decided else "unknown"
    name, value = row["fact"]
    try:
        return "right" if reports[-1].fact(name) == value else "wrong"
    except (ExampleError, IndexError):
        return "unknown"


def test_idioms():
    outcomes = {row["id"]: outcome(row) for row in rows("idioms")}
    assert [name for name, found in outcomes.items() if found == "wrong"] == []
    assert list(outcomes.values()).count("right") >= 215
