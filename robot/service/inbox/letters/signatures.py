"""Cuts a judge's signature off a reason, which the entrant and the site are shown."""

import re

_SIGN_OFF = re.compile(
    r"^[ \t]*(?:--+[ \t]*$|__+[ \t]*$|73\b\W*$|73(?:[!,]|\s+de\b)|(?:отправлено (?:из|с|со)|надіслано (?:з|із)"
    r"|відправлено (?:з|із)|sent from|get outlook) |(?:best|cheers|yours|всего доброго|всього найкращого)\W*$)"
    r"|(?:^|(?<=[.!:]))[ \t]*(?:[сз] (?:уважением|ув\.|повагою|наилучшими|найкращими)|73(?:!|,? de\b)"
    r"|(?:щиро|искренне) ваш\w?\b"
    r"|(?:best|kind|warm|with) (?:regards|wishes)|regards\b|(?:yours )?sincerely|yours (?:truly|faithfully))",
    re.MULTILINE | re.IGNORECASE,
)
_CALL = r"[A-Z0-9]{1,2}\d[A-Z]{1,4}"
_NAME = r"[A-ZА-ЯЁІЇЄҐ](?:[a-zа-яёіїєґ'’-]+\b|\.)"
_PERSON = rf"(?:(?:{_NAME}|{_CALL}|73)[ ,()/]*){{2,5}}"
_ROLE = (
    r"(?i:(?:главный |гл\. ?|головний |старший |chief |head )?(?:судья|суддя|секретарь|секретар|judge)"
    r"|председатель|голова|судейская коллегия|суддівська колегія|contest (?:manager|committee|director))"
)
_SIGNATURE_LINE = re.compile(
    rf"{_PERSON}|(?:{_PERSON})?{_ROLE}(?:\b[^.!?]{{0,50}}|\W*{_PERSON})"
    r"|(?i:(?:тел|моб|tel|phone|mob|e-?mail)\w*\W*)?(?:\+?\d[\d ()-]{8,}|\S+@\S+|(?:https?://|www\.)\S+)"
)
_LONGEST_LINE, _MOST_LINES = 70, 8
_TOKEN = re.compile(r"\b[0-9a-f]{32}\b")


def without_signature(text: str) -> str:
    """The first line is the one on which the form asked, so only a plain sign-off is cut from it."""
    first, *lines = _TOKEN.sub("", _SIGN_OFF.split(text, maxsplit=1)[0]).rstrip().split("\n")
    end = len(lines)
    for index in reversed(range(max(0, len(lines) - _MOST_LINES), len(lines))):
        line = lines[index].strip()
        if len(line) > _LONGEST_LINE:
            break
        if _SIGNATURE_LINE.fullmatch(line):
            end = index
        elif line.endswith((".", "!", "?", ":")):
            break
    if [first, *lines][end].rstrip().endswith(":"):
        end += 1  # what follows a colon was meant to be read
    return "\n".join([first, *lines[:end]]).strip()
