"""Ages that are listed in several columns, made into one column."""

import numpy as np

from wearbook.read.lifetimes.marks import is_marked
from wearbook.read.lifetimes.sides import CODES, NOT_OF_SIDES, Sides, only_one, side_of
from wearbook.read.lifetimes.states import STATES, senses
from wearbook.read.shapes import is_figure
from wearbook.read.table import Column, New, Table, derive, kept, labels
from wearbook.read.table.cells import Texts
from wearbook.read.values.peek import peek
from wearbook.read.words import (
    TIME_MEASURES,
    is_job,
    is_only,
    key,
    measure_of,
    names_a_count,
    role_of,
    stem,
)
from wearbook.records import Integers

GROUP = "Group"  # heads the column that says which list each life came from
_ONE_SCALE = 100  # the medians of two lists of ages differ by less than this factor


def from_lists(table: Table, sides: Sides) -> Table | None:
    """The columns "Failures" and "Suspensions", if they hold ages. Each may have its counts.

    Several lists of failures are modes, unless each has its own suspensions.
    """
    counts = [c for c in (*sides.failed, *sides.sound) if c.says("counting") and not c.is_timed]
    counts = counts if len(counts) == len(sides.failed) == len(sides.sound) == 2 else []
    failed, sound = ([c for c in side if c not in counts] for side in (sides.failed, sides.sound))
    if not _are_lists(table, sides._replace(failed=failed, sound=sound)):
        return None
    if len(sound) not in (1, len(failed)):
        only_one(table.columns, sound)
    lists = [*failed, *sound]
    which, at = _filled(table, lists)
    if table.columns.having("unit"):
        both = np.bincount(at, minlength=len(table.rows)) > 1
        table.refuse(table.cells(sound[0]), both, "one part has two times, and no status.")
    table.account.note(
        f"The failures are listed in {labels(failed)}, and the suspensions in {labels(sound)}."
    )
    is_failure, names = which < len(failed), np.array([c.header for c in failed], object)
    made = [
        *kept(table, *lists, *counts),
        New(failed[0].header, _places(lists)[which], use="time_column"),
        New("status", texts=np.where(is_failure, "failed", "suspended"), use="status_column"),
    ]
    if counts:
        made.append(New("count", _places(counts)[which], use="count_column"))
    elif len(sound) > 1:
        made.append(_groups(table, names[which % len(failed)]))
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
    if not failed.is_timed:  # "Failures" beside "Running hours" may count each row's failures.
        first, second = peek(table, failed), peek(table, sound)
        if first is not None and second is not None and sound.is_timed:
            return bool(np.nanmedian(second) < _ONE_SCALE * np.nanmedian(first))
    return len(failed.sample) != len(sound.sample) or not sides.unnamed or failed.is_timed


def from_groups(table: Table) -> Table | None:
    """A list of lives for each supplier or load, side by side, as one list and its groups."""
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
    side, at = _filled(table, lists)
    measure = measure_of(lists[0].header) if lists[0].time_measure else ""
    made = [
        New(f"Life ({measure})" if measure else "Life", _places(lists)[side], use="time_column"),
        _groups(table, np.array([column.header for column in lists], object)[side]),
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


def asks_for_groups(table: Table) -> bool:
    """Whether `by` names the column of groups that we make, and not one of the user's."""
    own = key(GROUP) in map(key, table.header)
    return key(table.options.by or "") == key(GROUP) and not own


def _groups(table: Table, names: Texts) -> New:
    return New(GROUP, texts=names, use="by" if asks_for_groups(table) else "")


def _filled(table: Table, lists: list[Column]) -> tuple[Integers, Integers]:
    """The list and the row of each age."""
    if len({column.measure for column in lists} & TIME_MEASURES) > 1:
        raise table.account.error(f"{labels(lists)} differ in unit. Use one.")
    side, at = np.nonzero([~table.cells(column).missing for column in lists])
    return side, at


def _places(columns: list[Column]) -> Integers:
    return np.array([column.at for column in columns])
