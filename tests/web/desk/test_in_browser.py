"""A judge's whole way, in Chromium, with the real server and real mail servers."""

import csv
import re
from functools import partial

import pytest
from playwright.sync_api import expect

from tests.chromium import DESKTOP, PHONE, is_too_wide, watched_page
from tests.rig import DAY, HOUR, JUDGE, address, only, wait_for
from tests.web.scenes import Cup, RigBesideBrowser, picture
from tests.web.visiting import served

expect.set_options(timeout=60_000)


@pytest.fixture
def cup(tmp_path, imap, smtp):
    return Cup(partial(RigBesideBrowser, tmp_path / "home", imap, smtp))


def at_desk(rig):
    return served(rig.home, "--now", rig.now.isoformat())


def mail_until(rig, is_awaited):
    mails = []
    wait_for(lambda: mails.extend(rig.new_mail()) or any(map(is_awaited, mails)))
    return next(filter(is_awaited, mails))


def press(within, name):
    within.get_by_role("button", name=name, exact=True).click()


def when_judged(page):
    wait_for(lambda: not page.request.get(page.url.split("/desk/")[0] + progress_of(page)).json()["behind"])
    page.goto(page.url.partition("#")[0])


def progress_of(page):
    return re.search(r"/desk/contest/[^/]+/", page.url)[0] + "progress"


def fits_phone_and_desktop(page, paths):
    root = re.match(r".*/desk/contest/[^/]+/", page.url)[0]
    for path in paths:
        assert page.goto(root + path).status == 200
        for viewport in (PHONE, DESKTOP):
            page.set_viewport_size(viewport)
            assert not is_too_wide(page), path


def drop(page, name, data):
    page.evaluate(
        """([name, bytes]) => {
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
            document.dispatchEvent(new DragEvent("drop", {dataTransfer}));
        }""",
        [name, list(data)],
    )


def test_a_judge_from_sign_in_through_a_repair_and_a_protest_to_sign_off(cup, browser):
    rig = cup.rig
    with watched_page(browser, "http://127.0.0.1:", locale="ru") as page:
        with at_desk(rig) as (base, _):
            page.goto(f"{base}/desk/")
            page.get_by_label("Ваш адрес").fill(JUDGE)
            press(page, "Прислать ссылку")
            page.goto(re.search(r"http://[\w.:/-]+", mail_until(rig, lambda it: it.recipient == JUDGE).text)[0])
            press(page, "Войти")

            # The page renews itself when the first judging is over.
            repair = page.locator("#the-review article")
            expect(repair).to_contain_text(f"Что изменится: {cup.hasty}")
            assert page.locator("img.scan").evaluate("it => it.decode().then(() => it.naturalWidth)") == 700
            pages = ["entries", f"receipt/{cup.held}", f"receipt/{cup.scan}", f"entry?call={cup.twice}", "standings"]
            fits_phone_and_desktop(page, [*pages, "letters", "mail", "mail/1", "message/1", "rules", "decide/set", ""])
            repair.get_by_label("Причина").fill("Часы спешили")
            repair.get_by_label("Причина").press("Enter")
            assert rig.rows("decisions") == []
            press(repair, "Принять исправление")
            expect(page.locator(".notice.good")).to_contain_text("время связей сдвинуто на 7 мин назад")
            when_judged(page)

            page.locator("#held-logs").get_by_label("Отметить все").check()
            press(page.locator("form#held"), "Отклонить")
            expect(page.locator("#held-logs")).to_have_count(0)
            when_judged(page)

        ubns = rig.close()
        with (rig.folder / "qsos.csv").open(encoding="utf-8") as table:
            lost = next(row for row in csv.DictReader(table) if row["verdict"] == "busted-exchange")
        confirmed = int(rig.results()[lost["call"]].split(",")[4])
        ubn = only(ubns, "ubn", address(lost["call"]))
        protest = {"text": f"Прошу засчитать строку {lost['line']}.", "in_reply_to": ubn.headers["Message-ID"]}
        rig.deliver(ubn.recipient, ("запись.png", picture()), **protest)
        rig.run(rig.now + HOUR)

        with at_desk(rig) as (base, _):
            page.goto(f"{base}/desk/")
            when_judged(page)
            page.get_by_role("link", name="Протест № 3").click()
            fits_phone_and_desktop(page, ["decisions", "results", "letter/3"])
            line = page.locator(".qsos li").first
            expect(line.locator(".quote")).to_have_count(2)
            page.get_by_label("Ответ участнику").fill("Связь засчитана.")
            line.get_by_label(lost["line"]).check()
            page.get_by_label("Засчитать или снять").select_option(label="Засчитать")
            press(page, "Пересудить связь")
            expect(page.locator(".qsos li.kept")).to_have_count(1)
            press(page, "Отправить ответ")
            assert mail_until(rig, lambda it: "Связь засчитана." in it.text).recipient == ubn.recipient
            when_judged(page)
        assert int(rig.results()[lost["call"]].split(",")[4]) == confirmed + 1

        rig.run(rig.now + 4 * DAY)
        with at_desk(rig) as (base, _):
            page.goto(f"{base}/desk/contest/cup/results")
            page.get_by_role("link", name="Утвердить результаты").click()
            press(page, "Утвердить результаты")
            expect(page.locator(".stage")).to_have_text("Окончательные результаты")
            with page.expect_download() as download:
                page.get_by_role("link", name="protocol.xlsx").click()
            assert download.value.path().read_bytes() == (rig.folder / "protocol.xlsx").read_bytes()
            mail_until(rig, lambda it: any(name.endswith(".pdf") for name in it.files))
    assert [it.judge for it in rig.rows("decisions", kind="sign")] == [JUDGE]


def test_a_judge_with_no_mailbox_chooses_a_folder_and_then_drops_a_file(cup, browser, tmp_path):
    (late_name, late), *files = cup.files.items()
    (tmp_path / "Отчёты" / "вторник").mkdir(parents=True)
    for _, (name, data) in files:
        (tmp_path / "Отчёты" / "вторник" / name).write_bytes(data)
    with served(tmp_path / "own") as (base, link), watched_page(browser, base, locale="uk") as page:
        page.goto(link)
        press(page, "Увійти")
        page.get_by_label("Змагання").first.select_option("kuban-2019")
        page.get_by_label("Або цілу теку").set_input_files(tmp_path / "Отчёты")
        press(page, "Перевірити звіти")
        expect(page.locator("#the-review")).to_contain_text(cup.hasty)
        fits_phone_and_desktop(page, ["", "entries", "results", "files"])
        drop(page, *late)
        expect(page.locator("#files")).to_contain_text(late_name)

        page.goto(f"{base}/desk/contests")
        for _, file in files[:2]:
            drop(page, *file)
        wait_for(lambda: page.locator("input[type=file]").first.evaluate("it => it.files.length") == 2)
