"""The `vkrange-code` directive."""

from ..claims import code
from ..claims.checked import Checked
from ..documents import excerpt
from ..documents.options import OptionError, about_option
from ..errors import ExampleError
from ..pages import card
from ..schema.files import CODE_LIMIT
from ..wording import shorten
from .examples import ExampleMarkup
from .positions import Position

#: The line of a claim that `:expect:` makes, which is none of the code's.
_IN_THE_OPTION = -1


class CodeExample(ExampleMarkup):
    option_names = (
        *ExampleMarkup.option_names,
        *excerpt.OPTION_NAMES,
        "image",
        "device",
        "expect",
        "let",
    )
    flags = excerpt.FLAGS
    language = "cpp"
    limit = CODE_LIMIT
    #: The lines that are checked, once they have been picked.
    lines: list[excerpt.Line] | None = None

    def argument_lines(self) -> int:
        """The language may be named, as for a code block."""
        if (first := next(iter(self.directive.content), "").strip()) in ("c", "cpp", "c++"):
            self.language = first
            return 1
        return 0

    def check(self) -> list[Checked]:
        options = {name: option.value for name, option in self.options.items()}
        picked = excerpt.pick(excerpt.numbered(self.text, self.origin[1]), options)
        self.listing = excerpt.listing(picked, options)
        self.lines = excerpt.with_gaps(picked)
        text = excerpt.text_of(self.lines)
        given = code.CodeOptions(self.page.context())
        for name in ("image", "device", "let", "expect"):
            with about_option(name):
                given.read(name, self.option(name), _IN_THE_OPTION)
        without_spaces = "".join(text.split())
        if unused := [name for name in given.let if name not in without_spaces]:
            raise OptionError("let", f"The code has no `{shorten(unused[0])}`.")
        found = code.check_code(text, given)
        if not found:
            raise ExampleError(code.NOTHING_TO_CHECK)
        return found

    def position(self, line: int | None) -> Position | None:
        if line == _IN_THE_OPTION:
            return self.position_of_option("expect")
        if line and self.lines:
            return self.origin[0], self.lines[min(line, len(self.lines)) - 1].number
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
