"""No column that could be the status, the count, the time or the entry goes unremarked."""

import numpy as np

from wearbook.read.lifetimes.inference.count import is_plural, may_head_a_count
from wearbook.read.table import Column, Columns, Table, labels, likeliest
from wearbook.read.values.peek import peek
from wearbook.read.words import MEASURES, TIME_MEASURES, is_job, names_a_count
from wearbook.records import Lifetimes


def warn_of_unused(table: Table, parts: Lifetimes) -> None:
    columns = table.columns
    numbers = [column for column in columns.figures if not column.has_dates]
    unknown = [
        column
        for column in numbers
        if column.role in ("", "unit", "value")
        and column.is_observed
        and not column.says("condition", "asset", "outcome")
    ]
    _warn_of_other_ages(columns, numbers)
    _warn_of_counts(table, parts, numbers, unknown)
    _warn_of_other_times(columns, parts, unknown)


def _warn_of_other_ages(columns: Columns, numbers: list[Column]) -> None:
    time, lower = columns.time, columns.get("lower_column")
    if "time_column" in columns.given and not lower and not columns.get("entry_column"):
        alike = [c for c in numbers if c.role == "time" and c.measure == time.measure]
        meters = [c for c in alike if time.says("meter") or not c.says("outcome", "meter")]
        columns.warn_unused("start_column", [column for column in meters if column.is_observed])
    if lower:  # Beside two ends, a third age is likely to be the entry.
        third = [column for column in numbers if column.is_named("time")]
        columns.warn_unused("entry_column", third, provisional=True)
    entries = [c for c in numbers if c.role in ("entry", "start") or not columns.has_header]
    columns.warn_unused("entry_column", entries)


def _warn_of_counts(
    table: Table, parts: Lifetimes, numbers: list[Column], unknown: list[Column]
) -> None:
    columns, likely, possible = table.columns, [], []
    if columns.is_settled("count_column") or not len(parts.row):
        return
    for column in numbers:
        headed = _hints_at_a_count(column) or not columns.has_header
        numbering = column.is_running_number and (column.says("label") or not column.header)
        if numbering or not (headed or (column in unknown and not column.measure)):
            continue
        if (every := peek(table, column)) is None:
            continue
        values = np.nan_to_num(every[parts.row])
        if np.any(values % 1) or values.min() < 0 or values.max() < 2:
            continue
        # Failures come singly and survivors in lots, where codes such as 1, 2, 3 leave no gaps.
        singly = 2 * np.sum(values[parts.failed] == 1) >= max(1, parts.failed.sum())
        gapped = values.max() > len(np.unique(values))
        of_things = is_plural(column) and not is_job(column.header[:-1])
        of_things &= values.min() == 1 and len(column.distinct) > 3
        if ((singly or of_things) and gapped) or (headed and columns.get("lower_column")):
            likely.append(column)
        else:
            possible.append(column)
    columns.warn_unused("count_column", likely, provisional=True)
    columns.warn_unused("count_column", possible)


def _hints_at_a_count(column: Column) -> bool:
    of_parts = column.role in ("count", "failed", "censored")
    return of_parts or names_a_count(column.header) or may_head_a_count(column)


def _warn_of_other_times(columns: Columns, parts: Lifetimes, unknown: list[Column]) -> None:
    time = columns.time
    if "time_column" in columns.given or columns.get("lower_column") or time.has_dates:
        return

    def taken_over(rivals: list[Column]) -> str:
        rivals = likeliest("time_column", rivals)
        return (
            f"The time was taken from {time.label}, not {labels(rivals)}. To change that, set"
            f" time_column to {rivals[0].quoted}."
        )

    # In a destructive test the ages are set beforehand, and what was measured stands beside them.
    finer = [column for column in unknown if len(column.distinct) > 3 * len(time.distinct)]
    if finer and parts.failed.all():
        columns.account.doubt(
            f"{taken_over(finer)} If the rows are measurements made at set ages, they are no"
            " failures."
        )
    elif not time.named and (
        rivals := [c for c in unknown if c.measure not in MEASURES or c.measure in TIME_MEASURES]
    ):
        columns.account.warn(taken_over(rivals))
