"""What Sphinx is told about the pages to read and to write."""

from collections.abc import Collection
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from ..schema.files import Stamp, stamp
from . import catalogue
from .records import by_page


def _watched(env: BuildEnvironment) -> dict[str, dict[Path, Stamp]]:
    """By page: what it was made from, each with its stamp at that time."""
    pages: dict[str, dict[Path, Stamp]] = vars(env).setdefault("vkrange_watched", {})
    return pages


def watch(env: BuildEnvironment, path: Path) -> None:
    """Have this page read again when a file or a folder changes, appears or goes.

    Sphinx's own dependencies take no folders, and miss a new file that keeps an old date.
    """
    _watched(env).setdefault(env.docname, {}).setdefault(path, stamp(path))


def purge(_app: Sphinx, env: BuildEnvironment, docname: str) -> None:
    by_page(env).pop(docname, None)
    _watched(env).pop(docname, None)


def merge(
    _app: Sphinx, env: BuildEnvironment, read: Collection[str], other: BuildEnvironment
) -> None:
    by_page(env).update({name: page for name, page in by_page(other).items() if name in read})
    _watched(env).update({name: page for name, page in _watched(other).items() if name in read})


def pages_to_reread(app: Sphinx, env: BuildEnvironment, *_changes: object) -> list[str]:
    """Any page may use the catalogues and `validusage.json`, so a change to those renews all."""
    shared = catalogue.files(app, app.config)
    if spec := app.config.vkrange_valid_usage:
        shared.append(Path(app.confdir, str(spec)))
    before, now = vars(env).get("vkrange_shared_files"), {path: stamp(path) for path in shared}
    vars(env)["vkrange_shared_files"] = now
    return [
        docname
        for docname in env.found_docs
        if before != now
        or any(stamp(path) != old for path, old in _watched(env).get(docname, {}).items())
    ]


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
