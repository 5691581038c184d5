# ruff: noqa: E501
import codecs
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from robot.formats.reading import read_file
from robot.intake.checking import outcomes_of
from robot.intake.mending.fields import fields_of
from robot.intake.mending.rewriting import NotAHeaderError, mended_files
from robot.resources import SHIPPED
from robot.wording import wording
from tests.builders import SHIPPED_IDS, cabrillo, contest, edi
from tests.formats.samples import zipped
from tests.web.public.forms import check, downloaded, form_in, mend
from tests.web.visiting import text_of

KUBAN, FLIGHT, CHERKASY, SOUTH, BELARUS = SHIPPED_IDS
ACCEPTED = "The log would be accepted"
NAME, ADDRESS = "Образцов Олег Петрович", "ул. Тихая 5, Примерск"
OLEG, IVAN = f"{NAME}, 1961, 1, R6AAA, 1", "Юнов Иван Ильич, 2003, 2, R6AQA, 3"
PETR, ANNA = "Старов Пётр Фомич, 1960, 1, R6AQE, 1", "Юнова Анна Ильинична, 2004, 2, R6AQB, 3"
USUAL = {
    KUBAN: ("R6AAA", "SOAB-CW", "3520 CW 1601 599 001 R6BBB 599 001"),
    FLIGHT: ("R6AAA", "A-CW", "3520 CW 0501 599 001 R6BBB 599 001"),
    CHERKASY: ("UR5AAA", "B", "3520 CW 1501 599 001 UR5BBB 599 001"),
    BELARUS: ("EW1AAA", "SO-CW", "3560 CW 0401 599 001 MI EW2BBB 599 001 BR"),
}


def hf(contest_id, call=None, name=None, **headers):
    usual, category, qso = USUAL[contest_id]
    call = call or usual
    return [(name or f"{call.replace('/', '-')}.cbr", cabrillo(contest(contest_id), call, [qso], category, **headers))]


def vhf(band=144, name=None, call="R6AAA", locator="KN95LA", worked="R6BBB", remark="", **keys):
    text = edi(call, locator, band, [f"2205 {worked} 001 001 KN96AA"], **keys)
    text = text.replace("[QSORecords", f"[Remarks]\r\n{remark}\r\n[QSORecords") if remark else text
    return [(name or f"R6AAA_{band}.edi", text)]


def without(files, word):
    return [(name, text.replace(word, "")) for name, text in files]


