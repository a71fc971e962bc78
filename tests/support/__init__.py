"""What the tests share: recorded cases, and Sphinx projects that are built for real."""

import json
import re
import shutil
import subprocess
import sys
import textwrap
from dataclasses import dataclass
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
LAVAPIPE = ROOT / "examples/profiles/lavapipe.json"
IMPORT_FROM_HERE = "import os, sys; sys.path.insert(0, os.path.dirname(__file__))"

CUBES = (
    "image: {extent: 64x64, arrayLayers: 12, flags: CUBE_COMPATIBLE}\nview: {viewType: CUBE_ARRAY}"
)
TRUE_CLAIM = CUBES + "\nexpect: {cubes: 2}"
FALSE_CLAIM = CUBES + "\nexpect: {cubes: 3}"
HOLDS = CUBES.replace("CUBE_ARRAY", "CUBE_ARRAY, layerCount: 12")
BREAKS = CUBES.replace("CUBE_ARRAY", "CUBE_ARRAY, layerCount: 8") + "\nexpect: 02961"
RULE = "VUID-VkImageViewCreateInfo-viewType-02961"

#: conftest.py turns this off during each test that is not marked `slow`.
may_start_programs = True


def rows(name):
    lines = (ROOT / f"tests/data/{name}.jsonl").read_text(encoding="utf-8").splitlines()
    return [json.loads(line) for line in lines]


def numbers(findings):
    """The last parts of the findings' IDs."""
    return {finding.rule.rpartition("-")[2] for finding in findings}


def program(name):
    return shutil.which(name) or pytest.skip(f"{name} is not installed")


def run(*command, **options):
    assert may_start_programs, "A test that starts a program needs `@pytest.mark.slow`."
    command = list(map(str, command))
    return subprocess.run(
        command, capture_output=True, encoding="utf-8", errors="replace", check=False, **options
    )


def indent(text, spaces=3):
    return textwrap.indent(text, " " * spaces)


def rst(body, *options, name="vkrange", argument=""):
    head = "\n".join([f".. {name}:: {argument}".rstrip(), *map(indent, options)])
    return f"{head}\n\n{indent(body)}\n\n"


def myst(body, *options, name="vkrange", argument="", fence="```"):
    return "\n".join([f"{fence}{{{name}}} {argument}".rstrip(), *options, body, fence, "", ""])


def rule(content, argument="02961"):
    return f".. vkrange-rule:: {argument}\n\n{indent(content)}\n"


@dataclass
class Build:
    status: int
    log: str
    output: str
    folder: Path

    def read(self, name="index.html"):
        return (self.folder / name).read_text(encoding="utf-8")

    @property
    def errors(self):
        """The file's name, the line and the message of each logged error."""
        found = re.findall(r"([^/\s]+):(\d+): ERROR: (.*)", self.log)
        return [(name, int(line), message) for name, line, message in found]

    @property
    def places(self):
        return sorted({(name, line) for name, line, _message in self.errors})


def sphinx_build(source, output, builder="html", *options):
    command = ("-m", "sphinx", "--no-color", "-b", builder, "-d", output / "cache", *options)
    done = run(sys.executable, *command, source, output / builder)
    assert "Traceback" not in done.stderr + done.stdout, done.stderr
    return Build(done.returncode, done.stderr, done.stdout, output / builder)


class Project:
    def __init__(self, folder):
        self.source, self.output = folder / "source", folder / "output"
        self.configure()
        self.page("index.rst", "")

    def configure(self, *lines, extensions=()):
        names = ["sphinxext_vkrange", *extensions]
        head = [f"extensions = {names}", "exclude_patterns = ['parts']", "project = 'test'"]
        self.write("conf.py", "\n".join([*head, "version = copyright = '1'", *lines, ""]))

    def with_myst(self, *lines, extensions=()):
        fences = "myst_enable_extensions = ['colon_fence']"
        self.configure(fences, *lines, extensions=["myst_parser", *extensions])

    def write(self, name, text):
        (path := self.source / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    def append(self, name, text):
        self.write(name, (self.source / name).read_text(encoding="utf-8") + "\n" + text)

    def load(self, name):
        """Copy in one of the projects in `tests/data/projects`."""
        shutil.copytree(ROOT / "tests/data/projects" / name, self.source, dirs_exist_ok=True)

    def page(self, name, text):
        """Write a page with a title."""
        title = "# Title\n\n" if name.endswith(".md") else "Title\n=====\n\n"
        self.write(name, title + text)

    def line(self, name, text, occurrence=0):
        lines = (self.source / name).read_text(encoding="utf-8").split("\n")
        return Path(name).name, [n for n, line in enumerate(lines, 1) if text in line][occurrence]

    def list_pages(self, text=""):
        self.page("index.rst", ".. toctree::\n   :glob:\n\n   *\n\n" + text)

    def build(self, builder="html", *options):
        return sphinx_build(self.source, self.output, builder, *options)


def pdf_text(build):
    done = run(
        program("latexmk"), "-pdf", "-interaction=nonstopmode", "-halt-on-error", cwd=build.folder
    )
    assert done.returncode == 0, done.stdout[-3000:]
    (pdf,) = build.folder.glob("*.pdf")
    assert "undefined" not in pdf.with_suffix(".log").read_text(errors="replace")
    assert len(run(program("pdfimages"), "-list", pdf).stdout.splitlines()) == 2, "bitmaps"
    return run(program("pdftotext"), pdf, "-").stdout


def run_pytest(folder, *options):
    return run(sys.executable, "-m", "pytest", "-p", "no:cacheprovider", *options, cwd=folder)


def profile_text(name, parents=(), **features):
    capabilities = {"all": {"features": {"VkPhysicalDeviceFeatures": features}}}
    profile = {"api-version": "1.3.0", "capabilities": ["all"], "profiles": list(parents)}
    return json.dumps({"capabilities": capabilities, "profiles": {name: profile}})
