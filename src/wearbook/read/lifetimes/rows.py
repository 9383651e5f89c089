"""Each row's age, count, state, entry and mode, once the columns have been chosen."""

from typing import NamedTuple

import numpy as np

from wearbook.read.lifetimes.counts import counts_and_ends
from wearbook.read.lifetimes.intervals import as_found, read_interval
from wearbook.read.lifetimes.modes import with_modes
from wearbook.read.lifetimes.status import UNSTATED, read_status
from wearbook.read.lifetimes.status.states import State, is_failure, sense_of
from wearbook.read.lifetimes.times import CURRENT, read_entry, read_times
from wearbook.read.table import Table, labels, settle_rows
from wearbook.records import Events, Flags, Floats, Integers, Lifetimes, take


class Rows(NamedTuple):
    """The live rows, as if each were a part; `parts.row` indexes the table's rows.

    `origin` made each of the table's times an age; with none, the times are dates.
    """

    parts: Lifetimes
    state: Integers
    origin: Floats | None
    measure: str


class Lives(NamedTuple):
    """The parts and, if they come from a log, its events."""

    parts: Lifetimes
    events: Events | None = None


def read_rows(table: Table) -> Rows:
    """Only the time is needed. Each other column has its step."""
    columns, size = table.columns, len(table.rows)
    settle_rows(table)
    _leave_out_cancelled(table)
    times = read_times(table)
    ages, lower, implied = times.ages, times.lower, times.implied

    count, ends = np.ones(size), np.zeros(size, bool)
    if column := columns.get("count_column"):
        count, ends = counts_and_ends(table, column)
        implied[ends] = State.END

    state = np.where(implied == UNSTATED, State.FAILED, implied)
    if column := columns.get("status_column"):
        state = np.where(ends, State.END, read_status(table, column, ages, implied))
    failed = is_failure(state)
    undated = failed & (implied == State.RUNNING)
    table.refuse(table.cells(columns.time), undated, "the part failed, but the date is missing.")

    if lower is not None or np.any((state == State.LEFT) | (state == State.INTERVAL)):
        ages, lower = read_interval(table, ages, lower, state)

    entry = np.zeros(size)
    if column := columns.get("entry_column"):
        ages, entry = read_entry(table, column, times, ages, failed)
        lower = None if lower is None else np.maximum(lower, entry)

    at = np.flatnonzero(table.live)
    _warn_of_a_sum(table, ages[at], at)
    parts = take(Lifetimes(ages, failed, count, entry, np.arange(size), lower), at)
    return Rows(with_modes(table, parts), state[at], times.origin, times.measure)


def as_parts(table: Table, rows: Rows) -> Lifetimes:
    """The rows as separate parts, which they are unless they form a log."""
    parts = rows.parts
    at_once = rows_of(table, parts, parts.failed & (parts.time == 0))
    cause = "a failure at age 0 has no place in a life law."
    table.refuse(table.cells(table.columns.time), at_once, cause)
    return parts if parts.lower is not None else as_found(table, parts)


def tell_if_no_status(table: Table, parts: Lifetimes) -> None:
    columns = table.columns
    told = columns.get("status_column") or columns.get(CURRENT)
    if told or (columns.get("lower_column") and not parts.failed.all()):
        return
    rows = "row with an end" if table.options.end else "row"
    said = f"There is no status column, so every {rows} counts as a failure."
    others = columns.unused or [column for column in columns.all if column.says("mode")]
    if others and "status_column" not in columns.given:
        table.account.warn(f"{said} If {labels(others)} can tell, set status_column.")
    else:
        table.account.note(said)


def _leave_out_cancelled(table: Table) -> None:
    for column in table.columns.having("status"):
        cancelled = table.cells(column).saying(lambda text: sense_of(text) == "cancelled")
        table.leave_out(cancelled, "cancelled orders")


def _warn_of_a_sum(table: Table, ages: Floats, at: Integers) -> None:
    if len(at) > 3 and ages[-1] > 0 and np.isclose(ages[:-1].sum(), ages[-1], rtol=1e-9, atol=0):
        table.account.warn(
            f"The time in row {table.rows[at[-1]] + 1} is the sum of those above it. It was read"
            " as data; if it is a total, delete it."
        )


def rows_of(table: Table, parts: Lifetimes, marked: Flags) -> Flags:
    """The table's rows that the marked parts come from."""
    return np.bincount(parts.row[marked], minlength=len(table.rows)) > 0
