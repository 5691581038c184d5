"""One log in many layouts: each must give the QSOs of the clean one."""

import itertools

import pytest

from robot.formats.reading import read_file
from robot.formats.words.fields import FREQUENCIES
from robot.radio.modes import mode_named
from tests.formats.samples import TABLE_HEADER, cabrillo, codes, facts, read_one

# Frequency, mode, time, call; report and number sent; report and number received.
KEYS = ("f", "m", "t", "c", "rs", "ns", "rr", "nr")
WORDS = [
    "1830 CW 1602 UA6ZZB 599 001 579 014",
    "1825 CW 1610 RN6ZZC 599 002 599 007",
    "3650 SSB 1611 RA7ZZD/P 59 003 57 110",
    "3655 SSB 1700 UB6ZZE 59 004 59 021",
]
QSOS = [dict(zip(KEYS, words.split(), strict=True)) for words in WORDS]
STANDARD = "QSO: {f} {m} 2023-11-17 {t} R6ZZA {rs} {ns} {c} {rr} {nr}"


def rows(form):
    return [
        form.format(
            **qso, n=n, d="17.11.2023", h=qso["t"][:2], i=qso["t"][2:], s="{rs} {ns}".format(**qso),
            r="{rr} {nr}".format(**qso), part=f"{(int(qso['t'][:2]) * 60 + int(qso['t'][2:])) / 1440:.6f}"[2:],
        )
        for n, qso in enumerate(QSOS, 1)
    ]  # fmt: skip


def typed(*lines):
    return read_one("\n".join([*TABLE_HEADER, *lines]))


CLEAN = facts(read_one(cabrillo(*rows(STANDARD))).qsos)


@pytest.mark.parametrize(
    "form",
    [
        *(number + STANDARD for number in ("{n}. ", "{n}) ", "{n} ", "{n}\t", "00{n}: ", "{n}.", "№{n} ", "{n};")),
        *(STANDARD.replace("QSO:", tag) for tag in ("QSO: {n}", "QSO: {n}.", "QSO: {n})", "QSO {n}:", "QSO{n}:")),
        "QSO: {f} {m} {t} 2023-11-17 R6ZZA {s} {c} {r}",
        "QSO: {d} {h}:{i} {f} {m} R6ZZA {s} {c} {r}",
        "QSO: {h}.{i} 17.11.23 {m} {f} kHz R6ZZA {s} {c} {r}",
        "QSO: R6ZZA {s} {c} {r} {f} {m} {d} {t}",
        "QSO: {f} {m} {t} {d} {c} {r} R6ZZA {s}",
        *(STANDARD.replace(" ", separator) + separator * 2 for separator in ";,\t"),
        '"' + STANDARD.replace(" ", '";"') + '"',
        '"' + STANDARD.replace(" ", '","') + '"',
        ";" + STANDARD.replace(" ", ";"),
        STANDARD + ";;;;",
        'QSO:;{f};{m};{d};{h}:{i}:00;R6ZZA;{rs};="{ns}";{c};{rr};\'{nr}',
        "QSO:;{f};{m};45247;0,{part};R6ZZA;{s};{c};{r}",
        "QSO:;{f};{m};45247,{part};R6ZZA;{s};{c};{r}",
        "QSO:,{f}.0,{m},11/17/2023 {h}:{i},R6ZZA,{s},{c},{r}",
    ],
)
def test_tagged_lines(form):
    log = read_one(cabrillo(*rows(form)))
    assert (log.format, facts(log.qsos), log.findings) == ("cabrillo", CLEAN, [])


@pytest.mark.parametrize("separator", [" ", ";", "\t"])
def test_every_order_of_the_first_columns(separator):
    for order in itertools.permutations(["{d}", "{t}", "{f}", "{m}"]):
        for number in ([], ["{n}"]):
            log = typed(*rows(separator.join([*number, *order, "{s}", "{c}", "{r}"])))
            assert (facts(log.qsos), log.findings) == (CLEAN, []), order


