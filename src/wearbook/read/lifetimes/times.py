"""Each row's age, from its time and from any start, lower end, current reading or entry."""

import re
from typing import NamedTuple

import numpy as np

from wearbook.read.lifetimes.status import UNSTATED
from wearbook.read.lifetimes.status.states import State
from wearbook.read.table import Column, Table
from wearbook.read.table.table import with_rows
from wearbook.read.values.ages import SECONDS_A_DAY, read_ages, read_other_ages
from wearbook.read.values.peek import peek
from wearbook.records import Flags, Floats, Integers

CURRENT = "running time_column"  # a use, and no option: the time of a part that has no end


class Times(NamedTuple):
    """`origin` made each time an age; with none, `ages` are dates.

    `implied` is the State that a row's times show, as an empty date of removal does, or UNSTATED.
    """

    ages: Floats
    lower: Floats | None
    origin: Floats | None
    measure: str
    implied: Integers


def read_times(table: Table) -> Times:
    times, origin, measure = read_ages(table)
    lower, implied = None, np.full(len(times), UNSTATED, np.intp)
    if column := table.columns.get("lower_column"):
        lower = read_other_ages(table, column, origin, measure)
        implied = np.where(np.isnan(times), State.RIGHT, State.FAILED)
    elif origin is not None:
        if column := table.columns.get(CURRENT):
            current = read_other_ages(table, column, origin, measure) + origin
            running = np.isnan(times) & ~np.isnan(current)
            times[running], implied[running] = current[running], State.RUNNING
        if table.columns.time.has_dates or table.columns.get("start_column") or table.options.end:
            implied[_fill_ends(table, times, origin)] = State.RUNNING
    ages = times if origin is None else times - origin
    timeless = np.isnan(ages) if lower is None else np.isnan(ages) & np.isnan(lower)
    table.leave_out(timeless, "no time; a part still running needs its age and a status")
    return Times(ages, lower, origin, measure, implied)


def _fill_ends(table: Table, times: Floats, origin: Floats) -> Flags:
    """The parts with a start and no end. Their `times` become the date `end`."""
    time, day = table.columns.time, table.options.end
    cells, missing = table.cells(time), "the end is missing. If the part is still running,"
    running: Flags = np.isnan(times) & ~np.isnan(origin) & table.live
    if not time.has_dates:
        if day:
            raise table.account.error(f"end is set, but {time.label} holds no dates.")
        table.refuse(cells, running, f"{missing} give its latest reading.")
    elif running.any() and not day:
        last = np.nanmax(np.fmax(times, origin)[table.live])
        latest = str(np.datetime64(int(np.ceil(max([last, *_dates_in_title(table)]))), "D"))
        advice = f"set end to the date of the export; the latest date in the file is {latest}."
        raise table.error(cells, int(running.argmax()), f"{missing} {advice}", end=latest)
    elif running.any() and day:
        times[running] = day.timestamp() / SECONDS_A_DAY
        table.refuse(cells, times < origin, f"the part was installed after end, {day.date()}.")
        table.account.note(f"Still running on {day.date()}: {table.which(running)}.")
    return running


def _dates_in_title(table: Table) -> list[float]:
    """A title may give the date of the export."""
    title = " ".join(cell for row in table.titles for cell in row)
    found = np.array(
        re.findall(r"\d{1,4}[-./]\d\d?[-./]\d{1,4}|\d\d?[- ]\w{3,9}[- ]\d{4}", title), object
    )
    if not len(found):
        return []
    dates = with_rows(table, ["date"], [found], np.zeros(len(found), np.intp))
    dates.asked = {}
    days = peek(dates, dates.columns.all[0])
    return [] if days is None else days[~np.isnan(days)].tolist()


def read_entry(
    table: Table, column: Column, times: Times, ages: Floats, failed: Flags
) -> tuple[Floats, Floats]:
    """The ages and the entries. A time that is headed as the follow-up counts from the entry."""
    time, cells = table.columns.time, table.cells(column)
    entry = read_other_ages(table, column, times.origin, times.measure)
    if (empty := np.isnan(entry) & table.live).any():
        table.account.note(f"An empty entry was read as 0: {table.which(empty)}.")
    if time.says("follow_up") and not time.says("age") and np.any(entry > ages):
        table.account.warn(f"The age at the end was taken as {column.label} plus {time.label}.")
        ages = ages + np.nan_to_num(entry)
    table.refuse(cells, entry > ages, "the entry {} is after the time.")
    table.refuse(cells, failed & (entry == ages), "the entry {} is not before the failure.")
    return ages, np.nan_to_num(entry)
