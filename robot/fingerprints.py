"""Short stand-ins for what a thing was made from, by which work that is done already is known."""

import hashlib
import os
from pathlib import Path

import msgspec


def fingerprint(*values: object) -> str:
    """The order of a dictionary counts. A set has none that lasts, so pass it sorted."""
    return hashlib.sha256(msgspec.json.encode(values, enc_hook=_marked_text)).hexdigest()[:32]


def _marked_text(value: object) -> object:
    """A subclass of `str` means more than its letters: NOT_SENT is not a gap."""
    if not isinstance(value, str):
        raise TypeError(f"A {type(value).__name__} has no fingerprint.")
    return {type(value).__name__: str(value)}


def _stamp_of_code() -> str:
    """Not the version, which stays the same while a checkout changes."""
    sources = []
    folders = [str(Path(__file__).parent)]
    for folder in folders:
        with os.scandir(folder) as entries:
            for entry in entries:
                if entry.is_file():
                    status = entry.stat()
                    sources.append((os.fsencode(entry.path), status.st_size, status.st_mtime_ns))
                elif entry.is_dir(follow_symlinks=False) and entry.name not in ("__pycache__", "shipped"):
                    folders.append(entry.path)
    return fingerprint(sorted(sources))


# Taken on import: a daemon goes on running the old code after an upgrade.
CODE = _stamp_of_code()
