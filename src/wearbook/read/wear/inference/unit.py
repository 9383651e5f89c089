"""Which columns name a path: the unit, and any measuring point or parameter on it.

1. If only one column could name paths, and it is headed as the unit, it is taken.
2. If several could, `best_naming` tries them on the readings.
3. Of those that it gives, one is the unit, and each other is a point, a parameter or a repeat.
"""

import re

from wearbook.read.table import Column, Columns, settles
from wearbook.read.wear.headers import THINGS
from wearbook.read.wear.inference.best_naming import (
    best_naming,
    is_a_thing,
    names_paths,
    names_points,
    price,
)
from wearbook.read.wear.inference.trial import Paths, Trial
from wearbook.read.wear.paths import NAMING
from wearbook.read.words import quoted

_MOST_TRIED = 8  # columns
_MOST_POINTS = 4  # With more names, a column of points is likely to name the paths by itself.


def chosen_paths(trial: Trial) -> Paths:
    """The paths that have been settled. A second start is a second part."""
    return trial.paths([*filter(None, map(trial.table.columns.get, (*NAMING, "start_column")))])


def possible_names(columns: Columns, taken: list[Column]) -> list[Column]:
    """The unused columns of names that come again, the likeliest first; but no "Inspector"."""
    rows = max(len(column.sample) for column in columns.all)
    found = [
        column
        for column in columns.unused
        if column not in (*taken, *columns.measures)
        and 1 < len(column.distinct) < rows
        and _holds_names(column, columns.time)
        and not column.says("incidental", "limit", "tolerance")
    ]
    return sorted(found, key=price)[:_MOST_TRIED]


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


def choose_naming(trial: Trial, names: list[Column], readings: list[Column]) -> None:
    """Choose among `names`. `readings` are the columns that may hold the wear."""
    columns = trial.table.columns
    if "unit_column" in columns.given and not columns.get("unit_column"):
        return
    if given := tuple(filter(None, map(columns.get, NAMING))):
        points = [*best_naming(trial, given, [], names, readings)]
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
        or [*filter(is_a_thing, names)]  # "Pump"
        or [c for c in names if names_points(c) and len(c.distinct) > _MOST_POINTS]  # "CML"
    )


def _choose_unit(trial: Trial, names: list[Column], readings: list[Column]) -> list[Column]:
    """Choose the unit's column, and give any others that the best paths need."""
    columns = trial.table.columns
    units, headed = _headed_as_units(columns, names)
    if len(headed) == 1 and {*names} <= {*headed}:
        columns.take("unit_column", headed[0])
        return []
    # Three columns of figures that no header explains are the unit, the time and the reading.
    bare = len(columns.figures) == 2 and not columns.having("value")
    likely = headed or [column for column in names if bare and column is columns.figures[0]]
    best = best_naming(trial, (), likely, [*dict.fromkeys([*headed, *names])], readings)
    if not best:  # Each unit may have been read only once.
        columns.choose("unit_column", units)
        return []
    unit = min(best, key=lambda c: (c not in headed, c.says("point", "place", "parameter"), c.at))
    if unit in headed:
        columns.take("unit_column", unit)
    elif len(best) > 1 or not unit.says("parameter"):
        columns.assume("unit_column", unit)
    return [column for column in best if column is not columns.get("unit_column")]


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
        if names_paths(column):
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
    if worded or names_paths(column):
        return True
    together, apart = trial.paths(naming), trial.paths([*naming, column])
    return not together.clash or apart.smoother_than(together, readings) > 1
