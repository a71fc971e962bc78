"""Hazards in code: what submissions, events, descriptors and unseen code do to the order."""

import json

import pytest

from sphinxext_vkrange import check_code, cli

HELPERS = """
VkImage image;
VkImageView view;
VkDescriptorSet set;
VkCommandBuffer cmd;
VkSemaphore one, two;
VkFence first, second;
const VkImageSubresourceRange all = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};
const VkImageLayout GENERAL = VK_IMAGE_LAYOUT_GENERAL;
const auto TRANSFER = VK_PIPELINE_STAGE_TRANSFER_BIT, ALL = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
const auto VERTEX = VK_PIPELINE_STAGE_VERTEX_SHADER_BIT;
const auto FRAGMENT = VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT;
const auto READ = VK_ACCESS_MEMORY_READ_BIT, WRITE = VK_ACCESS_MEMORY_WRITE_BIT;
VkImageMemoryBarrier moving(VkAccessFlags from, VkAccessFlags to) {
    return {.srcAccessMask = from, .dstAccessMask = to, .newLayout = GENERAL,
        .image = image, .subresourceRange = all};
}
void start() {
    VkImageCreateInfo info{.imageType = VK_IMAGE_TYPE_2D, .format = VK_FORMAT_R8G8B8A8_UNORM,
        .extent = {64, 64, 1}, .mipLevels = 1, .arrayLayers = 1, .samples = 1, .usage = 15};
    vkCreateImage(device, &info, nullptr, &image);
    VkImageViewCreateInfo whole{.image = image, .viewType = VK_IMAGE_VIEW_TYPE_2D,
        .format = info.format, .subresourceRange = all};
    vkCreateImageView(device, &whole, nullptr, &view);
    VkSemaphoreCreateInfo binary{};
    vkCreateSemaphore(device, &binary, nullptr, &one);
    vkCreateSemaphore(device, &binary, nullptr, &two);
    VkFenceCreateInfo unsignalled{};
    vkCreateFence(device, &unsignalled, nullptr, &first);
    vkCreateFence(device, &unsignalled, nullptr, &second);
    vkBeginCommandBuffer(cmd, &begin);
    VkImageMemoryBarrier barrier = moving(0, READ | WRITE);
    vkCmdPipelineBarrier(cmd, ALL, ALL, 0, 0, nullptr, 0, nullptr, 1, &barrier);
}
void write() { vkCmdClearColorImage(cmd, image, GENERAL, &black, 1, &all); }
void read() {
    VkBufferImageCopy region{0, 0, 0, {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1}, {}, {64, 64, 1}};
    vkCmdCopyImageToBuffer(cmd, image, GENERAL, buffer, 1, &region);
}
void show(VkPipelineStageFlags from, VkPipelineStageFlags to) {
    VkMemoryBarrier barrier{.srcAccessMask = WRITE, .dstAccessMask = READ};
    vkCmdPipelineBarrier(cmd, from, to, 0, 1, &barrier, 0, nullptr, 0, nullptr);
}
void submit(VkSubmitInfo work = {}, VkFence fence = VK_NULL_HANDLE, VkQueue to = queue) {
    work.commandBufferCount = 1;
    work.pCommandBuffers = &cmd;
    vkQueueSubmit(to, 1, &work, fence);
    vkBeginCommandBuffer(cmd, &begin);
}
void signal(VkSemaphore it) { submit({.signalSemaphoreCount = 1, .pSignalSemaphores = &it}); }
void wait(VkSemaphore it, VkPipelineStageFlags stage) {
    submit({.waitSemaphoreCount = 1, .pWaitSemaphores = &it, .pWaitDstStageMask = &stage});
}
void submit2(VkSemaphore it, VkPipelineStageFlags2 stage, bool waits, uint64_t value = 0) {
    VkSemaphoreSubmitInfo info{.semaphore = it, .value = value, .stageMask = stage};
    VkCommandBufferSubmitInfo commands{.commandBuffer = cmd};
    VkSubmitInfo2 work{.waitSemaphoreInfoCount = waits, .pWaitSemaphoreInfos = &info,
        .commandBufferInfoCount = 1, .pCommandBufferInfos = &commands,
        .signalSemaphoreInfoCount = !waits, .pSignalSemaphoreInfos = &info};
    vkQueueSubmit2(queue, 1, &work, VK_NULL_HANDLE);
    vkBeginCommandBuffer(cmd, &begin);
}
void draw(VkDescriptorType type, VkShaderStageFlags stages) {
    VkDescriptorSetLayoutBinding binding{0, type, 1, stages};
    VkDescriptorSetLayoutCreateInfo bindings{.bindingCount = 1, .pBindings = &binding};
    VkDescriptorSetLayout layout;
    vkCreateDescriptorSetLayout(device, &bindings, nullptr, &layout);
    VkDescriptorSetAllocateInfo wanted{.descriptorSetCount = 1, .pSetLayouts = &layout};
    vkAllocateDescriptorSets(device, &wanted, &set);
    VkDescriptorImageInfo info{sampler, view, GENERAL};
    VkWriteDescriptorSet update{.dstSet = set, .descriptorCount = 1, .descriptorType = type,
        .pImageInfo = &info};
    vkUpdateDescriptorSets(device, 1, &update, 0, nullptr);
    vkCmdBindDescriptorSets(cmd, VK_PIPELINE_BIND_POINT_GRAPHICS, pipelineLayout, 0, 1, &set, 0, 0);
    vkCmdDraw(cmd, 3, 1, 0, 0);
}
void sample(VkShaderStageFlags stages) { draw(VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, stages); }
void store() { draw(VK_DESCRIPTOR_TYPE_STORAGE_IMAGE, VK_SHADER_STAGE_FRAGMENT_BIT); }
"""
RAW, WAW, WAR = "READ-AFTER-WRITE", "WRITE-AFTER-WRITE", "WRITE-AFTER-READ"


