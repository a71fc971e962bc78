"""Which line of the listing each step of a timeline links to."""

import re
from html import unescape

from support import rst
from support.excerpts import MAKE, MOVE, PROGRAM

STEPS = [
    "- barrier: {oldLayout: UNDEFINED, newLayout: GENERAL}",
    "- clearColor: {imageLayout: GENERAL}",
]
CLEAR = "vkCmdClearColorImage(cmd, image, VK_IMAGE_LAYOUT_GENERAL, &black, 1, &all);"
CODE = f"""VkImageSubresourceRange all = {{VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
void wipe(int number) {{
    {CLEAR}
}}
void both() {{
    wipe(1);
    wipe(2);
}}
int main() {{
    both();
    for (int i = 0; i < 2; i++)
        wipe(3);
}}"""


def linked_lines(block):
    """The text of the line that each step links to."""
    lines = dict(re.findall(r'<span id="([^"]+)" class="vkrange-line[^>]*>(.*)', block))
    targets = re.findall(r'href="#([^"]+)" class="vkrange-step', block)
    return [unescape(re.sub("<.*?>", "", lines[target])).strip() for target in targets]


def test_each_step_links_to_the_line_that_tells_it_from_the_others(project):
    project.write("steps.yaml", "\n".join(["", "", "image: {extent: 8x8}", "steps:", *STEPS]))
    project.write("wipe.cpp", CODE)
    project.write("main.cpp", PROGRAM)
    project.write("make.h", MAKE)
    clear = next(line.strip() for line in PROGRAM.split("\n") if "vkCmdClear" in line)

    def code(*options):
        return rst("", ":file: wipe.cpp", ":image: {extent: 8x8}", *options, name="vkrange-code")

    expected = {
        rst("", ":file: steps.yaml"): STEPS,
        rst("", ":file: steps.yaml", ":show: diagrams"): [],
        code(): ["wipe(1);", "wipe(2);", "wipe(3);", "wipe(3);"],
        code(":lines: 1-4,9,11-13"): ["wipe(3);", "wipe(3);"],
        code(":function: wipe"): [CLEAR] * 4,
        code(":function: both", ":lines: 3"): ["wipe(2);"],
        rst("", ":show: source diagrams", name="vkrange-program", argument="main.cpp"): [
            MOVE,
            clear,
        ],
        rst(f"{MOVE}\n...\n{clear}", ":excerpt:", name="vkrange-code"): [MOVE, clear],
    }
    project.page("index.rst", "".join(expected))
    build = project.build("html", "-W")
    assert build.status == 0, build.log
    blocks = build.read().split('class="vkrange docutils')[1:]
    assert list(map(linked_lines, blocks)) == list(expected.values())
