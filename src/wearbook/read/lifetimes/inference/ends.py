"""Tables with two ends of a life in a row: which is the time, and what is the other?"""

from itertools import permutations

import numpy as np

from wearbook.read.lifetimes.times import CURRENT
from wearbook.read.table import Column, Table
from wearbook.read.values.peek import peek
from wearbook.read.values.time_column import is_at_fitting
from wearbook.read.words import mentions

_MOST_PAIRED = 8  # columns


def choose_ends(table: Table) -> None:
    """Choose the time where the cells show how two columns go together."""
    columns, time = table.columns, table.columns.get("time_column")
    if columns.get("lower_column"):
        return
    timed = [c for c in columns.figures if (c.is_timed or c.has_dates) and c.is_observed]
    timed = [c for c in timed if c.role not in ("start", "job") and not is_at_fitting(columns, c)]
    pairs = permutations([*filter(None, [time]), *timed[:_MOST_PAIRED]], 2)
    for end, other in (pair for pair in pairs if time in (None, pair[0])):
        if _fills_in(table, end, other):
            columns.take("time_column", end)
            columns.take(CURRENT, other)
            table.account.warn(
                f"A part with nothing in {end.label} was taken to be still running at the time in"
                f" {other.label}."
            )
            return
    if not time and len(timed) == 2 and not columns.having("start"):
        _choose_dates(table, timed)


def _is_an_end(column: Column) -> bool:
    return mentions(column.header, "failed") or column.says("damaged", "removal", "found")


def _fills_in(table: Table, end: Column, other: Column) -> bool:
    """True of "Failed at" beside the length of the test, or "Removed" beside today's reading."""
    one_unit = len({end.time_measure, other.time_measure} - {""}) < 2
    if not (_is_an_end(end) and one_unit and end.has_dates == other.has_dates):
        return False
    blank = table.cells(end).missing[table.live]
    if not blank.any() or (ends := peek(table, end)) is None:
        return False
    if (others := peek(table, other)) is None or np.any(ends > others):
        return False
    # A part with neither date is still running at `end`.
    filled = ~np.isnan(others[table.live])
    covers = bool(filled[blank].mean() > 0.5)
    if not filled[~blank].any():
        return covers or end.has_dates
    # Plain "Hours" or "Hours to failure" in every row are the life itself.
    return covers and not (other.named or mentions(other.header, "failed"))


def _choose_dates(table: Table, dates: list[Column]) -> None:
    """Of two dates that no header explains, the one that is always earlier is the start."""
    columns = table.columns
    unexplained = all(column.has_dates and not column.named for column in dates)
    if not unexplained or columns.is_settled("start_column") or table.options.start:
        return
    for start, end in permutations(dates):
        starts, ends = peek(table, start), peek(table, end)
        if starts is None or ends is None or np.isnan(starts[table.live]).any():
            continue
        if not _is_an_end(start) and np.any(starts < ends) and not np.any(starts > ends):
            columns.assume("start_column", start)
            columns.take("time_column", end)
            return
