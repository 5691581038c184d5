"""Bytes to text, in bodies and in headers, whatever their label says."""

import binascii
import codecs
import re
from functools import lru_cache
from itertools import count, groupby

from robot.formats.text.decoding import decode
from robot.mail.reading.transfer import decode_base64

ENCODED_WORD = re.compile(r"=\?([^?\s]{1,40})\?([bBqQ])\?([^?]*)\?=")

_ENCODED_RUN = re.compile(rf"{ENCODED_WORD.pattern}(?:\s*{ENCODED_WORD.pattern})*")
_CODE_PAGE = re.compile(r"(?:windows|win|cp)[-_]?(\d{3,4})")
# Python has codecs that are no charsets, and some are slow. Latin-1 and cp1252 are left out too: programs put those
# labels on anything, and the guess recognises real Western text.
_TRUSTED_CODEC = re.compile(r"utf-|cp(?!1252)\d|iso8859-(?!1$)|koi8|mac-|kz|ptcp|gb|big5|euc|shift|iso2022")
_ASCII_LOOKING = ("utf-16", "utf-32", "utf-7", "iso2022")
# What Cyrillic looks like when read in the wrong one of its code pages.
_WRONG_CODE_PAGE = re.compile(r"[а-я][А-Я]{3}|[а-яА-Я][\u2500-\u259f]|[\u2500-\u259f][а-я]")
_MAX_RUNS = 50  # of encoded words in one header; later ones stay as they are
_MAX_GUESSES = 4
_SURROGATE = re.compile(r"[\ud800-\udfff]")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]+")


def to_text(data: bytes, label: str = "", *, guess: bool = True) -> str:
    """Guessing is slow, so without `guess` what the label does not explain is read in the commonest code page."""
    codec = _codec(label[:40].lower())
    if not codec.startswith(_ASCII_LOOKING):
        try:
            # Text in a one-byte code page is almost never valid UTF-8, so validity outweighs the label.
            text = data.decode("utf-8-sig")
        except UnicodeDecodeError:
            pass
        else:
            if "\0" not in text:
                return text
    if codec:
        try:
            text = data.decode(codec)
        except UnicodeError:
            pass
        else:
            if codec.startswith("utf-") or not _WRONG_CODE_PAGE.search(text):
                return without_surrogates(text)
    return without_surrogates(decode(data).text) if guess else data.decode("cp1251", "replace")


@lru_cache(maxsize=64)
def _codec(label: str) -> str:
    label = label.strip("\"' ").removeprefix("x-").partition("*")[0]
    if page := _CODE_PAGE.fullmatch(label):
        label = f"cp{page[1]}"
    try:
        name = codecs.lookup(label).name
    except (LookupError, ValueError):
        return ""
    return name if _TRUSTED_CODEC.match(name) else ""


def decode_words(text: str, *, guess: bool = True) -> str:
    """Decode RFC 2047 words, also where one character is split between two of them."""
    if "=?" not in text:
        return text
    turns = count(0 if guess else _MAX_GUESSES)

    def decode_run(run: re.Match[str]) -> str:
        return "".join(
            to_text(b"".join(_word_bytes(*word[1:]) for word in words), label, guess=next(turns) < _MAX_GUESSES)
            for label, words in groupby(ENCODED_WORD.findall(run[0]), key=lambda word: word[0].lower())
        )

    return _ENCODED_RUN.sub(decode_run, text, _MAX_RUNS)


def _word_bytes(encoding: str, payload: str) -> bytes:
    data = payload.encode("utf-8", "replace")
    return decode_base64(data) if encoding in "bB" else binascii.a2b_qp(data, header=True)


def without_surrogates(text: str) -> str:
    return text if text.isascii() else _SURROGATE.sub("\ufffd", text)


def one_line(text: str) -> str:
    """Text with nothing that could break a line or turn its direction."""
    return (text if text.isprintable() else _CONTROL.sub(" ", without_surrogates(text))).strip()
