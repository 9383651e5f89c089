"""Which columns hold the readings: one, or one for each unit or measuring point.

1. Columns that are all headed alike, as "Pump 1" and "Pump 2" are, each hold readings.
2. So does the only column of numbers.
3. Otherwise `best_reading` scores them.

Several columns are units or, if another column names the unit, its measuring points. Each becomes
a path in `paths.name_paths`.
"""

from wearbook.read.shapes import is_figure
from wearbook.read.table import Column, Columns, Table, labels, likeliest, prefer
from wearbook.read.wear.headers import family, is_no_wear
from wearbook.read.wear.inference.best_reading import (
    best_readings,
    is_headed,
    is_numbered,
    warn_of_rivals,
    with_its_like,
)
from wearbook.read.wear.inference.trial import Trial
from wearbook.read.words import is_total


def possible_readings(columns: Columns, limits: list[Column]) -> list[Column]:
    """The unused columns of numbers, and any whose whole header names the reading."""
    return [
        column
        for column in columns.unused
        if (column.holds("number") or column.is_named("value"))
        and column not in limits
        and not column.is_named("time", "date", "start", "unit")
    ]


def choose_readings(trial: Trial, limits: list[Column], names: list[Column]) -> list[Column]:
    """Numbers that could be `names` are readings only as a last resort."""
    table, columns, layout = trial.table, trial.table.columns, trial.table.options.layout
    if given := columns.get("value_column"):
        return [given]
    numbers = possible_readings(columns, limits)
    headed = [column for column in numbers if not _is_no_unit(columns, column)]
    if layout == "wide":
        return _as_units(table, headed, limits)
    if layout != "long" and _are_all_alike(numbers, names):
        return _take_several(table, numbers, limits)
    if len(numbers) == 1:
        return [_take_one(trial, numbers, [])]
    best = best_readings(trial, numbers, names)
    several = with_its_like(trial, best, headed) if best and layout != "long" else []
    if len(several) > 1:
        return _take_several(table, several, limits)
    return [_take_one(trial, best, [column for column in numbers if column not in best])]


def _are_all_alike(numbers: list[Column], names: list[Column]) -> bool:
    other = any(column in names or is_no_wear(column) for column in numbers)
    return not other and len({c.measure for c in numbers}) == 1 and family(numbers) == numbers


def _take_one(trial: Trial, best: list[Column], others: list[Column]) -> Column:
    columns = trial.table.columns
    if best and is_headed(best[0]):
        columns.choose("value_column", prefer(best, lambda column: column.says("actual")))
        warn_of_rivals(trial, others)
    elif len(best) == 1 and not is_figure(best[0].header):
        columns.assume("value_column", best[0])
    else:
        raise columns.undecided("value_column", best)
    return columns["value_column"]


def _take_several(table: Table, values: list[Column], limits: list[Column]) -> list[Column]:
    if not table.columns.get("unit_column"):
        return _as_units(table, values, limits)
    table.account.warn(
        f"Each of {labels(values)} was read as a measuring point, with a path of its own. To read"
        " only one, set value_column to it."
    )
    return values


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
    if table.options.layout or (alike and all(c in alike or is_numbered(c) for c in units)):
        account.note(said)
    else:
        account.warn(
            f'{said} If they are not units, set layout to "long" and value_column to'
            f" {likeliest('value_column', units)[0].quoted}, or to another reading."
        )
    return values
