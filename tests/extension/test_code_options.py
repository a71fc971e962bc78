"""The options of `vkrange-code` that pick lines and put a program together, through every front."""

import json
import re
import sys

import pytest
from support import ROOT, myst, numbers, rst, run

from sphinxext_vkrange import ExampleError, check_code

HELPERS = (ROOT / "docs/helpers.h").read_text(encoding="utf-8")
CREATE = "VkImage image = createTexture(64, 64, 3);"

RANGES = """\
void ranges() {
    VkImageSubresourceRange good = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};
    // begin
    VkImageSubresourceRange no_levels = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 0, 1};
    VkImageSubresourceRange other = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 2, 0, 1};
    VkImageSubresourceRange no_layers = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 0};
    // end
}
"""


def code_rst(body, *options):
    return rst(body, *options, name="vkrange-code")


def code_myst(body, *options):
    return myst(body, *options, name="vkrange-code")


def listings(html):
    return re.findall(r'class="vkrange-source.*?<pre>(.*?)</pre>', html, re.DOTALL)


def without_tags(html):
    return re.sub(r"<[^>]*>", "", html)


def test_lines_are_shown_as_literalinclude_shows_them(project):
    choices = [
        (":lines: 2,5", ":dedent:"),
        (":lines: 5,2", ":dedent: 2", ":linenos:"),
        (":lines: -2, 8-", ":emphasize-lines: 2-"),
        (":start-after: begin", ":end-before: end", ":lines: 2", ":dedent: 0"),
    ]
    project.write("ranges.cpp", RANGES)
    ours = (code_rst("", ":file: ranges.cpp", *options) for options in choices)
    theirs = (
        rst(
            "",
            ":language: cpp",
            ":class: vkrange-source",
            *options,
            name="literalinclude",
            argument="ranges.cpp",
        )
        for options in choices
    )
    project.page("index.rst", "".join([*ours, *theirs]))
    build = project.build()
    assert (build.status, build.log) == (0, "")
    shown = listings(build.read())
    assert len(shown) == 8
    assert shown[:4] == shown[4:]
    assert 'class="linenos"' in shown[1] and 'class="hll"' in shown[2]


def test_only_the_picked_lines_are_checked_and_errors_keep_their_lines(project):
    project.write("ranges.cpp", RANGES)
    for lines, at_fault in (("2,6", [6]), ("6,2,4", [4, 6]), ("2,5", [])):
        project.page("index.rst", code_rst("", ":file: ranges.cpp", f":lines: {lines}"))
        assert project.build("vkrange", "-E").places == [("ranges.cpp", line) for line in at_fault]


def test_flags_work_in_both_forms_of_myst_and_in_latex(project):
    body = RANGES.split("\n")[1]
    project.with_myst()
    project.list_pages()
    project.page(
        "page.md",
        code_myst("\n" + body, ":linenos:", ":dedent: 3", ":emphasize-lines: 1")
        + code_myst(body, "---", "linenos: true", "dedent:", "emphasize-lines: [1]", "---"),
    )
    first, second = listings(project.build().read("page.html"))
    assert without_tags(first).startswith("1 VkImage") and 'class="hll"' in first
    assert without_tags(second).startswith("1VkImage") and 'class="hll"' in second
    latex = project.build("latex").read("test.tex")
    assert latex.count("numbers=left") == latex.count("hllines={, 1,}") == 2


def test_a_bad_choice_of_lines_is_an_error_at_its_option(project):
    causes = {
        ":lines: 9": "there are 8 lines",
        ":lines: 0": "counted from 1",
        ":lines: 5-2": "backwards",
        ":lines: two": "no line or run",
        ":lines: -": "no line or run",
        ":emphasize-lines: 3-99": "past the end",
        ":dedent: 2": "cut into `void ranges() {`",
        ":dedent: -1": "a number",
        ":linenos: 3": "no value",
    }
    project.write("ranges.cpp", RANGES)
    project.page("index.rst", "".join(code_rst("", ":file: ranges.cpp", it) for it in causes))
    errors = project.build("vkrange").errors
    for (option, cause), (file, line, message) in zip(causes.items(), errors, strict=True):
        assert (file, line) == project.line("index.rst", option)
        assert message.startswith(option.split()[0]) and cause in message


def move(level, old="UNDEFINED", new="GENERAL"):
    return f"transition(image, {level}, VK_IMAGE_LAYOUT_{old}, VK_IMAGE_LAYOUT_{new});"


