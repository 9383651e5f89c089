"""Failures and survivors that are counted at each age, made into rows with a status and a count."""

from typing import NamedTuple

import numpy as np

from wearbook.read.lifetimes.counts import read_counts
from wearbook.read.lifetimes.inference.time import choose_time
from wearbook.read.lifetimes.layouts.marks import LAST_SEEN
from wearbook.read.lifetimes.layouts.sides import NOT_OF_SIDES, Sides, find_sides, only_one, side_of
from wearbook.read.lifetimes.status.states import CODES
from wearbook.read.table import Column, Columns, New, Table, derive, kept, labels
from wearbook.read.values.peek import peek
from wearbook.read.words import MEASURES, is_only, key, names_a_count
from wearbook.records import Flags, Floats, Integers

_OF_COUNTS = ("counting", "things", "found", "meter", "inspection")


class _Tally(NamedTuple):
    """The columns that count the failures, the survivors, and all the parts that were seen."""

    failed: Column
    sound: Column | None
    seen: Column | None


class _Counts(NamedTuple):
    """The failures' status; and in each row the new failures, and the survivors seen last."""

    status: str
    failures: Floats
    survivors: Floats


def from_counts(table: Table) -> Table | None:
    """A row for the failures at each age, and one for the survivors.

    Hours,Failures,Withdrawn      Hours,status,count
    500,2,0                   ->  500,failed,2
    1000,5,13                     1000,failed,5
                                  1000,suspended,13
    """
    columns, sides = table.columns, find_sides(table)
    if not sides or not (tally := _find_tally(columns, sides)):
        return None
    for use, column in zip(("failures", "survivors", "parts seen"), tally, strict=True):
        columns.take(use, column)
    time, lower = choose_time(columns), columns.get("lower_column")
    at, first = _in_lots(table)
    endless = table.cells(time).missing[at] & bool(lower)
    status, failures, survivors = _count(table, tally, at, first, closed=bool(endless.any()))
    wrong = np.isin(np.arange(len(table.rows)), at[(failures < 0) | (survivors < 0)])
    cause = "{} failures do not fit the numbers beside them."
    table.refuse(table.cells(tally.failed), wrong, cause)
    # All who are counted beyond the last inspection were still running at it.
    counts = np.column_stack([failures * ~endless, survivors + failures * endless])
    row, side = np.nonzero(counts)
    statuses = np.array(["failed" if lower else status, "suspended"])[side]
    shares = [column for column in columns.saying("share") if side_of(columns, column)]
    made = [
        *kept(table, time, lower, *tally, *shares),
        New(time.header, time, use="time_column"),
        New("status", texts=statuses, use="status_column"),
        New("count", tally.failed, [f"{each:.0f}" for each in counts[row, side]], "count_column"),
    ]
    if lower:
        made.append(New(LAST_SEEN, lower, use="lower_column"))
    elif status == "interval":
        before = np.where(first, "", np.roll(table.cells(time).array[at], 1))
        made.append(New(LAST_SEEN, time, before[row], "lower_column"))
    return derive(table, at[row], made, NOT_OF_SIDES)


def _find_tally(columns: Columns, sides: Sides) -> _Tally | None:
    """Columns of whole numbers are counts, unless they may be a status or its codes."""
    if not sides.timed and not (sides.unnamed and (sides.sound or sides.seen)):
        return None
    failed, sound, seen = ([*filter(_may_count, side)] for side in sides[:3])
    others_counted = bool(seen) or not all(map(_is_flag, sound))
    # "Failure load" and "Previous failures" count a row's parts only if others are counted too.
    kinds = ("failed", "failures", "damaged")
    bare = [column for column in failed if is_only(column.header, *kinds, beside=_OF_COUNTS)]
    if bare or not (others_counted or len(columns.saying("failures")) > 1):
        failed = bare
    if not failed or (_is_flag(failed[0]) and not others_counted):
        return None
    coded = failed[0].distinct <= CODES
    if coded and key(failed[0].header) == "event":
        return None
    seen = seen or [c for c in sides.rest if names_a_count(c.header) or key(c.header) == "total"]
    plural = failed[0].says("failures", "counting") or len(failed[0].distinct) > 4
    plain = plural or (columns.get("lower_column") and not coded)
    if not seen and not sound and (not plain or columns.having("status")):
        return None
    survivors = only_one(columns, sound) if sound else None
    return _Tally(only_one(columns, failed), survivors, seen[0] if seen else None)


