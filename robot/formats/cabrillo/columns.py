"""Finding the worked call among the words that follow a QSO's time, with no knowledge of the exchange."""

import re
from collections import Counter
from typing import NamedTuple

from robot.formats.words.calls import LOOKS, SURE_CALLS, Look, is_listener
from robot.formats.words.fields import EXCHANGES
from robot.radio.calls import is_call


class Layout(NamedTuple):
    """The shape of most of a log's lines, counted from the own call."""

    width: int
    column: int  # of the worked call
    transmitter: bool  # the last column numbers the transmitter


class Columns(NamedTuple):
    own: str
    sent: str
    worked: str
    received: str


TRANSMITTERS = ("0", "1")
_PLAIN_CALL = r"(?:[A-Z]{1,2}|[2-9][A-Z])[0-9]{1,4}[A-Z]{1,4}(?:/[A-Z0-9]{1,4})?"
_EXCHANGE_THEN_CALL = re.compile(
    rf"([0-9]{{3,7}}?[A-Z]{{0,6}}?|[0-9]{{2}}|[A-Z]{{2,8}}?(?:[0-9]{{2}})?)({_PLAIN_CALL})"
)
_CALL_THEN_REPORT = re.compile(rf"({_PLAIN_CALL}?)([3-5][1-9]{{1,2}}|5NN)")


def without_listener(words: list[str], log_call: str) -> list[str]:
    """Drop a listener's own ID from before the two stations heard."""
    if len(words) < 3 or LOOKS[words[1]] < Look.MISCOPY:
        return words
    if is_listener(words[0]) or (words[0] == log_call and SURE_CALLS[words[1]] and _call_places(words[1:])):
        return words[1:]
    return words


def unglued(words: list[str], log_call: str) -> list[str]:
    """Part a call from an exchange that ran into it, as happens when a word overflows its column."""
    if words[0] != log_call and (found := _CALL_THEN_REPORT.fullmatch(words[0])) and found[1] == log_call:
        words = [found[1], found[2], *words[1:]]
    if _call_places(words) or (len(words) % 2 == 0 and LOOKS[words[len(words) // 2]] is Look.MISCOPY):
        return words
    for place, word in enumerate(words[1:], 1):
        sent, received = place - 1, len(words) - place - 1
        found = None
        if sent < received and LOOKS[word] is not Look.EXCHANGE:
            found = _EXCHANGE_THEN_CALL.fullmatch(word)
        elif sent > received:
            found = _CALL_THEN_REPORT.fullmatch(word)
        if found:
            return [*words[:place], found[1], found[2], *words[place + 1 :]]
    return words


def dominant_layout(rows: list[list[str]]) -> Layout:
    votes = Counter((len(words), places[0]) for words in rows if (places := _call_places(words)))
    if not votes:
        # With no sure call to go by, the two halves of a line are alike.
        votes.update((len(words), len(words) // 2) for words in rows)
    width, column = max(votes, key=votes.__getitem__, default=(0, 0))
    last_words = [words[-1] for words in rows if len(words) == width]
    # Three partners in a row may well send serial 1, so equal halves need zeros to prove a transmitter column.
    transmitter = all(word in TRANSMITTERS for word in last_words) and (
        width > 2 * column or last_words.count("0") >= 3
    )
    return Layout(width, column, transmitter)


def split_columns(words: list[str], layout: Layout) -> Columns | None:
    """None if no word can be taken for the worked call."""
    column = _worked_column(words, layout)
    if column is None:
        return None
    sent, received = words[1:column], words[column + 1 :]
    if received and received[-1] in TRANSMITTERS:
        usual = layout.width - layout.column - 1 - layout.transmitter
        surplus = len(received) > usual and (layout.transmitter or len(received) > len(sent))
        if surplus or (layout.transmitter and received[-1] == "0"):
            received.pop()
    return Columns(words[0], EXCHANGES[" ".join(sent)], words[column], EXCHANGES[" ".join(received)])


def _call_places(words: list[str]) -> list[int]:
    return [place for place in range(1, len(words)) if SURE_CALLS[words[place]]]


def _worked_column(words: list[str], layout: Layout) -> int | None:
    if places := _call_places(words):
        return min(places, key=lambda place: abs(place - layout.column))
    if 0 < layout.column < len(words):
        look = LOOKS[words[layout.column]]
        if look is Look.MISCOPY or (look is Look.EXCHANGE and len(words) == layout.width):
            return layout.column
    # Shifted columns and an odd call at once: take it only if it has a call's shape and no rival.
    shaped = [place for place in range(1, len(words)) if LOOKS[words[place]] is Look.MISCOPY and is_call(words[place])]
    return shaped[0] if len(shaped) == 1 else None