def reports(body):
    return check_code(f"int main() {{ start(); {body} submit(); }}", context=[HELPERS], sync=True)


def verdict(body):
    found = reports(body)
    if broken := {it.rule.removeprefix("SYNC-HAZARD-") for each in found for it in each.broken}:
        return " ".join(sorted(broken))
    is_open = any("SYNC-HAZARD" in it.rule for each in found for it in each.undecided)
    return "undecided" if is_open else "holds"


BOTH = "VkSemaphore both[] = {two, one}; VkPipelineStageFlags stages[] = {ALL, ALL};"
TIMELINE = "VkTimelineSemaphoreSubmitInfo values{}; VkPipelineStageFlags stage = ALL;"
HPP_SIGNAL = """vk::SubmitInfo work({}, {}, cmd, one); queue.submit(work);
    vkBeginCommandBuffer(cmd, &begin);"""
HPP_WAIT = """vk::PipelineStageFlags stage = vk::PipelineStageFlagBits::e%s;
    vk::SubmitInfo next(one, stage, cmd); queue.submit(next); vkBeginCommandBuffer(cmd, &begin);"""


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("write(); signal(one); read(); wait(one, TRANSFER);", "holds"),
        ("write(); signal(one); read(); wait(one, FRAGMENT);", RAW),
        ("signal(two); write(); signal(one); read(); wait(two, TRANSFER);", RAW),
        ("write(); submit2(one, ALL, false); read(); submit2(one, TRANSFER, true);", "holds"),
        ("write(); submit2(one, ALL, false); read(); submit2(one, FRAGMENT, true);", RAW),
        (f"write(); {HPP_SIGNAL} read(); {HPP_WAIT % 'Transfer'}", "holds"),
        (f"write(); {HPP_SIGNAL} read(); {HPP_WAIT % 'FragmentShader'}", RAW),
        ("write(); submit({}, first); device.waitForFences(first, true, ~0); read();", "holds"),
        ("write(); submit({}, first); device.waitForFences(second, true, ~0); read();", RAW),
        ("write(); submit(); queue.waitIdle(); read();", "holds"),
        # Lists that are known only in part.
        (
            f"""write(); signal(one); read(); {BOTH} submit({{.waitSemaphoreCount = 2,
            .pWaitSemaphores = both, .pWaitDstStageMask = stagesOf(frame)}});""",
            "undecided",
        ),
        (
            f"""write(); {BOTH} submit({{.signalSemaphoreCount = count,
            .pSignalSemaphores = both}}); read(); wait(one, TRANSFER);""",
            "undecided",
        ),
        (
            """VkFence fences[] = {second, first}; write(); submit({}, first);
            vkWaitForFences(device, count, fences, true, ~0); read();""",
            "undecided",
        ),
        # A timeline's wait may be submitted before its signal.
        (
            """VkSemaphoreTypeCreateInfo type{.semaphoreType = VK_SEMAPHORE_TYPE_TIMELINE};
            VkSemaphoreCreateInfo info{.pNext = &type}; vkCreateSemaphore(device, &info, 0, &one);
            read(); submit2(one, ALL, true, 1); write(); submit2(one, ALL, false, 1);""",
            "undecided",
        ),
        ("write(); submit2(one, ALL, false, 1); read(); submit2(one, FRAGMENT, true, 1);", RAW),
        (
            f"""read(); {TIMELINE} submit({{.pNext = &values, .waitSemaphoreCount = 1,
            .pWaitSemaphores = &one, .pWaitDstStageMask = &stage}}); write(); signal(one);""",
            "undecided",
        ),
        (
            """write(); signal(one); vkQueueBindSparse(queue, 1, &fromOneToTwo, VK_NULL_HANDLE);
            read(); wait(two, TRANSFER);""",
            "undecided",
        ),
        # A barrier orders nothing on another queue.
        ("write(); submit({}, 0, other); show(TRANSFER, TRANSFER); read();", "undecided"),
        (
            """write(); vkCmdSetEvent(cmd, event, TRANSFER); VkMemoryBarrier it{0, 0, WRITE, READ};
            vkCmdWaitEvents(cmd, 1, &event, TRANSFER, TRANSFER, 1, &it, 0, 0, 0, 0); read();""",
            "undecided",
        ),
        ("write(); submit(); vkWaitSemaphores(device, &values, ~0); read();", "undecided"),
        ("write(); engine.barrier(cmd); read();", "undecided"),
        ("write(); submit({}, first); engine.await(first); read();", "undecided"),
        ("write(); if (isSlow()) show(TRANSFER, TRANSFER); read();", "undecided"),
        ("write(); vkCmdExecuteCommands(cmd, 1, &secondary); read();", "undecided"),
    ],
)
def test_what_orders_submissions(body, expected):
    assert verdict(body) == expected


