"""Problems as text for people, in the form that editors can jump to."""

from collections.abc import Iterable
from typing import TextIO

from ..words.wording import printable
from .problems import Problem
from .terminal import BOLD, RED, styled

_LABELS = {
    "malformed": "error:",
    "mismatch": "mismatch:",
    "scan": "finding:",
    "note": "note:",
    "drift": "drift:",
}


def write(problems: Iterable[Problem], stream: TextIO) -> None:
    for problem in problems:
        file = printable(problem.file).replace("\n", "?")
        where = styled(f"{file}:{problem.line or 1}:", BOLD, stream)
        label = styled(_LABELS[problem.kind], BOLD if problem.is_remark else RED, stream)
        print(where, label, printable(problem.message).replace("\n", " "), file=stream)
        if problem.source is not None:
            source = styled(printable(problem.source[:200]), RED, stream)
            print(f"{problem.line:>6} | {source}", file=stream)
