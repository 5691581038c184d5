import pytest

from robot.decisions import orders
from robot.decisions.verdict_words import verdict_meant
from robot.formats.failures import READER_FAILED
from robot.formats.model import Finding, Reading
from robot.rules.terms import VERDICTS
from robot.wording import wording
from tests.rig import DAY, JUDGE, address, only
from tests.service.test_closing import SCAN

SAID = {
    "ok": "Зачесть; зачёт; засчитать связь; в зачёт; ОК; Зарахувати; підтвердити; count it; accept",
    "not-in-log": "снять; не засчитывать; незачёт; не зараховувати; don't count; NIL; нет в отчёте; немає у звіті",
    "no-log": "нет отчёта; не надіслав звіт; no log",
    "busted-call": "ошибка в позывном; помилка в позивному; wrong call",
    "busted-exchange": "неверный номер; помилка в номері; bad serial",
    "partner-busted-call": "корреспондент исказил позывной; partner miscopied the call",
    "partner-busted-exchange": "ошибка корреспондента в номере; помилка кореспондента в номері",
    "time-mismatch": "время не совпадает; різний час; wrong time",
    "tour-mismatch": "разные туры; інший тур",
    "band-mismatch": "другой диапазон; wrong band",
    "mode-mismatch": "другой вид работы; wrong mode",
    "systematic-error": "систематическая; systematic",
    "out-of-period": "вне времени; поза часом; out of time",
    "out-of-band": "вне диапазона; поза діапазоном",
    "out-of-category": "вне категории; outside category",
    "barred-station": "запрещённая станция; banned station",
    "over-limit": "сверх лимита; понад ліміт",
    "dupe": "повтор; снять как повтор; дубль; duplicate",
    "too-soon": "слишком рано; надто швидко; too early",
    None: "может быть; не повтор; засчитать, повтор; не снимать; нет ошибки в позывном; unreadable; ",
}


@pytest.mark.parametrize("verdict", SAID)
def test_judges_own_words(verdict):
    said = SAID[verdict].split("; ")
    assert {words: verdict_meant(words) for words in said} == dict.fromkeys(said, verdict)


@pytest.mark.parametrize("language", ["ru", "uk", "en"])
def test_codes_and_the_names_in_a_ubn(language):
    for verdict in VERDICTS[1:]:
        assert verdict_meant(wording(language).say(f"terms.{verdict}")) == verdict_meant(verdict) == verdict


def test_an_unknown_word_gets_a_short_answer_in_the_judges_language(rig):
    rig.enter()
    rig.click(only(rig.run(rig.now + DAY), "digest").links("verdict")[0], "R6CCC", "10", "Подумать")
    answer = only(rig.run()).text.partition("mailto")[0]
    assert "не понял «Подумать»" in answer
    assert "busted" not in answer


def test_our_failure_on_a_transcript_is_not_blamed_on_the_file(rig, monkeypatch):
    rig.deliver(address("R6AAA"), SCAN)
    link = only(rig.run(rig.now + DAY), "digest").links("transcript")[0]
    with monkeypatch.context() as patch:
        patch.setattr(orders, "read_file", lambda name, _: Reading(findings=[Finding(READER_FAILED, "error", name)]))
        rig.click(link, files=[rig.log("R6AAA")])
        assert "сбоя робота" in only(rig.run(), to=JUDGE).text
    assert rig.cli("replay").status == 0
    assert [it.kind for it in rig.rows("decisions")] == ["transcript"]
