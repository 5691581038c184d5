import pytest

from robot.mail.parsing import is_forged, parse_message
from robot.mail.servers.account import Account, Endpoint
from tests.mail.samples import mail


def forged(*results, domain="example.org", host="imap.example.net"):
    server = Endpoint(host, 993, True)
    message = parse_message(mail(b"\r\n", *(f"Authentication-Results: {each}" for each in results)))
    return is_forged(message, Account(f"@{domain}", "", "", server, server, None))


@pytest.mark.parametrize(
    ("results", "expected"),
    [
        ("dmarc=fail header.from=example.org", True),
        ("spf=pass; dkim=pass header.d=example.net;\r\n DMARC=FAIL (p=NONE) header.from=ivan@example.org", True),
        ("spf=fail; dmarc=pass header.from=example.org", False),
        ("spf=fail; dmarc=temperror", False),
        ("dmarc=fail header.from=example.net", False),
        ("spf=fail smtp.mail=ivan@example.org", True),
        ("spf=fail; dmarc=none", True),
        ("spf=fail; dkim=pass header.i=@example.net", True),
        ("spf=fail; dkim=fail header.d=example.org", True),
        ("spf=fail; dkim=pass header.i=@example.org", False),
        ("spf=fail; dkim=pass header.d=mail.example.org", False),
        ("spf=softfail", False),
        ("none", False),
        ("arc=pass (i=1 (x); dmarc=fail); spf=pass", False),
        ('spf=fail smtp.mailfrom="a; dmarc=pass "@example.org', True),
    ],
)
def test_verdict(results, expected):
    assert forged(f"mx.example.org; {results}") is expected


@pytest.mark.parametrize(
    ("author", "account", "trusted"),
    [
        ("mxs.mail.ru", {"domain": "bk.ru"}, True),
        ("vla1-abc.qloud-c.yandex.net", {"domain": "yandex.ru"}, True),
        ("mx.google.com 1", {"domain": "gmail.com"}, True),
        ("mx.google.com", {"host": "imap.gmail.com"}, True),
        ("imap.example.net", {}, True),
        ("example.org", {}, True),
        ("mx.google.com", {"domain": "bk.ru"}, False),
        ("notyandex.net", {"domain": "yandex.ru"}, False),
        ("example.org.example.com", {}, False),
        ("", {}, False),
    ],
)
def test_only_the_own_provider_counts(author, account, trusted):
    assert forged(f"{author}; dmarc=fail", **account) is trusted


def test_only_the_topmost_counts_and_absence_is_unknown():
    assert forged("example.org; dmarc=fail", "example.org; dmarc=pass")
    assert not forged("example.com; dmarc=pass", "example.org; dmarc=fail")
    assert not forged()
