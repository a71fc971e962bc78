"""Small slips in code: each is an error that says what was meant."""

import re

import pytest
from support import ROOT

from sphinxext_vkrange import ExampleError, check_code
from sphinxext_vkrange.cli import main

RANGE = "VkImageSubresourceRange r{};\nr.aspectMask = 1;\n"


@pytest.mark.parametrize(
    ("code", "line", "words"),
    [
        (
            RANGE + "r.baseMiplevel = 9;",
            3,
            "no member `baseMiplevel`. Did you mean `baseMipLevel`?",
        ),
        ("VkImageSubresourceRange r = {.aspectMask = 1,\n.levels = 1};", 2, "no member `levels`"),
        ("VkImageMemoryBarrier b = {.subresourceRange.count = 1};", 1, "no member `count`"),
        ("vk::ImageViewCreateInfo v;\nv.setType(vk::ImageViewType::e2D);", 2, "no member `type`"),
        ("void f(VkImageBlit *b) {\nb->srcSubresource.level = 1; }", 2, "no member `level`"),
        (RANGE + "r.levelCount = 9\nr.layerCount = 1;", 3, "`;` is missing"),
        (RANGE + "r.levelCount = count()\nuse(r);", 3, "`;` is missing"),
        (RANGE + "int n = 4\nr.layerCount = n;", 3, "`;` is missing"),
        ("VkImageSubresourceRange r = {1, 0, 1, 0, 1}\nr.layerCount = 0;", 1, "`;` is missing"),
        ("void f() {\nVkImageMemoryBarrier b = {.newLayout = 1,\n}", 3, "`;` is missing"),
        ("\nVkImageSubresourceRange r = {1, 0, 1, 0, 1;\nuse(r);", 2, "is not closed"),
        (RANGE + "r.levelCount = std::max(1, 2;\nr.layerCount = 1;", 3, "is not closed"),
    ],
)
def test_a_typo_that_hides_a_member_is_an_error(code, line, words):
    with pytest.raises(ExampleError) as caught:
        check_code(code)
    assert (caught.value.line, words in caught.value.message) == (line, True), caught.value.message


@pytest.mark.parametrize(
    "rest",
    [
        "r.levelCount =\n  1;",
        "r.levelCount = (uint32_t)\n  levels; @",
        "r.levelCount = ...\nr.layerCount = 1;",
        "r.levelCount = [] { return 1; }(); @",
        "if (a)\n r.levelCount = 1; @",
        "sampler.flags = 0\nsampler.maxLod = 1;",
        "VkSubmitInfo s{}; s.buffers = 1;",
        "r.levelCount = 1",
    ],
)
def test_other_code_is_no_typo(rest):
    assert check_code(RANGE + rest)


def test_the_lines_that_cannot_be_parsed_are_named():
    (report,) = check_code(RANGE + "\nthen @ @ draw;\n")
    assert report.notes == ["Code on line 4 cannot be parsed, and is unknown."]
    (report,) = check_code(RANGE + "f(@ @);\n" * 8)
    assert "on line 7 and on 3 later lines" in report.notes[-1]


def test_a_command_on_an_image_that_is_not_checked_gets_a_note():
    (report,) = check_code(RANGE + "vkCopyMemoryToImageEXT(device, &copy);")
    assert report.notes == ["`vkCopyMemoryToImageEXT` on line 3 is not checked."]


@pytest.mark.parametrize(
    ("comment", "encoding"), [("größe", "cp1252"), ("表", "shift_jis"), ("图像", "gbk")]
)
def test_comments_in_a_legacy_code_page(tmp_path, capsys, comment, encoding):
    code = f"// {comment}\nVkImageSubresourceRange r = {{1, 0, 0, 0, 1}}; /* {comment} */\n"
    (tmp_path / "a.cpp").write_bytes(code.encode(encoding))
    assert main(["check", str(tmp_path / "a.cpp")]) == 1
    assert "a.cpp:2: mismatch" in capsys.readouterr().err
    (tmp_path / "a.cpp").write_bytes(f"int {comment};{code}".encode(encoding))
    assert main(["check", str(tmp_path / "a.cpp")]) == 2


def test_each_typo_fails_the_build_at_its_line(project):
    project.write("index.rst", (ROOT / "tests/data/projects/code-typos/index.rst").read_text())
    build = project.build("dummy")
    assert build.status != 0
    assert re.findall(r"index.rst:(\d+): ERROR", build.log) == ["11", "19", "26"]
