"""The one setting of the process that we change: how often garbage is collected during a build.

A full pass visits every module and the whole environment, and finds little. Passes over young
objects free what the parser leaves behind, so they stay frequent.
"""

import gc

from sphinx.application import Sphinx

#: Python's defaults are 700, or 2,000 since 3.13, and 10.
_NEW_OBJECTS_PER_PASS, _PARTIAL_PASSES_PER_FULL_PASS = 2000, 50


def collect_less_often(app: Sphinx, *_arguments: object) -> None:
    """Until the build ends. A project keeps its own thresholds if they are higher, or 0."""
    young, middle, old = gc.get_threshold()
    if young:
        gc.set_threshold(
            max(young, _NEW_OBJECTS_PER_PASS), middle, max(old, _PARTIAL_PASSES_PER_FULL_PASS)
        )
        app.connect("build-finished", lambda *_: gc.set_threshold(young, middle, old), priority=900)