CASES = [
    *((it, "call-from-qsos", hf(it, CALLSIGN=None), {}) for it in USUAL),
    *((it, "call-differs", hf(it, CALLSIGN=USUAL[it][0][:-1] + "Z"), {"CALLSIGN": USUAL[it][0].lower()}) for it in USUAL),
    *((it, "header-repeated", hf(it, CALLSIGN=[USUAL[it][0], "R6ZZZ"]), {}) for it in USUAL),
    *((it, "letters-lost", hf(it, NAME="???????? ???? ????????"), {"NAME": NAME}) for it in USUAL),
    *((it, "category-unknown", hf(it, CATEGORY_OPERATOR="MY OWN"), {"CATEGORY_OPERATOR": USUAL[it][1]}) for it in (KUBAN, FLIGHT, CHERKASY)),
    *((it, "several-operators", hf(it, OPERATORS=[OLEG, IVAN]), {"OPERATORS": [OLEG, ""]}) for it in USUAL),
    *((it, "checklog-declared", hf(it, CATEGORY="CHECKLOG"), {"CATEGORY_OPERATOR": USUAL[it][1]}) for it in USUAL),
    (KUBAN, "no-call", without(hf(KUBAN, CALLSIGN=None, OPERATORS=OLEG.replace("R6AAA", "R6AQA")), "R6AAA"), {"CALLSIGN": "R6AAA"}),
    (KUBAN, "file-name", hf(KUBAN, name="отчёт.cbr.txt"), {}),
    (FLIGHT, "file-name", hf(FLIGHT, name="log.txt"), {}),
    (KUBAN, "header-missing", hf(KUBAN, CLUB=None, ADDRESS=None), {"CLUB": "Сочи", "ADDRESS": ADDRESS}),
    (KUBAN, "header-missing", hf(KUBAN, NAME="", OPERATORS=None), {"NAME": NAME, "OPERATORS": [OLEG]}),
    (KUBAN, "not-in-russian", hf(KUBAN, CLUB="Sochi radio club"), {"CLUB": "Сочи"}),
    (FLIGHT, "not-in-russian", hf(FLIGHT, ADDRESS=["Tikhaya 5", "Primersk"]), {"ADDRESS": [ADDRESS, ""]}),
    (KUBAN, "location-outside", hf(KUBAN, LOCATION=None), {"LOCATION": "KR01"}),
    (KUBAN, "location-outside", hf(KUBAN, LOCATION="Сочи"), {"LOCATION": "KR01"}),
    (KUBAN, "header-twice", hf(KUBAN, LOCATION=["KR01", "KR02"]), {"LOCATION": "KR02"}),
    (KUBAN, "header-twice", hf(KUBAN, CLAIMED_SCORE=["4", "5"]), {"CLAIMED_SCORE": "5"}),
    (KUBAN, "operator-count", hf(KUBAN, CATEGORY_OPERATOR="MOAB"), {"OPERATORS": [OLEG, IVAN], "NAME": f"{NAME}, Юнов Иван Ильич"}),
    (KUBAN, "operator-incomplete", hf(KUBAN, OPERATORS=NAME), {"OPERATORS": [OLEG]}),
    (KUBAN, "operator-unlisted", hf(KUBAN, OPERATORS=IVAN), {"OPERATORS": [OLEG]}),
    (KUBAN, "role-unclear", hf(KUBAN, CATEGORY_OPERATOR="MOAB", NAME=f"{NAME}, Старов Пётр Фомич", OPERATORS=[OLEG, PETR, IVAN]), {"NAME": f"{NAME}, Старов Пётр Фомич, Юнов Иван Ильич"}),
    (KUBAN, "birth-rivals", hf(KUBAN, NAME=f"{NAME}, 1962"), {"NAME": NAME}),
    (KUBAN, "birth-no-such-date", hf(KUBAN, NAME=f"{NAME}, 31.02.1961"), {"NAME": f"{NAME}, 21.02.1961"}),
    (KUBAN, "birth-unlikely", hf(KUBAN, OPERATORS=OLEG.replace("1961", "2018")), {"OPERATORS": [OLEG]}),
    (KUBAN, "people-unplaced", hf(KUBAN, OPERATORS=f"{OLEG}, Радиоклуб «Волна»"), {"OPERATORS": [OLEG]}),
    (KUBAN, "people-private", hf(KUBAN, NAME=f"{NAME}, oleg@example.org"), {"NAME": NAME}),
    (KUBAN, "category-contradicted", hf(KUBAN, CATEGORY_OPERATOR="SOAB-SSB"), {"CATEGORY_OPERATOR": "SOAB-CW"}),
    (FLIGHT, "fact-missing", hf(FLIGHT, NAME="Олег", OPERATORS=None, ADDRESS=None), {"NAME": NAME, "OPERATORS": [OLEG], "ADDRESS": ADDRESS}),
    (FLIGHT, "category-country", hf(FLIGHT, CATEGORY_OPERATOR="B-CW"), {"CATEGORY_OPERATOR": "A-CW"}),
    (FLIGHT, "oblast-unknown", hf(FLIGHT, "R2021G"), {"LOCATION": "SM"}),
    (CHERKASY, "category-exchange", hf(CHERKASY, CATEGORY_OPERATOR="A"), {"CATEGORY_OPERATOR": "B"}),
    (CHERKASY, "power-too-high", hf(CHERKASY, CATEGORY_POWER="HIGH"), {"CATEGORY_POWER": "LOW"}),
    (CHERKASY, "call-differs-from-file", hf(CHERKASY, name="UR5ZZZ.cbr"), {}),
    (BELARUS, "special-call", hf(BELARUS, CALLSIGN="EW100AAA"), {"CALLSIGN": "EW1AAA"}),
    (BELARUS, "operator-count", hf(BELARUS, CATEGORY_OPERATOR="MO", OPERATORS=[OLEG, IVAN, PETR]), {"OPERATORS": [OLEG, IVAN, f"{PETR}, тренер"]}),
    (BELARUS, "rank-gap", hf(BELARUS, CATEGORY_OPERATOR="MO", OPERATORS=[OLEG, IVAN.replace(" 2,", " б/р,")]), {"OPERATORS": [OLEG, IVAN]}),
    (SOUTH, "no-call", vhf(name="log.edi", PCall=None), {"PCALL": "R6AAA"}),
    (SOUTH, "call-from-file", vhf(PCall=None), {}),
    (SOUTH, "edi-call-assumed", vhf(PCall="", RCall="R6AAA"), {}),
    (SOUTH, "calls-differ", vhf() + vhf(432, "432.edi", "R6AAB"), {"1-PCALL": "R6AAA"}),
    (SOUTH, "barred-entry", vhf(call="R6AAA/M"), {"PCALL": "R6AAA/P"}),
    (SOUTH, "fact-missing", vhf(locator="") + vhf(432, locator="KN9"), {"PWWLO": "kn95la"}),
    (SOUTH, "fact-missing", vhf(RName=None, RAdr1=None, STXEq=None, nalOpRazr1=None), {"RNAME": f"{NAME}, 05.03.1961", "RADR1": ADDRESS, "STXEQ": "Трансивер", "NALOPRAZR1": "3"}),
    (SOUTH, "locators-differ", vhf() + vhf(432, locator="KN95LB"), {"PWWLO": "KN95LB"}),
    (SOUTH, "category-guessed", vhf(section="?"), {"PSECT": "SOMB-MIX"}),
    (SOUTH, "category-conflict", vhf() + vhf(432, section="SOMB SSB"), {"PSECT": "SOMB-MIX"}),
    (SOUTH, "team-size", vhf(section="MOMB MIX", MOpe1="; ".join([OLEG, IVAN, ANNA]), MOpe2=PETR), {"MOPE2": f"{PETR}, тренер"}),
    (SOUTH, "edi-no-band", vhf(name="R6AAA.edi", PBand=None), {"PBAND_0": "144"}),
    (SOUTH, "edi-band-assumed", vhf(PBand="?"), {}),
    (SOUTH, "band-differs-from-file", vhf(144, "R6AAA_1296.edi"), {"PBAND_0": "1296"}),
    (SOUTH, "band-twice", [*vhf(), ("R6AAA_432.edi", edi("R6AAA", "KN95LA", 144, [f"231{n} R6CC{it} 00{n + 1} 001 KN96AA" for n, it in enumerate("CDEF")]))], {"PBAND_1": "432"}),
    (SOUTH, "remark-followed", vhf(remark="Отчёт для контроля"), {"REMARKS_0": "yes"}),
    (SOUTH, "remark-doubtful", vhf(remark="Из-за грозы пусть будет для контроля"), {"REMARKS_0": "yes"}),
    (KUBAN, "logs-share-a-call", [*hf(KUBAN), ("b.cbr", hf(KUBAN, "R6CCC", CALLSIGN="R6AAA")[0][1].replace("1601 R6CCC 599 001 R6BBB", "1633 R6CCC 599 001 R6DDD"))], {"1-CALLSIGN": "R6CCC"}),
]  # fmt: skip
# Findings that no header mends, or that no shipped contest or no check without earlier logs gives.
NOT_IN_CASES = {
    *("category-assumed", "category-from-qsos", "several-entries"),  # they only say what was understood
    *("category-condition", "entries-refused"),  # see the test with rules of its own
    *("band-taken", "band-replaced", "sent-column-wrong", "check-bands", "barred-call"),
}


