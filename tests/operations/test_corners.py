"""Stores, transfers of ownership, and examples that leave something out."""

import json

import pytest
from support import numbers, rows

from sphinxext_vkrange import ExampleError, check, check_code

RENDER_AND_READ = """
VkImageCreateInfo ci{VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO, nullptr, 0, VK_IMAGE_TYPE_2D,
    VK_FORMAT_R8G8B8A8_UNORM, {8, 8, 1}, 1, 1, VK_SAMPLE_COUNT_1_BIT, VK_IMAGE_TILING_OPTIMAL,
    VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT};
VkImage image;
vkCreateImage(device, &ci, nullptr, &image);
VkImageViewCreateInfo vi{VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO, nullptr, 0, image,
    VK_IMAGE_VIEW_TYPE_2D, ci.format, {}, {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
VkImageView view;
vkCreateImageView(device, &vi, nullptr, &view);
VkImageMemoryBarrier b{VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER};
b.image = image;
b.subresourceRange = vi.subresourceRange;
b.newLayout = VK_IMAGE_LAYOUT_GENERAL;
vkCmdPipelineBarrier(cmd, 1, 1, 0, 0, nullptr, 0, nullptr, 1, &b);
VkRenderingAttachmentInfo color{VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO};
color.imageView = view;
color.imageLayout = VK_IMAGE_LAYOUT_GENERAL;
color.loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR;
color.storeOp = VK_ATTACHMENT_STORE_OP_%s;
VkRenderingInfo ri{VK_STRUCTURE_TYPE_RENDERING_INFO, nullptr, 0, {{0, 0}, {8, 8}}, 1, 0, 1, &color};
vkCmdBeginRendering(cmd, &ri);
%s
VkBufferImageCopy region{0, 0, 0, {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1}, {0, 0, 0}, {8, 8, 1}};
vkCmdCopyImageToBuffer(cmd, image, VK_IMAGE_LAYOUT_GENERAL, readback, 1, &region);
"""
END = "vkCmdEndRendering(cmd);"


@pytest.mark.parametrize("row", rows("corners"), ids=lambda row: row["id"])
def test_recorded_corners(row):
    report = check(row["example"])
    assert report.valid == row["valid"]
    assert not row["oneOf"] or {it.rule for it in report.broken} & set(row["oneOf"])


@pytest.mark.parametrize(("store", "is_lost"), [("STORE", False), ("DONT_CARE", True)])
def test_a_store_decides_whether_contents_are_defined(store, is_lost):
    in_yaml = check(f"""
        image: {{extent: 8x8}}
        steps:
          - barrier: {{oldLayout: UNDEFINED, newLayout: GENERAL}}
          - rendering: {{colorAttachments: [{{loadOp: CLEAR, storeOp: {store}}}]}}
          - copyImageToBuffer: {{}}""")
    in_code = check_code(RENDER_AND_READ % (store, END))[-1]
    for report in (in_yaml, in_code):
        assert report.valid
        assert any("undefined" in note for note in report.notes) == is_lost


def test_a_rendering_to_an_unknown_view_may_write_any_attachment():
    again = f"{END} color.imageView = other; vkCmdBeginRendering(cmd, &ri); {END}"
    assert check_code(RENDER_AND_READ % ("DONT_CARE", again))[-1].notes == []


BARRIER = "vkCmdPipelineBarrier(cmd, 1, 1, 0, 0, nullptr, 0, nullptr, 1, &b);"


@pytest.mark.parametrize(
    ("between", "broken"),
    [
        ("", {"renderpass"}),
        ("vkCmdDraw(cmd, 3, 1, 0, 0);", {"renderpass"}),
        ("vkCmdEndRendering(cmd); vkCmdBeginRendering(other, &ri);", set()),
        (BARRIER + END, {"01181"}),
        ("b.oldLayout = b.newLayout;" + BARRIER + END, set()),
        ("vkCmdBeginRendering(cmd, &ri);" + END, {"renderpass"}),
        ("finish(cmd);", set()),
        ("// ...", set()),
        (f"if (done) {END}", set()),
        ("vkCmdEndRendering(current());", set()),
        ("vkBeginCommandBuffer(cmd, &begin);", set()),
        (END + "vkCmdBeginRenderPass(cmd, &pass, VK_SUBPASS_CONTENTS_INLINE);", {"renderpass"}),
    ],
)
def test_a_command_is_reported_if_it_is_surely_inside_a_pass(between, broken):
    reports = check_code(RENDER_AND_READ % ("STORE", between))
    assert numbers(finding for report in reports for finding in report.broken) == broken


