"""The first rounds of a loop that draws frames are followed as usual frames.

A usual frame is drawn to its end, and the window keeps its size. That is one run among many, but it
is the one in which each frame meets what the last one left. The rest of the loop has the others.
"""

from tree_sitter import Node

from .run import Run

#: With two images in the swapchain, the third frame has the first one's again.
USUAL_FRAMES = 3
_LEAVES = ("return_statement", "continue_statement", "break_statement")


def draws_frames(run: Run, loop: Node, has_counter: bool) -> bool:
    words = run.source.words(loop)
    is_headless = not has_counter and loop.type != "for_range_loop" and run.relevance.renders(words)
    return run.frame_loop is None and (run.relevance.presents(words) or is_headless)


def _skips_the_frame(run: Run, arm: Node) -> bool:
    last = (arm.type == "compound_statement" and arm.named_children[-1:]) or [arm]
    if last[0].type not in _LEAVES or run.relevance.touches_images(arm):
        return False
    function, loop = run.frame.function, run.frame_loop
    is_in_loop = loop is not None and loop.start_byte <= arm.start_byte < loop.end_byte
    return is_in_loop or (
        function is not None and run.relevance.presents(run.source.words(function.node))
    )


def usual_truth(run: Run, arm: Node, otherwise: Node | None) -> bool | None:
    """What a usual frame makes of an `if` whose condition is unknown. None if either will do."""
    if not run.is_usual_frame:
        return None
    words, other_words = run.source.words(arm), run.source.words(otherwise) if otherwise else set()
    if run.relevance.presents(words):
        return None if run.relevance.presents(other_words) else True
    is_unusual = run.relevance.resizes(words) or _skips_the_frame(run, arm)
    return False if is_unusual or run.relevance.presents(other_words) else None
