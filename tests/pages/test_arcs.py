"""The arcs of a timeline and the picture of a barrier's stages."""

import re

import pytest
from support import rst

from sphinxext_vkrange.claims.body import check_body
from sphinxext_vkrange.claims.code import check_program
from sphinxext_vkrange.claims.code_options import CodeOptions
from sphinxext_vkrange.cpp.parts import Part
from sphinxext_vkrange.drawing import text
from sphinxext_vkrange.pages.code_cards import of_program
from sphinxext_vkrange.pages.pictures import Illustration
from sphinxext_vkrange.readers.context import Context

WRITE, READ = {"copyBufferToImage": {}}, {"copyImageToBuffer": {}}
ACQUIRE = {"acquire": {"semaphore": "a"}}
NAMES = ("srcStageMask", "srcAccessMask", "dstStageMask", "dstAccessMask")
NOT_CHECKED = "Stage and access masks are not checked."


def masks(words):
    return dict(zip(NAMES, words.split(), strict=True))


def barrier(words):
    return {"memoryBarrier2": masks(words)}


def wait(stages):
    return {"wait": {"semaphore": "a", "stageMask": stages}}


def drawn(*steps, image=None, **parts):
    example = {"image": {"extent": "512x512", "currentLayout": "GENERAL"} | (image or {})}
    example |= {"sync": True} | ({"steps": list(steps)} if steps else {}) | parts
    return Illustration.of(check_body(example, Context()).cases[0].result).draw()


def words_of(picture):
    return " ".join(text.render(picture).split())


def middle_of(timeline, step):
    return next(x for x, _y, words in timeline.texts["note", "middle"] if words == str(step))


