"""The example format: spellings, defaults, and what malformed input is told."""

import sys

import pytest
from support import (
    CUBES,
    ROOT,
    numbers,
    run,
)
from support.limits import LIMITS

from sphinxext_vkrange import ExampleError, check

LONG_FORM = {
    "image": {
        "extent": [64, 64, 1],
        "mipLevels": 7,
        "arrayLayers": 10,
        "flags": ["CUBE_COMPATIBLE"],
    },
    "view": {"viewType": "CUBE_ARRAY", "subresourceRange": {"layerCount": "REMAINING"}},
}
SHORT_FORM = (
    "image: {extent: 64x64, mipLevels: 7, arrayLayers: 10, flags: CUBE_COMPATIBLE}\n"
    "view: {viewType: CUBE_ARRAY, layerCount: REMAINING}"
)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("CUBE_ARRAY", "cube_array"),
        ("CUBE_ARRAY", "VK_IMAGE_VIEW_TYPE_CUBE_ARRAY"),
        ("CUBE_COMPATIBLE", "VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT"),
        ("CUBE_COMPATIBLE", "[cube_compatible_bit]"),
        ("CUBE_COMPATIBLE", "0x10"),
        ("CUBE_COMPATIBLE", "16 | 0"),
        ("REMAINING", "VK_REMAINING_ARRAY_LAYERS"),
        ("REMAINING", "~0U"),
        ("REMAINING", "0xFFFFFFFF"),
        ("64x64", "64×64×1"),
        ("64x64", "[64, 64]"),
        ("64x64", "{width: 64, height: 64}"),
        ("mipLevels: 7", "mip_levels: full"),
        ("10", "010"),
        (": ", ":\u00a0"),
        ("\n", "\r\n"),
        ("image:", "\ufeffimage:"),
    ],
)
def test_spellings(old, new):
    report, long_form = check(SHORT_FORM.replace(old, new)), check(LONG_FORM)
    assert numbers(report.broken) == {"02963"}
    assert (report.broken, report.holding) == (long_form.broken, long_form.holding)


@pytest.mark.parametrize(
    "example",
    [
        "image: {imageType: 3D, flags: VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT_KHR}\n"
        "view: {viewType: 2D_ARRAY}",
        "image: {format: VK_FORMAT_G8_B8R8_2PLANE_420_UNORM_KHR, flags: MUTABLE_FORMAT}\n"
        "view: {viewType: 2D, aspectMask: PLANE_1}",
        "image: {format: astc_8x8_srgb_block}",
        "image: unknown\nlayout: unknown",
        "image: {}\nclearColor: unknown",
        "image: {}\ndevice: {extensions: none}",
        "image: {samples: VK_SAMPLE_COUNT_4_BIT}",
        "image: {format: D32_SFLOAT_S8_UINT}\nrange:",
        "image: {}\nview: {viewType: 2D, components: {g: G}, "
        "usedAs: VK_DESCRIPTOR_TYPE_STORAGE_IMAGE}",
    ],
)
def test_aliases_and_defaults(example):
    assert check(example).valid


