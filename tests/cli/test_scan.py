"""`vkrange scan`, the output formats, the standard input and the pre-commit hook."""

import json
import os
import re
import shutil
import struct
import subprocess
import sys
import sysconfig
import time
from urllib.parse import unquote

import pytest
import yaml
from markdown_it import MarkdownIt
from support import FALSE_CLAIM, LAVAPIPE, ROOT, TRUE_CLAIM, program, rst, run
from support.programs import HELPERS, OLD_LAYOUT, recorded

from sphinxext_vkrange import check_code
from sphinxext_vkrange.documents import suffixes

NO_LEVELS = "VUID-VkImageSubresourceRange-levelCount-01720"
BAD = "VkImageSubresourceRange bad = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 0, 1};"
GOOD = "VkImageSubresourceRange good = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};"


def places(output):
    return [(file, int(line)) for file, line in re.findall(r"(?m)^(.+):(\d+): finding: ", output)]


# In each page, FOUND stands for a fault that has to be reported, and UNSEEN for one that must not.
MARKDOWN = {
    "fence": "# Title\n\n```cpp\nint a;\nFOUND\n```\n\n~~~C++\nFOUND\n~~~",
    "other languages": "```glsl\nUNSEEN\n```\n```\nUNSEEN\n```\n```csharp\nUNSEEN\n```",
    "words after the language": '```cpp title="a"\nFOUND\n```\n```c{1}\nFOUND\n```',
    "pandoc": "```{.cpp .numberLines}\nFOUND\n```",
    "list": "1. One\n   - Two\n\n     ```c\n     FOUND\n     ```",
    "quote": "> Text\n>\n> > ```cpp\n> >\n> > FOUND\n> > ```",
    "front matter": "---\na: |\n  ```\n---\n```cpp\nFOUND\n```",
    "only shown": "````markdown\n```cpp\nUNSEEN\n```\n````\n\n    ```cpp\n    UNSEEN\n    ```",
    "commented out": "<!--\n```cpp\nUNSEEN\n```\n-->",
    "never closed": "```cpp\nFOUND",
    "code-block": "```{code-block} cpp\n:linenos:\n:caption: A\n\nFOUND\n```",
    "options in YAML": "```{code} C\n---\nname: a\n---\nFOUND\n```",
    "colon fence": ":::{code-block} c++\nFOUND\n:::",
    "nested": "::::{tab-set}\n````{tab-item} A\n:sync: a\n```cpp\nFOUND\n```\n````\n::::",
    "container": ":::tip\n```cpp\nFOUND\n```\n:::",
    "mkdocs": "!!! note\n\n    ```cpp\n    FOUND\n    ```",
    "highlight": "```{highlight} cpp\n```\n```{code-block}\nFOUND\n```",
    "raw": "````{raw} html\n```cpp\nUNSEEN\n```\n````",
    "skip by word": "```cpp vkrange-skip\nUNSEEN\n```\n```cpp\nFOUND\n```",
    "skip by comment": "<!-- vkrange-skip: a trap -->\n```cpp\nUNSEEN\n```\n```cpp\nFOUND\n```",
    "skip by class": "```{code-block} cpp\n:class: vkrange-skip\nUNSEEN\n```",
    "skip by attribute": "{.vkrange-skip}\n```cpp\nUNSEEN\n```",
    "tabs": '=== "C"\n\n    ```c\n    FOUND\n    ```\n===+ "C++"\n    ```cpp\n    FOUND\n    ```',
    "tab in a note": '??? note\n\n    === "C"\n\n        ```c\n        FOUND\n        ```',
    "Markdown in HTML": "<div markdown>\n```cpp\nFOUND\n```\n</div>\n"
    "<pre>\n```c\nUNSEEN\n```\n</pre>",
    "definition": "Term\n:   Text\n\n    ```cpp\n    FOUND\n    ```",
    "footnote": "[^a]: Text\n\n    ```cpp\n    FOUND\n    ```",
    "components": '<Tabs>\n  <TabItem value="c">\n\n    ```c\n    FOUND\n    ```\n\n  </TabItem>\n'
    "    <TabItem>\n        ```c\n        FOUND\n        ```\n</Tabs>",
    "id first": "```{#id .cpp}\nFOUND\n```\n```{#c .glsl}\nUNSEEN\n```\n```{cpp}\nFOUND\n```",
    "jekyll": "Text\n{% highlight cpp linenos %}\n{% raw %}\nFOUND\n\n# if 1\nFOUND\n#endif\n"
    "{% endraw %}{% endhighlight %}\nUNSEEN\n{% highlight glsl %}\nUNSEEN\n{% endhighlight %}",
    "hugo": '{{< highlight c "linenos=table" >}}\nFOUND\n{{< /highlight >}}\nUNSEEN',
    "template comment": "{% comment %}\n```c\nUNSEEN\n```\n{% endcomment %}\n```c\nFOUND\n```",
    "kramdown": "~~~\nFOUND\n~~~\n{: .language-cpp}\n\n~~~\nUNSEEN\n~~~\n\n"
    "Text\n\n    FOUND\n{:.language-c}",
    "skip below": "```c\nUNSEEN\n```\n{: .vkrange-skip}\n\n```c\nFOUND\n```",
    "skip in two lines": "<!-- vkrange-skip:\n  a trap -->\n```cpp\nUNSEEN\n```\n```c\nFOUND\n```",
    "prose about skipping": "Write vkrange-skip.\n```cpp\nFOUND\n```",
}
ASCIIDOC = {
    "source": "= Title\n\n[source,cpp]\n----\nint a;\nFOUND\n----\nUNSEEN",
    "short": "[,c++]\n----\nFOUND\n----\n[source, C]\n------\nFOUND\n------",
    "references": ":pp: {plus}{plus}\n[,c{pp}]\n----\nFOUND\n----\n[,{cpp}]\n----\nFOUND\n----",
    "other languages": "[source,glsl]\n----\nUNSEEN\n----\n\n----\nUNSEEN\n----",
    "page language": ":source-language: c++\n\n[source]\n----\nFOUND\n----\n\n----\nFOUND\n----\n"
    "[listing]\n----\nUNSEEN\n----\n....\nUNSEEN\n....\n[,glsl]\n----\nUNSEEN\n----\n"
    ":source-language!:\n----\nUNSEEN\n----",
    "lines above": '[source#a%linenums,cpp,options="a,b"]\n[[b]]\n.Title\n// Why\n\n'
    "----\nFOUND\n----",
    "named language": "[source,language=cpp]\n....\nFOUND\n....",
    "callouts": "[,cpp]\n----\nint a; <1> <2>\nFOUND <.>\nFOUND // <3>\n----\n<1> One",
    "paragraph": "[source,cpp]\nFOUND\n\nUNSEEN",
    "open block": "[source,cpp]\n--\n\nFOUND\n--",
    "fence": "```cpp\nFOUND\n```",
    "in an example": "[NOTE]\n====\n* Item\n+\n[,cpp]\n----\nFOUND\n----\n====",
    "in a table": "|===\na|[source,cpp]\n----\nFOUND\n----\n|===",
    "column": '[cols="1,1a"]\n|===\n|A\n|[,c]\n----\nFOUND\n----\n|B |[,c]\n----\nFOUND\n----',
    "underlined title": "Usage\n-----\n\n[,cpp]\n----\nFOUND\n----",
    "only shown": "[source,asciidoc]\n-----\n[,cpp]\n----\nUNSEEN\n----\n-----",
    "commented out": "////\n[,cpp]\n----\nUNSEEN\n----\n////",
    "conditions": "[,cpp]\n----\nifdef::a[]\nFOUND\nendif::[]\nifdef::b[int b;]\nFOUND\n----",
    "skip": "[source,cpp,role=vkrange-skip]\n----\nUNSEEN\n----\n"
    "[.vkrange-skip]\n[,cpp]\n----\nUNSEEN\n----\n"
    "// vkrange-skip\n[,cpp]\n----\nUNSEEN\n----\n[,cpp]\n----\nFOUND\n----",
}
PAGES = [
    *(pytest.param("a.md", text, id=f"md: {name}") for name, text in MARKDOWN.items()),
    *(pytest.param("a.adoc", text, id=f"adoc: {name}") for name, text in ASCIIDOC.items()),
    pytest.param("a.mdx", "Text\n\n    ```c\n    FOUND\n    ```", id="mdx"),
    pytest.param("a.mdx", "{/* vkrange-skip */}\n```c\nUNSEEN\n```", id="mdx: skip"),
    pytest.param("a.CPP", "int a;\r\nFOUND", id="code"),
    pytest.param("a.h", "// vkrange-skip\nUNSEEN", id="code: skip"),
]


