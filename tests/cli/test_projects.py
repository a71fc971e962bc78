"""Programs of several files: which are read, what each sees of the others, and bad trees."""

import json
import os
from pathlib import Path

import pytest

from sphinxext_vkrange import ExampleError, check_code
from sphinxext_vkrange.cpp.project import gathering, tree

NO_LEVELS = "VUID-VkImageSubresourceRange-levelCount-01720"
#: It breaks a rule if it is given 0.
CLEAR = """void clear(uint32_t count) {
    VkImageSubresourceRange range = {VK_IMAGE_ASPECT_COLOR_BIT, 0, count, 0, 1};
    vkCmdClearColorImage(cmd, image, VK_IMAGE_LAYOUT_GENERAL, &black, 1, &range);
}
"""
BAD = "VkImageSubresourceRange bad = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 0, 1};\n"
ZERO, ONE = "#define LEVELS 0\n", "#define LEVELS 1\n"
ONCE = "#pragma once\n"
FILLER = "int filler(int);\n" * 5000


def main(*includes, body="clear(LEVELS);", before=""):
    lines = "".join(f'#include "{name}"\n' for name in includes)
    return f"{before}{lines}{CLEAR}int main() {{ {body} }}\n"


@pytest.fixture
def scan(vkrange):
    def call(files, *arguments):
        """The file and the line of each finding, and the notes. The first file is the default."""
        _, out, _ = vkrange(
            "scan", "--json", "--no-sync", *(arguments or list(files)[:1]), files=files
        )
        listed = json.loads(out)["files"]
        found = [(it["file"], it["line"]) for file in listed for it in file["failures"]]
        return found, " ".join(note for file in listed for note in file["notes"])

    return call


