"""The problems of the whole project, gathered and logged when a build ends."""

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.util import logging

from .. import records
from ..defaults import DEFAULT_SHOW
from ..records import MarkupRecord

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


def all_records(env: BuildEnvironment) -> list[tuple[str, MarkupRecord]]:
    """Every record with its page, and then those about the project as a whole."""
    pages = sorted(records.by_page(env).items())
    found = [(docname, record) for docname, page in pages for record in page]
    if found or _has_settings_to_audit(env.config):
        from .audit import audit  # It loads the rules, which an unused extension need not.

        found += [("", record) for record in audit(env)]
    return found


def log(app: Sphinx, found: list[tuple[str, MarkupRecord]]) -> None:
    problems = (problem for _page, record in found for problem in record["problems"])
    # A file that two pages include has its faults listed once.
    distinct = {tuple(problem.values()): problem for problem in problems}
    for problem in distinct.values():
        location = f"{problem['file']}:{problem['line']}"
        if problem["type"] == "scan" or not app.config.vkrange_fail_on_mismatch:
            subtype = problem["type"]
            _logger.warning(
                "%s", problem["message"], location=location, type="vkrange", subtype=subtype
            )
        else:
            # With no type, `suppress_warnings` cannot hide it.
            _logger.error("%s", problem["message"], location=location)
            app.statuscode = 1
