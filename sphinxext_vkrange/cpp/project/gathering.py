"""The files of a program that are worth reading, and how they lead to each other."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from ...errors import ExampleError
from ...schema.files import KIB, MIB
from ...words.wording import shorten
from ..parts import Location, Part, Reached, Unread
from .files import Outline, outline_of
from .search import SOURCE_SUFFIXES, PastLimit, Search, Workspace
from .tree import absolute, real

MOST_DEPTH, MOST_FILES, MOST_SIZE = 100, 5000, 4 * MIB
#: Of code that has nothing to do with Vulkan: the most to read of a file, or of a folder.
_SMALL = 64 * KIB


@dataclass(eq=False)
class _ProgramFile:
    path: Path
    outline: Outline
    part: Part
    #: The headers that it includes, by line, and the source file that goes with it.
    headers: "dict[int, _ProgramFile]" = field(default_factory=dict)
    source: "_ProgramFile | None" = None

    @property
    def leads_to(self) -> "list[_ProgramFile]":
        return [*self.headers.values(), *filter(None, [self.source])]


def _closure(
    start: Iterable[_ProgramFile], edges: dict[_ProgramFile, list[_ProgramFile]]
) -> set[_ProgramFile]:
    pending = list(start)
    found = set(pending)
    while pending:
        new = set(edges[pending.pop()]) - found
        found |= new
        pending += new
    return found


class _Walk:
    def __init__(self, workspace: Workspace, entries: list[_ProgramFile]) -> None:
        self._name_of, self.search = workspace.name_of, Search(workspace, entries[0].path)
        self.files = {real(entry.path): entry for entry in entries}
        self._has_main = any(entry.outline.has_main for entry in entries)
        self._size = 0
        #: The files that have been met, and whose own includes are to come or are in hand.
        self._sources, self._open = list(entries), list[_ProgramFile]()
        self.unread: dict[str, Unread] = {}

    def run(self) -> None:
        for source in self._sources:  # It grows.
            self._visit(source)
        self._sources.clear()

    def add_neighbours(self, entry: _ProgramFile) -> list[_ProgramFile]:
        """The sources about Vulkan beside the only `main` of a folder that share a header with it.

        A C program often declares the functions of many files in one header.
        """
        outlines = self.search.sources_beside(entry.path) if entry.outline.has_main else {}
        if any(it.has_main for it in outlines.values()):
            return []
        headers = {it.path.name for file in self.files.values() for it in file.headers.values()}
        added: list[_ProgramFile] = []
        for path, outline in outlines.items():
            shares_header = any(Path(it.name).name in headers for it in outline.includes)
            if outline.mentions_vulkan and shares_header and real(path) not in self.files:
                with self._noting(path.name, Location(entry.part, 1)):
                    added += filter(None, [self._add(path, is_source=True)])
        self.run()
        return added

    def _is_wanted(self, path: Path, outline: Outline) -> bool:
        if outline.declares_vulkan or outline.mentions_vulkan:
            return not outline.declares_vulkan
        stands_alone = all(include.is_standard for include in outline.includes)
        return outline.size <= _SMALL and (stands_alone or not self.search.is_library(path.parent))

    def _add(self, path: Path, is_source: bool) -> _ProgramFile | None:
        """None if it is not to be read."""
        outline = self.search.outline(path)
        if not self._is_wanted(path, outline) or (
            is_source and outline.has_main and self._has_main
        ):
            return None
        if len(self._open) > MOST_DEPTH:
            raise PastLimit(f"The includes are nested past the limit of {MOST_DEPTH}.")
        if len(self.files) >= MOST_FILES or self._size + len(outline.text) > MOST_SIZE:
            limits = f"{MOST_FILES:,} files or {MOST_SIZE // MIB} MiB"
            raise PastLimit(f"The program is past the limit of {limits}.")
        self._size += len(outline.text)
        self._has_main |= is_source and outline.has_main
        part = Part(outline.text, self._name_of(path), path=path, is_whole_file=True)
        file = self.files[real(path)] = _ProgramFile(path, outline, part)
        if is_source:
            self._sources.append(file)
        else:
            self._visit(file)
        return file

    def _file_at(self, path: Path | None, is_source: bool) -> _ProgramFile | None:
        return (self.files.get(real(path)) or self._add(path, is_source)) if path else None

    @contextmanager
    def _noting(self, name: str, at: Location) -> Iterator[None]:
        try:
            yield
        except ExampleError as error:
            # Past a limit on the whole, every later file would say the same.
            key = error.message if isinstance(error, PastLimit) else name
            self.unread.setdefault(key, Unread(at, shorten(name), error.message))

    def _visit(self, file: _ProgramFile) -> None:
        self._open.append(file)
        for include in file.outline.includes:
            with self._noting(include.name, Location(file.part, include.line)):
                if header := self._file_at(self.search.header(include, file.path), False):
                    file.headers[include.line] = header
                    if header in self._open and not header.outline.has_guard:
                        raise ExampleError("It includes itself, and has no guard.")
        self._open.pop()
        if file.path.suffix.lower() not in SOURCE_SUFFIXES:
            with self._noting(f"{file.path.stem}.c*", Location(file.part, 1)):
                file.source = self._file_at(self.search.source(file.path), True)


def _worth_reading(files: list[_ProgramFile], entries: list[_ProgramFile]) -> set[_ProgramFile]:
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


def gather(workspace: Workspace, given: Iterable[Part], with_neighbours: bool = False) -> Reached:
    """What those of the parts that have a path lead to. The first decides the root."""
    entries = [_ProgramFile(absolute(it.path), outline_of(it.text), it) for it in given if it.path]
    if not entries:
        return Reached()
    walk = _Walk(workspace, entries)
    walk.run()
    neighbours = walk.add_neighbours(entries[0]) if with_neighbours else []
    files = list(dict.fromkeys([*entries, *walk.files.values()]))
    wanted = _worth_reading(files, [*entries, *neighbours]) - set(entries)
    included_at = {
        Location(file.part, line): header.part
        for file in files
        for line, header in file.headers.items()
        if header in wanted
    }
    # A source file may be included too, and then it is not also compiled by itself.
    included = set(included_at.values())
    sources = {it.part: it.source.part for it in files if it.source and it.source in wanted}
    return Reached(
        [file.part for file in files if file in wanted],
        included_at,
        {header: source for header, source in sources.items() if source not in included},
        list(walk.unread.values()),
        _defines(walk.search.flags.defines),
        [it.part for it in neighbours if it.part not in included],
    )
