"""A zip member's name, in each form that archivers write. Python's own reading of them changed in 3.12."""

import io
import struct
import zipfile
import zlib

import pytest

from robot.formats.reading import read_file
from tests.formats.samples import cabrillo, zipped

LOG = cabrillo().encode("cp1251")
DOS = "Отчёт.cbr".encode("cp866")
TIMES = struct.pack("<HHBL", 0x5455, 5, 1, 0)


def unicode_path(name, of=DOS, version=1):
    body = struct.pack("<BL", version, zlib.crc32(of)) + (name.encode() if isinstance(name, str) else name)
    return struct.pack("<HH", 0x7075, len(body)) + body


def archive(raw, extra=b"", flagged=False, content=LOG):
    """zipfile writes only ASCII and flagged UTF-8, so other bytes are put in afterwards."""
    stand_in = "#" * len(raw)
    info = zipfile.ZipInfo(raw.decode() if flagged else stand_in)
    info.extra = extra
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as written:
        written.writestr(info, content)
    return buffer.getvalue().replace(stand_in.encode(), raw)


FORMS = {
    "cp866 alone": (archive(DOS), "Отчёт.cbr"),
    "WinRAR": (archive(DOS, unicode_path("Отчёт.cbr")), "Отчёт.cbr"),
    "after another field": (archive(DOS, TIMES + unicode_path("Отчёт 1.cbr")), "Отчёт 1.cbr"),
    "letters that cp866 lacks": (
        archive(b"\x87\xa2_\xe2.cbr", unicode_path("Звіт.cbr", b"\x87\xa2_\xe2.cbr")),
        "Звіт.cbr",
    ),
    "a Western code page": (archive(b"Bj\x94rn.cbr", unicode_path("Björn.cbr", b"Bj\x94rn.cbr")), "Björn.cbr"),
    "in a folder": (archive(b"\x8f/" + DOS, unicode_path("П/Отчёт.cbr", b"\x8f/" + DOS)), "Отчёт.cbr"),
    "the UTF-8 flag": (archive("Звіт.cbr".encode(), flagged=True), "Звіт.cbr"),
    "flag and field": (archive("Звіт.cbr".encode(), unicode_path("Звіт.cbr", "Звіт.cbr".encode()), True), "Звіт.cbr"),
    "renamed since": (archive(DOS, unicode_path("Старый.cbr", of=b"other")), "Отчёт.cbr"),
    "an unknown version": (archive(DOS, unicode_path("Другой.cbr", version=2)), "Отчёт.cbr"),
    "an empty field": (archive(DOS, unicode_path("")), "Отчёт.cbr"),
    "a field that is no UTF-8": (archive(DOS, TIMES + unicode_path(DOS)), "Отчёт.cbr"),
    "a field cut short": (archive(DOS, struct.pack("<HHB", 0x7075, 1, 1)), "Отчёт.cbr"),
    "a zip inside": (archive(DOS, unicode_path(DOS), content=zipped({"a.cbr": LOG}, zipfile.ZIP_STORED)), "a.cbr"),
}


@pytest.mark.parametrize("form", FORMS)
def test_the_name_and_the_log_come_out(form):
    data, name = FORMS[form]
    reading = read_file("entry.zip", data)
    assert ([(log.file, log.source) for log in reading.logs], reading.findings) == ([(name, LOG)], [])
