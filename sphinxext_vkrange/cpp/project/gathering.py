"""The files of a program that are worth reading, in the order in which to read them."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from ...errors import ExampleError
from ...schema.files import KIB, MIB
from ...words.wording import shorten
from ..parts import Location, Part, Reached, Unread
from .files import Outline, outline_of
from .search import SOURCE_SUFFIXES, Search, Workspace
from .tree import absolute, real

MOST_DEPTH, MOST_FILES, MOST_SIZE = 100, 5000, 4 * MIB
#: Of code that has nothing to do with Vulkan: the most to read of a file, or of a folder.
_SMALL = 64 * KIB


@dataclass(eq=False)
class _File:
    path: Path
    outline: Outline
    part: Part
    #: It is compiled by itself, and not included.
    is_source: bool
    #: The headers that it includes, and the source file that goes with it.
    leads_to: "list[_File]" = field(default_factory=list)


def _closure(start: Iterable[_File], edges: dict[_File, list[_File]]) -> set[_File]:
    pending = list(start)
    found = set(pending)
    while pending:
        new = set(edges[pending.pop()]) - found
        found |= new
        pending += new
    return found


class _Walk:
    def __init__(self, workspace: Workspace, entries: list[_File]) -> None:
        self._name_of, self.search = workspace.name_of, Search(workspace, entries[0].path)
        self._files = {real(entry.path): entry for entry in entries}
        self._has_main = any(entry.outline.has_main for entry in entries)
        self._size = 0
        #: The files that have been met, and whose own includes are to come or are in hand.
        self._sources, self._open = list(entries), list[_File]()
        #: Each header comes before those that include it.
        self.done: list[_File] = []
        self.unread: dict[str, Unread] = {}

    def run(self) -> None:
        for source in self._sources:  # It grows.
            self._visit(source)

    def _is_wanted(self, path: Path, outline: Outline) -> bool:
        if outline.declares_vulkan or outline.mentions_vulkan:
            return not outline.declares_vulkan
        is_part_of_library = bool(outline.includes) and self.search.is_library(path.parent)
        if is_part_of_library and all(include.is_standard for include in outline.includes):
            is_part_of_library = False
        return outline.size <= _SMALL and not is_part_of_library

    def _add(self, path: Path, is_source: bool) -> _File | None:
        """None if it is not to be read."""
        outline = self.search.outline(path)
        if not self._is_wanted(path, outline) or (
            is_source and outline.has_main and self._has_main
        ):
            return None
        if len(self._open) > MOST_DEPTH:
            raise ExampleError(f"The includes are nested past the limit of {MOST_DEPTH}.")
        if len(self._files) >= MOST_FILES or self._size + len(outline.text) > MOST_SIZE:
            limits = f"{MOST_FILES:,} files or {MOST_SIZE // MIB} MiB"
            raise ExampleError(f"The program is past the limit of {limits}.")
        self._size += len(outline.text)
        self._has_main |= is_source and outline.has_main
        part = Part(outline.text, self._name_of(path), path=path, is_whole_file=True)
        file = self._files[real(path)] = _File(path, outline, part, is_source)
        if is_source:
            self._sources.append(file)
        else:
            self._visit(file)
        return file

    def _lead(self, file: _File, path: Path | None, is_source: bool) -> None:
        if path and (other := self._files.get(real(path)) or self._add(path, is_source)):
            file.leads_to.append(other)
            if not is_source and other in self._open and not other.outline.has_guard:
                raise ExampleError("It includes itself, and has no guard.")

    def _note(self, name: str, at: Location, error: ExampleError) -> None:
        # Past a limit, every later file would say the same.
        key = (
            error.message
            if "limit of" in error.message or "look through" in error.message
            else name
        )
        self.unread.setdefault(key, Unread(at, shorten(name), error.message))

    def _visit(self, file: _File) -> None:
        self._open.append(file)
        for include in file.outline.includes:
            try:
                self._lead(file, self.search.header(include, file.path), is_source=False)
            except ExampleError as error:
                self._note(include.name, Location(file.part, include.line), error)
        self._open.pop()
        self.done.append(file)
        if file.path.suffix.lower() not in SOURCE_SUFFIXES:
            try:
                self._lead(file, self.search.source(file.path), is_source=True)
            except ExampleError as error:
                self._note(f"{file.path.stem}.c*", Location(file.part, 1), error)


def _worth_reading(files: list[_File], entries: list[_File]) -> set[_File]:
    """Those that lead to Vulkan, and what they use, but for folders full of other things."""
    led_from = defaultdict(list)
    for file in files:
        for other in file.leads_to:
            led_from[other].append(file)
    about_vulkan = _closure(
        [*entries, *(it for it in files if it.outline.mentions_vulkan)], led_from
    )
    own_folders = {folder for file in about_vulkan for folder in file.path.parents}
    sizes = Counter[Path]()
    for file in files:
        sizes[file.path.parent] += file.outline.size
    bulky = {it for it, size in sizes.items() if size > _SMALL and it not in own_folders}
    wanted = {it: [to for to in it.leads_to if bulky.isdisjoint(to.path.parents)] for it in files}
    return _closure(entries, wanted)


def _defines(defines: Iterable[str]) -> Part:
    pairs = (define.split("=", 1) if "=" in define else (define, "1") for define in defines)
    return Part("\n".join(f"#define {name} {value}" for name, value in pairs), "the defines")


def gather(workspace: Workspace, given: Iterable[Part]) -> Reached:
    """What those of the parts that have a path lead to. The first decides the root."""
    entries = [_File(absolute(it.path), outline_of(it.text), it, True) for it in given if it.path]
    if not entries:
        return Reached()
    walk = _Walk(workspace, entries)
    walk.run()
    wanted = _worth_reading(walk.done, entries) - set(entries)
    files = [file for file in walk.done if file in wanted]
    defines = [_defines(walk.search.flags.defines)] if walk.search.flags.defines else []
    return Reached(
        [*defines, *(file.part for file in files if not file.is_source)],
        [file.part for file in files if file.is_source],
        list(walk.unread.values()),
    )
