"""What every device has. The expected values are from the spec's tables of required support."""

import json

import pytest
from support import ROOT, numbers, rows, rst

from sphinxext_vkrange import ExampleError, check, check_code

TEXTURE = {"extent": "64x64", "usage": "SAMPLED"}
DEPTH = {"usage": "DEPTH_STENCIL_ATTACHMENT"}
LAVAPIPE = str(ROOT / "examples/profiles/lavapipe.json")


def verdict(device, image):
    report = check({"device": device, "image": TEXTURE | image})
    return "broken" if report.broken else "undecided" if report.undecided else "valid"


@pytest.mark.parametrize(
    "device", [{}, {"minimum": True, "apiVersion": "1.0"}, {"profile": LAVAPIPE}]
)
def test_a_plain_texture_has_no_undecided_rule(device):
    report = check({"device": device, "image": TEXTURE, "view": {"viewType": "2D"}})
    assert (report.broken, report.undecided) == ([], [])


#: An image, a device on which it is guaranteed, and one on which it is not.
BOUNDARIES = [
    ({"extent": "8192x1"}, {"apiVersion": "1.4"}, {"apiVersion": "1.3"}),
    ({"imageType": "3D", "extent": "512x2x2"}, {"apiVersion": "1.4"}, {"apiVersion": "1.3"}),
    ({"arrayLayers": 2048}, {"apiVersion": "1.4"}, {"apiVersion": "1.3"}),
    ({"extent": "7680x1", "usage": "COLOR_ATTACHMENT"}, {}, {"apiVersion": "1.3"}),
    *(
        (image, {"features": {feature: True}}, {"features": {feature: False}})
        for feature, image in {
            "textureCompressionBC": {"format": "BC7_SRGB_BLOCK"},
            "textureCompressionETC2": {"format": "EAC_R11_UNORM_BLOCK"},
            "textureCompressionASTC_LDR": {"format": "ASTC_10x8_SRGB_BLOCK"},
            "textureCompressionASTC_HDR": {"format": "ASTC_4x4_SFLOAT_BLOCK"},
            "shaderStorageImageExtendedFormats": {"format": "R8_UNORM", "usage": "STORAGE"},
            "samplerYcbcrConversion": {"format": "G8_B8R8_2PLANE_420_UNORM"},
        }.items()
    ),
]


@pytest.mark.parametrize(("image", "enough", "too_little"), BOUNDARIES)
def test_a_guarantee_comes_with_its_version_or_feature(image, enough, too_little):
    least = {"minimum": True}
    assert [verdict(it, image) for it in (enough, enough | least)] == ["valid", "valid"]
    assert [verdict(it, image) for it in (too_little, too_little | least)] == [
        "undecided",
        "broken",
    ]


@pytest.mark.parametrize(
    ("image", "is_guaranteed"),
    [
        (DEPTH | {"format": "D16_UNORM"}, True),
        (DEPTH | {"format": "D32_SFLOAT"}, False),
        ({"format": "D32_SFLOAT"}, True),
        ({"format": "D16_UNORM", "imageType": "3D", "extent": "4x4x4"}, False),
        ({"format": "R8G8B8_UNORM"}, False),
        ({"format": "B8G8R8A8_SRGB", "usage": "STORAGE"}, False),
        ({"tiling": "LINEAR"}, False),
        ({"extent": "8193x1"}, False),
        ({"extent": "8192x8192", "mipLevels": 14}, True),
        ({"samples": 4, "usage": "COLOR_ATTACHMENT"}, True),
        ({"samples": 2, "usage": "COLOR_ATTACHMENT"}, False),
        ({"samples": 4, "usage": "COLOR_ATTACHMENT", "format": "R8_UINT"}, False),
        ({"samples": 4, "format": "R8_SNORM"}, False),
        ({"samples": 4, "usage": "TRANSFER_DST"}, False),
        ({"format": "G8_B8R8_2PLANE_420_UNORM", "usage": "TRANSFER_DST"}, True),
    ],
)
def test_the_least_device_has_only_what_is_guaranteed(image, is_guaranteed):
    found = [verdict(device, image) for device in ({}, {"minimum": True})]
    assert found == (["valid", "valid"] if is_guaranteed else ["undecided", "broken"])


@pytest.mark.parametrize(
    ("image", "words"),
    [
        (DEPTH | {"format": "D24_UNORM_S8_UINT"}, "is not guaranteed. Ask the device"),
        (DEPTH | {"format": "D24_UNORM_S8_UINT"}, "`D24_UNORM_S8_UINT` or `D32_SFLOAT_S8_UINT`"),
        ({"format": "R8G8B8_SRGB"}, "and `R8G8B8A8_SRGB` is"),
        ({"format": "R32G32B32_SFLOAT"}, "and `R32G32B32A32_SFLOAT` is"),
        ({"tiling": "LINEAR"}, "guaranteed with `OPTIMAL` tiling"),
        ({"extent": "9000x1"}, "Use 8192 or less"),
    ],
)
def test_a_broken_rule_names_a_way_out(image, words):
    (finding,) = check({"device": {"minimum": True}, "image": TEXTURE | image}).broken
    assert words in finding.message


@pytest.mark.parametrize(
    "inline",
    [{"formats": {"R8G8B8A8_UNORM": ["BLIT_SRC"]}}, {"properties": {"maxImageDimension2D": 32}}],
)
@pytest.mark.parametrize("base", [{}, {"minimum": True}, {"profile": LAVAPIPE}])
def test_an_inline_member_takes_a_guarantee_away(base, inline):
    assert verdict(base | inline, {}) == "broken"


