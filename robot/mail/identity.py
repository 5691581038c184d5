"""Recognises a message that was seen before."""

import hashlib
import re

from robot.mail.reading.headers import bare_message, read_headers

# What the sender wrote. Servers and mail programs add and change other fields as they file a message.
_IDENTIFYING_FIELDS = (
    *("message-id", "date", "from", "to", "cc", "subject", "in-reply-to"),
    *("content-type", "content-disposition", "content-transfer-encoding"),
)
_MBOX_ESCAPE = re.compile(rb"\n>+From ")


def fingerprint(raw: bytes) -> str:
    """Equal for one mail in any folder or file; different for other content, or the same content in a new mail."""
    raw = bare_message(raw).replace(b"\r", b"").rstrip()
    headers, body = read_headers(raw, 0, len(raw))
    # Without a Message-ID, only its way here may tell a mail from its repeat.
    names = _IDENTIFYING_FIELDS if headers.raw("message-id") else (*_IDENTIFYING_FIELDS, "received")
    digest = hashlib.sha256()
    for name in names:
        for value in headers.fields.get(name, ()):
            digest.update(b"%s:%s\n" % (name.encode(), b"".join(value.split())))
    is_mail = any(name in headers for name in names)
    digest.update(_MBOX_ESCAPE.sub(b"\nFrom ", b"\n" + (raw[body:] if is_mail else raw)))
    return digest.hexdigest()
