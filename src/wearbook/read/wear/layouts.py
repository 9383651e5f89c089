"""Steps from a sheet as people lay it out to a table with time running down it."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from wearbook.options import Options
from wearbook.read.shapes import is_figure, is_text
from wearbook.read.sources.grid import Sheet
from wearbook.read.table import Column, New, Table, above, derive, kept, labels, open_table
from wearbook.read.table.not_data import headers_again, is_summary
from wearbook.read.wear.headers import family
from wearbook.read.wear.moments import find_heading
from wearbook.read.wear.naming import take_units_and_points
from wearbook.read.wear.rows import from_rows, refuse_rows_without_ages
from wearbook.read.words import has_word, mentions, stem


def plain_table(sheet: Sheet, options: Options) -> Table:
    """A step gives None unless the table has its layout."""
    if heading := find_heading(sheet, options):
        table = _opened(sheet, replace(options, header_row=heading.line + 1), heading.cells)
        return from_rows(table, heading)
    table = _opened(sheet, options)
    for step in (from_title, from_start_row, from_pairs, from_blocks, from_parameters):
        table = step(table) or table
    refuse_rows_without_ages(table)
    return table


def _opened(sheet: Sheet, options: Options, header: list[str] | None = None) -> Table:
    table = open_table(sheet, options)
    if header:
        table.header = header[: len(table.header)]
    table.fill_merged()
    take_units_and_points(table)
    return table


def from_title(table: Table) -> Table | None:
    """The fact "Meter when fitted, 14635" above the table, as a column of it."""
    if headers_again(table).any() or table.options.start or "start_column" in table.asked:
        return None
    for label, value in (pair for row in table.titles for pair in pairwise(filter(None, row))):
        if has_word(label, "fitted") and is_figure(value):
            start = New(label.rstrip(": "), texts=[value] * len(table.rows))
            return derive(table, np.arange(len(table.rows)), [*kept(table), start])
    return None


def from_start_row(table: Table) -> Table | None:
    """A column for each unit, below a first row that gives the meter's reading at its fitting."""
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


def from_pairs(table: Table) -> Table | None:
    """The columns "Date 1, Wear 1, Date 2, Wear 2", or tables side by side, one under another."""
    columns = table.columns
    if not (sets := _repeated_columns(table)):
        return None
    times, first, last = [each[0] for each in sets], sets[0][0].at, sets[-1][-1].at
    filled = [~table.cells(*each[1:]).missing.reshape(len(table.rows), -1).all(1) for each in sets]
    row, which = np.nonzero(np.column_stack(filled))
    made = kept(table, *columns.all[first : last + 1])
    heads = [re.sub(r"[ _.#]*\d+(?![^(\[]*[)\]])", "", column.header) for column in sets[0]]
    if not any(column.sample for column in columns.all[:first]):
        made.append(New("Unit", texts=np.array(_titles(table, sets), object)[which]))
        heads[1] = heads[1] if mentions(heads[1], "value") else f"Reading {heads[1]}"
    # The dates of units need not coincide, and then nothing else would show that they are units.
    names = [column for column in columns.unused if column.at < first and column.holds("text")]
    if names and not columns.having("unit") and "unit_column" not in columns.given:
        made[names[0]] = made[names[0]]._replace(use="unit_column")
    places = np.array([[column.at for column in each] for each in sets])
    made += [New(head, place[which]) for head, place in zip(heads, places.T, strict=True)]
    table.account.note(f"Each of {labels(times)} times the readings beside it.")
    return derive(table, row, made, layout=None)


def _repeated_columns(table: Table) -> list[list[Column]]:
    """Evenly spaced times under one header, each with the columns of its readings."""
    every, timed = table.columns.all, table.columns.having("time", "date")
    starts = [column.at for column in timed if stem(column.header) == stem(timed[-1].header)]
    steps = set(np.diff(starts).tolist())
    if len(steps) != 1 or table.columns.get("time_column"):
        return []
    # The readings follow each time, or else follow all the times.
    step = min(steps)
    following = [offset for offset in range(step) if every[starts[0] + offset].sample]
    offsets = [0, len(starts)] if step == 1 else following
    if len(offsets) < 2 or starts[-1] + offsets[-1] >= len(every):
        return []
    sets = [[every[start + offset] for offset in offsets] for start in starts]
    return sets if any(column.holds("number") for column in sets[-1][1:]) else []


def _titles(table: Table, sets: list[list[Column]]) -> list[str]:
    """A name for each of the tables that stand side by side: its title, or its readings' header."""
    titles, step = [[], *table.titles][-1], sets[1][0].at - sets[0][0].at
    names = [
        " ".join(filter(None, titles[time.at : time.at + step])) or value.header
        for time, value, *_ in sets
    ]
    return names if len({*names}) == len(names) else [f"column {each[1].at + 1}" for each in sets]


def from_blocks(table: Table) -> Table | None:
    """Tables one under another, each below its unit's name, as one with a column of names."""
    columns, grid, again = table.columns, table.grid, headers_again(table)
    lead = table.cells(next(iter(columns.unused), 0))
    worded = table.live & lead.where(is_text) & ~lead.where(is_summary)
    if len(columns.all) < 2 or not worded.any() or not (again.any() or worded[0]):
        return None
    if again.any():  # A block's title is the worded rows just above its header.
        titles = worded & again[len(again) - 1 - above(~worded[::-1])[::-1]]
    else:
        alone = grid.whole_rows(table.lines)[1] == lead.length + grid.widths[table.lines] - 1
        titles = worded & alone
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


def from_parameters(table: Table) -> Table | None:
    """Parameters that each have a column of readings and one of limits, one under another."""
    columns = table.columns
    if {"value_column", "limit_column", "by"} & columns.given or table.options.layout == "wide":
        return None
    limits = [column for column in columns.figures if column.says("limit", "bound")]
    others = [column for column in columns.figures if column not in limits]
    pairs = {found[0]: limit for limit in limits if len(found := _named_by(limit, others)) == 1}
    if len(pairs) < 2:
        return None
    row, which = np.divmod(np.arange(len(table.rows) * len(pairs)), len(pairs))
    names = np.array([column.header for column in pairs], object)
    places = np.array([(value.at, limit.at) for value, limit in pairs.items()])
    made = [
        *kept(table, *pairs, *pairs.values()),
        New("Parameter", texts=names[which], use="by"),
        New("Reading", places[which, 0], use="value_column"),
        New("Limit", places[which, 1]),
    ]
    return derive(table, row, made, layout="long")


def _named_by(limit: Column, columns: list[Column]) -> list[Column]:
    """The columns that a header such as "Elevation limit" names."""
    words = {word for word in limit.words if not has_word(word, "limit", "bound")}
    return [column for column in columns if words and words <= {*column.words}]
