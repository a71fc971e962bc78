"""`vkrange draw`."""

import argparse
import sys
from pathlib import Path

from ..drawing import svg
from ..errors import ExampleError
from ..pages.code_cards import timeline_of
from ..pages.pictures import Illustration
from . import text
from .checked_file import check_file
from .problems import BAD_INPUT, status_of
from .workspace import workspace_for


def run(arguments: argparse.Namespace) -> int:
    file = check_file(arguments.file, arguments, workspace_for([arguments.file], arguments))
    text.write(file.problems, sys.stderr)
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
    pictures = [picture for it in subjects for picture in it.draw(even_one_cell=True)]
    if not pictures:
        raise ExampleError(f"{file.name} has too little that is known and valid to draw.")
    try:
        Path(arguments.output).write_text(svg.standalone(pictures), encoding="utf-8")
    except OSError as error:
        raise ExampleError(f"`{arguments.output}` cannot be written: {error.strerror}.") from None
    return status_of(file.problems)
