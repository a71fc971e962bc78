"""Builds that follow a build. Each test names a report of its fault in another extension."""

import pickle

from support import (
    CUBES,
    FALSE_CLAIM,
    LAVAPIPE,
    TRUE_CLAIM,
    profile_text,
    rst,
)


def test_a_failure_lasts_into_the_second_build_and_keeps_the_cache(project):
    """sphinx-doc/sphinx 4937 and 10416."""
    project.page("index.rst", rst(FALSE_CLAIM))
    first, second = project.build(), project.build()
    assert (first.status, second.status) == (1, 1)
    assert first.errors == second.errors
    assert "0 added, 0 changed, 0 removed" in second.output


def test_a_mended_or_removed_example_stops_failing(project):
    """useblocks/sphinx-needs 346."""
    project.list_pages()
    for name in "abc":
        project.page(f"{name}.rst", rst(FALSE_CLAIM))
    assert len(project.build().errors) == 3
    project.page("a.rst", rst(TRUE_CLAIM))
    project.page("b.rst", "")
    (project.source / "c.rst").unlink()
    assert project.build().status == 0


def test_a_changed_file_profile_or_setting_renews_the_page(project):
    """useblocks/sphinx-needs 353 and 1270."""
    profile = LAVAPIPE.read_text()
    project.configure("vkrange_devices = {'cpu': {'profile': 'cpu.json'}}")
    project.write("cpu.json", profile)
    project.write("example.yaml", "device: cpu\n" + TRUE_CLAIM)
    project.page("index.rst", rst("", ":file: example.yaml"))
    assert project.build().status == 0
    project.write("cpu.json", profile.replace('"imageCubeArray": true', '"imageCubeArray": false'))
    assert "01004" in project.build().log
    project.write("example.yaml", TRUE_CLAIM)
    assert "<svg" in project.build().read()
    project.configure(
        "vkrange_show = 'verdict'", "vkrange_device = {'features': {'imageCubeArray': 0}}"
    )
    build = project.build()
    assert build.status == 1
    assert "<svg" not in build.read()


def test_a_new_parent_profile_renews_the_page(project):
    project.write("gpu/child.json", profile_text("VP_CHILD", parents=["VP_BASE"]))
    project.page("index.rst", rst("device: {profile: gpu/child.json}\n" + TRUE_CLAIM))
    assert "No JSON file beside this one has it" in project.build().log
    project.write("gpu/old.json", profile_text("VP_BASE", imageCubeArray=True))
    assert project.build().status == 0
    assert "0 added, 0 changed, 0 removed" in project.build().output
    project.write("gpu/VP_BASE.json", profile_text("VP_BASE", imageCubeArray=False))
    assert "01004" in project.build().log


def test_a_new_file_beside_the_page_hides_that_in_the_source_folder(project):
    project.page("index.rst", ".. toctree::\n\n   part/page\n")
    project.page("part/page.rst", rst("", ":file: example.yaml"))
    project.write("example.yaml", TRUE_CLAIM)
    assert project.build().status == 0
    project.write("part/example.yaml", FALSE_CLAIM)
    assert project.build().status == 1


def test_a_cache_from_another_version_is_rebuilt(project):
    """useblocks/sphinx-needs 249."""
    project.page("index.rst", rst(FALSE_CLAIM))
    project.build()
    environment = pickle.loads((cache := project.output / "cache/environment.pickle").read_bytes())
    environment.version = {**environment.version, "sphinxext_vkrange": 0}
    environment.vkrange_records = {"index": ["in an older form"]}
    cache.write_bytes(pickle.dumps(environment))
    (project.output / "cache/index.doctree").write_bytes(b"in an older form")
    assert len(project.build().errors) == 1


def test_the_settings_can_be_cached(project):
    """useblocks/sphinx-needs 1165."""
    project.configure(
        "vkrange_images = {'sky': {'extent': (4, 4)}}",
        "vkrange_device = {'apiVersion': 1.1}",
        "numfig = True",
    )
    project.page("index.rst", rst("image: sky"))
    assert project.build("html", "-W").status == 0
    assert "0 added, 0 changed" in project.build("html", "-W").output


def test_builders_that_share_a_cache_get_their_own_pictures_and_the_latest(project):
    """modelmat/sphinxcontrib-drawio 55."""
    project.write("example.yaml", CUBES)
    project.page("index.rst", rst("", ":file: example.yaml"))
    assert "<svg" in project.build().read()
    assert "[+Z layer 4]" in project.build("text").read("index.txt")
    project.write("example.yaml", CUBES.replace("12", "18"))
    project.build("vkrange")
    assert "3 cubes" in project.build().read()
    assert "3 cubes" in project.build("text").read("index.txt")


CLEAR = """void clear(uint32_t count) {
    VkImageSubresourceRange range = {VK_IMAGE_ASPECT_COLOR_BIT, 0, count, 0, 1};
    vkCmdClearColorImage(cmd, image, VK_IMAGE_LAYOUT_GENERAL, &black, 1, &range);
}"""


def test_a_new_source_beside_a_program_renews_the_page(project):
    project.write("code/common.h", "#pragma once\nvoid clear_all();\n" + CLEAR)
    project.write("code/main.c", '#include "common.h"\nint main() { clear(1); clear_all(); }')
    project.page("index.rst", rst("", name="vkrange-program", argument="code/main.c"))
    assert project.build().status == 0
    assert "0 added, 0 changed, 0 removed" in project.build().output
    project.write("code/all.c", '#include "common.h"\nvoid clear_all() { clear(VK_FALSE); }')
    assert "01720" in project.build().log


def test_a_licence_that_makes_a_folder_a_library_renews_the_page(project):
    project.write("lib/sizes.h", '#pragma once\n#include "other.h"\n#define LEVELS 0')
    project.write("code/main.c", f'#include "sizes.h"\n{CLEAR}\nint main() {{ clear(LEVELS); }}')
    project.page("index.rst", rst("", name="vkrange-program", argument="code/main.c"))
    assert "01720" in project.build().log
    project.write("lib/LICENSE", "")
    assert project.build().status == 0


def test_a_card_about_a_swapchains_image_comes_back_from_the_cache(project):
    code = """VkSwapchainCreateInfoKHR info{.imageFormat = chosen, .imageExtent = size,
    .imageArrayLayers = 1, .imageUsage = usage};
vkCreateSwapchainKHR(device, &info, nullptr, &swapchain);
std::vector<VkImage> images(2);
vkGetSwapchainImagesKHR(device, swapchain, &count, images.data());
VkImageViewCreateInfo view{.image = images[0], .viewType = VK_IMAGE_VIEW_TYPE_2D,
    .format = chosen, .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};"""
    project.page("index.rst", rst(code, name="vkrange-code"))
    fresh = project.build("html", "-W").read()
    assert "2D view" in fresh
    assert project.build("html", "-W", "-a").read() == fresh
