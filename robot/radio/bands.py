"""Amateur bands, and the ways in which logs name them."""

import re
from typing import NamedTuple


class Band(NamedTuple):
    name: str
    low_khz: int
    high_khz: int
    cabrillo: str
    spellings: tuple[str, ...]


BANDS = {
    band.name: band
    for band in (
        Band("160m", 1800, 2000, "1800", ("160", "160M", "1.8", "1.9", "1.80")),
        Band("80m", 3500, 4000, "3500", ("80", "80M", "75M", "3.5", "3.50")),
        Band("60m", 5250, 5450, "5300", ("60", "60M")),
        Band("40m", 7000, 7300, "7000", ("40", "40M", "7", "7.0")),
        Band("30m", 10100, 10150, "10100", ("30", "30M")),
        Band("20m", 14000, 14350, "14000", ("20", "20M", "14", "14.0")),
        Band("17m", 18068, 18168, "18068", ("17", "17M", "18")),
        Band("15m", 21000, 21450, "21000", ("15", "15M", "21", "21.0")),
        Band("12m", 24890, 24990, "24890", ("12", "12M", "24")),
        Band("10m", 28000, 29700, "28000", ("10", "10M", "28", "28.0")),
        Band("50", 50_000, 54_000, "50", ("6M",)),
        Band("70", 69_900, 71_000, "70", ("4M",)),
        Band("144", 144_000, 148_000, "144", ("2M", "145", "146")),
        Band("222", 222_000, 225_000, "222", ("1.25M",)),
        Band("432", 420_000, 450_000, "432", ("70CM", "430", "433", "435")),
        Band("902", 902_000, 928_000, "902", ("33CM",)),
        Band("1296", 1_240_000, 1_300_000, "1.2G", ("23CM", "1.2", "1.3", "1.3G", "1200", "1300")),
        Band("2320", 2_300_000, 2_450_000, "2.3G", ("13CM", "2.3", "2.4G", "2300", "2400")),
        Band("3400", 3_300_000, 3_500_000, "3.4G", ("9CM", "3.4")),
        Band("5760", 5_650_000, 5_925_000, "5.7G", ("6CM", "5.7", "5.6G")),
        Band("10G", 10_000_000, 10_500_000, "10G", ("3CM", "10368")),
        Band("24G", 24_000_000, 24_250_000, "24G", ("1.25CM", "24048")),
        Band("47G", 47_000_000, 47_200_000, "47G", ("6MM",)),
        Band("75G", 75_500_000, 81_000_000, "75G", ("4MM", "76G")),
        Band("122G", 119_980_000, 123_000_000, "122G", ("2.5MM", "123G")),
        Band("134G", 134_000_000, 149_000_000, "134G", ("2MM",)),
        Band("241G", 241_000_000, 250_000_000, "241G", ("1MM",)),
        Band("LIGHT", 300_000_000, 10**12, "LIGHT", ()),
    )
}
_BY_LABEL = {
    label: band.name for band in BANDS.values() for label in (band.name.upper(), band.cabrillo, *band.spellings)
}
_UNITS = re.compile(r"(?:KHZ|MHZ|КГЦ|МГЦ)$")
_METRES = re.compile(r"(?<=[0-9])-?(?:MET(?:ER|RE)S?|MTRS?|МЕТР\w{0,3}|[MМ])$")


def band_named(label: str) -> str:
    """The band that a label such as 80M, 3500, 145 MHz or 1,3 GHz names; empty if it names none."""
    text = _UNITS.sub("", "".join(label.upper().split()).replace(",", ".").rstrip("."))
    text = _METRES.sub("M", text)
    text = text.replace("GHZ", "G").replace("ГГЦ", "G").replace("М", "M").replace("С", "C")
    return _BY_LABEL.get(text, "")


def band_at(khz: float) -> str:
    """The band that holds a frequency; empty if none does."""
    return next((band.name for band in BANDS.values() if band.low_khz <= khz <= band.high_khz), "")
