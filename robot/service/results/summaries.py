"""An entrant's result in brief, by which two judgings are compared."""

from collections.abc import Sequence

from msgspec import Struct

from robot.judging.model import Sheet, Status


class Summary(Struct, frozen=True, omit_defaults=True):
    """An entrant's result. When this changes, the entrant is written to again."""

    status: Status
    category: str
    place: int | None
    confirmed: int
    score: float | None
    awards: tuple[str, ...]  # those for a place, which may be in any standing
    further: tuple[tuple[str, int | None, float], ...] = ()  # category, place and score of the log's other entries

    @classmethod
    def of(cls, sheet: Sheet, awards: Sequence[str]) -> "Summary":
        score = None if sheet.status == "checklog" else sheet.score.total
        further = tuple((it.group, it.place, it.score.total) for it in sheet.further)
        return cls(sheet.status, sheet.group, sheet.place, sheet.score.confirmed, score, tuple(awards), further)


Change = tuple[str, Summary | None, Summary | None]
