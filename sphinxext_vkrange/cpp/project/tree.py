"""The files under a root, by their names."""

import os
from collections import defaultdict
from collections.abc import Collection
from contextlib import suppress
from functools import cached_property
from itertools import takewhile
from pathlib import Path

MOST_ENTRIES = 100_000
#: These hold copies of a project's files, or files that are not its own.
_NOT_SEARCHED = ("node_modules", "site-packages", "__pycache__", "_build", "_downloads")


def absolute(path: str | os.PathLike[str]) -> Path:
    """With no `..`. Links stay, since a file is known by the place where it was found."""
    return Path(os.path.abspath(path))  # noqa: PTH100


def real(path: Path) -> Path:
    return Path(os.path.realpath(path))


def root_of(file: Path, folders: Collection[Path]) -> Path:
    """Its repository, or else the first of `folders` that it is in, or else its own folder."""
    repositories = (folder for folder in file.parents if os.path.lexists(folder / ".git"))
    around = (folder for folder in folders if folder in file.parents)
    return next(repositories, None) or next(around, file.parent)


def steps_between(folder: Path, file: Path) -> tuple[int, int]:
    """How far up, and then how far down."""
    pairs = zip(folder.parts, file.parent.parts, strict=False)
    shared = len(list(takewhile(lambda pair: pair[0] == pair[1], pairs)))
    return len(folder.parts) - shared, len(file.parent.parts) - shared


class FileTree:
    def __init__(self, root: Path) -> None:
        self.root = root

    @cached_property
    def _folders_by_name(self) -> dict[str, list[str]] | None:
        found, pending, entries = defaultdict(list), [str(self.root)], 0
        while pending:
            folder = pending.pop()
            with suppress(OSError), os.scandir(folder) as listing:
                for entry in listing:
                    if (entries := entries + 1) > MOST_ENTRIES:
                        return None
                    if not entry.is_dir(follow_symlinks=False):
                        found[entry.name].append(folder)
                    elif not entry.name.startswith(".") and entry.name not in _NOT_SEARCHED:
                        pending.append(entry.path)
        return found

    @property
    def is_too_large(self) -> bool:
        return self._folders_by_name is None

    def named(self, name: str) -> list[Path]:
        folders = (self._folders_by_name or {}).get(name, ())
        return [Path(folder, name) for folder in sorted(folders)]