# In each, a compiler gives `clear` 0 if `@` is 0, and 1 if it is 1.
PROGRAMS = {
    "beside": {"a/main.c": main("x.h"), "a/x.h": "#define LEVELS @", "x.h": ONE},
    "nearest": {"a/b/main.c": main("x.h"), "a/c/d/x.h": "#define LEVELS @", "z/x.h": ONE},
    "with its folder": {"main.c": main("k/x.h"), "i/k/x.h": "#define LEVELS @", "j/x.h": ONE},
    "nearest to the program": {
        "p/two/main.c": main("shared.h"),
        "p/shared/shared.h": '#include "x.h"',
        "p/one/x.h": ONE,
        "p/two/x.h": "#define LEVELS @",
    },
    "source beside": {
        "main.c": main("x.h", body="clear(levels());"),
        "x.h": "int levels(void);",
        "x.c": "int levels(void) { return @; }",
    },
    "include and src": {
        "app/main.c": main("lib/x.h", body="clear(levels());"),
        "include/lib/x.h": "int levels(void);",
        "src/x.c": "#include <lib/x.h>\nint levels(void) { return @; }",
        "app/x.c": "int levels(void) { return 1; }",
    },
    "class": {
        "main.cpp": main("x.h", body="Texture t; t.load(); clear(t.levels);"),
        "x.h": ONCE + "struct Texture { void load(); int levels = 7; };",
        "x.cpp": '#include "x.h"\nvoid Texture::load() { levels = @; }',
    },
    "extern": {
        "main.c": main("x.h", "y.h", body="clear(levels);"),
        "x.h": ONCE + "extern const int levels;",
        "x.c": '#include "x.h"\nconst int levels = @;',
        "y.h": "",
        "y.c": "extern const int levels;",
    },
    "defined before the include": {
        "main.c": main("x.h", before="#define SMALL @\n"),
        "x.h": ONCE + "#if SMALL\n" + ONE + "#else\n" + ZERO + "#endif",
    },
    "include that is not compiled": {
        "main.c": main(before='#if @\n#include "one.h"\n#else\n#include "zero.h"\n#endif\n'),
        "one.h": ONCE + "const int LEVELS = 1;",
        "zero.h": ONCE + "const int LEVELS = 0;",
    },
    "perhaps and then surely": {
        "main.c": main("x.h", before='#ifdef A\n#include "x.h"\n#endif\n'),
        "x.h": "#ifndef X_H\n#define X_H\n#define N @\nconst int LEVELS = N;\n#endif",
    },
    "piece of a function": {
        "main.c": main(body='int n = 7;\n#include "x.inc"\nclear(n);'),
        "x.inc": "n = @;",
    },
    "cycle with guards": {
        "main.c": main("x.h"),
        "x.h": ONCE + '#include "y.h"',
        "y.h": ONCE + '#include "x.h"\n#define LEVELS @',
    },
    "static functions and variables": {
        "main.c": main("x.h", "y.h", body="clear(x()); clear(y());", before="static int n = 5;\n"),
        "x.h": "int x(void);",
        "y.h": "int y(void);",
        "x.c": "static int n = @; static int get(void) { return n; } int x(void) { return get(); }",
        "y.c": "static int n = 0; static int get(void) { return n + 1; }\n"
        "int y(void) { return get(); }",
    },
    "types and constants of a source": {
        "main.cpp": main("x.h", "y.h", body="clear(x()); clear(y());"),
        "x.h": "int x();",
        "y.h": "int y();",
        "x.cpp": "enum { N = @ }; namespace { struct S { int n = N; }; } int x() { return S().n; }",
        "y.cpp": "enum { N = 0 }; struct S { int n = N + 1; }; int y() { S s; return s.n; }",
    },
    "macros of a source": {
        "main.c": main("x.h", "y.h", body="clear(y());"),
        "x.h": "",
        "x.c": "#define N 7",
        "y.h": "int y(void);",
        "y.c": "static const int N = @; int y(void) { return N; }",
    },
    "macros of two headers": {
        "main.c": main("a.h", "x.h", "y.h", body="clear(y());"),
        "a.h": ONCE + "#define N @",
        "b.h": ONCE + "#define N 7",
        "x.h": "",
        "x.c": '#include "b.h"',
        "y.h": "int y(void);",
        "y.c": '#include "a.h"\nint y(void) { return N; }',
    },
    "comments leave nothing out": {
        "main.c": main("x.h", body="clear(levels());"),
        "x.h": "int levels() { int n = @;\n// Textures, buffers etc.\nreturn n; }",
    },
    "small header of a library": {"main.c": main("x.h"), "third_party/x.h": "#define LEVELS @"},
    "own header named like Vulkan's": {
        "main.c": main("vulkan/vulkan_tools.h"),
        "vulkan/vulkan_tools.h": "#define LEVELS @",
    },
    "source that is included": {
        "main.c": main("x.h", "x.c", body="clear(levels());"),
        "x.h": "int levels(void);",
        "x.c": "int levels(void) { return @; }",
    },
}


@pytest.mark.parametrize("name", PROGRAMS)
@pytest.mark.parametrize("levels", "01")
def test_a_value_comes_from_the_file_that_a_compiler_would_read(vkrange, scan, name, levels):
    files = {file: text.replace("@", levels) for file, text in PROGRAMS[name].items()}
    found, notes = scan(files)
    assert (len(found), notes) == (levels == "0", "")
    assert vkrange("check", next(iter(files)))[0] == (levels == "0")


