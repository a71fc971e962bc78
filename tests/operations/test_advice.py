"""Advice that names a format, a count or a usage makes the example keep the rule."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.properties import examples

from sphinxext_vkrange import check
from sphinxext_vkrange.vulkan.formats import FORMATS
from sphinxext_vkrange.vulkan.registry import USAGES

COMMON_USAGES = "SAMPLED STORAGE COLOR_ATTACHMENT DEPTH_STENCIL_ATTACHMENT INPUT_ATTACHMENT"
COMMON_USAGES += " TRANSFER_SRC TRANSFER_DST TRANSIENT_ATTACHMENT"
COMMON_FORMATS = ["R8G8B8A8_UNORM", "R32_UINT", "D16_UNORM", "D32_SFLOAT", "S8_UINT"]
IMAGES = st.fixed_dictionaries(
    {
        "format": st.sampled_from(COMMON_FORMATS) | st.sampled_from(sorted(FORMATS)),
        "usage": st.lists(st.sampled_from(COMMON_USAGES.split()), min_size=1, max_size=2),
        "extent": st.fixed_dictionaries(
            dict.fromkeys(("width", "height"), st.sampled_from([64, 64, 64, 63, 20000]))
        ),
        "samples": st.sampled_from([1, 1, 1, 2, 4, 8]),
        "mipLevels": st.sampled_from([1, 1, 1, 3, 20]),
        "arrayLayers": st.sampled_from([1, 1, 6, 5000]),
    }
)
USES = [
    {},
    {"view": {"viewType": "2D_ARRAY", "usedAs": "SAMPLED_IMAGE"}},
    {"view": {"viewType": "2D_ARRAY", "usedAs": "STORAGE_IMAGE"}},
    {"rendering": {"colorAttachments": [{"levelCount": 1}]}},
    {"rendering": {"depthAttachment": {"levelCount": 1}}},
    {"clearColor": {}},
    {"copyImageToBuffer": {}},
]


def advised_images(image, finding):
    """The image after each way to follow the advice."""
    fix, member = finding.fix, finding.member.removeprefix("image.")
    if guaranteed := re.search(r"is not guaranteed, and `(\w+)` is", fix):
        return [image | {"format": guaranteed[1]}]
    images = []
    numbers = re.match(r"(?:Use|Make it) (\d+(?:(?:, | or )\d+)*)", fix)
    for number in map(int, re.findall(r"\d+", numbers[1]) if numbers else ()):
        if member.startswith("extent."):
            images.append(image | {"extent": image["extent"] | {member[7:]: number}})
        elif member in image:
            images.append(image | {member: number})
    if added := re.search(r"\b[Aa]dd (.*)", fix):
        words = finding.problem.partition(" needs ")[2] if added[1].startswith("it ") else added[1]
        if usages := [name for name in re.findall(r"`(\w+)`", words) if name in USAGES.values]:
            starts = images or [image]
            return [it | {"usage": [*it["usage"], usage]} for it in starts for usage in usages]
    return images


@examples(500)
@given(IMAGES, st.sampled_from(USES), st.sampled_from(["1.0", "1.3"]))
def test_following_the_advice_keeps_the_rule(image, use, version):
    rest = {"device": {"minimum": True, "apiVersion": version}, **use}
    for finding in check({"image": image, **rest}).broken:
        for advised in advised_images(image, finding):
            broken = check({"image": advised, **rest}).broken
            assert finding.rule not in {it.rule for it in broken}, finding


@pytest.mark.parametrize(
    ("image", "advice"),
    [
        ("format: B10G11R11_UFLOAT_PACK32, usage: COLOR_ATTACHMENT", "`R16G16B16A16_SFLOAT` is"),
        ("format: S8_UINT, usage: DEPTH_STENCIL_ATTACHMENT", "guaranteed. Ask the device"),
        ("samples: 8", "Use 1 or 4"),
    ],
)
def test_advice_keeps_the_purpose(image, advice):
    (finding,) = check(f"device: {{minimum: true}}\nimage: {{extent: 64x64, {image}}}").broken
    assert advice in finding.fix
