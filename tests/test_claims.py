"""Facts, `expect`, cases and sweeps."""

import pytest
from support import numbers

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
        (RAGGED, "leftover_layers", 4),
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
        (PROBES, "level.4.extent", "levels 0–3"),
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
        (RAGGED, "invalid"),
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
        (PROBES, "02274", "undecided without `image.usage`"),
        (PROBES, "{cubes: 3}", "to be 3, but it is 2"),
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
