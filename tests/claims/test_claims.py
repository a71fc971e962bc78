"""Facts, `expect`, cases and sweeps."""

import pytest
from support import numbers, rst

from sphinxext_vkrange import ExampleError, check

PROBES = (
    "image: {extent: 64x64, mipLevels: 4, arrayLayers: 18, flags: CUBE_COMPATIBLE}\n"
    "view: {viewType: CUBE_ARRAY, baseMipLevel: 1, baseArrayLayer: 6}\n"
)
RAGGED = PROBES.replace("baseArrayLayer: 6", "baseArrayLayer: 4, layerCount: 16")
PLANE = (
    "image: {format: G8_B8R8_2PLANE_420_UNORM, extent: 1280x720, flags: MUTABLE_FORMAT}\n"
    "view: {viewType: 2D, aspectMask: PLANE_1}"
)
BLOCKS = (
    "image: {format: BC1_RGB_UNORM_BLOCK, extent: 30x10, flags: [MUTABLE_FORMAT, "
    "BLOCK_TEXEL_VIEW_COMPATIBLE]}\nview: {viewType: 2D, format: R32G32_UINT}"
)
LINEAR = "image: {extent: 4x4, tiling: LINEAR}\n"
SLICES = (
    "image: {imageType: 3D, extent: 8x8x20, mipLevels: 3, flags: 2D_ARRAY_COMPATIBLE}\n"
    "view: {viewType: 2D_ARRAY, baseMipLevel: 2, levelCount: 1, baseArrayLayer: 1}"
)


@pytest.mark.parametrize(
    ("example", "name", "value"),
    [
        (PROBES, "levelCount", 3),
        (PROBES, "layerCount", 12),
        (PROBES, "subresources", 36),
        (PROBES, "extent", (32, 32, 1)),
        (PROBES, "level.3.extent", (8, 8, 1)),
        (PROBES, "cubes", 2),
        (PROBES, "layer.13.face", "-X"),
        (PROBES, "layer.13.cube", 1),
        (PROBES, "layer.6.face", "+X"),
        (PROBES, "layer.11.cube", 0),
        (PROBES, "layer.12.cube", 1),
        (PROBES, "layer.17.face", "-Z"),
        (PROBES, "leftoverLayers", 0),
        (RAGGED, "cubes", 2),
        (RAGGED, "leftover_layers", 4),
        ("image: {extent: 8x4, mipLevels: 2}", "extent", (8, 4, 1)),
        ("image: {extent: 8x4, mipLevels: 2}\nlayout: {mipLevel: 1}", "extent", (4, 2, 1)),
        ("image: {arrayLayers: 2}\nrange: {}\nsweep: {image.samples: [1, 4]}", "layerCount", 2),
        (RAGGED, "layer.9.face", "-Z"),
        (PLANE, "extent", (640, 360, 1)),
        (BLOCKS, "extent", (8, 3, 1)),
        (SLICES, "layerCount", 4),
        ("image: {extent: 4x4, arrayLayers: unknown, tiling: LINEAR}\nlayout:", "size", 64),
        ("image: {flags: 3}\nsparse: {imageGranularity: unknown}", "standardShape", (128, 128, 1)),
        (
            "image: {arrayLayers: 5}\nclearColor: {ranges: [{}, {layerCount: 2}]}",
            "ranges.1.layerCount",
            2,
        ),
    ],
)
def test_facts(example, name, value):
    assert check(example).fact(name) == value


