"""Damaged input gives a report or an `ExampleError`, and whatever is reported can be drawn."""

import json
import re
import sys
from contextlib import suppress
from itertools import count
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import LAVAPIPE, ROOT, run
from support.limits import RUNAWAYS
from support.programs import HELPERS
from support.properties import examples
from support.snippets import FORMS, MAKE_IMAGE, WHOLE

from sphinxext_vkrange import ExampleError, check, check_code
from sphinxext_vkrange.drawing import latex, svg, text
from sphinxext_vkrange.operations.registry import FACTS, RULES
from sphinxext_vkrange.pages import card, html
from sphinxext_vkrange.schema.yaml_text import load

pytestmark = pytest.mark.slow

ODD_WORDS = ["unknown", "0", "1", "6", "33", "4294967294", "4294967295", "REMAINING", "full", "-1"]
ODD_MARKS = [*"{}[](),:;|&*!<>#.=\"'\\\n\t\0é", "...", "{}", "[]", "[[1]]", "::", "/*", "9" * 30]
ODD_DATA = [None, True, -1, 2**70, 1.5, "", "unknown", "x", [], {}, [[]], [{}], {1: 2}, {"a": None}]
EXAMPLES = [rule.breaking_example for rule in RULES.values()] + [
    re.sub(r"(?m)^:.*", "", body)
    for page in sorted((ROOT / "examples").rglob("*.md"))
    for body in re.findall(r"(?s)```\{vkrange\}\n(.*?)```", page.read_text(encoding="utf-8"))
]
WITH_IMAGE = MAKE_IMAGE + "auto i = d.createImage(info);" + WHOLE + "v.image = i;"
LOOPS = "for (auto &r : a) if (r.b) c.clearColorImage(i, l, v, {r, {1, 0, 1}}); else break;"
SNIPPETS = [*FORMS.values(), WITH_IMAGE, WITH_IMAGE + LOOPS]
PROFILE = LAVAPIPE.read_text(encoding="utf-8")


@st.composite
def excerpts(draw, sources):
    tokens = re.findall(r"\w+|.", draw(st.sampled_from(sources)))
    start = draw(st.integers(0, len(tokens) - 1))
    return "".join(tokens[start : start + draw(st.integers(1, 9))])


@st.composite
def damaged_text(draw, sources):
    """One of the sources, with odd values and stray pieces in place of some of its tokens."""
    tokens = re.findall(r"\w+|\s+|.", draw(st.sampled_from(sources)))
    values = [index for index, token in enumerate(tokens) if re.match("[0-9A-Z]", token)]
    for index in draw(st.lists(st.sampled_from(values), max_size=3)) if values else ():
        tokens[index] = draw(st.sampled_from(ODD_WORDS))
    for _ in range(draw(st.sampled_from([0, 0, 1, 1, 3]))):
        start = draw(st.integers(0, len(tokens) - 1))
        end = start + draw(st.sampled_from([0, 1, 3, len(tokens)]))
        tokens[start:end] = [draw(st.sampled_from(ODD_MARKS) | excerpts(sources))]
    return "".join(tokens)


def paths_in(data):
    if isinstance(data, dict | list):
        for key in data if isinstance(data, dict) else range(len(data)):
            yield from ((key, *rest) for rest in paths_in(data[key]))
    yield ()


def replaced(data, path, value):
    if not path:
        return value
    changed = data.copy()
    changed[path[0]] = replaced(data[path[0]], path[1:], value)
    return changed


@st.composite
def damaged_data(draw, originals):
    """One of the originals, with an odd value in place of one of its parts."""
    data = draw(st.sampled_from(originals))
    path = draw(st.sampled_from(list(paths_in(data))))
    # A part near the top is as likely as a leaf, although there are far more leaves.
    depth = len(path) - draw(st.integers(0, len(path)))
    return replaced(data, path[:depth], draw(st.sampled_from(ODD_DATA)))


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
        shown = card.of_example(report._checked, {"verdict", "table", "diagrams"})
        markup = html.render(shown, "", svg.inline)
        assert len(markup) < 400_000
        ElementTree.fromstring(f"<div>{markup}</div>")
        for picture in shown.illustration.draw() if shown.illustration else ():
            assert latex.render(picture).isascii()
            assert text.render(picture)
    return len(reports)


def count_reports(inputs, make_reports, tries):
    """Exercise many inputs. Few reports would mean that the damage lets nothing be tested."""
    counts = []

    @examples(tries)
    @given(inputs)
    def try_one(damaged):
        counts.append(exercise(lambda: make_reports(damaged)))

    try_one()
    return sum(counts)


