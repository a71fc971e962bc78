"""What a record learns from where its example stands, which shows only when the page is read."""

from pathlib import PurePath
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.environment import BuildEnvironment
from sphinx.transforms import SphinxTransform

from .. import conditions, positions, records
from ..nodes import example
from ..positions import Position
from ..records import MarkupRecord
from . import doxygen


def _is_generated(file: str | None) -> bool:
    """Text that an extension makes has a source such as ``<breathe>``."""
    return not file or ("<" in file and PurePath(file).name.startswith("<"))


def place_on_page(env: BuildEnvironment, node: nodes.Node | None) -> Position:
    """Of the directive that made a node, as near as can be told."""
    page = str(env.doc2path(env.docname))
    while node is not None:
        marked = node.children[0] if isinstance(node, addnodes.desc) else node
        if marked.source == page and marked.line:
            return page, marked.line
        node = node.parent
    return page, 1


def name_page(env: BuildEnvironment, record: MarkupRecord, node: nodes.Node) -> None:
    """For problems that are in a header, which any page may show."""
    page, line = env.doc2path(env.docname, False).as_posix(), place_on_page(env, node)[1]
    for problem in record["problems"]:
        problem["message"] += f" This is shown at {page}:{line}."


def _place_generated(env: BuildEnvironment, record: MarkupRecord, node: example | None) -> None:
    in_header = node and doxygen.locate(env, node, node.rawsource.split("\n"))
    source = record["file"]
    if in_header:
        file, start = in_header
        place = file, positions.line_of_opener(file, record["kind"], start) or start
    else:
        place = place_on_page(env, node)
    for problem in (*record["problems"], *record["notes"]):
        if in_header and problem["file"] == source:
            # The parser has all generated text at line 1, so this was counted from the content.
            problem["file"], problem["line"] = file, start + problem["line"] - 1
        elif _is_generated(problem["file"]):
            problem["file"], problem["line"] = place
    record["file"], record["line"] = place
    if node and in_header:
        name_page(env, record, node)


class NoteSurroundings(SphinxTransform):
    # Right after the page's last checks.
    default_priority = 105

    def apply(self, **_options: Any) -> None:
        if not (page := records.by_page(self.env).get(self.env.docname)):
            return
        examples = {node["anchor"]: node for node in self.document.findall(example)}
        for record in page:
            node = examples.get(record.get("anchor"))
            if node and (around := conditions.around(node)):
                record["conditions"] = around
            if _is_generated(record["file"]):
                _place_generated(self.env, record, node)
