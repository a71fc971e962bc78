"""``pytest --vkrange DOCS_DIR``: each example in a Sphinx project is a test.

Sphinx itself finds the examples, in a process of its own, and this reads its ``report.json`` and
its warnings.
"""

import json
import re
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import pytest

_LOGGED = re.compile(r"^(?:(.+?)(?::(\d*))?: )?(?:WARNING|ERROR|SEVERE|CRITICAL): ", re.MULTILINE)
_TYPE = re.compile(r"\s*\[[\w.]+\]$")

#: An example's file and its name, which make its node ID.
_Key = tuple[Path, str]


class SphinxWarning(UserWarning):
    """What Sphinx said while it read a project."""


class _Logged(NamedTuple):
    file: str
    line: int
    message: str


class _CheckedProject(NamedTuple):
    #: Entries as in ``report.json``.
    tests: dict[_Key, dict[str, Any]]
    warnings: list[_Logged]
    #: Why Sphinx could not check the project at all.
    error: str = ""


_CHECKED = pytest.StashKey[dict[Path, _CheckedProject]]()
_PICKED = pytest.StashKey[set[_Key]]()


def _parse_log(log: str, folder: Path) -> Iterator[_Logged]:
    _before, *parts = _LOGGED.split(log)
    for file, line, message in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        yield _Logged(file or str(folder / "conf.py"), int(line or 1), message.strip())


def _read_results(folder: Path, report: Any, log: str) -> _CheckedProject:
    entries = report["examples"] + [each for each in report["others"] if each["failures"]]
    ours = tuple(failure["message"] for entry in entries for failure in entry["failures"])
    shown = [
        logged
        for logged in _parse_log(log, folder)
        if not logged.message.startswith(ours)
        # A failure about text that Sphinx could not read quotes its warning.
        and not any(it.endswith(_TYPE.sub("", logged.message)) for it in ours)
    ]
    if not report["examples"]:
        shown.append(_Logged(str(folder / "conf.py"), 1, "This project has no vkrange examples."))
    tests: dict[_Key, dict[str, Any]] = {}
    for entry in entries:
        file, name = (folder / entry["file"]).resolve(), entry["name"] or f"line-{entry['line']}"
        while (file, name) in tests:
            name += "+"  # Two pages may include one file.
        tests[file, name] = entry
    return _CheckedProject(tests, shown)


def _run_sphinx(folder: Path) -> _CheckedProject:
    if not (folder / "conf.py").is_file():
        return _CheckedProject({}, [], f"{folder} is not a Sphinx project. It needs a conf.py.")
    with tempfile.TemporaryDirectory() as output:
        report, log = Path(output, "report.json"), Path(output, "warnings.txt")
        options = ["-b", "vkrange", "-q", "--no-color", "-D", "show_warning_types=1"]
        build = subprocess.run(
            [sys.executable, "-m", "sphinx", *options, "-w", str(log), str(folder), output],
            capture_output=True,
            text=True,
            errors="replace",
            check=False,
        )
        if not report.is_file():
            error = (
                f"Sphinx could not check {folder}. It needs a conf.py with "
                f'"sphinxext_vkrange" among its extensions.\n{build.stderr}'
            )
            return _CheckedProject({}, [], error)
        logged = log.read_text(encoding="utf-8", errors="replace")
        return _read_results(folder, json.loads(report.read_bytes()), logged)


def _checked(config: pytest.Config) -> dict[Path, _CheckedProject]:
    """Each project by its folder. Sphinx runs once for each."""
    if _CHECKED not in config.stash:
        start = config.invocation_params.dir
        folders = dict.fromkeys((start / given).resolve() for given in config.getoption("vkrange"))
        config.stash[_CHECKED] = {folder: _run_sphinx(folder) for folder in folders}
    return config.stash[_CHECKED]


def _node_id(config: pytest.Config, path: Path) -> str:
    """From pytest's root folder, like its own. It prints them as seen from the working folder."""
    from .schema.files import relative_name  # Every run of pytest loads this module.

    return relative_name(path, config.rootpath.resolve())


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.getgroup("vkrange").addoption(
        "--vkrange",
        action="append",
        default=[],
        metavar="DOCS_DIR",
        help="run each vkrange example in this Sphinx source folder as a test",
    )


def pytest_configure(config: pytest.Config) -> None:
    if config.getoption("vkrange"):
        # A project's `filterwarnings = error` is about its code, and would stop every test.
        config.addinivalue_line("filterwarnings", f"always::{__name__}.SphinxWarning")


def pytest_collection(session: pytest.Session) -> None:
    """Take the examples' node IDs out of the arguments, since pytest would not find them."""
    config, others = session.config, []
    picked = config.stash[_PICKED] = set()
    for argument in config.args:
        file, _, name = str(argument).partition("::")
        path = (config.invocation_params.dir / file).resolve()
        if name and any(
            (path, name) in checked.tests or (checked.error and path.is_relative_to(folder))
            for folder, checked in _checked(config).items()
        ):
            picked.add((path, name))
        else:
            others.append(argument)
    if picked:
        config.args = others


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(session: pytest.Session, items: list[pytest.Item]) -> None:
    for folder in _checked(session.config):
        node_id = _node_id(session.config, folder)
        project = Project.from_parent(session, name=node_id, path=folder, nodeid=node_id)
        items.extend(session.genitems(project))


class Project(pytest.Collector):
    def collect(self) -> Iterator["ExampleTest"]:
        checked, picked = _checked(self.config)[self.path], self.config.stash.get(_PICKED, None)
        if checked.error:
            raise self.CollectError(checked.error)
        for logged in checked.warnings:
            warnings.warn_explicit(logged.message, SphinxWarning, logged.file, logged.line)
        for (file, name), entry in checked.tests.items():
            if not picked or (file, name) in picked:
                node_id = f"{_node_id(self.config, file)}::{name}"
                yield ExampleTest.from_parent(self, name=name, nodeid=node_id, entry=entry)


class ExampleTest(pytest.Item):
    def __init__(self, *, entry: dict[str, Any], **arguments: Any) -> None:
        super().__init__(**arguments)
        self._entry = entry
        self._folder = self.path
        self.path = self._folder / entry["file"]
        self.extra_keyword_matches.add(entry["file"])

    def runtest(self) -> None:
        if failures := self._entry["failures"]:
            lines = (
                f"{self._folder / each['file']}:{each['line']}: {each['message']}"
                for each in failures
            )
            pytest.fail("\n".join(lines), pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, self._entry["line"] - 1, f"{self._entry['kind']} {self.name}"
