"""``pytest --vkrange DOCS_DIR``: each example in a Sphinx project is a test.

Sphinx itself finds the examples, in a process of its own, and this reads its ``report.json``.
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.getgroup("vkrange").addoption(
        "--vkrange",
        action="append",
        default=[],
        metavar="DOCS_DIR",
        help="run each vkrange example in this Sphinx source folder as a test",
    )


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(session: pytest.Session, items: list[pytest.Item]) -> None:
    for given in session.config.getoption("vkrange"):
        folder = (session.config.invocation_params.dir / given).resolve()
        project = Project.from_parent(
            session, name=given, path=folder, nodeid=Path(given).as_posix()
        )
        items.extend(session.genitems(project))


class Project(pytest.Collector):
    def _report(self) -> Any:
        if not (self.path / "conf.py").is_file():
            raise self.CollectError(f"{self.path} is not a Sphinx project. It needs a conf.py.")
        with tempfile.TemporaryDirectory() as output:
            command = [
                sys.executable,
                "-m",
                "sphinx",
                "-b",
                "vkrange",
                "-q",
                str(self.path),
                output,
            ]
            build = subprocess.run(
                command, capture_output=True, text=True, errors="replace", check=False
            )
            if not (report := Path(output, "report.json")).is_file():
                raise self.CollectError(
                    f"Sphinx could not check {self.path}. It needs a conf.py with "
                    f'"sphinxext_vkrange" among its extensions.\n{build.stderr}'
                )
            return json.loads(report.read_bytes())

    def collect(self) -> Iterator["Example"]:
        report, taken = self._report(), set()
        for entry in report["examples"] + [each for each in report["others"] if each["failures"]]:
            name = entry["name"] or f"line-{entry['line']}"
            file = Path(self.nodeid, entry["file"]).as_posix()
            while f"{file}::{name}" in taken:
                name += "+"  # Two pages may include one file.
            node_id = f"{file}::{name}"
            taken.add(node_id)
            yield Example.from_parent(self, name=name, nodeid=node_id, entry=entry)


class Example(pytest.Item):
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
