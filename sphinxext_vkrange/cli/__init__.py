"""The ``vkrange`` command."""

import argparse
import json
import os
import sys
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TextIO

from ..claims import rule_names
from ..claims.body import check_body
from ..claims.checked import Checked
from ..claims.expect import Mismatch
from ..documents.options import OptionError, about_option
from ..drawing import svg
from ..engine import ids, scope
from ..errors import ExampleError
from ..operations.registry import RULES
from ..pages.code_cards import timeline_of
from ..pages.pictures import Illustration
from ..pages.summary import summary
from ..readers import devices
from ..readers.context import Context, device_of
from ..readers.drafts import Draft
from ..schema.files import CODE_LIMIT, read_text
from ..schema.yaml_text import BODY_LIMIT
from ..version import __version__
from ..wording import count, printable

if TYPE_CHECKING:
    from ..claims.code import CheckedCode

#: Exit statuses. Of several files, the highest counts.
OK, MISMATCH, BAD_INPUT = 0, 1, 2

_EXAMPLE_SUFFIXES = (".yaml", ".yml", ".json")
_CODE_SUFFIXES = (".c", ".cc", ".cpp", ".cxx", ".c++", ".h", ".hh", ".hpp", ".hxx", ".inl", ".mm")
_CODE_OPTIONS = {
    "image": "the image, where the code does not create it",
    "device": "the device",
    "let": "values for names that the code does not set",
    "expect": "what the code is claimed to do",
}
_RED, _GREEN, _BOLD = "1;31", "32", "1"


def _styled(text: str, style: str, stream: TextIO) -> str:
    is_wanted = stream.isatty() and os.environ.get("TERM") != "dumb"
    if os.environ.get("NO_COLOR") or not (is_wanted or os.environ.get("FORCE_COLOR")):
        return text
    return f"\x1b[{style}m{text}\x1b[0m"


class _Problem(NamedTuple):
    file: str
    line: int | None
    message: str


@dataclass
class _CheckedFile:
    name: str
    #: The text of this file and of its context, by name.
    texts: dict[str, str] = field(default_factory=dict)
    found: list[Checked] = field(default_factory=list)
    error: ExampleError | None = None
    #: What is said of code as a whole.
    notes: list[str] = field(default_factory=list)
    program: "CheckedCode | None" = None

    def _problem(self, fault: Mismatch | ExampleError) -> _Problem:
        if isinstance(fault, Mismatch) and fault.origin:
            return _Problem(*fault.origin, fault.message)
        return _Problem(self.name, fault.line, fault.message)

    @property
    def problems(self) -> list[_Problem]:
        if self.error:
            return [self._problem(self.error)]
        mismatches = (mismatch for checked in self.found for mismatch in checked.mismatches)
        return list(dict.fromkeys(map(self._problem, mismatches)))

    @property
    def status(self) -> int:
        if self.error:
            return BAD_INPUT
        return MISMATCH if self.problems else OK


def _check_code(file: _CheckedFile, arguments: argparse.Namespace) -> None:
    # The parser is loaded only for those who need it.
    from ..cpp.parts import Part
    from ..documents.code_block import check_block

    file.texts[file.name] = read_text(Path(file.name), CODE_LIMIT)
    options = {
        name: value for name in _CODE_OPTIONS if (value := getattr(arguments, name)) is not None
    }
    try:
        with about_option("context"):
            file.texts |= {name: read_text(Path(name), CODE_LIMIT) for name in arguments.context}
        code, *definitions = (Part(text, name) for name, text in file.texts.items())
        file.program = check_block(code, options, Context(), definitions).program
    except OptionError as error:
        raise ExampleError(f"--{error.option}: {error.message}") from None
    file.found, file.notes = file.program.reports, file.program.notes


def _read(name: str, arguments: argparse.Namespace) -> _CheckedFile:
    file, path = _CheckedFile(name), Path(name)
    try:
        if path.suffix.lower() in _CODE_SUFFIXES:
            _check_code(file, arguments)
        elif path.suffix.lower() not in _EXAMPLE_SUFFIXES:
            raise ExampleError(
                "Its suffix is not one of YAML, JSON, C or C++. For pages, use Sphinx."
            )
        elif any(getattr(arguments, option) for option in ("image", "let", "expect")):
            raise ExampleError("`--image`, `--let` and `--expect` are for C and C++ files.")
        elif arguments.context:
            raise ExampleError("`--context` is for C and C++ files.")
        else:
            file.texts[name] = read_text(path, BODY_LIMIT)
            context = Context(device=arguments.device, locate=path.parent.joinpath)
            try:
                devices.build(device_of(Draft(), context))
            except ExampleError as error:
                raise ExampleError(f"--device: {error.message}") from None
            file.found = [check_body(file.texts[name], context)]
    except ExampleError as error:
        file.error = error
    return file


def _print_problems(file: _CheckedFile) -> None:
    kind = "error:" if file.error else "mismatch:"
    for name, line, message in file.problems:
        lines = file.texts.get(name, "").split("\n")
        where = _styled(printable(f"{name}:{line or 1}:"), _BOLD, sys.stderr)
        print(where, _styled(kind, _RED, sys.stderr), printable(message), file=sys.stderr)
        if line and line <= len(lines):
            source = _styled(printable(lines[line - 1][:200]), _RED, sys.stderr)
            print(f"{line:>6} | {source}", file=sys.stderr)


