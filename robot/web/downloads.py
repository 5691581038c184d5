"""Files that leave as downloads, so that nothing an entrant sent can run as a page of this site."""

import io
import re

from flask import Response, send_file

_PICTURES = {
    b"\x89PNG\r\n\x1a\n": "image/png",
    b"\xff\xd8\xff": "image/jpeg",
    b"GIF87a": "image/gif",
    b"GIF89a": "image/gif",
}
_LONGEST_NAME = 150


def picture_type(data: bytes) -> str:
    """By the content, and only of kinds that cannot hold a script."""
    if data[:4] == b"RIFF" and data[8:12] == b"WEBP":
        return "image/webp"
    return next((kind for start, kind in _PICTURES.items() if data.startswith(start)), "")


def is_picture(name: str) -> bool:
    """Whether an <img> is worth a try."""
    return name.lower().endswith((".jpg", ".jpeg", ".png", ".gif", ".webp"))


def download(name: str, data: bytes) -> Response:
    """A picture also shows in an <img>."""
    plain_name = re.sub(r"[^\w .()+-]+", "_", name)[-_LONGEST_NAME:].strip(" .") or "file"
    kind = picture_type(data) or "application/octet-stream"
    response = send_file(io.BytesIO(data), kind, as_attachment=True, download_name=plain_name, conditional=False)
    response.headers["Content-Security-Policy"] = "default-src 'none'; sandbox"
    response.headers["Cache-Control"] = "no-store"
    return response
