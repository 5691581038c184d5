"""Traits that a contest defines for itself."""

from typing import Annotated

from robot.rules.schema.base import Count, Listed, Names, Part, Text, When, doc


class TraitCase(Part, frozen=True):
    """A trait of the contest's own. Given a list of these, the first that yields a value counts."""

    of: Annotated[
        str | Names, doc("The trait, field or header that it is made from. A list of them is joined into one value.")
    ] = ""
    value: Annotated[str | int, doc("A fixed value, instead of `of`.")] = ""
    when: Annotated[When, doc("Only for a station that meets this condition.")] = None
    pattern: Annotated[str, doc("Take what this regular expression finds, or its first group.")] = ""
    first: Annotated[Count, doc("Take this many characters from the start.")] = 0
    last: Annotated[Count, doc("Take this many characters from the end.")] = 0
    groups: Annotated[dict[str, Listed], doc("The trait is the name of the first group that holds the value.")] = {}
    title: Annotated[Text, doc("What reports call it.")] = ""

    @property
    def sources(self) -> Names:
        """What it is made from, without `my.` or `their.`."""
        written = (self.of,) if isinstance(self.of, str) else self.of
        return tuple(name.removeprefix("their.").removeprefix("my.") for name in written if name)
