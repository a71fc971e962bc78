"""Measure the speed figures of the manual. Each is a ratio of two runs on this machine.

python tests/benchmark.py [--only NAME...] [--rounds N]
    [--layer COMMAND --cases FILE --commands FILE]
"""

import argparse
import compileall
import io
import json
import os
import re
import resource
import shlex
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import redirect_stdout
from gettext import NullTranslations
from pathlib import Path

from support import ROOT
from support.limits import LIMITS, RUNAWAYS, run_away
from support.tutorial import tutorial

from sphinxext_vkrange import ExampleError, check, cli
from sphinxext_vkrange.engine.sync.effects import MASK_MEMBERS
from sphinxext_vkrange.readers import defaults
from sphinxext_vkrange.words import translation

PER_PAGE = 20
PROSE = "Probe set {n} keeps its cubes side by side, and the view below takes some of them.\n\n"
IMAGE = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><text>{n}</text></svg>'
TIME_CHECK_CODE = """import sys, time
from sphinxext_vkrange import check_code
code = sys.stdin.read()
assert check_code(code)
start = time.process_time()
check_code(code + "\\n")
print(time.process_time() - start)"""
TEXTURE = """#include "all.h"
#include "texture@.h"
static VkImage create(void) {
    VkImageCreateInfo info = {.imageType = VK_IMAGE_TYPE_2D, .format = VK_FORMAT_R8_UNORM,
        .extent = {64, 64, 1}, .mipLevels = 1, .arrayLayers = LAYERS_@, .samples = 1,
        .usage = VK_IMAGE_USAGE_TRANSFER_DST_BIT};
    VkImage image;
    vkCreateImage(device, &info, NULL, &image);
    return image;
}
void texture@(VkCommandBuffer cmd) {
    VkImageMemoryBarrier barrier = {.newLayout = VK_IMAGE_LAYOUT_GENERAL, .image = create(),
        .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, LAYERS_@}};
    vkCmdPipelineBarrier(cmd, from, to, 0, 0, NULL, 0, NULL, 1, &barrier);
}
"""


def cube_example(n):
    side, base, cubes = 16 << n % 5, n // 15, 1 + n // 5 % 3
    return [
        f"image: {{extent: {side}x{side}, mipLevels: 4, arrayLayers: {base + 6 * cubes}, "
        "flags: CUBE_COMPATIBLE}",
        f"view: {{viewType: CUBE_ARRAY, baseMipLevel: 1, baseArrayLayer: {base}}}",
        f"expect: {{cubes: {cubes}}}",
    ]


def checked(n, _folder):
    return ".. vkrange::\n\n" + "".join(f"   {line}\n" for line in cube_example(n)) + "\n"


def by_hand(n, folder):
    text = checked(n, folder).replace("vkrange::", "code-block:: yaml")
    text += ".. list-table::\n   :header-rows: 1\n\n   * - Result\n     - Rule\n     - Why\n"
    for row in range(5):
        text += f"   * - holds\n     - `rule-{row} <https://example.org/#{row}>`__\n"
        text += f"     - ``baseArrayLayer`` {n} is one of the layers.\n"
    for name in (f"grid-{n}.svg", f"net-{n}.svg"):
        (folder / name).write_text(IMAGE.format(n=n))
        text += f"\n.. image:: {name}\n"
    return text + "\n"


def prose_only(_n, _folder):
    return ""


def project(root, pages, example, has_extension=False, settings=""):
    (folder := Path(tempfile.mkdtemp(dir=root)) / "source").mkdir()
    extensions = ["sphinxext_vkrange"] if has_extension or example is checked else []
    (folder / "conf.py").write_text(f"extensions = {extensions}\n{settings}")
    toctree = "\n.. toctree::\n   :glob:\n\n   page*\n" if pages else ""
    (folder / "index.rst").write_text(f"Probes\n======\n{toctree}")
    for page in range(pages):
        numbers = range(page * PER_PAGE, (page + 1) * PER_PAGE)
        body = "".join(PROSE.format(n=n) + example(n, folder) for n in numbers)
        (folder / f"page{page}.rst").write_text(f"Page {page}\n=========\n\n{body}")
    return folder