# In each, `clear` would get 0 if a file were read that must not be, or if we guessed.
UNSEEN = {
    "missing": {"main.c": main("x.h")},
    "in a comment": {"main.c": main(before='/*\n#include "x.h"\n*/\n'), "x.h": ZERO},
    "standard": {"main.c": main(before="#include <limits.h>\n"), "limits.h": ZERO},
    "Vulkan's": {
        "main.c": main("vulkan/vulkan.h", "volk.h"),
        "vulkan/vulkan.h": ZERO,
        "volk.h": ZERO,
    },
    "Vulkan's by another name": {
        "main.c": main("x.h"),
        "x.h": ZERO + "VK_DEFINE_HANDLE(VkInstance)",
    },
    "large": {"main.c": main("x.h"), "x.h": ZERO + FILLER},
    "library": {"main.c": main("x.h"), "k/x.h": '#include "y.h"', "k/y.h": ZERO, "k/LICENSE": ""},
    "folder full of other things": {
        "main.c": main("k/x.h"),
        "k/x.h": ZERO + '#include "y.h"\n' + FILLER[:40_000],
        "k/y.h": FILLER[:40_000],
    },
    "another program": {"main.c": main("x.h"), "x.h": "", "x.c": BAD + "int main() { clear(0); }"},
    "either header": {
        "main.c": main(before='#ifdef A\n#include "one.h"\n#else\n#include "zero.h"\n#endif\n'),
        "one.h": ONCE + "const int LEVELS = 1;",
        "zero.h": ONCE + "const int LEVELS = 0;",
    },
    "either source": {
        "main.c": main("x.h", "y.h", body="clear(levels());"),
        "x.h": "int levels(void);",
        "y.h": "",
        "x.c": "int levels(void) { return 0; }",
        "y.c": "int levels(void) { return 0 * 1; }",
    },
    "source of a header that is not compiled": {
        "main.c": main(before='#if 0\n#include "x.h"\n#endif\n'),
        "x.h": "",
        "x.c": BAD,
    },
    "another's static function": {
        "main.c": main("x.h", body="clear(levels());", before="int levels(void);\n"),
        "x.h": "",
        "x.c": "static int levels(void) { return 0; }",
    },
    "marked to skip": {"main.c": main("x.h"), "x.h": "// vkrange-skip\n" + BAD},
}


@pytest.mark.parametrize("name", UNSEEN)
def test_what_is_not_read_is_unknown(scan, name):
    assert scan(UNSEEN[name]) == ([], "")


HELPER = {"lib/x.h": ONCE + "void clear(uint32_t count);", "lib/x.c": '#include "x.h"\n' + CLEAR}
CALLER = '#include "x.h"\nint main() { clear(0); }'


def test_a_finding_names_its_file_and_the_calls(vkrange):
    """The first file says nothing of images."""
    static = "static void go(void) { clear(0); }\n"
    files = HELPER | {
        "main.c": '#include "y.h"\nstatic void go(void) {}\nint main() { run(); }',
        "y.h": "void run(void);",
        "y.c": f'#include "x.h"\n{static}void run(void) {{ go(); }}',
    }
    for command in ("scan", "check"):
        status, out, error = vkrange(command, "main.c", files=files)
        assert status == 1
        assert "lib/x.c:3: " in out + error and "3 |     VkImageSubresourceRange" in out + error
        assert (
            "in `go` (called on line 3 of y.c), in `run` (called on line 3 of main.c)"
            in out + error
        )


def test_a_folder_reports_each_fault_once_and_no_file_twice(vkrange):
    files = HELPER | {"a/main.c": CALLER, "b/main.c": CALLER, "alone.h": BAD}
    report = json.loads(vkrange("scan", "--json", ".", files=files)[1])
    assert {it["file"]: (len(it["failures"]), it["checked"]) for it in report["files"]} == {
        "alone.h": (1, 1),
        "a/main.c": (0, 1),
        "b/main.c": (0, 1),
        "lib/x.c": (1, 0),
        "lib/x.h": (0, 0),
    }
    assert (report["summary"]["files"], report["summary"]["findings"]) == (5, 2)


@pytest.mark.parametrize(
    ("name", "is_a_program"), [("lib/a.c", True), ("app/a.c", False), ("third_party/a.c", False)]
)
def test_a_file_with_no_vulkan_is_no_program_beside_a_main_or_vendored(scan, name, is_a_program):
    files = HELPER | {"app/main.c": "int main() {}", name: '#include "x.h"\nvoid f() { clear(0); }'}
    assert bool(scan(files, ".")[0]) == is_a_program
    assert scan(files, name)[0] == [("lib/x.c", 3)]


