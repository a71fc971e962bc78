"""Statements and branches."""

import re
from collections.abc import Callable, Sequence
from functools import partial

from tree_sitter import Node

from ...vulkan.unknown import Unknown
from ..parsing.definitions import CLASSES
from ..parsing.source import child
from ..values import arithmetic
from ..values.model import Struct, Value
from . import declarations, frame_loops, jumps, lifetimes, loops, paths, unrelated, unseen
from .run import Frame, Run

_BRANCHES = ("if_statement", "preproc_if", "preproc_elif")
#: Both are for statements without their spaces, whose strings are empty.
_LEAVES_FAILED = re.compile(
    r"return(false|VK_FALSE|NULL|nullptr|EXIT_FAILURE|VK_ERROR_\w+|-?[1-9]\d*);"
    r"|goto\w*(?i:fail|err)\w*;"
)
_MESSAGE = re.compile(r'[\w:.]*(print|puts|log|err|cout|fail|warn).*""', re.IGNORECASE)


def execute_all(run: Run, nodes: Sequence[Node], start: int, end: int | None = None) -> None:
    """Statements that stand between two offsets, with the elisions among them."""
    elides = run.source.elides
    for node in nodes:
        if run.has_left:
            run.skip()
            return
        if elides(start, node.start_byte):
            run.elide()
        execute(run, node)
        start = node.end_byte
    if end is not None and elides(start, end):
        run.elide()


def _parts(run: Run, node: Node) -> None:
    execute_all(run, node.named_children, node.start_byte + 1, node.end_byte - 1)


def _parts_with_labels(run: Run, block: Node) -> None:
    labels, start = run.frame.labels, block.start_byte + 1
    names = [name for part in block.named_children for name in jumps.labels_of(run, part)]
    has_targets = False
    for part in block.named_children:
        if not has_targets and "goto" in run.source.words(part):
            has_targets = True
            labels |= {name: paths.target(run) for name in names if name not in labels}
        for name in jumps.labels_of(run, part):
            jumps.arrive(run, name, part, block)
        execute_all(run, [part], start)
        start = part.end_byte
    for name in names:
        labels.pop(name, None)


def _block(run: Run, node: Node) -> None:
    with run.scope():
        has_labels = any(part.type == "labeled_statement" for part in node.named_children)
        (_parts_with_labels if has_labels else _parts)(run, node)


def _simple(run: Run, node: Node) -> None:
    """A declaration or an expression."""
    run.is_garbled = node.has_error and any(part.is_error for part in node.children)
    if node.type == "expression_statement":
        for part in node.named_children:
            if part.is_error:
                execute(run, part)
            elif not declarations.pointer_parsed_as_call(run, part):
                run.statement_end = part.end_byte if part.type == "call_expression" else 0
                if isinstance(result := run.value(part), Struct) and not result.name:
                    run.collector.leave(result, is_unfinished=True)
    else:
        if (written := child(node, "type")).type.endswith("_specifier"):
            _definition(run, node)
            execute(run, written)
        declarations.declaration(run, node)
    run.is_garbled = False


def _path(run: Run, nodes: list[Node]) -> None:
    execute_all(run, nodes, nodes[0].start_byte if nodes else 0)


def _in_a_scope(run: Run, path: paths.Path) -> None:
    """What an undecided `#if` declares lives on, and may be filled in after it."""
    with run.scope(is_unfinished=True):
        path()
        names = list(run.frame.scopes[-1])
    run.declared_in_arms.update(map(str, names))
    for name in names:  # After the arm, a name that it hid may mean either variable.
        if hidden := run.variable(str(name)):
            run.store.forget_at(hidden)


def _gives_up(run: Run, arm: Node) -> bool:
    """Whether an arm only tells of a failure and leaves, which is C's way to throw.

    Joining its path with the others would lose every handle that they go on to make.
    """
    if not run.store.policy.is_whole_program:
        return False
    *before, last = (arm.type == "compound_statement" and arm.named_children) or [arm]
    if not _LEAVES_FAILED.fullmatch(run.source.text(last)):
        return False
    texts = list(map(run.source.text, before))
    is_told = last.type == "goto_statement" or any(map(_MESSAGE.match, texts))
    assigns = any("=" in text for text in texts)
    return is_told and not assigns and all(it.type == "expression_statement" for it in before)


