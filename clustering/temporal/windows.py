"""Cutting a time axis into windows."""

import re
from dataclasses import dataclass
from numbers import Real
from typing import NamedTuple

import numpy as np

from clustering.errors import InputError
from clustering.graph import Rows
from clustering.support.arrays import Floats, Ints
from clustering.support.dates import DAY, spelled
from clustering.support.times import Axis, Times
from clustering.support.wording import shortened

MOST_WINDOWS = 1_000  # more than a chart has pixels for, and each is a run of the method
_DEFAULT_WINDOWS = 40  # at most: about as many as an alluvial chart shows well
_LEAST_DEGREE = 3  # records for each active node of a typical window, below which groups cannot be seen
_MONTH = 365.25 * DAY / 12
_SPREADSHEET_DAYS = (18_264, 73_051)  # 1950 to 2100, as Excel numbers its days
_SPREADSHEET_EPOCH = 25_569

# Each unit's short form, its length in seconds, and the other ways to write it.
_UNITS = {
    "second": ("s", 1.0, "s sec secs"),
    "minute": ("min", 60.0, "min mins"),
    "hour": ("h", 3600.0, "h hr hrs hourly"),
    "day": ("D", float(DAY), "d daily"),
    "week": ("W", 7.0 * DAY, "w wk weekly"),
    "month": ("M", _MONTH, "mo me ms monthly"),
    "quarter": ("Q", 3 * _MONTH, "q qs qe quarterly"),
    "year": ("Y", 12 * _MONTH, "y yr ys ye a yearly"),
}
_ROUND_LENGTHS = "1s 5s 15s 1min 5min 15min 30min 1h 2h 3h 6h 12h 1D 2D 1W 2W 1M 1Q 6M 1Y 2Y 5Y 10Y 25Y 100Y"


class Length(NamedTuple):
    """A length of time: so many of a unit of `_UNITS`, or of the file's own unit if `unit` is empty."""

    amount: float
    unit: str = ""

    @classmethod
    def of(cls, given: object, name: str = "window") -> "Length":
        """Read "7D", "2 weeks", "month", a timedelta or a number."""
        if isinstance(given, np.timedelta64):
            given = str(given)
        if hasattr(given, "total_seconds"):
            seconds = given.total_seconds()
            unit = next((u for u in ("day", "hour", "minute") if seconds % _UNITS[u][1] == 0), "second")
            given = f"{seconds / _UNITS[unit][1]} {unit}"
        text = repr(float(given)) if isinstance(given, Real) and not isinstance(given, bool) else str(given)
        found = re.fullmatch(r"\s*((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)?\s*([A-Za-z]*)\s*", text)
        digits, word = found.groups() if found else ("", "")
        if word == "m":
            raise InputError(f"The {name} {text} could be minutes or months. Write min or M.")
        spelling = "mo" if word == "M" else "?" if word == "ms" else word.lower()
        units = [u for u, (_, _, forms) in _UNITS.items() if spelling in (u, u + "s", *forms.split())]
        amount = float(digits or 1)
        if not (units or (digits and not word)) or not 0 < amount < np.inf:
            raise InputError(
                f"The {name} {shortened(str(given), 30)!r} is not a length of time. Write one such as 30min, "
                "1h, 7D, 2W, 1M or 1Y, or a number above 0 in the file's own unit."
            )
        return cls(amount, units[0] if units else "")

    @property
    def months(self) -> int:
        """How many calendar months it is, or 0 if it is not counted in those."""
        months = self.amount * {"month": 1, "quarter": 3, "year": 12}.get(self.unit, 0)
        return int(months) if float(months).is_integer() else 0

    @property
    def written(self) -> str | float:
        """As `timeline` takes it: "7D", or a number."""
        if self.unit:
            return f"{self.amount:.12g}{_UNITS[self.unit][0]}"
        return int(self.amount) if float(self.amount).is_integer() else self.amount

    def __str__(self) -> str:
        return f"{self.amount:,.12g} {self.unit}{'s' if self.unit and self.amount != 1 else ''}".strip()

    def on(self, axis: Axis) -> float:
        """Its length on `axis`. Plain numbers are taken for seconds."""
        if self.unit:
            return self.amount * _UNITS[self.unit][1] / (12 * _MONTH if axis.kind == "year" else 1)
        if axis.unit is None:
            remedies = {str(each): {"window": each.written} for each in self._in("second", "hour", "day")}
            raise InputError(
                f"The times are dates, so {self} needs a unit, as in {self}D.", remedies=remedies
            )
        return self.amount * axis.unit

    def _in(self, *units: str) -> list["Length"]:
        return [Length(self.amount, unit) for unit in units]


@dataclass(frozen=True)
class Windows:
    """Window i runs from `starts[i]` up to, but not including, `ends[i]`."""

    axis: Axis
    starts: Floats
    ends: Floats
    length: Length
    step: Length

    def __len__(self) -> int:
        return len(self.starts)

    @property
    def fresh_share(self) -> float:
        """How much of a window the one before did not cover."""
        return min(1.0, self.step.on(self.axis) / self.length.on(self.axis))

    def label(self, window: int) -> str:
        """A window's name: its start, as briefly as its length allows."""
        start = float(self.starts[window])
        if self.axis.kind == "date" and self.step.months:
            return spelled(start).split(" ", 2 if self.step.months % 12 == 0 else 1)[-1]
        return self.axis.label(start)

    def spans(self, times: Times) -> tuple[Ints, Ints]:
        """For each of `times`, the first window that it is in, and the one after its last."""
        return np.searchsorted(self.ends, times.starts, "right"), np.searchsorted(
            self.starts, times.ends, "right"
        )


