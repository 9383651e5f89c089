"""Rows that are not data, or may not be: comments, totals, remarks, hidden and shifted rows."""

import numpy as np

from wearbook.read.shapes import NINES
from wearbook.read.table.cells import Cells
from wearbook.read.table.table import Table
from wearbook.read.table.totals import LONGEST_FOOT, leave_out_foot, leave_out_subtotals
from wearbook.records import Flags
from wearbook.wording import counted


def leave_out_what_is_not_data(table: Table) -> None:
    account, first = table.account, table.cells(0)
    if blank := int(table.rows[-1] - table.rows[0] + 1 - len(table.rows)):
        account.note(f"Rows with no data, among the others: {blank:,}.")
    if not table.sheet.typed:
        # "#3" is a name, and so is "# 3" if every row starts that way.
        comments = first.where(lambda shape: shape[:2] in ("#", "# "))
        table.leave_out(comments & ~comments.all(), "comments, marked #")
    table.leave_out(headers_again(table), "the header again", warn=False)
    leave_out_foot(table)
    before = table.live.copy()
    leave_out_subtotals(table)
    _warn_of_tail(table, before)
    _warn_of_hidden(table)


def headers_again(table: Table) -> Flags:
    again = np.zeros(len(table.rows), bool)
    for column in [at for at, name in enumerate(table.header) if name][:1]:
        alike = table.cells(column).where(table.header[column].translate(NINES).__eq__)
        for index in np.flatnonzero(alike):
            again[index] = table.grid.row(table.lines[index]) == table.header
    return again


def _warn_of_tail(table: Table, before: Flags) -> None:
    """Below the only gap may stand statistics with labels that we do not know, such as "B10"."""
    live = np.flatnonzero(table.live)
    gaps = np.flatnonzero(np.diff((table.rows - np.cumsum(~before))[live]) > 1)
    if len(gaps) == 1 and len(live) - gaps[0] <= min(LONGEST_FOOT, gaps[0] + 1):
        below = table.live & (table.rows > table.rows[live[gaps[0]]])
        totals = (before & ~table.live).any()
        tell = table.account.doubt if totals else table.account.warn
        tell(
            f"Read as data, though below {'the totals' if totals else 'a blank row'}:"
            f" {table.which(below)}. Delete any that are statistics."
        )


def _warn_of_hidden(table: Table) -> None:
    hidden = np.zeros_like(table.live)
    for rows in table.sheet.hidden:
        hidden[slice(*np.searchsorted(table.rows, [rows.start, rows.stop]))] = True
    if (hidden := hidden & table.live).any():
        table.account.doubt(
            f"The sheet hides or filters out {counted(int(hidden.sum()), 'row')}, read here like"
            f" the {(table.live & ~hidden).sum():,} in view: {table.which(hidden)}. To leave hidden"
            " rows out, copy those in view to a new sheet; to keep part types apart, set by."
        )


def check_widths(table: Table, shown: Cells, needed: int, last: int) -> None:
    """Refuse a row that ends before column `needed`, or that has shifted up to column `last`."""
    counts = table.grid.widths[table.lines]
    usual = int(np.bincount(counts).argmax())
    width = len(table.header) or max(usual, int(counts[table.live.argmax()]))
    bad = counts <= needed
    # Spare separators are harmless, unless they show that the cells have shifted.
    bad |= (counts > max(width, usual)) & (last < width - 1)
    for index in np.flatnonzero((counts > width) & ~bad & table.live):
        bad[index] = any(table.grid.row(table.lines[index])[width:])
    hint = " A decimal comma or a comma in a name needs quotes." * (table.grid.separator == ",")
    table.refuse(
        shown,
        bad,
        lambda at: (
            f"the table has {width} cells a row, but this row has {counts[at]}."
            + hint * int(counts[at] > width)
        ),
    )
    named = max((at + 1 for at, name in enumerate(table.header) if name), default=width)
    if (short := table.live & (counts < named)).any():
        table.account.warn(
            f"Fewer than {width} cells, so the last were taken as empty: {table.which(short)}."
        )
