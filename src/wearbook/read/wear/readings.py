"""A table's readings, with their ages and paths, once the columns have been chosen."""

from dataclasses import replace

import numpy as np

from wearbook.read.table import Column, Table, hand_over, settle_rows
from wearbook.read.values.ages import read_ages, settle_measures
from wearbook.read.values.covariates import covariates
from wearbook.read.values.numbers import read_numbers
from wearbook.read.wear.course import Course, doubt_meter, doubt_one_path
from wearbook.read.wear.limit_column import choose_limit
from wearbook.read.wear.limits import read_limits
from wearbook.read.wear.paths import NAMING, fill_blanks, name_paths, part_refitted
from wearbook.records import Covariate, Floats, Integers, Loaded, Readings


def read_readings(table: Table, values: list[Column], limits: list[Column]) -> Loaded[Readings]:
    """`values` are the columns of readings, and `limits` those that may hold the limit.

    A row may hold several readings. `readings` and `path` have an entry for each cell of `values`,
    row by row, and `times` and `origin` one for each row.
    """
    settle_rows(table, *values)
    time, cells, width = table.columns.time, table.cells(*values), len(values)
    readings, value_unit = read_numbers(table, cells)
    filled = ~np.isnan(readings).reshape(-1, width)
    has_reading = filled.sum(axis=1) > 0

    path, names = name_paths(table, values, has_reading)
    fill_blanks(table, path[::width])
    times, origin, time_unit = read_ages(table)
    table.leave_out(~has_reading, "no reading")
    table.refuse(table.cells(time), np.isnan(times), "a reading has no time.")
    if (gaps := table.live & ~filled.all(axis=1)).any():
        table.account.note(f"Cells with no reading were passed over in {table.which(gaps)}.")
    if origin is not None and table.columns.get("start_column"):
        path, names = part_refitted(table, path, names, origin)
    time_unit, value_unit = settle_measures(table, time_unit, value_unit)

    course = Course(table, path, times, readings, value_unit)
    doubt_meter(table, course)
    doubt_one_path(table, course)
    column = choose_limit(table, limits, course)
    each_limit = read_limits(table, column, course) if column else None

    at = np.flatnonzero(filled.ravel() & table.in_use(cells))
    rows = at // width
    used, unit = np.unique(path[at], return_inverse=True)
    new = _first_readings(table, unit, times, rows) if origin is None else origin[rows]
    names = tuple(names[code] for code in used)
    dates = new if time.has_dates else None
    data = Readings(unit, times[rows] - new, readings[at], table.rows[rows] + 1, names, dates)
    table.columns.describe(values)
    others = _covariates(table, rows, [*values, *limits])
    loaded = hand_over(table, data, rows, time_unit, value_unit)
    return replace(loaded, covariates=others, limits=each_limit)


def _covariates(table: Table, rows: Integers, used: list[Column]) -> tuple[Covariate, ...]:
    """Wear may depend on where it is measured. A rate of wear only restates the readings."""
    rates = [column for column in table.columns.saying("rate") if not column.says("ambient")]
    return covariates(table, rows, [*used, *rates], also=map(table.columns.get, NAMING[1:]))


def _first_readings(table: Table, unit: Integers, dates: Floats, rows: Integers) -> Floats:
    """For each reading, the date of its unit's first. Each group has units of its own."""
    group = 0 if table.group is None else table.group[rows]
    _, own = np.unique(group * len(unit) + unit, return_inverse=True)
    first = np.full(len(unit), np.inf)
    np.minimum.at(first, own, dates[rows])
    table.account.warn(
        "The times are dates, so each unit's first reading was taken as its age 0. If the"
        " units were new earlier, set start to that date, for example 2024-01-31."
    )
    return first[own]
