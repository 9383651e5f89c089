"""A plain table of lifetimes is read by its headers alone, and nothing in it is inferred.

    Part,Hours,Status,Count
    A,410,failed,1

Only the time is needed. Each header is wholly a name from [roles] in vocabulary.toml.
"""

from wearbook.options import Options
from wearbook.read.lifetimes.status.states import STATES, is_listed, senses
from wearbook.read.shapes import kind_of
from wearbook.read.sources.grid import Sheet
from wearbook.read.table import Column, Table
from wearbook.read.table.plain import open_by_headers
from wearbook.read.words import whole_role

_USES = {"time": "time", "count": "count", "unit": "part"}
_USES |= dict.fromkeys(("status", "failed", "censored"), "status")
_OF_PARTS = {*STATES, "yes", "no"} - {"start", "end"}  # Those two mark a log.


def open_plain(sheets: list[Sheet], options: Options) -> Table | None:
    """The table with its columns taken; or None if it is not plain."""
    opened = open_by_headers(sheets, options, lambda header: _USES.get(whole_role(header), ""))
    if not opened:
        return None
    table, found = opened
    if "time" not in found or not all(_FITS[use](table, found[use]) for use in found):
        return None  # There is no time, or a column's cells need more than its header tells.
    for use in ("time", "count", "status"):
        if use in found:
            table.columns.take(f"{use}_column", found[use])
    return table


def _holds_ages(table: Table, column: Column) -> bool:
    """False of dates, of marks such as 600+, of a running meter, and of a repair's length."""
    numbers = table.cells(column).where(lambda cell: kind_of(cell) in ("number", "blank"))
    other = column.has_dates or column.says("meter", "between") or not column.is_observed
    return bool(numbers[table.live].all()) and not other


def _holds_statuses(table: Table, column: Column) -> bool:
    """False of "seal" and "bearing", which may be modes."""
    return senses(column) <= _OF_PARTS and all(map(is_listed, column.distinct))


def _names_each_part(table: Table, column: Column) -> bool:
    """Names that come again may be those of assets in a log."""
    return column.holds("text") and table.cells(column).all_differ()


def _holds_counts(table: Table, column: Column) -> bool:
    return column.has_digits_only and column.measure != "hz"


_FITS = {
    "time": _holds_ages,
    "status": _holds_statuses,
    "count": _holds_counts,
    "part": _names_each_part,
}
