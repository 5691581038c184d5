import bz2
import gzip
import lzma
import zipfile
from functools import partial

import pytest

from robot.formats.reading import read_file
from tests.formats import samples
from tests.formats.samples import TABLE_HEADER, TABLE_ROWS, cabrillo, codes, edi, facts, read_one, table, zipped

LOG = cabrillo().encode("cp1251")
OTHER = edi().encode("cp1251")
PICTURE = b"\xff\xd8\xff\xe0" + bytes(50)
ARCHIVES = [
    zipped,
    samples.rar,
    partial(samples.rar, format="rar29", solid=True),
    samples.seven_zip,
    samples.tar_gz,
    samples.winmail,
]


@pytest.mark.parametrize("pack", ARCHIVES)
def test_logs_come_out_of_any_archive_and_junk_is_ignored(pack):
    junk = {"OUT/base.dat": bytes(range(256)), "OUT/set.ini": b"a=1", "OUT/Thumbs.db": b"\xd0\xcf\x11\xe0"}
    reading = read_file("entry.bin", pack({"OUT/Отчёт.cbr": LOG, "OUT/144.edi": OTHER, "OUT/a.jpg": PICTURE, **junk}))
    assert reading.logs == [read_one(LOG, "Отчёт.cbr"), read_one(OTHER, "144.edi")]
    assert (reading.scans, reading.findings) == (["a.jpg"], [])


@pytest.mark.parametrize(("compress", "suffix"), [(gzip.compress, "gz"), (bz2.compress, "bz2"), (lzma.compress, "xz")])
def test_a_compressed_file(compress, suffix):
    assert read_file(f"R6ZZA.cbr.{suffix}", compress(LOG)).logs == [read_one(LOG)]


def test_nested_archives():
    assert read_file("a.zip", zipped({"b.rar": samples.rar({"R6ZZA.cbr": LOG})})).logs == [read_one(LOG)]


@pytest.mark.parametrize("encoding", ["cp866", "utf-8"])
def test_zip_names_without_the_unicode_flag(encoding):
    raw = "Отчёт".encode(encoding)
    data = zipped({"x" * len(raw) + ".cbr": LOG}).replace(b"x" * len(raw), raw)
    assert read_one(data).file == "Отчёт.cbr"


def test_paths_are_reduced_to_names_and_nothing_is_written(tmp_path):
    target = tmp_path / "R6ZZA.cbr"
    logs = read_file("a.zip", zipped({str(target): LOG, "..\\..\\b\n.cbr": LOG})).logs
    assert ([log.file for log in logs], target.exists()) == (["R6ZZA.cbr", "b.cbr"], False)


@pytest.mark.parametrize("make", [samples.docx, samples.odt, samples.rtf])
def test_documents(make):
    for data, text in [(make(cabrillo().splitlines()), cabrillo()), (make(TABLE_HEADER, TABLE_ROWS), table())]:
        log, plain = read_one(data, "Отчёт.doc"), read_one(text)
        assert (log.file, log.format, log.name, log.findings) == ("Отчёт.doc", plain.format, plain.name, [])
        assert facts(log.qsos) == facts(plain.qsos)
        assert read_file(log.file, log.source).logs == [log]


@pytest.mark.parametrize(
    "data",
    [PICTURE, b"%PDF-1.4", b"\x89PNG\r\n", b"\xd0\xcf\x11\xe0", samples.docx([], extra={"word/media/1.jpg": PICTURE})],
)
def test_scans(data):
    reading = read_file("scan", data)
    assert (reading.logs, reading.scans, reading.findings) == ([], ["scan"], [])


@pytest.mark.parametrize(
    ("data", "kind"),
    [
        (zipped({}), "archive"),
        (zipped({"a.txt": "hello"}), "archive"),
        (samples.docx(["hello"]), "other"),
        (zipped({"[Content_Types].xml": "", "xl/workbook.xml": "", "docProps/thumbnail.jpeg": PICTURE}), "spreadsheet"),
    ],
)
def test_a_container_without_a_log(data, kind):
    [finding] = read_file("a.bin", data).findings
    assert (finding.code, finding.severity, finding.file, finding.values) == (
        "not-a-log",
        "error",
        "a.bin",
        {"kind": kind},
    )


def test_what_may_have_been_meant_for_a_log_is_mentioned():
    printout = "\n".join(map(" ".join, TABLE_ROWS))
    reading = read_file("a.zip", zipped({"a.cbr": LOG, "b.cbr": "", "list.txt": printout}))
    assert [log.file for log in reading.logs] == ["a.cbr"]
    assert [(item.code, item.severity, item.file) for item in reading.findings] == [
        ("member-skipped", "info", "b.cbr"),
        ("member-skipped", "info", "list.txt"),
    ]


def with_zip_field(data, offset, value):
    """Change a byte in the first entry of the central directory."""
    place = data.index(b"PK\x01\x02") + offset
    return data[:place] + bytes([value]) + data[place + 1 :]


@pytest.mark.parametrize(
    "make",
    [
        lambda files: with_zip_field(zipped(files), 8, 1),
        partial(samples.rar, password="x"),
        partial(samples.rar, password="x", encrypt_headers=True),
        partial(samples.seven_zip, password="x"),
        partial(samples.seven_zip, password="x", header_encryption=True),
    ],
)
def test_encrypted(make):
    assert codes(read_file("a.bin", make({"a.cbr": LOG}))) == ["archive-encrypted"]


def test_an_unknown_compression_method():
    assert codes(read_file("a.zip", with_zip_field(zipped({"a.cbr": LOG}), 10, 9))) == ["archive-unsupported"]


@pytest.mark.parametrize("pack", [zipped, samples.rar, samples.seven_zip, samples.tar_gz, samples.winmail])
def test_an_archive_cut_short(pack):
    data = pack({"a.cbr": LOG})
    assert codes(read_file("a.bin", data[: len(data) * 2 // 3])) == ["file-damaged"]


@pytest.mark.parametrize(
    "pack",
    [
        partial(zipped, method=zipfile.ZIP_STORED),
        partial(samples.rar, store=True),
        partial(samples.seven_zip, filters=[{"id": 0x33}]),  # stored
    ],
)
def test_a_damaged_member_does_not_lose_the_good_ones(pack):
    data = pack({"a.cbr": LOG, "bad.edi": OTHER, "c.cbr": LOG}).replace(b"KN95MB", b"KN95MC")
    reading = read_file("a.bin", data)
    assert [log.file for log in reading.logs] == ["a.cbr", "c.cbr"]
    assert [(item.code, item.severity, item.file) for item in reading.findings] == [
        ("file-damaged", "error", "bad.edi")
    ]


def test_rar_volumes(tmp_path):
    import rars

    builder = rars.RarBuilder(store=True, volume_size=1024)
    builder.add_bytes(LOG * 8, "a.cbr")
    builder.write_volumes(tmp_path / "a.part1.rar")
    found = [codes(read_file(path.name, path.read_bytes())) for path in tmp_path.iterdir()]
    assert len(found) > 1
    assert found == [["archive-multi-volume"]] * len(found)


def test_zip_and_7z_volumes():
    whole, seven = zipped({"a.cbr": LOG}), samples.seven_zip({"a.cbr": LOG})
    last = whole[100:-18] + b"\1" + whole[-17:]
    volumes = {"a.z01": b"PK\x07\x08" + whole[:100], "a.zip": last, "a.7z.001": seven[:100], "a.7z.002": seven[100:]}
    assert [codes(read_file(*volume)) for volume in volumes.items()] == [["archive-multi-volume"]] * 4
