"""Pages with one false claim, and every single slip that can be made in their markup."""

import json
import re

from support import FALSE_CLAIM, TRUE_CLAIM, indent, myst, rst

RANGE = "VkImageSubresourceRange r = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};"
CODE_OPTIONS = (":caption: A range", ":expect: {levelCount: 9}")
CASES = "image: {mipLevels: 2}\nrange: {}\ncases:\n  - {range: {levelCount: 1}, expect: 01720}"
BLOCK_STYLE = "image: {mipLevels: 2}\nrange:\n  levelCount: 1\nexpect:\n  levelCount: 9"


def _pages(write, role):
    code = {"name": "vkrange-code"}
    return [
        write(FALSE_CLAIM, ":caption: Cubes"),
        write(CASES),
        write(BLOCK_STYLE),
        write(RANGE, *CODE_OPTIONS, argument="cpp", **code),
        write(RANGE, CODE_OPTIONS[1], **code),
        write(TRUE_CLAIM, ":name: NAME") + f"It is {role('vkrange')}`NAME layer.99.face`.\n",
        f"See {role('vuid')}`99999` there.\n",
        write("Why.", name="vkrange-rule", argument="02960"),
    ]


#: Each is the suffix of a file and its text. NAME stands for a label that no other page has.
PAGES = [
    *((".rst", text) for text in _pages(rst, ":{}:".format)),
    *((".md", text) for text in _pages(myst, "{{{}}}".format)),
    (".rst", ".. admonition:: Title\n\n" + indent(rst(FALSE_CLAIM))),
    (".md", f"````{{note}}\n{myst(FALSE_CLAIM)}````\n"),
    (".md", myst(RANGE, name="vkrange-code", fence=":::") + myst(FALSE_CLAIM, fence=":::")),
    (".md", myst(RANGE, "---", "expect: {levelCount: 9}", "---", name="vkrange-code")),
]


def slips(text):
    """A blank line, an indent, a colon, a dot or a brace, dropped or added."""
    lines = f"Before.\n\n{text.rstrip()}\n\nAfter.\n".split("\n")
    for index, line in enumerate(lines[1:-2], 1):
        changes = [["", line], *([" " * width + line] for width in (1, 3))] if line else [[]]
        changes += [[line[width:]] for width in (1, 2, 3) if line.startswith(" " * width)]
        if RANGE not in line:  # That is code, not markup.
            changes += [[line[: m.start()] + line[m.end() :]] for m in re.finditer("[:.{}]", line)]
            # Beside any punctuation, and at either end of each word.
            places = {at for m in re.finditer(r"\w+|\S", line) for at in m.span()}
            changes += [[line[:at] + mark + line[at:]] for at in sorted(places) for mark in ":.{}"]
        for change in changes:
            yield "\n".join([*lines[:index], *change, *lines[index + 1 :]])


def every_slip():
    return list(dict.fromkeys((suffix, each) for suffix, text in PAGES for each in slips(text)))


def passing(project, pages):
    """Build all the pages at once, and give those on which nothing failed."""
    project.with_myst()
    names = [f"p{number}{suffix}" for number, (suffix, _text) in enumerate(pages)]
    for name, (_suffix, text) in zip(names, pages, strict=True):
        project.write(name, text.replace("NAME", name.partition(".")[0]))
    report = json.loads(project.build("vkrange").read("report.json"))
    failed = {each["file"] for each in report["examples"] + report["others"] if each["failures"]}
    return [page for name, page in zip(names, pages, strict=True) if name not in failed]
