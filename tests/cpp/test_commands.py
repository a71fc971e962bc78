"""The recorded commands and steps, printed as programs, give the findings of their YAML."""

from functools import cache

import pytest
from support import rows
from support.command_printer import COMMANDS, CommandPrinter

from sphinxext_vkrange import check, check_code

EXAMPLES = {row["id"]: row["example"] for row in rows("commands")}
#: A helper has one report, for its worst run. So of two images or views, only one shows what holds.
OF_CREATION = (
    "VUID-VkImageCreateInfo",
    "VUID-VkImageViewCreateInfo",
    "VUID-VkImageSubresourceRange",
)


@cache
def as_yaml(name):
    return check(EXAMPLES[name])


def as_program(name, is_hpp, has_helpers):
    """Code goes on after a fault where YAML stops, so the program ends at the first fault."""
    example, broken = EXAMPLES[name], as_yaml(name).broken
    steps = [
        (kind, members)
        for step in example.get("steps", [example])
        for kind, members in step.items()
        if kind in COMMANDS
    ]
    if any(finding.rule.startswith("VUID-VkImageCreateInfo") for finding in broken):
        steps = []
    elif broken and "steps" in example:
        steps = steps[: broken[0].step + 1]
    printer = CommandPrinter(is_hpp, has_helpers, knows_layouts="steps" in example)
    return printer.program(example.get("images") or {"image": example["image"]}, steps)


def rules(reports, status, but=()):
    findings = (finding for report in reports for finding in getattr(report, status))
    return {finding.rule for finding in findings if not finding.rule.startswith(but)}


def differences(name, is_hpp, has_helpers):
    example, expected = EXAMPLES[name], as_yaml(name)
    reports = check_code(as_program(name, is_hpp, has_helpers), device=example.get("device"))
    compared = {"broken": ()}
    if expected.valid and "steps" not in example:
        compared["holding"] = OF_CREATION if has_helpers else ()
    for status, left_out in compared.items():
        found, wanted = rules(reports, status, left_out), rules([expected], status, left_out)
        if status == "holding":  # In YAML a rule counts at its worst over all the images.
            found -= rules([expected], "undecided") & rules(reports, "undecided")
        if found != wanted:
            yield f"{name}, {status}: lacks {sorted(wanted - found)}, adds {sorted(found - wanted)}"


@pytest.mark.slow
@pytest.mark.parametrize("has_helpers", [False, True], ids=["flat", "through helpers"])
@pytest.mark.parametrize("is_hpp", [False, True], ids=["C", "vulkan.hpp"])
def test_every_recorded_command_as_code(is_hpp, has_helpers):
    lines = [line for name in EXAMPLES for line in differences(name, is_hpp, has_helpers)]
    assert not lines, "\n".join([f"{len(lines)} differences. `as_program` prints a row.", *lines])
