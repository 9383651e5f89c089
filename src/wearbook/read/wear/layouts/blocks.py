"""Tables one under another, each below its unit's name."""

import numpy as np

from wearbook.read.shapes import is_text
from wearbook.read.table import New, Table, above, alone, derive, kept
from wearbook.read.table.not_data import headers_again
from wearbook.read.table.totals import is_summary


def from_blocks(table: Table) -> Table | None:
    """One table, with a column of names. The header may stand again in each block.

    Hours,Wear      Hours,Wear,Unit
    Pump A,     ->  500,0.4,Pump A
    500,0.4         1000,0.9,Pump A
    1000,0.9        500,0.5,Pump B
    Pump B,
    500,0.5
    """
    columns, grid, again = table.columns, table.grid, headers_again(table)
    lead = table.cells(next(iter(columns.unused), 0))
    worded = table.live & lead.where(is_text) & ~lead.where(is_summary)
    if len(columns.all) < 2 or not worded.any() or not (again.any() or worded[0]):
        return None
    if again.any():  # A block's title is the worded rows just above its header.
        titles = worded & again[len(again) - 1 - above(~worded[::-1])[::-1]]
    else:
        titles = worded & alone(table, lead)
    firsts = titles & ~np.append(False, titles[:-1] & again.any())
    if not firsts[1:].any() or (worded & ~titles).any():
        return None
    names = np.full(len(titles), "", object)
    names[firsts] = [" ".join(filter(None, grid.row(n))) for n in table.lines[firsts].tolist()]
    if not firsts[0]:  # The first block's title is as long as the others'.
        own = table.titles[-round(titles.sum() / firsts.sum()) :]
        names[0] = " ".join(filter(None, own[0])) if own else ""
    if not names[0]:
        return None
    table.account.note("Each block of rows is the unit that is named above it.")
    table.drop(titles)
    made = [*kept(table), New("Unit", texts=names[above(firsts)])]
    return derive(table, np.arange(len(titles)), made)
