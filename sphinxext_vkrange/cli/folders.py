"""The files that `scan` reads for the paths that it is given."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..documents import suffixes
from ..errors import ExampleError


@dataclass
class FoundFiles:
    files: list[Path] = field(default_factory=list)
    #: The reStructuredText in the folders, which is left to Sphinx.
    rst_files: list[Path] = field(default_factory=list)
    unreadable_folders: list[OSError] = field(default_factory=list)
    #: Pipes and devices in the folders. Reading one may never end.
    special_files: list[Path] = field(default_factory=list)


def _is_left_out(path: Path, excluded: Sequence[str]) -> bool:
    return path.name.startswith(".") or any(map(path.match, ("node_modules", *excluded)))


def is_excluded(path: Path, excluded: Sequence[str]) -> bool:
    """For a file that an include leads to."""
    return any(each.match(glob) for each in (path, *path.parents) for glob in excluded)


def _walk(folder: Path, excluded: Sequence[str], errors: list[OSError]) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder, onerror=errors.append):
        folders[:] = sorted(it for it in folders if not _is_left_out(Path(parent, it), excluded))
        paths = (Path(parent, name) for name in sorted(names))
        yield from (path for path in paths if not _is_left_out(path, excluded))


def list_files(paths: Sequence[str], excluded: Sequence[str]) -> FoundFiles:
    """A file that is named is listed whatever it is. No file is listed twice."""
    if "" in paths or any(not Path(glob).parts for glob in excluded):
        raise ExampleError("A path or a pattern of `--exclude` is empty.")
    found, by_real_path = FoundFiles(), dict[str, Path]()
    for given in map(Path, paths):
        if not os.path.isdir(given):  # noqa: PTH112 (`Path.is_dir` raises on a locked parent.)
            by_real_path.setdefault(os.path.realpath(given), given)
            continue
        for path in _walk(given, excluded, found.unreadable_folders):
            if path.suffix.lower() in suffixes.SCANNED:
                if os.path.exists(path) and not path.is_file():  # noqa: PTH110
                    found.special_files.append(path)
                else:
                    by_real_path.setdefault(os.path.realpath(path), path)
            elif path.suffix.lower() in suffixes.RST:
                found.rst_files.append(path)
    found.files = list(by_real_path.values())
    return found
