"""The reader follows calls, classes, branches and loops to the numbers that a compiler gives.

A snippet's last line has its statements, which leave a value in `n`. Any lines before it are
definitions. Each number is what the snippet gave when it was compiled by g++ 12 and run.
"""

import pytest
from support import numbers
from support.snippets import UNKNOWN, value_of

from sphinxext_vkrange import ExampleError, check_code

CALLS = {
    "int twice(int a) { return 2 * a; }\nint n = twice(twice(3));": 12,
    (
        "int twice(int);\n"
        "int five() { return twice(2) + 1; }\n"
        "int twice(int a) { return 2 * a; }\n"
        "int n = five();"
    ): 5,
    (
        "int sum(int a, int b = 4, int c = 5) { return a + b + c; }\n"
        "int n = sum(1) * 100 + sum(1, 2);"
    ): 1008,
    ("int plus(int a, int b = 4);\nint plus(int a, int b) { return a + b; }\nint n = plus(1);"): 5,
    "void set(int a) { a = 9; }\nint n = 4; set(n);": 4,
    "void set(int &a) { a = 9; }\nint n = 4; set(n);": 9,
    "void set(int *a) { *a = 9; }\nint n = 4; set(&n);": 9,
    "void look(const int &a) {}\nint n = 4; look(n);": 4,
    "void set(int *a = nullptr) { if (a) *a = 9; }\nint n = 4; set(); set(&n);": 9,
    "void both(int &a, int &b) { a = 2; b += a; }\nint n = 7; both(n, n);": 4,
    (
        "void inner(int &a) { a++; }\n"
        "void outer(int &a) { inner(a); inner(a); }\n"
        "int n = 4; outer(n);"
    ): 6,
    (
        "int &larger(int &a, int &b) { return a > b ? a : b; }\nint m = 1, n = 2; larger(m, n) = 7;"
    ): 7,
    "uint8_t low(int a) { return a; }\nint n = low(260);": 4,
    "int whole(int a) { return a; }\nint n = whole(7.9);": 7,
    "auto half(int a) -> int { return a / 2; }\nint n = half(9);": 4,
    "constexpr int square(int a) { return a * a; }\nconstexpr int n = square(5);": 25,
    "VkExtent2D size() { return {3, 4}; }\nint n = size().height;": 4,
    (
        "void grow(VkExtent2D e) { e.width = 9; }\nVkExtent2D e = {3, 4}; grow(e); int n = e.width;"
    ): 3,
    (
        "void grow(VkExtent2D &e) { e.width *= 2; }\n"
        "VkExtent2D e = {3, 4}; grow(e); int n = e.width;"
    ): 6,
    "int area(const VkExtent2D &e) { return e.width * e.height; }\nint n = area({3, 4});": 12,
    "int total = 1;\nvoid add(int a) { total += a; }\nadd(2); add(3); int n = total;": 6,
    "int m = 1;\nint outer() { return m; }\nint n; { int m = 2; n = outer(); }": 1,
    (
        "int factorial(int a) { return a < 2 ? 1 : a * factorial(a - 1); }\nint n = factorial(5);"
    ): 120,
    ("template <typename T> T twice(T a) { return a + a; }\nint n = twice(4) + twice<int>(1);"): 10,
    (
        "namespace a { int f() { return 1; } }\n"
        "namespace b { int f() { return 2; } }\n"
        "int n = a::f() * 10 + b::f();"
    ): 12,
    (
        "int f(int a) { return 1; }\n"
        "int f(int a, int b) { return 2; }\n"
        "int n = f(0) * 10 + f(0, 0);"
    ): 12,
    (
        "int f(VkExtent2D e) { return 2; }\n"
        "int f(VkExtent3D e) { return 3; }\n"
        "VkExtent3D e = {}; int n = f(e);"
    ): 3,
}
CLASSES = {
    "struct A { int m = 3; };\nA a; int n = a.m;": 3,
    "struct A { int l, m; };\nA a = {3, 4}; int n = a.m;": 4,
    "struct A { int l = 1, m = 2; };\nA a = {.l = 5}; int n = a.l * 10 + a.m;": 52,
    "struct A { int m = 3; int get() const { return m; } };\nint n = A().get();": 3,
    "struct A { int m = 3; void set(int m) { this->m = m; } };\nA a; a.set(5); int n = a.m;": 5,
    (
        "struct A { int m = 3; void bump() { m++; } };\nA a, b; a.bump(); int n = a.m * 10 + b.m;"
    ): 43,
    (
        "struct A { int m = 3; void bump() { m++; } };\n"
        "A a; A b = a; b.bump(); int n = a.m * 10 + b.m;"
    ): 34,
    "struct A { int m = 3; void bump() { m++; } };\nA a; A *p = &a; p->bump(); int n = a.m;": 4,
    (
        "class A { public: int run() { set(); return m; } private: void set() { m = 6; } "
        "int m; };\n"
        "A a; int n = a.run();"
    ): 6,
    (
        "struct A { int m = 3; int plus(int a = 2); };\n"
        "int A::plus(int a) { return m + a; }\n"
        "A a; int n = a.plus();"
    ): 5,
    (
        "struct A { int get() { return 1; } };\n"
        "struct B { int get() { return 2; } };\n"
        "A a; B b; int n = a.get() * 10 + b.get();"
    ): 12,
    (
        "int get() { return 1; }\n"
        "struct A { int get() { return 2; } int run() { return get(); } };\n"
        "A a; int n = a.run() * 10 + get();"
    ): 21,
    (
        "struct A { static int get() { return 7; } static constexpr int m = 2; };\n"
        "int n = A::get() + A::m;"
    ): 9,
    (
        "struct A { int m = 0; A &add(int a) { m += a; return *this; } };\n"
        "A a; a.add(1).add(2); int n = a.m;"
    ): 3,
    "struct A { int m; A() { m = 5; } };\nA a; int n = a.m;": 5,
    "struct A { int l, m; A(int l) : l(l), m{l + 1} { m *= 2; } };\nA a(3); int n = a.m;": 8,
    (
        "struct A { int m; A() : m(1) {} A(int a) : m(a) {} };\nA a, b{4}; int n = a.m * 10 + b.m;"
    ): 14,
    "struct A { int m; A(int a); };\nA::A(int a) : m(a + 1) {}\nauto a = A(3); int n = a.m;": 4,
    "struct A { int m = 3; };\nstruct B { A a; };\nB b; b.a.m++; int n = b.a.m;": 4,
    (
        "struct A { int m = 3; int get() { return m; } };\n"
        "struct B : A { void set() { m = 4; } };\n"
        "B b; b.set(); int n = b.get();"
    ): 4,
    (
        "struct A { int m; A(int a) : m(a) {} };\n"
        "struct B : public A { B() : A(6) {} };\n"
        "B b; int n = b.m;"
    ): 6,
    (
        "struct A { virtual int get() { return 1; } int run() { return get(); } };\n"
        "struct B : A { int get() override { return 2; } };\n"
        "B b; int n = b.run();"
    ): 2,
    (
        "struct A { int get() { return 1; } };\n"
        "struct B : A { int get() { return A::get() + 4; } };\n"
        "B b; int n = b.get();"
    ): 5,
    "struct A { int m = 3; };\nA *a = new A; a->m++; int n = a->m;": 4,
    ("struct A { int m; A(int a) : m(a) {} };\nauto a = std::make_unique<A>(5); int n = a->m;"): 5,
    (
        "struct A { int m = 3; void bump() { m++; } };\n"
        "std::unique_ptr<A> a; a = std::make_unique<A>(); a->bump(); int n = (*a).m;"
    ): 4,
    (
        "struct A { int m = 3; };\n"
        "auto a = std::make_unique<A>(); auto b = std::move(a); int n = b.get()->m;"
    ): 3,
    (
        "struct A { int m = 3; };\n"
        "auto a = std::make_shared<A>(); auto b = a; b->m = 8; int n = a->m;"
    ): 8,
}
LAMBDAS = {
    "auto twice = [](int a) { return 2 * a; }; int n = twice(4);": 8,
    "int n = [] { return 6; }();": 6,
    "int n = 1; auto bump = [&] { n++; }; bump(); bump();": 3,
    "int n = 1; auto never = [&] { n = 9; };": 1,
    "int m = 1; auto get = [=] { return m; }; m = 2; int n = get();": 1,
    "int m = 1; auto get = [&m] { return m; }; m = 2; int n = get();": 2,
    "int l = 1, m = 1; auto get = [&, l] { return l * 10 + m; }; l = m = 2; int n = get();": 12,
    "int m = 1; auto get = [l = m + 1] { return l; }; int n = get();": 2,
    "int n = 1; auto own = [n]() mutable { n = 9; }; own();": 1,
    "auto plus = [](auto a, int b = 2) -> int { return a + b; }; int n = plus(1);": 3,
    (
        "void twice(std::function<void(int)> &&f) { f(1); f(2); }\n"
        "int n = 0; twice([&](int a) { n += a; });"
    ): 3,
    (
        "template <class F> int call(F f) { return f(3); }\n"
        "int n = call([](int a) { return a + 1; });"
    ): 4,
    "struct A { int m = 3; void run() { [this] { m++; }(); } };\nA a; a.run(); int n = a.m;": 4,
}
BRANCHES = {
    "int f(int a) { if (a > 2) return 1; return 2; }\nint n = f(3) * 10 + f(2);": 12,
    "void f(int &a) { a = 1; return; a = 2; }\nint n; f(n);": 1,
    ('int f(int a) { if (a == 0) throw std::runtime_error("zero"); return a; }\nint n = f(3);'): 3,
    "int f() { int a = 4; if (ask()) { a = 5; throw 1; } return a; }\nint n = f();": 4,
    "int f() { if (ask()) return 4; return 4; }\nint n = f();": 4,
    "int f() { for (int i = 0;; i++) if (i * i > 20) return i; }\nint n = f();": 5,
    "int n = 4; if (ask()) { n = 5; throw 1; }": 4,
    "int n; if (ask()) n = 4; else n = 4;": 4,
    "int n = 1, m = 3; if (m == 2) n = 2; else if (m == 3 && n) n = 3; else n = 4;": 3,
    "int n = 1; if (int m = n + 1; m == 2) n = 7;": 7,
    "int n = 1; n == 1 || (n = 2); n == 1 && (n += 4);": 5,
    "int n = 0; switch (2) { case 1: n = 1; break; case 2: n = 2; break; default: n = 3; }": 2,
    "int n = 0; switch (7) { case 1: n = 1; break; default: n = 3; break; case 2: n = 2; }": 3,
    (
        "int n = 0; switch (1) { case 0: n += 1; case 1: n += 2; case 2: n += 4; break; "
        "case 3: n += 8; }"
    ): 6,
    "int n = 5; switch (9) { case 1: n = 1; }": 5,
    (
        "int f(VkFormat a) { switch (a) { "
        "case VK_FORMAT_R8_UNORM: case VK_FORMAT_S8_UINT: return 1; default: return 4; } }\n"
        "int n = f(VK_FORMAT_R8_UNORM);"
    ): 1,
    (
        "enum class Kind { Flat, Cube };\n"
        "int f(Kind a) { return a == Kind::Cube ? 6 : 1; }\n"
        "int n = f(Kind::Cube);"
    ): 6,
}
LOOPS = {
    "int n = 0; for (int i = 0; i < 5; i++) n += i;": 10,
    "int n = 0; for (int i = 4; i >= 0; --i) n = n * 2 + 1;": 31,
    "int n = 0; for (uint32_t i = 3; i-- > 0;) n += i;": 3,
    "int n = 7; for (int i = 0; i < 0; i++) n = 1;": 7,
    "int n = 0; for (int i = 0, j = 9; i < j; i++, j--) n++;": 5,
    "int n = 0; for (int i = 0; i < 3; i++) for (int j = 0; j <= i; j++) n++;": 6,
    "int n = 1, side = 300; while (side > 1) { side /= 2; n++; }": 9,
    "int n = 1, side = 256; while (side >>= 1) n++;": 9,
    "int n = 0; do n++; while (n < 3);": 3,
    "int n = 5; do { n++; } while (false);": 6,
    "int n = 0; while (true) { if (++n == 6) break; }": 6,
    "int n = 0; for (int i = 0; i < 6; i++) { if (i % 2) continue; n += i; }": 6,
    "int n = 0; for (int i = 0; i < 3; i++) { for (;;) break; n++; }": 3,
    (
        "int n = 0; for (int i = 0; i < 3; i++) { switch (i) { case 0: continue; "
        "case 1: break; } n++; }"
    ): 2,
    "int n = 0; for (int a : {1, 2, 4}) n += a;": 7,
    "int a[] = {1, 2}; for (int &m : a) m *= 3; int n = a[1];": 6,
    "int a[] = {1, 2}; for (int m : a) m *= 3; int n = a[1];": 2,
    "int n = 4; for (int i = 0; i < ask(); i++) { int m = n; m++; }": 4,
    "int n = 4; while (ask()) n = 4;": 4,
}
ALIASES_AND_MACROS = {
    "using Byte = uint8_t;\nByte n = 260;": 4,
    "typedef uint8_t Byte;\nint n = (Byte)260;": 4,
    "using Size = VkExtent3D;\nSize e = {3, 4, 5}; int n = e.depth;": 5,
    "typedef VkExtent3D Size;\nusing Box = Size;\nint n = Box{3, 4}.height;": 4,
    "typedef struct { int l, m; } Pair;\nPair a = {3, 4}; int n = a.m;": 4,
    "using Numbers = std::vector<int>;\nNumbers a(3); int n = a.size();": 3,
    "#define TWICE(a) (2 * (a))\nint n = TWICE(1 + 2);": 6,
    "#define TWICE(a) 2 * a\nint n = TWICE(1 + 2);": 4,
    "#define MAX(a, b) ((a) > (b) ? (a) : (b))\nint n = MAX(MAX(1, 5), 3);": 5,
    "#define MAX(a, b) ((a) > (b) ? (a) : (b))\nint n = 4; MAX(n++, 0);": 6,
    "#define SET(a, b) do { a = b; } while (0)\nint n = 1; SET(n, 6);": 6,
    "#define COUNT(a) (sizeof(a) / sizeof((a)[0]))\nint a[] = {1, 2, 3}; int n = COUNT(a);": 3,
    (
        "#define CHECK(call) if ((call) != 0) throw 1\n"
        "int bump(int &a) { a++; return 0; }\n"
        "int n = 1; CHECK(bump(n));"
    ): 2,
    "#define CALL(f, ...) f(__VA_ARGS__)\nint n = CALL(std::max, 2, 7);": 7,
    "#define JOIN(a, b) a##b\nint m1 = 8; int n = JOIN(m, 1);": 8,
}
MATHEMATICS = {
    "int n = std::max(300 >> 9, 1);": 1,
    "uint32_t n = std::min<uint32_t>(7, 5);": 5,
    "int n = std::max({1, 8, 3});": 8,
    "int n = std::clamp(9, 2, 5) * 100 + std::clamp(0, 2, 5) * 10 + std::clamp(3, 2, 5);": 523,
    "int n = std::floor(7 / 2.0);": 3,
    "uint32_t n = static_cast<uint32_t>(std::floor(std::log2(std::max(300, 20)))) + 1;": 9,
    "uint32_t n = (uint32_t)floor(log2(256)) + 1;": 9,
    "uint32_t n = std::log2(255) + 1;": 8,
    "float side = 5; int n = side / 2 * 4;": 10,
    "int n = std::bit_width(256u) * 100 + std::bit_width(255u) * 10 + std::bit_width(0u);": 980,
}
CONTAINERS = {
    "int a[4] = {}; for (int i = 0; i < 4; i++) a[i] = i * i; int n = a[3];": 9,
    "int a[2][2] = {{1, 2}, {3, 4}}; int n = a[1][0];": 3,
    (
        "void fill(int *a, int count) { for (int i = 0; i < count; i++) a[i] = 7; }\n"
        "int a[3]; fill(a, 3); int n = a[2];"
    ): 7,
    "int a[] = {3, 4, 5}; int n = std::size(a);": 3,
    "std::array<int, 3> a = {3, 4, 5}; int n = a.size() * 10 + a.back();": 35,
    "std::array a{3, 4}; int n = a.at(1);": 4,
    "std::vector<int> a; int n = a.size() + a.empty();": 1,
    "std::vector<int> a(3); int n = a.size() * 10 + a[2];": 30,
    "std::vector<int> a(3, 7); int n = a[2];": 7,
    "std::vector<int> a{3, 7}; int n = a.size();": 2,
    (
        "std::vector<int> a; a.push_back(3); a.emplace_back(4); int n = a.front() * 10 + a.back();"
    ): 34,
    (
        "std::vector<int> a; a.reserve(9); a.push_back(3); a.back() = 5; "
        "int n = a.size() * 10 + a[0];"
    ): 15,
    "std::vector<int> a{1, 2}; a.resize(5); int n = a.size() * 10 + a[1];": 52,
    "std::vector<int> a{1, 2}; a.clear(); a.push_back(6); int n = a[0];": 6,
    "std::vector<int> a{1, 2}; a.pop_back(); int n = a.back();": 1,
    "std::vector<int> a{1, 2}; auto b = a; b[0] = 9; int n = a[0];": 1,
    "std::vector<int> a{1, 2}; int *p = a.data(); p[1] = 9; int n = a[1];": 9,
    ("std::vector<VkExtent2D> a; a.push_back({3, 4}); a.back().width = 6; int n = a[0].width;"): 6,
    (
        "std::vector<VkExtent2D> a; VkExtent2D e = {3, 4}; a.push_back(e); e.width = 6; "
        "int n = a[0].width;"
    ): 3,
    (
        "std::vector<int> upTo(int m) { std::vector<int> a; for (int i = 1; i <= m; "
        "i++) a.push_back(i); return a; }\n"
        "int n = 0; for (auto m : upTo(4)) n += m;"
    ): 10,
    "std::pair<int, int> a = {3, 4}; int n = a.first * 10 + a.second;": 34,
    "auto a = std::make_pair(3, 4); int n = a.second;": 4,
    "std::pair<int, int> f() { return {3, 4}; }\nauto [m, n] = f();": 4,
    "std::pair<int, int> f() { return {3, 4}; }\nint m, n; std::tie(m, n) = f();": 4,
    (
        "std::tuple<int, int, int> f() { return std::make_tuple(3, 4, 5); }\n"
        "int n; std::tie(std::ignore, n, std::ignore) = f();"
    ): 4,
    "VkExtent2D e = {3, 4}; auto &[l, m] = e; m = 9; int n = e.height;": 9,
    "VkExtent2D e = {3, 4}; auto [l, m] = e; m = 9; int n = e.height;": 4,
}
#: Not promised. These may be unknown, but never another number.
HARD = {
    "VkDeviceSize size = 65536; size *= size; int n = size >> 30;": 4,
    "int n = 0; for (int i = 0; i < 1000; i++) n++;": 1000,
    "int next() { static int count = 0; return ++count; }\nnext(); int n = next();": 2,
    "int f(int a) { return 1; }\nint f(double a) { return 2; }\nint n = f(1.5) * 10 + f(1);": 21,
    "int f(int a) { return 1; }\nint f(unsigned a) { return 2; }\nint n = f(1u);": 2,
    "struct A { int &m; ~A() { m = 9; } };\nint n = 1; { A a{n}; }": 9,
    "struct A { int m; A operator+(A a) { return {m * a.m}; } };\nint n = (A{3} + A{4}).m;": 12,
    "struct A { int m = 1; A() {} A(const A &) { m = 2; } };\nA a; A b = a; int n = b.m;": 2,
    ("struct A { int m = 1; void operator=(int a) { m = a + 1; } };\nA a; a = 4; int n = a.m;"): 5,
    (
        "struct A { int get() { return 1; } int run() { return get(); } };\n"
        "struct B : A { int get() { return 2; } };\n"
        "B b; int n = b.run();"
    ): 1,
    "struct A { static inline int m = 1; };\nA a, b; a.m = 5; int n = b.m;": 5,
    "union A { int l, m; };\nA a; a.m = 1; a.l = 2; int n = a.m;": 2,
    "struct A { unsigned m : 2; };\nA a; a.m = 7; int n = a.m;": 3,
    "template <int M> int get() { return M; }\nint n = get<3>();": 3,
    (
        "void fail(int &a) { a = 2; throw 1; }\n"
        "int n = 1; try { fail(n); n = 3; } catch (...) { n += 10; }"
    ): 12,
    "int f() { int a = 1; goto end; a = 2; end: return a; }\nint n = f();": 1,
    "int f() { int a = 0; again: if (++a < 3) goto again; return a; }\nint n = f();": 3,
    "void set(int &a) { a = 9; }\nint n = 1; void (*f)(int &) = set; f(n);": 9,
    "auto count = [m = 0]() mutable { return ++m; }; count(); int n = count();": 2,
    "int m = 1, n = 2; std::swap(m, n);": 1,
    "int n = 1; auto r = std::ref(n); r.get() = 2;": 2,
    "std::vector<int> a{3, 1, 2}; std::sort(a.begin(), a.end()); int n = a[0];": 1,
    "std::vector<int> a{3, 1, 2}; a.erase(a.begin()); int n = a[0];": 1,
    "std::vector<int> a{3, 1}; a.insert(a.begin(), 7); int n = a[0];": 7,
    "std::vector<int> a{3, 1}; *a.begin() = 7; int n = a[0];": 7,
    (
        "std::vector<int> a{3, 1}; int n = 0; std::for_each(a.begin(), a.end(), [&](int m) { "
        "n += m; });"
    ): 4,
    "std::array<int, 2> a{3, 1}; a.fill(7); int n = a[0];": 7,
    "int a[] = {1, 2}, b[] = {3, 4}; memcpy(a, b, sizeof a); int n = a[0];": 3,
    "std::map<int, int> a; a[4] = 2; int n = a.size();": 1,
    "float m = 16777217; int n = m;": 16777216,
}
#: What these leave in `n` depends on code that is out of sight.
UNDECIDABLE = [
    "int n = ask();",
    "int same(int a) { return a; }\nint n = same(ask());",
    "int f() { if (ask()) return 1; return 2; }\nint n = f();",
    "void f(int &a) { if (ask()) return; a = 2; }\nint n = 1; f(n);",
    "void set(int &a);\nint n = 1; set(n);",
    "void pass(int &a) { unseen(a); }\nint n = 1; pass(n);",
    "int n = 1; unseen({&n});",
    "int n = 1; unseen([&] { n = 2; });",
    "struct A { int m = 1; void change(); };\nA a; a.change(); int n = a.m;",
    "struct A { int m = 1; };\nA a; unseen(&a); int n = a.m;",
    "int n = 1; if (ask()) n = 2;",
    "int n = 1; switch (ask()) { case 1: n = 2; }",
    "int n = 0; while (ask()) n++;",
    "int n = 0; do n++; while (ask());",
    "int n = 0; for (int i = 0; i < ask(); i++) n = i;",
    "int n = 0; for (int i = 0; i < 3; i++) { if (ask()) break; n++; }",
    "int n = 0; for (int i = 0; i < 3; i++) { if (ask()) continue; n++; }",
    "int l = 1, m = 1, n = 1; while (ask()) { n = m; m = l; l = 2; }",
    "int n = 0; for (auto m : unseen()) n++;",
    "int a[] = {1, 2}; a[ask()] = 3; int n = a[0];",
    "int a[] = {1, 2}; int n = a[ask()];",
    "int l = 1, n = 1; int *p = ask() ? &l : &n; *p = 2;",
    "std::vector<int> a; if (ask()) a.push_back(1); int n = a.size();",
    "std::vector<int> a; while (ask()) a.push_back(1); int n = a.size();",
    "std::vector<int> a(ask()); int n = a.size();",
    "std::vector<int> a{1}; unseen(a); int n = a[0];",
    "std::vector<int> a{1}; unseen(a.data()); int n = a[0];",
    "int n = std::max(ask(), 1);",
]
FOLLOWED = (
    CALLS | CLASSES | LAMBDAS | BRANCHES | LOOPS | ALIASES_AND_MACROS | MATHEMATICS | CONTAINERS
)


