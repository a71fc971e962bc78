"""Reading and checking one file, for `check` and `draw`."""

import argparse
import re
import sys
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from ..claims.body import check_body
from ..claims.checked import Checked
from ..claims.expect import Mismatch
from ..cpp.project.search import Workspace
from ..documents import suffixes
from ..documents.options import OptionError, about_option
from ..errors import ExampleError
from ..readers.context import Context
from ..schema.files import CODE_LIMIT, decoded, read_text
from ..schema.yaml_text import BODY_LIMIT
from . import device
from .problems import Problem
from .workspace import has_flags

if TYPE_CHECKING:
    from ..claims.code import CheckedCode

STDIN = "-"
_UNNAMED = "<stdin>"
_OPTIONS = ("image", "images", "device", "let", "expect")
#: A statement's end that is not in a comment of YAML.
_LOOKS_LIKE_CODE = re.compile(r"^[^#\n]*;[ \t]*($|\}|//|/\*)", re.MULTILINE)


@dataclass
class CheckedFile:
    name: str
    #: The text of this file, its context and what they include, by name.
    texts: dict[str, str] = field(default_factory=dict)
    found: list[Checked] = field(default_factory=list)
    error: ExampleError | None = None
    #: What is said of code as a whole.
    notes: list[str] = field(default_factory=list)
    program: "CheckedCode | None" = None
    #: Code that is not followed is a finding.
    is_strict: bool = False

    def _problem(self, fault: Mismatch | ExampleError) -> Problem:
        if isinstance(fault, Mismatch):
            name, line = fault.origin or (self.name, fault.line)
            problem = Problem("mismatch", name, line, fault.message, fault.rule)
        else:
            problem = Problem("malformed", self.name, fault.line, fault.message)
        return self._quoting(problem)

    def _quoting(self, problem: Problem) -> Problem:
        return problem.quoting(self.texts.get(problem.file, "").split("\n"))

    @property
    def problems(self) -> list[Problem]:
        if self.error:
            return [self._problem(self.error)]
        mismatches = (mismatch for checked in self.found for mismatch in checked.mismatches)
        problems = list(map(self._problem, mismatches))
        for location, message in self.program.notes if self.program and self.is_strict else ():
            name, line = location.in_file
            problems.append(self._quoting(Problem("scan", name or self.name, line, message)))
        return list(dict.fromkeys(problems))


def _check_code(file: CheckedFile, arguments: argparse.Namespace, workspace: Workspace) -> None:
    # The parser is loaded only for those who need it.
    from ..cpp.parts import Part
    from ..documents.code_block import check_block

    given = {name: getattr(arguments, name) for name in _OPTIONS}
    options = {name: value for name, value in given.items() if value is not None}
    try:
        with about_option("context"):
            file.texts |= {name: read_text(Path(name), CODE_LIMIT) for name in arguments.context}
        code, *definitions = (
            Part(text, name, path=Path(name)) for name, text in file.texts.items()
        )
        if file.name == _UNNAMED and not has_flags(arguments):
            code = replace(code, path=None)
        file.program = check_block(
            code, options, Context(sync=arguments.sync), definitions, workspace
        ).program
    except OptionError as error:
        raise ExampleError(f"--{error.option}: {error.message}") from None
    file.found, file.notes = file.program.reports, [it.message for it in file.program.notes]
    file.texts |= {part.name: part.text for part in file.program.reached.parts}


def _check_example(file: CheckedFile, arguments: argparse.Namespace) -> None:
    if arguments.image or arguments.let or arguments.expect:
        raise ExampleError("`--image`, `--let` and `--expect` are for C and C++ files.")
    for name in ("context", "images"):
        if getattr(arguments, name):
            raise ExampleError(f"`--{name}` is for C and C++ files.")
    context = Context(
        device=arguments.device, locate=Path(file.name).parent.joinpath, sync=arguments.sync
    )
    device.require_readable(context)
    file.found = [check_body(file.texts[file.name], context)]


def _is_code(name: str) -> bool:
    suffix = Path(name).suffix.lower()
    if suffix not in (*suffixes.CODE, *suffixes.EXAMPLE):
        raise ExampleError(
            "Its suffix is not one of YAML, JSON, C or C++. "
            "For pages, use Sphinx or `vkrange scan`."
        )
    return suffix in suffixes.CODE


def _read_stdin(name: str | None) -> tuple[str, bool]:
    """The text, and whether it is code."""
    if sys.stdin is None:
        raise ExampleError("The standard input is closed.")
    data, path = sys.stdin.buffer.read(CODE_LIMIT + 1), Path(name or "stdin")
    if name:
        is_code = _is_code(name)
    else:
        is_code = bool(_LOOKS_LIKE_CODE.search(decoded(data, path, CODE_LIMIT)))
    return decoded(data, path, CODE_LIMIT if is_code else BODY_LIMIT), is_code


def check_file(name: str, arguments: argparse.Namespace, workspace: Workspace) -> CheckedFile:
    file = CheckedFile((arguments.stdin_filename or _UNNAMED) if name == STDIN else name)
    try:
        if name == STDIN:
            file.texts[file.name], is_code = _read_stdin(arguments.stdin_filename)
        else:
            is_code = _is_code(name)
            file.texts[name] = read_text(Path(name), CODE_LIMIT if is_code else BODY_LIMIT)
        if is_code:
            _check_code(file, arguments, workspace)
        else:
            _check_example(file, arguments)
    except ExampleError as error:
        file.error = error
    return file