def dots(timeline, paint="point"):
    return sorted(x + width // 2 for x, _y, width, _height in timeline.boxes.get(paint, ()))


ENOUGH = barrier("COPY TRANSFER_WRITE COPY TRANSFER_READ")


def test_an_arc_goes_through_the_barrier_that_gives_the_order():
    timeline, stages = drawn(WRITE, barrier("NONE NONE NONE NONE"), ENOUGH, READ)
    assert "Step 3 follows step 0, through step 2." in timeline.description
    assert dots(timeline) == [middle_of(timeline, 2)] and "bad" not in timeline.lines
    assert "Barrier of step 2: it waits for COPY, and holds back COPY." in stages.description
    assert "COPY ● copy ● copy BLIT . ." in words_of(stages)


def test_an_arc_goes_through_each_barrier_of_a_chain():
    first = barrier("COPY TRANSFER_WRITE VERTEX_SHADER NONE")
    timeline, one, two = drawn(WRITE, first, barrier("FRAGMENT_SHADER NONE COPY MEMORY_READ"), READ)
    assert dots(timeline) == [middle_of(timeline, 1), middle_of(timeline, 2)]
    assert "COPY ● copy ." in words_of(one) and "COPY . ● copy" in words_of(two)


def test_arcs_that_overlap_get_lanes_of_their_own_up_to_four():
    for reads, lanes in ((2, 2), (5, 4)):
        timeline = drawn(WRITE, ENOUGH, *[READ] * reads)[0]
        assert len({y for _x, y, _width, _height in timeline.boxes["point"]}) == lanes
        assert timeline.description.count("follows step 0") == reads


def test_unknown_masks_give_a_hollow_dot_and_no_stages():
    (timeline,) = drawn(WRITE, {"memoryBarrier2": {}}, READ)
    assert "Step 2 may be ordered after step 0." in timeline.description
    assert (dots(timeline), dots(timeline, "hollow")) == ([], [middle_of(timeline, 1)])
    assert len(drawn(WRITE, barrier("BLIT unknown COPY unknown"), READ)) == 1


@pytest.mark.parametrize(
    ("steps", "row", "fix"),
    [
        ([WRITE, READ], "TRANSFER ✕ copy ✕ copy", "dstAccessMask needs TRANSFER_READ"),
        (
            [WRITE, barrier("BLIT TRANSFER_WRITE COPY TRANSFER_READ"), READ],
            "COPY ✕ copy ● copy BLIT ● .",
            "srcStageMask needs COPY",
        ),
        (
            [WRITE, barrier("COPY TRANSFER_READ COPY TRANSFER_READ"), READ],
            "COPY ● copy ✕ ● copy",
            "srcAccessMask needs TRANSFER_WRITE",
        ),
        ([ACQUIRE, wait("COMPUTE_SHADER"), WRITE], "TRANSFER . ✕ copy", "✕ stageMask needs"),
    ],
)
def test_a_hazard_is_a_broken_arc_with_what_its_barrier_lacks(steps, row, fix):
    timeline, stages = drawn(*steps)
    assert f"✕ Step {len(steps) - 1} is not ordered after step 0." in words_of(timeline)
    assert timeline.lines["bad"] and not dots(timeline)
    assert row in words_of(stages) and fix in stages.description


def test_no_barrier_is_drawn_for_an_acquire_that_nothing_waits_for():
    assert len(drawn(ACQUIRE, WRITE)) == 1


def test_only_the_subresources_of_a_hazard_are_marked():
    upper = {"copyBufferToImage": {"imageSubresource": {"baseArrayLayer": 1}}}
    page = words_of(drawn(upper, READ, image={"arrayLayers": 2})[0])
    assert "layer 0 GEN GEN ↑" in page and "layer 1 GEN ↓ ✕ GEN" in page


@pytest.mark.parametrize(
    ("stages", "before", "after"),
    [
        (
            "EARLY_FRAGMENT_TESTS LATE_FRAGMENT_TESTS",
            "DRAW_INDIRECT | VERTEX_SHADER | EARLY_FRAGMENT_TESTS",
            "LATE_FRAGMENT_TESTS | COLOR_ATTACHMENT_OUTPUT",
        ),
        ("TOP_OF_PIPE BOTTOM_OF_PIPE", "NONE", "NONE"),
        ("TRANSFER HOST", "TRANSFER", "HOST"),
    ],
)
def test_a_barrier_also_orders_the_stages_that_are_earlier_and_later(stages, before, after):
    picture = drawn(barrier2=masks("{} NONE {} NONE".format(*stages.split())))[-1]
    assert f"it waits for {before}, and holds back {after}." in picture.description


def test_all_graphics_has_no_transfers():
    (picture,) = drawn(**barrier("ALL_GRAPHICS NONE ALL_COMMANDS NONE"))
    assert "COLOR_ATTACHMENT_OUTPUT ● ● COMPUTE_SHADER . ● TRANSFER . ●" in words_of(picture)


DEPTH = {"format": "D16_UNORM", "usage": "DEPTH_STENCIL_ATTACHMENT"}


def depth_pass(subpasses=1, dependencies=None):
    layouts = {"initialLayout": "GENERAL", "finalLayout": "GENERAL"}
    subpass = {"depthStencilAttachment": {"attachment": 0, "layout": "GENERAL"}}
    members = {"attachments": [{"loadOp": "CLEAR", **layouts}], "subpasses": [subpass] * subpasses}
    return {"renderPass": members | ({"dependencies": dependencies} if dependencies else {})}


def test_two_frames_that_share_a_depth_buffer():
    rows = r"EARLY_FRAGMENT_TESTS . {0} load .* LATE_FRAGMENT_TESTS {0} store"
    stages = drawn(depth_pass(), depth_pass(), image=DEPTH)[-1]
    assert re.search(rows.format("✕"), words_of(stages))
    write = "DEPTH_STENCIL_ATTACHMENT_WRITE"
    dependency = masks(f"LATE_FRAGMENT_TESTS {write} EARLY_FRAGMENT_TESTS {write}")
    frame = depth_pass(1, [{"srcSubpass": "EXTERNAL", "dstSubpass": 0, **dependency}])
    timeline, *_, stages = drawn(frame, frame, image=DEPTH)
    assert re.search(rows.format("●"), words_of(stages))
    (dot,) = dots(timeline)
    assert middle_of(timeline, 0) < dot < middle_of(timeline, 1)


def test_a_hazard_within_one_pass():
    first, second = (
        {key: [{"attachment": 0, "layout": "GENERAL"}]}
        for key in ("colorAttachments", "inputAttachments")
    )
    step = {"renderPass": depth_pass()["renderPass"] | {"subpasses": [first, second]}}
    assert "Two accesses in step 0 are not ordered." in drawn(step)[0].description
    assert "dstStageMask needs FRAGMENT_SHADER" in drawn(**step)[-1].description


@pytest.mark.parametrize("levels", [10, 14])
def test_a_mip_chain_has_an_arc_for_each_level_and_one_picture_of_its_barriers(levels):
    steps = [WRITE]
    for level in range(1, levels):
        ends = {"srcSubresource": {"mipLevel": level - 1}, "dstSubresource": {"mipLevel": level}}
        steps += [barrier("TRANSFER TRANSFER_WRITE BLIT TRANSFER_READ"), {"blitImage": ends}]
    *bands, stages = drawn(*steps, image={"extent": "8192x8192", "mipLevels": levels})
    assert len(bands) > 1 and sum(len(dots(band)) for band in bands) == levels - 1
    assert words_of(stages).startswith("Barrier of steps 1, 3, 5, 7…")


def test_with_the_switch_off_there_is_only_the_timeline():
    (timeline,) = drawn(WRITE, ENOUGH, READ, sync=False)
    assert not timeline.lines and not dots(timeline)


CODE = """VkImageMemoryBarrier one{.srcAccessMask = MASK, .subresourceRange = {1, 0, 1, 0, 1}};
VkImageMemoryBarrier two = one;
two.subresourceRange.baseMipLevel = 1;"""


MEMORY = """ VkMemoryBarrier all{.srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT};
vkCmdPipelineBarrier(cmd, from, to, 0, 1, &all, 0, nullptr, 0, nullptr);"""


def code(mask, option="", more=""):
    lines = (CODE.replace("MASK", mask) + more).splitlines()
    return f".. vkrange-code::\n   {option}\n\n" + "".join(f"   {line}\n" for line in lines)


@pytest.mark.parametrize(
    ("markup", "times"),
    [
        (code("VK_ACCESS_SHADER_READ_BIT"), 1),
        (code("VK_ACCESS_SHADER_READ_BIT", ":sync:"), 0),
        (code("0"), 0),
        (code("0", more=MEMORY), 1),
        (rst("image: {}\nbarrier: {srcStageMask: TRANSFER}"), 0),
        (rst("image: {}\nsync: false\nbarrier: {srcStageMask: TRANSFER}"), 1),
    ],
)
def test_a_card_says_once_that_masks_are_not_checked(project, markup, times):
    project.page("index.rst", markup)
    assert project.build("text", "-W").read("index.txt").count(NOT_CHECKED) == times


FRAME = """
VkImage images[1]; uint32_t count = 1, index; VkSemaphore free;
vkCreateSemaphore(device, &semaphoreInfo, nullptr, &free);
VkSwapchainKHR swapchain;
VkSwapchainCreateInfoKHR info{.minImageCount = 1, .imageFormat = VK_FORMAT_B8G8R8A8_UNORM,
    .imageExtent = {64, 64}, .imageArrayLayers = 1, .imageUsage = VK_IMAGE_USAGE_TRANSFER_DST_BIT};
vkCreateSwapchainKHR(device, &info, nullptr, &swapchain);
vkGetSwapchainImagesKHR(device, swapchain, &count, images);
vkAcquireNextImageKHR(device, swapchain, UINT64_MAX, free, VK_NULL_HANDLE, &index);
vkBeginCommandBuffer(cmd, &begin);
VkImageMemoryBarrier move{.dstAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
    .newLayout = VK_IMAGE_LAYOUT_GENERAL, .image = images[index],
    .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
VkPipelineStageFlags stage = VK_PIPELINE_STAGE_TRANSFER_BIT;
vkCmdPipelineBarrier(cmd, SOURCE, stage, 0, 0, nullptr, 0, nullptr, 1, &move);
vkCmdClearColorImage(cmd, images[index], move.newLayout, &black, 1, &move.subresourceRange);
VkSubmitInfo work{.waitSemaphoreCount = 1, .pWaitSemaphores = &free, .pWaitDstStageMask = &stage,
    .commandBufferCount = 1, .pCommandBuffers = &cmd};
vkQueueSubmit(queue, 1, &work, VK_NULL_HANDLE);"""


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("stage", "Step 0 follows the acquire, through step 0."),
        ("VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT", "Step 0 is not ordered after the acquire."),
    ],
)
def test_in_code_an_arc_names_the_acquire_and_a_barrier_is_drawn_once(source, words):
    program = check_program(Part(FRAME.replace("SOURCE", source)), CodeOptions(Context(sync=True)))
    cards = of_program(program, ["diagrams"])
    pictures = [it for card in cards if card.illustration for it in card.illustration.draw()]
    assert words in pictures[0].description
    assert [label for _x, _y, label in pictures[0].texts["small", "end"]] == ["acquire"]
    assert sum("pipeline's stages" in it.description for it in pictures) == 1


def test_a_timeline_with_many_broken_steps_has_two_close_ups():
    code = """VkImageSubresourceRange all = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};
    for (int i = 0; i < 20; i++)
        vkCmdClearColorImage(cmd, image, VK_IMAGE_LAYOUT_UNDEFINED, &black, 1, &all);"""
    (card,) = of_program(check_program(Part(code), CodeOptions(Context())), {"diagrams"})
    assert len(card.illustration.draw()[0].close_ups) == 2
