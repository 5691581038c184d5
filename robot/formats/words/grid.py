"""Regular lines as columns. Working down a column leaves the loop to the C code of the interpreter."""

from collections.abc import Iterator, Sequence

from robot.formats import limits

NO_MINUTE = -(10**9)  # for an unreadable date or time: the sum of the two stays negative

_BATCH_LINES = 1000
_LINE_END = "\0"  # in no line: decoding removes it


def batches(numbers: Sequence[int], texts: Sequence[str]) -> Iterator[tuple[Sequence[int], Sequence[str]]]:
    for start in range(0, len(texts), _BATCH_LINES):
        yield numbers[start : start + _BATCH_LINES], texts[start : start + _BATCH_LINES]


def split_grid(texts: Sequence[str], width: int, separator: str | None = None) -> list[list[str]]:
    """A list for each column. A line of another width, or too long, has question marks in all of them."""
    gap = separator or " "
    joint = gap + _LINE_END + gap
    cells = joint.join(texts).split(separator) if max(map(len, texts)) <= limits.MAX_LINE_CHARS else []
    aligned = cells[width :: width + 1].count(_LINE_END) == len(texts) - 1
    if not aligned or len(cells) != len(texts) * (width + 1) - 1:
        filler = gap.join("?" * width)
        cells = joint.join(
            text if len(text) <= limits.MAX_LINE_CHARS and len(text.split(separator)) == width else filler
            for text in texts
        ).split(separator)
    return [cells[column :: width + 1] for column in range(width)]


def joined(columns: Sequence[Sequence[str]], gap: str = " ") -> Sequence[str]:
    """Several columns as one."""
    return columns[0] if len(columns) == 1 else list(map(gap.join, zip(*columns, strict=True)))
