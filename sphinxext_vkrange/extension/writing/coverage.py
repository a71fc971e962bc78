"""Which examples, anywhere in the project, show each rule holding and broken."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from itertools import groupby

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.builders import Builder
from sphinx.environment import BuildEnvironment
from sphinx.errors import NoUri
from sphinx.util.docutils import SphinxDirective
from sphinx.util.nodes import make_refnode

from ...claims import rule_names
from ...engine import ids
from ...errors import ExampleError
from ...schema.values import words
from ...words.nouns import counted
from ...words.translation import translate
from .. import conditions, positions, records
from ..nodes import coverage
from ..records import MarkupRecord
from . import doctree

_STATES = ("holding", "broken")
_MOST_LINKS = 3

#: An example with its page.
_RecordOnPage = tuple[str, MarkupRecord]


def _rules_in(record: MarkupRecord, state: str) -> Iterable[str]:
    return record.get("holding", ()) if state == "holding" else record.get("broken", ())


def states_not_shown(rule_id: str, examples: list[MarkupRecord]) -> str:
    """What no example shows the rule doing: "holding", "broken", both, or nothing."""
    shown = {state for state in _STATES for one in examples if rule_id in _rules_in(one, state)}
    return " or ".join(state for state in _STATES if state not in shown)


def _index(
    env: BuildEnvironment, rule_ids: list[str], counts: Callable[[MarkupRecord], bool]
) -> dict[tuple[str, str], list[_RecordOnPage]]:
    index: dict[tuple[str, str], list[_RecordOnPage]] = {
        (rule_id, state): [] for rule_id in rule_ids for state in _STATES
    }
    for docname, page in sorted(records.by_page(env).items()):
        for record in filter(counts, page):
            for state in _STATES:
                for rule_id in _rules_in(record, state):
                    if (rule_id, state) in index:
                        index[rule_id, state].append((docname, record))
    return index


def gaps(env: BuildEnvironment, rule_ids: list[str]) -> Iterator[str]:
    # Every example that is checked counts here, so that all builders agree.
    index = _index(env, rule_ids, lambda _record: True)
    for rule_id in rule_ids:
        if states := " or ".join(state for state in _STATES if not index[rule_id, state]):
            yield f"Coverage is required, but no example shows {rule_id} {states}."


def placeholder(directive: SphinxDirective) -> nodes.Element:
    file, line, _content_line = positions.of_directive(directive)
    record = records.add(directive.env, records.new("vkrange-coverage", file, line))
    patterns = words([text for text in (*directive.arguments, *directive.content) if text.strip()])
    try:
        return coverage(rules=rule_names.matching(patterns or ["*"]), docname=directive.env.docname)
    except ExampleError as error:
        records.fail(record, "coverage", error.message)
        return nodes.container("", doctree.failure(error.message))


def _links(
    builder: Builder, origin: str, rule_id: str, examples: list[_RecordOnPage]
) -> nodes.paragraph:
    if not examples:
        return nodes.paragraph(
            "", "", nodes.inline("", translate("none"), classes=["vkrange-broken"])
        )
    paragraph = nodes.paragraph()
    # Examples that were written for the rule, or that show it both ways, go first.
    examples = sorted(
        examples, key=lambda one: (rule_id not in one[1]["focus"], rule_id not in one[1]["broken"])
    )
    for docname, record in examples[:_MOST_LINKS]:
        text = nodes.Text(record["title"] or f"{docname}:{record['line']}")
        if paragraph.children:
            paragraph += nodes.Text(", ")
        start = docname if builder.name == "singlehtml" else origin  # It has one page.
        try:
            paragraph += make_refnode(builder, start, docname, record["anchor"], text)
        except NoUri:
            paragraph += text
    if len(examples) > _MOST_LINKS:
        paragraph += nodes.Text(translate(" and {number} more", number=len(examples) - _MOST_LINKS))
    return paragraph


def tables(node: coverage, app: Sphinx, spec_url: str) -> nodes.Element:
    rule_ids: list[str] = node["rules"]
    builder, holds = app.builder, cache(partial(conditions.holds, app=app))
    index = _index(app.env, rule_ids, lambda record: all(map(holds, record.get("conditions", ()))))
    covered = [rule for rule in rule_ids if all(index[rule, state] for state in _STATES)]
    total = translate(
        "{covered} of {rules} shown both holding and broken.",
        covered=len(covered),
        rules=counted(len(rule_ids), "rule"),
    )
    result = nodes.container("", doctree.paragraph(total), classes=["vkrange-coverage"])
    for page, of_page in groupby(rule_ids, ids.page_of):
        rows = [
            [
                doctree.paragraph(title)
                for title in (page, translate("Holds in"), translate("Broken in"))
            ]
        ]
        for rule_id in of_page:
            link = nodes.paragraph("", "", doctree.rule_link(rule_id, ids.short(rule_id), spec_url))
            uses = (
                _links(builder, node["docname"], rule_id, index[rule_id, state])
                for state in _STATES
            )
            rows.append([link, *uses])
        result += doctree.table(rows, (40, 30, 30))
    return result