@pytest.mark.parametrize(("name", "page"), PAGES)
def test_a_fault_is_found_at_its_line_if_it_is_in_a_block(vkrange, name, page):
    lines = [number for number, line in enumerate(page.split("\n"), 1) if "FOUND" in line]
    text = re.sub("FOUND|UNSEEN", lambda match: BAD.replace("bad", f"r{match.start()}"), page)
    status, output, _ = vkrange("scan", name, files={name: text})
    assert (status, places(output)) == (1 if lines else 0, [(name, line) for line in lines])


def test_asciidoc_attributes_are_substituted_where_a_block_asks(vkrange):
    code = BAD.replace("0, 0, 0", "0, {levels} * 1, 0")
    page = f":levels: 0\n\n[source,cpp,subs=attributes+]\n----\n{code}\n----"
    assert places(vkrange("scan", "a.adoc", files={"a.adoc": page})[1]) == [("a.adoc", 5)]


def test_an_include_may_set_the_members_that_a_block_omits(vkrange):
    page = (
        "[,cpp]\n----\nVkImageViewCreateInfo v{};\nv.viewType = VK_IMAGE_VIEW_TYPE_2D;\n"
        "include::rest.cpp[]\nvkCreateImageView(device, &v, NULL, &view);\n----"
    )
    status, output, _ = vkrange("scan", "a.adoc", files={"a.adoc": page})
    assert status == 0
    assert "a.adoc:5: note: The included `rest.cpp` is not read." in output
    whole = page.replace("include::rest.cpp[]\n", "")
    assert vkrange("scan", "a.adoc", files={"a.adoc": whole})[0] == 1


