"""Hazards, in YAML and in code. The verdicts follow the spec's chapter on synchronisation."""

import pytest

from sphinxext_vkrange import ExampleError, check, check_code

RAW, WAW, WAR = "READ-AFTER-WRITE", "WRITE-AFTER-WRITE", "WRITE-AFTER-READ"
WRITE, READ = (
    {key: {"imageLayout": "GENERAL"}} for key in ("copyBufferToImage", "copyImageToBuffer")
)
DRAW_OVER = {"rendering": {"colorAttachments": [{"imageLayout": "GENERAL", "loadOp": "LOAD"}]}}
IMAGE = {"extent": "64x64", "currentLayout": "GENERAL"}


def barrier(masks, key="memoryBarrier2", **members):
    names = ("srcStageMask", "srcAccessMask", "dstStageMask", "dstAccessMask")
    return {key: dict(zip(names, masks.split(), strict=True)) | members}


def move(masks, old="GENERAL", new="TRANSFER_SRC_OPTIMAL"):
    return barrier(masks, "barrier2", oldLayout=old, newLayout=new)


def sampled(stage, used_as="SAMPLED_IMAGE"):
    return {"view": {"viewType": "2D", "usedAs": used_as, "imageLayout": "GENERAL", "stage": stage}}


def part(step, x):
    ((key, members),) = step.items()
    return {key: members | {"imageOffset": [x, 0, 0], "imageExtent": "32x64"}}


def run(*steps):
    return check({"image": IMAGE, "steps": list(steps), "sync": True})


def hazards(report):
    return {each.rule.removeprefix("SYNC-HAZARD-") for each in report.broken}


ENOUGH = "COPY TRANSFER_WRITE COPY TRANSFER_READ"
SIGNAL, ACQUIRE = {"signal": {"semaphore": "a", "fence": "a"}}, {"acquire": {"semaphore": "a"}}


def wait(stages):
    return {"wait": {"semaphore": "a", "stageMask": stages}}


@pytest.mark.parametrize(
    ("steps", "hazard"),
    [
        ([READ, READ], None),
        ([WRITE, READ], RAW),
        ([WRITE, WRITE], WAW),
        ([READ, WRITE], WAR),
        ([READ, DRAW_OVER], WAR),
        ([READ, barrier("COPY NONE COLOR_ATTACHMENT_OUTPUT NONE"), DRAW_OVER], None),
        ([WRITE, barrier(ENOUGH), READ], None),
        ([WRITE, barrier("BLIT TRANSFER_WRITE COPY TRANSFER_READ"), READ], RAW),
        ([WRITE, barrier("BOTTOM_OF_PIPE NONE TOP_OF_PIPE NONE"), READ], RAW),
        ([READ, barrier("BOTTOM_OF_PIPE NONE TOP_OF_PIPE NONE"), WRITE], None),
        ([WRITE, barrier("ALL_COMMANDS MEMORY_WRITE ALL_COMMANDS MEMORY_READ"), READ], None),
        (
            [
                WRITE,
                barrier("COPY TRANSFER_WRITE VERTEX_SHADER NONE"),
                barrier("FRAGMENT_SHADER NONE COPY TRANSFER_READ"),
                READ,
            ],
            None,
        ),
        (
            [
                WRITE,
                barrier("COPY TRANSFER_WRITE FRAGMENT_SHADER NONE"),
                barrier("VERTEX_SHADER NONE COPY TRANSFER_READ"),
                READ,
            ],
            RAW,
        ),
        ([WRITE, move("COPY NONE NONE NONE")], WAW),
        ([READ, move("NONE NONE NONE NONE")], WAR),
        ([move("NONE NONE NONE NONE"), move("NONE NONE NONE NONE", "UNDEFINED", "GENERAL")], None),
        ([move("NONE NONE COPY NONE", "UNDEFINED", "GENERAL"), WRITE], WAW),
        ([part(WRITE, 0), part(WRITE, 32)], None),
        ([part(WRITE, 0), part(WRITE, 32), part(READ, 16)], RAW),
        ([WRITE, SIGNAL, wait("COPY"), READ], None),
        ([WRITE, SIGNAL, wait("FRAGMENT_SHADER"), READ], RAW),
        ([SIGNAL, WRITE, wait("COPY"), READ], RAW),
        ([WRITE, SIGNAL, {"wait": {"fence": "a"}}, READ], None),
        ([SIGNAL, WRITE, {"wait": {"fence": "a"}}, READ], RAW),
        ([WRITE, {"waitIdle": {}}, READ], None),
        ([ACQUIRE, WRITE], WAR),
        ([ACQUIRE, wait("COPY"), WRITE], None),
        ([ACQUIRE, wait("COPY"), move("NONE NONE NONE NONE")], WAR),
        ([ACQUIRE, wait("COPY"), move("COPY NONE NONE NONE")], None),
        ([{"acquire": {"fence": "a"}}, {"wait": {"fence": "a"}}, WRITE], None),
        (
            [
                WRITE,
                barrier("COPY TRANSFER_WRITE VERTEX_SHADER SHADER_READ"),
                sampled("FRAGMENT_SHADER"),
            ],
            RAW,
        ),
        (
            [
                WRITE,
                barrier("COPY TRANSFER_WRITE VERTEX_SHADER SHADER_READ"),
                sampled("FRAGMENT_SHADER | VERTEX_SHADER"),
            ],
            None,
        ),
        ([sampled("COMPUTE_SHADER", "STORAGE_IMAGE"), READ], None),
        ([sampled("COMPUTE_SHADER", "STORAGE_IMAGE"), WRITE], WAR),
    ],
)
def test_what_orders_two_accesses(steps, hazard):
    assert hazards(run(*steps)) == ({hazard} if hazard else set())


