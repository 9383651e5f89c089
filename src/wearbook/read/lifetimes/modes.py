"""The way in which each part failed."""

from dataclasses import replace

import numpy as np

from wearbook.read.lifetimes.status.states import SURVIVALS, is_no_mode, sense_of
from wearbook.read.table import Column, Columns, Table
from wearbook.read.words import has_word, mentions, quoted
from wearbook.records import Covariate, Events, Lifetimes, Loaded, take

NOT_GIVEN = "(not given)"
MOST_MODES_ALONE = 200  # each mode's group holds every row


def tells_no_mode(text: str) -> bool:
    return is_no_mode(text) or sense_of(text) in SURVIVALS


def is_of_failures(covariate: Covariate, parts: Lifetimes) -> bool:
    """Whether a column says nothing of the survivors, as a supplier or a load would."""
    if parts.failed.all() or not covariate.levels or covariate.value is not None:
        return False
    levels = np.unique(covariate.level[~parts.failed])
    return all(level < 0 or tells_no_mode(covariate.levels[level]) for level in levels)


def headed_as_modes(columns: Columns) -> list[Column]:
    """The unused columns whose headers speak of modes, "Failure mode" before "Cause"."""
    return [
        column
        for column in dict.fromkeys([*columns.saying("mode"), *columns.saying("cause")])
        if not column.says("condition") and column.role not in ("time", "date")
    ]


def _choose_modes(table: Table, parts: Lifetimes) -> Column | None:
    """A column that speaks of failures, or that is silent on the survivors."""
    columns = table.columns
    for column in [] if columns.is_settled("mode_column") else headed_as_modes(columns):
        texts, codes = table.cells(column).texts
        survivors = (texts[code] for code in np.unique(codes[parts.row[~parts.failed]]))
        if mentions(column.header, "failed") or all(map(tells_no_mode, survivors)):
            return columns.choose("mode_column", [column])
    return columns.get("mode_column")


def with_modes(table: Table, parts: Lifetimes) -> Lifetimes:
    """The parts, with their modes if a column gives more than one."""
    if not (column := _choose_modes(table, parts)):
        return parts
    texts, codes = table.cells(column).texts
    codes, number = codes[parts.row], np.full(len(texts), -1, np.intp)
    names: dict[str, tuple[int, str]] = {}
    for code in dict.fromkeys(codes[parts.failed].tolist()):
        name = texts[code]
        if (
            at_odds := len(name) > 1
            and sense_of(name) in SURVIVALS
            and not has_word(name, "upkeep")
        ):
            table.account.doubt(
                f"A part that failed has {quoted(name)} in {column.label}. It was counted"
                " as a failure; correct its mode or its status."
            )
        name = NOT_GIVEN if at_odds or is_no_mode(name) else name
        number[code] = names.setdefault(name.casefold(), (len(names), name))[0]
    if groups_are_modes(table) and not 0 < len(names) <= MOST_MODES_ALONE:
        cause = f"by names the modes, but there are {len(names):,}. Leave by out."
        raise table.account.error(cause, by=None)
    if len(names) < 2 and not groups_are_modes(table):
        return parts
    modes = tuple(name for _, name in names.values())
    return replace(parts, mode=np.where(parts.failed, number[codes], -1), modes=modes)


def groups_are_modes(table: Table) -> bool:
    return "by" in table.columns.given and not table.columns.get("by")


def each_mode_alone(loaded: Loaded[Lifetimes]) -> Loaded[Lifetimes]:
    """A group for each mode, of all the parts: a failure by another mode is a suspension."""
    size, names = len(loaded.data.time), loaded.data.modes
    group, at = np.divmod(np.arange(len(names) * size), size)
    data = take(loaded.data, at)
    failed = np.equal(data.mode, group)  # type: ignore[arg-type]
    # A part found failed by another mode was last known to be free of this one when seen working.
    time = data.time if data.lower is None else np.where(failed, data.time, data.lower)
    covariates = tuple(
        replace(each, level=each.level[at], value=None if each.value is None else each.value[at])
        for each in loaded.covariates
    )
    if (events := loaded.events) is not None:
        own, each = np.divmod(np.arange(len(names) * len(events.time)), len(events.time))
        asset = events.asset[each] + own * (events.asset.max() + 1)
        events = Events(asset, events.time[each], events.failed[each], own)
    note = "Each mode's group holds all the parts, with the other modes as suspensions."
    source = replace(loaded.source, notes=(*loaded.source.notes, note))
    data = replace(data, time=time, failed=failed)
    return Loaded(data, source, group, names, covariates=covariates, events=events)
