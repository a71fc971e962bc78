"""Memory layouts and sparse images: real drivers' answers, the spec's tables, and properties."""

import copy
from itertools import pairwise, product
from math import ceil, prod

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import rows
from support.properties import examples

from sphinxext_vkrange import check

#: From the spec's format tables: each aspect's bytes per element, and its texels across and down.
FORMATS = {
    "R8_UNORM": {"COLOR": (1, 1, 1)},
    "R8G8B8_UNORM": {"COLOR": (3, 1, 1)},
    "R32G32B32A32_SFLOAT": {"COLOR": (16, 1, 1)},
    "BC1_RGB_UNORM_BLOCK": {"COLOR": (8, 4, 4)},
    "ASTC_10x6_UNORM_BLOCK": {"COLOR": (16, 10, 6)},
    "D32_SFLOAT_S8_UINT": {"DEPTH": (4, 1, 1), "STENCIL": (1, 1, 1)},
    "G8_B8R8_2PLANE_420_UNORM": {"PLANE_0": (1, 1, 1), "PLANE_1": (2, 1, 1)},
}
RESIDENT = ["SPARSE_BINDING", "SPARSE_RESIDENCY"]


def test_what_drivers_report_is_valid_until_its_rows_overlap():
    recorded = rows("driver-layouts")
    assert len(recorded) == 73
    for row in recorded:
        example = copy.deepcopy(row["example"])
        assert check(example).valid, row
        packed = {**example, "layout": {"subresource": example["layout"]["subresource"]}}
        example["layout"]["reported"]["rowPitch"] = max(check(packed).fact("rowPitch") - 1, 0)
        rules = [finding.rule for finding in check(example).broken]
        assert rules == ([] if example["image"]["imageType"] == "1D" else ["VKRANGE-row-pitch"]), (
            row
        )


@st.composite
def linear_images(draw):
    name = draw(st.sampled_from(list(FORMATS)))
    is_planar = "PLANE" in name
    kind = "2D" if is_planar else draw(st.sampled_from(["1D", "2D", "3D"]))
    extent = [2 * draw(st.integers(1, 9)) if axis < int(kind[0]) else 1 for axis in range(3)]
    levels = 1 if is_planar else draw(st.integers(1, max(extent).bit_length()))
    layers = 1 if is_planar or kind == "3D" else draw(st.integers(1, 3))
    return {
        "imageType": kind,
        "format": name,
        "extent": extent,
        "mipLevels": levels,
        "arrayLayers": layers,
        "tiling": "LINEAR",
    }


