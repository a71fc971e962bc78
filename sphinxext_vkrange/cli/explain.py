"""`vkrange explain`."""

import argparse
import sys
import textwrap

from ..claims import rule_names
from ..engine import ids, scope
from ..operations.registry import RULES
from .problems import OK
from .terminal import BOLD, styled


def run(arguments: argparse.Namespace) -> int:
    sections = []
    for rule_id in rule_names.find(arguments.rule):
        lines = [styled(rule_id, BOLD, sys.stdout), ids.url(rule_id), ""]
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