@pytest.mark.parametrize("separator", [";", "\t", ",", " | ", " ", "   "])
@pytest.mark.parametrize(
    ("heading", "form"),
    [
        ("№;Дата;Время;Диапазон;Вид;Позывной;Передан;Принят", "{n};{d};{h}:{i};{f};{m};{c};{s};{r}"),
        ("Дата;Час;Частота;Вид роботи;Позивний;Прийнято;Передано", "{d};{t};{f};{m};{c};{r};{s}"),
        ("Дата;Час;Дыяпазон;Від;Прынята;Пазыўны;Перададзена", "{d};{t};{f};{m};{r};{c};{s}"),
        ("CALL;DATE;UTC;FREQ;MODE;RCVD;SENT", "{c};{d};{t};{f};{m};{r};{s}"),
        ("Date;Time;QRG;Mode;Call;RST_S;RST_R;STX;SRX", "{d};{t};{f};{m};{c};{rs};{rr};{ns};{nr}"),
        ("Дата;Вр.;Диап.;Мод.;Корр.;RST пер.;№ пер.;RST пр.;№ пр.", "{d};{t};{f};{m};{c};{rs};{ns};{rr};{nr}"),
        ("Дата;Время;кГц;Вид;Позывной;Принято;;Передано;\n;;;;;RST;№;RST;№", "{d};{t};{f};{m};{c};{rr};{nr};{rs};{ns}"),
        ("Date;Time;kHz;Mode;Call;RST;;No;\n;;;;;sent;rcvd;sent;rcvd", "{d};{t};{f};{m};{c};{rs};{rr};{ns};{nr}"),
        ("Дата и время;Частота;Вид;Мой позывной;Позывной;Отпр.;Получ.", "{d} {h}:{i};{f};{m};R6ZZA;{c};{s};{r}"),
    ],
)
def test_headings(heading, form, separator):
    log = typed(*(line.replace(";", separator) for line in [heading, *rows(form)]))
    assert (log.format, log.call, facts(log.qsos), log.findings) == ("table", "R6ZZA", CLEAN, [])


@pytest.mark.parametrize("separator", [";", " "])
@pytest.mark.parametrize("remark", ["слабый сигнал", "tnx", "QSB 2 times"])
def test_points_and_remarks_are_named_once(separator, remark):
    lines = ["Дата;Время;Частота;Вид;Позывной;Передан;Принят;Очки;Примечание", *rows("{d};{t};{f};{m};{c};{s};{r};1;")]
    lines[1] += remark
    log = typed(*(line.replace(";", separator) for line in lines))
    assert (facts(log.qsos), codes(log)) == (CLEAN, ["columns-left-out"])
    assert log.findings[0].values == {"value": f"1 {remark}"[:40], "lines": "4"}


def test_without_headings_the_words_stay_in_their_order():
    [qso, *_] = typed(*rows("{d} {t} {f} {m} {c} {s} {r}")).qsos
    assert (qso.own, qso.sent, qso.worked, qso.received) == ("R6ZZA", "", "UA6ZZB", "599 001 579 014")


@pytest.mark.parametrize("separator", [";", " "])
@pytest.mark.parametrize("mark", ["", '-"-'])
def test_a_date_given_once(separator, mark):
    first, *others = rows(separator.join(["{n}", "{d}", "{t}", "{f}", "{m}", "{s}", "{c}", "{r}"]))
    log = typed(first, *(row.replace("17.11.2023", mark) for row in others))
    assert (facts(log.qsos), log.findings) == (CLEAN, [])


def test_lines_that_give_the_date_band_and_mode_of_the_rows_below():
    lines = rows("{h}:{i} {s} {c} {r}")
    log = typed("Дата: 17 ноября 2023 г.", "Диапазон 160 м, CW", *lines[:2], "80m SSB", *lines[2:])
    assert (facts(log.qsos), log.findings) == ([(*qso[:2], 0, *qso[3:]) for qso in CLEAN], [])


def test_each_heading_rules_the_rows_below_it():
    one = ["Date;Time;Freq;Mode;Call;Sent;Rcvd", *rows("{d};{t};{f};{m};{c};{s};{r}")[:2]]
    other = ["Time;Date;Freq;Mode;Call;Rcvd;Sent", *rows("{t};{d};{f};{m};{c};{r};{s}")[2:]]
    log = typed(*one, *other)
    assert (facts(log.qsos), log.findings) == (CLEAN, [])


def test_an_empty_cell_keeps_its_place_and_a_bad_one_costs_its_row():
    lines = rows("{d};{t};{f};{m};{c};{s};{r}")
    lines[1], lines[2] = lines[1].replace("599 002", ""), lines[2].replace("1611", "1671")
    log = typed("Date;Time;Freq;Mode;Call;Sent;Rcvd", *lines)
    assert (log.qsos[1].sent, log.qsos[1].received, len(log.qsos), codes(log)) == ("", "599 007", 3, ["qso-bad-time"])


@pytest.mark.parametrize(("band", "time", "minute"), [("03.май", "5", 5), ("03.05.2023", "16,1", 970)])
def test_what_excel_makes_of_bands_and_times(band, time, minute):
    [qso] = typed("Время;Диапазон;Вид;Позывной;Передан;Принят", f"{time};{band};CW;UA6ZZB;599 1;599 2").qsos
    assert (qso.band, qso.minute) == ("80m", minute)


def test_one_line_in_an_order_of_its_own():
    lines = rows(STANDARD)
    lines[2] = rows("QSO: {f} {m} {t} 2023-11-17 R6ZZA {s} {c} {r}")[2]
    log = read_one(cabrillo(*lines))
    assert (facts(log.qsos), log.findings) == (CLEAN, [])