def a_range(first="0", count="1"):
    return f"VkImageSubresourceRange r = {{VK_IMAGE_ASPECT_COLOR_BIT, {first}, {count}, 0, 1}};"


def broken_rules(build):
    examples = json.loads(build.read("report.json"))["examples"]
    return [[it["rule"][-5:] for it in example.get("broken", ())] for example in examples]


@pytest.mark.parametrize(("name", "block"), [("page.rst", code_rst), ("page.md", code_myst)])
def test_a_group_is_one_program_and_each_block_answers_for_itself(project, name, block):
    project.with_myst()
    project.list_pages()
    project.write("helpers.h", HELPERS)
    wrong = move(0, "TRANSFER_DST_OPTIMAL")
    project.page(
        name,
        block("const int TOP = 0;", ":group: a", ":context: helpers.h")
        + block(f"{CREATE}\n{move('TOP')}", ":group: a")
        + block(f"{move(2, 'GENERAL')}", ":group: b", ":context: helpers.h")
        + block(wrong, ":group: a", ":expect: 01197")
        + block(move(1), ":group: a", ":context: helpers.h"),
    )
    build = project.build("vkrange")
    assert (build.status, build.log) == (0, "")
    assert broken_rules(build) == [[], [], [], ["01197"], []]


def test_a_groups_image_device_and_let_carry_on(project):
    options = (":image: {mipLevels: 2}", ":let: {first: 1, count: 1}", ":device: {apiVersion: 1.0}")
    view = """VkImageViewCreateInfo view{};
view.image = image;
view.viewType = VK_IMAGE_VIEW_TYPE_CUBE_ARRAY;
..."""
    project.page(
        "index.rst",
        code_rst("int unused;", ":group: a", *options)
        + code_rst(f"{{ {a_range('first', 'count')} }}", ":group: a", ":expect: {levelCount: 1}")
        + code_rst(a_range("first", "count"), ":group: a", ":let: {count: 2}", ":expect: invalid")
        + code_rst("int unused;", ":group: b", ":device: {features: {imageCubeArray: false}}")
        + code_rst(view, ":group: b", ":expect: 01004"),
    )
    build = project.build("vkrange")
    assert (build.status, build.log) == (0, "")


def test_what_a_group_leaves_unchecked_fails(project):
    project.page(
        "index.rst",
        code_rst("int a;", ":group: empty")
        + code_rst("int b;", ":group:  empty")
        + code_rst("{" + a_range(count="levels") + "}", ":group: misspelt", ":let: {levles: 1}")
        + code_rst("int c;", ":group: misspelt", ":expect: invalid"),
    )
    build = project.build()
    nothing, misspelt, claim = build.errors
    assert nothing[:2] == project.line("index.rst", ":group: empty")
    assert "Nothing in any block" in nothing[2] and "Nothing in any block" in build.read()
    assert misspelt[:2] == project.line("index.rst", ":let:")
    assert "Nothing in this code" in claim[2]


def test_a_fault_in_other_code_points_there_and_names_no_absolute_path(project):
    project.write("parts/helpers.h", HELPERS)
    helper = f"void pick(int count) {{\n{a_range(count='count')}\n}}"
    project.page(
        "index.rst",
        code_rst(f"{CREATE}\n{move(3)}", ":context: parts/helpers.h")
        + code_rst(helper, ":group: a")
        + code_rst("pick(0);", ":group: a"),
    )
    build = project.build()
    assert build.places == [
        project.line("parts/helpers.h", "subresourceRange"),
        project.line("index.rst", "VkImageSubresourceRange"),
    ]
    for (_, _, message), call in zip(
        (build.errors[0], build.errors[-1]), (move(3), "pick(0)"), strict=True
    ):
        assert f"line {project.line('index.rst', call)[1]}" in message
    assert str(project.source) not in build.read()


def test_bad_input_in_a_context_file_names_it_at_the_call(project):
    project.write("bad.h", "\n\n" + HELPERS.replace("R8G8B8A8_UNORM", "R8G8B8A8_UNROM"))
    project.page("index.rst", code_rst(CREATE, ":context: bad.h"))
    ((file, line, message),) = project.build("vkrange").errors
    assert (file, line) == project.line("index.rst", CREATE)
    assert "line 6 of bad.h" in message


def test_a_context_file_is_a_dependency(project):
    project.page("index.rst", code_rst(a_range(count="LEVELS"), ":context: a.h b.h"))
    project.write("a.h", "const int ONE = 1;")
    assert project.build().places == [project.line("index.rst", ":context:")]
    project.write("b.h", "const int LEVELS = ONE;")
    assert project.build().status == 0
    project.write("a.h", "const int ONE = 0;")
    assert "01720" in project.build().log


