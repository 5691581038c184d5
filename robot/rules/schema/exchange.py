"""The fields of an exchange."""

from typing import Annotated, Literal

from robot.rules.schema.base import (
    Names,
    Part,
    Text,
    When,
    doc,
)


class Field(Part, frozen=True):
    """A part of the exchange. `report`, `serial`, `zone` and `locator` need no definition."""

    kind: Annotated[
        Literal["report", "serial", "number", "code", "serial-or-code", "number-or-code", "locator", "call"],
        doc("A report compares on R and S; a serial, which changes with each QSO, and a number compare as integers."),
    ]
    title: Annotated[Text, doc("What reports call the field.")] = ""
    shape: Annotated[str, doc("The form of a code: `#` is a digit, `?` a letter, as in `CH##`.")] = ""
    values: Annotated[Names, doc("The codes that exist. Others bring no bonus or multiplier.")] = ()
    values_by_country: Annotated[dict[str, Names], doc("The same, listed for each country.")] = {}
    ignored: Annotated[bool, doc("A log may have the field or not, and it is never compared.")] = False
    pattern: Annotated[
        str, doc("A regular expression for a code or number that no `shape` describes, as in `[0-9]+[NS][0-9]+[OW]`.")
    ] = ""
    glued: Annotated[
        bool, doc("May follow the field before it with no space even where both are digits, as the serial in `2001`.")
    ] = False
    optional: Annotated[bool, doc("A station may send it or not. What it sent must be copied, and nothing else.")] = (
        False
    )
    when: Annotated[When, doc("Only a station whose call meets this condition sends it.")] = None
    several: Annotated[bool, doc("A code that may hold several values, as in `ALAM/CCOS`. Each counts.")] = False
    repeats_received: Annotated[
        str, doc("What is sent is this field, or this trait of the call, from the QSO before. A breach is warned of.")
    ] = ""
    aliases: Annotated[
        dict[str, Names], doc('Values, each with its other spellings, as in `{ 1000 = ["K", "KW"] }`. They all agree.')
    ] = {}

    @property
    def may_be_absent(self) -> bool:
        return self.optional or bool(self.when)
