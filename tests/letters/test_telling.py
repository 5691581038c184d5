"""Who is told what."""

import pytest

from robot.formats.model import Header, Log
from robot.service.inbox.letters.courtesy import is_courtesy
from robot.service.inbox.letters.signs.remarks import asks_to_be_check_log, words_to_judges
from tests.letters.test_letters import HOME, A, B, to
from tests.rig import DAY, HOUR, JUDGE, only


@pytest.mark.parametrize(
    "text",
    [
        "Спасибо, всё понял.",
        "Спасибо за проделанную работу! Здоровья и удачи в новом году!",
        "Спасибо, Иван Петрович, всё понял. 73!",
        "Благодарю за разъяснение, вопросов больше нет.",
        "Спасибо\n\n--\nЭто сообщение проверено на вирусы антивирусом Avast.\nhttps://www.avast.com/antivirus",
        "Дякую, все зрозумів. Міцного здоров'я та мирного неба!",
        "Understood, thanks for the explanation.\n\nVirus-free. www.avg.com <https://www.avg.com/sig?a=1>",
        "Thanks for all your hard work!\nThis email has been checked for viruses by AVG antivirus software.",
    ],
)
def test_thanks(text):
    assert is_courtesy(text)


@pytest.mark.parametrize(
    "text",
    [
        "Спасибо, не понял.",
        "Спасибо, всё понял. А диплом?",
        "Спасибо за ноль очков",
        "Понял, но связь была",
        "Дякую, не зрозумів",
        "Thanks, that makes no sense",
        "Спасибо\nЭто сообщение проверено на вирусы антивирусом Avast. Верните связь",
        "Спасибо\nwww.avast.com\nСтрока 10 верна",
    ],
)
def test_more_than_thanks(text):
    assert not is_courtesy(text)


@pytest.mark.parametrize(
    ("remark", "is_shown", "is_request"),
    [
        ("Звіт лише для контролю", True, True),
        ("Please use as checklog", True, True),
        ("Прошу в зачёт не ставить", True, True),
        ("Отчёт не для контроля", True, False),
        ("Часы отставали на 5 минут", True, False),
        ("Моя категория SOAB-CW", True, False),
        ("Спасибо судьям за терпение! 73", False, False),
        ("IC-718, 100 W, Inv V. Прохождение слабое, мешал сосед", False, False),
        ("Nice contest, poor condx on 40 m. CU next year", False, False),
    ],
)
def test_remarks(remark, is_shown, is_request):
    log = Log("a.edi", "edi", "R6AAA", headers=[Header(1, "REMARKS", remark)])
    assert words_to_judges([log]) == (remark if is_shown else "")
    assert asks_to_be_check_log(remark) == is_request


def test_words_inside_a_log_reach_the_judges_once(rig):
    for club in ("Один", "Другой"):
        rig.deliver(A, rig.log("R6AAA", SOAPBOX="Прошу принять только для контроля", CLUB=club))
    rig.deliver(B, rig.log("R6BBB", SOAPBOX="Извините, часы отставали"))
    digest = only(rig.run(rig.now + DAY), "digest")
    assert digest.text.count("только для контроля\n") == 1
    assert "часы отставали" in digest.text
    rig.click(digest.links("checklog")[0])
    rig.run(rig.contest.deadline - 2 * HOUR)
    assert [(it.kind, it.call) for it in rig.rows("decisions")] == [("checklog", "R6AAA")]
    rig.deliver(HOME, rig.log("R6CCC", SOAPBOX="Check log only"))
    assert "Check log only" in only(rig.run(), to=JUDGE).text


def test_both_addresses_are_told_of_a_change_and_of_its_undoing(rig):
    rig.enter()
    rig.run()
    for order, left, new in ((("address", "R6AAA", HOME), A, HOME), (("undo", "1"), HOME, A)):
        rig.decide(*order)
        sent = rig.run()
        assert "другой адрес" in only(sent, to=left).text
        assert "В силе" in only(sent, to=new).text


def test_a_log_for_a_contest_that_is_not_set_up_is_kept_and_the_judges_are_told(rig):
    rig.enter()
    rig.close()
    rig.run(rig.now + 4 * DAY)
    rig.now = rig.now.replace(year=2020, day=19)
    for sender, (name, text) in ((A, rig.log("R6AAA")), (B, rig.log("R6BBB"))):
        rig.deliver(sender, (name, text.replace("2019-12-20", "2020-12-18")))
    rig.deliver(HOME, rig.log("R6DDD"))
    sent = rig.run()
    assert "ничего не меняйте" in only(sent, to=A).text
    assert "18.12.2020" in only(sent, to=JUDGE).text
    assert "не принят" in only(sent, to=HOME).headers["Subject"]


def test_a_coachs_words_that_name_nobody_are_nobodys_and_his_logs_stand(rig):
    rig.deliver(HOME, *(rig.log(call) for call in ("R6AAA", "R6BBB", "R6CCC")), subject="", text="Отчёты ребят")
    rig.run()
    rig.deliver(HOME, subject="", text="Когда будут итоги?")
    (answer,) = to(rig.run(), HOME)
    assert [it.call for it in rig.rows("protests")] == ["", ""]
    assert answer.headers["Subject"].startswith("Письмо передано судьям")
    assert "Отчёты R6AAA, R6BBB, R6CCC у судей" in answer.text
