"""The numbers that the reader works out in C and C++ are those that a compiler gives."""

import pytest
from support.snippets import UNKNOWN, value_of

from sphinxext_vkrange import ExampleError, check_code

EXPRESSIONS = {
    "0x1F": 31,
    "0XaU": 10,
    "0b101": 5,
    "017": 15,
    "0": 0,
    "1'000ull": 1000,
    "9 + -2": 7,
    "9 + +2": 11,
    "7 + 3": 10,
    "7 - 3": 4,
    "7 * 3": 21,
    "7 / 2": 3,
    "7 % 4": 3,
    "6 | 3": 7,
    "6 & 3": 2,
    "6 ^ 3": 5,
    "3 << 2": 12,
    "13 >> 2": 3,
    "1u << 31": 2147483648,
    "0x80000000 >> 31": 1,
    "0xFFFFFFFE / 2": 2147483647,
    "2 / 0xFFFFFFFE": 0,
    "2 + 3 * 4": 14,
    "(2 + 3) * 4": 20,
    "2u - 4": 4294967294,
    "~1u": 4294967294,
    "~0xFFu": 4294967040,
    "~0xFFFFFFFEu": 1,
    "9 + -(2)": 7,
    "+(2)": 2,
    "!0": 1,
    "!7": 0,
    "0 && f()": 0,
    "7 || f()": 1,
    "2 ? 3 : 4": 3,
    "0 ? 3 : 4": 4,
    "true + true + false": 2,
    "VK_TRUE + VK_FALSE": 1,
    "(uint8_t)0x1FF": 255,
    "(uint16_t)0x1FFFF": 65535,
    "(uint32_t)0x180000005": 2147483653,
    "(unsigned)0x180000005": 2147483653,
    "(unsigned int)0x180000005": 2147483653,
    "static_cast<const std::uint8_t>(258)": 2,
    "uint8_t(258)": 2,
    "uint32_t{7}": 7,
    "uint32_t{}": 0,
    "uint32_t{7}/* etc. */": 7,
    "(uint32_t)(0x8000000000000000ull + 5)": 5,
    "(uint8_t)-2": 254,
    "(bool)0": 0,
    "(bool)1": 1,
    "(char)127": 127,
    "(int8_t)127": 127,
    "(short)32767": 32767,
    "(int16_t)32767": 32767,
    "std::max(2, 5)": 5,
    "std::min(2, 5)": 2,
    "std::min(0, 5)": 0,
    "std::move(5)": 5,
    "VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT": 6,
    "VK_QUEUE_FAMILY_IGNORED - 1": 4294967294,
}


@pytest.mark.parametrize("expression", EXPRESSIONS)
def test_expressions(expression):
    assert value_of(expression) == EXPRESSIONS[expression]


@pytest.mark.parametrize(
    ("operator", "results"),
    [
        ("<", [1, 0, 0]),
        ("<=", [1, 1, 0]),
        ("==", [0, 1, 0]),
        ("!=", [1, 0, 1]),
        (">=", [0, 1, 1]),
        (">", [0, 0, 1]),
    ],
)
def test_comparisons(operator, results):
    assert [value_of(f"({left} {operator} 2)") for left in (1, 2, 3)] == results


