"""Tells a signature's logo from a picture that may show a paper log. In doubt, a picture is no logo."""

import re
import struct

MAX_EMBEDDED_LOGO_BYTES = 100 * 1024  # for a picture that the HTML body shows
MAX_LOOSE_LOGO_BYTES = 16 * 1024
MIN_PAGE_PIXELS = 500  # on the shorter side; a black and white scan is large in pixels but small in bytes

_SIGNATURES = (b"\x89PNG", b"GIF8", b"\xff\xd8\xff")
_JPEG_FRAMES = (0xC0, 0xC1, 0xC2)
_TEXT = re.compile(rb"[^\x00-\x08\x0e-\x19]{32}")


def is_logo(data: bytes, content_type: str, *, embedded: bool) -> bool:
    if len(data) > (MAX_EMBEDDED_LOGO_BYTES if embedded else MAX_LOOSE_LOGO_BYTES):
        return False
    if data.startswith(_SIGNATURES):
        return min(_dimensions(data)) < MIN_PAGE_PIXELS
    # A label alone is not enough: a program may call any file an image, and a TIFF is a scan.
    return content_type.startswith("image/") and content_type != "image/tiff" and (embedded or not _TEXT.match(data))


def _dimensions(data: bytes) -> tuple[int, ...]:
    try:
        if data.startswith(b"\x89PNG"):
            return struct.unpack_from(">II", data, 16)
        if data.startswith(b"GIF8"):
            return struct.unpack_from("<HH", data, 6)
        position = 2
        for _ in range(100):
            marker, length = struct.unpack_from(">xBH", data, position)
            if marker in _JPEG_FRAMES:
                return struct.unpack_from(">HH", data, position + 5)
            position += 2 + length
    except struct.error:
        pass
    return 0, 0
