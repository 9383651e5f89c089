"""The column that names each event's asset."""

import numpy as np

from wearbook.read.lifetimes.status.states import sense_of
from wearbook.read.table import Column, Columns, Table
from wearbook.read.table.cells import Cells
from wearbook.records import Flags, Integers

JUDGED_ROWS = 5000  # the top of a long file shows as much as the whole


def find_asset(table: Table) -> Column | None:
    """The column that is headed as assets, if they come again. The finest names tell them best."""
    if table.columns.is_settled("unit_column"):
        return table.columns.get("unit_column")
    levels = {c: _levels(table, c) for c in _possible(table.columns) if c.says("asset")}
    return max(filter(levels.get, levels), key=levels.__getitem__, default=None)


def guess_asset(table: Table) -> Column | None:
    """Any column of names that come again, for a table where no header speaks of assets."""
    if table.columns.is_settled("unit_column"):
        return table.columns.get("unit_column")
    possible = _possible(table.columns)
    likely = [
        *(column for column in possible if column.role or column.says("label")),
        *(column for column in possible[:1] if column.at == 0 and column.has_digits_only),
        *(column for column in possible if column.holds("text")),
    ]
    return next((column for column in likely[:4] if _levels(table, column)), None)


def _possible(columns: Columns) -> list[Column]:
    return [
        column
        for column in filter(None, [*columns.unused, columns.get("by")])
        if column.role in ("", "unit")
        and column not in columns.measures
        and not column.says("kind", "order", "outcome", "mode", "cause", "incidental")
        and (not column.says("condition") or column.says("plant_item"))
        and sense_of(column.header) != "failed"
    ]


def _levels(table: Table, column: Column) -> int:
    """How many names a column has, if a tenth of them come again (or 20); else 0."""
    places = table.grid.column(table.lines[:JUDGED_ROWS], column.at)
    texts, codes = Cells(table.grid.data, *places, (column.at,)).texts
    levels, empty = len({*texts} - {""}), int(np.sum(np.array(texts)[codes] == ""))
    # Empty cells stand for the name above them, if they are many.
    again = len(codes) - levels - (empty if 2 * empty < len(codes) else 0)
    return levels if again >= np.clip(len(codes) // 10, 1, 20) else 0


def number_assets(table: Table, column: Column | None) -> Integers:
    """A number for each row's asset. One name in two groups is two assets."""
    codes = table.names(column)[0] if column else np.zeros(len(table.rows), np.intp)
    return codes if table.group is None else codes * len(table.group_names) + table.group


def ends_of_watch(table: Table, zero: Flags) -> Flags:
    """The counts of 0 that end an asset's watch: most assets have one, and none has two."""
    if zero.any() and (column := find_asset(table)):
        codes = table.cells(column).texts[1]
        marked, every = len(np.unique(codes[zero])), len(np.unique(codes[table.live]))
        if zero.sum() == marked > every / 2 and not table.columns.get("lower_column"):
            return zero
    return np.zeros_like(zero)