def _verdict(checked: Checked) -> str:
    if checked.form != "single":
        valid = [case for case in checked.cases if case.result.valid]
        return f"{len(valid)} of {count(len(checked.cases), 'case')} valid"
    result = checked.cases[0].result
    rules = ", ".join(ids.short(finding.rule) for finding in result.broken)
    undecided = f" ({len(result.open)} undecided)" if result.open else ""
    verdict = f"breaks {rules}" if rules else "valid"
    return f"{verdict}{undecided}: {summary(result)}"


def _print_verdicts(file: _CheckedFile) -> None:
    for checked in file.found:
        mark, style = ("FAIL", _RED) if checked.mismatches else ("ok", _GREEN)
        print(_styled(mark, style, sys.stdout), printable(f"{file.name}: {_verdict(checked)}"))
        for note in checked.notes:
            if note not in file.notes:
                print(printable(f"   {note}"))
    for note in file.notes:
        print(printable(f"note {file.name}: {note}"))
    sys.stdout.flush()  # The problems follow on stderr.


def _as_json(file: _CheckedFile) -> dict[str, Any]:
    return {
        "file": file.name,
        "passed": file.status == OK,
        "failures": [
            {"type": "malformed" if file.error else "mismatch", **problem._asdict()}
            for problem in file.problems
        ],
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
                "notes": list(scope.notes(case.result.example)),
            }
            for checked in file.found
            for case in checked.cases
        ],
    }


def _check(arguments: argparse.Namespace) -> int:
    files = [_read(name, arguments) for name in arguments.files]
    if arguments.json:
        print(json.dumps({"version": 1, "files": list(map(_as_json, files))}, indent=1))
    else:
        for file in files:
            _print_verdicts(file)
            _print_problems(file)
    return max(file.status for file in files)


def _explain(arguments: argparse.Namespace) -> int:
    sections = []
    for rule_id in rule_names.find(arguments.rule):
        lines = [_styled(rule_id, _BOLD, sys.stdout), ids.url(rule_id), ""]
        if rule := RULES.get(rule_id):
            lines.append(textwrap.fill(rule.summary, 80))
            for title, example in (
                ("Holds", rule.holding_example),
                ("Broken", rule.breaking_example),
            ):
                lines += ["", f"{title}:", textwrap.indent(example, "    ")]
        else:
            lines.append(textwrap.fill(f"Not checked. {scope.unchecked()[rule_id].reason}", 80))
        sections.append("\n".join(lines))
    print("\n\n".join(sections))
    return OK


def _draw(arguments: argparse.Namespace) -> int:
    file = _read(arguments.file, arguments)
    _print_problems(file)
    if file.error:
        return BAD_INPUT
    if file.found[0].form != "single":
        raise ExampleError(
            f"{file.name} has `{file.found[0].form}`, which make a table, not a picture."
        )
    results = [checked.cases[0].result for checked in file.found]
    operations = [result for result in results if result.example.steps] or results
    timeline = timeline_of(file.program) if file.program else None
    subjects = [timeline] if timeline else filter(None, map(Illustration.of, operations))
    if not (pictures := [picture for subject in subjects for picture in subject.draw()]):
        raise ExampleError(f"{file.name} has too little that is known and valid to draw.")
    try:
        Path(arguments.output).write_text(svg.standalone(pictures), encoding="utf-8")
    except OSError as error:
        raise ExampleError(f"`{arguments.output}` cannot be written: {error.strerror}.") from None
    return file.status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="vkrange",
        description="Check Vulkan image examples.",
        epilog="Exits 0 when all claims hold, 1 on a mismatch, 2 on bad input.",
    )
    parser.add_argument("--version", action="version", version=f"vkrange {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    check = commands.add_parser("check", help="check YAML, JSON, C or C++ files")
    check.add_argument("files", nargs="+", metavar="FILE")
    check.add_argument("--json", action="store_true", help="print the results as JSON")
    check.set_defaults(run=_check)
    explain = commands.add_parser("explain", help="describe a rule, with examples")
    explain.add_argument("rule", metavar="RULE", help="a rule ID, or a VUID's last five digits")
    explain.set_defaults(run=_explain)
    draw = commands.add_parser("draw", help="draw a file's example as SVG")
    draw.add_argument("file", metavar="FILE")
    draw.add_argument("-o", "--output", required=True, metavar="OUT.svg")
    draw.set_defaults(run=_draw)
    for command in (check, draw):
        for name, what in _CODE_OPTIONS.items():
            command.add_argument(f"--{name}", metavar="YAML", help=what)
        command.add_argument(
            "--context",
            action="append",
            default=[],
            metavar="FILE",
            help="a file that is read for its definitions; may be given several times",
        )
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _parser().parse_args(argv)
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="replace")  # A legacy code page lacks some of our marks.
    try:
        return int(arguments.run(arguments))
    except ExampleError as error:
        print(_styled("error:", _RED, sys.stderr), printable(error.message), file=sys.stderr)
        return BAD_INPUT
    except BrokenPipeError:
        # Python would fail again when it flushes stdout at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return BAD_INPUT
