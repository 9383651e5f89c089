"""A legend of the status codes that stands above the table, moved into the header."""

import numpy as np

from wearbook.read.lifetimes.status.special import legend_in
from wearbook.read.lifetimes.status.states import STATES, senses, status_key
from wearbook.read.table import New, Table, derive, kept, prefer
from wearbook.read.words import header_words, quoted


def from_legend(table: Table) -> Table | None:
    """The status is the column that holds just those codes.

    Code: 1 = running; 2 = failed
    Hours,Code                     ->  Hours,Code (1 = running; 2 = failed)
    410,2                              410,2
    1800,1                             1800,1
    """
    columns, title = table.columns, "; ".join(cell for row in table.titles for cell in row if cell)
    legend = legend_in(title)
    if len(legend) < 2 or table.options.failed_value:
        return None
    possible = columns.unused
    if columns.is_settled("status_column"):
        possible = [*filter(None, [columns.get("status_column")])]
    coded = [c for c in possible if {*map(status_key, c.distinct)} == legend.keys()]
    coded = prefer(coded, lambda column: column.role in ("status", "failed", "censored"))
    coded = prefer(coded, lambda column: {*column.words} <= {*header_words(title)})
    if len(coded) != 1 or legend_in(coded[0].header) or senses(coded[0]) <= STATES.keys():
        return None
    status, said = coded[0], "; ".join(f"{code} = {sense}" for code, sense in legend.items())
    table.account.warn(f"The codes in {status.label} were read by the title: {quoted(said)}.")
    made = kept(table)
    made[status] = New(f"{status.header} ({said})", status, use="status_column")
    return derive(table, np.arange(len(table.rows)), made)
