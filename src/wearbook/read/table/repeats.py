"""Rows that were entered twice, told from parts that only happen to have the same age."""

import numpy as np

from wearbook.read.table.cells import Cells
from wearbook.read.table.column import Column
from wearbook.read.table.table import Table
from wearbook.records import Integers, Lifetimes, Readings
from wearbook.wording import counted

# A pasted block is at least this many rows and this share of the table; less may be chance.
_SHORTEST_BLOCK, _SMALLEST_SHARE = 5, 0.01
_WEIGHTS = 1_000_003 ** np.arange(_SHORTEST_BLOCK, dtype=np.uint64)  # to hash a run of rows


def warn_of_repeats(table: Table, data: Readings | Lifetimes) -> None:
    """Ties are usual in lifetimes, so there a repeat counts only with a name or in a block."""
    moments = np.sort(data.time if isinstance(data, Lifetimes) else data.unit + 1j * data.time)
    if np.diff(moments).all():
        return
    live = np.flatnonzero(table.live)
    rows = Cells(table.grid.data, *table.grid.whole_rows(table.lines[live]), ()).hashes()
    named = isinstance(data, Readings) or table.columns.get("unit_column")
    naming = [] if named else _naming(table)
    # With no names only a block counts, and then some run of rows must come again.
    run = 1 if named or naming else min(_SHORTEST_BLOCK, len(rows))
    if np.diff(np.sort(np.convolve(rows, _WEIGHTS[:run], "valid"))).all():
        return
    _, firsts, codes = np.unique(rows, return_index=True, return_inverse=True)
    names = (len(np.unique(table.cells(at).hashes()[live[firsts]])) for at in naming)
    if not (named or _is_pasted(firsts[codes]) or any(2 * each > len(firsts) for each in names)):
        return
    again = table.live.copy()
    again[live[firsts]] = False
    # An asset can have two events at once, and a unit two equal readings.
    tell = table.account.warn if named else table.account.doubt
    tell(
        f"The table has {counted(len(np.unique(table.rows[again])), 'repeated row')}, the same in"
        f" every cell as one above: {table.which(again)}."
        + " Each was counted." * isinstance(data, Lifetimes)
        + " Delete any that were entered twice."
    )


def _is_pasted(first: Integers) -> bool:
    """Whether a run of different rows comes again. `first` is where each row first stands."""
    distance = np.arange(len(first)) - first
    shift = int(np.bincount(distance[distance > 0]).argmax())
    if shift < _SHORTEST_BLOCK:
        return False
    same = np.concatenate([[False], first[shift:] == first[:-shift], [False]])
    starts, stops = np.flatnonzero(np.diff(same)).reshape(-1, 2).T
    longest = (stops - starts).argmax()
    different = len(np.unique(first[starts[longest] : stops[longest]]))
    return different >= max(_SHORTEST_BLOCK, _SMALLEST_SHARE * len(first))


def _naming(table: Table) -> list[Column]:
    """The columns that may name each part."""
    return [
        column
        for column in table.columns.all
        if column is not table.columns.get("status_column")
        and len(column.distinct) > 2
        and (column.names_things or column.holds("text"))
    ]
