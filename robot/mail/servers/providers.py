"""What is known of the free mail providers."""

import re

from msgspec import Struct

from robot.mail.servers.account import Endpoint


class Provider(Struct, frozen=True):
    name: str
    domains: tuple[str, ...]
    imap: Endpoint
    smtp: Endpoint
    daily_cap: int  # mails in any 24 hours, with room left for what a person sends from the same mailbox
    send_interval: float  # seconds
    app_password_help: str
    authentication_ids: tuple[str, ...]  # its Authentication-Results name one of these, or a host under one


# Yandex and Gmail allow 500 mails a day. The others publish no figure, so their caps are lower.
PROVIDERS = (
    Provider(
        name="mail.ru",
        domains=("mail.ru", "bk.ru", "inbox.ru", "list.ru", "internet.ru"),
        imap=Endpoint("imap.mail.ru", 993, True),
        smtp=Endpoint("smtp.mail.ru", 465, True),
        daily_cap=300,
        send_interval=10,
        app_password_help="In mail.ru's security settings, create an app password (a password for external "
        "applications) with access to IMAP and SMTP, and give the robot that password.",
        authentication_ids=("mxs.mail.ru",),
    ),
    Provider(
        name="Yandex",
        domains=("yandex.ru", "ya.ru", "yandex.com", "yandex.by", "yandex.kz", "yandex.ua", "narod.ru"),
        imap=Endpoint("imap.yandex.com", 993, True),
        smtp=Endpoint("smtp.yandex.com", 465, True),
        daily_cap=400,
        send_interval=10,
        app_password_help="Enable IMAP in Yandex Mail's settings for mail programs, then create an app password "
        "for mail in Yandex ID, and give the robot that password.",
        authentication_ids=("yandex.net",),
    ),
    Provider(
        name="Gmail",
        domains=("gmail.com", "googlemail.com"),
        imap=Endpoint("imap.gmail.com", 993, True),
        smtp=Endpoint("smtp.gmail.com", 465, True),
        daily_cap=400,
        send_interval=3,
        app_password_help="Turn on 2-step verification in the Google account, then create an app password, "
        "and give the robot that password.",
        authentication_ids=("mx.google.com",),
    ),
    Provider(
        name="ukr.net",
        domains=("ukr.net",),
        imap=Endpoint("imap.ukr.net", 993, True),
        smtp=Endpoint("smtp.ukr.net", 465, True),
        daily_cap=200,
        send_interval=10,
        app_password_help="Enable IMAP in ukr.net's settings, create an app password there, "
        "and give the robot that password.",
        authentication_ids=("ukr.net",),
    ),
)


def provider_for(address: str) -> Provider | None:
    domain = address.strip().rpartition("@")[2].lower()
    return next((provider for provider in PROVIDERS if domain in provider.domains), None)


def provider_of(address: str, imap_host: str) -> Provider | None:
    """The provider of a mailbox, also where it hosts a club's own domain."""
    return provider_for(address) or provider_for(imap_host.lower().removeprefix("imap."))


_MICROSOFT_DOMAIN = re.compile(r"(?:outlook|hotmail|live|msn)\.(?:com?\.)?[a-z]{2,3}|.+\.onmicrosoft\.com")
_MICROSOFT_HOST = re.compile(r"(?:.+\.)?(?:outlook|office365|office|hotmail|live)\.com")
MICROSOFT_UNSUPPORTED = (
    "Outlook.com and Microsoft 365 are not supported: they take no password for IMAP, not even an app password. "
    "Give the robot a mailbox at another provider, and forward the contest's mail to it."
)


def is_microsoft_address(address: str) -> bool:
    return bool(_MICROSOFT_DOMAIN.fullmatch(address.strip().rpartition("@")[2].lower()))


def is_microsoft_host(host: str) -> bool:
    return bool(_MICROSOFT_HOST.fullmatch(host.lower().removesuffix(".")))
