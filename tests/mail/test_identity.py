"""Fingerprints are stored, so these values may never change: old mail would count as new."""

import pytest

from robot.mail.parsing import fingerprint
from tests.mail.samples import LOG, file_part, mail, numbered
from tests.mail.test_composing import composed

HANDED_OVER = {"sender_name": "", "subject": "Отчёт R6ZZA.log, R6ZZA.cbr", "text": "", "auto": "no"}
MAILS = {
    "ordinary": numbered(1),
    "no Message-ID": mail(file_part(), "Received: by a.example.org;\r\n\tFri, 20 Dec 2019 01:00:00 +0000"),
    "odd fields": mail(file_part(), "X-Odd : space", "To: a line\r\nthat was not folded"),
    "flood of fields": b"Received: x\r\n" * 600 + numbered(1),
    "no mail": LOG,
    "handed-over files": composed(**HANDED_OVER, attachments=[("Отчёт R6ZZA.log", LOG), ("R6ZZA.cbr", b"")]),
}
STORED = {
    "ordinary": "c8dcde0543046c6c21d629d5eb42f6ae24637c34a42fb789c3f415139475dad1",
    "no Message-ID": "b5ae005fa6e16cf91a2b5d94ae1fadff4bcce72f9210853b0e5b042b2a7e8038",
    "odd fields": "ec03540ed19ac73785538999c7cb0260322a22fd5a535c0676e8150247bb7983",
    "flood of fields": "c8dcde0543046c6c21d629d5eb42f6ae24637c34a42fb789c3f415139475dad1",
    "no mail": "4c968ebcb50e044784dfad6814af771e9445b0514762e389da49b9354f2c749e",
    "handed-over files": "b3743115a6df36d9346e9336949b0d7b6d26c5ee43e72ab14ed25f62734a589b",
}


@pytest.mark.parametrize("name", MAILS)
def test_fingerprint_is_the_released_one(name):
    assert fingerprint(MAILS[name]) == STORED[name]
