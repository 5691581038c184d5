"""Repairs in the words that judges type."""

import pytest

from robot.decisions.orders import Order, OrderError
from robot.decisions.repairing.durations import minutes_typed
from robot.decisions.table import KINDS, as_columns, from_columns, from_ruling
from robot.folders.decisions.records import FolderRecords
from robot.judging.model import Ruling
from robot.store.rows import Decision
from robot.wording import wording
from tests.builders import contest, edi, entry
from tests.repairs.scene import CALL, KUBAN, bound, log, qsos

SOUTH = contest("south-russia-2016")
RECORDS = ["2310 R6BBB 001 001 KN96AA", "2312 R6CCC 002 001 KN96AB"]


def hf(text=None):
    return FolderRecords(KUBAN, [entry(KUBAN, text or log()), entry(KUBAN, log(call="R6BBB", category="CHECKLOG"))])


def vhf():
    return FolderRecords(SOUTH, [entry(SOUTH, *(edi(CALL, "KN95AA", band, RECORDS) for band in (144, 432)))])


def decided(records, kind, *typed, call=CALL):
    names = [argument.name for argument in KINDS[kind].arguments]
    arguments = dict.fromkeys(names, "") | dict(zip(names, (call, *typed), strict=False))
    return KINDS[kind].check(Order(kind, arguments, "chief"), records)


@pytest.mark.parametrize(
    ("minutes", "spellings"),
    [
        (-180, ["-3 ч", "−3ч.", "- 3 часа", "на три часа назад", "-3h", "минус 3 часа", "-3:00", "-180", "-3 години"]),
        (7, ["+7 минут", "+7", "на 7 мин вперёд", "+7 хв", "часы отстают на 7 минут", "7 min later"]),
        (-60, ["на час назад", "на годину назад", "часы спешат на час", "an hour back"]),
        (-1440, ["-1 день", "на сутки назад", "-1d", "-24 ч"]),
        (90, ["+1:30", "+1,5 ч", "+1 ч 30 мин", "на полтора часа позже", "+1:30 ч", "+1ч30"]),
        (-30, ["на полчаса раньше"]),
    ],
)
def test_shifts(minutes, spellings):
    assert [minutes_typed(typed, "ru") for typed in spellings] == [minutes] * len(spellings)


@pytest.mark.parametrize("typed", ["3 ч", "+3 часа назад", "", "-0", "-1 год", "-1 месяц", "-0,5", "-1 день 3", "-1 2"])
def test_an_unclear_shift_is_refused(typed):
    with pytest.raises(OrderError):
        minutes_typed(typed, "ru")


def test_the_ukrainian_hour_is_no_year():
    assert minutes_typed("-2 год.", "uk") == -120


@pytest.mark.parametrize(
    ("records", "span", "spellings"),
    [
        (hf, (10, 12, ""), ["строки 10-12", "10 – 12", "с 10 по 12", "стр. 10..12", "рядки з 10 до 12"]),
        (hf, (12, 14, ""), ["с 12", "12-", "с 12 до конца", "12-99", "со строки 12"]),
        (hf, (11, 11, ""), ["11", "строка 11", "№11"]),
        (hf, (0, 0, ""), ["", "все", "весь отчёт", "all"]),
        (hf, (0, 0, "80m"), ["80 м", "80m:", "3,5 МГц"]),
        (vhf, (0, 0, "432"), ["432", "70 см", "432:", "файл r6aaa_432.edi"]),
        (vhf, (11, 12, "144"), ["144:11-12", "144 МГц, строки 11-12", "144 11-12"]),
    ],
)
def test_lines(records, span, spellings):
    shifts = [decided(records(), "shift", "+5", typed) for typed in spellings]
    assert [(it.line, it.last_line, it.band) for it in shifts] == [span] * len(spellings)


