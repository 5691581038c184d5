"""Walking through a container and the containers inside it, within one budget."""

from collections.abc import Iterator

from robot.formats import limits
from robot.formats.containers import archives, documents
from robot.formats.containers.budget import Budget, OverBudgetError
from robot.formats.containers.pipe import Part
from robot.formats.faults import RefusedError
from robot.formats.kinds import Kind, base_name, is_volume_name, kind_of

# What Windows and macOS leave in folders. Thumbs.db would pass for an old Word file.
_LITTER = ("thumbs.db", "desktop.ini", ".ds_store")


class Unpacking:
    def __init__(self) -> None:
        self._budget = Budget()
        self._lines = 0

    def parts(self, name: str, data: bytes) -> Iterator[Part]:
        try:
            for part in self._walk(name, data, 0):
                self._lines += max(part.text.count(b"\n"), part.text.count(b"\r"))
                if self._lines > limits.MAX_UNPACKED_LINES:
                    raise OverBudgetError("too-many-lines", limit=limits.MAX_UNPACKED_LINES)
                yield part
        except OverBudgetError as error:
            yield _refused(name, error)
        except MemoryError:
            yield _refused(name, RefusedError("unpack-out-of-memory"))

    def _walk(self, name: str, data: bytes, depth: int) -> Iterator[Part]:
        kind = kind_of(name, data)
        try:
            if kind == "scan":
                yield Part(name, pictured=True)
            elif kind == "text":
                yield _text_part(name, data)
            elif kind == "binary":
                raise RefusedError("not-a-log", kind="other")
            elif document := documents.read_document(kind, data, self._budget):
                yield _text_part(name, document.text.encode("utf-8", "replace"), pictured=document.pictured)
            else:
                yield from self._members(name, kind, data, depth)
        except (OverBudgetError, MemoryError):
            raise
        except RefusedError as error:
            yield _refused(name, error)
        except Exception:  # the libraries raise almost anything on damaged input
            yield _refused(name, RefusedError("archive-multi-volume" if is_volume_name(name) else "file-damaged"))

    def _members(self, name: str, kind: Kind, data: bytes, depth: int) -> Iterator[Part]:
        if depth >= limits.MAX_NESTING:
            raise RefusedError("archive-too-deep", limit=limits.MAX_NESTING)
        for path, content in archives.READERS[kind](name, data, self._budget):
            member = base_name(path)
            if member.lower() in _LITTER or member.startswith("._"):
                continue
            if isinstance(content, RefusedError):
                yield _refused(member, content)
            else:
                yield from self._walk(member, content, depth + 1)


def _text_part(name: str, text: bytes, *, pictured: bool = False) -> Part:
    if len(text) > limits.MAX_LOG_BYTES:
        raise RefusedError("file-too-large", megabytes=limits.MAX_LOG_BYTES // limits.MEGABYTE)
    return Part(name, text, pictured)


def _refused(name: str, error: RefusedError) -> Part:
    return Part(name, finding=error.finding(name))
