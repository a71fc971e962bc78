"""No picture contradicts its verdict: that of a valid example marks no fault."""

import copy
from contextlib import suppress
from random import Random

import pytest
import yaml
from support import rows, sequences
from support.pictures import marks_a_fault, pictures_of

from sphinxext_vkrange import ExampleError, check, check_code
from sphinxext_vkrange.operations.registry import RULES
from sphinxext_vkrange.operations.transfer import pictures as transfer_pictures

#: A phrase from the text alternative of each kind of picture.
KINDS = {
    *("Grid of mip levels by layers", "Grid of mip levels by slices", "Pyramid", "The one level"),
    *("Net of cube", "A cube with its axes", "A timeline", "The pipeline's stages"),
    *("Source: buffer", "Destination: buffer", "each layer is one slice", "samples a texel"),
    *("render area", "Attachments by subpasses", "The image's memory", "with a pitch of"),
    "tiled in blocks",
}


def random_image(random):
    kind = random.choice(["1D", "2D", "2D", "3D"])
    return {
        "imageType": kind,
        "format": random.choice(["R32G32_UINT", "BC1_RGB_UNORM_BLOCK"]),
        "extent": [random.choice([2, 4, 7, 16]) if axis < int(kind[0]) else 1 for axis in range(3)],
        "mipLevels": random.choice([1, 2]),
        "arrayLayers": 1 if kind == "3D" else random.choice([1, 2, 4]),
    }


def random_copy(random):
    """Between any two types of image and of block, which few of the recorded copies are."""
    images = {name: random_image(random) for name in "ab"}
    depth, members = random.choice([1, 2, 4]), {"srcImage": "a", "dstImage": "b"}
    for end, image in zip(("src", "dst"), images.values(), strict=True):
        layers = 1 if image["imageType"] == "3D" else depth
        level = random.randrange(image["mipLevels"])
        members[f"{end}Subresource"] = {"layerCount": layers, "mipLevel": level}
    if random.random() < 0.7:
        members["extent"] = [random.choice([1, 2, 4]), random.choice([1, 1, 4]), depth]
    return {"images": images, "copyImage": members}


def random_direction(random):
    image = {"extent": "8x8", "arrayLayers": 6, "flags": "CUBE_COMPATIBLE"}
    direction = [random.choice([-2, -1, 1, 3]) for _ in range(3)]
    return {"image": image, "view": {"viewType": "CUBE", "direction": direction}}


def generated_examples(random):
    for name in ("layer", "commands", "passes", "driver-layouts"):
        yield from (row["example"] for row in rows(name))
    yield from (row["example"] for row in rows("sync"))
    for rule in RULES.values():
        for example in (rule.holding_example, rule.breaking_example):
            yield yaml.load(example, getattr(yaml, "CBaseLoader", yaml.BaseLoader))
    yield from (random_copy(random) for _ in range(500))
    yield from (random_direction(random) for _ in range(20))
    for _ in range(100):
        yield {"image": sequences.IMAGE, "steps": sequences.sequence(random), "sync": True}


def leaves(data):
    for key in data if isinstance(data, dict) else range(len(data)):
        yield from leaves(data[key]) if isinstance(data[key], dict | list) else [(data, key)]


def with_unknowns(example, random):
    """A broken rule may now be undecided, and the picture must then not mark it either."""
    places = list(leaves(changed := copy.deepcopy(example)))
    for holder, key in random.sample(places, min(len(places), random.choice([1, 2, 4]))):
        holder[key] = "unknown"
    return changed


def generated_reports():
    random = Random(23)
    for example in generated_examples(random):
        yield example, check(example)
        with suppress(ExampleError):  # Not every member may be unknown.
            yield (vague := with_unknowns(example, random)), check(vague)
    for row in rows("code-reports") + rows("frame-reports"):
        yield from ((row["id"], report) for report in check_code(row["fixed"], sync=True))


def valid_pictures(reports):
    return [
        (source, it) for source, report in reports if report.valid for it in pictures_of(report)
    ]


def contradictions(pictures):
    return [(source, picture.description) for source, picture in pictures if marks_a_fault(picture)]


@pytest.mark.slow
def test_no_picture_of_a_valid_example_marks_a_fault():
    pictures = valid_pictures(generated_reports())
    assert contradictions(pictures) == []
    assert {kind for kind in KINDS if any(kind in it.description for _, it in pictures)} == KINDS


def test_it_finds_a_picture_that_takes_a_copys_depth_for_that_of_a_flat_image(monkeypatch):
    random = Random(23)
    reports = [(example, check(example)) for example in (random_copy(random) for _ in range(200))]
    assert contradictions(valid_pictures(reports)) == []
    monkeypatch.setattr(transfer_pictures, "_is_volume", lambda _box: True)
    found = contradictions(valid_pictures(reports))
    assert any("sticks out in z" in description for _example, description in found)


def test_layers_that_may_be_slices_are_not_drawn_as_missing():
    image = "image: {imageType: 3D, extent: 8x8x8, flags: unknown}"
    report = check(image + "\nview: {viewType: 2D_ARRAY, layerCount: 3}")
    (picture,) = pictures_of(report)
    assert report.valid
    assert not marks_a_fault(picture)
