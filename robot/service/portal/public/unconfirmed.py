"""Uploads whose senders have not followed the link, as the judges see them."""

from typing import NamedTuple

from robot.radio.calls import station_of
from robot.service.dockets.served import ServedDocket
from robot.service.outbox.purposes import Purpose
from robot.service.outbox.undelivered import LOST
from robot.service.portal.public.uploads import Upload, Uploads


class Pending(NamedTuple):
    upload: Upload
    is_expired: bool
    has_other_log: bool  # each of its stations has a log that is not rejected, so nobody is left out


def pending_uploads(uploads: Uploads, docket: ServedDocket) -> list[Pending]:
    """First those whose stations would be left out, and the oldest first."""
    found, now = [], docket.robot.now()
    for upload in uploads.unconfirmed():
        calls = [log.call for log in upload.logs if log.contest == docket.key]
        if calls:
            has_other_log = all(_has_log(docket, call) for call in calls)
            found.append(Pending(upload, now > upload.expires, has_other_log))
    return sorted(found, key=lambda it: (it.has_other_log, it.upload.at))


def link_state(docket: ServedDocket, upload: Upload) -> str:
    """Of the mail with the link: `queued`, `sent` or `undelivered`."""
    outbox = docket.robot.store.outbox
    mail = outbox.first(purpose=Purpose.CONFIRM_UPLOAD, occasion=upload.fingerprint, order="id DESC")
    return "undelivered" if mail is None or mail.state in LOST else mail.state


def _has_log(docket: ServedDocket, call: str) -> bool:
    versions = docket.by_station.get(station_of(call), []) if call else []
    return any(version.decision != "rejected" for version in versions)
