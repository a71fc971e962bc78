"""Inline devices and Vulkan Profiles files."""

import json

import pytest
from support import (
    CUBES,
    LAVAPIPE,
    TRUE_CLAIM,
    numbers,
    profile_text,
)

from sphinxext_vkrange import ExampleError, check

CUBE_ARRAYS = {"features": {"VkPhysicalDeviceFeatures": {"imageCubeArray": True}}}


def layers(most):
    return {"properties": {"VkPhysicalDeviceProperties": {"limits": {"maxImageArrayLayers": most}}}}


def profile(*capabilities, **more):
    return {"api-version": "1.3.204", "capabilities": list(capabilities), **more}


DOCUMENT = {
    "capabilities": {
        "none": {},
        "cubes": CUBE_ARRAYS,
        "again": CUBE_ARRAYS,
        "300": layers(300),
        "600": layers(600),
    },
    "profiles": {
        "bare": profile("none"),
        "small": profile("cubes", "300"),
        "heir": profile("600", profiles=["small"]),
        "either": profile(["cubes", "none"]),
        "both": profile(["cubes", "again"]),
        "optional": profile("none", optionals=["cubes"]),
        "loop": profile("none", profiles=["loop"]),
        "dangling": profile("missing"),
    },
}


@pytest.fixture
def on(tmp_path):
    def check_on(name, example=CUBES, text=json.dumps(DOCUMENT)):  # noqa: B008
        (tmp_path / "p.json").write_text(text)
        device = f"device: {{profile: p.json{f', name: {name}' if name else ''}}}\n"
        return check(device + example, directory=tmp_path)

    return check_on


@pytest.mark.parametrize(
    ("name", "broken", "is_undecided"),
    [
        ("bare", {"01004"}, False),
        ("small", set(), False),
        ("heir", set(), False),
        ("either", set(), True),
        ("both", set(), False),
        ("optional", {"01004"}, False),
    ],
)
def test_profiles(on, name, broken, is_undecided):
    report = on(name)
    assert numbers(report.broken) == broken
    assert ("01004" in numbers(report.undecided)) == is_undecided


def test_the_larger_of_two_limits_counts(on):
    assert numbers(on("small", "image: {arrayLayers: 400}").broken) == {"02256"}
    assert on("heir", "image: {arrayLayers: 400}").valid


def test_a_sweep_can_change_the_name_of_the_profile(on):
    report = on(None, CUBES + "\nsweep: {device.name: [bare, heir]}")
    assert [case.valid for case in report.cases] == [False, True]


def test_an_extension_beside_a_profile_brings_its_features(on):
    example = "image: {imageType: 3D, extent: 4x4x4, flags: 2D_ARRAY_COMPATIBLE}\n"
    example += "barrier: {levelCount: 1, layerCount: 2}\n"
    example += "cases: [{}, {device.extensions: [VK_KHR_maintenance9]}]"
    assert [case.valid for case in on("bare", example).cases] == [False, True]


def test_a_profile_has_what_its_version_requires(on):
    barrier = "image: {format: D24_UNORM_S8_UINT}\nbarrier: {aspectMask: DEPTH}"
    assert on("bare", barrier).valid
    assert numbers(on("bare", barrier, json.dumps(DOCUMENT).replace("1.3.", "1.1.")).broken) == {
        "03320"
    }


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        (None, json.dumps(DOCUMENT), "Choose one with `name`"),
        ("bore", json.dumps(DOCUMENT), "Did you mean `bare`?"),
        ("loop", json.dumps(DOCUMENT), "inherits from itself"),
        ("dangling", json.dumps(DOCUMENT), "Unknown capability `missing`"),
        ("bare", '{\n"profiles": }', "line 2"),
        ("bare", "[]", "has to be an object"),
        ("bare", "[" * 100_000, "nested too deeply"),
    ],
    ids=range(7),
)
def test_bad_profiles(on, name, text, words):
    with pytest.raises(ExampleError) as caught:
        on(name, text=text)
    assert "p.json" in caught.value.message
    assert words in caught.value.message


def on_lavapipe(of_format):
    image = {"format": of_format, "extent": "64x64", "usage": "SAMPLED"}
    return check({"device": {"profile": str(LAVAPIPE)}, "image": image, "view": {"viewType": "2D"}})


def test_a_real_device_decides_the_format_rules():
    assert "02274" in numbers(on_lavapipe("R8G8B8_UNORM").broken)
    assert on_lavapipe("R8G8B8A8_UNORM").valid
    assert on_lavapipe("R8G8B8A8_UNORM").undecided == []
    assert "02274" in numbers(on_lavapipe("R64_UINT").broken)


def test_an_extension_turns_its_features_on_unless_they_are_set():
    example = "image: {}\nview: {viewType: 2D, components: [B, G, R, A]}\n"
    device = "device: {extensions: [VK_KHR_portability_subset]"
    assert check(example + device + "}").valid
    assert numbers(
        check(example + device + ", features: {imageViewFormatSwizzle: no}}").broken
    ) == {"04465"}


def test_a_profile_is_not_offered_as_its_own_parent(tmp_path):
    profiles = {"VP_A_2": {"api-version": "1.3.0", "capabilities": [], "profiles": ["VP_A_1"]}}
    (tmp_path / "a.json").write_text(json.dumps({"capabilities": {}, "profiles": profiles}))
    with pytest.raises(ExampleError, match="parent profile `VP_A_1`") as caught:
        check("image: {}\ndevice: {profile: a.json}", directory=tmp_path)
    assert "VP_A_2" not in caught.value.message


def test_a_new_or_changed_parent_file_is_seen_by_the_next_check(tmp_path):
    def is_valid():
        return check("device: {profile: child.json}\n" + TRUE_CLAIM, directory=tmp_path).valid

    (tmp_path / "child.json").write_text(profile_text("VP_CHILD", parents=["VP_BASE"]))
    (tmp_path / "a.json").write_text(profile_text("VP_OTHER"))
    (tmp_path / "b.json").write_text(profile_text("VP_BASE", imageCubeArray=True))
    assert is_valid()
    (tmp_path / "VP_BASE.json").write_text(profile_text("VP_BASE", imageCubeArray=False))
    assert not is_valid()
    (tmp_path / "VP_BASE.json").unlink()
    assert is_valid()
    (tmp_path / "a.json").write_text(profile_text("VP_BASE", imageCubeArray=False))
    assert not is_valid()
