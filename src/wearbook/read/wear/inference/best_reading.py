"""The column that has most to show for being the wear, and any that are like it.

Each column of numbers scores `_POINTS`, by its header and by how it moves along the paths.
"""

import re
from collections import Counter

import numpy as np

from wearbook.read.shapes import is_figure
from wearbook.read.table import Column, labels, likeliest, prefer
from wearbook.read.wear.headers import family, is_no_wear, is_rate
from wearbook.read.wear.inference.trial import Paths, Trial
from wearbook.read.wear.inference.unit import chosen_paths

_MOST_TRIED = 40  # columns; more than that are units, whatever they show
# What speaks for a column. "Pad thickness" with no trend (37) beats "Starts" that rise towards the
# limit (35), but not "Pump 1" and "Pump 2" that do (43).
_POINTS = {
    "headed as a reading": 22,
    "by its whole header": 14,
    "no label or condition": 15,
    "has a trend": 9,
    "towards the limit": 11,
    "one of a family": 8,
    "far beyond the limit": -12,
    "stays the same": -20,
}


def best_readings(trial: Trial, numbers: list[Column], names: list[Column]) -> list[Column]:
    """The columns that have most to show for being the wear, the likeliest first."""
    numbers = prefer(numbers, lambda c: c not in names and c.role not in ("time", "date", "start"))
    numbers = prefer(numbers, lambda column: not is_rate(column) and not column.says("design"))
    numbers = prefer(numbers, lambda column: any(map(is_figure, column.sample)))
    numbers = prefer(numbers, lambda column: not _numbers_the_readings(column))
    if not 1 < len(numbers) <= _MOST_TRIED:
        return family(numbers) or numbers
    paths, limit, alike = chosen_paths(trial), trial.table.options.limit, family(numbers)

    def merit(column: Column) -> int:
        if not paths.changes(column):
            return _POINTS["stays the same"] + is_headed(column)
        facts = {
            "headed as a reading": is_headed(column) and not column.says("ambient"),
            "by its whole header": column.is_named("value"),
            "no label or condition": (column.is_observed or column in alike)
            and not is_no_wear(column),
            "has a trend": paths.wears(column, limit),
            "towards the limit": limit is not None and paths.wears(column, limit),
            "one of a family": column in alike,
            "far beyond the limit": trial.distance(column) == np.inf,
        }
        return sum(_POINTS[fact] for fact, holds in facts.items() if holds)

    merits = {column: merit(column) for column in numbers}
    best = [column for column in numbers if merits[column] == max(merits.values())]
    return likeliest("value_column", sorted(best, key=trial.distance))


def _numbers_the_readings(column: Column) -> bool:
    """True of a "Reading" that holds just 1, 2, 3, each as often as the others."""
    numbers = {str(number + 1) for number in range(len(column.distinct))}
    even = len({*Counter(column.sample).values()}) == 1
    return column.says("round") and not column.measure and column.distinct == numbers and even


def is_headed(column: Column) -> bool:
    return column.role == "value" or column.says("actual")


def with_its_like(trial: Trial, best: list[Column], numbers: list[Column]) -> list[Column]:
    """The best column, and any that are other units or points beside it."""
    first, paths = best[0], chosen_paths(trial)
    wear = [column for column in numbers if not is_no_wear(column) or column is first]
    if alike := _headed_alike(paths, first, wear):
        # "Crown wall" goes with "Left wall" and "Right wall".
        words = [c for c in wear if c.words[1:] == alike[0].words[1:] != [] and c.is_observed]
        return [
            c for c in wear if c in alike or (c in words and _share_a_scale(trial, paths, first, c))
        ]
    if is_headed(first):  # "Flank wear" and "Crater wear" are two things, and need two limits.
        return [first]
    has_unit, limit = bool(trial.table.columns.get("unit_column")), trial.table.options.limit
    if not paths.way(first):  # With no trend to go by, a table with one row a time is wide.
        return [first] if has_unit or paths.clash else best
    # One unit of many may show no wear yet, but beside a unit's name that is some other column.
    others = [c for c in wear if c.is_observed and (paths.wears(c, limit) or not has_unit)]
    return [column for column in others if _share_a_scale(trial, paths, first, column)]


def _headed_alike(paths: Paths, first: Column, columns: list[Column]) -> list[Column]:
    """The family of `first`, if it has one. Among "Pump 1" and "Pump 2", "Fan 1" is a unit too."""
    # A setting such as "R" beside "a (mm)" stays the same, and is in some other unit.
    alike = {*family([c for c in columns if c.measure == first.measure or paths.changes(c)])}
    if first not in alike:
        return []
    return [c for c in columns if c in alike or (is_numbered(c) and not is_headed(first))]


def _share_a_scale(trial: Trial, paths: Paths, first: Column, other: Column) -> bool:
    """Whether another column has the same unit, changes too, and starts where the first does."""
    way = paths.way(first)
    if other.measure != first.measure or not paths.changes(other) or paths.way(other) == -way:
        return False
    a, b = way * trial.values(first), way * trial.values(other)
    return bool(abs(np.nanmin(a) - np.nanmin(b)) <= np.nanmax(a) - np.nanmin(a))


def is_numbered(column: Column) -> bool:
    return bool(re.search(r"\d", " ".join(column.words))) and column.is_observed


def warn_of_rivals(trial: Trial, others: list[Column]) -> None:
    paths, taken = chosen_paths(trial), trial.table.columns["value_column"]
    others, limit = [c for c in others if not is_no_wear(c)], trial.table.options.limit
    rivals = [column for column in others if is_headed(column) and paths.changes(column)]
    if others and limit is not None and (paths.clash or not paths.way(taken)):
        rivals = rivals or [column for column in others[:_MOST_TRIED] if paths.wears(column, limit)]
    if rivals:
        trial.table.account.warn(
            f"The value was taken from {taken.label}, not {labels(rivals)}. To change that, set"
            f" value_column to {rivals[0].quoted}."
        )
