"""What was found on each page. It is kept on the environment, and reported after every build.

Records are plain data. They survive pickling, parallel reading and a rebuild that reads nothing.
"""

from operator import itemgetter
from pathlib import Path
from typing import Literal, NotRequired, TypedDict

from sphinx.environment import BuildEnvironment

#: Each is a subtype of the warning type "vkrange". Only "scan" never fails a build.
Subtype = Literal["mismatch", "malformed", "rule", "coverage", "reference", "config", "scan"]
#: Those of notes for authors, which are warnings only with `vkrange_strict`.
NoteSubtype = Literal["drift", "unfollowed"]


class RecordedProblem(TypedDict):
    type: Subtype | NoteSubtype
    file: str
    line: int
    message: str


class MarkupRecord(TypedDict):
    """What was found in one directive, role, code block or setting."""

    #: A directive's or a role's name, "code-block", "page", "markup" or "config".
    kind: str
    name: str
    file: str
    line: int
    problems: list[RecordedProblem]
    notes: list[RecordedProblem]
    #: How many blocks of code it stands for, and how many of those are checked or have a program.
    blocks: NotRequired[int]
    checked_blocks: NotRequired[int]
    placed_blocks: NotRequired[int]
    #: An example that could be read has the rest.
    title: NotRequired[str]
    anchor: NotRequired[str]
    #: Each `only` and `ifconfig` around it, with its expression.
    conditions: NotRequired[tuple[tuple[str, str], ...]]
    #: The rules of the `vkrange-rule` around it.
    focus: NotRequired[tuple[str, ...]]
    holding: NotRequired[tuple[str, ...]]
    undecided: NotRequired[tuple[str, ...]]
    #: Each broken rule with its message.
    broken: NotRequired[dict[str, str]]
    #: Each broken rule with the index of the step that breaks it.
    steps: NotRequired[dict[str, int | None]]


def new(kind: str, file: str, line: int, name: str = "") -> MarkupRecord:
    return {"kind": kind, "name": name, "file": file, "line": line, "problems": [], "notes": []}


def fail(
    record: MarkupRecord, subtype: Subtype, message: str, at: tuple[str, int] | None = None
) -> None:
    file, line = at or (record["file"], record["line"])
    problem: RecordedProblem = {"type": subtype, "file": file, "line": line, "message": message}
    record["problems"].append(problem)


def note(
    record: MarkupRecord, subtype: NoteSubtype, message: str, at: tuple[str, int] | None = None
) -> None:
    """Tell the author, in the log and in the report."""
    file, line = at or (record["file"], record["line"])
    added: RecordedProblem = {"type": subtype, "file": file, "line": line, "message": message}
    if added not in record["notes"]:
        record["notes"].append(added)


def by_page(env: BuildEnvironment) -> dict[str, list[MarkupRecord]]:
    pages: dict[str, list[MarkupRecord]] = vars(env).setdefault("vkrange_records", {})
    return pages


def add(env: BuildEnvironment, record: MarkupRecord) -> MarkupRecord:
    by_page(env).setdefault(env.docname, []).append(record)
    return record


def is_read_again(env: BuildEnvironment, record: MarkupRecord) -> bool:
    """Whether the page's newest record is of text that it has had, as an inherited docstring is."""
    key = itemgetter("name", "file", "line")
    is_in_a_file = Path(record["file"]).is_file()  # Generated texts all have the same place.
    return is_in_a_file and key(record) in map(key, by_page(env)[env.docname][:-1])
