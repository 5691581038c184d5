"""Coverage-guided fuzzing of one reader: `python -m fuzz.readers cabrillo|edi|adif [libFuzzer options]`."""

import re
import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["robot"]):
    import robot.formats.adif  # noqa: F401 (imported here so that it is instrumented)
    from robot.formats.plain import read_plain
    from robot.formats.text.decoding import decode
    from robot.formats.writing import edi_record, write_cabrillo

from tests.formats import samples

_PEOPLE = ["NAME: Зайцев Пётр, 03.02.2001", "OPERATORS: Зайцев Пётр, 1950, КМС, R6ZZA, 1, тренер"]
SEEDS = {
    "cabrillo": [samples.cabrillo(headers=_PEOPLE), samples.table()],
    "edi": [samples.edi(headers=["RName=Зайцев Пётр, 03.02.2001", "nalOpName1=Зайцев;Пётр", "nalOpRazr1=3"])],
    "adif": [samples.ADIF],
}


def read(data: bytes) -> None:
    """Goes below read_file, which would turn a crash into a finding."""
    for log in read_plain("fuzz.log", decode(data).text):
        assert re.fullmatch("[A-Z0-9/-]*", log.call)
        assert not re.search(r"[\d@]", log.name + "".join(person.name for person in log.operators))
        assert {line.line for line in log.unreadable} <= {finding.line for finding in log.findings}
        assert all(qso.worked and not qso.worked.isdecimal() and edi_record(qso) for qso in log.qsos)
        [again] = read_plain("fuzz.cbr", write_cabrillo(log))
        assert len(again.qsos) + len(again.unreadable) == len(log.qsos) + len(log.unreadable)


def main() -> None:
    reader, *options = sys.argv[1:]
    with tempfile.TemporaryDirectory() as corpus:
        for number, seed in enumerate(SEEDS[reader]):
            for encoding in ("utf-8", "cp1251"):
                Path(corpus, f"{number}-{encoding}").write_bytes(seed.encode(encoding))
        atheris.Setup([sys.argv[0], corpus, "-max_len=2000", "-timeout=5", *options], read)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
