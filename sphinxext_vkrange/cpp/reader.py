"""The way in: code and the names that an author supplies, into records in order of execution."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import NamedTuple

from tree_sitter import Node

from ..errors import ExampleError
from ..schema.files import CODE_LIMIT, normalised
from ..schema.yaml_text import without_pasted
from ..words.wording import count, shorten, suggestion
from .flow.interpreter import Interpreter
from .parsing.definitions import Definitions, Function
from .parsing.source import Source
from .parsing.tokens import TooComplex
from .parsing.typos import typos
from .parts import Part, line_in, split_line
from .recording.collector import Collector
from .recording.schedule import Scheduled, schedule
from .recording.trace import Trace
from .stack import with_room
from .values.budget import Exhausted
from .values.model import Value
from .values.store import Store

_WORTH_PARSING = re.compile(
    r"Image(Create|View|Memory|Subres|Layout)|(VK|TYPE)_IMAGE_|[sS]ubresource|[iI]mageType|"
    r"([cC]lear(Color|DepthStencil)|[cC]opy(BufferTo)?|[bB]lit|[rR]esolve)Image|eginRendering"
)
_MOST_UNPARSED = 5


class Program(NamedTuple):
    """Lines are numbered by the index of their part in `parts`."""

    code: Part
    #: The blocks before it in its group, and the files that are only read for their definitions.
    earlier: Sequence[Part] = ()
    definitions: Sequence[Part] = ()
    #: Later blocks may go on with what it leaves.
    is_in_group: bool = False
    #: The lines of its functions are wanted even if it has nothing to check.
    needs_functions: bool = False

    @property
    def parts(self) -> list[Part]:
        return [self.code, *self.earlier, *self.definitions]


class Followed(NamedTuple):
    steps: list[Scheduled]
    #: What was not followed, each with the line that `{line}` in it stands for.
    notes: list[tuple[str, int]]
    #: The first and the last line of each function in the first part, by its name.
    functions: dict[str, range]
    #: The run did not come to its end, so any record may have had more runs.
    is_cut_short: bool = False


def _text(part: Part, index: int) -> tuple[str, int]:
    return without_pasted(normalised(part.text, "The code", CODE_LIMIT)), line_in(index, 1)


@contextmanager
def _bounded(run: Interpreter) -> Iterator[None]:
    try:
        yield
    except (Exhausted, RecursionError):
        if not run.trace.events:
            raise TooComplex("The code is too involved to follow.", run.store.line) from None
        run.trace.note("The code takes too long to follow: nothing after {line} is checked.")
        run.trace.is_cut_short = True


def _interpreter(source: Source, let: Mapping[str, Value], is_cautious: bool) -> Interpreter:
    return Interpreter(Collector(Trace(Store(Definitions(source), is_cautious))), let)


def _define(run: Interpreter, root: Node) -> list[Function]:
    """Take in a tree's definitions, and give its functions."""
    known = len(run.definitions.bodies)
    run.definitions.add(root, "")
    return list(run.definitions.bodies.values())[known:]


def _note_unparsed(run: Interpreter) -> None:
    lines = [line for line in run.source.unparsed_lines() if split_line(line)[0] == 0]
    named, rest = lines[:_MOST_UNPARSED], lines[_MOST_UNPARSED:]
    for line in named:
        others = f" and on {count(len(rest), 'later line')}" if rest and line == named[-1] else ""
        words = f"Code on {{line}}{others} cannot be parsed, and is unknown."
        run.trace.notes.append((words, line))


def _lines_of(source: Source, bodies: list[Function]) -> dict[str, range]:
    found = {}
    for each in bodies:
        parent = each.node.parent
        whole = parent if parent and parent.type == "template_declaration" else each.node
        first, last = source.line(whole), source.line_at(whole.end_byte - 1)
        if split_line(first)[0] == 0:
            found[each.name] = found[each.prefix + each.name] = range(first, last + 1)
    return found


@with_room
def follow(program: Program, let: Mapping[str, Value], swept: Collection[str] = ()) -> Followed:
    """The names in `swept` have their values from `let` even where the code gives a number."""
    texts = [_text(part, index) for index, part in enumerate(program.parts)]
    is_about_images = any(_WORTH_PARSING.search(text) for text, _line in texts)
    if not (is_about_images or swept or program.needs_functions):
        return Followed([], [], {})
    source, own = Source(sum(len(text) for text, _line in texts)), len(program.earlier) + 1
    contexts = [source.add([text]) for text in texts[own:]]
    root = source.add([*texts[1:own], texts[0]])
    for typo in typos(source):
        if split_line(typo.line or 0)[0] == 0:
            raise typo
    run = _interpreter(source, let, is_cautious=False)
    _note_unparsed(run)
    run.swept = dict.fromkeys(swept, False)
    for context in contexts:
        _define(run, context)
    bodies = _define(run, root)
    with _bounded(run):
        for context in contexts:
            run.top_level(context)
        run.top_level(root)
        if not program.is_in_group:
            run.let_images_outlive_run()
        run.main(bodies)
        run.leave_globals(is_unfinished=program.is_in_group or bool(bodies))
        run.others(bodies, is_whole=program.is_in_group)
    for name in (name for name, is_used in run.swept.items() if not is_used):
        hint = suggestion(name, sorted(source.words(root)))
        raise ExampleError(f"The sweep's `{shorten(name)}` is never read by the code.{hint}")
    return Followed(
        list(schedule(run.trace.events)),
        run.trace.notes,
        _lines_of(source, bodies),
        run.trace.is_cut_short,
    )


@with_room
def follow_page(blocks: Sequence[Part]) -> Followed:
    """Each block has the functions and the images of the earlier ones in sight, and no more.

    A block that is too large or too involved is passed over: that is no fault in what it says.
    """
    if not any(_WORTH_PARSING.search(block.text) for block in blocks):
        return Followed([], [], {})
    source, roots = Source(sum(len(block.text) for block in blocks)), []
    for index, block in enumerate(blocks):
        with suppress(ExampleError):
            roots.append(source.add([_text(block, index)]))
    run = _interpreter(source, {}, is_cautious=True)
    is_whole = False
    with suppress(ExampleError), _bounded(run):
        for root in roots:
            bodies = _define(run, root)
            run.top_level(root)
            run.main(bodies)
            run.leave_globals(is_unfinished=True)
            run.end_block()
            run.others(bodies)
        is_whole = len(roots) == len(blocks) and not run.trace.is_cut_short
    return Followed(list(schedule(run.trace.events)), [], {}, is_cut_short=not is_whole)
