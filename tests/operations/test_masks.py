"""Stages and accesses against each other, the device and the place."""

import pytest
from support import ROOT, numbers, rows

from sphinxext_vkrange import check, check_code
from sphinxext_vkrange.claims import rule_names
from sphinxext_vkrange.engine import ids

DATA = ROOT / "tests/data"
HELPERS = (DATA / "sync-helpers.h").read_text(encoding="utf-8")
STRAY = "srcStageMask: TOP_OF_PIPE, srcAccessMask: TRANSFER_WRITE"


def findings(code, **given):
    return [finding for report in check_code(code, **given) for finding in report.broken]


@pytest.mark.parametrize("row", rows("stage-accesses"), ids=lambda row: row["id"])
def test_each_stage_allows_the_accesses_that_the_layer_allows(row):
    key, side = ("memoryBarrier", "dst") if row["form"] == 1 else ("memoryBarrier2", "src")
    for access, number in (dict.fromkeys(row["allowed"]) | row["rejected"]).items():
        masks = {f"{side}StageMask": row["stage"], f"{side}AccessMask": access}
        assert numbers(check({"image": {}, key: masks}).broken) == {number} - {None}, access


def test_an_access_without_its_stage_is_reported_only_with_the_switch_on():
    code = (DATA / "stage-access.cpp").read_text(encoding="utf-8")
    assert findings(code) == []
    (finding,) = findings(code, sync=True)
    assert finding.rule == "VUID-VkImageMemoryBarrier2-dstAccessMask-03914"
    assert "such as `TRANSFER`" in finding.fix
    assert check(f"sync: false\nimage: {{}}\nbarrier: {{{STRAY}}}").valid


@pytest.mark.parametrize(
    ("step", "number"),
    [
        ("barrier: {srcAccessMask: TRANSFER_WRITE}", "02819"),
        ("barrier: {srcStageMask: TOP_OF_PIPE}", "02819"),
        ("barrier2: {dstAccessMask: TRANSFER_READ}", "03914"),
        ("memoryBarrier: {inside: renderPass, dstStageMask: FRAGMENT_SHADER}", "07892"),
        ("renderPass: {subpasses: [{}], dependencies: [{dstStageMask: TRANSFER}]}", "00838"),
        ("wait: {semaphore: done}", "00078"),
        # The queue that acquires the image ignores the source's masks.
        (f"barrier: {{{STRAY}, ownershipTransfer: true}}", "02819"),
        (f"barrier2: {{{STRAY}, ownershipTransfer: unknown}}", "03915"),
    ],
)
def test_what_is_unknown_leaves_a_rule_undecided(step, number):
    report = check(f"image: {{}}\n{step}")
    assert report.valid
    assert number in numbers(report.undecided)


@pytest.mark.parametrize(
    ("device", "step", "broken"),
    [
        ("{}", "barrier: {srcStageMask: NONE, srcAccessMask: MEMORY_WRITE}", set()),
        ("{}", "barrier: {srcStageMask: TRANSFER|HOST, srcAccessMask: HOST_WRITE}", set()),
        ("{}", "barrier: {dstStageMask: HOST, ownershipTransfer: true}", {"09633"}),
        ("{}", "memoryBarrier: {inside: renderPass, dstStageMask: TRANSFER}", {"07892"}),
        ("{}", "memoryBarrier: {inside: nothing, dstStageMask: TRANSFER}", set()),
        ("{}", "wait: {fence: done}", set()),
        ("{apiVersion: 1.2}", "barrier: {srcStageMask: 0}", {"03937"}),
        ("{minimum: true}", "barrier: {dstStageMask: TESSELLATION_EVALUATION_SHADER}", {"04091"}),
        ("{minimum: true}", "barrier: {dstStageMask: ALL_GRAPHICS}", set()),
        ("{}", "barrier: {dstStageMask: RAY_TRACING_SHADER}", {"07949"}),
        ("{extensions: [VK_NV_ray_tracing]}", "barrier: {dstStageMask: RAY_TRACING_SHADER}", set()),
    ],
)
def test_masks_fit_the_device_and_the_place(device, step, broken):
    assert numbers(check(f"device: {device}\nimage: {{}}\n{step}").broken) == broken


STAGES = "VK_PIPELINE_STAGE_{}_BIT, VK_PIPELINE_STAGE_{}_BIT"
ONLY_STAGES = f"vkCmdPipelineBarrier(cmd, {STAGES}, 0, 0, nullptr, 0, nullptr, 0, nullptr);"
WAIT = "submit(makeSemaphore(), VK_PIPELINE_STAGE_{}_BIT, VK_NULL_HANDLE, VK_NULL_HANDLE);"
WAIT_2 = """VkSemaphoreSubmitInfo wait{.semaphore = makeSemaphore(), .stageMask = 0};
VkSubmitInfo2 info{.waitSemaphoreInfoCount = 1, .pWaitSemaphoreInfos = &wait};
vkQueueSubmit2(queue, 1, &info, VK_NULL_HANDLE);"""
RENDERING = """VkRenderingInfo info{.renderArea = {{0, 0}, {4, 4}}, .layerCount = 1};
vkCmdBeginRendering(cmd, &info);"""


@pytest.mark.parametrize(
    ("code", "device", "broken"),
    [
        (WAIT.format("HOST"), None, {"00078"}),
        (WAIT.format("TRANSFER"), None, set()),
        (WAIT_2, {"features": {"synchronization2": False}}, set()),
        (ONLY_STAGES.format("GEOMETRY_SHADER", "TRANSFER"), {"minimum": True}, {"04090"}),
        (ONLY_STAGES.format("VERTEX_SHADER", "TRANSFER"), {"minimum": True}, set()),
        (RENDERING + ONLY_STAGES.format("TRANSFER", "FRAGMENT_SHADER"), None, {"07892", "09556"}),
        (RENDERING + ONLY_STAGES.format("FRAGMENT_SHADER", "FRAGMENT_SHADER"), None, set()),
    ],
)
def test_a_call_with_only_stages_is_reported_if_it_breaks_a_rule(code, device, broken):
    program = f"void example() {{ makeImage(COLOR, 1, 1); begin();\n{code} }}"
    assert numbers(findings(program, context=[HELPERS], sync=True, device=device)) == broken
    assert findings(program, context=[HELPERS], device=device) == []


def test_a_hazard_links_to_the_chapter_since_it_has_no_reference_page():
    (hazard,) = rule_names.find_linkable("SYNC-HAZARD-READ-AFTER-WRITE")
    assert ids.url(hazard).startswith(
        "https://docs.vulkan.org/spec/latest/chapters/synchronization"
    )
    assert ids.url(hazard, "vkspec.html") == "vkspec.html#synchronization"


@pytest.mark.parametrize("end", ["VkSubmitInfo-pNext-04120", "vkCmdPipelineBarrier2-None-07893"])
def test_a_link_to_a_page_that_we_cover_in_part_is_taken_on_trust(end):
    assert rule_names.find_linkable(f"VUID-{end}") == [f"VUID-{end}"]
