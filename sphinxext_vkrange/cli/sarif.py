"""Problems as a log in SARIF 2.1.0."""

import json
import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote

from ..engine import ids
from ..operations.registry import RULES
from ..version import __version__
from ..words.wording import printable
from .problems import BAD_INPUT, Problem, status_of

_SCHEMA = (
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
)
#: Every result names a rule. These stand in where no rule of Vulkan is broken.
_OWN_RULES = {
    "malformed": "The input can be read.",
    "mismatch": "What an example claims is true.",
    "scan": "The names and values that code gives to Vulkan exist.",
}


def _message(text: str) -> dict[str, str]:
    """Even in SARIF's plain text, `{0}` is a placeholder and `[a](b)` is a link."""
    text = printable(text).replace("{", "{{").replace("}", "}}")
    return {"text": re.sub(r"[\\\[\]]", r"\\\g<0>", text) if "](" in text else text}


def _uri(file: str) -> str:
    """Relative where it can be, so that a service finds the file in its own copy of the project."""
    path = Path(file)
    if path.is_relative_to(Path.cwd()):
        path = path.relative_to(Path.cwd())
    return path.as_uri() if path.is_absolute() else quote(os.fsencode(path.as_posix()))


def _entry(problem: Problem) -> dict[str, Any]:
    place = {
        "artifactLocation": {"uri": _uri(problem.file)},
        "region": {"startLine": problem.line or 1},
    }
    return {
        "level": "note" if problem.is_remark else "error",
        "message": _message(problem.message),
        "locations": [{"physicalLocation": place}],
    }


def _rule(rule_id: str) -> dict[str, Any]:
    if rule_id in _OWN_RULES:
        return {"id": rule_id, "shortDescription": _message(_OWN_RULES[rule_id])}
    summary = _message(RULES[rule_id].summary)
    return {"id": rule_id, "shortDescription": summary, "helpUri": ids.url(rule_id)}


def write(problems: Sequence[Problem]) -> None:
    results = [{"ruleId": it.rule or it.kind, **_entry(it)} for it in problems if not it.is_remark]
    rules = [_rule(rule_id) for rule_id in sorted({result["ruleId"] for result in results})]
    invocation = {
        "executionSuccessful": status_of(problems) != BAD_INPUT,
        "toolExecutionNotifications": [_entry(it) for it in problems if it.is_remark],
    }
    run = {
        "tool": {"driver": {"name": "vkrange", "version": __version__, "rules": rules}},
        "invocations": [invocation],
        "results": results,
    }
    print(json.dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}, indent=1))