#: Each leaves a value in `n`.
STATEMENTS = {
    "int n{4};": 4,
    "int n(4);": 4,
    "int n{};": 0,
    "auto n{4};": 4,
    "uint8_t n = 260;": 4,
    "int m = 1, n = m + 1;": 2,
    "int n = 7; n -= 2; n *= 3; n <<= 1; n |= 1;": 31,
    "int n = 7; n = {2};": 2,
    "int m = 4; int n = m++;": 4,
    "int m = 4; int n = ++m;": 5,
    "int n = 4; n--;": 3,
    "int m, n; n = m = 3;": 3,
    "int n = 1; { int n = 2; }": 1,
    "int n = 1; { n = 2; }": 2,
    "int n = 1; int &r = n; r = 2;": 2,
    "int n = 1; int &r{n}; r = 2;": 2,
    "int n = 1; int *p = &n; *p = 2;": 2,
    "int n = 1; int *p = &n; int &r = *p; (r) = 2;": 2,
    "int m = 1; int n = m; m = 2;": 1,
    "static const int n = 4;": 4,
    "static constexpr int n = 4;": 4,
    "const int n = 4; use(n);": 4,
    "int n = 4; use(n + 1);": 4,
    "int n = 4; other(1);": 4,
    'int n = 4; printf("%d", n);': 4,
    "int n = 4; int m = 64 >> n;": 4,
    "int n = 4; 0 && (n = 5);": 4,
    "int n = 4; if (0) n = 5;": 4,
    "int n = 4; if (1) {} else n = 5;": 4,
    "int n = 4; if (0) {} else if (1) {} else { n = 5; }": 4,
    "int n = 4; while (more()) { int n = 5; n++; }": 4,
    "int a[] = {3, 4, 5}; int n = a[1];": 4,
    "int a[] = {3, 4, 5}; a[0] = 9; a[2] = 9; int n = a[1];": 4,
    "int a[] = {3, 4, 5}; int m = a[f()]; int n = a[1];": 4,
    "int a[] = {3, 4, 5}; int *p = a; int n = p[0];": 3,
    "int a[] = {3, 4, 5}; int *p = &a[1]; int n = p[1];": 5,
    "std::array<int, 3> a = {{3, 4, 5}}; int n = a[2];": 5,
    "std::vector<int> a{3, 4}; int n = a[0];": 3,
    "enum { A, B, C }; int n = C;": 2,
    "enum Kind { A = 5, B }; int n = B;": 6,
    "#define A 2\n#define B A * A\nint n = B;": 4,
    "#define A 2\n#undef A\n#define A 3\nint n = A;": 3,
    "#define A 2 // two\nint n = A + 1;": 3,
    "int n = 4;\n#define n n\n": 4,
    "int n = 4;\n#define n(x) 5\n": 4,
    "int n = 4;\n#if 0\nn = 5;\n#endif": 4,
    "#define A 2\n#ifdef B\n#define C 3\n#endif\nint n = A;": 2,
    "#ifdef B\n#else\n#endif\n#define A 2\nint n = A;": 2,
    'int n = 4; auto s = "; n = 5; {"; // n = 6;': 4,
    'int n = 4; auto s = R"x("; n = 5;)x";': 4,
    "VkExtent3D e = {3, 4, 5}; int n = e.depth;": 5,
    "VkExtent3D e = {.width = ..., .depth = 5}; int n = e.depth;": 5,
    "VkExtent3D e = {.width = 3, @ .depth = 5}; int n = e.depth;": 5,
    "VkExtent3D e = {.width = 3,\n#ifdef A\n.height = 4,\n#endif\n.depth = 5}; int n = e.depth;": 5,
    "VkExtent3D e = {.width = ...}; int n = 4;": 4,
    "VkExtent3D e = {3}; // all of it\nint n = e.depth;": 0,
    "// ...\nVkExtent3D e = {3}; int n = e.depth;": 0,
    "VkExtent3D e = {3}; int n = e.height;": 0,
    "VkExtent3D e = {0, 4}; int n = e.height;": 4,
    "VkExtent3D e = {.height = 4, 5}; int n = e.depth;": 5,
    "VkExtent3D e = {3, 4, 5}, c = e; e.width = 9; int n = c.width;": 3,
    "VkExtent3D e = {3, 4, 5}; VkExtent3D c{e}; int n = c.height;": 4,
    "VkExtent3D e = {3}; VkExtent3D c = e; int n = c.depth;": 0,
    "VkExtent3D e = {f(), 4, 5}; int n = e.depth;": 5,
    "VkExtent2D e = {f(), 4}; int n = e.height;": 4,
    "VkExtent3D e = {3, 4, 5}; memset(&e, 0, sizeof e); int n = e.depth;": 0,
    "VkExtent3D e[3] = {{3, 4, 5}}; int n = e[0].height + e[2].height;": 4,
    "vk::Extent3D e(vk::Extent2D(3, 4), 5); int n = e.height * 10 + e.depth;": 45,
    "static VkExtent3D e = {3, 4, 5}; int n = e.depth;": 5,
    "int n = VkExtent2D{3, 4}.height;": 4,
    "auto e = VkViewport{.width = 3}; int n = e.width;": 3,
    "vk::Extent3D e; int n = e.width;": 0,
    "auto e = VkExtent3D({3, 4, 5}); int n = e.depth;": 5,
    "vk::ImageBlit b{{}, {{{{}, {3, 4, 5}}}}}; int n = b.srcOffsets[1].y;": 4,
    "vk::ImageBlit b{{}, {{{}, {3, 4, 5}}}}; int n = b.srcOffsets[1].y;": 4,
    "using namespace vk; Extent3D e(3, 4, 5); int n = e.depth;": 5,
    "vk::ImageCreateInfo i; int n = (int)i.samples;": 1,
    "vk::ImageCreateInfo i; int n = i.mipLevels + i.usage;": 0,
    "VkImageCreateInfo i = {}; int n = i.samples;": 0,
}


