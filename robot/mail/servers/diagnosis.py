"""Turns what servers and sockets say into a MailError with advice.

Replies are told by their wording, never by the account's domain: a provider also serves other people's domains.
"""

import base64
import re
import socket
import ssl
from datetime import timedelta
from typing import Literal

from robot.mail.reading.refusals import blames_the_mail, tells_of_sending_limit
from robot.mail.servers.account import DEFAULT_PORTS, Account, Endpoint, Protocol
from robot.mail.servers.errors import MailError
from robot.mail.servers.providers import MICROSOFT_UNSUPPORTED, is_microsoft_address, is_microsoft_host, provider_of

SmtpStage = Literal["connect", "login", "sender", "recipient", "data-command", "upload", "data"]

# Yandex lifts a block after 24 silent hours, and any attempt meanwhile starts them again.
YANDEX_BLOCK_PAUSE = timedelta(hours=25)
DAILY_QUOTA_PAUSE = timedelta(hours=24)
SPAM_PAUSE = timedelta(hours=3)
RATE_LIMIT_PAUSE = timedelta(minutes=30)
BUSY_PAUSE = timedelta(minutes=10)

_MAX_QUOTE = 400
_WAIT = "The robot tries again by itself."
_SLOW_DOWN = "Sending resumes after a pause. If this happens often, lengthen send_interval or lower the daily cap."

_YANDEX_BLOCK = re.compile(r"suspicion of spam", re.I)
_SPAM = re.compile(r"(?<![\w@.-])spam(?![\w.-]*@)\b|unsolicited|спам", re.I)
_DAILY_QUOTA = re.compile(r"(?<![\d.])5\.4\.5(?!\.?\d)|daily [\w ]{0,30}(?:quota|limit)", re.I)
_RATE_LIMIT = re.compile(
    r"rate[ -]?limit|throttl|unusual rate|too (?:fast|quickly)|too much mail|(?:sending|hourly) (?:quota|limit|rate)"
    r"|too many (?:messages|mails|e-mails|emails|connections|login|requests)",
    re.I,
)
_RECIPIENTS_OWN_LIMIT = re.compile(
    r"\b[45]\.2\.[12]\b|over ?quota|mailbox (?:is )?full|receiving mail|recipient \S* ?has exceeded", re.I
)
_SENDER = re.compile(r"not local sender|sender address rejected|not owned by|sender (?:is )?not allowed", re.I)
_LOGIN_NEEDED = re.compile(r"authentication (?:is )?required|application password|parol prilozheniya", re.I)
_NO_PASSWORDS = re.compile(r"basic ?auth(?:entication)? ?(?:is )?(?:disabled|blocked)", re.I)
_SESSION_OVER = re.compile(r"time ?out|timed out|\bidle|expired|(?:this|one|per) (?:connection|session)", re.I)
_BAD_CREDENTIALS = re.compile(r"AUTHENTICATIONFAILED|invalid credentials|application password", re.I)
_IMAP_BUSY = re.compile(
    r"\[(?:UNAVAILABLE|INUSE|LIMIT|SERVERBUG|OVERQUOTA)\]|temporar|try (?:again )?later|too many|internal", re.I
)


def quote(said: object, account: Account) -> str:
    """A server's or library's words on one short line, without the password, which a server may echo."""
    if isinstance(said, Exception) and len(said.args) == 1:
        said = said.args[0]
    text = said.decode("utf-8", "replace") if isinstance(said, bytes) else str(said)
    if account.password:
        for secret in _spellings_of_password(account):
            text = text.replace(secret, "***")
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())[:_MAX_QUOTE]


def _spellings_of_password(account: Account) -> list[str]:
    password = account.password
    as_sasl = [f"\0{account.login}\0{password}", password]
    as_imap = password.replace("\\", "\\\\").replace('"', '\\"')
    in_base64 = [base64.b64encode(text.encode("utf-8", "replace")).decode() for text in as_sasl]
    return [*in_base64, ascii(as_imap)[1:-1], as_imap, password]


def _endpoint(account: Account, protocol: Protocol) -> Endpoint:
    return account.imap if protocol == "imap" else account.smtp


