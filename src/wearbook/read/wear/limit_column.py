"""Which column holds the limit, if any does, and whether it or the option `limit` counts."""

import numpy as np

from wearbook.read.table import Column, Table, labels
from wearbook.read.values.peek import peek
from wearbook.read.wear.course import Course
from wearbook.read.wear.limits import is_least_thickness, part_types, shown_limits
from wearbook.read.words import (
    TIME_MEASURES,
)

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
        and (column.measure not in TIME_MEASURES or is_least_thickness(column))
        and not column.says("ambient", "rate", "life")
    ]
    # "Max wear" is the reading if nothing else can be.
    others = columns.get("value_column") or {*columns.figures} - {*headed}
    return [c for c in headed if c.says("limit") or (others and is_steady(table, c))]


def is_steady(table: Table, column: Column) -> bool:
    """Whether a column has one value, or one for each part type."""
    return len(column.distinct) == 1 or bool(part_types(table, column))


def choose_limit(table: Table, found: list[Column], course: Course) -> Column | None:
    """Take the column that an option names, or else the one of `found` that the paths head for."""
    columns = table.columns
    if columns.get("limit_column") and table.options.tolerance is not None:
        raise table.account.error("limit_column and tolerance are both set. Give one of them.")
    if not table.live.any():
        return None
    if "limit_column" not in columns.given and (column := _choose(table, found, course)):
        columns.take("limit_column", column)
    return columns.get("limit_column")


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
        f"The {asked} that was set was used, not the {shown_limits(values[ahead[0]])} in"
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
