"""What a compiler would be told about a file: by the user, or by `compile_commands.json`."""

import json
import os
import re
import shlex
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...errors import ExampleError
from ...schema.files import MIB, read_text
from ...words.wording import shorten
from .tree import absolute, real, steps_between

DATABASE_LIMIT = 32 * MIB

_DEFINE = re.compile(r"[A-Za-z_]\w*(\([\w ,.]*\))?(=[^\n\r]*)?")
_FLAG = re.compile(r"(-I|-iquote|-isystem|-idirafter|[-/]D|[-/]U|/I)(.*)", re.DOTALL)


@dataclass(frozen=True)
class Flags:
    include_path: tuple[Path, ...] = ()
    #: Each is `NAME` or `NAME=VALUE`. Of two with one name, the later counts.
    defines: tuple[str, ...] = ()

    def over(self, other: "Flags") -> "Flags":
        return Flags(self.include_path + other.include_path, other.defines + self.defines)


def read_include_path(names: Collection[str | Path], base: Path) -> tuple[Path, ...]:
    for name in names:
        if not os.path.isdir(base / name):  # noqa: PTH112 (`Path.is_dir` may raise.)
            raise ExampleError(f"`{shorten(str(name))}` is not a folder.")
    return tuple(absolute(base / name) for name in names)


def read_defines(defines: Collection[str]) -> tuple[str, ...]:
    for define in defines:
        if not _DEFINE.fullmatch(define):
            raise ExampleError(f"`{shorten(define)}` is not `NAME` or `NAME=VALUE`.")
    return tuple(defines)


def _flags_in(command: Any, folder: Path) -> Flags:
    words = command.get("arguments") or command["command"]
    if isinstance(words, str):
        is_of_windows = re.match(r'"?\w:\\', words)
        words = shlex.split(words.replace("\\", "/") if is_of_windows else words)
    is_msvc = Path(words[0]).stem.lower() in ("cl", "clang-cl")
    folders, defines, rest = [], dict[str, str](), iter(words)
    for word in rest:
        if (match := _FLAG.fullmatch(word)) and (is_msvc or word[0] == "-"):
            flag, value = match[1][1:], match[2] or next(rest, "")
            if flag == "U":
                defines.pop(value, None)
            elif flag != "D":
                folders.append(absolute(folder / value))
            elif _DEFINE.fullmatch(value):
                defines[value.partition("=")[0]] = value
    return Flags(tuple(folders), tuple(defines.values()))


class CompileCommands:
    def __init__(self, path: Path) -> None:
        """`path` is the file, or the folder that has it."""
        path = path / "compile_commands.json" if os.path.isdir(path) else path  # noqa: PTH112
        self._error = ExampleError(f"`{path}` is not a list of compile commands.")
        self._commands: dict[Path, tuple[Any, Path]] = {}
        text = read_text(path, DATABASE_LIMIT)
        try:
            for command in json.loads(text):
                folder = absolute(path.parent / command["directory"])
                self._commands.setdefault(real(folder / command["file"]), (command, folder))
        except json.JSONDecodeError as error:
            raise ExampleError(f"`{path}` is not JSON: line {error.lineno}: {error.msg}.") from None
        except (TypeError, KeyError, ValueError, RecursionError):
            raise self._error from None

    def flags_of(self, file: Path) -> Flags:
        """One that is not listed, such as a header, has those of the nearest that is."""
        if not self._commands:
            return Flags()
        if (listed := real(file)) not in self._commands:
            folder = listed.parent
            listed = min(
                self._commands, key=lambda it: (it.stem != file.stem, steps_between(folder, it))
            )
        try:
            return _flags_in(*self._commands[listed])
        except (TypeError, LookupError, ValueError):
            raise self._error from None
