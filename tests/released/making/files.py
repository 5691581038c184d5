"""Fixture files that tell nothing of the machine on which they were made."""

import io
import json
import zipfile


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in files:
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def zip_folder(folder, target):
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    target.write_bytes(zipped((path.relative_to(folder).as_posix(), path.read_bytes()) for path in paths))


def write_json(target, value):
    target.write_text(json.dumps(value, ensure_ascii=False, indent=1) + "\n", encoding="utf-8")
