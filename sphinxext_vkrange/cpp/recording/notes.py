"""What an author is told about code that is not followed, or not checked."""

from enum import Enum
from typing import NamedTuple

from ..parts import Location, Part, as_written


class Gap(Enum):
    """Each kind, with its words."""

    UNPARSED = "Code on {line}{detail} cannot be parsed, and is unknown."
    UNDEFINED = "`{name}` on {line} is not defined here with these arguments, so it is not checked."
    AMBIGUOUS = "The call of `{name}` on {line} fits no one definition, and is not followed."
    CONSTRUCTOR = "Not every constructor on {line} is followed."
    RECURSION = "The recursion on {line} is not followed to its end."
    LOOP = "The loop on {line} is not followed to its end: what it changes is unknown."
    UNKNOWN_ROUNDS = (
        "The loop on {line} has an unknown bound, so the layouts after its first round are not "
        "checked. `:let:` can give the bound, or the size that it comes from."
    )
    THROW = "The `throw` on {line} always runs, so what it skips is not followed."
    GOTO = "The `goto` on {line} is not followed."
    LOW_BUDGET = "The code takes too long to follow: after {line}, calls and loops are unknown."
    NO_BUDGET = "The code takes too long to follow: nothing after {line} is checked."
    COMMAND = "`{name}` on {line} is not checked."
    ARGUMENTS = "`{name}` on {line} is not checked: its arguments are not all there."
    EXTENSION = "`{name}` on {line} is not checked: `{detail}` changes what it means."
    NULL_IMAGE = (
        "The `{name}` that is used on {line} has a null `image`, "
        "so it is not checked against an image that the code creates."
    )


class CodeNote(NamedTuple):
    gap: Gap
    location: Location
    name: str = ""
    detail: str = ""

    def in_words(self, seen_from: Part) -> str:
        line = self.location.in_words(seen_from)
        return self.gap.value.format(line=line, name=as_written(self.name), detail=self.detail)
