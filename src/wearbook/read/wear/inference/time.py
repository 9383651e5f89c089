"""Which columns of a table of wear hold the time, and a meter's reading at fitting."""

from itertools import permutations

import numpy as np

from wearbook.read.table import Column, Table
from wearbook.read.values.peek import peek
from wearbook.read.values.time_column import (
    choose_headed_time,
    choose_start,
    is_at_fitting,
    is_same_meter,
)
from wearbook.read.wear.headers import family, observed
from wearbook.read.wear.inference.trial import Trial
from wearbook.read.wear.inference.unit import chosen_paths
from wearbook.read.wear.limit_column import is_steady
from wearbook.read.words import is_only, mentions, same_measure

_MOST_TRIED = 5  # columns


def choose_time(table: Table) -> None:
    """The time and the start, if headers name them."""
    columns = table.columns
    # A start is set aside first, or its header would make it a rival for the time.
    if outset := _reading_at_outset(table):
        columns.take("start_column", outset)
    elif not any(is_at_fitting(columns, column) for column in columns.figures):
        _assume_start(table)
    _pass_over_false_times(table)
    time = choose_headed_time(columns)
    # Only now can the start be compared with the time.
    if outset and (not time or time.has_dates or not is_same_meter(table, time, outset)):
        columns.reopen("start_column")
    if not time:
        return
    choose_start(table)
    if time.says("meter") and not columns.is_settled("start_column"):
        table.account.note(
            f"The readings of {time.label} were taken as ages. If parts were fitted later, add a"
            " column of the reading at fitting, and set start_column to it."
        )


def _pass_over_false_times(table: Table) -> None:
    """Beside another time, "Hours since last check" is no age, and "T-min" is a least thickness."""
    columns = table.columns
    for column in (timed := columns.having("time", "date")):
        step = len(timed) > 1 and column.says("between") and column.says("round")
        rival = len(timed) > 1 or any(other.has_dates for other in columns.unused)
        if step or (rival and column.says("limit") and is_steady(table, column)):
            column.set_role("")


def _reading_at_outset(table: Table) -> Column | None:
    """Beside a second meter, "Start km" or "Km on" is the meter's reading at fitting."""
    columns = table.columns
    meters = [c for c in columns.figures if mentions(c.header, "time") and not c.has_dates]
    starts = [column for column in meters if is_only(column.header, "outset", beside=("meter",))]
    starts = [column for column in starts if column.words[0] != "on"]  # "On time" is a setting.
    beside_another = len(meters) > 1 or columns.get("time_column")
    if beside_another and len(starts) == 1 and not columns.is_settled("start_column"):
        return starts[0]
    return None


def _assume_start(table: Table) -> None:
    """Of two readings of one meter, a lower one that stays put on each unit is that at fitting."""
    columns = table.columns
    meters = [c for c in columns.figures if c.role == "time" or c.says("meter") or c.time_measure]
    meters = [column for column in meters if column.is_observed and not column.has_dates]
    meters = [
        column for column in meters if not column.says("since", "between", "ambient", "inspection")
    ]
    if len(meters) != 2 or columns.is_settled("start_column") or columns.get("time_column"):
        return
    if len({same_measure(column.time_measure) for column in meters} - {""}) > 1:
        return
    for start, time in permutations(meters):
        # Plain "Hours" are ages, unless the other header speaks of a new part.
        if (
            not start.named
            and (not time.named or start.says("new"))
            and _is_start(table, start, time)
        ):
            columns.assume("start_column", start)
            time.set_role("time")


def _is_start(table: Table, start: Column, time: Column) -> bool:
    starts, times = peek(table, start), peek(table, time)
    if starts is None or times is None or len(start.distinct) < 2 or np.any(starts > times):
        return False
    if np.nanmedian(starts) < np.nanmedian(times) / 10:  # too small to be of the same meter
        return False
    trial, names = (
        Trial(table, time),
        [c for c in table.columns.unused if c.repeats and c is not start],
    )
    typed_once = 2 * len(start.sample) < len(time.sample)
    return typed_once or any(trial.paths([name]).stays(start) for name in names[:_MOST_TRIED])


def refuse_idle_time(trial: Trial, readings: list[Column]) -> None:
    """Ask, if nothing wears as the time goes on, but something does along another column."""
    table, columns = trial.table, trial.table.columns
    if columns.time.named or "time_column" in columns.given or not readings:
        return
    if any(map(chosen_paths(trial).way, readings)):
        return
    others = [c for c in columns.figures if c.role != "value" and c.is_observed]
    units = [*filter(None, [columns.get("unit_column")])]
    for other in sorted(others, key=lambda column: not column.has_dates)[:_MOST_TRIED]:
        paths, limit = Trial(table, other).paths(units), table.options.limit
        in_order = other.has_dates or paths.are_in_order
        if in_order and any(paths.wears(c, limit) for c in readings if c is not other):
            cause = f"nothing wears as {columns.time.label} goes on. Set {{}}, for example."
            raise columns.ask(cause, "time_column", other)


def assume_time(table: Table, limits: list[Column]) -> list[Column]:
    """With no header to go by, the order is unit, time, reading.

    Gives the columns to ask about, should the rows turn out not to be in the order of this time.
    """
    columns = table.columns
    has_reading = bool(columns.get("value_column") or columns.having("value"))
    needed = 1 if has_reading or table.options.layout == "wide" else 2  # the time, and a reading
    figures = [c for c in columns.figures if c.role not in ("start", "unit", "value")]
    figures = [column for column in figures if column not in limits]
    if len(figures) > needed and _numbers_units(table, figures[0]):
        columns.assume("unit_column", figures.pop(0))
    if not family(figures[1:]):
        figures = observed(figures, needed)
    if len(figures) < needed or (columns.has_header and not figures[0].is_observed):
        raise columns.undecided("time_column", figures if len(figures) >= needed else [])
    if columns.has_header:
        early = enumerate(figures[: min(_MOST_TRIED, len(figures) - needed + 1)])
        figures = figures[next((at for at, c in early if _runs_one_way(table, c)), 0) :]
    time = columns.assume("time_column", figures[0])
    choose_start(table)
    has_unit = columns.get("unit_column") or columns.having("unit")
    long = has_reading or has_unit or Trial(table, time).paths([]).clash
    return figures if long and len(figures) > needed else []


def _numbers_units(table: Table, first: Column) -> bool:
    """Whether the table's first column holds whole numbers that come again, and no other is."""
    columns = table.columns
    if columns.having("unit") or columns.is_settled("unit_column"):
        return False
    leads = first is columns.unused[0] and first.has_digits_only
    return leads and Trial(table, first).paths([]).clash


def _runs_one_way(table: Table, column: Column) -> bool:
    """Whether a column mostly rises down the table, or mostly falls, as a load does not."""
    values = peek(table, column)
    steps = np.sign(np.diff([] if values is None else values[~np.isnan(values)]))
    return bool(abs(steps.sum()) > np.abs(steps).sum() / 2)
