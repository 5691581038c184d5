import textwrap

import pytest

from robot.formats.reading import Reading, read_file, read_text
from tests.formats.samples import ADIF, LINES, cabrillo, edi, facts, read_one, table


def letter(log):
    return f"Добрый день!\nВот мой отчёт, 3 связи.\n\n{log}\n73\nR6ZZA\n"


@pytest.mark.parametrize("text", [cabrillo(), edi(), table(), ADIF])
@pytest.mark.parametrize("line_end", ["\n", "\r\n\r\n"])
def test_a_log_inside_a_letter(text, line_end):
    [log] = read_text("body.txt", letter(line_end.join(text.splitlines()))).logs
    assert (facts(log.qsos), log.findings) == (facts(read_one(text).qsos), [])
    assert read_file(log.file, log.source).logs == [log]


@pytest.mark.parametrize("width", [32, 38, 45, 53, 56])
@pytest.mark.parametrize("gap", ["\n", "\n\n"])
def test_wrapped_lines_are_joined(width, gap):
    wrapped = [gap.join(textwrap.wrap(line, width)) for line in LINES]
    [log] = read_text("body.txt", letter(cabrillo(*wrapped))).logs
    assert (facts(log.qsos), log.findings) == (facts(read_one(cabrillo()).qsos), [])
    assert log.qsos[0].line == 10


def test_a_greeting_is_not_the_tail_of_the_last_qso():
    [log] = read_text("body.txt", letter(f"CALLSIGN: R6ZZA\n{LINES[0]}")).logs
    assert log.qsos[0].received == "599 004"


@pytest.mark.parametrize(
    "text",
    [
        "",
        letter(""),
        letter("\n".join(LINES)),
        letter("CALLSIGN: R6ZZA\nCONTEST: TEST-CUP"),
        letter(textwrap.indent(cabrillo(), "> ")),
        letter(textwrap.indent(ADIF, " >> ")),
        "\ud800",
    ],
)
def test_a_letter_without_a_log(text):
    assert read_text("body.txt", text) == Reading()


def test_many_qso_lines_are_a_log_even_without_a_header():
    [log] = read_text("body.txt", letter("\n".join(LINES * 4))).logs
    assert (log.call, len(log.qsos)) == ("R6ZZA", 12)
