"""The rules against their own examples, the recorded cases and the list of statements."""

import copy
import inspect
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT, numbers, rows
from support.properties import examples

from sphinxext_vkrange import check
from sphinxext_vkrange.engine import scope
from sphinxext_vkrange.engine.rule import RuleSet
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


@pytest.mark.parametrize(("number", "verb"), [("02795", "has"), ("02796", "lacks")])
def test_a_generated_summary_says_what_its_rule_demands(number, verb):
    summary = RULES[f"VUID-VkImageCreateInfo-format-{number}"].summary
    assert f"`stencilUsage` {verb} it too" in summary


@pytest.mark.parametrize("name", ["layer", "disputed", "field-reports"])
def test_recorded_cases(name):
    for row in rows(name):
        report = check(row["example"])
        vuids = {rule for rule in ids_of(report.broken) if rule.startswith("VUID-")}
        assert report.valid == row["valid"], row["id"]
        assert set(row["must"]) <= vuids <= {*row["must"], *row["may"]}, row["id"]


def test_recorded_commands():
    for row in rows("commands"):
        report = check(row["example"])
        assert report.valid == row["valid"], row["id"]
        assert not row["oneOf"] or ids_of(report.broken) & set(row["oneOf"]), row["id"]
        if "step" in row:
            assert {finding.step for finding in report.broken} == {row["step"]}, row["id"]


def test_a_command_and_its_2_form_break_the_same_rules():
    # The spec gives these other numbers in the 2 forms.
    renumbered = {"07971", "07972", "06223", "06224", "00197", "00198", "04565", "04566"}
    renumbered |= {"10981", "10993", "10994"}
    keys = {"copyBufferToImage", "copyImageToBuffer", "copyImage", "blitImage", "resolveImage"}
    examples = [row["example"] for row in rows("commands") if keys & row["example"].keys()]
    assert len(examples) > 100
    for example in examples:
        first = check(example)
        second = check({f"{key}2" if key in keys else key: example[key] for key in example})
        assert first.valid == second.valid
        assert numbers(first.broken) - renumbered == numbers(second.broken) - renumbered
        assert not any(rule.startswith("VUID-vkCmd") for rule in ids_of(second.broken))


def test_each_statement_is_checked_or_has_a_reason_not_to_be():
    statements = (ROOT / "tests/data/vuids.txt").read_text().split()
    assert [vuid for vuid in statements if (vuid in RULES) == (vuid in scope.unchecked())] == []
    numbered = {rule for rule in (*RULES, *scope.unchecked()) if rule[-5:].isdigit()}
    assert numbered == set(statements)
    for group in scope.groups():
        assert group.why
        assert bool(group.extensions) == (group.kind == "extension")


def test_tables_match_the_pinned_registry():
    assert generate.TABLE.read_text(encoding="utf-8") == generate.render()


def test_a_search_for_a_rules_number_finds_its_body_or_its_row():
    sources = [
        path.read_text("utf-8") for path in ROOT.glob("sphinxext_vkrange/operations/**/*.py")
    ]
    rows_apart = [it for text in sources for it in re.findall(r"^ *\w.*\)\(\S+\)$", text, re.M)]
    for rule in RULES.values():
        ending = rule.id if rule.id.startswith("VKRANGE-") else rule.id[-5:]
        above_body = inspect.getsource(rule.body).partition("\ndef ")[0]
        own_rows = [it for it in rows_apart if it.endswith(f"{rule.body.__name__})")]
        assert any(f'{ending}"' in text for text in (above_body, *own_rows)), rule.id


@pytest.mark.parametrize("values", [(), (1,)])
def test_a_rule_cannot_be_defined_twice(values):
    with pytest.raises(ValueError, match="VKRANGE-base-level is defined twice"):
        RuleSet()("VKRANGE-base-level", *values)(lambda _subject: None)


def leaves(mapping):
    for key, value in mapping.items():
        yield from leaves(value) if isinstance(value, dict) else [(mapping, key)]


