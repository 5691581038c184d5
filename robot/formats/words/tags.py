"""Cabrillo tags under their standard names, however they are spelt."""

import re

from robot.memo import Memo
from robot.radio.calls import fold

START, END = "START-OF-LOG", "END-OF-LOG"

_CATEGORIES = ("ASSISTED", "BAND", "MODE", "OPERATOR", "POWER", "STATION", "TIME", "TRANSMITTER", "OVERLAY")
STANDARD_TAGS = frozenset(
    {
        *(START, END, "CALLSIGN", "CONTEST", "CATEGORY", "CERTIFICATE", "CLAIMED-SCORE", "CLUB", "CREATED-BY"),
        *("EMAIL", "GRID-LOCATOR", "LOCATION", "ARRL-SECTION", "NAME", "OPERATORS", "OFFTIME", "SOAPBOX", "ADDRESS"),
        *(f"ADDRESS-{part}" for part in ("CITY", "STATE-PROVINCE", "POSTALCODE", "COUNTRY")),
        *(f"CATEGORY-{part}" for part in _CATEGORIES),
    }
)
_BY_LETTERS = {
    **{tag.replace("-", ""): tag for tag in STANDARD_TAGS},
    **dict.fromkeys(("CALL", "CALSIGN", "CALLSING"), "CALLSIGN"),
    **dict.fromkeys(("ADRESS", "ADDRES", "ADRES"), "ADDRESS"),
    "CATEGORYOPERATORS": "CATEGORY-OPERATOR",
    "EMAILADDRESS": "EMAIL",
    "LOCATOR": "GRID-LOCATOR",
    "OPERATOR": "OPERATORS",
}
_LONGEST_TAG = 40
_NOT_A_LETTER = re.compile(r"[\W_]")
_OWN_TAG = re.compile(r"[^\W\d_][\w-]*")
# The line's number may stand before the tag, or between it and its colon.
QSO_TAG = re.compile(
    r"[\s\"';,|]{0,40}+(?:[№#(\[]? ?[0-9]{1,5}[-–.:)\]\s\"';,|]{0,20}+)?"
    r"([XХ][-_ ]?)?Q[S5][OО0](?: ?[№#]?[0-9]{1,5}:(?=\s)|\s{0,9}[:;.,]|\"(?=[;,])|\s|$)",
    re.IGNORECASE,
)
_NO_TAG = re.compile(r"\s{0,40}(?:[0-9]{1,5} QSO(?! ?:)(?!.{25})|; ?QSO: [^;]*$)", re.IGNORECASE)
_WITHOUT_COLON = re.compile(r"\s{0,40}([^\s;=,]{3,30})(?:[\s;=,]|$)")


def _tag_named(written: str) -> str:
    standard = _BY_LETTERS.get(_NOT_A_LETTER.sub("", fold(written)).replace("0", "O"))
    if standard:
        # Behind such a mark the line is a quotation or a comment.
        return "" if written.lstrip().startswith((">", "#", "//")) else standard
    name = written.strip().upper().replace("_", "-")
    if not _OWN_TAG.fullmatch(name):
        return ""
    return fold(name) if fold(name).isascii() else name


_TAGS = Memo(_tag_named)


def header_tag(line: str) -> tuple[str, str]:
    """The tag and value of a header line; an empty tag if the line is none."""
    written, colon, value = line.partition(":")
    if colon and len(written.strip()) <= _LONGEST_TAG and (tag := _TAGS[written]):
        return tag, value
    # Without its colon only a tag in capitals counts: a letter may well begin with "Contest" or "Name".
    found = _WITHOUT_COLON.match(line)
    if found and (tag := _TAGS[found[1]]) in STANDARD_TAGS and (found[1].isupper() or tag in (START, END)):
        return tag, line[found.end() :]
    return (END, "") if len(line) <= _LONGEST_TAG and _TAGS[line] == END else ("", "")


def qso_tag(line: str) -> tuple[str, str]:
    """QSO or X-QSO and the rest of the line; an empty tag and the whole line if it has neither."""
    found = QSO_TAG.match(line)
    # "25 QSO 80m" counts QSOs, and "; QSO:" is a comment.
    if not found or _NO_TAG.match(line):
        return "", line
    return "X-QSO" if found[1] else "QSO", line[found.end() :]
