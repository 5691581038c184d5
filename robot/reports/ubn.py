"""What one entrant is told of the cross-check. The text file and the entrant's web page both show it."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property

from msgspec import Struct
from msgspec.structs import replace

from robot.formats.writing import qso_line
from robot.judging.entries import whole_log
from robot.judging.model import BandResult, Line, Prize, Results, Row, Ruling, Score, Sheet, Table
from robot.judging.repairs.model import REPAIRS, as_sent, as_written
from robot.judging.scoring import Scorer, band_results
from robot.radio.calls import station_of
from robot.radio.oblasts import oblast_of_call
from robot.reports import phrases
from robot.reports.entries import entry_notes
from robot.reports.reasons import Reasons
from robot.reports.repairs import ShownRepair, repair_notes, shown_repairs
from robot.rules.terms import VERDICTS, counts_oblasts
from robot.wording import Wording, number, printable

_MISCOPIES = ("busted-call", "busted-exchange")


class Case(Struct):
    """One QSO to look at."""

    reason: str
    line: Line | None = None  # the entrant's own, unless it is unreadable or the log lacks it
    others: list[Line] = []
    file: str = ""  # given only if the entry has several
    number: int = 0
    unreadable: str = ""

    @property
    def parts(self) -> tuple[int, str, str, str, list[tuple[str, str]]]:
        """Number, file, reason, the line as written, and each other line after whose it is.

        A template unpacks these several times as fast as it looks each up.
        """
        others = [(other.station, quoted(other)) for other in self.others]
        return self.number, self.file, self.reason, quoted(self.line) if self.line else self.unreadable, others


def quoted(line: Line) -> str:
    """The line as written; but an ADIF record may hold addresses, which are not for other entrants' eyes."""
    return printable(qso_line(as_written(line.qso)) if "<" in line.qso.text else line.qso.text)


class Sums(Struct):
    """One entry's figures, claimed and final."""

    sheet: Sheet
    claimed: Score
    claimed_sum: str
    final_sum: str
    bands: list[tuple[BandResult, BandResult]]


class Ubn(Struct):
    sheet: Sheet
    claimed: Score
    claimed_sum: str
    final_sum: str
    places: list[tuple[Table, Row]]
    prizes: list[Prize]
    losses: dict[str, list[Case]]  # by verdict; lines that keep only part of their points are here too
    errors_of_others: list[Case]
    uniques: list[str]
    bands: list[tuple[BandResult, BandResult]] = []  # claimed and final, where the rules show bands apart
    claim_notes: list[str] = []  # what the receipt could not know, and how the entries are ranked
    repairs: list[ShownRepair] = []
    sums: list[Sums] = []  # for each entry that the log makes

    @property
    def other_rulings(self) -> list[Ruling]:
        return [ruling for ruling in self.sheet.rulings if ruling.kind not in REPAIRS]