@examples(500)
@given(st.sampled_from([row["example"] for row in rows("layer")]), st.data())
def test_hiding_members_never_changes_a_rules_verdict(example, data):
    full, example = check(example), copy.deepcopy(example)
    members = list(leaves(example))
    for index in data.draw(st.sets(st.integers(0, len(members) - 1), min_size=1, max_size=5)):
        mapping, key = members[index]
        mapping[key] = "unknown"
    partial = check(example)
    assert partial.valid or not full.valid
    assert not ids_of(partial.holding) & ids_of(full.broken)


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


LAYERS = "image: {arrayLayers: 14, flags: CUBE_COMPATIBLE}\n"


@pytest.mark.parametrize(
    ("example", "number", "words"),
    [
        (LAYERS + "range: {baseArrayLayer: 14}", "layer", "Start at layer 13 or lower."),
        ("image: {}\nrange: {baseMipLevel: 1}", "level", "Start at level 0."),
        (
            LAYERS + "range: {baseArrayLayer: 1, layerCount: 14}",
            "count",
            "Start at layer 0, or take 13 layers.",
        ),
        (LAYERS + "range: {baseArrayLayer: 13, layerCount: 15}", "count", ". Take 1 layer."),
        (LAYERS + "range: {baseArrayLayer: 14, layerCount: 15}", "count", "Stay within 14 layers."),
        (
            LAYERS + "range: {baseArrayLayer: unknown, layerCount: 15}",
            "count",
            "`layerCount` is 15, but",
        ),
        (LAYERS + "view: {viewType: CUBE_ARRAY, layerCount: 18}", "06725", "Take 12 layers."),
        (
            LAYERS + "view: {viewType: CUBE_ARRAY}",
            "02963",
            "2 cubes and 2 layers over. Take a multiple of 6, such as 12.",
        ),
        (
            LAYERS + "view: {viewType: CUBE_ARRAY, layerCount: 5}",
            "02961",
            "`layerCount` is 5: 0 cubes and 5 layers over. Take a multiple of 6, such as 6.",
        ),
        (LAYERS + "view: {viewType: CUBE, baseArrayLayer: 3}", "02962", "14 - 3 = 11 layers"),
        (LAYERS + "view: {viewType: CUBE, baseArrayLayer: 14}", "02962", "leaves none"),
        (LAYERS + "view: {viewType: 2D}", "04974", "or use a `2D_ARRAY` view"),
        ("image: {imageType: 3D}\nview: {viewType: 3D, layerCount: 2}", "04973", "to 1."),
        ("image: {extent: 8x4x6}", "00957", "its depth is 6"),
        ("image: {extent: 8x4, mipLevels: 33}", "00958", "allows 4 levels"),
        ("image: {extent: 7x4, format: G8B8G8R8_422_UNORM}", "04712", "is 7. Make it 8."),
        (
            "image: {extent: 8x4, tiling: LINEAR}\nlayout: {texel: [8, 0, 0]}",
            "level",
            "is (7, 3, 0)",
        ),
        (
            "device: {apiVersion: 1.2}\nimage: {}\nbarrier2:",
            "synchronization2",
            "(set `apiVersion` to 1.3 or add `VK_KHR_synchronization2`",
        ),
        (
            "device: {features: {sparseBinding: false}}\nimage: {flags: 1}",
            "00969",
            "Turn `sparseBinding` on.",
        ),
    ],
)
def test_the_numbers_and_names_in_a_message(example, number, words):
    (finding,) = (each for each in check(example).broken if each.rule.endswith(number))
    assert words in finding.message


@pytest.mark.parametrize(
    ("example", "number", "words"),
    [
        ("image: {format: G8_B8R8_2PLANE_420_UNORM}\nbarrier:", "09601", "UNORM` has `COLOR`"),
        ("image: {format: D16_UNORM}\nbarrier:", "09601", "`D16_UNORM` has `DEPTH`"),
        (LAYERS + "range: {baseArrayLayer: 3}", "base-layer", "3 is one of the 14 layers"),
        (LAYERS + "range: {baseArrayLayer: 3, layerCount: 2}", "layer-count", "2 fits in 14"),
        (LAYERS + "view: {viewType: CUBE_ARRAY, layerCount: 12}", "02961", "2 whole cubes"),
    ],
)
def test_a_rule_that_bears_on_the_range_says_why_it_holds(example, number, words):
    (finding,) = (each for each in check(example).holding if each.rule.endswith(number))
    assert words in finding.message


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
