"""Where each path begins and ends, to judge a limit or the ages by."""

from functools import cached_property

import numpy as np

from wearbook.read.table import Table
from wearbook.records import Floats, Integers

REACH = 30  # times the wear so far: a limit further off is for some other column
_FEWEST_PATHS = 3
_FEWEST_IN_LINE = 8  # readings; fewer of several units may fall in line by chance
_UNLIKE = 4  # times the spread of the first readings: what their ages would have spread them by


class Course:
    """`path` and `readings` have an entry for each cell, and `times` one for each row."""

    def __init__(
        self, table: Table, path: Integers, times: Floats, readings: Floats, measure: str
    ) -> None:
        self._table, self._width = table, len(path) // len(times)
        self.path, self.times, self.readings, self.measure = path, times, readings, measure

    @cached_property
    def cells(self) -> Integers:
        """The cells that hold a reading."""
        return np.flatnonzero(np.repeat(self._table.live, self._width) & ~np.isnan(self.readings))

    @cached_property
    def ends(self) -> tuple[Integers, Integers]:
        """The cells of each path's first and last readings."""
        table, path, at = self._table, self.path, self.cells
        rows = at // self._width
        own = path[at] if table.group is None else table.group[rows] * len(path) + path[at]
        order = np.lexsort((self.times[rows], own))
        first = np.diff(own[order], prepend=-1) > 0
        return at[order][first], at[order][np.roll(first, -1)]

    def at_ends(self, rows: Floats) -> tuple[Floats, Floats]:
        """A column's values in the rows of those readings."""
        return rows[self.ends[0] // self._width], rows[self.ends[1] // self._width]

    @property
    def wear(self) -> Floats:
        return self.readings[self.ends[1]] - self.readings[self.ends[0]]

    @property
    def way(self) -> float:
        """1 if most paths rise, and −1 if they fall."""
        return -1.0 if np.median(self.wear) < 0 else 1.0

    def room(self, limits: Floats) -> Floats:
        """How far ahead of each path's first reading its limit lies."""
        own = np.fmax(*self.at_ends(limits))
        own = np.where(np.isnan(own), np.nanmedian(limits), own)
        way = np.where(self.wear == 0, self.way, np.sign(self.wear))
        room: Floats = way * (own - self.readings[self.ends[0]])
        return room

    def heads_for(self, limits: Floats) -> bool:
        """Whether a column is the same at both ends of each path, and in reach of nearly all."""
        first, last = self.at_ends(limits)
        if np.isnan(first).any() or np.any(np.abs(first - last) > 0):
            return False
        room, wear = self.room(limits), np.abs(self.wear)
        return bool(np.mean((room > wear / 3) & (room < REACH * wear)) > 0.8)


def doubt_meter(table: Table, course: Course) -> None:
    """Parts that are equally worn at very different "ages" were timed by a machine's meter."""
    time = table.columns.time
    if time.has_dates or table.columns.get("start_column") or table.group is not None:
        return
    first, last = course.at_ends(course.times)
    if np.sum(last > first) < _FEWEST_PATHS:
        return
    rate = abs(course.wear.sum() / (last - first).sum())
    spread = max(_spread(course.readings[course.ends[0]]), np.median(np.abs(course.wear)) / 10)
    if rate * _spread(first) > _UNLIKE * spread:
        table.account.doubt(
            f"The units were first read at very different times in {time.label}, yet were about"
            " equally worn. If that is a machine's meter and not the part's age, the life is too"
            " long: add a column of the meter's reading at fitting, and set start_column to it."
        )


def doubt_one_path(table: Table, course: Course) -> None:
    """Names such as those of the machines that one tool has been in split a path that is one."""
    unit, at = table.columns.get("unit_column"), course.cells
    if not unit or "unit_column" in table.columns.given or len(course.path) > len(course.times):
        return
    if len(at) < _FEWEST_IN_LINE or table.group is not None:
        return
    at = at[np.argsort(course.times[at], kind="stable")]
    steps = np.diff(course.readings[at])
    one_way = np.all(steps >= 0) or np.all(steps <= 0)
    paths = len(np.unique(course.path[at])) if one_way else 1
    if paths > 1 and np.all(np.diff(course.times[at]) > 0):
        # Two like units that are read in turn often fall in line too, and three seldom do.
        tell = table.account.doubt if paths > 2 else table.account.warn
        tell(
            f"The readings run on as one path from each name in {unit.label} to the next. They"
            " were kept apart; if they are one unit's, set unit_column to 0, and if not, to"
            f" {unit.quoted}."
        )


def _spread(values: Floats) -> float:
    return float(np.mean(np.abs(values - np.median(values))))