def _as_if_thrown(run: Run, arm: Node) -> None:
    if run.relevance.touches_images(arm):
        _path(run, arm.named_children[:-1])
    paths.leave(run, None)


def _branch(run: Run, node: Node) -> None:
    arms: list[list[Node]] = []
    failures: list[paths.Path] = []
    link: Node | None = node
    while link and link.type in _BRANCHES:  # A chain of `else if` is long, not deep.
        condition, otherwise = child(link, "condition"), link.child_by_field_name("alternative")
        truth = loops.condition_holds(run, condition)
        if run.has_left:
            return
        nodes = [it for it in link.named_children if it not in (condition, otherwise)]
        if truth is None and link.type == "if_statement":
            truth = frame_loops.usual_truth(run, nodes[-1], otherwise)
        if truth is None and link.type == "if_statement" and _gives_up(run, nodes[-1]):
            failures.append(partial(_as_if_thrown, run, nodes[-1]))
        elif truth is not False:
            arms.append(nodes)
        if truth is False or (truth and otherwise):
            run.skip()
        if truth:
            break
        if otherwise and otherwise.type == "else_clause" and otherwise.named_child_count == 1:
            otherwise = otherwise.named_children[0]
        link = otherwise
    else:
        arms.append([link] if link else [])
    if node.type != "if_statement":
        arms = unrelated.without_other_platforms(run, node, arms)
    options: list[paths.Path] = [partial(_path, run, it) if it else paths.nothing for it in arms]
    if node.type != "if_statement" and len(options) > 1:
        options = [partial(_in_a_scope, run, each) for each in options]
    paths.fork(run, [*failures, *options])


def _if(run: Run, node: Node) -> None:
    with run.scope():
        _branch(run, node)


def _from_case(run: Run, cases: list[Node], first: int) -> None:
    with run.scope():
        for case in cases[first:]:
            label = case.child_by_field_name("value")
            nodes = case.named_children if case.type == "case_statement" else [case]
            execute_all(run, [it for it in nodes if it != label], case.start_byte, case.end_byte)
            if run.has_left:
                return


def _entries(run: Run, value: Value, cases: list[Node]) -> list[int]:
    """The cases at which a switch may start. One past the last stands for none."""
    found, default, open_options = [], len(cases), set(arithmetic.options_of(value))
    for index, case in enumerate(cases):
        if case.type != "case_statement":
            found += [index] if case.type.startswith("preproc") else []
        elif (label := case.child_by_field_name("value")) is None:
            default = index
        else:
            colon = next((it for it in case.children if it.type == ":"), label)
            is_range = run.source.elides(label.start_byte, colon.start_byte)  # As in `1 ... 4`.
            wanted = Unknown() if is_range else run.value(label)
            truth = arithmetic.truth(arithmetic.binary("==", value, wanted))
            if truth:
                return [index]
            if truth is None:
                found.append(index)
                if isinstance(wanted, int) and open_options == {wanted}:
                    return found
                open_options -= {wanted} if isinstance(wanted, int) else set()
    return [*found, default]


def _with_statements(cases: list[Node], index: int) -> int:
    """Labels that stand together lead to the same statements."""
    while index < len(cases) and cases[index].children[-1].type == ":":
        index += 1
    return index


def _switch(run: Run, node: Node) -> None:
    condition, cases = child(node, "condition"), child(node, "body").named_children
    cases = [each for each in cases if each.child_count]
    with run.scope():
        if initialiser := condition.child_by_field_name("initializer"):
            execute(run, initialiser)
        entries = _entries(run, run.value(child(condition, "value")), cases)
        if run.source.elides(node.start_byte, node.end_byte):
            entries.append(len(cases))
        starts = dict.fromkeys(_with_statements(cases, index) for index in entries)
        run.skip()
        run.frame.breaks.append(breaks := paths.target(run))
        paths.fork(run, [partial(_from_case, run, cases, start) for start in starts])
        run.frame.breaks.pop()
        paths.land(run, breaks)


