"""Commentary on the spec: `vkrange-rule`, `:vuid:` and `:vkrange:`."""

import re
from functools import partial

from docutils import nodes
from sphinx.environment import BuildEnvironment
from sphinx.util.docutils import SphinxDirective, SphinxRole

from ...claims import rule_names
from ...claims.facts import as_text
from ...engine.facts import Value
from ...errors import ExampleError, NoSuchValue
from ...words.wording import shorten, suggestion
from .. import positions, records, settings, spec_file
from ..nodes import fact
from ..writing import doctree, quotes
from ..writing.coverage import states_not_shown
from .page import Page

#: How far on a role that a paragraph repeats is looked for.
_PARAGRAPH_LINES = 12
_TITLED = re.compile(r"(.+?)\s*<([^<>]*)>", re.DOTALL)


def _named_rules(directive: SphinxDirective) -> list[str]:
    words = " ".join(directive.arguments).split()
    if len(words) != 1:
        raise ExampleError("`vkrange-rule` takes one rule ID, then a blank line and its content.")
    return rule_names.find_checked(words[0])


def annotated_rule(directive: SphinxDirective) -> nodes.Element:
    env, page = directive.env, Page.current(directive.env)
    source, line = directive.get_source_info()
    at = positions.find(source, line, [directive.name])
    record = records.add(env, records.new(directive.name.lower(), *at))
    node = nodes.container(classes=["vkrange-rule"])
    candidates: list[str] = []
    try:
        candidates = _named_rules(directive)
        candidates = spec_file.stated(env, candidates)  # If this fails, the examples still run.
    except ExampleError as error:
        records.fail(record, "rule", error.message)
    on_page = records.by_page(env)[env.docname]
    records_before, awaiting_before = len(on_page), len(page.awaiting)
    outer_focus = page.focus
    page.focus = tuple(candidates)
    content = directive.parse_content_to_nodes()
    page.focus = outer_focus
    examples = on_page[records_before:]
    node += content
    judge = partial(_judge, env, record, candidates, examples, node)
    if len(page.awaiting) > awaiting_before:  # Its excerpts have no results yet.
        page.last_checks.append(judge)
    else:
        judge()
    return node


def _judge(
    env: BuildEnvironment,
    record: records.MarkupRecord,
    candidates: list[str],
    examples: list[records.MarkupRecord],
    node: nodes.Element,
) -> None:
    if candidates:
        rule_id = min(candidates, key=lambda rule: len(states_not_shown(rule, examples)))
        record["name"] = rule_id
        if states := states_not_shown(rule_id, examples):
            message = (
                f"No example here shows {rule_id} {states}. `vkrange explain` has one of each."
            )
            records.fail(record, "rule", message)
        link = doctree.rule_link(rule_id, rule_id, settings.spec_url(env))
        node.insert(0, nodes.paragraph("", "", link, classes=["vkrange-rule-id"]))
        if (spec := spec_file.if_readable(env)) and rule_id in spec.statements:
            node.insert(1, quotes.quotation(spec, rule_id))
    for problem in record["problems"]:
        node += doctree.failure(problem["message"])


def _position(role: SphinxRole) -> positions.Position:
    source, guess = role.get_source_info()
    first, *more = role.text.splitlines() or [""]
    closing = "" if more else "`"
    seen = Page.current(role.env).role_lines
    # First past the line where the paragraph last had this role, and then anywhere.
    for after in (seen.get((role.text, guess), 0), 0):
        for mark in ":}":  # How reStructuredText and MyST end a role's name.
            wanted = f"{role.name}{mark}`{first}{closing}"
            found = positions.locate(source, guess, [wanted], after)
            if found and (after == 0 or found[1] - after < _PARAGRAPH_LINES):
                seen[role.text, guess] = found[1]
                return found
    return str(source), guess or 1


def _failed(
    env: BuildEnvironment, role: str, text: str, at: positions.Position, why: str
) -> nodes.Node:
    records.fail(records.add(env, records.new(f":{role}:", *at, text)), "reference", why)
    return nodes.inline(text, text, classes=["vkrange-failed"])


def rule_reference(role: SphinxRole) -> nodes.Node:
    titled = _TITLED.fullmatch(role.text)
    title, target = titled.groups() if titled else (role.text, role.text)
    try:
        rule_id = spec_file.linkable(role.env, target.strip())
    except ExampleError as error:
        return _failed(role.env, "vuid", role.text, _position(role), error.message)
    return doctree.rule_link(rule_id, title, settings.spec_url(role.env))


def pending_fact(role: SphinxRole) -> nodes.Node:
    return fact(role.rawtext, role.text, position=_position(role))


def _value(page: Page, text: str) -> Value:
    name, _, fact_name = " ".join(text.split()).rpartition(" ")
    if not name:
        raise ExampleError("Write an example's name and a fact, as in `probes layer.13.face`.")
    if name not in page.named:
        hint = suggestion(name, page.named)
        raise ExampleError(f"No example on this page is named `{shorten(name)}`.{hint}")
    error = ExampleError(f"The example `{shorten(name)}` cannot be read, so it has no facts.")
    for checked in reversed(page.named[name]):  # In code, the last structure with the fact tells.
        try:
            return checked.fact(fact_name)
        except NoSuchValue as no_value:
            error = no_value
    raise error


def resolved_fact(env: BuildEnvironment, node: fact) -> nodes.Node:
    try:
        text = as_text(_value(Page.current(env), node.astext()))
    except ExampleError as error:
        return _failed(env, "vkrange", node.astext(), node["position"], error.message)
    return nodes.inline(text, text, classes=["vkrange-fact"])