def _is_flag(column: Column) -> bool:
    return column.distinct <= {"0", "1"}


def _may_count(column: Column) -> bool:
    """False of "Failure time", "Failure code" and "Tested (V)"."""
    measured = column.role == "time" or column.measure in MEASURES
    return not (measured or column.says("mode", "cause"))


def _in_lots(table: Table) -> tuple[Integers, Flags]:
    """The rows, lot by lot and by rising age; and which of them is the first of its lot."""
    at, ages = np.flatnonzero(table.live), peek(table, table.columns.time)
    if ages is None:
        ages = np.arange(len(table.rows), dtype=float)
    if np.all(np.diff(ages[at]) < 0):
        at = at[::-1]
    if by := table.columns.get("by"):
        at = at[np.argsort(table.cells(by).texts[1][at], kind="stable")]
    return at, np.diff(ages[at], prepend=np.inf) <= 0


def _follows(leaving: Floats, coming: Floats) -> bool:
    """Whether each row starts with just those who left the row before, too often for chance."""
    return len(np.unique(coming)) > 3 and np.array_equal(leaving[:-1], coming[1:])


def _count(table: Table, tally: _Tally, at: Integers, first: Flags, *, closed: bool) -> _Counts:
    """The rows may follow one lot, list those withdrawn, or each be parts inspected once.

    In a `closed` table, a last row with no upper end holds the survivors.
    """
    account, last = table.account, np.roll(first, -1)
    failures = read_counts(table, tally.failed, empty=0)[at]
    sound, seen = (read_counts(table, c, empty=0)[at] if c else None for c in tally[1:])
    counted = [*filter(None, tally)]
    account.note(f"The parts are counted in {labels(counted)}.")
    if sound is not None and seen is None and _follows(sound - failures, sound):
        sound, seen = None, sound  # These were sound before each inspection, and not after it.
    left = sound if seen is None else seen - failures
    if summed := tally.failed.says("meter"):
        failures = np.where(first, failures, failures - np.roll(failures, 1))
    inspected = summed or any(c.says("inspection") for c in (table.columns.time, *counted))
    status = "interval" if inspected else "failed"
    if left is None:
        if not closed:
            account.doubt(
                "The counts were taken for failures at each age, and no survivors are given. If"
                " there were any, add a column of suspensions."
            )
        return _Counts(status, failures, np.zeros(len(at)))

    # Those who leave one row sound and do not come to the next were withdrawn.
    gone = np.where(last, left, left - np.roll(left + failures, -1))
    at_risk = any(column.says("at_risk") for column in counted[1:])
    withdrawn = any(column.says("withdrawn") for column in counted[1:])
    withdrawn &= not _follows(left, left + failures)
    may_follow = not last.all() and np.all(gone >= 0) and not (withdrawn and seen is None)
    if may_follow and (at_risk or summed or np.mean(gone[~last] == 0) > 0.5):
        account.note("The rows follow one lot of parts from age to age.")
        return _Counts(status if at_risk else "interval", failures, gone)

    # Of parts that are inspected once, some are sound at nearly every age.
    mostly_sound = np.mean(left > 0) > 2 / 3
    passed = seen is not None or (counted[1].says("sound", "negation") and mostly_sound)
    if sound is not None and (withdrawn or not passed):
        tell = account.note if withdrawn or not sound.all() else account.doubt
        tell(
            "Each row's survivors were taken to leave the record at its age. If instead each part"
            ' was tested once, head them "Passed".'
        )
        return _Counts(status, failures, sound)

    same = seen is not None and len(at) > 1 and np.all(seen == seen[0])
    rising = np.all(np.diff(failures) >= 0)
    doubtful = (may_follow and len(at) > 3) or (same and not rising and failures.sum() <= left[0])
    tell = account.doubt if doubtful else account.warn if same else account.note
    tell(
        "Each part was taken to be inspected once, so a failure lies at some age up to its row's."
        ' If the rows follow the same parts, give each age its "Failures found" and "Withdrawn".'
    )
    return _Counts("left", failures, left)
