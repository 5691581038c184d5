"""How much of one message is read. Each limit lies far above real mail; passing one sets `Message.problem`."""

from typing import Literal

Problem = Literal["", "huge-header", "too-deep", "too-many-parts", "huge-text", "unreadable"]

MAX_HEADER_FIELDS = 500  # beyond them, only the fields that say who wrote and what is attached are looked for
MAX_FIELD_BYTES = 32 * 1024
MAX_DEPTH = 20  # of multiparts and forwarded messages together
MAX_FORWARD_DEPTH = 5
MAX_PARTS = 1000
MAX_TEXT_BYTES = 2 * 1024 * 1024  # of body text or HTML; a pasted log of 20,000 QSOs fits
MAX_TEXT_LINES = 50_000

# Passing these loses nothing that matters, and is not reported.
MAX_GUESSES = 50  # names and texts whose charset may be guessed; for later ones, a useless label means cp1251
MAX_NAME_LENGTH = 200
MAX_REFERENCES = 50
MAX_CLOUD_LINKS = 20
