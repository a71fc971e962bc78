"""The habits of C programs that the scan reads from `main`."""

import json

import pytest

PROGRAM = """
typedef struct { VkImage *images; uint32_t layers; } pool_t;
int make(pool_t *pool) {
    VkImageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO, .imageType = VK_IMAGE_TYPE_2D,
        .format = VK_FORMAT_R8_UNORM, .extent = {4, 4, 1}, .mipLevels = 1, .arrayLayers = 1,
        .samples = VK_SAMPLE_COUNT_1_BIT, .usage = VK_IMAGE_USAGE_SAMPLED_BIT};
    pool->images = malloc(sizeof(VkImage));
    vkCreateImage(device, &info, NULL, &pool->images[0]);
    pool->layers = 2;
    if (is_full()) ARM
    return 0;
error:
    memset(pool, 0, sizeof(*pool));
    return 1;
}
void drop(pool_t *pool) { free(pool->images); pool->images = NULL; pool->layers = 1; }
int main() {
    pool_t pool;
    if (make(&pool)) puts("No pool.");
    VkImageViewCreateInfo view = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = pool.images[0], .viewType = VK_IMAGE_VIEW_TYPE_2D_ARRAY,
        .format = VK_FORMAT_R8_UNORM,
        .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, pool.layers}};
    vkCreateImageView(device, &view, NULL, &made);
}
"""


@pytest.fixture
def findings(vkrange):
    def call(code):
        _, out, _ = vkrange("scan", "--json", "main.c", files={"main.c": code})
        return sum(len(file["failures"]) for file in json.loads(out)["files"])

    return call


@pytest.mark.parametrize(
    "arm",
    [
        '{ printf("No memory."); drop(pool); return 1; }',
        '{ std::cout << "No memory."; drop(pool); return -1; }',
        "goto error;",
    ],
)
def test_an_arm_that_gives_up_does_not_hide_the_image(findings, arm):
    assert findings(PROGRAM.replace("ARM", arm)) == 1


@pytest.mark.parametrize(
    "arm",
    [
        '{ printf("One will do."); drop(pool); return 0; }',
        '{ printf("One will do."); pool->layers = 1; return 1; }',
        "{ drop(pool); return 1; }",
    ],
)
def test_any_other_arm_may_run(findings, arm):
    assert findings(PROGRAM.replace("ARM", arm)) == 0


def test_an_arm_that_gives_up_is_still_checked(findings):
    clear = """void clear(uint32_t count) {
        VkImageSubresourceRange range = {VK_IMAGE_ASPECT_COLOR_BIT, 0, count, 0, 1};
        vkCmdClearColorImage(cmd, image, VK_IMAGE_LAYOUT_GENERAL, &black, 1, &range);
    }"""
    assert findings(clear + 'int main() { if (odd()) { puts("No."); clear(0); return 1; } }') == 1


REQUEST = """
typedef struct { uint32_t count; VkImageViewCreateInfo view; } request_t;
void make(const request_t *request) {
    if (request->view.sType == VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO)
        vkCreateImageView(device, &request->view, NULL, &made);
}
int main() { request_t request = {.count = 1, VIEW}; make(&request); }
"""


def test_a_type_that_braces_leave_out_is_zero_in_a_condition(findings):
    assert findings(REQUEST.replace("VIEW", "")) == 0
    tagged = ".view = {.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO}"
    assert findings(REQUEST.replace("VIEW", tagged)) > 0


def test_a_request_may_leave_out_what_its_copy_is_given(findings):
    code = """typedef struct { VkImageViewCreateInfo view; } request_t;
    void make(const request_t *request) {
        VkImageViewCreateInfo view = request->view;
        view.subresourceRange.levelCount = view.subresourceRange.layerCount = 1;
        vkCreateImageView(device, &view, NULL, &made);
    }
    int main() {
        request_t request = {.view = {
            .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO, .image = image,
            .viewType = VK_IMAGE_VIEW_TYPE_2D, .format = VK_FORMAT_R8_UNORM,
            .subresourceRange = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT}}};
        make(&request);
    }"""
    assert findings(code) == 0


SHARED_HEADER = {
    "app/main.c": '#include "common.h"\nint main() { clear(0); }',
    "app/common.h": "#pragma once\nvoid clear(uint32_t count);",
    "app/images.c": """#include "common.h"
    void clear(uint32_t count) {
        VkImageSubresourceRange range = {VK_IMAGE_ASPECT_COLOR_BIT, 0, count, 0, 1};
        vkCmdClearColorImage(cmd, image, VK_IMAGE_LAYOUT_GENERAL, &black, 1, &range);
    }""",
}


@pytest.mark.parametrize("target", ["app", "app/main.c"])
@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, 1),
        ({"app/main.c": '#include "common.h"\nint main() { clear(1); }'}, 0),
        ({"app/tool.c": "int main() {}"}, 0),
        ({"app/main.c": "void clear(uint32_t count);\nint main() { clear(0); }"}, 0),
    ],
)
def test_a_source_beside_the_only_main_is_read_with_it(vkrange, target, changes, expected):
    _, out, _ = vkrange("scan", "--json", target, files=SHARED_HEADER | changes)
    failures = [it for file in json.loads(out)["files"] for it in file["failures"]]
    assert len(failures) == expected
