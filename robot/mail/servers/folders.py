"""Which of a mailbox's folders can hold incoming mail."""

from collections.abc import Sequence

from msgspec import Struct

_SPAM_FLAGS = {"\\junk", "\\spam"}  # the second is mail.ru's own
_UNSELECTABLE_FLAGS = {"\\noselect", "\\nonexistent"}
_SHUNNED_FLAGS = {"\\sent", "\\drafts", "\\trash", "\\all"}
_SPAM_NAMES = {
    *("spam", "junk", "junk mail", "junk e-mail", "junk email", "bulk mail"),
    *("спам", "нежелательная почта", "небажана пошта"),
}
_SHUNNED_NAMES = {
    *("sent", "sent items", "sent mail", "sent messages", "outbox", "draft", "drafts", "templates"),
    *("trash", "bin", "deleted", "deleted items", "deleted messages"),
    *("отправленные", "исходящие", "черновики", "шаблоны", "корзина", "удаленные", "удалённые"),
    *("надіслані", "відправлені", "вихідні", "чернетки", "кошик", "видалені"),
}


class Folder(Struct, frozen=True):
    name: str
    delimiter: str
    flags: frozenset[str]  # in lower case

    @property
    def path(self) -> tuple[str, ...]:
        name = self.name.casefold()
        return tuple(name.split(self.delimiter)) if self.delimiter else (name,)


def incoming_folders(folders: Sequence[Folder]) -> list[str]:
    """INBOX, then its subfolders and the spam folders; nothing in or under Sent, Drafts or Trash."""
    spam = [each.path for each in folders if each.flags & _SPAM_FLAGS or each.path[-1] in _SPAM_NAMES]
    shunned = [each.path for each in folders if each.flags & _SHUNNED_FLAGS]
    wanted = {
        each.name
        for each in folders
        if each.path != ("inbox",)
        and _lies_in(each, [("inbox",), *spam])
        and not _lies_in(each, shunned)
        and _SHUNNED_NAMES.isdisjoint(each.path)
        and not each.flags & _UNSELECTABLE_FLAGS
    }
    return ["INBOX", *sorted(wanted)]


def _lies_in(folder: Folder, roots: Sequence[tuple[str, ...]]) -> bool:
    return any(folder.path[: len(root)] == root for root in roots)
