"""Problems as the workflow commands that GitHub Actions shows as annotations."""

from collections.abc import Iterable
from pathlib import PurePath

from ..words.wording import printable
from .problems import Problem

# Unescaped, these would end a value, or start another command.
_IN_MESSAGE = str.maketrans({"%": "%25", "\r": "%0D", "\n": "%0A"})
_IN_PROPERTY = _IN_MESSAGE | str.maketrans({":": "%3A", ",": "%2C"})


def _annotation(problem: Problem) -> str:
    properties = {
        "file": PurePath(problem.file).as_posix(),
        "line": str(problem.line or 1),
        "title": problem.rule or "vkrange",
    }
    listed = ",".join(f"{name}={it.translate(_IN_PROPERTY)}" for name, it in properties.items())
    level = "notice" if problem.is_remark else "error"
    return printable(f"::{level} {listed}::{problem.message.translate(_IN_MESSAGE)}")


def write(problems: Iterable[Problem]) -> None:
    for problem in problems:
        print(_annotation(problem))
