"""A bare fetch and send: every message is downloaded, and sent on as it is."""

import smtplib
import ssl
import sys
from urllib.parse import urlsplit

from imapclient import IMAPClient

imap_url, smtp_url, address, password, ca_file = sys.argv[1:]
imap, smtp, context = urlsplit(imap_url), urlsplit(smtp_url), ssl.create_default_context(cafile=ca_file)
with IMAPClient(imap.hostname, imap.port, ssl=imap.scheme == "imaps", ssl_context=context) as inbox:
    if imap.scheme == "imap":
        inbox.starttls(context)
    inbox.login(address, password)
    inbox.select_folder("INBOX", readonly=True)
    messages = inbox.fetch(inbox.search("ALL"), ["BODY.PEEK[]"])
with smtplib.SMTP_SSL(smtp.hostname, smtp.port, context=context) as sender:
    sender.login(address, password)
    for message in messages.values():
        sender.sendmail(address, ["entrant@example.org"], message[b"BODY[]"])
