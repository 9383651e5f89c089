"""The number of parts that each row stands for."""

import numpy as np

from wearbook.read.lifetimes.assets import ends_of_watch
from wearbook.read.table import Column, Table
from wearbook.read.values.numbers import read_numbers
from wearbook.records import Flags, Floats


def counts_and_ends(table: Table, column: Column) -> tuple[Floats, Flags]:
    """Each row's number of parts, and the rows whose count of 0 ends an asset's watch."""
    count = read_counts(table, column)
    ends = ends_of_watch(table, (count == 0) & table.live)
    table.leave_out((count == 0) & ~ends, "a count of 0", warn=column.says("failures"))
    return np.where(ends, 1.0, count), ends


def read_counts(table: Table, column: Column, *, empty: float | None = None) -> Floats:
    """Whole numbers of parts. An empty cell is refused, or else stands for `empty`."""
    cells = table.cells(column)
    count, _ = read_numbers(table, cells)
    if empty is not None and (blank := np.isnan(count) & table.live).any():
        # Beside noughts that were typed, an empty cell may mean that nobody counted.
        tell = table.account.warn if 0 in count else table.account.note
        tell(f"An empty count was read as {empty:g}: {table.which(blank)}.")
        count[blank] = empty
    table.refuse(cells, np.isnan(count), "the count is missing.")
    table.refuse(cells, count < 0, "the count {} is negative.")
    table.refuse(cells, count != np.floor(count), "the count {} is not whole.")
    table.refuse(cells, count > 1e15, "the count {} is too large.")
    steps, number = np.diff(count[table.live]), column.at + 1
    guessed = "count_column" not in table.columns.given and empty is None
    if guessed and len(steps) > 2 and np.all(steps == 1):
        cause = f"these may be row numbers. Set count_column to 0 if so, or to {number}."
        raise table.error(cells, 0, cause, count_column=0 if count[0] <= 1 else number)
    return count
