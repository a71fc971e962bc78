"""Where the header of an `#include` is, and the source file that goes with a header."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, partial
from pathlib import Path

from ...errors import ExampleError
from ...schema.files import relative_name
from .files import Include, Outline, read_outline
from .flags import Flags
from .tree import MOST_ENTRIES, FileTree, absolute, real, root_of, steps_between

SOURCE_SUFFIXES = (".cpp", ".c", ".cc", ".cxx", ".c++", ".mm")
VENDOR = re.compile(r"(3rd|third)[-_]?party|extern(als?)?|vendor(ed)?|deps|subprojects", re.I)
_LICENCES = ("LICENSE", "LICENSE.txt", "LICENSE.md", "COPYING", "copying.txt")


class PastLimit(ExampleError):
    """Of the whole program or the whole root."""


def _ignore(*_details: object) -> None:
    pass


@dataclass
class Workspace:
    """The files that a front may read. Each is looked at once, so this lasts for one run."""

    #: For a file in no repository, the first of these that it is in is the root.
    folders: Sequence[Path]
    #: How messages name a file.
    name_of: Callable[[Path], str] = str
    flags_of: Callable[[Path], Flags] = lambda _file: Flags()
    #: These are told of each path that is tried, and each name that is looked for under a root.
    watch_path: Callable[[Path], None] = _ignore
    watch_name: Callable[[FileTree, str], None] = _ignore
    tree_at: Callable[[Path], FileTree] = field(default_factory=lambda: cache(FileTree))
    outline: Callable[[Path], Outline] = field(default_factory=lambda: cache(read_outline))

    @classmethod
    def around(cls, given: Sequence[str]) -> "Workspace":
        """For the files and folders that a user names from the working folder."""
        here = absolute("")
        is_absolute = any(Path(name).is_absolute() for name in given)
        name_of = str if is_absolute else partial(relative_name, folder=here)
        return cls([here, *map(absolute, given)], name_of)


class Search:
    """For the program of one file."""

    def __init__(self, workspace: Workspace, entry: Path) -> None:
        self._workspace, self._entry = workspace, entry
        self.flags = workspace.flags_of(entry)
        self._tree = workspace.tree_at(root_of(entry, workspace.folders))
        self._allowed = [real(it) for it in (self._tree.root, *self.flags.include_path)]
        self.is_library = cache(self._is_library)

    def _is_library(self, folder: Path) -> bool:
        """Whether the folder is in a copy of someone else's project."""
        if folder in self._entry.parents or folder == folder.parent:
            return False
        licences = [folder / name for name in _LICENCES]
        for path in licences:
            self._workspace.watch_path(path)
        has_licence = any(map(os.path.lexists, licences))
        return has_licence or bool(VENDOR.fullmatch(folder.name)) or self.is_library(folder.parent)

    def outline(self, path: Path) -> Outline:
        self._workspace.watch_path(path)
        if not any(map(real(path).is_relative_to, self._allowed)):
            raise ExampleError("It is outside the root, and in no folder of the include path.")
        return self._workspace.outline(path)

    def _existing(self, paths: Iterable[Path]) -> Iterator[Path]:
        for path in paths:
            self._workspace.watch_path(path)
            if os.path.exists(path) and not os.path.isdir(path):  # noqa: PTH110, PTH112 (No errors.)
                yield path

    def _named(self, name: str) -> list[Path]:
        self._workspace.watch_name(self._tree, name)
        return self._tree.named(name)

    def _nearest(self, paths: list[Path], seen_from: Path) -> Path | None:
        def distance(path: Path) -> tuple[tuple[int, int], ...]:
            return steps_between(seen_from.parent, path), steps_between(self._entry.parent, path)

        least = min(map(distance, paths), default=None)
        nearest = [path for path in paths if distance(path) == least]
        if len({self.outline(path).text for path in nearest}) > 1:
            one, other = map(self._workspace.name_of, nearest[:2])
            raise ExampleError(f"`{one}` and `{other}` are equally near.")
        return next(iter(nearest), None)

    def header(self, include: Include, includer: Path) -> Path | None:
        beside = () if include.is_standard else (includer.parent,)
        places = (absolute(it / include.name) for it in (*beside, *self.flags.include_path))
        if (found := next(self._existing(places), None)) or include.is_standard:
            return found
        if self._tree.is_too_large:
            raise PastLimit(f"The root has more than {MOST_ENTRIES:,} files to look through.")
        tail = tuple(part for part in Path(include.name).parts if part != "..")
        paths = self._named(tail[-1]) if tail else []
        fitting = [it for it in paths if it.parts[-len(tail) :] == tail and it != includer]
        return self._nearest(fitting, includer)

    def source(self, header: Path) -> Path | None:
        """It is beside the header, or else it includes the header, as with include/ and src/."""
        names = [header.stem + suffix for suffix in SOURCE_SUFFIXES]
        if beside := next(self._existing(header.parent / name for name in names), None):
            return beside
        paths = (path for name in names for path in self._named(name))
        return self._nearest([path for path in paths if self._includes(path, header)], header)

    def sources_beside(self, source: Path) -> dict[Path, Outline]:
        """Those that can be read, up to the first with a `main`."""
        self._workspace.watch_path(source.parent)
        found = {}
        for path in sorted(source.parent.glob("*.c*")):
            if path.suffix.lower() in SOURCE_SUFFIXES and path != source:
                with suppress(ExampleError):
                    found[path] = self.outline(path)
                    if found[path].has_main:
                        break
        return found

    def _includes(self, source: Path, header: Path) -> bool:
        try:
            named = (it for it in self.outline(source).includes if it.name.endswith(header.name))
            return any(self.header(include, source) == header for include in named)
        except ExampleError:
            return False
