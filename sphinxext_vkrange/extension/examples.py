"""The `vkrange` and `vkrange-code` directives."""

import re
import textwrap
import zlib
from abc import ABC, abstractmethod
from collections.abc import Iterable
from pathlib import Path

from docutils import nodes
from sphinx.util.docutils import SphinxDirective

from ..claims.body import check_body
from ..claims.checked import Checked
from ..documents import options
from ..errors import ExampleError
from ..pages import card
from ..schema.files import CODE_LIMIT, read_text
from ..schema.yaml_text import BODY_LIMIT
from ..wording import printable, shorten
from . import positions, records, settings
from .nodes import example
from .page import Page, depend_on
from .positions import Position

#: The source of a refused example is not worth highlighting past this length.
_MOST_SHOWN_ON_ERROR = 4000
#: The line of a claim that `:expect:` makes, which is none of the code's.
_IN_THE_OPTION = -1


def _distinct(rule_ids: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(rule_ids))


class _ExampleMarkup(ABC):
    option_names: tuple[str, ...] = ("name", "caption", "class", "file", "show")
    language = "yaml"
    limit = BODY_LIMIT

    def __init__(self, directive: SphinxDirective) -> None:
        self.directive = directive
        self.env = directive.env
        self.page = Page.current(self.env)
        file, line, self.content_line = positions.of_directive(directive)
        self.record = records.add(self.env, records.new(directive.name, file, line))
        self.options: dict[str, options.Option] = {}
        self.show = settings.default_parts(self.env)
        self.text = ""
        #: Where the text in hand starts: the content, and later the body or the file.
        self.origin: Position = (file, self.content_line)
        self.folder: Path | None = None

    @abstractmethod
    def check(self) -> list[Checked]: ...

    def option(self, name: str) -> str | None:
        return self.options[name].value if name in self.options else None

    def option_error(self, name: str, message: str) -> ExampleError:
        self.origin = (self.record["file"], self.content_line)
        return ExampleError(f":{name}: {message}", self.options[name].line)

    def position(self, line: int | None) -> Position | None:
        return (self.origin[0], self.origin[1] + line - 1) if line else None

    def argument_lines(self) -> int:
        first = next(iter(self.directive.content), "")
        if re.fullmatch(r"[\w./-]*\w( [\w./-]+)*", first):
            raise ExampleError(
                f"`vkrange` takes no argument, and `{shorten(first)}` is no member.", 1
            )
        return 0

    def read_options(self) -> None:
        content = self.directive.content.data
        is_myst = positions.is_myst(self.directive)
        self.options, start = options.split(
            content, self.argument_lines(), self.option_names, is_myst
        )
        while start < len(content) and not content[start].strip():
            start += 1
        self.text = textwrap.dedent("\n".join(content[start:])).rstrip()
        self.origin = (self.origin[0], self.content_line + start)
        self.record["name"] = self.option("name") or ""
        if self.record["name"] in self.page.named:
            raise self.option_error("name", "Another example on this page has this name.")
        try:
            if "show" in self.options:
                self.show = settings.parts_to_show(self.option("show"))
        except ExampleError as error:
            raise self.option_error("show", error.message) from None

    def read_file(self) -> None:
        if (name := self.option("file")) is None:
            if not self.text:
                raise ExampleError(
                    f"The `{self.directive.name}` is empty. Give it a body or `:file:`."
                )
            return
        if self.text:
            raise self.option_error("file", "Give a file or a body, not both.")
        path = depend_on(self.env, self.page.folder, name)
        try:
            self.text = read_text(path, self.limit).rstrip()
        except ExampleError as error:
            raise self.option_error("file", error.message) from None
        self.origin, self.folder = (str(path), 1), path.parent

    def cards(self, found: list[Checked]) -> list[card.Card]:
        return [card.of_example(checked, self.show, self.page.focus) for checked in found]

    def record_results(self, found: list[Checked]) -> None:
        located = (
            (self.position(each.line), each) for checked in found for each in checked.mismatches
        )
        for at, mismatch in dict.fromkeys(located):
            records.fail(self.record, "mismatch", str(mismatch), at)
        results = [case.result for checked in found for case in checked.cases]
        self.record["focus"] = self.page.focus
        self.record["broken"] = {f.rule: f.message for result in results for f in result.broken}
        self.record["steps"] = {f.rule: f.step for result in results for f in result.broken}
        self.record["holding"] = _distinct(rule for result in results for rule in result.held)
        self.record["undecided"] = _distinct(rule for result in results for rule in result.open)

    def build(self) -> example:
        try:
            self.read_options()
            self.read_file()
            found = self.check()
        except ExampleError as error:
            records.fail(self.record, "malformed", error.message, self.position(error.line))
            found, cards = [], [card.of_error(error.message)]
            self.text = self.text[:_MOST_SHOWN_ON_ERROR]
        else:
            self.record_results(found)
            cards = self.cards(found)
        name = self.record["name"] if self.record["name"] not in self.page.named else ""
        if name:
            self.page.named[name] = found
        return self.node(name, cards)

    def _anchor(self) -> str:
        """Unique in the project, since some builders put every page in one file."""
        docname = self.env.docname
        self.page.examples_read += 1
        slug = nodes.make_id(docname)
        if slug != docname:  # Two pages may have the same slug.
            slug += f"-{zlib.crc32(docname.encode(errors='replace')):x}"
        return f"vkrange-{slug}-{self.page.examples_read}"

    def node(self, name: str, cards: list[card.Card]) -> example:
        classes = map(nodes.make_id, (self.option("class") or "").split())
        node = example(name=name, docname=self.env.docname, anchor=self._anchor())
        node.pack(printable(self.text) if "source" in self.show else "", self.language, cards)
        node["classes"] = ["vkrange", *filter(None, classes)]
        node.source, node.line = self.record["file"], self.record["line"]
        document = self.directive.state.document
        if caption := self.option("caption"):
            inline, _logged = self.directive.parse_inline(caption, lineno=self.directive.lineno)
            node += nodes.caption(caption, "", *inline)
            node[0].source, node[0].line = node.source, node.line
        # Sphinx numbers the examples that have ids.
        if (name or caption) and not nodes.make_id(name):
            node["ids"].append(node["anchor"])
            document.set_id(node)
        if name:
            node["names"].append(nodes.fully_normalize_name(name))
            document.note_explicit_target(node, node)
            node["anchor"] = node["ids"][0]
        self.record["anchor"] = node["anchor"]
        self.record["title"] = node[0].astext() if caption else name
        return node


