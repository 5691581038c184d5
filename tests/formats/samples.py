"""Small invented logs, and containers to put them in."""

import gzip
import io
import struct
import tarfile
import zipfile
from datetime import datetime
from xml.sax.saxutils import escape

from robot.formats.reading import read_file
from robot.radio.minutes import to_minute

LINES = [
    "QSO: 3520 CW 2023-11-17 1601 R6ZZA 599 001 UA6ZZB 599 004",
    "QSO: 3650 PH 2023-11-17 1607 R6ZZA 59 002 RN6ZZC 59 011",
    "QSO: 1800 CW 2023-11-17 1612 R6ZZA 599 003 RA7ZZD 599 009",
]
RECORDS = [
    "230708;1901;UA6ZZB;1;59;001;59;004;;KN95MB;140;;N;;",
    "230708;1915;RN6ZZC;2;599;002;599;011;;LN04AC;170;;N;;",
]
TABLE_HEADER = ["CONTEST: TEST CUP", "CALLSIGN: R6ZZA", "CATEGORY-OPERATOR: SO-80-SSB", "NAME: Зайцев Пётр"]
TABLE_ROWS = [
    ["кГц", "вид", "UTC", "передано", "позывной", "принято"],
    ["3500", "SSB", "1602", "59 001", "UA6ZZB", "59 004"],
    ["1800", "CW", "1615", "599 002", "RN6ZZC", "599 011"],
]
ADIF = (
    "Export\r\n<ADIF_VER:5>3.1.0 <PROGRAMID:4>Test <EOH>\r\n"
    "<STATION_CALLSIGN:5>R6ZZA <CALL:6>UA6ZZB <QSO_DATE:8>20231117 <TIME_ON:6>160130 <FREQ:5>3.520 <MODE:2>CW "
    "<RST_SENT:3>599 <STX:1>1 <RST_RCVD:3>599 <SRX:1>4 <GRIDSQUARE:6>KN95MB <EOR>\r\n"
    "<STATION_CALLSIGN:5>R6ZZA <CALL:6>RN6ZZC <QSO_DATE:8>20231117 <TIME_ON:4>1607 <BAND:3>80m <MODE:3>SSB "
    "<RST_SENT:2>59 <STX_STRING:6>002 FR <RST_RCVD:2>59 <SRX:2>11 <SRX_STRING:2>MI <EOR>\r\n"
)


def cabrillo(*lines, call="R6ZZA", headers=("NAME: Зайцев Пётр Ильич", "CLUB: Северный район")):
    start = ["START-OF-LOG: 3.0", "CONTEST: TEST-CUP", f"CALLSIGN: {call}", "CATEGORY-OPERATOR: SINGLE-OP"]
    return "\r\n".join([*start, *headers, *(lines or LINES), "END-OF-LOG:", ""])


def edi(*records, band="144 MHz", headers=("RName=Зайцев Пётр Ильич",)):
    records = records or RECORDS
    start = ["[REG1TEST;1]", "TDate=20230708;20230709", "PCall=R6ZZA", "PWWLo=LN05IK", "PSect=SOMB", f"PBand={band}"]
    return "\r\n".join([*start, *headers, "[Remarks]", f"[QSORecords;{len(records)}]", *records, ""])


def table(separator="\t"):
    return "\n".join([*TABLE_HEADER, "", *map(separator.join, TABLE_ROWS), "", "Подпись ______"])


def read_one(text, name="R6ZZA.cbr"):
    reading = read_file(name, text.encode() if isinstance(text, str) else text)
    assert not reading.findings
    [log] = reading.logs
    return log


def codes(holder):
    return [finding.code for finding in holder.findings]


def facts(qsos):
    """QSOs without their place and spelling in the file."""
    return [(q.minute, q.band, q.khz, q.mode, q.own, q.sent, q.worked, q.received) for q in qsos]


def minute(text):
    return to_minute(datetime.fromisoformat(text + "Z"))


def zipped(files, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def rar(files, **options):
    import rars

    builder = rars.RarBuilder(**options)
    for name, content in files.items():
        builder.add_bytes(content, name)
    return builder.to_bytes()


def seven_zip(files, **options):
    import py7zr

    buffer = io.BytesIO()
    with py7zr.SevenZipFile(buffer, "w", **options) as archive:
        for name, content in files.items():
            archive.writestr(content, name)
    return buffer.getvalue()


def tar_gz(files):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w") as archive:
        for name, content in files.items():
            info = tarfile.TarInfo(name)
            info.size = len(content)
            archive.addfile(info, io.BytesIO(content))
    return gzip.compress(buffer.getvalue())


def winmail(files):
    def attribute(level, name, kind, content):
        return struct.pack("<BHHI", level, name, kind, len(content)) + content + struct.pack("<H", sum(content) % 65536)

    data = struct.pack("<IH", 0x223E9F78, 1) + attribute(1, 0x9007, 6, struct.pack("<II", 1251, 0))
    for name, content in files.items():
        data += attribute(2, 0x9002, 6, bytes(14))
        data += attribute(2, 0x8010, 1, name.rpartition("/")[2].encode("cp1251") + b"\0")
        data += attribute(2, 0x800F, 6, content)
    return data


def docx(paragraphs, rows=(), extra=None):
    def paragraph(text):
        # Word splits a line into runs wherever it likes.
        runs = "".join(f"<w:r><w:t>{escape(part)}</w:t></w:r>" for part in (text[:3], text[3:]))
        deleted = "<w:del><w:r><w:t>gone</w:t></w:r></w:del>"
        return f"<w:p><w:pPr><w:tabs><w:tab/></w:tabs></w:pPr>{runs}{deleted}</w:p>"

    grid = "".join("<w:tr>" + "".join(f"<w:tc>{paragraph(cell)}</w:tc>" for cell in row) + "</w:tr>" for row in rows)
    body = "".join(map(paragraph, paragraphs)) + f"<w:tbl>{grid}</w:tbl>"
    xml = f'<w:document xmlns:w="urn:example:word"><w:body>{body}</w:body></w:document>'
    return zipped({"[Content_Types].xml": "<Types/>", "word/document.xml": xml, **(extra or {})})


def odt(paragraphs, rows=()):
    def paragraph(text):
        return "<t:p><t:span>" + escape(text).replace(" ", "</t:span><t:s/><t:span>") + "</t:span></t:p>"

    cells = ("".join(f"<t:table-cell>{paragraph(cell)}</t:table-cell>" for cell in row) for row in rows)
    grid = "".join(f"<t:table-row>{row}</t:table-row>" for row in cells)
    xml = f'<t:text xmlns:t="urn:example:odf">{"".join(map(paragraph, paragraphs))}<t:table>{grid}</t:table></t:text>'
    return zipped({"mimetype": "application/vnd.oasis.opendocument.text", "content.xml": xml})


def rtf(paragraphs, rows=()):
    def escaped(text):
        return "".join(chr(byte) if byte < 128 else f"\\'{byte:02x}" for byte in text.encode("cp1251"))

    body = "".join(escaped(text) + "\\par\r\n" for text in paragraphs)
    body += "".join("\\trowd " + "".join(escaped(cell) + "\\cell " for cell in row) + "\\row " for row in rows)
    return ("{\\rtf1\\ansi\\ansicpg1251 " + body + "}").encode()
