"""Failures found at an inspection: known only to lie between two ages."""

from dataclasses import replace

import numpy as np

from wearbook.read.lifetimes.status.states import State, is_failure
from wearbook.read.table import Table
from wearbook.read.words import has_word
from wearbook.records import Floats, Integers, Lifetimes

LAST_SEEN_HINTS = ("seen_working", "last_inspection")


def read_interval(
    table: Table, upper: Floats, lower: Floats | None, state: Integers
) -> tuple[Floats, Floats | None]:
    """Each row's time and lower end, from its two cells and its state."""
    times, left, failed = table.cells(table.columns.time), state == State.LEFT, is_failure(state)
    if lower is None:
        cause = "the failure lies in an interval. Set lower_column to the interval's start."
        table.refuse(times, state == State.INTERVAL, cause)
        return upper, np.where(left, 0.0, upper) if left.any() else None
    column, endless = table.columns["lower_column"], np.isnan(upper)
    table.refuse(table.cells(column), lower > upper, "the lower end {} is after the time.")
    apart = (lower > 0) & (lower < upper)
    table.refuse(times, (state == State.EXACT) & apart, "the time is exact, but has two ends.")
    # A failure with a lower end alone is exact, unless the part was seen working then.
    seen = column.says(*LAST_SEEN_HINTS)
    timeless = endless & (failed if seen else state == State.INTERVAL)
    table.refuse(times, timeless, "the part failed, but the time is missing.")
    # Some programs call every part "censored" whose failure was not seen exactly.
    inexact = table.live & ~endless & (lower != upper) & (state != State.RIGHT)
    if not seen and (endless[table.live].any() or not failed[inexact].any()):
        cause = (
            "the status says that the part had not failed, but it has an upper end. If each row"
            " with an upper end failed by then, set status_column to 0; if not, empty that cell."
        )
        table.refuse(times, inexact & ~failed, cause, status_column=0)
    time = np.where(endless | (apart & ~failed & column.says("lower")), lower, upper)
    table.account.note(
        f"Each failure lies after {column.label} and by its time. An empty lower end is age 0,"
        " and a part with no upper end had not failed."
    )
    start = np.where(left | np.isnan(lower), 0.0, lower)
    return time, np.where(failed & (state != State.EXACT), start, time)


def as_found(table: Table, parts: Lifetimes) -> Lifetimes:
    """The parts, left-censored where a header says that each was inspected once at its age."""
    columns, ages, failed = table.columns, parts.time, parts.failed
    if "lower_column" in columns.given or not failed.any():
        return parts
    status = columns.get("status_column") or columns.time
    if not any(map(_says_found, [columns.time.header, status.header, *status.distinct])):
        return parts
    said = "The failures seem to have been found at inspections."
    # Parts that are inspected again and again stay in the record until the last inspection.
    if len(np.unique(ages[~failed & (ages < ages[failed].max())])) > 1:
        table.account.doubt(
            f"{said} Each part was taken to be inspected once, and so to have failed at some age"
            " up to its row's. If the times are those of the failures, set lower_column to 0."
        )
        return replace(parts, lower=np.where(failed, parts.entry, ages))
    table.account.doubt(
        f"{said} They were read as exact, which makes the life too long. Add the age at which each"
        " part was last seen working, as lower_column; or set that to 0 if they are exact."
    )
    return parts


def _says_found(text: str) -> bool:
    return has_word(text, "found", "at_inspection") and not has_word(text, "negation")
