"""What an official protocol states beside the results."""

from typing import Annotated

from robot.rules.schema.base import Names, Part, Text, doc


class Judge(Part, frozen=True):
    """A member of the panel. The first two sign the protocol, and the first the diplomas."""

    role: Annotated[Text, doc("As in `Главный судья`.")]
    name: Annotated[Text, doc("As it is to be printed.")]
    category: Annotated[Text, doc("The judge's qualification, as in `ССВК`.")] = ""
    call: Annotated[str, doc("The judge's own call.")] = ""


class Protocol(Part, frozen=True):
    """What an official protocol states beside the results."""

    calendar_number: Annotated[str | int, doc("The event's number in the official calendar.")] = ""
    discipline: Annotated[Text, doc("The sports discipline.")] = ""
    discipline_code: Annotated[str, doc("Its code in the register of sports.")] = ""
    place: Annotated[Text, doc("Where the event is held.")] = ""
    columns: Annotated[Names, doc("Further traits or headers of each entrant. `oblast` is shown by its name.")] = ()
    judges: tuple[Judge, ...] = ()
