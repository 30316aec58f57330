"""From a column of times, in whatever form, to numbers on one axis."""

import re
from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import Any, Literal

import numpy as np
import pandas as pd
import pyarrow as pa

from clustering.errors import InputError
from clustering.support.arrays import Floats, Ints, Mask
from clustering.support.dates import DATE_ORDERS, DAY, read_dates, spelled
from clustering.support.wording import counted, shortened

Kind = Literal["date", "clock", "year", "number"]

_YEARS = (1000, 2200)
_UNIX_SECONDS = (1e8, 4.2e9)  # 1973 to 2103: smaller numbers are more often counts than dates
_INTERVAL = re.compile(r"[\[(]([^\[\]()]*)([\])])")
_NO_TIME = frozenset({"", "na", "n/a", "nan", "nat", "null", "none", "-"})


@dataclass(frozen=True)
class Axis:
    """What the numbers on a time axis mean.

    A "date" counts seconds since 1970, on the clock that is `offset` seconds ahead of UTC. A "clock" counts
    seconds since midnight. A "year" or "number" is as the file has it. `unit` is the length on the axis of
    the file's own unit, if it has one: 0.001 for Unix milliseconds, a day for dates without a time of day.
    """

    kind: Kind = "number"
    unit: float | None = 1.0
    offset: float = 0.0
    date_order: str | None = None

    def label(self, value: float) -> str:
        """A moment in words: "3 Apr 2024", "3 Apr 2024 09:30", "1998" or "31,220"."""
        if self.kind in ("year", "number"):
            return f"{value:{',' if self.kind == 'number' else ''}.12g}"
        minutes, second = divmod(int(value % DAY), 60)
        clock = f"{minutes // 60:02}:{minutes % 60:02}" + (f":{second:02}" if second else "")
        if self.kind == "clock":
            return clock
        return f"{spelled(value)} {clock}" if minutes or second else spelled(value)

    def column(self, values: Floats) -> np.ndarray:
        """Moments as a table shows them: dates as datetime64, whole numbers as integers."""
        if self.kind == "date":
            return np.round(values * 1e6).astype(np.int64).astype("datetime64[us]")
        return values.astype(np.int64) if _whole(values) else values

    def period(self, moment: Any) -> tuple[float, float]:
        """The first and last instant of what a user wrote: "2024-03" is all of March, 17 is just 17."""
        text = str(moment).strip()
        number = float(pd.to_numeric(text, errors="coerce"))
        is_year = _YEARS[0] <= number <= _YEARS[1] and number.is_integer()
        if not np.isnan(number) and self.kind != "date":
            return number, number
        if not np.isnan(number) and not is_year and _packed_dates(np.array([number])) is None:
            if self.unit not in (None, DAY):
                return number * self.unit, number * self.unit
            raise InputError(f"{text} is no date. Write one such as 2024-03-31.")
        (first,), dated, offset, _ = read_dates([text], self.date_order)
        if np.isnan(first) or self.kind == "number" or dated == (self.kind == "clock"):
            example = {"date": "2024-03-31", "clock": "09:30", "year": "1998", "number": "120"}[self.kind]
            raise InputError(
                f"{shortened(text, 40)!r} is not a time like the file's. Write one such as {example}."
            )
        if re.search(r":\d\d(\.\d+)?\s*(Z|UTC|GMT|[+-]\d\d:?\d\d)$", text):
            first += self.offset - offset
        day = np.datetime64(int(first // DAY), "D")
        if self.kind == "year":
            return (float(day.astype("datetime64[Y]").astype(int) + 1970),) * 2
        if re.search(r"(?i):|\d\s*[ap]\.?m\b", text):
            return first, first
        return first, float(np.nextafter(_day_after(text, day).astype(int) * float(DAY), -np.inf))


@dataclass(frozen=True)
class Times:
    """When the rows of a table happened.

    Row `rows[i]` is there from `starts[i]` to `ends[i]`, both included. A row without a time is not listed,
    one with several intervals is listed for each, and an open interval has an infinite end.
    """

    axis: Axis
    n_rows: int
    rows: Ints
    starts: Floats
    ends: Floats
    notes: tuple[str, ...] = ()

    @property
    def extent(self) -> tuple[float, float]:
        """The first and the last moment that the column names."""
        named = self.starts if self.ends is self.starts else np.concatenate((self.starts, self.ends))
        named = named[np.isfinite(named)]
        return float(named.min()), float(named.max())

    def between(self, start: Any = None, end: Any = None) -> Mask:
        """Which rows are there at some time from `start` to `end`, both included: a day or month whole."""
        first = -np.inf if start is None else self.axis.period(start)[0]
        last = np.inf if end is None else self.axis.period(end)[1]
        if first > last:
            raise InputError(f"The start, {start}, is after the end, {end}.")
        inside = np.zeros(self.n_rows, bool)
        inside[self.rows[(self.ends >= first) & (self.starts <= last)]] = True
        return inside


def parse_times(column: Any, date_order: str | None = None) -> Times:
    """Read a pandas, numpy or Arrow column of times, typed or as text.

    It may hold dates, times of day, Unix times, years, plain numbers, or intervals of any of them as Gephi
    writes them: "[2001, 2004]; [2007, ]". `date_order` is "dmy", "mdy" or "ymd". Without it, a column that
    leaves the order open raises an InputError whose remedies set it. So does a column without any time.
    """
    series = column.to_pandas() if isinstance(column, pa.Array | pa.ChunkedArray) else pd.Series(column)
    n, unread = len(series), np.zeros(len(series), bool)
    if series.dtype.kind in "iufMm":
        starts, axis = _typed(series)
        rows = np.flatnonzero(np.isfinite(starts))
        starts = ends = starts[rows]
    else:
        codes, distinct = pd.factorize(series if series.dtype != object else series.map(_text, "ignore"))
        texts = (
            pd.Series(np.asarray(distinct) if series.dtype == "category" else distinct)
            .astype(str)
            .str.strip()
        )
        owners, starts, ends, axis = _written(texts, date_order)
        counts = np.bincount(owners, minlength=len(texts) + 1)  # the last one is for the code -1
        unread = (np.append(~texts.str.lower().isin(_NO_TIME), False) & (counts == 0))[codes]
        rows = np.repeat(np.arange(n), counts[codes])
        spells = (
            (np.cumsum(counts) - counts)[codes[rows]] + np.arange(len(rows)) - np.searchsorted(rows, rows)
        )
        starts, ends = (starts[spells],) * 2 if ends is starts else (starts[spells], ends[spells])
    example = f", such as {shortened(str(series.iloc[unread.argmax()]), 40)!r}" if unread.any() else ""
    if not (np.isfinite(starts).any() or np.isfinite(ends).any()):
        raise InputError(
            f"The time column holds no dates, times or numbers{example and ', but text' + example}."
        )
    notes = []
    if axis.date_order and not date_order:
        notes.append(f"Read the dates with the {DATE_ORDERS[axis.date_order].lower()}.")
    if blank := n - int(unread.sum()) - np.count_nonzero(np.diff(rows, prepend=-1)):
        notes.append(f"Left out {counted(int(blank), 'row')} without a time.")
    if unread.any():
        notes.append(f"Left out {counted(int(unread.sum()), 'row')} whose time could not be read{example}.")
    return Times(replace(axis, date_order=axis.date_order or date_order), n, rows, starts, ends, tuple(notes))


def _text(value: object) -> str:
    return value.isoformat() if isinstance(value, date | datetime) else str(value)


def _typed(series: pd.Series) -> tuple[Floats, Axis]:
    if series.dtype.kind == "m":
        return series.dt.total_seconds().to_numpy(float, na_value=np.nan), Axis()
    if series.dtype.kind != "M":
        return _numbers(series.to_numpy(float, na_value=np.nan))
    stamps = pd.DatetimeIndex(series)
    known = stamps.dropna()
    offset = known[0].utcoffset() if len(known) else None
    seconds = (stamps.tz_localize(None).to_numpy() - np.datetime64(0, "s")) / np.timedelta64(1, "s")
    return seconds, _date_axis(seconds, offset.total_seconds() if offset else 0.0)


def _date_axis(seconds: Floats, offset: float = 0.0, order: str | None = None) -> Axis:
    return Axis("date", DAY if _whole(seconds[np.isfinite(seconds)] / DAY) else None, offset, order)


def _whole(values: Floats) -> bool:
    return bool((values == np.floor(values)).all() and (np.abs(values) < 2**62).all())


def _numbers(values: Floats) -> tuple[Floats, Axis]:
    """Numbers are dates such as 20240331, Unix times or years if all can be. Among those, 0 is a blank."""
    given = np.isfinite(values) & (values != 0)
    known = values[given]
    if not len(known):
        return values, Axis()
    low, high = known.min(), known.max()
    if (seconds := _packed_dates(known)) is not None:
        dates = np.full(len(values), np.nan)
        dates[given] = seconds
        return dates, _date_axis(dates)
    for unit in (1.0, 1e-3, 1e-6, 1e-9):
        if _UNIX_SECONDS[0] <= low * unit and high * unit <= _UNIX_SECONDS[1]:
            return np.where(given, values / round(1 / unit), np.nan), Axis("date", unit)
    if _YEARS[0] <= low and high <= _YEARS[1]:
        return np.where(given, values, np.nan), Axis("year")
    return values, Axis()


def _packed_dates(values: Floats) -> Floats | None:
    """Seconds since 1970, if every number is a date without separators: 202403, 20240331, 20240331093000."""
    for digits, form in ((6, "%Y%m"), (8, "%Y%m%d"), (12, "%Y%m%d%H%M"), (14, "%Y%m%d%H%M%S")):
        scale = 10 ** (digits - 4)
        if 1800 * scale <= values.min() and values.max() < 2100 * scale and _whole(values):
            codes, distinct = pd.factorize(values.astype(np.int64))
            stamps = pd.to_datetime(distinct.astype(str), format=form, errors="coerce")
            if not stamps.hasnans:
                return _typed(pd.Series(stamps))[0][codes]
    return None


def _written(texts: pd.Series, order: str | None) -> tuple[Ints, Floats, Floats, Axis]:
    """For each interval or moment in `texts`: which text it is in, its start and its end."""
    if not texts.str.contains(r"^<?[\[(]|;").any():
        values, axis = _moments(texts, order)
        owners = np.flatnonzero(np.isfinite(values))
        values = values[owners]
        return owners, values, values, axis
    spells = []
    for owner, text in enumerate(texts):
        moments = [moment.strip(" <>") for moment in _INTERVAL.sub("", text).split(";")]
        spells += [(owner, moment, moment, False) for moment in moments if moment]
        for inside, bracket in _INTERVAL.findall(text):
            bounds = [bound.strip(" \"'") for bound in inside.split(",")]
            pairs = [bounds] if len(bounds) == 2 else [[bound, bound] for bound in bounds if bound]
            spells += [(owner, first, last, bracket == ")") for first, last in pairs]
    table = pd.DataFrame(spells, columns=["owner", "first", "last", "excluded"])
    written = pd.concat([table["first"], table["last"]], ignore_index=True).astype(str)
    is_open = written.str.fullmatch(r"(?i)([+-]?inf(inity)?)?").to_numpy(bool)
    values, axis = _moments(written.mask(is_open, ""), order)
    starts, ends = np.split(np.where(is_open, np.repeat([-np.inf, np.inf], len(table)), values), 2)
    ends = np.where(table["excluded"].to_numpy(bool) & np.isfinite(ends), np.nextafter(ends, -np.inf), ends)
    valid = starts <= ends
    return table["owner"].to_numpy(np.int64)[valid], starts[valid], ends[valid], axis


def _moments(texts: pd.Series, order: str | None) -> tuple[Floats, Axis]:
    """Texts as numbers or as dates, whichever reads more of them."""
    given = int((~texts.str.lower().isin(_NO_TIME)).sum())
    numeric = texts.str.fullmatch(r"[+-]?([0-9]+[.,]?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?").to_numpy(bool)
    numbers = np.full(len(texts), np.nan)
    digits = texts[numeric]
    grouped = digits[digits.str.contains(",")].str.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}").all()
    numbers[numeric] = np.asarray(
        pa.array(digits.str.replace(",", "" if grouped else "."), pa.string()).cast("double")
    )
    if numeric.sum() < given:
        seconds, dated, offset, order = read_dates(texts, order)  # type: ignore[arg-type]
        if np.isfinite(seconds).sum() > numeric.sum():
            return seconds, _date_axis(seconds, offset, order) if dated else Axis("clock")
    return _numbers(numbers)


def _day_after(text: str, day: np.datetime64) -> np.datetime64:
    """The day after the year, quarter, month, week or day that `text` names and that begins on `day`."""
    parts = re.findall(r"\d+|[^\W\d]+", text.lower())
    if "w" in parts or "week" in parts:
        return day + 7
    if len(parts) > 2 + ("q" in parts) or (len(parts) == 1 and len(text) == 8):
        return day + 1
    months = 12 if len(parts) == 1 else 3 if "q" in parts else 1
    return (day.astype("datetime64[M]") + months).astype("datetime64[D]")
