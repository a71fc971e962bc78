"""The Python interface: `check`, `check_code` and what they return."""

import os
from collections.abc import Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from .claims.body import check_body
from .claims.checked import Checked
from .claims.expect import Mismatch
from .engine.facts import Value
from .engine.findings import Finding
from .errors import ExampleError
from .readers.context import Context
from .schema.values import expected


def _plain(finding: Finding) -> Finding:
    """With its words as a `str`, and not as the subclass that a card can translate."""
    return finding._replace(problem=str(finding.problem))


class Report:
    """What was found in one example. With `cases` or `sweep`, it sums up all its cases."""

    def __init__(self, checked: Checked) -> None:
        self._checked = checked

    @property
    def valid(self) -> bool:
        """No rule is broken."""
        return all(case.result.valid for case in self._checked.cases)

    @property
    def broken(self) -> list[Finding]:
        return [_plain(each) for case in self._checked.cases for each in case.result.broken]

    @property
    def undecided(self) -> list[Finding]:
        return [_plain(each) for case in self._checked.cases for each in case.result.undecided]

    @property
    def holding(self) -> list[Finding]:
        return [_plain(each) for case in self._checked.cases for each in case.result.holding]

    @property
    def mismatches(self) -> list[Mismatch]:
        """The claims that are false."""
        return list(self._checked.mismatches)

    @property
    def notes(self) -> list[str]:
        """What is legal but suspect, and what the example uses that has rules which we lack."""
        return list(map(str, self._checked.notes))

    @property
    def cases(self) -> list["Report"]:
        """A report for each case or cell. Empty for a plain example."""
        cases = () if self._checked.form == "single" else self._checked.cases
        return [Report(Checked(case.draft, [case])) for case in cases]

    @property
    def label(self) -> str:
        """A case's or a cell's label, or the name of a structure in code."""
        return self._checked.cases[0].label if self._checked.form == "single" else ""

    def fact(self, name: str) -> Value:
        """Text such as "+X", a number, or (width, height, depth).

        Raises `ExampleError` if there is no such fact, or if the example does not settle it.
        """
        return self._checked.fact(name)

    def __repr__(self) -> str:
        broken = ", ".join(dict.fromkeys(finding.rule for finding in self.broken))
        return f"<Report: {f'breaks {broken}' if broken else 'valid'}>"


def check(
    example: Mapping[str, Any] | str,
    *,
    images: Mapping[str, Any] | None = None,
    devices: Mapping[str, Any] | None = None,
    directory: str | os.PathLike[str] | None = None,
    sync: bool = False,
) -> Report:
    """Check one example, given as YAML text or as a mapping.

    `images` and `devices` are what the example may name. Profiles are found from `directory`.
    Malformed input raises `ExampleError`.
    """
    locate = Path if directory is None else Path(directory).joinpath
    return Report(
        check_body(example, Context(images or {}, devices or {}, None, locate, locate, sync))
    )


def check_code(
    source: str,
    image: Mapping[str, Any] | str | None = None,
    device: Mapping[str, Any] | str | None = None,
    let: Mapping[str, Any] | str | None = None,
    context: Iterable[str] | str = (),
    *,
    images: Mapping[str, Any] | str | None = None,
    path: str | os.PathLike[str] | None = None,
    sync: bool = False,
) -> list[Report]:
    """Check the structures and calls in C or C++ code, and report on each in source order.

    `image` describes an image that the code does not create. `let` gives values to its names,
    and each report has a note if one of those is not in the code.
    `context` has the texts of other files, which are read for their definitions.
    `images` describes several images, by the names of their variables. `path` is the file that
    the source came from. Without it, no `#include` is followed.
    With `sync`, masks and hazards are checked too.
    Malformed input, such as a format that does not exist, raises `ExampleError`.
    """
    from .claims import code  # The parser is loaded only for those who need it.
    from .claims.code_options import CodeOptions
    from .cpp.parts import Part
    from .cpp.project.gathering import gather
    from .cpp.project.search import Workspace
    from .documents.code_block import require_images, require_names
    from .documents.options import OptionError

    if not isinstance(source, str):
        raise expected("the code as text", source)
    if not isinstance(path, str | os.PathLike | None) or "\0" in str(path):
        raise expected("the name of a file in `path`", path)
    part = Part(source) if path is None else Part(source, os.fspath(path), path=Path(path))
    given = CodeOptions(Context(sync=sync), reached=gather(Workspace.around([part.name]), [part]))
    texts = context if isinstance(context, Iterable) and not isinstance(context, str) else [context]
    for index, text in enumerate(texts):
        if not isinstance(text, str):
            raise expected("the text of each file in `context`", text)
        given.definitions.append(Part(text, f"context[{index}]"))
    for name, value in (("image", image), ("images", images), ("device", device), ("let", let)):
        try:
            given.read(name, value)
        except ExampleError as error:
            raise ExampleError(error.within(name, None).message) from None
    program = code.check_program(part, given)
    parts = [part, *given.definitions, *given.reached.parts]
    for require in (
        partial(require_names, given.let, parts),
        partial(require_images, given.images, program.unseen_images),
    ):
        try:
            require()
        except OptionError as error:
            # Not an error here: a script may give the same names to many pieces of code.
            for checked in program.reports:
                checked.cases[0].result.notes.append(f"{error.option}: {error.message}")
    return list(map(Report, program.reports))
