"""`images` and `steps`: layouts, contents, claims, cases, and what bad input is told."""

import pytest
from support import numbers

from sphinxext_vkrange import ExampleError, check

MIPMAPS = """image: {extent: 64x64, mipLevels: 2, usage: TRANSFER_SRC | TRANSFER_DST | SAMPLED}
steps:
  - barrier: {oldLayout: UNDEFINED, newLayout: TRANSFER_DST_OPTIMAL}
  - copyBufferToImage: {imageLayout: TRANSFER_DST_OPTIMAL}
    expect: {bufferSize: 16384}
  - barrier: {levelCount: 1, oldLayout: TRANSFER_DST_OPTIMAL, newLayout: TRANSFER_SRC_OPTIMAL}
  - blitImage: {srcSubresource: {mipLevel: 0}, dstSubresource: {mipLevel: 1}}
  - barrier: {levelCount: 1, oldLayout: TRANSFER_SRC_OPTIMAL, newLayout: SHADER_READ_ONLY_OPTIMAL}
  - view: {viewType: 2D, usedAs: SAMPLED_IMAGE, imageLayout: SHADER_READ_ONLY_OPTIMAL}
"""
TWO = """images:
  a: {extent: 64x64, mipLevels: 3, currentLayout: GENERAL}
  b: {from: a, extent: 16x16, mipLevels: 1, currentLayout: TRANSFER_DST_OPTIMAL}
steps:
  - copyImage: {srcImage: a, dstImage: b, srcSubresource: {mipLevel: 2}}
"""


def test_the_run_stops_at_the_step_that_breaks_a_rule():
    report = check(MIPMAPS + "expect: {breaks: 09600, level.1.layout: TRANSFER_DST_OPTIMAL}")
    (finding,) = report.broken
    assert (report.mismatches, finding.step) == ([], 5)
    assert finding.message == (
        "`imageLayout` is `SHADER_READ_ONLY_OPTIMAL`, but level 1 is in `TRANSFER_DST_OPTIMAL`: "
        "step 0 left it so. Move it to `SHADER_READ_ONLY_OPTIMAL` with a barrier first."
    )
    (mismatch,) = check(MIPMAPS).mismatches
    assert (mismatch.line, "step 5 breaks" in mismatch) == (9, True)


@pytest.mark.parametrize(
    ("example", "name", "value"),
    [
        (MIPMAPS, "layout", "mixed"),
        (MIPMAPS, "steps.0.layout", "TRANSFER_DST_OPTIMAL"),
        (MIPMAPS, "steps.0.contents", "undefined"),
        (MIPMAPS, "steps.1.contents", "mixed"),
        (MIPMAPS, "steps.3.contents", "written"),
        (MIPMAPS, "steps.2.level.0.layer.0.layout", "TRANSFER_SRC_OPTIMAL"),
        (MIPMAPS, "steps.2.levelCount", 1),
        (MIPMAPS, "steps.1.regions.0.rowPitch", 256),
        (MIPMAPS, "bufferSize", 16384),
        (MIPMAPS, "mipLevels", 2),
        (TWO, "images.a.mipLevels", 3),
        (TWO, "images.a.level.2.extent", (16, 16, 1)),
        (TWO, "steps.0.images.b.contents", "written"),
        (TWO, "images.b.layout", "TRANSFER_DST_OPTIMAL"),
        ("image: {extent: 300x20, mipLevels: full}\nview: {viewType: 2D}", "mipLevels", 9),
        ("image: {}\nbarrier: {oldLayout: UNDEFINED, newLayout: GENERAL}", "layout", "GENERAL"),
    ],
)
def test_facts(example, name, value):
    assert check(example).fact(name) == value


@pytest.mark.parametrize(
    ("example", "name", "words"),
    [
        (MIPMAPS, "steps.6.layout", "steps 0–5, not step 6"),
        (MIPMAPS, "level.2.layout", "not level 2"),
        (MIPMAPS, "level.0.layer.1.layout", "not layer 1"),
        (MIPMAPS, "steps.0.bufferSize", "no copy between a buffer"),
        (MIPMAPS, "regions.0.layout", "is of an image"),
        (MIPMAPS + "  - range: {}", "steps.6.layout", "stops at step 5"),
        (TWO, "layout", "as in `images.a.layout`"),
        (TWO, "images.c.layout", "has no `c`"),
        (TWO, "images.a.contents", "currentLayout"),
        ("image: {}", "layout", "currentLayout"),
        ("image: {arrayLayers: 0}\nsteps: [range: {}]", "layout", "the image is invalid"),
        ("image: {extent: 4x4}\ncopyImageToBuffer: {regions: [{}, {}]}", "rowPitch", "regions.0."),
        ("image: {extent: 4x4}\ncopyImageToBuffer: {}", "address", "no `texel`"),
        ("image: {extent: 4x4}\ncopyImageToBuffer: {texel: [4]}", "address", "outside"),
        ("image: {format: D16_UNORM_S8_UINT}\ncopyImageToBuffer:", "bufferSize", "one aspect"),
    ],
)
def test_facts_that_have_no_value(example, name, words):
    with pytest.raises(ExampleError) as caught:
        check(example).fact(name)
    assert words in caught.value.message