def byte_runs(image, packing):
    """The first byte and the end of each subresource, after checking what is inside it."""
    aspects = FORMATS[image["format"]]
    for aspect, level, layer in product(
        aspects, range(image["mipLevels"]), range(image["arrayLayers"])
    ):
        query = {"aspectMask": aspect, "mipLevel": level, "arrayLayer": layer, "packing": packing}
        report = check({"image": image, "layout": query})
        start, size = report.fact("offset"), report.fact("size")
        assert (
            start % packing["alignment"] == report.fact("rowPitch") % packing["rowAlignment"] == 0
        )
        element, across, down = aspects[aspect]
        halvings = level + 1 if aspect == "PLANE_1" else level
        width, height, depth = (max(side >> halvings, 1) for side in image["extent"])
        starts = []
        for z, y in product(sorted({0, depth // 2, depth - 1}), range(0, height, down)):
            first, last = (
                check({"image": image, "layout": {**query, "texel": [x, y, z]}}).fact("address")
                for x in (0, width - 1)
            )
            assert last - first == (width - 1) // across * element
            starts.append((first, last + element))
        assert starts[0][0] == start
        assert starts[-1][1] <= start + size
        assert all(end <= following for (_, end), (following, _) in pairwise(starts))
        yield start, start + size


PACKINGS = st.fixed_dictionaries(
    {
        "rowAlignment": st.sampled_from([1, 4, 64]),
        "alignment": st.sampled_from([1, 16, 1000]),
        "order": st.sampled_from(["layers-outer", "levels-outer"]),
    }
)


@examples(60)
@given(linear_images(), PACKINGS)
def test_packed_subresources_hold_their_texels_and_never_overlap(image, packing):
    runs = sorted(byte_runs(image, packing))
    assert runs[0][0] == 0
    assert all(end <= following for (_, end), (following, _) in pairwise(runs))


@pytest.mark.parametrize(
    ("order", "offset", "pitch"), [("layers-outer", 144, 80), ("levels-outer", 208, 16)]
)
def test_the_order_of_levels_and_layers(order, offset, pitch):
    image = "image: {extent: 4x4, mipLevels: 2, arrayLayers: 3, tiling: LINEAR}\n"
    report = check(image + f"layout: {{mipLevel: 1, arrayLayer: 1, packing: {{order: {order}}}}}")
    assert (report.fact("offset"), report.fact("arrayPitch")) == (offset, pitch)


@pytest.mark.parametrize(
    ("members", "shape"),
    [
        ({"format": "R8_UNORM"}, (256, 256, 1)),
        ({"format": "R16_UNORM"}, (256, 128, 1)),
        ({"format": "R32G32B32A32_UINT"}, (64, 64, 1)),
        ({"format": "R8_UNORM", "imageType": "3D"}, (64, 32, 32)),
        ({"format": "R32G32_UINT", "imageType": "3D"}, (32, 16, 16)),
        ({"format": "R8_UNORM", "samples": 2}, (128, 256, 1)),
        ({"format": "R32_UINT", "samples": 8}, (32, 64, 1)),
        ({"format": "R32G32_UINT", "samples": 16}, (32, 16, 1)),
        ({"format": "BC1_RGB_UNORM_BLOCK"}, (512, 256, 1)),
        ({"format": "ASTC_8x6_UNORM_BLOCK"}, (512, 384, 1)),
        ({"format": "R8G8B8_UNORM"}, "none"),
    ],
)
def test_standard_block_shapes(members, shape):
    assert (
        check({"image": {**members, "flags": RESIDENT}, "sparse": {}}).fact("standardShape")
        == shape
    )


@st.composite
def sparse_images(draw):
    kind = draw(st.sampled_from(["2D", "3D"]))
    sides = st.sampled_from([64, 100, 256, 384, 1000, 2048])
    extent = [draw(sides), draw(sides), draw(sides) if kind == "3D" else 1]
    return {
        "imageType": kind,
        "extent": extent,
        "mipLevels": draw(st.integers(1, max(extent).bit_length())),
        "arrayLayers": 1 if kind == "3D" else draw(st.integers(1, 4)),
        "flags": RESIDENT,
    }


@examples(100)
@given(
    sparse_images(), st.lists(st.sampled_from(["SINGLE_MIPTAIL", "ALIGNED_MIP_SIZE"]), unique=True)
)
def test_sparse_blocks_and_the_tail_cover_every_level_once(image, flags):
    extent, levels, layers = image["extent"], image["mipLevels"], image["arrayLayers"]
    report = check({"image": image, "sparse": {"flags": flags}})
    assert report.valid
    block, tail = report.fact("imageGranularity"), report.fact("imageMipTailFirstLod")
    assert prod(block) * 4 == 65536
    counts = [report.fact(f"level.{level}.blocks") for level in range(levels)]
    for level, count in enumerate(counts):
        ratios = [max(side >> level, 1) / unit for side, unit in zip(extent, block, strict=True)]
        can_tile = all(r.is_integer() if "ALIGNED_MIP_SIZE" in flags else r >= 1 for r in ratios)
        assert count == (prod(map(ceil, ratios)) if level < tail else 0)
        assert level > tail or can_tile == (level < tail)
    assert report.fact("blocks") == sum(counts) * layers
    tails = 1 if "SINGLE_MIPTAIL" in flags else layers
    assert report.fact("mipTails") == (tails if tail < levels else 0)
