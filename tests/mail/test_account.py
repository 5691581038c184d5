import pytest
from rich.pretty import pretty_repr

from robot.mail.servers.account import Account, Endpoint, parse_endpoint
from robot.mail.servers.providers import provider_for


@pytest.mark.parametrize(
    ("url", "expected"),
    [
        ("imaps://Mail.Example.org", Endpoint("mail.example.org", 993, True)),
        ("imap://example.org/", Endpoint("example.org", 143, False)),
        ("smtps://example.org", Endpoint("example.org", 465, True)),
        ("smtp://example.org", Endpoint("example.org", 587, False)),
        ("smtps://[::1]:9465", Endpoint("::1", 9465, True)),
    ],
)
def test_endpoint(url, expected):
    assert parse_endpoint(url, url[:4]) == expected


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("example.org:993", "must begin with imaps://"),
        ("smtps://example.org", "must begin with imaps://"),
        ("imaps://", "no usable host"),
        ("imaps://example.org:0", "port"),
        ("imaps://example.org:70000", "port"),
        ("imaps://example.org:secret", "port"),
        ("imaps://example.org/INBOX", "nothing may follow"),
        ("imaps://[::1", "cannot be read"),
        ("imaps://me:secret@example.org", "does not belong"),
    ],
)
def test_bad_endpoint_names_the_cause(url, cause):
    with pytest.raises(ValueError, match=cause) as caught:
        parse_endpoint(url, "imap")
    assert "secret" not in str(caught.value)


@pytest.mark.parametrize("show", [repr, str, pretty_repr])
def test_account_hides_its_password(show):
    server = Endpoint("example.org", 1, True)
    shown = show(Account("contest@example.org", "contest", "secret", server, server, None))
    assert "contest@example.org" in shown
    assert "secret" not in shown


@pytest.mark.parametrize(
    ("domain", "hosts"),
    [("BK.ru", "mail.ru"), ("ya.ru", "yandex.com"), ("gmail.com", "gmail.com"), ("ukr.net", "ukr.net")],
)
def test_provider(domain, hosts):
    provider = provider_for(f"@{domain}")
    assert (provider.imap, provider.smtp) == (
        Endpoint(f"imap.{hosts}", 993, True),
        Endpoint(f"smtp.{hosts}", 465, True),
    )
    assert 0 < provider.daily_cap < 500
    assert "app password" in provider.app_password_help


@pytest.mark.parametrize("address", ["contest@example.org", "mail.ru@example.org", "a@mail.ru.example.org", ""])
def test_unknown_provider(address):
    assert provider_for(address) is None