def test_an_excluded_file_is_read_but_not_reported(scan):
    files = {"main.c": main("x.h"), "other/x.h": ZERO + BAD}
    assert scan(files, ".", "--exclude", "other")[0] == [("main.c", 3)]


def test_the_root_is_the_repository(scan, vkrange, tmp_path, monkeypatch):
    scan({"app/main.c": main("x.h"), "lib/x.h": ZERO})
    monkeypatch.chdir("app")
    assert vkrange("scan", "main.c")[0] == 0
    (tmp_path / ".git").mkdir()
    assert vkrange("scan", "main.c")[0] == 1


@pytest.mark.parametrize("way", ["../x.h", "link.h", "linked/x.h", "absolute"])
def test_nothing_outside_the_root_is_read_unless_it_is_named(
    scan, vkrange, tmp_path, monkeypatch, way
):
    scan({"root/main.c": main(tmp_path / "x.h" if way == "absolute" else way), "x.h": ZERO})
    monkeypatch.chdir("root")
    Path("link.h").symlink_to("../x.h")
    Path("linked").symlink_to("..")
    status, out, _ = vkrange("scan", "main.c")
    assert status == 0 and "main.c:1: note: " in out and "outside the root" in out
    assert vkrange("scan", "main.c", "-I", "..")[0] == 1


CHAIN = {f"{n}.h": ONCE + f'#include "{n + 1}.h"' for n in range(150)}
DOUBLING = {f"{n}.h": f'#include "{n + 1}.h"\n' * 2 for n in range(40)}
BAD_TREES = {
    "has no guard": {"0.h": '#include "1.h"', "1.h": '#include "0.h"'},
    "nested past the limit of 100": CHAIN,
    "expand too far": DOUBLING | {"0.h": ONCE + '#include "1.h"'},
    "NUL bytes": {"0.h": "\0"},
    "limit of 1 MiB": {"0.h": " " * 2**21},
    "limit of 64 brackets": {"0.h": ONCE + "{" * 100},
    "equally near": {"a/0.h": ZERO, "b/0.h": ONE},
    "4 MiB": {f"{n}.h": f'#include "{n + 1}.h"\n//' + "x" * 10**6 for n in range(6)},
}


@pytest.mark.parametrize("words", BAD_TREES)
def test_a_bad_header_gets_a_note_and_the_rest_is_checked(vkrange, scan, words):
    found, notes = scan({"main.c": main("0.h", body="clear(0);")} | BAD_TREES[words])
    assert len(found) == 1 and words in notes
    assert words in vkrange("check", "main.c")[1]


def test_a_pipe_is_not_opened(scan, vkrange):
    os.mkfifo("x.h")
    assert "not a regular file" in scan({"main.c": main("x.h")})[1]
    status, out, _ = vkrange("scan", ".")
    assert status == 2 and "x.h:1: error: It is not a regular file" in out


def test_too_many_files_get_one_note(scan, monkeypatch):
    files = {"main.c": main("a.h", "b.h", "c.h"), "k/a.h": "", "k/b.h": "", "k/c.h": ""}
    monkeypatch.setattr(gathering, "MOST_FILES", 2)
    assert scan(files)[1].count("past the limit") == 1
    monkeypatch.setattr(tree, "MOST_ENTRIES", 3)
    assert scan(files)[1].count("files to look through") == 1