def view_page(middle):
    return (
        "```cpp\nVkImageViewCreateInfo v{};\nv.viewType = VK_IMAGE_VIEW_TYPE_2D;\n"
        f"{middle}\nvkCreateImageView(device, &v, NULL, &view);\n```"
    )


@pytest.mark.parametrize(
    "include",
    [
        "{{#include rest.cpp}}",
        '--8<-- "rest.cpp"',
        "--8<--\nrest.cpp\n--8<--",
        "{! rest.cpp !}",
        "{% include_relative rest.cpp %}",
        '{{< readfile "rest.cpp" >}}',
    ],
)
def test_an_include_in_markdown_is_an_elision_with_a_note(vkrange, include):
    status, output, _ = vkrange("scan", "a.md", files={"a.md": view_page(include)})
    assert (status, output.count("note: The included `rest.cpp` is not read.")) == (0, 1)
    assert vkrange("scan", "a.md", files={"a.md": view_page("")})[0] == 1


def test_an_include_among_statements_is_an_elision(vkrange):
    page = view_page('#include "rest.inc"')
    code = page.replace("```cpp", "int main() {").replace("```", "}")
    assert vkrange("scan", "a.md", "a.cpp", files={"a.md": page, "a.cpp": code})[0] == 0
    above = view_page("").replace("cpp", 'cpp\n#include "app.h"')
    assert vkrange("scan", "a.md", files={"a.md": above})[0] == 1


