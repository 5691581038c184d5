import io
import re
from itertools import pairwise

import pytest
from msgspec.structs import replace
from pypdf import PdfReader

from robot.errors import ConfigError
from robot.formats.model import Operator
from robot.reports.certificate_text import drawable, width_of
from robot.reports.certificates import certificate_pdfs
from robot.rules.schema import Award
from robot.wording import Wording, wording
from tests.builders import cabrillo, contest, entry, judged

KUBAN = contest("kuban-2019")
TEAM = ["Ключев Лев Маркович, 17.05.2003, КМС", "Эфиров Борис Ильич, 1957, тренер", "Волнин Глеб Ильич, 2004, 2"]


def pair(rules=KUBAN, **headers):
    return [
        entry(rules, cabrillo(rules, "R6AXA", ["3520 CW 1601 599 001 R7BYB 599 001"], **headers)),
        entry(rules, cabrillo(rules, "R7BYB", ["3520 CW 1601 599 001 R6AXA 599 001"], **headers)),
    ]


def pdfs(results, words=None, final=True):
    return {it.call: pdf for it, pdf in certificate_pdfs(results, lambda _: words or wording("ru"), final=final)}


def pages(pdf):
    return [" ".join(page.extract_text(extraction_mode="layout").split()) for page in PdfReader(io.BytesIO(pdf)).pages]


def test_diplomas_come_first_and_say_what_was_won():
    rules = replace(KUBAN, awards=(Award("certificate"), Award("medal", places=1), Award("diploma", "Эфир", places=1)))
    diploma, certificate = pages(pdfs(judged(rules, *pair()))["R6AXA"])
    for part in ("R6AXA", "Образцов Олег Петрович", "Кубок Кубани 2019", "20 декабря 2019 г.", "РО СРР", "SOAB-MIX"):
        assert part in diploma
        assert part in certificate
    assert all(part in diploma for part in ("ДИПЛОМ «Эфир»", "за 1 место", "4 очка, 1 связь", "Главный судья"))
    assert all(part in certificate for part in ("СЕРТИФИКАТ", "за участие", "1 место из 2"))
    assert not re.search(r"1961|Тихая|(?i:предварительные)", diploma + certificate)


def test_only_entries_with_a_diploma_or_certificate_get_a_file():
    rules = replace(KUBAN, awards=(Award("medal"), Award("certificate", min_confirmed=1)))
    assert set(pdfs(judged(rules, *pair(), cabrillo(KUBAN, "R6CZC")))) == {"R6AXA", "R7BYB"}


def test_each_operator_gets_a_page_and_the_coach_is_named_as_such():
    rules = replace(KUBAN, awards=(Award("diploma", places=3, each_operator=True, coach=True),))
    first, second, coach = pages(pdfs(judged(rules, *pair(category="MOAB", OPERATORS=TEAM)))["R6AXA"])
    assert "R6AXA Ключев Лев Маркович в составе команды" in first
    assert "R6AXA Волнин Глеб Ильич в составе команды" in second
    assert "R6AXA Эфиров Борис Ильич тренер команды" in coach


def test_each_entrant_is_addressed_in_its_own_language_and_a_draft_is_marked():
    languages = {"R6AXA": "uk", "R7BYB": "en"}
    made = certificate_pdfs(judged(KUBAN, *pair()), lambda sheet: wording(languages[sheet.call]), final=False)
    ukrainian, english = (pages(pdf) for _, pdf in made)
    assert "за 1 місце" in ukrainian[0]
    assert "for 1st place" in english[0]
    assert all("РЕЗУЛЬТАТИ ПОПЕРЕДНІ" in page for page in ukrainian)
    assert all("PRELIMINARY" in page for page in english)


@pytest.mark.parametrize(
    "names",
    [
        ["Константинопольская-Преображенская Апполинария Максимилиановна"],
        [f"Преображенский Максимилиан Константинович{letter}" for letter in "абвгдежз"],
        ["Ш" * 200],
    ],
)
def test_long_texts_stay_whole_inside_the_frame_and_clear_of_each_other(names):
    long = "Открытое первенство области по радиосвязи на коротких волнах среди учащихся и ветеранов радиоспорта"
    rules = replace(KUBAN, title=long, organiser=f"{long} {long}", awards=(Award("diploma", long, places=1),))
    ours, theirs = pair()
    ours.logs[0].name, ours.logs[0].operators = names[0], [Operator(name) for name in names]
    (page,) = PdfReader(io.BytesIO(pdfs(judged(rules, ours, theirs))["R6AXA"])).pages
    lines = []

    def note(text, matrix, position, font, size):
        if text.strip() and not matrix[4]:
            face = font["/BaseFont"].rpartition("-")[2]
            lines.append((position[4], position[5], width_of(text.strip(), f"PT_Sans-Web-{face}", size), size))

    assert "".join(",".join(names).split()) in "".join(page.extract_text(visitor_text=note).split())
    assert len(lines) > 12
    assert all(left > 60 and left + width < 535 and 50 < y < 790 - size for left, y, width, size in lines)
    lines.sort(key=lambda line: line[1])
    assert all(upper[1] - lower[1] >= lower[3] for lower, upper in pairwise(lines))


def test_a_name_is_plain_text_without_private_details():
    ours, theirs = pair()
    ours.logs[0].name = "<b>Олег</b> (&amp;) oleg@example.org"
    assert "<b>Олег</b> (&amp;) […]" in pages(pdfs(judged(KUBAN, ours, theirs))["R6AXA"])[0]


def test_characters_that_the_font_lacks_degrade():
    assert drawable("Ґалаґан Їжак Мар’яна Ўладзімір") == "Ґалаґан Їжак Мар’яна Ўладзімір"
    assert drawable("Nguyễn 📻 Олег 山") == "Nguyen Олег ?"


def test_the_bytes_depend_on_nothing_but_the_entry():
    results = judged(KUBAN, *pair())
    first = pdfs(results)
    pdfs(results, wording("uk"))
    assert pdfs(results) == first
    assert PdfReader(io.BytesIO(first["R6AXA"])).metadata.creation_date.year == 2000


def test_a_mistake_in_the_users_colours_is_explained(tmp_path):
    (tmp_path / "templates").mkdir()
    (tmp_path / "templates/certificate.toml").write_text(wording("ru").render("certificate.toml").replace("#1C", "x"))
    with pytest.raises(ConfigError, match=r"certificate\.toml.*ink"):
        pdfs(judged(KUBAN, *pair()), Wording("ru", tmp_path))
