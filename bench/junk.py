"""Mails with up to three million lines of junk. Given the folder of one, reads it as the robot would."""

import io
import sys
import zipfile
from collections.abc import Callable
from pathlib import Path
from xml.sax.saxutils import escape

from robot.formats import limits
from robot.formats.reading import read_files, read_text

BODY = "body"
CABRILLO = "START-OF-LOG: 3.0\nCALLSIGN: R6ZZA\n"
EDI = "[REG1TEST;1]\nPCall=R6ZZA\nPBand=144\n"
# What a file begins with, and its lines.
KINDS = {
    "text": ("", "junk {}\n"),
    "empty lines": (CABRILLO, "\n"),
    "Russian text": (CABRILLO, "мусор {}\n"),
    "headers": (CABRILLO, "SOAPBOX: {}\n"),
    "damaged QSOs": (CABRILLO, "QSO: 3520 CW x {} R6ZZA\n"),
    "QSOs with no mode": (CABRILLO, "QSO: 3520 X 2023-11-17 1601 A1A {} B1B\n"),
    "damaged rows": (CABRILLO, "1;3520;CW;1675;UA6ZZB;59;{}\n"),
    "EDI keys": (EDI, "Key={}\n"),
    "EDI remarks": (EDI + "[Remarks]\n", "230708;{}\n"),
    "EDI records": (EDI + "[QSORecords;1]\n", "230708;x;{};;;\n"),
    "ADIF fields": ("<CALL:1>A", "<A:1>{}"),
    "ADIF records": ("", "<CALL:1>{}<QSO_DATE:1>x<EOR>\n"),
}


def text(kind: str, lines: int) -> str:
    start, line = KINDS[kind]
    return start + "".join(map(line.format, range(lines)))


def member(kind: str, lines: int) -> bytes:
    return text(kind, lines).encode("cp1251")


def zipped(content: bytes, copies: int) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for number in range(copies):
            archive.writestr(f"{number}.txt", content)
    return stream.getvalue()


def _package(members: dict[str, str]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def _wrapped(kind: str, lines: int, form: str) -> str:
    return "".join(form.format(escape(line)) for line in text(kind, lines).splitlines())


def docx(kind: str, lines: int) -> bytes:
    body = _wrapped(kind, lines, "<p><r><t>{}</t></r></p>")
    return _package({"[Content_Types].xml": "<Types/>", "word/document.xml": f"<document>{body}</document>"})


def xlsx(kind: str, lines: int) -> bytes:
    rows = _wrapped(kind, lines, '<row><c t="inlineStr"><is><t>{}</t></is></c></row>')
    sheet = '<sheet xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships" name="A" r:id="a"/>'
    link = '<Relationship Id="a" Type="x/worksheet" Target="worksheets/sheet1.xml"/>'
    return _package(
        {
            "[Content_Types].xml": "<Types/>",
            "xl/workbook.xml": f"<workbook><sheets>{sheet}</sheets></workbook>",
            "xl/_rels/workbook.xml.rels": f"<Relationships>{link}</Relationships>",
            "xl/worksheets/sheet1.xml": f"<worksheet><sheetData>{rows}</sheetData></worksheet>",
        }
    )


def ods(kind: str, lines: int) -> bytes:
    rows = _wrapped(kind, lines, "<table-row><table-cell><p>{}</p></table-cell></table-row>")
    content = f"<document><table>{rows}</table></document>"
    return _package({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content})


def rtf(kind: str, lines: int) -> bytes:
    return ("{\\rtf1 " + text(kind, lines).replace("\n", "\\par\n") + "}").encode("cp1251")


# Documents and workbooks stay just within their limits on elements and cells, where they take longest.
PACKINGS: dict[str, Callable[[str], list[bytes] | str]] = {
    "a zip of 7 files": lambda kind: [zipped(member(kind, 428_000), 7)],
    "a zip of 1,000 files": lambda kind: [zipped(member(kind, 2_990), 1000)],
    "a zip of 10,000 files": lambda kind: [zipped(member(kind, 295), 10_000)],
    "a docx": lambda kind: [docx(kind, limits.MAX_DOCUMENT_ELEMENTS // 3 - 10)],
    "an rtf": lambda kind: [rtf(kind, limits.MAX_RTF_PARAGRAPHS - 10)],
    "an xlsx": lambda kind: [xlsx(kind, limits.MAX_SHEET_CELLS - 10)],
    "an ods": lambda kind: [ods(kind, limits.MAX_SHEET_CELLS - 10)],
    "bare files": lambda kind: [member(kind, 2_990)] * 100,
    "a mail's body": lambda kind: text(kind, 428_000)[:2_000_000],
}


def saved(work: Path, kind: str, packing: str) -> Path:
    """A folder with the parts of one mail, made once."""
    folder = work / packing / kind
    if not folder.exists():
        mail = PACKINGS[packing](kind)
        files = {BODY: mail.encode()} if isinstance(mail, str) else {str(n): data for n, data in enumerate(mail)}
        folder.mkdir(parents=True)
        for name, data in files.items():
            (folder / name).write_bytes(data)
    return folder


def refuse(folder: Path) -> None:
    if (folder / BODY).exists():
        last = read_text(BODY, (folder / BODY).read_text(encoding="utf-8"))
    else:
        *_, last = read_files((path.name, path.read_bytes()) for path in folder.iterdir())
    assert last.findings or not any(log.qsos for log in last.logs), f"{folder} passed for a log"


if __name__ == "__main__":
    refuse(Path(sys.argv[1]))