def _server(account: Account, protocol: Protocol) -> str:
    return f"the {protocol.upper()} server {_endpoint(account, protocol)}"


def _scheme_advice(protocol: Protocol) -> str:
    return (
        f"Check the port and the scheme: {protocol}s:// is TLS from the start (usually port "
        f"{DEFAULT_PORTS[protocol + 's']}), {protocol}:// is STARTTLS (usually port {DEFAULT_PORTS[protocol]})."
    )


def tls_context(account: Account) -> ssl.SSLContext:
    try:
        context = ssl.create_default_context(cafile=account.ca_file)
    except (OSError, ValueError) as error:
        advice = "Point ca_file to a readable PEM file, or leave it out to trust the system's authorities."
        raise MailError("tls", f"cannot load ca_file {account.ca_file}: {error}", advice) from None
    if account.ca_file:
        # Python 3.13 demands extensions that a home-made authority seldom has. Chain, dates and name are still checked.
        context.verify_flags &= ~ssl.VERIFY_X509_STRICT
    return context


def _certificate_advice(account: Account) -> str:
    if account.ca_file:
        return (
            f"Check the host name and this computer's clock. Only the authorities in {account.ca_file} are trusted: "
            "it must hold the one that issued the server's certificate. For a public provider, leave ca_file out."
        )
    return (
        "Check the host name and this computer's clock. If the server's certificate comes from a private "
        "authority, name that authority's certificate in ca_file."
    )


def no_starttls(account: Account, protocol: Protocol) -> MailError:
    message = f"{_server(account, protocol)} does not offer STARTTLS, so the password was not sent"
    return MailError("tls", message, f"Enable STARTTLS on the server, or use TLS. {_scheme_advice(protocol)}")


def transport_error(
    error: BaseException, account: Account, protocol: Protocol, *, connecting: bool, waited: float = 0
) -> MailError:
    """Explain any failure that is not a server's refusal. The libraries wrap the telling error, so look beneath."""
    server = _server(account, protocol)
    causes = [error]
    while (cause := causes[-1].__cause__ or causes[-1].__context__) and cause not in causes:
        causes.append(cause)
    for cause in causes:
        if isinstance(cause, ssl.SSLCertVerificationError):
            advice = _certificate_advice(account)
            return MailError("tls", f"the certificate of {server} is not trusted: {cause.verify_message}", advice)
        if connecting and type(cause) is ssl.SSLError and "EOF" not in str(cause):
            return MailError(
                "tls", f"cannot start TLS with {server}: {quote(cause, account)}", _scheme_advice(protocol)
            )
        if isinstance(cause, socket.gaierror):
            return MailError("connection", f"cannot find {server}", "Check the host name and the network.")
    advice = f"{_WAIT} If it lasts, check the network and the host name."
    if connecting:
        advice += f" {_scheme_advice(protocol)}"
    if any(isinstance(cause, TimeoutError) for cause in causes):
        return MailError("connection", f"{server} did not answer within {waited or account.timeout:g} s", advice)
    failure = "cannot connect to" if connecting else "failed while talking to"
    return MailError("connection", f"{failure} {server}: {quote(error, account) or type(error).__name__}", advice)


def login_refused(said: str, account: Account, protocol: Protocol) -> MailError:
    provider = provider_of(account.address, account.imap.host)
    how = (
        provider.app_password_help
        if provider
        else "Most providers want an app password, not the one for web mail, and some want you to enable IMAP first."
    )
    message = f"{_server(account, protocol)} refused the login {account.login}: {said}"
    is_microsofts = not provider and any(map(is_microsoft_address, (account.address, account.login)))
    if is_microsofts or is_microsoft_host(_endpoint(account, protocol).host) or _NO_PASSWORDS.search(said):
        return MailError("login", message, MICROSOFT_UNSUPPORTED)
    return MailError("login", message, f"Check the login and the password. {how}")


