"""A simulated station's log as the files that it would send."""

import io
import zipfile
from functools import lru_cache

from robot.demo.simulation import Contact, Station, pick_code
from robot.radio.calls import file_stem
from robot.radio.minutes import from_minute
from robot.radio.modes import CABRILLO_MODE
from robot.rules.schema import Contest
from robot.rules.terms import zone_offset

_SURNAMES = ("Образцов", "Примеров", "Пробников", "Эфиров", "Антеннов", "Ключев", "Волнин", "Контуров")
_NAMES = ("Олег Петрович", "Борис Ильич", "Глеб Андреевич", "Лев Маркович", "Фёдор Юрьевич")
_CLUBS = ("Приморский район", "Степной район", "Предгорный район", "город Примерск")
_EDI_MODES = {"SSB": 1, "CW": 2, "AM": 5, "FM": 6, "DIGI": 7}


def address_of(station: Station) -> str:
    return f"{station.call.lower()}@example.org"


def log_file(contest: Contest, station: Station) -> tuple[str, bytes]:
    """Its name and content: Cabrillo, or an archive with an EDI file for each band."""
    encoding = ("utf-8", "cp1251")[station.number % 2]
    stem = file_stem(station.call)
    if contest.log.formats[0] != "edi":
        return f"{stem}.cbr", cabrillo_text(contest, station).encode(encoding)
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as folder:
        for band in contest.categories[station.category].bands:
            member = zipfile.ZipInfo(f"OUT.{stem}/{stem}_{band}.edi")
            folder.writestr(member, _edi_text(contest, station, band).encode(encoding), zipfile.ZIP_DEFLATED)
    return f"{stem.lower()}.zip", archive.getvalue()


def _people(contest: Contest, station: Station) -> list[tuple[str, int]]:
    """Each operator's name and year of birth."""
    numbers = [station.number // 7, station.number // 11 + 1]
    count = 2 if contest.categories[station.category].operators == "multi" else 1
    return [
        (f"{_SURNAMES[n % len(_SURNAMES)]} {_NAMES[n % len(_NAMES)]}", contest.start.year - 13 - n % 59)
        for n in numbers[:count]
    ]


@lru_cache(maxsize=1 << 12)
def _stamp(minute: int, pattern: str) -> str:
    return f"{from_minute(minute):{pattern}}"


def _logged(station: Station) -> list[Contact]:
    return [contact for contact in station.contacts if contact.fault != "missing"]


def cabrillo_text(contest: Contest, station: Station) -> str:
    people, offset = _people(contest, station), zone_offset(contest, contest.log.time_zone)
    lines = [
        "START-OF-LOG: 3.0",
        f"CONTEST: {contest.log.contest_name or contest.id.upper()}",
        f"CALLSIGN: {station.call}",
        f"CATEGORY-OPERATOR: {station.category}",
        *([f"LOCATION: {pick_code((), contest.log.location, station.number)}"] if contest.log.location else []),
        f"CLUB: {_CLUBS[station.number % len(_CLUBS)]}",
        f"EMAIL: {address_of(station)}",
        f"NAME: {', '.join(name for name, _ in people)}",
        "ADDRESS: ул. Тихая 5, Примерск, 350999",
        *(f"OPERATORS: {name}, {year}, {('1', '2', 'КМС')[year % 3]}, {station.call}, 1" for name, year in people),
    ]
    lines += [
        f"QSO: {it.khz:>5} {CABRILLO_MODE[it.mode]} {_stamp(it.minute + offset, '%Y-%m-%d %H%M')} "
        f"{station.call:<10} {' '.join(it.sent)} {it.worked:<10} {' '.join(it.received)}"
        for it in _logged(station)
    ]
    return "\r\n".join([*lines, "END-OF-LOG:", ""])


def _edi_text(contest: Contest, station: Station, band: str) -> str:
    name, year = _people(contest, station)[0]
    offset = zone_offset(contest, contest.log.time_zone)
    records = [
        f"{_stamp(it.minute + offset, '%y%m%d;%H%M')};{it.worked};{_EDI_MODES[it.mode]};"
        f"{it.sent[0]};{it.sent[1]};{it.received[0]};{it.received[1]};;{it.received[-1]};0;;;;"
        for it in _logged(station)
        if it.band == band
    ]
    lines = [
        *("[REG1TEST;1]", f"PCall={station.call}", f"PWWLo={station.locator}", f"PSect={station.category}"),
        *(f"PBand={band} MHz", f"RName={name}, 15.04.{year}", "RAdr1=ул. Тихая 5, Примерск", "STXEq=Трансивер"),
        *("nalOpRazr1=3", "[Remarks]", f"[QSORecords;{len(records)}]"),
    ]
    return "\r\n".join([*lines, *records, ""])
