"""`vkrange scan`."""

import argparse
import json
import sys
from collections import Counter
from pathlib import Path
from typing import Any, NamedTuple

from ..cpp.project.search import Workspace
from ..cpp.project.tree import absolute, real
from ..documents.blocks import USE_THE_BUILDER
from ..errors import ExampleError
from ..readers.context import Context
from ..words.wording import count
from . import device, github, sarif, text
from .folders import FoundFiles, is_excluded, list_files
from .problems import OK, Problem, status_of
from .terminal import with_progress
from .workspace import workspace_for

_COUNTS = (
    *("files", "blocks", "skippedBlocks", "placedBlocks"),
    *("checked", "withImage", "findings", "unreadable"),
)


class _FileResult(NamedTuple):
    file: str
    problems: list[Problem]
    #: By the names in `_COUNTS`.
    counts: Counter[str]


def _unreadable(name: str, message: str, line: int | None = None) -> _FileResult:
    return _FileResult(name, [Problem("malformed", name, line, message)], Counter(unreadable=1))


def _scan(path: Path, context: Context, workspace: Workspace, program: Path | None) -> _FileResult:
    from ..documents.scanning import scan_file  # The parsers are loaded only for those who scan.

    name = str(path)
    try:
        file = scan_file(path, context, workspace, program)
    except ExampleError as error:
        return _unreadable(name, error.message, error.line)
    texts = {name: file.text} | {part.name: part.text for part in file.reached.parts}
    findings = [Problem("scan", *it.origin, it.message, it.rule) for it in file.faults if it.origin]
    findings = [it.quoting(texts[it.file].split("\n")) for it in findings]
    notes = [Problem("note", name, *note) for note in file.page.notes]
    notes += [Problem("note", *it.location.in_file, it.message) for it in file.unread]
    notes += [Problem("drift", *it.location.in_file, it.message) for it in file.drift]
    counts = Counter(
        files=1,
        blocks=len(file.page.blocks),
        skippedBlocks=file.page.skipped,
        placedBlocks=file.placed,
        checked=file.checked,
        withImage=file.with_image,
    )
    return _FileResult(name, [*findings, *notes], counts)


def _scan_all(
    paths: list[Path], context: Context, workspace: Workspace, program: Path | None
) -> list[_FileResult]:
    from ..documents.program_files import files_in_programs

    in_programs = files_in_programs(paths, workspace) if len(paths) > 1 else set()
    return [
        _FileResult(str(path), [], Counter(files=1, blocks=1))
        if path in in_programs
        else _scan(path, context, workspace, program)
        for path in with_progress(paths)
    ]


def _as_finding(problem: Problem) -> Problem:
    return problem._replace(kind="scan") if problem.is_remark else problem


def _each_once(results: list[_FileResult], excluded: list[str]) -> list[_FileResult]:
    """Programs may share a file. What they find in it goes with that file, if it is listed."""
    by_file = {real(Path(it.file)): it._replace(problems=[]) for it in results}
    seen = set()
    for result in results:
        for problem in result.problems:
            file = real(Path(problem.file))
            if file not in by_file and is_excluded(Path(problem.file), excluded):
                continue
            if (key := (file, problem.line, problem.rule or problem.message)) not in seen:
                seen.add(key)
                owner = by_file.get(file) or by_file[real(Path(result.file))]
                owner.problems.append(problem)
                owner.counts["findings"] += problem.kind == "scan"
    return list(by_file.values())


def _not_read(found: FoundFiles) -> list[_FileResult]:
    results = [
        _unreadable(error.filename, f"The folder cannot be read: {error.strerror}.")
        for error in found.unreadable_folders
    ]
    results += (_unreadable(str(it), "It is not a regular file.") for it in found.special_files)
    if found.rst_files:
        name, files = str(found.rst_files[0]), count(len(found.rst_files), "file")
        message = f"reStructuredText is not read ({files}). {USE_THE_BUILDER}"
        results.append(_FileResult(name, [Problem("note", name, None, message)], Counter()))
    return results


def _as_json(result: _FileResult) -> dict[str, Any]:
    return {
        "file": result.file,
        "passed": status_of(result.problems) == OK,
        "failures": [it.as_json() for it in result.problems if not it.is_remark],
        "notes": [it.message for it in result.problems if it.kind == "note"],
        "drift": [
            {"line": it.line, "message": it.message} for it in result.problems if it.kind == "drift"
        ],
        **{it: result.counts[it] for it in ("blocks", "placedBlocks", "checked", "withImage")},
    }


def _last_line(total: Counter[str]) -> str:
    checked = "structure or command" if total["checked"] == 1 else "structures and commands"
    line = (
        f"{count(total['findings'], 'finding')} in {count(total['blocks'], 'block')} of "
        f"{count(total['files'], 'file')}. Checked {total['checked']} {checked}, "
        f"and knew the image for {total['withImage']}."
    )
    if total["placedBlocks"]:
        line += f" Placed {count(total['placedBlocks'], 'block')} in a program."
    if total["skippedBlocks"]:
        line += f" Skipped {count(total['skippedBlocks'], 'block')}."
    if total["unreadable"]:
        line += f" Could not read {count(total['unreadable'], 'path')}."
    return line


def run(arguments: argparse.Namespace) -> int:
    context = Context(device=arguments.device, sync=arguments.sync)
    device.require_readable(context)
    found = list_files(arguments.paths, arguments.exclude)
    workspace = workspace_for(arguments.paths, arguments)
    program = arguments.program and absolute(arguments.program)
    results = _scan_all(found.files, context, workspace, program)
    if arguments.strict:
        results = [it._replace(problems=list(map(_as_finding, it.problems))) for it in results]
    results = _each_once(results, arguments.exclude)
    results += _not_read(found)
    problems = [problem for result in results for problem in result.problems]
    total = sum((result.counts for result in results), Counter[str]())
    if arguments.format == "json":
        summary = {name: total[name] for name in _COUNTS}
        files = [_as_json(result) for result in results]
        print(json.dumps({"version": 1, "summary": summary, "files": files}, indent=1))
    elif arguments.format == "sarif":
        sarif.write(problems)
    elif arguments.format == "github":
        github.write(problems)
    else:
        text.write(problems, sys.stdout)
    sys.stdout.flush()
    is_stdout_json = arguments.format in ("json", "sarif")
    print(_last_line(total), file=sys.stderr if is_stdout_json else sys.stdout)
    return status_of(problems)