def test_without_steps_the_layout_is_unknown():
    barrier = "{oldLayout: GENERAL, newLayout: TRANSFER_SRC_OPTIMAL}"
    alone = check(f"image: {{}}\nbarrier: {barrier}")
    assert alone.valid
    assert "01197" in numbers(alone.undecided)
    assert [it.step for it in check(f"image: {{}}\nsteps: [barrier: {barrier}]").broken] == [0]


@pytest.mark.parametrize(
    ("aspect", "actual", "named", "matches"),
    [
        ("DEPTH", "DEPTH_READ_ONLY_STENCIL_ATTACHMENT", "DEPTH_STENCIL_READ_ONLY", True),
        ("STENCIL", "DEPTH_READ_ONLY_STENCIL_ATTACHMENT", "DEPTH_STENCIL_READ_ONLY", False),
        ("STENCIL", "DEPTH_ATTACHMENT_STENCIL_READ_ONLY", "STENCIL_READ_ONLY", True),
        ("DEPTH", "DEPTH_ATTACHMENT_STENCIL_READ_ONLY", "DEPTH_READ_ONLY", False),
        ("DEPTH", "READ_ONLY", "DEPTH_READ_ONLY", True),
        ("DEPTH", "DEPTH_STENCIL_READ_ONLY", "SHADER_READ_ONLY", False),
    ],
)
def test_layouts_match_aspect_by_aspect(aspect, actual, named, matches):
    image = {"format": "D24_UNORM_S8_UINT", "currentLayout": f"{actual}_OPTIMAL"}
    view = {"viewType": "2D", "aspectMask": aspect, "usedAs": "SAMPLED_IMAGE"}
    report = check({"image": image, "view": {**view, "imageLayout": f"{named}_OPTIMAL"}})
    assert numbers(report.broken) == (set() if matches else {"09600"})


def test_both_halves_of_an_ownership_transfer_name_the_same_transition():
    half = "- barrier: {oldLayout: GENERAL, newLayout: READ_ONLY_OPTIMAL, ownershipTransfer: %s}\n"
    start = "image: {currentLayout: GENERAL}\nsteps:\n"
    assert check(start + half % "true" + half % "true").valid
    assert numbers(check(start + half % "false" + half % "false").broken) == {"01197"}


def test_slices_have_their_own_layouts_only_with_maintenance9():
    example = """image: {imageType: 3D, extent: 8x8x4, flags: 2D_ARRAY_COMPATIBLE}
steps: [barrier: {levelCount: 1, layerCount: 1, oldLayout: UNDEFINED, newLayout: GENERAL}]
"""
    assert check(example).fact("layout") == "GENERAL"
    apart = check(example + "device: {extensions: [VK_KHR_maintenance9]}")
    assert [apart.fact(f"level.0.layer.{n}.layout") for n in (0, 1)] == ["GENERAL", "UNDEFINED"]


@pytest.mark.parametrize(
    ("first_range", "outcome"),
    [
        ("baseMipLevel: unknown", "undecided"),
        ("levelCount: unknown", "undecided"),
        ("baseMipLevel: 1", "broken"),
    ],
)
def test_a_step_with_unknown_members_leaves_what_it_may_touch_unknown(first_range, outcome):
    report = check(
        "image: {mipLevels: 3}\nsteps:\n"
        f"  - barrier: {{{first_range}, oldLayout: UNDEFINED, newLayout: GENERAL}}\n"
        "  - clearColor: {imageLayout: GENERAL}"
    )
    assert "00004" in numbers(getattr(report, outcome))


def test_reading_undefined_contents_gets_a_note():
    discarding = MIPMAPS.replace("oldLayout: TRANSFER_DST_OPTIMAL", "oldLayout: UNDEFINED")
    (note,) = check(discarding).notes
    assert note.startswith("Step 3 reads level 0, whose contents are undefined.")
    assert check(MIPMAPS).notes == check(TWO).notes == []


def test_a_layout_that_is_left_out_and_cannot_be_right_gets_a_note():
    (note,) = check("image: {}\nsteps: [clearColor: {}]").notes
    assert "names no `imageLayout`" in note


