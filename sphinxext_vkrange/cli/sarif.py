"""Problems as a log in SARIF 2.1.0."""

import hashlib
import json
import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote

from ..cpp.project.tree import absolute, root_of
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
    """From the root of the repository that we run in, where a service looks for the file."""
    path, root = absolute(Path(file)), root_of(Path.cwd() / "any file", ())
    if not path.is_relative_to(root):
        return path.as_uri()
    return quote(os.fsencode(path.relative_to(root).as_posix()))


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
        summary, advice, link = _OWN_RULES[rule_id], "The message gives the cause.", {}
    else:
        summary, link = RULES[rule_id].summary, {"helpUri": ids.url(rule_id)}
        advice = f"For more, run `vkrange explain {rule_id}`."
    return {
        "id": rule_id,
        "shortDescription": _message(summary),
        "fullDescription": _message(summary),
        "help": _message(f"{summary} {advice}"),
        **link,
    }


def _results(problems: Sequence[Problem]) -> Iterator[dict[str, Any]]:
    """A fingerprint has no line number in it, so an alert stays the same when its line moves."""
    seen = Counter[str]()
    for problem in (it for it in problems if not it.is_remark):
        rule_id, text = problem.rule or problem.kind, problem.source or problem.message
        key = json.dumps([_uri(problem.file), rule_id, "".join(text.split())])
        seen[key] += 1
        fingerprint = f"{hashlib.sha256(key.encode()).hexdigest()[:16]}:{seen[key]}"
        yield {
            "ruleId": rule_id,
            **_entry(problem),
            "partialFingerprints": {"primaryLocationLineHash": fingerprint},
        }


def write(problems: Sequence[Problem]) -> None:
    results = list(_results(problems))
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
