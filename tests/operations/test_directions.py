"""`direction` on cube views."""

import re
from itertools import product

import pytest
from support import pdf_text, rows, rst

from sphinxext_vkrange import ExampleError, check

FACES = ["+X", "-X", "+Y", "-Y", "+Z", "-Z"]
IMAGE = "image: {extent: 10x10, mipLevels: 2, arrayLayers: 14, flags: CUBE_COMPATIBLE}"


def example(direction, view="viewType: CUBE_ARRAY, baseArrayLayer: 2", image=IMAGE):
    members = "\n  ".join(view.split(", "))
    return f"{image}\nview:\n  direction: {direction}\n  {members}"


def facts(report):
    return [report.fact(f"direction.{name}") for name in ("face", "layer", "texel")]


def test_lavapipe_reads_the_same_texels():
    answers = rows("driver-directions")
    assert {(row["layer"] - row["baseLayer"]) % 6 for row in answers} == set(range(6))
    for row in answers:
        image = {
            "extent": [row["side"]] * 2,
            "mipLevels": row["level"] + 1,
            "arrayLayers": row["baseLayer"] + 6 * row["cubes"],
            "flags": "CUBE_COMPATIBLE",
        }
        view = {
            "viewType": "CUBE" if row["cubes"] == 1 else "CUBE_ARRAY",
            "baseMipLevel": row["level"],
            "baseArrayLayer": row["baseLayer"],
            "direction": row["direction"],
        }
        face = FACES[(row["layer"] - row["baseLayer"]) % 6]
        report = check({"image": image, "view": view})
        assert facts(report) == [face, row["layer"], (*row["texel"], 0)], row


@pytest.mark.parametrize(
    "direction", ["[-10, 4, 2]", "[−1.0f, +.4, 2e-1]", "[-1., 0.4, 0.2, 0]", "[-5E30, 2e30, 1e30]"]
)
def test_every_spelling_and_length_gives_the_same_texel(direction):
    """s is 0.6 and t is 0.3, both on the edge of a texel, where binary fractions would slip."""
    assert facts(check(example(direction))) == ["-X", 3, (6, 3, 0)]


def test_claims():
    claims = "\nexpect: {direction.face: −z, direction.layer: 13, direction.texel: %s}"
    for texel in ("[5, 5]", "[5, 5, 0]"):
        assert check(example("[0, 0, -1, 1]") + claims % texel).mismatches == []
    (mismatch,) = check(example("[0, 0, -1, 1]") + claims % "[5, 5, 1]").mismatches
    assert "to be (5, 5, 1), but it is (5, 5)." in mismatch
    with pytest.raises(ExampleError, match="Expected a texel"):
        check(example("[0, 0, -1]") + claims % "5")


@pytest.mark.parametrize("name", ["face", "layer", "texel"])
@pytest.mark.parametrize(
    ("direction", "faces"), [("[1, 0, -1.0]", "+X and -Z"), ("[-2, 2, 2]", "-X, +Y and +Z")]
)
def test_a_tie_is_valid_and_undecided(name, direction, faces):
    report = check(example(direction))
    assert report.valid
    with pytest.raises(ExampleError, match=f"undecided.* {re.escape(faces)}"):
        report.fact(f"direction.{name}")


def test_two_smaller_components_may_be_equal():
    assert facts(check(example("[1, 2, 1]"))) == ["+Y", 4, (7, 7, 0)]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (example("[0, -0.0, 0e5]"), "zero vector"),
        (example("[0, 0, 0, 1]"), "zero vector"),
        *((example(f"[1, {it}, 0]"), "finite number") for it in (".nan", "NaN", "-.inf", "1/2")),
        *((example(f"[1, {it}, 0]"), "32-bit float") for it in ("1e39", "-1e-999")),
        (example("[1, [0], 0]"), "found a list"),
        (example("[1, 0]"), "a list of 2"),
        (example("+X"), "`[x, y, z]`"),
        (example("[1, 0, 0, -1]"), "whole number"),
        (example("[1, 0, 0, 0.5]"), "whole number"),
        (example("[1, 0, 0, 2]"), "cube 2, but the view has only cubes 0–1"),
        (example("[1, 0, 0, 1]", "viewType: CUBE, layerCount: unknown"), "only cube 0"),
        (example("[1, 0, 0]", "viewType: 2D_ARRAY"), "but this is `2D_ARRAY`"),
        ("image: {}\nrendering:\n  colorAttachments: [{direction: [1, 0, 0]}]", "Unknown key"),
    ],
)
def test_bad_input_is_an_error_at_its_line(text, words):
    with pytest.raises(ExampleError, match=re.escape(words)) as error:
        check(text)
    assert error.value.line == 3


