"""A meter's reading at fitting that is typed once, made into a column."""

from itertools import pairwise

import numpy as np

from wearbook.read.shapes import is_figure
from wearbook.read.table import New, Table, derive, kept
from wearbook.read.table.not_data import headers_again
from wearbook.read.wear.headers import family
from wearbook.read.words import has_word


def from_title(table: Table) -> Table | None:
    """It stands above the table.

    Km when fitted,14600
    Km,Wear               ->  Km,Wear,Km when fitted
    15000,0.1                 15000,0.1,14600
    19000,0.9                 19000,0.9,14600
    """
    if headers_again(table).any() or table.options.start or "start_column" in table.asked:
        return None
    for label, value in (pair for row in table.titles for pair in pairwise(filter(None, row))):
        if has_word(label, "fitted") and is_figure(value):
            start = New(label.rstrip(": "), texts=[value] * len(table.rows))
            return derive(table, np.arange(len(table.rows)), [*kept(table), start])
    return None


def from_start_row(table: Table) -> Table | None:
    """It stands in the first row, under each unit's column.

    Km,Tyre 1,Tyre 2           Km,Unit,Fitted at,Reading
    Fitted at,9000,12000   ->  15000,Tyre 1,9000,7.1
    15000,7.1,7.8              15000,Tyre 2,12000,7.8
    19000,6.2,6.9              19000,Tyre 1,9000,6.2
                               19000,Tyre 2,12000,6.9
    """
    time, *others = table.columns.all
    cells, units = table.cells(time), family([c for c in others if c.holds("number", "date")])
    if not (units and time.holds("number", "date") and has_word(cells.text(0), "fitted")):
        return None
    table.drop(np.arange(len(cells)) == 0)
    row, which = np.divmod(np.arange(len(cells) * len(units)), len(units))
    places = np.array([unit.at for unit in units])[which]
    starts = np.array([table.cells(unit).array[0] for unit in units], object)[which]
    made = [
        *kept(table, *units),
        New("Unit", texts=np.array([unit.header for unit in units])[which], use="unit_column"),
        New(cells.text(0), places, starts, "start_column"),
        New(f"Reading ({units[0].measure})".removesuffix(" ()"), places, use="value_column"),
    ]
    return derive(table, row, made, layout="long")