def build(folder, is_fresh=True):
    """Seconds, peak MiB and the log of one HTML build."""
    if is_fresh:
        shutil.rmtree(folder.parent / "html", ignore_errors=True)
    command = [sys.executable, "-m", "sphinx", "-W", str(folder), str(folder.parent / "html")]
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        log = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"The build failed:\n{log}")
    return time.perf_counter() - start, usage.ru_maxrss / 1024, log


def side_by_side(folders, rounds):
    """The mean seconds and MiB of each project, built in turn.

    A long build averages out changes in the machine's pace, and the median of short ones would not.
    """
    runs = [[build(folder)[:2] for folder in folders] for _ in range(rounds)]
    by_project = zip(*runs, strict=True)
    return [tuple(map(statistics.mean, zip(*each, strict=True))) for each in by_project]


def report(what, ours, theirs, unit):
    print(f"{what}: {ours / theirs:.2f} ({ours:.3g} against {theirs:.3g} {unit})", flush=True)


def pages(root, arguments):
    folders = [project(root, 50, checked), project(root, 50, by_hand)]
    ours, theirs = side_by_side(folders, arguments.rounds)
    report("1,000 examples against the same by hand, time", ours[0], theirs[0], "s")
    report("1,000 examples against the same by hand, peak memory", ours[1], theirs[1], "MiB")


def collector(root, arguments):
    # The extension has Python collect garbage less often, which would help the pages by hand too.
    folders = [project(root, 50, checked), project(root, 50, by_hand, has_extension=True)]
    ours, helped = side_by_side(folders, arguments.rounds)
    report("The time, if the pages by hand load the extension too", ours[0], helped[0], "s")


def scale(root, _arguments):
    # A sidebar lists every page on every page, and that would drown the examples' time.
    costs, settings = [], "html_sidebars = {'**': []}"
    for count in (50, 500):
        folders = [project(root, count, kind, True, settings) for kind in (checked, prose_only)]
        ours, prose = side_by_side(folders, 5)
        report(f"Peak memory of {count} pages against their prose", ours[1], prose[1], "MiB")
        costs.append((ours[0] - prose[0]) / count / PER_PAGE * 1000)
    report("Cost of an example among 10,000 against among 1,000", costs[1], costs[0], "ms")
    changes = re.search(r"\d+ added, \d+ changed", build(folders[0], is_fresh=False)[2])
    print("An unchanged rebuild reads:", changes[0])


def loading(root, _arguments):
    ours, bare = side_by_side([project(root, 0, kind) for kind in (checked, prose_only)], 21)
    report("An empty project with the extension against without", ours[0], bare[0], "s")


def fastest(run, rounds):
    times = []
    for _ in range(rounds):
        defaults._shared_image.cache_clear()  # Or a later round would not check its images.
        start = time.perf_counter()
        run()
        times.append(time.perf_counter() - start)
    return min(times)


