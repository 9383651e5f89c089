"""A limit for each part type or measured parameter, from a column."""

import numpy as np

from wearbook.read.table import Column, Table, labels, settles
from wearbook.read.values.numbers import read_numbers
from wearbook.read.values.peek import peek
from wearbook.read.wear.course import Course
from wearbook.read.words import (
    MEASURES,
    TIME_MEASURES,
    all_quoted,
    key,
    listed,
    quoted,
    same_measure,
)
from wearbook.records import Floats, Integers
from wearbook.wording import short

_MOST_TRIED = 20  # columns
_NO_LIMITS = ("ambient", "condition", "rate", "outcome")


def find_limit_columns(table: Table) -> list[Column]:
    """The columns that are headed as a limit on the reading, and do not vary as readings do."""
    columns = table.columns
    if given := columns.get("limit_column"):
        return [given]
    headed = [
        column
        for column in columns.saying("limit", "bound")
        if column.holds("number")
        and (column.measure not in TIME_MEASURES or _is_least_thickness(column))
        and not column.says("ambient", "rate", "life")
    ]
    # "Max wear" is the reading if nothing else can be.
    others = columns.get("value_column") or {*columns.figures} - {*headed}
    return [c for c in headed if c.says("limit") or (others and is_steady(table, c))]


def _is_least_thickness(column: Column) -> bool:
    return key(column.header) == "t_min"  # and no time in minutes


def is_steady(table: Table, column: Column) -> bool:
    """Whether a column has one value, or one for each part type."""
    return len(column.distinct) == 1 or bool(_part_types(table, column))


def _part_types(table: Table, limit: Column) -> list[Column]:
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


def read_limits(table: Table, found: list[Column], course: Course) -> Floats | None:
    """Each group's limit, or None if the options give it.

    Where the limits differ and nothing groups the rows, this groups them.
    """
    columns, account, given = table.columns, table.account, table.options.limit
    column = columns.get("limit_column")
    if column and table.options.tolerance is not None:
        raise account.error("limit_column and tolerance are both set. Give one of them.")
    if "limit_column" not in columns.given and table.live.any():
        column = _choose(table, found, course)
    if not column or not table.live.any():
        return None
    columns.take("limit_column", column)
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
            account.warn(
                f"The limits in {column.label} were used: {_values(limits[table.live])}. To hold"
                f" every part to limit, {short(given, 10)}, set limit_column to 0."
            )
    cause = "the limit is missing. Fill it in, or set limit."
    table.refuse(table.cells(column), np.isnan(limits), cause)
    each = np.full(max(1, len(table.group_names)), np.nan)
    each[group[table.live]] = limits[table.live]
    return each


def _read(table: Table, column: Column, measure: str) -> Floats:
    limits, own = read_numbers(table, table.cells(column))
    known = {key(own), key(measure)} <= MEASURES.keys() and not _is_least_thickness(column)
    if known and same_measure(own) != same_measure(measure):
        cause = f"the limit is in {quoted(own)} and the reading in {quoted(measure)}. Use one unit."
        raise table.account.error(cause, column.label)
    return limits


def _values(limits: Floats) -> str:
    return listed([short(limit, 10) for limit in np.unique(limits[~np.isnan(limits)]).tolist()])


def _choose(table: Table, found: list[Column], course: Course) -> Column | None:
    """The column to take the limits from, if any. No column is passed over in silence."""
    columns, account, given = table.columns, table.account, table.options.limit
    every = {c: each for c in found if (each := peek(table, c)) is not None}
    values = {column: each[table.live] for column, each in every.items()}
    values = {c: each[~np.isnan(each)] for c, each in values.items() if not np.isnan(each).all()}
    if unread := [c for c in columns.saying("limit", "tolerance") if c not in values]:
        account.warn(
            f"No limit was taken from {labels(unread)}. A column of limits holds the reading that"
            " must not be crossed, as a plain number; limit_column names it."
        )
    unset = given is None and table.options.tolerance is None
    if not values:
        if unset:
            _ask_of_unheaded(table, course)
        return None
    # Of a least and a greatest value, the limit is the one that the readings move towards.
    room = {column: float(np.median(course.room(every[column]))) for column in values}
    ahead = [c for c in room if room[c] > 0] or [c for c in room if c.says("limit")]
    ahead.sort(key=lambda column: (column.says("alarm"), -room[column]))
    if not ahead:
        return None
    if unset:
        if len(ahead) > 1:
            cause = f"{labels(ahead)} could each be the limit. Set {{}}, for example."
            raise columns.ask(cause, "limit_column", ahead[0])
        return ahead[0]
    for column in ahead:
        if (values[column] == given).all():
            account.note(f"The limit agrees with {column.label}.")
            return None
    for column in ahead:
        # One part type's limit must not pass another type that has less room.
        if (
            given is not None
            and given in (own := values[column])
            and (course.way * (own - given) < 0).any()
        ):
            return column
    asked = "tolerance" if given is None else "limit"
    account.warn(
        f"The {asked} that was set was used, not the {_values(values[ahead[0]])} in"
        f" {ahead[0].label}. To use that column, leave {asked} unset."
    )
    return None


def _ask_of_unheaded(table: Table, course: Course) -> None:
    """With no limit at all, suggest a column that lies ahead of every path and stays there."""
    for column in table.columns.figures[:_MOST_TRIED]:
        other = column.role in ("time", "date", "count") or column.says(*_NO_LIMITS)
        values = None if other else peek(table, column)
        if values is not None and course.heads_for(values):
            cause = f"no limit is set. If {column.label} holds it, set {{}}; if not, set limit."
            raise table.columns.ask(cause, "limit_column", column)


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
    types = [each for each in _part_types(table, column) if each in table.columns.unused]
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
