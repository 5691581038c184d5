"""Bytes to text, in bodies and in headers, whatever their label says."""

import binascii
import codecs
import re
from functools import lru_cache
from itertools import groupby

from robot.formats.text import decode
from robot.mail.transfer import decode_base64

ENCODED_WORD = re.compile(r"=\?([^?\s]{1,40})\?([bBqQ])\?([^?]*)\?=")

_ENCODED_RUN = re.compile(rf"{ENCODED_WORD.pattern}(?:\s*{ENCODED_WORD.pattern})*")
_CODE_PAGE = re.compile(r"(?:windows|win|cp)[-_]?(\d{3,4})")
# Python has codecs that are no charsets, and some are slow. Latin-1 and cp1252 are left out too: programs put those
# labels on anything, and the guess recognises real Western text.
_TRUSTED_CODEC = re.compile(r"utf-|cp(?!1252)\d|iso8859-(?!1$)|koi8|mac-|kz|ptcp|gb|big5|euc|shift|iso2022")
_ASCII_LOOKING = ("utf-16", "utf-32", "utf-7", "iso2022")
# What Cyrillic looks like when read in the wrong one of its code pages.
_WRONG_CODE_PAGE = re.compile(r"[а-я][А-Я]{3}|[а-яА-Я][\u2500-\u259f][а-яА-Я]|[а-яА-Я][\u2500-\u259f]{2}[а-яА-Я]")
_SURROGATE = re.compile(r"[\ud800-\udfff]")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]+")


def to_text(data: bytes, label: str = "") -> str:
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
    return without_surrogates(decode(data).text)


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


def decode_words(text: str) -> str:
    """Decode RFC 2047 words, also where one character is split between two of them."""
    return _ENCODED_RUN.sub(_decode_run, text) if "=?" in text else text


def _decode_run(run: re.Match[str]) -> str:
    return "".join(
        to_text(b"".join(_word_bytes(encoding, payload) for _, encoding, payload in words), label)
        for label, words in groupby(ENCODED_WORD.findall(run[0]), key=lambda word: word[0].lower())
    )


def _word_bytes(encoding: str, payload: str) -> bytes:
    data = payload.encode("utf-8", "replace")
    return decode_base64(data) if encoding in "bB" else binascii.a2b_qp(data, header=True)


def without_surrogates(text: str) -> str:
    return text if text.isascii() else _SURROGATE.sub("\ufffd", text)


def one_line(text: str) -> str:
    """Text with nothing that could break a line or turn its direction."""
    return (text if text.isprintable() else _CONTROL.sub(" ", without_surrogates(text))).strip()
