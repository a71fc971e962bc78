"""What the earlier blocks of a group do to a block: they may hide its code, or put it in a loop."""

import re
from collections.abc import Sequence

from tree_sitter import Node

from .flow.run import Run
from .parsing.relevance import names_what_is_checked
from .parsing.tokens import code_in, lines_of, unpaired
from .parts import Location, Part

_HOLDS_STATEMENTS = re.compile(
    r"translation_unit|(compound|case)_statement|(field_)?declaration_list|preproc_(if|el).*"
)
_WORD = re.compile(rb"\w+")
_LOOPS = ("for_statement", "for_range_loop", "while_statement", "do_statement")


def _is_statement(node: Node) -> bool:
    return bool(node.parent and _HOLDS_STATEMENTS.fullmatch(node.parent.type))


def _statements_by_line(run: Run, root: Node, code: Part) -> dict[int, Node]:
    """The innermost statement around each name of what we check."""
    found = {}
    for word in _WORD.finditer(run.source.data, root.start_byte, root.end_byte):
        location = run.source.location_at(word.start())
        if location.part is code and names_what_is_checked(word[0].decode()):
            node = root.descendant_for_byte_range(*word.span()) or root
            while node.parent and not _is_statement(node):
                node = node.parent
            found[location.line] = node
    return found


def _inherited_lines(lines: Sequence[str]) -> int:
    """How many lines stand before the end of a brace or an `#if` arm that is opened elsewhere."""
    brackets, conditionals, found = "", 0, 0
    for index, line in enumerate(lines):
        if line.startswith("#"):
            if not conditionals and re.match(r"# *(el|endif)", line):
                found = index
            conditionals += bool(re.match(r"# *if", line))
            conditionals -= bool(conditionals and re.match(r"# *endif", line))
        elif (brackets := unpaired(brackets + line)).startswith("}"):
            brackets, found = brackets.lstrip("}"), index
    return found


def first_unreached(run: Run, root: Node, code: Part) -> Location | None:
    """Code about images that never ran. A block may skip some of its own, but not all of it."""
    statements = _statements_by_line(run, root, code)
    for number, node in statements.items():
        # It has been taken for the rest of a statement that an earlier block left unfinished.
        if node.has_error and run.source.location(node).part is not code:
            return Location(code, number)
    lines_run = {number for number, it in statements.items() if it.start_byte in run.executed}
    lines = lines_of(code_in(code.text, code), code)
    for some in (lines, lines[: _inherited_lines([line.text for line in lines])]):
        wanted = [
            it.location for it in some if it.text[0] != "#" and names_what_is_checked(it.text)
        ]
        if wanted and lines_run.isdisjoint(location.line for location in wanted):
            return wanted[0]
    return None


def continued(run: Run, root: Node, earlier: Sequence[Part], code: Part) -> Sequence[Part]:
    """The earlier blocks that are in one loop with the code."""
    pending = [root]
    while pending:
        node = pending.pop()
        first, last = run.source.location(node), run.source.location_at(node.end_byte - 1)
        if last.part is code and first.part in earlier:
            if node.type in _LOOPS:
                return earlier[earlier.index(first.part) :]
            pending += node.named_children
    return ()
