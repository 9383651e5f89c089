"""Try the rows as paths, to let the data say what the headers do not.

The right paths have one reading at a time, stand in the file in the order of their times, are
smooth, and head for the limit.
"""

from collections.abc import Sequence

import numpy as np

from wearbook.read.shapes import is_figure
from wearbook.read.table import Column, Table, above, mixes
from wearbook.read.values.peek import peek
from wearbook.read.wear.course import REACH
from wearbook.records import Flags, Floats, Integers

JUDGED_ROWS = 5000  # the top of a long file shows as much as the whole
CLASHING = 1 / 5  # of the rows share a time; fewer may be readings that were taken again
_FEWEST_STEPS, _FEWEST_TRIPLES = 4, 6  # less shows no trend, and no order or roughness
_MOST_TURNS = 0.1  # rows in random order turn back at two steps in three
_STEADY = 0.4  # steps one way less steps the other, as a share of all those that change


class Trial:
    """The first rows of a table, with this column as their time."""

    def __init__(self, table: Table, time: Column) -> None:
        self.table, cells = table, table.cells(time)
        timed = cells.where(lambda shape: is_figure(shape) or not shape)
        self.rows = np.flatnonzero(timed & table.live)[:JUDGED_ROWS]
        if (times := peek(table, time)) is None:  # Unclear dates will be asked about later.
            _, first, codes = np.unique(cells.texts[1], return_index=True, return_inverse=True)
            times = first[codes].astype(float)
        self.times: Floats = times[above(cells.length > 0)][self.rows]
        self._values: dict[Column, Floats] = {}

    def values(self, column: Column) -> Floats:
        """A column's numbers in these rows, with NaN for anything else."""
        if column not in self._values:
            found = peek(self.table, column)
            self._values[column] = self.times * np.nan if found is None else found[self.rows]
        return self._values[column]

    def distance(self, column: Column) -> float:
        """How near a column comes to the limit; infinite if it is on some far larger scale."""
        limit, values = self.table.options.limit, self.values(column)
        if limit is None or np.isnan(values).all():
            return 0.0
        far = limit and np.nanmin(np.abs(values)) > REACH * abs(limit)
        return np.inf if far else float(np.nanmin(np.abs(values - limit)))

    def paths(self, naming: Sequence[Column]) -> "Paths":
        """The paths that these columns would name, within each group."""
        by = filter(None, [self.table.columns.get("by")])
        return Paths(self, mixes(self.table, [*by, *naming], self.rows))


class Paths:
    """A trial's rows, sorted by path and then by time."""

    def __init__(self, trial: Trial, path: Integers) -> None:
        self._trial, self._order = trial, np.lexsort((trial.times, path))
        self._path, self._times = path[self._order], trial.times[self._order]
        self._joined = np.diff(self._path) == 0

    @property
    def are_repeated(self) -> bool:
        """Whether most paths have two rows or more."""
        return bool(3 * self._joined.sum() >= len(self._path))

    @property
    def ties(self) -> float:
        """The share of rows that have the time of another on their path."""
        return float(np.sum(self._joined & (np.diff(self._times) == 0)) / max(1, len(self._path)))

    @property
    def clash(self) -> bool:
        return self.ties > CLASHING

    @property
    def are_in_order(self) -> bool:
        """Whether each path runs one way through the file, oldest or newest first."""
        way, inner = np.sign(np.diff(self._order)), self._joined[1:] & self._joined[:-1]
        turns = (way[1:] != way[:-1])[inner]
        return len(turns) >= _FEWEST_TRIPLES and bool(turns.mean() < _MOST_TURNS)

    def _read(self, column: Column) -> tuple[Floats, Floats, Flags]:
        """The times and values that a column has, and which steps lie within a path."""
        values = self._trial.values(column)[self._order]
        known = ~np.isnan(values + self._times)
        return self._times[known], values[known], np.diff(self._path[known]) == 0

    def smoother_than(self, other: "Paths", columns: Sequence[Column]) -> float:
        """How many times these paths halve the other's roughness, in the column where most.

        To split one unit's readings at random leaves the roughness as it is. To tell unlike units
        apart lessens it.
        """
        pairs = [(other._roughness(column), self._roughness(column)) for column in columns]
        return max([0.0, *(float(np.log2(old / new)) for old, new in pairs if old and new)])

    def _roughness(self, column: Column) -> float | None:
        """How far a reading lies from the line between its neighbours, if that can be told."""
        times, values, joined = self._read(column)
        inner, levels = joined[1:] & joined[:-1], np.unique(values)
        if inner.sum() < max(_FEWEST_TRIPLES, len(values) / 4) or len(levels) < 2:
            return None
        span = times[2:] - times[:-2]
        share = np.divide(times[1:-1] - times[:-2], span, out=span * 0 + 0.5, where=span > 0)
        line = values[:-2] + share * (values[2:] - values[:-2])
        off = np.sort(np.abs(values[1:-1] - line)[inner])
        usual = off[: len(off) - max(2, len(off) // 10)]  # less any outlier or kink
        return float(usual.mean() + np.diff(levels).min() / 2)  # and no less than the rounding

    def changes(self, column: Column) -> bool:
        """False of a column that is seen to stay the same along the paths, as a limit does."""
        _, values, joined = self._read(column)
        if joined.sum() < _FEWEST_STEPS:
            return len(values) < 3 or len(column.distinct) > 1
        return bool(np.diff(values)[joined].any())

    def stays(self, column: Column) -> bool:
        """Whether a column mostly keeps its value from one reading to the next."""
        _, values, joined = self._read(column)
        steps = np.diff(values)[joined]
        return len(steps) >= _FEWEST_STEPS and bool(np.mean(steps == 0) > 0.7)

    def way(self, column: Column) -> int:
        """1 if a column rises steadily along the paths, −1 if it falls steadily, and else 0."""
        times, values, joined = self._read(column)
        steps = np.sign(np.diff(values))[joined & (np.diff(times) > 0)]
        steady = len(steps) >= _FEWEST_STEPS and abs(steps.sum()) > _STEADY * np.abs(steps).sum()
        return int(np.sign(steps.sum())) if steady else 0

    def wears(self, column: Column, limit: float | None) -> bool:
        """Whether a column moves steadily, and towards the limit if that is known."""
        if not (way := self.way(column)) or limit is None:
            return bool(way)
        values = way * self._read(column)[1]
        return bool(1 / REACH < (way * limit - values.min()) / np.ptp(values) < REACH)
