"""What Sphinx is told about the pages to read and to write."""

from collections.abc import Collection
from pathlib import Path
from weakref import WeakKeyDictionary

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from ..cpp.project.tree import FileTree
from ..schema.files import Stamp, stamp
from . import catalogue
from .records import by_page

_Searches = dict[tuple[Path, str], list[Path]]
#: Not on the environment, which is saved for the next build.
_trees = WeakKeyDictionary[BuildEnvironment, dict[Path, FileTree]]()


def _watched(env: BuildEnvironment) -> dict[str, dict[Path, Stamp]]:
    """By page: what it was made from, each with its stamp at that time."""
    pages: dict[str, dict[Path, Stamp]] = vars(env).setdefault("vkrange_watched", {})
    return pages


def watch(env: BuildEnvironment, path: Path) -> None:
    """Have this page read again when a file or a folder changes, appears or goes.

    Sphinx's own dependencies take no folders, and miss a new file that keeps an old date.
    """
    _watched(env).setdefault(env.docname, {}).setdefault(path, stamp(path))


def _searched(env: BuildEnvironment) -> dict[str, _Searches]:
    """By page: each name that was looked for under a root, with the files that had it."""
    pages: dict[str, _Searches] = vars(env).setdefault("vkrange_searched", {})
    return pages


def tree_at(env: BuildEnvironment, root: Path) -> FileTree:
    """It is listed once in a build."""
    return _trees.setdefault(env, {}).setdefault(root, FileTree(root))


def watch_name(env: BuildEnvironment, tree: FileTree, name: str) -> None:
    """Have this page read again when a file of this name appears in the tree, or goes."""
    _searched(env).setdefault(env.docname, {})[tree.root, name] = tree.named(name)


def purge(_app: Sphinx, env: BuildEnvironment, docname: str) -> None:
    by_page(env).pop(docname, None)
    _watched(env).pop(docname, None)
    _searched(env).pop(docname, None)


def merge(
    _app: Sphinx, env: BuildEnvironment, read: Collection[str], other: BuildEnvironment
) -> None:
    by_page(env).update({name: page for name, page in by_page(other).items() if name in read})
    _watched(env).update({name: page for name, page in _watched(other).items() if name in read})
    _searched(env).update({name: page for name, page in _searched(other).items() if name in read})


def pages_to_reread(app: Sphinx, env: BuildEnvironment, *_changes: object) -> list[str]:
    """Any page may use the catalogues and `validusage.json`, so a change to those renews all."""
    shared = catalogue.files(app, app.config)
    if spec := app.config.vkrange_valid_usage:
        shared.append(Path(app.confdir, str(spec)))
    before, now = vars(env).get("vkrange_shared_files"), {path: stamp(path) for path in shared}
    vars(env)["vkrange_shared_files"] = now
    _trees.pop(env, None)
    return [
        docname
        for docname in env.found_docs
        if before != now
        or any(stamp(path) != old for path, old in _watched(env).get(docname, {}).items())
        or any(
            tree_at(env, root).named(name) != old
            for (root, name), old in _searched(env).get(docname, {}).items()
        )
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