def test_what_an_inline_member_takes_away_is_still_called_guaranteed():
    device = {"formats": {"R8G8B8A8_UNORM": ["TRANSFER_DST"]}}
    (finding,) = check({"device": device, "image": TEXTURE}).broken
    assert "The spec guarantees it" in finding.fix


def test_host_copies_come_with_sampling_for_colour():
    assert verdict({}, {"usage": "HOST_TRANSFER"}) == "valid"
    assert verdict({}, {"usage": "HOST_TRANSFER", "format": "D16_UNORM"}) == "undecided"


def test_a_feature_is_required_by_a_version_or_an_extension():
    def broken(**device):
        example = {"image": TEXTURE, "barrier2": {"oldLayout": "UNDEFINED", "newLayout": "GENERAL"}}
        return bool(check(example | {"device": {"minimum": True, **device}}).broken)

    assert broken(apiVersion="1.2")
    assert not broken(apiVersion="1.3")
    assert not broken(apiVersion="1.2", extensions=["VK_KHR_synchronization2"])
    assert broken(apiVersion="1.3", features={"synchronization2": False})


def test_an_export_lacks_the_core_formats_that_it_does_not_list():
    image = {"format": "R64_UINT"}
    assert verdict({"profile": LAVAPIPE}, image) == "broken"
    assert verdict({"profile": LAVAPIPE, "complete": False}, image) == "undecided"
    of_extension = {"format": "PVRTC1_2BPP_UNORM_BLOCK"}
    assert (
        verdict({"profile": LAVAPIPE, "extensions": "VK_IMG_format_pvrtc"}, of_extension)
        == "undecided"
    )


@pytest.mark.parametrize(
    ("device", "words"),
    [
        ({"profile": LAVAPIPE, "minimum": True}, "not both"),
        ({"complete": True}, "goes with `profile`"),
    ],
)
def test_members_that_do_not_go_together(device, words):
    with pytest.raises(ExampleError, match=words):
        verdict(device, {})


def profile(name, parents=(), **features):
    listed = {"api-version": "1.1.0", "capabilities": ["own"], "profiles": list(parents)}
    own = {"features": {"VkPhysicalDeviceFeatures2": {"features": features}}}
    return json.dumps({"capabilities": {"own": own}, "profiles": {name: listed}})


CUBES = """device: {profile: heir.json}
image: {extent: 4x4, arrayLayers: 6, flags: CUBE_COMPATIBLE}
view: {viewType: CUBE_ARRAY}"""


def test_a_parent_in_a_file_beside_is_read_and_watched(project):
    project.write("heir.json", profile("VP_HEIR", ["VP_PARENT"]))
    project.write("broken.json", "{")
    project.write("other.json", profile("VP_PARENT", imageCubeArray=True))
    project.page("index.rst", rst(CUBES))
    assert project.build("dummy", "-W").status == 0
    project.write("other.json", profile("VP_PARENT", imageCubeArray=False))
    assert "01004" in project.build("dummy").log


def test_a_parent_whose_file_is_broken_says_so(tmp_path):
    (tmp_path / "heir.json").write_text(profile("VP_HEIR", ["VP_PARENT"]))
    (tmp_path / "VP_PARENT.json").write_text('{"VP_PARENT"')
    with pytest.raises(ExampleError, match=r"VP_PARENT\.json`, beside it: The JSON is broken"):
        check(CUBES, directory=tmp_path)


@pytest.mark.parametrize(
    ("other", "broken"), [("D32_SFLOAT_S8_UINT", set()), ("D32_SFLOAT", {"02251"})]
)
def test_code_that_asks_for_a_depth_format_runs_everywhere(other, broken):
    code = f"""VkImageCreateInfo info = make();
        info.format = has() ? VK_FORMAT_D24_UNORM_S8_UINT : VK_FORMAT_{other};
        info.usage = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT; info.flags = 0;
        info.tiling = VK_IMAGE_TILING_OPTIMAL;"""
    (report,) = check_code(code, device={"minimum": True})
    assert numbers(report.broken) == broken


@pytest.mark.parametrize("row", rows("devices"), ids=lambda row: row["id"])
def test_recorded_devices(row):
    is_real = "lavapipe" in str(row["example"])
    report = check(row["example"], directory=ROOT / ("examples" if is_real else "tests/data"))
    assert report.valid == row["valid"]
    assert not row["oneOf"] or {it.rule for it in report.broken} & set(row["oneOf"])


def test_a_profile_has_what_it_cannot_list(tmp_path):
    """An export has only 32 bits of format features, and a profile need not repeat the spec."""
    own = {
        "extensions": {"VK_KHR_synchronization2": 1, "VK_EXT_host_image_copy": 1},
        "formats": {
            "VK_FORMAT_R8G8B8A8_UNORM": {"VkFormatProperties": {"optimalTilingFeatures": []}}
        },
    }
    listed = {"VP_A": {"api-version": "1.2.0", "capabilities": ["own"]}}
    (tmp_path / "a.json").write_text(json.dumps({"capabilities": {"own": own}, "profiles": listed}))
    example = """device: {profile: a.json}
image: {extent: 4x4, usage: STORAGE | HOST_TRANSFER}
barrier2: {oldLayout: UNDEFINED, newLayout: GENERAL}"""
    report = check(example, directory=tmp_path)
    assert (report.broken, report.undecided) == ([], [])
