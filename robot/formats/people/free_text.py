"""The people in one line of a header.

Words become a person only where they open the line, look like a name, or bring a second birth date or call.
Names are published, so no word of an address gets into one.
"""

import re
from collections.abc import Sequence
from datetime import date
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple

from msgspec.structs import replace

from robot.formats.model import Operator
from robot.formats.people import names
from robot.formats.people.names import is_patronymic
from robot.formats.people.ranks import NO_RANK, rank_named, speaks_of_rank
from robot.formats.people.tokens import Kind, Token, tokens_of
from robot.radio.calls import fold, home_call

__all__ = ["PeopleLine", "is_patronymic", "published_name", "rank_named", "read_line", "read_persons"]

_LONGEST_TEXT = 600
_LONGEST_ABBREVIATION = 5
_PLACE_CODE = re.compile(r"[A-Z]{2}-?\d\d|[A-R]{2}\d\d[A-X]{2}")
_OF_A_COUNTRY = re.compile(r"(?:республики )?\w+(?:ии|ії|вы|стана| ССР)", re.IGNORECASE)
_STREET_AFTER_ITS_NAME = re.compile(r"\d.{0,4}|(?:str|st|street|road|ул|вул|улица)\.?", re.IGNORECASE)


class BirthDoubt(NamedTuple):
    person: Operator
    written: tuple[str, ...]  # rival years, or the one date that no calendar has


class PeopleLine(NamedTuple):
    persons: tuple[Operator, ...]
    organisation: str  # a club's name in place of a person's
    unplaced: tuple[str, ...]
    private: tuple[str, ...]  # taken for an address or a phone
    doubts: tuple[BirthDoubt, ...] = ()
    playing_coaches: tuple[Operator, ...] = ()


def read_persons(text: str) -> list[Operator]:
    return list(read_line(text).persons)


def published_name(text: str) -> str:
    line = read_line(text)
    return name_to_publish(line.persons, line.organisation)


def name_to_publish(persons: Sequence[Operator], organisation: str) -> str:
    named = [person for person in persons if person.name]
    players = [person for person in named if not person.coach]
    return ", ".join(person.name for person in players) or organisation or ", ".join(it.name for it in named)


@lru_cache(maxsize=1024)
def read_line(text: str) -> PeopleLine:
    return _LineReader(tokens_of(text[:_LONGEST_TEXT])).read()


