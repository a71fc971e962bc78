"""What a subcommand has to tell about a file, in any format."""

from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

#: Exit statuses. Of several files, the highest counts.
OK, MISMATCH, BAD_INPUT = 0, 1, 2

#: Bad input, a false claim, a finding of the scan, or one of two remarks that fail nothing.
Kind = Literal["malformed", "mismatch", "scan", "note", "drift"]
_STATUS = {"malformed": BAD_INPUT, "mismatch": MISMATCH, "scan": MISMATCH, "note": OK, "drift": OK}


class Problem(NamedTuple):
    kind: Kind
    file: str
    line: int | None
    message: str
    #: The ID of the rule that is broken, if that is the problem.
    rule: str = ""
    #: The text of the line.
    source: str | None = None

    @property
    def is_remark(self) -> bool:
        return _STATUS[self.kind] == OK

    def quoting(self, lines: list[str]) -> "Problem":
        if self.line and self.line <= len(lines):
            return self._replace(source=lines[self.line - 1])
        return self

    def as_json(self) -> dict[str, Any]:
        return {
            "type": self.kind,
            "file": self.file,
            "line": self.line,
            "message": self.message,
            "rule": self.rule or None,
        }


def status_of(problems: Iterable[Problem]) -> int:
    return max((_STATUS[problem.kind] for problem in problems), default=OK)
