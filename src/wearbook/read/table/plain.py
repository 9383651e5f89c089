"""The first half of the test for a plain table, which both readers share: its headers."""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import replace

from wearbook.options import Options
from wearbook.read.sources.grid import Sheet
from wearbook.read.table import Column, Table, open_table
from wearbook.read.words import role_of

# Like an option that names a column, these say that the headers do not tell all.
_OVERRULING = ("header_row", "layout", "times", "failed_value", "start", "end")


def open_by_headers(
    sheets: list[Sheet], options: Options, use_of: Callable[[str], str]
) -> tuple[Table, dict[str, Column]] | None:
    """The table and its columns by use, if `use_of` gives each header in row 1 a use of its own.

    The sheet is left as it was, so that it can still be read in another way.
    """
    sheet = sheets[0]
    if options.columns or any(getattr(options, name) is not None for name in _OVERRULING):
        return None  # An option overrules the headers.
    if len(sheets) > 1 or sheet.merged:
        return None  # Several sheets, or merged cells, are a layout.
    header = sheet.grid.row(0)
    uses = [*map(use_of, header)]
    if "" in uses or len({*uses}) < len(uses):
        return None  # A header names no use, or two name the same.
    table = open_table(replace(sheet, account=deepcopy(sheet.account)), options)
    columns = table.columns.all
    if [column.header for column in columns] != header or not all(map(_is_as_headed, columns)):
        return None  # The cells are not what their header says.
    return table, dict(zip(uses, columns, strict=True))


def _is_as_headed(column: Column) -> bool:
    """False of an empty column, and of one whose cells contradict its header or give units."""
    return (
        bool(column.sample)
        and column.role == role_of(column.header)[0]
        and not column.gives_measures
    )
