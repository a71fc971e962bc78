"""``sphinx-build -b vkrange``: check every example and write no pages."""

from collections.abc import Set

from docutils import nodes
from sphinx.builders import Builder

from ..records import MarkupRecord
from . import failures


class CheckBuilder(Builder):
    name = "vkrange"
    epilog = "The reports are in %(outdir)s."
    #: The records in the reports. The log reuses them, so that the settings are audited once.
    reported: list[tuple[str, MarkupRecord]] | None = None

    def get_outdated_docs(self) -> str:
        return "the reports"

    def get_target_uri(self, docname: str, typ: str | None = None) -> str:
        return ""

    def prepare_writing(self, docnames: Set[str]) -> None:
        """There is nothing to prepare."""

    def write_documents(self, docnames: Set[str]) -> None:
        """Reading has checked everything, so no doctree needs to be loaded."""

    def write_doc(self, docname: str, doctree: nodes.document) -> None:
        """Never called, since `write_documents` writes none."""

    def finish(self) -> None:
        from .report_files import write  # It loads Vulkan's tables, which other builders may not.

        self.reported = failures.all_records(self.env, with_lost_text=True)
        write(self.env, self.reported, self.outdir)
