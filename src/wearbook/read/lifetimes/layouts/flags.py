"""A column of noughts and ones for each failure mode, made into one column of modes."""

import numpy as np

from wearbook.read.lifetimes.status.states import SURVIVALS, sense_of, senses
from wearbook.read.table import New, Table, derive, kept, labels
from wearbook.read.words import mentions


def from_flags(table: Table) -> Table | None:
    """A row ticks one mode at most.

    Hours,Failed: seal,Failed: shaft      Hours,status,mode
    410,1,0                           ->  410,failed,Failed: seal
    980,0,1                               980,failed,Failed: shaft
    1800,0,0                              1800,suspended,
    """
    columns = table.columns
    flags = [column for column in columns.unused if senses(column) == {"yes", "no"}]
    flags = [c for c in flags if not c.named and mentions(c.header, "failed")]
    told = table.options.failed_value or {"status_column", "mode_column"} & columns.given
    statuses = [c for c in columns.unused if c.role == "status" or senses(c) & SURVIVALS]
    all_failed = any(mentions(column.header, "failed") for column in columns.having("time"))
    if told or statuses or all_failed or columns.named("failed", "censored") or len(flags) < 2:
        return None
    ticked, crossed = (
        np.array([table.cells(column).saying(test) for column in flags])
        for test in (lambda text: sense_of(text) == "yes", lambda text: sense_of(text) == "no")
    )
    if not (ticked | crossed)[:, table.live].all() or ticked[:, table.live].sum(0).max() > 1:
        return None
    table.account.warn(
        f"Each of {labels(flags)} was taken for a failure mode, and a row with none of them for a"
        " suspension."
    )
    failed, names = ticked.any(axis=0), np.array([column.header for column in flags], object)
    made = [
        *kept(table, *flags),
        New("status", texts=np.where(failed, "failed", "suspended"), use="status_column"),
        New("mode", texts=np.where(failed, names[ticked.argmax(axis=0)], ""), use="mode_column"),
    ]
    return derive(table, np.arange(len(table.rows)), made)
