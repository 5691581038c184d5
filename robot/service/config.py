"""robot.toml."""

import os
from pathlib import Path
from typing import Annotated

from msgspec import Meta, Struct

from robot.errors import ConfigError
from robot.mail.addresses import safe_address
from robot.mail.servers.account import Account, Endpoint, Protocol, parse_endpoint
from robot.mail.servers.providers import MICROSOFT_UNSUPPORTED, is_microsoft_address, provider_for, provider_of
from robot.rules.rulebook import Rulebook
from robot.rules.schema import Names, Part, Positive, doc
from robot.rules.toml_file import convert, read_text, read_toml, suggestion

CONFIG = "robot.toml"
# For a server that is none of the known providers. Shared hosts allow as few as 50 mails in 15 minutes.
_UNKNOWN_INTERVAL, _UNKNOWN_CAP = 20.0, 500
_UNPACED_CAP = 5000  # with `send_interval = 0`, which says that the server sets no limit
_TIMEOUT = 60


class MailboxSettings(Part, frozen=True):
    """A mailbox to which entrants send their logs."""

    address: Annotated[str, doc("Its address.")]
    contests: Annotated[Names, Meta(min_length=1), doc("The IDs of the contests that it serves.")]
    judges: Annotated[Names, doc("Who gets the digest and may decide by mail.")] = ()
    login: Annotated[str, doc("The login, if it is not the address.")] = ""
    password_env: Annotated[str, doc("The environment variable that holds the password.")] = ""
    password_file: Annotated[str, doc("Or the file that holds it.")] = ""
    imap: Annotated[str, doc("`imaps://host:port`, or `imap://` for STARTTLS. Known providers need none.")] = ""
    smtp: Annotated[str, doc("`smtps://host:port`, or `smtp://` for STARTTLS. Known providers need none.")] = ""
    ca_file: Annotated[str, doc("A certificate authority to trust instead of the system's.")] = ""
    send_interval: Annotated[
        Annotated[float, Meta(ge=0, le=3600)] | None, doc("Seconds between mails; by the provider if left out.")
    ] = None
    daily_cap: Annotated[Positive | None, doc("The most mails in 24 hours; by the provider if left out.")] = None
    timeout: Annotated[
        Annotated[float, Meta(ge=0.1, le=600)] | None,
        doc(
            "Seconds to wait for a silent server; for its answer to a whole mail, ten times that, up to 600. "
            "If left out, 60 for IMAP and 2 to 10 minutes for each step of SMTP."
        ),
    ] = None
    groups: Annotated[Names, doc("The addresses of groups or lists that pass entrants' mail on to this mailbox.")] = ()


class WebSettings(Part, frozen=True):
    """With this table the daemon also serves [the web pages](web.md). `contest-robot web` reads it too."""

    listen: Annotated[str, doc("The address and port. Loopback lets in only this computer, or a proxy on it.")] = (
        "127.0.0.1:8080"
    )
    url: Annotated[str, doc("The pages' address behind a proxy, as in `https://logs.example.org`.")] = ""
    proxy: Annotated[
        str, doc("The proxy's IP address, if it is on another computer. Only its `X-Forwarded-For` is believed.")
    ] = ""


class Settings(Part, frozen=True):
    """Keys that stand above the first `[[mailbox]]`."""

    mailbox: Annotated[tuple[MailboxSettings, ...], Meta(min_length=1)]
    poll_seconds: Annotated[int, Meta(ge=1, le=3600), doc("How often the daemon reads each mailbox.")] = 60
    digest_hour: Annotated[int, Meta(ge=0, le=23), doc("The hour of the digest, in the contest's local time.")] = 9
    max_replies: Annotated[Positive, doc("The most automatic replies to one address in 24 hours.")] = 10
    web: WebSettings | None = None


class Mailbox(Struct, frozen=True):
    address: str
    contests: Names
    judges: Names
    imap: Endpoint
    smtp: Endpoint
    send_interval: float
    daily_cap: int
    settings: MailboxSettings
    home: Path
    groups: Names = ()

    @property
    def password_path(self) -> Path | None:
        return self.home / Path(self.settings.password_file).expanduser() if self.settings.password_file else None

    @property
    def credential(self) -> str:
        """The name under which systemd hands over the password."""
        return "password-" + "".join(mark if mark.isascii() and mark.isalnum() else "-" for mark in self.address)

    def account(self, with_password: bool = True) -> Account:
        settings = self.settings
        if not with_password:
            return Account(self.address, "", "", self.imap, self.smtp, groups=self.groups)
        ca_file = self.home / Path(settings.ca_file).expanduser() if settings.ca_file else None
        if ca_file and not ca_file.is_file():
            raise ConfigError(f"{self.home / CONFIG}: the ca_file of {self.address}, {ca_file}, does not exist")
        login = settings.login or settings.address.strip()
        return Account(
            self.address,
            login,
            self._password(),
            self.imap,
            self.smtp,
            ca_file,
            timeout=settings.timeout or _TIMEOUT,
            rfc_timeouts=settings.timeout is None,
            groups=self.groups,
        )

    def _password(self) -> str:
        credentials = os.environ.get("CREDENTIALS_DIRECTORY")
        handed = Path(credentials, self.credential) if credentials else None
        path = handed if handed and handed.is_file() else self.password_path
        password = read_text(path).strip() if path else os.environ.get(self.settings.password_env, "")
        if not password:
            source = f"{path} is empty" if path else f"the environment variable {self.settings.password_env} is not set"
            raise ConfigError(f"There is no password for {self.address}: {source}.")
        return password


