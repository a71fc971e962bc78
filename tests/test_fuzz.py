"""Damaged input gives a report or an `ExampleError`, and whatever is reported can be drawn.

Set VKRANGE_FUZZ to a number of seeds for a longer run.
"""

import json
import os
import random
import re
from contextlib import suppress
from xml.etree import ElementTree

import pytest
from support import LAVAPIPE, ROOT
from test_code import FORMS, MAKE_IMAGE, WHOLE

from sphinxext_vkrange import ExampleError, check, check_code
from sphinxext_vkrange.drawing import latex, svg, text
from sphinxext_vkrange.operations.registry import FACTS, RULES
from sphinxext_vkrange.pages import html, sheet
from sphinxext_vkrange.schema.yaml_text import load

SEEDS = range(int(os.environ.get("VKRANGE_FUZZ", "3")))
ODD_WORDS = ["unknown", "0", "1", "6", "33", "4294967294", "4294967295", "REMAINING", "full", "-1"]
ODD_MARKS = [*"{}[](),:;|&*!<>#.=\"'\\\n\t\0é", "...", "{}", "[]", "[[1]]", "::", "/*", "9" * 30]
ODD_DATA = [None, True, -1, 2**70, 1.5, "", "unknown", "x", [], {}, [[]], [{}], {1: 2}, {"a": None}]
EXAMPLES = [rule.breaking_example for rule in RULES.values()] + [
    re.sub(r"(?m)^:.*", "", body)
    for page in sorted((ROOT / "examples").rglob("*.md"))
    for body in re.findall(r"(?s)```\{vkrange\}\n(.*?)```", page.read_text(encoding="utf-8"))
]


def damaged(source, others, chance):
    tokens = re.findall(r"\w+|\s+|.", source)
    for _ in range(chance.choice([1, 1, 2, 5])):
        at, other = chance.randrange(len(tokens)), re.findall(r"\w+|.", chance.choice(others))
        if values := [n for n, token in enumerate(tokens) if re.match("[0-9A-Z]", token)]:
            tokens[chance.choice(values)] = chance.choice(ODD_WORDS)
        if chance.random() < 0.5:
            start = chance.randrange(len(other))
            piece = chance.choice(
                [[chance.choice(ODD_MARKS)], other[start : start + chance.randint(1, 9)]]
            )
            tokens[at : at + chance.choice([0, 1, 1, 3, 999])] = piece
    return "".join(tokens)


def damaged_data(data, chance):
    if isinstance(data, dict) and data and chance.random() < 0.9:
        key = chance.choice(list(data))
        return {**data, key: damaged_data(data[key], chance)}
    if isinstance(data, list) and data and chance.random() < 0.6:
        return [*data[1:], damaged_data(data[0], chance)]
    return chance.choice(ODD_DATA)


def exercise(make_reports):
    """The number of reports, after everything that a page would do with them."""
    try:
        reports = make_reports()
    except ExampleError as error:
        assert error.message
        return 0
    for report in reports:
        for name in FACTS:
            with suppress(ExampleError):
                report.fact(name.replace(".N.", ".1."))
        shown = sheet.of_example(report._checked, {"verdict", "table", "diagrams"})
        markup = html.render(shown, "", svg.inline)
        assert len(markup) < 400_000
        ElementTree.fromstring(f"<div>{markup}</div>")
        for picture in shown.illustration.draw() if shown.illustration else ():
            assert latex.render(picture).isascii()
            assert text.render(picture)
    return len(reports)


@pytest.mark.parametrize("seed", SEEDS)
def test_yaml(seed):
    chance = random.Random(seed)
    sources = (damaged(source, EXAMPLES, chance) for source in EXAMPLES * 2)
    assert sum(exercise(lambda source=source: [check(source)]) for source in sources) > 50


@pytest.mark.parametrize("seed", SEEDS)
def test_mappings(seed):
    chance = random.Random(seed)
    mappings = (
        damaged_data(json.loads(json.dumps(load(source))), chance) for source in EXAMPLES * 2
    )
    assert sum(exercise(lambda data=data: [check(data)]) for data in mappings) > 10


@pytest.mark.parametrize("seed", SEEDS)
def test_code(seed):
    chance = random.Random(seed)
    whole = MAKE_IMAGE + "auto i = d.createImage(info);" + WHOLE + "v.image = i;"
    loops = "for (auto &r : a) if (r.b) c.clearColorImage(i, l, v, {r, {1, 0, 1}}); else break;"
    snippets = [*FORMS.values(), whole, whole + loops]
    sources = (damaged(source, snippets, chance) for source in snippets * 15)
    assert sum(exercise(lambda source=source: check_code(source)) for source in sources) > 50


def test_code_cut_off_anywhere():
    source = FORMS["constants"] + FORMS["setters"]
    assert sum(exercise(lambda n=n: check_code(source[:n])) for n in range(0, len(source), 3)) > 50


@pytest.mark.parametrize(
    "tail",
    [
        "(" * 9000,
        "a<" * 9000,
        "x = " + "-" * 9000 + "1;",
        "x = 1" + " | 1" * 9000 + ";",
        "v" + ".a" * 9000 + " = 1;",
        "if (a) " * 9000 + ";",
        "if (a) {} else " * 2000 + ";",
        "while (a) { " * 30 + "v.flags++;",
        "".join(f"\n#define M{n} M{n + 1} M{n + 1}" for n in range(30)) + "\nM0",
        "".join(f"a.m{n} = a;" for n in range(300)),
        "auto *p = &p; v.pNext = &v; p->x = **p;",
    ],
    ids=range(11),
)
def test_deep_and_explosive_code(tail):
    assert exercise(lambda: check_code(WHOLE + tail)) in (0, 1)


@pytest.mark.parametrize("seed", SEEDS)
def test_profiles(seed, tmp_path):
    chance, source = random.Random(seed), LAVAPIPE.read_text()
    reports = 0
    for index in range(100):
        data = json.dumps(damaged_data(json.loads(source), chance))
        (path := tmp_path / f"{index}.json").write_text(
            data if index % 4 else damaged(source, [source], chance)
        )
        example = {
            "device": {"profile": str(path)},
            "image": {"extent": 9, "samples": 4, "usage": 20},
        }
        reports += exercise(
            lambda example=example: [check({**example, "view": {"viewType": "2D"}})]
        )
    assert reports > 5