@pytest.mark.parametrize("page", ["```c\n{{#include a.c}}\n```", "\n```c file=a.c\n```"])
def test_a_block_that_is_all_in_another_file_gets_a_note(vkrange, page):
    assert "a.md:2: note: The included `a.c`" in vkrange("scan", "a.md", files={"a.md": page})[1]


@pytest.mark.parametrize(("prose", "encoding"), [("Café", "cp1252"), ("表", "shift_jis")])
def test_a_page_in_a_legacy_code_page(vkrange, tmp_path, prose, encoding):
    (tmp_path / "a.md").write_bytes(f"{prose}\n```c\n// {prose}\n{BAD}\n```".encode(encoding))
    assert places(vkrange("scan", "a.md")[1]) == [("a.md", 4)]


def test_an_ellipsis_in_a_legacy_code_page_is_an_elision(vkrange, tmp_path):
    (tmp_path / "a.md").write_bytes(view_page("// …").encode("cp1252"))
    assert vkrange("scan", "a.md")[0] == 0


def test_sarif_has_what_code_scanning_needs(vkrange, tmp_path, monkeypatch):
    def run_of(text):
        files = {"docs/a.md": text}
        return json.loads(vkrange("scan", "--format", "sarif", "a.md", files=files)[1])["runs"][0]

    (tmp_path / ".git").mkdir()
    (tmp_path / "docs").mkdir()
    monkeypatch.chdir(tmp_path / "docs")
    page = f"```c\n{{ {BAD} }}\n```\n" * 2
    log = run_of(page)
    (rule,), (first, second) = log["tool"]["driver"]["rules"], log["results"]
    assert rule["fullDescription"]["text"]
    assert f"vkrange explain {NO_LEVELS}" in rule["help"]["text"]
    assert first["locations"][0]["physicalLocation"]["artifactLocation"]["uri"] == "docs/a.md"
    assert first["partialFingerprints"] != second["partialFingerprints"]
    moved = run_of("New prose.\n" + page)["results"][0]
    assert moved["partialFingerprints"] == first["partialFingerprints"]


def test_a_layout_fault_in_a_whole_program(vkrange):
    code = HELPERS + recorded("transition(cmd, image, TARGET, SOURCE, {COLOR, 0, 1, 0, 1});")
    status, output, _ = vkrange("scan", "a.cpp", files={"a.cpp": code})
    assert status == 1
    assert OLD_LAYOUT in output
    right = code.replace("image, TARGET, SOURCE", "image, VK_IMAGE_LAYOUT_UNDEFINED, SOURCE")
    assert vkrange("scan", "a.cpp", files={"a.cpp": right})[0] == 0


def test_sphinx_and_the_command_find_the_same(vkrange, project):
    helper = BAD.replace("0, 0, 0", "0, n, 0")
    page = (
        f"# A\n\n```cpp\nvoid f(int n) {{\n{helper}\n}}\n```\n\n"
        f"````{{note}}\n```{{code-block}} c\n:linenos:\n\nf(0);\n```\n````\n\n"
        f"```{{code-block}} c\n:class: vkrange-skip\n{BAD}\n```\n\n> ```cpp\n> {BAD}\n> ```\n"
    )
    project.with_myst("vkrange_scan_code_blocks = True")
    project.list_pages()
    project.write("a.md", page)
    others = json.loads(project.build("vkrange").read("report.json"))["others"]
    of_sphinx = [(it["line"], it["message"]) for entry in others for it in entry["warnings"]]
    (file,) = json.loads(vkrange("scan", "--json", str(project.source / "a.md"))[1])["files"]
    assert [(it["line"], it["message"]) for it in file["failures"]] == of_sphinx
    assert [line for line, _message in of_sphinx] == [5, 23]