@pytest.mark.parametrize("setup", STATEMENTS)
def test_statements(setup):
    assert value_of("n", setup) == STATEMENTS[setup]


@pytest.mark.parametrize(
    ("setup", "value"),
    [
        ("int n = (bool)2;", 1),
        ("int n = (char)128 + 256;", 128),
        ("int n = (int8_t)128 + 256;", 128),
        ("int n = (short)32768 + 65536;", 32768),
        ("int n = (int16_t)32768 + 65536;", 32768),
        ("int n = (float)7 / 2 * 2;", 7),
        ("int n = (double)7 / 2 * 2;", 7),
        ("int n = -7 / 2 + 10;", 7),
        ("int n = 7 / -2 + 10;", 7),
        ("int n = -7 % 4 + 10;", 7),
        ("int n = -1 < 1u;", 0),
        ("int n = std::max(0u - 2, 5u) / 2;", 2147483647),
        ("int n = std::max({1, 2, 3});", 3),
        ("int n = 1 && 0;", 0),
        ("#if 1\n#if 0\n#define n 2\n#endif\nint n = 3;\n#endif", 3),
        ("int n = 0 || 2;", 1),
        ("int n = 1; 1 && (n = 2);", 2),
        ("int n = 1; for (int i = 0; i < 3; i++) n *= 2;", 8),
        ("int n = 1; do { n++; } while (0);", 2),
        ("int n = 1; if (0) {} else n = 2;", 2),
        ("int n = 1; if (int m = 1) n = 2;", 2),
        ("int n = 1; if (n = 2; 0) {}", 2),
        ("int n = 1; try { n = 2; } catch (int) {}", 2),
        ("int a[] = {1, 2}; for (int &m : a) m = 3; int n = a[0];", 3),
        ("int a[3] = {[2] = 5}; int n = a[0];", 0),
        ("int n = 1, m = 1; int &r = true ? n : m; r = 2;", 2),
        ("int n = sizeof(uint32_t) / sizeof(uint16_t);", 2),
        ("VkExtent2D e = {3, 4}; auto [m, n] = e;", 4),
        ("VkExtent2D e = {}; memset(&e, 1, sizeof e); int n = e.width;", 0x01010101),
    ],
)
def test_what_is_hard_to_follow_is_right_or_unknown(setup, value):
    assert value_of("n", setup) in (value, UNKNOWN)


@pytest.mark.parametrize(
    "setup",
    [
        "int n;",
        "extern int n;",
        "int n = 4; count();",
        "extern const int n;",
        "int n = 1 / 0;",
        "int n = 1 % 0;",
        "int n = 1 << 32;",
        "int n = 1 >> 32;",
        "int n = f() && 1;",
        "int n = -f();",
        "int n = (int)ImageViewType::ECube; // An engine's own enumeration.",
        "int n = 1; f() || (n = 2);",
        "int n = 1; f() ? n = 2 : 0;",
        "int n = 1; f() ? 0 : (n = 2);",
        "int n = 1, m = 1; int &r = f() ? n : m; r = 2;",
        "int a[] = {1, 2}; a[f()] = 3; int n = a[0];",
        "int a[] = {1, 2}; a[f()] = 3; int n = a[g()];",
        "#define n 2\n#undef n",
        "#ifdef A\n#define n 2\n#endif",
        "#ifdef A\n#elif B\n#define n 2\n#endif",
        "#ifdef A\n#ifdef B\n#endif\n#define n 2\n#endif",
        "int n = VK_IMAGE_ASPECT_COLOR_BIT /* | other members */;",
        "int n = 1 | ...;",
        "VkExtent3D e; int n = e.width;",
        "auto e = vk::Extent3D(1, ..., 3); int n = e.height;",
        "VkExtent3D e = {.width = 1, ..., .depth = 3}; int n = e.height;",
        "VkExtent3D e = {.width = 1, @ .depth = 3}; int n = e.height;",
        "VkExtent3D e = {.width = ..., .depth = 3}; int n = e.width;",
        "VkExtent3D e = {\n#ifdef A\n1, 2,\n#endif\n3}; int n = e.width;",
        "VkExtent3D e = {}; @ @ @; int n = e.width;",
        "VkExtent3D e{other}; int n = e.depth;",
        "vk::Extent3D e(size, 1); int n = e.height;",
        "VkExtent2D e = {1, 2, 3}; int n = e.width;",
        "VkExtent2D e = {1, ...}; int n = e.height;",
        "VkExtent3D e = {1, ..., 3}; int n = e.height;",
        "int n = 1; vkGetSwapchainImagesKHR(device, swapchain, &n, NULL);",
        "VkExtent2D e = {1, 2}; vkGetRenderAreaGranularity(device, pass, &e); int n = e.width;",
    ],
)
def test_what_no_reader_can_know_is_unknown(setup):
    assert value_of("n", setup) == UNKNOWN


