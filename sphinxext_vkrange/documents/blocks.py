"""The C and C++ blocks that a page already has, whatever its markup."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from ..words.wording import shorten

#: The names of C and C++ as a block's language, in lower case.
LANGUAGES = frozenset({"c", "cpp", "c++", "cc", "cxx", "h", "hpp"})
#: It marks a block that is wrong on purpose.
SKIP = "vkrange-skip"
#: It stands in for a line that brings in code which is not read.
ELISION = "// ..."
CUT_SHORT = "Some of the code is too involved to follow, and is not checked."
USE_THE_BUILDER = "Set `vkrange_scan_code_blocks = True`, and run `sphinx-build -b vkrange`."

_SKIPS_FILE = re.compile(rf"^[ \t]*(//|/\*)[ \t]*{SKIP}\b", re.MULTILINE)


class Block(NamedTuple):
    #: It has one line for each of the page's, so that lines can be counted from the first.
    text: str
    first_line: int


class Note(NamedTuple):
    """Says what is not checked."""

    line: int | None
    message: str


def include_not_read(line: int, name: str) -> Note:
    return Note(line, f"The included `{shorten(name)}` is not read. Scan that file too.")


def is_skipped_file(code: str) -> bool:
    return _SKIPS_FILE.search(code) is not None


@dataclass
class PageBlocks:
    blocks: list[Block] = field(default_factory=list)
    #: How many more are marked with `SKIP`.
    skipped: int = 0
    notes: list[Note] = field(default_factory=list)

    def add(self, language: str, block: Block, is_skipped: bool) -> None:
        if language.lower() not in LANGUAGES:
            return
        if is_skipped:
            self.skipped += 1
        else:
            self.blocks.append(block)