@pytest.mark.parametrize(
    ("example", "line", "words"),
    [
        ("", None, "empty"),
        ("# nothing", None, "empty"),
        ("- image", 1, "Expected a mapping"),
        ("view: {viewType: 2D}", 1, "needs an `image`"),
        ("image: {}\nview: {}", 2, "needs a `viewType`"),
        ("image: {}\nveiw: {}", 2, "Did you mean `view`?"),
        ("image:\n  extent: 4\n  miplevels: 2", 3, "Did you mean `mipLevels`?"),
        ("image: {format: R8G8B8A8_UNROM}", 1, "Did you mean `R8G8B8A8_UNORM`?"),
        ("image:\n  flags:\n    - ALIAS\n    - CUBE", 4, "Unknown image flag `CUBE`"),
        ("image: {}\nimage: {}", 2, "Duplicate key"),
        ("image:\n  mipLevels: 1\n  mip_levels: 2", 3, "given twice"),
        ("image: {}\nrange:\n  layerCount: 1\n  subresourceRange: {layerCount: 1}", 4, "twice"),
        ("image: &a {}\nrange: *a", 2, "alias"),
        ("image: !!python/object:os.system {}", 1, "tag"),
        ("image: {extent: 4\nrange: {}", 1, "YAML is broken"),
        ("image:\n\tmipLevels: 1", 2, "tab"),
        ("image: {}\n\x07", 2, "U+0007"),
        ("image: {}\n---\nimage: {}", 2, "second YAML document"),
        ("image: {}\nrange: {}\nview: {}", 3, "one operation"),
        ("image: {arrayLayers: -1}", 1, "0 or more"),
        ("image: {arrayLayers: 1.5}", 1, "whole number"),
        ("image: {arrayLayers: 4294967296}", 1, "32 unsigned bits"),
        ("image: {imageType: 1}", 1, "Unknown image type"),
        ("image: {extent: 1x2x3x4}", 1, "an extent"),
        ("image: {usage: }", 1, "found nothing"),
        ("image: {usage: SAMPLED, STORAGE}", 1, "`A | B`"),
        ("image: {}\nsparse: {flags: 0x80}", 2, "not a Vulkan sparse flag"),
        ("image: {}\nsweep: {image.mipLevels: [1], image.mip_levels: [2]}", 2, "given twice"),
        ("image: {}\ncases: [{range.layerCount: 0, range: {layerCount: 1}}]", 2, "given twice"),
        ("image: nobody", 1, "No image is named"),
        ("image: {}\ndevice: {apiVersion: 2.0}", 2, "Vulkan version"),
        ("image: {}\ndevice:\n  features: {imageCubeArrays: no}", 3, "`imageCubeArray`"),
        ("image: {}\ndevice: {extensions: [VK_KHR_maintenence9]}", 2, "`VK_KHR_maintenance9`"),
        ("image: {}\nlayout: {reported: {}, packing: {}}", 2, "not both"),
        ("image: {}\nlayout: {packing: {alignment: 0}}", 2, "1 or more"),
        ("image: {}\nclearColor: {ranges: [], layerCount: 1}", 2, "inside `ranges`"),
        ("image: {}\nexpect: vaild", 2, "Did you mean `valid`?"),
        ("image: {}\nexpect: 99999", 2, "not a rule"),
        ("image: {}\nexpect: 01762", 2, "VUID-VkImageViewCreateInfo-image-12397"),
        ("image: {}\nexpect: 01020", 2, "is not checked"),
        ("image: {}\nexpect: []", 2, "found nothing"),
        ("image: {}\nexpect:\n  cube: 1", 3, "Did you mean `cubes`?"),
        ("image: {}\ncases: []", 2, "list of overrides"),
        ("image: {}\ncases:\n  - {}\n  - {imag: {}}", 4, "Did you mean `image`?"),
        ("image: {}\ncases: [{}]\nsweep: {}", 3, "not both"),
        ("image: {}\nsweep:\n  image.mipLevel: [1]", 3, "Did you mean `mipLevels`?"),
        ("image: {}\nsweep: {image.samples: [1]}\nexpect: {validCells: [2]}", 3, "not a cell"),
    ],
)
def test_malformed_input(example, line, words):
    with pytest.raises(ExampleError) as caught:
        check(example)
    assert words in caught.value.message
    assert caught.value.line == line


def test_named_images_and_devices():
    images = {
        "sky": CUBES.split("\n")[0].removeprefix("image: "),
        "big": {"from": "sky", "arrayLayers": 18},
    }
    devices = {"old": {"features": {"imageCubeArray": False}}}
    view = "\nview: {viewType: CUBE_ARRAY}"
    assert check("image: big" + view, images=images).fact("cubes") == 3
    report = check("device: old\nimage: sky" + view, images=images, devices=devices)
    assert numbers(report.broken) == {"01004"}
    with pytest.raises(ExampleError, match="made from itself"):
        check("image: a", images={"a": {"from": "a"}})


@pytest.mark.slow
@pytest.mark.parametrize("name", LIMITS)
def test_each_limit_is_refused_under_a_memory_cap(name, tmp_path):
    pytest.importorskip("resource")
    script = (
        "import pathlib, resource; resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))\n"
        f"from support.limits import LIMITS; LIMITS[{name!r}][0](pathlib.Path({str(tmp_path)!r}))"
    )
    last_line = run(sys.executable, "-c", script, cwd=ROOT / "tests").stderr.splitlines()[-1]
    assert last_line.startswith("sphinxext_vkrange.")
    assert LIMITS[name][1] in last_line


@pytest.mark.parametrize(
    "example",
    [
        '{"image": {"extent": [64.0, 64.0], "mipLevels": 7.0}, "expect": {"mipLevels": 7.0}}',
        {"image": {"extent": [64.0, 64], "mipLevels": 7.0, "samples": 1.0}},
    ],
)
def test_a_whole_number_may_be_written_with_a_point(example):
    report = check(example)
    assert (report.fact("extent"), report.fact("mipLevels"), report.mismatches) == (
        (64, 64, 1),
        7,
        [],
    )
    with pytest.raises(ExampleError, match="whole number"):
        check({"image": {"mipLevels": 1.5}})


@pytest.mark.parametrize(
    ("example", "words"),
    [
        ("image: {usage: DEPTH_ATTACHMENT}", "Did you mean `DEPTH_STENCIL_ATTACHMENT`?"),
        (
            "image: {}\nview: {viewType: 2D, usedAs: DEPTH_ATTACHMENT}",
            "mean `FRAMEBUFFER_ATTACHMENT`?",
        ),
        ("image: {}\nbarrier: {newLayout: DEPTH_ATTACHMENT}", "mean `DEPTH_ATTACHMENT_OPTIMAL`?"),
        ("image: {}\nexpect: {zzz: 1}", "`level.N.extent`"),
        ("image: {}\nbarrier: {dstBinding: 0}", "`dstBinding` is Vulkan's, but out of scope"),
        ("image: {sType: IMAGE_CREATE_INFO}", "out of scope"),
        ("image: {levelCount: 1}", "Unknown key `levelCount`"),
    ],
)
def test_messages_that_point_the_right_way(example, words):
    with pytest.raises(ExampleError) as caught:
        check(example)
    assert words in caught.value.message
