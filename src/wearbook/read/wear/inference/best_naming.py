"""The columns that best tell paths apart, where several could.

A naming is a set of columns. Each is tried, and the one of least cost is taken:

    cost = a price for each column (less for "Serial" than for "Shift") + the rows that tie in time
           − how much smoother the paths become − a bonus if each stands in the order of its times

So a column is used only if the readings show that it tells paths apart, or its header says so.
"""

from itertools import combinations

import numpy as np

from wearbook.read.table import Column, Table, settles
from wearbook.read.wear.headers import THINGS
from wearbook.read.wear.inference.trial import Trial
from wearbook.read.wear.paths import NAMING
from wearbook.read.words import is_only

_OF_PATHS = ("point", "place", "parameter", "kind", *THINGS)
# The cost of paths is in halvings of their roughness. So a column is worth its price of 1 if it
# halves that, or puts the rows in order, or ends the ties in an eighth of the rows.
_TIES, _ORDER = 8.0, 1.5
_FURTHER_PRICE = 0.3  # A second column makes the paths short, and then chance can smooth them.

Naming = tuple[Column, ...]


def best_naming(
    trial: Trial, given: Naming, likely: list[Column], names: list[Column], readings: list[Column]
) -> Naming:
    """The columns to add to the `given` ones; at least one, if any is `likely` to be the unit."""
    default, *others = _namings(trial.table, len(NAMING) - len(given), likely, names)
    if not others:
        return default
    start = trial.table.columns.get("start_column")
    known = (*given, start) if start and (given or likely) else given
    pooled = trial.paths(known)

    def cost(naming: Naming) -> float:
        paths = trial.paths([*known, *naming])
        if naming != default and not paths.are_repeated:  # such as an order's number
            return np.inf
        further = max(0, len(given) + len(naming) - 1)
        prices = sum(map(price, naming)) + _FURTHER_PRICE * further
        worth = paths.smoother_than(pooled, readings) + _ORDER * paths.are_in_order
        return prices + _TIES * paths.ties - worth

    costs = {naming: cost(naming) for naming in (default, *others)}
    best = min(costs, key=costs.__getitem__)
    return (*best, *_headed_points(trial.table, (*given, *best), names))[: len(NAMING) - len(given)]


def _namings(table: Table, most: int, likely: list[Column], names: list[Column]) -> list[Naming]:
    """The sets of columns to try, the simplest first."""
    sets = [each for size in range(bool(likely), most + 1) for each in combinations(names, size)]
    # A column that is simply headed as the unit gives way only to one that tells its units apart.
    if len(sets) > 1 and (plain := [column for column in likely if _is_surely_unit(column)]):
        finer = {c for c in names if c in plain or settles(table, c, plain[0])}
        return [naming for naming in sets if finer.intersection(naming)]
    return sets


def names_points(column: Column) -> bool:
    """True of "CML" and "Measuring point"; not of "Set point"."""
    return is_only(column.header, "point", beside=("label", "round")) and column.holds("text")


def _headed_points(table: Table, naming: Naming, names: list[Column]) -> list[Column]:
    """Points may be read on different days and wear alike. Then only their header shows them."""
    points = [column for column in names if names_points(column) and column not in naming]
    return [column for column in points if naming and not settles(table, naming[0], column)]


def price(column: Column) -> float:
    """At most 1. Of columns that do equally well, the better header wins, and then text."""
    if _is_surely_unit(column):
        return 0.6
    merit = (column.role == "unit") + column.says(*_OF_PATHS) + is_a_thing(column)
    return 1 - 0.1 * (merit - column.says("ambient")) - 0.02 * column.holds("text")


def _is_surely_unit(column: Column) -> bool:
    return column.is_named("unit") and not column.says("two_way_unit")


def names_paths(column: Column) -> bool:
    return column.role == "unit" or column.says(*_OF_PATHS)


def is_a_thing(column: Column) -> bool:
    """True of "Pump" and "Pump no"; not of "Pump running"."""
    return is_only(column.header, *THINGS, beside=("label",)) and not column.says("place", "point")
