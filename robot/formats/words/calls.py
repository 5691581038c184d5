"""How much a word looks like a call, whatever stands around it."""

import re
from enum import IntEnum

from robot.formats.words.fields import FOLDED
from robot.memo import Memo
from robot.radio.calls import home_call, is_call

_LONGEST_CALL = 20
_NUMBER = re.compile(r"[0-9]{2}.*|0[0-9TAN]*|[1-5][1-9N]N[0-9TAN/-]*|[\W\d_]*")
_EXCHANGE = re.compile(r"[0-9TAN]{1,4}|O[0-9O]+|[A-Z]{1,2}[0-9]{2}|[A-R]{2}[0-9]{2}[A-X]{2}|\W?[^\W\d]{1,3}|.*-.*")
_LISTENER = re.compile(r"[A-Z0-9]{1,6}(?:-[A-Z0-9]{1,6}){1,3}")


class Look(IntEnum):
    """How much a word looks like a call."""

    NUMBER = 0  # 599, 5NN, 014BR, 599-119: never a call
    EXCHANGE = 1  # T7A, CH05, KN96BW, RRO: a call only in the call's column of a full line
    MISCOPY = 2  # YOAF, SI6, BV100: a call in the call's column
    CALL = 3  # a call wherever it stands


def _look(word: str) -> Look:
    if not 2 < len(word) <= _LONGEST_CALL or _NUMBER.fullmatch(word):
        return Look.NUMBER
    if _EXCHANGE.fullmatch(word):
        return Look.EXCHANGE
    return Look.CALL if is_call(word) and home_call(word)[-1].isalpha() else Look.MISCOPY


LOOKS = Memo(_look)
# The folded word if it is beyond doubt a call, else empty.
SURE_CALLS = Memo[str, str](lambda word: FOLDED[word] if LOOKS[FOLDED[word]] is Look.CALL else "")


def is_listener(word: str) -> bool:
    """Whether a word is a listener's ID such as R3L-117."""
    return _LISTENER.fullmatch(word) is not None and LOOKS[word] is not Look.NUMBER
