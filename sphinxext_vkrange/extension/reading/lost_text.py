"""Text that Sphinx went on without, such as a missing include. It may have held examples."""

import logging
import re

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util.logging import NAMESPACE, is_suppressed_warning

from .. import records

#: Only the `vkrange` builder reports these records. Other builds have Sphinx's own word of it.
KIND = "sphinx"

_TEXT_IS_LOST = re.compile(
    r"autosummary.* failed to import"
    r"|^doxygen\w+: "
    r'|^(Problems? with .*"include" directive|Directive "include")'
    r"|^(Error in|Unknown directive type:?) [\"'](include|auto[a-z]+|doxygen[a-z]+)[\"']"
)


class _Listener(logging.Handler):
    """Some of these are only logged, and leave nothing in the doctree."""

    def __init__(self, env: BuildEnvironment) -> None:
        super().__init__(logging.WARNING)
        self._env = env

    def _position(self, location: object) -> tuple[str, int]:
        if isinstance(location, tuple) and location[0] and location[1]:
            source = (
                self._env.doc2path(location[0])
                if location[0] in self._env.found_docs
                else location[0]
            )
            return str(source), location[1]
        if isinstance(location, str) and (match := re.fullmatch(r"(.+):(\d+)", location)):
            return match[1], int(match[2])
        return str(self._env.doc2path(self._env.docname)), 1

    def emit(self, record: logging.LogRecord) -> None:
        kind, subtype = getattr(record, "type", ""), getattr(record, "subtype", "")
        said = logging.LogRecord.getMessage(record).strip()  # Without its location.
        is_lost = (kind, subtype) == ("autodoc", "import_object") or _TEXT_IS_LOST.search(said)
        if is_lost and not is_suppressed_warning(kind, subtype, self._env.config.suppress_warnings):
            at = self._position(getattr(record, "location", None))
            message = f"Sphinx could not read some text, so no example in it is checked. {said}"
            lost = records.add(self._env, records.new(KIND, *at, "unread-text"))
            records.fail(lost, "malformed", message)


def listen(app: Sphinx, _docname: str, _source: list[str]) -> None:
    stop_listening(app, None)
    logging.getLogger(NAMESPACE).addHandler(_Listener(app.env))


def stop_listening(_app: Sphinx, _result: object) -> None:
    logger = logging.getLogger(NAMESPACE)
    for handler in [it for it in logger.handlers if isinstance(it, _Listener)]:
        logger.removeHandler(handler)
