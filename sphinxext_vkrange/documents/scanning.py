"""The scan of one file, without Sphinx."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from ..claims.code_scan import Scanned, scan
from ..claims.expect import Mismatch
from ..cpp.excerpts.page import Drift, Excerpts
from ..cpp.parts import Location, Part, Reached, Unread
from ..cpp.project.files import outline_of
from ..cpp.project.gathering import gather
from ..cpp.project.search import Workspace
from ..errors import ExampleError
from ..readers.context import Context
from ..schema.files import CODE_LIMIT, MIB, read_text, too_large
from . import asciidoc, markdown, page_programs, suffixes
from .blocks import CUT_SHORT, USE_THE_BUILDER, Block, Note, PageBlocks, is_skipped_file
from .excerpt_scan import ScannedExcerpts, scan_excerpts

PAGE_LIMIT = 16 * MIB


@dataclass
class ScannedFile:
    text: str = ""
    page: PageBlocks = field(default_factory=PageBlocks)
    #: How many structures and commands were checked, and for how many the image was known.
    checked: int = 0
    with_image: int = 0
    #: Each has its `origin`, in this file or in one that it leads to.
    faults: list[Mismatch] = field(default_factory=list)
    reached: Reached = field(default_factory=Reached)
    unread: list[Unread] = field(default_factory=list)
    #: How many blocks have a place in a program, and where the page and the program differ.
    placed: int = 0
    drift: list[Drift] = field(default_factory=list)


def _too_large(what: str, line: int | None) -> Note:
    return Note(line, f"{too_large(what, CODE_LIMIT).message} It is not checked.")


def _read_code(path: Path) -> ScannedFile:
    file = ScannedFile()
    with suppress(OSError):  # Reading it will tell the cause.
        if path.stat().st_size > CODE_LIMIT:
            file.page.notes.append(_too_large("The file", None))
            return file
    file.text = read_text(path, CODE_LIMIT)
    file.page.add("cpp", Block(file.text, 1), is_skipped=is_skipped_file(file.text))
    return file


def _read_page(path: Path) -> ScannedFile:
    text, suffix = read_text(path, PAGE_LIMIT, is_prose=True), path.suffix.lower()
    if suffix in suffixes.MARKDOWN:
        page = markdown.find_blocks(text, is_mdx=suffix == ".mdx")
    else:
        page = asciidoc.find_blocks(text)
    for block in [it for it in page.blocks if len(it.text.encode()) > CODE_LIMIT]:
        page.blocks.remove(block)
        page.notes.append(_too_large("The block", block.first_line))
    return ScannedFile(text, page)


def _read(path: Path) -> ScannedFile:
    suffix = path.suffix.lower()
    if suffix in suffixes.SCANNED:
        return _read_code(path) if suffix in suffixes.CODE else _read_page(path)
    try:
        path.stat()
    except OSError as error:
        raise ExampleError(f"`{path}` cannot be read: {error.strerror}.") from None
    if suffix in suffixes.RST:
        raise ExampleError(f"Only Sphinx reads reStructuredText. {USE_THE_BUILDER}")
    hint = " For an example, use `vkrange check`." if suffix in suffixes.EXAMPLE else ""
    raise ExampleError(f"Its suffix is not one of Markdown, AsciiDoc, C or C++.{hint}")


def _add_fault(file: ScannedFile, location: Location, message: str, rule: str) -> None:
    file.faults.append(fault := Mismatch.at(location.in_file[1], message, rule))
    fault.origin = location.in_file


def _take(file: ScannedFile, parts: list[Part], scanned: Scanned) -> None:
    file.checked += sum(scanned.checked)
    file.with_image += scanned.with_image
    file.unread += [*file.reached.unread, *scanned.unread]
    if scanned.is_cut_short:
        file.page.notes.append(Note(None, CUT_SHORT))
    for part, faults in zip([*parts, *file.reached.parts], scanned.faults, strict=True):
        for fault in faults if part in parts or not is_skipped_file(part.text) else ():
            _add_fault(file, Location(part, fault.line or 1), fault.message, fault.rule)


def _take_excerpts(file: ScannedFile, excerpts: Excerpts, scanned: ScannedExcerpts) -> None:
    file.checked += scanned.checked
    file.with_image += scanned.with_image
    file.unread += scanned.unread
    file.placed += len(excerpts.placed_blocks)
    file.drift += excerpts.drift
    if scanned.is_cut_short:
        file.page.notes.append(Note(None, CUT_SHORT))
    for fault in scanned.faults:
        _add_fault(file, fault.location, fault.message, fault.rule)


def _by_program(
    file: ScannedFile, path: Path, workspace: Workspace, program: Path | None
) -> Iterator[Excerpts | list[Part]]:
    """The page's blocks, from one comment that names a program to the next."""
    parts = [Part(block.text, str(path), block.first_line) for block in file.page.blocks]
    for line, name in reversed(list(page_programs.named_in(file.text))):
        later = [part for part in parts if part.first_line > line]
        parts = [part for part in parts if part.first_line <= line]
        try:
            yield page_programs.place_in(
                later, page_programs.find(name, path, workspace), workspace
            )
        except ExampleError as error:
            raise ExampleError(error.message, line) from None
    if program:
        yield page_programs.place_in(parts, program, workspace)
    elif parts:
        links = page_programs.links_in(file.text)
        yield page_programs.place_in_linked(parts, links, path, workspace) or parts


def scan_file(
    path: Path, context: Context, workspace: Workspace, program: Path | None = None
) -> ScannedFile:
    """Raises `ExampleError` if the file cannot be read. `program` is for a page that names none."""
    file = _read(path)
    if file.page.blocks and path.suffix.lower() in suffixes.CODE:
        # A file with no `main` may be a snippet from a page.
        parts = [
            Part(file.text, str(path), path=path, is_whole_file=outline_of(file.text).has_main)
        ]
        file.reached = gather(workspace, parts, with_neighbours=True)
        _take(file, parts, scan(parts, context, file.reached))
    elif file.page.blocks:
        for blocks in _by_program(file, path, workspace, program):
            if isinstance(blocks, Excerpts):
                _take_excerpts(file, blocks, scan_excerpts(blocks, context))
            else:
                _take(file, blocks, scan(blocks, context))
    file.faults.sort(key=lambda fault: fault.origin or ("", 0))
    return file