ONE_CALL = """write(); VkMemoryBarrier it{0, 0, WRITE, READ};
    VkImageMemoryBarrier bare = moving(0, 0);
    vkCmdPipelineBarrier(cmd, TRANSFER, TRANSFER, 0, %s, &it, 0, nullptr, 1, &bare); read();"""
HPP_BARRIER = """write(); vk::raii::CommandBuffer& own = cmd;
    vk::MemoryBarrier2 it(vk::PipelineStageFlagBits2::eClear, vk::AccessFlagBits2::eTransferWrite,
        vk::PipelineStageFlagBits2::e%s, vk::AccessFlagBits2::eTransferRead);
    own.pipelineBarrier2(vk::DependencyInfo().setMemoryBarriers(it)); read();"""


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (ONE_CALL % 1, "holds"),
        (ONE_CALL % 0, WAW),
        (ONE_CALL % "count", "undecided"),
        (HPP_BARRIER % "Copy", "holds"),
        (HPP_BARRIER % "Blit", RAW),
        ("write(); show(TRANSFER, FRAGMENT); sample(VK_SHADER_STAGE_FRAGMENT_BIT);", "holds"),
        ("write(); show(TRANSFER, FRAGMENT); sample(VK_SHADER_STAGE_VERTEX_BIT);", RAW),
        ("write(); show(TRANSFER, VERTEX); sample(VK_SHADER_STAGE_FRAGMENT_BIT);", RAW),
        ("write(); sample(VK_SHADER_STAGE_ALL);", RAW),
        ("write(); store();", RAW),
        ("store(); write();", WAR),
        ("store(); show(FRAGMENT, TRANSFER); write();", "holds"),
    ],
)
def test_what_orders_commands(body, expected):
    assert verdict(body) == expected


