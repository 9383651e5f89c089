"""Describe each column by its header and by a sample of its cells."""

from collections import Counter
from itertools import zip_longest

import numpy as np

from wearbook.read.shapes import is_figure
from wearbook.read.sources.grid import Grid
from wearbook.read.table.column import Column
from wearbook.read.table.header import sample_size
from wearbook.read.words import MEASURES, REGIONS, has_word, key, role_of, same_measure
from wearbook.records import Integers


def sample_columns(grid: Grid, header: list[str], rows: Integers) -> list[Column]:
    """The columns, judged by the first rows and by some from all through the table."""
    size = sample_size(grid)
    picked = np.union1d(rows[:size], rows[:: max(1, len(rows) // size)])
    # In a large fleet few parts have a date of removal or a mode, and a sample could miss them.
    for at, name in enumerate(header):
        if role_of(name)[0] == "date" or has_word(name, "mode", "cause"):
            lengths = grid.column(rows, at)[1]
            picked = np.union1d(picked, rows[np.unique(lengths, return_index=True)[1][:20]])
    columns = zip_longest(header, *map(grid.row, picked.tolist()), fillvalue="")
    uses = Counter(header)
    found = [
        Column(at, name, cells, unique=uses[name] == 1) for at, (name, *cells) in enumerate(columns)
    ]
    for column in found:
        _check_role(column)
    _infer_times(found)
    return found


def _check_role(column: Column) -> None:
    """Overrule a header whose cells show that another sense of it is meant."""
    if _holds_regions(column):
        column.role, column.named = "region", True
    elif _belies_role(column):
        column.set_role("")
    elif column.words == ["in", "service"] and column.holds("date"):
        column.set_role("start")
    elif column.words == ["entry"] and column.sample and not any(map(is_figure, column.sample)):
        column.set_role("")


def _holds_regions(column: Column) -> bool:
    """A "State" may be Texas. OK alone is not Oklahoma."""
    places = column.says("region") and {*map(key, column.distinct)} <= REGIONS
    return places and bool(column.distinct - {"OK"})


def _belies_role(column: Column) -> bool:
    """True of dates under "Measured", of "t (mm)", "Tyre psi" and "N (cycles)"."""
    if column.holds("date"):
        return column.role in ("value", "unit", "status")
    if column.role == "time":
        return column.measure in ("mm", "μm", "in", "%")
    if column.role in ("unit", "count") and column.holds("number"):
        return bool(column.time_measure) or (column.role == "unit" and column.measure in MEASURES)
    return key(column.header) == "data"  # a date only in some languages


def _infer_times(columns: list[Column]) -> None:
    """Where no header names a time, a meter or a count of use may be one, and so may any dates."""
    figures = [column for column in columns if column.holds("number", "date")]
    headed = {column.role for column in figures if column.is_observed} & {"time", "date"}
    if "time" in headed:
        return
    dates = [column for column in figures if column.holds("date")]
    for column in dates:
        if column.role in ("", "failed") and (not headed or column.says("removal")):
            column.set_role("date")
    if len(dates) > 1:  # Two dates give an age already.
        return
    for column in (c for c in figures if c not in dates and c.is_observed and not c.named):
        if _is_meter(column) or (not headed and _counts_use(column)):
            column.set_role("time")


def _is_meter(column: Column) -> bool:
    """True of "SMU" and "Counter at failure"; not of "Cumulative failures"."""
    open_role = column.role in ("", "status", "failed", "unit")
    return open_role and column.says("meter") and not column.says("summed")


def _counts_use(column: Column) -> bool:
    """True of "Vendor A (h)", "Holes to failure" and "FC since change"."""
    if column.role not in ("", "status", "failed"):
        return False
    if column.says("usage") or column.time_measure:
        return same_measure(column.time_measure) not in ("s", "min")  # mostly a job, or a minimum
    if column.says("between"):
        return False
    unexplained = not (column.role or column.measure in MEASURES or column.says("damaged"))
    return unexplained and column.says("summed", "since")
