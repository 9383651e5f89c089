"""The last step: the lives, with all that the reader has to say of them."""

from dataclasses import replace

import numpy as np

from wearbook.read.lifetimes.modes import each_mode_alone, groups_are_modes, is_of_failures
from wearbook.read.lifetimes.rows import Lives
from wearbook.read.table import Table, hand_over
from wearbook.read.values.ages import settle_measures
from wearbook.read.values.covariates import covariates
from wearbook.records import Lifetimes, Loaded, take


def finish(
    table: Table, measure: str, lives: Lives, other: Lives | None = None
) -> Loaded[Lifetimes]:
    """`other` are the lives that the rows would give as a log, if that is in doubt."""
    table.columns.describe()
    measure, _ = settle_measures(table, measure)
    loaded = _loaded(table, lives, measure)
    if other is None or not len(other.parts.time):
        return loaded
    return replace(loaded, alternative=('times to "cumulative"', _loaded(table, other, measure)))


def _loaded(table: Table, lives: Lives, measure: str) -> Loaded[Lifetimes]:
    """The parts with their rows' numbers in the user's sheet, and with the unused columns."""
    (parts, events), unused = lives, table.columns.unused
    if not table.live.all():
        parts = take(parts, table.live[parts.row])
    if parts.lower is not None and np.array_equal(parts.lower, parts.time):
        parts = replace(parts, lower=None)
    # What is known only once a part has failed does not explain its life.
    spare = covariates(table, parts.row, [column for column in unused if column.is_outcome])
    late = {each.name for each in spare if is_of_failures(each, parts)}
    table.columns.warn_unused("mode_column", [c for c in unused if str(c.name) in late])
    loaded = hand_over(table, replace(parts, row=table.rows[parts.row] + 1), parts.row, measure)
    spare = tuple(each for each in spare if each.name not in late)
    loaded = replace(loaded, covariates=spare, events=events)
    return each_mode_alone(loaded) if groups_are_modes(table) else loaded
