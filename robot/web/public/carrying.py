"""A visitor's files travel in the form from page to page, so that the server keeps none."""

import base64
import zlib

import msgspec
from flask import abort, request

from robot.formats.kinds import base_name
from robot.intake.mending.drafts import File
from robot.service.portal.public.checks import LARGEST

_LARGEST_UNPACKED = 2 * LARGEST


def packed(files: list[File]) -> str:
    return base64.urlsafe_b64encode(zlib.compress(msgspec.msgpack.encode(files))).decode()


def carried(field: str) -> list[File]:
    """They are trusted no more than an upload."""
    try:
        content = zlib.decompressobj().decompress(base64.urlsafe_b64decode(request.form[field]), _LARGEST_UNPACKED)
        return [(base_name(name), data) for name, data in msgspec.msgpack.decode(content, type=list[File])]
    except (ValueError, zlib.error, msgspec.DecodeError):
        abort(400)


def uploaded() -> list[File]:
    return [(base_name(file.filename), file.read()) for file in request.files.getlist("files") if file.filename]