def test_a_function_is_shown_alone_and_the_whole_program_is_checked(project):
    function = f"void prepare(VkImage image) {{\n    {move(0)}\n    {move(1)}\n}}"
    main = f"int main() {{\n{CREATE}\n{move(2)}\nprepare(image);\n}}"
    project.write("good.cpp", f"{HELPERS}\n{function}\n{main}")
    project.write("bad.cpp", f"{HELPERS}\n{function}\n{main.replace('image, 2', 'image, 3')}")
    project.page(
        "index.rst",
        code_rst("", ":file: good.cpp", ":function: prepare")
        + code_rst("", ":file: good.cpp", ":function: prepare", ":lines: 3"),
    )
    build = project.build()
    assert (build.status, build.log) == (0, "")
    assert [without_tags(it).strip() for it in listings(build.read())] == [function, move(1)]
    assert build.read().count("one of 2 steps</p>") == 2
    project.page(
        "index.rst",
        code_rst("", ":file: bad.cpp", ":function: prepare")
        + code_rst("", ":file: good.cpp", ":function: prepair"),
    )
    build = project.build()
    assert build.places == [
        project.line("bad.cpp", "subresourceRange"),
        project.line("index.rst", "vkrange-code", 1),
    ]
    assert "01486" in build.read()


def test_every_cell_of_a_sweep_has_to_be_valid_unless_it_is_claimed_not_to_be(project):
    body = a_range("first", "count")
    sweep = (":image: {extent: 8x8, mipLevels: 4}", ":sweep: {first: [0, 2], count: [2, 4]}")
    project.page(
        "index.rst",
        code_rst(body, *sweep, ":expect: {validCells: [[0, 0x2], [0, 4], [2, 2]]}")
        + code_rst(body + " // unclaimed", *sweep)
        + code_rst(body, *sweep, ":expect: {validCells: [[0, 2], [0, 4]]}")
        + code_rst(f"const int count = 0;\n{a_range(count='count')}", ":sweep: {count: [1, 2]}")
        + code_rst(body, ":sweep: {first: [0, 1]}", ":let: {count: 1}", ":expect: {levelCount: 1}"),
    )
    build = project.build()
    unclaimed, valid = build.errors
    assert unclaimed[:2] == project.line("index.rst", "unclaimed")
    assert unclaimed[2].startswith('Cell "2, 4": Expected a valid example')
    assert valid[:2] == project.line("index.rst", "[[0, 2], [0, 4]]}")
    assert valid[2].startswith('Cell "2, 2": Expected an invalid example')
    assert build.read().count('<table class="vkrange-sweep">') == 3
    assert build.read().count("2 of 2 cells valid") == 2


def test_a_cell_shows_all_that_it_breaks_and_points_into_helpers(project):
    project.write("helpers.h", HELPERS)
    body = f"{CREATE}\n{move('level')}\n{a_range(count='3 - level')}"
    project.page("index.rst", code_rst(body, ":context: helpers.h", ":sweep: {level: [0, 3]}"))
    build = project.build()
    assert project.line("helpers.h", "subresourceRange") in build.places
    (row,) = re.findall(r"<tr><td>3</td>.*", build.read())
    assert "01486" in row and "01720" in row


def test_a_sweep_reaches_into_the_earlier_blocks_and_not_into_the_later(project):
    project.write("helpers.h", HELPERS)
    create = "const int levels = 3;\nVkImage image = createTexture(64, 64, levels);"
    project.page(
        "index.rst",
        code_rst(create, ":group: a", ":context: helpers.h")
        + code_rst(
            move(1), ":group: a", ":sweep: {levels: [1, 2, 20]}", ":expect: {validCells: [2]}"
        )
        + code_rst(move(2), ":group: a"),
    )
    build = project.build("vkrange")
    assert (build.status, build.log) == (0, "")


def test_a_bad_sweep_is_an_error(project):
    many = list(range(11))
    causes = {
        (":sweep: [1, 2]",): "one or two names",
        (":sweep: {a: [1], b: [1], c: [1]}",): "one or two names",
        (":sweep: {count: 1}",): "a list of values",
        (":sweep: {count: [[]], first: []}",): "a list of values",
        (f":sweep: {{count: {many}, first: {many}}}",): "121 cells",
        (":sweep: {cuont: [1]}",): "cuont",
        (":sweep: {count: [1]}", ":expect: {validCells: [2]}"): "not a cell",
        (":expect: {validCells: [2]}",): "goes with `sweep`",
    }
    project.page("index.rst", "".join(code_rst(a_range("first", "count"), *it) for it in causes))
    errors = project.build("vkrange").errors
    for cause, (_, _, message) in zip(causes.values(), errors, strict=True):
        assert cause in message


