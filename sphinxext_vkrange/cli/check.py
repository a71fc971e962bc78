"""`vkrange check`."""

import argparse
import json
import sys
from typing import Any

from ..claims.checked import Checked
from ..engine import ids
from ..errors import ExampleError
from ..pages.summary import summary
from ..words.wording import count, printable
from . import github, sarif, text
from .checked_file import STDIN, CheckedFile, check_file
from .problems import Problem, status_of
from .terminal import GREEN, RED, styled, with_progress
from .workspace import workspace_for


def _verdict(checked: Checked) -> str:
    if checked.form != "single":
        valid = [case for case in checked.cases if case.result.valid]
        return f"{len(valid)} of {count(len(checked.cases), 'case')} valid"
    result = checked.cases[0].result
    rules = ", ".join(ids.short(finding.rule) for finding in result.broken)
    undecided = f" ({len(result.open)} undecided)" if result.open else ""
    verdict = f"breaks {rules}" if rules else "valid"
    return f"{verdict}{undecided}: {summary(result)}"


def _print_verdicts(file: CheckedFile) -> None:
    for checked in file.found:
        mark, style = ("FAIL", RED) if checked.mismatches else ("ok", GREEN)
        print(styled(mark, style, sys.stdout), printable(f"{file.name}: {_verdict(checked)}"))
        for note in checked.notes:
            if note not in file.notes:
                print(printable(f"   {note}"))
    for note in () if file.is_strict else file.notes:
        print(printable(f"note {file.name}: {note}"))
    sys.stdout.flush()  # The problems follow on stderr.


def _as_json(file: CheckedFile) -> dict[str, Any]:
    return {
        "file": file.name,
        "passed": not file.problems,
        "failures": [problem.as_json() for problem in file.problems],
        "notes": file.notes,
        "reports": [
            {
                "label": case.label,
                "valid": case.result.valid,
                "broken": [
                    {"rule": it.rule, "message": it.message, "step": it.step}
                    for it in case.result.broken
                ],
                "undecided": list(case.result.open),
                "notes": case.notes,
            }
            for checked in file.found
            for case in checked.cases
        ],
    }


def _notes(file: CheckedFile) -> list[Problem]:
    notes = [*file.notes, *(note for checked in file.found for note in checked.notes)]
    told = {problem.message for problem in file.problems}
    return [Problem("note", file.name, None, it) for it in dict.fromkeys(notes) if it not in told]


def run(arguments: argparse.Namespace) -> int:
    if arguments.files.count(STDIN) > 1:
        raise ExampleError("`-` can be read only once.")
    workspace = workspace_for(arguments.files, arguments)
    files = [check_file(name, arguments, workspace) for name in with_progress(arguments.files)]
    for file in files:
        file.is_strict = arguments.strict
    problems = [problem for file in files for problem in (*file.problems, *_notes(file))]
    if arguments.format == "json":
        print(json.dumps({"version": 1, "files": list(map(_as_json, files))}, indent=1))
    elif arguments.format == "sarif":
        sarif.write(problems)
    elif arguments.format == "github":
        github.write(problems)
    else:
        for file in files:
            _print_verdicts(file)
            text.write(file.problems, sys.stderr)
    return status_of(problems)
