"""The garbage collector's thresholds are the process's, so a build has to put them back."""

import pytest
from support import TRUE_CLAIM, rst

WATCH = """
import gc
gc.set_threshold(*{})
def setup(app):
    app.connect("doctree-read", lambda *_: print("during", gc.get_threshold()))
    app.connect("build-finished", lambda *_: print("after", gc.get_threshold()), priority=999)
"""


@pytest.mark.parametrize(
    ("own", "during"),
    [((700, 10, 10), (2000, 10, 50)), ((99_999, 10, 999),) * 2, ((0, 10, 10),) * 2],
)
def test_passes_are_rarer_only_while_the_build_runs(project, own, during):
    project.configure(WATCH.format(own))
    project.page("index.rst", rst(TRUE_CLAIM))
    output = project.build().output
    assert f"during {during}" in output
    assert f"after {own}" in output
