"""Directives and macros give what a compiler gives, whatever its flags define."""

import pytest
from support import run
from support.snippets import UNKNOWN, value_of

from sphinxext_vkrange import ExampleError, check_code

TRUE = [
    "TWO == 2 && !defined(GONE)",
    "defined TWO",
    "A || TWO",
    "!(defined(A) && GONE)",
    "TWO * 3 - 1 == 5 and 7 / TWO % 2",
    "(1 << TWO | 0x10) == 024",
    "TWO > 1 ? -1 < 0 : A",
    "AT_LEAST(1, 2) /* a comment */",
    "~0 == -1 || __has_include(<vector>)",
]
UNDECIDED = ["A", "TWO && !defined(B)", "A ? 1 : 0", "-1 < 0u", "-3 / 2 == -1", "'a' == 97"]
KNOWN_MACROS = "#define TWO 2\n#undef GONE\n#define AT_LEAST(a, b) (a * 10 + b >= 12)\n"

#: `$` parts the definitions from the body of a function, which leaves a value in `n`.
PROGRAMS = {
    f"{KNOWN_MACROS}$#if {it}\nn = 6;\n#else\nn = 5;\n#endif": 6 if it in TRUE else UNKNOWN
    for it in TRUE + UNDECIDED
} | {
    "#define S 2\n$#if S == 0\nn = 1;\n#elif S == 2\nn = 6;\n#elif A\nn = 3;\n#endif": 6,
    "$#ifdef A\nn = 6;\n#elif 1\nn = 6;\n#else\nn = 3;\n#endif": 6,
    "$n = 6;\n#ifdef A\n#ifndef A\nn = 1;\n#endif\n#elif defined(A)\nn = 2;\n#endif": 6,
    "#if 0\n#if 1\n#define N 1\n#else\nit's no code {\n#endif\n#else\n#define N 6\n#endif\n"
    "$n = N;": 6,
    "#ifndef A\n#define A 6\n#endif\n$n = A;": UNKNOWN,
    "#ifndef A\n#define A 6\n#endif\n$n = 1;\n#ifdef A\nn = 6;\n#endif": 6,
    "#ifdef A\n#define N 6\n#else\n#define N  6\n#endif\n$n = N;": 6,
    "#ifdef A\n#define N 5\n#else\n#define N 6\n#endif\n$n = N;": UNKNOWN,
    "const int N = 6;\n#ifdef A\n#define N 5\n#endif\n$n = N;": UNKNOWN,
    "#ifdef __cplusplus\n#define N 6\n#else\n#error no\n#endif\n$n = N;": 6,
    # Lists, enumerations and classes
    "#define K\nenum { P,\n#ifdef K\nQ,\n#endif\nR };$n = R;": 2,
    "enum { P,\n#ifdef A\nQ,\n#endif\nR };$n = R;": UNKNOWN,
    "enum E\n{ P\n#ifdef A\n, Q\n#endif\n, R, S = 5, T };$n = T + P;": 6,
    "#define K\nstruct T {\n#ifndef K\nint a;\n#endif\nint b, c; };$T t = {6, 1}; n = t.b;": 6,
    "struct T {\n#ifdef A\nint a;\n#endif\nint b, c; };$T t = {6, 1}; n = t.b;": UNKNOWN,
    "struct T {\n#ifdef A\nint a = 1;\n#else\nint a = 2;\n#endif\n};$T t; n = t.a;": UNKNOWN,
    "$int a[] = {6,\n#ifdef A\n2,\n#endif\n3}; n = a[0];": 6,
    "$n = 6;\nswitch (n) {\n#ifdef A\ncase 6: n = 1; break;\n#endif\ndefault: break; }": UNKNOWN,
    "$n = 6;\nswitch (n) {\n#ifdef A\ncase 6:\n#endif\ncase 5: n = 1; }": UNKNOWN,
    "$n = 6;\nswitch (n) {\ncase 6:\n#ifdef A\nbreak;\n#endif\ncase 5: n = 1; }": UNKNOWN,
    "int m = 6;${\n#ifdef A\nint m = 1;\n#endif\nn = m; }": UNKNOWN,
    "#ifdef A\ntypedef char T;\n#else\ntypedef int T;\n#endif\n$T t = 262; n = t;": UNKNOWN,
    "#ifdef A\nenum { P, Q };\n#else\nenum { Q, P };\n#endif\n$n = P;": UNKNOWN,
    "#ifdef A\nstruct T { int a = 1; };\n#else\nstruct T { int a = 2; };\n#endif\n"
    "$T t; n = t.a;": UNKNOWN,
    "$int a[] = {6,\n#ifdef A\n2,\n#endif\n3}; n = a[1];": UNKNOWN,
    "$int a[] = {(6)\n#ifdef A\n- 2\n#endif\n, 3}; n = a[0];": UNKNOWN,
    "$int a[] = {\n#ifdef A\n2 *\n#endif\n3, 6}; n = a[0];": UNKNOWN,
    "$int a[] = {\n#ifdef A\n2 *\n#endif\n3, 6}; n = a[1];": 6,
    "$int m =\n#ifdef A\n2\n#else\n3\n#endif\n, k = 6; n = k;": 6,
    "#define ID(x) x\n$n = ID(1 +\n#if 1\n5\n#endif\n);": 6,
    "void f(int *p) { *p = 1; }$int m = 6; n = 6; f(\n#ifdef A\n&n\n#else\n&m\n#endif\n);": UNKNOWN,
    # Arms that cut statements
    "$n = 1;\n#ifdef A\nif (n == 1) {\n#else\nif (n > 0) {\n#endif\nn = 6;\n}": 6,
    "$n = 1;\n#ifdef A\nif (n == 1) {\n#else\nif (n > 1) {\n#endif\nn = 6;\n}": UNKNOWN,
    "$n = 1;\n#ifdef A\nif (n) {\n#endif\nn = 6;\n#if defined(A)\n}\n#endif": 6,
    "$n = 1;\n#ifdef A\nif (n) n = 2; else\n#endif\nn = 6;": UNKNOWN,
    "$n = 1;\nif (!n) {\nn = 2;\n}\n#ifdef A\nelse if (n) n = 3;\n#endif\nelse n = 6;": UNKNOWN,
    "$n = 6;\nif (!n) {\nn = 2;\n#ifdef A\n} else {\nn = 3;\n#endif\n}": UNKNOWN,
    "$n = 6;\nif (!n)\n#ifdef A\nn = 2;\n#else\nn = 3;\n#endif": 6,
    "$n = 6;\nif (!n\n#ifdef A\n|| n\n#endif\n) n = 3;": UNKNOWN,
    '#ifdef __cplusplus\nextern "C" {\n#endif\nint f() { return 6; }\n'
    "#ifdef __cplusplus\n}\n#endif\n$n = f();": 6,
    "#ifdef A\nint f(long a)\n#else\nint f(int a)\n#endif\n{ return a; }\n"
    "int g() { return 6; }$n = g();": 6,
    # Macros with several meanings
    "#ifdef A\n#define SET(x) x = 6\n#else\n#define SET(x) do { x = 2 * 3; } while (0)\n#endif\n"
    "$if (!n) SET(n); else n = 1;": 6,
    "#ifdef A\n#define ADD(x) x += 6\n#else\n#define ADD(x) x = x + 6\n#endif\n"
    "$n = 6;\n#ifdef B\nif (n == 1)\n#else\nif (n == 2)\n#endif\nADD(n);": 6,
    "#ifdef A\n#define BUMP() n++\n#else\n#define BUMP()\n#endif\n$n = 6; BUMP();": UNKNOWN,
    "#ifdef A\n#define NEXT ++n\n#else\n#define NEXT n\n#endif\n$n = 6; int m = NEXT;": UNKNOWN,
    "#ifdef A\n#define TRY(x) x\n#else\n#define TRY(x) { int r = (x); if (r) throw r; }\n#endif\n"
    "int f(int &a) { a += 6; return 0; }$TRY(f(n));": 6,
    "#ifdef A\n#define TRY(x) x\n#else\n#define TRY(x) if (0) x\n#endif\n"
    "int f(int &a) { a += 6; return 0; }$TRY(f(n));": UNKNOWN,
    "#ifdef A\n#define api __attribute__((cold))\n#else\n#define api\n#endif\n"
    "api int f() { return 6; }$n = f();": 6,
    # Unseen macros before blocks
    "$n = 6; IF_BAD(!n) { return 1; }": UNKNOWN,
    "$n = 6; list_for_each(it, all) { n++; }": UNKNOWN,
    # Expansion
    "#define TWICE(x) 2 * x\n#define ALIAS TWICE\n$n = ALIAS(3);": 6,
    "#define CAT(a, b) a ## b\n#define F1(x) x + 1\n$n = CAT(F, 1)(5) + CAT(, 0) + CAT(0, );": 6,
    "#define NEG -3\n$n = 3 -NEG;": 6,
    "int m = 5;\n#define m m + 1\n#define ID(x) x\n$n = ID(m);": 6,
    "#define THIRD(a, b, c, ...) c\n#define COUNT(all...) THIRD(all, 2, 1)\n$n = COUNT(7, 8);": 2,
    "int f(int a, int b = 1) { return a * b; }\n#define F(a, ...) f(a, ##__VA_ARGS__)\n"
    "#define G(a, ...) f(a __VA_OPT__(,) __VA_ARGS__)\n$n = F(1) + F(1, 2) + G(1) + G(1, 2);": 6,
    '#define URL "http://a/*" // b\n#define NAME(x) #x, 6\n$auto s = URL; n = (NAME(a b));': 6,
    "#define ALL(X) X(P, 2) \\\n X(Q, 4)\n#define ADD(name, value) + value\n$n = 0 ALL(ADD);": 6,
}


