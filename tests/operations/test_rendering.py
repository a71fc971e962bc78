"""What a rendering does to the state, its defaults, and values that it is not given."""

import copy

import pytest
import yaml
from support import numbers

from sphinxext_vkrange import ExampleError, check

LAYERS = "image: {format: R8_UNORM, extent: 8x8, arrayLayers: 4}\nsteps:\n"
TO_GENERAL = "- barrier: {oldLayout: UNDEFINED, newLayout: GENERAL}\n"


def contents(*layers):
    claims = (f"level.0.layer.{index}.contents: {word}" for index, word in enumerate(layers))
    return f"\nexpect: {{{', '.join(claims)}}}"


@pytest.mark.parametrize(
    ("members", "claim"),
    [
        ("layerCount: 2", contents("undefined", "written", "written", "undefined")),
        ("viewMask: 5", contents("undefined", "written", "undefined", "written")),
    ],
)
def test_only_the_rendered_layers_are_written(members, claim):
    step = f"- rendering: {{{members}, colorAttachments: [{{baseArrayLayer: 1}}]}}"
    assert not check(LAYERS + TO_GENERAL + step + claim).mismatches


def test_the_whole_view_has_to_be_in_the_layout():
    report = check(
        LAYERS + "- barrier: {layerCount: 1, oldLayout: UNDEFINED, newLayout: GENERAL}\n"
        "- rendering: {layerCount: 1, colorAttachments: [{imageLayout: GENERAL}]}"
    )
    assert numbers(report.broken) == {"09592"}
    assert "layers 1–3" in report.broken[0].message


@pytest.mark.parametrize(("load_op", "notes"), [("LOAD", 1), ("CLEAR", 0), ("unknown", 0)])
def test_loading_reads_before_it_writes(load_op, notes):
    step = f"- rendering: {{colorAttachments: [{{loadOp: {load_op}}}]}}\n"
    assert len(check(LAYERS + TO_GENERAL + step + step).notes) == notes


@pytest.mark.parametrize(
    ("layout", "after"),
    [("DEPTH_READ_ONLY_OPTIMAL", "undefined"), ("DEPTH_ATTACHMENT_OPTIMAL", "written")],
)
def test_read_only_depth_is_not_written(layout, after):
    report = check(
        "image: {format: D16_UNORM}\nsteps:\n"
        f"- barrier: {{oldLayout: UNDEFINED, newLayout: {layout}}}\n"
        f"- rendering: {{depthAttachment: {{imageLayout: {layout}}}}}\n"
        f"expect: {{contents: {after}}}"
    )
    assert not report.mismatches


def test_an_unknown_attachment_may_have_written_any_image():
    report = check(
        LAYERS + TO_GENERAL + "- rendering: {colorAttachments: [unknown]}\n"
        "- rendering: {colorAttachments: [{loadOp: LOAD}]}"
    )
    assert report.valid
    assert report.notes == []


@pytest.mark.parametrize(
    "image",
    [
        "{imageType: 1D}",
        "{imageType: 1D, arrayLayers: 2}",
        "{imageType: 3D, extent: 8x8x4, flags: 2D_ARRAY_COMPATIBLE}",
        "{arrayLayers: 6, flags: CUBE_COMPATIBLE}",
        "unknown",
    ],
)
def test_the_default_view_type_suits_the_image(image):
    assert check(f"image: {image}\nrendering: {{colorAttachments: [{{}}]}}").valid


def test_a_broken_view_stops_the_rendering_rules():
    report = check("image: {}\nrendering: {layerCount: 0, colorAttachments: [{levelCount: 0}]}")
    assert numbers(report.broken) == {"01720"}


def test_a_render_area_has_no_depth():
    with pytest.raises(ExampleError, match="a width and a height"):
        check("image: {}\nrendering: {renderArea: 8x8x8}")


EVERYTHING = yaml.safe_load("""
images:
  color: {format: R8_UINT, extent: 8x8, samples: 4, arrayLayers: 2, flags: 0}
  resolved: {format: R8_UINT, extent: 16x16, mipLevels: 2, arrayLayers: 2, samples: 1}
  depth: {imageType: 2D, format: D24_UNORM_S8_UINT, extent: 8x8, samples: 4, arrayLayers: 2}
rendering:
  renderArea: {offset: {x: 1, y: 1}, extent: {width: 7, height: 7}}
  layerCount: 2
  viewMask: 0
  colorAttachments:
    - image: color
      viewType: 2D_ARRAY
      format: R8_UINT
      aspectMask: COLOR
      imageLayout: GENERAL
      loadOp: CLEAR
      resolveMode: SAMPLE_ZERO
      resolve: {image: resolved, baseMipLevel: 1, levelCount: 1, imageLayout: GENERAL}
  depthAttachment: {image: depth, baseArrayLayer: 0, layerCount: 2, imageLayout: GENERAL}
  stencilAttachment: {image: depth, components: [R, G, B, A], flags: 0, resolveMode: NONE}
""")


def paths(data, before=()):
    for key, value in data.items() if isinstance(data, dict) else enumerate(data):
        yield (*before, key)
        if isinstance(value, dict | list):
            yield from paths(value, (*before, key))


@pytest.mark.parametrize("path", [it for it in paths(EVERYTHING) if len(it) > 1], ids=str)
def test_no_unknown_member_raises_an_alarm(path):
    parent = example = copy.deepcopy(EVERYTHING)
    for key in path[:-1]:
        parent = parent[key]
    parent[path[-1]] = "unknown"
    report = check(example)
    assert report.broken == []
    assert report.notes == []


@pytest.mark.parametrize(
    ("modes", "broken"), [("SAMPLE_ZERO | MIN", []), ("SAMPLE_ZERO", ["06102"])]
)
def test_a_device_names_the_modes_that_resolve_depth(modes, broken):
    report = check(f"""
        device: {{properties: {{supportedDepthResolveModes: {modes}}}}}
        images:
          many: {{format: D32_SFLOAT, samples: 4, usage: DEPTH_STENCIL_ATTACHMENT}}
          one: {{from: many, samples: 1}}
        rendering:
          depthAttachment: {{image: many, resolveMode: MIN, resolve: {{image: one}}}}
    """)
    assert sorted(numbers(report.broken)) == broken
    assert "06102" not in numbers(report.undecided)
