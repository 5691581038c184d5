import os
from functools import partial
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

from tests.chromium import browser  # noqa: F401
from tests.rig import Rig
from tests.servers import certificates, imap, smtp  # noqa: F401

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
# Hypothesis also draws on literals in whichever modules are loaded, so the order of tests would change the examples.
providers._get_local_constants = lambda: providers._local_constants

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """The folder of acceptance contests, regulations and real logs, which is not part of the project."""
    if not SHARED.is_dir():
        pytest.skip("../shared is absent")
    return SHARED


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"CI skips no test: {report.longrepr}"
    return report


@pytest.fixture
def make_rig(tmp_path, imap, smtp):  # noqa: F811
    return partial(Rig, tmp_path / "home", imap, smtp)


@pytest.fixture
def rig(make_rig):
    return make_rig()
