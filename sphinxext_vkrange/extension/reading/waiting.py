"""Checks that wait until the page is parsed. In a row they run much faster than amid the parser."""

from collections.abc import Callable

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

_KEY = "vkrange_waiting"


def start_page(app: Sphinx, *_source: object) -> None:
    run_checks(app.env)  # Some extensions announce a source in the middle of a page.
    app.env.temp_data[_KEY] = []


def is_possible(env: BuildEnvironment) -> bool:
    """Not for markup that is parsed after its page, since nothing would run its check."""
    return env.temp_data.get(_KEY) is not None


def add(env: BuildEnvironment, check: Callable[[], None]) -> None:
    env.temp_data[_KEY].append(check)


def run_checks(env: BuildEnvironment) -> None:
    checks = env.temp_data.get(_KEY)
    while checks:
        checks.pop(0)()


def end_page(env: BuildEnvironment) -> None:
    run_checks(env)
    env.temp_data[_KEY] = None