@pytest.mark.parametrize(
    ("example", "name", "words"),
    [
        (PROBES, "cube", "Did you mean `cubes`?"),
        (PROBES, "layer.5.face", "layers 6–17"),
        (PROBES, "layer.18.face", "layers 6–17"),
        (PROBES, "layer.40.cube", "layers 6–17"),
        (PROBES, "level.4.extent", "levels 0–3"),
        (PROBES, "level.5.extent", "levels 0–3"),
        (PROBES, "level.N.extent", "not a fact"),
        (PROBES, "ranges.0.levelCount", "no `ranges`"),
        (PROBES + "sweep: {view.levelCount: [1, 1, 2]}", "levelCount", "differs"),
        (PROBES + "sweep: {view.levelCount: [2, 1]}", "levelCount", "differs"),
        ("image: {}\nclearColor: {ranges: [{}, {}]}", "levelCount", "Name one"),
        ("image: {}\nclearColor: {ranges: [{}, {}]}", "ranges.2.levelCount", "has 2 ranges"),
        ("image: {}\nclearColor: {ranges: [{}, {}]}", "ranges.3.levelCount", "has 2 ranges"),
        ("image: {}", "levelCount", "has 0 ranges"),
        ("image: {mipLevels: 0, tiling: LINEAR}\nlayout:", "size", "image is invalid"),
        ("image: {extent: 4x4}\nlayout:", "size", "only a `LINEAR` image"),
        (LINEAR + "layout: {mipLevel: 1}", "size", "does not name one subresource"),
        (LINEAR + "layout:", "address", "no `texel`"),
        (LINEAR + "layout: {texel: [4, 0, 0]}", "address", "outside the level"),
        ("image: {}\nsparse:", "blocks", "no `SPARSE_RESIDENCY`"),
        ("image: {flags: 3}\nsparse: {imageGranularity: 128x0}", "blocks", "side of 0"),
        (PROBES, "rowPitch", "no `layout`"),
        ("image: {extent: {width: 4}}", "extent", "`image.extent`"),
        (PLANE, "cubes", "not a cube"),
        ("image: {}\nrange: {}", "extent", "`image.extent`"),
    ],
)
def test_facts_that_have_no_value(example, name, words):
    with pytest.raises(ExampleError) as caught:
        check(example).fact(name)
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("example", "claim"),
    [
        (PROBES, "valid"),
        (PROBES, "{cubes: 2, layer.13.face: −X, extent: 32x32}"),
        (PROBES, "{breaksOnly: []}"),
        (PROBES, "{layer.6.face: +x}"),
        (
            "image: {format: R8G8B8_UNORM, flags: 3}\nsparse: {imageGranularity: 8x8, flags: 4}",
            "{standardShape: None}",
        ),
        (RAGGED, "invalid"),
        (RAGGED, "{breaks: 02961}"),
        (RAGGED, "{breaks_only: [02961, 06725]}"),
        (RAGGED, "02961"),
        (RAGGED, "02961, 06725"),
        ("image: {}\nclearColor: {ranges: unknown}\ncases: [{clearColor.levelCount: 0}]", "01720"),
        (RAGGED, "[viewType-02961, VUID-VkImageViewCreateInfo-subresourceRange-06725]"),
        (RAGGED, "{breaksOnly: [02961, 06725], cubes: 2}"),
        ("image: {}\nbarrier2: {baseMipLevel: 1}", "{breaksOnly: 01486}"),
    ],
)
def test_true_claims(example, claim):
    assert check(f"{example}\nexpect: {claim}").mismatches == []


@pytest.mark.parametrize(
    ("example", "claim", "words"),
    [
        (PROBES, "invalid", "no rule is broken"),
        (PROBES, "02963", "it holds"),
        (PROBES, "02960", "does not apply"),
        (PROBES, "02277", "undecided without `image.usage`"),
        (PROBES, "{cubes: 3}", "to be 3, but it is 2"),
        (PROBES, "{cubes: 1}", "to be 1, but it is 2"),
        (PROBES, "{cubes: 2, extent: 4x4}", "to be 4×4, but it is 32×32"),
        (PROBES, "invalid", "Some are undecided without"),
        (RAGGED, "{breaksOnly: []}", "02961"),
        (RAGGED, "{breaks_only: 02961}", "also breaks"),
        (RAGGED, "02960", "It breaks VUID-VkImageViewCreateInfo-"),
        (RAGGED, "valid", "02961"),
        (RAGGED, "{cubes: 2}", "02961"),
        (RAGGED, "{breaksOnly: 02961}", "also breaks"),
        (RAGGED.replace("18", "5"), "02961", "was not checked"),
        ("image: {}\nrange: {}\n", "{extent: 4x4}", "`image.extent`"),
    ],
)
def test_false_claims(example, claim, words):
    assert words in " ".join(check(f"{example}expect: {claim}").mismatches)


def test_a_mismatch_is_at_the_claim_or_else_at_the_member():
    example = "image: {}\nrange:\n  baseMipLevel: 0\n  layerCount: 2\n"
    assert [mismatch.line for mismatch in check(example).mismatches] == [4]
    assert [mismatch.line for mismatch in check(example + "expect: valid").mismatches] == [5]


def test_cases_merge_member_by_member():
    report = check(
        PROBES + "cases:\n"
        "  - {label: as it is, expect: {cubes: 2}}\n"
        "  - {view: {subresourceRange: {baseArrayLayer: 0}}, expect: {cubes: 3, levelCount: 3}}\n"
        "  - {image: {extent: {height: 32}}, expect: {breaksOnly: 08865}}\n"
        "  - {label: wrong, image.arrayLayers: 19}\n"
    )
    assert [case.valid for case in report.cases] == [True, True, False, False]
    (mismatch,) = report.mismatches
    assert mismatch.line == 7
    assert '"wrong"' in mismatch
    assert numbers(report.broken) == {"08865", "02963"}


SWEEP = (
    "image: {extent: 64x64, arrayLayers: 12, flags: CUBE_COMPATIBLE}\n"
    "sweep: {view.viewType: [CUBE, CUBE_ARRAY], view.layerCount: [1, 6, 12]}\n"
)


