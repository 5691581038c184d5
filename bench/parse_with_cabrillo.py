"""PyPI's cabrillo library, merely parsing, with every check off so that it gets through as much as it can."""

import sys
from pathlib import Path

from cabrillo.errors import CabrilloParserException
from cabrillo.parser import parse_log_file

qsos = refused = 0
for path in Path(sys.argv[1]).iterdir():
    try:
        log = parse_log_file(str(path), ignore_unknown_key=True, check_categories=False, ignore_order=True)
        qsos += len(log.qso)
    except (CabrilloParserException, ValueError):
        refused += 1
print(f"{qsos} QSOs, {refused} files refused")
