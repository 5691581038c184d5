import pytest

from tests.rig import JUDGE
from tests.web.scenes import Cup, Desk


@pytest.fixture
def cup(make_rig):
    return Cup(make_rig)


@pytest.fixture
def open_desk(open_pages):
    """Call it with a rig: a judge of its first contest, at the rig's present time."""

    def open_it(rig):
        pages = open_pages(rig.home, rig.now)
        return Desk(pages.judge(JUDGE), f"/desk/contest/{rig.contest.id}/")

    return open_it
