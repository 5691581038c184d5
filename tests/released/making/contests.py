"""Three contests, each stopped for a backup and then finished. Their logs leave a reader nothing to guess."""

from itertools import combinations

from robot.demo.servers import Certificates, SmtpServer
from tests.builders import edi
from tests.released.making.files import zipped
from tests.released.making.recording import Recorder
from tests.rig import DAY, HOUR, JUDGE, address, kinds, only
from tests.servers import start_imap

CALLS = ("R6AXA", "R6BXB", "R6CXC", "R6DXD", "R6EXE", "R6FXF", "R6GXG", "R6HXH", "R6IXI")
A, B, C, D, E, F, G, H, UNWELCOME = CALLS
RIVAL = "second-address@example.org"
# The home's own rule, which lets one file hold two stations' logs.
ANY_FILE_NAME = '[kuban-2019.log]\nfile_name = ""\n'
FIRST_QSO_LINE = 9


def kuban_qsos():
    """Everyone works everyone once. B and C each miscopy A's serial."""
    qsos = {call: [] for call in CALLS}
    for number, (one, other) in enumerate(combinations(CALLS, 2)):
        head = f"3520 CW {16 + number // 20}{number % 20 * 3:02}"
        mine, theirs = len(qsos[one]) + 1, len(qsos[other]) + 1
        copied = mine + 70 if one == A and other in (B, C) else mine
        qsos[one].append(f"{head} 599 {mine:03} {other} 599 {theirs:03}")
        qsos[other].append(f"{head} 599 {theirs:03} {one} 599 {copied:03}")
    return qsos


def typed_table(call, qsos):
    rows = []
    for qso in qsos:
        khz, mode, time, report, serial, worked, *received = qso.split()
        rows.append("\t".join([khz, mode, time, f"{report} {serial}", worked, " ".join(received)]))
    return f"{call}.txt", "\n".join(
        [f"CALLSIGN: {call}", "CATEGORY-OPERATOR: SOAB-MIX", "LOCATION: KR01", "", *rows, ""]
    )


def take_kuban_logs(rig):
    """Leaves G's typed table held, and gives the digest that says so."""
    qsos = kuban_qsos()
    logs = {call: rig.log(call, qsos[call]) for call in CALLS}
    rig.deliver(address(A), rig.log(A, qsos[A][:3]))
    rig.deliver(address(A), logs[A])
    rig.deliver(address(B), (logs[B][0], logs[B][1].encode("cp1251")))
    rig.deliver(address(C), ("log.zip", zipped([logs[C]])))
    rig.deliver("club@example.org", ("club.cbr", logs[D][1] + logs[E][1]))
    rig.deliver(address(F), (f"{F}.pdf", b"%PDF-1.4 a scanned log"))
    rig.deliver(address(G), typed_table(G, qsos[G]))
    rig.deliver(address(H), logs[H])
    rig.deliver(address(UNWELCOME), logs[UNWELCOME])
    assert kinds(rig.run()) == ["accepted"] * 8 + ["held"] * 2

    transcript = rig.home / logs[F][0]
    transcript.write_bytes(logs[F][1].encode())
    rig.decide("transcript", F, transcript, "--reason", "Набрано со скана.")
    rig.decide("verdict", B, FIRST_QSO_LINE, "ok", "--reason", "Есть запись.")
    rig.decide("reject", UNWELCOME, "--reason", "Нет разрешения.")
    rig.decide("disqualify", A, "--reason", "По ошибке.")
    rig.decide("undo", 4)
    rig.decide("category", H, "SOAB-CW")
    rig.decide("penalty", D, "25%", "--reason", "Широкий сигнал.")
    rig.decide("extend", "2019-12-25")
    return only(rig.run(rig.now + DAY), "digest"), logs


def intake(rig, folder):
    digest, logs = take_kuban_logs(rig)
    rig.deliver(RIVAL, logs[B])
    rig.decide("penalty", E, "3", "--reason", "Вне участка.")
    rig.run_without_sending()
    rig.back_up(folder)

    rig.deliver(RIVAL, logs[B], text="Ещё раз.")
    rig.step("the owner has been warned of this rival already", silent_to=[address(B)])
    rig.click(digest.links("admit")[0], "Форма соблюдена.")
    rig.step("the old digest's link admits the held log")
    rig.click(digest.links("reject")[0], "Передумал.")
    rig.step("that has spent the case's other links", silent_to=[address(G)])
    rig.click(digest.links("verdict")[0], C, str(FIRST_QSO_LINE), "ok", "Есть запись.")
    rig.step("an old link with a form overrules a QSO of the log from a zip")
    rig.click(digest.links("undo")[0], "7")
    rig.step("an old link undoes an old penalty")
    rig.deliver(address(UNWELCOME), logs[UNWELCOME], text="Разрешение получено.")
    rig.step("a rejection by call does not reach a later log")
    rig.decide("reject", 11)
    rig.decide("reject", 12)
    rig.step("the judges reject the rival's copies")
    rig.finish()


