"""Sequences and public bug reports, against what the validation layer said of them."""

import pytest
from support import ROOT, rows

from sphinxext_vkrange import check, check_code

HELPERS = (ROOT / "tests/data/sync-helpers.h").read_text(encoding="utf-8")


def broken(code, **given):
    return {it.rule for report in check_code(code, sync=True, **given) for it in report.broken}


@pytest.mark.parametrize("form", ["code", "example"])
@pytest.mark.parametrize("row", rows("sync"), ids=lambda row: row["id"])
def test_a_sequence_gets_the_layers_verdict(row, form):
    if form == "code":
        found = broken(row["code"], context=[HELPERS])
    else:
        found = {finding.rule for finding in check(row["example"]).broken}
    wanted = set(row.get("instead", row["layer"]))
    assert found & wanted if wanted else found == set()


@pytest.mark.parametrize("row", rows("frame-reports"), ids=lambda row: row["id"])
def test_reported_bugs_in_frames_and_their_fixes(row):
    assert broken(row["code"]) & set(row["oneOf"])
    assert broken(row["fixed"]) == set()