@pytest.mark.parametrize(
    ("after_step_1", "at_the_end", "lines"),
    [
        ("{bufferSize: 16384}", "    expect: 09600", []),
        ("{bufferSize: 16384}", "    expect: 09600\nexpect: {mipLevels: 2}", []),
        ("{bufferSize: 16384}", "    expect: 09600\nexpect: valid", [11]),
        ("{bufferSize: 16383}", "expect: 09600", [5]),
        ("{level.1.contents: written}", "expect: 09600", [5]),
        ("09600", "", [5]),
        ("valid", "    expect: valid\nexpect: invalid", [10]),
        ("valid", "    expect: 09600\n  - range: {}\n    expect: valid", [12]),
    ],
)
def test_claims_in_steps(after_step_1, at_the_end, lines):
    example = MIPMAPS.replace("{bufferSize: 16384}", after_step_1) + at_the_end
    assert [mismatch.line for mismatch in check(example).mismatches] == lines


def test_cases_and_sweeps_reach_into_steps_images_and_regions():
    cases = """cases:
  - {steps.5.view.levelCount: 1}
  - {image.extent: 32x32, expect: {breaks: 09600, bufferSize: 4096}}
  - {steps.3.blitImage.regions.0.dstOffsets: [[0, 0], [33, 32]], expect: 00248}
  - {steps.5: {range: {}}}
"""
    assert check(MIPMAPS + cases).mismatches == []
    assert (
        len(check(MIPMAPS + "cases: [{image.extent: 8x8, steps.5.view.levelCount: 1}]").mismatches)
        == 1
    )
    sweep = """sweep:
  images.b.extent: [8x8, 16x16]
  steps.0.copyImage.srcSubresource.mipLevel: [1, 2]
expect: {validCells: [[16x16, 2]]}"""
    assert check(TWO + sweep).mismatches == []


def test_a_number_that_two_rules_share_means_the_one_that_is_broken():
    example = TWO.replace("srcSubresource", "extent: 4x4, dstSubresource")
    assert check(example + "expect: {breaksOnly: 07967}").mismatches == []


@pytest.mark.parametrize(
    ("example", "line", "words"),
    [
        (TWO.replace("dstImage: b", "\n      dstImage: c"), 6, "`images` has no `c`"),
        (TWO.replace("dstImage: b,", ""), 5, "Say which image with `dstImage`"),
        ("image: {}\nrange: {image: a}", 2, "has one `image`"),
        ("image: {}\nimages: {a: {}}", 2, "not both"),
        ("images: {a.b: {}}", 1, "cannot name an image"),
        ("images: []", 1, "names to images"),
        ("images:\n  a: {}\n  b: {formt: R8_UNORM}", 3, "images.b: Unknown key `formt`"),
        ("image: {}\nsteps:\n  - range: {}\n    sparse: {}", 4, "one operation"),
        ("image: {}\nsteps:\n  - range: {}\n  - label: last", 4, "needs an operation"),
        ("image: {}\nsteps:\n  - range: {}\n    label: []", 4, "a label"),
        ("image: {}\nsteps:\n  - blit: {}", 3, "Did you mean `blitImage`?"),
        ("image: {}\nsteps:\n  - range: {}\n    expect: {cube: 1}", 4, "Did you mean `cubes`?"),
        ("image: {}\nsteps:\n  range: {}", 2, "a list of steps"),
        ("image: {}\nsteps: []", 2, "a list of steps"),
        ("image: {}\nsteps: [range: {}]\nrange: {}", 3, "inside `steps`"),
        ("image: {}\nsteps: [" + "range: {}, " * 10_001 + "]", 2, "limit of 10,000"),
        ("image: {}\nsteps: [range: {}]\ncases: [{steps.1.range: {}}]", 3, "no step 1"),
        ("image: {}\ncopyImage: {}\ncases: [{copyImage.regions.1.extent: 4}]", 3, "no item 1"),
        ("image: {}\ncopyImage: {regions: [{}], extent: 4}", 2, "inside `regions`"),
        ("image: {}\nblitImage: {srcOffsets: [0, 0, 0]}", 2, "two corners"),
        ("image: {}\ncopyImage: {srcOffset: [0x80000000]}", 2, "32 signed bits"),
        ("image: {}\nview:\n  viewType: 2D\n  imageLayout: GENERAL", 4, "needs a `usedAs`"),
    ],
    ids=lambda value: str(value)[-30:],
)
def test_malformed_input(example, line, words):
    with pytest.raises(ExampleError) as caught:
        check(example)
    assert words in caught.value.message
    assert caught.value.line == line