def written_out(program):
    definitions, body = program.split("$")
    return f"{definitions}\nint value() {{ int n = 0;\n{body}\nreturn n; }}"


@pytest.mark.parametrize("program", PROGRAMS)
def test_values(program):
    assert value_of("value()", written_out(program)) == PROGRAMS[program]


@pytest.mark.slow
@pytest.mark.parametrize("flags", [(), ("-DA",)])
def test_a_compiler_gives_each_known_value(flags, tmp_path):
    known = {program: value for program, value in PROGRAMS.items() if value is not UNKNOWN}
    files = [tmp_path / f"p{index}.cpp" for index in range(len(known))]
    for file, program in zip(files, known, strict=True):
        file.write_text(f"namespace {file.stem} {{\n{written_out(program)} }}\n")
    code = run("g++", "-std=c++20", "-E", "-P", *flags, *files).stdout
    prints = "".join(f'__builtin_printf("%d ", {file.stem}::value());' for file in files)
    program = tmp_path / "all"
    compiled = run("g++", "-xc++", "-", "-o", program, input=f"{code} int main() {{ {prints} }}")
    assert compiled.returncode == 0, compiled.stderr
    assert list(map(int, run(program).stdout.split())) == list(known.values())


@pytest.mark.parametrize(
    "definition",
    [
        "static VKAPI_ATTR uint32_t VKAPI_CALL f() { return 6; }",
        "extern SDL_DECLSPEC const int SDLCALL f(void) { return 6; }",
        "int APIENTRY f(_In_ int a = 6, _In_opt_ char *b = 0) { return a; }",
        "LIB_DEPRECATED(2, 1) MY_OWN int\nf() { return 6; }",
        "int f() NO_THROW { return 6; }",
        "REGISTER(a, b)\nint f() { return 6; }",
        "#ifdef _WIN32\n__declspec(dllexport)\n#endif\nint f() { return 6; }",
        "struct T {\nint n = 6;\n#ifdef MORE_OF_T\nMORE_OF_T\n#endif\n};\n"
        "int f() { return T().n; }",
        "CHECKS_OFF\n#ifdef A\nint g();\n#endif\nint f() { return 6; }",
        "BEGIN_DECLS\nint f() { return 6; }",
        "class ENGINE T : Base { public: LIB_API T() {} int n = 6; }; int f() { return T().n; }",
        "typedef void (VKAPI_PTR *Call)(int); int f() { return 6; }",
        "struct RGB { int r; }; LIB_API RGB g() { return {6}; } int f() { return g().r; }",
        "typedef struct { int class; } T;"
        "int f() { T this = {2}; int new = 3; return new * this.class; }",
        "int g(int *restrict p) { return *p; } int f() { int a = 6; return g(&a); }",
    ],
)
def test_declarations_that_the_grammar_lacks(definition):
    assert value_of("f()", definition) == 6


