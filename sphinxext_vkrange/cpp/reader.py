"""The way in: code and the names that an author supplies, into records in order of execution."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import NamedTuple

from tree_sitter import Node

from ..errors import ExampleError
from ..schema.files import CODE_LIMIT, normalised
from ..words.wording import count, shorten, suggestion
from . import groups
from .flow.interpreter import Interpreter
from .parsing.definitions import Definitions, Function
from .parsing.relevance import is_worth_parsing
from .parsing.source import Source
from .parsing.tokens import TooComplex
from .parsing.typos import typos
from .parts import NO_FILES, CodeError, Location, Part, Reached, Unread, as_written
from .recording.collector import Collector
from .recording.notes import CodeNote, Gap
from .recording.schedule import Scheduled, schedule
from .recording.trace import Trace
from .values.budget import Exhausted
from .values.model import Value
from .values.policy import AS_WRITTEN, CAUTIOUS, CAUTIOUS_WITH_MAIN, Policy
from .values.store import Store

_MOST_UNPARSED = 5


class Program(NamedTuple):
    code: Part
    #: The blocks before it in its group, and the files that are only read for their definitions.
    earlier: Sequence[Part] = ()
    definitions: Sequence[Part] = ()
    #: Later blocks may go on with what it leaves.
    is_in_group: bool = False
    #: The lines of its functions are wanted even if it has nothing to check.
    needs_functions: bool = False
    reached: Reached = NO_FILES

    @property
    def parts(self) -> list[Part]:
        return [self.code, *self.earlier, *self.definitions, *self.reached.parts]


class Followed(NamedTuple):
    steps: list[Scheduled]
    notes: list[CodeNote]
    #: The first and the last line of each function in the code itself, by its name.
    functions: dict[str, range]
    #: The run did not come to its end, so any record may have had more runs.
    is_cut_short: bool = False
    #: The included files that are too involved to read.
    unread: Sequence[Unread] = ()
    #: The functions that the code calls and nothing defines.
    undefined: Sequence[str] = ()
    #: In a group: why the block does not count as checked, and the earlier blocks of its loop.
    unchecked: CodeError | None = None
    continued: Sequence[Part] = ()


@contextmanager
def _bounded(run: Interpreter) -> Iterator[None]:
    try:
        yield
    except (Exhausted, RecursionError):
        if not run.trace.events:
            raise TooComplex("The code is too involved to follow.", run.store.location) from None
        run.trace.note(Gap.NO_BUDGET)
        run.trace.is_cut_short = True


def _interpreter(definitions: Definitions, let: Mapping[str, Value], policy: Policy) -> Interpreter:
    return Interpreter(Collector(Trace(Store(definitions, policy))), let)


def _define(run: Interpreter, root: Node) -> list[Function]:
    """Take in a tree's definitions, and give its functions."""
    known = len(run.definitions.bodies)
    run.definitions.add(root, "")
    return list(run.definitions.bodies.values())[known:]


def _note_unparsed(run: Interpreter, code: Part) -> None:
    lines = [line for line in run.source.unparsed_lines() if line.part is code]
    named, rest = lines[:_MOST_UNPARSED], lines[_MOST_UNPARSED:]
    for line in named:
        others = f" and on {count(len(rest), 'later line')}" if rest and line == named[-1] else ""
        run.trace.notes[CodeNote(Gap.UNPARSED, line, detail=others)] = None


def _lines_by_function(source: Source, bodies: list[Function], code: Part) -> dict[str, range]:
    found = {}
    for each in bodies:
        parent = each.node.parent
        whole = parent if parent and parent.type == "template_declaration" else each.node
        first, last = source.location(whole), source.location_at(whole.end_byte - 1)
        if first.part is code:
            for name in (each.name, each.prefix + each.name):
                found[as_written(name)] = range(first.line, last.line + 1)
    return found


def _why_unchecked(run: Interpreter, root: Node, code: Part) -> CodeError | None:
    if throw := run.throws.get(code):
        message = (
            f"This block never comes to its end: the `throw` on {throw.in_words(code)} always runs."
        )
        return CodeError(message, throw if throw.part is code else Location(code, 1))
    if location := groups.first_unreached(run, root, code):
        return CodeError(
            "Not checked. The group never reaches this code. Look for a `return`, or for a "
            "bracket or an `#if` that an earlier block leaves open.",
            location,
        )
    return None


