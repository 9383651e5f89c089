"""The columns that a reader did not use, for the analysis to test whether life depends on them."""

from collections.abc import Iterable

import numpy as np

from wearbook.read.table import Column, Table
from wearbook.read.values.peek import peek
from wearbook.read.words import MISSING
from wearbook.records import Covariate, Integers

MOST_LEVELS = 12  # beyond this a column names things, and no table of its levels could be read
MOST_COVARIATES = 40  # keeps a very wide export quick


def covariates(
    table: Table, rows: Integers, without: Iterable[Column], also: Iterable[Column | None] = ()
) -> tuple[Covariate, ...]:
    """Each unused column that has few levels or holds amounts, with its value at each of `rows`."""
    columns = table.columns
    wanted = {*columns.unused, *also} - {*without, *columns.measures}
    spare = [column for column in columns.all if column in wanted and not column.has_dates]
    found = (_covariate(table, column, rows) for column in spare[:MOST_COVARIATES] if len(rows))
    return tuple(filter(None, found))


def _covariate(table: Table, column: Column, rows: Integers) -> Covariate | None:
    value = None if column.names_things else peek(table, column)
    level, names = _levels(table, column, rows)
    if len(names) == 1 or (not names and value is None):
        return None
    return Covariate(str(column.name), level, names, None if value is None else value[rows])


def _levels(table: Table, column: Column, rows: Integers) -> tuple[Integers, tuple[str, ...]]:
    """Each row's level, and the levels. Texts that seldom repeat are names or remarks instead."""
    none = np.full(len(rows), -1, np.intp), ()
    if len({cell.casefold() for cell in column.distinct}) > MOST_LEVELS:
        return none
    texts, codes = table.cells(column).texts
    number = np.full(len(texts), -1, np.intp)
    levels: dict[str, tuple[int, str]] = {}
    for code in sorted(np.flatnonzero(np.bincount(codes[rows])), key=texts.__getitem__):
        if (text := texts[code]).lower() not in MISSING:
            number[code] = levels.setdefault(text.casefold(), (len(levels), text))[0]
    if len(levels) > min(MOST_LEVELS, len(rows) // 2):
        return none
    return number[codes[rows]], tuple(text for _, text in levels.values())
