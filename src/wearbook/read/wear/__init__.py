"""Wear readings from a file, in four steps.

1. `sheets` and `layouts` make one table with time running down it (`rows`, `moments`).
2. `choosing` says which columns hold the `times`, the units (`naming`) and the `readings`. Where
   the headers do not tell, it tries the rows as paths (`trial`).
3. `paths` gives each reading its path: a unit, or one measuring point on it.
4. `limits` reads each part type's limit, judged by the `course` of the paths.

A plain file of unit, hours and wear needs only steps 2 and 3; docs/contributing.md traces one.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from wearbook.options import Options
from wearbook.read.account import with_all_questions
from wearbook.read.sources import open_sheets
from wearbook.read.table import Column, Table, hand_over, settle_rows
from wearbook.read.values.ages import read_ages, settle_measures
from wearbook.read.values.covariates import covariates
from wearbook.read.values.numbers import read_numbers
from wearbook.read.wear.choosing import choose_columns
from wearbook.read.wear.course import Course, doubt_meter
from wearbook.read.wear.limits import read_limits
from wearbook.read.wear.paths import fill_blanks, name_paths, part_refitted
from wearbook.read.wear.sheets import one_table
from wearbook.records import Covariate, Floats, Integers, Loaded, Readings


def read_wear(path: object, **options: object) -> Loaded[Readings]:
    """Read wear from a file, a DataFrame or a dict of columns, with an account of how it was read.

    A column is named by its header or by its number from 1; `unit_column=0` says that there is
    one unit. Raises InputError for a file or an option that is bad, or can be read in two ways.
    """
    return with_all_questions(partial(_read, path), options)


def _read(source: object, **given: object) -> Loaded[Readings]:
    options = Options.checked("wear", given)
    table = one_table(open_sheets(source, options), options)
    values, limit_columns = choose_columns(table)
    settle_rows(table, *values)
    # A row may hold several readings. `readings` and `path` have an entry for each of its cells.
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
    if origin is not None:
        path, names = part_refitted(table, path, names, origin)
    time_unit, value_unit = settle_measures(table, time_unit, value_unit)
    course = Course(table, path, times, readings, value_unit)
    doubt_meter(table, course)
    limits = read_limits(table, limit_columns, course)

    at = np.flatnonzero(filled.ravel() & table.in_use(cells))
    rows = at // width
    used, unit = np.unique(path[at], return_inverse=True)
    new = _first_readings(table, unit, times, rows) if origin is None else origin[rows]
    names = tuple(names[code] for code in used)
    dates = new if time.has_dates else None
    data = Readings(unit, times[rows] - new, readings[at], table.rows[rows] + 1, names, dates)
    table.columns.describe(values)
    others = _covariates(table, rows, [*values, *limit_columns])
    loaded = hand_over(table, data, rows, time_unit, value_unit)
    return replace(loaded, covariates=others, limits=limits)


def _covariates(table: Table, rows: Integers, used: list[Column]) -> tuple[Covariate, ...]:
    """Wear may depend on where it is measured. A rate of wear only restates the readings."""
    table.columns.take("point_column", None)
    table.columns.take("subpoint_column", None)
    rates = [column for column in table.columns.saying("rate") if not column.says("ambient")]
    return covariates(table, rows, [*used, *rates])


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
