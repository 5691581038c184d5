"""Mails with up to three million lines of junk. Given the folder of one, reads it as the robot would."""

import io
import sys
import zipfile
from collections.abc import Callable
from pathlib import Path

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


PACKINGS: dict[str, Callable[[str], list[bytes] | str]] = {
    "a zip of 7 files": lambda kind: [zipped(member(kind, 428_000), 7)],
    "a zip of 1,000 files": lambda kind: [zipped(member(kind, 2_990), 1000)],
    "a zip of 10,000 files": lambda kind: [zipped(member(kind, 295), 10_000)],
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