def test_a_folder_and_the_last_line(vkrange):
    files = {
        "d/a.md": f"```cpp\n{GOOD}\n```\n```c\nint a;\n```\n```c vkrange-skip\n{BAD}\n```",
        "d/deep/b.c": BAD,
        **dict.fromkeys(["d/.git/c.c", "d/node_modules/c.c", "d/old/c.c", "d/c.txt"], BAD),
    }
    status, output, errors = vkrange("scan", "d", "d/deep/b.c", "--exclude", "old", files=files)
    assert (status, errors, places(output)) == (1, "", [(str(os.path.normpath("d/deep/b.c")), 1)])
    assert output.splitlines()[-1] == (
        "1 finding in 3 blocks of 2 files. Checked 2 structures and commands, "
        "and knew the image for 0. Skipped 1 block."
    )


def test_nothing_to_check_passes(vkrange):
    status, output, _ = vkrange("scan", ".", files={"a.cpp": "int main() {}", "b.md": ""})
    assert status == 0
    assert "Checked 0 structures and commands" in output


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("gone", None, "No such file"),
        ("gone.md", None, "No such file"),
        ("gone.c", None, "No such file"),
        ("a.rst", "", "sphinx-build -b vkrange"),
        ("a.yaml", "", "use `vkrange check`"),
        ("a.md", "\0", "NUL bytes"),
        ("a.md", ":::{note}\n" * 99, "nested more than"),
    ],
)
def test_a_path_that_cannot_be_read_does_not_hide_the_others(vkrange, name, text, cause):
    files = {"b.c": BAD} | ({} if text is None else {name: text})
    status, output, _ = vkrange("scan", name, "b.c", files=files)
    assert (status, places(output)) == (2, [("b.c", 1)])
    assert cause in output
    assert output.endswith("Could not read 1 path.\n")


def test_empty_arguments_are_refused(vkrange):
    assert vkrange("scan", "")[0] == vkrange("scan", ".", "--exclude", "")[0] == 2


def test_what_is_not_checked_gets_a_note(vkrange):
    huge = BAD + "\n" * 2**20
    files = {
        "a.rst": "",
        "b.md": "\n```{vkrange}\nimage: {}\n```",
        "c.h": huge,
        "e.c": f"int deep = {'(' * 5000}1{')' * 5000};\n{BAD}",
        "d.adoc": f"[,c]\n----\n{huge}----",
    }
    status, output, _ = vkrange("scan", ".", files=files)
    assert status == 0
    assert "a.rst:1: note: reStructuredText is not read (1 file)." in output
    assert "b.md:2: note: `{vkrange}` is not read." in output
    assert "e.c:1: note: Some of the code is too involved to follow" in output
    assert output.count(": note: ") == 5
    assert "c.h:1: note: The file is larger than the limit of 1 MiB." in output
    assert "d.adoc:3: note: The block is larger than the limit of 1 MiB." in output


def test_json(vkrange):
    _, output, errors = vkrange("scan", "--format", "json", "a.c", files={"a.c": "\n" + BAD})
    report = json.loads(output)
    (failure,) = report["files"][0]["failures"]
    assert (failure["file"], failure["line"], failure["rule"]) == ("a.c", 2, NO_LEVELS)
    assert (report["summary"]["findings"], report["summary"]["checked"]) == (1, 1)
    assert errors.startswith("1 finding in 1 block of 1 file.")
    assert vkrange("check", "--format", "json", "a.c") == vkrange("check", "--json", "a.c")


ODD_NAME = "a: b,c%0A#é\n::error::d.c"