def follow(program: Program, let: Mapping[str, Value], swept: Collection[str] = ()) -> Followed:
    """The names in `swept` have their values from `let` even where the code gives a number."""
    for part in program.parts:
        normalised(part.text, "The code", CODE_LIMIT)
    is_about_images = any(is_worth_parsing(part.text) for part in program.parts)
    if not (is_about_images or swept or program.needs_functions):
        return Followed([], [], {})
    source = Source(sum(len(part.text) for part in program.parts), program.reached)
    apart = [[part] for part in program.definitions]
    trees = source.add_program([*apart, [*program.earlier, program.code]])
    *contexts, root = *trees.headers, *trees.given
    for typo in typos(source):
        if typo.location.part is program.code:
            raise typo
    run = _interpreter(Definitions(source), let, AS_WRITTEN)
    _note_unparsed(run, program.code)
    run.is_in_group, run.contexts = program.is_in_group, program.definitions
    run.swept = dict.fromkeys(swept, False)
    for context in contexts:
        _define(run, context)
    bodies = _define(run, root)
    for other in trees.sources:
        _define(run, other)
    with _bounded(run):
        for context in (*contexts, *trees.sources):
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
        list(run.trace.notes),
        _lines_by_function(source, bodies, program.code),
        run.trace.is_cut_short,
        source.unread,
        [as_written(name) for name, at in run.undefined_calls.items() if at.part is program.code],
        _why_unchecked(run, root, program.code) if program.is_in_group else None,
        groups.continued(run, root, program.earlier, program.code) if program.earlier else (),
    )


def follow_page(blocks: Sequence[Part]) -> Followed:
    """Each block has the functions, images and unused structures of the earlier ones in sight.

    A block that is too large or too involved is passed over: that is no fault in what it says.
    """
    if not any(is_worth_parsing(block.text) for block in blocks):
        return Followed([], [], {})
    source, roots = Source(sum(len(block.text) for block in blocks)), []
    for block in blocks:
        with suppress(ExampleError):
            roots.append(source.add([block]))
    run = _interpreter(Definitions(source), {}, CAUTIOUS)
    is_whole = False
    with suppress(ExampleError), _bounded(run):
        for root in roots:
            bodies = _define(run, root)
            # What is left out, or a function that is not called, may change any structure.
            shows_all = not bodies and not source.elides_in_tree(root)
            if not shows_all:
                run.forget_structures()
            run.top_level(root)
            run.main(bodies)
            run.leave_globals(is_unfinished=True)
            run.end_block(keeps_unused=shows_all)
            run.others(bodies)
        is_whole = len(roots) == len(blocks) and not run.trace.is_cut_short
    return Followed(list(schedule(run.trace.events)), [], {}, is_cut_short=not is_whole)


def follow_files(entry: Part, reached: Reached, let: Mapping[str, Value] | None = None) -> Followed:
    """A file and all that it leads to, as one program that was not written to be checked."""
    parts = [*reached.parts, entry]
    if not any(is_worth_parsing(part.text) for part in parts):
        return Followed([], [], {})
    source = Source(sum(len(part.text) for part in parts), reached)
    try:
        trees = source.add_program([[part] for part in (*reached.context, entry)])
    except ExampleError:
        return Followed([], [], {}, is_cut_short=True)
    roots = [*trees.headers, *trees.given, *trees.sources]
    definitions = Definitions(source)
    for root in roots:
        definitions.add(root, "")
    bodies = list(definitions.bodies.values())
    has_main = any(each.is_entry_point for each in bodies)
    run = _interpreter(definitions, let or {}, CAUTIOUS_WITH_MAIN if has_main else CAUTIOUS)
    is_whole = False
    with suppress(ExampleError), _bounded(run):
        for root in roots:
            run.top_level(root)
        run.main(bodies)
        run.leave_globals(is_unfinished=True)
        run.end_block()
        run.others(bodies)
        is_whole = not run.trace.is_cut_short
    steps, notes = list(schedule(run.trace.events)), list(run.trace.notes)
    return Followed(steps, notes, {}, not is_whole, source.unread)