def protests(rig, folder):
    digest, _ = take_kuban_logs(rig)
    rig.click(digest.links("admit")[0], "Форма соблюдена.")
    rig.run()
    ubns = rig.run(rig.contest.deadline + 2 * DAY + HOUR)
    rig.decide("penalty", E, "3", "--reason", "Вне участка.")
    rig.decide("penalty", H, "2", "--reason", "Вне участка.")
    ruled = only(rig.run(), "notice", address(H))
    rig.reply(only(ubns, "ubn", address(C)), f"Строка {FIRST_QSO_LINE} верна, есть запись.")
    case = only(rig.run(rig.now + HOUR), "notice", JUDGE)
    rig.decide("penalty", G, "1", "--reason", "Отчёт не по форме.")
    rig.run_without_sending()
    rig.back_up(folder)

    rig.reply(ruled, "Со штрафом не согласен, прошу пересмотреть.")
    rig.step("a reply to an old notice of a penalty is a protest")
    rig.reply(only(ubns, "ubn", address(A)), "Прошу проверить вторую связь.")
    rig.step("a reply to an old UBN is a protest")
    rig.decide("answer", 2, "Штраф остаётся.")
    rig.decide("answer", 3, "Связь проверена.")
    rig.step("the new protests are answered")
    rig.step("the old protest still holds the final results", rig.now + 5 * DAY, silent_to=[address(B)])
    rig.click(case.links("verdict")[0], str(FIRST_QSO_LINE), "ok", "Запись прослушана.")
    rig.step("the old protest's link overrules the QSO")
    rig.click(case.links("answer")[0], "Протест удовлетворён.")
    rig.step("its other link answers it")
    rig.finish()


def band_files():
    """Each station's EDI files by band. All four work one another on 144 and 432 MHz, and the first two on 1296."""
    locators = {"R6AXA": "KN95MA", "R6HXB": "LN05IK", "R6LXC": "KN97UF", "R6YXD": "LN04BO"}
    files = {call: {} for call in locators}
    for hour, band, calls in ((22, 144, [*locators]), (23, 432, [*locators]), (0, 1296, [*locators][:2])):
        records = {call: [] for call in calls}
        for number, (one, other) in enumerate(combinations(calls, 2)):
            time, mine, theirs = f"{hour:02}{number * 7:02}", len(records[one]) + 1, len(records[other]) + 1
            records[one].append(f"{time} {other} {mine:03} {theirs:03} {locators[other]}")
            records[other].append(f"{time} {one} {theirs:03} {mine:03} {locators[one]}")
        for call in calls:
            files[call][band] = (f"{call}_{band}.edi", edi(call, locators[call], band, records[call]))
    return files


def bands(rig, folder):
    files = band_files()
    zipper, bare, piecemeal, slow = files
    rig.deliver(address(zipper), (f"{zipper}.zip", zipped(files[zipper].values())))
    rig.deliver(address(bare), *files[bare].values())
    rig.deliver(address(piecemeal), files[piecemeal][144])
    rig.deliver(address(piecemeal), files[piecemeal][432])
    assert kinds(rig.run()) == ["accepted"] * 4
    rig.decide("verdict", zipper, "432:12", "not-in-log", "--reason", "Связь через ретранслятор.")
    digest = only(rig.run(rig.now + DAY), "digest")
    rig.deliver(address(slow), files[slow][144])
    rig.run_without_sending()
    rig.back_up(folder)

    rig.deliver(address(slow), files[slow][432])
    rig.step("a new band joins a stored one")
    rig.click(digest.links("verdict")[0], bare, "1296:11", "not-in-log", "Связь через ретранслятор.")
    rig.step("an old link overrules a QSO of one band")
    rig.finish()


def write(folder, scratch):
    certificates = Certificates(scratch / "certificates")
    stories = (
        (intake, "kuban-2019", ANY_FILE_NAME),
        (protests, "kuban-2019", ANY_FILE_NAME),
        (bands, "south-russia-2016", ""),
    )
    for story, contest, rules in stories:
        with start_imap(certificates) as imap, SmtpServer(certificates) as smtp:
            story(Recorder(scratch / story.__name__, imap, smtp, (contest,), rules), folder / story.__name__)
