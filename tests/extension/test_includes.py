"""Includes, their settings and `:images:`, in real builds."""

from support import rst

RANGE = "VkImageSubresourceRange range = {VK_IMAGE_ASPECT_COLOR_BIT, 0, %s, 0, 1};"


def code(body, *options):
    return rst(body, *options, name="vkrange-code")


def test_a_file_that_changes_appears_or_goes_renews_the_page(project):
    project.write("code/main.c", '#include "x.h"\nint main() { f(); ' + RANGE % 1 + " }")
    project.page("index.rst", code("", ":file: code/main.c"))
    assert project.build().status == 0
    project.write("far/away/x.h", "void f(void);")
    assert "1 changed" in project.build().output
    project.write("far/away/x.c", "void f(void) {\n" + RANGE % 0 + "}")
    assert project.build().places == [("x.c", 2)]
    assert "0 changed" in project.build().output
    nearer = project.write("code/x.h", "")
    assert project.build().status == 0
    nearer.unlink()
    assert project.build().status == 1
    project.write("far/away/x.c", "void f(void) {}")
    assert project.build().status == 0


def test_the_settings_reach_a_context(project):
    project.write("../outside/x.h", "#define LEVELS (N - 1)")
    project.write("helpers.h", "#include <x.h>")
    project.page("index.rst", code(RANGE % "LEVELS", ":context: helpers.h"))
    for defines, status in (("['N=1']", 1), ("{'N': 2}", 0)):
        project.configure("vkrange_include_path = ['../outside']", f"vkrange_defines = {defines}")
        assert project.build().status == status
    project.configure("vkrange_include_path = ['missing']", "vkrange_defines = [[]]")
    log = project.build().log
    assert "vkrange_include_path: `missing` is not a folder" in log and "vkrange_defines: " in log


def test_images_carry_on_in_a_group(project):
    images = ":images: {scene: {extent: 8x8, samples: 4}, screen: {extent: 8x8}}"
    region = "VkImageResolve r = {{1, 0, 0, 1}, {}, {1, 0, 0, 1}, {}, {8, 8, 1}};"
    call = (
        "vkCmdResolveImage(cmd, %s, VK_IMAGE_LAYOUT_GENERAL, %s, VK_IMAGE_LAYOUT_GENERAL, 1, &r);"
    )
    project.page(
        "index.rst",
        code(region, ":group: a", images)
        + code(call % ("scene", "screen"), ":group: a")
        + code(call % ("screen", "scene"), ":group: a", ":expect: {breaks: 00257}")
        + code(RANGE % 1, ":group: b", ":images: {lost: {}}"),
    )
    assert project.build().places == [project.line("index.rst", "lost")]
