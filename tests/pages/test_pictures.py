"""What a page shows for sequences and transfers, read from the text builder and the report."""

import json
import re
import sys

import pytest
from support import rst, run
from support.snippets import MIPMAP

USAGE = "usage: TRANSFER_SRC | TRANSFER_DST | SAMPLED"
TO_DST = "oldLayout: UNDEFINED, newLayout: TRANSFER_DST_OPTIMAL"


def shown(project, example):
    project.page("index.rst", rst(example, ":show: verdict, table, diagrams"))
    build = project.build("text", "-W")
    assert (build.status, build.log) == (0, "")
    return " ".join(build.read("index.txt").split())


def test_a_timeline_shows_what_the_failing_step_needed(project):
    page = shown(project, MIPMAP)
    assert "step 5 (view) breaks 1 rule" in page
    assert "level 0 · 64×64 → DST DST ↓ → SRC SRC ↑ → READ READ ↑" in page
    assert "level 1 · 32×32 → DST . . DST ↓ . ✕ DST" in page
    assert "Step 5 needs READ in level 1, 32×32; step 0 left it in DST" in page


@pytest.mark.slow
def test_json_names_the_step(tmp_path):
    (source := tmp_path / "example.yaml").write_text(MIPMAP)
    done = run(sys.executable, "-m", "sphinxext_vkrange", "check", "--json", source)
    assert '"step": 5' in json.dumps(json.loads(done.stdout))


def test_contents_that_are_thrown_away_are_marked(project):
    page = shown(
        project,
        f"""image: {{extent: 8x8, {USAGE}}}
steps:
  - barrier: {{{TO_DST}}}
  - copyBufferToImage: {{}}
  - barrier: {{oldLayout: UNDEFINED, newLayout: TRANSFER_SRC_OPTIMAL}}
  - {{label: save it, copyImageToBuffer: {{}}}}""",
    )
    assert "4 steps · every level ends in TRANSFER_SRC_OPTIMAL" in page
    assert "→ DST DST ↓ ∅→SRC SRC ↑∅" in page
    assert "Step 3: save it" in page


def test_aspects_and_images_have_rows_only_where_they_differ(project):
    image = f"{{extent: 8x8, format: D24_UNORM_S8_UINT, {USAGE}}}"
    page = shown(
        project,
        f"""images: {{a: {image}, b: {image}}}
steps:
  - barrier: {{image: a, {TO_DST}}}
  - barrier: {{image: b, aspectMask: DEPTH, {TO_DST}}}
device: {{features: {{separateDepthStencilLayouts: true}}}}""",
    )
    assert "a level 0 · 8×8 → DST . b level 0 · 8×8 · DEPTH UNDEF → DST" in page
    assert "level 0 · 8×8 · STENCIL UNDEF ." in page


def test_a_long_run_over_many_layers_leaves_out_its_middle(project):
    steps = "".join(
        f"  - barrier: {{baseArrayLayer: {step * 1000}, layerCount: 1, {TO_DST}}}\n"
        for step in range(300)
    )
    image = f"image: {{extent: 8x8, arrayLayers: 4000000000, {USAGE}}}"
    page = shown(project, f"{image}\nsteps:\n{steps}")
    assert "layer 299000" in page
    assert "layer 150000" not in page
    assert len(page) < 4000


@pytest.mark.parametrize(
    ("image", "operation", "words"),
    [
        (
            "extent: 100x60",
            "copyImageToBuffer: {bufferRowLength: 128, texel: [10, 2, 0]}",
            ["a pitch of 512 bytes, with 112 of padding", "texel (10, 2, 0) is at byte 1064"],
        ),
        (
            "extent: 2x2, format: BC1_RGB_UNORM_BLOCK",
            "copyBufferToImage: {}",
            ["1 block × 8 bytes = 8", "whole 4×4 blocks"],
        ),
        (
            "extent: 4096x1, mipLevels: 2",
            "blitImage: {dstSubresource: {mipLevel: 1}, dstOffsets: [[2048, 0, 0], [0, 1, 1]]}",
            ["Destination: level 1, 2048×1", "runs backwards in x", "stretched"],
        ),
        (
            "extent: 8x8",
            "copyBufferToImage: {imageExtent: 8x9}\nexpect: invalid",
            ["sticks out in y"],
        ),
    ],
)
def test_transfer_pictures(project, image, operation, words):
    page = shown(project, f"image: {{{image}, {USAGE}}}\n{operation}")
    assert [each for each in words if each not in page] == []


def test_an_invalid_image_alone_has_nothing_that_waits_for_it(project):
    page = shown(project, "image: {extent: 8x8, mipLevels: 9}\nexpect: invalid")
    assert "Invalid" in page
    assert "is not checked until" not in page


def test_a_long_run_of_equal_rows_is_cut_short_and_the_edges_of_a_range_stay(project):
    image = "image: {extent: 2048x2048, mipLevels: 12, arrayLayers: 2}"
    page = shown(project, image + "\nrange: {baseMipLevel: 2}")
    assert re.findall(r"level (\d+) · \d+×", page) == ["0", "1", "2", "3", "11"]
    assert "256×256 • • … level 11" in page


def test_a_numbered_example_with_no_caption_shows_its_name_unless_it_is_hidden(project):
    project.configure("numfig = True")
    hidden = rst("image: {}", ":name: sea", ":show: none")
    project.page("index.rst", rst("image: {}", ":name: sky") + hidden)
    page = project.build("text", "-W").read("index.txt")
    assert re.findall(r".*Example.*", page) == ['**Example 1** "sky"']


def test_one_cell_is_no_picture_on_a_page_but_the_command_draws_it(project, tmp_path):
    example = "image: {extent: 8x8}\nview: {viewType: 2D}"
    project.page("index.rst", rst(example))
    page = project.build("html", "-W").read()
    assert "vkrange-verdict" in page
    assert "vkrange-pictures" not in page
    source, drawn = project.write("example.yaml", example), tmp_path / "drawn.svg"
    assert (
        run(sys.executable, "-m", "sphinxext_vkrange", "draw", source, "-o", drawn).returncode == 0
    )
    assert "level 0 · 8×8" in drawn.read_text("utf-8")