@pytest.mark.parametrize(
    ("claim", "false_cells"),
    [
        ("", 0),
        ("expect: {validCells: [[cube, 6], [CUBE_ARRAY, 0x6], [CUBE_ARRAY, 12]]}", 0),
        ("expect: {validCells: [[CUBE, 6], [CUBE_ARRAY, 6]]}", 1),
        ("expect: {validCells: [[CUBE, 1], [CUBE, 6], [CUBE_ARRAY, 6], [CUBE_ARRAY, 12]]}", 1),
        ("expect: {validCells: []}", 3),
        ("expect: valid", 3),
    ],
)
def test_sweeps(claim, false_cells):
    report = check(SWEEP + claim)
    assert [case.valid for case in report.cases] == [False, True, False, False, True, True]
    assert len(report.mismatches) == false_cells


@pytest.mark.parametrize(
    ("body", "words", "line"),
    [
        ("expect: {breaks: 02961, breaksOnly: 02961}", "not both", 3),
        ("expect: {breaksOnly: [], breaks: 02961}", "not both", 3),
        ("expect:\n  cubes: 2\n  breaks: []", "at least one rule", 5),
        ("expect: []", "`valid`, `invalid`", 3),
        ("expect: vaild", "Did you mean `valid`?", 3),
        ("expect: {layer.6.face: up}", "a face", 3),
        ("expect: {validCells: []}", "goes with `sweep`", 3),
        ("cases: []", "a list of overrides", 3),
        ("cases:\n- {}\n- 5", "a mapping of overrides", 5),
        ("cases:\n- label: a\n  colour: red", "colour", 5),
        ("cases: [{view.layerCount: 6, view: {layerCount: 12}}]", "given twice", 3),
        ("cases: [{}]\nsweep: {view.layerCount: [6]}", "not both", 4),
        ("sweep: {}", "one or two paths", 3),
        ("sweep: {image.samples: [1], view.levelCount: [1], view.layerCount: [6]}", "or two", 3),
        ("sweep:\n  view.layerCount: []", "a list of values", 4),
        ("sweep:\n  view.layerCount: 6", "a list of values", 4),
        ("sweep:\n  view.layerCount:\n  - 6\n  - six", "In the sweep", 6),
        ("sweep: {view.layerCount: [6], view.subresourceRange.layerCount: [6]}", "twice", 3),
        ("sweep: {view.layerCount: [6]}\nexpect: {validCells: [12]}", "not a cell", 4),
        ("sweep: {view.layerCount: [6]}\nexpect: {validCells: 6}", "a list of cells", 4),
        (
            "sweep: {view.layerCount: [6], image.samples: [1]}\nexpect: {validCells: [[6]]}",
            "a cell as",
            4,
        ),
        (
            "sweep: {view.layerCount: [6], image.samples: [1]}\nexpect: {validCells: [[6, 1, 1]]}",
            "a cell as",
            4,
        ),
    ],
)
def test_claims_that_cannot_be_read(body, words, line):
    with pytest.raises(ExampleError) as caught:
        check(PROBES + body)
    assert words in caught.value.message
    assert caught.value.line == line


@pytest.mark.parametrize(
    ("body", "labels"),
    [
        ("cases: [{}, {label: mine}]", ["as given", "mine"]),
        (
            "cases: [{image: {extent: [8, 8]}, view.levelCount: 1}]",
            ["image: {extent: [8, 8]}, view.levelCount: 1"],
        ),
        (
            "sweep: {image.samples: [1, 4], view.levelCount: [2, 3]}",
            ["1, 2", "1, 3", "4, 2", "4, 3"],
        ),
    ],
)
def test_labels(body, labels):
    assert [case.label for case in check(PROBES + body).cases] == labels


def test_a_mismatch_names_its_case_or_cell():
    (of_case,) = check(PROBES + "cases:\n- label: odd\n  expect: invalid").mismatches
    (of_cell,) = check(PROBES + "sweep: {view.layerCount: [6]}\nexpect: invalid").mismatches
    assert (of_case.startswith('Case "odd": '), of_case.line) == (True, 5)
    assert (of_cell.startswith('Cell "6": '), of_cell.line) == (True, 4)


def test_a_sweep_of_one_path_has_bare_cells():
    sweep = "sweep: {view.layerCount: [5, 6, 12]}\nexpect: {validCells: [6, [12]]}"
    assert check(PROBES + sweep).mismatches == []


@pytest.mark.parametrize(
    ("cases", "ranges", "words"), [(10_001, 1, "limit of 10,000"), (501, 100, "limit of 50,000")]
)
def test_too_many_cases(cases, ranges, words):
    with pytest.raises(ExampleError, match=words):
        check({"image": {}, "clearColor": {"ranges": [{}] * ranges}, "cases": [{}] * cases})


def test_pictures_are_described_with_the_facts(project):
    both = "image: {extent: 4x4, format: D24_UNORM_S8_UINT, tiling: LINEAR}\n"
    project.page("index.rst", rst(PROBES) + rst(both + "layout: {aspectMask: DEPTH}"))
    page = project.build().read()
    assert "2 cubes" in page
    assert "2.0 cubes" not in page
    assert "depth and stencil apart" in page
