"""A header that the judges set, and what a log derives from it."""

from msgspec.structs import replace

from robot.formats.model import Header, Log
from robot.formats.people import headers as people
from robot.formats.people.roster import combined
from robot.radio.calls import fold

# One header under its Cabrillo and its EDI name. Either name repairs a log of either format.
_TWINS = (
    ("NAME", "RNAME"),
    ("CLUB", "PCLUB"),
    ("GRID-LOCATOR", "PWWLO"),
    ("CATEGORY-OPERATOR", "PSECT"),
    ("OPERATORS", "MOPE1"),
)


def tag_in(log: Log, tag: str) -> str:
    return next((twins[log.format == "edi"] for twins in _TWINS if tag in twins), tag)


def with_header(log: Log, tag: str, value: str) -> Log:
    tag = tag_in(log, tag)
    is_roster = tag == tag_in(log, "OPERATORS")
    replaced = people.operator_headers(log) if is_roster else [it for it in log.headers if it.tag == tag]
    line = replaced[0].line if replaced else 0
    values = value.split(";") if is_roster else [value]
    headers = [header for header in log.headers if header not in replaced]
    new = replace(log, headers=[*headers, *(Header(line, tag, part.strip()) for part in values)])
    if tag == tag_in(log, "GRID-LOCATOR"):
        new.locator = fold(value)
    if tag == tag_in(log, "CATEGORY-OPERATOR") or (tag == "CATEGORY" and not log.value("CATEGORY-OPERATOR")):
        new.category = value
    # Only then, or a name that was set earlier would be parted from its operator again.
    if is_roster or tag.startswith((*people.NAME_TAGS, "RCALL", "MOPE", "NAL")):
        read_people = people.from_edi if log.format == "edi" else people.from_cabrillo
        read_people(new)
    if tag == tag_in(log, "NAME"):
        _rename_sole_operator(log, new)
    return new


def _rename_sole_operator(old: Log, new: Log) -> None:
    """A name spelt anew is the same person's, whose birth year and rank stay."""
    players = [person for person in old.operators if not person.coach]
    named = people.named_people(new)
    if len(players) == 1 and len(named) <= 1 and new.name:
        renamed = replace(combined(named[0], players[0]) if named else players[0], name=new.name)
        new.operators = [person if person.coach else renamed for person in old.operators]
