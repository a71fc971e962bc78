"""The `vkrange-program` directive. It is checked when the page has been read, with its excerpts."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from docutils import nodes
from sphinx.environment import BuildEnvironment

from ...claims import expect
from ...claims.checked import Checked
from ...claims.code import NOTHING_TO_CHECK
from ...claims.code_options import CodeOptions
from ...claims.code_scan import Fault, on_any_device
from ...claims.excerpt_claims import allows, check_excerpt, check_whole, checked_blocks
from ...claims.excerpts import CheckedPage, check_page, faults_outside_program
from ...cpp.excerpts.page import Excerpts
from ...cpp.parts import Location, Part
from ...documents import page_programs
from ...documents.blocks import CUT_SHORT
from ...documents.code_block import is_sync, require_names
from ...documents.excerpt import Listing
from ...documents.options import about_option
from ...errors import ExampleError
from ...pages import card, code_cards
from ...words import translation
from ...words.wording import printable
from .. import catalogue, records
from ..nodes import example
from ..positions import Position
from .code_examples import CodeExample, CodeMarkup, share_out_cards
from .page import Page, depend_on
from .scan import PlainBlock, plain_blocks

_MOST_FAULTS_SHOWN = 4


class ProgramMarkup(CodeMarkup):
    option_names = (
        "name",
        "caption",
        "class",
        "show",
        "device",
        "let",
        "context",
        "expect",
        "sync",
    )
    flags = ("sync",)
    name = ""
    #: The program, its context and the other options, once they have been read.
    request: tuple[Path, list[Part], CodeOptions] | None = None

    def argument_lines(self) -> int:
        self.show = frozenset()
        self.name = next(iter(self.directive.content), "").strip()
        if not self.name or self.name.startswith((":", "---")):
            raise ExampleError("Name the program's file right after `vkrange-program`.")
        return 1

    def read_file(self) -> None:
        if self.text:
            self.listing = Listing("")
            raise ExampleError("`vkrange-program` takes no body. Its excerpts come after it.", 1)

    def check(self) -> list[Checked]:
        path = depend_on(self.env, self.page.folder, self.name)
        context = self.page.context()
        given = on_any_device(replace(context, sync=is_sync(self.option("sync"), context)))
        for name in ("device", "let", "expect"):
            with about_option(name):
                given.read(name, self.option(name))
        self.request = Path(self.page.file_named(str(path))), self.definitions(), given
        return []

    def cards(self, found: list[Checked]) -> list[card.Card]:
        return []

    def build(self) -> example:
        node = super().build()
        self.page.awaiting[node.contents] = self
        return node


class _Section:
    """A program, and the blocks from its directive to the next."""

    def __init__(self, program: ProgramMarkup) -> None:
        self.program = program
        self.blocks: dict[Part, PlainBlock | CodeExample] = {}

    def _position(self, location: Location) -> Position | None:
        if block := self.blocks.get(location.part):
            return block.position(location.line)
        return self.program.page.position_of(location)

    def _check_excerpts(
        self, excerpts: Excerpts, page: CheckedPage, given: CodeOptions
    ) -> Iterable[Fault]:
        """Gives the faults that their claims answer for."""
        completed = []
        for part, block in self.blocks.items():
            if isinstance(block, CodeExample):
                own = replace(given, claim=expect.VALID)
                try:
                    with about_option("expect"):
                        own.read("expect", block.option("expect"))
                    checked = check_excerpt(excerpts, page, part, own)
                except ExampleError as error:
                    block.fail_late(error)
                else:
                    block.complete(checked.code)
                    completed.append((block, checked.code))
                    yield from checked.faults
        share_out_cards(self.program.env, completed)

    def _report(self, faults: Iterable[Fault]) -> None:
        program = self.program
        for index, fault in enumerate(faults):
            records.fail(program.record, "mismatch", fault.message, self._position(fault.location))
            if index < _MOST_FAULTS_SHOWN:
                program.contents.cards.append(card.of_error(fault.message))

    def _check(self, path: Path, context: list[Part], given: CodeOptions) -> None:
        program, record = self.program, self.program.record
        excerpts = page_programs.place_in(list(self.blocks), path, program.page.workspace, context)
        require_names(given.let, [excerpts.entry, *excerpts.reached.parts])
        page = check_page(excerpts, given)
        whole = check_whole(excerpts, page, given)
        if not whole.reports and page.run.followed.is_cut_short:
            raise ExampleError(CUT_SHORT)
        if not whole.reports and "expect" in program.options:
            raise ExampleError(NOTHING_TO_CHECK)
        if not whole.reports:  # A tutorial's first chapters have no images.
            records.note(record, "unfollowed", NOTHING_TO_CHECK)
        program.complete(whole)
        with translation.using(catalogue.of(program.env.config)):
            program.contents.cards += code_cards.of_program(whole, program.show, program.focus)
        if "source" in program.show:
            program.contents.listing = Listing(printable(excerpts.entry.text.rstrip()))
        answered = list(self._check_excerpts(excerpts, page, given))
        faults = [*page.faults, *faults_outside_program(excerpts, given)]
        self._report(it for it in faults if it not in answered and not allows(given.claim, it.rule))
        for location, message in excerpts.drift:
            records.note(record, "drift", message, self._position(location))
        for location, message in whole.notes:
            at = self._position(excerpts.on_page(location) or location)
            records.note(record, "unfollowed", message, at)
        plain = {part for part, block in self.blocks.items() if isinstance(block, PlainBlock)}
        checked = checked_blocks(excerpts, page) | {fault.location.part for fault in faults}
        record["checked_blocks"] = len(plain & checked)
        record["placed_blocks"] = len(excerpts.placed_blocks)

    def check(self) -> None:
        program, blocks = self.program, self.blocks.values()
        program.record["blocks"] = sum(isinstance(block, PlainBlock) for block in blocks)
        if program.request:
            try:
                return self._check(*program.request)
            except ExampleError as error:
                error.line = None  # It is at the directive.
                program.fail_late(error)
        for block in blocks:
            if isinstance(block, CodeExample):
                block.fail_late(ExampleError("Not checked. Its `vkrange-program` has an error."))
        return None


def check_programs(env: BuildEnvironment, document: nodes.document) -> set[nodes.Node]:
    """Gives the plain blocks that have a program."""
    awaiting, sections = Page.current(env).awaiting, list[_Section]()
    plain: dict[nodes.Node, PlainBlock] = {it.node: it for it in plain_blocks(env, document)}
    taken = set()
    for node in document.findall():
        markup = awaiting.get(node.contents) if isinstance(node, example) else None
        if isinstance(markup, ProgramMarkup):
            sections.append(_Section(markup))
            del awaiting[markup.contents]
        elif isinstance(markup, CodeExample) and markup.excerpt_part and sections:
            sections[-1].blocks[markup.excerpt_part] = markup
            del awaiting[markup.contents]
        elif node in plain and sections:
            sections[-1].blocks[plain[node].part] = plain[node]
            taken.add(node)
    for section in sections:
        section.check()
    for left in awaiting.values():
        if isinstance(left, ProgramMarkup):  # Another directive has dropped its node.
            _Section(left).check()
        elif isinstance(left, CodeExample):
            left.fail_late(ExampleError("An `:excerpt:` needs a `vkrange-program` before it."))
    awaiting.clear()
    return taken