@pytest.mark.parametrize(
    "between",
    [
        barrier("unknown TRANSFER_WRITE COPY TRANSFER_READ"),
        wait("COPY"),
        {"wait": {"fence": "unknown"}},
    ],
)
def test_what_is_unknown_leaves_it_undecided(between):
    report = run(WRITE, between, READ)
    assert report.valid and f"SYNC-HAZARD-{RAW}" in [each.rule for each in report.undecided]


def test_the_switch():
    example = {"image": IMAGE, "steps": [WRITE, READ]}
    assert check(example).valid and not check(example, sync=True).valid
    with_mask = {"image": IMAGE, "steps": [WRITE, barrier("COPY NONE COPY NONE"), READ]}
    assert not check(with_mask).valid and check(with_mask | {"sync": False}).valid


def test_the_message_names_both_commands_and_what_the_barrier_lacks():
    (finding,) = run(WRITE, barrier("COPY TRANSFER_READ COPY TRANSFER_READ"), READ).broken
    assert finding.message == (
        "This copy reads level 0 while the copy of step 0 may still be writing there. "
        "The barrier of step 1 falls short: add `TRANSFER_WRITE` to `srcAccessMask`."
    )


@pytest.mark.parametrize(
    ("steps", "needs"),
    [
        ([WRITE, barrier("NONE NONE NONE NONE"), READ], ENOUGH),
        ([READ, barrier("NONE NONE NONE NONE"), WRITE], "COPY NONE COPY NONE"),
        ([READ, barrier(ENOUGH), READ], "NONE NONE NONE NONE"),
        (
            [WRITE, barrier("0 0 0 0", "memoryBarrier"), sampled("FRAGMENT_SHADER")],
            "TRANSFER TRANSFER_WRITE FRAGMENT_SHADER SHADER_READ",
        ),
    ],
)
def test_the_least_masks(steps, needs):
    names = ("srcStageMask", "srcAccessMask", "dstStageMask", "dstAccessMask")
    assert [run(*steps).fact(f"steps.1.needs.{name}") for name in names] == needs.split()


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("needs.srcStageMask", "name the barrier's step"),
        ("steps.0.needs.srcStageMask", "no barrier"),
    ],
)
def test_only_a_barrier_needs_masks(name, words):
    with pytest.raises(ExampleError, match=words):
        run(WRITE).fact(name)


def test_a_wait_for_an_earlier_signal_is_not_the_one_to_mend():
    (finding,) = run(SIGNAL, WRITE, wait("COPY"), READ).broken
    assert finding.fix.startswith("Add a barrier between them")


def test_a_read_of_an_unknown_region_may_stand_between_two_writes():
    somewhere = {"copyImageToBuffer": {"imageLayout": "GENERAL", "imageOffset": ["unknown", 0, 0]}}
    somewhere["copyImageToBuffer"]["imageExtent"] = "32x64"
    steps = WRITE, barrier(ENOUGH), somewhere, barrier("COPY NONE COPY NONE"), part(WRITE, 0)
    assert run(*steps).valid


@pytest.mark.parametrize(("is_reversed", "hazard"), [(False, set()), (True, {RAW})])
def test_a_chain_counts_however_many_barriers_follow_it(is_reversed, hazard):
    chain = [
        barrier("COPY TRANSFER_WRITE COMPUTE_SHADER NONE"),
        barrier("COMPUTE_SHADER NONE COPY TRANSFER_READ"),
    ]
    first, second = reversed(chain) if is_reversed else chain
    others = [barrier("BLIT NONE BLIT NONE")] * 20
    assert hazards(run(WRITE, chain[1], *others, first, *others, second, *others, READ)) == hazard


def test_an_old_write_meets_the_first_wait_that_follows_its_signal():
    others = [barrier("BLIT NONE BLIT NONE")] * 20
    assert run(SIGNAL, WRITE, wait("COPY"), SIGNAL, wait("COPY"), *others, READ).valid
    assert not run(SIGNAL, WRITE, wait("COPY"), wait("COPY"), *others, READ).valid


