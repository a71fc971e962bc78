"""Has Python's garbage collector run less often while a build runs.

A pass over all objects visits every module and the whole environment, and finds little. The passes
over young objects free what the parser leaves behind, so they stay frequent.
"""

import gc

from sphinx.application import Sphinx

#: Python's defaults are 700, or 2,000 since 3.13, and 10.
_NEW_OBJECTS_PER_PASS, _PARTIAL_PASSES_PER_FULL_PASS = 2000, 50


def collect_less_often(app: Sphinx, *_arguments: object) -> None:
    """Until the build ends. A project keeps its own thresholds if they are higher, or 0."""
    young, middle, old = gc.get_threshold()
    if not young:
        return

    def restore(*_arguments: object) -> None:
        if not gc.get_freeze_count():
            # This starts the count of passes anew. A full one would be due at once otherwise.
            gc.freeze()
            gc.unfreeze()
        gc.set_threshold(young, middle, old)
        app.disconnect(listener)

    gc.set_threshold(
        max(young, _NEW_OBJECTS_PER_PASS), middle, max(old, _PARTIAL_PASSES_PER_FULL_PASS)
    )
    listener = app.connect("build-finished", restore, priority=0)
