"""The options of `vkrange-code` that pick lines and put a program together, through every front."""

import re

from support import myst, rst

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
