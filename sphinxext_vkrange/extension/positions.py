"""The real file and line of some markup.

Parsers are a few lines off in includes, docstrings and nested fences. So their answer is taken as
a guess, and the nearest copy of the text in the file decides.
"""

import ast
import os
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path

from docutils.parsers.rst.states import RSTState
from sphinx.util.docutils import SphinxDirective

from ..schema.files import until_changed
from .inherited import docstrings_of_bases

Position = tuple[str, int]

_DOCSTRING = ":docstring of "


def _without_spaces(line: str) -> str:
    return "".join(line.replace("\\", "").split())


class _SourceFile:
    def __init__(self, text: str) -> None:
        self.text = text
        self.lines = [_without_spaces(line) for line in text.split("\n")]
        self._docstrings: dict[str, int] | None = None

    def _definitions(self, parent: ast.AST, prefix: str) -> Iterator[tuple[str, int]]:
        for node in ast.iter_child_nodes(parent):
            if isinstance(node, ast.ClassDef | ast.FunctionDef | ast.AsyncFunctionDef):
                yield f"{prefix}.{node.name}", node.body[0].lineno
                yield from self._definitions(node, f"{prefix}.{node.name}")
            elif isinstance(node, ast.stmt):
                yield from self._definitions(node, prefix)

    def docstring_line(self, dotted_name: str) -> int:
        if self._docstrings is None:
            try:
                self._docstrings = dict(self._definitions(ast.parse(self.text), ""))
            except (SyntaxError, ValueError):
                self._docstrings = {}
        names = [name for name in self._docstrings if dotted_name.endswith(name)]
        return self._docstrings[max(names, key=len)] if names else 1

    def nearest(self, wanted: Sequence[str], guess: int, after: int) -> int | None:
        wanted, last = [_without_spaces(line) for line in wanted[:60]], len(self.lines) - 1
        guess = min(max(guess - 1, 0), last)
        for distance in range(max(guess, last - guess) + 1):
            for start in (guess + distance, guess - distance):
                if after <= start <= last and wanted[0] in self.lines[start]:
                    found = self.lines[start : start + len(wanted)]
                    if len(found) == len(wanted) and all(
                        part in line for part, line in zip(wanted, found, strict=True)
                    ):
                        return start + 1
        return None


@until_changed  # Each directive and role of a page is looked for in it.
def _read(path: Path) -> _SourceFile:
    try:
        return _SourceFile(path.read_text(encoding="utf-8-sig", errors="replace"))
    except (OSError, ValueError):
        return _SourceFile("")


def lines_from(source: str | None, line: int | None) -> list[str]:
    """A file's lines from one on, without their spaces."""
    return _read(Path(str(source))).lines[(line or 1) - 1 :]


def locate(
    source: str | None, guess: int | None, wanted: Sequence[str], after: int = 0
) -> Position | None:
    """Where the nearest copy of some lines starts, past the line `after`."""
    path, _, dotted_name = str(source or "").partition(_DOCSTRING)
    bases = docstrings_of_bases(dotted_name) if dotted_name else ()
    for candidate, name in chain([(path, dotted_name)], bases):
        file = _read(Path(candidate))
        start = file.docstring_line(name) - 1 if name else 0
        if line := file.nearest(wanted, start + (guess or 1), after):
            return os.path.abspath(candidate), line  # noqa: PTH100 - links stay as they are
    return None


def find(source: str | None, guess: int | None, wanted: Sequence[str]) -> Position:
    """Like `locate`, but generated text that is in no file keeps the parser's guess."""
    return locate(source, guess, wanted) or (str(source or "<unknown>"), guess or 1)


def line_of_opener(file: str, name: str, start: int) -> int | None:
    """The line that opens a directive whose content is at `start`."""
    lines, openers = _read(Path(file)).lines, (f"{name}::".lower(), f"{{{name}}}".lower())
    for number in range(min(start, len(lines)), max(start - 40, 0), -1):
        if any(opener in lines[number - 1].lower() for opener in openers):
            return number
    return None


def is_myst(directive: SphinxDirective) -> bool:
    return not isinstance(directive.state, RSTState)


def of_directive(directive: SphinxDirective) -> tuple[str, int, int]:
    """The file, the directive's own line, and the first line of its content."""
    source, line = directive.get_source_info()
    line, content = line or 1, directive.content
    if not content:
        file, line = find(source, line, [directive.name])
        return file, line, line + 1
    if is_myst(directive):
        guess = line + 1 + directive.content_offset
    else:
        source, offset = content.info(0)
        guess = (offset or 0) + 1
    file, start = find(source, guess, content.data)
    return file, line_of_opener(file, directive.name, start) or line, start