def imap_login_error(error: Exception, account: Account, *, dropped: bool) -> MailError:
    said = quote(error, account)
    if (dropped or _IMAP_BUSY.search(said)) and not _BAD_CREDENTIALS.search(said):
        return MailError("connection", f"{_server(account, 'imap')} could not finish the login: {said}", _WAIT)
    return login_refused(said, account, "imap")


def ends_stale_session(code: int, text: str) -> bool:
    """Whether a reply on a used connection only says that this connection has had its time."""
    if code // 100 != 4:
        return False
    about_account = _RATE_LIMIT.search(text) or _SPAM.search(text) or "later" in text.lower()
    return bool(_SESSION_OVER.search(text)) or (code == 421 and not about_account)


def retry_may_prolong(explanation: str) -> bool:
    """Whether a stored refusal is a block for spam, which a provider may renew at each attempt."""
    return bool(_SPAM.search(explanation))


def smtp_refusal(code: int, text: str, stage: SmtpStage, account: Account) -> MailError:
    said = quote(f"{code} {text}", account)
    message = f"{_server(account, 'smtp')} answered: {said}"
    if limit := _account_limit(code, text, stage, message):
        return limit
    if code // 100 not in (4, 5) or stage == "connect":
        return MailError("connection", message, f"{_WAIT} {_scheme_advice('smtp')}")
    if code // 100 == 4 and stage == "login":
        return MailError("connection", message, _WAIT)
    if code // 100 == 5 and (stage == "login" or code in (530, 535) or _LOGIN_NEEDED.search(text)):
        return login_refused(said, account, "smtp")
    if code // 100 == 5 and _SENDER.search(text):
        advice = "The provider sends only from the mailbox that logged in: make the address and the login agree."
        return MailError("sender-refused", message, advice)
    if code // 100 == 5 and stage == "sender" and code != 552:  # 552 there is about the announced size
        advice = f"Check that the address and the login agree, and that the mailbox is not blocked. {_SLOW_DOWN}"
        return MailError("sender-refused", message, advice, RATE_LIMIT_PAUSE)
    return _refusal_of_one_mail(code, text, stage, message)


def _refusal_of_one_mail(code: int, text: str, stage: SmtpStage, message: str) -> MailError:
    if code // 100 == 4:
        error = MailError("deferred", message, _WAIT)
    elif stage == "recipient":
        error = MailError("recipient-refused", message, "This address takes no mail; reach its owner another way.")
    else:
        error = MailError("message-refused", message, "The server will not take this mail; other mail is not affected.")
    error.blames_mail = blames_the_mail(text, names_recipient=stage == "recipient")
    error.unclear = not error.blames_mail
    if error.unclear:
        error.advice = _WAIT
    return error


def _account_limit(code: int, text: str, stage: SmtpStage, message: str) -> MailError | None:
    if _YANDEX_BLOCK.search(text):
        advice = (
            "The provider has blocked sending for 24 hours. Send nothing from this mailbox meanwhile, "
            "not even from web mail: each attempt starts the 24 hours again."
        )
        return MailError("spam-block", message, advice, YANDEX_BLOCK_PAUSE)
    if _DAILY_QUOTA.search(text):
        return MailError("rate-limit", message, f"The day's quota is used up. {_SLOW_DOWN}", DAILY_QUOTA_PAUSE)
    if tells_of_sending_limit(text):
        return MailError("rate-limit", message, _SLOW_DOWN, RATE_LIMIT_PAUSE)
    if stage in ("recipient", "data-command", "upload", "data") and code != 421 and _RECIPIENTS_OWN_LIMIT.search(text):
        return None
    if _RATE_LIMIT.search(text):
        return MailError("rate-limit", message, _SLOW_DOWN, RATE_LIMIT_PAUSE)
    if code // 100 == 5 and _SPAM.search(text):
        advice = (
            "The provider takes the robot's mail for spam; the recipient's address is not at fault. "
            "Follow the link in the reply or write to the provider's support, and lengthen send_interval."
        )
        return MailError("spam-block", message, advice, SPAM_PAUSE)
    if code in (421, 452):
        return MailError("rate-limit", message, f"The server is busy. {_SLOW_DOWN}", BUSY_PAUSE)
    return None