@pytest.mark.parametrize("command", ["scan", "check"])
def test_a_path_stays_text(vkrange, tmp_path, command):
    status, output, _ = vkrange(command, "--format", "github", ODD_NAME, files={ODD_NAME: BAD})
    (annotation,) = [line for line in output.splitlines() if line.startswith("::")]
    file = "a%3A b%2Cc%250A#é%0A%3A%3Aerror%3A%3Ad.c"
    assert status == 1
    assert annotation.startswith(f"::error file={file},line=1,title={NO_LEVELS}::")

    log = json.loads(vkrange(command, "--format", "sarif", str(tmp_path / ODD_NAME))[1])
    (result,), (rule,) = log["runs"][0]["results"], log["runs"][0]["tool"]["driver"]["rules"]
    place = result["locations"][0]["physicalLocation"]
    assert (log["version"], result["ruleId"], rule["id"]) == ("2.1.0", NO_LEVELS, NO_LEVELS)
    assert re.fullmatch(r"[\w%.]+", place["artifactLocation"]["uri"], re.ASCII)
    assert (unquote(place["artifactLocation"]["uri"]), place["region"]) == (
        ODD_NAME,
        {"startLine": 1},
    )


def test_a_message_stays_text(vkrange):
    name = "[a](b){0}%0A\n::c.md"  # The message quotes it, since there is no such file.
    first, _last = vkrange("scan", "--format", "github", name)[1].splitlines()
    assert "::`[a](b){0}%250A%0A::c.md` cannot be read" in first
    (log,) = json.loads(vkrange("scan", "--format", "sarif", name)[1])["runs"]
    assert log["results"][0]["message"]["text"].startswith(r"`\[a\](b){{0}}%0A")
    assert log["invocations"][0]["executionSuccessful"] is False


@pytest.mark.parametrize(
    ("text", "flags", "status", "words"),
    [
        (TRUE_CLAIM + " # true;", (), 0, "ok <stdin>"),
        (FALSE_CLAIM, (), 1, "<stdin>:3: mismatch"),
        (BAD, (), 1, "<stdin>:1: mismatch"),
        (BAD, ("--stdin-filename", "a.c"), 1, "a.c:1: mismatch"),
        (BAD, ("--stdin-filename", "a.yaml"), 2, "a.yaml:1: error"),
        (BAD, ("-",), 2, "only once"),
    ],
)
def test_check_reads_the_standard_input(vkrange, text, flags, status, words):
    result = vkrange("check", "-", *flags, stdin=text.encode("utf-16"))
    assert result[0] == status
    assert words in result[1] + result[2]


@pytest.mark.parametrize(
    ("command", "name"), [("check", "d/a.yaml"), ("check", "d/a.c"), ("scan", "d/a.c")]
)
def test_the_device_may_be_the_path_of_a_profile(vkrange, command, name):
    files = {
        "my, gpu.json": LAVAPIPE.read_text(),
        "d/a.yaml": "image: {extent: 100000x1}",
        "d/a.c": "VkImageCreateInfo i = {.imageType = VK_IMAGE_TYPE_2D, .format = f, "
        ".extent = {100000, 1, 1}, .mipLevels = 1, .arrayLayers = 1, .samples = s, .usage = u};",
    }
    assert vkrange(command, name, files=files)[0] == 0
    by_path = vkrange(command, name, "--device", "my, gpu.json")
    assert by_path == vkrange(command, name, "--device", "{profile: 'my, gpu.json'}")
    assert by_path[0] == 1
    status, _, errors = vkrange(command, name, "--device", "gone.json")
    assert status == 2
    assert re.search("--device: .*gone.json", errors)


def test_no_front_passes_over_an_unused_let(vkrange, project):
    words = "The code has no `levels`."
    project.page("index.rst", rst(GOOD, ":let: {levels: 1}", name="vkrange-code"))
    build = project.build()
    assert build.status == 1
    assert words in build.log
    status, _, errors = vkrange("check", "a.c", "--let", "{levels: 1}", files={"a.c": GOOD})
    assert status == 2
    assert f"--let: {words}" in errors
    (report,) = check_code(GOOD, let={"levels": 1})
    assert (report.valid, report.mismatches, report.notes) == (True, [], [f"let: {words}"])
    assert check_code(GOOD, let={"levels": 1}, context="int levels;")[0].notes == []


