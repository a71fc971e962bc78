"""Has Python's garbage collector run less often while a build runs.

By default it runs many times on each page, while that page's nodes are still in use. It then keeps
them as old objects, and only a pass over every module and the whole environment frees them.
"""

import gc

from sphinx.application import Sphinx

#: Python's default is 700, or 2,000 since 3.13.
_NEW_OBJECTS_PER_PASS = 10_000


def collect_less_often(app: Sphinx, *_arguments: object) -> None:
    """Until the build ends. A project that has set a higher threshold, or 0 for never, keeps it."""
    young, *older = gc.get_threshold()
    if not 0 < young < _NEW_OBJECTS_PER_PASS:
        return

    def restore(*_arguments: object) -> None:
        if not gc.get_freeze_count():
            # This starts the count of passes anew. A full one could be due at once otherwise.
            gc.freeze()
            gc.unfreeze()
        gc.set_threshold(young, *older)
        app.disconnect(listener)

    gc.set_threshold(_NEW_OBJECTS_PER_PASS, *older)
    listener = app.connect("build-finished", restore, priority=0)
