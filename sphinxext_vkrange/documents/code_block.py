"""A block of code with its options, checked alone or after the earlier blocks of its group."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ..claims import code_sweep, expect
from ..claims.checked import Checked
from ..claims.code import NOTHING_TO_CHECK, CheckedCode, check_program
from ..claims.code_options import CodeOptions
from ..cpp.parts import Part
from ..errors import ExampleError
from ..readers.context import Context
from ..schema.yaml_text import load
from ..words.wording import shorten
from .options import OptionError, about_option


@dataclass
class BlockGroup:
    """What the blocks of one program hand on to the next."""

    #: The image, the device, `let` and the context so far.
    given: CodeOptions | None = None
    blocks: list[Part] = field(default_factory=list)
    has_reports: bool = False


class CheckedBlock(NamedTuple):
    #: With a sweep, the run of its first cell.
    program: CheckedCode
    sweep: code_sweep.SweptCode | None
    #: The names in the block's own `let`.
    supplied: list[str]

    @property
    def found(self) -> list[Checked]:
        return [self.sweep.cells] if self.sweep else self.program.reports


def require_names(supplied: Iterable[str], parts: Iterable[Part]) -> None:
    """A misspelt name in `let` would leave the real one unknown, and the code unchecked."""
    without_spaces = "\n".join("".join(part.text.split()) for part in parts)
    if unused := [name for name in supplied if name not in without_spaces]:
        raise OptionError("let", f"The code has no `{shorten(unused[0])}`.")


def _read_options(
    options: Mapping[str, str], context: Context, definitions: list[Part], group: BlockGroup | None
) -> tuple[CodeOptions, list[str]]:
    earlier = group.given if group and group.given else CodeOptions(context)
    given = replace(earlier, context=context, let={}, claim=expect.VALID)
    for name in ("image", "device", "let"):
        with about_option(name):
            given.read(name, options.get(name))
    supplied = list(given.let)
    given.let = earlier.let | given.let
    given.definitions = list({it.name: it for it in (*earlier.definitions, *definitions)}.values())
    given.function = options.get("function", "")
    if group:
        given.is_in_group, given.earlier = True, list(group.blocks)
        group.given = given
    return given, supplied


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
    group: BlockGroup | None = None,
) -> CheckedBlock:
    """`options` may have "image", "device", "let", "expect", "function" and "sweep"."""
    given, supplied = _read_options(options, context, definitions, group)
    if "sweep" in options:
        sweep = _sweep(code, given, options)
        block = CheckedBlock(sweep.programs[0], sweep, supplied)
    else:
        with about_option("expect"):
            given.read("expect", options.get("expect"))
        block = CheckedBlock(check_program(code, given), None, supplied)
    # A block of a group may just define things, but then it has nothing to make a claim about.
    if not block.found and (not group or "expect" in options):
        raise ExampleError(NOTHING_TO_CHECK)
    if group:
        group.blocks.append(code)
        group.has_reports = group.has_reports or bool(block.found)
    else:  # In a group, a later block may use the name.
        require_names(supplied, [code, *definitions])
    return block