@pytest.fixture
def guest(open_pages, tmp_path):
    return open_pages(tmp_path).guest()


def findings_of(contest_id, files):
    reading = (
        read_file("all.zip", zipped(dict(files))) if len(files) > 1 else read_file(files[0][0], as_bytes(files[0][1]))
    )
    return [finding for outcome in outcomes_of(reading, contest(contest_id)) for finding in outcome.findings]


def as_bytes(data):
    return data.encode() if isinstance(data, str) else data


def qso_lines(files):
    texts = [as_bytes(data).decode("utf-8-sig") for _, data in files]
    return sorted(line for text in texts for line in text.splitlines(True) if re.match(r"QSO:|\d{6};", line))


@pytest.mark.parametrize(("contest_id", "code", "files", "typed"), CASES, ids=[f"{it[0]}-{it[1]}" for it in CASES])
def test_each_fault_of_a_header_is_mended_to_a_clean_receipt(guest, contest_id, code, files, typed):
    assert code in [finding.code for finding in findings_of(contest_id, files)]
    page = mend(guest, check(guest, *files, contest=contest_id), **typed)
    assert ACCEPTED in text_of(page)
    assert "The log would be" not in text_of(page).replace(ACCEPTED, "")
    mended = [downloaded(guest, page, number) for number in range(len(files))]
    left = findings_of(contest_id, mended)
    assert [it.code for it in left if it.code == code or (it.severity != "info" and it.code != "qso-no-own-call")] == []
    assert qso_lines(mended) == qso_lines(files)


