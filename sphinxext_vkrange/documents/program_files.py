"""Which of the files of a scan need no run of their own."""

from collections.abc import Sequence
from contextlib import suppress
from os.path import commonpath
from pathlib import Path

from ..cpp.parts import Part
from ..cpp.project.files import Outline
from ..cpp.project.gathering import gather
from ..cpp.project.search import SOURCE_SUFFIXES, VENDOR, Workspace
from ..cpp.project.tree import absolute, real
from ..errors import ExampleError
from . import suffixes
from .blocks import is_skipped_file


def _bystanders(outlines: dict[Path, Outline]) -> set[Path]:
    """Files of a program or a vendored library that never mention Vulkan.

    Each may include all of that program, which would then be followed once for each.
    """
    shared = commonpath([absolute(path) for path in outlines]) if outlines else ""
    with_main = {path.parent for path, outline in outlines.items() if outline.has_main}
    found = set()
    for path, outline in outlines.items():
        is_beside_main = path.parent in with_main and not outline.has_main
        is_vendored = any(map(VENDOR.fullmatch, absolute(path).relative_to(shared).parts))
        if (is_beside_main or is_vendored) and not outline.mentions_vulkan:
            found.add(path)
    return found


def files_in_programs(paths: Sequence[Path], workspace: Workspace) -> set[Path]:
    """Those of the paths that are read as a part of another's program."""
    outlines = {}
    for path in (it for it in paths if it.suffix.lower() in suffixes.CODE):
        with suppress(ExampleError):  # Its scan will tell the cause.
            if not is_skipped_file((outline := workspace.outline(absolute(path))).text):
                outlines[path] = outline
    bystanders = _bystanders(outlines)
    header_stems = {it.stem for it in outlines if it.suffix.lower() not in SOURCE_SUFFIXES}
    # Those come first that are likely to reach the others.
    ranks = {it: (not outlines[it].has_main, it.stem in header_stems) for it in outlines}
    reached: set[Path] = set()
    for path in sorted(outlines, key=lambda it: (ranks[it], it.suffix not in SOURCE_SUFFIXES)):
        if path not in bystanders and real(path) not in reached:
            entry = Part(outlines[path].text, path=path)
            parts = gather(workspace, [entry], with_neighbours=True).parts
            reached.update(real(part.path) for part in parts if part.path)
    in_programs = {it for it in outlines if real(it) in reached and not outlines[it].has_main}
    return in_programs | bystanders