def test_a_place_that_does_not_exist_is_an_error():
    with pytest.raises(ExampleError, match="rendering"):
        check("image: {}\nclearColor: {inside: renderin}")


def test_a_2_form_on_a_plain_old_device_gets_a_note():
    (note,) = check("device: {apiVersion: 1.2}\nimage: {}\ncopyBufferToImage2: {}").notes
    assert "VK_KHR_copy_commands2" in note


def transfer(old="GENERAL", new="TRANSFER_SRC_OPTIMAL", source=0, destination=1, **more):
    families = {"srcQueueFamilyIndex": source, "dstQueueFamilyIndex": destination}
    return {"barrier": {"oldLayout": old, "newLayout": new, **families, **more}}


USE = {"copyImageToBuffer": {}}
BACK = transfer("TRANSFER_SRC_OPTIMAL", "GENERAL", 1, 0)


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        ([transfer(), transfer(), USE, BACK, BACK], ""),
        ([transfer(), USE, BACK], ""),
        ([transfer(source="EXTERNAL"), USE, transfer(source="EXTERNAL")], ""),
        ([transfer(), transfer("UNDEFINED", "GENERAL", 0, 0), transfer()], ""),
        ([transfer(levelCount=1), transfer(baseMipLevel=1)], ""),
        ([transfer(), USE, transfer()], "used between"),
        ([transfer(), transfer("TRANSFER_SRC_OPTIMAL")], "other layouts"),
        ([transfer(), transfer(destination=2)], "other queue families"),
        ([transfer(), transfer(levelCount=1)], "other subresources"),
    ],
)
def test_an_acquire_matches_its_release(steps, words):
    image = {"extent": "8x8", "mipLevels": 2, "currentLayout": "GENERAL"}
    report = check({"image": image, "steps": steps})
    assert report.valid
    assert [words in note for note in report.notes] == ([True] if words else [])


def test_a_barrier_between_equal_layouts_keeps_the_layout_on_any_device():
    report = check("""
        device: unknown
        image: {extent: 8x8, currentLayout: GENERAL}
        steps:
          - barrier: {oldLayout: GENERAL, newLayout: GENERAL}
          - barrier: {oldLayout: TRANSFER_DST_OPTIMAL, newLayout: GENERAL}""")
    assert numbers(report.broken) == {"01197"}


def test_a_descriptor_that_no_layout_could_suit_gets_a_note():
    report = check("""
        image: {currentLayout: TRANSFER_DST_OPTIMAL}
        view: {viewType: 2D, usedAs: SAMPLED_IMAGE}""")
    assert ["names no `imageLayout`" in note for note in report.notes] == [True]


def test_the_largest_render_area_fits_the_resolve_target():
    report = check("""
        images: {a: {samples: 4, extent: 64x64}, b: {extent: 32x32}}
        rendering: {colorAttachments: [{image: a, resolve: {image: b}}]}
        expect: {extent: 32x32}""")
    assert not report.mismatches


@pytest.mark.parametrize(
    ("operation", "ours"),
    [
        ("rendering: {depthAttachment: {resolveImageLayout: GENERAL}}", "resolve.imageLayout"),
        ("rendering: {depthAttachment: {resolveImageView: a}}", "resolve"),
        ("copyBufferToImage: {srcBuffer: a}", "buffer"),
    ],
)
def test_a_member_with_another_name_here_is_pointed_to(operation, ours):
    with pytest.raises(ExampleError, match=f"is `{ours}` here"):
        check(f"image: {{}}\n{operation}")


@pytest.mark.parametrize(("side", "is_valid"), [(8192, True), (8193, False)])
def test_a_limit_that_each_alternative_has_counts(tmp_path, side, is_valid):
    capabilities = {
        name: {"properties": {"VkPhysicalDeviceProperties": {"maxImageDimension2D": most}}}
        for name, most in {"base": 4096, "a": 8192, "b": 16384}.items()
    }
    profiles = {"VP_X": {"api-version": "1.3.204", "capabilities": ["base", ["a", "b"]]}}
    text = json.dumps({"capabilities": capabilities, "profiles": profiles})
    (tmp_path / "x.json").write_text(text)
    example = {"device": {"profile": "x.json"}, "image": {"extent": [side, 1]}}
    assert check(example, directory=tmp_path).valid == is_valid
