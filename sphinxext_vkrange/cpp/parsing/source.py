"""Printed code into syntax trees, with offsets that run on from one tree to the next."""

import re
import time
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property, partial
from typing import NamedTuple

import tree_sitter_cpp
from tree_sitter import Language, Node, Parser, Range

from ...schema.files import CODE_LIMIT, MIB, normalised
from ...schema.yaml_text import without_pasted
from ..parts import NO_FILES, NOWHERE, Location, Part, Reached, Unread, private_name
from .arms import Arranger, Code
from .dialects import with_names_of_c, without_unseen_macros
from .inclusion import Includer
from .linkage import private_names
from .mending import mend
from .tokens import Line, TooComplex, code_in, lines_of


@cache
def _language() -> Language:
    return Language(tree_sitter_cpp.language())


def _parse(data: bytes, start: int, location: Location) -> Node:
    deadline = time.thread_time() + 1 + 6 * len(data) / MIB

    def read(offset: int, _point: object) -> bytes:
        # Recovery from errors has no bound of its own, so garbled input is cut short.
        is_in_time = time.thread_time() < deadline
        return data[offset - start : offset - start + 256] if is_in_time else b""

    whole = Range((0, 0), (data.count(b"\n"), 0), start, start + len(data))
    root = Parser(_language(), included_ranges=[whole]).parse(read).root_node
    if time.thread_time() >= deadline:
        raise TooComplex("The code is too garbled to parse in reasonable time.", location)
    return root


def _unparsed(root: Node) -> Iterator[Node]:
    pending = [root] if root.has_error else []
    while pending:
        node = pending.pop()
        if node.is_error or (node.is_missing and node.type == ";"):
            yield node
        pending += [part for part in node.children if part.has_error]


def child(node: Node, field: str) -> Node:
    """A part of a node. Garbled code may lack it, and then the node's last token stands in."""
    if found := node.child_by_field_name(field):
        return found
    while node.child_count:
        node = node.children[-1]
    return node


def _lines_of(part: Part) -> list[Line]:
    text = without_pasted(normalised(part.text, "The code", CODE_LIMIT))
    return lines_of(with_names_of_c(code_in(text, part), part), part)


class Trees(NamedTuple):
    headers: list[Node]
    #: One for each list of parts that was given.
    given: list[Node]
    sources: list[Node]