@pytest.mark.parametrize("number", [float("nan"), float("inf"), True, None, 10**400])
def test_bad_numbers_from_python(number):
    with pytest.raises(ExampleError, match="finite number"):
        check({"image": {}, "view": {"viewType": "CUBE", "direction": [1, number, 0]}})


WITHOUT_A_VALUE = [
    (example("unknown"), "face", "depends on `view.direction`"),
    (example("[1, 0, 0]", "viewType: unknown"), "face", "depends on `view.viewType`"),
    (example("[1, 0, 0]", "viewType: CUBE", "image: unknown"), "texel", "`image.extent`"),
    (example("[1, 0, 0]", "viewType: CUBE, baseArrayLayer: unknown"), "layer", "baseArrayLayer"),
    (example("[1, 0, 0, 2]", "viewType: CUBE_ARRAY"), "layer", "cube 2 of the view is incomplete"),
    (example("[1, 0, 0]", "viewType: CUBE, baseMipLevel: 2"), "texel", "not level 2"),
    (
        example("[0, 0, 1]", "viewType: CUBE, baseArrayLayer: 10, layerCount: 6"),
        "layer",
        "no layer 14",
    ),
    (IMAGE + "\nview: {viewType: CUBE}", "face", "no cube view with a `direction`"),
    (IMAGE, "face", "no cube view with a `direction`"),
]


@pytest.mark.parametrize(("text", "name", "why"), WITHOUT_A_VALUE)
def test_a_fact_without_a_value_says_why(text, name, why):
    report = check(text)
    with pytest.raises(ExampleError, match=why):
        report.fact(f"direction.{name}")


def test_a_sweep_over_directions():
    sweep = "\nsweep: {view.direction: [[1, 0, 0], [0, -1, 0, 1]]}"
    cells = check(example("[0, 0, 1]") + sweep).cases
    assert [cell.fact("direction.layer") for cell in cells] == [2, 11]


def test_every_direction_and_every_faulty_view_is_drawn(project):
    directions = [list(it) for it in product((-1, 0, 0.5, 1), repeat=3) if any(it)]
    texts = [example(it) for it in directions]
    for text, *_ in WITHOUT_A_VALUE[1:7]:
        texts.append(text if check(text).valid else text + "\nexpect: invalid")
    project.page("index.rst", "".join(map(rst, texts)))
    build = project.build("html", "-W")
    assert build.status == 0, build.log
    assert build.read().count('aria-label="A cube with its axes') == len(texts)


def test_the_mark_is_on_the_texel_in_the_net(project):
    project.page("index.rst", rst(example("[-1, 0.5, 0.7]")) + ".")
    (net,) = re.findall(r'aria-label="Net of.*?</svg>', project.build().read())
    x, y = map(int, re.search(r'opacity="1.0"[^>]*><rect x="(\d+)" y="(\d+)"', net).groups())
    # -X is the first face of the middle row. Faces are 72 pixels wide, and the dot is 6.
    assert ((x + 3) * 10 // 72, (y + 3 - 72) * 10 // 72) == (8, 2)


def test_text_and_pdf_tell_the_same(project):
    page = rst(example("[1, 0.5, -0.3, 1]"), ":name: a") + ":vkrange:`a direction.texel` it is."
    project.page("index.rst", page)
    text = project.build("text", "-W").read("index.txt")
    assert "[+X layer 8 *]" in text
    for written in (text, pdf_text(project.build("latex", "-W"))):
        assert "texel (6, 2) of level 0" in written
        assert "(6, 2) it is." in written
