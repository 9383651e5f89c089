"""The ages that the chosen columns of times give, and their unit of measure."""

import numpy as np

from wearbook.read.table import Column, Table
from wearbook.read.values.dates import read_dates
from wearbook.read.values.numbers import one_measure, read_numbers
from wearbook.read.words import (
    MEASURES,
    TIME_MEASURES,
    headed_as_dates,
    key,
    quoted,
    same_measure,
    time_unit_of,
)
from wearbook.records import Floats

SECONDS_A_DAY = 86_400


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
