"""Which columns hold the readings: one, or one for each unit or measuring point.

Each column of numbers scores `_POINTS`, and the best is the reading. Any that are like it are
further units or, if a column names the unit, its measuring points.
"""

import re
from collections import Counter

import numpy as np

from wearbook.read.shapes import is_figure
from wearbook.read.table import Column, Columns, Table, labels, likeliest, prefer
from wearbook.read.wear.headers import family, is_no_wear, is_rate
from wearbook.read.wear.inference.trial import Paths, Trial
from wearbook.read.wear.inference.unit import chosen_paths
from wearbook.read.words import is_total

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


def possible_readings(columns: Columns, limits: list[Column]) -> list[Column]:
    """The unused columns of numbers, and any whose whole header names the reading."""
    return [
        column
        for column in columns.unused
        if (column.holds("number") or column.is_named("value"))
        and column not in limits
        and not column.is_named("time", "date", "start", "unit")
    ]


def _best_readings(trial: Trial, numbers: list[Column], names: list[Column]) -> list[Column]:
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


def choose_readings(trial: Trial, limits: list[Column], names: list[Column]) -> list[Column]:
    """Numbers that could be `names` are readings only as a last resort."""
    table, columns, layout = trial.table, trial.table.columns, trial.table.options.layout
    if given := columns.get("value_column"):
        return [given]
    numbers = possible_readings(columns, limits)
    headed = [column for column in numbers if not _is_no_unit(columns, column)]
    if layout == "wide":
        return _as_units(table, headed, limits)
    best = _best_readings(trial, numbers, names)
    several = _with_its_like(trial, best, headed) if best and layout != "long" else []
    if len(several) > 1 and not columns.get("unit_column"):
        return _as_units(table, several, limits)
    if len(several) > 1:
        table.account.warn(
            f"Each of {labels(several)} was read as a measuring point, with a path of its own. To"
            " read only one, set value_column to it."
        )
        return several
    if best and is_headed(best[0]):
        columns.choose("value_column", prefer(best, lambda column: column.says("actual")))
        _warn_of_rivals(trial, [column for column in numbers if column not in best])
    elif len(best) == 1 and not is_figure(best[0].header):
        columns.assume("value_column", best[0])
    else:
        raise columns.undecided("value_column", best)
    return [columns["value_column"]]


def _warn_of_rivals(trial: Trial, others: list[Column]) -> None:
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


def _with_its_like(trial: Trial, best: list[Column], numbers: list[Column]) -> list[Column]:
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
    return [c for c in columns if c in alike or (_is_numbered(c) and not is_headed(first))]


def _share_a_scale(trial: Trial, paths: Paths, first: Column, other: Column) -> bool:
    """Whether another column has the same unit, changes too, and starts where the first does."""
    way = paths.way(first)
    if other.measure != first.measure or not paths.changes(other) or paths.way(other) == -way:
        return False
    a, b = way * trial.values(first), way * trial.values(other)
    return bool(abs(np.nanmin(a) - np.nanmin(b)) <= np.nanmax(a) - np.nanmin(a))


def _is_numbered(column: Column) -> bool:
    return bool(re.search(r"\d", " ".join(column.words))) and column.is_observed


def _is_no_unit(columns: Columns, column: Column) -> bool:
    return columns.has_header and (not column.header or is_total(column.header))


def _as_units(table: Table, units: list[Column], limits: list[Column]) -> list[Column]:
    """Say which columns are the units, and which are not."""
    columns, account = table.columns, table.account
    # A column may hold readings where the sample of its rows has none.
    empty = [column for column in columns.unchosen if column.header and not column.sample]
    if not (values := sorted([*units, *empty], key=lambda column: column.at)):
        raise account.error('layout is "wide", but no column holds readings.')
    taken = {*values, *limits}
    others = [c for c in columns.unused if c not in taken and not c.holds("date")]
    numbers = [c for c in others if c.holds("number") and not _is_no_unit(columns, c)]
    if numbers := [column for column in numbers if not column.named]:
        account.warn(
            f"Left out, as unlike the other units: {labels(numbers)}. Set layout to"
            ' "wide" to read every column as a unit.'
        )
    if odd := [c for c in others if c not in numbers and any(map(is_figure, c.sample))]:
        account.warn(f"Left out, as not the readings of one unit: {labels(odd)}.")
    said = f"One unit was read from each of {labels(values)}."
    alike = {*family(units)}
    if table.options.layout or (alike and all(c in alike or _is_numbered(c) for c in units)):
        account.note(said)
    else:
        account.warn(
            f'{said} If they are not units, set layout to "long" and value_column to'
            f" {likeliest('value_column', units)[0].quoted}, or to another reading."
        )
    return values
