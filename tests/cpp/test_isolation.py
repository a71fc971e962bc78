"""One call, note or thread leaves nothing behind that changes another's result."""

import gc
import sys
from concurrent.futures import ThreadPoolExecutor

from support import numbers
from support.snippets import value_of

from sphinxext_vkrange import check_code

MAKE = """
void make(uint32_t rounds, bool records) {
    uint32_t sum = 0;
    for (uint32_t i = 0; i < rounds; i++) {
        sum += i * i + i * 3 + 1;
        if (records) {
            VkImageSubresourceRange range = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 4 - i, 0, 1};
            vkCmdClearColorImage(cmd, image, VK_IMAGE_LAYOUT_GENERAL, &black, 1, &range);
        }
    }
}
"""


def broken(code):
    return numbers(finding for report in check_code(code) for finding in report.broken)


def test_a_loop_that_was_idle_in_one_call_is_followed_in_the_next():
    assert broken(MAKE + "make(4, true);") == set()
    assert broken(MAKE + "make(5, true);") == {"01720"}
    assert broken(MAKE + "make(400, false); make(5, true);") == {"01720"}


def test_each_line_gets_its_own_note():
    code = """VkImageCreateInfo info{.mipLevels = 1}; VkImage image;
    vkCreateImage(device, &info, nullptr, &image);
    vkCmdCopyMemoryToImageIndirectKHR(cmd, &copy);
    vkCmdCopyMemoryToImageIndirectKHR(cmd, &copy);"""
    assert check_code(code)[0].notes == [
        f"`vkCmdCopyMemoryToImageIndirectKHR` on line {line} is not checked." for line in (3, 4)
    ]


def test_threads_never_see_or_leave_changed_settings():
    def settings():
        return sys.getrecursionlimit(), gc.get_threshold()

    before, seen = settings(), set()
    with ThreadPoolExecutor(2) as pool:
        runs = [pool.submit(broken, MAKE + "make(90, false); make(5, true);") for _ in range(6)]
        while not all(run.done() for run in runs):
            seen.add(settings())
    assert [run.result() for run in runs] == [{"01720"}] * 6
    assert seen | {settings()} == {before}


def test_deep_calls_and_long_sums_fit_in_the_usual_stack():
    assert value_of("f(25)", "int f(int a) { return a ? f(a - 1) + 1 : 0; }") == 25
    assert value_of(" + ".join(["1"] * 2000)) == 2000


def test_calls_inside_many_statements_end_with_a_note():
    code = """int f(int a) { if (a) { for (;;) { if (a) { return f(a - 1) + 1; } } } return 1; }
    VkImageSubresourceRange range = {VK_IMAGE_ASPECT_COLOR_BIT, 0, f(40), 0, 0};"""
    (report,) = check_code(code)
    assert numbers(report.broken) == {"01721"}
    assert report.notes == ["The recursion on line 1 is not followed to its end."]


def test_an_alias_too_deep_to_follow_leaves_the_others_as_they_were():
    aliases = "using T0 = VkImageSubresourceRange;"
    aliases += "".join(f"using T{index + 1} = T{index};" for index in range(40))
    for used in range(13):
        use = f"T{used} range = {{VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 0, 1}};"
        assert broken(aliases + use) == {"01720"}
        assert broken(aliases + f"T{used + 16} deep;" + use) == {"01720"}


def test_an_alias_that_leads_back_to_itself_is_unknown():
    aliases = "using A = std::tuple<B, B, B, B, B, B>; using B = std::tuple<A, A, A, A, A, A>;"
    use = "std::vector<A> all(2); VkImageSubresourceRange range = {1, 0, 0, 0, 1};"
    assert broken(aliases + use) == {"01720"}
