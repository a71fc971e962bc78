"""What was found on each page. It is kept on the environment, and reported after every build.

Records are plain data. They survive pickling, parallel reading and a rebuild that reads nothing.
"""

from collections.abc import Collection
from pathlib import Path
from typing import Literal, NotRequired, TypedDict

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util import logging

from .markup import DEFAULT_SHOW

_logger = logging.getLogger(__name__)

#: Each is a subtype of the warning type "vkrange". Only "scan" never fails a build.
Subtype = Literal["mismatch", "malformed", "rule", "coverage", "reference", "config", "scan"]


class Problem(TypedDict):
    type: Subtype
    file: str
    line: int
    message: str


class Record(TypedDict):
    #: A directive's or a role's name, "code-block", "markup" or "config".
    kind: str
    name: str
    file: str
    line: int
    problems: list[Problem]
    #: An example that could be read has the rest.
    title: NotRequired[str]
    anchor: NotRequired[str]
    #: The rules of the `vkrange-rule` around it.
    focus: NotRequired[tuple[str, ...]]
    holding: NotRequired[tuple[str, ...]]
    undecided: NotRequired[tuple[str, ...]]
    #: Each broken rule with its message.
    broken: NotRequired[dict[str, str]]


def new(kind: str, file: str, line: int, name: str = "") -> Record:
    return {"kind": kind, "name": name, "file": file, "line": line, "problems": []}


def fail(record: Record, subtype: Subtype, message: str, at: tuple[str, int] | None = None) -> None:
    file, line = at or (record["file"], record["line"])
    problem: Problem = {"type": subtype, "file": file, "line": line, "message": message}
    record["problems"].append(problem)


def by_page(env: BuildEnvironment) -> dict[str, list[Record]]:
    pages: dict[str, list[Record]] = vars(env).setdefault("vkrange_records", {})
    return pages


def add(env: BuildEnvironment, record: Record) -> Record:
    by_page(env).setdefault(env.docname, []).append(record)
    return record


def purge(_app: Sphinx, env: BuildEnvironment, docname: str) -> None:
    by_page(env).pop(docname, None)


def merge(
    _app: Sphinx, env: BuildEnvironment, read: Collection[str], other: BuildEnvironment
) -> None:
    by_page(env).update({name: page for name, page in by_page(other).items() if name in read})


def _is_stale(app: Sphinx, env: BuildEnvironment, docname: str) -> bool:
    """Whether another builder read the page again after this one wrote it."""
    if name_of := getattr(app.builder, "get_outfilename", None):
        written = Path(name_of(docname))
    else:
        written = Path(app.outdir, docname + getattr(app.builder, "out_suffix", ""))
    return written.is_file() and written.stat().st_mtime_ns // 1000 < env.all_docs.get(docname, 0)


def pages_to_rewrite(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Pages whose output can change although their source did not."""
    return [
        docname
        for docname, page in by_page(env).items()
        if any(record["kind"] == "vkrange-coverage" for record in page)
        or _is_stale(app, env, docname)
    ]


def release_doctrees(_app: Sphinx, env: BuildEnvironment) -> None:
    """Have pages with examples loaded from disk one at a time, as after a parallel read.

    Held in memory, they make each pass of the garbage collector slower while pages are written,
    so that a large project pays more for each example. Sphinx has no public way to ask for this.
    """
    cached = getattr(env, "_write_doc_doctree_cache", {})
    for docname in by_page(env):
        cached.pop(docname, None)


def everything(env: BuildEnvironment) -> list[tuple[str, Record]]:
    """Every record with its page, and then those about the project as a whole."""
    found = [(docname, record) for docname, page in sorted(by_page(env).items()) for record in page]
    config = env.config
    is_set = config.vkrange_images or config.vkrange_devices or config.vkrange_device
    if found or is_set or config.vkrange_require_coverage or config.vkrange_show != DEFAULT_SHOW:
        from .settings import audit

        found += [("", record) for record in audit(env)]
    return found


def log_failures(app: Sphinx, exception: Exception | None) -> None:
    if exception is not None:
        return
    problems = (problem for _page, record in everything(app.env) for problem in record["problems"])
    # A file that two pages include has its faults listed once.
    for problem in {tuple(problem.values()): problem for problem in problems}.values():
        location = f"{problem['file']}:{problem['line']}"
        if problem["type"] == "scan" or not app.config.vkrange_fail_on_mismatch:
            subtype = problem["type"]
            _logger.warning(
                "%s", problem["message"], location=location, type="vkrange", subtype=subtype
            )
        else:
            # With no type, `suppress_warnings` cannot hide it.
            _logger.error("%s", problem["message"], location=location)
            app.statuscode = 1