class Config(Struct, frozen=True):
    settings: Settings
    mailboxes: tuple[Mailbox, ...]

    @property
    def contest_ids(self) -> list[str]:
        return list(dict.fromkeys(contest for mailbox in self.mailboxes for contest in mailbox.contests))

    def mailboxes_of(self, contest_id: str) -> list[Mailbox]:
        return [mailbox for mailbox in self.mailboxes if contest_id in mailbox.contests]

    def judges_of(self, contest_id: str) -> list[str]:
        return list(dict.fromkeys(judge for mailbox in self.mailboxes_of(contest_id) for judge in mailbox.judges))


def load_web_settings(home: Path) -> tuple[WebSettings, bool]:
    """And whether there is any mailbox: the desk for dropped logs needs none, nor any robot.toml."""
    path = home / CONFIG
    table = read_toml(path) if path.exists() else {}
    return convert(table.get("web", {}), WebSettings, f"{path}: web"), bool(table.keys() - {"web"})


def load_config(home: Path, rulebook: Rulebook) -> Config:
    path = home / CONFIG
    if not path.exists():
        raise ConfigError(f"There is no {path}. `contest-robot init` writes one; --home names another folder.")
    table = read_toml(path)
    if isinstance(table.get("mailbox"), dict):
        raise ConfigError(f"{path}: write [[mailbox]], with double brackets")
    if isinstance(web := table.get("web"), dict) and (misplaced := web.keys() & set(Settings.__struct_fields__)):
        raise ConfigError(f"{path}: move {', '.join(sorted(misplaced))} above [web] and the first [[mailbox]]")
    boxes = table.get("mailbox")
    for box in (box for box in boxes if isinstance(box, dict)) if isinstance(boxes, list) else ():
        if "password" in box:
            raise ConfigError(f"{path}: a password does not belong in this file. Use password_file or password_env.")
        if misplaced := box.keys() & set(Settings.__struct_fields__):
            raise ConfigError(f"{path}: move {', '.join(sorted(misplaced))} above the first [[mailbox]]")
    settings = convert(table, Settings, f"{path}: ")
    mailboxes = tuple(
        _mailbox(box, home, rulebook, f"{path}: mailbox[{number}]") for number, box in enumerate(settings.mailbox, 1)
    )
    if len({mailbox.address for mailbox in mailboxes}) < len(mailboxes):
        raise ConfigError(f"{path}: two mailboxes have one address. List all its contests under one [[mailbox]].")
    return Config(settings, mailboxes)


def _mailbox(settings: MailboxSettings, home: Path, rulebook: Rulebook, where: str) -> Mailbox:
    def address(key: str, text: str) -> str:
        if not (safe := safe_address(text.strip())):
            raise ConfigError(f"{where}.{key}: `{text}` is not a mail address")
        return safe.lower()

    own = address("address", settings.address)
    provider = provider_for(own)

    def endpoint(protocol: Protocol, url: str) -> Endpoint:
        if not url and provider:
            return provider.imap if protocol == "imap" else provider.smtp
        if not url and is_microsoft_address(own):
            raise ConfigError(f"{where}.address: {MICROSOFT_UNSUPPORTED}")
        if not url:
            example = f'{protocol} = "{protocol}s://{protocol}.example.org"'
            raise ConfigError(f"{where}.{protocol}: the robot does not know this provider. Add {example}")
        try:
            return parse_endpoint(url, protocol)
        except ValueError as error:
            raise ConfigError(f"{where}.{protocol}: {error}") from None

    if bool(settings.password_env) == bool(settings.password_file):
        raise ConfigError(f"{where}: give either password_env or password_file")
    for contest_id in settings.contests:
        if contest_id not in rulebook.ids:
            hint = suggestion(contest_id, rulebook.ids)
            raise ConfigError(f"{where}.contests: there is no contest `{contest_id}`. {hint}")
        rulebook.get(contest_id)
    imap = endpoint("imap", settings.imap)
    host = provider_of(own, imap.host)
    interval = host.send_interval if host else _UNKNOWN_INTERVAL
    unknown_cap = _UNPACED_CAP if settings.send_interval == 0 else _UNKNOWN_CAP
    return Mailbox(
        address=own,
        contests=settings.contests,
        judges=tuple(address("judges", judge) for judge in settings.judges),
        imap=imap,
        smtp=endpoint("smtp", settings.smtp),
        send_interval=interval if settings.send_interval is None else settings.send_interval,
        daily_cap=settings.daily_cap or (host.daily_cap if host else unknown_cap),
        settings=settings,
        home=home,
        groups=tuple(address("groups", group) for group in settings.groups),
    )
