"""Which column a header names as the time, and which holds the start to subtract from it."""

import re

import numpy as np

from wearbook.read.shapes import is_figure
from wearbook.read.table import Column, Columns, Table, labels, prefer
from wearbook.read.values.peek import peek
from wearbook.read.words import (
    TIME_MEASURES,
    mentions,
    same_measure,
    times_a_job,
)

_CLOCK, _YEAR = re.compile(r"([01]?\d|2[0-3]):\d\d(:\d\d)?[.0]*"), re.compile(r"(19|20)\d\d")
_MOST_SERVICE = 30  # times the greatest reading at fitting
_TAKEN_OFF = {"on": "off", "in": "out"}


def choose_headed_time(columns: Columns) -> Column | None:
    """The time, if a header names it. Of several candidates, `ranking.best_of` takes one."""
    headed = [
        column
        for column in columns.having("time", "date")
        if not times_a_job(column.header) and not is_at_fitting(columns, column)
    ]
    candidates = [column for column in headed if any(map(is_figure, column.sample))]
    candidates = prefer(candidates, lambda column: column.distinct != {"0", "1"})  # "Removed"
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