def cut(times: Times, window: object, step: object = None) -> Windows:
    """Windows that cover `times`. Too many are refused, with a length that would do."""
    length = Length.of(window)
    stride = length if step is None else Length.of(step, "step")
    first, last = times.extent
    count = (last - first) / stride.on(times.axis) + 1
    if count > MOST_WINDOWS + 1:
        raise _too_many(times, count, stride, "window" if step is None else "step")
    if times.axis.kind == "date" and stride.months:
        whole = next(months for months in (12, 3, 1) if stride.months % months == 0)
        begin, end = (
            int(np.datetime64(int(at // 1), "s").astype("M8[M]").astype(int)) for at in (first, last)
        )
        months = np.arange(begin // whole * whole, end + 1, stride.months)
        starts, after = (
            (months + more).astype("M8[M]").astype("M8[s]").astype(float) for more in (0, length.months)
        )
        ends = after if length.months else starts + length.on(times.axis)
    else:
        size, origin = stride.on(times.axis), _origin(times, stride)
        places = np.arange((last - origin) // size + 2)
        digits = 9 - int(np.floor(np.log10(size)))  # so that 3 × 0.1 is the 0.3 of the file
        starts, ends = (
            np.array([round(float(origin + place * size), digits) for place in places + more])
            for more in (0, length.on(times.axis) / size)
        )
        starts[0] = min(starts[0], first)
        starts, ends = starts[starts <= last], ends[starts <= last]
    needed = np.searchsorted(ends, last, "right") + 1  # later ones would only repeat a part of this one
    return Windows(times.axis, starts[:needed], ends[:needed], length, stride)


def _origin(times: Times, step: Length) -> float:
    """Where the first window starts: on the hour, at midnight or on Monday; for numbers, at the first."""
    first, size = times.extent[0], step.on(times.axis)
    if times.axis.kind in ("date", "clock") and step.unit:
        if step.unit == "week":
            return first - (first + 3 * DAY) % (7 * DAY)  # 1970 began on a Thursday
        return first - first % DAY % min(size, DAY)
    grain = 10.0 ** np.floor(np.log10(size) - 1)
    return first if first.is_integer() else float(np.floor(round(first / grain, 6)) * grain)


def round_lengths(times: Times) -> list[Length]:
    """The round lengths that give from 2 to MOST_WINDOWS windows, shortest first. There is at least one."""
    first, last = times.extent
    span = last - first
    if times.axis.kind in ("date", "clock"):
        lengths = [Length.of(text) for text in _ROUND_LENGTHS.split()]
    else:
        power = int(np.floor(np.log10(span or 1)))
        lengths = [Length(float(f"{m}e{e}")) for e in range(power - 3, power + 1) for m in (1, 2, 5)]
    moments = np.unique(np.concatenate((times.starts, times.ends)))
    gaps = np.diff(moments[np.isfinite(moments)])
    gaps = gaps[gaps > span * 1e-9]
    least = max(0.99 * gaps.min() if len(gaps) else 1, span / (MOST_WINDOWS - 1))
    fitting = [length for length in lengths if length.on(times.axis) >= least] or lengths[-1:]
    return [length for length in fitting if length.on(times.axis) <= span] or fitting[:1]


def default_length(times: Times, rows: Rows) -> Length:
    """The shortest round length that gives few windows, each with enough records to cluster."""
    span, sources, targets = np.ptp(times.extent), rows.sources, rows.targets
    lengths = round_lengths(times)
    few = [length for length in lengths if span / length.on(times.axis) < _DEFAULT_WINDOWS] or lengths[-1:]
    width = int(max(sources.max(), targets.max())) + 1
    for length in few:
        windows = cut(times, length.written)
        if len(windows) < _DEFAULT_WINDOWS / 4 or times.ends is not times.starts:
            return length
        place = windows.spans(times)[0] * width
        active = len(np.unique(np.concatenate((place + sources[times.rows], place + targets[times.rows]))))
        if 2 * len(times.rows) >= _LEAST_DEGREE * active:
            return length
    return few[-1]


def with_meaning(times: Times, window: object) -> Times:
    """`times`, once a window with a unit says what plain numbers are: seconds, or a spreadsheet's days."""
    if window is None or times.axis.kind != "number" or not (length := Length.of(window)).unit:
        return times
    first, last = times.extent
    if _SPREADSHEET_DAYS[0] <= first and last <= _SPREADSHEET_DAYS[1] and length.on(times.axis) >= DAY:
        starts, ends = ((days - _SPREADSHEET_EPOCH) * DAY for days in (times.starts, times.ends))
        note = f"Took the times for a spreadsheet's day numbers, from {spelled(starts.min())} on."
        return Times(Axis("date", DAY), times.n_rows, times.rows, starts, ends, (*times.notes, note))
    note = "The times are plain numbers, and were taken for seconds."
    return Times(times.axis, times.n_rows, times.rows, times.starts, times.ends, (*times.notes, note))


def _too_many(times: Times, count: float, length: Length, name: str) -> InputError:
    first, last = times.extent
    lengths = round_lengths(times)
    better = next((each for each in lengths if (last - first) / each.on(times.axis) < 100), lengths[-1])
    return InputError(
        f"A {name} of {length} would give {count:,.0f} windows from {times.axis.label(first)} to "
        f"{times.axis.label(last)}, and the most is {MOST_WINDOWS:,}. A {name} of {better} gives "
        f"{len(cut(times, better.written)):,}. Or keep a shorter period, with a start and an end.",
        remedies={f"Use a {name} of {better}": {name: better.written}},
    )
