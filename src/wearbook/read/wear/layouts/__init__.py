"""From sheets as people lay them out to one table with time running down it.

A step gives a new table if the table has its layout. Otherwise it gives None, and changes nothing.
Its docstring shows a table before and after, and a test runs that example.

Some are told before there is a table: `sheets`, a `register`, and `rows`, whose header is of times.
"""

from dataclasses import replace

from wearbook.options import Options
from wearbook.read.sources import only
from wearbook.read.sources.grid import Sheet
from wearbook.read.table import Table, open_table
from wearbook.read.wear.layouts.blocks import from_blocks
from wearbook.read.wear.layouts.heading import find_heading
from wearbook.read.wear.layouts.pairs import from_pairs
from wearbook.read.wear.layouts.parameters import from_parameters
from wearbook.read.wear.layouts.register import from_registers
from wearbook.read.wear.layouts.rows import from_rows, refuse_rows_without_ages
from wearbook.read.wear.layouts.sheets import from_sheets
from wearbook.read.wear.layouts.starts import from_start_row, from_title
from wearbook.read.wear.paths import NAMING
from wearbook.read.words import key

# Each sees what the one before it made.
STEPS = (from_title, from_start_row, from_pairs, from_blocks, from_parameters)


def undo_layouts(sheets: list[Sheet], options: Options) -> Table:
    if options.layout == "sheets":
        return from_sheets(sheets, options, _one_sheet)
    if len(sheets) == 1:
        return _one_sheet(sheets[0], options)
    if table := from_registers(sheets, options, _one_sheet):
        return table
    if options.layout in ("wide", "rows"):
        return _one_sheet(only(sheets), options)
    return from_sheets(sheets, options, _one_sheet)


def _one_sheet(sheet: Sheet, options: Options) -> Table:
    if heading := find_heading(sheet, options):
        table = _opened(sheet, replace(options, header_row=heading.line + 1), heading.cells)
        return from_rows(table, heading)
    table = _opened(sheet, options)
    for step in STEPS:
        table = step(table) or table
    refuse_rows_without_ages(table)
    return table


def _opened(sheet: Sheet, options: Options, header: list[str] | None = None) -> Table:
    table = open_table(sheet, options)
    if header:
        table.header = header[: len(table.header)]
    table.fill_merged()
    _take_units_and_points(table)
    return table


def _take_units_and_points(table: Table) -> None:
    """Let `unit_column` name up to three columns, as in "Pump,Point"."""
    asked = table.options.unit_column or ""
    if "," in asked and key(asked) not in map(key, table.header):
        names = [name.strip() for name in asked.split(",", len(NAMING) - 1)]
        table.asked = {**table.asked, **{k: n for k, n in zip(NAMING, names, strict=False) if n}}
