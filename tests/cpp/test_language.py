"""Destructors, operators, jumps and the like give the compiler's number, or none.

Each program in language.txt stands under what its `run` gave with g++, where `ask` gave 1.
"""

import re
from pathlib import Path

import pytest
from support.snippets import UNKNOWN, value_of

from sphinxext_vkrange import check_code

VIEW_TAG = "VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO"
PROGRAMS = re.findall(
    r"// gives(, or leaves unknown,)? (\d+)\n(.*?)(?:\n\n|\Z)",
    Path(__file__).with_name("language.txt").read_text(),
    re.DOTALL,
)


@pytest.mark.parametrize(("may_be_unknown", "number", "code"), PROGRAMS, ids=range(len(PROGRAMS)))
def test_no_number_contradicts_the_compiler(may_be_unknown, number, code):
    assert value_of("run()", code) in {int(number), UNKNOWN if may_be_unknown else int(number)}


#: `third` is right only after `first` and `second`.
HELPERS = """
VkImage make() {
    VkImageCreateInfo info = {.imageType = VK_IMAGE_TYPE_2D, .format = VK_FORMAT_R8G8B8A8_UNORM,
        .extent = {4, 4, 1}, .mipLevels = 1, .arrayLayers = 1, .samples = VK_SAMPLE_COUNT_1_BIT,
        .usage = VK_IMAGE_USAGE_TRANSFER_DST_BIT | VK_IMAGE_USAGE_SAMPLED_BIT};
    VkImage image;
    vkCreateImage(device, &info, nullptr, &image);
    return image;
}
void change(VkImage image, VkImageLayout from, VkImageLayout to) {
    VkImageMemoryBarrier barrier = {.oldLayout = from, .newLayout = to, .image = image,
        .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
    vkCmdPipelineBarrier(cmd, 1, 1, 0, 0, nullptr, 0, nullptr, 1, &barrier);
}
void first(VkImage i) { change(i, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL); }
void second(VkImage i) { change(i, VK_IMAGE_LAYOUT_GENERAL, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL); }
void third(VkImage i) { change(i, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, VK_IMAGE_LAYOUT_GENERAL); }
struct Scope { VkImage i; Scope(VkImage given) : i(given) {} ~Scope() { second(i); } };
struct Wrapper { VkImage i; operator VkImage() const { return i; } };
struct Derived : Unseen { VkImage i; void setUp() override { second(i); } };
struct Declared { Declared(VkImage); ~Declared(); };
union Any { VkImage i; uint64_t bits; };
VkImage shared;
void callback() { second(shared); }
#ifdef UNDECIDED
void either(VkImage i) { second(i); }
#else
void either(VkImage i) {}
#endif
"""


def is_valid(statements):
    code = f"{HELPERS}int main() {{ VkImage image = make(); {statements} third(image); }}"
    return all(report.valid for report in check_code(code))


@pytest.mark.parametrize(
    "statements",
    [
        "{ Scope scope(image); first(image); }",
        "first(image); Scope{image};",
        "auto scope = std::make_shared<Scope>(image); first(image); scope = nullptr;",
        "first(image); second(Wrapper{image});",
        "first(image); either(image);",
        "Any any; any.i = image; first(image); second(any.i);",
        "Derived derived; derived.i = image; first(image); derived.start();",
        "{ Declared scope(image); first(image); }",
        "{ Unseen scope(image); first(image); }",
        "{ auto scope = unseen(image); first(image); }",
        "Unseen *scope = new Unseen(image); first(image); delete scope;",
        "Unseen list; list << image; first(image); list.flush(1);",
        "Unseen list; list += image; first(image); list << 1;",
        "shared = image; listen(callback); first(image); poll(1);",
    ],
)
def test_what_may_move_an_image_raises_no_alarm(statements):
    assert is_valid(statements)


@pytest.mark.parametrize(
    "statements",
    [
        "first(image);",
        "first(image); Scope scope(image);",
        "first(image); goto done; second(image); done:",
        "void (*step)(VkImage) = first; step(image);",
        "first(Wrapper{image});",
    ],
)
def test_a_missing_move_is_found(statements):
    assert not is_valid(statements)


def test_each_file_has_its_own_static_names(tmp_path):
    (tmp_path / ".git").mkdir()
    for name, number in (("one", 1), ("two", 2)):
        (tmp_path / f"{name}.h").write_text(f"int {name}(VkImage image);")
        (tmp_path / f"{name}.c").write_text(
            f"static int count = {number};\nstatic int step() {{ return {number}; }}\n"
            f"int {name}(VkImage image) {{ return count += step(); }}"
        )
    code = """#include "one.h"
        #include "two.h"
        int main() { VkImageSubresourceRange range = {1, 0, 1, 0, one(0) * 10 + two(0)}; }"""
    (report,) = check_code(code, path=tmp_path / "main.c")
    assert report.fact("layerCount") == 24


@pytest.mark.parametrize(("given", "is_set"), [("0", 0), (VIEW_TAG, 1), ("ask()", UNKNOWN)])
def test_an_stype_tells_whether_a_structure_is_filled_in(given, is_set):
    assert (
        value_of(f"info.sType == {VIEW_TAG}", f"VkImageViewCreateInfo info = {{{given}}};")
        == is_set
    )