def value_in_main(snippet):
    definitions, _, statements = snippet.rpartition("\n")
    result = "VkImageSubresourceRange result = {1, 0, 1, 0, n};"
    code = f"{definitions}\nint main() {{\n{statements}\n{result}\n}}"
    (report,) = (each for each in check_code(code) if each.label == "result")
    try:
        return report.fact("layerCount")
    except ExampleError:
        return UNKNOWN


def values(snippet):
    """What `n` is with the statements at the top level, and with them in `main`."""
    return {value_of("n", snippet), value_in_main(snippet)}


@pytest.mark.parametrize("snippet", FOLLOWED)
def test_what_is_followed(snippet):
    assert values(snippet) == {FOLLOWED[snippet]}


@pytest.mark.parametrize("snippet", HARD)
def test_what_is_hard_to_follow_is_right_or_unknown(snippet):
    assert values(snippet) <= {HARD[snippet], UNKNOWN}


@pytest.mark.parametrize("snippet", UNDECIDABLE)
def test_nothing_is_guessed(snippet):
    assert values(snippet) == {UNKNOWN}


#: A cube view of `n` layers. It breaks 02960 unless there are six.
CUBE = """VkImageViewCreateInfo cube = {.viewType = VK_IMAGE_VIEW_TYPE_CUBE,
    .format = VK_FORMAT_R8G8B8A8_UNORM, .subresourceRange = {1, 0, 1, 0, n}};
vkCreateImageView(device, &cube, nullptr, &view);"""