class UbnMaker:
    def __init__(self, results: Results) -> None:
        self.results = results
        self._made: dict[tuple[Sheet, Wording], Ubn] = {}
        self._scorer = Scorer(results.contest)  # as for the receipt, so that both give one claimed score
        self._reasons = Reasons(results)
        self._has_repairs = any(as_sent(it.entry) is not it.entry for it in results.sheets.values())
        self._places: dict[Sheet, list[tuple[Table, Row]]] = defaultdict(list)
        for table in results.tables:
            for row in table.rows:
                self._places[row.sheet].append((table, row))
        self._prizes: dict[Sheet, list[Prize]] = defaultdict(list)
        for prize in results.prizes:
            self._prizes[prize.sheet].append(prize)

    @cached_property
    def _undecided(self) -> set[Line]:
        return {line for doubt in self.results.doubts for line in (doubt.line, *doubt.candidates)}

    def make(self, sheet: Sheet, words: Wording) -> Ubn:
        """Built once in each language, for the text file, the page and the mail."""
        if (sheet, words) not in self._made:
            self._made[sheet, words] = self._build(sheet, words)
        return self._made[sheet, words]

    def _build(self, sheet: Sheet, words: Wording) -> Ubn:
        contest, as_claimed = self.results.contest, self._scorer.claimed_by(sheet)
        claimed, entered = as_claimed.score, sheet.entries
        # A check log makes no further entries, and the claim does not know what the judges made of the log.
        claims = {it.category: it for it in as_claimed.entries}
        sums = [self._sums(it, claims.get(it.category, as_claimed)) for it in entered]
        notes = list(self._claim_notes(sheet, claimed, words)) if sheet.status != "checklog" else []
        notes += [note for it in entered for note in entry_notes(it, self.results, words)]
        sheet = _of_all_entries(sheet)
        losses: dict[str, list[Case]] = defaultdict(list)
        for log in sheet.entry.logs:
            for bad in log.unreadable:
                losses["unreadable"].append(Case("", None, [], _file(sheet, log.file), bad.line, printable(bad.text)))
        flawed = [line for line in sheet.lines if line.verdict != "ok"]
        for line in (line for line in flawed if line.credit < 1):
            losses[line.verdict].append(self.case_of(sheet, line, words))
        return Ubn(
            sheet,
            claimed,
            phrases.arithmetic(claimed),
            phrases.arithmetic(sheet.score),
            [place for it in entered for place in self._places[it]],
            [prize for it in entered for prize in self._prizes[it]],
            {verdict: losses[verdict] for verdict in VERDICTS if verdict in losses},
            list(self._errors_of_others(sheet, flawed, words)),
            sorted({line.worked for line in flawed if line.cross == "no-log" and self._logs_with(line) == 1}),
            sums[0].bands,
            notes,
            shown_repairs(sheet, contest, words),
            sums,
        )

    def _sums(self, sheet: Sheet, as_claimed: Sheet) -> Sums:
        contest = self.results.contest
        claimed, final = (replace(it.score, of_entries=()) for it in (as_claimed, sheet))
        bands = list(zip(band_results(as_claimed, contest), band_results(sheet, contest), strict=True))
        return Sums(sheet, claimed, phrases.arithmetic(claimed), phrases.arithmetic(final), bands)

    def _claim_notes(self, sheet: Sheet, claimed: Score, words: Wording) -> Iterator[str]:
        if (sent := as_sent(sheet.entry)) is not sheet.entry:
            in_receipt = self._scorer.claimed(sent).score.total
            if in_receipt != claimed.total and not sent.checklog:
                yield words.say("repairs.claim", score=number(in_receipt))
        elif any(ruling.kind == "category" for ruling in sheet.rulings):
            in_receipt = self._scorer.claimed(sheet.entry).score.total
            if in_receipt != claimed.total:
                yield words.say("ubn.claim-in-other-category", score=number(in_receipt))
        if not counts_oblasts(self.results.contest):
            return
        calls = {line.qso.worked for line in sheet.lines if line.credit}
        if sheet.listener:
            calls |= {line.qso.own for line in sheet.lines if line.credit}
        oblasts = self.results.oblasts
        learnt = [call for call in calls if oblasts.get(station_of(call)) not in (None, oblast_of_call(call))]
        if learnt:
            yield words.say("ubn.claim-without-oblasts", calls=printable(", ".join(sorted(learnt))))

    def text(self, sheet: Sheet, words: Wording, final: bool = False) -> bytes:
        """As Notepad likes it: UTF-8 with a mark at the start, and Windows line ends."""
        ubn = self._made.get((sheet, words)) or self._build(sheet, words)  # kept only for those who asked to `make` it
        contest = self.results.contest
        report = words.render("ubn.txt", ubn=ubn, contest=contest, final=final, phrases=phrases, quoted=quoted)
        return report.replace("\n", "\r\n").encode("utf-8-sig", "replace")

    def _logs_with(self, line: Line) -> int:
        return self.results.absent.get(line.worked, 0)

    def case_of(self, sheet: Sheet, line: Line, words: Wording) -> Case:
        others = sheet.heard.get(line) or ([line.partner] if line.partner else [])
        if line.repeats:
            others = [line.repeats]
        reason = self._reason(sheet, line, words)
        if 0 < line.credit < 1:
            reason = f"{reason} {words.say('ubn.keeps', percent=number(line.credit * 100))}".strip()
        return Case(self._noted(reason, line, others, words), line, others, _file(sheet, line.file), line.qso.line)

    def _reason(self, sheet: Sheet, line: Line, words: Wording) -> str:
        """What the verdict's heading leaves unsaid."""
        contest, other, verdict = self.results.contest, line.partner, line.verdict
        if line in sheet.overruled:
            return words.say("ubn.overruled", reason=printable(sheet.overruled[line].reason))
        breach = self._reasons.breach(sheet, line, words)
        if line.repeats:
            repeats = words.say("ubn.repeats", line=line.repeats.qso.line, file=_file(sheet, line.repeats.file))
            return f"{repeats} {breach}".strip()
        if breach:
            return breach
        if other and verdict == line.cross:
            return self._reasons.disagreement(line, other, words)
        if verdict in _MISCOPIES:
            return self._reasons.unpaired_miscopy(sheet, line, words)
        if line in self._undecided and verdict == line.cross:
            return words.say("ubn.undecided")
        if verdict == "no-log" and line.worked in self.results.sheets:
            return words.say("ubn.no-band-file", call=line.worked, band=line.band)
        least = contest.cross_check.no_log_min_logs
        if verdict == "no-log" and self._logs_with(line) < least:
            return words.say("ubn.too-few-logs", count=self._logs_with(line), least=least)
        if verdict == "no-log" and not line.credit and contest.cross_check.no_log_valid_codes:
            return words.say("ubn.code-not-valid")
        return ""

    def _errors_of_others(self, sheet: Sheet, flawed: list[Line], words: Wording) -> Iterator[Case]:
        for line in flawed:
            if (other := line.partner) and other.cross in _MISCOPIES:
                reason = " ".join(self._reasons.their_faults(line, other, words))
                yield Case(
                    self._noted(reason, line, [other], words), line, [other], _file(sheet, line.file), line.qso.line
                )
        for claim in sheet.unconfirmed_claims:
            yield Case(self._noted("", None, [claim], words, words.say("ubn.not-in-your-log")), None, [claim])

    def _noted(self, reason: str, line: Line | None, others: list[Line], words: Wording, *ending: str) -> str:
        """Lines are quoted as written, so a case says what the judges changed in them."""
        if not self._has_repairs:
            return reason or " ".join(ending)
        return " ".join([reason, *repair_notes(line, others, self.results.contest, words), *ending]).strip()


def _of_all_entries(sheet: Sheet) -> Sheet:
    """A log with several entries as one: its categories, and every QSO that counts in any."""
    if not sheet.further:
        return sheet
    whole = whole_log(sheet)
    score = replace(sheet.score, confirmed=sum(bool(line.credit) for line in whole.lines))
    return replace(whole, group=", ".join(it.group for it in sheet.entries), score=score)


def _file(sheet: Sheet, file: str) -> str:
    return printable(file) if len(sheet.entry.logs) > 1 else ""
