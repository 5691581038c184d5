"""Content types by extension. The mimetypes module would answer differently from one computer to the next."""

UNKNOWN_TYPE = "application/octet-stream"

_TYPES = {
    **dict.fromkeys((".txt", ".cbr", ".log", ".edi", ".adi", ".adif", ".ubn"), "text/plain"),
    ".csv": "text/csv",
    ".html": "text/html",
    ".json": "application/json",
    ".pdf": "application/pdf",
    ".zip": "application/zip",
    ".gz": "application/gzip",
    ".rtf": "application/rtf",
    ".doc": "application/msword",
    ".docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".png": "image/png",
    ".gif": "image/gif",
    ".jpg": "image/jpeg",
    ".jpeg": "image/jpeg",
    ".tif": "image/tiff",
}


def type_for(name: str) -> str:
    return _TYPES.get(name[name.rfind(".") :].lower(), UNKNOWN_TYPE)


def extension_for(content_type: str) -> str:
    return next((extension for extension, known in _TYPES.items() if known == content_type), ".bin")
