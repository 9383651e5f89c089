"""A sheet as a table. Both readers open it, settle its rows, and hand over what they read."""

import numpy as np

from wearbook.options import Options
from wearbook.read.account import Account
from wearbook.read.sources.grid import Sheet
from wearbook.read.table.column import Column, labels, prefer
from wearbook.read.table.columns import Columns
from wearbook.read.table.header import find_header
from wearbook.read.table.not_data import check_widths, leave_out_what_is_not_data
from wearbook.read.table.ranking import likeliest
from wearbook.read.table.repeats import warn_of_repeats
from wearbook.read.table.steps import New, derive, kept, stacked
from wearbook.read.table.table import Table
from wearbook.read.table.together import above, alone, mixes, settles
from wearbook.read.table.totals import leave_out_known_totals, warn_of_total_labels
from wearbook.records import Data, Integers, Loaded, Source

__all__ = [
    "Column",
    "Columns",
    "New",
    "Table",
    "above",
    "alone",
    "derive",
    "hand_over",
    "kept",
    "labels",
    "likeliest",
    "mixes",
    "open_table",
    "prefer",
    "settle_rows",
    "settles",
    "stacked",
]


def open_table(sheet: Sheet, options: Options) -> Table:
    """The rows below the header, less totals and remarks."""
    table = Table(sheet, options, sheet.grid, *find_header(sheet, options))
    if not len(table.rows):
        raise table.account.error("there are no rows of data below the header.")
    filled = sheet.grid.filled_rows()
    table.titles = [*map(sheet.grid.row, filled[filled < table.lines[0]][:-1].tolist())]
    leave_out_what_is_not_data(table)
    return table


def settle_rows(table: Table, *also_used: Column) -> None:
    """Once the columns are chosen: group the rows, and check that none has shifted."""
    columns, times = table.columns, table.cells(table.columns.time)
    leave_out_known_totals(table)
    warn_of_total_labels(table)
    if by := columns.get("by"):
        group, names = table.names(by)
        table.set_groups(group, tuple(name or "(blank)" for name in names))
        if "" in names:
            table.refuse(table.cells(by), group == names.index(""), "the group has no name.")
    needed = max(column.at for column in columns.taken)
    check_widths(table, times, needed, max([needed, *(column.at for column in also_used)]))


def hand_over(
    table: Table, data: Data, rows: Integers, time_unit: str, value_unit: str = ""
) -> Loaded[Data]:
    """The data with their account. `rows` says which row each entry of `data` comes from."""
    account: Account = table.account
    names, errors = table.group_names, table.group_errors
    if not len(rows) and not errors:
        raise account.error(" ".join(["no row holds data.", *account.warnings[-1:]]))
    warn_of_repeats(table, data)
    group = None if table.group is None else table.group[rows]
    if group is not None:
        for empty in np.flatnonzero(np.bincount(group, minlength=len(names)) == 0):
            errors.setdefault(names[empty], str(account.error("no row of this group holds data.")))
    notes, warnings, doubts = (
        tuple(dict.fromkeys(said))
        for said in (account.notes, account.doubts + account.warnings, account.doubts)
    )
    source = Source(account.file, notes, warnings, time_unit, value_unit, doubts)
    return Loaded(data, source, group, names, errors)
