"""The problems of the whole project, gathered and logged when a build ends."""

from collections.abc import Iterable

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.util import logging

from .. import records
from ..defaults import DEFAULT_SHOW
from ..reading import lost_text
from ..records import MarkupRecord, RecordedProblem

_logger = logging.getLogger(__name__)


def _has_settings_to_audit(config: Config) -> bool:
    return bool(
        config.vkrange_images
        or config.vkrange_devices
        or config.vkrange_device
        or config.vkrange_valid_usage
        or config.vkrange_require_coverage
        or config.vkrange_show != DEFAULT_SHOW
    )


def all_records(
    env: BuildEnvironment, with_lost_text: bool = False
) -> list[tuple[str, MarkupRecord]]:
    """Every record with its page, and then those about the project as a whole."""
    pages = sorted(records.by_page(env).items())
    found = [
        (docname, record)
        for docname, page in pages
        for record in page
        if with_lost_text or record["kind"] != lost_text.KIND
    ]
    if found or _has_settings_to_audit(env.config):
        from .audit import audit  # It loads the rules, which an unused extension need not.

        found += [("", record) for record in audit(env)]
    return found


def _distinct(problems: Iterable[RecordedProblem]) -> Iterable[RecordedProblem]:
    """A file that two pages include has its faults listed once."""
    return {tuple(problem.values()): problem for problem in problems}.values()


def _location(problem: RecordedProblem) -> str:
    return f"{problem['file']}:{problem['line']}"


def _warn(problem: RecordedProblem) -> None:
    location, subtype = _location(problem), problem["type"]
    _logger.warning("%s", problem["message"], location=location, type="vkrange", subtype=subtype)


def log(app: Sphinx, found: list[tuple[str, MarkupRecord]]) -> None:
    for note in _distinct(note for _page, record in found for note in record["notes"]):
        if app.config.vkrange_strict:
            _warn(note)
        else:
            _logger.info("%s: note: %s", _location(note), note["message"])
    for problem in _distinct(problem for _page, record in found for problem in record["problems"]):
        if problem["type"] == "scan" or not app.config.vkrange_fail_on_mismatch:
            _warn(problem)
        else:
            # With no type, `suppress_warnings` cannot hide it.
            _logger.error("%s", problem["message"], location=_location(problem))
            app.statuscode = 1
