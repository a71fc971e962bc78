"""Fails a page for text that was meant for us but never ran. Sphinx would build it without a word.

This tells `documents.unchecked` what was written, what ran, and what the page only shows.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial

from docutils import nodes
from docutils.parsers.rst import directives, roles
from docutils.parsers.rst.languages import en
from docutils.parsers.rst.states import Inliner
from docutils.utils import Reporter, get_source_line
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util.docutils import SphinxDirective, SphinxRole, is_directive_registered

from ...documents import signs
from ...documents.unchecked import Passage, SourceText
from .. import positions, records

_FRONT_MATTER = re.compile(r"\A---+\n.*?\n---+$", re.DOTALL | re.MULTILINE)
_SHOWN_IN_HTML = re.compile(r"<!--.*?(?:-->|\Z)|<(pre|code)\b.*?(?:</\1>|\Z)", re.DOTALL)
_FENCE = re.compile(r"(```+|:::+)\{")


@dataclass
class _Reading:
    source: str = ""
    #: Each with the name of its file or docstring.
    ran: list[tuple[str | None, Passage]] = field(default_factory=list)
    roles_run: list[Passage] = field(default_factory=list)
    has_examples: bool = False


def _reading(env: BuildEnvironment) -> _Reading:
    if "vkrange_reading" not in env.temp_data:
        env.temp_data["vkrange_reading"] = _Reading()
    reading: _Reading = env.temp_data["vkrange_reading"]
    return reading


def note_source(app: Sphinx, _docname: str, source: list[str]) -> None:
    _reading(app.env).source = source[0]


def note_directive(directive: SphinxDirective, is_example: bool) -> None:
    """An example uses up its content. That of other directives is markup like any other."""
    name, reading = directive.name, _reading(directive.env)
    if not positions.is_myst(directive):
        opener = f".. {name}::"
    elif name in getattr(directive.config, "myst_fence_as_directive", ()):
        opener = f"```{name}"
    else:
        opener = f"```{{{name}}}"
    source, line = directive.get_source_info()
    text = "\n".join([opener, *(directive.content if is_example else directive.arguments)])
    reading.ran.append((source, Passage(text, line or 1)))
    reading.has_examples |= is_example


def note_role(role: SphinxRole) -> None:
    name = f":{role.name}:" if isinstance(role.inliner, Inliner) else f"{{{role.name}}}"
    source, line = role.get_source_info()
    start = re.split(r"(?<=\w)[^\w .-]", role.text)[0]  # The rest may have lost its escapes.
    reading, passage = _reading(role.env), Passage(f"{name}`{start}", line or 1)
    reading.ran.append((source, passage))
    reading.roles_run.append(passage)


def _belongs_elsewhere(env: BuildEnvironment, kind: str, name: str) -> bool:
    registered = vars(roles)["_roles"] if kind == "role" else vars(directives)["_directives"]
    if owner := registered.get(name.lower()):
        return not owner.__module__.startswith(f"{__package__}.")
    return ":" in name and name.partition(":")[0] in env.domains


def _names_a_directive(opener: str) -> bool:
    """Whether a comment or a code block starts as one of Sphinx's directives would."""
    name = opener.partition(" ")[0].strip(".:{}")
    return name != "todo" and (name in en.directives or is_directive_registered(name))


def _is_on_purpose(comment: nodes.comment) -> bool:
    """In reStructuredText, a directive with a slip in its first line is a comment too."""
    first = comment.astext().partition("\n")[0]
    if re.match(r"\S*:\S*:|\S+:( \S+)?$", first) and _names_a_directive(first):
        return False
    is_opener = any(sign.kind == "directive" for sign in signs.markup(f".. {first}"))
    return first.startswith("..") or not is_opener


def program_in_comment(comment: nodes.comment) -> str | None:
    match = re.fullmatch(r"vkrange-program: +(.+)", comment.astext().strip())
    return match[1] if match else None


def _starts_with_option(node: nodes.Element) -> bool:
    is_code = node.get("language", "").lower() in ("c", "cpp", "c++")
    return is_code and bool(re.match(r"\s*:\w", node.astext()))