@pytest.mark.parametrize(
    ("step", "words"),
    [
        ("signal: {}", "Give the name of a `semaphore` or a `fence`"),
        ("wait: {stageMask: COPY}", "Give the name of a `semaphore` or a `fence`"),
        ("wait: {semaphore: a, stageMask: CPOY}", "CPOY"),
        ("wait: {fence: a, stageMask: COPY}", "Only a `semaphore`"),
        ("wait: {semaphore: [a]}", "semaphore"),
        ("waitIdle: {fence: a}", "`fence`"),
        ("acquire: {image: other, fence: a}", "has one `image`"),
        ("memoryBarrier: {oldLayout: GENERAL}", "`oldLayout`"),
        ("memoryBarrier2: {srcAccessMask: COPY}", "COPY"),
    ],
)
def test_a_bad_step_is_refused_at_its_line(step, words):
    with pytest.raises(ExampleError, match=words) as error:
        check(f"image: {{extent: 64x64}}\nsteps:\n  - {step}\n")
    assert error.value.line == 3


def test_all_graphics_for_a_transfer_gets_a_note():
    report = run(WRITE, barrier("ALL_GRAPHICS MEMORY_WRITE COPY TRANSFER_READ"), READ)
    assert report.valid and "name `TRANSFER` too" in report.notes[0]


CODE = """
void clear() {
    VkImageSubresourceRange all = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};
    vkCmdClearColorImage(cmd, image, VK_IMAGE_LAYOUT_GENERAL, &black, 1, &all);
}
void submit(VkFence fence) {
    VkSubmitInfo work{.commandBufferCount = 1, .pCommandBuffers = &cmd};
    vkQueueSubmit(queue, 1, &work, fence);
    vkBeginCommandBuffer(cmd, &begin);
}
VkMemoryBarrier2 memory(VkPipelineStageFlags2 from, VkPipelineStageFlags2 to) {
    return {.srcStageMask = from, .srcAccessMask = VK_ACCESS_2_MEMORY_WRITE_BIT,
        .dstStageMask = to, .dstAccessMask = VK_ACCESS_2_MEMORY_WRITE_BIT};
}
void order(uint32_t count, const VkMemoryBarrier2* barriers) {
    VkDependencyInfo info{.memoryBarrierCount = count, .pMemoryBarriers = barriers};
    vkCmdPipelineBarrier2(cmd, &info);
}
int main() {
    VkMemoryBarrier2 chain[] = {
        memory(VK_PIPELINE_STAGE_2_CLEAR_BIT, VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT),
        memory(VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT, VK_PIPELINE_STAGE_2_CLEAR_BIT)};
    VkFence fence;
    vkCreateFence(device, &fenceInfo, nullptr, &fence);
    clear(); BETWEEN clear();
}"""


@pytest.mark.parametrize(
    ("between", "is_hazard"),
    [
        ("submit(fence);", True),
        ("order(1, &chain[0]); order(1, &chain[1]);", False),
        ("order(2, chain);", True),
        ("order(count, chain);", False),
        ("if (isSlow()) { order(1, &chain[0]); order(1, &chain[1]); }", False),
        ("engine.flush(cmd);", False),
        ("vkCmdWaitEvents2(cmd, 1, &event, &dependencies);", False),
        ("submit(fence); vkWaitForFences(device, 1, &fence, true, UINT64_MAX);", False),
        ("submit(0); vkWaitForFences(device, 1, &fence, true, UINT64_MAX);", True),
        ("submit(fence); vkGetFenceStatus(device, fence);", False),
        ("submit(0); device.waitIdle();", False),
        ("submit(0); waitForTheGpu();", False),
    ],
)
def test_what_orders_two_accesses_in_code(between, is_hazard):
    code = CODE.replace("BETWEEN clear();", f"{between} clear(); submit(0);")
    found = {kind for report in check_code(code, sync=True) for kind in hazards(report)}
    assert found == ({WAW} if is_hazard else set())
    assert all(report.valid for report in check_code(code))


def test_the_arms_of_a_branch_do_not_follow_each_other():
    code = CODE.replace("clear(); BETWEEN clear();", "if (isDark()) clear(); else clear();")
    assert all(report.valid for report in check_code(code, sync=True))


UNORDERED = CODE.replace("BETWEEN", "")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("setting", "markup", "is_found"),
    [
        (None, ".. vkrange-code::\n   :file: main.cpp", False),
        (None, ".. vkrange-code::\n   :file: main.cpp\n   :sync:", True),
        (True, ".. vkrange-code::\n   :file: main.cpp", True),
        (None, ".. vkrange-program:: main.cpp", False),
        (None, ".. vkrange-program:: main.cpp\n   :sync:", True),
        (None, ".. literalinclude:: main.cpp", True),
        (False, ".. literalinclude:: main.cpp", False),
    ],
)
def test_the_switch_in_sphinx(project, setting, markup, is_found):
    project.configure("vkrange_scan_code_blocks = True", f"vkrange_sync = {setting}")
    project.page("index.rst", markup)
    project.write("main.cpp", UNORDERED)
    assert (WAW in project.build("vkrange").log) == is_found
