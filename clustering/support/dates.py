"""Dates and times of day, as people write them.

pandas guesses one format from the first row, and dateutil swaps day and month row by row. Here the whole
column decides. Arrow cuts off the time of day, so only the distinct dates are read in Python.
"""

import re
from collections.abc import Sequence
from datetime import date

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from clustering.errors import InputError, unknown
from clustering.support.arrays import Floats

DAY = 86_400
DATE_ORDERS = {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"}

_CLOCK = (
    r"(?i)^(?P<before>(?:.*?\D)??)(?P<hour>\d{1,2})"
    r"(?::(?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?\s*(?:(?P<half>[ap])\.?m\b\.?)?"
    r"|\s*(?P<bare_half>[ap])\.?m\b\.?)"
    r"\s*(?:z\b|utc|gmt)?\s*(?:(?P<sign>[+-])(?P<hours>\d\d?):?(?P<minutes>\d\d)?)?(?P<after>.*)$"
)
# In English, German, French, Spanish, Italian, Portuguese and Dutch. Three letters or more name a month.
_MONTHS = (
    "january januar jänner janvier enero gennaio janeiro januari",
    "february februar février febrero febbraio fevereiro februari",
    "march märz mrz mars marzo março maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre diciembre dicembre dezembro",
)
_MONTH_OF = {
    name[:length]: month
    for month, names in enumerate(_MONTHS, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"  # juin or juillet
}
_EPOCH = date(1970, 1, 1).toordinal()


def read_dates(texts: Sequence[str], order: str | None = None) -> tuple[Floats, bool, float, str | None]:
    """Seconds since 1970 for each text, with NaN where it is no date.

    Also whether they are dates at all (else times of day, in seconds since midnight), the offset from UTC
    that they are given in, and the order of day and month, where one had to be chosen.
    """
    if order is not None and order not in DATE_ORDERS:
        raise unknown("date order", order, DATE_ORDERS)
    whole = pa.array(texts, pa.string())
    if isinstance(whole, pa.ChunkedArray):
        whole = whole.combine_chunks()
    parts = pc.extract_regex(whole, _CLOCK)
    before, after = pc.struct_field(parts, "before"), pc.struct_field(parts, "after")
    rest = pc.coalesce(pc.binary_join_element_wise(before, after, " "), whole).dictionary_encode()
    codes, written = rest.indices.to_numpy(), rest.dictionary.to_pylist()
    days, order = _days(written, order)
    clock, offsets = _clock(parts)
    if np.isnan(days).all():
        alone = np.array([not text.strip() for text in written], bool)[codes]
        return (
            np.where(alone & parts.is_valid().to_numpy(zero_copy_only=False), clock, np.nan),
            False,
            0,
            None,
        )
    given = pd.Series(offsets).mode()
    offset = float(given.iloc[0]) if len(given) else 0.0
    return days[codes] * DAY + clock - np.nan_to_num(offsets - offset), True, offset, order


def _clock(parts: pa.StructArray) -> tuple[Floats, Floats]:
    """Seconds since midnight (0 without a time of day, NaN for an impossible one), and offsets from UTC."""

    def text(name: str) -> pa.Array:
        return pc.utf8_lower(pc.struct_field(parts, name)).fill_null("")

    def number(name: str) -> Floats:
        digits = pc.utf8_lpad(pc.replace_substring(text(name), ",", "."), 1, "0")
        return np.asarray(digits.cast(pa.float64()))

    def equals(name: str, value: str) -> np.ndarray:
        return np.asarray(pc.equal(text(name), value))

    hour, minute, second = number("hour"), number("minute"), number("second")
    morning, afternoon = (equals("half", half) | equals("bare_half", half) for half in "ap")
    hour = np.where(morning | afternoon, hour % 12 + 12 * afternoon, hour)
    seconds = np.where(
        (hour <= 24) & (minute < 60) & (second < 61), hour * 3600 + minute * 60 + second, np.nan
    )
    sign = np.select([equals("sign", "+"), equals("sign", "-")], [1.0, -1.0], np.nan)
    in_utc = np.asarray(pc.match_substring_regex(text("before"), r"\dt$")) & np.isnan(sign)
    return seconds, np.where(in_utc, 0, sign * (number("hours") * 3600 + number("minutes") * 60))


def _days(written: list[str], order: str | None) -> tuple[Floats, str | None]:
    """Days since 1970. Dates such as 03/04/2024 are all read in one order."""
    days = np.full(len(written), np.nan)
    open_rows, fields = [], []
    for row, text in enumerate(written):
        numbers, words = re.findall(r"[0-9]+", text), re.findall(r"[^\W\d]+", text.lower())
        months = [_MONTH_OF[word] for word in words if word in _MONTH_OF]
        if len(numbers) == 3 and not months and max(map(len, numbers[:2])) <= 2:
            open_rows.append(row)
            fields.append(numbers)
        elif numbers and max(map(len, numbers)) <= 8:
            days[row] = _plain_day(numbers, words, months)
    if not open_rows:
        return days, None
    readings = {
        name: np.array([_day(*(three[name.index(part)] for part in "ymd")) for three in fields])
        for name in DATE_ORDERS
    }
    order = order or _only_order(readings, [written[row].strip(" ,") for row in open_rows])
    days[open_rows] = readings[order]
    return days, order


def _plain_day(numbers: list[str], words: list[str], months: list[int]) -> float:
    """A date that can be read in one way only. A month, quarter, week or year stands for its first day."""
    years = [number for number in numbers if len(number) == 4]
    others = [number for number in numbers if len(number) != 4]
    if months:
        if len(numbers) > 2:
            return np.nan
        year = years[0] if years else others.pop()
        return _day(year, months[-1], others[0] if others else 1)
    if len(numbers) == 1 and len(numbers[0]) == 8:
        return _day(numbers[0][:4], numbers[0][4:6], numbers[0][6:])
    if len(years) != 1 or len(others) > 2:
        return np.nan
    if words == ["q"] and len(others) == 1:
        return _day(years[0], 3 * int(others[0]) - 2, 1)
    if words in (["w"], ["week"]) and others:
        try:
            return date.fromisocalendar(int(years[0]), int(others[0]), 1).toordinal() - _EPOCH
        except ValueError:
            return np.nan
    if len(others) == 2 and numbers[0] != years[0]:
        return np.nan
    if len(others) < 2 and not set(words) <= {"年", "月"}:
        return np.nan
    return _day(years[0], *[*others, "1", "1"][:2])


def _day(year: str, month: str | int, day: str | int) -> float:
    if len(year) not in (2, 4):
        return np.nan
    century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900  # as POSIX reads two digits
    try:
        return date(century + int(year), int(month), int(day)).toordinal() - _EPOCH
    except (ValueError, OverflowError):
        return np.nan


def _only_order(readings: dict[str, Floats], written: list[str]) -> str:
    """The one order that reads every date that any order reads. If there is none, the user is asked."""
    valid = {name: ~np.isnan(days) for name, days in readings.items()}
    spans = {name: np.ptp(days[valid[name]]) for name, days in readings.items() if valid[name].any()}
    if not spans:
        return "dmy"
    # 13/01/24 could be in 2013, but a column of such dates would then be strewn over decades.
    if "ymd" in spans and any(
        spans[name] < spans["ymd"] and valid[name].sum() >= valid["ymd"].sum() for name in spans
    ):
        del spans["ymd"]
    readable = np.any([valid[name] for name in spans], axis=0)
    complete = [name for name in spans if valid[name][readable].all()]
    choices = complete or list(spans)
    days = np.nan_to_num([readings[name] for name in choices], nan=np.inf)
    disputed = np.flatnonzero((days != days[0]).any(axis=0))
    if not len(disputed):
        return choices[0]
    row = max(disputed, key=lambda row: np.isfinite(days[:, row]).sum())
    remedies = {}
    for name, day in zip(choices, days[:, row], strict=True):
        meaning = f": {spelled(day * DAY)}" if np.isfinite(day) else ""
        remedies[DATE_ORDERS[name] + meaning] = {"date_order": name}
    problem = "can be read in more than one way" if complete else "are not all written in the same order"
    ways = " or ".join(f'"{name}" ({DATE_ORDERS[name].lower()})' for name in choices)
    raise InputError(
        f"The dates, such as {written[row]}, {problem}. To go on, set date_order to {ways}.",
        remedies=remedies,
    )


def spelled(seconds: float) -> str:
    """The day of a moment, in a form that cannot be misread: "3 Apr 2024"."""
    day = date.fromordinal(int(seconds // DAY) + _EPOCH)
    return f"{day.day} {_MONTHS[day.month - 1][:3].title()} {day.year}"