class Source:
    def __init__(self, size: int, reached: Reached = NO_FILES) -> None:
        """`size` is that of all the text that will be added."""
        self._preprocessor = Includer(400_000 + 4 * size, reached, cache(_lines_of))
        self._reached = reached
        self.unread = self._preprocessor.unread
        #: By source file: how to rewrite the names that it has for itself.
        self._private: dict[int, Callable[[str], str]] = {}
        self._tree_starts: list[int] = []
        self._tree_ends: list[int] = []
        self._arranger = Arranger(100_000 + size)
        self._data = bytearray()
        #: The offsets at which the author leaves something out, and then those with the faults too.
        self._gaps: list[int] = []
        self._elisions: list[int] = []
        #: Each part that cannot be parsed, and each `;` that the parser has had to assume.
        self.faults: list[Node] = []
        self._line_starts: list[int] = [0]
        self._locations = [NOWHERE]
        # A run asks for these each time that it comes to a node.
        self.text, self.location = cache(self._text), cache(self._location)

    def add(self, parts: Sequence[Part]) -> Node:
        """Parse parts as one."""
        return self._add_code(self._preprocessor.run(list(map(_lines_of, parts))), parts[-1])

    def add_program(self, given: Sequence[Sequence[Part]]) -> Trees:
        """Parse each list of parts as one, and the files that they lead to."""
        includer = self._preprocessor
        includer.run([_lines_of(self._reached.defines)])
        codes = [includer.run(list(map(_lines_of, parts))) for parts in given]
        sources = includer.sources([part for parts in given for part in parts])
        trees = Trees(
            list(self._add_files(includer.headers())),
            [self._add_code(code, parts[-1]) for code, parts in zip(codes, given, strict=True)],
            list(self._add_files(sources)),
        )
        if trees.sources:
            units, shared = [*trees.sources, trees.given[-1]], [*trees.headers, *trees.given[:-1]]
            for root, names in zip(units, private_names(units, shared, self._text), strict=True):
                if names:
                    number = bisect_right(self._tree_starts, root.start_byte)
                    pattern = re.compile(rf"\b(?<!\.)(?<!->)({'|'.join(map(re.escape, names))})\b")
                    self._private[number] = partial(pattern.sub, private_name(r"\1", number))
        return trees

    def _add_files(self, files: dict[Part, Code]) -> Iterator[Node]:
        for part, code in files.items():
            try:
                yield self._add_code(code, part)
            except TooComplex as error:
                self.unread.append(Unread(error.location, part.name, error.message))

    def _add_code(self, code: Code, part: Part) -> Node:
        start = len(self._data)
        lines = self._arranger.lines(code)
        text, locations = "\n".join([it.text for it in lines]), [it.location for it in lines]
        mended = mend(without_unseen_macros(text), locations, start)
        root = _parse(mended.data, start, Location(part, 1))
        self._tree_starts.append(start)
        self._tree_ends.append(mended.end)
        self._data += mended.data
        self._line_starts += mended.line_starts
        self._locations += locations
        # What cannot be parsed may have said anything, like an elision.
        self._gaps += mended.elisions
        faults = sorted(_unparsed(root), key=lambda node: node.start_byte)
        self.faults += faults
        for node in (each for each in faults if each.is_error):
            mended.elisions.extend((node.start_byte, max(node.end_byte - 1, node.start_byte)))
        self._elisions += sorted(mended.elisions)
        return root

    @property
    def data(self) -> bytes:
        return bytes(self._data)

    @cached_property
    def extern_words(self) -> set[str]:
        """Those of each declaration that is `extern`. Ask once all the code has been added."""
        declarations = re.findall(rb"\bextern\b[^;{]*;", self._data)
        return set(re.findall(r"\w+", b" ".join(declarations).decode(errors="replace")))

    def is_left_open(self, node: Node) -> bool:
        """Whether the author's code stops inside it."""
        return node.end_byte > self._tree_ends[bisect_right(self._tree_starts, node.start_byte) - 1]

    def elides_in_tree(self, root: Node) -> bool:
        """Also before its first token and after its last."""
        index = bisect_right(self._tree_starts, root.start_byte) - 1
        return self.elides(self._tree_starts[index], max(root.end_byte - 1, self._tree_ends[index]))

    def has_gap(self, start: int, end: int) -> bool:
        return bisect_left(self._gaps, start) < bisect_right(self._gaps, end)

    def has_fault(self, start: int, end: int) -> bool:
        return any(it.start_byte <= end and start <= it.end_byte for it in self.faults[:1000])

    def unparsed_lines(self) -> list[Location]:
        errors = [node for node in self.faults if node.is_error]
        ends = (
            (self.location(it), self.location_at(max(it.end_byte - 1, it.start_byte)))
            for it in errors
        )
        return list(dict.fromkeys(location for pair in ends for location in pair))

    @property
    def size(self) -> int:
        return len(self._data)

    def _text(self, node: Node) -> str:
        """Without spaces, and cut short if it is longer than any name."""
        start = node.start_byte
        written = self._data[start : min(node.end_byte, start + 400)].decode(errors="replace")
        if node.type != "field_identifier":
            written = self._set_apart(written, start)
        return "".join(written.split())

    def whole_text(self, node: Node) -> str:
        written = self._data[node.start_byte : node.end_byte].decode(errors="replace")
        return self._set_apart(written, node.start_byte)

    def _set_apart(self, written: str, offset: int) -> str:
        rewrite = self._private.get(bisect_right(self._tree_starts, offset))
        return rewrite(written) if rewrite else written

    def words(self, node: Node) -> set[str]:
        return set(re.findall(r"\w+", self.whole_text(node)))

    def _location(self, node: Node) -> Location:
        return self.location_at(node.start_byte)

    def location_at(self, offset: int) -> Location:
        return self._locations[bisect_right(self._line_starts, offset) - 1]

    def elides(self, start: int, end: int) -> bool:
        """Whether something is left out between two offsets."""
        return bisect_left(self._elisions, start) < bisect_right(self._elisions, end)
