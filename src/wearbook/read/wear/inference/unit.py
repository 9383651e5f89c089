"""Which columns name a path: the unit, and any measuring point or parameter on it.

A naming is a set of columns. Each is tried, and the one of least cost is taken:

    cost = a price for each column (less for "Serial" than for "Shift") + the rows that tie in time
           − how much smoother the paths become − a bonus if each stands in the order of its times

So a column is used only if the readings show that it tells paths apart, or its header says so.
"""

import re
from itertools import combinations

import numpy as np

from wearbook.read.table import Column, Columns, Table, settles
from wearbook.read.wear.headers import THINGS
from wearbook.read.wear.inference.trial import Paths, Trial
from wearbook.read.wear.paths import NAMING
from wearbook.read.words import is_only, quoted

_OF_PATHS = ("point", "place", "parameter", "kind", *THINGS)
_MOST_TRIED = 8  # columns
_MOST_POINTS = 4  # With more names, a column of points is likely to name the paths by itself.
# The cost of paths is in halvings of their roughness. So a column is worth its price of 1 if it
# halves that, or puts the rows in order, or ends the ties in an eighth of the rows.
_TIES, _ORDER = 8.0, 1.5
_FURTHER_PRICE = 0.3  # A second column makes the paths short, and then chance can smooth them.

Naming = tuple[Column, ...]


def chosen_paths(trial: Trial) -> Paths:
    """The paths that have been settled. A second start is a second part."""
    return trial.paths([*filter(None, map(trial.table.columns.get, (*NAMING, "start_column")))])


def possible_names(columns: Columns, taken: list[Column]) -> list[Column]:
    """The unused columns of names that come again, the likeliest first."""
    rows = max(len(column.sample) for column in columns.all)
    found = [
        column
        for column in columns.unused
        if column not in (*taken, *columns.measures)
        and 1 < len(column.distinct) < rows
        and _holds_names(column, columns.time)
        and not column.says("replicate", "limit", "tolerance")
    ]
    return sorted(found, key=_price)[:_MOST_TRIED]


def _holds_names(column: Column, time: Column) -> bool:
    """Whole numbers may name units, if they stand left of the time or are headed as names."""
    if not column.holds("number", "date"):
        return True
    if column.role == "date" or (column.role == "value" and not column.says("point")):
        return False
    headed = column.role == "unit" or column.says("point", "place", *THINGS)
    headed &= not re.search(r"\d", column.header)  # "Pump 2" and "Point 2" head readings.
    repeating = column.has_digits_only and len(column.distinct) <= 0.8 * len(column.sample)
    numbers = repeating and not column.measure
    return numbers and (headed or column.at < time.at)


def _price(column: Column) -> float:
    """At most 1. Of columns that do equally well, the better header wins, and then text."""
    if _is_surely_unit(column):
        return 0.6
    merit = (column.role == "unit") + column.says(*_OF_PATHS) + _is_a_thing(column)
    return 1 - 0.1 * (merit - column.says("ambient")) - 0.02 * column.holds("text")


def _is_surely_unit(column: Column) -> bool:
    return column.is_named("unit") and not column.says("two_way_unit")


def _is_headed(column: Column) -> bool:
    return column.role == "unit" or column.says(*_OF_PATHS)


def _is_a_thing(column: Column) -> bool:
    """True of "Pump" and "Pump no"; not of "Pump running"."""
    return is_only(column.header, *THINGS, beside=("label",)) and not column.says("place", "point")


def choose_naming(trial: Trial, names: list[Column], readings: list[Column]) -> None:
    """Choose among `names`. `readings` are the columns that may hold the wear."""
    columns = trial.table.columns
    if "unit_column" in columns.given and not columns.get("unit_column"):
        return
    if given := tuple(filter(None, map(columns.get, NAMING))):
        points = [*_best_naming(trial, given, [], names, readings)]
    else:
        points = _choose_unit(trial, names, readings)
    for column in points:
        _take_point(trial, column, readings)
    if not columns.get("unit_column") and chosen_paths(trial).clash:
        columns.account.doubt(
            "Times repeat, and no column names the unit, so all readings were taken as one"
            " unit's. If there are several, add a column with their names."
        )


