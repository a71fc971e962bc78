"""Text files, however an editor saved them."""

import codecs
import os
import re
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import TypeVar

from ..errors import ExampleError

KIB = 1024
MIB = KIB * KIB
#: The largest file of C or C++. It is here so that reading one does not load the parser.
CODE_LIMIT = MIB

#: What changes when a file or a folder does. None if there is none.
Stamp = tuple[int, ...] | None
_Content = TypeVar("_Content")

_DATA_SUFFIXES = (".yaml", ".yml", ".json")
# UTF-32 goes first, since its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


#: In Shift JIS and GBK the second byte of a character may be that of a backslash.
_SECOND_BYTE = re.compile(rb"(?<=[\x80-\xff])\\(?=\r?\n)")
_COMMENT_OR_STRING = re.compile(
    rb'//[^\n]*|/\*.*?(?:\*/|\Z)|"(?:[\x80-\xff]\\|\\.|[^"\n])*"?', re.DOTALL
)


def stamp(path: Path) -> Stamp:
    with suppress(OSError, ValueError):
        status = path.stat()
        return status.st_ino, status.st_mtime_ns, status.st_ctime_ns, status.st_size
    return None


def until_changed(read: Callable[[Path], _Content]) -> Callable[[Path], _Content]:
    """Keeps the result of a function that depends on one file alone, until that file changes."""

    @lru_cache(maxsize=32)
    def cached(path: Path, _stamp: Stamp) -> _Content:
        return read(path)

    return lambda path: cached(path, stamp(path))


def too_large(what: str, limit: int) -> ExampleError:
    size = f"{limit // MIB} MiB" if limit >= MIB else f"{limit // KIB} KiB"
    return ExampleError(f"{what} is larger than the limit of {size}.")


def relative_name(file: str | Path, folder: str | Path) -> str:
    """A file's name as seen from a folder, with forward slashes."""
    with suppress(ValueError):  # On Windows, it may be on another drive.
        file = os.path.relpath(file, folder)
    return Path(file).as_posix()


def normalised(text: str, what: str, limit: int) -> str:
    """The text with plain line ends and no byte-order mark, if it is within the limit."""
    if len(text) > limit or len(text.encode(errors="replace")) > limit:
        raise too_large(what, limit)
    return text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def _is_only_in_comments(data: bytes) -> bool:
    return _COMMENT_OR_STRING.sub(b"", data).isascii()


def _decoded_code(data: bytes) -> str:
    """The code page is unknown, so its characters are replaced. No rule reads a comment."""
    return _SECOND_BYTE.sub(b"?", data).decode(errors="replace")


def _decoded_prose(data: bytes) -> str:
    """What is not UTF-8 is taken for Windows-1252, so that its `…` is still an elision."""
    characters = {0xDC00 + it: bytes([it]).decode("cp1252", "replace") for it in range(128, 256)}
    return _SECOND_BYTE.sub(b"?", data).decode(errors="surrogateescape").translate(characters)


def read_text(path: Path, limit: int, is_prose: bool = False) -> str:
    """Prose may be in a legacy code page, and so may the comments and strings of code."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", error)
        raise ExampleError(f"`{path}` cannot be read: {cause}.") from None
    return decoded(data, path, limit, is_prose)


def decoded(data: bytes, path: Path, limit: int, is_prose: bool = False) -> str:
    if len(data) > limit:
        raise too_large(f"`{path.name}`", limit)
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data:
        raise ExampleError(
            f"`{path.name}` has NUL bytes: it is binary, or UTF-16 with no byte-order mark. "
            "Save it as UTF-8."
        )
    try:
        return normalised(data.decode(encoding), f"`{path.name}`", limit)
    except UnicodeDecodeError as error:
        if is_prose and encoding == "utf-8":
            return normalised(_decoded_prose(data), f"`{path.name}`", 3 * limit)
        if (
            path.suffix.lower() not in _DATA_SUFFIXES
            and encoding == "utf-8"
            and _is_only_in_comments(data)
        ):
            return normalised(_decoded_code(data), f"`{path.name}`", 3 * limit)
        line = data.count(b"\n", 0, error.start) + 1
        raise ExampleError(
            f"`{path.name}` is not valid {encoding.upper()} on its line {line}. Save it as UTF-8."
        ) from None
