"""Lists of work orders, where the time is an order's date and a repair's length is no life."""

import numpy as np

from wearbook.read.lifetimes.assets import find_asset, guess_asset
from wearbook.read.table import Column, Columns, Table, labels
from wearbook.read.values.peek import peek
from wearbook.read.words import is_job, times_a_job

LONGEST_JOB = 48  # hours: the median repair is over in two days, and few parts last only that
JOB_SHARE = 0.1  # of the time from one order to the next; a part's life would fill it
_NO_LIFE = (
    "seems to be the length of a repair, which is no life. A life is the gap from one of an"
    " asset's orders to the next."
)


def pass_over_jobs(table: Table) -> None:
    """Keep the length of a repair from being chosen as the time."""
    columns, given = table.columns, table.columns.get("time_column")
    times = [c for c in ([given] if given else columns.having("time")) if not c.has_dates]
    jobs = [column for column in times if _is_job_length(table, column)]
    if given and jobs:
        table.account.doubt(f"The time, {given.label}, {_NO_LIFE}")
        return
    if jobs == times and not columns.get("lower_column"):
        unnamed = [*columns.having("", "value"), *columns.saying("meter")]
        unnamed = [column for column in unnamed if column.holds("number") and column.is_observed]
        if jobs and not _has_dates(columns) and not unnamed:
            raise _refusal(table, labels(jobs))
        _choose_order_date(table)
    for column in jobs:
        column.set_role("job")
        if not times_a_job(column.header):
            table.account.warn(
                f"The time in {column.label} was taken for the length of a repair. If it is an"
                f" age, set time_column to {column.quoted}."
            )


def doubt_short_times(table: Table) -> None:
    """A few hours in each dated row, for names that come again, may be repairs under any header."""
    columns, time = table.columns, table.columns.time
    vouched = time.named or time.says("age", "life", "meter", "usage", "between")
    if vouched or time.measure != "h" or "time_column" in columns.given or not _has_dates(columns):
        return
    values = peek(table, time)
    if values is not None and np.nanmedian(values) <= LONGEST_JOB and guess_asset(table):
        date = next(column for column in columns.unused if column.has_dates)
        table.account.doubt(
            f"The time, {time.label}, may be the length of a repair, which is no life. If so, set"
            f" time_column to {date.quoted}; if it is an age, set it to {time.quoted}."
        )


def _has_orders(columns: Columns) -> bool:
    """A column of "Order type" names no order, and one that runs 1, 2, 3 is a rank."""
    return any(not c.says("kind") and "1" not in c.distinct for c in columns.saying("order"))


def _has_dates(columns: Columns) -> bool:
    return any(column.has_dates for column in columns.unused)


def _refusal(table: Table, subject: str) -> Exception:
    return table.account.unreadable(
        f"{subject} {_NO_LIFE} Add each order's asset, and its date or meter reading. Set"
        " time_column if a column holds ages after all.",
        *("asset,date,status", "P-101,2024-01-31,failed", "P-101,2024-09-12,preventive"),
    )


def _is_job_length(table: Table, column: Column) -> bool:
    """By its header, or by being short in a table that looks like a list of orders."""
    orders, dated = _has_orders(table.columns), _has_dates(table.columns)
    duration = column.says("duration")
    if times_a_job(column.header) or (orders and duration):
        return True
    hours = {"h": 1, "min": 1 / 60, "": int(duration and dated)}.get(column.measure)
    if not hours or column.says("age", "life", "meter") or not (orders or dated or duration):
        return False
    values = peek(table, column)
    short = values is not None and bool(np.nanmedian(values) * hours <= LONGEST_JOB)
    stoppages = any(map(_dates_a_job, table.columns.figures)) and duration
    return short and bool(orders or stoppages or find_asset(table))


def _dates_a_job(column: Column) -> bool:
    """True of "Repair date", and of "Breakdown start", which is no part's start."""
    begun = column.says("reported") and column.says("begin")
    return column.has_dates and (begun or is_job(column.header))


def _choose_order_date(table: Table) -> None:
    """Two dates may be a part's fitting and removal, or the start and finish of a repair."""
    columns = table.columns
    told = filter(None, map(columns.get, ("start_column", "time_column")))
    dates = [column for column in (*told, *columns.unused) if column.has_dates]
    if not dates or any(column.says("fitted") for column in dates):
        return
    headed = _has_orders(columns) or any(map(_dates_a_job, dates))
    asset = find_asset(table) or (guess_asset(table) if headed else None)
    short = _are_short(table, dates, asset)
    if not (headed or short) or (short is False and asset):
        return
    alone = not asset and table.options.times != "cumulative"
    if columns.get("start_column") or (alone and not headed):
        table.account.doubt(f"The time between {labels(dates)} {_NO_LIFE}")
    elif alone and len(dates) > 1:
        raise _refusal(table, f"the time between {labels(dates)}")
    elif len(dates) > 1 or dates[0].role == "start":
        begun = max(dates, key=lambda column: (column.says("reported"), column.says("begin")))
        if not columns.is_settled("time_column"):
            columns.take("time_column", begun)
        columns.take("start_column", None)
        table.account.note("The rows are work orders, and a repair's length is no life.")


def _are_short(table: Table, dates: list[Column], asset: Column | None) -> bool | None:
    """Whether a row's dates lie close together, beside the time to its asset's next row.

    None if there are too few to tell.
    """
    if len(dates) < 2:
        return None
    days = [each for column in dates[:5] if (each := peek(table, column)) is not None]
    if len(days) < 2:
        return None
    first, last = np.fmin.reduce(days), np.fmax.reduce(days)
    codes = table.cells(asset).texts[1] if asset else np.zeros(len(first))
    order = np.lexsort((first, codes))
    spacing = np.diff(first[order])[np.diff(codes[order]) == 0]
    if np.sum(~np.isnan(spacing)) < (1 if asset else 3):
        return None
    return bool(np.nanmedian(last - first) < JOB_SHARE * np.nanmedian(spacing))
