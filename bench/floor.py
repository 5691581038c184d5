"""The floor: read each file and split each line."""

import sys
from pathlib import Path

words = 0
for path in Path(sys.argv[1]).iterdir():
    for line in path.read_bytes().decode("utf-8", "replace").splitlines():
        words += len(line.split())
print(words)
