"""A claim that no case uses is held against the example's body."""

import pytest
from support import (
    FALSE_CLAIM,
)

from sphinxext_vkrange import ExampleError, check


def test_a_claim_that_no_case_uses_is_held_against_the_body(project):
    project.load("body-expect-dead")
    build = project.build()
    assert (build.status, build.places) == (1, [project.line("index.rst", "cubes: 2")])
    assert "held against the body" in build.read()


STEP = "image: {mipLevels: 2}\nsteps:\n  - range: {}\n    expect: {levelCount: %d}\n"


@pytest.mark.parametrize(
    "rest",
    [
        "cases: [{expect: valid}]",
        "cases: [{steps.0: {barrier: {}}, expect: valid}]",
        "sweep: {steps.0.range.baseMipLevel: [5, 6]}\nexpect: invalid",
        "sweep: {steps.0.range.baseMipLevel: [5, 6]}\nexpect: {validCells: []}",
    ],
)
def test_so_is_the_claim_of_a_step(rest):
    assert [mismatch.line for mismatch in check(STEP % 3 + rest).mismatches] == [4]
    assert check(STEP % 2 + rest).mismatches == []


def test_a_claim_that_a_case_uses_need_not_be_true_of_the_body():
    cases = "cases: [{image.arrayLayers: 18}, {expect: valid}]"
    assert check(f"{FALSE_CLAIM}\n{cases}").mismatches == []
    assert check(STEP % 3 + "cases: [{image.mipLevels: 3}, {expect: valid}]").mismatches == []


def test_an_unused_claim_needs_a_body_that_can_be_checked():
    with pytest.raises(ExampleError, match="held against the body"):
        check("expect: valid\ncases: [{image: {}, expect: valid}]")
