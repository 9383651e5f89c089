"""A plain table of wear is read by its headers alone, and nothing in it is inferred.

    Unit,Hours,Wear (mm),Limit (mm)
    A,500,0.4,4

The unit and the limit may be left out. Each other header is wholly a name from [roles] in
vocabulary.toml.
"""

from wearbook.options import Options
from wearbook.read.shapes import is_figure
from wearbook.read.sources.grid import Sheet
from wearbook.read.table import Column, Table
from wearbook.read.table.plain import open_by_headers
from wearbook.read.words import header_words, whole_role

_USES = {"time": "time", "date": "time", "unit": "unit", "value": "value"}


def open_plain(
    sheets: list[Sheet], options: Options
) -> tuple[Table, list[Column], list[Column]] | None:
    """The table with its columns taken, its readings and any limit; or None if it is not plain."""
    if not (opened := open_by_headers(sheets, options, _use_of)):
        return None
    table, found = opened
    if not {"time", "value"} <= found.keys() or not _cells_fit(table, found):
        return None  # The time or the reading is missing, or needs more than its header tells.
    for use in ("time", "unit", "value"):
        if use in found:
            table.columns.take(f"{use}_column", found[use])
    return table, [found["value"]], [found["limit"]] if "limit" in found else []


def _use_of(header: str) -> str:
    return "limit" if header_words(header) == ["limit"] else _USES.get(whole_role(header), "")


def _cells_fit(table: Table, found: dict[str, Column]) -> bool:
    time, times = found["time"], table.cells(found["time"])
    if not times.where(is_figure)[table.live].all():
        return False  # Names may stand among the times, or a time be typed once for several rows.
    if time.says("meter") or not time.is_observed:
        return False  # It may not be the unit's age.
    if "unit" not in found and not times.all_differ():
        return False  # The readings may be of several units.
    return all(found[use].holds("number") for use in ("value", "limit") if use in found)