class YamlExample(_ExampleMarkup):
    def check(self) -> list[Checked]:
        return [check_body(self.text, self.page.context(self.folder))]


class CodeExample(_ExampleMarkup):
    option_names = (
        *_ExampleMarkup.option_names,
        "image",
        "device",
        "expect",
        "let",
        "start-after",
        "end-before",
    )
    language = "cpp"
    limit = CODE_LIMIT

    def argument_lines(self) -> int:
        """The language may be named, as for a code block."""
        if (first := next(iter(self.directive.content), "").strip()) in ("c", "cpp", "c++"):
            self.language = first
            return 1
        return 0

    def _cut_to_markers(self) -> None:
        lines = self.text.split("\n")
        for name in ("start-after", "end-before"):
            if (marker := self.option(name)) is not None:
                at = next((n for n, line in enumerate(lines) if marker in line), None)
                if at is None:
                    raise self.option_error(name, f"No line has `{shorten(marker)}`.")
                if name == "start-after":
                    self.origin = (self.origin[0], self.origin[1] + at + 1)
                    lines = lines[at + 1 :]
                else:
                    lines = lines[:at]
        self.text = textwrap.dedent("\n".join(lines))

    def check(self) -> list[Checked]:
        from ..claims import code  # Only projects with code pay for loading the parser.

        self._cut_to_markers()
        given = code.CodeOptions(self.page.context())
        for name in ("image", "device", "let", "expect"):
            try:
                given.read(name, self.option(name), _IN_THE_OPTION)
            except ExampleError as error:
                raise self.option_error(name, error.message) from None
        without_spaces = "".join(self.text.split())
        if unused := [name for name in given.let if name not in without_spaces]:
            raise self.option_error("let", f"The code has no `{shorten(unused[0])}`.")
        found = code.check_code(self.text, given)
        if not found:
            raise ExampleError(code.NOTHING_TO_CHECK)
        return found

    def position(self, line: int | None) -> Position | None:
        if line == _IN_THE_OPTION:
            return self.record["file"], self.content_line + self.options["expect"].line - 1
        return super().position(line)

    def cards(self, found: list[Checked]) -> list[card.Card]:
        cards = []
        for checked in found:
            case = checked.cases[0]
            # A valid image is drawn by what uses it.
            is_drawn_elsewhere = len(found) > 1 and not case.draft.steps and case.result.valid
            show = self.show - {"table", "diagrams"} if is_drawn_elsewhere else self.show
            cards.append(card.of_example(checked, show, self.page.focus))
        return cards
