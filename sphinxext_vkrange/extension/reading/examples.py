"""The `vkrange` directive, and what `vkrange-code` has in common with it."""

import re
import textwrap
import zlib
from abc import ABC, abstractmethod
from collections.abc import Iterable
from itertools import chain
from pathlib import Path

from docutils import nodes
from sphinx.util.docutils import SphinxDirective

from ...claims.body import check_body
from ...claims.checked import Checked
from ...claims.expect import Mismatch
from ...documents import options
from ...documents.excerpt import Listing
from ...documents.options import OptionError, about_option
from ...errors import ExampleError
from ...pages import card
from ...schema.files import read_text
from ...schema.yaml_text import BODY_LIMIT
from ...words import translation
from ...words.wording import printable, shorten
from .. import catalogue, positions, records, settings
from ..nodes import Contents, case_label, example
from ..positions import Position
from .page import Page, depend_on

#: The source of a refused example is not worth highlighting past this length.
_MOST_SHOWN_ON_ERROR = 4000


def _distinct(groups: Iterable[Iterable[str]]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(chain.from_iterable(groups)))


def _slug(docname: str) -> str:
    slug = nodes.make_id(docname)
    if slug != docname:  # Two pages may have the same slug.
        slug += f"-{zlib.crc32(docname.encode(errors='replace')):x}"
    return slug


class ExampleMarkup(ABC):
    option_names: tuple[str, ...] = ("name", "caption", "class", "file", "show")
    flags: tuple[str, ...] = ()
    language = "yaml"
    limit = BODY_LIMIT

    def __init__(self, directive: SphinxDirective) -> None:
        self.directive = directive
        self.env = directive.env
        self.page = Page.current(self.env)
        file, line, self.content_line = positions.of_directive(directive)
        self.record = records.add(self.env, records.new(directive.name.lower(), file, line))
        self.options: dict[str, options.Option] = {}
        self.show, self.focus = self.page.default_parts, self.page.focus
        #: The body or the file, as it was written.
        self.text = ""
        self.listing = Listing("")
        #: Where the text in hand starts: the content, and later the body or the file.
        self.origin: Position = (file, self.content_line)
        self.folder: Path | None = None
        self.contents = Contents(Listing(""), self.language, [])

    @abstractmethod
    def check(self) -> list[Checked]: ...

    def option(self, name: str) -> str | None:
        return self.options[name].value if name in self.options else None

    def position_of_option(self, name: str) -> Position:
        return self.record["file"], self.content_line + self.options[name].line - 1

    def position(self, line: int | None) -> Position | None:
        return (self.origin[0], self.origin[1] + line - 1) if line else None

    def position_of_fault(self, fault: Mismatch | ExampleError) -> Position | None:
        return self.position(fault.line)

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
        given, start = options.split(content, self.argument_lines(), self.option_names, is_myst)
        options.require_values(given, self.flags)
        self.options = given
        while start < len(content) and not content[start].strip():
            start += 1
        self.text = "\n".join(content[start:]).rstrip()
        self.listing = Listing(textwrap.dedent(self.text))
        self.origin = (self.origin[0], self.content_line + start)
        self.record["name"] = self.option("name") or ""
        is_taken = self.record["name"] in self.page.named
        if is_taken and not records.is_read_again(self.env, self.record):
            raise OptionError("name", "Another example on this page has this name.")
        if "show" in self.options:
            with about_option("show"):
                self.show = settings.parts_to_show(self.option("show"))

    def read_file(self) -> None:
        if (name := self.option("file")) is None:
            if not self.text:
                raise ExampleError(
                    f"The `{self.directive.name}` is empty. Give it a body or `:file:`."
                )
            return
        if self.text:
            raise OptionError("file", "Give a file or a body, not both.")
        path = depend_on(self.env, self.page.folder, name)
        with about_option("file"):
            self.text = read_text(path, self.limit)
        self.listing = Listing(self.text.rstrip())
        self.origin, self.folder = (str(path), 1), path.parent

    def cards(self, found: list[Checked]) -> list[card.Card]:
        return [card.of_example(checked, self.show, self.focus) for checked in found]

    def record_results(self, found: list[Checked]) -> None:
        located = (
            (self.position_of_fault(each), each) for checked in found for each in checked.mismatches
        )
        for at, mismatch in dict.fromkeys(located):
            records.fail(self.record, "mismatch", str(mismatch), at)
        results = [case.result for checked in found for case in checked.cases]
        self.record["focus"] = self.focus
        self.record["broken"] = {f.rule: f.message for result in results for f in result.broken}
        self.record["steps"] = {f.rule: f.step for result in results for f in result.broken}
        self.record["holding"] = _distinct(result.held for result in results)
        self.record["undecided"] = _distinct(result.open for result in results)

    def record_error(self, error: ExampleError) -> str:
        """Gives the message as it was recorded."""
        at: Position | None
        if isinstance(error, OptionError):
            message = f":{error.option}: {error.message}"
            at = self.position_of_option(error.option)
        else:
            message, at = error.message, self.position_of_fault(error)
        records.fail(self.record, "malformed", message, at)
        return message

    def build(self) -> example:
        try:
            self.read_options()
            self.read_file()
            found = self.check()
        except ExampleError as error:
            found, cards = [], [card.of_error(self.record_error(error))]
            self.listing = Listing(self.listing.text[:_MOST_SHOWN_ON_ERROR])
        else:
            self.record_results(found)
            with translation.using(catalogue.of(self.env.config)):
                cards = self.cards(found)
        node = self.node(self.record["name"] if self.record["name"] not in self.page.named else "")
        if node["name"]:
            self.page.named[node["name"]] = found
        node.contents.cards = cards
        if "source" in self.show:
            node.contents.listing = self.listing._replace(text=printable(self.listing.text))
        for label in _distinct(each.case_labels for each in cards):
            node += case_label(original=label, text=label)
            node[-1].source, node[-1].line = node.source, node.line
        return node

    def _anchor(self) -> str:
        """Unique in the project, since some builders put every page in one file."""
        self.page.examples_read += 1
        return f"vkrange-{_slug(self.env.docname)}-{self.page.examples_read}"

    def node(self, name: str) -> example:
        classes = map(nodes.make_id, (self.option("class") or "").split())
        node = example(name=name, docname=self.env.docname, anchor=self._anchor())
        self.contents.language = self.language
        node["contents"] = self.contents
        node["is_shown"] = bool(self.show)
        node["classes"] = ["vkrange", *filter(None, classes)]
        node.source, node.line = self.record["file"], self.record["line"]
        node.rawsource = "\n".join(self.directive.content)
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


class YamlExample(ExampleMarkup):
    def check(self) -> list[Checked]:
        return [check_body(self.listing.text, self.page.context(self.folder))]