def test_the_cases_leave_out_no_finding_about_a_header():
    intake = SHIPPED / "robot" / "intake"
    paths = [intake / "header_checks.py", intake / "category_checks.py", *(intake / "header").glob("*.py")]
    source = "".join(path.read_text(encoding="utf-8") for path in paths)
    words = wording("en")
    named = set(re.findall(r'"([a-z]+(?:-[a-z]+)+)"', source))
    codes = {code for code in named if words.has(f"intake.{code}") or words.has(f"headers.{code}")}
    assert len(codes) > 35
    assert codes - NOT_IN_CASES - {case[1] for case in CASES} == set()


def test_categories_with_conditions_and_several_entries(open_pages, tmp_path):
    (tmp_path / "contests.toml").write_text(
        '[own]\nextends = "cherkasy-2018"\nentries = { at_most = 2, categories = ["B", "Q"] }\n'
        '[own.categories]\nB = {}\nD = { operators = "multi" }\nQ = { when = { CATEGORY-POWER = "QRP" } }\n'
    )
    guest = open_pages(tmp_path).guest()
    page = check(guest, *hf(CHERKASY, CATEGORY_OPERATOR="Q, D", CATEGORY_POWER="LOW"), contest="own")
    assert "does not fit" in text_of(page)
    assert "do not let it enter D" in text_of(page)
    page = mend(guest, page, CATEGORY_OPERATOR=["Q", "B"], CATEGORY_POWER="QRP")
    assert "scored in each apart: Q, B" in text_of(page)
    assert 'class="fault"' not in page.text


