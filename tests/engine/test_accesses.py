"""The accesses of one step follow each other, and a step that fails leaves the state alone."""

from support import numbers

from sphinxext_vkrange import check
from sphinxext_vkrange.operations.registry import OPERATIONS


def with_a_second_move(monkeypatch, old_layout):
    """A barrier that goes on from `old_layout` to `TRANSFER_SRC_OPTIMAL`."""
    barrier = OPERATIONS["barrier"]
    accesses = barrier.accesses

    def both(subject):
        (first,) = accesses(subject)
        return [first, first._replace(layout=old_layout, new_layout="TRANSFER_SRC_OPTIMAL")]

    monkeypatch.setattr(barrier, "accesses", both)
    return check("image: {}\nsteps: [barrier: {oldLayout: UNDEFINED, newLayout: GENERAL}]")


def test_an_access_meets_what_the_one_before_it_left(monkeypatch):
    report = with_a_second_move(monkeypatch, "GENERAL")
    assert (report.valid, report.fact("layout")) == (True, "TRANSFER_SRC_OPTIMAL")


def test_a_step_that_fails_half_way_is_taken_back(monkeypatch):
    report = with_a_second_move(monkeypatch, "TRANSFER_DST_OPTIMAL")
    assert (numbers(report.broken), report.fact("layout")) == ({"01197"}, "UNDEFINED")