@pytest.mark.parametrize("command", [["scan"], ["check"], ["draw", "-o", "out.svg"]])
def test_the_flags_of_a_compiler(vkrange, tmp_path, command):
    def listed(**entry):
        return json.dumps([{"directory": str(tmp_path / "build"), "file": "../main.c"} | entry])

    files = {"main.c": main("x.h", body="clear(1); clear(LEVELS);"), "x/x.h": "", "y/z/x.h": ZERO}
    files |= {
        "build/compile_commands.json": listed(command="cc -I ../y/z '-DA=\"a b\"' -c ../main.c"),
        "words.json": listed(arguments=["cl.exe", "/DLEVELS=0", "-DB", "-UB"], file="../other.c"),
        "undone.json": listed(arguments=["cc", "-DLEVELS=0", "-U", "LEVELS"]),
        "empty.json": "[]",
    }
    for flags, is_broken in (
        ("", False),
        ("-Iy/z", True),
        ("-I x -I y/z", False),
        ("-D LEVELS=0", True),
        ("-DLEVELS", False),
        ("-p build", True),
        ("-p words.json", True),
        ("-p words.json -DLEVELS=1", False),
        ("-p undone.json", False),
        ("-p empty.json", False),
    ):
        _, out, error = vkrange(*command, "main.c", *flags.split(), files=files)
        assert (NO_LEVELS in out + error) == is_broken, flags


@pytest.mark.parametrize(
    ("flags", "text", "words"),
    [
        ("-I missing", "", "-I: `missing` is not a folder"),
        ("-D 1=2", "", "-D: `1=2` is not"),
        ("-p .", "", "compile_commands.json` cannot be read"),
        ("-p db.json", "[", "is not JSON"),
        ("-p db.json", "[1]", "not a list of compile commands"),
        ("-p db.json", '[{"directory": ".", "file": "main.c"}]', "not a list of compile commands"),
    ],
)
def test_a_bad_flag_is_an_error(vkrange, flags, text, words):
    files = {"main.c": main(), "x.c": "", "db.json": text}
    status, out, error = vkrange("scan", ".", *flags.split(), files=files)
    assert status == 2 and words in out + error


def test_code_with_no_file_follows_no_include(vkrange, tmp_path):
    code = main("x.h")
    assert vkrange("check", "-", stdin=code.encode(), files={"x.h": ZERO})[0] == 0
    assert vkrange("check", "-", "--stdin-filename", "a.c", stdin=code.encode())[0] == 1
    assert vkrange("check", "-", "-I.", stdin=code.encode())[0] == 1
    assert [it.valid for it in check_code(code)] == [True]
    assert [it.valid for it in check_code(code, path=tmp_path / "a.c")] == [False]
    with pytest.raises(ExampleError, match="`path`"):
        check_code(code, path=3)


RESOLVE = """VkImageResolve r = {{1, 0, 0, 1}, {}, {1, 0, 0, 1}, {}, {8, 8, 1}};
vkCmdResolveImage(cmd, %s, VK_IMAGE_LAYOUT_GENERAL, screen, VK_IMAGE_LAYOUT_GENERAL, 1, &r);"""


@pytest.mark.parametrize(
    ("name", "around"),
    [
        ("scene", "@"),
        ("scene", "VkImage scene = load(); @"),
        ("scene", "void f(VkImage scene) { @ }"),
        ("scene->images[0]", "@"),
    ],
)
def test_images_describes_each_handle(name, around):
    code = around.replace("@", RESOLVE % name)
    for samples, rules in ((4, []), (1, ["VUID-vkCmdResolveImage-srcImage-00257"])):
        images = {name: {"extent": "8x8", "samples": samples}}
        (report,) = check_code(code, image={"extent": "8x8"}, images=images)
        assert [it.rule for it in report.broken] == rules


def test_a_mistake_in_images_is_told(vkrange):
    files = {"a.c": RESOLVE % "scene", "a.yaml": "image: {}"}
    for file, images, words in (
        ("a.c", "{scen: {}}", "no image `scen` that it does not create. Did you mean `scene`"),
        ("a.c", "{scene: {sample: 4}}", "--images: scene: "),
        ("a.c", "scene", "a mapping of names to images"),
        ("a.yaml", "{scene: {}}", "is for C and C++"),
    ):
        status, _, error = vkrange("check", file, "--images", images, files=files)
        assert status == 2 and words in error
    assert "no image `scen`" in check_code(files["a.c"], images="{scen: {}}")[0].notes[-1]