@pytest.mark.parametrize(
    "body",
    [
        "write(); show(TRANSFER, VERTEX); sample(VK_SHADER_STAGE_ALL_GRAPHICS);",
        "write(); show(TRANSFER, VERTEX); sample(stagesOf(shader));",
        "store(); store();",
        "store(); read();",
        "read(); store();",
    ],
)
def test_no_alarm_where_the_shader_decides(body):
    assert verdict(body) in ("holds", "undecided")


@pytest.mark.parametrize(
    ("after", "needs"),
    [
        ("read();", "TRANSFER TRANSFER_WRITE TRANSFER TRANSFER_READ"),
        (
            "sample(VK_SHADER_STAGE_VERTEX_BIT);",
            "TRANSFER TRANSFER_WRITE VERTEX_SHADER SHADER_READ",
        ),
    ],
)
def test_the_least_masks_of_a_barrier_in_code(after, needs, tmp_path):
    (path := tmp_path / "main.cpp").write_text(
        f"{HELPERS} int main() {{ start(); write(); show(ALL, ALL); {after} submit(); }}"
    )
    names = ("srcStageMask", "srcAccessMask", "dstStageMask", "dstAccessMask")
    claims = {f"steps.2.needs.{name}": it for name, it in zip(names, needs.split(), strict=True)}
    for other, status in (({}, 0), ({"steps.2.needs.srcAccessMask": "NONE"}, 1)):
        expect = json.dumps(claims | other)
        assert cli.main(["check", "--sync", "--expect", expect, str(path)]) == status


@pytest.mark.parametrize(
    ("before", "expected"),
    [("", {"00004"}), ("prepare(cmd);", set()), ("prepare(image);", set()), ("...", set())],
)
def test_a_stated_layout_holds_at_the_start_of_a_buffer_that_is_never_submitted(before, expected):
    code = f"""{before}
    VkImageSubresourceRange all = {{VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
    vkCmdClearColorImage(cmd, image, VK_IMAGE_LAYOUT_GENERAL, &black, 1, &all);"""
    reports = check_code(code, {"currentLayout": "TRANSFER_DST_OPTIMAL"})
    assert {each.rule[-5:] for report in reports for each in report.broken} == expected


def test_a_transition_that_comes_too_soon_is_reported_at_the_mask_that_falls_short():
    code = """int main() { start(); write();
    VkImageMemoryBarrier barrier = moving(0, READ);
    barrier.srcAccessMask = READ;
    vkCmdPipelineBarrier(cmd, ALL, ALL, 0, 0, nullptr, 0, nullptr, 1, &barrier);
    submit(); }"""
    reports = check_code(code, context=[HELPERS], sync=True)
    (mismatch,) = (each for report in reports for each in report.mismatches)
    assert (mismatch.line, "to `srcAccessMask`" in mismatch) == (3, True)


def test_a_hazard_for_one_pipeline_does_not_blame_another_for_the_descriptors_layout():
    def draw_with(pipeline):
        return f"""vkCmdBindPipeline(cmd, VK_PIPELINE_BIND_POINT_GRAPHICS, {pipeline});
        vkCmdBindDescriptorSets(cmd, VK_PIPELINE_BIND_POINT_GRAPHICS, layout, 0, 1, &set, 0, 0);"""

    body = f"""VkImageMemoryBarrier away = moving(READ | WRITE, READ | WRITE);
    away.newLayout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    vkCmdPipelineBarrier(cmd, ALL, ALL, 0, 0, nullptr, 0, nullptr, 1, &away);
    {draw_with("scene")} sample(VK_SHADER_STAGE_FRAGMENT_BIT);
    VkImageMemoryBarrier back = moving(READ | WRITE, READ | WRITE);
    vkCmdPipelineBarrier(cmd, ALL, ALL, 0, 0, nullptr, 0, nullptr, 1, &back);
    write(); {draw_with("left")} vkCmdDraw(cmd, 3, 1, 0, 0);
    {draw_with("right")} vkCmdDraw(cmd, 3, 1, 0, 0);"""
    assert verdict(body) == RAW
