"""A list of lives for each group, side by side."""

import numpy as np

from wearbook.read.lifetimes.layouts.lists import GROUP, filled_cells, group_column, places_of
from wearbook.read.lifetimes.layouts.marks import is_marked
from wearbook.read.lifetimes.layouts.sides import side_of
from wearbook.read.lifetimes.status.states import CODES, STATES, senses
from wearbook.read.shapes import is_figure
from wearbook.read.table import Column, New, Table, derive, labels
from wearbook.read.table.totals import warn_of_total_labels
from wearbook.read.values.peek import peek
from wearbook.read.words import (
    is_job,
    is_only,
    measure_of,
    names_a_count,
    role_of,
    stem,
)


def from_groups(table: Table) -> Table | None:
    """A list of lives for each supplier or load, side by side, as one list and its groups.

    Vendor A (h),Vendor B (h)      Life (h),Group
    410,730                    ->  410,Vendor A (h)
    980,                           980,Vendor A (h)
                                   730,Vendor B (h)
    """
    columns = table.columns
    lists = [
        column for column in columns.unused if _holds_ages(column) and not column.is_running_number
    ]
    others = [column for column in columns.unused if column not in lists]
    told = columns.given - {"unit_column"} or table.options.failed_value
    if told or len(lists) < 2 or any(senses(column) & STATES.keys() for column in others):
        return None
    if not _are_groups(table, lists):
        return None
    table.account.warn(
        f"Each of {labels(lists)} was taken for a list of lives, and they were pooled. To keep"
        f' them apart, set by to "{GROUP}".'
    )
    warn_of_total_labels(table)  # The labels are not kept.
    side, at = filled_cells(table, lists)
    measure = measure_of(lists[0].header) if lists[0].time_measure else ""
    made = [
        New(f"Life ({measure})" if measure else "Life", places_of(lists)[side], use="time_column"),
        group_column(table, np.array([column.header for column in lists], object)[side]),
    ]
    return derive(table, at, made, ["unit_column", "status_column"])


def _holds_ages(column: Column) -> bool:
    ages = sum(is_figure(cell) or is_marked(cell) for cell in column.sample)
    return 2 * ages >= len(column.sample) and not column.holds("date")


def _are_groups(table: Table, lists: list[Column]) -> bool:
    """No header gives a column another use, and they are headed alike or differ in length."""
    columns = table.columns
    sides = {side_of(columns, column) for column in lists}
    to_failure = all(column.says("usage") for column in lists) and sides == {"failed"}
    if not columns.has_header or (any(sides) and not to_failure) or any(map(_has_a_use, lists)):
        return False
    filled = np.array([~table.cells(column).missing[table.live] for column in lists])
    ragged = not filled.all() and bool(np.all(filled[:, 1:] <= filled[:, :-1]))
    stems = {stem(column.header) for column in lists}
    if len(stems) == 1 and (any(stems) or ragged):
        return True
    untimed = not any(role_of(column.header)[0] for column in lists)
    one_measure = len({column.measure for column in lists}) == 1 and bool(lists[0].time_measure)
    share_a_word = set.intersection(*({*column.words} for column in lists))
    alike = to_failure or ragged or (untimed and (one_measure or bool(share_a_word)))
    return alike and not (len(lists) == 2 and _go_together(table, *lists))


def _has_a_use(column: Column) -> bool:
    end = any(is_only(column.header, hint) for hint in ("lower", "upper", "begin", "finish"))
    end |= column.says("seen_working", "last_inspection", "found", "rate", "label", "meter")
    other = column.role not in ("", "time", "unit") or column.is_named("time")
    return (
        end
        or other
        or column.distinct <= CODES
        or names_a_count(column.header)
        or is_job(column.header)
    )


def _go_together(table: Table, first: Column, second: Column) -> bool:
    """Whether one column is never above the other, as with a part's two ages, though not sorted."""
    a, b = peek(table, first), peek(table, second)
    if a is None or b is None:
        return False
    return bool((not np.any(a > b) or not np.any(a < b)) and np.any(np.diff(a) < 0))
