"""The `vkrange-code` directive."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from sphinx.environment import BuildEnvironment

from ...claims.checked import Checked
from ...claims.code import CheckedCode
from ...claims.expect import Mismatch
from ...cpp.parts import Part
from ...documents import excerpt
from ...documents.code_block import (
    BlockGroup,
    CheckedBlock,
    check_block,
    likely_meant,
    require_images,
    require_names,
)
from ...documents.options import OptionError, about_option, refuse_markup_in_code
from ...errors import ExampleError
from ...pages import card, code_cards, pieces
from ...schema.files import CODE_LIMIT, read_text
from ...words import translation
from ...words.wording import shorten
from .. import catalogue, records
from ..nodes import example
from ..positions import Position
from .examples import ExampleMarkup
from .page import depend_on

#: An excerpt has these from its program.
_NOT_FOR_EXCERPTS = (
    "image",
    "images",
    "device",
    "let",
    "group",
    "context",
    "function",
    "sweep",
    "sync",
)
#: A block with one of these has all its cards, whatever the other pieces of its program show.
_ASKING_FOR_CARDS = {"expect", "show", "name", "caption"}


class CodeMarkup(ExampleMarkup):
    """What `vkrange-code` and `vkrange-program` have in common."""

    language = "cpp"
    limit = CODE_LIMIT

    def definitions(self) -> list[Part]:
        parts = []
        # Among MyST's options in YAML, the files may be a list.
        for name in (self.option("context") or "").strip("[]").replace(",", " ").split():
            if name != "-":
                path = depend_on(self.env, self.page.folder, name)
                with about_option("context"):
                    text = read_text(path, self.limit)
                parts.append(Part(text, self.page.name_of(str(path)), path=path))
        return parts

    def position_of_fault(self, fault: Mismatch | ExampleError) -> Position | None:
        if isinstance(fault, Mismatch) and fault.origin:
            return self.page.file_named(fault.origin[0]), fault.origin[1]
        if isinstance(fault, Mismatch) and fault.line is None and "expect" in self.options:
            return self.position_of_option("expect")
        return self.position(fault.line)

    def complete(self, code: CheckedCode) -> None:
        """For markup that is checked when the whole page has been read."""
        self.record_results(code.reports)
        if self.record["name"]:
            self.page.named[self.record["name"]] = code.reports

    def fail_late(self, error: ExampleError) -> None:
        self.contents.cards.append(card.of_error(self.record_error(error)))


class CodeExample(CodeMarkup):
    option_names = (
        *ExampleMarkup.option_names,
        *excerpt.OPTION_NAMES,
        "image",
        "images",
        "device",
        "expect",
        "let",
        "group",
        "context",
        "function",
        "sweep",
        "excerpt",
        "sync",
    )
    flags = (*excerpt.FLAGS, "excerpt", "sync")
    #: The lines that are checked, once they have been picked.
    lines: list[excerpt.NumberedLine] | None = None
    block: CheckedBlock | None = None
    #: With `:excerpt:`, the code that waits for its program.
    excerpt_part: Part | None = None

    def argument_lines(self) -> int:
        """The language may be named, as for a code block."""
        first = next(iter(self.directive.content), "").strip().lower()
        if first in ("c", "cpp", "c++"):
            self.language = first
            return 1
        return 0

    def read_options(self) -> None:
        super().read_options()
        refuse_markup_in_code(self.text, self.option_names)

    def _group(self) -> BlockGroup | None:
        name = self.option("group")
        is_new = name not in self.page.groups and not {"image", "images"} & set(self.options)
        if name and is_new and (meant := likely_meant(name, self.page.groups)):
            message = f"`{shorten(name)}` starts a new group. Did you mean `{shorten(meant)}`?"
            records.note(self.record, "unfollowed", message, self.position_of_option("group"))
        return self.page.groups.setdefault(name, BlockGroup()) if name else None

    def _refuse_options_of_program(self) -> None:
        if self.option("excerpt") not in ("", "true"):  # MyST's options may be YAML.
            raise OptionError("excerpt", "It takes no value. `vkrange-program` names the program.")
        if name := next((it for it in _NOT_FOR_EXCERPTS if it in self.options), None):
            raise OptionError(name, "It does not go with `:excerpt:`, which runs in its program.")

    def check(self) -> list[Checked]:
        options = {name: option.value for name, option in self.options.items()}
        lines = excerpt.numbered(self.text, self.origin[1])
        if "function" not in options:
            picked = excerpt.pick(lines, options)
            lines = excerpt.with_gaps(picked)
            self.listing = excerpt.listing(picked, options, lines)
        self.lines = lines
        first_line = lines[0].number if lines else self.origin[1]
        path = Path(self.origin[0]) if "file" in options else None
        code = Part(excerpt.text_of(lines), self.page.name_of(self.origin[0]), first_line, path)
        if "excerpt" in options:
            self._refuse_options_of_program()
            self.excerpt_part = code
            return []
        definitions, group = self.definitions(), self._group()
        block = check_block(
            code, options, self.page.context(), definitions, self.page.workspace, group
        )
        if numbers := block.program.lines:
            picked = excerpt.pick(lines[numbers.start - 1 : numbers.stop - 1], options)
            self.listing = excerpt.listing(picked, options, lines)
        self.block = block
        for location, message in block.notes:
            own = self.position(location.line) if location.part is code else None
            records.note(self.record, "unfollowed", message, own or self.page.position_of(location))
        return block.found

    def record_results(self, found: list[Checked]) -> None:
        super().record_results(found)
        self.record["checked_blocks"] = int(bool(found))

    def position(self, line: int | None) -> Position | None:
        if line and self.lines:
            return self.origin[0], self.lines[min(line, len(self.lines)) - 1].number
        return super().position(line)

    def cards(self, found: list[Checked]) -> list[card.Card]:
        if not self.block:
            return []
        if self.block.sweep:
            return [code_cards.of_sweep(self.block.sweep, self.show)]
        if self.option("group"):
            return []  # The later blocks have a say in them.
        return code_cards.of_program(self.block.program, self.show, self.focus)

    def as_shown_block(self, code: CheckedCode) -> pieces.ShownBlock:
        is_asked = bool(self.focus) or not _ASKING_FOR_CARDS.isdisjoint(self.options)
        is_one_line = "\n" not in self.listing.text.strip()
        return pieces.ShownBlock(code, self.show, self.focus, is_one_line, is_asked)

    def build(self) -> example:
        self.record["blocks"] = 1
        node = super().build()
        if self.excerpt_part:
            self.page.awaiting[node.contents] = self
        if self.block and (group := self._group()):
            self.page.last_checks.append(partial(self._check_group, group, len(group.blocks), node))
            if not self.block.sweep:
                blocks = self.page.blocks_of_groups.setdefault(self.options["group"].value, [])
                if not blocks:
                    self.page.last_checks.append(partial(share_out_cards, self.env, blocks))
                blocks.append((self, self.block.program))
        return node

    def _check_group(self, group: BlockGroup, place: int, node: example) -> None:
        """What can only be told once all the blocks of the group have been read."""
        assert self.block and group.given
        try:
            if place == 1 and not group.has_reports:
                raise OptionError("group", "Nothing in any block of this group can be checked.")
            parts = [*group.blocks, *group.given.definitions, *group.given.reached.parts]
            require_names(self.block.supplied, parts)
            require_images(self.block.described, group.unseen_images)
        except OptionError as error:
            node.contents.cards.append(card.of_error(self.record_error(error)))


def share_out_cards(
    env: BuildEnvironment, blocks: Sequence[tuple[CodeExample, CheckedCode]]
) -> None:
    """Among the blocks of a group, or the excerpts of a program."""
    shown = [block.as_shown_block(code) for block, code in blocks]
    with translation.using(catalogue.of(env.config)):
        for (block, _code), cards in zip(blocks, pieces.cards_of(shown), strict=True):
            block.contents.cards[:0] = cards
