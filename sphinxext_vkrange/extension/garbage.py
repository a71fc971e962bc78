"""Has Python's garbage collector pass over all objects less often while a build runs.

Such a pass visits every module and the whole environment, and finds little. The passes over young
objects stay as they are: they free what the parser leaves behind.
"""

import gc

from sphinx.application import Sphinx

#: Python's default is 10.
_PARTIAL_PASSES_PER_FULL_PASS = 50


def collect_less_often(app: Sphinx, *_arguments: object) -> None:
    """Until the build ends. A project that has set a higher threshold keeps it."""
    young, middle, old = gc.get_threshold()

    def restore(*_arguments: object) -> None:
        if not gc.get_freeze_count():
            # This starts the count of passes anew. A full one would be due at once otherwise.
            gc.freeze()
            gc.unfreeze()
        gc.set_threshold(young, middle, old)
        app.disconnect(listener)

    gc.set_threshold(young, middle, max(old, _PARTIAL_PASSES_PER_FULL_PASS))
    listener = app.connect("build-finished", restore, priority=0)