def test_an_include_guard_is_no_branch_and_holds_the_second_time():
    header = "#pragma once\n#if !defined(SKY_H)\n#define SKY_H\n#define N %d\n#endif // SKY_H\n"
    code = "VkImageSubresourceRange r = {1, 0, N, 0, 1};"
    (report,) = check_code(code, context=[header % 6, header % 5])
    assert report.fact("levelCount") == 6


def test_an_argument_keeps_its_line():
    code = "#define RANGE(...) {__VA_ARGS__}\nVkImageSubresourceRange r = RANGE(.aspectMask = 1,\n"
    (report,) = check_code(code + ".levelCount = 0,\n.layerCount = 1);")
    assert [mismatch.line for mismatch in report.mismatches] == [3]


def test_a_fault_in_an_arm_that_is_not_compiled_is_no_alarm():
    code = "#if STAGE == 0\nVkImageSubresourceRange r = {1, 0, 0, 0, 1};\n#endif\n"
    good = "VkImageSubresourceRange good = {1, 0, 1, 0, 1};"
    assert [it.label for it in check_code(f"#define STAGE 2\n{code}{good}")] == ["good"]
    assert [it.label for it in check_code(code + good)] == ["r", "good"]


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("#if A\n" * 100, "nested past the limit"),
        ("#define F(x) x x\n" + "F(" * 30 + "1" + ")" * 30, "expand too far"),
        ("#define F(x) x\n" + "F(" * 5000 + ")" * 5000, "expand too far"),
        ("#define F(x) x\n" + "F(" * 5000, "expand too far"),
    ],
    ids=range(4),
)
def test_limits(code, cause):
    with pytest.raises(ExampleError, match=cause):
        value_of("1", code)


def test_many_arms_that_cut_one_statement_do_not_cost_the_file():
    arms = "".join(f"#ifdef A{n}\nelse if (a == {n}) g();\n#endif\n" for n in range(60))
    assert value_of("6", f"void f(int a) {{\nif (a) g();\n{arms}}}") == 6
