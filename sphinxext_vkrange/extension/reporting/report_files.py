"""``report.json``, ``junit.xml`` and the summary of the `vkrange` builder."""

import json
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

from sphinx.environment import BuildEnvironment
from sphinx.util import logging

from ...schema.files import relative_name
from ...version import __version__
from ...vulkan.registry import SPEC_VERSION
from ...words.wording import count, printable
from ..records import MarkupRecord

#: Rises only when a key is removed or changes its meaning.
FORMAT_VERSION = 1

_EXAMPLES = ("vkrange", "vkrange-code", "vkrange-program")

_logger = logging.getLogger(__name__)


def _relative(file: str, root: Path) -> str:
    return relative_name(file, root) if Path(file).is_absolute() else Path(file).as_posix()


def _entry(docname: str, record: MarkupRecord, root: Path) -> dict[str, Any]:
    problems = [{**each, "file": _relative(each["file"], root)} for each in record["problems"]]
    notes = [{**each, "file": _relative(each["file"], root)} for each in record["notes"]]
    failures = [problem for problem in problems if problem["type"] != "scan"]
    entry = {
        "kind": record["kind"],
        "name": record["name"],
        "document": docname,
        "file": _relative(record["file"], root),
        "line": record["line"],
        "passed": not failures,
        "failures": failures,
        "warnings": [problem for problem in problems if problem["type"] == "scan"],
        "notes": notes,
    }
    if "broken" in record:
        broken = [
            {"rule": rule, "message": text, "step": record["steps"][rule]}
            for rule, text in record["broken"].items()
        ]
        entry |= {"valid": not broken, "broken": broken, "undecided": record["undecided"]}
    return entry


def _report(env: BuildEnvironment, found: list[tuple[str, MarkupRecord]]) -> dict[str, Any]:
    entries = [_entry(page, record, Path(env.srcdir)) for page, record in found]
    examples = [entry for entry in entries if entry["kind"] in _EXAMPLES]
    others = [entry for entry in entries if entry["kind"] not in _EXAMPLES]
    passed = [entry for entry in examples if entry["passed"]]
    scanned = [entry for entry in others if entry["kind"] == "code-block"]
    return {
        "version": FORMAT_VERSION,
        "generator": f"sphinxext-vkrange {__version__}",
        "vulkan": SPEC_VERSION,
        "summary": {
            "examples": len(examples),
            "passed": len(passed),
            "failed": len(examples) - len(passed),
            "otherFailures": sum(len(entry["failures"]) for entry in others),
            "scannedBlocks": len(scanned),
            "warnings": sum(len(entry["warnings"]) for entry in others),
            "notes": sum(len(entry["notes"]) for entry in entries),
            "blocks": sum(record.get("blocks", 0) for _page, record in found),
            "checkedBlocks": sum(record.get("checked_blocks", 0) for _page, record in found),
            "placedBlocks": sum(record.get("placed_blocks", 0) for _page, record in found),
        },
        "examples": examples,
        "others": [it for it in others if it["failures"] or it["warnings"] or it["notes"]],
    }


def _junit(report: dict[str, Any]) -> ElementTree:
    entries = report["examples"] + [entry for entry in report["others"] if not entry["passed"]]
    failed = [entry for entry in entries if not entry["passed"]]
    totals = {"tests": str(len(entries)), "failures": str(len(failed)), "errors": "0"}
    root = Element("testsuites", totals)
    suite = SubElement(root, "testsuite", {"name": "vkrange", **totals})
    for entry in entries:
        attributes = {
            "classname": entry["document"] or "conf",
            "name": entry["name"] or f"line-{entry['line']}",
            "file": entry["file"],
            "line": str(entry["line"]),
        }
        case = SubElement(
            suite, "testcase", {key: printable(text) for key, text in attributes.items()}
        )
        if failures := entry["failures"]:
            first = {"type": failures[0]["type"], "message": printable(failures[0]["message"])}
            lines = (f"{each['file']}:{each['line']}: {each['message']}" for each in failures)
            SubElement(case, "failure", first).text = printable("\n".join(lines))
    indent(root)
    return ElementTree(root)


def write(env: BuildEnvironment, found: list[tuple[str, MarkupRecord]], folder: Path) -> None:
    report = _report(env, found)
    (folder / "report.json").write_text(json.dumps(report, indent=1) + "\n", encoding="utf-8")
    _junit(report).write(folder / "junit.xml", encoding="utf-8", xml_declaration=True)
    totals = report["summary"]
    examples = count(totals["examples"], "example")
    parts = [f"{examples}: {totals['passed']} passed, {totals['failed']} failed"]
    if totals["otherFailures"]:
        parts.append(count(totals["otherFailures"], "other failure"))
    if env.config.vkrange_scan_code_blocks:
        blocks = count(totals["scannedBlocks"], "code block")
        parts.append(f"{count(totals['warnings'], 'warning')} in {blocks} with something to check")
    if total := totals["blocks"]:
        checked = totals["checkedBlocks"]
        placed = f", {totals['placedBlocks']} placed in a program" if totals["placedBlocks"] else ""
        parts.append(
            f"{count(total, 'block')} of code: {checked} checked, {total - checked} not{placed}"
        )
    if totals["notes"]:
        parts.append(count(totals["notes"], "note"))
    _logger.info("vkrange: %s.", "; ".join(parts))