def steps(_root, _arguments):
    def sequence(count, layers):
        """Each step moves one layer, and no two the same one if there are enough."""
        barriers = [
            {
                "baseArrayLayer": index * 7919 % count * (layers // count),
                "layerCount": 1,
                "oldLayout": "UNDEFINED",
                "newLayout": "GENERAL" if index % 2 else "TRANSFER_DST_OPTIMAL",
            }
            for index in range(count)
        ]
        image = {"extent": "64x64", "mipLevels": 4, "arrayLayers": layers, "usage": "TRANSFER_DST"}
        return {"image": image, "steps": [{"barrier": barrier} for barrier in barriers]}

    def microseconds_each(example):
        """Over 10,000 steps, however many runs that takes."""
        start = time.process_time()
        for _ in range(10_000 // len(example["steps"])):
            assert check(example).valid
        return (time.process_time() - start) * 100

    for what, layers in (("of one layer", 1), ("each on another of 4 billion layers", 2**32 - 2)):
        both = sequence(10_000, layers), sequence(1000, layers)
        rounds = [list(map(microseconds_each, both)) for _ in range(5)]
        long, short = map(statistics.median, zip(*rounds, strict=True))
        report(f"A step among 10,000 against among 1,000, {what}", long, short, "µs")


def sync(_root, _arguments):
    def move(old, new, masks, **members):
        named = dict(zip(MASK_MEMBERS, masks.split(), strict=True))
        return {"barrier2": {"oldLayout": old, "newLayout": new, **named, **members}}

    def upload(**layer):
        return [
            move("UNDEFINED", "TRANSFER_DST_OPTIMAL", "COPY NONE COPY TRANSFER_WRITE", **layer),
            {
                "copyBufferToImage": {
                    "imageLayout": "TRANSFER_DST_OPTIMAL",
                    "imageSubresource": layer,
                }
            },
        ]

    def read_back(**layer):
        masks = "COPY TRANSFER_WRITE COPY TRANSFER_READ"
        return [
            move("TRANSFER_DST_OPTIMAL", "TRANSFER_SRC_OPTIMAL", masks, **layer),
            {
                "copyImageToBuffer": {
                    "imageLayout": "TRANSFER_SRC_OPTIMAL",
                    "imageSubresource": layer,
                }
            },
        ]

    def in_turn(count):
        return {"image": {"extent": "64x64"}, "steps": (upload() + read_back()) * (count // 4)}

    def far_apart(count):
        """Half of all the barriers lie between the write of a layer and its read."""
        layers = [{"baseArrayLayer": index, "layerCount": 1} for index in range(count // 4)]
        found = [step for part in (upload, read_back) for it in layers for step in part(**it)]
        return {"image": {"extent": "64x64", "arrayLayers": 2500}, "steps": found}

    def microseconds_each(example, is_on):
        start = time.process_time()
        for _ in range(10_000 // len(example["steps"])):
            assert check(example | {"sync": is_on}).valid
        return (time.process_time() - start) * 100

    for what, make in (("one layer written and read", in_turn), ("a layer each", far_apart)):
        runs = (make(10_000), True), (make(1000), True), (make(1000), False)
        rounds = [[microseconds_each(*run) for run in runs] for _ in range(3)]
        long, short, off = map(statistics.median, zip(*rounds, strict=True))
        report(f"A step with `sync` against without, {what}", short, off, "µs")
        report(f"With it, a step among 10,000 against among 1,000, {what}", long, short, "µs")


def layer(_root, arguments):
    if not arguments.layer:
        print("check() against the layer: not measured, since it needs --layer")
        return
    views = [line for line in arguments.cases.read_text().splitlines() if '"view"' in line]
    against_the_layer(arguments, views, "views")
    against_the_layer(arguments, arguments.commands.read_text().splitlines(), "commands")


def against_the_layer(arguments, lines, noun):
    examples = [json.loads(line)["example"] for line in lines]

    def ask(rows):
        command, given = shlex.split(arguments.layer), "\n".join(rows)
        subprocess.run(command, input=given, capture_output=True, text=True, check=True)

    def check_all():
        for example in examples:
            check(example)

    # In turn, so that a change in the machine's pace hits both.
    runs = (check_all, lambda: ask(lines), lambda: ask(lines[:1]))
    rounds = [[fastest(run, 1) for run in runs] for _ in range(7)]
    ours = statistics.median(times[0] for times in rounds)
    theirs = statistics.median(times[1] - times[2] for times in rounds)
    each = 1e6 / len(lines)
    report(f"check() against the layer, {len(lines)} {noun}", ours * each, theirs * each, "µs each")


def sizes(root, _arguments):
    def cost(text):
        (path := root / "example.yaml").write_text(text)
        command = ["draw", str(path), "-o", str(root / "example.svg")]

        def draw_anew():
            with translation.using(NullTranslations()):  # Parts are kept for each language.
                cli.main(command)

        return fastest(draw_anew, 50) * 1000

    view = "image: {extent: 64x64, mipLevels: 4, arrayLayers: %d}\nview: {viewType: 2D_ARRAY}"
    report("4,294,967,294 layers against 12", cost(view % (2**32 - 2)), cost(view % 12), "ms")
    sparse = "sparse:\nimage: {extent: %s, mipLevels: full, flags: SPARSE_BINDING|SPARSE_RESIDENCY}"
    large, small = cost(sparse % "65536x65536"), cost(sparse % "512x512")
    report("A sparse image 65,536 wide against 512", large, small, "ms")


def seconds_to_check(code):
    """In a new process, after one run that loads everything."""
    command = [sys.executable, "-c", TIME_CHECK_CODE]
    return float(subprocess.check_output(command, input=code, cwd=ROOT, encoding="utf-8"))


def following(_root, _arguments):
    short = tutorial(1800)
    both = tutorial(10 * len(short.splitlines())), short
    rounds = [[seconds_to_check(code) * 1000 for code in both] for _ in range(7)]
    sizes = " against ".join(f"{len(code.splitlines()):,} lines" for code in both)
    report(f"Following {sizes}", *map(statistics.median, zip(*rounds, strict=True)), "ms")


def program_of(root, count):
    """A header and a source for each of `count` textures, behind one header that has them all."""
    (folder := Path(tempfile.mkdtemp(dir=root)) / "include").mkdir()
    (folder.parent / "src").mkdir()
    for n in range(count):
        header = (
            f"#pragma once\n#define LAYERS_{n} {n + 1}\nvoid texture{n}(VkCommandBuffer cmd);\n"
        )
        (folder / f"texture{n}.h").write_text(header)
        (folder.parent / f"src/texture{n}.c").write_text(TEXTURE.replace("@", str(n)))
    includes = "".join(f'#include "texture{n}.h"\n' for n in range(count))
    (folder / "all.h").write_text("#pragma once\n" + includes)
    calls = "".join(f"texture{n}(cmd);\n" for n in range(count))
    (folder.parent / "src/main.c").write_text(f'#include "all.h"\nint main() {{\n{calls}}}\n')
    return folder.parent


def files(root, _arguments):
    def seconds(folder):
        start = time.process_time()
        with redirect_stdout(io.StringIO()) as output:
            assert cli.main(["scan", str(folder)]) == 0
        count = len(list(folder.glob("src/texture*")))
        assert f"knew the image for {2 * count}." in output.getvalue(), output.getvalue()
        return time.process_time() - start

    both = program_of(root, 500), program_of(root, 50)
    rounds = [list(map(seconds, both)) for _ in range(5)]
    many, few = map(statistics.median, zip(*rounds, strict=True))
    report("Scanning a program of 1,002 files against one of 102", many, few, "s")


def limits(root, _arguments):
    resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
    for name, (run, _words) in LIMITS.items():
        start = time.perf_counter()
        try:
            run(root)
        except ExampleError:
            print(f"The limit on {name} refuses in {time.perf_counter() - start:.3f} s under 1 GiB")
        else:
            sys.exit(f"The limit on {name} does not hold.")
    for name in RUNAWAYS:
        start = time.process_time()
        run_away(name)
        seconds = time.process_time() - start
        print(f"Code that runs away ({name}) ends in {seconds:.3f} s of CPU time under 1 GiB")


def main():
    # `limits` caps the process's memory, so it goes last.
    runs = (pages, collector, scale, loading, steps, sync, layer, sizes, following, files, limits)
    measures = {run.__name__: run for run in runs}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=measures, default=list(measures))
    parser.add_argument("--rounds", type=int, default=11, help="of `pages` and `collector`")
    parser.add_argument("--layer", help="a command that gives JSON lines to the validation layer")
    parser.add_argument("--cases", type=Path, default=Path(__file__).parent / "data/layer.jsonl")
    parser.add_argument(
        "--commands", type=Path, default=Path(__file__).parent / "data/commands.jsonl"
    )
    arguments = parser.parse_args()
    compileall.compile_dir(Path(cli.__file__).parents[1], quiet=1)  # As installing it would.
    with tempfile.TemporaryDirectory() as root:
        for name, run in measures.items():
            if name in arguments.only:
                run(Path(root), arguments)


if __name__ == "__main__":
    main()
