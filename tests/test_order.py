"""What a process has checked before changes no result.

The checks come in families that differ in one thing, since those are what a cache mixes up.
"""

import json
import os
import random
import sys
from itertools import product

import pytest
from support import CUBES, LAVAPIPE, ROOT, rows, run
from support.programs import HELPERS, MIPMAPS

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not hasattr(os, "fork"), reason="It forks")]

DEVICES = [
    None,
    "unknown",
    {"minimum": True, "apiVersion": 1.0},
    {"features": {"imageCubeArray": False}},
    {"properties": {"maxImageArrayLayers": 6}},
]
VIEW = """
VkImageViewCreateInfo v = {.viewType = VK_IMAGE_VIEW_TYPE_CUBE_ARRAY};
v.format = VK_FORMAT_R8G8B8A8_UNORM;
v.subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, count()};
"""
DEFINITIONS = [
    "int count() { return 6; }",
    "int count() { return 7; }",
    "int count();",
    "#define count() 12\n",
    "struct A { int n = 6; }; int count() { return A().n; }",
    "struct A { int n = 8; }; int count() { return A().n; }",
    "enum { N = 18 }; int count() { return N; }",
    "int count() { return N; }",
]


def images_with_unknown_members():
    usages, flags = ["SAMPLED", "TRANSFER_DST", "unknown"], ["CUBE_COMPATIBLE", "unknown"]
    for usage, flag, (extent, layers) in product(usages, flags, [("8x8", 12), ("8x4", 5)]):
        image = {"usage": usage, "flags": flag, "extent": extent, "arrayLayers": layers}
        yield {"example": {"image": image, "view": {"viewType": "CUBE_ARRAY"}}}


def values_that_python_finds_equal():
    for one in (1, 1.0, True, "1"):
        yield {"example": {"image": {"mipLevels": one}, "expect": {"mipLevels": one}}}


def one_name_for_different_things():
    for layers in (6, 7, "unknown"):
        sky = {"extent": "8x8", "arrayLayers": layers, "flags": "CUBE_COMPATIBLE"}
        yield {"example": "image: sky\nview: {viewType: CUBE}", "images": {"sky": sky}}
        yield {"source": DEFINITIONS[0] + VIEW, "image": sky}
    yield {"example": "image: sky\nview: {viewType: CUBE}"}
    for device in DEVICES[2:]:
        yield {"example": f"device: gpu\n{CUBES}", "devices": {"gpu": device}}
    for definition in DEFINITIONS:
        yield {"source": definition + VIEW}
    for definition in DEFINITIONS[:2]:
        yield {"source": VIEW, "context": [definition]}
    for number in (6, 7):
        yield {"source": DEFINITIONS[-1] + VIEW, "let": {"N": number}}


def devices_and_profiles(folder):
    for device in DEVICES:
        yield {"source": DEFINITIONS[3] + VIEW, "device": device}
    for name, has_cube_arrays in (("with", "true"), ("without", "false")):
        text = LAVAPIPE.read_text(encoding="utf-8")
        text = text.replace('"imageCubeArray": true', f'"imageCubeArray": {has_cube_arrays}')
        (folder / name).mkdir()
        (folder / name / "gpu.json").write_text(text, encoding="utf-8")
        for change in ("", ", properties: {maxImageArrayLayers: 6}"):
            example = f"device: {{profile: gpu.json{change}}}\n{CUBES}"
            yield {"example": example, "directory": str(folder / name)}


def programs_and_cases():
    for old, new in [("", ""), ("level < levels", "level <= levels"), ("= 300", "= load()")]:
        assert old in MIPMAPS
        yield {"source": MIPMAPS.replace(old, new), "context": [HELPERS]}
    yield {"example": CUBES + "\nsweep: {view.baseArrayLayer: [0, 1, 6]}"}
    yield {"example": CUBES + "\ncases: [{image.usage: unknown}, {image.arrayLayers: 7}]"}


def recorded_examples(chance):
    for name in ("layer", "commands", "devices"):
        for row in chance.sample(rows(name), 6):
            yield {"example": row["example"], "directory": str(ROOT / "examples")}


def in_fresh_processes(lists):
    command = (sys.executable, "-m", "support.orders")
    done = run(*command, input=json.dumps(lists), cwd=ROOT / "tests")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_the_order_of_earlier_checks_changes_no_result(tmp_path):
    chance = random.Random(1)
    calls = [
        *images_with_unknown_members(),
        *values_that_python_finds_equal(),
        *one_name_for_different_things(),
        *devices_and_profiles(tmp_path),
        *programs_and_cases(),
        *recorded_examples(chance),
    ]
    alone = [result for (result,) in in_fresh_processes([[call] for call in calls])]
    verdicts = [report["valid"] for result in alone for report in result.get("reports", ())]
    assert min(verdicts.count(True), verdicts.count(False)) > 15

    # Each check comes three times in an order, since a cache may wait for a repeat.
    indices = list(range(len(calls))) * 3
    orders = [chance.sample(indices, len(indices)) for _ in range(4)]
    found = in_fresh_processes([[calls[index] for index in order] for order in orders])
    for order, results in zip(orders, found, strict=True):
        for index, result in zip(order, results, strict=True):
            assert result == alone[index], calls[index]
