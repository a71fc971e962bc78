"""`vkrange_scan_code_blocks`: warnings about the C and C++ that a page already has."""

from collections.abc import Iterator
from pathlib import PurePath

from docutils import nodes
from sphinx import addnodes
from sphinx.environment import BuildEnvironment

from ..claims.code import scan
from ..cpp.parts import Part
from ..errors import ExampleError
from . import positions, records
from .page import Page

_LANGUAGES = frozenset({"c", "cpp", "c++", "cc", "cxx", "h", "hpp"})


def _blocks(document: nodes.document, language: str) -> Iterator[nodes.literal_block]:
    for node in document.findall():
        if isinstance(node, addnodes.highlightlang):
            language = node["lang"]
        elif isinstance(node, nodes.literal_block):
            suffix = PurePath(node.get("source", "")).suffix[1:]
            own = node.get("language") or (suffix if suffix in _LANGUAGES else language)
            is_shown = not isinstance(node.parent, nodes.system_message)
            if own.lower() in _LANGUAGES and is_shown and "vkrange-skip" not in node["classes"]:
                yield node


def _position(block: nodes.literal_block, line: int) -> positions.Position:
    source, guess = (block["source"], 1) if "source" in block else (block.source, block.line or 1)
    lines = block.astext().split("\n")
    if whole := positions.locate(source, guess, lines):
        return whole[0], whole[1] + line - 1
    # An include may have picked lines here and there.
    return positions.find(source, guess + line - 1, lines[line - 1 : line] or [""])


def scan_page(env: BuildEnvironment, document: nodes.document) -> None:
    if not (blocks := list(_blocks(document, env.config.highlight_language))):
        return
    page = Page.current(env)
    starts = [_position(block, 1) for block in blocks]
    parts = [
        Part(block.astext(), page.name_of(file), line)
        for block, (file, line) in zip(blocks, starts, strict=True)
    ]
    try:
        scanned = scan(parts, page.project_context)
    except ExampleError:
        return  # `vkrange_device` is at fault, and that is reported on its own.
    for index, block in enumerate(blocks):
        if scanned.checked[index] or scanned.faults[index]:
            record = records.add(env, records.new("code-block", *starts[index]))
            for fault in scanned.faults[index]:
                if fault.origin:
                    at = page.file_named(fault.origin[0]), fault.origin[1]
                else:
                    at = _position(block, fault.line or 1)
                records.fail(record, "scan", str(fault), at)