def broken(code, **given):
    return numbers(finding for report in check_code(code, **given) for finding in report.broken)


@pytest.mark.parametrize(
    "setup",
    [
        "int n = ask() ? 1 : OTHER;",
        "int n = 1; if (ask()) n = OTHER;",
        "int n; if (ask()) n = 1; else if (ask()) n = 2; else n = OTHER;",
        "int n; switch (ask()) { case 0: n = 1; break; case 1: n = OTHER; break; default: n = 2; }",
        "int pick() { if (ask()) return OTHER; return 1; }\nint n = pick();",
        "void pick(int &a) { if (ask()) return; a = 1; }\nint n = OTHER; pick(n);",
        "int m = ask() ? 0 : OTHER - 1; int n = m + 1;",
        "VkExtent2D e = {1, 1}; if (ask()) e.width = OTHER; int n = e.width;",
    ],
)
def test_one_of_a_few_constants_breaks_a_rule_only_if_all_do(setup):
    assert broken(setup.replace("OTHER", "5") + CUBE) == {"02960"}
    (report,) = check_code(setup.replace("OTHER", "6") + CUBE)
    assert report.valid
    assert "02960" in numbers(report.undecided) - numbers(report.holding)


@pytest.mark.parametrize(
    "code",
    [
        "int main() { int n = 1; return 0; CUBE }",
        "void f() { int n = 1; return; CUBE }",
        "void f() { int n = 1; throw 1; CUBE }",
        "void f() { int n = 1; if (ask()) return; else throw 1; CUBE }",
        "void f(int n) { if (n != 6) return; CUBE }\nint main() { f(1); f(6); }",
        "void f(int n) { if (n != 6) throw 1; CUBE }\nint main() { f(1); }",
        "void f() { int n = 1; while (ask()) { break; CUBE } }",
        "void f() { int n = 1; for (int i = 0; i < 2; i++) { continue; CUBE } }",
        "void f() { int n = 1; for (int i = 0; i < 0; i++) { CUBE } }",
        "void f() { int n = 1; switch (n) { case 6: { CUBE } } }",
        "void f() { int n = ask() ? 1 : 2; if (n == 6) { CUBE } }",
        "void f(int n) { CUBE }",
        "void f(int n = 1) { CUBE }",
        "int n = 1;\nvoid f() { CUBE }",
    ],
)
def test_what_cannot_run_or_is_not_known_breaks_nothing(code):
    assert not broken(code.replace("CUBE", CUBE))


