import pytest

from robot.decisions import orders
from robot.decisions.verdict_words import is_plain_removal, verdict_meant
from robot.formats.failures import READER_FAILED
from robot.formats.model import Finding, Reading
from robot.rules.terms import VERDICTS
from robot.wording import wording
from tests.rig import DAY, JUDGE, address, only
from tests.service.test_closing import SCAN

SAID = {
    "ok": "Зачесть; зачёт; засчитать связь; в зачёт; ОК; Зарахувати; підтвердити; count it; accept; "
    "зарахувати обидва; не знімати; не снимать; do not remove; не повтор, зарахувати; засчитать, это не повтор; "
    "зарахувати, будь ласка; not a dupe, count both",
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
    None: "может быть; не повтор; засчитать, повтор; не повтор, снять; "
    "не знаю, засчитать; нет ошибки в позывном; unreadable; ",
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


def test_only_words_without_a_cause_are_a_plain_removal():
    assert all(map(is_plain_removal, ["снять", "зняти обидва", "Remove, please", "не засчитывать"]))
    assert not any(map(is_plain_removal, ["NIL", "not-in-log", "снять, нет в отчёте", "не снимать"]))


def test_a_removed_line_is_given_no_cause(rig):
    rig.enter()
    rig.click(only(rig.close(), "results").links("verdict")[0], "R6AAA", "9", "снять", "Вне участка.")
    notice = only(rig.run(), "notice", address("R6AAA")).text
    ubn = (rig.folder / "ubn/R6AAA.txt").read_text(encoding="utf-8")
    (page,) = (it.read_text(encoding="utf-8") for it in (rig.folder / "site").rglob("R6AAA.html"))
    for text in (notice, ubn, page):
        assert "снята судьями" in text
        assert "Вне участка." in text
        assert "нет в отчёте корреспондента" not in text.lower()
        assert "этой связи в нём нет" not in text
    cases = rig.cli("cases").out
    assert "removed by the judges" in cases or "снята судьями" in cases
    assert [it.value for it in rig.rows("decisions")] == ["not-in-log"]