@pytest.mark.parametrize(
    "form",
    [
        "{}: {};;;;",
        "{}:;{};;",
        "{};{};;",
        '"{}: {}",,,',
        '"{}:","{}"',
        "{}: {},,,,",
        ";{}: {};;",
        "{}:\t{}\t\t",
        '"{}: {}"',
    ],
)
def test_header_lines_in_cells(form):
    values = {"CALLSIGN": "R6ZZA", "CLUB": "Северный район", "OPERATORS": "Зайцев Пётр Ильич, 1950, 1, R6ZZA"}
    log = read_one("\n".join([*(form.format(*item) for item in values.items()), *rows(STANDARD)]))
    assert ({header.tag: header.value for header in log.headers}, log.findings) == (values, [])


@pytest.mark.parametrize("rest", ["599 HA9ZZZ DL1YYB 599 28", "001 57N85O RAEM 001 55N37O"])
@pytest.mark.parametrize("start", ["QSO: 3520 CW 2023-11-17 1601", "QSO: 3520 CW 1601 2023-11-17"])
def test_an_exchange_like_a_call_keeps_its_words(start, rest):
    [qso] = read_one(cabrillo(f"{start} R6ZZA {rest}")).qsos
    assert f"{qso.sent} {qso.worked} {qso.received}" == rest


@pytest.mark.parametrize(
    ("mode", "names"),
    [
        ("CW", "CWR CW-R cw_u CWL CW-REV CW(N) UCW A1A тлг. ТГ"),
        ("SSB", "J3E A3J ТЛФ lsb SSB-U ССБ"),
        ("FM", "FM-N WFM ЧМ"),
        ("DIGI", "USB-D USB-D1 DATA-U PKTUSB DIGU RTTY-R FSK PSK-R"),
        ("", "R6ZZA KR D U"),
    ],
)
def test_names_of_modes(mode, names):
    assert {mode_named(name) for name in names.split()} == {mode}


@pytest.mark.parametrize("name", ["80м.", "80 метров", "80-m", "80mtrs", "3,50", "3.5МГц"])
def test_names_of_a_band(name):
    assert FREQUENCIES[name] == ("80m", 0)


@pytest.mark.parametrize("mode", ["CW R", "CW/R", "CW REV"])
def test_a_mode_in_two_words(mode):
    log = read_one(cabrillo(*(line.replace("CW", mode) for line in rows(STANDARD))))
    assert (facts(log.qsos), log.findings) == (CLEAN, [])


def test_hours_and_minutes_in_two_columns():
    log = typed("Дата;Время;;кГц;Вид;Позывной;Пер.;Прин.", ";ч;мин;;;;;", *rows("{d};{h};{i};{f};{m};{c};{s};{r}"))
    assert (facts(log.qsos), log.findings) == (CLEAN, [])


def test_a_transmitter_does_not_slip_into_an_empty_cell():
    lines = rows(STANDARD.replace(" ", ";") + ";0")
    log = read_one(cabrillo(lines[0].replace("014", ""), *lines[1:]))
    assert [qso.received for qso in log.qsos] == ["579", "599 007", "57 110", "59 021"]


def test_slips_in_a_log_of_another_order_are_those_of_any_log():
    lines = rows("QSO: {d} {t} {f} {m} R6ZZA {s} {c} {r}")
    lines[1], lines[2] = lines[1].replace("002 ", "002"), lines[2].replace("3650", "3499")
    log = read_one(cabrillo(*lines))
    assert (facts(log.qsos)[1], log.qsos[2].khz, codes(log)) == (CLEAN[1], 3499, ["qso-glued"])


@pytest.mark.parametrize(
    ("old", "new", "qsos", "code"),
    [("UB6ZZE", "", 3, "qso-no-call"), ("021;", "021;good QSO: " + "tnx " * 99, 4, "columns-left-out")],
)
def test_the_last_row_is_never_lost_quietly(old, new, qsos, code):
    lines = rows("{d};{t};{f};{m};{c};{s};{r};")
    log = typed("Date;Time;Freq;Mode;Call;Sent;Rcvd;Notes", *lines[:3], lines[3].replace(old, new))
    assert (len(log.qsos), codes(log)) == (qsos, [code])


def test_a_list_of_results_is_no_log():
    text = "\n".join(f"CW,UA6ZZ{letter},113,95,224,189,4956{place}" for place, letter in enumerate("ABCDE"))
    assert codes(read_file("a.csv", text.encode())) == ["not-a-log"]


def test_the_own_call_does_not_stand_in_for_a_spoilt_one():
    lines = rows("{d};{t};{f};{m};R6ZZA;{s};{c};{r}")
    log = read_one("\n".join([*lines[:3], lines[3].replace("UB6ZZE", "неразборчиво")]))
    assert "R6ZZA" not in [qso.worked for qso in log.qsos]
    assert [finding.line for finding in log.findings if finding.line] == [4]
