"""`vkrange_scan_code_blocks`: warnings about the C and C++ that a page already has."""

from collections.abc import Iterator
from pathlib import PurePath

from docutils import nodes
from docutils.transforms.misc import ClassAttribute
from sphinx import addnodes
from sphinx.environment import BuildEnvironment

from ...claims.code_scan import scan
from ...cpp.parts import Part
from ...documents.blocks import CUT_SHORT, LANGUAGES, SKIP
from ...errors import ExampleError
from .. import positions, records
from . import doxygen, surroundings
from .page import Page


def _is_visible(node: nodes.Node) -> bool:
    return isinstance(node, nodes.Element) and not isinstance(
        node, nodes.Invisible | nodes.system_message
    )


def _marked_to_skip(node: nodes.Node) -> nodes.Node | None:
    if isinstance(node, nodes.pending) and node.transform is ClassAttribute:
        # An `rst-class`, which has yet to give its classes to the next element.
        is_skip = SKIP in node.details["class"]
        return node.next_node(_is_visible, descend=False, ascend=True) if is_skip else None
    return node if isinstance(node, nodes.Element) and SKIP in node["classes"] else None


def _blocks(document: nodes.document, language: str) -> Iterator[nodes.literal_block]:
    skipped: set[nodes.Node] = set()
    for node in document.findall():
        if marked := _marked_to_skip(node):
            skipped.update(marked.findall(nodes.literal_block))
        if isinstance(node, addnodes.highlightlang):
            language = node["lang"]
        elif isinstance(node, nodes.literal_block):
            suffix = PurePath(node.get("source", "")).suffix[1:]
            own = node.get("language") or (suffix if suffix in LANGUAGES else language)
            is_shown = not isinstance(node.parent, nodes.system_message)
            if own.lower() in LANGUAGES and is_shown and node not in skipped:
                yield node


def _in_header(env: BuildEnvironment, block: nodes.literal_block) -> positions.Position | None:
    """Breathe's blocks have no line."""
    return None if block.line else doxygen.locate(env, block, block.astext().split("\n"))


def _position(env: BuildEnvironment, block: nodes.literal_block, line: int) -> positions.Position:
    source, guess = (block["source"], 1) if "source" in block else (block.source, block.line or 1)
    lines = block.astext().split("\n")
    if whole := _in_header(env, block) or positions.locate(source, guess, lines):
        return whole[0], whole[1] + line - 1
    if not block.line and "source" not in block:
        return surroundings.place_on_page(env, block)
    # An include may have picked lines here and there.
    return positions.find(source, guess + line - 1, lines[line - 1 : line] or [""])


def scan_page(env: BuildEnvironment, document: nodes.document) -> None:
    if not (blocks := list(_blocks(document, env.config.highlight_language))):
        return
    page = Page.current(env)
    starts = [_position(env, block, 1) for block in blocks]
    parts = [
        Part(block.astext(), page.name_of(file), line)
        for block, (file, line) in zip(blocks, starts, strict=True)
    ]
    try:
        scanned = scan(parts, page.project_context)
    except ExampleError:
        return  # `vkrange_device` is at fault, and that is reported on its own.
    if scanned.is_cut_short:
        records.note(records.add(env, records.new("page", *starts[0])), "unfollowed", CUT_SHORT)
    for index, block in enumerate(blocks):
        if scanned.checked[index] or scanned.faults[index]:
            record = records.add(env, records.new("code-block", *starts[index]))
            for fault in scanned.faults[index]:
                if fault.origin:
                    at = page.file_named(fault.origin[0]), fault.origin[1]
                else:
                    at = _position(env, block, fault.line or 1)
                records.fail(record, "scan", str(fault), at)
            if _in_header(env, block):
                surroundings.name_page(env, record, block)
