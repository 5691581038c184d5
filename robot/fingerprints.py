"""Short stand-ins for what a thing was made from, by which work that is done already is known."""

import hashlib
import os
from pathlib import Path

import msgspec


def fingerprint(*values: object) -> str:
    """The order of a dictionary counts. A set has none that lasts, so pass it sorted."""
    return hashlib.sha256(msgspec.json.encode(values)).hexdigest()[:32]


def _stamp_of_code() -> str:
    """Not the version, which stays the same while a checkout changes."""
    sources = []
    for folder, subfolders, names in os.walk(Path(__file__).parent):
        subfolders[:] = sorted(name for name in subfolders if name not in ("__pycache__", "shipped"))
        for name in sorted(names):
            status = Path(folder, name).stat()
            sources.append((os.fsencode(f"{folder}/{name}"), status.st_size, status.st_mtime_ns))
    return fingerprint(sources)


# Taken on import: a daemon goes on running the old code after an upgrade.
CODE = _stamp_of_code()
