"""Rules whose verdict turns on a feature, a property, or the part that a view plays."""

import pytest
from support import numbers

from sphinxext_vkrange import ExampleError, check, check_code

RGBA_10X6 = "R10X6G10X6B10X6A10X6_UNORM_4PACK16"


@pytest.mark.parametrize(
    ("image", "operation", "broken"),
    [
        ({"mipLevels": 2}, {}, {"06410"}),
        ({"samples": 4}, {}, {"06411"}),
        ({"imageType": "3D"}, {}, {"06412"}),
        ({}, {"view": {"viewType": "2D"}}, {"06415"}),
        ({}, {"clearColor": {}}, {"01545"}),
        ({}, {"blitImage": {}}, {"06421", "06422"}),
        ({}, {"blitImage2": {}}, {"06421", "06422"}),
    ],
)
def test_a_feature_frees_one_format_from_the_conversion(image, operation, broken):
    def broken_with(of, is_on):
        device = {
            "extensions": ["VK_EXT_rgba10x6_formats"],
            "features": {"formatRgba10x6WithoutYCbCrSampler": is_on},
        }
        usage = "SAMPLED | TRANSFER_SRC | TRANSFER_DST"
        members = {"format": of, "extent": "64x64", "usage": usage, **image}
        return numbers(check({"device": device, "image": members, **operation}).broken)

    assert broken_with(RGBA_10X6, False) >= broken
    assert broken_with("R12X4G12X4B12X4A12X4_UNORM_4PACK16", True) >= broken
    assert not broken_with(RGBA_10X6, True) & broken


@pytest.mark.parametrize(
    ("usage", "contents"),
    [("FRAGMENT_SHADING_RATE_ATTACHMENT", "undefined"), ("COLOR_ATTACHMENT", "written")],
)
def test_a_shading_rate_attachment_is_not_written(usage, contents):
    report = check(f"""
        device: {{extensions: [VK_KHR_fragment_shading_rate]}}
        image: {{format: R8_UINT, usage: {usage}}}
        steps: [{{view: {{viewType: 2D, usedAs: FRAMEBUFFER_ATTACHMENT}}}}]
        expect: {{contents: {contents}}}
    """)
    assert report.valid
    assert not report.mismatches


IMAGE_IN_C = """
VkImageCreateInfo info{VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO};
info.imageType = VK_IMAGE_TYPE_2D; info.format = VK_FORMAT_R8_UNORM; info.extent = {8, 8, 1};
info.mipLevels = 1; info.arrayLayers = 1; info.samples = VK_SAMPLE_COUNT_1_BIT;
info.usage = VK_IMAGE_USAGE_SAMPLED_BIT; info.sharingMode = VK_SHARING_MODE_CONCURRENT;
"""
IMAGE_IN_HPP = """
vk::ImageCreateInfo info({}, vk::ImageType::e2D, vk::Format::eR8Unorm, {8, 8, 1}, 1, 1,
    vk::SampleCountFlagBits::e1, vk::ImageTiling::eOptimal, vk::ImageUsageFlagBits::eSampled,
    vk::SharingMode::eConcurrent%s);
"""
TWO_FAMILIES = "info.queueFamilyIndexCount = 2; info.pQueueFamilyIndices = families;"


@pytest.mark.parametrize(
    ("code", "broken"),
    [
        (IMAGE_IN_C, {"00942"}),
        (IMAGE_IN_C + "info.queueFamilyIndexCount = 2;", {"00941"}),
        (IMAGE_IN_C + "uint32_t families[] = {0, 1};" + TWO_FAMILIES, set()),
        (IMAGE_IN_C + "uint32_t families[] = {1, 1};" + TWO_FAMILIES, {"01420"}),
        (IMAGE_IN_C + "uint32_t families[] = {graphics, present};" + TWO_FAMILIES, set()),
        (IMAGE_IN_C + TWO_FAMILIES, set()),
        (IMAGE_IN_HPP % "", {"00942"}),
        (IMAGE_IN_HPP % ", 2, families", set()),
        (IMAGE_IN_HPP % ", families", set()),
        ("std::array<uint32_t, 2> families{0, 1};" + IMAGE_IN_HPP % ", families", set()),
        (IMAGE_IN_HPP % "" + "info.setQueueFamilyIndices(families);", set()),
        (
            IMAGE_IN_HPP % "" + "std::vector<uint32_t> f{2, 2}; info.setQueueFamilyIndices(f);",
            {"01420"},
        ),
    ],
)
def test_the_families_of_a_concurrent_image_in_code(code, broken):
    (report,) = check_code(code + "vkCreateImage(device, &info, nullptr, &image);")
    assert numbers(report.broken) == broken


@pytest.mark.parametrize(("destination", "is_transfer"), [(0, False), (1, True)])
def test_families_that_differ_are_an_ownership_transfer(destination, is_transfer):
    report = check(f"""
        image: {{usage: SAMPLED}}
        barrier2:
          oldLayout: TRANSFER_DST_OPTIMAL
          newLayout: TRANSFER_DST_OPTIMAL
          srcQueueFamilyIndex: 0
          dstQueueFamilyIndex: {destination}
    """)
    assert ("01213" in numbers(report.broken)) == is_transfer


def test_a_misspelt_queue_family_is_an_error():
    with pytest.raises(ExampleError, match="mean `IGNORED`"):
        check("image: {}\nbarrier: {srcQueueFamilyIndex: IGNORE}")


def test_a_foreign_family_in_code_needs_its_extension():
    code = """
        VkImageMemoryBarrier barrier;
        barrier.dstQueueFamilyIndex = VK_QUEUE_FAMILY_FOREIGN_EXT;
    """
    (report,) = check_code(code, device={"apiVersion": "1.3"})
    assert numbers(report.broken) == {"09100"}