def on_a_terminal(folder, *paths, meanwhile=lambda: None):
    """What a scan writes to its stderr."""
    import fcntl
    import termios

    ours, its = os.openpty()
    fcntl.ioctl(its, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    command = [sys.executable, "-m", "sphinxext_vkrange", "scan", "--json", *paths]
    environment = {**os.environ, "TERM": "xterm"}
    with subprocess.Popen(
        command, cwd=folder, env=environment, stdout=subprocess.PIPE, stderr=its
    ) as process:
        meanwhile()
        assert json.loads(process.communicate()[0])["summary"]["files"] == len(paths)
    shown = b""
    while b"image for" not in shown:
        shown += os.read(ours, 4096)
    os.close(its)
    os.close(ours)
    return shown.decode()


@pytest.mark.slow
def test_a_long_run_on_a_terminal_shows_a_bar(tmp_path):
    (tmp_path / "b.c").write_text(GOOD)
    os.mkfifo(tmp_path / "slow.c")

    def keep_it_waiting():
        with (tmp_path / "slow.c").open("w"):
            time.sleep(0.7)

    shown = on_a_terminal(tmp_path, "slow.c", "b.c", meanwhile=keep_it_waiting)
    assert re.search(r"50%\|.*\| 1/2", shown)
    assert re.search(r"\r +\r0 findings", shown)  # The bar is wiped.
    assert on_a_terminal(tmp_path, "b.c").startswith("0 findings")


@pytest.mark.slow
def test_the_command_loads_only_what_it_needs(tmp_path):
    for name in ("a.md", "b.md"):
        (tmp_path / name).write_text("")
    script = "import sys; from sphinxext_vkrange.cli import main; main(); print(*sys.modules)"
    scanning = run(sys.executable, "-c", script, "scan", tmp_path).stdout.split()
    assert {"markdown_it", "tqdm", "sphinx"} & set(scanning) == {"markdown_it"}
    explaining = run(sys.executable, "-c", script, "explain", "02961").stdout.split()
    assert {"yaml", "markdown_it", "tree_sitter"} & set(explaining) == {"yaml"}


def shown_in_the_manual(key):
    tokens = MarkdownIt().parse((ROOT / "docs/ci.md").read_text(encoding="utf-8"))
    shown = [yaml.safe_load(it.content) for it in tokens if it.info == "{code-block} yaml"]
    return next(data for data in shown if key in data)


def test_the_job_in_the_manual(vkrange):
    command = shown_in_the_manual("jobs")["jobs"]["vkrange"]["steps"][-1]["run"]
    status, output, _ = vkrange(*command.split()[1:], files={"docs/a.md": f"```c\n{BAD}\n```"})
    assert status == 1
    assert output.startswith("::error file=docs/a.md,line=2,")


def test_the_hook_takes_the_files_that_the_scan_reads():
    (hook,) = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
    known = (*suffixes.SCANNED, *suffixes.RST, *suffixes.EXAMPLE)
    assert tuple(it for it in known if re.search(hook["files"], f"a{it}")) == suffixes.SCANNED


def commit(folder):
    git = (program("git"), "-C", folder, "-c", "user.name=a", "-c", "user.email=a@example.org")
    for command in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "All"]):
        assert run(*git, *command).returncode == 0
    return run(*git, "rev-parse", "HEAD").stdout.strip()