@pytest.mark.parametrize(
    "code",
    [
        "void f(int n) { CUBE }\nf(1);",
        "void f(int n) { CUBE }\nint main() { f(6); f(1); f(6); }",
        "void f(int n) { CUBE }\nvoid neverCalled() { f(1); }",
        "void neverCalled(int m) { int n = 1; CUBE }\nint main() {}",
        "void f() { int n = 1; if (ask()) return; CUBE }",
        "void f() { int n = 1; if (ask()) { CUBE } }",
        "void f() { int n = 1; while (ask()) { CUBE } }",
        "void f() { for (int n = 6; n < 8; n++) { CUBE } }",
        "struct A { int n = 1; void f() { CUBE } };\nint main() { A a; a.f(); }",
        "int main() { auto f = [&](int n) { CUBE }; f(1); }",
    ],
)
def test_what_can_run_is_checked(code):
    assert broken(code.replace("CUBE", CUBE)) == {"02960"}


def test_definitions_come_from_the_context():
    context = ["#define FACES(a) (a)", "int faces(int a) { return FACES(a) + 1; }"]
    assert broken("int n = faces(4);" + CUBE, context=context) == {"02960"}
    (report,) = check_code("int n = faces(5);" + CUBE, context=context)
    assert "02960" in numbers(report.holding)
