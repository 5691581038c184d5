"""Eight QSOs of each contest, to be written in any way and judged against faultless partners."""

from typing import NamedTuple

from robot.intake.decision import examine
from robot.intake.entry import make_entry
from robot.judging.contest import judge
from tests.builders import cabrillo, contest, edi, read

PARTNERS = ["RA6ZZB", "R6ZC", "UA6ZZD", "9A1ZZE", "RN6ZZF/P", "UT4ZZG", "R7ZZH", "EW2ZZI"]
SERIALS = ["007", "010", "059", "003", "120", "016", "045", "020"]


class Qso(NamedTuple):
    time: str
    rst: str
    n: str  # the serial sent
    call: str
    m: str  # the serial received
    code: str  # the partner's district or locator
    either: str  # his district or, from outside the oblast, his serial


class Sample(NamedTuple):
    contest_id: str
    call: str
    category: str
    hour: str
    codes: list[str]
    sent: str
    received: str
    khz: int = 3530

    @property
    def rules(self):
        return contest(self.contest_id)

    @property
    def qsos(self):
        rows = enumerate(zip(PARTNERS, SERIALS, self.codes, strict=True))
        return [
            Qso(f"{self.hour}{2 + 3 * i:02}", "599", f"{i + 1:03}", call, m, code, m if i % 3 == 2 else code)
            for i, (call, m, code) in rows
        ]

    def text(self, form=None):
        """The log with each line's words after the own call in that form, a template or a function of the QSO."""
        if self is SOUTH and form is None:
            return edi(self.call, "LN05IK", 144, [f"{q.time} {q.call} {q.n} {q.m} {q.code}" for q in self.qsos])
        form = form or f"{self.sent} {{call}} {self.received}"
        tails = [form(q) if callable(form) else form.format(**q._asdict()) for q in self.qsos]
        lines = [f"{self.khz} CW {q.time} {tail}" for q, tail in zip(self.qsos, tails, strict=True)]
        return cabrillo(self.rules, self.call, lines, self.category)

    def adif(self, **fields):
        records = []
        for q in self.qsos:
            values = {"STATION_CALLSIGN": self.call, "CALL": q.call, "QSO_DATE": f"{self.rules.start:%Y%m%d}"}
            values |= {"TIME_ON": q.time, "FREQ": str(self.khz / 1000), "MODE": "CW"}
            values |= {"RST_SENT": "599", "RST_RCVD": "599"}
            values |= {name: it(q) if callable(it) else it.format(**q._asdict()) for name, it in fields.items()}
            records.append("".join(f"<{name}:{len(it)}>{it} " for name, it in values.items() if it) + "<EOR>")
        return "\n".join(["<EOH>", *records])

    def partners(self):
        for q in self.qsos:
            if self is SOUTH:
                yield edi(q.call, q.code, 144, [f"{q.time} {self.call} {q.m} {q.n} LN05IK"])
            else:
                line = f"{self.khz} CW {q.time} {self.received} {self.call} {self.sent}".format(**q._asdict())
                yield cabrillo(self.rules, q.call, [line], "CHECKLOG")

    def results(self, text, name=None):
        logs = [read(text, name), *map(read, self.partners())]
        return judge(self.rules, [make_entry([log], self.rules) for log in logs])

    def verdicts(self, text, name=None):
        """The entrant's in the order of his lines, and then all his partners'."""
        sheets = self.results(text, name).sheets
        own = sheets.pop(self.call)
        return [line.verdict for sheet in (own, *sheets.values()) for line in sheet.lines]

    def examined(self, text, name=None):
        return examine([read(text, name)], self.rules)


_DISTRICTS = ["CH10", "CH11", "CH01", "CH20", "CH07", "CH27", "CH02", "CH15"]
_LOCATORS = ["KN96BW", "KN95MA", "LN04AO", "KN97UF", "LN06IG", "KO85TS", "LN15AA", "KN94XI"]
_RAIONS = ["MI", "OO", "BR", "NA", "IO", "PO", "TA", "GR"]
KUBAN = Sample("kuban-2019", "R6ZZA", "SOAB-MIX", "16", _DISTRICTS, "{rst} {n}", "{rst} {m}")
CHERKASY = Sample("cherkasy-2018", "UR4CZZ", "A", "15", _DISTRICTS, "{rst} CH05", "{rst} {either}")
BELARUS = Sample("belarus-2021", "EW1ZZ", "SO-MIX", "04", _RAIONS, "{n} FR", "{m} {code}", 3555)
SOUTH = Sample(
    "south-russia-2016", "R6ZZA", "SOMB-MIX", "22", _LOCATORS, "{rst} {n} LN05IK", "{rst} {m} {code}", 144050
)
ALL_OK = ["ok"] * 16


def short(value):
    """A test's ID."""
    return value.contest_id if isinstance(value, Sample) else str(value)[:50] if not callable(value) else "f"