def test_several_steps_get_a_timeline_that_starts_where_the_group_was(project):
    project.write("helpers.h", HELPERS)
    later = f"{move(1)}\n{move(0, 'TRANSFER_DST_OPTIMAL')}"
    project.page(
        "index.rst",
        code_rst(f"{CREATE}\n{move(0)}", ":group: a", ":context: helpers.h")
        + code_rst(later, ":group: a", ":expect: 01197"),
    )
    build = project.build()
    assert (build.status, build.read().count("A timeline of")) == (0, 1)
    assert "Step 1 needs DST in" in build.read() and "other code left it in GEN" in build.read()


def test_a_long_program_shows_its_faults_and_sums_up_the_rest(project):
    ranges = [f"{{ {a_range(count=int(index % 10 != 9))} }}" for index in range(100)]
    body = "\n".join(ranges)
    project.page("index.rst", code_rst(body, ":expect: 01720"))
    html = project.build().read()
    assert html.count('class="vkrange-result"') == 5
    assert "100 structures and commands, 10 invalid" in html and "6 more that fail" in html
    project.page("index.rst", code_rst(body, ":expect: 01720", ":show: all-rules"))
    assert project.build().read().count('class="vkrange-result"') == 100


def test_the_scan_has_a_pages_earlier_blocks_in_sight(project):
    project.configure("vkrange_scan_code_blocks = True")
    project.list_pages()
    call = rst(f"{CREATE}\n{move(3)}", name="code-block", argument="cpp")
    project.page("a.rst", rst(HELPERS, name="code-block", argument="cpp") + call)
    project.page("b.rst", call)
    found = re.findall(r"(\w+\.rst):(\d+): WARNING: .*01486", project.build("vkrange").log)
    assert [(name, int(line)) for name, line in found] == [
        project.line("a.rst", "subresourceRange")
    ]


def test_pytest_runs_a_block_of_a_group_by_itself(project):
    project.page(
        "index.rst",
        code_rst("const int NONE = 0;", ":group: a")
        + code_rst(a_range(count="NONE"), ":group: a", ":name: second"),
    )
    command = ("-m", "pytest", "--vkrange", "source", "-k", "second")
    done = run(sys.executable, *command, cwd=project.source.parent)
    assert "1 failed, 1 deselected" in done.stdout and "01720" in done.stdout


def test_python_takes_the_texts_of_the_context():
    reports = check_code(f"{CREATE}\n{move(3)}", context=["", HELPERS])
    (report,) = (report for report in reports if not report.valid)
    assert "01486" in numbers(report.broken)
    assert (report.mismatches[0].line, report.mismatches[0].origin) == (2, ("context[1]", 20))
    assert len(check_code(f"{CREATE}\n{move(0)}", context=HELPERS)) == len(reports)
    with pytest.raises(ExampleError, match="context"):
        check_code(CREATE, context=[ROOT])


@pytest.mark.slow
def test_the_command_takes_context_files(tmp_path):
    def vkrange(*arguments):
        return run(sys.executable, "-m", "sphinxext_vkrange", *arguments, cwd=tmp_path)

    (tmp_path / "helpers.h").write_text(HELPERS)
    (tmp_path / "main.cpp").write_text(f"{CREATE}\n{move(0)}\n{move(3)}")
    done = vkrange("check", "main.cpp", "--context", "helpers.h")
    assert done.returncode == 1
    assert "helpers.h:20: mismatch" in done.stderr and "20 |     barrier.subres" in done.stderr
    (file,) = json.loads(vkrange("check", "--json", "main.cpp", "--context", "helpers.h").stdout)[
        "files"
    ]
    assert (file["failures"][0]["file"], file["failures"][0]["line"]) == ("helpers.h", 20)
    vkrange("draw", "main.cpp", "--context", "helpers.h", "-o", "out.svg")
    assert "A timeline of" in (tmp_path / "out.svg").read_text(encoding="utf-8")
    done = vkrange("check", "main.cpp", "--context", "lost.h")
    assert done.returncode == 2 and "--context: `lost.h` cannot be read" in done.stderr
    (tmp_path / "view.yaml").write_text("image: {}")
    done = vkrange("check", "view.yaml", "--context", "helpers.h")
    assert done.returncode == 2 and "for C and C++" in done.stderr
