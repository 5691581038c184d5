"""Which of a mailbox's folders can hold incoming mail."""

from collections.abc import Sequence

from msgspec import Struct

_SPAM_FLAGS = {"\\junk", "\\spam"}  # the second is mail.ru's own
_UNSELECTABLE_FLAGS = {"\\noselect", "\\nonexistent"}
_ALL_FLAGS = {"\\all", "\\allmail"}
_VIEW_FLAGS = {"\\flagged", "\\starred", "\\important"}
_SPAM_NAMES = {
    *("spam", "junk", "junk mail", "junk e-mail", "junk email", "bulk mail"),
    *("спам", "нежелательная почта", "небажана пошта"),
}
# What a folder holds, its special-use flag (RFC 6154), and the names that mail programs give it without one.
_SHUNNED = {
    "sent mail": (
        "\\sent",
        {
            *("sent", "sent items", "sent mail", "sent-mail", "sent messages", "outbox"),
            *("отправленные", "исходящие", "надіслані", "відправлені", "вихідні", "адпраўленыя", "жіберілгендер"),
            *("gesendet", "gesendete elemente", "gesendete objekte", "postausgang", "wysłane", "elementy wysłane"),
            *("envoyés", "éléments envoyés", "messages envoyés", "enviados", "elementos enviados", "posta inviata"),
        },
    ),
    "drafts": (
        "\\drafts",
        {
            *("draft", "drafts", "templates", "черновики", "шаблоны", "чернетки", "шаблони", "чарнавікі"),
            *("entwürfe", "robocze", "kopie robocze", "wersje robocze", "brouillons", "borradores", "bozze"),
        },
    ),
    "trash": (
        "\\trash",
        {
            *("trash", "bin", "deleted", "deleted items", "deleted messages"),
            *("корзина", "удаленные", "удалённые", "кошик", "видалені", "сметніца", "выдаленыя"),
            *("papierkorb", "gelöscht", "gelöschte elemente", "kosz", "elementy usunięte"),
            *("corbeille", "éléments supprimés", "papelera", "elementos eliminados", "cestino"),
        },
    ),
}


class Folder(Struct, frozen=True):
    name: str
    delimiter: str
    flags: frozenset[str]  # in lower case

    @property
    def path(self) -> tuple[str, ...]:
        name = self.name.casefold()
        return tuple(name.split(self.delimiter)) if self.delimiter else (name,)


def incoming_folders(folders: Sequence[Folder], foreign: Sequence[str] = ()) -> list[str]:
    """INBOX, then every other folder that is not passed over."""
    unread = passed_over(folders, foreign)
    wanted = {
        each.name
        for each in folders
        if each.path != ("inbox",) and each.name not in unread and not each.flags & _UNSELECTABLE_FLAGS
    }
    return ["INBOX", *sorted(wanted)]


def passed_over(folders: Sequence[Folder], foreign: Sequence[str] = ()) -> dict[str, str]:
    """The folders that hold mail but are not read, each with why. `foreign` are the prefixes of other people's."""
    selectable = [each for each in folders if not each.flags & _UNSELECTABLE_FLAGS and each.path != ("inbox",)]
    has_all_mail = any(each.flags & _ALL_FLAGS for each in selectable)
    reasons = {}
    for holds, (flag, names) in _SHUNNED.items():
        flagged = [each.path for each in folders if flag in each.flags and each.path != ("inbox",)]
        for folder in selectable:
            if _lies_in(folder, flagged) or not names.isdisjoint(folder.path):
                reasons[folder.name] = holds
    for folder in selectable:
        if has_all_mail and folder.flags & _VIEW_FLAGS:
            reasons[folder.name] = "only copies"
        elif folder.name.startswith(tuple(foreign)):
            reasons[folder.name] = "shared by others"
    return reasons


def is_spam_folder(folder: Folder) -> bool:
    return bool(folder.flags & _SPAM_FLAGS) or folder.path[-1] in _SPAM_NAMES


def _lies_in(folder: Folder, roots: Sequence[tuple[str, ...]]) -> bool:
    return any(folder.path[: len(root)] == root for root in roots)
