"""Which contest and which entry a mail belongs to."""

import re

from msgspec import Struct

from robot.decisions.kind import Kind
from robot.decisions.kinds.transcript import Transcript
from robot.judging.repairs.calls import TrueCalls
from robot.radio.calls import station_of
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.desk.protests import takes_protests
from robot.service.inbox.letters.mentions import names_contest, signature_of, spaced_calls_in, stations_in
from robot.service.inbox.message import Incoming
from robot.service.outbox.provenance.stamps import mail_like
from robot.service.outbox.purposes import Purpose
from robot.service.register.decisions import in_force, rulings_of
from robot.store.rows import OutgoingMail

_RECENT_MAILS = 50
_MOST_STATIONS = 200
_PARTNER = re.compile(r"\b(?:с|со|з|із|зі|with)\s+(?:станци\w+\s+|станці\w+\s+)?[\w/]+", re.IGNORECASE)


class Origin(Struct, frozen=True):
    contest: Contest
    answered: OutgoingMail | None  # our mail to which it replies
    own: dict[str, str]  # the stations whose logs came from this address, with their calls

    @property
    def answers_result(self) -> bool:
        """To answer the notice of a penalty is as natural a protest as to answer the UBN."""
        mail = self.answered
        return mail is not None and (mail.kind == "ubn" or mail.purpose in (Purpose.RULED, Purpose.UNDECIDED))


def origin_of(robot: Robot, incoming: Incoming, contest: Contest | None = None) -> Origin:
    """`contest` is given where the mail's logs have settled it."""
    answered = _answered(robot, incoming)
    if contest is None:
        contest = robot.contest(answered.contest) if answered else _likeliest_contest(robot, incoming)
    is_this_contests = answered is not None and answered.contest == contest.id
    return Origin(contest, answered if is_this_contests else None, _sent_from(robot, contest, incoming))


def entries_named(robot: Robot, contest: Contest, text: str) -> dict[str, str]:
    """The stations that the text names and that have sent a log, with their calls."""
    stations = list(dict.fromkeys([*stations_in(text), *spaced_calls_in(text)]))[:_MOST_STATIONS]
    if not stations:
        return {}
    sent = robot.store.submissions.find(contest=contest.id, station=stations)
    true_calls = TrueCalls(rulings_of(robot.store, contest))
    calls = {it.station: it.call for it in robot.store.results.find(contest=contest.id, station=stations)}
    calls |= {it.station: true_calls.call(it.call) for it in sent}
    return {station_of(calls[station]): calls[station] for station in stations if station in calls}


def call_meant(robot: Robot, origin: Origin, text: str, sent_now: list[str], signature: str = "") -> str:
    """Of a coach's calls, the one that he names. Empty if there is none, or no telling."""
    named = entries_named(robot, origin.contest, _PARTNER.sub(" ", text))
    answered = origin.answered.call if origin.answered else ""
    if station_of(answered) in named:
        return answered
    for station, call in named.items():
        if station in origin.own:
            return call
    if len(set(sent_now)) == 1:
        return sent_now[0]
    if answered:
        return answered
    if len(origin.own) == 1:
        return next(iter(origin.own.values()))
    if not origin.own and (signed := entries_named(robot, origin.contest, signature)):
        return next(iter(signed.values()))
    named = named or entries_named(robot, origin.contest, text)
    return next((call for station, call in named.items() if station in origin.own or not origin.own), "")


def _answered(robot: Robot, incoming: Incoming) -> OutgoingMail | None:
    message, outbox = incoming.message, robot.store.outbox
    served = [contest_id for contest_id in robot.config.contest_ids if not robot.is_history(contest_id)]
    for thread in ([message.in_reply_to], list(message.references[-20:])):
        if any(thread) and (mail := outbox.first(message_id=thread, contest=served, order="id DESC")):
            return mail
    recent = outbox.find(recipient=message.reply_to.lower(), contest=served, order="id DESC", limit=_RECENT_MAILS)
    if mail := mail_like(robot, " ".join([message.in_reply_to, *reversed(message.references[-20:])]), recent):
        return mail
    # Some mail programs keep only the subject.
    return next((mail for mail in recent if mail.subject and mail.subject in message.subject), None)


def _sent_from(robot: Robot, contest: Contest, incoming: Incoming) -> dict[str, str]:
    address = incoming.message.reply_to.lower()
    sent = robot.store.submissions.find(contest=contest.id, sender=address) if address else []
    if not sent:
        return {}
    # Judges may have typed a scan in, or corrected a call.
    decisions = in_force(robot.store, contest.id, Kind)
    typed = {it.what.receipt: it.what.call for it in decisions if isinstance(it.what, Transcript)}
    true_calls = TrueCalls([ruling for it in decisions if (ruling := it.ruling())])
    calls = [true_calls.call(typed.get(it.id, it.call)) for it in sent]
    return {station_of(call): call for call in calls if call}


def _likeliest_contest(robot: Robot, incoming: Incoming) -> Contest:
    message, received = incoming.message, incoming.stored.received
    written = message.text if message.passed_on_by else message.own_text
    text = "\n".join([message.subject, written, signature_of(message.sender_name, message.sender)])

    def likelihood(contest: Contest) -> tuple[bool, ...]:
        has_entered = bool(_sent_from(robot, contest, incoming) or entries_named(robot, contest, text))
        may_protest = has_entered and takes_protests(robot, contest, received)
        return names_contest(text, contest), may_protest, has_entered, contest.id == incoming.current.id

    alive = [it for it in incoming.contests if it.start <= received and not robot.is_history(it.id)]
    return max(alive, key=likelihood) if len(alive) > 1 else next(iter(alive), incoming.current)
