import io

import pytest
from msgspec.structs import replace
from pypdf import PdfReader

from robot.reports.certificate_design import Face
from robot.reports.certificate_text import load_fonts
from robot.reports.certificates import certificate_pdf, certificate_sources, renumbered
from robot.wording import wording

WORDS = wording("ru")
FACE = Face(*["Текст 7"] * 15, is_diploma=False, place=None)
ALL_LETTERS = "".join(map(chr, [*range(33, 123), *range(0x410, 0x450)]))


def pages(standing, **changes):
    return [replace(FACE, standing=text, **changes) for text in (standing, "", f"SO-80 {standing[::-1]}")]


@pytest.mark.parametrize(
    "standing",
    ["SO-160 — место {} из {}", "м² №{} (\\{})\n%digits\n", ALL_LETTERS + " {} {}", "{} " + "Клуб 1 " * 200 + "{}"],
    ids=["usual", "odd marks", "many letters", "cut short"],
)
def test_new_digits_give_the_file_that_drawing_gives(standing):
    old, new = pages(standing.format(111, 12345)), pages(standing.format(908, 76540))
    assert certificate_sources(old, WORDS) == certificate_sources(new, WORDS)
    pdf = renumbered(certificate_pdf(old, WORDS), new)
    assert pdf == certificate_pdf(new, WORDS)
    assert "908" in PdfReader(io.BytesIO(pdf), strict=True).pages[0].extract_text()


def test_a_new_score_gives_the_file_that_drawing_gives():
    old, new = pages("место 15", score="238 очков, 66 связей"), pages("место 27", score="190 очков, 59 связей")
    assert certificate_sources(old, WORDS) == certificate_sources(new, WORDS)
    assert renumbered(certificate_pdf(old, WORDS), new) == certificate_pdf(new, WORDS)


def test_a_text_with_more_letters_than_there_are_codes_is_drawn_again():
    letters = "".join(chr(code) for code in sorted(load_fonts()) if chr(code).isalpha())
    faces = [replace(FACE, organiser=letters[:200], standing=f"{letters[200:320]} 12")]
    assert renumbered(certificate_pdf(faces, WORDS), faces) is None


def test_a_longer_number_or_a_final_paper_is_drawn_again():
    assert certificate_sources(pages("9"), WORDS) != certificate_sources(pages("10"), WORDS)
    final, other = pages("8", preliminary=""), pages("9", preliminary="")
    assert certificate_sources(final, WORDS) != certificate_sources(other, WORDS)
    assert renumbered(certificate_pdf(final, WORDS), final) == certificate_pdf(final, WORDS)
