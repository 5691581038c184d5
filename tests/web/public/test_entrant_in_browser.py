import re

from tests.chromium import PHONE, is_too_wide, watched_page
from tests.rig import HOUR, address, only, wait_for
from tests.web.public.forms import WITH_UPLOAD
from tests.web.visiting import served


def next_mail(rig):
    mails = []
    wait_for(lambda: mails.extend(rig.new_mail()) or mails)
    return only(mails)


def test_an_entrant_gets_from_a_faulty_log_to_an_accepted_one(make_rig, browser, tmp_path):
    rig = make_rig(["cup"], WITH_UPLOAD)
    _, text = rig.log("R6AAA", category="ОДИНОЧКА", CLUB=None, LOCATION=None, CATEGORY_MODE="?")
    (faulty := tmp_path / "мой отчёт.txt").write_bytes(text.encode("cp1251"))
    with (
        served(rig.home, "--now", rig.now.isoformat()) as (base, _),
        watched_page(browser, base, PHONE, locale="ru", java_script_enabled=False) as page,
    ):
        page.goto(base)
        page.get_by_label("Файл отчёта").set_input_files(faulty)
        page.get_by_role("button", name="Проверить отчёт").click()
        assert page.locator(".verdict").inner_text() == "Отчёт не будет принят: R6AAA"
        assert not is_too_wide(page)

        page.get_by_label("Категория", exact=True).select_option("SOAB-CW")
        page.get_by_label("Район или город, клуб").fill("Сочи")
        page.get_by_role("button", name="Исправить и проверить снова").click()
        page.get_by_label("Откуда вы работали").fill("KR01")
        page.keyboard.press("Enter")
        page.get_by_text("Отчёт будет принят: R6AAA").wait_for()
        with page.expect_download() as download:
            page.get_by_role("button", name="Скачать R6AAA.cbr").click()
        mended = download.value.path().read_bytes()
        assert download.value.suggested_filename == "R6AAA.cbr"
        assert re.findall("QSO:.*", mended.decode()) == re.findall("QSO:.*", text)

        page.get_by_label("Ваша электронная почта").fill(address("R6AAA"))
        page.get_by_role("button", name="Сдать отчёт").click()
        page.get_by_text("Остался один шаг").wait_for()
        page.go_back()
        page.get_by_text("Отчёт будет принят: R6AAA").wait_for()
        page.goto(re.search(r"http://\S+/uploads/\w+", next_mail(rig).text)[0])
        assert rig.rows("messages") == []
        page.get_by_role("button", name="Да, сдать мой отчёт").click()
        receipt = next_mail(rig)
        assert (receipt.kind, receipt.recipient) == ("accepted", address("R6AAA"))
        page.get_by_text("Отчёт принят: R6AAA").wait_for()
        page.get_by_role("link", name="Полученные отчёты").click()
        assert "SOAB-CW" in page.locator("tr[data-call=R6AAA]").inner_text()
    assert rig.rows("blobs", id=rig.rows("files")[0].blob)[0].data == mended


def test_the_searches_work_under_the_content_policy(rig, browser):
    rig.enter()
    now = (rig.contest.deadline + HOUR).isoformat()
    # In a process of its own, since the browser's event loop has this thread.
    with rig.spawn("run", "--once", "--now", now) as closing:
        assert "preliminary results" in closing.communicate()[1]
    with served(rig.home, "--now", now) as (base, _), watched_page(browser, base, locale="ru") as page:
        page.goto(base)
        page.locator("#search").fill("bbb")
        assert page.locator("tr[data-call]:visible").count() == 1
        page.get_by_role("link", name="Смотреть результаты").click()
        page.locator("#search").fill("ccc")
        page.keyboard.press("Enter")
        page.wait_for_url("**/calls/R6CCC.html")
        page.get_by_role("link", name="Страница соревнований").click()
        assert page.url == f"{base}/contests/kuban-2019/"