def test_yaml():
    assert count_reports(damaged_text(EXAMPLES), lambda source: [check(source)], 1000) > 100


def test_mappings():
    mappings = [json.loads(json.dumps(load(source))) for source in EXAMPLES]
    assert count_reports(damaged_data(mappings), lambda data: [check(data)], 1000) > 20


def test_code():
    assert count_reports(damaged_text(SNIPPETS), check_code, 500) > 100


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


@pytest.mark.parametrize("name", RUNAWAYS)
def test_code_that_runs_away_ends_under_a_memory_cap_as_unknown(name):
    pytest.importorskip("resource")
    script = (
        "import json, resource; resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))\n"
        f"from support.limits import run_away; print(json.dumps(run_away({name!r})))"
    )
    # The timeout only stops a hang. benchmark.py measures the time.
    done = run(sys.executable, "-c", script, cwd=ROOT / "tests", timeout=120)
    assert done.returncode == 0, done.stderr
    found, layer_exists = json.loads(done.stdout), "VUID-vkCmdClearColorImage-baseArrayLayer-01472"
    assert not found["broken"]
    assert layer_exists not in found["holding"]
    assert layer_exists in found["undecided"] or found["notes"]


def filled(templates, **parts):
    """One of the templates, with a text from the strategy of that name for each `$name`."""

    def fill(template):
        pieces = re.split(r"\$(\w+)", template)
        each = (parts[piece] if n % 2 else st.just(piece) for n, piece in enumerate(pieces))
        return st.tuples(*each).map("".join)

    return st.one_of(*map(fill, templates))


TERMS = st.recursive(
    st.sampled_from(["a", "b", "0", "1", "3", "-1", "~0u", "0.5", "ask()", "list.size()", "a++"]),
    lambda terms: filled(
        ["($x $op $x)", "($x ? $x : $x)", "f($x, b)", "g($x)", "list[$x]", "std::log2($x)"],
        x=terms,
        op=st.sampled_from(["+", "-", "*", "/", "%", "<<", ">>", "<", "==", "&&", "||", ","]),
    ),
    max_leaves=4,
)
SIMPLE_STATEMENTS = [
    *("a = $x;", "b *= $x;", "$x;", "return $x;", "throw $x;", "break;", "continue;"),
    *("list.push_back($x);", "list.resize($x);", "list.pop_back();", "list[$x] = $x;"),
    *("image = makeImage(8, 8, $x);", "wipe(cmd, image, TARGET, $x);", "unseen(cmd, a);"),
    *("transition(cmd, image, $x ? UNDEFINED : SOURCE, TARGET);", "submit(cmd);"),
    "cmd = record();",
]
COMPOUND_STATEMENTS = [
    *("$s $s", "if ($x) { $s }", "if ($x) { $s } else { $s }", "while ($x) { $s }"),
    *("do { $s } while ($x);", "for (int a = 0; a < $x; a++) { $s }", "for (;;) { $s }"),
    *("for (auto &a : list) { $s }", "switch ($x) { case 1: $s default: $s }"),
    *("try { $s } catch (...) { $s }", "b = [&](int a) -> int { $s return a; }($x);"),
]
STATEMENTS = st.recursive(
    filled(SIMPLE_STATEMENTS, x=TERMS),
    lambda statements: filled(COMPOUND_STATEMENTS, s=statements, x=TERMS),
    max_leaves=5,
)
PROGRAM = """int a = 2, b = 1; std::vector<int> list{1, 2}; VkImage image; VkCommandBuffer cmd;
int g(int a);
int f(int a, int &b) { $s return $x; }
int g(int a) { $s return $x; }
int main() { image = makeImage(8, 8, 2); cmd = record(); $s $s submit(cmd); }"""


def test_programs_with_any_control_flow():
    programs = filled([PROGRAM], s=STATEMENTS, x=TERMS)
    assert count_reports(programs, lambda code: check_code(HELPERS + code), 60) > 60


def test_profiles(tmp_path):
    paths = (tmp_path / f"{number}.json" for number in count())

    def check_with(profile):
        (path := next(paths)).write_text(profile, encoding="utf-8")
        image = {"extent": 9, "samples": 4, "usage": 20}
        return [
            check({"device": {"profile": str(path)}, "image": image, "view": {"viewType": "2D"}})
        ]

    profiles = damaged_data([json.loads(PROFILE)]).map(json.dumps) | damaged_text([PROFILE])
    assert count_reports(profiles, check_with, 200) > 10