def _label(run: Run, node: Node) -> None:
    """Unless its block has seen to it, a `goto` may come here from anywhere in the function."""
    name = run.source.text(child(node, "label"))
    if name in ("public", "protected", "private") or name in run.frame.labels:
        _parts(run, node)
        return
    for variables in (run.globals, *run.frame.scopes):
        run.store.forget_known(variables, None, with_handles=False)
    run.elide()
    _parts(run, node)


def _definition(run: Run, node: Node) -> None:
    if outer := run.frame.function:
        run.definitions.add(node, run.frame.prefix)
        # An earlier block has left its function open, and this one starts another.
        is_apart = run.source.location(outer.node).part is not run.store.location.part
        if is_apart and node.start_byte in run.definitions.bodies:
            run.unfollowed.add(node.start_byte)


def _namespace(run: Run, node: Node) -> None:
    """Also a class, for its constants."""
    name, body = node.child_by_field_name("name"), node.child_by_field_name("body")
    _definition(run, node)
    if body and run.frame.function and node.type == "namespace_definition":
        _block(run, body)  # An earlier block has left its function open.
    elif body:
        prefix = run.frame.prefix + (f"{run.source.text(name)}::" if name else "")
        with run.inside(Frame(None, prefix, run.undeclared, [], run.frame.returns)):
            for part in body.named_children:
                execute(run, part)
                run.has_left = False


def _unparsed(run: Run, node: Node) -> None:
    run.elide()
    for part in node.named_children:
        if part.type == "identifier" and (place := run.variable(run.source.text(part))):
            run.store.forget_at(place)
        elif not run.has_left:
            execute(run, part)
    run.elide()


def _type_definition(run: Run, node: Node) -> None:
    _definition(run, node)
    if (written := child(node, "type")).type == "enum_specifier":
        declarations.enumerators(run, written)


_EXECUTORS: dict[str, Callable[[Run, Node], object]] = {
    **dict.fromkeys(("declaration", "field_declaration", "expression_statement"), _simple),
    **dict.fromkeys(("for_statement", "while_statement", "do_statement"), loops.plain_loop),
    **dict.fromkeys(("break_statement", "continue_statement"), jumps.break_),
    **dict.fromkeys(("namespace_definition", *CLASSES), _namespace),
    **dict.fromkeys(
        ("alias_declaration", "using_declaration", "namespace_alias_definition"), _definition
    ),
    **dict.fromkeys(("function_definition", "template_declaration"), _definition),
    "type_definition": _type_definition,
    "compound_statement": _block,
    "if_statement": _if,
    "preproc_if": _branch,
    "switch_statement": _switch,
    "for_range_loop": loops.range_loop,
    "try_statement": jumps.try_,
    "return_statement": jumps.return_,
    "throw_statement": jumps.throw,
    "goto_statement": jumps.goto,
    "labeled_statement": _label,
    "enum_specifier": declarations.enumerators,
    "ERROR": _unparsed,
    **dict.fromkeys(("else_clause", "preproc_else", "init_statement", "case_statement"), _parts),
    **dict.fromkeys(("linkage_specification", "declaration_list", "attributed_statement"), _parts),
}
#: These do nothing when the program runs.
_INERT = re.compile(
    r"comment|attribute|static_assert|friend_|access_|concept_|template_|placeholder_|"
    r"\w*(identifier|literal|_type)$"
)


def execute(run: Run, node: Node) -> None:
    store, kind = run.store, node.type
    if kind.endswith("_statement") and store.policy.is_whole_program and not run.frame.function:
        return  # We have misread the code around it.
    store.spend()
    run.executed.add(node.start_byte)
    store.offset, store.location = node.start_byte, run.source.location(node)
    run.nesting += 1
    lifetimes.end_temporaries(run)  # Those of the condition that led here.
    if executor := _EXECUTORS.get(kind):
        executor(run, node)
    elif kind.endswith("_expression"):
        run.value(node)
    elif kind.startswith("preproc_") or node.has_error:
        _parts(run, node)
    elif node.named_child_count and not _INERT.match(kind):
        unseen.unmodelled(run, node)
    if not run.has_left:
        lifetimes.end_temporaries(run)
    run.nesting -= 1
