"""Which statement of a program each statement of a page stands for."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import groupby
from typing import NamedTuple

from ..parts import Location, Part
from .statements import LEFT_OUT, Statement, members_of, shown_in, statements_of, words_in

#: A placement scores 1 for each statement that is the same, and less for one that differs.
#: It gains this for each that comes right after the one before it, and less for a gap.
_IN_ORDER, _IN_ORDER_ACROSS_BLOCKS = 0.8, 0.3
#: The scores of one that is the same but for its elisions, and at best of one that differs.
_ELIDED, _DIFFERING = 0.9, 0.8
#: In statements. A longer gap is no sign that two belong together.
_LONGEST_GAP = 40
#: A statement that differs has a place only if that scores this much more than any other.
_CLEAR_LEAD = 0.1
_MOST_CANDIDATES = 30
#: How far back a statement looks for the last one that has a place.
_MOST_UNPLACED = 6


class Placed(NamedTuple):
    statement: Statement
    #: The program's statement in that place. None if it has no place.
    original: Statement | None
    #: A later block shows it again.
    is_draft: bool = False

    @property
    def tokens(self) -> tuple[str, ...]:
        """The page's version, with the program's tokens for what the page leaves out."""
        return _filled_in(self.statement, self.original) if self.original else ()

    @property
    def differs(self) -> bool:
        return self.original is not None and self.tokens != self.original.tokens

    @property
    def is_slip(self) -> bool:
        """It has at most one word of its own."""
        return self.original is not None and words_apart(self.statement, self.original) <= 1

    def on_page(self, line: int | None = None) -> Location:
        """Where the page has a line of the original, or else the first token that differs."""
        own, original = self.statement, self.original or self.statement
        if line is None:
            changes = SequenceMatcher(None, own.tokens, original.tokens, False).get_opcodes()
            starts = (it[1] for it in changes if it[0] != "equal")
            index = next((at for at in starts if own.tokens[at : at + 1] != (LEFT_OUT,)), 0)
        else:
            index = bisect_left(original.token_lines, line)
        lines = own.token_lines
        return Location(own.part, lines[min(index, len(lines) - 1)])


def _filled_in(statement: Statement, original: Statement) -> tuple[str, ...]:
    own, other = statement.tokens, original.tokens
    if LEFT_OUT not in own:
        return own
    if other[-1] == ";" and own[-1] not in (";", "{", LEFT_OUT):
        own = (*own, ";")
    tokens: list[str] = []
    for _kind, start, end, first, last in SequenceMatcher(None, own, other, False).get_opcodes():
        tokens += other[first:last] if LEFT_OUT in own[start:end] else own[start:end]
    return tuple(tokens)


def _words(statement: Statement, original: Statement) -> list[str]:
    return words_in(_filled_in(statement, original))


def _likeness(one: Statement, other: Statement) -> float:
    return SequenceMatcher(None, _words(one, other), other.words, autojunk=False).ratio()


class _Index:
    def __init__(self, parts: Sequence[Part], page: list[Statement]) -> None:
        self.statements: list[Statement] = []
        members = {each.subject for each in page if each.is_member}
        names = {subject[-1] for subject in members}
        for each in (each for part in parts for each in statements_of(part)):
            self.statements.append(each)
            if names.intersection(each.tokens):
                self.statements += (it for it in members_of(each) if it.subject in members)
        self._by_subject = defaultdict(list)
        for position, each in enumerate(self.statements):
            self._by_subject[each.subject].append(position)

    def _score(self, statement: Statement, original: Statement) -> float:
        if statement.tokens == original.tokens:
            return 1
        # Most that have a subject like `if` or `return` have nothing else in common.
        shared = set(statement.words).intersection(original.words)
        if statement.is_control and 2 * len(shared) <= len(set(statement.words)):
            return 0
        if _filled_in(statement, original) == original.tokens:
            return _ELIDED
        likeness = _likeness(statement, original)
        return _DIFFERING * likeness if likeness >= 0.4 else 0

    def candidates(self, statement: Statement) -> dict[int, float]:
        """The positions that it may have, with their scores."""
        positions = self._by_subject.get(statement.subject, ())
        scores = [(self._score(statement, self.statements[at]), at) for at in positions]
        return {at: score for score, at in sorted(scores)[-_MOST_CANDIDATES:] if score}


def _gain(one: Statement, at: int, later: Statement, later_at: int) -> float:
    is_one_block, gap = one.part is later.part, later_at - at - 1
    if is_one_block and later_at == at:
        return -1  # Two statements of a block are two in the program.
    if not 0 <= gap <= _LONGEST_GAP:
        is_near = not is_one_block and abs(gap) <= _LONGEST_GAP
        return _IN_ORDER_ACROSS_BLOCKS / 3 if is_near else 0
    return (_IN_ORDER if is_one_block else _IN_ORDER_ACROSS_BLOCKS) * (0.4 + 0.6 / (1 + gap))


class _Chain(NamedTuple):
    """The best placement of the statements up to one, given its position."""

    score: float
    #: The index and the position of the last statement before it that has a place.
    link: tuple[int, int] | None


def _chains(
    page: list[Statement], candidates: list[dict[int, float]], is_backward: bool
) -> list[dict[int, _Chain]]:
    chains: list[dict[int, _Chain]] = [{} for _ in page]
    order = [index for index in range(len(page)) if candidates[index]]
    order = order[::-1] if is_backward else order
    for done, index in enumerate(order):
        for at, score in candidates[index].items():
            best = _Chain(0, None)
            for other in order[max(0, done - _MOST_UNPLACED) : done]:
                for other_at, chain in chains[other].items():
                    own, others = (page[index], at), (page[other], other_at)
                    gain = _gain(*own, *others) if is_backward else _gain(*others, *own)
                    if chain.score + gain > best.score:
                        best = _Chain(chain.score + gain, (other, other_at))
            chains[index][at] = best._replace(score=best.score + score)
    return chains


def _positions(page: list[Statement], candidates: list[dict[int, float]]) -> dict[int, int]:
    """By the index of each statement that has a place."""
    forward, backward = _chains(page, candidates, False), _chains(page, candidates, True)
    ends = [(it.score, (index, at)) for index, own in enumerate(forward) for at, it in own.items()]
    link, positions = max(ends)[1] if ends else None, {}
    while link:
        index, at = link
        totals = {
            each: forward[index][each].score + backward[index][each].score - score
            for each, score in candidates[index].items()
        }
        rival = max((total for each, total in totals.items() if each != at), default=0)
        if candidates[index][at] > _DIFFERING or totals[at] - rival >= _CLEAR_LEAD:
            positions[index] = at
        link = forward[index][at].link
    return positions


def words_apart(one: Statement, other: Statement) -> int:
    own, others = set(_words(one, other)), set(other.words)
    return max(len(own - others), len(others - own))


def _without_lookalikes(block: list[Placed]) -> list[Placed]:
    """A block may show code that the program lacks, and that only looks like code that it has."""
    taken = {each.original for each in block if not each.differs}
    kept: list[Placed] = []
    for number, each in enumerate(block):
        if each.original and each.differs:
            neighbours = block[max(number - 1, 0) : number + 2]
            has_support = any(it.original and not it.differs for it in neighbours)
            is_in_new_branch = kept and kept[-1].statement.is_control and not kept[-1].original
            pair = each.statement, each.original
            is_likely = has_support or words_apart(*pair) <= 1 or _likeness(*pair) >= 0.7
            if each.original in taken or is_in_new_branch or not is_likely:
                kept.append(Placed(each.statement, None))
                continue
            taken.add(each.original)
        kept.append(each)
    return kept


def _is_draft(placed: Placed, later: list[Placed]) -> bool:
    """`later` has those with its subject in later blocks."""
    if placed.original:
        return any(each.original is placed.original for each in later)
    return any(_likeness(placed.statement, each.statement) > 0.5 for each in later)


def place(blocks: Sequence[Part], program: Sequence[Part]) -> list[Placed]:
    """Each statement of the blocks, in their order. A statement's neighbours help to place it."""
    page = [each for block in blocks for each in shown_in(block)]
    index = _Index(program, page)
    positions = _positions(page, list(map(index.candidates, page)))
    originals = {number: index.statements[at] for number, at in positions.items()}
    first_tries = [Placed(each, originals.get(number)) for number, each in enumerate(page)]
    by_block = [list(own) for _, own in groupby(first_tries, key=lambda it: it.statement.part)]
    found: list[Placed] = []
    later: dict[tuple[str, ...], list[Placed]] = defaultdict(list)
    for block in map(_without_lookalikes, reversed(by_block)):
        found[:0] = [
            it._replace(is_draft=_is_draft(it, later[it.statement.subject])) for it in block
        ]
        for each in block:
            later[each.statement.subject].append(each)
    return found
