"""Weigh whether rows are separate parts, or the events or inspections of assets that come again."""

from enum import Enum, auto

import numpy as np

from wearbook.read.lifetimes.assets import JUDGED_ROWS
from wearbook.read.lifetimes.logs.gaps import Log, backwards
from wearbook.read.lifetimes.rows import Rows, rows_of
from wearbook.read.lifetimes.status.states import State
from wearbook.read.table import Column, Table, labels
from wearbook.records import Floats, Integers, take

# Logs of the odds on a running meter. Sorted ages reach the first in about 1 file of 1000.
SETTLED, SUSPECT = np.log(100), np.log(10)
MOST_FALLS = 0.1  # the share of a meter's steps that a slip or a new meter may turn backwards
SCALE_PENALTY = 1.5  # on the log likelihood, for each scale that is fitted
FEWEST_CLOSED = 5  # so many assets do not by chance each have one survivor, and that the last


class RowKind(Enum):
    """What the rows are. The last three are events, with less and less to show for it."""

    AGES = auto()
    AGES_OR_EVENTS = auto()
    INSPECTIONS = auto()
    EVENTS = auto()
    LIKELY_EVENTS = auto()
    GUESSED_EVENTS = auto()


def judge(table: Table, rows: Rows, asset: Column | None, *, headed: bool) -> RowKind:
    """The likeliest kind. The column of assets is `headed` as such, or else merely guessed."""
    table = table.quietly()
    if rows.origin is None:  # Dates with no start give no ages, but they do give gaps.
        if not asset or _are_inspections(Log.of(table, rows, asset).by_time()):
            return RowKind.AGES
        return RowKind.EVENTS if headed else RowKind.GUESSED_EVENTS
    if State.END in rows.state and _watches_end(Log.of(table, rows, asset).by_time()):
        return RowKind.EVENTS if asset else RowKind.LIKELY_EVENTS
    if asset and State.START in rows.state:
        log = Log.of(table, rows, asset).by_time()
        if np.all(log.state[log.first] == State.START) and not log.first.all():
            return RowKind.EVENTS
    if not asset and not table.columns.time.says("meter"):
        return RowKind.AGES
    return _judge_times(table, rows, asset, headed=headed)


def _judge_times(table: Table, rows: Rows, asset: Column | None, *, headed: bool) -> RowKind:
    """Where no status marks a log, by how each asset's times run."""
    assert rows.origin is not None
    metered, listed = table.columns.time.says("meter"), _top_of_log(table, rows, asset)
    log = listed.by_time()
    if _are_separate(log, rows.origin):
        return RowKind.AGES
    certain = headed and (metered or table.options.start is not None)
    falls, dated = backwards(table, listed)
    if not certain and falls.sum() > MOST_FALLS * np.sum(~log.first):
        return RowKind.AGES
    _refuse_wear_readings(table, log)
    assets = log.first.sum()
    if _are_inspections(log) and (headed or assets > 2):
        return RowKind.INSPECTIONS

    # The times rise for each asset, as a meter's do, and as sorted ages do too.
    odds = _odds_on_a_meter(log.only(log.gaps > 0))
    closed = assets > 1 and np.array_equal(~log.parts.failed, log.last)
    likely = odds > (SUSPECT if closed or dated else SETTLED) and not falls.any()
    if (
        certain
        or (headed and likely)
        or ((headed or metered) and closed and assets >= FEWEST_CLOSED)
    ):
        return RowKind.LIKELY_EVENTS
    one_meter = not asset and len(log.asset) > 4
    # Parts of one batch share a start too, but the batches seldom have one start each.
    own_starts = assets > 2 and len(np.unique(rows.origin[log.parts.row])) == assets
    if headed or own_starts or (closed and assets > 2) or odds > SUSPECT or one_meter:
        return RowKind.AGES_OR_EVENTS
    return RowKind.AGES


def _top_of_log(table: Table, rows: Rows, asset: Column | None) -> Log:
    top = np.arange(min(len(rows.state), JUDGED_ROWS))
    table.drop(rows_of(table, rows.parts, np.arange(len(rows.state)) >= JUDGED_ROWS))
    return Log.of(table, rows._replace(parts=take(rows.parts, top), state=rows.state[top]), asset)


def _watches_end(log: Log) -> bool:
    """Whether most assets' last row says "End", and an earlier one only before a new "Start"."""
    ends = log.state == State.END
    early = np.sum(ends & ~log.last) > np.sum(log.state == State.START)
    return bool(np.mean(ends[log.last]) > 0.5 and not early)


def _are_separate(log: Log, origin: Floats) -> bool:
    """Parts that were fitted at different times, are counted, or tie while running."""
    later, running = ~log.first, ~log.parts.failed
    tied = later & (log.gaps == 0)
    return bool(
        np.any(np.diff(origin[log.parts.row])[later[1:]])
        or np.any(log.parts.count[running] > 1)
        or 2 * tied.sum() >= later.sum()
        or np.sum(tied & running & np.roll(running, 1)) > 0.5 * MOST_FALLS * later.sum()
    )


def _are_inspections(log: Log) -> bool:
    """Whether parts are found sound again and again, and none is sound after it has failed."""
    sound = ~log.parts.failed & ~log.last
    after = ~log.first & np.roll(log.parts.failed, 1)
    return bool(
        2 * sound.sum() >= log.first.sum()
        and np.isin(
            log.state[sound], (State.RUNNING,) + (State.SUSPENDED,) * (not after.any())
        ).all()
        and log.parts.failed[after].all()
    )


def _odds_on_a_meter(log: Log) -> float:
    """The log likelihood ratio of Weibull gaps, summed, to Weibull ages, sorted.

    The ages may have a scale for each asset: unlike machines' sorted ages would pass for a meter.
    """

    def best(values: Floats, starts: Integers) -> float:
        logs, shapes = np.log(values / values.max()), np.geomspace(0.2, 20, 60)
        sizes = np.diff(starts, append=len(values))
        scales = np.add.reduceat(np.exp(shapes[:, None] * logs), starts, axis=1) / sizes
        each = len(values) * (np.log(shapes / values.max()) - 1) + (shapes - 1) * logs.sum()
        fits = each - np.log(np.maximum(scales, 1e-300)) @ sizes
        return float(fits.max()) - SCALE_PENALTY * len(starts)

    log = log.only(~(log.first & log.last))
    if not len(log.asset):
        return 0.0
    one, each = np.zeros(1, np.intp), np.flatnonzero(log.first)
    ages = max(best(log.parts.time, one), best(log.parts.time, each))
    # An asset's n ages can come in n! orders, which all sort alike.
    place = np.arange(len(log.asset)) - np.searchsorted(log.asset, log.asset) + 1
    return best(log.gaps, one) - ages - float(np.log(place).sum())


def _refuse_wear_readings(table: Table, log: Log) -> None:
    """Units that are all measured at the same ages, with no status, are wearing and not failing."""
    columns, units = table.columns, min(log.first.sum(), 100)
    measured = [c for c in columns.figures if len(c.distinct) > units and c.is_observed]
    shared = 2 * len(np.unique(log.parts.time)) <= len(log.asset)
    if measured and shared and not columns.is_settled("status_column"):
        raise table.account.error(
            f"each unit has a reading in {labels(measured)} at the same ages, so this seems to be"
            " wear, for the wear report. If each row is a failure, set status_column to 0."
        )