@pytest.mark.parametrize(
    ("code", "value"),
    [
        ("const int n = 4; void f() { %s }", 4),
        ("template <int n> void f() { %s }", UNKNOWN),
        ("const int n = 4; void f(int n) { %s }", UNKNOWN),
        ("int n = 4; void f() { %s }", UNKNOWN),
        ("void f() { static int n = 4; %s n++; }", UNKNOWN),
        ("struct S { static const int n = 4; void f() { %s } };", 4),
        ("struct S { const int n = 4; void f() { %s } };", UNKNOWN),
        ("struct S { static int n; void f() { %s } };", UNKNOWN),
        ("void f() { n = 4; %s }", 4),
        ("void f() { other(); n = 4; %s }", 4),
    ],
)
def test_what_a_function_can_rely_on(code, value):
    (report,) = check_code(code % "VkImageSubresourceRange r = {1, 0, 1, 0, n};")
    if value == UNKNOWN:
        with pytest.raises(ExampleError, match="unknown"):
            report.fact("layerCount")
    else:
        assert report.fact("layerCount") == value


@pytest.mark.parametrize(
    ("expression", "given", "value"),
    [
        ("n", True, 1),
        ("n", "0x10u", 16),
        ("n", "unknown", UNKNOWN),
        ("n - 0x7FFFFFFFFFFFFFFF", 1 << 63, 1),
        ("n.height", "3x4", 4),
        ("n.depth", [3, 4, 5], 5),
        ("n.size.width", {"size": {"width": 3}}, 3),
        ("n", "VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT", 6),
        ("n | VK_IMAGE_ASPECT_STENCIL_BIT", "DEPTH", 6),
        ("VK_IMAGE_ASPECT_COLOR_BIT | n", "DEPTH | STENCIL", 7),
        ("n", [], 0),
    ],
)
def test_values_from_let(expression, given, value):
    assert value_of(expression, let={"n": given}) == value


def test_let_does_not_replace_what_the_code_says():
    assert value_of("n", "int n = 4;", let={"n": 5}) == 4
    assert value_of("e.width", "VkExtent2D e = {3, 4};", let={"e": "5x6"}) == 3


@pytest.mark.parametrize("name", ["width", "height", "depth"])
def test_a_stream_writes_every_variable_in_a_chain(name):
    setup = "int width = 4, height = 4, depth = 4;\n"
    assert value_of(name, setup + "file >> width >> height >> depth;") == UNKNOWN
    assert value_of(name, setup + "if (file >> width >> height >> depth) {}") == UNKNOWN


@pytest.mark.parametrize("rest", ["if (mask >> n & 1) {}", "if (mask >> n == 0) {}"])
def test_a_shift_inside_a_condition_writes_nothing(rest):
    assert value_of("n", f"int n = 4; unsigned mask = load(); {rest}") == 4


@pytest.mark.parametrize(
    "setup",
    [
        "VkSubmitInfo s = {.memberOfALaterVersion = 1};",
        "struct A : Unseen { int own; }; A a = {.inherited = 1};",
    ],
)
def test_a_designator_that_we_do_not_know_does_not_stop_the_reader(setup):
    assert value_of("n", f"{setup} int n = 4;") == 4