@pytest.mark.slow
def test_the_hook_under_pre_commit(tmp_path):
    ours, users = tmp_path / "ours", tmp_path / "users"
    shutil.copytree(ROOT / "sphinxext_vkrange", ours / "sphinxext_vkrange")
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore", ".pre-commit-hooks.yaml"):
        shutil.copy(ROOT / name, ours)
    config = shown_in_the_manual("repos")
    config["repos"][0] |= {"repo": ours.as_uri(), "rev": commit(ours)}
    users.mkdir()
    (users / ".pre-commit-config.yaml").write_text(yaml.safe_dump(config))
    (users / "plain.cpp").write_text("int main() { return 0; }\n")
    (users / "page.md").write_text(f"```cpp\n{BAD}\n```\n")
    commit(users)
    # The hook's environment borrows our dependencies, so that the test needs no network.
    environment = os.environ | {
        "PRE_COMMIT_HOME": str(tmp_path / "cache"),
        "PYTHONPATH": sysconfig.get_path("purelib"),
        "PIP_NO_INDEX": "1",
        "PIP_NO_DEPS": "1",
        "PIP_IGNORE_INSTALLED": "1",
        "PIP_NO_BUILD_ISOLATION": "0",  # For pip, 0 turns the isolation off.
        "VIRTUALENV_NO_PERIODIC_UPDATE": "1",
    }
    command = (sys.executable, "-m", "pre_commit", "run", "--files")
    passed = run(*command, "plain.cpp", cwd=users, env=environment)
    assert (passed.returncode, "Passed" in passed.stdout) == (0, True), passed.stdout
    failed = run(*command, "plain.cpp", "page.md", cwd=users, env=environment)
    assert (failed.returncode, places(failed.stdout)) == (1, [("page.md", 2)])


FILL = "VkImageCreateInfo info{.imageType = VK_IMAGE_TYPE_2D, .mipLevels = 1, .arrayLayers = 1};"
CREATE = "vmaCreateImage(allocator, &info, &how, &depth, &allocation, nullptr);"
SECOND_LAYER = (
    "VkImageViewCreateInfo v{.image = depth, .viewType = VK_IMAGE_VIEW_TYPE_2D,"
    " .subresourceRange{.baseArrayLayer = 1, .layerCount = 1}};"
)


@pytest.mark.parametrize(
    ("blocks", "is_found"),
    [
        ([FILL, CREATE], True),
        ([FILL, "int other = 1;", CREATE], True),
        (
            [
                "VkImageCreateInfo info{};\ninfo.imageType = VK_IMAGE_TYPE_2D;",
                "info.arrayLayers = 1;",
                CREATE,
            ],
            True,
        ),
        ([FILL, "info.arrayLayers = 6;", CREATE], False),
        ([FILL, "adjust(info);", CREATE], False),
        ([FILL + "\n...", CREATE], False),
        ([FILL, "// ...\n" + CREATE], False),
        ([FILL, "void cube() { info.arrayLayers = 6; }", CREATE], False),
        ([FILL + "\n" + CREATE.replace("depth", "first"), CREATE], False),
    ],
)
def test_a_structure_is_carried_to_the_block_that_uses_it(vkrange, blocks, is_found):
    page = "".join(f"```cpp\n{block}\n```\n" for block in [*blocks, SECOND_LAYER])
    _, output, _ = vkrange("scan", "a.md", files={"a.md": page})
    assert (("a.md", page.count("\n") - 1) in places(output)) == is_found


def test_a_hazard_can_be_expected_explained_and_reported_as_sarif(vkrange):
    hazard = "SYNC-HAZARD-WRITE-AFTER-WRITE"
    files = {"a.yaml": "sync: true\nimage: {currentLayout: GENERAL}\nsteps:\n"}
    files["a.yaml"] += "  - clearColor: {imageLayout: GENERAL}\n" * 2
    files["b.yaml"] = f"{files['a.yaml']}expect: {hazard}"
    assert vkrange("check", "b.yaml", files=files)[0] == 0
    (run,) = json.loads(vkrange("check", "--format", "sarif", "a.yaml")[1])["runs"]
    (rule,) = run["tool"]["driver"]["rules"]
    assert rule["id"] == hazard
    assert f"{hazard}\n{rule['helpUri']}\n" in vkrange("explain", hazard)[1]
