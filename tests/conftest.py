import os

import pytest

pytest.register_assert_rewrite("support")

import support  # noqa: E402


@pytest.fixture
def project(tmp_path):
    return support.Project(tmp_path)


@pytest.hookimpl(tryfirst=True)  # Before `-m` picks tests by their marks.
def pytest_collection_modifyitems(items):
    for item in items:
        if "project" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.slow)


@pytest.fixture(autouse=True)
def only_slow_tests_start_programs(request, monkeypatch):
    if not request.node.get_closest_marker("slow"):
        monkeypatch.setattr(support, "may_start_programs", False)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("VKRANGE_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"Skipped: {report.longrepr}"
    return report
