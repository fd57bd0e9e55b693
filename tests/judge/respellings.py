"""Values that mean the same as a given one, or nearly, and that avoid some fault of a validator."""

import re
from datetime import UTC, datetime
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

ZONED_MOMENT = r"(?<![\d-])\d{4}-\d\d-\d\dT(?:[01]\d|2[0-3]):\d\d:[0-5]\d(?:\.\d+)?(?:Z|[-+]\d\d:\d\d)"
TRAILING_ZEROS = r"[-+]?\d*\.\d*0"
DURATION = r"(-?)P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?)?"


def trimmed(value: str) -> list[str]:
    return [value.strip(" \t\r\n")]


def collapsed(value: str) -> list[str]:
    return [re.sub(r"[ \t\r\n]+", " ", value).strip(" ")]


def without_loose_space(value: str) -> list[str]:
    """Collapsed, or else as long as before."""
    if collapsed(value) == [value]:
        return []
    return [*collapsed(value), *(re.sub(r"[\t\r\n]|^ | $| (?= )", letter, value) for letter in "ax")]


def with_fewer_digits(number: str) -> list[str]:
    """The neighbours of a long fraction, or the largest number of the same sign that every validator reads."""
    if abs(Decimal(number)) >= 10**23:
        return [re.sub(r"[\d.]+", "9" * 23, number)]
    digits = 24 + min(0, Decimal(number).adjusted())  # leading zeros count too
    return [f"{Context(max(1, digits), way).create_decimal(number):f}" for way in (ROUND_FLOOR, ROUND_CEILING)]


def without_trailing_zeros(number: str) -> list[str]:
    shorter = number.rstrip("0").rstrip(".")
    return [shorter if shorter.strip("+-") else "0"]


def with_short_year(date: str) -> list[str]:
    """The years of four digits that are farthest from now. The second is a leap year."""
    return [re.sub(r"\d{5,}", year, date, count=1) for year in ("9999", "9996")]


def with_nearer_zone(moment: str) -> list[str]:
    """In the zone -13:00, and if the year is long also with a short one, since Jing may refuse both."""
    nearer = moment[:-5] + "13:00"
    return [nearer, *with_short_year(nearer)]


def with_year_of_our_era(date: str) -> list[str]:
    return with_short_year(date.removeprefix("-"))


def as_infinity(number: str) -> list[str]:
    return ["-INF" if number.startswith("-") else "INF"]


def in_utc(text: str) -> str:
    """The text with each moment that has an offset moved to the offset +00:00."""

    def move(found: re.Match[str]) -> str:
        try:
            return found[0] if found[0][-1] == "Z" else datetime.fromisoformat(found[0]).astimezone(UTC).isoformat()
        except (ValueError, OverflowError):
            return found[0]

    return re.sub(ZONED_MOMENT, move, text)


def in_other_units(duration: str) -> list[str]:
    """Equal durations: `PT24H` gives `P1D`, `PT1440M` and more."""
    found = re.fullmatch(DURATION, duration)
    assert found
    years, months, days, hours, minutes, seconds = (int(field or 0) for field in found.groups()[1:])
    months, seconds = 12 * years + months, 60 * (60 * (24 * days + hours) + minutes) + seconds
    dates = [f"{months // 12}Y{months % 12}M", f"0Y{months}M"]
    times = [
        f"{seconds // 86400}DT{seconds // 3600 % 24}H{seconds // 60 % 60}M{seconds % 60}S",
        f"T{seconds // 3600}H{seconds // 60 % 60}M{seconds % 60}S",
        f"T{seconds // 60}M{seconds % 60}S",
        f"T{seconds}S",
    ]
    return [f"{found[1]}P{date}{time}" for date in dates for time in times]


def without_uri_syntax(uri: str) -> list[str]:
    """A relative reference of the same length."""
    return [re.sub(r"[#%:\[\]]", "a", uri)]


def with_longer_host(uri: str) -> list[str]:
    """The colon before an empty port becomes a letter, so the length stays."""
    return [re.sub(r"(?<=[^:]):/(?!/)", "a/", uri, count=1)]
