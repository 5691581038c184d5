"""The parts of a contest that is not one stretch of time with the same bands and modes throughout."""

from datetime import datetime
from typing import Annotated

from robot.rules.schema.base import Names, Part, Positive, Text, doc


class Period(Part, frozen=True):
    """A [period](periods.md), or round. The time between periods is a break."""

    start: Annotated[datetime, doc("The first minute; UTC unless it has an offset.")]
    end: Annotated[datetime, doc("The last minute, which is included.")]
    title: Annotated[Text, doc("What entrants call it; its name if left out.")] = ""
    bands: Annotated[Names, doc("Its bands; the contest's if left out.")] = ()
    modes: Annotated[Names, doc("Its modes; the contest's if left out.")] = ()
    tour_minutes: Annotated[
        Positive | None, doc("The length of its tours; the contest's if left out. With neither, it is one tour.")
    ] = None
