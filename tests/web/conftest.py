import pytest

from tests.web.visiting import Pages


@pytest.fixture
def open_pages():
    """Call it with a home and the robot's clock."""
    opened = []

    def open_them(home, now=None):
        opened.append(Pages(home, now))
        return opened[-1]

    yield open_them
    for pages in opened:
        pages.close()
