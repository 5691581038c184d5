import pytest

from robot.demo.servers import PymapServer


@pytest.fixture
def account(imap, smtp):
    """A fresh, empty mailbox on the real servers."""
    return imap.account(imap.add_mailbox()[0], smtp.url)


@pytest.fixture(scope="session")
def pymap(certificates):
    with PymapServer(certificates) as server:
        yield server
