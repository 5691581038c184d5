"""What a log must be like, and which category it enters."""

from typing import Annotated, Literal

from msgspec import UNSET, Meta, UnsetType

from robot.rules.schema.base import (
    Count,
    Names,
    Part,
    Positive,
    When,
    doc,
)


class LogRules(Part, frozen=True):
    """What a log must be like."""

    formats: Annotated[tuple[Literal["cabrillo", "edi", "adif"], ...], doc("Ермак is `cabrillo`.")] = ("cabrillo",)
    contest_name: Annotated[str, doc("The CONTEST line of a converted log.")] = ""
    file_name: Annotated[str, doc("The name that the file must have, as in `CALL.cbr`.")] = ""
    time_zone: Annotated[str, doc("The zone of log times. An entry that fits better as UTC is read as UTC.")] = "UTC"
    required: Annotated[
        Names,
        doc(
            "What a log must state: header tags in capitals, or `name`, `full-name`, `birth-year`, `birth-date`, "
            "`rank`, `address`, `locator`, `equipment`."
        ),
    ] = ()
    wanted: Annotated[Names, doc("The same, but a lack is only a warning.")] = ()
    in_russian: Annotated[Names, doc("Headers that stations of the home countries must write in Russian.")] = ()
    breach: Annotated[Literal["rejected", "checklog"], doc("What a log that breaks these rules is.")] = "rejected"
    standard_categories: Annotated[
        bool, doc("Entrants are expected to declare the category by standard Cabrillo headers, not by its name.")
    ] = False
    guess_category: Annotated[bool, doc("An unclear category is no breach: it is guessed, with a warning.")] = False
    location: Annotated[str, doc("The shape of LOCATION, as in `KR##`. Any other makes a check log.")] = ""
    paper: Annotated[Literal["held", "rejected"], doc("What a typed table or a scan is.")] = "rejected"
    late: Annotated[Literal["rejected", "checklog"], doc("What a late log is, until results are final.")] = "rejected"
    operator_details: Annotated[
        tuple[Literal["full-name", "birth-year", "rank", "call", "licence"], ...],
        doc("What the line of each operator and coach must give. The receipt asks for what is lacking."),
    ] = ()
    name_lists_operators: Annotated[
        bool, doc("Where NAME names two or more, a further person in OPERATORS is the coach, marked or not.")
    ] = False
    team_size: Annotated[
        Literal["breach", "warning"], doc("Whether too few or too many operators is a breach, or told to the judges.")
    ] = "breach"
    category_from_qsos: Annotated[
        bool, doc("A log that names only its kind of station, or a standing, is in the category that its QSOs show.")
    ] = False
    barred_entry: Annotated[
        Literal["scored", "checklog"], doc("What the own log of a call with one of the `barred_suffixes` is.")
    ] = "scored"
    # Unset and not false: the hash of the rules leaves it out then, and so a judged contest is not announced anew.
    web_upload: Annotated[
        bool | UnsetType, doc("A log may also be submitted on [the web pages](web.md). Off if left out.")
    ] = UNSET


class Warnings(Part, frozen=True):
    """What the entrant and the judges are warned of. A warning changes no score."""

    max_power: Annotated[Literal["", "QRP", "LOW"], doc("Warn of a declared power above this.")] = ""
    regular_calls: Annotated[str, doc("A regular expression; warn of an entrant's call that does not match.")] = ""
    max_rank_gap: Annotated[Count | None, doc("Warn of a team whose sports ranks differ by more steps.")] = None


class Category(Part, frozen=True):
    """A category. With none defined, all entries are in `ALL`."""

    operators: Annotated[Literal["single", "multi", "listener", "any"], doc("Who enters it.")] = "single"
    bands: Annotated[Names, doc("The bands that it scores; all if left out.")] = ()
    modes: Annotated[Names, doc("The modes that it scores; all if left out.")] = ()
    power: Annotated[tuple[Literal["HIGH", "LOW", "QRP"], ...], doc("The CATEGORY-POWER values that mean it.")] = ()
    aliases: Annotated[Names, doc("Other names by which a log may declare it.")] = ()
    checklog: Annotated[bool, doc("Its entries are check logs.")] = False
    min_operators: Annotated[Count, doc("The least number of operators, a coach aside.")] = 0
    max_operators: Annotated[Positive | None, doc("The greatest number of operators, a coach aside.")] = None
    countries: Annotated[Names, doc("The countries that it is for. Another is a warning.")] = ()
    except_countries: Annotated[Names, doc("The countries that it is not for.")] = ()
    sends: Annotated[Literal["", "serial", "code"], doc("What it must send in a `serial-or-code` field.")] = ""
    usual_calls: Annotated[
        Names, doc("Patterns such as `U?[0-9]C*`. Such a call is never advised to leave it over what the log sends.")
    ] = ()
    when: Annotated[When, doc("The headers or traits that mean it. A log that names it and differs is warned.")] = None
    best_bands: Annotated[
        Positive | None, doc("It scores this many of its bands: those in CATEGORY-BAND, or else the best.")
    ] = None
    periods: Annotated[Names, doc("The periods that it scores; all if left out.")] = ()


class Entries(Part, frozen=True):
    """One log may enter several categories, and is scored in each apart."""

    at_most: Annotated[int, Meta(ge=1, le=12), doc("How many categories one log may enter.")] = 1
    categories: Annotated[Names, doc("Those that go together, `*` standing for any text; all if left out.")] = ()
    together: Annotated[tuple[Names, ...], doc("Groups of categories. A log enters at most one of each.")] = ()
