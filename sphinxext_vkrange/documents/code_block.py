"""A block of code with its options, checked alone or after the earlier blocks of its group."""

import difflib
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ..claims import code_sweep, expect
from ..claims.checked import Checked
from ..claims.code import NOTHING_TO_CHECK, AuthorNote, CheckedCode, check_program
from ..claims.code_options import CodeOptions
from ..cpp.parts import Part
from ..cpp.project.gathering import gather
from ..cpp.project.search import Workspace
from ..errors import ExampleError
from ..readers.context import Context
from ..schema import values
from ..schema.yaml_text import load
from ..words.wording import shorten, suggestion
from .options import OptionError, about_option


@dataclass
class BlockGroup:
    """What the blocks of one program hand on to the next."""

    #: The image, the device, `let` and the context so far.
    given: CodeOptions | None = None
    blocks: list[Part] = field(default_factory=list)
    has_reports: bool = False
    unseen_images: set[str] = field(default_factory=set)


class CheckedBlock(NamedTuple):
    #: With a sweep, the run of its first cell.
    program: CheckedCode
    sweep: code_sweep.SweptCode | None
    #: The names in the block's own `let`.
    supplied: list[str]
    #: Those in its own `images`.
    described: list[str]

    @property
    def found(self) -> list[Checked]:
        return [self.sweep.cells] if self.sweep else self.program.reports

    @property
    def notes(self) -> list[AuthorNote]:
        programs = self.sweep.programs if self.sweep else [self.program]
        return [note for program in programs for note in program.notes]


def require_names(supplied: Iterable[str], parts: Iterable[Part]) -> None:
    """A misspelt name in `let` would leave the real one unknown, and the code unchecked."""
    without_spaces = "\n".join("".join(part.text.split()) for part in parts)
    if unused := [name for name in supplied if name not in without_spaces]:
        raise OptionError("let", f"The code has no `{shorten(unused[0])}`.")


def require_images(described: Iterable[str], met: Collection[str]) -> None:
    """The same goes for a name in `images`."""
    if unused := [name for name in described if name not in met]:
        message = f"The code uses no image `{shorten(unused[0])}` that it does not create."
        raise OptionError("images", message + suggestion(unused[0], met))


def likely_meant(name: str, groups: Iterable[str]) -> str | None:
    """The group of which a new name may be a misspelling. Names that count up are no such thing."""
    for other in groups:
        ours, its = name.lower(), other.lower()
        is_numbered = ours != its and re.sub(r"\d", "", ours) == re.sub(r"\d", "", its)
        is_near = sorted(ours) == sorted(its) or difflib.get_close_matches(ours, [its], cutoff=0.8)
        if is_near and not is_numbered:
            return other
    return None


def is_sync(option: str | None, context: Context) -> bool:
    """`:sync:` is a flag, but among MyST's options in YAML it has a value."""
    if option is None:
        return bool(context.sync)
    with about_option("sync"):
        return values.boolean(option or True)


def _read_options(
    options: Mapping[str, str], context: Context, definitions: list[Part], group: BlockGroup | None
) -> tuple[CodeOptions, list[str], list[str]]:
    earlier = group.given if group and group.given else CodeOptions(context)
    # A group's later blocks go on with the switch as it is.
    context = replace(context, sync=is_sync(options.get("sync"), earlier.context))
    given = replace(earlier, context=context, let={}, images={}, claim=expect.VALID)
    for name in ("image", "images", "device", "let"):
        with about_option(name):
            given.read(name, options.get(name))
    supplied, described = list(given.let), list(given.images)
    given.let, given.images = earlier.let | given.let, earlier.images | given.images
    given.definitions = list({it.name: it for it in (*earlier.definitions, *definitions)}.values())
    given.function = options.get("function", "")
    if group:
        given.is_in_group, given.earlier = True, list(group.blocks)
        group.given = given
    return given, supplied, described


def _sweep(code: Part, given: CodeOptions, options: Mapping[str, str]) -> code_sweep.SweptCode:
    with about_option("sweep"):
        axes = code_sweep.read_axes(load(options["sweep"]))
    claims = None
    if "expect" in options:
        with about_option("expect"):
            data = load(options["expect"])
            claims = code_sweep.read_claims(data, axes, given.context)
    return code_sweep.check_sweep(code, given, axes, claims)


def check_block(
    code: Part,
    options: Mapping[str, str],
    context: Context,
    definitions: list[Part],
    workspace: Workspace,
    group: BlockGroup | None = None,
) -> CheckedBlock:
    """`options` are those of `vkrange-code`, as text."""
    given, supplied, described = _read_options(options, context, definitions, group)
    given.reached = gather(workspace, [code, *given.earlier, *given.definitions])
    if "sweep" in options:
        sweep = _sweep(code, given, options)
        block = CheckedBlock(sweep.programs[0], sweep, supplied, described)
    else:
        with about_option("expect"):
            given.read("expect", options.get("expect"))
        block = CheckedBlock(check_program(code, given), None, supplied, described)
    if group and not block.sweep and block.program.unchecked:
        group.blocks.append(code)  # Later blocks still get what it declares, opens and closes.
        raise block.program.unchecked
    # A block of a group may just define things, but then it has nothing to make a claim about.
    if not block.found and (not group or "expect" in options):
        unread = [it.in_words(code) for it in given.reached.unread]
        undefined = [f"`{name}` is not defined here." for name in block.program.undefined]
        raise ExampleError(" ".join([NOTHING_TO_CHECK, *(unread or undefined)[:1]]))
    if group:
        group.blocks.append(code)
        if not block.sweep:
            given.known_faults |= block.program.faults
        group.unseen_images |= block.program.unseen_images
        group.has_reports = group.has_reports or bool(block.found)
    else:  # In a group, a later block may use the name.
        require_names(supplied, [code, *definitions, *given.reached.parts])
        require_images(described, block.program.unseen_images)
    return block
