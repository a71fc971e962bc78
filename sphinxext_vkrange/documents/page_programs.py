"""The program that a page names in a comment, or links to."""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import takewhile
from pathlib import Path
from urllib.parse import unquote

from ..cpp.excerpts.page import Excerpts
from ..cpp.parts import Part
from ..cpp.project.gathering import gather
from ..cpp.project.search import SOURCE_SUFFIXES, Workspace
from ..cpp.project.tree import absolute, real, root_of
from ..errors import ExampleError
from ..schema.files import CODE_LIMIT, read_text

#: A comment in Markdown, MyST or AsciiDoc.
_NAMED = re.compile(
    r"^[ \t]*(?:<!--|%|//|\{/\*)[ \t]*vkrange-program:[ \t]*(.*?)[ \t]*(?:-->|\*/\})?[ \t]*$", re.M
)
_LINK = re.compile(
    r"""(?:\]\([ \t]*<?|\]:[ \t]*<?|href=["']|link:|xref:|attachment\$)"""
    r"""([^\s()<>\[\]"'#?$]{1,500})"""
)
_MOST_LINKS = 20


def named_in(text: str) -> Iterator[tuple[int, str]]:
    """The line of each comment that names a program, and that name."""
    for match in _NAMED.finditer(text):
        yield text.count("\n", 0, match.start()) + 1, match[1]


def links_in(text: str) -> list[str]:
    return _LINK.findall(text)


def find(name: str, page: Path, workspace: Workspace) -> Path:
    """A name that starts with `/` is from the site's root: any folder from the page's upwards."""
    page = absolute(page)
    if not name.startswith("/"):
        return absolute(page.parent / name)
    root = root_of(page, workspace.folders)
    folders = [*takewhile(lambda folder: folder != root, page.parents), root]
    paths = [absolute(folder / name.lstrip("/")) for folder in folders]
    for path in paths:
        workspace.watch_path(path)
    return next(filter(os.path.isfile, paths), paths[-1])


def place_in(
    blocks: Sequence[Part], program: Path, workspace: Workspace, context: Sequence[Part] = ()
) -> Excerpts:
    """Raises `ExampleError` if the program cannot be read."""
    workspace.watch_path(program)
    if program.suffix.lower() not in SOURCE_SUFFIXES:
        raise ExampleError(
            f"The program `{workspace.name_of(program)}` is no C or C++ source file."
        )
    if not os.path.isfile(program):  # noqa: PTH113 (It raises no error for a bad name.)
        raise ExampleError(f"The program `{workspace.name_of(program)}` is not a file.")
    text = read_text(program, CODE_LIMIT)
    entry = Part(text, workspace.name_of(program), path=program, is_whole_file=True)
    reached = gather(workspace, [entry, *context], with_neighbours=True)
    reached = reached._replace(parts=[*reached.parts, *context], context=context)
    return Excerpts(blocks, entry, reached)


def place_in_linked(
    blocks: Sequence[Part], links: Iterable[str], page: Path, workspace: Workspace
) -> Excerpts | None:
    """In the linked file that has most of the page's statements. None if there is none."""
    names = (unquote(link) for link in links if "://" not in link)
    sources = dict.fromkeys(it for it in names if it.lower().endswith(SOURCE_SUFFIXES))
    root, found = real(root_of(absolute(page), workspace.folders)), []
    for name in list(sources)[:_MOST_LINKS]:
        with suppress(ExampleError, ValueError):  # A broken link is not ours to report.
            if real(path := find(name, page, workspace)).is_relative_to(root):
                found.append(place_in(blocks, path, workspace))
    return max((it for it in found if it.share > 0.5), key=lambda it: it.share, default=None)
