"""What Sphinx is told about the pages to read and to write."""

from pathlib import Path

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from .records import by_page


def pages_to_reread(app: Sphinx, env: BuildEnvironment, *_changes: object) -> list[str]:
    """Every page, if `validusage.json` has changed.

    Sphinx's own dependencies would miss an upgrade, since a packaged file keeps an old date.
    """
    if not app.config.vkrange_valid_usage:
        return []
    from .spec_file import stamp

    before, now = vars(env).get("vkrange_spec_stamp"), stamp(env)
    vars(env)["vkrange_spec_stamp"] = now
    return [] if before == now else sorted(env.found_docs)


def _is_stale(app: Sphinx, env: BuildEnvironment, docname: str) -> bool:
    """Whether another builder read the page again after this one wrote it."""
    if name_of := getattr(app.builder, "get_outfilename", None):
        written = Path(name_of(docname))
    else:
        written = Path(app.outdir, docname + getattr(app.builder, "out_suffix", ""))
    return written.is_file() and written.stat().st_mtime_ns // 1000 < env.all_docs.get(docname, 0)


def pages_to_rewrite(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Pages whose output can change although their source did not."""
    return [
        docname
        for docname, page in by_page(env).items()
        if any(record["kind"] == "vkrange-coverage" for record in page)
        or _is_stale(app, env, docname)
    ]