@pytest.mark.parametrize(
    ("records", "typed", "meant"),
    [
        (hf, ("диапазон", "80 м"), ("band", "80m")),
        (hf, ("Вид работы", "телеграф"), ("mode", "CW")),
        (hf, ("позывной", "r6аab"), ("call", "R6AAB")),
        (hf, ("номера", "−1"), ("serial", "-1")),
        (hf, ("номер", "007", "10"), ("serial", "7")),
        (hf, ("колонки",), ("columns", "swapped")),
        (hf, ("район", "кr-05"), ("LOCATION", "KR05")),
        (hf, ("фамилия", "Образцев"), ("NAME", "Образцев Олег Петрович")),
        (hf, ("ФИО", "Примеров П. И."), ("NAME", "Примеров П. И.")),
        (hf, ("club", "Клуб «Волна»"), ("CLUB", "Клуб «Волна»")),
        (vhf, ("локатор", "kn95 ab"), ("locator", "KN95AB")),
        (vhf, ("PBand", "1296 МГц", "432"), ("PBAND", "1296")),
    ],
)
def test_what_is_set(records, typed, meant):
    decision = decided(records(), "set", *typed)
    assert (decision.item, decision.value) == meant
    assert from_columns(Decision("contest", judge="chief", at=None, reason="", **as_columns(decision))) == decision
    assert all(decision.call in decision.wording(wording(language)) for language in ("ru", "uk", "en"))


@pytest.mark.parametrize(
    ("records", "order", "cause"),
    [
        (hf, ("shift", "+5", "1-3"), "no-lines"),
        (hf, ("shift", "+5", "10-11, 13-14"), "lines"),
        (hf, ("shift", "+5", "10, 13"), "lines"),
        (vhf, ("shift", "+5", "11-12"), "which-file"),
        (vhf, ("set", "band", "144"), "which-band"),
        (hf, ("set", "call", "R6BBB/P"), "call-taken"),
        (hf, ("set", "call", "Иванов"), "call"),
        (hf, ("set", "band", "2 м"), "band"),
        (hf, ("set", "mode", "RTTY"), "mode"),
        (hf, ("set", "serial", "1"), "one-serial"),
        (hf, ("set", "погода", "ясно"), "item"),
        (hf, ("set", "фамилия", "Кузьмин"), "whole-name"),
        (hf, ("set", "CLUB", "Волна", "10-12"), "whole-log"),
        (hf, ("set", "CLUB"), "no-value"),
        (hf, ("rank",), "no-check-log"),
    ],
)
def test_a_mistake_is_refused_with_its_cause(records, order, cause):
    with pytest.raises(OrderError) as refusal:
        decided(records(), *order)
    assert refusal.value.key.endswith(f".cannot-{cause}")
    assert all(wording(language).say(refusal.value.key, **refusal.value.values) for language in ("ru", "uk"))


@pytest.mark.parametrize(
    "ruling",
    [
        bound(Ruling("shift", CALL, "-1447", 10, last_line=12), log()),
        bound(Ruling("set", CALL, "+1", 11, last_line=11, item="serial"), log()),
        bound(Ruling("set", CALL, "SSB", band="80m", item="mode"), log()),
        Ruling("set", CALL, "R6AAB", item="call"),
        Ruling("forgive", CALL),
        Ruling("rank", "R6BBB", next(iter(KUBAN.categories))),
        Ruling("category", CALL, next(iter(KUBAN.categories))),
        Ruling("checklog", CALL),
        Ruling("disqualify", CALL),
    ],
)
def test_a_proposal_becomes_the_decision_with_that_ruling_and_only_once(ruling):
    records = hf()
    decision = from_ruling(ruling, records)
    assert decision.ruling() == ruling
    records.record(decision, "chief", "")
    with pytest.raises(OrderError):
        from_ruling(ruling, records)


def test_a_proposal_for_a_log_that_has_since_changed_is_refused():
    with pytest.raises(OrderError, match="has changed"):
        from_ruling(bound(Ruling("shift", CALL, "-20"), log(qsos(late=20))), hf())
