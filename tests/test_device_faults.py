"""Rules whose verdict turns on a feature, a property, or the part that a view plays."""

import pytest
from support import numbers

from sphinxext_vkrange import check

RGBA_10X6 = "R10X6G10X6B10X6A10X6_UNORM_4PACK16"


@pytest.mark.parametrize(
    ("image", "operation", "broken"),
    [
        ({"mipLevels": 2}, {}, {"06410"}),
        ({"samples": 4}, {}, {"06411"}),
        ({"imageType": "3D"}, {}, {"06412"}),
        ({}, {"view": {"viewType": "2D"}}, {"06415"}),
        ({}, {"clearColor": {}}, {"01545"}),
        ({}, {"blitImage": {}}, {"06421", "06422"}),
        ({}, {"blitImage2": {}}, {"06421", "06422"}),
    ],
)
def test_a_feature_frees_one_format_from_the_conversion(image, operation, broken):
    def broken_with(of, is_on):
        device = {
            "extensions": ["VK_EXT_rgba10x6_formats"],
            "features": {"formatRgba10x6WithoutYCbCrSampler": is_on},
        }
        usage = "SAMPLED | TRANSFER_SRC | TRANSFER_DST"
        members = {"format": of, "extent": "64x64", "usage": usage, **image}
        return numbers(check({"device": device, "image": members, **operation}).broken)

    assert broken_with(RGBA_10X6, False) >= broken
    assert broken_with("R12X4G12X4B12X4A12X4_UNORM_4PACK16", True) >= broken
    assert not broken_with(RGBA_10X6, True) & broken


@pytest.mark.parametrize(
    ("usage", "contents"),
    [("FRAGMENT_SHADING_RATE_ATTACHMENT", "undefined"), ("COLOR_ATTACHMENT", "written")],
)
def test_a_shading_rate_attachment_is_not_written(usage, contents):
    report = check(f"""
        device: {{extensions: [VK_KHR_fragment_shading_rate]}}
        image: {{format: R8_UINT, usage: {usage}}}
        steps: [{{view: {{viewType: 2D, usedAs: FRAMEBUFFER_ATTACHMENT}}}}]
        expect: {{contents: {contents}}}
    """)
    assert report.valid
    assert not report.mismatches
