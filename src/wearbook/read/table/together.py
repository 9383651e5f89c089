"""How a cell goes with those beside it and above it."""

from collections.abc import Sequence

import numpy as np

from wearbook.read.table.cells import Cells
from wearbook.read.table.column import Column
from wearbook.read.table.table import Table
from wearbook.records import Flags, Integers


def above(filled: Flags) -> Integers:
    """For each row, the nearest one at or above it that is `filled`; 0 if there is none."""
    return np.maximum.accumulate(np.where(filled, np.arange(len(filled)), 0))


def mixes(table: Table, columns: Sequence[Column], rows: Integers) -> Integers:
    """A number for each mix of texts in these columns. An empty cell is like the one above."""
    mix = np.zeros(len(rows), np.intp)
    for cells in map(table.cells, columns):
        texts, codes = cells.texts
        codes = codes[above(cells.length[: rows.max(initial=0) + 1] > 0)[rows]]
        mix = np.unique(mix * len(texts) + codes, return_inverse=True)[1] if mix.any() else codes
    return mix


def settles(table: Table, column: Column, other: Column) -> bool:
    """Whether each text in one column always has the same text beside it in the other."""
    rows = np.flatnonzero(table.live & ~table.cells(other).missing)
    alone, both = (np.unique(mixes(table, each, rows)) for each in ([column], [column, other]))
    return len(alone) == len(both)


def alone(table: Table, cells: Cells) -> Flags:
    """The rows that hold nothing but their cell of this column."""
    grid, lines = table.grid, table.lines
    return np.equal(grid.whole_rows(lines)[1], cells.length + grid.widths[lines] - 1)
