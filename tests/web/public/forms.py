"""Fills in a public page's forms as a browser would."""

import re
from html.parser import HTMLParser

from tests.web.visiting import upload

WITH_UPLOAD = '[cup]\nextends = "kuban-2019"\n[cup.log]\nweb_upload = true\n'


class _Forms(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.forms, self._open = {}, None
        self.feed(html)

    def handle_starttag(self, tag, pairs):
        attributes = dict(pairs)
        if tag == "form":
            self._fields = self.forms[attributes.get("action", "")] = {}
        elif tag in ("input", "select", "textarea") and "name" in attributes:
            values = self._fields.setdefault(attributes["name"], [])
            if attributes.get("type") not in ("checkbox", "file"):
                values.append(attributes.get("value", ""))
                self._open = (tag, values)
        elif tag == "button" and "formaction" in attributes:
            self.forms[attributes["formaction"]] = self._fields
        elif tag == "option" and "selected" in attributes:
            self._open[1][-1] = attributes["value"]

    def handle_data(self, data):
        if self._open and self._open[0] == "textarea":
            self._open[1][-1] += data

    def handle_endtag(self, tag):
        self._open = None if tag == "textarea" else self._open


def form_in(page, path):
    """Its action and its fields; None if the page has no such form."""
    return next((it for it in _Forms(page.text).forms.items() if it[0].startswith(path)), None)


def send(guest, page, path, changes):
    action, fields = form_in(page, path)
    assert changes.keys() <= {*fields, "download"}, list(fields)
    return guest.client.post(action, data=fields | changes, content_type="multipart/form-data")


def check(guest, *files, contest=None, at="/"):
    chosen = {"contest": contest} if contest else {}
    return send(guest, guest.get(at), "/check", {"files": [upload(*file) for file in files], **chosen})


def filled(typed):
    """`CATEGORY_OPERATOR="A"` fills the first entry's field `0-CATEGORY-OPERATOR`."""
    return {(f"0-{name}" if name[0].isupper() else name).replace("_", "-"): value for name, value in typed.items()}


def mend(guest, page, **typed):
    return send(guest, page, "/mend", filled(typed))


def downloaded(guest, page, number=0, **typed):
    answer = mend(guest, mend(guest, page, **typed) if typed else page, download=str(number))
    return re.search(r'filename="?([^";]+)', answer.headers["Content-Disposition"])[1], answer.data


def submit(guest, page, address, **typed):
    return send(guest, page, "/submit", {"address": address} | filled(typed))


def link_in(mail):
    return re.search(r"/uploads/\w+", mail.text)[0]
