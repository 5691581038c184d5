"""The things that can be asked for, from which commands and mailed links come."""

from typing import NamedTuple

from robot.decisions.kind import CALL, LOG, Argument
from robot.wording import Wording


class Lookup(NamedTuple):
    name: str
    summary: str
    argument: Argument | None = None

    def label(self, words: Wording) -> str:
        return words.say(f"lookups.do-{self.name}")

    def form_labels(self, words: Wording) -> list[str]:
        return [self.argument.label(words)] if self.argument else []


LOOKUPS = {
    lookup.name: lookup
    for lookup in (
        Lookup("log", "a log as it came: by call the one that counts, by receipt any version", LOG),
        Lookup("ubn", "an entry's UBN; before closing, a provisional one", CALL),
        Lookup("standings", "the standings; before closing, provisional ones"),
    )
}