@pytest.mark.parametrize("encoding", ["cp1251", "koi8-r", "cp866", "utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("end", ["\r\n", "\n", "\r"])
def test_only_the_mended_line_changes_however_the_file_was_saved(guest, encoding, end):
    ((_, text),) = hf(KUBAN, LOCATION="Сочи", CLUB="\x1bСочи", SOAPBOX="Спасибо   за  тест!\t", X_OWN="\x0c1")
    text = f"Здравствуйте!\r\n\r\n{text}73\x1a".replace("599 001", "599   001").replace("\r\n", end)
    page = check(guest, ("лог.txt", text.encode(encoding)), contest=KUBAN)
    assert form_in(page, "/mend")[1]["0-NAME"] == [NAME]
    wanted = codecs.BOM_UTF8 + text.replace("LOCATION: Сочи", "LOCATION: KR01").encode()
    assert downloaded(guest, page, LOCATION="KR01") == ("R6AAA.cbr", wanted)


def test_it_can_be_repeated_until_the_receipt_is_clean(guest):
    page = mend(guest, check(guest, *hf(KUBAN, CLUB=None, LOCATION=None), contest=KUBAN), CLUB="Sochi club")
    assert "in Russian" in text_of(page)
    page = mend(guest, page, CLUB="Сочи")
    assert "would be a check log" in text_of(page)
    page = mend(guest, page, LOCATION="KR01")
    assert ACCEPTED in text_of(page)
    assert downloaded(guest, page)[1].decode().count("CLUB") == 1


HOSTILE = ["\r\n", "\n", "\u2028", "\x85", "\x0b", "\0", "\ud800", "END-OF-LOG:", "START-OF-LOG: 3.0", "[QSORecords;1]", "=", "<CALL:5>R6ZZZ<EOR>", "QSO: 3520 CW 2019-12-20 1602 R6AAA 599 002 R6ZZZ 599 001", "160701;2206;R6ZZZ;1;59;002;59;001;;KN96AA;0;;;;", "я", " "]  # fmt: skip


@given(st.sampled_from([KUBAN, SOUTH]), st.lists(st.sampled_from(HOSTILE), max_size=5).map("".join), st.integers(0, 20))
def test_a_typed_value_never_adds_a_line_or_a_qso(contest_id, value, place):
    ((name, text),), rules = hf(KUBAN) if contest_id == KUBAN else vhf(), contest(contest_id)
    (outcome,) = outcomes_of(read_file(name, text.encode()), rules)
    fields = [field for field in fields_of(outcome, rules, "") if field.values[0]]
    try:
        ((name, data),) = mended_files([(outcome.logs[0], rules)], fields, {fields[place % len(fields)].key: [value]})
    except NotAHeaderError:
        assert re.search("QSO|START|CALL", value)
        return
    (log,) = read_file(name, data).logs
    assert len(data.decode().splitlines()) <= len(text.splitlines())
    assert ([qso.text for qso in log.qsos], log.unreadable) == ([qso.text for qso in outcome.logs[0].qsos], [])


def test_a_qso_typed_into_a_field_is_refused_and_the_typing_is_kept(guest):
    page = mend(guest, check(guest, *hf(KUBAN), contest=KUBAN), CLUB=f"Сочи {HOSTILE[12]}", LOCATION="KR07")
    assert (page.status_code, form_in(page, "/mend")[1]["0-LOCATION"]) == (400, ["KR07"])
    assert "looks like a QSO line" in text_of(page)


def test_a_qso_that_has_run_into_a_header_line_survives_its_mending(guest):
    ((name, text),) = hf(KUBAN, CLUB="Sochi club QSO: 3520 CW 2019-12-20 1600 R6AAA 599 000 R6ZZZ 599 001")
    _, data = downloaded(guest, check(guest, (name, text), contest=KUBAN), CLUB="Сочи")
    assert data.decode("utf-8-sig") == text.replace("Sochi club", "Сочи")


ADIF = "<CALL:5>R6BBB<QSO_DATE:8>20191220<TIME_ON:4>1601<FREQ:5>3.520<MODE:2>CW<RST_SENT:3>599<STX:1>1<RST_RCVD:3>599<SRX:1>1<EOR>"
TABLE = "Время\tЧастота\tВид\tПозывной\tПередан\tПринят\n16:01\t3520\tCW\tR6BBB\t599 001\t599 001\n"


@pytest.mark.parametrize("file", [("export.adi", ADIF), ("таблица.txt", f"CALLSIGN: R6AAA\n{TABLE}")])
def test_adif_and_a_table_become_an_accepted_cabrillo(guest, file):
    page = check(guest, file, contest=KUBAN)
    assert ACCEPTED not in text_of(page)
    assert "rewrite your log as Cabrillo" in text_of(page)
    typed = {"NAME": NAME, "CLUB": "Сочи", "ADDRESS": ADDRESS, "OPERATORS": [OLEG], "LOCATION": "KR01"}
    page = mend(guest, page, CALLSIGN="R6AAA", CATEGORY_OPERATOR="SOAB-CW", **typed)
    assert ACCEPTED in text_of(page)
    name, data = downloaded(guest, page)
    assert (name, [qso.worked for qso in read_file(name, data).logs[0].qsos]) == ("R6AAA.cbr", ["R6BBB"])
    assert [it.code for it in findings_of(KUBAN, [(name, data)]) if it.severity != "info"] == []


def test_an_archive_of_bands_is_mended_once_and_a_check_band_stays_one(guest):
    files = vhf(locator="", section="") + vhf(432, locator="", section="CHECKLOG")
    page = mend(
        guest, check(guest, ("all.zip", zipped(dict(files))), contest=SOUTH), PWWLO="KN95LA", PSECT="SOSB-144-MIX"
    )
    logs = [read_file(*downloaded(guest, page, number)).logs[0] for number in (0, 1)]
    assert [(it.file, it.locator, it.category) for it in logs] == [
        ("R6AAA_144.edi", "KN95LA", "SOSB-144-MIX"),
        ("R6AAA_432.edi", "KN95LA", "CHECKLOG"),
    ]


def test_two_stations_in_one_file_get_a_file_each(guest):
    texts = [hf(KUBAN, call)[0][1] for call in ("R6AAA", "R6CCC")]
    page = mend(guest, check(guest, ("club.cbr", "".join(texts)), contest=KUBAN))
    files = [downloaded(guest, page, number) for number in (0, 1)]
    assert [(name, data.decode("utf-8-sig")) for name, data in files] == [
        ("R6AAA.cbr", texts[0]),
        ("R6CCC.cbr", texts[1]),
    ]


def test_the_name_is_the_entrants_where_the_rules_want_none(guest):
    page = check(guest, *hf(CHERKASY), contest=CHERKASY)
    assert downloaded(guest, page, FILE_0="../cup.exe")[0] == "cup.exe.cbr"


def test_a_format_that_cannot_be_converted_gets_no_form(guest):
    page = check(guest, *hf(KUBAN), contest=SOUTH)
    assert "only in the EDI format" in text_of(page)
    assert form_in(page, "/mend") is None


@pytest.mark.parametrize("typed", ["R3A 101", "r3a - 101", "SWL R3А-101", "R3A–101"])
def test_a_listeners_call_is_never_that_of_a_station_heard(guest, typed):
    ((_, text),) = hf(FLIGHT, CALLSIGN=None, CATEGORY_OPERATOR=None)
    page = check(guest, ("swl.txt", text), contest=FLIGHT)
    assert form_in(page, "/mend")[1]["0-CALLSIGN"] == [""]
    name, data = downloaded(guest, mend(guest, page, CALLSIGN=typed, CATEGORY_OPERATOR="F"))
    assert (name, "CALLSIGN: R3A-101" in data.decode()) == ("R3A-101.cbr", True)
    assert read_file(name, data.replace(b"R3A-101", typed.encode())).logs[0].call == "R3A-101"


@pytest.mark.parametrize(
    ("headers", "field", "offered"),
    [({"LOCATION": ["KR", "KR12"]}, "0-LOCATION", "KR12"), ({"CALLSIGN": "R6AAO"}, "0-CALLSIGN", "R6AAA")],
)
def test_the_form_offers_the_likelier_of_two_values(guest, headers, field, offered):
    page = check(guest, *hf(KUBAN, **headers), contest=KUBAN)
    assert form_in(page, "/mend")[1][field] == [offered]
    assert f"{ACCEPTED}: R6AAA" in text_of(mend(guest, page))


def test_a_sloppy_call_and_locator_are_written_cleanly(guest):
    data = downloaded(guest, check(guest, *vhf(), contest=SOUTH), PCALL="r6ааа\\p", PWWLO="КN95 МА")[1]
    assert {b"PCall=R6AAA/P", b"PWWLo=KN95MA"} <= set(data.splitlines())


def test_two_logs_of_one_call_are_pointed_out_and_named_apart(guest):
    ((name, text),) = hf(KUBAN)
    page = check(guest, (name, text), ("b.cbr", text.replace("1601", "1602")), contest=KUBAN)
    assert "several logs of R6AAA, and only one will count" in text_of(page)
    page = mend(guest, page)
    assert [downloaded(guest, page, number)[0] for number in (0, 1)] == ["R6AAA.cbr", "R6AAA (2).cbr"]


def test_of_two_locators_neither_is_written_over_the_other_unasked(guest):
    page = mend(guest, check(guest, *vhf(), *vhf(432, locator="KN95LB"), contest=SOUTH))
    assert "Your log gives different values here" in text_of(page)
    assert [read_file(*downloaded(guest, page, number)).logs[0].locator for number in (0, 1)] == ["KN95LA", "KN95LB"]


def test_the_form_names_the_files_of_an_archive_that_mending_leaves_behind(guest):
    archive = zipped(dict(hf(KUBAN, CLUB=None)) | {"скан.pdf": b"%PDF-1.4", "часть2.txt": "1602 R6CCC"})
    page = check(guest, ("all.zip", archive), ("note.txt", "73"), contest=KUBAN)
    assert "these files of the archive are left out: скан.pdf, часть2.txt." in text_of(page)
