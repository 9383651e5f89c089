"""Parameters side by side, each with a column of readings and one of limits."""

import numpy as np

from wearbook.read.table import Column, New, Table, derive, kept
from wearbook.read.words import has_word


def from_parameters(table: Table) -> Table | None:
    """The parameters one under another, each to be analysed alone.

    Hours,Yaw,Tilt,Yaw limit,Tilt limit      Hours,Parameter,Reading,Limit
    500,0.4,0.5,8,9                      ->  500,Yaw,0.4,8
    1000,0.9,1.1,8,9                         500,Tilt,0.5,9
                                             1000,Yaw,0.9,8
                                             1000,Tilt,1.1,9
    """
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
