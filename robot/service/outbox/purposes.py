"""Why a mail is sent, and how soon."""

from enum import StrEnum

# Priorities: the lowest goes first.
REPLY, TO_JUDGES, NOTICE, BULK = range(4)


class Purpose(StrEnum):
    """The values are stored, so none may change."""

    RECEIPT = "receipt"
    RECEIPT_AGAIN = "receipt-again"
    HELP = "help"
    CONTESTED = "contested"  # another address has sent a log under the entrant's call
    RULED = "ruled"
    UNDECIDED = "undecided"  # in place of a UBN, for a log that is still held
    FIRST_UBN = "first-ubn"  # the protest period runs from the last of these
    LATER_UBN = "ubn"
    FINAL = "final"
    PROTEST = "protest"
    ANSWER = "answer"
    CONFIRM_UPLOAD = "confirm-upload"

    # To the judges.
    DIGEST = "digest"
    LETTERS = "letters"
    FORWARDED = "forwarded"  # whose the log is that a judge has passed on
    RESULTS = "results"
    DECIDED = "decided"  # also a refusal to one who has shown a judge's address and a true token
    NOT_DECIDED = "not-decided"
    SET_ASIDE = "set-aside"
    CLOSING_DELAYED = "closing-delayed"
    FINAL_DELAYED = "final-delayed"
    SIGN_OFF = "sign-off"
    CANNOT_READ = "cannot-read"
    CANNOT_READ_FOLDER = "cannot-read-folder"
    UNDELIVERED = "undelivered"  # its occasion lists the UBNs that it tells of
    CANNOT_SEND = "cannot-send"
    RESTORED = "restored"  # what a restore did not bring back
    LOST_LOG = "lost-log"
    SIGN_IN = "sign-in"
