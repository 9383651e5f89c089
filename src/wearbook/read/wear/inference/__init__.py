"""Which column has which use, in a table of wear that is not plain.

The `time`, the `unit` and the `value` are chosen in that order, by their headers where those tell.
Where they do not, `trial` tries the rows as paths, and the columns that give the best paths win.
"""

from wearbook.read.table import Column, Columns, Table
from wearbook.read.wear.headers import observed
from wearbook.read.wear.inference.best_reading import is_headed
from wearbook.read.wear.inference.time import assume_time, choose_time, refuse_idle_time
from wearbook.read.wear.inference.trial import Trial
from wearbook.read.wear.inference.unit import choose_naming, chosen_paths, possible_names
from wearbook.read.wear.inference.value import choose_readings, possible_readings
from wearbook.read.wear.limit_column import find_limit_columns

_MOST_JUDGED = 5  # columns of numbers whose smoothness tells the units apart


def infer_columns(table: Table) -> tuple[list[Column], list[Column]]:
    """The columns of readings, and those that may hold the limit."""
    columns = table.columns
    if table.options.layout == "wide" and "value_column" in columns.given:
        raise table.account.error('value_column has no meaning when layout is "wide".')
    choose_time(table)  # and the start
    limits = find_limit_columns(table)
    other_times = [] if columns.get("time_column") else assume_time(table, limits)

    trial, names = Trial(table, columns.time), possible_names(columns, limits)
    may_wear = _may_wear(columns, limits, names)
    choose_naming(trial, names, may_wear)  # the unit, and any points or parameters
    refuse_idle_time(trial, may_wear)
    if other_times and not chosen_paths(trial).are_in_order:
        raise columns.undecided("time_column", other_times)
    values = choose_readings(trial, limits, names)
    if len(values) == 1:
        left = [c for c in names if c.holds("text") or c.at < columns.time.at]
        columns.warn_unused("unit_column", [column for column in left if column in columns.unused])
    return values, limits


def _may_wear(columns: Columns, limits: list[Column], names: list[Column]) -> list[Column]:
    """The few columns to judge paths by, before it is known which holds the reading."""
    if given := columns.get("value_column"):
        return [given]
    numbers = [column for column in possible_readings(columns, limits) if column not in names]
    return sorted(observed(numbers), key=lambda column: not is_headed(column))[:_MOST_JUDGED]