class _LineReader:
    def __init__(self, tokens: list[Token]) -> None:
        self._tokens = tokens
        self._place = 0
        self._done: list[Operator] = []
        self._person = Operator()
        self._organisation = ""
        self._unplaced: list[str] = []
        self._private: list[str] = []
        self._last_fact: Kind | None = None  # none while only a name is known
        self._in_address = False
        self._after_break = False
        self._births: list[Token] = []  # this person's plainest
        self._birth_leads = False  # the last birth stood before its name
        self._plays = False
        self._doubts: list[BirthDoubt] = []
        self._playing: list[Operator] = []

    def read(self) -> PeopleLine:
        takers = {
            Kind.WORDS: self._take_words,
            Kind.BIRTH: self._take_birth,
            Kind.RANK: self._take_rank,
            Kind.LICENCE: self._take_licence,
            Kind.ORDINAL: self._take_ordinal,
            Kind.NOTHING: self._take_nothing,
            Kind.CALL: self._take_call,
            Kind.COACH: self._take_coach,
            Kind.PLAYING_COACH: self._take_coach,
            Kind.PRIVATE: self._take_private,
        }
        for place, token in enumerate(self._tokens):
            self._place = place
            if token.kind is Kind.BREAK:
                self._after_break = True
            elif token.kind is not Kind.COMMA:
                takers[token.kind](token)
                self._after_break = False
        self._begin_person()
        left_out = tuple(self._unplaced), tuple(self._private)
        return PeopleLine(tuple(self._done), self._organisation, *left_out, tuple(self._doubts), tuple(self._playing))

    @property
    def _ahead(self) -> list[Token]:
        return self._tokens[self._place + 1 :]

    @property
    def _previous(self) -> Token:
        return self._tokens[self._place - 1] if self._place else Token(Kind.BREAK, "")

    def _begin_person(self) -> None:
        if self._person not in (Operator(), Operator(coach=True)):
            self._done.append(self._person)
            if self._plays:
                self._playing.append(self._person)
            if len(self._births) > 1 or any(birth.impossible for birth in self._births):
                self._doubts.append(BirthDoubt(self._person, tuple(birth.text for birth in self._births)))
        self._births, self._birth_leads, self._plays = [], False, False
        self._person, self._last_fact, self._in_address = Operator(), None, False

    def _note(self, kind: Kind, **facts: object) -> None:
        self._person, self._last_fact = replace(self._person, **facts), kind

    def _leave(self, token: Token) -> None:
        (self._private if self._in_address else self._unplaced).append(token.text)

    def _take_words(self, token: Token) -> None:
        person, words = self._person, token.words
        if self._last_fact is Kind.CALL and not person.licence and fold(token.text) in ("A", "B", "C"):
            self._note(Kind.LICENCE, licence=fold(token.text))
        elif names.is_organisation(words) and not self._in_address:
            if self._organisation or self._done or person.name:
                self._leave(token)
            else:
                self._organisation = token.text
        elif not person.name and self._is_first_name(words):
            self._person = replace(person, name=self._without_street(words))
        elif self._continues_name(words):
            self._person = replace(person, name=f"{person.name} {token.text}")
        elif self._is_another_person(words, self._ahead):
            self._begin_person()
            self._person = Operator(self._without_street(words))
        elif self._is_rank_as_written(token):
            self._note(Kind.RANK, rank=token.text)
        elif not self._qualifies_rank(token):
            self._leave(token)

    def _is_first_name(self, words: list[str]) -> bool:
        if self._in_address:
            return any(map(is_patronymic, words)) and len(words) == 3
        if self._person.birth_year or self._person.rank or self._organisation:
            return names.may_be_name(words)
        return not self._person.call or not any(map(names.is_place, words))

    def _without_street(self, words: list[str]) -> str:
        following = self._ahead[0]
        numbered = following.kind in (Kind.PRIVATE, Kind.ORDINAL) and _STREET_AFTER_ITS_NAME.fullmatch(following.text)
        if numbered and len(words) > 2 and not is_patronymic(words[-1]) and not names.is_initials(words[-1]):
            self._private += words[2:]
            self._in_address = True
            return " ".join(words[:2])
        return " ".join(words)

    def _continues_name(self, words: list[str]) -> bool:
        """Some loggers put a comma after each part of a name."""
        known = self._person.name.split()
        if self._last_fact or self._in_address or not known or len(known) + len(words) > 3:
            return False
        initials = all(map(names.is_initials, words)) and self._ahead[0].kind is not Kind.PRIVATE
        if is_patronymic(words[-1]) or initials:
            return len(words) == 1 or len(known) == 1
        if len(words) > 1 or self._after_break or names.is_place(words[0]) or names.is_initials(words[0]):
            return False
        following = next(token for token in self._ahead if token.kind is not Kind.COMMA)
        if len(known) == 2:
            return following.kind is Kind.BIRTH and self._tokens[0].text == known[0]
        both_surnames = names.is_surname(known[0]) and names.is_surname(words[0])
        return names.is_given_name(words[0]) or (following.kind is not Kind.PRIVATE and not both_surnames)

    def _is_another_person(self, words: list[str], ahead: Sequence[Token]) -> bool:
        person = self._person
        facts = [it for it in takewhile(lambda it: it.kind not in (Kind.WORDS, Kind.BREAK), ahead) if it.text != ","]
        own = list(takewhile(lambda it: it.kind is not Kind.PRIVATE, facts))
        second_birth = bool(person.birth_year) and any(it.claim for it in own)
        second_call = bool(person.call) and any(it.kind is Kind.CALL and it.value != person.call for it in own)
        full = len(words) == 3 and is_patronymic(words[2])
        if self._in_address:
            return (full or self._after_break or second_birth) and names.is_surely_name(words)
        if facts and not own:  # a house number may follow, and streets are named after people
            return (full or not facts[0].text[0].isdigit()) and names.is_surely_name(words)
        if names.is_surely_name(words):
            return True
        if names.may_be_name(words):
            if " ".join(words).isascii() and not own and not self._after_break:
                is_known = names.is_known_in_latin(words) or names.shares_a_word(person.name, " ".join(words))
                return is_known and not person.birth_year
            # Where the others have birth years, two capitalised words with no facts are a town or a title.
            return bool(own) or self._after_break or not person.birth_year
        if not words[0][0].isupper() or all(map(names.is_place, words)):
            return False
        in_list = self._after_break or (len(person.name.split()) == 1 and not person.birth_year)
        # A surname alone, or one whose given name follows after a comma.
        next_words = next((it.words for it in ahead[:2] if it.kind is Kind.WORDS), [""])
        begins_name = len(next_words) == 1 and names.is_given_name(next_words[0])
        return (
            second_birth
            or (second_call and words[-1][0].isupper())
            or begins_name
            or (in_list and names.is_surname(words[0]))
        )

    def _is_rank_as_written(self, token: Token) -> bool:
        """Words in the rank's own place are a rank that we do not know, unless they may be a town."""
        if self._person.rank or self._last_fact is not Kind.BIRTH or self._in_address:
            return False
        following = next(it for it in self._ahead if it.kind is not Kind.COMMA)
        abbreviated = token.text.isupper() and len(token.text) <= _LONGEST_ABBREVIATION
        common_noun = token.words[-1].islower() and not any(map(names.is_place, token.words))
        return speaks_of_rank(token.text) or (following.kind is Kind.CALL and (common_noun or abbreviated))

    def _qualifies_rank(self, token: Token) -> bool:
        """The country in `мастер спорта Армении`."""
        return self._previous.kind is Kind.RANK and _OF_A_COUNTRY.fullmatch(token.text) is not None

    def _take_birth(self, token: Token) -> None:
        person = self._person
        # Inside an address or a phone number, four digits are no year.
        in_number = self._in_address and token.text.isdecimal() and self._previous.kind is not Kind.COMMA
        is_nobodys = not (person.name or person.call or self._opens_person())
        of_a_club = is_nobodys and bool(self._organisation or self._in_address)
        if in_number or of_a_club or not token.claim:
            self._leave(token)
            return
        if self._birth_leads and person.name and self._opens_person():
            self._begin_person()
        self._birth_leads = not self._person.name
        births = [*self._births, token]
        plainest = max(birth.claim for birth in births)
        self._births = []
        for birth in sorted(births, key=lambda it: (-it.claim, it.born is None)):
            if any(it.value == birth.value and birth.born in (None, it.born) for it in self._births):
                continue
            if birth.claim is plainest:
                self._births.append(birth)
            else:
                self._leave(birth)
        # Of rivals the earliest is kept: nobody is taken for younger than they have shown.
        earliest = min(self._births, key=lambda it: (it.value, it.born or date.min))
        self._note(Kind.BIRTH, birth_year=int(earliest.value), birth_date=earliest.born)

    def _take_rank(self, token: Token) -> None:
        if self._person.rank and self._opens_person():
            self._begin_person()
        # Of several titles the first is kept; a coach's honour gives way to a sportsman's rank.
        if self._person.rank in ("", "ЗТ"):
            self._note(Kind.RANK, rank=token.value)

    def _take_licence(self, token: Token) -> None:
        self._note(Kind.LICENCE, licence=self._person.licence or token.value)

    def _take_ordinal(self, token: Token) -> None:
        """A bare figure before the call is the rank, and after it the licence class."""
        person = self._person
        following = next(it for it in self._ahead if it.kind is not Kind.COMMA)
        ranks_here = self._last_fact is not Kind.CALL or not person.name or following.kind is Kind.ORDINAL
        is_house = self._previous.kind is Kind.WORDS and self._unplaced[-1:] == [self._previous.text]
        if is_house or (self._in_address and self._last_fact is Kind.PRIVATE):
            self._take_private(token)
        elif not person.rank and ranks_here and token.value != "4":
            self._note(Kind.RANK, rank=token.value)
        elif not person.licence and (person.rank or person.call):
            self._note(Kind.LICENCE, licence=token.value)
        else:
            self._leave(token)

    def _take_nothing(self, token: Token) -> None:
        if self._last_fact is Kind.BIRTH and not self._person.rank:
            self._note(Kind.RANK, rank=NO_RANK)

    def _take_call(self, token: Token) -> None:
        person = self._person
        doubtful = "-" in token.value or _PLACE_CODE.fullmatch(token.value) is not None
        if home_call(token.value) == home_call(person.call):
            return
        if doubtful and (self._in_address or (person.call and "-" not in person.call)):
            self._leave(token)
        elif not person.call:
            self._note(Kind.CALL, call=token.value)
        elif person.birth_year and not self._after_break and not self._opens_person():
            self._leave(token)
        else:
            self._begin_person()
            self._note(Kind.CALL, call=token.value)

    def _opens_person(self) -> bool:
        following = self._ahead[0]
        return following.kind is Kind.WORDS and names.may_be_name(following.words)

    def _take_coach(self, token: Token) -> None:
        """The word marks the person whom it directly precedes, and else the one whom it follows."""
        following = self._ahead[0]
        if following.kind is Kind.WORDS:
            precedes = names.may_be_name(following.words) or names.is_surname(following.words[0])
        else:
            precedes = following.kind is Kind.CALL and bool(self._person.call)
        if precedes:
            self._begin_person()
        self._plays = self._plays or token.kind is Kind.PLAYING_COACH
        self._person = replace(self._person, coach=not self._plays)

    def _take_private(self, token: Token) -> None:
        self._in_address, self._last_fact = True, Kind.PRIVATE
        self._leave(token)
