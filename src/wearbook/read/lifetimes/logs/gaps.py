"""The lives in an asset's history: the gaps between its events, or between its inspections."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wearbook.read.lifetimes.assets import number_assets
from wearbook.read.lifetimes.rows import Lives, Rows, rows_of
from wearbook.read.lifetimes.status.states import State
from wearbook.read.table import Column, Table
from wearbook.read.values.ages import SECONDS_A_DAY
from wearbook.read.values.peek import peek
from wearbook.records import Events, Flags, Floats, Integers, Lifetimes, take

LATE_START = 2  # times the longest later gap: so long a first gap holds unrecorded events
MOST_TIES = 1000  # events that one row may count


class Log(NamedTuple):
    """Rows by asset. `first` and `last` mark each asset's ends."""

    parts: Lifetimes
    state: Integers
    asset: Integers

    @classmethod
    def of(cls, table: Table, rows: Rows, column: Column | None) -> "Log":
        """Each asset's rows in the order of the file."""
        log = cls(rows.parts, rows.state, number_assets(table, column)[rows.parts.row])
        return log.only(np.argsort(log.asset, kind="stable"))

    @property
    def first(self) -> Flags:
        return np.not_equal(np.diff(self.asset, prepend=-1), 0)

    @property
    def last(self) -> Flags:
        return np.roll(self.first, -1)

    @property
    def gaps(self) -> Floats:
        return np.where(self.first, self.parts.time, np.diff(self.parts.time, prepend=0))

    def only(self, at: Integers | Flags) -> "Log":
        return Log(take(self.parts, at), self.state[at], self.asset[at])

    def by_time(self) -> "Log":
        """At one time, a failure comes before the end of a watch, and that before a start."""
        return self.only(np.lexsort((-self.state, self.parts.time, self.asset)))

    def events(self, table: Table, gaps: Floats) -> Events:
        asset, total = np.cumsum(self.first) - 1, np.cumsum(gaps)
        time = total - (total - gaps)[self.first][asset]
        at = np.repeat(np.arange(len(time)), np.minimum(self.parts.count, MOST_TIES).astype(int))
        group = None if table.group is None else table.group[self.parts.row[at]]
        return Events(asset[at], time[at], self.parts.failed[at], group)


def backwards(table: Table, log: Log) -> tuple[Flags, bool]:
    """The rows at which an asset's meter falls, and whether dates give the order of its rows."""
    if table.columns.time.has_dates:
        return np.zeros(len(table.rows), bool), True
    dates = [column for column in table.columns.unused if column.has_dates]
    if (days := peek(table, dates[0]) if dates else None) is not None:
        log = log.only(np.lexsort((days[log.parts.row], log.asset)))
    steps = np.where(log.first, 0, log.gaps)
    newest_first = days is None and np.sum(steps < 0) > 3 + np.sum(steps > 0)
    return rows_of(table, log.parts, steps > 0 if newest_first else steps < 0), days is not None


def as_inspections(log: Log) -> Lives:
    """Each part's first failure, since the inspection before it, or else its last inspection."""
    parts = log.parts
    found = parts.failed & (log.first | ~np.roll(parts.failed, 1))
    parts = replace(parts, lower=np.where(found, parts.time - log.gaps, parts.time))
    return Lives(take(parts, found | (log.last & ~parts.failed)))


def as_gaps(table: Table, rows: Rows, column: Column | None) -> Lives:
    """The time from each of an asset's events to the next."""
    account, log = table.account, Log.of(table, rows, column)
    if column and "" in table.names(column)[1]:
        table.refuse(table.cells(column), table.cells(column).missing, "the asset has no name.")
    marked = State.END in rows.state
    falls, _ = backwards(table, log)
    if 0 < 4 * falls.sum() <= np.sum(~log.first) and not marked:  # More, and there is no order.
        account.doubt(
            f"The meter goes backwards in {table.which(falls)}, and the rows were put in the order"
            " of their readings. Correct any slip, or change of meter."
        )
    log = log.by_time()
    if table.columns.time.has_dates:
        log = _until_the_end(table, log, rows)
    # A part that is seen running is not renewed, so such a row counts only at an end of a watch.
    ends = np.roll(log.state == State.START, -1) | log.last | (log.first & (rows.origin is None))
    log = log.only(ends | ~np.isin(log.state, (State.RUNNING, State.END)))
    gaps, watched = log.gaps, log.state != State.START
    later = gaps[~log.first]
    if rows.origin is None:
        watched &= ~log.first
        account.note("Each asset's first event only starts its first life.")
    elif not marked and len(later) > 3 and np.median(gaps[log.first]) > LATE_START * later.max():
        watched &= ~log.first
        account.warn(
            "The records seem to begin long after the assets were new, so each one's first event"
            " only starts its first life."
        )
    log, gaps = log.only(watched), gaps[watched]
    if (ties := log.parts.failed & ((gaps == 0) | (log.parts.count > 1))).any():
        account.warn(
            "Failures of one asset at the same time give gaps of 0, which were left out of the"
            f" lives: {table.which(rows_of(table, log.parts, ties))}."
        )
    lives = replace(log.parts, time=gaps, count=np.ones(len(gaps)))
    return Lives(take(lives, gaps > 0), log.events(table, gaps))


def _until_the_end(table: Table, log: Log, rows: Rows) -> Log:
    """A calendar log with each asset's last part still running on the date `end`."""
    still = log.last & (log.state != State.END)
    if (day := table.options.end) is None:
        if np.any(log.state[still] != State.RUNNING):
            table.account.warn(
                "The time since each asset's last event is not counted, which makes the life too"
                " short. Set end to the date of the export."
            )
        return log
    end = day.timestamp() / SECONDS_A_DAY - (
        0 if rows.origin is None else rows.origin[log.parts.row]
    )
    late = rows_of(table, log.parts, np.floor(log.parts.time) > end)
    cells = table.cells(table.columns.time)
    table.refuse(cells, late, f"{{}} is after end, {day.date()}.")
    at = np.repeat(np.arange(len(still)), 1 + still)
    ends, added = np.maximum(end, log.parts.time)[at], np.diff(at, prepend=-1) == 0
    parts, state, asset = log.only(at)
    parts.time[added], parts.failed[added], parts.count[added] = ends[added], False, 1
    if parts.mode is not None:
        parts.mode[added] = -1
    return Log(parts, np.where(added, State.END, state), asset)
