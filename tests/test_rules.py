"""The rules against their own examples, the recorded cases and the list of statements."""

import copy
import random

import pytest
from support import ROOT, numbers, rows

from sphinxext_vkrange import check
from sphinxext_vkrange.engine import scope
from sphinxext_vkrange.engine.rule import CombinedRules
from sphinxext_vkrange.operations.registry import RULES
from sphinxext_vkrange.vulkan import generate


def ids_of(findings):
    return {finding.rule for finding in findings}


@pytest.mark.parametrize("rule", RULES.values(), ids=RULES)
def test_rule_has_an_explanation_and_both_examples(rule):
    assert len(rule.summary) > 20
    holding = check(rule.holding_example)
    assert holding.valid
    assert rule.id in ids_of(holding.holding)
    (finding, *_) = (each for each in check(rule.breaking_example).broken if each.rule == rule.id)
    assert finding.problem.endswith(".")
    assert finding.fix.endswith(".")


@pytest.mark.parametrize("name", ["layer", "disputed", "field-reports"])
def test_recorded_cases(name):
    for row in rows(name):
        report = check(row["example"])
        vuids = {rule for rule in ids_of(report.broken) if rule.startswith("VUID-")}
        assert report.valid == row["valid"], row["id"]
        assert set(row["must"]) <= vuids <= {*row["must"], *row["may"]}, row["id"]


def test_each_statement_is_checked_or_has_a_reason_not_to_be():
    statements = (ROOT / "tests/data/vuids.txt").read_text().split()
    assert len(statements) == 657
    assert [vuid for vuid in statements if (vuid in RULES) == (vuid in scope.unchecked())] == []
    numbered = {rule for rule in (*RULES, *scope.unchecked()) if rule[-5:].isdigit()}
    assert numbered == set(statements)
    for group in scope.groups():
        assert group.why
        assert bool(group.extensions) == (group.kind == "extension")


def test_tables_match_the_pinned_registry():
    assert generate.TABLE.read_text(encoding="utf-8") == generate.render()


def test_skipping_rules_by_flag_changes_no_finding(monkeypatch):
    examples = [rule.breaking_example for rule in RULES.values()]
    examples += [row["example"] for row in rows("layer")]

    def findings():
        return [(it.broken, it.holding, it.undecided) for it in map(check, examples)]

    skipping = findings()
    monkeypatch.setattr(CombinedRules, "applicable", lambda self, _subject: self.rules)
    assert findings() == skipping


def leaves(mapping):
    for key, value in mapping.items():
        yield from leaves(value) if isinstance(value, dict) else [(mapping, key)]


def test_hiding_members_never_changes_a_rules_verdict():
    chance = random.Random(1)
    for row in rows("layer") * 2:
        full, example = check(row["example"]), copy.deepcopy(row["example"])
        for mapping, key in chance.sample(list(leaves(example)), chance.randint(1, 5)):
            mapping[key] = "unknown"
        partial = check(example)
        assert partial.valid or not full.valid, example
        assert not ids_of(partial.holding) & ids_of(full.broken), example


def test_a_rule_that_no_value_can_save_is_broken():
    report = check("image: unknown\nview: {viewType: CUBE, levelCount: 0, layerCount: 5}")
    assert numbers(report.broken) == {"01720", "02960"}


def test_an_undecided_rule_names_what_it_lacks():
    undecided = check("image: {flags: CUBE_COMPATIBLE, arrayLayers: 6}").undecided
    (square,) = (finding for finding in undecided if finding.rule.endswith("08865"))
    assert "image.extent" in square.message


def test_later_stages_wait_for_earlier_ones():
    view = "view: {viewType: 2D, levelCount: %d, components: [B, G, R, A], usedAs: STORAGE_IMAGE}"
    assert numbers(check("image: {arrayLayers: 0}\n" + view % 0).broken) >= {"00948"}
    assert "01720" not in numbers(check("image: {arrayLayers: 0}\n" + view % 0).broken)
    assert numbers(check("image: {}\n" + view % 0).broken) == {"01720"}
    assert numbers(check("image: {}\n" + view % 1).broken) == {"00336"}


def test_sums_do_not_wrap():
    report = check("image: {arrayLayers: 4}\nrange: {baseArrayLayer: 3, layerCount: 4294967294}")
    assert "= 4294967297" in report.broken[0].message


def test_a_message_has_the_numbers_and_a_fix():
    report = check(
        "image: {arrayLayers: 14}\nview: {viewType: 2D_ARRAY, baseArrayLayer: 4, layerCount: 12}"
    )
    assert report.broken[0].message == (
        "`baseArrayLayer` 4 + `layerCount` 12 = 16, but the image has 14 layers. "
        "Start at layer 2 or lower, or take 10 layers."
    )


@pytest.mark.parametrize(
    ("example", "word"),
    [
        ("device: {extensions: [VK_QCOM_image_processing]}\nimage: {}", "VK_QCOM_image_processing"),
        ("device: {apiVersion: 1.1}\nimage: {stencilUsage: SAMPLED}", "Vulkan 1.2"),
        ("image: {flags: PROTECTED}", "PROTECTED"),
    ],
)
def test_rules_that_we_lack_get_a_note(example, word):
    assert word in " ".join(check(example).notes)
    assert check("image: {}").notes == []
