"""The ages of the failures in one column, and those of the suspensions in another."""

import numpy as np

from wearbook.read.lifetimes.layouts.sides import NOT_OF_SIDES, Sides, find_sides, only_one
from wearbook.read.lifetimes.status.states import CODES
from wearbook.read.table import Column, New, Table, derive, kept, labels
from wearbook.read.table.cells import Texts
from wearbook.read.values.peek import peek
from wearbook.read.words import (
    TIME_MEASURES,
    key,
)
from wearbook.records import Integers

GROUP = "Group"  # heads the column that says which list each life came from
_ONE_SCALE = 100  # the medians of two lists of ages differ by less than this factor


def from_lists(table: Table) -> Table | None:
    """Each list may have its counts. Several lists of failures are modes, unless each has its own
    suspensions.

        Failures,Suspensions      Failures,status
        410,1800              ->  410,failed
        980,                      980,failed
                                  1800,suspended
    """
    if not (sides := find_sides(table)):
        return None
    counts = [c for c in (*sides.failed, *sides.sound) if c.says("counting") and not c.is_timed]
    counts = counts if len(counts) == len(sides.failed) == len(sides.sound) == 2 else []
    failed, sound = ([c for c in side if c not in counts] for side in (sides.failed, sides.sound))
    if not _are_lists(table, sides._replace(failed=failed, sound=sound)):
        return None
    if len(sound) not in (1, len(failed)):
        only_one(table.columns, sound)
    lists = [*failed, *sound]
    which, at = filled_cells(table, lists)
    if table.columns.having("unit"):
        both = np.bincount(at, minlength=len(table.rows)) > 1
        table.refuse(table.cells(sound[0]), both, "one part has two times, and no status.")
    table.account.note(
        f"The failures are listed in {labels(failed)}, and the suspensions in {labels(sound)}."
    )
    is_failure, names = which < len(failed), np.array([c.header for c in failed], object)
    made = [
        *kept(table, *lists, *counts),
        New(failed[0].header, places_of(lists)[which], use="time_column"),
        New("status", texts=np.where(is_failure, "failed", "suspended"), use="status_column"),
    ]
    if counts:
        made.append(New("count", places_of(counts)[which], use="count_column"))
    elif len(sound) > 1:
        made.append(group_column(table, names[which % len(failed)]))
    elif len(failed) > 1:
        modes = np.where(is_failure, names[which % len(failed)], "")
        made.append(New("mode", texts=modes, use="mode_column"))
    return derive(table, at, made, NOT_OF_SIDES)


def _are_lists(table: Table, sides: Sides) -> bool:
    if sides.timed or not sides.failed or not sides.sound or sides.sound[0].distinct <= CODES:
        return False
    failed, sound = sides.failed[0], sides.sound[0]
    if "0" in failed.distinct and len(failed.sample) == len(sound.sample):
        return False  # No part fails at age 0, but none may fail at some age.
    if failed.time_measure and sound.measure and not sound.is_timed:
        return False  # "Months at burst" beside "Oil lost (L)"
    if not failed.is_timed:  # "Failures" beside "Running hours" may count each row's failures.
        first, second = peek(table, failed), peek(table, sound)
        if first is not None and second is not None and sound.is_timed:
            return bool(np.nanmedian(second) < _ONE_SCALE * np.nanmedian(first))
    return len(failed.sample) != len(sound.sample) or not sides.unnamed or failed.is_timed


def asks_for_groups(table: Table) -> bool:
    """Whether `by` names the column of groups that we make, and not one of the user's."""
    own = key(GROUP) in map(key, table.header)
    return key(table.options.by or "") == key(GROUP) and not own


def group_column(table: Table, names: Texts) -> New:
    return New(GROUP, texts=names, use="by" if asks_for_groups(table) else "")


def filled_cells(table: Table, lists: list[Column]) -> tuple[Integers, Integers]:
    """The list and the row of each age."""
    if len({column.measure for column in lists} & TIME_MEASURES) > 1:
        raise table.account.error(f"{labels(lists)} differ in unit. Use one.")
    side, at = np.nonzero([~table.cells(column).missing for column in lists])
    return side, at


def places_of(columns: list[Column]) -> Integers:
    return np.array([column.at for column in columns])