def _headed_as_units(columns: Columns, names: list[Column]) -> tuple[list[Column], list[Column]]:
    """The columns with a word for a unit, as "Tag" has; and those that best seem to be the unit."""
    units = [c for c in columns.having("unit") if c.named or c.holds("text") or c in names]
    return units, (
        [c for c in units if c.repeats or c in names]  # A row's number is an "id" too.
        or [*filter(_is_a_thing, names)]  # "Pump"
        or [c for c in names if _names_points(c) and len(c.distinct) > _MOST_POINTS]  # "CML"
    )


def _choose_unit(trial: Trial, names: list[Column], readings: list[Column]) -> list[Column]:
    """Choose the unit's column, and give any others that the best paths need."""
    columns = trial.table.columns
    units, headed = _headed_as_units(columns, names)
    # Three columns of figures that no header explains are the unit, the time and the reading.
    bare = len(columns.figures) == 2 and not columns.having("value")
    likely = headed or [column for column in names if bare and column is columns.figures[0]]
    best = _best_naming(trial, (), likely, [*dict.fromkeys([*headed, *names])], readings)
    if not best:  # Each unit may have been read only once.
        columns.choose("unit_column", units)
        return []
    unit = min(best, key=lambda c: (c not in headed, c.says("point", "place", "parameter"), c.at))
    if unit in headed:
        columns.take("unit_column", unit)
    elif len(best) > 1 or not unit.says("parameter"):
        columns.assume("unit_column", unit)
    return [column for column in best if column is not columns.get("unit_column")]


def _best_naming(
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
        price = sum(map(_price, naming)) + _FURTHER_PRICE * further
        worth = paths.smoother_than(pooled, readings) + _ORDER * paths.are_in_order
        return price + _TIES * paths.ties - worth

    best = min([default, *others], key=cost)
    return (*best, *_headed_points(trial.table, (*given, *best), names))[: len(NAMING) - len(given)]


def _namings(table: Table, most: int, likely: list[Column], names: list[Column]) -> list[Naming]:
    """The sets of columns to try, the simplest first."""
    sets = [each for size in range(bool(likely), most + 1) for each in combinations(names, size)]
    # A column that is simply headed as the unit gives way only to one that tells its units apart.
    if len(sets) > 1 and (plain := [column for column in likely if _is_surely_unit(column)]):
        finer = {c for c in names if c in plain or settles(table, c, plain[0])}
        return [naming for naming in sets if finer.intersection(naming)]
    return sets


def _names_points(column: Column) -> bool:
    """True of "CML" and "Measuring point"; not of "Set point"."""
    return is_only(column.header, "point", beside=("label", "round")) and column.holds("text")


def _headed_points(table: Table, naming: Naming, names: list[Column]) -> list[Column]:
    """Points may be read on different days and wear alike. Then only their header shows them."""
    points = [column for column in names if _names_points(column) and column not in naming]
    return [column for column in points if naming and not settles(table, naming[0], column)]


def _take_point(trial: Trial, column: Column, readings: list[Column]) -> None:
    """A further column that tells readings apart holds parameters, points, or maybe repeats."""
    table, columns, account = trial.table, trial.table.columns, trial.table.account
    naming = [*filter(None, map(columns.get, NAMING))]
    own = [c for c in (*columns.saying("limit", "bound"), *columns.measures) if len(c.distinct) > 1]
    is_parameter = column.says("parameter") or any(settles(table, column, c) for c in own)
    if is_parameter and not columns.get("by"):
        columns.take("by", column)
        account.warn(f"Each parameter in {column.label} was analysed alone.")
    elif _holds_points(trial, naming, column, readings):
        columns.take(NAMING[len(naming)], column)
        said = f"Each name in {column.label} has a path of its own on each unit."
        if _is_headed(column):
            account.note(said)
        else:
            account.warn(f"{said} If they are no measuring points, delete that column.")
    else:
        both = ",".join(str(each.name) for each in (*naming, column))
        account.doubt(
            f"Units have several readings at one time, which differ in {column.label}. They were"
            f" taken for repeats. If each is a measuring point, set unit_column to"
            f" {quoted(both)}; if a parameter, set by to {column.quoted}."
        )


def _holds_points(
    trial: Trial, naming: list[Column], column: Column, readings: list[Column]
) -> bool:
    """Repeats are numbered or lettered, share their times, and differ only by their scatter."""
    worded = all(len(cell) > 2 for cell in column.distinct) and not column.says("instrument")
    if worded or _is_headed(column):
        return True
    together, apart = trial.paths(naming), trial.paths([*naming, column])
    return not together.clash or apart.smoother_than(together, readings) > 1
