"""The one setting of the process that we change: how often garbage is collected during a build.

A full pass visits every module and the whole environment, and finds little. Passes over young
objects free what the parser leaves behind, so they stay as they are.
"""

import gc

from sphinx.application import Sphinx

#: Python's default is 10.
_PARTIAL_PASSES_PER_FULL_PASS = 200


def collect_less_often(app: Sphinx, *_arguments: object) -> None:
    """Until the build ends. A project keeps its own threshold if that is higher."""
    young, middle, old = gc.get_threshold()
    gc.set_threshold(young, middle, max(old, _PARTIAL_PASSES_PER_FULL_PASS))
    app.connect("build-finished", lambda *_: gc.set_threshold(young, middle, old), priority=900)
