"""A limit for each part type or measured parameter, from a column."""

import numpy as np

from wearbook.read.table import Column, Table, settles
from wearbook.read.values.numbers import read_numbers
from wearbook.read.wear.course import Course
from wearbook.read.words import (
    MEASURES,
    all_quoted,
    key,
    listed,
    quoted,
    same_measure,
)
from wearbook.records import Floats, Integers
from wearbook.wording import short


def read_limits(table: Table, column: Column, course: Course) -> Floats:
    """Each group's limit. Rows with no groups get them, if their limits differ."""
    account, given = table.account, table.options.limit
    limits = _read(table, column, course.measure)
    unit = course.path[:: len(course.path) // len(limits)]
    if table.group is not None:
        unit = np.unique(table.group * len(course.path) + unit, return_inverse=True)[1]
    limits = _shared(table, column, limits, unit, "its unit's limit is {}. Give a unit one limit.")
    if table.group is None and len(np.unique(limits[table.live])) > 1:
        _group(table, column, limits)
    group = np.zeros_like(unit) if table.group is None else table.group
    cause = "its group's limit is {}. Set by to a column that keeps the two apart."
    limits = _shared(table, column, limits, group, cause)
    if given is not None:
        limits = np.nan_to_num(limits, nan=given)
        if (limits[table.live] != given).any():
            used = shown_limits(limits[table.live])
            account.warn(
                f"The limits in {column.label} were used: {used}. To hold every part to"
                f" limit, {short(given, 10)}, set limit_column to 0."
            )
    cause = "the limit is missing. Fill it in, or set limit."
    table.refuse(table.cells(column), np.isnan(limits), cause)
    each = np.full(max(1, len(table.group_names)), np.nan)
    each[group[table.live]] = limits[table.live]
    return each


def _read(table: Table, column: Column, measure: str) -> Floats:
    limits, own = read_numbers(table, table.cells(column))
    known = {key(own), key(measure)} <= MEASURES.keys() and not is_least_thickness(column)
    if known and same_measure(own) != same_measure(measure):
        cause = f"the limit is in {quoted(own)} and the reading in {quoted(measure)}. Use one unit."
        raise table.account.error(cause, column.label)
    return limits


def shown_limits(limits: Floats) -> str:
    return listed([short(limit, 10) for limit in np.unique(limits[~np.isnan(limits)]).tolist()])


def _shared(table: Table, column: Column, limits: Floats, owner: Integers, cause: str) -> Floats:
    """Each row's limit is its owner's first. A row that gives another is refused."""
    at = np.flatnonzero(table.live & ~np.isnan(limits))[::-1]
    first = np.full(owner.max() + 1, np.nan)
    first[owner[at]] = limits[at]
    shared = first[owner]
    table.refuse(
        table.cells(column),
        np.abs(limits - shared) > 0,
        lambda row: "the limit here is {}, but " + cause.format(short(shared[row], 10)),
    )
    return shared


def _group(table: Table, column: Column, limits: Floats) -> None:
    """By the part type if a column gives it, and else by the limit itself."""
    types = [each for each in part_types(table, column) if each in table.columns.unused]
    if types and "" not in (named := table.names(types[0]))[1]:
        table.set_groups(*named)
        table.columns.take("by", types[0])
    else:
        filled = np.where(table.live, limits, limits[table.live][0])
        values, group = np.unique(filled, return_inverse=True)
        names = ("no limit" if np.isnan(limit) else f"limit {short(limit, 10)}" for limit in values)
        table.set_groups(group, tuple(names))
    table.account.warn(
        f"The limits in {column.label} differ, so each of {all_quoted(table.group_names)} was"
        " analysed alone."
    )


def is_least_thickness(column: Column) -> bool:
    return key(column.header) == "t_min"  # and no time in minutes


def part_types(table: Table, limit: Column) -> list[Column]:
    """The columns of names that settle the limit, the likeliest part type first."""
    columns = table.columns
    rows = max(len(column.sample) for column in columns.all)
    names = [c for c in columns.all if c.holds("text") or c.says("kind", "asset", "parameter")]
    names = [
        c for c in names if c not in (limit, *columns.measures) and 2 * len(c.distinct) <= rows
    ]
    names = [column for column in names if not column.says("outcome")]  # "Unit cost"
    names.sort(key=lambda column: (not column.says("kind", "parameter"), len(column.distinct)))
    return [column for column in names if settles(table, column, limit)]
