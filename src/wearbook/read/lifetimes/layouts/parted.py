"""The failures and the survivors in tables of their own, made into one table with a status."""

import numpy as np

from wearbook.options import Options
from wearbook.read.account import Account
from wearbook.read.lifetimes.layouts.sides import has_status, side_named
from wearbook.read.shapes import is_text
from wearbook.read.sources.grid import Sheet
from wearbook.read.table import (
    Column,
    New,
    Table,
    above,
    alone,
    derive,
    kept,
    labels,
    open_table,
    stacked,
)
from wearbook.read.table.not_data import headers_again
from wearbook.read.words import all_quoted, quoted

_STATUS = {"failed": "failed", "sound": "suspended"}


def from_blocks(table: Table) -> Table | None:
    """One table under the other, each below a title that says whose it is.

    Failed seals,       Seal,Hours,status
    Seal,Hours      ->  A,410,failed
    A,410               B,980,failed
    B,980               C,1800,suspended
    Still running,
    C,1800
    """
    lead = table.cells(left := next(iter(table.columns.unused), table.columns.all[0]))
    titles = table.live & lead.where(is_text) & alone(table, lead)
    if (
        not titles.any()
        or titles[0]
        or has_status(table, [c for c in table.columns.unused if c is not left])
    ):
        return None
    names = [lead.text(at) for at in np.flatnonzero(titles).tolist()]
    sides = [*map(side_named, names)]
    lone_header = left.header * (len(table.columns.all) == 1)  # "Failures (h)" above one list
    first = side_named(lone_header) or side_named(" ".join([[], *table.titles][-1]))
    if not first and headers_again(table).any():  # Then the other title is surely no remark.
        first = "failed"
    if {first, *sides} != _STATUS.keys():
        return None
    status = np.full(len(titles), _STATUS[first], object)
    status[titles] = [_STATUS[side] for side in sides]
    table.account.warn(
        f"The rows above {quoted(names[0])} were read as {status[0]}, and the others as their"
        " titles say. If that is wrong, add a column of statuses."
    )
    table.drop(titles)
    made = [*kept(table), New("status", texts=status[above(titles)], use="status_column")]
    return derive(table, np.arange(len(titles)), made)


def from_sheets(sheets: list[Sheet], options: Options) -> Table | None:
    """Sheets that are named as "Failures" and "Suspensions" are."""
    sides = {sheet.name: side_named(sheet.name) for sheet in sheets}
    if not _STATUS.keys() <= {*sides.values()}:
        return None
    tables = [open_table(sheet, options) for sheet in sheets if sides[sheet.name] in _STATUS]
    if any(has_status(table, table.columns.unused) for table in tables):
        return None
    names = all_quoted(table.sheet.name for table in tables)
    taken = [table.columns.all for table in tables]
    if not _are_alike(taken):  # Only the failures may have a mode or a cost.
        taken = [
            [c for c in table.columns.all if c.is_timed or c.role == "count"] for table in tables
        ]
    if not _are_alike(taken) or not taken[0]:
        raise Account(sheets[0].account.file).unreadable(
            f"the sheets {names} seem to hold the failures and the survivors, but their columns"
            " differ. Give them the same columns, or set sheet if one holds all the parts.",
            *("part,hours,status", "A,410,failed", "B,1800,running"),
        )
    table = stacked([*map(_with_status, tables, taken)])
    table.account.warn(
        f"The sheets {names} were read together, each with the status that its name gives. To read"
        " one alone, set sheet."
    )
    if others := [name for name, side in sides.items() if side not in _STATUS]:
        table.account.warn(f"Left out, as its name gives no status: sheet {all_quoted(others)}.")
    return table


def _are_alike(sets: list[list[Column]]) -> bool:
    return (
        len({tuple((c.is_timed, c.role == "count", c.measure) for c in each) for each in sets}) == 1
    )


def _with_status(table: Table, columns: list[Column]) -> Table:
    if others := [column for column in table.columns.unused if column not in columns]:
        table.account.warn(f"Left out, as the sheets do not share them: {labels(others)}.")
    status = [_STATUS[side_named(table.sheet.name)]] * len(table.rows)
    made = [*(New(c.header, c) for c in columns), New("status", texts=status, use="status_column")]
    return derive(table, np.arange(len(table.rows)), made)
