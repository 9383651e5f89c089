"""Which column holds the time and which the start, and the ages that they give."""

import re

import numpy as np

from wearbook.read.shapes import is_figure
from wearbook.read.table import Column, Columns, Table, labels, prefer
from wearbook.read.values.dates import read_dates
from wearbook.read.values.numbers import one_measure, read_numbers
from wearbook.read.values.peek import peek
from wearbook.read.words import (
    MEASURES,
    TIME_MEASURES,
    headed_as_dates,
    key,
    mentions,
    quoted,
    same_measure,
    time_unit_of,
    times_a_job,
)
from wearbook.records import Floats

SECONDS_A_DAY = 86_400
_CLOCK, _YEAR = re.compile(r"([01]?\d|2[0-3]):\d\d(:\d\d)?[.0]*"), re.compile(r"(19|20)\d\d")
_MOST_SERVICE = 30  # times the greatest reading at fitting
_TAKEN_OFF = {"on": "off", "in": "out"}


def choose_headed_time(columns: Columns) -> Column | None:
    """The time, if a header names it."""
    headed = [
        column
        for column in columns.having("time", "date")
        if not times_a_job(column.header) and not is_at_fitting(columns, column)
    ]
    candidates = [column for column in headed if any(map(is_figure, column.sample))]
    candidates = prefer(candidates, lambda column: column.distinct != {"0", "1"})
    candidates = prefer(candidates, lambda column: not _holds_calendar_years(column))
    clocks = [column for column in candidates if holds_times_of_day(column)]
    dated = any(column.holds("date") for column in headed)
    if clocks and dated and "time_column" not in columns.given:
        candidates = [column for column in candidates if column not in clocks]
        columns.account.warn(
            f"The time of day in {labels(clocks)} was not used. If it is an age, set time_column"
            f" to {clocks[0].quoted}."
        )
    return columns.choose("time_column", candidates or [c for c in headed if c.named])


def holds_times_of_day(column: Column) -> bool:
    return all(map(_CLOCK.fullmatch, column.sample))


def _holds_calendar_years(column: Column) -> bool:
    return same_measure(column.measure) == "yr" and all(map(_YEAR.fullmatch, column.sample))


def is_at_fitting(columns: Columns, column: Column) -> bool:
    """Whether a column is headed as a meter's reading at fitting, or as "Km on" beside "Km off"."""
    *stem, last = column.words
    paired = last in _TAKEN_OFF and any(c.words == [*stem, _TAKEN_OFF[last]] for c in columns.all)
    meter = (
        column.measure in TIME_MEASURES or mentions(column.header, "time") or column.says("meter")
    )
    return (paired or column.says("fitted")) and meter and not column.says("age", "since")


def choose_start(table: Table) -> None:
    """The column of dates or meter readings at installation, unless `start` is given."""
    columns, time = table.columns, table.columns.time
    if table.options.start is not None:
        if not time.has_dates:
            raise table.account.error(f"start is set, but {time.label} holds no dates.")
        if columns.get("start_column"):
            raise table.account.error("start and start_column are both set. Give one of them.")
    elif time.has_dates:
        dates = [column for column in columns.having("start") if column.may_be_dates]
        columns.choose("start_column", prefer(dates, lambda column: not column.says("made")))
    else:
        fitted = [column for column in columns.figures if is_at_fitting(columns, column)]
        columns.choose("start_column", [c for c in fitted if is_same_meter(table, time, c)])


def is_same_meter(table: Table, time: Column, start: Column) -> bool:
    """Whether the times are readings of the meter that was read at fitting, and not ages."""
    units = {time.measure, start.measure} & TIME_MEASURES
    if len(units) > 1 or time.says("age", "life", "since") or start.has_dates:
        return False
    if _holds_calendar_years(start) and not _holds_calendar_years(time):
        return False
    times, starts = peek(table, time), peek(table, start)
    if times is None or starts is None:
        return True
    # The hours that a fitting took, or the hour at which it began, are far too few.
    too_small = 0 < np.nanmax(starts) < np.nanmedian(times) / _MOST_SERVICE
    return not too_small and bool(4 * np.sum(times < starts) < np.sum(times >= starts))


def read_ages(table: Table) -> tuple[Floats, Floats | None, str]:
    """Times (NaN where empty), what to subtract to make them ages, and their unit of measure.

    There is nothing to subtract, None, for dates with no known start.
    """
    time, start = table.columns.time, table.columns.get("start_column")
    cells, dated = table.cells(time), time.has_dates
    origin: Floats | None = np.zeros(len(table.rows))
    if start:
        both = table.cells(time, start)  # read together, since they share a format and a unit
        values, measure = (read_dates(table, both), "days") if dated else read_numbers(table, both)
        times, origin = values[::2], values[1::2]
        unknown = np.isnan(origin) & ~np.isnan(times)
        table.refuse(table.cells(start), unknown, "the start is missing.")
        table.account.note(f"Ages are {time.label} less {start.label}.")
    elif dated:
        times, measure, origin = read_dates(table, cells), "days", None
        if day := table.options.start:
            origin = np.full(len(times), day.timestamp() / SECONDS_A_DAY)
            table.account.note(f"Age 0 is the start, {day.date()}.")
    else:
        times, measure = read_numbers(table, cells)
        known = times[table.live & ~np.isnan(times)]
        years = same_measure(measure) == "yr" and np.all((known > 1900) & (known < 2200))
        if years or headed_as_dates(time.header):
            table.account.doubt(
                f"The times in {time.label} may be calendar years or dates, but were read as ages."
                " Give ages, or whole dates such as 2024-01-31."
            )
    if origin is not None:
        cause = "{} is before the start." if dated or start else "the time {} is negative."
        table.refuse(cells, times < origin, cause)
    return times, origin, measure if dated else time_unit_of(time.header, measure)


def read_other_ages(table: Table, column: Column, origin: Floats | None, measure: str) -> Floats:
    """A second column of ages or dates, on the scale of the first. NaN where it is empty."""
    cells, dated = table.cells(column), table.columns.time.has_dates
    if column.has_dates:
        if origin is not None and not dated:
            raise table.error(cells, 0, "{} is a date, but the times are ages.")
        # A part fitted after the records began was watched from new.
        return np.maximum(read_dates(table, cells) - (0 if origin is None else origin), 0)
    ages, own = read_numbers(table, cells)
    own = time_unit_of(column.header, own)
    units = {
        (*words[:-1], same_measure(words[-1])) for words in (own.split(), measure.split()) if words
    }
    if len(units) > 1 and all(unit[-1] in MEASURES for unit in units):
        cause = f"it is in {quoted(own)} and the time in {quoted(measure)}. Use one unit."
        raise table.account.error(cause, column.label)
    table.refuse(cells, ages < 0, "the age {} is negative.")
    # Beside a meter's readings an entry is an age, but the last inspection is a reading too.
    metered = column is not table.columns.get("entry_column") and not dated
    return np.maximum(ages - origin, 0) if metered and origin is not None else ages


def settle_measures(table: Table, time_unit: str, value_unit: str = "") -> tuple[str, str]:
    """Take in any column that gives the unit of measure row by row, and note the units."""
    for cells in map(table.cells, table.columns.measures):
        texts, codes = cells.texts
        measure = one_measure(table, cells, np.where(cells.missing, -1, codes), texts)
        if key(measure) in TIME_MEASURES:
            time_unit = time_unit or measure
        else:
            value_unit = value_unit or measure
    for things, measure in (("Times", time_unit), ("Readings", value_unit)):
        if measure:
            table.account.note(f"{things} are in {quoted(measure)}.")
    return time_unit, value_unit
