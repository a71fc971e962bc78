"""The standard library is followed. The values are those that g++ gives."""

import pytest
from support.snippets import UNKNOWN, value_of

from sphinxext_vkrange import check_code

V = "std::vector<uint32_t> v{3, 1, 2};"
M = "std::map<int, uint32_t> m{{1, 4}};"
#: Each leaves a value in `n`.
FOLLOWED = {
    "uint32_t n = (int)(5 * 1.2);": 6,
    "uint32_t n = (true ? -2 : 2u) / 2;": 2147483647,
    "uint32_t n = std::trunc(2.7) + std::fabs(-2) + std::bit_floor(5u) + __builtin_ctz(8);": 11,
    "uint32_t n = std::has_single_bit(8u) + !0.5 + (1e3 > 999);": 2,
    "VkImageUsageFlags u = 6; u &= ~VK_IMAGE_USAGE_SAMPLED_BIT; uint32_t n = u;": 2,
    "uint32_t n = sizeof(VkImageCopy);": 68,
    "std::array<uint16_t, 3> a; uint32_t n = sizeof a + sizeof a[0];": 8,
    "VkExtent2D a[2] = {{1, 2}, {3, 4}}; memset(a, 0, sizeof a); uint32_t n = a[1].width;": 0,
    "VkExtent2D a{1, 2}, b; memcpy(&b, &a, sizeof a); uint32_t n = b.height;": 2,
    "VkImageBlit b{}; memset(&b, 1, 24); auto [m, n, z] = b.srcOffsets[0];": 0x01010101,
    "struct S { int m; }; S* s = (S*)calloc(2, sizeof(S)); s->m = 4; int n = s->m + s[1].m;": 4,
    V + "v.erase(v.begin(), v.begin() + 2); uint32_t n = v[0] * 10 + v.size();": 21,
    V + "v.insert(v.begin() + 1, v.size(), 7); uint32_t n = v[3] * 10 + v[4];": 71,
    V + "std::vector<uint32_t> w; w.assign(v.rbegin(), v.rend()); uint32_t n = w[0];": 2,
    V + "std::ranges::sort(v); uint32_t n = *std::prev(std::end(v));": 3,
    V + "uint32_t n = std::distance(v.begin(), std::min_element(v.begin(), v.end()));": 1,
    V + "uint32_t n = std::ranges::all_of(v, [](uint32_t m) { return m < 4; });": 1,
    V + "std::span<uint32_t> s(v.begin(), v.end()); uint32_t n = s.first(2).size_bytes();": 8,
    M + "m.insert({1, 5}); m.insert({2, 6}); uint32_t n = m.at(1) + m.at(2) + m.contains(3);": 10,
    "auto p = std::make_unique<int>(4); int* q = p.release(); uint32_t n = p ? 0 : *q;": 4,
    "std::vector<std::vector<int>> v(2); v[1].push_back(4); uint32_t n = v[1][0];": 4,
    "int a[3]; vk::ArrayProxy<const int> p(2, a); uint32_t n = p.size();": 2,
}


@pytest.mark.parametrize("setup", FOLLOWED)
def test_what_is_followed(setup):
    assert value_of("n", setup) == FOLLOWED[setup]


@pytest.mark.parametrize(
    "setup",
    [
        "int n = INT32_MAX; n = (n + 1) / 2;",
        "char c = 200; int n = c;",
        "unsigned long m = 1; int n = (m - 2) >> 31;",
        "Unseen m = -1; int n = m < 0;",
        "struct S { char c; int m; }; int n = sizeof(S); // A pragma may pack it.",
        "struct S { int m; virtual void f(); }; int n = sizeof(S);",
        "VkExtent3D e{1, 2, 3}; memset(&e.width, 0, size()); int n = e.depth;",
        "int a[] = {1, 2}; memcpy(a, source(), 8); int n = a[1];",
        "int a[] = {1, 2}; std::span<int> s(a); load(s); int n = a[1];",
        V + "std::ranges::sort(v, isBefore); int n = v[0];",
        V + "v.erase(v.begin() + index()); int n = v[0];",
        V + "auto w = std::move(v); int n = v.size();",
        M + "m[key()] = 5; int n = m[1];",
        "std::optional<int> o = load(); int n = o.value_or(1);",
        "auto p = std::make_shared<int>(1), q = p; p.swap(other); int n = *p;",
    ],
)
def test_what_cannot_be_known_is_unknown(setup):
    assert value_of("n", setup) == UNKNOWN


def test_a_write_points_into_a_deque_of_image_infos():
    code = """
    struct Writer {
        std::deque<VkDescriptorImageInfo> infos;
        std::vector<VkWriteDescriptorSet> writes;
        void add(VkImageView view, VkImageLayout layout) {
            auto& info = infos.emplace_back(VkDescriptorImageInfo{0, view, layout});
            VkWriteDescriptorSet write{VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET};
            write.descriptorCount = 1;
            write.descriptorType = VK_DESCRIPTOR_TYPE_STORAGE_IMAGE;
            write.pImageInfo = &info;
            writes.push_back(write);
        }
    };
    int main() {
        Writer writer;
        writer.add(first, VK_IMAGE_LAYOUT_%s);
        writer.add(second, VK_IMAGE_LAYOUT_GENERAL);
        for (auto& write : writer.writes) write.dstSet = set;
        vkUpdateDescriptorSets(device, writer.writes.size(), writer.writes.data(), 0, nullptr);
    }"""
    assert all(report.valid for report in check_code(code % "GENERAL"))
    assert not all(report.valid for report in check_code(code % "TRANSFER_DST_OPTIMAL"))


@pytest.mark.parametrize(
    ("name", "is_of_library"),
    [("strlen", True), ("strncpy_s", True), ("streamTexture", False), ("stretch", False)],
)
def test_only_a_function_of_the_program_may_change_its_globals(name, is_of_library):
    code = f"""uint32_t levels = 0;
    void clear() {{
        {name}();
        VkImageSubresourceRange range = {{VK_IMAGE_ASPECT_COLOR_BIT, 0, levels, 0, 1}};
    }}
    clear();"""
    (report,) = check_code(code)
    assert report.valid is not is_of_library
