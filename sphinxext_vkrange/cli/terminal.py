"""Colour and progress, which are only for a terminal."""

import os
import sys
from collections.abc import Iterable, Sequence
from typing import TextIO, TypeVar

RED, GREEN, BOLD = "1;31", "32", "1"
_SECONDS_BEFORE_BAR = 0.5

_File = TypeVar("_File")


def _is_terminal(stream: TextIO) -> bool:
    return stream.isatty() and os.environ.get("TERM") != "dumb"


def styled(text: str, style: str, stream: TextIO) -> str:
    if os.environ.get("NO_COLOR") or not (_is_terminal(stream) or os.environ.get("FORCE_COLOR")):
        return text
    return f"\x1b[{style}m{text}\x1b[0m"


def with_progress(files: Sequence[_File]) -> Iterable[_File]:
    """A long run shows a bar on stderr, and wipes it at the end."""
    if len(files) < 2 or not _is_terminal(sys.stderr):
        return files
    from tqdm import tqdm  # Only a terminal pays for the import.

    return tqdm(files, unit="file", delay=_SECONDS_BEFORE_BAR, miniters=1, leave=False)
