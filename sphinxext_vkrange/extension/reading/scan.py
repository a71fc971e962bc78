"""`vkrange_scan_code_blocks`: warnings about the C and C++ that a page already has."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PurePath
from typing import NamedTuple

from docutils import nodes
from docutils.transforms.misc import ClassAttribute
from sphinx import addnodes
from sphinx.environment import BuildEnvironment

from ...claims.code_scan import scan
from ...claims.expect import Mismatch
from ...cpp.excerpts.page import Excerpts
from ...cpp.parts import Location, Part
from ...documents import page_programs
from ...documents.blocks import CUT_SHORT, LANGUAGES, SKIP
from ...documents.excerpt_scan import scan_excerpts
from ...errors import ExampleError
from .. import positions, records
from . import doxygen, surroundings
from .page import Page
from .unchecked import program_in_comment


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


class PlainBlock(NamedTuple):
    env: BuildEnvironment
    node: nodes.literal_block
    part: Part

    def position(self, line: int) -> positions.Position:
        return _position(self.env, self.node, line)


def plain_blocks(env: BuildEnvironment, document: nodes.document) -> Iterator[PlainBlock]:
    """The page's C and C++ that is in no directive of ours, and is not marked to be skipped."""
    for node in _blocks(document, env.config.highlight_language):
        file, line = _position(env, node, 1)
        yield PlainBlock(env, node, Part(node.astext(), Page.current(env).name_of(file), line))


def _named_in(node: nodes.Node) -> str | None:
    if isinstance(node, nodes.raw):
        return next((name for _line, name in page_programs.named_in(node.astext())), None)
    return program_in_comment(node) if isinstance(node, nodes.comment) else None


def _links(document: nodes.document) -> Iterator[str]:
    for node in document.findall(nodes.Element):
        if isinstance(node, nodes.raw):
            yield from page_programs.links_in(node.astext())
        elif target := node.get("refuri") or node.get("reftarget"):
            yield re.split("[#?]", str(target))[0]


class _PageScan:
    def __init__(self, env: BuildEnvironment, blocks: list[PlainBlock]) -> None:
        self.env, self.page = env, Page.current(env)
        self.blocks = {block.part: block for block in blocks}
        self.file = Path(env.doc2path(env.docname))
        # A tutorial's code is often beside its source folder.
        self.workspace = replace(self.page.workspace, folders=[Path(env.srcdir).parent])
        self.record = records.add(env, records.new("page", *blocks[0].position(1)))
        self.record.update({"blocks": len(blocks), "checked_blocks": 0, "placed_blocks": 0})

    def _position(self, location: Location) -> positions.Position:
        if block := self.blocks.get(location.part):
            return block.position(location.line)
        return self.page.file_named(location.in_file[0]), location.in_file[1]

    def _record(self, part: Part, faults: Iterable[tuple[positions.Position, str]]) -> None:
        block = self.blocks[part]
        record = records.add(self.env, records.new("code-block", *block.position(1)))
        self.record["checked_blocks"] += 1
        for at, message in faults:
            records.fail(record, "scan", message, at)
        if _in_header(self.env, block.node):
            surroundings.name_page(self.env, record, block.node)

    def _position_of_fault(self, part: Part, fault: Mismatch) -> positions.Position:
        if fault.origin:
            return self.page.file_named(fault.origin[0]), fault.origin[1]
        return self.blocks[part].position(fault.line or 1)

    def scan_alone(self, parts: list[Part]) -> None:
        scanned = scan(parts, self.page.project_context)
        if scanned.is_cut_short:
            records.note(self.record, "unfollowed", CUT_SHORT)
        for part, checked, faults in zip(parts, scanned.checked, scanned.faults, strict=True):
            if checked or faults:
                self._record(part, ((self._position_of_fault(part, it), str(it)) for it in faults))

    def scan_placed(self, excerpts: Excerpts) -> None:
        scanned = scan_excerpts(excerpts, self.page.project_context)
        if scanned.is_cut_short:
            records.note(self.record, "unfollowed", CUT_SHORT)
        for it in scanned.unread:
            records.note(self.record, "unfollowed", it.message, self._position(it.location))
        for part in excerpts.blocks:
            own = [it for it in scanned.faults if it.location.part is part]
            if own or part in scanned.checked_blocks:
                self._record(part, ((self._position(it.location), it.message) for it in own))
        for location, message in excerpts.drift:
            records.note(self.record, "drift", message, self._position(location))
        self.record["placed_blocks"] += len(excerpts.placed_blocks)

    def scan_named(self, parts: list[Part], name: str, comment: nodes.Node) -> None:
        try:
            program = page_programs.find(name, self.file, self.workspace)
            excerpts = page_programs.place_in(parts, program, self.page.workspace)
        except ExampleError as error:
            at = positions.find(comment.source, comment.line, [f"vkrange-program: {name}"])
            records.fail(self.record, "scan", error.message, at)
            self.scan_alone(parts)
        else:
            self.scan_placed(excerpts)

    def scan_linked(self, parts: list[Part], links: Iterable[str]) -> None:
        if excerpts := page_programs.place_in_linked(parts, links, self.file, self.workspace):
            self.scan_placed(excerpts)
        else:
            self.scan_alone(parts)


def scan_page(env: BuildEnvironment, document: nodes.document, taken: set[nodes.Node]) -> None:
    """`taken` has the blocks that a `vkrange-program` has checked."""
    if not (blocks := [it for it in plain_blocks(env, document) if it.node not in taken]):
        return
    page = _PageScan(env, blocks)
    parts: dict[nodes.Node, Part] = {block.node: block.part for block in blocks}
    unnamed: list[Part] = []
    named: list[tuple[list[Part], str, nodes.Node]] = []
    for node in document.findall():
        if name := _named_in(node):
            named.append(([], name, node))
        elif node in parts:
            (named[-1][0] if named else unnamed).append(parts[node])
    with suppress(ExampleError):  # `vkrange_device` is at fault, and that is reported on its own.
        if unnamed:
            page.scan_linked(unnamed, _links(document))
        for section in named:
            page.scan_named(*section)