def _shown(node: nodes.Element) -> Iterator[tuple[nodes.Element, str]]:
    """The text that is only shown, or is commented out."""
    if isinstance(node, nodes.raw) and "html" in node.get("format", ""):
        yield from ((node, match[0]) for match in _SHOWN_IN_HTML.finditer(node.astext()))
    elif isinstance(node, nodes.comment):
        config = node.document and node.document.settings.env.config
        if config and config.vkrange_scan_code_blocks and program_in_comment(node):
            yield node, _as_written(node)  # With no scan, it is a directive that lost a colon.
        elif _is_on_purpose(node):
            yield node, node.astext()
    elif isinstance(node, nodes.literal):
        # reStructuredText takes a whole fence of Markdown for one literal.
        if not re.match(r"`.*\n", node.astext()):
            yield node, node.astext()
    elif isinstance(node, nodes.FixedTextElement):
        language = node.get("language", "")
        is_from_a_file = node.get("source") not in (None, node.source)
        is_directive = re.search("[{}]", language) and _names_a_directive(language)
        if not (is_from_a_file or is_directive or _starts_with_option(node)):
            yield node, node.astext()
    elif not isinstance(node, nodes.system_message):
        for child in node.children:
            if isinstance(child, nodes.Element):
                yield from _shown(child)


def _as_written(node: nodes.Element) -> str:
    """The source of a block, as far as its node tells."""
    if isinstance(node, nodes.system_message):
        if node["level"] < Reporter.WARNING_LEVEL:
            return ""
        # MyST does not quote the content that it drops. In an include, it may be one line late.
        source, line = _place(node)
        for start in (line, max(line - 1, 1)):
            first, *rest = positions.lines_from(source, start) or [""]
            if fence := _FENCE.match(first):
                end = rest.index(fence[1]) if fence[1] in rest else len(rest)
                return "\n".join([first, *rest[:end]])
        return "\n".join(quoted.astext() for quoted in node.findall(nodes.literal_block))
    if isinstance(node, nodes.comment):
        return f".. {node.astext()}"
    if isinstance(node, nodes.literal_block):
        options = f"\n{node.astext()}" if _starts_with_option(node) else ""
        return f"```{node.get('language', '')}{options}"
    if node.get("is_div"):
        return ":::" + " ".join(node["classes"])
    is_block = isinstance(node, nodes.TextElement) and not isinstance(
        node.parent, nodes.TextElement
    )
    return (node.rawsource or node.astext()) if is_block else ""


def _blocks(node: nodes.Element) -> Iterator[nodes.Element]:
    yield node
    if not isinstance(node, nodes.TextElement | nodes.system_message):
        for child in node.children:
            if isinstance(child, nodes.Element):
                yield from _blocks(child)


def _place(node: nodes.Element) -> tuple[str | None, int]:
    if isinstance(node, nodes.system_message):
        return node.get("source"), node.get("line") or 1
    source, line = get_source_line(node)
    return source, line or 1


class _PageCheck:
    def __init__(self, env: BuildEnvironment, document: nodes.document) -> None:
        self.env, self.document, self.reading = env, document, _reading(env)
        self.file = str(env.doc2path(env.docname))
        self.keys: tuple[str, ...] | None = None
        if self.reading.has_examples:
            from ...readers.parts import PARTS  # It loads the rules, as the examples have.

            self.keys = (*PARTS, "cases", "sweep", "let")

    def _is_own(self, source: str | None) -> bool:
        return not source or str(source) in (self.file, self.document["source"])

    def _source(self, text: str) -> SourceText:
        return SourceText(text, self.keys, partial(_belongs_elsewhere, self.env))

    def _fail(self, at: positions.Position, advice: str) -> None:
        record = records.add(self.env, records.new("markup", *at))
        records.fail(record, "malformed", f"Not checked. {advice}")

    def check_own_text(self) -> None:
        text = self.reading.source
        if not self.file.endswith(".rst"):
            text = _FRONT_MATTER.sub(lambda match: "\n" * match[0].count("\n"), text)
        source = self._source(text)
        if not source.has_signs():
            return
        passages = list(self.reading.ran)
        for node, shown in _shown(self.document):
            origin, line = _place(node)
            passages.append((origin, Passage(shown, line)))
        source.strike(passage for origin, passage in passages if self._is_own(origin))
        # In a table, the parser may name the wrong file.
        source.strike_copies(passage for origin, passage in passages if not self._is_own(origin))
        for fault in source.unchecked():
            self._fail(positions.find(self.file, fault.line, [fault.text]), fault.advice)

    def check_included_text(self) -> None:
        """Only a part of an included file or a module may be meant, so each block is a source."""
        for node in _blocks(self.document):
            origin, line = _place(node)
            if self._is_own(origin) or not (source := self._source(_as_written(node))).has_signs():
                continue
            source.strike(Passage(text, 1) for _node, text in _shown(node))
            source.strike_copies(self.reading.roles_run)
            for fault in source.unchecked():
                self._fail(
                    positions.find(origin, line + fault.line - 1, [fault.text]), fault.advice
                )


def check_page(env: BuildEnvironment, document: nodes.document) -> None:
    page = _PageCheck(env, document)
    page.check_own_text()
    page.check_included_text()
